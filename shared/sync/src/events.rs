//! Applies the server's events to what the phone holds.

use stopa_domain::{DeviceId, SearchId, Status, Timestamp};
use stopa_protocol::{Cursor, Event, Record, Teammate, Thread};

use crate::Phone;
use crate::state::User;

impl User {
    /// Adds a teammate, or replaces what was known of them.
    fn store_teammate(&mut self, team: Teammate) {
        self.teammates.retain(|known| {
            (known.search, known.presence.user) != (team.search, team.presence.user)
        });
        self.teammates.push(team);
    }

    /// Drops what belongs to searches that are not joined, and also withdrawn assignments and teams
    /// that have left. A team on its way back keeps the messages.
    pub fn drop_data_of_other_searches(&mut self) {
        let joined: Vec<SearchId> = self
            .calls
            .iter()
            .filter(|held| held.call.is_joined())
            .map(|held| held.call.search.id)
            .collect();

        self.messages.retain(|held| {
            let Thread::Search(search) = held.message.to else {
                return true;
            };
            // A team can be in trouble on its way out, so its own SOS stays as long as the call.
            let is_own_sos = held.message.is_sos() && held.message.from.id == self.account.id;
            self.calls.iter().any(|known| {
                let is_kept = known.call.is_joined() || known.is_on_way_back() || is_own_sos;
                known.call.search.id == search && is_kept
            })
        });
        self.triages
            .retain(|held| joined.contains(&held.triage.search));
        self.assignments
            .retain(|task| !task.withdrawn && joined.contains(&task.search));
        self.own_teams.retain(|team| joined.contains(&team.search));
        // A phone that is detached from a team may no longer report on its tasks.
        self.taken_back.retain(|task| {
            let own_team = self
                .own_teams
                .iter()
                .find(|team| team.search == task.search);
            joined.contains(&task.search) && own_team.is_none_or(|team| team.id == task.team())
        });
        self.task_notices
            .retain(|notice| joined.contains(&notice.search));
        self.teammates
            .retain(|team| !team.has_left && joined.contains(&team.search));
    }
}

impl Phone {
    /// Applies the events of one frame. `is_snapshot` says that the frame begins a snapshot.
    pub(crate) fn apply_events(&mut self, events: Vec<Event>, is_snapshot: bool) {
        if is_snapshot && let Some(user) = &mut self.state.user {
            let is_listed = |page| {
                events
                    .iter()
                    .any(|event| matches!(event, Event::Call(call) if call.page.id == page))
            };
            user.calls.retain(|held| is_listed(held.call.page.id));
            user.begin_snapshot();
        }

        for event in events {
            self.apply_event(event, is_snapshot);
        }

        let Some(user) = &mut self.state.user else {
            return;
        };
        if !user.cursor.as_ref().is_some_and(Cursor::has_notes) {
            user.end_snapshot();
        }
        user.drop_data_of_other_searches();
    }

    fn apply_event(&mut self, event: Event, is_snapshot: bool) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        user.unconfirmed.confirm(&event);
        match event {
            Event::Call(call) => self.store_call(call),
            Event::OwnStatus {
                status,
                set_by,
                until,
            } => self.apply_own_status(status, set_by, until, is_snapshot),
            Event::Assignment(task) => self.store_assignment(task),
            Event::Message(message) => user.store_message(message),
            Event::TestPage { page } => self.update_test_page(page, |test| test.came_live = true),
            Event::Erased { search } => user.calls.retain(|held| held.call.search.id != search),
            Event::Teammate(team) if team.presence.user == user.account.id => {
                user.call_sign = team.presence.call_sign;
            }
            Event::Team(team) => user.store_own_team(&team),
            Event::Teammate(team) => user.store_teammate(team),
            Event::Positions { search, teams } => {
                for known in &mut user.teammates {
                    if known.search == search
                        && let Some(moved) = teams
                            .iter()
                            .find(|moved| moved.user() == known.presence.user)
                    {
                        moved.apply_to(&mut known.presence);
                    }
                }
            }
            Event::Search(_)
            | Event::Page(_)
            | Event::Presence(_)
            | Event::Trail(_)
            | Event::Delivery(_)
            | Event::Unknown => {}
        }
    }

    /// Adopts the status that the server has for this user, unless the phone's own is newer.
    ///
    /// `until` is by the server's clock.
    fn apply_own_status(
        &mut self,
        status: Status,
        set_by: Option<DeviceId>,
        until: Option<Timestamp>,
        is_snapshot: bool,
    ) {
        let Some(user) = &self.state.user else {
            return;
        };
        let is_changing = self.has_newer_status(user);
        // The echo of this phone's own change may arrive after the next one.
        let is_echo = set_by == Some(self.state.device);

        if user.status.is_none() || (!is_echo && !is_changing) {
            self.adopt_status(status);
            let until = until.map(|end| end.shifted(self.state.clock_error_ms.saturating_neg()));
            if let Some(user) = &mut self.state.user {
                user.unavailable_until = until;
                user.is_status_adopted = true;
            }
        } else if is_snapshot && !is_changing && user.status != Some(status) {
            // The server has lost a change, as when it is restored from a backup.
            let record = Record::Status {
                status: user.status(),
                until: user.unavailable_until,
            };
            self.record(record);
        }
    }

    /// Whether this phone has set a status that the events read so far cannot show yet.
    fn has_newer_status(&self, user: &User) -> bool {
        let is_unsent = self
            .outbox
            .of(user.account.id)
            .any(|row| matches!(row.record, Record::Status { .. }));
        // A receipt can overtake an older event, since they travel apart.
        let cursors = self.status_stored_at.as_ref().zip(user.cursor.as_ref());
        let is_unread = cursors.is_some_and(|(stored, read)| {
            stored.log_name() == read.log_name() && read.seq < stored.seq
        });
        is_unsent || is_unread
    }
}
