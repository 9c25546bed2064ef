//! "Will it ring?": a page that the handler asks for. It sounds only if it has really come from the server.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use stopa_domain::{PageId, Timestamp};
use stopa_protocol::{Record, TEST_PAGE_DELAY};

use crate::Phone;

const LIFETIME: Duration = Duration::from_secs(5 * 60);

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct TestPage {
    pub page: PageId,
    /// By the phone's clock.
    pub asked_at: Timestamp,
    pub came_live: bool,
    pub came_by_push: bool,
    pub is_silenced: bool,
}

impl TestPage {
    pub(crate) fn sounds(&self, now: Timestamp) -> bool {
        (self.came_live || self.came_by_push)
            && !self.is_silenced
            && (TEST_PAGE_DELAY..LIFETIME).contains(&now.since(self.asked_at))
    }
}

impl Phone {
    pub(crate) fn ask_for_test(&mut self, page: PageId) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        user.test = Some(TestPage {
            page,
            asked_at: self.now,
            came_live: false,
            came_by_push: false,
            is_silenced: false,
        });
        self.record(Record::TestPage { page });
    }

    /// Does nothing if `page` is not the test's.
    pub(crate) fn note_test(&mut self, page: PageId, note: impl FnOnce(&mut TestPage)) {
        self.state
            .user
            .as_mut()
            .and_then(|user| user.test.as_mut())
            .filter(|test| test.page == page)
            .map(note);
    }
}
