//! Changing sectors through the server.

use geo::{Area, Validation};
use stopa_domain::{Metres, Position, Report, SectorState};
use stopa_protocol::*;

use crate::support::unit::Unit;

fn hectares(plan: &Plan) -> f64 {
    plan.sectors.iter().map(|sector| sector.area_ha).sum()
}

fn across(sector: &Sector) -> SectorChange {
    SectorChange::Split {
        line: vec![
            sector.label_at,
            sector.label_at.moved(Metres(20.0), Metres(7.0)),
        ],
        follow_ways: false,
    }
}

fn named<'a>(plan: &'a Plan, name: &str) -> &'a Sector {
    plan.sectors
        .iter()
        .find(|sector| sector.name == name)
        .unwrap_or_else(|| panic!("no sector {name}"))
}

fn assert_no_overlap(plan: &Plan) {
    let polygon = |rings: &Vec<Vec<LonLat>>| {
        geo::Polygon::new(
            rings[0].clone().into(),
            rings[1..].iter().cloned().map(Into::into).collect(),
        )
    };
    let parts: Vec<_> = plan
        .sectors
        .iter()
        .filter(|sector| sector.line_task.is_none())
        .flat_map(|sector| &sector.shape.0)
        .map(polygon)
        .collect();
    let sum = parts.iter().map(Area::unsigned_area).sum::<f64>();
    let union = geo::unary_union(&parts).unsigned_area();
    assert!(parts.iter().all(Validation::is_valid) && (sum / union - 1.0).abs() < 1e-4);
}

#[tokio::test]
async fn a_seeded_run_of_edits_conserves_the_ground_and_undoes_back_to_the_start() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let first = unit.plan(&search).await;
    let mut edits = Vec::new();
    let mut random = fastrand::Rng::with_seed(3);
    let mut plan = first.clone();
    while edits.len() < 24 {
        let sector = random.choice(&plan.sectors).unwrap();
        let outcome = match edits.len() % 4 {
            0 => unit.edit(&search, &[sector], across(sector)).await,
            1 => {
                unit.edit(
                    &search,
                    &[sector],
                    SectorChange::Grid {
                        cell: Metres(100.0),
                    },
                )
                .await
            }
            2 => {
                let corners = [
                    (0.0, 0.0),
                    (150.0, 130.0),
                    (150.0, 0.0),
                    (0.0, 130.0),
                    (0.0, 130.0),
                ];
                let middle = unit.east(random.f64() * 400.0 - 200.0);
                unit.edit(
                    &search,
                    &[],
                    SectorChange::Draw {
                        outline: corners
                            .map(|(x, y)| middle.moved(Metres(x), Metres(y)))
                            .into(),
                    },
                )
                .await
            }
            _ => {
                let distance =
                    |other: &&Sector| other.label_at.distance_to(sector.label_at).0 as u32;
                let nearest = plan
                    .sectors
                    .iter()
                    .filter(|other| other.name != sector.name)
                    .min_by_key(distance)
                    .unwrap();
                unit.edit(&search, &[sector, nearest], SectorChange::Merge)
                    .await
            }
        };
        match outcome {
            Ok(edited) => edits.push(edited.edit),
            Err(code) => assert!(
                matches!(code, ErrorCode::NotDivided | ErrorCode::NotNeighbours),
                "{code:?}"
            ),
        }
        plan = unit.plan(&search).await;
        assert!(
            (hectares(&plan) - hectares(&first)).abs() < 0.3,
            "after {} edits",
            edits.len()
        );
    }
    assert_no_overlap(&plan);
    for edit in edits.into_iter().rev() {
        assert_eq!(unit.undo(&search, edit).await, None);
    }
    assert!(unit.plan(&search).await == first);
}

