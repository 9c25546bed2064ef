//! The phone's logic against a scripted server, with a store in memory and a clock that the test
//! sets.

mod commander;
mod field;
mod later;
mod versions;

use std::time::Duration;

use stopa_domain::*;
use stopa_protocol::*;

use crate::phone::json;
use crate::*;

const HOUR: Duration = Duration::from_secs(3600);
const START: Timestamp = Timestamp(1_800_000_000_000);

/// A phone, with a host that the test controls.
struct Rig {
    phone: Phone,
    store: Stored,
    is_disk_full: bool,
    now: Timestamp,
    link: u64,
    is_tracking: bool,
    is_locating: bool,
    /// The requests that the phone has made so far.
    posts: Vec<Post>,
}

struct Post {
    id: u64,
    url: String,
    body: String,
}

fn page_id() -> PageId {
    PageId::from(5)
}

fn call(state: PageState, round: i64) -> Call {
    let search = SearchId::from(4);
    let last_seen = Position::new(50.0, 15.0).unwrap();
    let plan = PlanInput::new(last_seen, Category::Hiker);
    let sent_at = START;
    let changed_at = START;
    let expires_at = START + PAGE_LIFETIME;
    Call {
        page: Page {
            id: page_id(),
            search,
            user: UserId::from(2),
            state,
            round,
            sent_at,
            first_sent_at: START,
            changed_at,
            expires_at,
            needed_at: None,
            notice: String::new(),
            promised_at: None,
            is_asked_again: false,
        },
        search: Search::new(search, Default::default(), plan, last_seen, START),
    }
}

impl Rig {
    /// Returns a phone that is logged in and on standby.
    fn on_standby() -> Self {
        let phone = Phone::new(Stored::default(), DeviceId::from(1)).unwrap();
        let mut rig = Self {
            phone,
            store: Stored::default(),
            is_disk_full: false,
            now: START,
            link: 0,
            is_tracking: false,
            is_locating: false,
            posts: Vec::new(),
        };
        rig.log_in(2);
        rig.event(Event::OwnStatus {
            status: Status::Standby,
            set_by: None,
            until: None,
        });
        rig
    }

    /// Returns a phone that has accepted a call, is in action, and has nothing left to send.
    fn searching() -> Self {
        let mut rig = Self::on_standby();
        rig.event(Event::Call(call(PageState::Sent, 1)));
        rig.command(Command::Report {
            page: page_id(),
            report: PageReport::Accepted,
        });
        rig.command(Command::SetStatus {
            status: Status::InAction,
            until: None,
        });
        rig.acknowledge();
        rig
    }

    fn input(&mut self, input: Input) {
        for effect in self.phone.handle(input, self.now) {
            match effect {
                Effect::Post { id, url, body, .. } => self.posts.push(Post { id, url, body }),
                Effect::Connect { link, .. } => self.link = link,
                Effect::Track(is_on) => self.is_tracking = is_on,
                Effect::Locate => self.is_locating = true,
                _ => {}
            }
        }
        let Some(change) = self.phone.unsaved() else {
            return;
        };
        if self.is_disk_full {
            return self.phone.saved(Err("disk full".into()));
        }
        self.store.state = Some(change.state);
        self.store.outbox.extend(change.added);
        self.store
            .outbox
            .retain(|row| !change.removed.contains(&row.seq));
        if change.forget_trail {
            self.store.trail.clear();
        }
        self.store.trail.extend(change.trail);
        self.phone.saved(Ok(()));
    }

    fn command(&mut self, command: Command) {
        self.input(Input::Command(command));
    }

    fn wait(&mut self, duration: Duration) {
        self.now = self.now + duration;
        self.input(Input::Tick);
    }

    fn restart(&mut self) {
        self.phone = Phone::new(self.store.clone(), DeviceId::from(99)).unwrap();
        self.input(Input::Tick);
    }

    /// Answers the last request.
    fn respond(&mut self, status: u16, body: String) {
        self.input(Input::Response {
            id: self.last_post().id,
            response: Some(Response { status, body }),
        });
    }

