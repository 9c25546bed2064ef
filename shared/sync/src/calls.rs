//! Calls, their alarm, and the rest of what the server's events bring.

use stopa_domain::{PageId, PageReport, PageState, Status, Timestamp};
use stopa_protocol::{CALLS_KEPT, Call, Cursor, Event, MESSAGES_KEPT, Message, Record, Thread};

use crate::Phone;
use crate::state::{HeldCall, User};

impl User {
    /// A page's expiry is judged by the server's clock.
    pub fn alarm(&self, now: Timestamp, clock_error_ms: i64) -> Option<PageId> {
        let server_now = now.shifted(clock_error_ms);
        let has_newer_round = |page| self.heralds.iter().any(|herald| herald.page == page);
        let called = self
            .calls
            .iter()
            .filter(|held| !held.silenced && held.call.awaits_answer(server_now));
        let called = called
            .map(|held| held.call.page.id)
            .filter(|&page| !has_newer_round(page));
        let pushed = self
            .heralds
            .iter()
            .filter(|herald| herald.sounds(now, server_now))
            .map(|herald| herald.page);
        let real = called
            .chain(pushed)
            .next()
            .filter(|_| self.status().is_available());
        real.or(self
            .test
            .filter(|test| test.sounds(now))
            .map(|test| test.page))
    }

    pub fn call_mut(&mut self, page: PageId) -> Option<&mut HeldCall> {
        self.calls.iter_mut().find(|held| held.call.page.id == page)
    }
}

impl Phone {
    pub(crate) fn report(&mut self, page: PageId, report: PageReport) {
        // A page that does not sound has not been delivered, and must go on to the next channel.
        let is_true =
            |user: &&mut User| report != PageReport::Delivered || user.status().is_available();
        let Some(user) = self.state.user.as_mut().filter(is_true) else {
            return;
        };
        if let Some(herald) = user.heralds.iter_mut().find(|herald| herald.page == page) {
            let state = herald.state.after(report);
            let round = herald.round;
            if std::mem::replace(&mut herald.state, state) != state {
                self.record(Record::Page {
                    page,
                    round,
                    report,
                });
            }
            return;
        }
        let Some(held) = user
            .call_mut(page)
            .filter(|held| held.call.search.is_open())
        else {
            return;
        };
        let before = held.call.page.state;
        let round = held.call.page.round;
        held.call.page.state = before.after(report);
        if held.call.page.state == before {
            return;
        }
        let joins = held.call.page.state.has_joined() && !before.has_joined();
        let seq = self.record(Record::Page {
            page,
            round,
            report,
        });
        let Some(user) = self.state.user.as_mut().filter(|_| joins) else {
            return;
        };
        user.call_mut(page)
            .into_iter()
            .for_each(|held| held.accepted_as = Some(seq));
        if !user.status().is_deployed() {
            user.status_afterwards = Some((user.status(), user.unavailable_until));
            self.set_status(Status::OnDuty, None);
        }
    }

    /// Positions, marks and an SOS go to one search. Any other must not go on counting on this team, or watching it.
    /// This waits for the server's word, since the call may have been withdrawn before the answer got through.
    fn leave_all_but(&mut self, page: PageId) {
        let calls = self
            .state
            .user
            .iter()
            .flat_map(|user| &user.calls)
            .map(|held| &held.call);
        let others: Vec<_> = calls
            .filter(|call| call.is_joined() && call.page.id != page)
            .map(|call| call.page.id)
            .collect();
        others
            .into_iter()
            .for_each(|other| self.report(other, PageReport::Declined));
    }

