//! What a phone may fetch about a search that it has been called to.

use stopa_domain::{FileId, PageId, SearchId, UserId};
use stopa_protocol::{Call, Pack, Shape};

use crate::accounts::db::users;
use crate::base::error::{Result, not_found};
use crate::callout::CalloutState;
use crate::maps::packs;
use crate::planning::plans::PlanSnapshot;
use crate::searches;
use crate::searches::db::pages;
use crate::searches::files;

/// Around the sectors, in degrees: about 1.5 km.
const MAP_MARGIN: f64 = 0.02;

async fn find(state: &CalloutState, user: UserId, page: PageId) -> Result<Call> {
    let conn = &mut *state.base.db.read().await?;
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

pub async fn photo(
    state: &CalloutState,
    user: UserId,
    page: PageId,
    file: FileId,
) -> Result<Vec<u8>> {
    let search = find(state, user, page).await?.search;
    search
        .details
        .persons
        .values()
        .find(|person| person.photo == Some(file))
        .ok_or_else(|| not_found("photo"))?;
    Ok(files::get(&state.searches, search.id, file).await?.content)
}

/// The search of a call that the user has joined.
pub async fn joined_search(state: &CalloutState, user: UserId, page: PageId) -> Result<SearchId> {
    let call = Some(find(state, user, page).await?)
        .filter(Call::is_joined)
        .ok_or_else(|| not_found("call"))?;
    Ok(call.search.id)
}

/// The map of the sectors and the meeting point. None if their region is gone.
pub async fn pack(state: &CalloutState, user: UserId, page: PageId) -> Result<Option<Pack>> {
    let PlanSnapshot { search, plan, .. } =
        PlanSnapshot::of(&state.base.db, find(state, user, page).await?.search.id).await?;
    let regions = state.maps.regions.infos().await?;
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
        &state.maps,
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
