//! What a phone may fetch about a search that it has been called to.

use stopa_domain::{FileId, PageId, SearchId, UserId};
use stopa_protocol::{Call, Pack, Shape};

use super::plans::Snapshot;
use super::{files, packs, searches};
use crate::app::App;
use crate::db::{pages, users};
use crate::error::{Result, not_found};

/// Around the sectors, in degrees: about 1.5 km.
const MAP_MARGIN: f64 = 0.02;

async fn find(app: &App, user: UserId, page: PageId) -> Result<Call> {
    let conn = &mut *app.db.read().await?;
    let page = pages::get(conn, page)
        .await?
        .filter(|page| page.user == user)
        .ok_or_else(|| not_found("call"))?;
    let search = searches::find_open(conn, page.search).await?;
    let call = Call::to(users::kind(conn, user).await?, page, &search);
    Some(call)
        .filter(|call| !call.page.state.is_withdrawn())
        .ok_or_else(|| not_found("call"))
}

pub async fn photo(app: &App, user: UserId, page: PageId, file: FileId) -> Result<Vec<u8>> {
    let search = find(app, user, page).await?.search;
    search
        .details
        .persons
        .values()
        .find(|person| person.photo == Some(file))
        .ok_or_else(|| not_found("photo"))?;
    Ok(files::get(app, search.id, file).await?.content)
}

/// The search of a call that the user has joined.
pub async fn joined_search(app: &App, user: UserId, page: PageId) -> Result<SearchId> {
    let call = Some(find(app, user, page).await?)
        .filter(Call::is_joined)
        .ok_or_else(|| not_found("call"))?;
    Ok(call.search.id)
}

/// The map of the sectors and the meeting point. None if their region is gone.
pub async fn pack(app: &App, user: UserId, page: PageId) -> Result<Option<Pack>> {
    let Snapshot { search, plan, .. } =
        Snapshot::of(app, find(app, user, page).await?.search.id).await?;
    let regions = app.regions.infos().await?;
    let meeting_point = search.meeting_point();
    let shapes = plan.sectors.into_iter().flat_map(|sector| sector.shape.0);
    let area = Shape(
        shapes
            .chain([vec![vec![[meeting_point.lon(), meeting_point.lat()]]]])
            .collect(),
    )
    .bounds();
    let Some((region, [west, south, east, north])) =
        regions.iter().find(|own| own.name == plan.region).zip(area)
    else {
        return Ok(None);
    };
    packs::cut(
        app,
        "/search".into(),
        "",
        region,
        [
            west - MAP_MARGIN,
            south - MAP_MARGIN,
            east + MAP_MARGIN,
            north + MAP_MARGIN,
        ],
    )
    .await
}