    fn log_in(&mut self, user: u128) {
        self.command(Command::LogIn {
            server: " Stopa.example/app/ ".into(),
            login: "a".into(),
            password: "b".into(),
        });
        assert_eq!(self.last_post().url, "https://Stopa.example/api/v1/login");
        let account = Account {
            id: UserId::from(user),
            name: "A".into(),
            role: Role::Handler,
            kind: Participant::Member,
        };
        self.respond(
            200,
            json(&Session {
                token: "t".into(),
                account,
            }),
        );
    }

    fn frame(&mut self, message: &ServerMessage) {
        self.input(Input::Frame {
            link: self.link,
            text: json(message),
        });
    }

    fn event(&mut self, event: Event) {
        self.frame(&ServerMessage::Events {
            cursor: Cursor {
                log: "l".into(),
                seq: 1,
            },
            snapshot: false,
            events: vec![event],
        });
    }

    /// Gives the phone `steps` fixes, 10 s and 12 m apart.
    fn walk(&mut self, steps: usize) {
        for _ in 0..steps {
            self.now = self.now + Duration::from_secs(10);
            let position = Position::new(50.0, 15.0).unwrap().moved(
                Metres(self.now.since(START).as_secs_f64() * 1.2),
                Metres(0.0),
            );
            self.input(Input::Fix {
                position,
                accuracy: None,
            });
        }
    }

    fn last_post(&self) -> &Post {
        self.posts.last().unwrap()
    }

    /// Returns the records of the last request, each with its number.
    fn last_batch(&self) -> Vec<(i64, Record)> {
        let batch: Batch = serde_json::from_str(&self.last_post().body).unwrap();
        batch
            .records
            .into_iter()
            .map(|sent| (sent.seq, serde_json::from_value(sent.record).unwrap()))
            .collect()
    }

    /// Answers the last request with a receipt for each of its records.
    fn acknowledge(&mut self) {
        let receipts = self
            .last_batch()
            .into_iter()
            .map(|(seq, _)| Receipt {
                seq,
                rejected: None,
            })
            .collect();
        self.respond(
            200,
            json(&BatchReceipt {
                receipts,
                cursor: Some(Cursor {
                    log: "l".into(),
                    seq: 2,
                }),
            }),
        );
    }

    fn view(&self) -> View {
        self.phone.view(self.now)
    }
}

#[test]
fn the_alarm_outlasts_a_restart_and_silencing_is_not_an_answer() {
    let mut rig = Rig::on_standby();
    rig.event(Event::Call(call(PageState::Sent, 1)));
    assert_eq!(
        rig.last_batch()[0].1,
        Record::Page {
            page: page_id(),
            round: 1,
            report: PageReport::Delivered
        }
    );
    rig.restart();
    assert_eq!(rig.view().alarm, Some(page_id()));

    rig.command(Command::Silence { page: page_id() });
    rig.event(Event::Call(call(PageState::Delivered, 1)));
    assert_eq!(
        (rig.view().alarm, rig.view().calls[0].page.state),
        (None, PageState::Seen)
    );
    rig.event(Event::Call(call(PageState::Sent, 2)));
    assert_eq!(
        rig.view().alarm,
        Some(page_id()),
        "paging again sounds again"
    );
}

#[test]
fn an_answered_cancelled_or_expired_page_never_sounds() {
    let mut rig = Rig::searching();
    rig.event(Event::Call(call(PageState::Delivered, 1)));
    assert_eq!(
        (rig.view().alarm, rig.view().status),
        (None, Status::InAction),
        "the echo of an earlier state"
    );

    let mut rig = Rig::on_standby();
    rig.event(Event::Call(call(PageState::Cancelled, 1)));
    assert_eq!(rig.view().alarm, None);
    rig.event(Event::Call(call(PageState::Sent, 2)));
    rig.wait(PAGE_LIFETIME);
    assert_eq!(rig.view().alarm, None);
}

#[test]
fn a_phone_whose_clock_is_a_day_fast_still_sounds() {
    let mut rig = Rig::on_standby();
    rig.wait(24 * HOUR);
    rig.command(Command::Refresh);
    rig.frame(&ServerMessage::Heartbeat { now: START });
    rig.event(Event::Call(call(PageState::Sent, 1)));
    assert_eq!(rig.view().alarm, Some(page_id()));
}

