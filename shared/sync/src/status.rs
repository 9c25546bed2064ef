//! The four statuses, and the position reports that they ask for.

use std::time::Duration;

use stopa_domain::{Fix, Metres, Participant, Position, Status, Timestamp};
use stopa_protocol::{Record, TrailPoint};

use crate::state::User;
use crate::timer::Timer;
use crate::{Effect, Phone};

/// How long to wait for a fix before asking for one again.
const LOCATE_RETRY_DELAY: Duration = Duration::from_secs(30);
/// How long one [`crate::Command::Watch`] keeps the GPS receiver running. A map that is no longer
/// looked at cannot say so.
const WATCH_DURATION: Duration = Duration::from_secs(15);

/// The state of the GPS receiver.
#[derive(Default)]
pub struct Gps {
    /// The latest fix, whether or not it was reported.
    pub fix: Option<Fix>,
    /// Whether the host has said that it can get no fix.
    pub has_failed: bool,
    /// Whether a steady stream of fixes has been asked for.
    is_tracking: bool,
    /// The wait before a single fix may be asked for again.
    locate_retry: Timer,
    /// How long a screen still needs fixes.
    watch_timer: Timer,
}

impl Gps {
    /// Keeps fixes coming for a while, because a screen needs them.
    pub fn watch(&mut self, now: Timestamp) {
        self.watch_timer = Timer::new(now, WATCH_DURATION);
    }
}

/// This phone's own trail in its latest search.
pub struct OwnTrail {
    pub points: Vec<TrailPoint>,
    /// Whether the screens have the current points.
    pub is_shown: bool,
    /// How many of the points the store has.
    saved_count: usize,
    /// Whether the trail has been cleared since the last save.
    pub is_forgotten: bool,
}

impl OwnTrail {
    pub fn new(points: Vec<TrailPoint>) -> Self {
        Self {
            saved_count: points.len(),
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

    pub fn unsaved_points(&self) -> &[TrailPoint] {
        &self.points[self.saved_count..]
    }

    pub fn saved(&mut self) {
        self.saved_count = self.points.len();
        self.is_forgotten = false;
    }
}

impl Phone {
    /// Changes the status and tells the server.
    pub(crate) fn set_status(&mut self, status: Status, until: Option<Timestamp>) {
        let has_changed = self.adopt_status(status);
        let until = if status.is_available() { None } else { until };
        let Some(user) = &mut self.state.user else {
            return;
        };
        user.is_status_adopted = false;
        if has_changed || user.unavailable_until != until {
            user.unavailable_until = until;
            self.record(Record::Status { status, until });
        }
    }

    /// Changes the status without telling the server. Returns whether it was another before.
    pub(crate) fn adopt_status(&mut self, status: Status) -> bool {
        let Some(user) = &mut self.state.user else {
            return false;
        };
        if user.status == Some(status) {
            return false;
        }

        user.status = Some(status);
        user.last_reported = None;
        user.unavailable_until = None;
        self.gps.locate_retry = Timer::default();
        if !status.is_available() {
            self.gps.fix = None;
            self.gps.has_failed = false;
            self.outbox.discard(user.account.id, is_outside_a_search);
        }
        true
    }

    /// Makes the changes of status that are due: when being unavailable ends, when a search is
    /// joined, and when it is over.
    pub(crate) fn update_status(&mut self) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        let status = user.status();
        let search = user.last_joined_call().map(|call| call.search.id);
        let server_now = self.now.shifted(self.state.clock_error_ms);
        let is_early = user
            .last_joined_call()
            .is_some_and(|call| call.page.is_ahead(server_now));
        // The trail outlasts its search, so that it can be exported at home.
        if search.is_some() && user.trail_of != search {
            user.trail_of = search;
            self.trail.forget();
        }

        if user.unavailable_until.is_some_and(|end| self.now >= end) {
            if user.is_status_adopted {
                self.adopt_status(Status::Standby);
            } else {
                self.set_status(Status::Standby, None);
            }
            return;
        }

        match (search, user.status_afterwards) {
            (Some(_), None) => {
                let usual = if user.account.kind == Participant::Guest {
                    Status::Unavailable
                } else {
                    Status::Standby
                };
                user.status_afterwards = Some((usual, None));
                if status == Status::Standby && !is_early {
                    self.set_status(Status::OnDuty, None);
                }
            }
            // Whoever waits for help must go on reporting where they are.
            (None, Some((earlier, until))) if !user.awaits_help() => {
                user.status_afterwards = None;
                // The end of a search must not undo what the handler has chosen since.
                if status.is_deployed() {
                    self.set_status(earlier, until);
                }
            }
            _ => {}
        }
    }

    /// Asks the host for the fixes that are needed.
    ///
    /// The receiver runs steadily only in a search or for a screen. On standby it is woken for each
    /// report.
    pub(crate) fn update_gps(&mut self) {
        let user = self.state.user.as_ref();
        let status = user.map_or(Status::Unavailable, User::status);
        let last = user.and_then(|user| user.last_reported);

        let is_watched = !self.gps.watch_timer.has_run_out(self.now);
        let should_track = status.is_deployed() || (status.is_available() && is_watched);
        if self.gps.is_tracking != should_track {
            self.gps.is_tracking = should_track;
            self.effects.push(Effect::Track(should_track));
        }

        let is_due =
            |interval| last.is_none_or(|fix| Timer::new(fix.at, interval).has_run_out(self.now));
        if status.interval().is_some_and(is_due) && self.gps.locate_retry.has_run_out(self.now) {
            self.gps.locate_retry = Timer::new(self.now, LOCATE_RETRY_DELAY);
            self.effects.push(Effect::Locate);
        }
    }

    /// Handles a position from the GPS receiver. It is ignored while the handler is unavailable.
    pub(crate) fn handle_fix(&mut self, position: Position, accuracy: Option<Metres>) {
        let Some(user) = &self.state.user else {
            return;
        };
        let status = user.status();
        if !status.is_available() {
            return;
        }

        let accuracy = accuracy.filter(|metres| metres.0.is_finite());
        let fix = Fix {
            position,
            accuracy,
            at: self.now,
        };
        self.gps.fix = Some(fix);
        self.gps.has_failed = false;
        self.update_sector_position(&fix, status);
        self.report_fix_if_due(fix, status);
    }

    /// Puts `fix` into the outbox if a report is due, and in a search also adds it to the trail.
    fn report_fix_if_due(&mut self, fix: Fix, status: Status) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        if !status.report_is_due(user.last_reported.as_ref(), &fix) {
            return;
        }

        user.last_reported = Some(fix);
        let search = if status.is_deployed() {
            user.last_joined_call().map(|call| call.search.id)
        } else {
            None
        };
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
                position: fix.position,
                at: fix.at,
                searching,
            });
            self.trail.is_shown = false;
        }
    }
}

/// Whether `record` is a fix that belongs to no search. Only the latest such fix is kept, here as
/// on the server.
fn is_outside_a_search(record: &Record) -> bool {
    matches!(record, Record::Fix { search: None, .. })
}
