//! Putting a search's rows of attendance together.

use std::collections::{BTreeMap, HashMap};

use stopa_coverage::{Source, Track};
use stopa_domain::{Metres, Participant, SearchId, TeamKind, Timestamp, Unit, UserId};
use stopa_protocol::{
    Assignment, Attendance, AttendanceCorrection, Presence, Search, Team, TrailPoint,
};

use crate::accounts::collation::sort_key;
use crate::accounts::db::presence;
use crate::attendance::db::PageChange;
use crate::attendance::measuring::{self, Evidence};
use crate::attendance::turnouts::{self, Turnout};
use crate::attendance::{AttendanceState, db};
use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::planning::db::assignments;
use crate::searches::teams;
use crate::tracking::trails::SearchTrails;
use crate::tracking::{surveys, trails};

/// A search's rows as its records give them, before any correction.
pub struct Measured {
    pub search: Search,
    rows: Vec<MeasuredRow>,
}

struct MeasuredRow {
    row: Attendance,
    /// Whether anything says that they came, or meant to. A team that stays in the search overnight
    /// may never come back.
    is_listed: bool,
}

/// What the rows are worked out from, but for the trails.
struct Records {
    search: Search,
    histories: BTreeMap<UserId, Vec<PageChange>>,
    people: HashMap<UserId, Presence>,
    teams: Vec<Team>,
    tasks: Vec<Assignment>,
    tracks: Vec<Track>,
    now: Timestamp,
}

/// Returns a search's attendance: by name, and each one's rows by time.
pub async fn of_search(state: &AttendanceState, search: SearchId) -> Result<Vec<Attendance>> {
    let measured = measure(state, search).await?;
    measured
        .read_corrected(&mut *state.base.db.read().await?)
        .await
}

/// Works out a search's rows from its pages, tasks and trails. It goes through every trail, so it
/// must not run inside a transaction.
pub async fn measure(state: &AttendanceState, id: SearchId) -> Result<Measured> {
    let inputs = surveys::current_inputs(&state.tracking, id).await?;
    let mut conn = state.base.db.read_bulk().await?;
    let histories = db::page_histories(&mut conn, id).await?;
    let users: Vec<_> = histories.keys().copied().collect();
    let people = presence::of_users(&mut conn, &users).await?;
    let records = Records {
        search: inputs.search.clone(),
        histories,
        people: people
            .into_iter()
            .map(|person| (person.user, person))
            .collect(),
        teams: teams::of_search(&mut conn, id).await?,
        tasks: assignments::of_search(&mut conn, id).await?,
        tracks: inputs
            .tracks()
            .into_iter()
            .map(|(_, track)| track)
            .collect(),
        now: now(),
    };
    drop(conn);

    trails::with(&state.tracking, id, move |trails| {
        let users = records.histories.keys();
        let rows = users
            .flat_map(|&user| records.rows_of(user, trails))
            .collect();
        Measured {
            search: records.search,
            rows,
        }
    })
    .await
}

impl Measured {
    /// Returns the rows with the stored corrections applied, and with those that were added.
    pub async fn read_corrected(&self, conn: &mut Conn) -> Result<Vec<Attendance>> {
        let corrections = db::corrections(conn, self.search.id).await?;
        let now = now();
        let mut rows = Vec::new();
        for MeasuredRow { row, is_listed } in &self.rows {
            let correction = corrections
                .iter()
                .find(|stored| (stored.user, stored.part) == (row.user, row.part));
            if *is_listed || correction.is_some() {
                let figures = correction.map(|stored| stored.figures.clone());
                rows.push(apply(row.clone(), figures.unwrap_or_default(), now));
            }
        }
        for added in corrections.iter().filter(|stored| stored.is_added) {
            let member = presence::of(conn, added.user).await?;
            let row = Attendance {
                released_at: self.end_of_work(&added.figures),
                ..blank_row(&member, added.part)
            };
            rows.push(apply(row, added.figures.clone(), now));
        }
        rows.sort_by_cached_key(|row| {
            let time = row.began_at().unwrap_or(Timestamp(row.part));
            (sort_key(&row.name), row.user, time)
        });
        Ok(rows)
    }

