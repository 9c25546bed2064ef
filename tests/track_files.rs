//! Tracks from files, on the command line and in a search.

use std::time::Duration;

use serde_json::json;
use stopa_domain::{Metres, TrackPoint};
use stopa_protocol::*;

use crate::support::cli::{Outcome, stopa};
use crate::support::real_data;
use crate::support::unit::Unit;
use crate::support::walks::{gpx, now, sweep, walk};

#[tokio::test]
async fn only_this_searchs_tracks_count_unasked_and_the_same_file_twice_adds_nothing() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let sector = unit.wood(&search).await;
    let end = now();
    let pod = async || {
        unit.coverage(&search, "")
            .await
            .of(&sector.name)
            .unwrap()
            .pod
    };
    let add = async |file| unit.add_tracks(&search, file).await.unwrap();
    let set = async |track: &Track, usage: TrackUsage| {
        unit.commander
            .refusal(
                "PUT",
                &format!("/searches/{}/tracks/{}", search.id, track.id),
                &usage,
            )
            .await
    };

    let outlines = std::fs::read(unit.download(&search, "/exports/gpx").await).unwrap();
    let last_month = gpx(
        "Trénink",
        &sweep(&sector, end - Duration::from_hours(30 * 24)),
    );
    let elsewhere = gpx(
        "Doma",
        &walk(&[unit.east(50_000.0), unit.east(50_300.0)], end),
    );
    for file in [outlines, last_month, elsewhere] {
        assert_eq!(
            add(file)
                .await
                .added
                .iter()
                .map(|track| track.usage.counts)
                .max(),
            Some(false)
        );
    }
    assert_eq!(pod().await, 0.0);

    let points = sweep(&sector, end);
    let half = add(gpx("Bára", &points[..points.len() / 2]))
        .await
        .added
        .remove(0);
    let of_half = pod().await;
    let whole = add(gpx("Bára", &points)).await.added.remove(0);
    let of_whole = pod().await;
    assert!(
        whole.id == half.id && of_half > 0.15 && of_half < 0.5 && (0.55..0.75).contains(&of_whole),
        "{of_half} {of_whole}"
    );
    for again in [&points[..], &points[..9]] {
        assert_eq!(
            add(gpx("Kopie", again)).await,
            TrackImport {
                added: Vec::new(),
                known: 1
            }
        );
    }
    // As another format would round it.
    let rounded = |point: &TrackPoint| TrackPoint {
        position: point.position.moved(Metres(0.5), Metres(0.0)),
        ..*point
    };
    let twin = add(gpx("FIT", &Vec::from_iter(points.iter().map(rounded))))
        .await
        .added
        .remove(0);
    assert_eq!(
        (twin.usage.counts, &twin.warnings[..]),
        (false, &[TrackWarning::Twin][..])
    );
    assert_eq!(pod().await, of_whole);

    assert_eq!(
        set(
            &whole,
            TrackUsage {
                until: half.end,
                ..whole.usage
            }
        )
        .await,
        None
    );
    assert_eq!(pod().await, of_half);
    assert_eq!(
        set(
            &whole,
            TrackUsage {
                from: whole.end,
                until: whole.start,
                ..whole.usage
            }
        )
        .await,
        Some(ErrorCode::BadRequest)
    );
    assert_eq!(
        set(
            &whole,
            TrackUsage {
                team: Some(7.into()),
                ..whole.usage
            }
        )
        .await,
        Some(ErrorCode::NotInSearch)
    );
    assert_eq!(
        unit.commander
            .refusal(
                "DELETE",
                &format!("/searches/{}/tracks/{}", search.id, whole.id),
                &()
            )
            .await,
        None
    );
    assert_eq!(pod().await, 0.0);

    // After the end too, and from a receiver whose weeks have rolled over.
    unit.commander
        .post::<Search>(&format!("/searches/{}/close", search.id), &())
        .await;
    let old = add(gpx(
        "Starý",
        &sweep(&sector, end.shifted(-WEEK_ROLLOVER_MS)),
    ))
    .await
    .added
    .remove(0);
    assert_eq!(
        (old.usage.counts, &old.warnings[..]),
        (false, &[TrackWarning::WeekRollover][..])
    );
    set(
        &old,
        TrackUsage {
            counts: true,
            adds_weeks: true,
            from: whole.start,
            ..old.usage
        },
    )
    .await;
    assert_eq!(pod().await, of_whole);

    let refusal = unit.add_tracks(&search, b"%PDF".into()).await.unwrap_err();
    assert_eq!(
        (
            refusal.code,
            refusal.message.starts_with("Current.gpx: this is not GPX")
        ),
        (ErrorCode::BadFile, true)
    );
}

