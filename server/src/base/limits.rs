//! How fast a caller may ask. Each server counts for itself.
//!
//! Wrong passwords are never counted against a login alone, or a stranger could lock a commander out with them.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, RandomState};
use std::net::IpAddr;
use std::num::NonZeroU16;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::base::error::{Error, Result};

/// Lets `burst` through at once, and then one each `interval`. Unlike the usual crates it can take a turn back,
/// so that only failures count.
struct Rate {
    burst: u32,
    interval: Duration,
    hasher: RandomState,
    /// When each caller's turns will all be free again, and the size at which to drop those that are.
    free_at: Mutex<(HashMap<u64, Instant>, usize)>,
}

impl Rate {
    fn new(burst: u32, interval: Duration) -> Self {
        Self {
            burst,
            interval,
            hasher: RandomState::new(),
            free_at: Mutex::default(),
        }
    }

    fn take(&self, who: impl Hash, now: Instant) -> Result<()> {
        let (all, most) = &mut *self.free_at.lock();
        if all.len() > *most {
            all.retain(|_, free_at| *free_at > now);
            *most = 2 * all.len() + 1000;
        }
        let free_at = all.entry(self.hasher.hash_one(who)).or_insert(now);
        let wait = (*free_at - now).saturating_sub(self.interval * (self.burst - 1));
        if !wait.is_zero() {
            return Err(Error::TooFast(wait));
        }
        *free_at = now.max(*free_at) + self.interval;
        Ok(())
    }

    fn give_back(&self, who: impl Hash) {
        let (all, _) = &mut *self.free_at.lock();
        all.entry(self.hasher.hash_one(who))
            .and_modify(|at| *at = at.checked_sub(self.interval).unwrap_or(*at));
    }
}

/// Where a guess comes from.
#[derive(Clone, Copy, Hash)]
pub enum Guesser<'a> {
    Address(IpAddr),
    /// By its cookie: a browser that has logged in as this user before.
    Known(&'a str),
}

impl Guesser<'_> {
    /// One IPv6 customer has a whole /64.
    pub fn at(address: IpAddr) -> Self {
        Self::Address(match address {
            IpAddr::V6(own) => IpAddr::V6((own.to_bits() >> 64 << 64).into()),
            other => other,
        })
    }
}

pub struct Limits {
    requests: Rate,
    guesses: Rate,
    guesses_at_one: Rate,
}

impl Limits {
    pub fn new(requests_a_second: Option<NonZeroU16>) -> Self {
        let usual = requests_a_second.map_or(100, |own| u32::from(own.get()));
        Self {
            requests: Rate::new(50 * usual, Duration::from_secs(1) / usual),
            guesses: Rate::new(100, Duration::from_secs(2)),
            guesses_at_one: Rate::new(10, Duration::from_secs(30)),
        }
    }

    pub fn admit_request(&self, who: impl Hash) -> Result<()> {
        self.requests.take(who, Instant::now())
    }

    /// Runs a try at the password or code of `what`. It counts unless it succeeds.
    pub async fn guess<T>(
        &self,
        who: Guesser<'_>,
        what: &str,
        attempt: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        self.guesses_at_one.take((who, what), Instant::now())?;
        self.guesses
            .take(who, Instant::now())
            .inspect_err(|_| self.guesses_at_one.give_back((who, what)))?;
        let outcome = attempt.await;
        if outcome.as_ref().map_or_else(Error::is_outage, |_| true) {
            self.guesses_at_one.give_back((who, what));
            self.guesses.give_back(who);
        }
        outcome
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_burst_passes_and_then_one_in_each_interval() {
        let rate = Rate::new(3, Duration::from_secs(10));
        let start = Instant::now();
        let passes =
            |who: u8, seconds| rate.take(who, start + Duration::from_secs(seconds)).is_ok();
        assert_eq!(
            [0, 0, 0, 0, 9, 10, 10].map(|at| passes(1, at)),
            [true, true, true, false, false, true, false]
        );
        assert!(passes(2, 10));
        rate.give_back(1_u8);
        assert_eq!(
            [10, 10, 500, 500, 500, 500].map(|at| passes(1, at)),
            [true, false, true, true, true, false]
        );
    }
}
