//! The states of a page, which is one person's call-out to one search, and who may be paged.

use std::time::Duration;

use jiff::civil::Date;

use crate::words::words;
use crate::{Dog, Status};

/// How long an unanswered page may still sound. Paging again starts it anew.
pub const PAGE_LIFETIME: Duration = Duration::from_secs(2 * 60 * 60);

words! {
    /// How far a call-out has come with one recipient. `thanked` means that enough teams had come
    /// before they answered, and `cancelled` that they were stood down.
    pub enum PageState {
        /// The phone has not confirmed the page yet.
        Sent = "sent",
        /// The phone has confirmed the page.
        Delivered = "delivered",
        /// The recipient has noticed the page, but has not answered.
        Seen = "seen",
        Accepted = "accepted",
        Declined = "declined",
        Arrived = "arrived",
        /// The page has been taken back, or the team stood down.
        Cancelled = "cancelled",
        /// Enough teams had come before the recipient answered.
        Thanked = "thanked",
    }
}

words! {
    /// A phone's report on a call-out: that it has come or been seen, or the handler's answer.
    pub enum PageReport {
        Delivered = "delivered",
        Seen = "seen",
        Accepted = "accepted",
        Declined = "declined",
        Arrived = "arrived",
    }
}

impl PageState {
    /// Returns whether the page has been neither answered nor withdrawn.
    pub fn awaits_answer(self) -> bool {
        matches!(self, Self::Sent | Self::Delivered | Self::Seen)
    }

    /// Returns whether the recipient is one of the search's teams.
    pub fn has_joined(self) -> bool {
        matches!(self, Self::Accepted | Self::Arrived)
    }

    /// Returns whether the commander has taken the page back.
    pub fn is_withdrawn(self) -> bool {
        matches!(self, Self::Cancelled | Self::Thanked)
    }

    /// Returns the state that follows a phone's `report`. A late receipt never undoes an answer. A
    /// handler may change their mind, but not revive a withdrawn page.
    pub fn after(self, report: PageReport) -> Self {
        match (self, report) {
            (Self::Cancelled | Self::Thanked, _) => self,
            (Self::Sent, PageReport::Delivered) => Self::Delivered,
            (Self::Sent | Self::Delivered, PageReport::Seen) => Self::Seen,
            (_, PageReport::Delivered | PageReport::Seen)
            | (Self::Arrived, PageReport::Accepted) => self,
            (_, PageReport::Accepted) => Self::Accepted,
            (_, PageReport::Declined) => Self::Declined,
            (_, PageReport::Arrived) => Self::Arrived,
        }
    }
}

/// The facts that decide whether someone may be paged.
#[derive(Debug, Clone, Copy)]
pub struct PagingEligibility<'a> {
    pub status: Status,
    pub has_phone_logged_in: bool,
    pub dogs: &'a [Dog],
}

impl PagingEligibility<'_> {
    /// Returns whether a page would reach the person: they are available, and have a phone logged
    /// in.
    pub fn may_be_paged(&self) -> bool {
        self.status.is_available() && self.has_phone_logged_in
    }

    /// Returns whether the person may be paged as an area dog's handler, for which a dog of theirs
    /// must be certified on `day`.
    pub fn may_be_paged_on(&self, day: Date) -> bool {
        self.may_be_paged() && self.dogs.iter().any(|dog| dog.may_search_on(day))
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;
    use crate::{Certificate, CertificateKind};

    #[test]
    fn late_receipts_do_not_undo_an_answer() {
        assert_eq!(
            PageState::Accepted.after(PageReport::Delivered),
            PageState::Accepted
        );
        assert_eq!(
            PageState::Declined.after(PageReport::Seen),
            PageState::Declined
        );
        assert_eq!(
            PageState::Seen.after(PageReport::Delivered),
            PageState::Seen
        );
        assert_eq!(
            PageState::Arrived.after(PageReport::Accepted),
            PageState::Arrived
        );
        assert_eq!(
            PageState::Cancelled.after(PageReport::Accepted),
            PageState::Cancelled
        );
        assert_eq!(
            PageState::Declined.after(PageReport::Accepted),
            PageState::Accepted
        );
    }

    #[test]
    fn paging_needs_a_status_a_phone_and_an_area_certificate() {
        let dog = |kind| {
            let certificate = Certificate {
                kind,
                number: String::new(),
                valid_until: date(2027, 6, 30),
            };
            [Dog {
                certificates: vec![certificate],
                ..Dog::default()
            }]
        };
        let area = dog(CertificateKind::Area);
        let rubble = dog(CertificateKind::Rubble);
        let last_day = date(2027, 6, 30);
        let ready = PagingEligibility {
            status: Status::Standby,
            has_phone_logged_in: true,
            dogs: &area,
        };
        assert!(ready.may_be_paged_on(last_day));
        assert!(!ready.may_be_paged_on(date(2027, 7, 1)));
        assert!(
            !PagingEligibility {
                dogs: &rubble,
                ..ready
            }
            .may_be_paged_on(last_day)
        );
        assert!(
            !PagingEligibility {
                status: Status::Unavailable,
                ..ready
            }
            .may_be_paged_on(last_day)
        );
        assert!(
            !PagingEligibility {
                has_phone_logged_in: false,
                ..ready
            }
            .may_be_paged_on(last_day)
        );
    }
}