    /// Returns when the stretch of work ended in which an added row begins, if it has.
    fn end_of_work(&self, figures: &AttendanceCorrection) -> Option<Timestamp> {
        let began_at = figures.left_at.or(figures.arrived_at)?;
        turnouts::end_of_work(&turnouts::shifts(&self.search), began_at)
    }
}

/// Returns the row with a correction's figures in place of its own, and its hours worked out.
fn apply(row: Attendance, correction: AttendanceCorrection, now: Timestamp) -> Attendance {
    let mut row = Attendance {
        heads: correction.heads.unwrap_or(row.heads),
        called_at: correction.called_at.or(row.called_at),
        left_at: correction.left_at.or(row.left_at),
        arrived_at: correction.arrived_at.or(row.arrived_at),
        released_at: correction.released_at.or(row.released_at),
        driven_km: correction.driven_km.or(row.driven_km),
        walked_km: correction.walked_km.or(row.walked_km),
        is_absent: correction.is_absent,
        correction,
        ..row
    };
    let end = row.released_at.unwrap_or(now);
    let length = row.began_at().map(|start| end.since(start));
    let seconds = length.unwrap_or_default().as_secs_f64();
    row.hours = (seconds / 36.0).round() / 100.0;
    let measured_min = row.field_min.min((seconds / 60.0).round() as u32);
    row.field_min = row.correction.field_min.unwrap_or(measured_min);
    row
}

/// Returns a row for one person, with no figures.
fn blank_row(person: &Presence, part: i64) -> Attendance {
    Attendance {
        user: person.user,
        part,
        team: None,
        name: person.name.clone(),
        organisation: String::new(),
        heads: 1,
        part_of: String::new(),
        is_member: person.kind == Participant::Member,
        called_at: None,
        left_at: None,
        arrived_at: None,
        field_min: 0,
        released_at: None,
        hours: 0.0,
        driven_km: None,
        walked_km: None,
        is_absent: false,
        correction: AttendanceCorrection::default(),
    }
}

/// Rounds a length to a tenth of a kilometre.
fn kilometres(Metres(metres): Metres) -> f64 {
    (metres / 100.0).round() / 10.0
}

fn is_motorised(kind: TeamKind) -> bool {
    matches!(kind, TeamKind::Patrol | TeamKind::Quad)
}

/// Returns whether a tracker of such a team is on its craft, and so neither drives nor walks.
fn has_craft(kind: TeamKind) -> bool {
    matches!(
        kind,
        TeamKind::Drone | TeamKind::ThermalDrone | TeamKind::Helicopter | TeamKind::Boat
    )
}

impl Records {
    /// Returns the rows of a team's founder, or of a member who goes with another's team. Any other
    /// source is counted in its team's row, and has none.
    fn rows_of(&self, user: UserId, trails: &SearchTrails) -> Vec<MeasuredRow> {
        let team = self.teams.iter().find(|team| team.has_source(user));
        let (Some(team), Some(person)) = (team, self.people.get(&user)) else {
            return Vec::new();
        };
        if team.user() != user && person.kind != Participant::Member {
            return Vec::new();
        }
        let turnouts = turnouts::of_history(&self.histories[&user], &self.search);
        let numbered = turnouts.into_iter().enumerate();
        numbered
            .map(|(index, turnout)| self.row(person, team, turnout, index == 0, trails))
            .collect()
    }

