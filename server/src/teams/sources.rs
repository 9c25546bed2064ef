//! Giving a team a phone or a tracker, and taking one away.
//!
//! Whoever joins a search founds a team. Giving them to another merges their own team into that one,
//! and taking them away brings their own back.

use stopa_domain::{SearchId, TeamId, TeamKind, UserId};
use stopa_protocol::{ErrorCode, Team, TeamNews, TeamProfile};

use super::{TeamsState, find, find_present, membership, note};
use crate::accounts::db::{presence, trackers};
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Error, Result, not_found, refused};
use crate::base::events::publish;
use crate::base::language::say;
use crate::planning::db::assignments as tasks;
use crate::searches;
use crate::searches::db::{pages, teams as rows};
use crate::searches::teams;
use crate::tracking::db::tracks;

/// How many sources one team may have, its founder included.
const MAX_SOURCES: usize = 40;

fn refusal(cause: String) -> Error {
    refused(ErrorCode::BadRequest, cause)
}

/// Gives a team a phone that has joined the search, or a tracker, which joins it if need be.
pub async fn add(
    state: &TeamsState,
    commander: UserId,
    search: SearchId,
    id: TeamId,
    source: UserId,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    let team = find_present(&mut tx, search, id).await?;
    attach(&mut tx, commander, &team, source).await?;
    Ok(tx.commit().await?)
}

/// Does the work of [`add`] within the caller's transaction.
pub async fn attach(tx: &mut Tx, commander: UserId, team: &Team, source: UserId) -> Result<()> {
    let search = team.search;
    let page = pages::to_user(tx, search, source).await?;
    let has_joined = page.is_some_and(|page| page.state.has_joined());
    let tracker = trackers::kind(tx, source).await?;
    if !has_joined && tracker.is_none() {
        return Err(refusal(say!("refusal-source-not-joined")));
    }
    if team.has_source(source) {
        return membership::arrive(tx, search, source).await;
    }
    if team.sources.len() >= MAX_SOURCES {
        let cause = say!("refusal-too-many-sources", count = MAX_SOURCES);
        return Err(refused(ErrorCode::TooMany, cause));
    }

    let name = presence::of(tx, source).await?.name;
    let former = teams::of_source(tx, search, source).await?;
    match &former {
        Some(former) if former.user() == source => check_can_merge(tx, former).await?,
        Some(former) => check_can_spare(tx, former, source).await?,
        None => {}
    }
    let unfounded = || {
        let kind = TeamKind::of_newcomer(tracker.unwrap_or_default(), &[]);
        Team::new(search, source, TeamProfile::new(&name, kind, 1), now())
    };
    let founded = rows::founded_by(tx, search, source).await?;
    let merged = Team {
        merged_into: Some(team.id),
        sources: Vec::new(),
        back_by: None,
        back_by_set_at: None,
        ..founded.unwrap_or_else(unfounded)
    };
    teams::save(tx, &merged).await?;
    if let Some(former) = former.filter(|former| former.user() != source) {
        announce_removal(tx, commander, &former, source).await?;
    }

    membership::arrive(tx, search, source).await?;
    move_tracks(tx, search, source, team.user()).await?;
    let team = find(tx, search, team.id).await?;
    teams::save(tx, &team).await?;
    teams::follow_change(tx, &team).await?;
    for task in tasks::of_team(tx, search, team.user()).await? {
        publish::task_to_source(tx, task, source);
    }
    note(tx, commander, &team, TeamNews::SourceAdded { name }).await
}

/// Refuses to merge a team that is more than a phone or a tracker. Its tasks and their credit would
/// pass to a team that has not done them.
async fn check_can_merge(conn: &mut Conn, team: &Team) -> Result<()> {
    let name = team.label();
    if team.is_stand_in || team.sources.len() > 1 {
        return Err(refusal(say!("refusal-source-is-team", team = name)));
    }
    let mut all_tasks = tasks::of_search(conn, team.search).await?;
    all_tasks.retain(|task| task.user == team.user());
    if all_tasks.iter().any(|task| task.is_in_hand()) {
        return Err(refusal(say!("refusal-source-has-task", team = name)));
    }
    if all_tasks
        .iter()
        .any(|task| !task.withdrawn || task.debrief.is_some())
    {
        return Err(refusal(say!("refusal-source-has-worked", team = name)));
    }
    Ok(())
}

/// Refuses to take from a team the phone by which alone it is still in the search.
async fn check_can_spare(conn: &mut Conn, team: &Team, source: UserId) -> Result<()> {
    let mut others = teams::joined_sources(conn, team).await?;
    others.retain(|other| other.page.user != source);
    if team.has_left || teams::is_manned(team, &others) {
        return Ok(());
    }
    Err(refusal(say!("refusal-last-source", team = team.label())))
}

/// Makes the receivers' tracks of one team those of another.
async fn move_tracks(tx: &mut Tx, search: SearchId, from: UserId, to: UserId) -> Result<()> {
    for (_, mut track) in tracks::of_search(tx, search).await? {
        if track.usage.team == Some(from) {
            track.usage.team = Some(to);
            tracks::update(tx, &track).await?;
        }
    }
    Ok(())
}

/// Takes a source from a team, so that it is a team of its own again. One that the team does not
/// have is no error.
pub async fn remove(
    state: &TeamsState,
    commander: UserId,
    search: SearchId,
    id: TeamId,
    source: UserId,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    let team = find(&mut tx, search, id).await?;
    if !team.has_source(source) {
        return Ok(());
    }
    if source == team.user() {
        return Err(refusal(say!("refusal-founder-stays", team = team.label())));
    }
    check_can_spare(&mut tx, &team, source).await?;

    let founded = rows::founded_by(&mut tx, search, source).await?;
    let page = pages::to_user(&mut tx, search, source).await?;
    let (mut founded, page) = founded.zip(page).ok_or_else(|| not_found("source"))?;
    founded.merged_into = None;
    rows::save(&mut tx, &founded).await?;
    announce_removal(&mut tx, commander, &team, source).await?;
    let founded = teams::follow_page(&mut tx, &page).await?;
    teams::follow_change(&mut tx, &founded).await?;
    Ok(tx.commit().await?)
}

/// Tells all whom it concerns that `source`, whose row has been changed, no longer goes with `team`.
async fn announce_removal(
    tx: &mut Tx,
    commander: UserId,
    team: &Team,
    source: UserId,
) -> Result<()> {
    let team = find(tx, team.search, team.id).await?;
    teams::save(tx, &team).await?;
    // A phone that has left has dropped its tasks, and must not learn of the team's newer ones.
    let page = pages::to_user(tx, team.search, source).await?;
    if page.is_some_and(|page| page.state.has_joined()) {
        for mut task in tasks::of_team(tx, team.search, team.user()).await? {
            task.withdrawn = true;
            publish::task_to_source(tx, task, source);
        }
    }
    let name = presence::of(tx, source).await?.name;
    note(tx, commander, &team, TeamNews::SourceRemoved { name }).await
}