#[tokio::test]
async fn widening_and_narrowing_keep_names_states_and_shapes() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let first = unit.plan(&search).await;
    let inner = &first.sectors[0];
    let outer = first.sectors.last().unwrap();
    let parts = unit
        .edit(&search, &[inner], across(inner))
        .await
        .unwrap()
        .sectors;
    assert_eq!(
        parts[..2],
        [format!("{}a", inner.name), format!("{}b", inner.name)]
    );
    unit.edit(
        &search,
        &[outer],
        SectorChange::SetState {
            state: SectorState::Finished,
        },
    )
    .await
    .unwrap();
    let beyond = [
        (1400.0, 0.0),
        (1800.0, 0.0),
        (1800.0, 300.0),
        (1400.0, 300.0),
    ]
    .map(|(x, y)| unit.place.moved(Metres(x), Metres(y)));
    unit.edit(
        &search,
        &[],
        SectorChange::Draw {
            outline: beyond.into(),
        },
    )
    .await
    .unwrap();
    let worked = unit.plan(&search).await;

    for percent in [70, 10] {
        assert_eq!(
            unit.replan(
                &search,
                PlanInput {
                    percent,
                    ..unit.plan_input()
                }
            )
            .await,
            None
        );
        let plan = unit.plan(&search).await;
        for old in worked.sectors.iter().filter(|sector| sector.revision > 0) {
            assert!(
                *old == Sector {
                    percent: old.percent,
                    ..named(&plan, &old.name).clone()
                },
                "{}",
                old.name
            );
        }
        assert!(
            plan.sectors.iter().all(|sector| sector.name != inner.name)
                && (percent == 10) == (hectares(&plan) < hectares(&worked))
        );
        assert_no_overlap(&plan);
    }
    let report: Report = unit
        .commander
        .get(&format!("/searches/{}/report", search.id))
        .await;
    assert!(
        report.sector_hours.contains_key("X1") && !report.sector_hours.contains_key(&outer.name)
    );
}

#[tokio::test]
async fn of_two_commanders_who_change_one_thing_at_once_the_second_is_told() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let mut other_console = unit.administrator.events(None).await;
    let plan = unit.plan(&search).await;
    let sector = &plan.sectors[0];
    let untouched = &plan.sectors[1];
    let one = [sector];
    let another = [untouched];
    let finish = || SectorChange::SetState {
        state: SectorState::Finished,
    };
    let (split, marked, elsewhere) = tokio::join!(
        unit.edit(&search, &one, across(sector)),
        unit.edit(&search, &one, finish()),
        unit.edit(&search, &another, across(untouched))
    );
    assert_eq!(
        [&split, &marked]
            .iter()
            .filter_map(|outcome| outcome.as_ref().err())
            .collect::<Vec<_>>(),
        [&ErrorCode::SectorChanged]
    );
    other_console
        .find(|event| {
            matches!(event, Event::Search(search) if search.plan_revision == 3).then_some(())
        })
        .await;

    let elsewhere = elsewhere.unwrap();
    let now = unit.plan(&search).await;
    let part = named(&now, &elsewhere.sectors[0]);
    unit.edit(&search, &[part], finish()).await.unwrap();
    assert_eq!(
        unit.undo(&search, elsewhere.edit).await,
        Some(ErrorCode::SectorChanged)
    );
    let now = unit.plan(&search).await;
    let both = [
        named(&now, &elsewhere.sectors[0]),
        named(&now, &elsewhere.sectors[1]),
    ];
    assert_eq!(
        unit.edit(&search, &both, SectorChange::Merge).await.err(),
        Some(ErrorCode::StatesDiffer)
    );

    let route = format!("/searches/{}/plan", search.id);
    for (percent, refusal) in [(20, None), (30, Some(ErrorCode::PlanChanged))] {
        let replan = Replan {
            input: PlanInput {
                percent,
                ..search.plan.clone()
            },
            was: Some(search.plan.clone()),
            with_current_tables: false,
            replaces: Vec::new(),
            merges: false,
        };
        assert_eq!(
            unit.commander.refusal("PUT", &route, &replan).await,
            refusal
        );
    }
}

#[tokio::test]
async fn what_cannot_be_done_is_refused_with_its_reason_and_changes_nothing() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 0.0).await;
    unit.call_in(&search, &anna).await;
    let task = unit.assign(&search, anna.id).await;
    let before = unit.plan(&search).await;
    let far = Position::new(-89.0, -170.0).unwrap();
    assert_eq!(
        (task.sector.state, &before.sectors[0]),
        (SectorState::InProgress, &task.sector)
    );
    let free = before.sectors.last().unwrap();
    let here = task.sector.label_at;
    let over_the_team =
        [(0.0, 0.0), (60.0, 0.0), (0.0, 60.0)].map(|(x, y)| here.moved(Metres(x), Metres(y)));
    let cases = [
        (
            vec![&task.sector],
            across(&task.sector),
            ErrorCode::SectorAssigned,
        ),
        (
            vec![],
            SectorChange::Draw {
                outline: over_the_team.into(),
            },
            ErrorCode::GroundWorked,
        ),
        (
            vec![],
            SectorChange::Draw {
                outline: vec![here; 5],
            },
            ErrorCode::BadShape,
        ),
        (
            vec![],
            SectorChange::Draw { outline: vec![] },
            ErrorCode::BadShape,
        ),
        (
            vec![],
            SectorChange::Draw {
                outline: vec![here, far, unit.place],
            },
            ErrorCode::OutsideRegions,
        ),
        (
            vec![],
            SectorChange::LineTask {
                line: vec![here, here],
                follow_ways: false,
            },
            ErrorCode::BadShape,
        ),
        (
            vec![free],
            SectorChange::Split {
                line: vec![free.label_at],
                follow_ways: false,
            },
            ErrorCode::NotDivided,
        ),
        (
            vec![free],
            SectorChange::Grid { cell: Metres(0.0) },
            ErrorCode::BadRequest,
        ),
        (vec![free], SectorChange::Merge, ErrorCode::NotNeighbours),
        (vec![free], SectorChange::Remove, ErrorCode::BadRequest),
    ];
    for (targets, change, code) in cases {
        assert_eq!(
            unit.edit(&search, &targets, change.clone()).await.err(),
            Some(code),
            "{change:?}"
        );
    }
    assert!(unit.plan(&search).await == before);

    unit.edit(
        &search,
        &[&task.sector],
        SectorChange::SetState {
            state: SectorState::Risky,
        },
    )
    .await
    .unwrap();
    anna.sees("the warning", |view| {
        view.assignments
            .iter()
            .any(|task| task.sector.state == SectorState::Risky)
    })
    .await;
}