    /// By its own clock, so that a phone that never connects again still forgets the missing person.
    pub(crate) fn forget_old_searches(&mut self) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        let now = self.now.shifted(self.state.clock_error_ms);
        user.calls.retain(|held| {
            held.call
                .search
                .closed_at
                .is_none_or(|end| now.since(end) < CALLS_KEPT)
        });
        let is_known = |search| user.calls.iter().any(|held| held.call.search.id == search);
        user.messages.retain(|held| match held.message.to {
            Thread::Search(search) => is_known(search),
            Thread::Unit | Thread::Person(_) => {
                held.is_waiting || now.since(held.message.written_at) < MESSAGES_KEPT
            }
        });
        if user
            .trail_of
            .take_if(|search| user.calls.iter().all(|held| held.call.search.id != *search))
            .is_some()
        {
            self.trail.forget();
        }
    }

    pub(crate) fn silence(&mut self, page: PageId) {
        if let Some(held) = self
            .state
            .user
            .as_mut()
            .and_then(|user| user.call_mut(page))
        {
            held.silenced = true;
        }
        self.note_test(page, |test| test.is_silenced = true);
        self.report(page, PageReport::Seen);
    }

    pub(crate) fn apply(&mut self, events: Vec<Event>, is_snapshot: bool) {
        if let Some(user) = self.state.user.as_mut().filter(|_| is_snapshot) {
            let is_listed = |page| {
                events
                    .iter()
                    .any(|event| matches!(event, Event::Call(call) if call.page.id == page))
            };
            user.calls.retain(|held| is_listed(held.call.page.id));
            user.begin_snapshot();
        }
        events
            .into_iter()
            .for_each(|event| self.apply_one(event, is_snapshot));
        let Some(user) = &mut self.state.user else {
            return;
        };
        if !user.cursor.as_ref().is_some_and(Cursor::has_notes) {
            user.end_snapshot();
        }
        let joined: Vec<_> = user
            .calls
            .iter()
            .filter(|held| held.call.is_joined())
            .map(|held| held.call.search.id)
            .collect();
        // A team can be in trouble on its way out, so its own SOS stays for as long as the call does.
        let is_kept = |message: &Message, search| {
            let is_own_sos = message.is_sos() && message.from.id == user.account.id;
            joined.contains(&search)
                || (is_own_sos && user.calls.iter().any(|held| held.call.search.id == search))
        };
        user.messages
            .retain(|held| !matches!(held.message.to, Thread::Search(search) if !is_kept(&held.message, search)));
        user.triages
            .retain(|held| joined.contains(&held.triage.search));
        user.assignments
            .retain(|task| !task.withdrawn && joined.contains(&task.search));
        user.teammates
            .retain(|team| !team.has_left && joined.contains(&team.search));
    }

    fn apply_one(&mut self, event: Event, is_snapshot: bool) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        user.unconfirmed.confirm(&event);
        match event {
            Event::Call(call) => self.take_call(call),
            Event::OwnStatus {
                status,
                set_by,
                until,
            } => {
                let is_changing = self
                    .outbox
                    .of(user.account.id)
                    .any(|row| matches!(row.record, Record::Status { .. }));
                // A receipt can overtake an older event, since they travel apart.
                let stored = self.status_stored_at.as_ref().zip(user.cursor.as_ref());
                let is_changing = is_changing
                    || stored.is_some_and(|(stored, read)| {
                        stored.log_name() == read.log_name() && read.seq < stored.seq
                    });
                // The echo of this phone's own change may arrive after the next one.
                if user.status.is_none() || (set_by != Some(self.state.device) && !is_changing) {
                    self.adopt_status(status);
                    let until =
                        until.map(|end| end.shifted(self.state.clock_error_ms.saturating_neg()));
                    self.state.user.iter_mut().for_each(|user| {
                        user.unavailable_until = until;
                        user.is_spell_adopted = true;
                    });
                } else if is_snapshot && !is_changing && user.status != Some(status) {
                    // The server has lost a change, as when it is restored from a backup.
                    let status = user.status();
                    let until = user.unavailable_until;
                    self.record(Record::Status { status, until });
                }
            }
            Event::Assignment(task) => self.take_assignment(task),
            Event::Message(message) => user.take_message(message),
            Event::TestPage { page } => self.note_test(page, |test| test.came_live = true),
            Event::Erased { search } => user.calls.retain(|held| held.call.search.id != search),
            Event::Teammate(team) if team.presence.user == user.account.id => {
                user.call_sign = team.presence.call_sign
            }
            Event::Teammate(team) => {
                user.teammates.retain(|known| {
                    (known.search, known.presence.user) != (team.search, team.presence.user)
                });
                user.teammates.push(team);
            }
            Event::Positions { search, teams } => {
                for known in user
                    .teammates
                    .iter_mut()
                    .filter(|known| known.search == search)
                {
                    if let Some(moved) = teams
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

    /// The server may not have heard yet what this phone has said, and an answered call must not sound again.
    fn take_call(&mut self, mut call: Call) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        let id = call.page.id;
        let round = call.page.round;
        let mut silenced = false;
        let is_confirmed = call.is_joined();
        let heralds = user
            .heralds
            .extract_if(.., |herald| herald.page == id && herald.round <= round);
        let pushed = heralds
            .map(|herald| (herald.round, herald.state, herald.state == PageState::Seen))
            .last();
        let held = user
            .call_mut(id)
            .map(|held| (held.call.page.round, held.call.page.state, held.silenced));
        if let Some((_, state, was_silenced)) =
            pushed.or(held).filter(|&(known, ..)| known == round)
        {
            silenced = was_silenced;
            if call.page.state.awaits_answer() {
                call.page.state = call.page.state.max(state);
            }
        }
        for row in self.outbox.of(user.account.id) {
            if let Record::Page {
                page,
                round: reported,
                report,
            } = row.record
                && page == id
            {
                call.page.state = call.page.after(reported, report);
            }
        }
        let accepted_by_push = pushed
            .filter(|(_, state, _)| state.has_joined())
            .map(|_| self.state.last_seq);
        let accepted_as =
            accepted_by_push.or(user.call_mut(id).and_then(|known| known.accepted_as));
        let is_new = call.page.state == PageState::Sent;
        user.calls.retain(|held| held.call.page.id != id);
        user.calls.push(HeldCall {
            call,
            silenced,
            accepted_as,
        });
        if is_new && user.heralds.iter().all(|herald| herald.page != id) {
            self.report(id, PageReport::Delivered);
        } else if is_confirmed
            && accepted_as.is_some()
            && user.joined().is_some_and(|own| own.page.id == id)
        {
            self.leave_all_but(id);
        }
    }
}
