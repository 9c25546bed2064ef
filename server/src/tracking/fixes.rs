//! Stores phones' fixes, many at once: as points of the trails, and as the teams' latest positions.

use std::collections::BTreeMap;

use stopa_domain::{Fix, SearchId, Status, Timestamp};
use stopa_protocol::{ErrorCode, Problem, break_start};

use crate::accounts::db::presence;
use crate::accounts::db::presence::LatestFix;
use crate::base::db::Tx;
use crate::base::error::Result;
use crate::base::records::{CLOCK_TOLERANCE_MS, RecordKey};
use crate::searches::db::pages::{self, PageContext};
use crate::searches::standing::guest_out_since;
use crate::tracking::db;
use crate::tracking::db::trails::NewPoint;

/// A fix as a phone has sent it.
pub struct ReportedFix {
    pub key: RecordKey,
    pub fix: Fix,
    /// The handler's status that came with the fix.
    pub status: Status,
    pub search: Option<SearchId>,
    /// The fix's time, corrected for the error of the phone's clock.
    pub estimated_at: Timestamp,
    pub received_at: Timestamp,
}

/// Stores the fixes, and returns those that are rejected, each with the reason. Each user's fixes
/// must stand together, and be from one device.
pub async fn take(
    tx: &mut Tx,
    mut fixes: Vec<ReportedFix>,
) -> Result<Vec<(RecordKey, Option<Problem>)>> {
    for reported in &mut fixes {
        if !reported.status.is_deployed() {
            reported.search = None;
        }
    }
    let mut pairs: Vec<_> = fixes
        .iter()
        .filter_map(|reported| {
            let (user, _, _) = reported.key;
            Some((reported.search?, user))
        })
        .collect();
    pairs.dedup();
    // Any page will do: a team that has left or been stood down still delivers where it searched.
    let called = pages::called(tx, &pairs).await?;

    let mut rejected = Vec::new();
    let mut points = Vec::new();
    let mut latest = BTreeMap::new();
    for reported in fixes {
        let ReportedFix {
            key,
            fix,
            status,
            search,
            estimated_at,
            received_at,
        } = reported;
        let (user, device, seq) = key;
        if let Some(search) = search {
            let Some(called) = called.get(&(search, user)) else {
                let cause = "the fix is of a search that this handler was not called to";
                rejected.push((key, Some(Problem::new(ErrorCode::NotInSearch, cause))));
                continue;
            };
            // A phone with no signal does not learn of the end, and goes on to record the way home.
            let end = if called.is_guest {
                guest_out_since(&called.page, called.closed_at)
            } else {
                called.closed_at
            };
            let has_ended = end.is_some_and(|end| is_clearly_after(estimated_at, end));
            if !has_ended && !is_off_work(called, estimated_at) {
                points.push(NewPoint {
                    search,
                    user,
                    device,
                    seq,
                    status,
                    fix,
                    estimated_at,
                    received_at,
                });
            }
        }
        let is_latest = latest
            .get(&user)
            .is_none_or(|known: &LatestFix| known.seq < seq);
        if status.is_available() && is_latest {
            let fix = Fix {
                at: estimated_at,
                ..fix
            };
            latest.insert(
                user,
                LatestFix {
                    user,
                    device,
                    seq,
                    fix,
                },
            );
        }
    }

    db::trails::insert(tx, &points).await?;
    let latest: Vec<_> = latest.into_values().collect();
    presence::advance_fixes(tx, &latest).await?;
    Ok(rejected)
}

/// Returns whether `at` lies in a suspension, before the handler was called or went on duty again.
/// Such a fix is of a phone that had not heard of the suspension.
fn is_off_work(called: &PageContext, at: Timestamp) -> bool {
    let Some(stopped_at) = break_start(&called.periods, at) else {
        return false;
    };
    let mut returns = called
        .back_on_duty_at
        .into_iter()
        .chain([called.page.sent_at]);
    let is_back = returns.any(|back_at| back_at >= stopped_at && !is_clearly_after(back_at, at));
    is_clearly_after(at, stopped_at) && !is_back
}

/// Returns whether `at` is later than `other` by more than a phone's clock may be off.
fn is_clearly_after(at: Timestamp, other: Timestamp) -> bool {
    at.millis_after(other) > CLOCK_TOLERANCE_MS as i64
}
