//! Opening a search, and its details.

use serde_json::Value;
use stopa_domain::{Participant, SearchId, UserId};
use stopa_geodata::region::History;
use stopa_protocol::{
    Call, ErrorCode, Event, Happening, NewSearch, Page, Search, SearchDetails, SearchLine,
};

use super::publish::publish;
use super::{LONGEST_LINE, LONGEST_TEXT, incidents, log, plans, radio, tidy, with_patch};
use crate::app::{App, new_id, now};
use crate::db::chores::{self, Chore, ChoreKind};
use crate::db::{self, Conn, Tx, files, searches, sectors, tables, users};
use crate::error::{Result, not_found, refused};

const TOLD_AT_ONCE: usize = 100;
/// How many closed searches are listed beside the open ones.
pub(super) const CLOSED_LISTED: i64 = 20;
const MOST_PERSONS: usize = 50;
const MOST_HEADS: u16 = 300;
const MOST_ENTRIES: usize = 200;

pub(super) async fn find(conn: &mut Conn, id: SearchId) -> Result<Search> {
    searches::get(conn, id)
        .await?
        .ok_or_else(|| not_found("search"))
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
    if details.persons.len() > MOST_PERSONS
        || details.persons.keys().any(|key| key.len() > LONGEST_LINE)
    {
        return Err(refused(
            ErrorCode::TooMany,
            format!("a search can be for up to {MOST_PERSONS} people"),
        ));
    }
    for person in details.persons.values_mut() {
        let texts = [
            &mut person.name,
            &mut person.fitness,
            &mut person.health,
            &mut person.build,
            &mut person.hair,
            &mut person.clothing,
        ];
        texts
            .into_iter()
            .try_for_each(|text| tidy(text, "missing person's detail", LONGEST_LINE))?;
    }
    radio::tidy_plan(&mut details.radio)?;
    details.incident.iter().try_for_each(incidents::check)?;
    let forces = &details.forces;
    if forces.deadline_h == 0
        || forces
            .speeds
            .values()
            .chain(&forces.line_task_kmh)
            .any(|&speed| speed < 0.01)
    {
        return Err(refused(
            ErrorCode::BadRequest,
            "a deadline or a speed must be above zero",
        ));
    }
    let is_sound = |line: &SearchLine| {
        (2..=MOST_HEADS).contains(&line.heads) && line.flanks[0] != line.flanks[1]
    };
    if !details.lines.values().all(is_sound) {
        return Err(refused(
            ErrorCode::BadRequest,
            format!("a line has two different flanks, and 2 to {MOST_HEADS} people"),
        ));
    } else if details
        .lines
        .values()
        .filter_map(|line| line.from.zip(line.until))
        .any(|(from, until)| from > until)
    {
        return Err(refused(
            ErrorCode::BadRequest,
            "the line ends before it begins",
        ));
    } else if details.winds.len().max(details.lines.len()) > MOST_ENTRIES {
        return Err(refused(
            ErrorCode::TooMany,
            format!("a search can have up to {MOST_ENTRIES} winds and lines"),
        ));
    } else if details.lines.values().any(|line| {
        details
            .lines
            .values()
            .filter(|other| line.repeats(other))
            .count()
            > 1
    }) {
        return Err(refused(
            ErrorCode::BadRequest,
            "the same two flanks cannot be in two lines at once",
        ));
    }
    Ok(details)
}

pub async fn list(app: &App) -> Result<Vec<Search>> {
    Ok(searches::recent(&mut *app.db.read().await?, CLOSED_LISTED).await?)
}

