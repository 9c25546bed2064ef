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

/// How far a call's offline map reaches beyond the sectors: about 1.5 km.
const MAP_MARGIN_DEGREES: f64 = 0.02;

/// Returns a missing person's photo, if the user's call shows it.
pub async fn photo(
    state: &CalloutState,
    user: UserId,
    page: PageId,
    file: FileId,
) -> Result<Vec<u8>> {
    let search = find_call(state, user, page).await?.search;
    let is_shown = search
        .details
        .persons
        .values()
        .any(|person| person.photo == Some(file));
    if !is_shown {
        return Err(not_found("photo"));
    }
    Ok(files::get(&state.searches, search.id, file).await?.content)
}

/// Returns the search of the user's call, which they must have joined.
pub async fn joined_search(state: &CalloutState, user: UserId, page: PageId) -> Result<SearchId> {
    let call = find_call(state, user, page).await?;
    if !call.is_joined() {
        return Err(not_found("call"));
    }
    Ok(call.search.id)
}

/// Returns the offline map of the sectors and the meeting point, or `None` if their region is gone.
pub async fn pack(state: &CalloutState, user: UserId, page: PageId) -> Result<Option<Pack>> {
    let call = find_call(state, user, page).await?;
    let PlanSnapshot { search, plan, .. } =
        PlanSnapshot::of(&state.base.db, call.search.id).await?;
    let regions = state.maps.regions.infos().await?;
    let Some(region) = regions.iter().find(|region| region.name == plan.region) else {
        return Ok(None);
    };

    let meeting_point = search.meeting_point();
    let mut polygons: Vec<_> = plan
        .sectors
        .into_iter()
        .flat_map(|sector| sector.shape.0)
        .collect();
    polygons.push(vec![vec![[meeting_point.lon(), meeting_point.lat()]]]);
    let Some([west, south, east, north]) = Shape(polygons).bounds() else {
        return Ok(None);
    };
    let area = [
        west - MAP_MARGIN_DEGREES,
        south - MAP_MARGIN_DEGREES,
        east + MAP_MARGIN_DEGREES,
        north + MAP_MARGIN_DEGREES,
    ];
    packs::cut(&state.maps, "/search".into(), "", region, area).await
}

/// Returns the user's call with this page, as long as the search is open and the page has not been
/// withdrawn.
async fn find_call(state: &CalloutState, user: UserId, page: PageId) -> Result<Call> {
    let conn = &mut *state.base.db.read().await?;
    let page = pages::get(conn, page)
        .await?
        .filter(|page| page.user == user)
        .ok_or_else(|| not_found("call"))?;
    let search = searches::find_open(conn, page.search).await?;
    let call = Call::to(users::kind(conn, user).await?, page, &search);
    if call.page.state.is_withdrawn() {
        return Err(not_found("call"));
    }
    Ok(call)
}
