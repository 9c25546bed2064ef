//! The test of "Will it ring?": a page that the handler asks for. It sounds only if it has really
//! come from the server.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use stopa_domain::{PageId, Timestamp};
use stopa_protocol::{Record, TEST_PAGE_DELAY};

use crate::Phone;

/// How long after it was asked for a test page may still sound.
const LIFETIME: Duration = Duration::from_secs(5 * 60);

/// A test page that the handler has asked for, and the ways by which it has come.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct TestPage {
    pub page: PageId,
    /// When the handler asked for it, by the phone's clock.
    pub asked_at: Timestamp,
    /// Whether it has come over the WebSocket.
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
    pub(crate) fn request_test_page(&mut self, page: PageId) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        // A second press must not put off the page that is about to come.
        let is_pending =
            |test: TestPage| (test.asked_at..test.asked_at + TEST_PAGE_DELAY).contains(&self.now);
        if user.test.is_some_and(is_pending) {
            return;
        }
        user.test = Some(TestPage {
            page,
            asked_at: self.now,
            came_live: false,
            came_by_push: false,
            is_silenced: false,
        });
        self.record(Record::TestPage { page });
    }

    /// Applies `change` to the test page, if `page` is its id.
    pub(crate) fn update_test_page(&mut self, page: PageId, change: impl FnOnce(&mut TestPage)) {
        if let Some(user) = &mut self.state.user
            && let Some(test) = &mut user.test
            && test.page == page
        {
            change(test);
        }
    }
}
