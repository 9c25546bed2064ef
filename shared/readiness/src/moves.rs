//! Matching today's units to the proposed places, so that they move as little as they can.

use stopa_domain::{Metres, Position};
use stopa_protocol::Station;

/// Two places that are this close are taken to be the same.
pub const SAME_PLACE: Metres = Metres(20.0);
/// What any move costs beside its length, so that one long move beats a chain of short ones.
const COST_OF_MOVING: Metres = Metres(1000.0);
/// What keeping a physician is worth. It is more than any move on Earth costs.
const WORTH_OF_PHYSICIAN: Metres = Metres(1e9);

/// Whether a unit that goes from one place to the other stays where it is.
pub fn is_same_place(from: Position, to: Position) -> bool {
    from.distance_to(to) <= SAME_PLACE
}

/// Returns, for each place, the index of the unit that takes it, or `None` if it needs a new unit.
///
/// The moves are together as short as they can be, in a straight line. If there are fewer places
/// than units, those with a physician are kept.
pub fn assign(units: &[Station], places: &[Position]) -> Vec<Option<usize>> {
    let cost = |place: Position, unit: &Station| {
        let mut metres = 0.0;
        if !is_same_place(unit.position, place) {
            metres += COST_OF_MOVING.0 + unit.position.distance_to(place).0;
        }
        if unit.has_physician && places.len() < units.len() {
            metres -= WORTH_OF_PHYSICIAN.0;
        }
        metres
    };
    // The columns past today's units are new units, which cost the same at any place.
    let columns = units.len().max(places.len());
    let costs_of = |&place: &Position| {
        let mut costs: Vec<_> = units.iter().map(|unit| cost(place, unit)).collect();
        costs.resize(columns, 0.0);
        costs
    };
    let costs: Vec<_> = places.iter().map(costs_of).collect();
    cheapest_matching(&costs, columns)
        .into_iter()
        .map(|column| (column < units.len()).then_some(column))
        .collect()
}

/// Gives each row a column of its own so that the sum of the costs is least, by the Hungarian
/// method. There must be at least as many columns as rows.
fn cheapest_matching(costs: &[Vec<f64>], columns: usize) -> Vec<usize> {
    // One column more, from which the search for each new row starts.
    let start = columns;
    let mut row_of = vec![None; columns + 1];
    let mut row_prices = vec![0.0; costs.len()];
    let mut column_prices = vec![0.0; columns + 1];

    for new_row in 0..costs.len() {
        row_of[start] = Some(new_row);
        let mut slack = vec![f64::INFINITY; columns + 1];
        let mut came_from = vec![start; columns + 1];
        let mut is_visited = vec![false; columns + 1];

        // Grow a tree of cheapest paths until it reaches a column that no row has.
        let mut column = start;
        while let Some(row) = row_of[column] {
            is_visited[column] = true;
            let mut next = start;
            for other in (0..columns).filter(|&other| !is_visited[other]) {
                let reduced = costs[row][other] - row_prices[row] - column_prices[other];
                if reduced < slack[other] {
                    slack[other] = reduced;
                    came_from[other] = column;
                }
                if slack[other] < slack[next] {
                    next = other;
                }
            }
            let step = slack[next];
            for (other, held_by) in row_of.iter().enumerate() {
                match *held_by {
                    Some(row) if is_visited[other] => {
                        row_prices[row] += step;
                        column_prices[other] -= step;
                    }
                    _ => slack[other] -= step,
                }
            }
            column = next;
        }

        // Each row on the path to that column moves on by one.
        while column != start {
            row_of[column] = row_of[came_from[column]];
            column = came_from[column];
        }
    }

    let mut column_of = vec![0; costs.len()];
    for (column, row) in row_of[..columns].iter().enumerate() {
        if let Some(row) = *row {
            column_of[row] = column;
        }
    }
    column_of
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the least sum of costs, by trying every matching.
    fn least_by_trial(costs: &[Vec<f64>], taken: &[usize]) -> f64 {
        let Some((row, rest)) = costs.split_first() else {
            return 0.0;
        };
        (0..row.len())
            .filter(|column| !taken.contains(column))
            .map(|column| row[column] + least_by_trial(rest, &[taken, &[column]].concat()))
            .fold(f64::INFINITY, f64::min)
    }

    #[test]
    fn readiness_no_matching_is_cheaper_than_the_one_found() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let rows = random.usize(1..=5);
            let columns = random.usize(rows..=6);
            let mut row =
                |_| -> Vec<f64> { (0..columns).map(|_| random.i8(-9..10).into()).collect() };
            let costs: Vec<_> = (0..rows).map(&mut row).collect();
            let mut found = cheapest_matching(&costs, columns);
            let sum: f64 = costs.iter().zip(&found).map(|(row, &at)| row[at]).sum();
            assert_eq!(sum, least_by_trial(&costs, &[]), "{costs:?}");
            found.sort_unstable();
            found.dedup();
            assert_eq!(found.len(), rows);
        }
    }

    #[test]
    fn readiness_a_unit_stays_if_it_can_and_a_physician_is_never_the_one_withdrawn() {
        let at = |km: f64| {
            let origin = Position::new(50.0, 15.0).unwrap();
            origin.moved(Metres(km * 1000.0), Metres(0.0))
        };
        let unit = |km: f64, has_physician: bool| Station {
            name: String::new(),
            position: at(km),
            crew: String::new(),
            has_physician,
        };
        let units = [unit(0.0, true), unit(10.0, false)];
        assert_eq!(assign(&units, &[at(10.0), at(20.0)]), [Some(1), Some(0)]);
        assert_eq!(assign(&units, &[at(10.0)]), [Some(0)]);
        assert_eq!(
            assign(&units, &[at(30.0), at(9.0), at(1.0)]),
            [None, Some(1), Some(0)]
        );
        assert_eq!(assign(&[], &[at(1.0)]), [None]);
    }
}
