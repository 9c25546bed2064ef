//! Correcting the times of a phone whose clock is wrong.

use stopa_domain::Timestamp;

use crate::base::records::CLOCK_TOLERANCE_MS;

/// What one batch shows of its phone's clock.
#[derive(Clone, Copy)]
pub struct PhoneClock {
    /// When the batch was sent, by the phone's clock.
    pub sent_at: Timestamp,
    /// When it arrived, by the server's clock.
    pub received_at: Timestamp,
}

impl PhoneClock {
    /// Returns how far the phone's clock is behind, or 0 where the batch's time on the way could
    /// explain the difference.
    pub fn error_ms(self) -> i64 {
        let difference_ms = self.received_at.millis_after(self.sent_at);
        if difference_ms.unsigned_abs() > CLOCK_TOLERANCE_MS {
            difference_ms
        } else {
            0
        }
    }

    /// Converts a past moment from the phone's clock to the server's. The result is never later
    /// than the batch's arrival.
    pub fn corrected(self, at: Timestamp) -> Timestamp {
        // A time after the sending is from before the clock fell back, as when the battery died,
        // and lacks its error.
        let is_of_old_clock = at.millis_after(self.sent_at) > CLOCK_TOLERANCE_MS as i64;
        let estimate = if is_of_old_clock {
            at
        } else {
            at.shifted(self.error_ms())
        };
        estimate.min(self.received_at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR_MS: i64 = 3_600_000;

    fn corrected(sent_at: i64, at: i64) -> i64 {
        let clock = PhoneClock {
            sent_at: Timestamp(sent_at),
            received_at: Timestamp(10 * HOUR_MS),
        };
        clock.corrected(Timestamp(at)).0
    }

    #[test]
    fn a_wrong_clock_is_corrected_and_a_slow_link_is_not() {
        assert_eq!(corrected(8 * HOUR_MS, 7 * HOUR_MS), 9 * HOUR_MS);
        assert_eq!(corrected(10 * HOUR_MS - 30_000, 7 * HOUR_MS), 7 * HOUR_MS);
    }

    #[test]
    fn a_time_from_before_the_clock_fell_back_is_left_alone_and_none_lies_ahead() {
        assert_eq!(corrected(HOUR_MS, 9 * HOUR_MS), 9 * HOUR_MS);
        assert_eq!(corrected(HOUR_MS, 12 * HOUR_MS), 10 * HOUR_MS);
    }
}
