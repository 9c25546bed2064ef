//! The tables that new searches are planned with.

use stopa_domain::Tables;
use stopa_protocol::ErrorCode;

use crate::base::error::{Result, refused};
use crate::planning::{PlanningState, db};

/// Returns the unit's tables, with the distances of its past cases.
pub async fn get(state: &PlanningState) -> Result<Tables> {
    Ok(db::tables::get(&mut *state.base.db.read().await?).await?)
}

/// Checks and stores the unit's tables, and returns them as [`get`] does. `None` goes back to the
/// method's.
pub async fn set(state: &PlanningState, new: Option<Tables>) -> Result<Tables> {
    if let Some(error) = new.iter().flat_map(Tables::errors).next() {
        return Err(refused(ErrorCode::BadTable, error.to_string()));
    }
    let mut tx = state.base.db.write().await?;
    db::tables::set(&mut tx, new.as_ref()).await?;
    tx.commit().await?;
    get(state).await
}
