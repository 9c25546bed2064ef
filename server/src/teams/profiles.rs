//! Checking and changing what a commander enters about a team.

use stopa_domain::{SearchId, TeamId, UserId};
use stopa_geodata::spreadsheet::folded;
use stopa_protocol::{
    CHECK_IN_MIN_RANGE, ErrorCode, MAX_TEAM_HEADS, Team, TeamChange, TeamNews, TeamProfile,
};

use super::{TeamsState, find, note};
use crate::accounts::db::stand_ins;
use crate::base::db::Conn;
use crate::base::error::{Result, refused};
use crate::base::language::say;
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::callout::statuses;
use crate::searches;
use crate::searches::teams;

/// Returns a search's teams in the order of joining, those that have left too.
pub async fn list(state: &TeamsState, search: SearchId) -> Result<Vec<Team>> {
    let conn = &mut *state.base.db.read().await?;
    searches::find(conn, search).await?;
    Ok(teams::of_search(conn, search).await?)
}

/// Changes some fields of a team's profile. A closed search allows that too, since its coverage and
/// its attendance rest on the kinds and the head counts.
pub async fn change(
    state: &TeamsState,
    commander: UserId,
    search: SearchId,
    id: TeamId,
    change: TeamChange,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    searches::find(&mut tx, search).await?;
    let mut team = find(&mut tx, search, id).await?;
    let before = team.profile.clone();
    let after = validate(before.clone().changed(change))?;
    if after == before {
        return Ok(());
    }
    if folded(&after.name) != folded(&before.name) {
        check_name_is_free(&mut tx, search, &after.name).await?;
    }

    team.profile = after.clone();
    teams::save(&mut tx, &team).await?;
    if after.kind != before.kind || after.heads != before.heads {
        teams::follow_change(&mut tx, &team).await?;
    }
    if team.is_stand_in {
        stand_ins::update(&mut tx, team.user(), &after.name, &after.leader_phone).await?;
        statuses::announce(&mut tx, team.user()).await?;
    }
    let news = TeamNews::Changed {
        before: Box::new(before),
        after: Box::new(after),
    };
    note(&mut tx, commander, &team, news).await?;
    Ok(tx.commit().await?)
}

/// Returns the profile with its texts cleaned, or the refusal for the first thing that is wrong with
/// it.
pub fn validate(mut profile: TeamProfile) -> Result<TeamProfile> {
    let texts = [
        (&mut profile.name, "team's name"),
        (&mut profile.leader, "leader's name"),
        (&mut profile.leader_phone, "leader's phone"),
        (&mut profile.organisation, "organisation"),
        (&mut profile.call_sign, "call sign"),
        (&mut profile.channel, "channel"),
    ];
    for (text, what) in texts {
        sanitize(text, what, MAX_LINE_CHARS)?;
    }

    let cause = if profile.name.is_empty() {
        say!("refusal-team-name")
    } else if !(1..=MAX_TEAM_HEADS).contains(&profile.heads) {
        say!("refusal-team-heads", most = MAX_TEAM_HEADS)
    } else if !CHECK_IN_MIN_RANGE.contains(&profile.check_in_min) {
        say!(
            "refusal-team-check-in",
            least = *CHECK_IN_MIN_RANGE.start(),
            most = *CHECK_IN_MIN_RANGE.end()
        )
    } else {
        return Ok(profile);
    };
    Err(refused(ErrorCode::BadRequest, cause))
}

/// Refuses a name that a team in the search has already. Two commanders who add the same crew would
/// otherwise count it twice, and nobody could tell the two apart on the radio.
pub async fn check_name_is_free(conn: &mut Conn, search: SearchId, name: &str) -> Result<()> {
    let wanted = folded(name);
    for team in teams::of_search(conn, search).await? {
        if !team.has_left && folded(&team.profile.name) == wanted {
            let cause = say!("refusal-team-exists", team = team.profile.name);
            return Err(refused(ErrorCode::BadRequest, cause));
        }
    }
    Ok(())
}
