//! Tracks from files. A closed search takes them too, since receivers are often read only back at
//! base.

use std::collections::HashMap;

use sha2::{Digest, Sha256};
use stopa_coverage::Segments;
use stopa_domain::{SearchId, TeamId, TrackId, Unit, UserId, credited_stretches};
use stopa_geodata::tracks::{self as files, Recording};
use stopa_protocol::{
    DrawnTrack, ErrorCode, Happening, Search, Track, TrackChange, TrackImport, TrackUsage,
    TrackWarning,
};

use crate::accounts::db::presence;
use crate::base::causes::bad_named_file;
use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::db::actions::as_early_step;
use crate::base::error::{Result, not_found, refused};
use crate::base::language::say;
use crate::base::random::new_id;
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::planning::plans::PlanSnapshot;
use crate::searches::db::pages;
use crate::searches::{find, log, store, teams};
use crate::tracking::{TrackingState, db, relevance, surveys};

/// How many tracks one search can have.
const MAX_TRACKS: usize = 10_000;
/// About how much of a large import goes into one transaction.
const BYTES_PER_COMMIT: usize = 4_000_000;
/// What a smaller track counts for towards [`BYTES_PER_COMMIT`].
const MIN_TRACK_BYTES: usize = 20_000;

/// A track of a file that is ready to be stored.
struct ParsedTrack {
    digest: String,
    track: Track,
    /// Whether it mostly repeats a trail or a track that counts already.
    has_twin: bool,
    /// The track's points, as they are stored.
    packed: Vec<u8>,
}

/// Returns the hash by which a track is recognised when it comes again. A timed track is known by
/// its first two points, since a receiver goes on adding to the same file.
fn digest(recording: &Recording) -> Result<String> {
    let is_timed = recording.points().take(2).all(|point| point.at.is_some());
    let count = if is_timed { 2 } else { usize::MAX };
    let points = recording.points().take(count).copied().collect();
    let packed = db::tracks::pack(&[points])?;
    Ok(hex::encode(Sha256::digest(packed)))
}

/// Describes a recording as a track of the search, whose sectors lie within `area`.
fn describe(recording: &Recording, file: &str, search: &Search, area: [f64; 4]) -> Track {
    let name = if recording.name.is_empty() {
        file
    } else {
        &recording.name
    };
    let mut track = Track {
        id: new_id(),
        name: name.to_owned(),
        file: file.to_owned(),
        points: recording.points().count(),
        length: recording.length(),
        start: recording.start(),
        end: recording.end(),
        warnings: recording.warnings.clone(),
        is_near: relevance::enters(&recording.segments, area),
        bounds: relevance::bounds_of(&recording.segments),
        usage: TrackUsage {
            counts: false,
            team: None,
            unit: Unit::Dog,
            is_collar: false,
            from: None,
            until: None,
            adds_weeks: false,
            shift_minutes: 0,
        },
        added_at: now(),
    };
    relevance::tick_if_relevant(&mut track, search);
    track
}

/// Logs how a track counts, and whose it is. `by` is `None` for what follows from a new plan.
pub(super) async fn log_usage(
    tx: &mut Tx,
    search: SearchId,
    by: Option<UserId>,
    track: &Track,
) -> Result<()> {
    let team = match track.usage.team {
        Some(user) => Some(match teams::of_source(tx, search, user).await? {
            Some(team) => teams::label(tx, &team).await?,
            None => presence::of(tx, user).await?.label(),
        }),
        None => None,
    };
    let happening = Happening::Track {
        name: track.name.clone(),
        usage: track.usage,
        team,
    };
    log::note(tx, search, by, happening).await
}

/// Raises the search's `track_revision`, which tells consoles and caches of the change, and
/// commits.
pub(super) async fn bump_revision_and_commit(mut tx: Tx, id: SearchId) -> Result<()> {
    let mut search = find(&mut tx, id).await?;
    search.track_revision += 1;
    store(&mut tx, &search).await?;
    Ok(tx.commit().await?)
}

