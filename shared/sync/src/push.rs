//! Pushes: telling the server where to send them, and sounding for one whose call has not come.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use stopa_domain::{PageId, PageReport, PageState, Purpose, Timestamp};
use stopa_protocol::{Page, Push, Record};

use crate::Phone;
use crate::timer::Timer;

/// How long a pushed page waits before it sounds. A push can be hours late, so the server gets this
/// long to say that the page no longer holds.
const PUSH_ALARM_DELAY: Duration = Duration::from_secs(3);

/// A page that is known only from a push. It stands in until the call itself arrives.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PushedPage {
    pub page: PageId,
    pub round: i64,
    pub state: PageState,
    pub expires_at: Timestamp,
    /// When the phone learnt of the page, by its own clock.
    received_at: Timestamp,
}

impl PushedPage {
    /// Whether the alarm should sound for this page.
    pub fn sounds(&self, phone_now: Timestamp, server_now: Timestamp) -> bool {
        self.state == PageState::Delivered
            && server_now < self.expires_at
            && Timer::new(self.received_at, PUSH_ALARM_DELAY).has_run_out(phone_now)
    }
}

/// The state of telling the server where pushes reach this phone.
#[derive(Default)]
pub struct Registration {
    /// The record that tells it. It is not stored, since the host gives the target at each start.
    pub wanted: Option<Record>,
    /// Whether the record has been put into the outbox under this login.
    pub is_recorded: bool,
    /// Whether the server has taken the record.
    pub is_confirmed: bool,
}

impl Phone {
    /// Puts the push target into the outbox in place of any older one, unless that has been done.
    pub(crate) fn register_push_target(&mut self) {
        if self.registration.is_recorded {
            return;
        }
        let Some(user) = &self.state.user else {
            return;
        };
        let Some(record) = self.registration.wanted.clone() else {
            return;
        };
        self.outbox.discard(user.account.id, |old| {
            matches!(old, Record::PushTarget { .. })
        });
        self.registration.is_recorded = true;
        self.record(record);
    }

    /// Has the push target sent again, as a new login needs.
    pub(crate) fn reset_registration(&mut self) {
        self.registration.is_recorded = false;
        self.registration.is_confirmed = false;
    }

    /// Handles the page of a call whose search this version cannot read.
    ///
    /// It must still sound, and fall silent, so it is treated as one known only from a push.
    pub(crate) fn handle_unreadable_call(&mut self, page_json: &str) {
        let Ok(page) = serde_json::from_str::<Page>(page_json) else {
            return;
        };
        let Some(user) = &mut self.state.user else {
            return;
        };
        if let Some(held) = user
            .call_mut(page.id)
            .filter(|held| held.call.page.round == page.round)
        {
            held.call.page.state = held.call.page.state.max(page.state);
        } else if let Some(known) = user
            .pushed_pages
            .iter_mut()
            .find(|known| (known.page, known.round) == (page.id, page.round))
        {
            known.state = known.state.max(page.state);
        } else if page.state.awaits_answer() && !page.is_for_later() {
            user.pushed_pages.retain(|old| old.page != page.id);
            user.pushed_pages.push(PushedPage {
                page: page.id,
                round: page.round,
                state: page.state,
                expires_at: page.expires_at,
                received_at: self.now,
            });
            self.report(page.id, PageReport::Delivered);
        }
    }

    /// Handles a push: a page, its withdrawal, a warning or a test.
    pub(crate) fn handle_push(&mut self, push: &Push) {
        if push.purpose == Purpose::Test {
            self.update_test_page(push.page, |test| test.came_by_push = true);
            return;
        }
        if push.purpose == Purpose::Warning {
            // The message sounds by itself, once the connection has brought it.
            self.link.reconnect_now();
            return;
        }

        // The time of being unavailable may have ended while the phone slept.
        self.update_status();
        let Some(user) = &mut self.state.user else {
            return;
        };
        if user.account.id != push.user {
            return;
        }

        let page = push.page;
        let round = push.round;
        let is_withdrawal = push.purpose == Purpose::Withdrawal;
        let server_now = self.now.shifted(self.state.clock_error_ms);
        user.pushed_pages
            .retain(|old| server_now < old.expires_at && (old.page != page || old.round >= round));
        if let Some(held) = user
            .call_mut(page)
            .filter(|held| held.call.page.round >= round)
        {
            held.silenced |= is_withdrawal && held.call.page.round == round;
            // The server repeats a push because it has no receipt.
            self.upload.send_now();
            if !is_withdrawal {
                return;
            }
        } else if let Some(known) = user
            .pushed_pages
            .iter_mut()
            .find(|known| known.page == page)
        {
            if is_withdrawal && known.round == round {
                known.state = PageState::Cancelled;
            }
        } else {
            // A withdrawal is remembered too, since it can overtake its page.
            let state = if is_withdrawal {
                PageState::Cancelled
            } else {
                PageState::Sent
            };
            user.pushed_pages.push(PushedPage {
                page,
                round,
                state,
                expires_at: push.expires_at,
                received_at: self.now,
            });
            self.report(page, PageReport::Delivered);
        }
        // The connection has not brought this news, so it may be dead.
        self.link.reconnect_now();
    }
}
