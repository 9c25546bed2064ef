//! Calls to a search: their alarm, the handler's answers, and forgetting old ones.

use std::time::Duration;

use stopa_domain::{PageId, PageReport, PageState, Participant, Status, Timestamp};
use stopa_protocol::{CALL_RETENTION, Call, MESSAGE_RETENTION, Page, Record, Thread};

use crate::Phone;
use crate::state::{HeldCall, User};

/// What the phone knew of a page before the server's latest word on it.
#[derive(Clone, Copy)]
struct KnownPage {
    round: i64,
    state: PageState,
    is_silenced: bool,
}

/// Puts into the phone's copy of a page what the server will make of a [`Record::Coming`].
fn note_promise(
    page: &mut Page,
    round: i64,
    at: Option<Timestamp>,
    now: Timestamp,
    clock_error_ms: i64,
) {
    let at = at.map(|at| at.shifted(clock_error_ms));
    let promised_at = page.promise(round, at, now.shifted(clock_error_ms));
    page.promised_at = promised_at.or(page.promised_at);
}

impl User {
    /// Returns the page that the alarm should sound for. Expiry is judged by the server's clock.
    pub fn alarm(&self, now: Timestamp, clock_error_ms: i64) -> Option<PageId> {
        let server_now = now.shifted(clock_error_ms);
        let has_newer_round = |page| self.pushed_pages.iter().any(|pushed| pushed.page == page);
        let called = self
            .calls
            .iter()
            .filter(|held| !held.silenced && held.call.awaits_answer(server_now))
            .filter(|held| !held.call.page.is_for_later())
            .map(|held| held.call.page.id)
            .filter(|&page| !has_newer_round(page));
        let pushed = self
            .pushed_pages
            .iter()
            .filter(|pushed| pushed.sounds(now, server_now))
            .map(|pushed| pushed.page);
        if self.status().is_available()
            && let Some(page) = called.chain(pushed).next()
        {
            return Some(page);
        }

        let test = self.test?;
        test.sounds(now).then_some(test.page)
    }

    pub fn call_mut(&mut self, page: PageId) -> Option<&mut HeldCall> {
        self.calls.iter_mut().find(|held| held.call.page.id == page)
    }

    /// Removes what pushes have said of `page` up to `round`, and returns the last of it.
    fn remove_pushed_page(&mut self, page: PageId, round: i64) -> Option<KnownPage> {
        let pushed = self
            .pushed_pages
            .extract_if(.., |pushed| pushed.page == page && pushed.round <= round)
            .last()?;
        Some(KnownPage {
            round: pushed.round,
            state: pushed.state,
            is_silenced: pushed.state == PageState::Seen,
        })
    }
}

impl Phone {
    /// Applies `report` to a page and, if that changes the page's state, tells the server.
    pub(crate) fn report(&mut self, page: PageId, report: PageReport) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        // A page that does not sound has not been delivered, and must go on to the next channel.
        if report == PageReport::Delivered && !user.status().is_available() {
            return;
        }

        if let Some(pushed) = user
            .pushed_pages
            .iter_mut()
            .find(|pushed| pushed.page == page)
        {
            let state = pushed.state.after(report);
            if pushed.state != state {
                pushed.state = state;
                let round = pushed.round;
                self.record(Record::Page {
                    page,
                    round,
                    report,
                });
            }
            return;
        }

