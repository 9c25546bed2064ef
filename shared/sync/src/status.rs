//! The four statuses, and the position reports that they ask for.

use std::time::Duration;

use stopa_domain::{Fix, Metres, Participant, Position, Status, Timestamp};
use stopa_protocol::{Record, TrailPoint};

use crate::timer::Timer;
use crate::{Effect, Phone};

const ASK_AGAIN: Duration = Duration::from_secs(30);
/// A map that is no longer looked at cannot say so, and must not keep the receiver running.
const WATCHED_FOR: Duration = Duration::from_secs(15);

#[derive(Default)]
pub struct Receiver {
    pub fix: Option<Fix>,
    pub has_failed: bool,
    is_tracking: bool,
    asked: Timer,
    watched: Timer,
}

impl Receiver {
    pub fn watch(&mut self, now: Timestamp) {
        self.watched = Timer::new(now, WATCHED_FOR);
    }
}

pub struct OwnTrail {
    pub points: Vec<TrailPoint>,
    pub is_shown: bool,
    stored: usize,
    is_forgotten: bool,
}

impl OwnTrail {
    pub fn new(points: Vec<TrailPoint>) -> Self {
        Self {
            stored: points.len(),
            points,
            is_shown: false,
            is_forgotten: false,
        }
    }

    pub fn forget(&mut self) {
        *self = Self {
            is_forgotten: true,
            ..Self::new(Vec::new())
        };
    }

    pub fn unsaved(&self) -> (bool, Vec<TrailPoint>) {
        (self.is_forgotten, self.points[self.stored..].to_vec())
    }

    pub fn saved(&mut self) {
        self.stored = self.points.len();
        self.is_forgotten = false;
    }
}

impl Phone {
    /// Changes the status and tells the server.
    pub(crate) fn set_status(&mut self, status: Status, until: Option<Timestamp>) {
        let is_other = self.adopt_status(status);
        let until = until.filter(|_| !status.is_available());
        let Some(user) = &mut self.state.user else {
            return;
        };
        user.is_spell_adopted = false;
        if std::mem::replace(&mut user.unavailable_until, until) != until || is_other {
            self.record(Record::Status { status, until });
        }
    }

    /// Whether this changed anything.
    pub(crate) fn adopt_status(&mut self, status: Status) -> bool {
        let Some(user) = self
            .state
            .user
            .as_mut()
            .filter(|user| user.status != Some(status))
        else {
            return false;
        };
        user.status = Some(status);
        user.last_reported = None;
        user.unavailable_until = None;
        self.receiver.asked = Timer::default();
        if !status.is_available() {
            self.receiver.fix = None;
            self.receiver.has_failed = false;
            self.outbox.discard(user.account.id, is_outside_a_search);
        }
        true
    }

    /// Ends an unavailable spell when its time is up, and restores the status when a search is over.
    pub(crate) fn keep_status(&mut self) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        let status = user.status();
        let search = user.joined().map(|call| call.search.id);
        // The trail outlasts its search, so that it can be exported at home.
        if search.is_some() && std::mem::replace(&mut user.trail_of, search) != search {
            self.trail.forget();
        }
        let usual = if user.account.kind == Participant::Guest {
            Status::Unavailable
        } else {
            Status::Standby
        };
        let is_back = user.unavailable_until.is_some_and(|end| self.now >= end);
        match (user.joined().is_some(), user.status_afterwards) {
            _ if is_back && user.is_spell_adopted => _ = self.adopt_status(Status::Standby),
            _ if is_back => self.set_status(Status::Standby, None),
            (true, None) => {
                user.status_afterwards = Some((usual, None));
                if status == Status::Standby {
                    self.set_status(Status::OnDuty, None);
                }
            }
            // Whoever waits for help must go on reporting where they are.
            (false, Some((earlier, until))) if !user.awaits_help() => {
                user.status_afterwards = None;
                // The end of a search must not undo what the handler has chosen since.
                if status.is_deployed() {
                    self.set_status(earlier, until);
                }
            }
            _ => {}
        }
    }

    /// Runs the receiver steadily only in a search or for the map; on standby it is woken for each report.
    pub(crate) fn keep_receiver(&mut self) {
        let (status, last) = self
            .state
            .user
            .as_ref()
            .map_or((Status::Unavailable, None), |u| {
                (u.status(), u.last_reported)
            });
        let is_wanted = status.is_deployed()
            || (status.is_available() && !self.receiver.watched.has_run_out(self.now));
        if std::mem::replace(&mut self.receiver.is_tracking, is_wanted) != is_wanted {
            self.effects.push(Effect::Track(is_wanted));
        }
        let is_due =
            |interval| last.is_none_or(|fix| Timer::new(fix.at, interval).has_run_out(self.now));
        if status.interval().is_some_and(is_due) && self.receiver.asked.has_run_out(self.now) {
            self.receiver.asked = Timer::new(self.now, ASK_AGAIN);
            self.effects.push(Effect::Locate);
        }
    }

    pub(crate) fn take_fix(&mut self, position: Position, accuracy: Option<Metres>) {
        let Some(user) = self
            .state
            .user
            .as_ref()
            .filter(|user| user.status().is_available())
        else {
            return;
        };
        let accuracy = accuracy.filter(|metres| metres.0.is_finite());
        let fix = Fix {
            position,
            accuracy,
            at: self.now,
        };
        let status = user.status();
        self.receiver.fix = Some(fix);
        self.receiver.has_failed = false;
        self.watch_border(&fix, status);
        let Some(user) = self
            .state
            .user
            .as_mut()
            .filter(|user| status.report_is_due(user.last_reported.as_ref(), &fix))
        else {
            return;
        };
        user.last_reported = Some(fix);
        let search = user
            .joined()
            .filter(|_| status.is_deployed())
            .map(|call| call.search.id);
        self.outbox.discard(user.account.id, is_outside_a_search);
        let seq = self.record(Record::Fix {
            fix,
            status,
            search,
        });
        if search.is_some() {
            let searching = status == Status::InAction && !fix.is_vague();
            self.trail.points.push(TrailPoint {
                seq,
                position,
                at: fix.at,
                searching,
            });
            self.trail.is_shown = false;
        }
    }
}

/// Of such fixes only the latest is ever kept, here as on the server.
fn is_outside_a_search(record: &Record) -> bool {
    matches!(record, Record::Fix { search: None, .. })
}
