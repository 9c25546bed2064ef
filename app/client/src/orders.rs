//! What a phone's Kotlin or Swift must do. Every decision is made here, so that they only carry orders out.

use std::collections::HashSet;

use serde::Serialize;
use stopa_domain::{MessageId, PageId, SearchKind, Status};
use stopa_protocol::Assignment;
use stopa_sync::{Connection, Errand, View};
use stopa_texts::{Language, text};

use crate::Demand;

const TRACKING_MS: u64 = 1000;
/// Enough for the arrival time and the team's own map, at a fraction of the power.
const DRIVING_MS: u64 = 10_000;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Notice {
    pub title: String,
    pub body: String,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Duty {
    /// For Android's lasting notification.
    #[serde(flatten)]
    pub notice: Notice,
    /// Between fixes. 0 for none.
    pub interval_ms: u64,
    /// Keep the receiver running, rather than wake it.
    pub is_tracking: bool,
    pub stays_awake: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "order", rename_all = "kebab-case")]
pub enum Order {
    /// The names of the notifications' kinds and buttons. It comes first.
    Names {
        alarm: String,
        duty: String,
        notice: String,
        show: String,
        silence: String,
    },
    /// Keep running with no window.
    Duty(Duty),
    Rest,
    Locate,
    /// Sound until `Quiet`. It shows on a locked screen, so it says nothing about the missing person.
    Alarm(Notice),
    Quiet,
    Notify(Notice),
    Errand(Errand),
}

/// Remembers what has been ordered, and orders only what changes.
#[derive(Default)]
pub struct Dispatcher {
    language: Option<Language>,
    duty: Option<Order>,
    /// The page, or else the warning.
    alarm: Option<(Option<PageId>, Option<MessageId>)>,
    announced: HashSet<MessageId>,
    had_strayed: bool,
    joined: Option<PageId>,
    tasks: Vec<Assignment>,
}

fn duty(view: &View, demand: Demand, language: Language) -> Order {
    let has_work = view.status.is_available()
        || view.unavailable_until.is_some()
        || view.backlog > 0
        || view.sounds();
    if !has_work {
        return Order::Rest;
    }
    let interval_ms = match (demand.is_tracking, view.status) {
        (_, Status::Unavailable) => 0,
        (true, Status::OnDuty) => DRIVING_MS,
        (true, _) => TRACKING_MS,
        (false, status) => status.interval().unwrap_or_default().as_millis() as u64,
    };
    let body = if view.connection == Connection::Online {
        text!(language, "online")
    } else {
        text!(language, "offline")
    };
    let notice = Notice {
        title: language.word("status", view.status),
        body,
    };
    // With no push to wake it, a sleeping phone would not notice that its connection has died.
    let stays_awake = view.status.is_deployed()
        || view.sounds()
        || (view.status.is_available() && !view.has_push);
    Order::Duty(Duty {
        notice,
        interval_ms,
        is_tracking: demand.is_tracking && interval_ms > 0,
        stays_awake,
    })
}

fn alarm(view: &View, page: PageId, language: Language) -> Notice {
    if view.is_test(page) {
        return Notice {
            title: text!(language, "test-page"),
            body: text!(language, "test-page-body"),
        };
    }
    let kind = view
        .call(page)
        .map(|call| call.search.details.kind)
        .filter(|&kind| kind != SearchKind::Real);
    let mark = kind
        .map(|kind| format!("{}: ", language.word("kind", kind).to_uppercase()))
        .unwrap_or_default();
    Notice {
        title: mark + &text!(language, "push-page"),
        body: text!(language, "push-page-body"),
    }
}

