//! Tracks from files. A closed search takes them too, since receivers are often read only back at base.

use std::collections::HashMap;
use std::time::Duration;

use sha2::{Digest, Sha256};
use stopa_coverage::Segments;
use stopa_domain::{SearchId, Timestamp, TrackId, Unit, UserId, credited};
use stopa_geodata::tracks::{self as files, Recording};
use stopa_protocol::{
    DrawnTrack, ErrorCode, Happening, Search, Shape, Track, TrackImport, TrackUsage, TrackWarning,
};

use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, not_found, refused};
use crate::base::random::new_id;
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::planning::plans::PlanSnapshot;
use crate::searches::db::pages;
use crate::searches::{find, log, store};
use crate::tracking::{TrackingState, db, surveys};

const MOST_TRACKS: usize = 10_000;
/// A new track is compared with the latest so many, which bounds the work.
const MOST_COMPARED: usize = 500;
/// A large import is committed in parts of about this size, in which a small track counts as `LEAST_TRACK_BYTES`.
const BYTES_AT_ONCE: usize = 4_000_000;
const LEAST_TRACK_BYTES: usize = 20_000;
/// Searching may begin before anyone opens the search here.
const HEAD_START: Duration = Duration::from_hours(12);

/// A timed track is known by its start, since a receiver goes on adding to the same file.
fn digest(recording: &Recording) -> Result<String> {
    let telling = recording.points().take(
        if recording.points().take(2).all(|point| point.at.is_some()) {
            2
        } else {
            usize::MAX
        },
    );
    Ok(hex::encode(Sha256::digest(db::tracks::packed(&[telling
        .copied()
        .collect()])?)))
}

/// A receiver also holds old walks, and the sectors' own outlines, which have no times. Those must not count unasked.
fn described(
    recording: &Recording,
    file: &str,
    search: &Search,
    [west, south, east, north]: [f64; 4],
) -> Track {
    let missing_since = search
        .details
        .persons
        .values()
        .filter_map(|person| person.missing_since)
        .min();
    let since: Timestamp = (search.opened_at - HEAD_START)
        .max(missing_since.unwrap_or_default())
        .min(search.opened_at);
    let is_near = recording.points().any(|own| {
        (west..=east).contains(&own.position.lon()) && (south..=north).contains(&own.position.lat())
    });
    let start = recording.start();
    let end = recording.end();
    let counts = is_near
        && end >= Some(since)
        && search.closed_at.is_none_or(|closed| start <= Some(closed));
    let from = Some(since).filter(|_| counts && start < Some(since));
    Track {
        id: new_id(),
        name: if recording.name.is_empty() {
            file
        } else {
            &recording.name
        }
        .to_owned(),
        file: file.to_owned(),
        points: recording.points().count(),
        length: recording.length(),
        start,
        end,
        warnings: recording.warnings.clone(),
        is_near,
        usage: TrackUsage {
            counts,
            team: None,
            unit: Unit::Dog,
            is_collar: false,
            from,
            until: None,
            adds_weeks: false,
            shift_minutes: 0,
        },
        added_at: now(),
    }
}

async fn finish(mut tx: Tx, id: SearchId) -> Result<()> {
    let search = find(&mut tx, id).await?;
    store(
        &mut tx,
        &Search {
            track_revision: search.track_revision + 1,
            ..search
        },
    )
    .await?;
    Ok(tx.commit().await?)
}