#[tokio::test]
async fn a_line_task_and_a_split_follow_the_ways_of_the_map() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let region = stopa_geodata::region::Catalogue::open(&unit.data.path().join("regions"))
        .regions
        .remove(0);
    let features = region
        .backdrop(stopa_planner::raster::square_around(
            region.utm().place(unit.place),
            500.0,
        ))
        .unwrap()
        .features;
    let ways = features
        .into_iter()
        .filter(|way| way.class == "track" || way.class == "path")
        .flat_map(|way| geo::MultiLineString::try_from(way.geometry).unwrap());
    let plan = unit.plan(&search).await;
    let mut splits = 0;
    for way in ways.take(12) {
        let line: Vec<_> = [way.0[0], *way.0.last().unwrap()]
            .iter()
            .map(|&end| region.utm().position(end).unwrap())
            .collect();
        let added = unit
            .edit(
                &search,
                &[],
                SectorChange::LineTask {
                    line: line.clone(),
                    follow_ways: true,
                },
            )
            .await
            .unwrap();
        let task = named(&unit.plan(&search).await, &added.sectors[0]).clone();
        assert!(
            (task.line_task.as_ref().unwrap().length.0
                - geo::Length::length(&geo::Euclidean, &way))
            .abs()
                < 1.0
        );
        let again = SectorChange::LineTask {
            line: line.clone(),
            follow_ways: true,
        };
        let repeat = unit.edit(&search, &[], again).await;
        assert_eq!(repeat.err(), Some(ErrorCode::AlreadyDone));
        unit.edit(&search, &[&task], SectorChange::Remove)
            .await
            .unwrap();
        if let Ok(split) = unit
            .edit(
                &search,
                &plan.sectors.iter().collect::<Vec<_>>(),
                SectorChange::Split {
                    line,
                    follow_ways: true,
                },
            )
            .await
        {
            splits += 1;
            assert_eq!(unit.undo(&search, split.edit).await, None);
        }
    }
    assert!(splits > 0 && unit.plan(&search).await == plan);
}