/// Adds the tracks in a file to the search. A track that the search has already is replaced only if
/// it has grown. With `team`, the new tracks are that team's.
pub async fn import(
    state: &TrackingState,
    commander: UserId,
    id: SearchId,
    team: Option<TeamId>,
    mut name: String,
    file: Vec<u8>,
) -> Result<TrackImport> {
    sanitize(&mut name, "file's name", MAX_LINE_CHARS)?;
    let PlanSnapshot { search, plan, .. } = PlanSnapshot::of(&state.base.db, id).await?;
    let bounds = relevance::area_of(&plan);
    let inputs = surveys::current_inputs(state, id).await?;
    let counted = relevance::counted_segments(&inputs);

    let parse = move || parse_file(&name, &file, &search, bounds, counted);
    let mut parsed = state.base.workers.run(parse).await??;
    if let Some(team) = team {
        let team = teams::get(&mut *state.base.db.read().await?, id, team).await?;
        let team = team.ok_or_else(|| not_found("team"))?;
        for ParsedTrack { track, .. } in &mut parsed {
            track.usage.team = Some(team.user());
            track.usage.unit = team.profile.kind.unit().unwrap_or(track.usage.unit);
        }
    }
    store_parsed(state, commander, id, parsed).await
}

/// Parses the tracks in a file, and looks for a twin of each among `counted` and among the file's
/// earlier tracks.
fn parse_file(
    name: &str,
    file: &[u8],
    search: &Search,
    bounds: [f64; 4],
    mut counted: Vec<Segments>,
) -> Result<Vec<ParsedTrack>> {
    let recordings = files::parse(file, now()).map_err(|cause| bad_named_file(name, cause))?;

    let mut parsed = Vec::new();
    for recording in recordings {
        let digest = digest(&recording)?;
        let track = describe(&recording, name, search, bounds);
        let packed = db::tracks::pack(&recording.segments)?;
        let has_twin = track.usage.counts && relevance::has_twin(&recording.segments, &counted);
        if track.usage.counts && !has_twin {
            counted.push(recording.segments.into());
        }
        parsed.push(ParsedTrack {
            digest,
            track,
            has_twin,
            packed,
        });
    }
    Ok(parsed)
}

/// Stores the tracks that are new or have grown, in as many transactions as their size needs. If
/// that is cut short, importing the same file again adds the rest.
async fn store_parsed(
    state: &TrackingState,
    commander: UserId,
    id: SearchId,
    parsed: Vec<ParsedTrack>,
) -> Result<TrackImport> {
    let mut tx = state.base.db.write().await?;
    let mut stored = tracks_by_digest(&mut tx, id).await?;
    let mut import = TrackImport {
        added: Vec::new(),
        known: 0,
    };
    let mut uncommitted_bytes = 0;
    for new in parsed {
        if uncommitted_bytes > BYTES_PER_COMMIT {
            as_early_step(bump_revision_and_commit(tx, id)).await?;
            tx = state.base.db.write().await?;
            stored = tracks_by_digest(&mut tx, id).await?;
            uncommitted_bytes = 0;
        }

        let mut track = new.track;
        let old = stored.get(&new.digest);
        // A track that has grown matches its shorter self, which does not make it a twin.
        let has_counted_alone =
            old.is_some_and(|old| old.usage.counts && !old.warnings.contains(&TrackWarning::Twin));
        if new.has_twin && !has_counted_alone {
            track.usage.counts = false;
            track.warnings.push(TrackWarning::Twin);
        }
        match old {
            Some(old) if old.points >= track.points => {
                import.known += 1;
                continue;
            }
            Some(old) => {
                track.id = old.id;
                track.usage = usage_after_growth(old, track.usage);
            }
            None if stored.len() >= MAX_TRACKS => {
                return Err(refused(
                    ErrorCode::TooMany,
                    say!("refusal-too-many-tracks", count = MAX_TRACKS),
                ));
            }
            None => {}
        }

        uncommitted_bytes += new.packed.len().max(MIN_TRACK_BYTES);
        db::tracks::save(&mut tx, id, &new.digest, &track, new.packed).await?;
        log_usage(&mut tx, id, Some(commander), &track).await?;
        stored.insert(new.digest, track.clone());
        import.added.push(track);
    }

    if !import.added.is_empty() {
        bump_revision_and_commit(tx, id).await?;
    }
    Ok(import)
}

