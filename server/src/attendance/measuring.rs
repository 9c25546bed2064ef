//! The figures of one turnout, from its trail, its tracks and its tasks.

use std::sync::Arc;
use std::time::Duration;

use stopa_coverage::{Track, distance_searched};
use stopa_domain::{Metres, Position, TaskProgress, Timestamp, TrackPoint, Unit, UserId};
use stopa_protocol::{Assignment, TrailPoint};

use crate::attendance::turnouts::Turnout;

/// How near to a place a fix must be to count as there.
const SAME_PLACE: Metres = Metres(200.0);
/// The least move of a vehicle that is more than the jitter of one that stands.
const MIN_DRIVEN_STEP: Metres = Metres(30.0);
/// The average speed from which a step outside the field is a drive. Fixes are far apart there, so
/// it is low.
const TRANSFER_KMH: f64 = 10.0;
/// The speed from which a step while searching is a drive.
const RIDE_KMH: f64 = 25.0;
/// The speed from which a step is a fault of the receiver.
const JUMP_KMH: f64 = 200.0;
/// The longest silence between two fixes in action that still counts as searching.
const MAX_SEARCHING_GAP: Duration = Duration::from_mins(10);

/// What is known of one turnout.
pub struct Evidence<'a> {
    pub turnout: Turnout,
    /// The exact fixes within the turnout, in their order.
    pub trail: Vec<TrailPoint>,
    /// The team's tasks.
    pub tasks: &'a [&'a Assignment],
    pub meeting_point: Position,
    /// Whether the team has a phone on which it says that it has started a task.
    pub has_phone: bool,
    /// Whether the team does its searching in a vehicle.
    pub is_motorised: bool,
    pub now: Timestamp,
}

impl Evidence<'_> {
    /// Returns the first sign that they were there: their own word, a fix at the meeting point or in
    /// action, or the start of a task.
    pub fn arrived_at(&self) -> Option<Timestamp> {
        let is_there = |point: &&TrailPoint| {
            point.searching || point.position.distance_to(self.meeting_point) <= SAME_PLACE
        };
        let by_trail = self.trail.iter().find(is_there).map(|point| point.at);
        let starts = self.tasks.iter().filter_map(|task| task.started_at);
        let first_sign = starts
            .filter(|&at| self.turnout.contains(at))
            .chain(by_trail)
            .chain(self.turnout.arrived_at)
            .min();
        // A task may be given to a team that is still driving, so that is only the last resort.
        first_sign.or_else(|| self.task_times().map(|(start, _)| start).min())
    }

    /// Returns when they set out: when they said that they were coming at once, or else their last
    /// fix at the place that they drove from.
    pub fn left_at(&self, arrived_at: Option<Timestamp>) -> Option<Timestamp> {
        if self.turnout.accepted_at.is_some() {
            return self.turnout.accepted_at;
        }
        let arrived_at = arrived_at?;
        let home = self.trail.first()?.position;
        let is_away = |point: &TrailPoint| point.position.distance_to(home) > SAME_PLACE;
        let first_away = self.trail.iter().position(is_away)?;
        let last_at_home = self.trail.get(first_away.checked_sub(1)?)?;
        Some(last_at_home.at).filter(|&at| at < arrived_at)
    }

    /// Returns the start and the end of each task that was worked on in this turnout.
    fn task_times(&self) -> impl Iterator<Item = (Timestamp, Timestamp)> {
        self.tasks.iter().filter_map(|task| {
            let is_worked = task.progress == TaskProgress::Finished
                || task.debrief.is_some()
                || (!task.withdrawn && task.ended_at.is_some());
            let start = task
                .started_at
                .or((is_worked || !self.has_phone).then_some(task.assigned_at))?;
            let end = task.ended_at.or(task.is_in_hand().then_some(self.now))?;
            let overlaps = start < self.turnout.until && end > self.turnout.from;
            overlaps.then_some((start.max(self.turnout.from), end))
        })
    }

    /// Returns the time spent on a task or searching since the arrival. What overlaps counts once.
    pub fn time_in_field(&self, arrived_at: Timestamp) -> Duration {
        let steps = self.trail.windows(2).filter(|step| {
            let is_searched = step[0].searching && step[1].searching;
            is_searched && step[1].at.since(step[0].at) <= MAX_SEARCHING_GAP
        });
        let mut spans: Vec<_> = steps.map(|step| (step[0].at, step[1].at)).collect();
        spans.extend(self.task_times());
        spans.sort();

        let limit = self.turnout.released_at.unwrap_or(self.now);
        let mut counted_until = arrived_at;
        let mut total = Duration::ZERO;
        for (start, end) in spans {
            let end = end.min(limit);
            total += end.since(start.max(counted_until));
            counted_until = counted_until.max(end);
        }
        total
    }

    /// Returns the distance driven, in straight lines between the fixes. Phones record nothing after
    /// the release, so the way home is added as the line back to where the trail began.
    pub fn driven(&self, arrived_at: Option<Timestamp>) -> Option<Metres> {
        let first = *self.trail.first()?;
        let mut from = first;
        let mut metres = 0.0;
        let mut has_driven_there = false;
        for &to in &self.trail[1..] {
            let length = from.position.distance_to(to.position);
            let kmh = length.0 * 3.6 / to.at.since(from.at).as_secs_f64().max(1.0);
            if kmh > JUMP_KMH || (self.is_motorised && length < MIN_DRIVEN_STEP) {
                continue;
            }
            let is_on_the_way = arrived_at.is_none_or(|at| from.at < at) && length > SAME_PLACE;
            let is_fast = if from.searching && to.searching {
                kmh > RIDE_KMH && length >= MIN_DRIVEN_STEP
            } else {
                kmh > TRANSFER_KMH && length > SAME_PLACE
            };
            if is_on_the_way || is_fast || self.is_motorised {
                metres += length.0;
            }
            has_driven_there |= is_on_the_way;
            from = to;
        }
        if has_driven_there && self.turnout.released_at.is_some() {
            metres += from.position.distance_to(first.position).0;
        }
        Some(Metres(metres))
    }
}

/// Returns how far `tracks` were walked within a turnout, or `None` if none of them lies in it. What
/// two of them have recorded at one time counts once. Points with no time count if `takes_untimed`.
pub fn walked(
    user: UserId,
    tracks: &[&Track],
    turnout: &Turnout,
    takes_untimed: bool,
) -> Option<Metres> {
    let belongs = |point: &TrackPoint| point.at.map_or(takes_untimed, |at| turnout.contains(at));
    let mut clipped = Vec::new();
    for &track in tracks {
        let mut segments: Vec<Vec<TrackPoint>> = Vec::new();
        for segment in track.segments.iter() {
            segments.push(segment.iter().copied().filter(belongs).collect());
        }
        segments.retain(|segment| !segment.is_empty());
        if !segments.is_empty() {
            clipped.push(Track {
                team: Some(user),
                unit: Unit::Line,
                segments: Arc::new(segments),
                ..track.clone()
            });
        }
    }
    (!clipped.is_empty()).then(|| distance_searched(user, &clipped))
}
