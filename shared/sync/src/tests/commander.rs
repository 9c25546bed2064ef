//! What the phone makes of the commander's doings, and of a second press.

use super::*;
use crate::atlas::MapCommand;

fn task(id: u128, name: &str, state: SectorState) -> Assignment {
    let sector = serde_json::json!({
        "name": name,
        "terrain": "other",
        "area_ha": 8,
        "label_at": Position::new(50.0, 15.0).unwrap(),
        "shape": [[[[15.0, 50.0], [15.01, 50.0], [15.0, 50.01], [15.0, 50.0]]]],
        "straight_cuts": [],
        "state": state,
        "revision": 1
    });
    Assignment::new(
        id.into(),
        SearchId::from(4),
        UserId::from(2),
        serde_json::from_value(sector).unwrap(),
        START.shifted(id as i64),
    )
}

fn started(state: SectorState) -> Assignment {
    Assignment {
        progress: TaskProgress::Started,
        ..task(1, "A1", state)
    }
}

/// Returns a phone that has been given A1, and has started it.
fn in_sector() -> Rig {
    let mut rig = Rig::searching();
    rig.event(Event::Assignment(task(1, "A1", SectorState::InProgress)));
    assert_eq!(changes(&rig), [TaskChange::Assigned]);
    rig.command(Command::Task {
        assignment: 1.into(),
        progress: TaskProgress::Started,
    });
    rig.acknowledge();
    rig
}

/// Returns the team that `founder` has founded, with the phone as one of its sources.
fn team_of(founder: u128) -> Team {
    let profile = TeamProfile::new("A", TeamKind::AreaDog, 1);
    Team {
        sources: vec![UserId::from(2)],
        ..Team::new(SearchId::from(4), UserId::from(founder), profile, START)
    }
}

fn changes(rig: &Rig) -> Vec<TaskChange> {
    let notices = rig.view().task_notices;
    notices.iter().map(|notice| notice.change).collect()
}

fn sos(id: u128) -> Command {
    Command::Send(Draft {
        id: id.into(),
        to: Thread::Search(SearchId::from(4)),
        text: String::new(),
        mark: Some(MarkKind::Sos),
        photo: None,
    })
}

fn message_of(author: u128, id: u128) -> Message {
    let from = Contact {
        id: author.into(),
        name: "B".into(),
    };
    let to = Thread::Search(SearchId::from(4));
    NewMessage::plain(id.into(), to, "Hello".into()).written(from, String::new(), START)
}

fn acknowledged(message: Message) -> Event {
    Event::Message(Message {
        acknowledged: Some(Acknowledgement {
            by: "C".into(),
            at: START,
        }),
        ..message
    })
}

#[test]
fn the_next_sector_follows_one_that_the_commander_has_finished_or_marked_risky() {
    for state in [SectorState::Finished, SectorState::Risky] {
        let mut rig = in_sector();
        rig.event(Event::Assignment(task(2, "A2", SectorState::InProgress)));
        assert_eq!(rig.view().current_task().unwrap().sector.name, "A1");
        rig.event(Event::Assignment(started(state)));
        assert_eq!(rig.view().current_task().unwrap().sector.name, "A2");
    }
}

#[test]
fn each_doing_of_the_commander_is_told_until_it_is_dismissed() {
    let mut reshaped = started(SectorState::InProgress);
    reshaped.sector.shape.0[0][0][1] = [15.02, 50.0];
    reshaped.sector.revision = 2;
    let withdrawn = Assignment {
        withdrawn: true,
        ..reshaped.clone()
    };
    let mut rig = in_sector();
    for (task, change) in [
        (started(SectorState::Finished), TaskChange::Finished),
        (started(SectorState::InProgress), TaskChange::Reopened),
        (started(SectorState::Risky), TaskChange::Risky),
        (started(SectorState::InProgress), TaskChange::NoLongerRisky),
        (reshaped, TaskChange::Reshaped),
        (withdrawn, TaskChange::TakenBack),
    ] {
        let assignment = task.id;
        rig.event(Event::Assignment(task.clone()));
        rig.restart();
        assert_eq!(changes(&rig), [change]);
        rig.command(Command::Dismiss { assignment, change });
        rig.event(Event::Assignment(task));
        assert_eq!(changes(&rig), [], "the echo of {change:?}");
    }
}