async fn tracks_by_digest(tx: &mut Tx, id: SearchId) -> Result<HashMap<String, Track>> {
    Ok(db::tracks::of_search(tx, id).await?.into_iter().collect())
}

/// Returns the usage of a track that replaces `old`, its shorter self. `fresh` is what it would get
/// as a new track.
///
/// The old usage stays, except that a track which was left out only because it had not come near
/// yet, or had not left its twin, gets another chance.
fn usage_after_growth(old: &Track, fresh: TrackUsage) -> TrackUsage {
    if old.usage.counts {
        old.usage
    } else if !old.is_near {
        fresh
    } else {
        TrackUsage {
            counts: fresh.counts && old.warnings.contains(&TrackWarning::Twin),
            ..old.usage
        }
    }
}

/// Returns the search's track with this id, and refuses if it has none.
async fn find_track(tx: &mut Tx, search: SearchId, id: TrackId) -> Result<Track> {
    db::tracks::get(tx, search, id)
        .await?
        .ok_or_else(|| not_found("track"))
}

/// Sets whether a track counts, whose it is, and which part of it is used.
pub async fn set_usage(
    state: &TrackingState,
    commander: UserId,
    search: SearchId,
    id: TrackId,
    usage: TrackUsage,
) -> Result<()> {
    update_usage(state, commander, search, id, |_| usage).await
}

/// Changes one part of a track's usage, and leaves the rest as it is stored.
pub async fn change(
    state: &TrackingState,
    commander: UserId,
    search: SearchId,
    id: TrackId,
    change: TrackChange,
) -> Result<()> {
    let mut team = None;
    if let TrackChange::Team { team: Some(source) } = change {
        let conn = &mut *state.base.db.read().await?;
        team = teams::of_source(conn, search, source).await?;
    }
    let update = |usage: TrackUsage| {
        let mut usage = usage.changed(change);
        // A file does not say who carried the receiver, and a crew's must not count as a dog's.
        if let Some(team) = team.filter(|_| !usage.is_collar) {
            usage.unit = team.profile.kind.unit().unwrap_or(usage.unit);
        }
        usage
    };
    update_usage(state, commander, search, id, update).await
}

/// Stores and logs the usage that `update` makes of the present one, unless it is the same.
async fn update_usage(
    state: &TrackingState,
    commander: UserId,
    search: SearchId,
    id: TrackId,
    update: impl FnOnce(TrackUsage) -> TrackUsage,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    let mut track = find_track(&mut tx, search, id).await?;
    let mut usage = update(track.usage);
    if let Some(source) = usage.team
        && let Some(team) = teams::of_source(&mut tx, search, source).await?
    {
        usage.team = Some(team.user());
    }
    if usage == track.usage {
        return Ok(());
    }
    if let Some(from) = usage.from
        && let Some(until) = usage.until
        && from > until
    {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-window-ends-early"),
        ));
    }
    if let Some(team) = usage.team
        && pages::to_user(&mut tx, search, team).await?.is_none()
    {
        return Err(refused(
            ErrorCode::NotInSearch,
            "this team was not called to the search",
        ));
    }

    track.usage = usage;
    db::tracks::update(&mut tx, &track).await?;
    log_usage(&mut tx, search, Some(commander), &track).await?;
    bump_revision_and_commit(tx, search).await
}

/// Deletes a track, and notes that in the search's log.
pub async fn remove(
    state: &TrackingState,
    commander: UserId,
    search: SearchId,
    id: TrackId,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    let name = find_track(&mut tx, search, id).await?.name;
    db::tracks::delete(&mut tx, id).await?;
    log::note(&mut tx, search, commander, Happening::FileRemoved { name }).await?;
    bump_revision_and_commit(tx, search).await
}

/// Returns the search's tracks, each with the stretches that earn credit.
pub async fn list(state: &TrackingState, id: SearchId) -> Result<Vec<DrawnTrack>> {
    let drawn = |(track, segments): &(Track, Segments)| DrawnTrack {
        track: track.clone(),
        stretches: segments
            .iter()
            .flat_map(|segment| credited_stretches(segment, track.usage.unit))
            .collect(),
    };
    let inputs = surveys::current_inputs(state, id).await?;
    Ok(tokio::task::spawn_blocking(move || inputs.files.iter().map(drawn).collect()).await?)
}
