//! Adding a team to a search, standing it down, and bringing it back.

use stopa_domain::{PageState, SearchId, Status, TeamId, UserId};
use stopa_protocol::{ErrorCode, Happening, NewTeam, Team, TeamNews};

use super::{TeamsState, find, note, profiles, sources};
use crate::accounts::db::{stand_ins, trackers};
use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, refused};
use crate::base::language::say;
use crate::base::random::new_id;
use crate::callout::{paging, statuses};
use crate::searches;
use crate::searches::db::{pages, teams as rows};
use crate::searches::{log, teams};

/// Adds a team that is at hand. Its founder is a stand-in, so that the team outlasts any phone or
/// tracker that it is given.
pub async fn add(
    state: &TeamsState,
    commander: UserId,
    search: SearchId,
    new: NewTeam,
) -> Result<Team> {
    let profile = profiles::validate(new.profile)?;
    let mut tx = state.base.db.write().await?;
    searches::find_open(&mut tx, search).await?;

    let founder: UserId = new_id();
    let team = Team {
        is_stand_in: true,
        ..Team::new(search, founder, profile.clone(), now())
    };
    // A phone's own team has its owner's name, and is about to be merged into this one.
    let phones_team = match new.source {
        Some(source) => teams::get(&mut tx, search, source.into()).await?,
        None => None,
    };
    if phones_team.is_none_or(|founded| founded.profile.name != profile.name) {
        profiles::check_name_is_free(&mut tx, search, &profile.name).await?;
    }
    stand_ins::insert(&mut tx, founder, &profile.name, &profile.leader_phone).await?;
    statuses::set_status(&mut tx, founder, Status::OnDuty, None, None).await?;
    rows::save(&mut tx, &team).await?;
    let news = TeamNews::Added {
        kind: profile.kind,
        heads: profile.heads,
    };
    note(&mut tx, commander, &team, news).await?;
    arrive(&mut tx, search, founder).await?;
    statuses::announce(&mut tx, founder).await?;
    teams::follow_change(&mut tx, &team).await?;

    if let Some(source) = new.source {
        sources::attach(&mut tx, commander, &team, source).await?;
    }
    let team = find(&mut tx, search, team.id).await?;
    tx.commit().await?;
    Ok(team)
}

/// Puts a stand-in or a tracker into a search, as if it had been paged and had arrived.
pub async fn arrive(tx: &mut Tx, search: SearchId, user: UserId) -> Result<()> {
    let earlier = pages::to_user(tx, search, user).await?;
    if !earlier.as_ref().is_some_and(|page| page.state.has_joined()) {
        let page = paging::next_round(earlier, search, user, now());
        paging::set_state(tx, page, PageState::Arrived).await?;
    }
    Ok(())
}

/// Stands a team down with all of its sources. One that has left already is no error. A closed search
/// allows this while its teams may be on their way back.
pub async fn stand_down(
    state: &TeamsState,
    commander: UserId,
    search: SearchId,
    id: TeamId,
) -> Result<()> {
    let mut tx = state.base.db.write_urgent().await?;
    super::whereabouts::check_teams_may_be_out(&mut tx, search).await?;
    let team = find(&mut tx, search, id).await?;
    if team.has_left {
        return Ok(());
    }
    let stood_down = Happening::StoodDown {
        team: teams::label(&mut tx, &team).await?,
    };
    log::note(&mut tx, search, commander, stood_down).await?;
    paging::cancel_unanswered(&mut tx, &team).await?;
    // Each is read anew, since one's leaving may take others with it.
    while let Some(source) = teams::joined_sources(&mut tx, &team).await?.pop() {
        paging::set_state(&mut tx, source.page, PageState::Cancelled).await?;
    }
    Ok(tx.commit().await?)
}

/// Brings back a team that has left, as on the next morning. A phone's owner must answer for
/// themselves, so a team that a phone has founded is refused.
pub async fn rejoin(
    state: &TeamsState,
    commander: UserId,
    search: SearchId,
    id: TeamId,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    let team = find(&mut tx, search, id).await?;
    if !team.has_left {
        return Ok(());
    }
    if !team.is_stand_in && trackers::kind(&mut tx, team.user()).await?.is_none() {
        let cause = say!("refusal-team-cannot-rejoin", team = team.label());
        return Err(refused(ErrorCode::BadRequest, cause));
    }
    profiles::check_name_is_free(&mut tx, search, &team.profile.name).await?;
    note(&mut tx, commander, &team, TeamNews::Rejoined).await?;
    arrive(&mut tx, search, team.user()).await?;
    Ok(tx.commit().await?)
}