#[test]
fn the_echo_of_the_teams_own_finish_is_no_news_and_a_task_that_a_snapshot_lacks_is() {
    let mut rig = in_sector();
    let progress = TaskProgress::Finished;
    rig.command(Command::Task {
        assignment: 1.into(),
        progress,
    });
    rig.event(Event::Assignment(Assignment {
        progress,
        ..started(SectorState::Finished)
    }));
    assert_eq!(changes(&rig), []);

    let mut rig = in_sector();
    rig.frame(&ServerMessage::Events {
        cursor: Cursor {
            log: "restored".into(),
            seq: 1,
        },
        snapshot: true,
        events: vec![Event::Call(call(PageState::Accepted, 1))],
    });
    assert_eq!(changes(&rig), [TaskChange::TakenBack]);
}

#[test]
fn a_team_that_leaves_a_risky_sector_has_not_strayed() {
    let mut rig = in_sector();
    let mut has_strayed_after = |state| {
        rig.event(Event::Assignment(started(state)));
        for lat in [50.001, 49.9] {
            rig.input(Input::Fix {
                position: Position::new(lat, 15.001).unwrap(),
                accuracy: None,
            });
        }
        rig.view().has_strayed
    };
    assert!(has_strayed_after(SectorState::InProgress));
    assert!(!has_strayed_after(SectorState::Risky));
}

#[test]
fn after_the_closing_the_conversation_and_the_map_stay_until_the_team_is_back() {
    let ways_back: [fn(&mut Rig); 3] = [
        |rig| rig.command(Command::ComeBack { page: page_id() }),
        |rig| rig.wait(WAY_BACK_LIMIT),
        |rig| {
            let mut next = call(PageState::Accepted, 1);
            next.page.id = PageId::from(6);
            next.search.id = SearchId::from(7);
            rig.event(Event::Call(next));
        },
    ];
    for come_back in ways_back {
        let mut rig = Rig::searching();
        rig.event(Event::Message(message_of(3, 1)));
        rig.event(closed_call());
        let mut restarted = Phone::new(rig.store.clone(), DeviceId::from(1)).unwrap();
        let effects = restarted.handle(Input::Tick, rig.now);
        assert!(effects.contains(&Effect::Maps(MapCommand::KeepArea)));
        assert_eq!(rig.view().field_call().unwrap().page.id, page_id());
        assert_eq!(rig.view().messages.len(), 1);

        come_back(&mut rig);
        rig.event(closed_call());
        rig.event(Event::Message(message_of(3, 2)));
        assert_eq!((rig.view().way_back, rig.view().messages.len()), (None, 0));
    }
}

#[test]
fn an_sos_on_the_way_back_is_tracked_until_it_is_answered() {
    let mut rig = Rig::searching();
    rig.event(closed_call());
    rig.command(sos(1));
    assert_eq!((rig.view().status, rig.is_tracking), (Status::OnDuty, true));
    rig.event(acknowledged(rig.view().messages.remove(0).message));
    assert_eq!(rig.view().status, Status::Standby);
}

#[test]
fn an_sos_that_was_put_away_comes_back_with_its_acknowledgement() {
    let mut rig = Rig::searching();
    let theirs = message_of(3, 1);
    rig.event(Event::Message(theirs.clone()));
    rig.command(Command::PutAway(theirs.id));
    rig.event(Event::Message(theirs.clone()));
    assert!(rig.view().messages[0].is_put_away);
    rig.event(acknowledged(theirs));
    assert!(!rig.view().messages[0].is_put_away);
}

