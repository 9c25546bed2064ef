//! A cache of the tracks and the coverage of the searches that are being looked at. Each use checks
//! them against the database, and reads only what is new.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use stopa_coverage::{Area, Evidence, Segments, Source, Survey};
use stopa_domain::{Participant, SearchId, TeamKind, Timestamp, UserId};
use stopa_protocol::{Assignment, Coverage, Plan, Search, SuccessAt, Team, Track};

use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::planning::db::sectors;
use crate::searches::{find, teams};
use crate::tracking::per_search::PerSearch;
use crate::tracking::trails::{SearchTrails, TeamTrail};
use crate::tracking::{TrackingState, credit, db, trails};

/// How long the curve of success is reused while only a few points have been added. Working it out
/// goes through the whole search.
const MAX_CURVE_AGE: Duration = Duration::from_secs(120);
/// The share of all points that still counts as a few.
const FEW_POINTS_SHARE: f64 = 0.002;

/// The surveys that are held in memory, by search. A survey works coverage out from tracks.
#[derive(Default)]
pub struct Surveys {
    inputs: PerSearch<Option<Arc<SurveyInputs>>>,
    present: PerSearch<CachedSurvey>,
    /// The surveys for past moments and for the curve. They are apart, so that a replay does not
    /// slow the present picture down.
    past: PerSearch<CachedSurvey>,
}

/// The parts of one team's trail that may earn coverage.
#[derive(Clone)]
struct Walk {
    name: String,
    kind: Participant,
    /// How many points the whole trail had, which shows whether it has grown since.
    point_count: usize,
    searched: Segments,
}

/// All that a search's coverage is worked out from, as it stood at one moment: the search, its
/// plan, its teams and their tasks, and what has been walked.
pub struct SurveyInputs {
    pub search: Search,
    pub plan: Arc<Plan>,
    pub teams: Vec<Team>,
    /// All tasks, the oldest first.
    pub tasks: Arc<Vec<Assignment>>,
    /// The tracks from files, each with the segments that count.
    pub files: Vec<(Track, Segments)>,
    walks: BTreeMap<UserId, Walk>,
    trail_revision: i64,
}

/// A survey, with its last answers.
#[derive(Default)]
struct CachedSurvey {
    survey: Survey,
    coverage: Option<CachedCoverage>,
    curve: Option<CachedCurve>,
}

/// A coverage, with what it was worked out from.
struct CachedCoverage {
    inputs: Arc<SurveyInputs>,
    until: Option<Timestamp>,
    coverage: Arc<Coverage>,
}

/// A curve of success, with what it was worked out from, and when.
struct CachedCurve {
    inputs: Arc<SurveyInputs>,
    made_at: Timestamp,
    curve: Vec<SuccessAt>,
}

impl Surveys {
    /// Drops all that is held of a search.
    pub async fn forget(&self, id: SearchId) {
        self.inputs.forget(id).await;
        self.present.forget(id).await;
        self.past.forget(id).await;
    }

    /// Frees what is held of the searches that nobody has looked at lately.
    pub async fn drop_unused(&self) {
        self.inputs.drop_unused().await;
        self.present.drop_unused().await;
        self.past.drop_unused().await;
    }
}

impl SurveyInputs {
    /// Returns the trails and the tracks from files that count, each with its name. Some of them
    /// earn no coverage.
    pub fn tracks(&self) -> Vec<(&str, stopa_coverage::Track)> {
        self.tracks_of(|_, _| true)
    }

    /// Returns those of the [`tracks`](Self::tracks) that earn coverage.
    pub fn credited_tracks(&self) -> Vec<(&str, stopa_coverage::Track)> {
        self.tracks_of(|team, source| {
            team.profile.kind.unit().is_some()
                && source.is_none_or(|source| credit::goes_with_searchers(team, source))
        })
    }

