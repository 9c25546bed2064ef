//! The people between the two flanks of a line. They are taken to walk evenly spaced, and each is credited as one
//! track, so a line that is stretched too thin leaves stripes.

use geo::{Coord, Vector2DOps};
use stopa_domain::Timestamp;

/// With neighbours further apart than this many times their reach, it is no longer a line.
const WIDEST_GAP: f64 = 10.0;

/// A flank's credited stretches.
pub type Flank = Vec<Vec<(Coord, Option<Timestamp>)>>;

/// Steps, each with the progress at its two ends.
type Steps = Vec<[(f64, Coord); 2]>;

/// Progress is the time, or else the share of the way.
fn steps(flank: &Flank, is_timed: bool) -> Steps {
    let pairs = || flank.iter().flat_map(|stretch| stretch.windows(2));
    let total = pairs()
        .map(|pair| (pair[1].0 - pair[0].0).magnitude())
        .sum::<f64>();
    let mut walked = 0.0;
    let step = |pair: &[(Coord, Option<Timestamp>)]| {
        let before = walked;
        walked += (pair[1].0 - pair[0].0).magnitude();
        let [from, to] = if is_timed {
            [pair[0].1?.0 as f64, pair[1].1?.0 as f64]
        } else {
            [before / total, walked / total]
        };
        (from < to).then_some([(from, pair[0].0), (to, pair[1].0)])
    };
    let mut steps: Steps = pairs().filter_map(step).collect();
    steps.sort_by(|a, b| a[0].0.total_cmp(&b[0].0));
    steps
}

/// Where the flank was at two moments that lie within one of its steps.
fn between(steps: &Steps, moments: [f64; 2]) -> Option<[Coord; 2]> {
    let &[(start, from), (end, to)] =
        steps[..steps.partition_point(|step| step[0].0 <= moments[0])].last()?;
    (moments[1] <= end)
        .then(|| moments.map(|moment| from + (to - from) * ((moment - start) / (end - start))))
}

/// The steps of the `heads - 2` people in the middle, wherever both flanks earn credit.
pub fn inner_steps(
    mut flanks: [Flank; 2],
    heads: u16,
    reach: f64,
) -> Vec<(Coord, Coord, Option<Timestamp>)> {
    let is_timed = flanks
        .iter()
        .all(|flank| flank.iter().flatten().any(|(_, at)| at.is_some()));
    let ends = flanks
        .each_ref()
        .map(|flank| Some((flank.first()?.first()?.0, flank.last()?.last()?.0)));
    if let [Some((start, _)), Some((other_start, other_end))] = ends
        && !is_timed
        && (other_end - start).magnitude() < (other_start - start).magnitude()
    {
        flanks[1].reverse();
        flanks[1].iter_mut().for_each(|stretch| stretch.reverse());
    }
    let [left, right] = flanks.each_ref().map(|flank| steps(flank, is_timed));
    let mut moments: Vec<_> = left
        .iter()
        .chain(&right)
        .flatten()
        .map(|&(moment, _)| moment)
        .collect();
    moments.sort_by(f64::total_cmp);
    moments.dedup();
    let gaps = f64::from(heads) - 1.0;
    let mut inner = Vec::new();
    for pair in moments.windows(2) {
        let Some((left, right)) =
            between(&left, [pair[0], pair[1]]).zip(between(&right, [pair[0], pair[1]]))
        else {
            continue;
        };
        if (right[1] - left[1]).magnitude() <= gaps * WIDEST_GAP * reach {
            inner.extend((2..heads).map(|number| {
                let [from, to] = [0, 1].map(|end| {
                    left[end] + (right[end] - left[end]) * (f64::from(number - 1) / gaps)
                });
                (from, to, is_timed.then_some(Timestamp(pair[1] as i64)))
            }));
        }
    }
    inner
}
