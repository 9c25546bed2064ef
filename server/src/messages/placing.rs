//! Giving an SOS that went out with no good position its author's next one.

use std::time::Duration;

use stopa_domain::{Fix, SearchId, UserId};
use stopa_protocol::{Message, Thread};

use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::Result;
use crate::messages::{db, posting};

/// How much older than its SOS a fix may be and still say where the team is.
const MAX_FIX_AGE: Duration = Duration::from_mins(5);
/// How long an SOS waits for a position. A later one says nothing of where help was needed.
const MAX_WAIT: Duration = Duration::from_hours(6);

/// A position that a team has reported, with its time by the server's clock.
pub struct TeamFix {
    pub user: UserId,
    /// The search that the team was in, if any.
    pub search: Option<SearchId>,
    pub fix: Fix,
}

/// Returns whether the message is an SOS whose position is missing, vague or old.
pub fn awaits_fix(message: &Message) -> bool {
    let is_poor = |fix: Fix| fix.is_vague() || message.written_at.since(fix.at) > MAX_FIX_AGE;
    message.is_sos() && message.mark.and_then(|mark| mark.fix).is_none_or(is_poor)
}

/// Returns whether `reported` says better than `sos` does where its author is.
fn improves(reported: &TeamFix, sos: &Message) -> bool {
    let has_fix = sos.mark.is_some_and(|mark| mark.fix.is_some());
    let is_same_search = reported
        .search
        .is_none_or(|search| sos.to == Thread::Search(search));
    reported.user == sos.from.id
        && is_same_search
        && reported.fix.at > sos.written_at
        && !(has_fix && reported.fix.is_vague())
}

/// Gives each SOS that awaits a position the best of `fixes` for it, and tells its readers.
pub async fn place_waiting(tx: &mut Tx, fixes: Vec<TeamFix>) -> Result<()> {
    if fixes.is_empty() {
        return Ok(());
    }
    for mut sos in db::awaiting_fix(tx, now() - MAX_WAIT).await? {
        let best = fixes
            .iter()
            .filter(|reported| improves(reported, &sos))
            .map(|reported| reported.fix)
            .min_by_key(|fix| (fix.is_vague(), fix.at));
        if let Some(fix) = best
            && let Some(mark) = &mut sos.mark
        {
            mark.fix = Some(fix);
            posting::update(tx, sos).await?;
        }
    }
    Ok(())
}