#[tokio::test]
async fn the_units_own_sectors_come_in_from_each_format_with_their_names() {
    let unit = Unit::new().await;
    let source = unit.open_search().await;
    let target = unit.open_search().await;
    let sector = unit.plan(&source).await.sectors.remove(0);
    unit.edit(&source, &[&sector], across(&sector))
        .await
        .unwrap();
    let theirs = unit.plan(&source).await;
    let import = async |name: &str, content| {
        unit.commander
            .upload::<Edited>(
                "POST",
                &format!("/searches/{}/sector-imports?name={name}", target.id),
                content,
            )
            .await
    };
    for format in ["gpx", "kml", "geojson"] {
        let edited = import(
            format,
            std::fs::read(unit.download(&source, &format!("/exports/{format}")).await).unwrap(),
        )
        .await
        .unwrap();
        let ours = unit.plan(&target).await;
        assert!(
            ours.sectors.len() == theirs.sectors.len()
                && (hectares(&ours) - hectares(&theirs)).abs() < 0.1,
            "{format}"
        );
        assert!(theirs.sectors.iter().all(|original| {
            ours.sectors.iter().any(|new| {
                new.name
                    .starts_with(original.name.trim_end_matches(char::is_lowercase))
                    && (new.area_ha - original.area_ha).abs() < 0.02
            })
        }));
        assert_eq!(unit.undo(&target, edited.edit).await, None);
    }

    let ring = [(0.0, 0.0), (90.0, 0.0), (90.0, 90.0), (0.0, 0.0)]
        .map(|(x, y)| unit.place.moved(Metres(x), Metres(y)))
        .map(|p| [p.lon(), p.lat()]);
    let name = "../Údolí <b> & \"č. 1\"";
    let file = serde_json::json!({
        "type": "Feature",
        "properties": { "name": name },
        "geometry": { "type": "Polygon", "coordinates": [ring] },
    });
    assert!(
        import("own.geojson", file.to_string().into())
            .await
            .unwrap()
            .sectors
            .contains(&name.to_owned())
    );
    for format in ["gpx", "kml"] {
        let drawings = stopa_geodata::drawing::read_file(
            &unit.download(&target, &format!("/exports/{format}")).await,
        )
        .unwrap();
        assert!(
            drawings.iter().any(|drawing| drawing.name == name),
            "{format}"
        );
    }
    let mut each = zip::ZipArchive::new(
        std::fs::File::open(unit.download(&target, "/exports/gpx-each").await).unwrap(),
    )
    .unwrap();
    assert!((0..each.len()).all(|index| !each.by_index(index).unwrap().name_raw().contains(&b'/')));
    let refusal = import("notes.txt", b"hello".into()).await.unwrap_err();
    assert_eq!(
        (refusal.code, refusal.message.as_str()),
        (
            ErrorCode::BadFile,
            "notes.txt: this is not GeoJSON, GPX, KML or KMZ; export it as one of these"
        )
    );
}

#[tokio::test]
async fn a_drawn_sector_leaves_worked_ground_alone_and_a_sector_taken_back_shows_no_unit() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 0.0).await;
    let sector = unit.plan(&search).await.sectors.remove(1);
    unit.edit(
        &search,
        &[&sector],
        SectorChange::SetState {
            state: SectorState::Risky,
        },
    )
    .await
    .unwrap();
    let before = unit.plan(&search).await;
    let around = [
        (-500.0, -500.0),
        (500.0, -500.0),
        (500.0, 500.0),
        (-500.0, 500.0),
    ];
    let outline = around
        .map(|(x, y)| sector.label_at.moved(Metres(x), Metres(y)))
        .into();
    unit.edit(&search, &[], SectorChange::Draw { outline })
        .await
        .unwrap();
    let after = unit.plan(&search).await;
    assert!(
        named(&after, &sector.name) == named(&before, &sector.name)
            && named(&after, "X1").state == SectorState::NotStarted
    );
    assert_no_overlap(&after);
    let page = unit
        .download(&search, "/map.pdf?per_sector=true&only=X1")
        .await;
    assert_eq!(crate::paper::pages_of(&page), 1);

    unit.call_in(&search, &anna).await;
    let drawn = NewAssignment {
        user: anna.id,
        sector: "X1".into(),
    };
    let task: Assignment = unit
        .commander
        .post(&format!("/searches/{}/assignments", search.id), &drawn)
        .await;
    assert_eq!(
        unit.commander
            .refusal(
                "DELETE",
                &format!("/searches/{}/assignments/{}", search.id, task.id),
                &()
            )
            .await,
        None
    );
    let taken_back = named(&unit.plan(&search).await, &task.sector.name).clone();
    assert_eq!(
        (taken_back.state, taken_back.unit),
        (SectorState::NotStarted, None)
    );

    assert_eq!(
        unit.replan(
            &search,
            PlanInput::new(unit.east(700.0), search.plan.category)
        )
        .await,
        None
    );
    let call = anna
        .sees("the new sighting", |view| {
            view.calls[0].search.last_seen != unit.place
        })
        .await
        .calls
        .remove(0);
    assert_eq!(
        call.search.meeting_point(),
        search.meeting_point(),
        "the meeting point must not move under a driving team"
    );
}

#[tokio::test]
async fn a_sector_that_its_team_has_finished_can_be_divided() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 0.0).await;
    unit.call_in(&search, &anna).await;
    let task = unit.assign(&search, anna.id).await;
    let progress = stopa_domain::TaskProgress::Finished;
    anna.sees("its task", |view| !view.assignments.is_empty())
        .await;
    anna.client.command(stopa_sync::Command::Task {
        assignment: task.id,
        progress,
    });
    let view = anna
        .sees("the sector's end", |view| {
            view.assignments[0].sector.state == SectorState::Finished
        })
        .await;
    unit.edit(
        &search,
        &[&view.assignments[0].sector],
        across(&task.sector),
    )
    .await
    .unwrap();
    anna.sees("no task", |view| view.assignments.is_empty())
        .await;
}
