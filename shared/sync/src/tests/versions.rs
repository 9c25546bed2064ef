//! A server that is newer or older than the app, and snapshots that come in parts.

use serde_json::{Value, json};

use super::*;

impl Rig {
    fn raw_events(&mut self, log: &str, is_snapshot: bool, events: Value) {
        let frame = json!({
            "type": "events",
            "cursor": { "log": log, "seq": 7 },
            "snapshot": is_snapshot,
            "events": events
        });
        self.input(Input::Frame {
            link: self.link,
            text: frame.to_string(),
        });
    }

    fn write(&mut self, id: u128, photo: Option<String>) {
        self.command(Command::Send(Draft {
            id: id.into(),
            to: Thread::Search(4.into()),
            text: "a".into(),
            mark: None,
            photo,
        }));
    }

    fn answer(&mut self, receipts: Vec<Receipt>) {
        self.respond(
            200,
            json(&BatchReceipt {
                receipts,
                cursor: None,
            }),
        );
    }
}

fn message_event(id: u128, mark: Option<&str>) -> Value {
    let from = Contact {
        id: 9.into(),
        name: "B".into(),
    };
    let message = NewMessage::plain(id.into(), Thread::Search(4.into()), "a".into()).written(
        from,
        String::new(),
        START,
    );
    let mut event = json!(Event::Message(message));
    event["mark"] = json!(mark.map(|kind| json!({ "kind": kind })));
    event
}

#[test]
fn an_unknown_mark_is_shown_and_an_unreadable_event_hides_no_call() {
    let mut rig = Rig::searching();
    let mut second = call(PageState::Sent, 1);
    second.page.id = 6.into();
    let unreadable = json!({ "type": "own-status", "status": "resting" });
    rig.raw_events(
        "l",
        false,
        json!([
            message_event(1, Some("scat")),
            unreadable,
            Event::Call(second)
        ]),
    );
    let view = rig.view();
    assert_eq!(
        view.messages[0].message.mark.map(|mark| mark.kind),
        Some(MarkKind::Other)
    );
    assert_eq!((view.alarm, view.must_update), (Some(6.into()), true));
}

#[test]
fn a_call_whose_search_cannot_be_read_still_sounds_and_falls_silent() {
    let mut rig = Rig::on_standby();
    for (state, alarm) in [
        (PageState::Sent, Some(page_id())),
        (PageState::Cancelled, None),
    ] {
        let mut event = json!(Event::Call(call(state, 1)));
        event["search"]["plan"]["category"] = json!("climber");
        rig.raw_events("l", false, json!([event]));
        rig.wait(Duration::from_secs(4));
        assert_eq!(rig.view().alarm, alarm);
    }
}

#[test]
fn a_record_that_the_server_does_not_take_holds_up_only_its_own_photo_and_is_offered_again() {
    let first_server = Problem::new(
        ErrorCode::BadRequest,
        "the record cannot be read: unknown variant `scat`",
    );
    for refusal in [None, Some(first_server)] {
        let mut rig = Rig::searching();
        rig.write(1, Some("AAAA".into()));
        let (seq, _) = rig.last_batch()[0];
        rig.answer(Vec::from_iter(refusal.map(|problem| Receipt {
            seq,
            rejected: Some(problem),
        })));
        rig.walk(1);
        assert!(matches!(rig.last_batch()[..], [(_, Record::Fix { .. })]));
        rig.acknowledge();
        assert!(rig.view().messages[0].is_waiting && rig.view().rejected_records == 0);

        rig.wait(Duration::from_secs(60));
        assert_eq!(rig.last_batch()[0].0, seq);
        rig.acknowledge();
        assert!(matches!(
            rig.last_batch()[..],
            [(_, Record::PhotoPiece { .. })]
        ));
    }
}

#[test]
fn a_status_that_was_held_back_does_not_undo_a_later_one() {
    let mut rig = Rig::searching();
    rig.command(Command::SetStatus {
        status: Status::Unavailable,
        until: None,
    });
    rig.answer(Vec::new());
    rig.command(Command::SetStatus {
        status: Status::OnDuty,
        until: None,
    });
    rig.acknowledge();
    assert_eq!(rig.view().backlog, 0);
}

#[test]
fn what_a_snapshot_has_not_named_stays_until_its_end_even_across_a_restart() {
    let mut rig = Rig::searching();
    rig.raw_events(
        "l",
        false,
        json!([message_event(1, None), message_event(2, None)]),
    );
    rig.command(Command::Read(Thread::Search(4.into())));
    rig.raw_events(
        "m/h1",
        true,
        json!([Event::Call(call(PageState::Accepted, 1))]),
    );
    assert_eq!(rig.view().messages.len(), 2);
    rig.restart();
    rig.raw_events("m", false, json!([message_event(2, None)]));
    let kept: Vec<_> = rig
        .view()
        .messages
        .iter()
        .map(|held| (held.message.id, held.is_read))
        .collect();
    assert_eq!(kept, [(2.into(), true)]);
}

#[test]
fn many_marks_crowd_out_no_new_message() {
    let mut rig = Rig::searching();
    let marks = (1..=300).map(|id| message_event(id, Some("clue")));
    rig.raw_events(
        "l",
        false,
        marks.chain([message_event(301, None)]).collect(),
    );
    assert_eq!(rig.view().messages.len(), 301);
}

#[test]
fn a_notice_is_forgotten_after_a_month() {
    let mut rig = Rig::on_standby();
    let mut notice = message_event(1, None);
    notice["to"] = json!(Thread::Unit);
    rig.raw_events("l", false, json!([notice]));
    rig.wait(MESSAGE_RETENTION - HOUR);
    assert_eq!(rig.view().messages.len(), 1);
    rig.wait(HOUR);
    assert_eq!(rig.view().messages.len(), 0);
}