#[test]
fn a_second_press_makes_no_second_record_but_a_later_one_does() {
    let presses: [fn(u128) -> Command; 3] = [
        sos,
        |id| Command::RadioStatus {
            id: id.into(),
            code: 3,
        },
        |id| Command::TestPage { page: id.into() },
    ];
    for press in presses {
        let mut rig = Rig::searching();
        let backlogs = [(1, 0), (2, 1), (3, 20)].map(|(id, pause)| {
            rig.wait(Duration::from_secs(pause));
            rig.command(press(id));
            rig.view().backlog
        });
        assert_eq!(backlogs, [1, 1, 2]);
    }
}

#[test]
fn a_card_that_is_triaged_again_is_listed_once_with_its_latest_priority() {
    let mut rig = Rig::searching();
    for (id, answers) in [(1, vec![true]), (2, vec![false, false, false])] {
        rig.command(Command::Triage(TriageDraft {
            id: TriageId::from(id),
            search: SearchId::from(4),
            number: "77".parse().ok(),
            answers,
        }));
    }
    let view = rig.view();
    assert_eq!(view.cards(), [&view.triages[1]]);
}

#[test]
fn the_end_of_the_last_certificate_is_noticed_with_no_connection() {
    let mut rig = Rig::on_standby();
    rig.frame(&ServerMessage::Welcome {
        account: rig.view().account.unwrap(),
        regions: Vec::new(),
        now: START,
        web_push_key: String::new(),
        aerial: None,
        triage: None,
        certified_until: Some(START + HOUR),
    });
    assert!(!rig.view().lacks_certificate);
    rig.wait(HOUR);
    assert!(rig.view().lacks_certificate);
}

#[test]
fn the_battery_goes_with_the_batches_while_its_reading_is_fresh() {
    let mut rig = Rig::searching();
    rig.command(Command::Battery(42));
    rig.walk(1);
    assert!(rig.last_post().url.ends_with("/records?battery=42"));
    rig.wait(HOUR);
    assert!(rig.last_post().url.ends_with("/records"));
}

#[test]
fn the_time_to_be_back_is_the_earlier_of_the_teams_and_the_tasks() {
    let mut rig = in_sector();
    rig.event(Event::Assignment(Assignment {
        back_by: Some(START + HOUR * 2),
        ..started(SectorState::InProgress)
    }));
    for (own_hours, expected_hours) in [(1_u32, 1_u32), (3, 2)] {
        rig.event(Event::Team(Team {
            back_by: Some(START + HOUR * own_hours),
            ..team_of(2)
        }));
        let back_by = rig.view().back_by(SearchId::from(4));
        assert_eq!(back_by, Some(START + HOUR * expected_hours));
    }
}

fn taken_back(task: Assignment) -> Event {
    Event::Assignment(Assignment {
        withdrawn: true,
        ..task
    })
}

#[test]
fn a_started_task_that_is_taken_back_takes_one_debrief() {
    let mut rig = in_sector();
    rig.event(Event::Team(team_of(2)));
    rig.event(taken_back(started(SectorState::NotStarted)));
    rig.event(taken_back(task(2, "A2", SectorState::NotStarted)));
    rig.restart();
    let view = rig.view();
    assert_eq!((view.assignments.len(), view.taken_back.len()), (0, 1));

    for _ in 0..2 {
        rig.command(Command::Debrief {
            assignment: 1.into(),
            debrief: NewDebrief::new(Covered::Part, 0.5),
        });
        let view = rig.view();
        assert_eq!(view.unsent.tasks, [AssignmentId::from(1)]);
        assert!(view.taken_back.is_empty());
        rig.event(taken_back(started(SectorState::NotStarted)));
    }
}

#[test]
fn a_started_task_that_a_snapshot_lacks_awaits_its_debrief_until_the_phone_changes_teams() {
    let mut rig = in_sector();
    for _ in 0..2 {
        rig.frame(&ServerMessage::Events {
            cursor: Cursor {
                log: "restored".into(),
                seq: 1,
            },
            snapshot: true,
            events: vec![Event::Call(call(PageState::Accepted, 1))],
        });
        assert_eq!(rig.view().taken_back.len(), 1);
    }
    rig.event(Event::Team(team_of(9)));
    assert!(rig.view().taken_back.is_empty());
}
