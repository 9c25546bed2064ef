//! Reading and storing a search's teams, and keeping them in step with the pages and the details.
//!
//! What a commander does to a team is in the feature `teams`.

use jiff::tz::TimeZone;
use stopa_domain::{Participant, SearchId, TeamKind, UserId};
use stopa_protocol::{Page, Search, SearchDetails, Team, TeamProfile, is_at_hand};

use crate::accounts::db::{presence, users};
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::Result;
use crate::base::events::publish;
pub use crate::searches::db::teams::{get, of_search, of_source};
use crate::searches::db::{pages, teams as rows};
use crate::searches::{announce, find, store};

/// One of a team's sources that is in the search now.
pub struct JoinedSource {
    pub page: Page,
    pub kind: Participant,
}

/// Returns the team's name and call sign for the record. A team with no call sign of its own answers
/// to that of the terminal that its founder holds.
pub async fn label(conn: &mut Conn, team: &Team) -> Result<String> {
    let mut team = team.clone();
    if team.profile.call_sign.is_empty() {
        team.profile.call_sign = presence::of(conn, team.user()).await?.call_sign;
    }
    Ok(team.label())
}

/// Returns those of the team's sources that have not left the search.
pub async fn joined_sources(conn: &mut Conn, team: &Team) -> Result<Vec<JoinedSource>> {
    let mut joined = Vec::new();
    for &user in &team.sources {
        let page = pages::to_user(conn, team.search, user).await?;
        if let Some(page) = page.filter(|page| page.state.has_joined()) {
            let kind = users::kind(conn, user).await?;
            joined.push(JoinedSource { page, kind });
        }
    }
    Ok(joined)
}

/// Returns the search's teams, without those that have not come yet.
pub async fn at_hand(conn: &mut Conn, search: SearchId) -> Result<Vec<Team>> {
    let pages = pages::of_search(conn, search).await?;
    let pages = Vec::from_iter(&pages);
    let mut teams = of_search(conn, search).await?;
    teams.retain(|team| is_at_hand(team, &pages, now()));
    Ok(teams)
}

/// Returns whether these sources keep a team in the search: its founder or any phone does. A collar
/// that is left behind searches nothing.
pub fn is_manned(team: &Team, sources: &[JoinedSource]) -> bool {
    sources
        .iter()
        .any(|source| source.page.user == team.user() || !source.kind.has_no_app())
}

/// Stores a team, and tells the commanders and the team's own phones.
pub async fn save(tx: &mut Tx, team: &Team) -> Result<()> {
    rows::save(tx, team).await?;
    let mut sources = joined_sources(tx, team).await?;
    sources.retain(|source| !source.kind.has_no_app());
    let phones: Vec<_> = sources.iter().map(|source| source.page.user).collect();
    publish::team(tx, team.clone(), &phones);
    Ok(())
}

/// Notes that the team of `source` has just been heard from, which starts its wait for a check-in
/// anew. It does nothing for a user who is in no team.
pub async fn note_contact(tx: &mut Tx, search: SearchId, source: UserId) -> Result<()> {
    if let Some(mut team) = of_source(tx, search, source).await? {
        team.last_check_in = Some(now());
        save(tx, &team).await?;
    }
    Ok(())
}

/// Brings a user's team up to date after they have joined or left a search, and returns it. Someone
/// who joins for the first time founds one.
pub async fn follow_page(tx: &mut Tx, page: &Page) -> Result<Team> {
    let Some(mut team) = of_source(tx, page.search, page.user).await? else {
        return found(tx, page).await;
    };
    let sources = joined_sources(tx, &team).await?;
    team.has_left = !page.state.has_joined() && !is_manned(&team, &sources);
    if team.has_left {
        team.left_at = team.left_at.or(Some(page.changed_at));
        team.back_by = None;
        team.back_by_set_at = None;
    } else {
        team.left_at = None;
    }
    save(tx, &team).await?;
    Ok(team)
}

/// Makes a team of one out of a page's recipient.
async fn found(tx: &mut Tx, page: &Page) -> Result<Team> {
    let mut search = find(tx, page.search).await?;
    let founder = presence::of(tx, page.user).await?;
    let kind = match search.details.units.get(&page.user) {
        Some(&unit) => unit.into(),
        None => {
            let dogs = users::dogs_of(tx, &[page.user]).await?.remove(&page.user);
            let mut dogs = dogs.unwrap_or_default();
            // A dog whose certificate has run out must not clear ground. An hour either way does
            // not matter, so the unit's time zone is not needed.
            let today = page.changed_at.local(&TimeZone::UTC).date();
            for dog in &mut dogs {
                dog.certificates.retain(|held| today <= held.valid_until);
            }
            TeamKind::of_newcomer(founder.kind, &dogs)
        }
    };
    let profile = TeamProfile::new(founder.name, kind, 1);
    let team = Team::new(page.search, page.user, profile, page.changed_at);
    save(tx, &team).await?;
    if write_units(tx, &mut search.details, &team).await? {
        announce(tx, &search).await?;
    }
    Ok(team)
}

/// Has coverage worked out anew after a change of a team's kind, head count or sources, and tells
/// the phones what they now search as.
pub async fn follow_change(tx: &mut Tx, team: &Team) -> Result<()> {
    let mut search = find(tx, team.search).await?;
    search.track_revision += 1;
    if write_units(tx, &mut search.details, team).await? {
        announce(tx, &search).await
    } else {
        store(tx, &search).await
    }
}

/// Makes `details.units` agree with the team's kind for each of its sources, since clients that
/// know no teams go by that. Returns whether anything has changed.
async fn write_units(conn: &mut Conn, details: &mut SearchDetails, team: &Team) -> Result<bool> {
    let mut has_changed = false;
    for (source, participant) in users::kinds(conn, &team.sources).await? {
        match team.profile.kind.unit() {
            Some(unit) if details.unit_of(source, participant) != unit => {
                details.units.insert(source, unit);
                has_changed = true;
            }
            Some(_) => {}
            None => has_changed |= details.units.remove(&source).is_some(),
        }
    }
    Ok(has_changed)
}

/// Changes the kind of each team for which a client has changed `details.units`. The caller stores
/// the search.
pub async fn follow_units(tx: &mut Tx, before: &SearchDetails, search: &mut Search) -> Result<()> {
    let after = &search.details.units;
    let mut changed: Vec<_> = before.units.keys().chain(after.keys()).copied().collect();
    changed.retain(|user| before.units.get(user) != after.get(user));
    changed.sort();
    changed.dedup();

    for user in changed {
        let Some(mut team) = of_source(tx, search.id, user).await? else {
            continue;
        };
        let participant = users::kind(tx, user).await?;
        let unit = search.details.unit_of(user, participant);
        if team.profile.kind.unit() != Some(unit) {
            team.profile.kind = unit.into();
            save(tx, &team).await?;
            write_units(tx, &mut search.details, &team).await?;
            search.track_revision += 1;
        }
    }
    Ok(())
}
