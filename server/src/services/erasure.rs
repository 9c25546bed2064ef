//! Erasing a closed search, on the server and on the phones. Its anonymous outcome was set aside at closing.

use std::time::Duration;

use stopa_domain::{Participant, SearchId};
use stopa_protocol::ErrorCode;

use super::{invitations, publish, searches};
use crate::app::{App, now};
use crate::db::{audit, erasure, pages, presence, runs, secrets};
use crate::error::{Error, Result, refused};

const LOOK_EVERY: Duration = Duration::from_hours(1);

pub async fn erase(app: &App, id: SearchId) -> Result<()> {
    let mut tx = app.db.write().await?;
    if searches::find(&mut tx, id).await?.is_open() {
        return Err(refused(ErrorCode::SearchOpen, "only a closed search can be erased"));
    }
    let (mut guests, mut members, mut trackers) = (Vec::new(), Vec::new(), Vec::new());
    for page in pages::of_search(&mut tx, id).await? {
        let kind = presence::of(&mut tx, page.user).await?.kind;
        if kind == Participant::Guest { &mut guests } else { &mut members }.push(page.user);
        trackers.extend(kind.has_no_app().then_some(page.user));
    }
    secrets::forget(&mut tx, &invitations::secret_name(id)).await?;
    erasure::search(&mut tx, id, &guests).await?;
    for tracker in trackers {
        erasure::tracker(&mut tx, tracker).await?;
        super::presence::announce(&mut tx, tracker).await?;
    }
    publish::erased(&mut tx, id, &members);
    guests.iter().for_each(|&guest| publish::access_changed(&mut tx, guest));
    tx.commit().await?;
    app.surveys.forget(id);
    Ok(app.db.scrub().await?)
}

async fn erase_due(app: &App) -> Result<()> {
    let due = erasure::due(&mut *app.db.read().await?, now()).await?;
    for id in due {
        erase(app, id).await?;
    }
    let mut tx = app.db.write().await?;
    erasure::rejected_records(&mut tx).await?;
    audit::forget_before(&mut tx, now() - app.config.keep_audit_days.0).await?;
    // Their answers may show where handlers live.
    runs::forget_before(&mut tx, now() - LOOK_EVERY).await?;
    Ok(tx.commit().await?)
}

pub async fn keep_erasing(app: App) {
    loop {
        erase_due(&app).await.map_err(Error::into_problem).ok();
        tokio::time::sleep(LOOK_EVERY).await;
    }
}
