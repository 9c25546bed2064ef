//! Advice on where each team should go next, and the stamp that tells whether the coverage has
//! changed. The coverage itself is worked out in `surveys`.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use stopa_coverage::tasking;
use stopa_domain::{
    Means, Participant, Position, SearchId, Shift, ShiftState, Status, TeamKind, Timestamp,
};
use stopa_protocol::{
    Assignment, Coverage, Presence, Search, Team, TeamAdvice, Watch, shift_by_tasks,
};

use crate::accounts::db::presence;
use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::callout::statuses::teammate;
use crate::planning::db::assignments;
use crate::searches::db::pages;
use crate::searches::{find, teams};
use crate::tracking::surveys::SurveyInputs;
use crate::tracking::trails::{SearchTrails, TeamTrail};
use crate::tracking::{TrackingState, db, surveys, trails};

/// A team that can be sent somewhere.
struct JoinedTeam {
    team: Team,
    /// Those of its sources that are phones.
    phones: Vec<Presence>,
    /// Whether it has no unfinished task.
    is_free: bool,
    watch: Watch,
    /// Its work and rest by its tasks. It is `None` for a team whose founder is a phone, which
    /// tells them better.
    shift_by_tasks: Option<Shift>,
}

impl JoinedTeam {
    /// Returns the team's work and rest. Of several phones, the one that has worked most counts.
    fn shift(&self, trails: &SearchTrails, now: Timestamp) -> Shift {
        let by_phone = |phone: &Presence| {
            let trail = trails
                .teams
                .get(&phone.user)
                .into_iter()
                .flat_map(TeamTrail::trail_points)
                .map(|point| (point.at, point.searching));
            Shift::of(trail, phone.status == Status::InAction, !self.is_free, now)
        };
        let shifts = self.phones.iter().map(by_phone).chain(self.shift_by_tasks);
        shifts
            .max_by_key(|shift| (shift.out_min, shift.worked_min))
            .unwrap_or_default()
    }

    /// Returns whether any of the team's sources is this flank of a line.
    fn is_flank(&self, flank: &str) -> bool {
        let mut sources = self.team.sources.iter();
        sources.any(|source| source.to_string() == flank)
    }
}

/// Returns a text that changes whenever the coverage may have changed.
pub async fn stamp(state: &TrackingState, id: SearchId) -> Result<String> {
    let conn = &mut *state.base.db.read().await?;
    let mut hasher = DefaultHasher::new();
    serde_json::to_string(&find(conn, id).await?)?.hash(&mut hasher);
    let trail_revision = db::trails::revision(conn, id).await?;
    Ok(format!("{:x}.{trail_revision}", hasher.finish()))
}

/// Returns each joined team's work and rest, and the best next sectors for those that are free.
/// A vehicle's tracker that nobody has made into a team of searchers is left out.
pub async fn advice(state: &TrackingState, id: SearchId) -> Result<Vec<TeamAdvice>> {
    let (inputs, coverage) = surveys::coverage(state, id, None).await?;
    let teams = joined_teams(&mut *state.base.db.read().await?, id).await?;
    let with_shifts = move |trails: &SearchTrails| {
        let shifts: Vec<_> = teams.iter().map(|team| team.shift(trails, now())).collect();
        (teams, shifts)
    };
    let (teams, shifts) = trails::with(state, id, with_shifts).await?;
    let advising = move || advise(&inputs, &coverage, &teams, &shifts, now());
    Ok(tokio::task::spawn_blocking(advising).await?)
}

