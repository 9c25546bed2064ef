//! Stores phones' fixes, many at once: as points of the trails, and as the teams' latest positions.

use std::collections::BTreeMap;

use stopa_domain::{Fix, SearchId, Status, Timestamp};
use stopa_protocol::{ErrorCode, Problem};

use crate::accounts::db::presence;
use crate::accounts::db::presence::LatestFix;
use crate::base::db::Tx;
use crate::base::error::Result;
use crate::base::records::{CLOCK_TOLERANCE_MS, RecordKey};
use crate::searches::db::pages;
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
            if end.is_none_or(|end| estimated_at.millis_after(end) <= CLOCK_TOLERANCE_MS as i64) {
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