    fn row(
        &self,
        person: &Presence,
        team: &Team,
        mut turnout: Turnout,
        is_first: bool,
        trails: &SearchTrails,
    ) -> MeasuredRow {
        let user = person.user;
        let kind = team.profile.kind;
        let is_member = person.kind == Participant::Member;
        // Only members are paged. Anyone else joins on the spot.
        if !is_member && let Some(joined_at) = turnout.accepted_at.take() {
            turnout.arrived_at = Some(joined_at);
        }

        let carrier = self.carrier(person, team, trails);
        let is_team_task = |task: &&Assignment| task.user == team.user() || task.user == user;
        let tasks: Vec<_> = self.tasks.iter().filter(is_team_task).collect();
        let evidence = Evidence {
            turnout,
            trail: exact_fixes(trails, carrier.user, &turnout),
            tasks: &tasks,
            meeting_point: self.search.meeting_point(),
            has_phone: !carrier.kind.has_no_app(),
            is_motorised: is_motorised(kind),
            now: self.now,
        };
        let arrived_at = evidence.arrived_at();
        let in_field = arrived_at.map(|at| evidence.time_in_field(at));

        let is_on_craft = has_craft(kind) && carrier.kind.has_no_app();
        // A member's drive is in their own row.
        let is_own_drive = carrier.user == user || carrier.kind != Participant::Member;
        let driven = evidence
            .driven(arrived_at)
            .filter(|_| is_own_drive && !is_on_craft);
        let walks = self.walks(user, team, carrier.user);
        let walked = measuring::walked(user, &walks, &turnout, is_first)
            .filter(|_| !is_on_craft && !is_motorised(kind));

        let mut row = Attendance {
            team: Some(team.id),
            called_at: turnout.called_at.filter(|_| is_member),
            left_at: evidence.left_at(arrived_at),
            arrived_at,
            field_min: (in_field.unwrap_or_default().as_secs_f64() / 60.0).round() as u32,
            released_at: turnout.released_at,
            driven_km: driven.map(kilometres),
            walked_km: walked.map(kilometres),
            ..blank_row(person, turnout.since.0)
        };
        if team.user() != user {
            row.part_of.clone_from(&team.profile.name);
        } else {
            row.heads = team.profile.heads;
            row.organisation.clone_from(&team.profile.organisation);
            // A member claims under their own name, whatever their team is called.
            if !is_member {
                row.name.clone_from(&team.profile.name);
            }
        }
        let has_set_out = turnout.accepted_at.is_some() && row.driven_km.is_some_and(|km| km > 0.0);
        MeasuredRow {
            is_listed: turnout.is_expected || arrived_at.is_some() || has_set_out,
            row,
        }
    }

    /// Returns whose trail stands for a row: a member's own, and for any other team that of its best
    /// source. A phone is better than a tracker, which may be on a dog.
    fn carrier<'a>(
        &'a self,
        person: &'a Presence,
        team: &Team,
        trails: &SearchTrails,
    ) -> &'a Presence {
        if person.kind == Participant::Member {
            return person;
        }
        let with_trail = team.sources.iter().filter_map(|source| {
            let length = trails.teams.get(source)?.points.len();
            Some((self.people.get(source)?, length))
        });
        let best = with_trail.max_by_key(|&(source, length)| (!source.kind.has_no_app(), length));
        best.map_or(person, |(source, _)| source)
    }

    /// Returns the tracks that show a row's walking: its carrier's trail, and for a founder the
    /// team's files from the ground. A collar's file shows the dog's.
    fn walks(&self, user: UserId, team: &Team, carrier: UserId) -> Vec<&Track> {
        let trail_id = carrier.to_string();
        let is_walk = |track: &&Track| {
            let is_teams_file = track.source == Source::File
                && track.team == Some(user)
                && team.user() == user
                && matches!(track.unit, Unit::Dog | Unit::Line | Unit::Rider);
            track.id == trail_id || is_teams_file
        };
        self.tracks.iter().filter(is_walk).collect()
    }
}

/// Returns a user's fixes within a turnout, without the vague ones.
fn exact_fixes(trails: &SearchTrails, user: UserId, turnout: &Turnout) -> Vec<TrailPoint> {
    let points = trails
        .teams
        .get(&user)
        .into_iter()
        .flat_map(|trail| &trail.points);
    points
        .filter(|ranked| !ranked.stored.is_vague && turnout.contains(ranked.stored.point.at))
        .map(|ranked| ranked.stored.point)
        .collect()
}
