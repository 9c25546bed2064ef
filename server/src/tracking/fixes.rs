//! Phones' fixes, many at once: into the trails, and onto the markers.

use std::collections::BTreeMap;

use stopa_domain::{Fix, SearchId, Status, Timestamp};
use stopa_protocol::{ErrorCode, Problem};

use crate::accounts::db::presence;
use crate::accounts::db::presence::Latest;
use crate::base::db::Tx;
use crate::base::error::Result;
use crate::base::records::{CLOCK_TOLERANCE_MS, RecordKey};
use crate::searches::db::pages;
use crate::searches::standing::guest_out_since;
use crate::tracking::db;
use crate::tracking::db::trails::NewPoint;

pub struct Reported {
    pub key: RecordKey,
    pub fix: Fix,
    pub status: Status,
    pub search: Option<SearchId>,
    /// The fix's time, corrected for the error of the phone's clock.
    pub estimated_at: Timestamp,
    pub received_at: Timestamp,
}

/// Each user's stand together, and are from one device. Returns those that are rejected.
pub async fn take(
    tx: &mut Tx,
    mut fixes: Vec<Reported>,
) -> Result<Vec<(RecordKey, Option<Problem>)>> {
    fixes
        .iter_mut()
        .for_each(|own| own.search = own.search.filter(|_| own.status.is_deployed()));
    let mut pairs: Vec<_> = fixes
        .iter()
        .filter_map(|own| Some((own.search?, own.key.0)))
        .collect();
    pairs.dedup();
    // Any page will do: a team that has left or been stood down still delivers where it searched.
    let called = pages::called(tx, &pairs).await?;
    let mut rejected = Vec::new();
    let mut points = Vec::new();
    let mut latest = BTreeMap::new();
    for Reported {
        key: key @ (user, device, seq),
        fix,
        status,
        search,
        estimated_at,
        received_at,
    } in fixes
    {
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
        if status.is_available()
            && latest
                .get(&user)
                .is_none_or(|known: &Latest| known.seq < seq)
        {
            latest.insert(
                user,
                Latest {
                    user,
                    device,
                    seq,
                    fix: Fix {
                        at: estimated_at,
                        ..fix
                    },
                },
            );
        }
    }
    db::trails::insert(tx, &points).await?;
    presence::advance_fixes(tx, &latest.into_values().collect::<Vec<_>>()).await?;
    Ok(rejected)
}
