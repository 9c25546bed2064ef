//! Refusing what cannot be part of a task or of its debrief.

use std::time::Duration;

use stopa_domain::{Metres, Position, Timestamp};
use stopa_protocol::{Assignment, Covered, Debrief, ErrorCode, MAX_TASK_TEXT_CHARS, NewDebrief};
use stopa_protocol::{ScentTrail, TaskKind};

use crate::base::error::{Result, refused};
use crate::base::language::{self, say};
use crate::base::text::sanitize;
use crate::planning::tasks::drawings;

/// How far ahead a time to be back may lie. Anything later is a mistyped date.
const MAX_HOURS_OUT: u64 = 48;
/// How far from the search a task's places may lie. Anything farther is mistyped.
const MAX_DISTANCE: Metres = Metres(100_000.0);
/// How many corners the outlines of one debrief may have together.
const MAX_CORNERS: usize = 500;

/// Cleans an instruction or remarks, and refuses a text that is too long.
pub fn text(text: &mut String) -> Result<()> {
    sanitize(text, "text", usize::MAX)?;
    if text.chars().count() > MAX_TASK_TEXT_CHARS {
        let cause = say!(
            "refusal-too-long",
            what = "text",
            limit = MAX_TASK_TEXT_CHARS
        );
        return Err(refused(ErrorCode::BadRequest, cause));
    }
    Ok(())
}

/// Refuses a time to be back that has passed, or is too far ahead.
pub fn back_by(at: Option<Timestamp>, now: Timestamp) -> Result<()> {
    let cause = match at {
        Some(at) if at <= now => say!("refusal-back-by-past"),
        Some(at) if at > now + Duration::from_hours(MAX_HOURS_OUT) => {
            say!("refusal-back-by-far", hours = MAX_HOURS_OUT)
        }
        _ => return Ok(()),
    };
    Err(refused(ErrorCode::BadRequest, cause))
}

/// Refuses a position that is too far from `centre` to belong to the same search.
pub fn is_near(position: Position, centre: Position) -> Result<()> {
    let distance = position.distance_to(centre);
    if distance > MAX_DISTANCE {
        let distance = language::current().distance(distance);
        let cause = say!("refusal-task-far", distance = distance);
        return Err(refused(ErrorCode::BadRequest, cause));
    }
    Ok(())
}

/// Refuses a task that is finished or withdrawn.
pub fn is_in_hand(task: &Assignment) -> Result<()> {
    if !task.is_in_hand() {
        return Err(refused(ErrorCode::Conflict, say!("refusal-task-over")));
    }
    Ok(())
}

/// Cleans a debrief of `task`, and refuses one that cannot be true of it.
pub fn debrief(new: &mut NewDebrief, task: &Assignment) -> Result<()> {
    text(&mut new.remarks)?;
    if !(0.0..=Debrief::MAX_POD).contains(&new.pod) {
        let most = language::current().percent(Debrief::MAX_POD);
        let cause = say!("refusal-debrief-pod", most = most);
        return Err(refused(ErrorCode::BadRequest, cause));
    }
    if let Covered::Drawn { outlines } = &new.covered {
        drawing(outlines, task)?;
    }
    if task.kind == TaskKind::Trail {
        // A trailing dog looks for a direction, and clears no ground.
        new.pod = 0.0;
    }
    new.trail.map_or(Ok(()), |trail| scent_trail(trail, task))
}

fn drawing(outlines: &[Vec<Position>], task: &Assignment) -> Result<()> {
    if !task.kind.searches_ground() {
        return Err(refused(ErrorCode::BadRequest, say!("refusal-no-ground")));
    }
    if outlines.iter().map(Vec::len).sum::<usize>() > MAX_CORNERS {
        let cause = say!("refusal-many-corners", limit = MAX_CORNERS);
        return Err(refused(ErrorCode::TooMany, cause));
    }
    if outlines.is_empty() || outlines.iter().any(|corners| corners.len() < 3) {
        return Err(refused(ErrorCode::BadShape, say!("refusal-few-corners")));
    }
    for &corner in outlines.iter().flatten() {
        is_near(corner, task.sector.label_at)?;
    }
    if drawings::share(outlines, &task.sector.shape) <= 0.0 {
        let cause = say!("refusal-drawn-elsewhere", name = task.sector.name.as_str());
        return Err(refused(ErrorCode::BadRequest, cause));
    }
    Ok(())
}

fn scent_trail(trail: ScentTrail, task: &Assignment) -> Result<()> {
    let Some(start) = task.place.filter(|_| task.kind == TaskKind::Trail) else {
        return Err(refused(ErrorCode::BadRequest, say!("refusal-no-trail")));
    };
    let is_bearing = |degrees| (0.0..=360.0).contains(&degrees);
    if !trail.bearing.is_none_or(is_bearing) {
        return Err(refused(ErrorCode::BadRequest, say!("trail-bearing-range")));
    }
    trail.end.map_or(Ok(()), |end| is_near(end, start))
}
