//! A team's check-ins, the positions that a commander enters for it, and its time to be back.

use stopa_domain::{DeviceId, Fix, Metres, SearchId, TeamId, UserId};
use stopa_protocol::{BackBy, CheckIn, ErrorCode, MAX_TIME_OUT, Search, TeamNews};

use super::{TeamsState, find_present, note};
use crate::accounts::db::presence;
use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::{Result, refused};
use crate::base::language::{self, say};
use crate::callout::statuses;
use crate::planning::db::assignments;
use crate::planning::tasks::store;
use crate::searches;
use crate::searches::teams;

/// How far from the last sighting a team can be said to be. A position beyond has been mistyped.
const MAX_DISTANCE: Metres = Metres(100_000.0);

/// Returns the search, or a refusal if it has been closed for so long that nobody is out.
pub async fn check_teams_may_be_out(conn: &mut Conn, id: SearchId) -> Result<Search> {
    let search = searches::find(conn, id).await?;
    if search.may_have_teams_out(now()) {
        Ok(search)
    } else {
        searches::find_open(conn, id).await
    }
}

/// Returns the latest position of the team that `source` belongs to, as other teams may see it.
pub async fn latest_fix(conn: &mut Conn, search: SearchId, source: UserId) -> Result<Option<Fix>> {
    let Some(team) = teams::of_source(conn, search, source).await? else {
        return Ok(None);
    };
    let mut fixes = Vec::from_iter(team.reported.filter(|_| !team.has_left));
    for source in teams::joined_sources(conn, &team).await? {
        let presence = presence::of(conn, source.page.user).await?;
        fixes.extend(statuses::teammate(&source.page, presence).presence.last_fix);
    }
    Ok(fixes.into_iter().max_by_key(|fix| fix.at))
}

/// Notes that a team has just been heard from, and where it is if it has said so. Such a position
/// moves the team's marker, but joins no trail and so earns no coverage.
pub async fn check_in(
    state: &TeamsState,
    commander: UserId,
    search: SearchId,
    id: TeamId,
    CheckIn { position }: CheckIn,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    let last_seen = check_teams_may_be_out(&mut tx, search).await?.last_seen;
    let mut team = find_present(&mut tx, search, id).await?;
    let at = now();
    team.last_check_in = Some(at);

    if let Some(position) = position {
        let distance = last_seen.distance_to(position);
        if distance > MAX_DISTANCE {
            let distance = language::current().distance(distance);
            let cause = say!("refusal-team-far", distance = distance);
            return Err(refused(ErrorCode::BadRequest, cause));
        }
        let fix = Fix {
            position,
            accuracy: None,
            at,
        };
        team.reported = Some(fix);
        // The other teams' phones know a team by its founder's presence.
        if team.is_stand_in {
            let latest = presence::LatestFix {
                user: team.user(),
                device: DeviceId::from(0),
                seq: at.0,
                fix,
            };
            presence::advance_fixes(&mut tx, &[latest]).await?;
        }
    }

    teams::save(&mut tx, &team).await?;
    note(&mut tx, commander, &team, TeamNews::CheckedIn { position }).await?;
    if team.is_stand_in {
        // This commits.
        statuses::note_contact(tx, &[team.user()]).await
    } else {
        Ok(tx.commit().await?)
    }
}

/// Sets when a team is to be back, or that it is back. The times of its tasks in hand move with it,
/// so that the commander has one time to watch.
pub async fn set_back_by(
    state: &TeamsState,
    commander: UserId,
    search: SearchId,
    id: TeamId,
    BackBy { at }: BackBy,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    check_teams_may_be_out(&mut tx, search).await?;
    let mut team = find_present(&mut tx, search, id).await?;
    let now = now();

    let news = if let Some(at) = at {
        if at <= now || at.since(now) > MAX_TIME_OUT {
            let cause = say!(
                "refusal-team-back-by",
                hours = MAX_TIME_OUT.as_secs() / 3600
            );
            return Err(refused(ErrorCode::BadRequest, cause));
        }
        team.back_by_set_at = team.back_by_set_at.or(Some(now));
        TeamNews::BackIn {
            minutes: at.since(now).as_secs().div_ceil(60),
        }
    } else {
        team.back_by_set_at = None;
        team.last_check_in = Some(now);
        TeamNews::Back
    };
    team.back_by = at;
    teams::save(&mut tx, &team).await?;
    for mut task in assignments::of_team(&mut tx, search, team.user()).await? {
        if task.is_in_hand() && task.back_by.is_some() {
            task.back_by = at;
            store::save(&mut tx, &task).await?;
        }
    }
    note(&mut tx, commander, &team, news).await?;
    Ok(tx.commit().await?)
}
