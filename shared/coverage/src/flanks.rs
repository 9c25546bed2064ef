//! The people between the two flanks of a line. They are taken to walk evenly spaced, and each is
//! credited as one track, so a line that is stretched too thin leaves stripes.

use geo::{Coord, Vector2DOps};
use stopa_domain::Timestamp;

/// The widest gap between neighbours, in multiples of their reach. With a wider one it is no longer
/// a line.
const MAX_GAP_REACHES: f64 = 10.0;

/// A point of a track, in metres on the plane.
#[derive(Clone, Copy)]
pub struct PlanePoint {
    pub position: Coord,
    pub at: Option<Timestamp>,
}

/// The stretches of a track that earn credit.
pub type Stretches = Vec<Vec<PlanePoint>>;

/// One step of one searcher, in metres on the plane.
pub struct Step {
    pub from: Coord,
    pub to: Coord,
    /// The time at its end, if that is known.
    pub at: Option<Timestamp>,
}

/// One step of a flank, with the progress at its two ends. Progress is the time if both flanks have
/// times, and otherwise the share of the flank's whole way.
struct FlankStep {
    from: Coord,
    to: Coord,
    start: f64,
    end: f64,
}

/// Returns the steps of a flank over which its progress grows, ordered by their start.
fn flank_steps(flank: &Stretches, is_timed: bool) -> Vec<FlankStep> {
    let pairs = || flank.iter().flat_map(|stretch| stretch.windows(2));
    let length = |pair: &[PlanePoint]| (pair[1].position - pair[0].position).magnitude();
    let total: f64 = pairs().map(length).sum();

    let mut walked = 0.0;
    let step = |pair: &[PlanePoint]| {
        let before = walked;
        walked += length(pair);
        let [start, end] = if is_timed {
            [pair[0].at?.0 as f64, pair[1].at?.0 as f64]
        } else {
            [before / total, walked / total]
        };
        (start < end).then_some(FlankStep {
            from: pair[0].position,
            to: pair[1].position,
            start,
            end,
        })
    };
    let mut steps: Vec<FlankStep> = pairs().filter_map(step).collect();
    steps.sort_by(|a, b| a.start.total_cmp(&b.start));
    steps
}

/// Returns where the flank was at two moments of progress, if both lie within one of its steps.
fn positions_at(steps: &[FlankStep], moments: [f64; 2]) -> Option<[Coord; 2]> {
    let started = steps.partition_point(|step| step.start <= moments[0]);
    let &FlankStep {
        from,
        to,
        start,
        end,
    } = steps[..started].last()?;
    let position_at = |moment: f64| from + (to - from) * ((moment - start) / (end - start));
    (moments[1] <= end).then(|| moments.map(position_at))
}

/// Returns whether the second flank ends nearer to the start of the first than it begins.
fn run_opposite_ways(flanks: &[Stretches; 2]) -> bool {
    let ends = flanks.each_ref().map(|flank| {
        Some((
            flank.first()?.first()?.position,
            flank.last()?.last()?.position,
        ))
    });
    let [Some((start, _)), Some((other_start, other_end))] = ends else {
        return false;
    };
    (other_end - start).magnitude() < (other_start - start).magnitude()
}

/// Returns the steps of the `heads - 2` people in the middle, wherever both flanks earn credit.
pub fn inner_steps(mut flanks: [Stretches; 2], heads: u16, reach_m: f64) -> Vec<Step> {
    let is_timed = flanks
        .iter()
        .all(|flank| flank.iter().flatten().any(|point| point.at.is_some()));
    if !is_timed && run_opposite_ways(&flanks) {
        flanks[1].reverse();
        for stretch in &mut flanks[1] {
            stretch.reverse();
        }
    }

    let [left_steps, right_steps] = flanks.each_ref().map(|flank| flank_steps(flank, is_timed));
    let mut moments: Vec<_> = left_steps
        .iter()
        .chain(&right_steps)
        .flat_map(|step| [step.start, step.end])
        .collect();
    moments.sort_by(f64::total_cmp);
    moments.dedup();

    let gaps = f64::from(heads) - 1.0;
    let mut inner = Vec::new();
    for pair in moments.windows(2) {
        let span = [pair[0], pair[1]];
        if let Some(left) = positions_at(&left_steps, span)
            && let Some(right) = positions_at(&right_steps, span)
            && (right[1] - left[1]).magnitude() <= gaps * MAX_GAP_REACHES * reach_m
        {
            let at = is_timed.then_some(Timestamp(span[1] as i64));
            for number in 2..heads {
                let share = f64::from(number - 1) / gaps;
                let [from, to] = [0, 1].map(|end| left[end] + (right[end] - left[end]) * share);
                inner.push(Step { from, to, at });
            }
        }
    }
    inner
}
