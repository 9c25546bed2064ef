//! The tables that new searches are planned with.

use stopa_domain::Tables;
use stopa_protocol::{ErrorCode, TablesEdit};

use crate::accounts::three_way::{self, Conflict};
use crate::base::causes::Cause;
use crate::base::error::{Result, refused};
use crate::base::language;
use crate::planning::{PlanningState, db};

/// Returns the unit's tables, with the distances of its past cases.
pub async fn get(state: &PlanningState) -> Result<Tables> {
    Ok(db::tables::get(&mut *state.base.db.read().await?).await?)
}

/// Checks and stores the unit's tables, and returns them as [`get`] does. `None` goes back to the
/// method's.
pub async fn set(state: &PlanningState, new: Option<Tables>) -> Result<Tables> {
    if let Some(tables) = &new {
        validate(tables)?;
    }
    let mut tx = state.base.db.write().await?;
    db::tables::set(&mut tx, new.as_ref()).await?;
    tx.commit().await?;
    get(state).await
}

/// Changes the rows and figures that the caller has changed, and returns the tables as [`get`]
/// does. It refuses if someone else has changed one of them.
pub async fn edit(state: &PlanningState, TablesEdit { was, now }: TablesEdit) -> Result<Tables> {
    let mut tx = state.base.db.write().await?;
    let current = db::tables::without_cases(&mut tx).await?;
    // The study of past cases is computed, and so is nobody's change.
    let [was, now, current] = [was, now, current].map(|tables| tables.with_cases(&[]));
    let merged = three_way::merge(&was, &now, &current, describe)?;
    validate(&merged)?;
    db::tables::set(&mut tx, Some(&merged)).await?;
    tx.commit().await?;
    get(state).await
}

/// Writes the other's figure, or row of distances, as the caller's language does.
fn describe(conflict: &Conflict) -> String {
    let Some(figure) = conflict.theirs.as_f64() else {
        return three_way::in_words(&conflict.theirs);
    };
    let text = figure.to_string();
    let places = text
        .split_once('.')
        .map_or(0, |(_, decimals)| decimals.len());
    language::current().decimal(figure, places)
}

fn validate(tables: &Tables) -> Result<()> {
    match tables.errors().first() {
        Some(error) => Err(refused(ErrorCode::BadTable, error.explain())),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests;