#[test]
fn accepting_sets_duty_and_closing_restores_the_earlier_status() {
    let mut rig = Rig::on_standby();
    rig.event(Event::Call(call(PageState::Sent, 1)));
    rig.command(Command::Report {
        page: page_id(),
        report: PageReport::Accepted,
    });
    assert_eq!(rig.view().status, Status::OnDuty);
    rig.event(closed_call());
    assert_eq!(
        rig.last_batch().last().unwrap().1,
        Record::Status {
            status: Status::Standby,
            until: None
        }
    );
}

#[test]
fn after_a_long_time_offline_the_answer_and_the_newest_fix_go_first() {
    let mut rig = Rig::searching();
    rig.walk(350);
    rig.command(Command::Report {
        page: page_id(),
        report: PageReport::Arrived,
    });
    rig.restart();
    let batch = rig.last_batch();
    assert!(matches!(
        batch[0].1,
        Record::Page {
            report: PageReport::Arrived,
            ..
        }
    ));
    assert!(matches!(batch[1].1, Record::Fix { fix, .. } if fix.at == rig.now));
    assert_eq!((rig.view().backlog, rig.store.trail.len()), (351, 350));
    for _ in 0..4 {
        rig.acknowledge();
    }
    assert_eq!((rig.view().backlog, rig.store.outbox.len()), (0, 0));
}

#[test]
fn a_captive_portal_acknowledges_nothing_and_logs_nobody_out() {
    let mut rig = Rig::searching();
    rig.walk(1);
    for status in [200, 401] {
        rig.respond(status, "<html>Please log in</html>".into());
        rig.wait(Duration::from_secs(5));
    }
    assert!(rig.view().backlog == 1 && rig.view().account.is_some());
}

#[test]
fn unavailable_collects_nothing_but_keeps_the_search_backlog_and_ends_on_time() {
    let mut rig = Rig::searching();
    rig.walk(3);
    rig.command(Command::SetStatus {
        status: Status::Unavailable,
        until: Some(rig.now + HOUR),
    });
    rig.walk(3);
    assert_eq!((rig.view().backlog, rig.view().fix), (4, None));
    rig.wait(HOUR);
    assert_eq!(rig.view().status, Status::Standby);
}

#[test]
fn a_full_disk_stops_neither_the_alarm_nor_the_answer_and_is_caught_up_with() {
    let mut rig = Rig::on_standby();
    rig.is_disk_full = true;
    rig.event(Event::Call(call(PageState::Sent, 1)));
    assert!(rig.view().alarm.is_some() && rig.view().storage_problem.is_some());
    rig.command(Command::Report {
        page: page_id(),
        report: PageReport::Accepted,
    });
    assert_eq!(rig.last_batch().len(), 3);
    rig.is_disk_full = false;
    rig.wait(Duration::from_secs(1));
    assert_eq!(
        (rig.store.outbox.len(), rig.view().storage_problem),
        (3, None)
    );
}

#[test]
fn a_logout_removes_personal_data_and_keeps_field_records_for_their_owner() {
    let mut rig = Rig::searching();
    rig.walk(2);
    rig.command(Command::LogOut);
    assert!(rig.store.trail.is_empty() && !rig.store.state.as_ref().unwrap().contains("last_seen"));
    rig.restart();
    assert!(
        rig.last_post().url.ends_with("/logout"),
        "the server is told once it can be reached"
    );
    rig.respond(204, String::new());
    rig.log_in(3);
    assert_eq!(rig.view().backlog, 0);
    rig.log_in(2);
    assert_eq!(rig.view().backlog, 2);
}

#[test]
fn a_silent_connection_is_replaced() {
    let mut rig = Rig::on_standby();
    let first = rig.link;
    rig.wait(SILENCE_LIMIT);
    assert_eq!(rig.view().connection, Connection::Offline);
    rig.wait(Duration::from_secs(1));
    assert!(rig.link > first);
}