/// Reads the teams that get advice, in the order of joining.
async fn joined_teams(conn: &mut Conn, id: SearchId) -> Result<Vec<JoinedTeam>> {
    let all_tasks = assignments::of_search(conn, id).await?;
    let mut pages = pages::of_search(conn, id).await?;
    pages.retain(|page| page.state.has_joined());
    let pages: HashMap<_, _> = pages.into_iter().map(|page| (page.user, page)).collect();
    let users: Vec<_> = pages.keys().copied().collect();
    let mut presences = HashMap::new();
    for presence in presence::of_users(conn, &users).await? {
        if let Some(page) = pages.get(&presence.user) {
            presences.insert(presence.user, teammate(page, presence).presence);
        }
    }

    let mut joined = Vec::new();
    for team in teams::of_search(conn, id).await? {
        let founder = presences.get(&team.user()).map(|founder| founder.kind);
        let is_only_vehicle =
            founder == Some(Participant::Vehicle) && team.profile.kind == TeamKind::Patrol;
        if team.has_left || is_only_vehicle {
            continue;
        }
        let sources = team.sources.iter().filter_map(|user| presences.get(user));
        let sources: Vec<&Presence> = sources.collect();
        let tasks = all_tasks.iter().filter(|task| task.user == team.user());
        let tasks: Vec<&Assignment> = tasks.collect();
        let phones = sources.iter().filter(|source| !source.kind.has_no_app());
        let has_no_app = founder.is_none_or(Participant::has_no_app);
        joined.push(JoinedTeam {
            phones: phones.map(|&phone| phone.clone()).collect(),
            is_free: !tasks.iter().any(|task| task.is_in_hand()),
            watch: team.watch(&sources, &tasks),
            shift_by_tasks: has_no_app.then(|| shift_by_tasks(&tasks, now())),
            team,
        });
    }
    Ok(joined)
}

/// Returns the advice for each of `teams`, in their order, which is that of `shifts` too. Only those
/// that are free and fit get suggestions.
fn advise(
    inputs: &SurveyInputs,
    coverage: &Coverage,
    teams: &[JoinedTeam],
    shifts: &[Shift],
    now: Timestamp,
) -> Vec<TeamAdvice> {
    let search = &inputs.search;
    let mut advice = Vec::new();
    let mut ready = Vec::new();
    let mut ready_indexes = Vec::new();
    for (index, (joined, &shift)) in teams.iter().zip(shifts).enumerate() {
        let line = search.details.lines.values().find(|line| {
            let mut flanks = line.flanks.iter();
            flanks.any(|flank| joined.is_flank(flank) && line.holds(flank, Some(now)))
        });
        // A line takes one task, which is offered to the first of its flanks.
        let mut flanks = teams.iter().filter(|other| {
            line.is_some_and(|line| line.flanks.iter().any(|flank| other.is_flank(flank)))
        });
        let is_free = joined.is_free && flanks.clone().all(|flank| flank.is_free);
        let is_asked = flanks
            .next()
            .is_none_or(|first| first.team.id == joined.team.id);

        if is_free && is_asked && shift.state == ShiftState::Fit && search.is_open() {
            let profile = &joined.team.profile;
            let searcher = match line {
                Some(line) => Some((line.unit, line.unit.means(), line.heads)),
                None => (profile.kind.unit().zip(profile.kind.means()))
                    .map(|(unit, means)| (unit, means, profile.abreast())),
            };
            if let Some((unit, means, heads)) = searcher {
                let team = tasking::Team {
                    unit,
                    heads,
                    position: starting_point(search, joined, shift),
                    shift,
                };
                ready.push((team, means));
                ready_indexes.push(index);
            }
        }
        advice.push(TeamAdvice {
            user: joined.team.user(),
            shift,
            is_free,
            suggestions: Vec::new(),
            watch: joined.watch,
        });
    }

    let ready: Vec<(_, Means)> = ready.iter().map(|(team, means)| (team, *means)).collect();
    let lists = tasking::suggest_by_means(
        &ready,
        &inputs.plan.sectors,
        &coverage.sectors,
        &search.details.forces,
        &inputs.plan.tables,
    );
    for (index, suggestions) in ready_indexes.into_iter().zip(lists) {
        advice[index].suggestions = suggestions;
    }
    advice
}

/// Returns where a team would set out from. Until a phone has been in action, its team is at the
/// meeting point or driving there.
fn starting_point(search: &Search, joined: &JoinedTeam, shift: Shift) -> Position {
    let is_in_action = |phone: &Presence| phone.status == Status::InAction;
    let has_started = joined.phones.is_empty()
        || joined.phones.iter().any(is_in_action)
        || joined.team.reported.is_some()
        || shift.out_min > 0;
    match joined.watch.fix {
        Some(fix) if has_started => fix.position,
        _ => search.meeting_point(),
    }
}
