//! The orders for a phone's Kotlin or Swift. Every decision is made here, so that they only carry
//! orders out.

use std::collections::HashSet;

use serde::Serialize;
use stopa_domain::{MessageId, PageId, SearchKind, Status};
use stopa_sync::{Connection, Errand, TaskChange, TaskNotice, View};
use stopa_texts::{Language, text};

use crate::Demand;

/// The time between fixes while the receiver runs steadily.
const TRACKING_INTERVAL_MS: u64 = 1000;
/// The time between fixes on duty. It is enough for the arrival time and the team's own map, at a
/// fraction of the power.
const DRIVING_INTERVAL_MS: u64 = 10_000;

/// The text of a notification.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Notice {
    pub title: String,
    pub body: String,
}

/// How the background service should run.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Duty {
    /// The text of Android's lasting notification.
    #[serde(flatten)]
    pub notice: Notice,
    /// The time between fixes, or 0 for no fixes.
    pub interval_ms: u64,
    /// Whether to keep the GPS receiver running, rather than wake it for each fix.
    pub is_tracking: bool,
    /// Whether to keep the phone from sleeping.
    pub stays_awake: bool,
}

/// Something that the Kotlin or Swift must do.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "order", rename_all = "kebab-case")]
pub enum Order {
    /// Sets the names of the notifications' kinds and buttons. This order comes first.
    Names {
        alarm: String,
        duty: String,
        notice: String,
        show: String,
        silence: String,
    },
    /// Keeps the app running with no window.
    Duty(Duty),
    /// Ends what [`Order::Duty`] has started.
    Rest,
    /// Gets one fix.
    Locate,
    /// Sounds until [`Order::Quiet`]. The notice shows on a locked screen, so it says nothing about
    /// the missing person.
    Alarm(Notice),
    /// Stops the alarm.
    Quiet,
    /// Shows an ordinary notification.
    Notify(Notice),
    /// Carries out a request of the screens.
    Errand(Errand),
}

/// Turns the phone's views into orders. It remembers the last ones, and orders only what changes.
#[derive(Default)]
pub struct Dispatcher {
    language: Option<Language>,
    duty: Option<Order>,
    alarm_cause: Option<AlarmCause>,
    /// The unread messages that are no longer new.
    announced: HashSet<MessageId>,
    /// The pages for a later hour that are no longer new, each with its round.
    later_pages: HashSet<(PageId, i64)>,
    had_strayed: bool,
    joined: Option<PageId>,
    task_notices: Vec<TaskNotice>,
}

/// What the alarm sounds for.
#[derive(Clone, Copy, PartialEq)]
enum AlarmCause {
    Nothing,
    Page(PageId),
    Warning(MessageId),
}

impl AlarmCause {
    fn of(view: &View) -> Self {
        match (view.alarm, view.warning) {
            (Some(page), _) => Self::Page(page),
            (None, Some(message)) => Self::Warning(message),
            (None, None) => Self::Nothing,
        }
    }
}

fn names_order(language: Language) -> Order {
    Order::Names {
        alarm: text!(language, "tab-calls"),
        duty: text!(language, "tab-status"),
        notice: text!(language, "tab-messages"),
        show: text!(language, "show"),
        silence: text!(language, "silence"),
    }
}

