//! Stores the records of many phones in one transaction.

use std::collections::HashMap;

use stopa_domain::Fix;
use stopa_protocol::{BatchReceipt, Problem, Receipt};

use crate::accounts;
use crate::accounts::sessions;
use crate::base::clock::now;
use crate::base::db::{Tx, events};
use crate::base::error::{Error, Result};
use crate::base::records::RecordKey;
use crate::callout::statuses;
use crate::messages::placing::{self, TeamFix};
use crate::searches::db::rows;
use crate::sync::db::RecordNote;
use crate::sync::intake::Lane;
use crate::sync::records::kinds::apply;
use crate::sync::records::received::{BatchPart, Received};
use crate::sync::{SyncState, db};
use crate::tracking::fixes::{self, ReportedFix};

/// Stores the parts in one transaction, and returns the outcome for each. No two may be of the same
/// user.
pub async fn store(
    state: &SyncState,
    lane: Lane,
    parts: &[BatchPart],
) -> Result<Vec<Result<BatchReceipt>>> {
    let mut tx = match lane {
        Lane::Alarms => state.base.db.write_urgent().await?,
        Lane::Ordinary => state.base.db.write().await?,
    };

    // A logout may have overtaken a batch, and a late status must not make the handler look
    // available again.
    let logins: Vec<_> = parts.iter().map(|part| part.caller.session.id).collect();
    let alive = accounts::db::sessions::alive(&mut tx, &logins).await?;
    let admitted: Vec<_> = parts
        .iter()
        .filter(|part| alive.contains(&part.caller.session.id))
        .collect();

    let all_records = || admitted.iter().flat_map(|part| part.keyed());
    // A fix needs no looking up: storing it again changes nothing.
    let keys: Vec<_> = all_records()
        .filter(|(_, received)| !received.is_fix())
        .map(|(key, _)| key)
        .collect();
    // A verdict is the reason why a record was rejected, or `None` if it was accepted.
    let mut verdicts = db::known(&mut tx, &keys).await?;

    let mut new = Vec::new();
    let mut reported = Vec::new();
    let mut cursors = HashMap::new();
    for part in &admitted {
        for (key, received) in Vec::from_iter(part.keyed()) {
            if verdicts.contains_key(&key) {
                continue;
            }
            let verdict = match apply(state, &mut tx, part, received, &mut reported).await {
                Ok(()) => None,
                Err(Error::Refused(problem)) => Some(problem),
                Err(internal) => return Err(internal),
            };
            verdicts.insert(key, verdict);
            new.push((key, received));
        }
        cursors.insert(part.caller.session.id, events::end_of(&tx));
    }

    placing::place_waiting(&mut tx, deployed_fixes(&reported)).await?;
    verdicts.extend(fixes::take(&mut tx, reported).await?);
    store_notes(&mut tx, new, &verdicts).await?;
    let charges: Vec<_> = admitted
        .iter()
        .filter_map(|part| Some((part.caller.account.id, part.battery?)))
        .collect();
    accounts::db::presence::set_batteries(&mut tx, &charges).await?;
    let users: Vec<_> = admitted.iter().map(|part| part.caller.account.id).collect();
    // This commits.
    statuses::note_contact(tx, &users).await?;

    let answer = |part: &BatchPart| {
        let cursor = cursors
            .get(&part.caller.session.id)
            .ok_or_else(sessions::logged_out)?;
        let receipt = |(key, received): (RecordKey, &Received)| Receipt {
            seq: received.seq,
            rejected: verdicts[&key].clone(),
        };
        Ok(BatchReceipt {
            receipts: part.keyed().map(receipt).collect(),
            cursor: Some(cursor.clone()),
        })
    };
    Ok(parts.iter().map(answer).collect())
}

/// Returns the fixes that may place an SOS. One from standby is usually a home, and does not.
fn deployed_fixes(reported: &[ReportedFix]) -> Vec<TeamFix> {
    let team_fix = |reported: &ReportedFix| {
        let (user, _, _) = reported.key;
        TeamFix {
            user,
            search: reported.search,
            fix: Fix {
                at: reported.estimated_at,
                ..reported.fix
            },
        }
    };
    reported
        .iter()
        .filter(|reported| reported.status.is_deployed())
        .map(team_fix)
        .collect()
}

/// Remembers the new records, so that a repeat changes nothing. The JSON of a rejected one is kept
/// too, unless it is a piece of a photo or of an erased search.
async fn store_notes(
    tx: &mut Tx,
    new: Vec<(RecordKey, &Received)>,
    verdicts: &HashMap<RecordKey, Option<Problem>>,
) -> Result<()> {
    let mut erased = HashMap::new();
    let mut notes = Vec::new();
    for (key, received) in new {
        let rejected = verdicts[&key].clone();
        let mut is_kept = rejected.is_some() && !received.is_photo_piece();
        // A phone that was off may send its records after their search is gone.
        if is_kept && let Some(search) = received.search() {
            let is_erased = match erased.get(&search) {
                Some(&known) => known,
                None => rows::is_erased(tx, search).await?,
            };
            erased.insert(search, is_erased);
            is_kept = !is_erased;
        }
        if is_kept || !received.is_fix() {
            notes.push(RecordNote {
                key,
                rejected,
                body: is_kept.then(|| received.json.to_string()),
            });
        }
    }
    Ok(db::insert(tx, &notes, now()).await?)
}