pub async fn open(app: &App, commander: UserId, new: NewSearch) -> Result<Search> {
    let mut details = checked(new.details)?;
    let tables = tables::get(&mut *app.db.read().await?).await?;
    if details.radio == Default::default() {
        details.radio = db::radio::settings(&mut *app.db.read().await?).await?.plan;
    }
    let (last_seen, plan) = app
        .regions
        .plan(
            None,
            new.plan.clone(),
            tables,
            History::default(),
            Default::default(),
        )
        .await?;
    let id = new_id();
    let search = Search {
        reaches: plan.tables.coverage.clone(),
        ..Search::new(id, details, new.plan, last_seen, now())
    };
    let mut tx = app.db.write().await?;
    searches::insert(&mut tx, &search, commander).await?;
    log::note(
        &mut tx,
        id,
        commander,
        Happening::Opened {
            plan: search.plan.clone(),
        },
    )
    .await?;
    sectors::set_zones(&mut tx, id, &plan).await?;
    plans::replace_sectors(&mut tx, id, &[], &plan.sectors).await?;
    finish(tx, search).await
}

pub async fn change_details(
    app: &App,
    commander: UserId,
    id: SearchId,
    patch: Value,
) -> Result<Search> {
    let mut tx = app.db.write().await?;
    let search = patched(&mut tx, commander, id, patch).await?;
    finish(tx, search).await
}

/// Also deletes the photos that the search no longer shows.
pub(super) async fn patched(
    tx: &mut Tx,
    commander: UserId,
    id: SearchId,
    patch: Value,
) -> Result<Search> {
    // How tracks count can be settled after the end, as the tracks themselves can.
    let is_of_tracks = patch.as_object().is_some_and(|keys| {
        keys.keys()
            .all(|key| ["units", "winds", "lines"].contains(&key.as_str()))
    });
    let search = if is_of_tracks {
        find(tx, id).await?
    } else {
        find_open(tx, id).await?
    };
    let details = checked(with_patch(&search.details, patch.clone())?)?;
    for photo in search
        .details
        .persons
        .values()
        .filter_map(|person| person.photo)
    {
        if details
            .persons
            .values()
            .all(|person| person.photo != Some(photo))
        {
            files::delete(tx, id, photo).await?;
        }
    }
    if details.incident.is_some() != search.details.incident.is_some() {
        incidents::note_declaration(tx, id, commander, details.incident.is_some()).await?;
    } else if details != search.details {
        log::note(tx, id, commander, Happening::Details { patch }).await?;
    }
    Ok(Search { details, ..search })
}

/// Stores the search and tells the commanders.
pub(super) async fn store(tx: &mut Tx, search: &Search) -> Result<()> {
    searches::update(tx, search).await?;
    publish(tx, Event::Search(search.clone()));
    Ok(())
}

/// Stores the search, and tells those who were called too. In a large search, most are told just after the commit.
pub(super) async fn announce(tx: &mut Tx, search: &Search) -> Result<()> {
    store(tx, search).await?;
    tell_next_recipients(tx, search, None).await
}

/// One step of [`ChoreKind::Announce`].
pub(super) async fn tell_next_recipients(
    tx: &mut Tx,
    search: &Search,
    last_user: Option<UserId>,
) -> Result<()> {
    let mut pages = chores::next_pages(
        tx,
        Chore {
            search: search.id,
            kind: ChoreKind::Announce,
            last_user,
        },
        TOLD_AT_ONCE,
    )
    .await?;
    // Their calls show nothing that can have changed.
    pages.retain(|page| !page.state.is_withdrawn());
    tell_recipients(tx, search, pages).await
}

pub(super) async fn tell_recipients(tx: &mut Tx, search: &Search, pages: Vec<Page>) -> Result<()> {
    let users: Vec<_> = pages.iter().map(|page| page.user).collect();
    let kinds = users::kinds(tx, &users).await?;
    for page in pages {
        let kind = kinds.get(&page.user).copied().unwrap_or(Participant::Guest);
        publish(tx, Event::Call(Call::to(kind, page, search)));
    }
    Ok(())
}

pub(super) async fn finish(mut tx: Tx, search: Search) -> Result<Search> {
    announce(&mut tx, &search).await?;
    tx.commit().await?;
    Ok(search)
}
