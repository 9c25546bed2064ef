//! Opening, replanning and closing a search.

use stopa_domain::{SearchId, UserId};
use stopa_protocol::{
    Call, DetailsChange, ErrorCode, Event, NewSearch, Plan, PlanInput, Search, SearchDetails, Sector, Trail,
};

use super::publish::{self, publish};
use super::{LONGEST_LINE, LONGEST_TEXT, tidy};
use crate::app::{App, new_id, now};
use crate::db::{Conn, Tx, assignments, pages, searches, trails};
use crate::error::{Result, not_found, refused};

/// How many closed searches are listed beside the open ones.
pub(super) const CLOSED_LISTED: i64 = 20;

pub(super) async fn find(conn: &mut Conn, id: SearchId) -> Result<Search> {
    searches::get(conn, id).await?.ok_or_else(|| not_found("search"))
}

pub(super) async fn find_open(conn: &mut Conn, id: SearchId) -> Result<Search> {
    Some(find(conn, id).await?)
        .filter(Search::is_open)
        .ok_or_else(|| refused(ErrorCode::SearchClosed, "the search is closed"))
}

fn checked(mut details: SearchDetails) -> Result<SearchDetails> {
    tidy(&mut details.title, "title", LONGEST_LINE)?;
    tidy(&mut details.description, "description", LONGEST_TEXT)?;
    tidy(&mut details.contact_name, "contact's name", LONGEST_LINE)?;
    tidy(&mut details.contact_phone, "contact's phone", LONGEST_LINE)?;
    Ok(details)
}

pub async fn list(app: &App) -> Result<Vec<Search>> {
    Ok(searches::recent(&mut *app.db.read().await?, CLOSED_LISTED).await?)
}

pub async fn plan(app: &App, id: SearchId) -> Result<Plan> {
    // In one transaction, or the zones and the sectors could be of different plans.
    let mut conn = app.db.read().await?;
    let mut snapshot = sqlx::Connection::begin(&mut *conn).await?;
    searches::plan(&mut snapshot, id).await?.ok_or_else(|| not_found("search"))
}

pub async fn trails(app: &App, id: SearchId) -> Result<Vec<Trail>> {
    let conn = &mut *app.db.read().await?;
    find(conn, id).await?;
    Ok(trails::of_search(conn, id).await?)
}

pub async fn open(app: &App, commander: UserId, new: NewSearch) -> Result<Search> {
    let details = checked(new.details)?;
    let plan = app.regions.plan(new.plan).await?;
    let search = Search { id: new_id(), details, plan: new.plan, plan_revision: 1, opened_at: now(), closed_at: None };
    let mut tx = app.db.write().await?;
    searches::insert(&mut tx, &search, commander).await?;
    searches::set_plan(&mut tx, search.id, plan).await?;
    finish(tx, search).await
}

pub async fn replan(app: &App, id: SearchId, input: PlanInput) -> Result<Search> {
    let mut plan = app.regions.plan(input).await?;
    let mut tx = app.db.write().await?;
    let search = find_open(&mut tx, id).await?;
    let mut worked: Vec<_> = assignments::of_search(&mut tx, id).await?.into_iter().map(|task| task.sector).collect();
    worked.sort_by(|a, b| a.name.cmp(&b.name));
    worked.dedup_by(|a, b| a.name == b.name);
    keep(&mut plan.sectors, worked);
    searches::set_plan(&mut tx, id, plan).await?;
    finish(tx, Search { plan: input, plan_revision: search.plan_revision + 1, ..search }).await
}

/// A sector that a team was sent to stays in the search, and its name goes on meaning the same ground.
fn keep(planned: &mut Vec<Sector>, worked: Vec<Sector>) {
    for sector in planned.iter_mut() {
        // After a new import, or in another region, the name may be that of other ground.
        while worked.iter().any(|old| old.name == sector.name && old.shape != sector.shape) {
            sector.name.push('N');
        }
    }
    let left_out: Vec<_> = worked.into_iter().filter(|old| planned.iter().all(|new| new.name != old.name)).collect();
    planned.extend(left_out.into_iter().map(|old| Sector { percent: None, ..old }));
}

pub async fn change_details(app: &App, id: SearchId, change: DetailsChange) -> Result<Search> {
    let mut tx = app.db.write().await?;
    let search = find_open(&mut tx, id).await?;
    finish(tx, Search { details: checked(change.applied_to(search.details))?, ..search }).await
}

pub async fn close(app: &App, id: SearchId) -> Result<Search> {
    let mut tx = app.db.write().await?;
    let search = find_open(&mut tx, id).await?;
    publish::forget_positions(&mut tx, id).await?;
    finish(tx, Search { closed_at: Some(now()), ..search }).await
}

/// Stores the search, and tells the commanders and those who were called.
async fn finish(mut tx: Tx, search: Search) -> Result<Search> {
    searches::update(&mut tx, &search).await?;
    for page in pages::of_search(&mut tx, search.id).await? {
        publish(&mut tx, Event::Call(Call::new(page, search.clone()))).await?;
    }
    publish(&mut tx, Event::Search(search.clone())).await?;
    tx.commit().await?;
    Ok(search)
}
