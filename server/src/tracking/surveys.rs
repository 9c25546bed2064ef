//! Keeps the tracks and the coverage of the searches that are being looked at in memory. Each use checks them against
//! the database, and reads only what is new.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use stopa_coverage::{Area, Segments, Source, Survey};
use stopa_domain::{Participant, SearchId, Timestamp, UserId};
use stopa_protocol::{Coverage, Plan, Search, SuccessAt, Track};

use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::planning;
use crate::searches::find;
use crate::tracking::per_search::PerSearch;
use crate::tracking::trails::{SearchTrails, TeamTrail};
use crate::tracking::{TrackingState, db, trails};

/// The curve goes through the whole search. While only a few points have been added, it is that old at most.
const CURVE_KEPT_FOR: std::time::Duration = std::time::Duration::from_secs(120);
/// As a share of all points.
const FEW_POINTS: f64 = 0.002;

#[derive(Default)]
pub struct Surveys {
    fields: PerSearch<Option<Arc<SearchRecord>>>,
    present: PerSearch<Surveyed>,
    /// Apart, so that a replay does not slow the present picture down.
    past: PerSearch<Surveyed>,
}

#[derive(Clone)]
pub struct Walk {
    name: String,
    kind: Participant,
    points: usize,
    searched: Segments,
}

/// All that has been walked in one search, at one moment.
pub struct SearchRecord {
    pub search: Search,
    pub plan: Arc<Plan>,
    /// Each with its segments as they count.
    pub files: Vec<(Track, Segments)>,
    walks: BTreeMap<UserId, Walk>,
    trail_revision: i64,
}

/// A survey, and its last answers with what they were worked out from.
#[derive(Default)]
struct Surveyed {
    survey: Survey,
    coverage: Option<(Arc<SearchRecord>, Option<Timestamp>, Arc<Coverage>)>,
    curve: Option<(Arc<SearchRecord>, Timestamp, Vec<SuccessAt>)>,
}

impl Surveys {
    pub async fn forget(&self, id: SearchId) {
        self.fields.forget(id).await;
        self.present.forget(id).await;
        self.past.forget(id).await;
    }

    pub async fn drop_unused(&self) {
        self.fields.drop_unused().await;
        self.present.drop_unused().await;
        self.past.drop_unused().await;
    }
}

/// The same `Arc` for as long as nothing has changed.
pub async fn record(state: &TrackingState, id: SearchId) -> Result<Arc<SearchRecord>> {
    let mut slot = state.surveys.fields.lock(id).await;
    let known = slot.clone();
    let (trail_revision, walks) = trails::with(state, id, move |trails| {
        (trails.revision(), walks(trails, known))
    })
    .await?;
    let known = slot.as_deref();
    let mut conn = state.base.db.read_bulk().await?;
    let moment = &mut *sqlx::Connection::begin(&mut *conn).await?;
    let search = find(moment, id).await?;
    if let Some(same) = slot
        .as_ref()
        .filter(|known| known.search == search && known.trail_revision == trail_revision)
    {
        return Ok(same.clone());
    }
    let plan = match known.filter(|known| known.search.plan_revision == search.plan_revision) {
        Some(known) => known.plan.clone(),
        None => Arc::new(planning::db::sectors::plan(moment, id).await?),
    };
    let files = match known {
        Some(known) if known.search.track_revision == search.track_revision => known.files.clone(),
        _ => files(moment, id, known.map_or(&[], |known| &known.files)).await?,
    };
    Ok(slot
        .insert(Arc::new(SearchRecord {
            search,
            plan,
            files,
            walks,
            trail_revision,
        }))
        .clone())
}

fn walks(trails: &SearchTrails, known: Option<Arc<SearchRecord>>) -> BTreeMap<UserId, Walk> {
    let walk = |(&user, trail): (&UserId, &TeamTrail)| {
        let points = trail.points.len();
        let same = known
            .as_ref()
            .and_then(|field| field.walks.get(&user))
            .filter(|walk| walk.points == points);
        let anew = || Walk {
            name: trail.name.clone(),
            kind: trail.kind,
            points,
            searched: trail.searched_segments(),
        };
        (user, same.cloned().unwrap_or_else(anew))
    };
    trails.teams.iter().map(walk).collect()
}