impl Dispatcher {
    /// What the commander has changed for the team. With no push, nothing else would tell a phone in a pocket.
    fn news(&mut self, view: &View, language: Language) -> Option<Notice> {
        let was_joined =
            std::mem::replace(&mut self.joined, view.joined).and_then(|page| view.call(page));
        let before = std::mem::replace(&mut self.tasks, view.assignments.clone());
        let is_missing = |task: &Assignment, from: &[Assignment]| {
            task.is_in_hand() && from.iter().all(|own| own.id != task.id)
        };
        let title = if was_joined.is_some_and(|call| !call.search.is_open()) {
            text!(language, "push-closed")
        } else if was_joined.is_some_and(|call| call.page.state.is_withdrawn()) {
            text!(language, "push-cancelled")
        } else if let Some(new) = view
            .assignments
            .iter()
            .find(|task| is_missing(task, &before))
        {
            text!(language, "your-sector", name = new.sector.name.as_str())
        } else {
            let is_taken_back = |task: &&Assignment| {
                is_missing(task, &view.assignments)
                    && view
                        .joined_call()
                        .is_some_and(|call| call.search.id == task.search)
            };
            text!(
                language,
                "sector-taken-back",
                name = before.iter().find(is_taken_back)?.sector.name.as_str()
            )
        };
        Some(Notice {
            title,
            body: text!(language, "open-the-app"),
        })
    }

    pub fn orders(&mut self, view: &View, demand: Demand, language: Language) -> Vec<Order> {
        let mut orders = Vec::new();
        let is_first = self.language.is_none();
        if self.language.replace(language) != Some(language) {
            let alarm = text!(language, "tab-calls");
            let duty = text!(language, "tab-status");
            let notice = text!(language, "tab-messages");
            orders.push(Order::Names {
                alarm,
                duty,
                notice,
                show: text!(language, "show"),
                silence: text!(language, "silence"),
            });
        }
        let sounding = (view.alarm, view.warning.filter(|_| view.alarm.is_none()));
        if self.alarm.replace(sounding) != Some(sounding) {
            let warning = view.warning_message().map(|own| Notice {
                title: language.warning(own),
                body: own.from.name.clone(),
            });
            orders.push(
                view.alarm
                    .map(|page| alarm(view, page, language))
                    .or(warning)
                    .map_or(Order::Quiet, Order::Alarm),
            );
        }
        let duty = duty(view, demand, language);
        if self.duty.replace(duty.clone()).as_ref() != Some(&duty) {
            orders.push(duty);
        }
        // Of several at once, an SOS or else the newest. What was there at the start has been announced before.
        let new = view
            .unread()
            .map(|held| &held.message)
            .filter(|message| self.announced.insert(message.id));
        if let Some(message) = new
            .max_by_key(|message| message.is_sos())
            .filter(|_| !is_first)
        {
            let body = message.mark.map_or_else(
                || text!(language, "new-message"),
                |mark| language.word("mark", mark.kind),
            );
            orders.push(Order::Notify(Notice {
                title: message.from.name.clone(),
                body,
            }));
        }
        orders.extend(
            self.news(view, language)
                .filter(|_| !is_first)
                .map(Order::Notify),
        );
        if !std::mem::replace(&mut self.had_strayed, view.has_strayed) && view.has_strayed {
            orders.push(Order::Notify(Notice {
                title: "Stopa".into(),
                body: text!(language, "left-sector"),
            }));
        }
        orders
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_service_follows_the_status_and_stays_awake_where_no_push_would_wake_it() {
        let ordered = |status: Status, has_push| {
            let view = View {
                status,
                has_push,
                ..View::default()
            };
            let demand = Demand {
                is_tracking: status.is_deployed(),
            };
            let Order::Duty(duty) = duty(&view, demand, Language::Czech) else {
                return None;
            };
            Some((duty.interval_ms, duty.stays_awake))
        };
        let statuses = [
            Status::Standby,
            Status::OnDuty,
            Status::InAction,
            Status::Unavailable,
        ];
        assert_eq!(
            statuses.map(|status| ordered(status, true)),
            [
                Some((3_600_000, false)),
                Some((10_000, true)),
                Some((1000, true)),
                None
            ]
        );
        assert_eq!(ordered(Status::Standby, false), Some((3_600_000, true)));
    }
}