        let Some(held) = user.call_mut(page) else {
            return;
        };
        let before = held.call.page.state;
        let after = before.after(report);
        if !held.call.search.is_open() || after == before {
            return;
        }
        held.call.page.state = after;
        if after.has_joined() && !before.has_joined() {
            held.call.page.promised_at = held.call.page.promised_at.or(held.call.page.needed_at);
        }
        let round = held.call.page.round;
        let seq = self.record(Record::Page {
            page,
            round,
            report,
        });
        if after.has_joined() && !before.has_joined() {
            self.join_search(page, seq);
        }
        if after == PageState::Arrived {
            self.set_out(page);
        }
    }

    /// Accepts a page, and tells the server that the handler will be there in so many minutes,
    /// or else at the hour that it asks for.
    pub(crate) fn promise_arrival(&mut self, page: PageId, minutes: Option<u16>) {
        self.report(page, PageReport::Accepted);
        let at = minutes.map(|minutes| self.now + Duration::from_mins(minutes.into()));
        let clock_error_ms = self.state.clock_error_ms;
        let Some(user) = &mut self.state.user else {
            return;
        };
        let pushed = user.pushed_pages.iter().find(|pushed| pushed.page == page);
        let pushed_round = pushed.map(|pushed| pushed.round);
        let held_round = user.call_mut(page).map(|held| held.call.page.round);
        let Some(round) = pushed_round.max(held_round) else {
            return;
        };
        // With only a push there is no call yet, and the server's will hold the time.
        if let Some(held) = user.call_mut(page) {
            note_promise(&mut held.call.page, round, at, self.now, clock_error_ms);
        }
        self.record(Record::Coming { page, round, at });
        if minutes.is_some() {
            self.set_out(page);
        }
    }

    /// Puts a handler who has been waiting for the page's later hour on duty.
    fn set_out(&mut self, page: PageId) {
        if let Some(user) = &mut self.state.user
            && user.status() == Status::Standby
            && let Some(held) = user.call_mut(page)
            && held.call.is_joined()
            && held.call.page.is_for_later()
        {
            self.set_status(Status::OnDuty, None);
        }
    }

    /// Puts the handler on duty when the hour that they have promised comes, and work is running.
    /// It does so once, so that they can go back on standby.
    pub(crate) fn begin_promised_hour(&mut self) {
        let now = self.now.shifted(self.state.clock_error_ms);
        let Some(user) = &mut self.state.user else {
            return;
        };
        let due = user.calls.iter_mut().find(|held| {
            let Call { page, search } = &held.call;
            let is_promised = page.promised_at.is_some() && held.begun_hour != page.needed_at;
            let has_come = !page.is_ahead(now) && now < page.answer_deadline();
            page.is_for_later() && is_promised && has_come && !search.is_suspended()
        });
        if let Some(held) = due {
            held.begun_hour = held.call.page.needed_at;
            let page = held.call.page.id;
            self.set_out(page);
        }
    }

    /// Notes that the record `seq` has accepted `page`, and puts the handler on duty, unless they
    /// are wanted only later.
    fn join_search(&mut self, page: PageId, seq: i64) {
        let now = self.now.shifted(self.state.clock_error_ms);
        let Some(user) = &mut self.state.user else {
            return;
        };
        if let Some(held) = user.call_mut(page) {
            held.accepted_as = Some(seq);
            if held.call.page.is_ahead(now) {
                return;
            }
        }
        if !user.status().is_deployed() {
            user.status_afterwards = Some((user.status(), user.unavailable_until));
            self.set_status(Status::OnDuty, None);
        }
    }

    /// Leaves every joined search but that of `page`.
    ///
    /// Positions, marks and an SOS go to one search, so no other may go on counting on this team,
    /// or watching it. Call this only once the server has confirmed `page`: the call may have been
    /// withdrawn before the answer got through.
    fn leave_all_but(&mut self, page: PageId) {
        let Some(user) = &self.state.user else {
            return;
        };
        let others: Vec<_> = user
            .calls
            .iter()
            .map(|held| &held.call)
            .filter(|call| call.is_joined() && call.page.id != page)
            .map(|call| call.page.id)
            .collect();
        for other in others {
            self.report(other, PageReport::Declined);
        }
    }

    /// Notes that the team is back from the closed search of `page`, and drops its conversation.
    pub(crate) fn come_back(&mut self, page: PageId) {
        if let Some(user) = &mut self.state.user
            && let Some(held) = user.call_mut(page)
            && held.is_on_way_back()
        {
            held.is_back = true;
            user.drop_data_of_other_searches();
        }
    }

    /// Counts the team as back once it is in another search, or the time for the way back is up.
    pub(crate) fn end_way_back(&mut self) {
        let Some(user) = &self.state.user else {
            return;
        };
        let now = self.now.shifted(self.state.clock_error_ms);
        let is_elsewhere = user.last_joined_call().is_some();
        let ended: Vec<_> = user
            .calls
            .iter()
            .filter(|held| held.is_on_way_back() && (is_elsewhere || !held.call.may_be_out(now)))
            .map(|held| held.call.page.id)
            .collect();
        for page in ended {
            self.come_back(page);
        }
    }

    /// Drops the calls, messages and trail that have been kept long enough.
    ///
    /// The phone does this by itself, so that one that never connects again still forgets the
    /// missing person.
    pub(crate) fn forget_old_searches(&mut self) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        let now = self.now.shifted(self.state.clock_error_ms);
        user.calls.retain(|held| {
            let closed_at = held.call.search.closed_at;
            closed_at.is_none_or(|end| now.since(end) < CALL_RETENTION)
        });

        let is_known = |search| user.calls.iter().any(|held| held.call.search.id == search);
        user.messages.retain(|held| match held.message.to {
            Thread::Search(search) => is_known(search),
            Thread::Unit | Thread::Person(_) => {
                held.is_waiting || now.since(held.message.written_at) < MESSAGE_RETENTION
            }
        });
        if let Some(search) = user.trail_of
            && !is_known(search)
        {
            user.trail_of = None;
            self.trail.forget();
        }
    }

    /// Stops the alarm of a page or a test page, and reports the page as seen.
    pub(crate) fn silence(&mut self, page: PageId) {
        if let Some(user) = &mut self.state.user
            && let Some(held) = user.call_mut(page)
        {
            held.silenced = true;
        }
        self.update_test_page(page, |test| test.is_silenced = true);
        self.report(page, PageReport::Seen);
    }

    /// Stores a call from the server, merged with what the phone knows of its page.
    ///
    /// The server may not have heard yet what this phone has said, and an answered call must not
    /// sound again.
    pub(crate) fn store_call(&mut self, mut call: Call) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        let id = call.page.id;
        let round = call.page.round;
        let is_confirmed = call.is_joined();

        // An unsent yes to a later hour must not silence the alarm that has replaced that page.
        let replaced_round = user
            .call_mut(id)
            .map(|held| &held.call.page)
            .filter(|old| old.is_for_later() && !call.page.is_for_later())
            .map(|old| old.round);
        if let Some(old_round) = replaced_round {
            let old_answer = Record::Page {
                page: id,
                round: old_round,
                report: PageReport::Accepted,
            };
            self.outbox
                .discard(user.account.id, |record| *record == old_answer);
        }

        let from_push = user.remove_pushed_page(id, round);
        let from_call = user.call_mut(id).map(|held| KnownPage {
            round: held.call.page.round,
            state: held.call.page.state,
            is_silenced: held.silenced,
        });
        let known = from_push.or(from_call).filter(|known| known.round == round);
        if let Some(known) = known
            && call.page.state.awaits_answer()
        {
            call.page.state = call.page.state.max(known.state);
        }
        for row in self.outbox.of(user.account.id) {
            if let Record::Page {
                page,
                round: reported_round,
                report,
            } = row.record
                && page == id
            {
                call.page.state = call.page.after(reported_round, report);
            }
            if let Record::Coming { page, round, at } = row.record
                && page == id
            {
                note_promise(
                    &mut call.page,
                    round,
                    at,
                    self.now,
                    self.state.clock_error_ms,
                );
            }
        }

        let is_accepted_by_push = from_push.is_some_and(|pushed| pushed.state.has_joined());
        let accepted_as = if is_accepted_by_push {
            Some(self.state.last_seq)
        } else {
            user.call_mut(id).and_then(|held| held.accepted_as)
        };
        let is_back = !call.search.is_open() && user.call_mut(id).is_some_and(|held| held.is_back);
        let begun_hour = user.call_mut(id).and_then(|held| held.begun_hour);
        let was_at_work = user
            .call_mut(id)
            .is_some_and(|held| held.call.is_joined() && !held.call.search.is_suspended());
        let is_work_over = was_at_work && call.is_joined() && call.search.is_suspended();
        let sets_out = is_accepted_by_push && call.is_joined() && !call.page.is_for_later();
        let is_on_standby = user.status() == Status::Standby;
        let is_new = call.page.state == PageState::Sent;
        user.calls.retain(|held| held.call.page.id != id);
        user.calls.push(HeldCall {
            call,
            silenced: known.is_some_and(|known| known.is_silenced),
            accepted_as,
            is_back,
            begun_hour,
        });

        if is_new && user.pushed_pages.iter().all(|pushed| pushed.page != id) {
            self.report(id, PageReport::Delivered);
        } else if is_confirmed
            && accepted_as.is_some()
            && user
                .last_joined_call()
                .is_some_and(|joined| joined.page.id == id)
        {
            self.leave_all_but(id);
        }
        // Someone who is woken at home has been in the search all along, so no joining sets duty.
        if sets_out && is_on_standby {
            self.set_status(Status::OnDuty, None);
        } else if is_work_over && !sets_out {
            self.rest_after(id);
        }
    }

    /// Stops the trail on hearing that the search of `page` is suspended, if a status from before
    /// that is unsent. It would undo the one that the server has set.
    fn rest_after(&mut self, page: PageId) {
        let Some(user) = &self.state.user else {
            return;
        };
        let is_unsent = self
            .outbox
            .of(user.account.id)
            .any(|row| matches!(row.record, Record::Status { .. }));
        let is_current = user
            .last_joined_call()
            .is_some_and(|call| call.page.id == page);
        if is_unsent && is_current && user.status().is_deployed() && !user.awaits_help() {
            let resting = if user.account.kind == Participant::Guest {
                Status::Unavailable
            } else {
                Status::Standby
            };
            self.set_status(resting, None);
        }
    }
}