pub async fn import(
    state: &TrackingState,
    commander: UserId,
    id: SearchId,
    mut name: String,
    file: Vec<u8>,
) -> Result<TrackImport> {
    sanitize(&mut name, "file's name", MAX_LINE_CHARS)?;
    let PlanSnapshot { search, plan, .. } = PlanSnapshot::of(&state.base.db, id).await?;
    let bounds = Shape(
        plan.sectors
            .into_iter()
            .flat_map(|sector| sector.shape.0)
            .collect(),
    )
    .bounds()
    .unwrap_or_default();
    let field = surveys::record(state, id).await?;
    let mut counted: Vec<Segments> = field
        .tracks()
        .into_iter()
        .map(|(_, track)| track.segments)
        .collect();
    let reading = state.base.workers.run(move || {
        let recordings = files::read(&file, now())
            .map_err(|cause| refused(ErrorCode::BadFile, format!("{name}: {cause}")))?;
        let prepared = |own: Recording| {
            let digest = digest(&own)?;
            let track = described(&own, &name, &search, bounds);
            let packed = db::tracks::packed(&own.segments)?;
            let others = counted
                .iter()
                .rev()
                .take(MOST_COMPARED)
                .map(|other| other.as_slice());
            let has_twin = track.usage.counts && stopa_coverage::has_twin(&own.segments, others);
            counted.extend((track.usage.counts && !has_twin).then(|| own.segments.into()));
            Ok((digest, track, has_twin, packed))
        };
        recordings
            .into_iter()
            .map(prepared)
            .collect::<Result<Vec<_>>>()
    });
    let read = reading.await??;
    let mut tx = state.base.db.write().await?;
    let mut held: HashMap<_, _> = db::tracks::of_search(&mut tx, id)
        .await?
        .into_iter()
        .collect();
    let mut import = TrackImport {
        added: Vec::new(),
        known: 0,
    };
    let mut uncommitted_bytes = 0;
    for (digest, mut track, has_twin, packed) in read {
        // If this is cut short, the same file adds the rest.
        if uncommitted_bytes > BYTES_AT_ONCE {
            finish(tx, id).await?;
            tx = state.base.db.write().await?;
            held = db::tracks::of_search(&mut tx, id)
                .await?
                .into_iter()
                .collect();
            uncommitted_bytes = 0;
        }
        // One that has grown is the twin of its shorter self, which does not make it one.
        let counted_alone =
            |old: &Track| old.usage.counts && !old.warnings.contains(&TrackWarning::Twin);
        if has_twin && !held.get(&digest).is_some_and(counted_alone) {
            track.usage.counts = false;
            track.warnings.push(TrackWarning::Twin);
        }
        let track = match held.get(&digest) {
            Some(old) if old.points >= track.points => {
                import.known += 1;
                continue;
            }
            Some(old) if old.usage.counts => Track {
                id: old.id,
                usage: old.usage,
                ..track
            },
            // One that was left out only because it had not come near yet, or had not left its twin, gets its chance.
            Some(old) if !old.is_near => Track {
                id: old.id,
                ..track
            },
            Some(old) => {
                let counts = track.usage.counts && old.warnings.contains(&TrackWarning::Twin);
                Track {
                    id: old.id,
                    usage: TrackUsage {
                        counts,
                        ..old.usage
                    },
                    ..track
                }
            }
            None if held.len() >= MOST_TRACKS => {
                return Err(refused(
                    ErrorCode::TooMany,
                    format!("a search can have up to {MOST_TRACKS} tracks"),
                ));
            }
            None => track,
        };
        uncommitted_bytes += packed.len().max(LEAST_TRACK_BYTES);
        db::tracks::save(&mut tx, id, &digest, &track, packed).await?;
        log::note(
            &mut tx,
            id,
            commander,
            Happening::Track {
                name: track.name.clone(),
                usage: track.usage,
            },
        )
        .await?;
        held.insert(digest, track.clone());
        import.added.push(track);
    }
    if !import.added.is_empty() {
        finish(tx, id).await?;
    }
    Ok(import)
}

async fn one(tx: &mut Tx, search: SearchId, id: TrackId) -> Result<Track> {
    db::tracks::of_search(tx, search)
        .await?
        .into_iter()
        .map(|(_, track)| track)
        .find(|track| track.id == id)
        .ok_or_else(|| not_found("track"))
}

pub async fn set_usage(
    state: &TrackingState,
    commander: UserId,
    search: SearchId,
    id: TrackId,
    usage: TrackUsage,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    if usage
        .from
        .zip(usage.until)
        .is_some_and(|(from, until)| from > until)
    {
        return Err(refused(
            ErrorCode::BadRequest,
            "the time window ends before it begins",
        ));
    } else if let Some(team) = usage.team
        && pages::to_user(&mut tx, search, team).await?.is_none()
    {
        return Err(refused(
            ErrorCode::NotInSearch,
            "this team was not called to the search",
        ));
    }
    let track = Track {
        usage,
        ..one(&mut tx, search, id).await?
    };
    db::tracks::update(&mut tx, &track).await?;
    log::note(
        &mut tx,
        search,
        commander,
        Happening::Track {
            name: track.name,
            usage,
        },
    )
    .await?;
    finish(tx, search).await
}

pub async fn remove(
    state: &TrackingState,
    commander: UserId,
    search: SearchId,
    id: TrackId,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    let name = one(&mut tx, search, id).await?.name;
    db::tracks::delete(&mut tx, id).await?;
    log::note(&mut tx, search, commander, Happening::FileRemoved { name }).await?;
    finish(tx, search).await
}

pub async fn list(state: &TrackingState, id: SearchId) -> Result<Vec<DrawnTrack>> {
    let drawn = |(track, segments): &(Track, Segments)| DrawnTrack {
        track: track.clone(),
        stretches: segments
            .iter()
            .flat_map(|segment| credited(segment, track.usage.unit))
            .collect(),
    };
    let field = surveys::record(state, id).await?;
    Ok(tokio::task::spawn_blocking(move || field.files.iter().map(drawn).collect()).await?)
}
