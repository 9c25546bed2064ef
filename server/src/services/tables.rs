//! The tables that new searches are planned with.

use stopa_domain::Tables;
use stopa_protocol::ErrorCode;

use crate::app::App;
use crate::db::tables;
use crate::error::{Result, refused};

pub async fn get(app: &App) -> Result<Tables> {
    Ok(tables::get(&mut *app.db.read().await?).await?)
}

/// None goes back to the method's.
pub async fn set(app: &App, new: Option<Tables>) -> Result<Tables> {
    if let Some(error) = new.iter().flat_map(Tables::errors).next() {
        return Err(refused(ErrorCode::BadTable, error.to_string()));
    }
    let mut tx = app.db.write().await?;
    tables::set(&mut tx, new.as_ref()).await?;
    tx.commit().await?;
    get(app).await
}