#[test]
fn the_command_line_lists_tracks_and_measures_them_with_no_region() {
    let folder = tempfile::tempdir().unwrap();
    let at = |east, north| {
        "50.7,15.6"
            .parse::<stopa_domain::Position>()
            .unwrap()
            .moved(Metres(east), Metres(north))
    };
    let ring = [
        (0.0, 0.0),
        (400.0, 0.0),
        (400.0, 500.0),
        (0.0, 500.0),
        (0.0, 0.0),
    ]
    .map(|(x, y)| [at(x, y).lon(), at(x, y).lat()]);
    let sector = json!({
        "type": "Feature",
        "properties": { "id": "AA1" },
        "geometry": { "type": "Polygon", "coordinates": [ring] },
    });
    let lane = |east| walk(&[at(east, -60.0), at(east, 560.0)], now());
    let untimed: Vec<_> = lane(300.0)
        .into_iter()
        .map(|point| TrackPoint { at: None, ..point })
        .collect();
    for (name, content) in [
        ("s.geojson", sector.to_string().into()),
        ("a.gpx", gpx("Žofka", &lane(100.0))),
        ("b.gpx", gpx("", &untimed)),
    ] {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    let run = |line: &str| {
        let mut command = stopa(folder.path(), line);
        command.current_dir(folder.path());
        command
    };
    let listed = run("track a.gpx").json();
    assert_eq!(
        (
            &listed["tracks"][0]["name"],
            listed["tracks"][0]["length_m"].as_f64().map(f64::round)
        ),
        (&json!("Žofka"), Some(620.0))
    );
    assert!(run("track b.gpx").succeeds().contains("no times"));
    let missed = |options: &str| {
        run(&format!("coverage --sectors s.geojson {options}")).json()["sectors"][0]["missed_ha"]
            .as_f64()
            .unwrap()
            .round()
    };
    assert_eq!(
        [
            "a.gpx a.gpx",
            "a.gpx b.gpx",
            "--unit line --heads 6 a.gpx b.gpx"
        ]
        .map(missed),
        [15.0, 10.0, 17.0]
    );
    assert!(
        run("track s.geojson")
            .fails()
            .contains("s.geojson: this is not GPX")
    );
    assert!(
        run("coverage --sectors a.gpx a.gpx")
            .fails()
            .contains("no areas")
    );
    assert!(
        run("coverage --sectors s.geojson --unit diver a.gpx")
            .fails()
            .contains("diver")
    );
}

#[test]
#[ignore = "needs STOPA_TEST_DATA"]
fn real_devices_files_have_the_points_and_lengths_that_other_readers_find() {
    let expected = std::fs::read_to_string(real_data("tracks/expected.csv")).unwrap();
    for row in expected
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect::<Vec<_>>())
    {
        let read = stopa(".".as_ref(), "track")
            .arg(real_data("tracks").join(row[0]))
            .json();
        let sum = |key: &str| {
            read["tracks"]
                .as_array()
                .unwrap()
                .iter()
                .map(|track| track[key].as_f64().unwrap())
                .sum::<f64>()
        };
        let [points, length] = [row[1], row[2]].map(|figure| figure.parse::<f64>().unwrap());
        assert!(
            sum("points") == points && (sum("length_m") - length).abs() <= 2.0 + length / 100.0,
            "{row:?}: {read}"
        );
    }
}
