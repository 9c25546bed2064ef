//! Keeps the tracks and the coverage of the searches that are being looked at in memory. Each use checks them against
//! the database, and reads only what is new.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, PoisonError};
use std::time::{Duration, Instant};

use stopa_coverage::{Area, Segments, Source, Survey, searched_parts};
use stopa_domain::{Participant, SearchId, Timestamp, UserId};
use stopa_protocol::{Plan, Search, Track, TrailPoint};
use tokio::sync::Mutex;

use super::searches::find;
use crate::app::App;
use crate::db::{Conn, presence, sectors, tracks, trails};
use crate::error::Result;

const KEPT_FOR: Duration = Duration::from_mins(10);

type Slot = Arc<Mutex<Option<Field>>>;

#[derive(Default)]
pub struct Surveys(std::sync::Mutex<HashMap<SearchId, (Instant, Slot)>>);

pub struct Walk {
    pub name: String,
    kind: Participant,
    pub trail: Vec<TrailPoint>,
    pub searched: Segments,
}

/// All that has been walked in one search.
pub struct Field {
    pub search: Search,
    pub plan: Plan,
    /// Each with its segments as they count.
    pub files: Vec<(Track, Segments)>,
    pub walks: BTreeMap<UserId, Walk>,
    present: Survey,
    /// Apart, so that a replay does not slow the present picture down.
    past: Survey,
}

impl Surveys {
    fn slot(&self, id: SearchId) -> Slot {
        let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        slots.retain(|_, (used, _)| used.elapsed() < KEPT_FOR);
        let (used, slot) = slots.entry(id).or_insert_with(|| (Instant::now(), Slot::default()));
        *used = Instant::now();
        slot.clone()
    }

    pub fn forget(&self, id: SearchId) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).remove(&id);
    }
}

/// Does `work` on a thread of its own.
pub async fn with<T: Send + 'static>(
    app: &App,
    id: SearchId,
    work: impl FnOnce(&mut Field) -> T + Send + 'static,
) -> Result<T> {
    let app = app.clone();
    // In a task of its own, so that a console that hangs up does not waste what has been read.
    let task = tokio::spawn(async move {
        let mut slot = app.surveys.slot(id).lock_owned().await;
        let mut conn = app.db.read().await?;
        let mut field = refreshed(&mut *sqlx::Connection::begin(&mut *conn).await?, id, slot.take()).await?;
        drop(conn);
        let working = tokio::task::spawn_blocking(move || (work(&mut field), field));
        let (result, field) = working.await?;
        *slot = Some(field);
        Ok(result)
    });
    task.await?
}

async fn refreshed(conn: &mut Conn, id: SearchId, known: Option<Field>) -> Result<Field> {
    let search = find(conn, id).await?;
    let mut field = match known {
        Some(field) if field.search.plan_revision == search.plan_revision => field,
        Some(field) => Field { plan: sectors::plan(conn, id).await?, ..field },
        None => {
            let (files, walks, present, past) = Default::default();
            Field {
                search: Search { track_revision: 0, ..search.clone() },
                plan: sectors::plan(conn, id).await?,
                files,
                walks,
                present,
                past,
            }
        }
    };
    if field.search.track_revision != search.track_revision {
        let mut old: HashMap<_, _> = field.files.drain(..).map(|file| (file.0.id, file)).collect();
        for (_, track) in tracks::of_search(conn, id).await? {
            let segments = match old.remove(&track.id) {
                Some((same, segments)) if same == track => segments,
                _ if track.usage.counts => Arc::new(track.usage.applied(&tracks::segments(conn, track.id).await?)),
                _ => Segments::default(),
            };
            field.files.push((track, segments));
        }
        field.files.sort_by_key(|(track, _)| (!track.is_near, track.added_at, track.start, track.id));
    }
    for (user, count) in trails::counts(conn, id).await? {
        let mut walk = match field.walks.remove(&user) {
            Some(walk) => walk,
            None => presence::of(conn, user).await.map(|own| Walk {
                name: own.name,
                kind: own.kind,
                trail: Vec::new(),
                searched: Segments::default(),
            })?,
        };
        if walk.trail.len() != count {
            walk.trail
                .extend(trails::of_team(conn, id, user, walk.trail.last().map_or(i64::MIN, |last| last.seq)).await?);
            // A backlog arrives after the newest fix.
            if walk.trail.len() != count {
                walk.trail = trails::of_team(conn, id, user, i64::MIN).await?;
            }
            walk.searched = searched_parts(&walk.trail);
        }
        field.walks.insert(user, walk);
    }
    Ok(Field { search, ..field })
}

impl Field {
    /// Those that count, each with its name.
    pub fn tracks(&self) -> Vec<(&str, stopa_coverage::Track)> {
        let live = self.walks.iter().map(|(&user, walk)| {
            let (unit, segments, known_at) =
                (self.search.unit_of(user, walk.kind), walk.searched.clone(), self.search.opened_at);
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
        let files = self.files.iter().filter(|(track, _)| track.usage.counts).map(
            |(Track { id, name, usage, added_at, .. }, segments)| {
                let (source, segments) =
                    (if usage.is_collar { Source::Collar } else { Source::File }, segments.clone());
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

    /// With `until`, as it stood then.
    pub fn survey(&mut self, until: Option<Timestamp>) -> &mut Survey {
        let tracks: Vec<_> = self.tracks().into_iter().map(|(_, track)| track).collect();
        let survey = if until.is_some() { &mut self.past } else { &mut self.present };
        survey.update(
            self.plan.sectors.iter().map(Area::from),
            &self.plan.zones,
            &tracks,
            &(&self.search).into(),
            until,
        );
        survey
    }
}