async fn files(
    conn: &mut Conn,
    id: SearchId,
    known: &[(Track, Segments)],
) -> Result<Vec<(Track, Segments)>> {
    let known: HashMap<_, _> = known.iter().map(|file| (file.0.id, file)).collect();
    let mut files = Vec::new();
    for (_, track) in db::tracks::of_search(conn, id).await? {
        let segments = match known.get(&track.id) {
            Some((same, segments)) if *same == track => segments.clone(),
            _ if track.usage.counts => Arc::new(
                track
                    .usage
                    .applied(&db::tracks::segments(conn, track.id).await?),
            ),
            _ => Segments::default(),
        };
        files.push((track, segments));
    }
    files.sort_by_key(|(track, _)| (!track.is_near, track.added_at, track.start, track.id));
    Ok(files)
}

/// With `until`, as it stood then.
pub async fn coverage(
    state: &TrackingState,
    id: SearchId,
    until: Option<Timestamp>,
) -> Result<(Arc<SearchRecord>, Arc<Coverage>)> {
    let surveys = if until.is_some() {
        &state.surveys.past
    } else {
        &state.surveys.present
    };
    // The lock first, so that those who have waited for it do not each bring another moment's field.
    let mut surveyed = surveys.lock(id).await;
    let field = record(state, id).await?;
    if let Some((known, moment, coverage)) = &surveyed.coverage
        && Arc::ptr_eq(known, &field)
        && *moment == until
    {
        return Ok((field, coverage.clone()));
    }
    let working = tokio::task::spawn_blocking(move || {
        field.apply_to(&mut surveyed.survey, until);
        let coverage = Arc::new(surveyed.survey.coverage(id));
        surveyed.coverage = Some((field.clone(), until, coverage.clone()));
        (field, coverage)
    });
    Ok(working.await?)
}

pub async fn curve(state: &TrackingState, id: SearchId) -> Result<Vec<SuccessAt>> {
    let mut surveyed = state.surveys.past.lock(id).await;
    let field = record(state, id).await?;
    if let Some((known, made_at, curve)) = &surveyed.curve {
        let is_nearly_the_same = known.search == field.search
            && field.points() as f64 <= known.points() as f64 * (1.0 + FEW_POINTS)
            && now().since(*made_at) < CURVE_KEPT_FOR;
        if Arc::ptr_eq(known, &field) || is_nearly_the_same {
            return Ok(curve.clone());
        }
    }
    let working = tokio::task::spawn_blocking(move || {
        // The curve winds the survey on from its start by itself.
        field.apply_to(&mut surveyed.survey, Some(Timestamp(i64::MIN)));
        let curve = surveyed.survey.curve();
        surveyed.curve = Some((field, now(), curve.clone()));
        curve
    });
    Ok(working.await?)
}

impl SearchRecord {
    /// Those that count, each with its name.
    pub fn tracks(&self) -> Vec<(&str, stopa_coverage::Track)> {
        let live = self.walks.iter().map(|(&user, walk)| {
            let unit = self.search.unit_of(user, walk.kind);
            let segments = walk.searched.clone();
            let known_at = self.search.opened_at;
            (
                walk.name.as_str(),
                stopa_coverage::Track {
                    id: user.to_string(),
                    team: Some(user),
                    unit,
                    source: Source::Live,
                    segments,
                    known_at,
                },
            )
        });
        let files = self
            .files
            .iter()
            .filter(|(track, _)| track.usage.counts)
            .map(
                |(
                    Track {
                        id,
                        name,
                        usage,
                        added_at,
                        ..
                    },
                    segments,
                )| {
                    let source = if usage.is_collar {
                        Source::Collar
                    } else {
                        Source::File
                    };
                    let segments = segments.clone();
                    (
                        name.as_str(),
                        stopa_coverage::Track {
                            id: id.to_string(),
                            team: usage.team,
                            unit: usage.unit,
                            source,
                            segments,
                            known_at: *added_at,
                        },
                    )
                },
            );
        live.chain(files).collect()
    }

    fn points(&self) -> usize {
        self.walks.values().map(|walk| walk.points).sum()
    }

    fn apply_to(&self, survey: &mut Survey, until: Option<Timestamp>) {
        let tracks: Vec<_> = self.tracks().into_iter().map(|(_, track)| track).collect();
        let areas = self.plan.sectors.iter().map(Area::from);
        survey.update(
            areas,
            &self.plan.zones,
            &tracks,
            &(&self.search).into(),
            until,
        );
    }
}
