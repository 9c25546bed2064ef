//! Reporting rates, messages, sectors and the test page.

use super::*;

fn home() -> Position {
    Position::new(50.0, 15.0).unwrap()
}

/// Returns the fixes that the server gets in a day, from a receiver that answers only when the
/// phone wants it to. `east` gives the metres east of home at each second.
fn a_day_in(status: Status, accuracy: f64, east: impl Fn(u32) -> f64) -> Vec<Fix> {
    let mut rig = Rig::on_standby();
    let mut reports = Vec::new();
    rig.command(Command::SetStatus {
        status,
        until: None,
    });
    for second in 0..86_400 {
        if std::mem::take(&mut rig.is_locating) || rig.is_tracking {
            rig.input(Input::Fix {
                position: home().moved(Metres(east(second)), Metres(0.0)),
                accuracy: Some(Metres(accuracy)),
            });
        }
        while rig.view().backlog > 0 {
            for (_, record) in rig.last_batch() {
                if let Record::Fix { fix, .. } = record {
                    reports.push(fix);
                }
            }
            rig.acknowledge();
        }
        rig.wait(Duration::from_secs(1));
    }
    reports
}

#[test]
fn a_day_in_each_status_reports_at_its_rate() {
    let walking = |second: u32| f64::from(second) * 1.05;
    assert_eq!(
        [Status::Standby, Status::OnDuty, Status::Unavailable]
            .map(|status| a_day_in(status, 5.0, walking).len()),
        [24, 96, 0]
    );
    let steps: Vec<_> = a_day_in(Status::InAction, 5.0, walking)
        .windows(2)
        .map(|pair| pair[0].position.distance_to(pair[1].position).0)
        .collect();
    assert!(steps.len() > 8000 && steps.iter().all(|step| (10.0..=20.0).contains(step)));
}

#[test]
fn jitter_while_standing_gives_only_the_heartbeat() {
    let jitter = |second: u32| 5.5 * (f64::from(second) * 1.7).sin();
    assert_eq!(a_day_in(Status::InAction, 12.0, jitter).len(), 720);
}

fn draft(id: u128, mark: Option<MarkKind>, photo: Option<String>) -> Command {
    Command::Send(Draft {
        id: id.into(),
        to: Thread::Search(SearchId::from(4)),
        text: String::new(),
        mark,
        photo,
    })
}

#[test]
fn an_sos_overtakes_everything_and_a_photo_holds_nothing_up() {
    let mut rig = Rig::searching();
    rig.walk(150);
    rig.command(draft(1, Some(MarkKind::Clue), Some("A".repeat(50_000))));
    rig.command(draft(2, Some(MarkKind::Sos), None));
    rig.restart();
    let mut batches = Vec::new();
    while rig.view().backlog > 0 {
        let letter = |(_, record): (i64, Record)| match record {
            Record::Message { message, .. } => {
                let mark = message.mark.filter(|mark| mark.fix.is_some()).unwrap();
                mark.kind.as_str()[..1].to_owned()
            }
            Record::PhotoPiece { index, .. } => index.to_string(),
            _ => ".".into(),
        };
        batches.push(rig.last_batch().into_iter().map(letter).collect::<String>());
        rig.acknowledge();
    }
    assert_eq!(
        batches,
        [
            "sc.".to_owned(),
            ".".repeat(100),
            ".".repeat(49) + "0",
            "1".into(),
            "2".into()
        ]
    );
    assert!(rig.view().messages.iter().all(|held| !held.is_waiting));
}

#[test]
fn a_team_is_warned_only_once_it_has_been_in_its_sector_and_is_well_outside() {
    let mut rig = Rig::searching();
    let id = AssignmentId::from(7);
    let corners = [
        (0.0, -99.0),
        (400.0, -99.0),
        (400.0, 99.0),
        (0.0, 99.0),
        (0.0, -99.0),
    ]
    .map(|(x, y)| home().moved(Metres(x), Metres(y)));
    let shape = [[corners.map(|corner| [corner.lon(), corner.lat()])]];
    let sector = serde_json::json!({
        "name": "A1",
        "terrain": "other",
        "area_ha": 8,
        "label_at": home(),
        "shape": shape,
        "straight_cuts": [],
        "state": "in-progress",
        "revision": 1
    });
    let task = serde_json::json!({
        "id": id,
        "search": SearchId::from(4),
        "user": UserId::from(2),
        "sector": sector,
        "assigned_at": 0,
        "withdrawn": false
    });
    let assigned = Event::Assignment(serde_json::from_value(task).unwrap());
    rig.event(assigned.clone());
    rig.command(Command::Task {
        assignment: id,
        progress: TaskProgress::Started,
    });
    rig.event(assigned);
    let warnings = [-500.0, 10.0, 425.0, 440.0, 410.0, 390.0].map(|east| {
        rig.input(Input::Fix {
            position: home().moved(Metres(east), Metres(0.0)),
            accuracy: Some(Metres(5.0)),
        });
        rig.view().has_strayed
    });
    assert_eq!(warnings, [false, false, false, true, true, false]);
}

#[test]
fn a_test_page_sounds_only_if_it_has_come() {
    let mut rig = Rig::on_standby();
    let page = PageId::from(9);
    rig.command(Command::TestPage { page });
    rig.wait(TEST_PAGE_DELAY);
    rig.event(Event::TestPage {
        page: PageId::from(8),
    });
    assert_eq!(rig.view().alarm, None);
    rig.event(Event::TestPage { page });
    assert_eq!(rig.view().alarm, Some(page));
    rig.command(Command::Silence { page });
    assert_eq!(rig.view().alarm, None);
}

#[test]
fn a_spell_set_on_another_phone_ends_here_too_and_no_page_counts_as_delivered_during_it() {
    let mut rig = Rig::on_standby();
    rig.event(Event::OwnStatus {
        status: Status::Unavailable,
        set_by: Some(8.into()),
        until: Some(START + HOUR),
    });
    rig.event(Event::Call(call(PageState::Sent, 1)));
    assert_eq!((rig.view().alarm, rig.view().backlog), (None, 0));
    rig.wait(HOUR);
    assert_eq!(
        (rig.view().status, rig.view().alarm),
        (Status::Standby, Some(page_id()))
    );
    assert_eq!(
        rig.view().backlog,
        0,
        "the other phone may have set something else since"
    );
}

#[test]
fn a_push_sounds_on_a_phone_that_has_slept_through_the_end_of_its_spell() {
    let mut rig = Rig::on_standby();
    rig.command(Command::SetStatus {
        status: Status::Unavailable,
        until: Some(START + HOUR),
    });
    rig.now = START + HOUR;
    rig.input(push(Purpose::Page, 1));
    rig.wait(Duration::from_secs(3));
    assert_eq!(rig.view().alarm, Some(page_id()));
}

#[test]
fn photos_are_dropped_when_a_call_that_was_never_accepted_ends() {
    let erased = Event::Erased {
        search: SearchId::from(4),
    };
    for end in [Event::Call(call(PageState::Thanked, 1)), erased] {
        let mut rig = Rig::on_standby();
        rig.event(Event::Call(call(PageState::Sent, 1)));
        let cursor = Cursor {
            log: "l".into(),
            seq: 1,
        };
        let events = vec![end];
        let text = json(&ServerMessage::Events {
            cursor,
            snapshot: false,
            events,
        });
        let effects = rig.phone.handle(
            Input::Frame {
                link: rig.link,
                text,
            },
            rig.now,
        );
        assert!(
            effects.iter().any(|effect| matches!(
                effect,
                Effect::Maps(crate::atlas::MapCommand::Follow(None))
            ))
        );
    }
}
