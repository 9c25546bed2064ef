//! Pages for a later hour, and a night at home.

use super::*;

/// Returns a call for eight hours from the start.
fn morning_call(state: PageState, round: i64) -> Call {
    let mut call = call(state, round);
    call.page.needed_at = Some(START + 8 * HOUR);
    call.page.expires_at = Timestamp(0);
    call
}

#[test]
fn an_unsent_promise_for_tonight_is_none_for_the_morning() {
    let mut rig = Rig::searching();
    rig.command(Command::Coming {
        page: page_id(),
        minutes: Some(30),
    });
    rig.event(Event::Call(morning_call(PageState::Accepted, 2)));
    assert!(rig.view().calls[0].page.awaits_promise(START));
}

#[test]
fn a_promise_holds_through_a_repeat_of_the_page_if_its_time_can_be_meant() {
    let page = call(PageState::Sent, 2).page;
    let promise = |round, at| page.promise(round, Some(at), START);
    assert_eq!(promise(1, START + HOUR), Some(START + HOUR));
    assert_eq!(promise(3, START + HOUR), None);
    assert_eq!(promise(1, START - HOUR), None);
    assert_eq!(promise(2, START + 25 * HOUR), None);
}

/// Returns a phone that has accepted for the morning, and has not got its answer through.
fn promised() -> Rig {
    let mut rig = Rig::on_standby();
    rig.event(Event::Call(morning_call(PageState::Sent, 1)));
    rig.command(Command::Report {
        page: page_id(),
        report: PageReport::Accepted,
    });
    rig
}

#[test]
fn an_unsent_yes_to_the_morning_does_not_silence_the_alarm() {
    let mut rig = promised();
    rig.event(Event::Call(call(PageState::Sent, 2)));
    assert_eq!(rig.view().alarm, Some(page_id()));
}

#[test]
fn accepting_for_the_morning_keeps_the_status_until_that_hour() {
    let mut rig = promised();
    rig.wait(7 * HOUR);
    assert_eq!(
        (rig.view().status, rig.is_tracking),
        (Status::Standby, false)
    );
    rig.wait(HOUR);
    assert_eq!(rig.view().status, Status::OnDuty);

    rig.command(Command::SetStatus {
        status: Status::Standby,
        until: None,
    });
    rig.restart();
    assert_eq!(rig.view().status, Status::Standby);
}

#[test]
fn setting_out_or_arriving_before_the_hour_sets_duty() {
    let page = page_id();
    for command in [
        Command::Coming {
            page,
            minutes: Some(30),
        },
        Command::Report {
            page,
            report: PageReport::Arrived,
        },
    ] {
        let mut rig = promised();
        rig.wait(7 * HOUR);
        rig.command(command);
        assert_eq!(rig.view().status, Status::OnDuty);
    }
}

#[test]
fn a_status_that_was_set_with_no_signal_does_not_outlast_a_suspension() {
    let mut rig = Rig::searching();
    rig.command(Command::SetStatus {
        status: Status::OnDuty,
        until: None,
    });
    let mut suspended = call(PageState::Accepted, 1);
    suspended.search.start_period(START);
    suspended.search.end_period(START);
    rig.event(Event::Call(suspended));
    assert_eq!(rig.view().status, Status::Standby);
}

#[test]
fn accepting_an_alarm_that_only_a_push_has_brought_sets_duty() {
    let mut rig = promised();
    rig.input(push(Purpose::Page, 2));
    rig.wait(PUSH_ALARM_DELAY);
    assert_eq!(rig.view().alarm, Some(page_id()));
    rig.command(Command::Report {
        page: page_id(),
        report: PageReport::Accepted,
    });
    rig.event(Event::Call(call(PageState::Sent, 2)));
    assert_eq!(
        (rig.view().alarm, rig.view().status),
        (None, Status::OnDuty)
    );
}