    /// Returns the tracks that have no team, and those that `is_wanted` accepts. It is given the
    /// team, and for a trail the kind of its source.
    fn tracks_of(
        &self,
        is_wanted: impl Fn(&Team, Option<Participant>) -> bool,
    ) -> Vec<(&str, stopa_coverage::Track)> {
        let mut tracks = Vec::new();
        for (&user, walk) in &self.walks {
            let team = credit::team_of(&self.teams, user);
            if team.is_some_and(|team| !is_wanted(team, Some(walk.kind))) {
                continue;
            }
            let source = if team.and_then(|team| self.collar_of(team)) == Some(user) {
                Source::Collar
            } else {
                Source::Live
            };
            let unit = team.and_then(|team| team.profile.kind.unit());
            let track = stopa_coverage::Track {
                id: user.to_string(),
                team: Some(team.map_or(user, Team::user)),
                unit: unit.unwrap_or_else(|| self.search.unit_of(user, walk.kind)),
                source,
                segments: walk.searched.clone(),
                known_at: self.search.opened_at,
            };
            tracks.push((walk.name.as_str(), track));
        }

        for (file, segments) in &self.files {
            let owner = file.usage.team;
            let team = owner.and_then(|user| credit::team_of(&self.teams, user));
            if !file.usage.counts || team.is_some_and(|team| !is_wanted(team, None)) {
                continue;
            }
            let source = if file.usage.is_collar {
                Source::Collar
            } else {
                Source::File
            };
            let track = stopa_coverage::Track {
                id: file.id.to_string(),
                team: team.map(Team::user).or(owner),
                unit: file.usage.unit,
                source,
                segments: segments.clone(),
                known_at: file.added_at,
            };
            tracks.push((file.name.as_str(), track));
        }
        tracks
    }

    /// Returns the source that is taken to be on a team's dog: the first walker's tracker that the
    /// team was given.
    fn collar_of(&self, team: &Team) -> Option<UserId> {
        let is_tracker = |user: &UserId| {
            let walk = self.walks.get(user);
            walk.is_some_and(|walk| walk.kind == Participant::Walker)
        };
        let collar = team.sources.iter().copied().skip(1).find(is_tracker);
        collar.filter(|_| team.profile.kind == TeamKind::AreaDog)
    }

    /// Returns whether anything may have been searched.
    fn has_work(&self) -> bool {
        !self.credited_tracks().is_empty() || self.tasks.iter().any(|task| task.debrief.is_some())
    }

    /// Returns how many points the teams' trails have together.
    fn point_count(&self) -> usize {
        self.walks.values().map(|walk| walk.point_count).sum()
    }

    /// Updates a survey to these inputs. With `until`, only what was walked by then counts.
    fn apply_to(&self, survey: &mut Survey, until: Option<Timestamp>) {
        let named = self.credited_tracks().into_iter();
        let tracks: Vec<_> = named.map(|(_, track)| track).collect();
        let areas = self.plan.sectors.iter().map(Area::from);
        let method = (&self.search).into();
        let evidence = Evidence {
            tracks: &tracks,
            crews: &credit::crews(&self.teams, &self.tasks),
            estimates: &credit::estimates(&self.teams, &self.tasks),
            wider_zones: &self.plan.wider_zones,
        };
        survey.update_with(areas, &self.plan.zones, evidence, &method, until);
    }
}

/// Returns the search's present inputs. It gives the same `Arc` for as long as nothing has changed.
pub async fn current_inputs(state: &TrackingState, id: SearchId) -> Result<Arc<SurveyInputs>> {
    let mut slot = state.surveys.inputs.lock(id).await;
    let known = slot.clone();
    let (trail_revision, walks) = trails::with(state, id, move |trails| {
        (trails.revision(), walks(trails, known))
    })
    .await?;

    let mut conn = state.base.db.read_bulk().await?;
    // In one transaction, so that the plan and the files go with the search's revisions.
    let reading = &mut *sqlx::Connection::begin(&mut *conn).await?;
    let search = find(reading, id).await?;
    if let Some(known) = slot.as_ref()
        && known.search == search
        && known.trail_revision == trail_revision
    {
        return Ok(known.clone());
    }

    let known = slot.as_deref();
    let plan = match known {
        Some(known) if known.search.plan_revision == search.plan_revision => known.plan.clone(),
        _ => Arc::new(sectors::plan(reading, id).await?),
    };
    let files = match known {
        Some(known) if known.search.track_revision == search.track_revision => known.files.clone(),
        Some(known) => read_files(reading, id, &known.files).await?,
        None => read_files(reading, id, &[]).await?,
    };
    let tasks = match known {
        Some(known) if known.search == search => known.tasks.clone(),
        _ => Arc::new(credit::read_tasks(reading, id).await?),
    };
    let inputs = Arc::new(SurveyInputs {
        search,
        plan,
        teams: teams::of_search(reading, id).await?,
        tasks,
        files,
        walks,
        trail_revision,
    });
    *slot = Some(inputs.clone());
    Ok(inputs)
}