#[test]
fn the_state_of_a_newer_app_is_refused_rather_than_overwritten() {
    let stored = Stored {
        state: Some(r#"{"format_version":2}"#.into()),
        ..Stored::default()
    };
    assert!(
        Phone::new(stored, DeviceId::from(1))
            .is_err_and(|error| error.to_string().contains("newer"))
    );
}

fn closed_call() -> Event {
    let mut closed_call = call(PageState::Accepted, 1);
    closed_call.search.closed_at = Some(START);
    Event::Call(closed_call)
}

#[test]
fn a_break_during_a_search_does_not_outlast_it_and_an_earlier_spell_keeps_its_end() {
    let mut rig = Rig::searching();
    for status in [Status::Unavailable, Status::InAction] {
        rig.command(Command::SetStatus {
            status,
            until: None,
        });
    }
    rig.event(closed_call());
    assert_eq!(rig.view().status, Status::Standby);

    let mut rig = Rig::on_standby();
    rig.event(Event::Call(call(PageState::Sent, 1)));
    rig.command(Command::SetStatus {
        status: Status::Unavailable,
        until: Some(START + HOUR),
    });
    rig.command(Command::Report {
        page: page_id(),
        report: PageReport::Accepted,
    });
    rig.event(closed_call());
    assert_eq!(
        (rig.view().status, rig.view().unavailable_until),
        (Status::Unavailable, Some(START + HOUR))
    );
}

#[test]
fn a_server_that_has_lost_the_status_is_told_again() {
    let mut rig = Rig::on_standby();
    let events = vec![Event::OwnStatus {
        status: Status::Unavailable,
        set_by: Some(DeviceId::from(1)),
        until: None,
    }];
    rig.frame(&ServerMessage::Events {
        cursor: Cursor {
            log: "restored".into(),
            seq: 1,
        },
        snapshot: true,
        events,
    });
    assert_eq!(
        rig.last_batch()[0].1,
        Record::Status {
            status: Status::Standby,
            until: None
        }
    );
}

#[test]
fn an_unsent_refusal_does_not_silence_the_next_round() {
    let mut rig = Rig::on_standby();
    rig.event(Event::Call(call(PageState::Sent, 1)));
    rig.command(Command::Report {
        page: page_id(),
        report: PageReport::Declined,
    });
    rig.event(Event::Call(call(PageState::Sent, 2)));
    assert_eq!(rig.view().alarm, Some(page_id()));
}

#[test]
fn accepting_a_search_leaves_the_other_and_takes_the_trail_along() {
    let mut rig = Rig::on_standby();
    let first = call(PageState::Sent, 1);
    let mut second = call(PageState::Sent, 1);
    second.page.id = PageId::from(6);
    second.search.id = SearchId::from(7);
    second.page.sent_at = START + HOUR;
    for call in [&second, &first] {
        rig.event(Event::Call(call.clone()));
        rig.command(Command::Report {
            page: call.page.id,
            report: PageReport::Accepted,
        });
    }
    assert!(
        rig.view().calls.iter().all(Call::is_joined),
        "the answer may yet come too late"
    );
    rig.event(Event::Call(call(PageState::Accepted, 1)));
    let leaving = Record::Page {
        page: second.page.id,
        round: 1,
        report: PageReport::Declined,
    };
    assert_eq!(
        (&rig.store.outbox.last().unwrap().record, rig.view().status),
        (&leaving, Status::OnDuty)
    );
    rig.walk(1);
    let last = &rig.store.outbox.last().unwrap().record;
    assert!(matches!(*last, Record::Fix { search, .. } if search == Some(first.search.id)));
}

#[test]
fn a_status_that_was_read_before_the_phones_own_change_does_not_undo_it() {
    let mut rig = Rig::searching();
    for (seq, expected) in [(1, Status::InAction), (3, Status::Unavailable)] {
        let events = vec![Event::OwnStatus {
            status: Status::Unavailable,
            set_by: None,
            until: None,
        }];
        rig.frame(&ServerMessage::Events {
            cursor: Cursor {
                log: "l".into(),
                seq,
            },
            snapshot: false,
            events,
        });
        assert_eq!(rig.view().status, expected);
    }
}

fn push(purpose: Purpose, round: i64) -> Input {
    let delivery = DeliveryId::from(8);
    let user = UserId::from(2);
    let expires_at = START + PAGE_LIFETIME;
    Input::Push(Push {
        delivery,
        purpose,
        user,
        page: page_id(),
        round,
        expires_at,
        title: String::new(),
        body: String::new(),
    })
}

/// How long a pushed page waits before it sounds.
const PUSH_ALARM_DELAY: Duration = Duration::from_secs(3);

#[test]
fn a_push_sounds_with_no_connection_and_its_call_does_not_sound_again() {
    let mut rig = Rig::on_standby();
    let dead_link = rig.link;
    rig.input(push(Purpose::Page, 1));
    assert_eq!(
        rig.last_batch()[0].1,
        Record::Page {
            page: page_id(),
            round: 1,
            report: PageReport::Delivered
        }
    );
    assert!(
        rig.link > dead_link && rig.view().alarm.is_none(),
        "the server is asked first"
    );
    rig.restart();
    rig.wait(PUSH_ALARM_DELAY);
    assert_eq!(rig.view().alarm, Some(page_id()));
    rig.command(Command::Silence { page: page_id() });
    rig.acknowledge();
    for _ in 0..2 {
        rig.input(push(Purpose::Page, 1));
        rig.wait(PUSH_ALARM_DELAY);
        assert_eq!(rig.view().alarm, None);
        rig.event(Event::Call(call(PageState::Sent, 1)));
        assert_eq!(
            (rig.view().alarm, rig.view().calls[0].page.state),
            (None, PageState::Seen)
        );
    }

    rig.input(push(Purpose::Page, 2));
    rig.wait(PUSH_ALARM_DELAY);
    assert_eq!(rig.view().alarm, Some(page_id()), "the next round");
    rig.command(Command::Report {
        page: page_id(),
        report: PageReport::Accepted,
    });
    assert_eq!(
        rig.last_batch()[1].1,
        Record::Page {
            page: page_id(),
            round: 2,
            report: PageReport::Accepted
        }
    );
    rig.event(Event::Call(call(PageState::Sent, 2)));
    assert_eq!(
        (rig.view().alarm, rig.view().status),
        (None, Status::OnDuty)
    );
}

#[test]
fn a_late_push_for_a_page_that_no_longer_holds_never_sounds() {
    let scenarios: [fn(&mut Rig); 6] = [
        |rig| {
            rig.input(push(Purpose::Page, 1));
            rig.input(push(Purpose::Withdrawal, 1));
        },
        |rig| {
            rig.input(push(Purpose::Withdrawal, 1));
            rig.input(push(Purpose::Page, 1));
        },
        |rig| {
            rig.input(push(Purpose::Page, 1));
            rig.event(Event::Call(call(PageState::Thanked, 1)));
        },
        |rig| {
            rig.event(Event::Call(call(PageState::Sent, 1)));
            rig.input(push(Purpose::Withdrawal, 1));
        },
        |rig| {
            rig.wait(PAGE_LIFETIME);
            rig.input(push(Purpose::Page, 1));
        },
        |rig| {
            rig.log_in(3);
            rig.command(Command::SetStatus {
                status: Status::Standby,
                until: None,
            });
            rig.input(push(Purpose::Page, 1));
        },
    ];
    for (index, scenario) in scenarios.into_iter().enumerate() {
        let mut rig = Rig::on_standby();
        scenario(&mut rig);
        rig.wait(PUSH_ALARM_DELAY);
        assert_eq!(rig.view().alarm, None, "story {index}");
    }
}

#[test]
fn a_new_login_keeps_the_search_though_the_old_token_is_refused_first() {
    let mut rig = Rig::searching();
    rig.walk(2);
    rig.command(Command::LogIn {
        server: "new.example".into(),
        login: "a".into(),
        password: "b".into(),
    });
    rig.frame(&ServerMessage::Refused {
        problem: Problem::new(ErrorCode::LoggedOut, ""),
    });
    rig.respond(
        200,
        json(&Session {
            token: "u".into(),
            account: rig.view().account.unwrap(),
        }),
    );
    assert_eq!(
        (
            rig.view().status,
            rig.view().calls.len(),
            rig.last_batch().len()
        ),
        (Status::InAction, 1, 2)
    );
    assert_eq!(rig.last_post().url, "https://new.example/api/v1/records");
}
