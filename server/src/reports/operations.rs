//! Reads what documents print of the work in the field: teams, tasks, marks, photos and places.

use std::collections::HashMap;
use std::time::Duration;

use stopa_domain::UserId;
use stopa_paper::{Describer, FieldTeam, Operations, Photos};
use stopa_protocol::{Assignment, Presence, Search, Team};

use crate::accounts::db::presence;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::callout::statuses::teammate;
use crate::maps::places;
use crate::messages;
use crate::planning::db::assignments;
use crate::reports::ReportsState;
use crate::searches::db::{files, pages};
use crate::searches::teams;

/// How long a document waits for the locator, which may first have to read a whole country.
const LOCATOR_TIMEOUT: Duration = Duration::from_secs(10);

/// Reads a search's teams, tasks, marks and photos. No team has a suggestion, and no place is told
/// in words.
pub async fn read(state: &ReportsState, search: &Search) -> Result<Operations> {
    let conn = &mut *state.base.db.read_bulk().await?;
    let mut tasks = assignments::of_search(conn, search.id).await?;
    tasks.sort_by_key(|task| task.assigned_at);
    let marks = messages::db::marks(conn, search.id).await?;

    let mut pages = pages::of_search(conn, search.id).await?;
    let users: Vec<_> = pages.iter().map(|page| page.user).collect();
    let presences = presence::of_users(conn, &users).await?;
    let presences: HashMap<_, _> = presences.into_iter().map(|it| (it.user, it)).collect();
    pages.retain(|page| page.state.has_joined());
    let mut joined = HashMap::new();
    for page in &pages {
        if let Some(presence) = presences.get(&page.user) {
            joined.insert(page.user, teammate(page, presence.clone()).presence);
        }
    }

    let mut teams = Vec::new();
    for mut team in teams::of_search(conn, search.id).await? {
        if let Some(founder) = presences.get(&team.user()) {
            fill_in(&mut team, founder);
        }
        teams.push(in_field(team, &joined, &tasks));
    }
    teams.sort_by_cached_key(|field| stopa_geodata::spreadsheet::folded(&field.team.profile.name));
    Ok(Operations {
        teams,
        tasks,
        marks,
        photos: photos(conn, search).await?,
        describer: None,
    })
}

/// Like [`read`], with places told in words. A locator that fails or is slow stops no document,
/// which then has the coordinates alone.
pub async fn read_with_places(state: &ReportsState, search: &Search) -> Result<Operations> {
    let mut operations = read(state, search).await?;
    let loading = tokio::time::timeout(LOCATOR_TIMEOUT, places::locator(&state.maps));
    if let Ok(Ok(locator)) = loading.await {
        let describer: Describer = Box::new(move |position| locator.describe(position));
        operations.describer = Some(describer);
    }
    Ok(operations)
}

/// Reads the photos of the missing.
pub async fn photos(conn: &mut Conn, search: &Search) -> Result<Photos> {
    let mut photos = Photos::new();
    for person in search.details.persons.values() {
        if let Some(id) = person.photo
            && let Some(file) = files::get(conn, search.id, id).await?
        {
            photos.insert(id, file.content);
        }
    }
    Ok(photos)
}

/// Gives a team its founder's phone number and call sign, where the commander has typed none.
fn fill_in(team: &mut Team, founder: &Presence) {
    let profile = &mut team.profile;
    if profile.leader_phone.is_empty() {
        profile.leader_phone.clone_from(&founder.phone);
    }
    if profile.call_sign.is_empty() && !team.has_left {
        profile.call_sign.clone_from(&founder.call_sign);
    }
}

fn in_field(team: Team, joined: &HashMap<UserId, Presence>, tasks: &[Assignment]) -> FieldTeam {
    let sources: Vec<_> = team
        .sources
        .iter()
        .filter_map(|user| joined.get(user))
        .collect();
    let tasks: Vec<_> = tasks
        .iter()
        .filter(|task| task.user == team.user())
        .collect();
    FieldTeam {
        watch: team.watch(&sources, &tasks),
        suggestion: None,
        team,
    }
}
