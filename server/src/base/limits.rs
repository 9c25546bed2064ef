//! Rate limits on requests and on guesses at passwords. Each server counts for itself.
//!
//! Wrong passwords are never counted against a login alone, or a stranger could lock a commander
//! out with them.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, RandomState};
use std::net::IpAddr;
use std::num::NonZeroU16;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::base::error::{Error, Result};

/// A rate limit that lets each caller take `burst` turns at once, and then one in each `interval`.
/// Unlike the usual crates it can give a turn back, so that only failures count.
struct RateLimiter {
    burst: u32,
    interval: Duration,
    hasher: RandomState,
    callers: Mutex<Callers>,
}

/// The callers who have taken turns from one limiter.
#[derive(Default)]
struct Callers {
    /// When all of a caller's turns will be free again, by the hash of the caller.
    free_at: HashMap<u64, Instant>,
    /// The size of `free_at` above which the callers whose turns are all free are dropped.
    prune_above: usize,
}

impl RateLimiter {
    fn new(burst: u32, interval: Duration) -> Self {
        Self {
            burst,
            interval,
            hasher: RandomState::new(),
            callers: Mutex::default(),
        }
    }

    /// Takes one of the caller's turns, or fails with the time until the next is free.
    fn take(&self, caller: impl Hash, now: Instant) -> Result<()> {
        let mut callers = self.callers.lock();
        if callers.free_at.len() > callers.prune_above {
            callers.free_at.retain(|_, free_at| *free_at > now);
            callers.prune_above = 2 * callers.free_at.len() + 1000;
        }

        let key = self.hasher.hash_one(caller);
        let free_at = callers.free_at.entry(key).or_insert(now);
        let wait = (*free_at - now).saturating_sub(self.interval * (self.burst - 1));
        if !wait.is_zero() {
            return Err(Error::TooFast(wait));
        }
        *free_at = now.max(*free_at) + self.interval;
        Ok(())
    }

    /// Frees one turn that the caller has taken.
    fn give_back(&self, caller: impl Hash) {
        let key = self.hasher.hash_one(caller);
        let mut callers = self.callers.lock();
        if let Some(free_at) = callers.free_at.get_mut(&key) {
            *free_at = free_at.checked_sub(self.interval).unwrap_or(*free_at);
        }
    }
}

/// Where a guess at a password or code comes from.
#[derive(Clone, Copy, Hash)]
pub enum Guesser<'a> {
    Address(IpAddr),
    /// A browser that has logged in as this user before, by its cookie.
    Known(&'a str),
}

impl Guesser<'_> {
    /// Returns the guesser at an address. An IPv6 address stands for its whole /64, since one
    /// customer has that many.
    pub fn at(address: IpAddr) -> Self {
        Self::Address(match address {
            IpAddr::V6(v6) => IpAddr::V6((v6.to_bits() >> 64 << 64).into()),
            other => other,
        })
    }
}

/// The server's rate limits.
pub struct Limits {
    requests: RateLimiter,
    /// Counts a guesser's tries at all passwords and codes together.
    guesses: RateLimiter,
    /// Counts a guesser's tries at one password or code.
    guesses_per_target: RateLimiter,
}

impl Limits {
    /// Makes the limits. By default, a caller may make 100 requests a second in the long run.
    pub fn new(requests_a_second: Option<NonZeroU16>) -> Self {
        let rate = requests_a_second.map_or(100, |count| u32::from(count.get()));
        Self {
            requests: RateLimiter::new(50 * rate, Duration::from_secs(1) / rate),
            guesses: RateLimiter::new(100, Duration::from_secs(2)),
            guesses_per_target: RateLimiter::new(10, Duration::from_secs(30)),
        }
    }

    /// Counts one request, or fails if the caller is over the limit.
    pub fn admit_request(&self, caller: impl Hash) -> Result<()> {
        self.requests.take(caller, Instant::now())
    }

    /// Runs one try at the password or code of `target`, unless the guesser is over a limit. The
    /// try does not count if it succeeds, or if the database is down.
    pub async fn guess<T>(
        &self,
        guesser: Guesser<'_>,
        target: &str,
        attempt: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let key = (guesser, target);
        self.guesses_per_target.take(key, Instant::now())?;
        self.guesses
            .take(guesser, Instant::now())
            .inspect_err(|_| self.guesses_per_target.give_back(key))?;

        let outcome = attempt.await;
        let is_wrong = outcome.as_ref().is_err_and(|error| !error.is_outage());
        if !is_wrong {
            self.guesses_per_target.give_back(key);
            self.guesses.give_back(guesser);
        }
        outcome
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_burst_passes_and_then_one_in_each_interval() {
        let rate = RateLimiter::new(3, Duration::from_secs(10));
        let start = Instant::now();
        let passes = |caller: u8, seconds| {
            rate.take(caller, start + Duration::from_secs(seconds))
                .is_ok()
        };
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