/// Returns each team's walk. That of a trail which has not grown is reused from `known`.
fn walks(trails: &SearchTrails, known: Option<Arc<SurveyInputs>>) -> BTreeMap<UserId, Walk> {
    let walk = |(&user, trail): (&UserId, &TeamTrail)| {
        let point_count = trail.points.len();
        let earlier = known.as_ref().and_then(|inputs| inputs.walks.get(&user));
        let walk = match earlier {
            Some(earlier) if earlier.point_count == point_count => earlier.clone(),
            _ => Walk {
                name: trail.name.clone(),
                kind: trail.kind,
                point_count,
                searched: trail.searched_segments(),
            },
        };
        (user, walk)
    };
    trails.teams.iter().map(walk).collect()
}

/// Reads the search's tracks from files, each with the segments that count. Those of an unchanged
/// track are reused from `known`.
async fn read_files(
    conn: &mut Conn,
    id: SearchId,
    known: &[(Track, Segments)],
) -> Result<Vec<(Track, Segments)>> {
    let known: HashMap<_, _> = known.iter().map(|file| (file.0.id, file)).collect();
    let mut files = Vec::new();
    for (_, track) in db::tracks::of_search(conn, id).await? {
        let segments = match known.get(&track.id) {
            Some((same, segments)) if *same == track => segments.clone(),
            _ if track.usage.counts => {
                let recorded = db::tracks::segments(conn, track.id).await?;
                let usage = track.usage;
                Arc::new(tokio::task::spawn_blocking(move || usage.applied(&recorded)).await?)
            }
            _ => Segments::default(),
        };
        files.push((track, segments));
    }
    files.sort_by_key(|(track, _)| (!track.is_near, track.added_at, track.start, track.id));
    Ok(files)
}

/// Returns the search's coverage, with the inputs that it comes from. With `until`, only what was
/// walked by then counts.
pub async fn coverage(
    state: &TrackingState,
    id: SearchId,
    until: Option<Timestamp>,
) -> Result<(Arc<SurveyInputs>, Arc<Coverage>)> {
    let surveys = if until.is_some() {
        &state.surveys.past
    } else {
        &state.surveys.present
    };
    // The lock comes first, so that those who have waited for it do not each bring the inputs of
    // another moment.
    let mut cached = surveys.lock(id).await;
    let inputs = current_inputs(state, id).await?;
    if let Some(last) = &cached.coverage
        && Arc::ptr_eq(&last.inputs, &inputs)
        && last.until == until
    {
        return Ok((inputs, last.coverage.clone()));
    }

    let working = tokio::task::spawn_blocking(move || {
        inputs.apply_to(&mut cached.survey, until);
        let coverage = Arc::new(cached.survey.coverage(id));
        cached.coverage = Some(CachedCoverage {
            inputs: inputs.clone(),
            until,
            coverage: coverage.clone(),
        });
        (inputs, coverage)
    });
    Ok(working.await?)
}

/// Returns the names of the sectors in which any ground has been searched. A change of plan waits
/// for this, so it takes the last coverage if that is current, and else outlines nothing.
pub async fn searched_sectors(state: &TrackingState, id: SearchId) -> Result<HashSet<String>> {
    if !current_inputs(state, id).await?.has_work() {
        return Ok(HashSet::new());
    }
    let mut cached = state.surveys.present.lock(id).await;
    let inputs = current_inputs(state, id).await?;
    let working = tokio::task::spawn_blocking(move || {
        let last = cached.coverage.as_ref();
        if !last.is_some_and(|last| Arc::ptr_eq(&last.inputs, &inputs)) {
            inputs.apply_to(&mut cached.survey, None);
        }
        let names = cached.survey.searched_sectors();
        names.map(str::to_owned).collect()
    });
    Ok(working.await?)
}

/// Returns the chance that the search would have found the person, over time.
pub async fn curve(state: &TrackingState, id: SearchId) -> Result<Vec<SuccessAt>> {
    let mut cached = state.surveys.past.lock(id).await;
    let inputs = current_inputs(state, id).await?;
    if let Some(last) = &cached.curve {
        let max_points = last.inputs.point_count() as f64 * (1.0 + FEW_POINTS_SHARE);
        let is_nearly_the_same = last.inputs.search == inputs.search
            && inputs.point_count() as f64 <= max_points
            && now().since(last.made_at) < MAX_CURVE_AGE;
        if Arc::ptr_eq(&last.inputs, &inputs) || is_nearly_the_same {
            return Ok(last.curve.clone());
        }
    }

    let working = tokio::task::spawn_blocking(move || {
        // The curve winds the survey on from its start by itself.
        inputs.apply_to(&mut cached.survey, Some(Timestamp(i64::MIN)));
        let curve = cached.survey.whole_curve();
        cached.curve = Some(CachedCurve {
            inputs,
            made_at: now(),
            curve: curve.clone(),
        });
        curve
    });
    Ok(working.await?)
}
