//! Closing a search. It is closed at once, and its teams are released a few at a time.

use stopa_domain::{Metres, SearchId, SearchKind, UserId};
use stopa_protocol::{Case, Closing, Happening, Search};

use super::{deliveries, log, presence, publish, searches};
use crate::app::{App, now};
use crate::db::chores::{self, Chore, ChoreKind};
use crate::db::{Tx, cases};
use crate::error::Result;

const RELEASED_AT_ONCE: usize = 15;

/// Teams beyond the first few are left to a chore.
pub async fn close(
    app: &App,
    commander: UserId,
    id: SearchId,
    Closing { find }: Closing,
) -> Result<Search> {
    let mut tx = app.db.write().await?;
    let search = searches::find_open(&mut tx, id).await?;
    let search = Search {
        closed_at: Some(now()),
        find,
        erase_at: Some(now() + app.config.erase_after_days.0),
        ..search
    };
    log::note(&mut tx, id, commander, Happening::Closed { find }).await?;
    if search.details.kind == SearchKind::Real {
        let distance = find.map(|find| {
            Metres(
                stopa_geodata::cases::distance(search.last_seen, find.position)
                    .0
                    .round(),
            )
        });
        let circumstances = find.map(|find| find.circumstances).unwrap_or_default();
        cases::insert(
            &mut tx,
            &[Case {
                category: search.plan.category,
                distance,
                circumstances,
            }],
            false,
        )
        .await?;
    }
    searches::store(&mut tx, &search).await?;
    release_next_teams(&mut tx, &search, None).await?;
    tx.commit().await?;
    Ok(search)
}

/// One step of [`ChoreKind::Close`].
pub(super) async fn release_next_teams(
    tx: &mut Tx,
    search: &Search,
    last_user: Option<UserId>,
) -> Result<()> {
    let chore = Chore {
        search: search.id,
        kind: ChoreKind::Close,
        last_user,
    };
    let pages = chores::next_pages(tx, chore, RELEASED_AT_ONCE).await?;
    for page in &pages {
        deliveries::of_withdrawal(tx, page).await?;
        presence::follow_searches(tx, page.user).await?;
        publish::access_changed(tx, page.user);
        publish::forget_position(tx, search.id, page.user).await?;
    }
    searches::tell_recipients(tx, search, pages).await
}
