//! Pushes: telling the server where to send them, and sounding for one whose call has not come.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use stopa_domain::{PageId, PageReport, PageState, Purpose, Timestamp};
use stopa_protocol::{Page, Push, Record};

use crate::Phone;
use crate::timer::Timer;

/// A push can be hours late, so the server gets this long to say that its page no longer holds.
const ASK_FIRST: Duration = Duration::from_secs(3);

/// A page that is known only from a push. It stands in until the call itself arrives.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Herald {
    pub page: PageId,
    pub round: i64,
    pub state: PageState,
    pub expires_at: Timestamp,
    /// By the phone's clock.
    received_at: Timestamp,
}

impl Herald {
    pub fn sounds(&self, own_now: Timestamp, server_now: Timestamp) -> bool {
        self.state == PageState::Delivered
            && server_now < self.expires_at
            && Timer::new(self.received_at, ASK_FIRST).has_run_out(own_now)
    }
}

#[derive(Default)]
pub struct Registration {
    /// The host says it anew at each start.
    pub wanted: Option<Record>,
    pub is_recorded: bool,
    pub is_confirmed: bool,
}

impl Phone {
    pub(crate) fn keep_registered(&mut self) {
        let Some(user) = self
            .state
            .user
            .as_ref()
            .filter(|_| !self.registration.is_recorded)
        else {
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

    pub(crate) fn register_anew(&mut self) {
        self.registration.is_recorded = false;
        self.registration.is_confirmed = false;
    }

    /// A call whose search this version cannot read must still sound, and fall silent, as one known only from a push.
    pub(crate) fn take_unreadable_call(&mut self, page_json: &str) {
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
            .heralds
            .iter_mut()
            .find(|known| (known.page, known.round) == (page.id, page.round))
        {
            known.state = known.state.max(page.state);
        } else if page.state.awaits_answer() {
            user.heralds.retain(|old| old.page != page.id);
            let Page {
                id,
                round,
                state,
                expires_at,
                ..
            } = page;
            user.heralds.push(Herald {
                page: id,
                round,
                state,
                expires_at,
                received_at: self.now,
            });
            self.report(id, PageReport::Delivered);
        }
    }

    pub(crate) fn take_push(&mut self, push: &Push) {
        if push.purpose == Purpose::Test {
            return self.note_test(push.page, |test| test.came_by_push = true);
        }
        if push.purpose == Purpose::Warning {
            // The message sounds by itself, once the connection has brought it.
            return self.link.hurry();
        }
        // An unavailable spell may have ended while the phone slept.
        self.keep_status();
        let Some(user) = self
            .state
            .user
            .as_mut()
            .filter(|user| user.account.id == push.user)
        else {
            return;
        };
        let page = push.page;
        let round = push.round;
        let is_withdrawal = push.purpose == Purpose::Withdrawal;
        let server_now = self.now.shifted(self.state.clock_error_ms);
        user.heralds
            .retain(|old| server_now < old.expires_at && (old.page != page || old.round >= round));
        if let Some(held) = user
            .call_mut(page)
            .filter(|held| held.call.page.round >= round)
        {
            held.silenced |= is_withdrawal && held.call.page.round == round;
            // The server repeats a push because it has no receipt.
            self.upload.hurry();
            if !is_withdrawal {
                return;
            }
        } else if let Some(known) = user.heralds.iter_mut().find(|known| known.page == page) {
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
            user.heralds.push(Herald {
                page,
                round,
                state,
                expires_at: push.expires_at,
                received_at: self.now,
            });
            self.report(page, PageReport::Delivered);
        }
        // The connection has not brought this news, so it may be dead.
        self.link.hurry();
    }
}
