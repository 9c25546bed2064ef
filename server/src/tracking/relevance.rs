//! Which tracks count unasked, and how tracks and a changing plan bear on each other.
//!
//! A receiver also holds old walks, and the sectors' own outlines, which have no times. Those must
//! not count unless a commander says so.

use std::collections::HashSet;

use async_trait::async_trait;
use stopa_coverage::Segments;
use stopa_domain::{SearchId, TrackPoint};
use stopa_protocol::{Plan, Search, Track, TrackTiming, TrackWarning};

use crate::base::error::Result;
use crate::planning::fieldwork::Fieldwork;
use crate::tracking::surveys::SurveyInputs;
use crate::tracking::{TrackingState, db, surveys, tracks};

/// How many of the latest tracks a new one is compared with, to find its twin. It bounds the work.
const MAX_COMPARED_TRACKS: usize = 500;

/// The west, south, east and north edges of something, in degrees.
type Bounds = [f64; 4];

fn union(a: Bounds, b: Bounds) -> Bounds {
    [
        a[0].min(b[0]),
        a[1].min(b[1]),
        a[2].max(b[2]),
        a[3].max(b[3]),
    ]
}

fn overlap(a: Bounds, b: Bounds) -> bool {
    a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3]
}

fn bounds_of_point(point: &TrackPoint) -> Bounds {
    let position = point.position;
    [
        position.lon(),
        position.lat(),
        position.lon(),
        position.lat(),
    ]
}

/// Returns the box around a plan's sectors.
pub fn area_of(plan: &Plan) -> Bounds {
    let boxes = plan
        .sectors
        .iter()
        .filter_map(|sector| sector.shape.bounds());
    boxes.reduce(union).unwrap_or_default()
}

/// Returns the box around a track's points.
pub fn bounds_of(segments: &[Vec<TrackPoint>]) -> Option<Bounds> {
    segments.iter().flatten().map(bounds_of_point).reduce(union)
}

/// Returns whether any of a track's points lies in `area`.
pub fn enters(segments: &[Vec<TrackPoint>], area: Bounds) -> bool {
    let mut points = segments.iter().flatten();
    points.any(|point| overlap(bounds_of_point(point), area))
}

/// Returns the segments of each trail and track that counts.
pub fn counted_segments(inputs: &SurveyInputs) -> Vec<Segments> {
    let tracks = inputs.tracks().into_iter();
    tracks.map(|(_, track)| track.segments).collect()
}

/// Returns whether the segments mostly repeat one of the latest of `counted`.
pub fn has_twin(segments: &[Vec<TrackPoint>], counted: &[Segments]) -> bool {
    let latest = counted.iter().rev().take(MAX_COMPARED_TRACKS);
    stopa_coverage::has_twin(segments, latest.map(|other| other.as_slice()))
}

/// Makes a track count if it comes near the sectors during the search. What it holds from before
/// the search is cut off.
pub fn tick_if_relevant(track: &mut Track, search: &Search) {
    if !track.is_near || track.timing(search) != TrackTiming::During {
        return;
    }
    let since = search.earliest_start();
    let usage = &mut track.usage;
    usage.counts = true;
    if usage.from.is_none() && track.start.is_some_and(|at| usage.corrected(at) < since) {
        usage.from = Some(since);
    }
}

/// Returns a track that was far from the sectors as it is now that they reach it.
fn come_near(
    far: &Track,
    recorded: &[Vec<TrackPoint>],
    search: &Search,
    counted: &[Segments],
) -> Track {
    let mut track = Track {
        is_near: true,
        ..far.clone()
    };
    if far.usage.counts {
        return track;
    }
    tick_if_relevant(&mut track, search);
    if track.usage.counts && has_twin(&track.usage.applied(recorded), counted) {
        track.usage = far.usage;
        track.warnings.push(TrackWarning::Twin);
    }
    track
}

/// Stores the `near` version of a track, unless a commander has changed or removed the `far` one
/// meanwhile.
async fn store_near(state: &TrackingState, id: SearchId, far: &Track, near: &Track) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    if db::tracks::get(&mut tx, id, far.id).await?.as_ref() != Some(far) {
        return Ok(());
    }
    db::tracks::update(&mut tx, near).await?;
    if near.usage != far.usage {
        tracks::log_usage(&mut tx, id, None, near).await?;
    }
    tracks::bump_revision_and_commit(tx, id).await
}

#[async_trait]
impl Fieldwork for TrackingState {
    async fn searched_sectors(&self, id: SearchId) -> Result<HashSet<String>> {
        surveys::searched_sectors(self, id).await
    }

    async fn follow_plan(&self, id: SearchId) -> Result<()> {
        let mut far_tracks =
            db::tracks::of_search(&mut *self.base.db.read_bulk().await?, id).await?;
        far_tracks.retain(|(_, track)| !track.is_near);
        if far_tracks.is_empty() {
            return Ok(());
        }
        far_tracks.sort_by_key(|(_, track)| track.added_at);

        let inputs = surveys::current_inputs(self, id).await?;
        let area = area_of(&inputs.plan);
        let mut counted = counted_segments(&inputs);
        for (_, far) in far_tracks {
            if far.bounds.is_some_and(|bounds| !overlap(bounds, area)) {
                continue;
            }
            let recorded =
                db::tracks::segments(&mut *self.base.db.read_bulk().await?, far.id).await?;
            let inputs = inputs.clone();
            let judging = tokio::task::spawn_blocking(move || {
                let near = enters(&recorded, area)
                    .then(|| come_near(&far, &recorded, &inputs.search, &counted));
                if let Some(near) = near.as_ref().filter(|near| near.usage.counts) {
                    counted.push(near.usage.applied(&recorded).into());
                }
                (far, near, counted)
            });
            let (far, near, with_near) = judging.await?;
            counted = with_near;
            if let Some(near) = near {
                store_near(self, id, &far, &near).await?;
            }
        }
        Ok(())
    }
}