/// Returns the order for the background service: how to run, or to stop.
fn duty_order(view: &View, demand: Demand, language: Language) -> Order {
    let has_work = view.status.is_available()
        || view.unavailable_until.is_some()
        || view.backlog > 0
        || view.sounds();
    if !has_work {
        return Order::Rest;
    }

    let interval_ms = match (demand.is_tracking, view.status) {
        (_, Status::Unavailable) => 0,
        (true, Status::OnDuty) => DRIVING_INTERVAL_MS,
        (true, _) => TRACKING_INTERVAL_MS,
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

/// Returns the order to sound for a page, or else for a warning, or else to be quiet.
fn alarm_order(view: &View, language: Language) -> Order {
    if let Some(page) = view.alarm {
        Order::Alarm(page_notice(view, page, language))
    } else if let Some(message) = view.warning_message() {
        Order::Alarm(Notice {
            title: language.warning(message),
            body: message.from.name.clone(),
        })
    } else {
        Order::Quiet
    }
}

fn page_notice(view: &View, page: PageId, language: Language) -> Notice {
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
    let prefix = kind
        .map(|kind| format!("{}: ", language.word("kind", kind).to_uppercase()))
        .unwrap_or_default();
    Notice {
        title: prefix + &text!(language, "push-page"),
        body: text!(language, "push-page-body"),
    }
}

/// Says what the commander has done to a task.
fn task_title(notice: &TaskNotice, language: Language) -> String {
    let name = notice.sector.as_str();
    match notice.change {
        TaskChange::Assigned => language.your_task(notice.kind, name),
        TaskChange::Instructed => text!(language, "task-was-changed", name = name),
        TaskChange::TakenBack => text!(language, "sector-taken-back", name = name),
        TaskChange::Finished => text!(language, "sector-was-finished", name = name),
        TaskChange::Reopened => text!(language, "sector-was-reopened", name = name),
        TaskChange::Risky => text!(language, "sector-was-marked-risky", name = name),
        TaskChange::NoLongerRisky => text!(language, "sector-no-longer-risky", name = name),
        TaskChange::Reshaped => text!(language, "sector-was-reshaped", name = name),
    }
}

impl Dispatcher {
    /// Returns a notice of what the commander has changed for the team.
    ///
    /// With no push, nothing else would tell a phone in a pocket.
    fn change_notice(&mut self, view: &View, language: Language) -> Option<Notice> {
        let was_joined =
            std::mem::replace(&mut self.joined, view.joined).and_then(|page| view.call(page));
        let known = std::mem::replace(&mut self.task_notices, view.task_notices.clone());
        let mut task_notices = view.task_notices.iter();
        let newest = task_notices.rfind(|notice| !known.contains(notice));

        let title = if was_joined.is_some_and(|call| !call.search.is_open()) {
            text!(language, "push-closed")
        } else if was_joined.is_some_and(|call| call.page.state.is_withdrawn()) {
            text!(language, "push-cancelled")
        } else {
            task_title(newest?, language)
        };
        Some(Notice {
            title,
            body: text!(language, "open-the-app"),
        })
    }

    /// Returns a notice of a new page for a later hour, for a phone that no push tells of it.
    fn later_notice(&mut self, view: &View, language: Language) -> Option<Notice> {
        let pages = view.calls.iter().filter(|call| call.search.is_open());
        let new_pages = pages
            .map(|call| &call.page)
            .filter(|page| page.is_for_later() && page.promised_at.is_none())
            .filter(|page| page.state.awaits_answer() || page.state.has_joined())
            .filter(|page| self.later_pages.insert((page.id, page.round)))
            .count();
        (new_pages > 0 && !view.has_push).then(|| Notice {
            title: text!(language, "call-for-later"),
            body: text!(language, "open-the-app"),
        })
    }

    /// Returns a notice of the messages that are new: an SOS, or else the newest.
    fn message_notice(&mut self, view: &View, language: Language) -> Option<Notice> {
        let message = view
            .unread()
            .map(|held| &held.message)
            .filter(|message| self.announced.insert(message.id))
            .max_by_key(|message| message.is_sos())?;
        let body = match message.mark {
            Some(mark) => language.word("mark", mark.kind),
            None => text!(language, "new-message"),
        };
        Some(Notice {
            title: message.from.name.clone(),
            body,
        })
    }

    /// Returns the orders for what has changed since the last call.
    pub fn orders(&mut self, view: &View, demand: Demand, language: Language) -> Vec<Order> {
        let mut orders = Vec::new();
        let is_first = self.language.is_none();
        if self.language != Some(language) {
            self.language = Some(language);
            orders.push(names_order(language));
        }

        let alarm_cause = AlarmCause::of(view);
        if self.alarm_cause != Some(alarm_cause) {
            self.alarm_cause = Some(alarm_cause);
            orders.push(alarm_order(view, language));
        }

        let duty = duty_order(view, demand, language);
        if self.duty.as_ref() != Some(&duty) {
            self.duty = Some(duty.clone());
            orders.push(duty);
        }

        let notices = [
            self.message_notice(view, language),
            self.change_notice(view, language),
            self.later_notice(view, language),
        ];
        // What was there at the start has been announced before.
        if !is_first {
            orders.extend(notices.into_iter().flatten().map(Order::Notify));
        }

        if view.has_strayed && !self.had_strayed {
            orders.push(Order::Notify(Notice {
                title: "Stopa".into(),
                body: text!(language, "left-sector"),
            }));
        }
        self.had_strayed = view.has_strayed;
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
            let Order::Duty(duty) = duty_order(&view, demand, Language::Czech) else {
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
