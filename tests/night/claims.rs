//! The hours and kilometres that each person and team may claim.

use stopa_protocol::{Attendance, SeasonSum};

use super::clock::at;
use super::commander::figure_in;
use super::stage::Stage;

/// What one turnout should come to.
pub struct Claim {
    pub name: &'static str,
    pub heads: u16,
    /// When it began and ended, such as `21:46` and `03:00`.
    pub times: [&'static str; 2],
    pub driven_km: Option<f64>,
    pub walked_km: Option<f64>,
}

impl Claim {
    /// Makes the claim of a team that has no phone, and so no kilometres.
    pub fn by_radio(name: &'static str, heads: u16, times: [&'static str; 2]) -> Self {
        Self {
            name,
            heads,
            times,
            driven_km: None,
            walked_km: None,
        }
    }

    pub fn of_handler(
        name: &'static str,
        times: [&'static str; 2],
        driven_km: f64,
        walked_km: f64,
    ) -> Self {
        Self {
            driven_km: Some(driven_km),
            walked_km: Some(walked_km),
            ..Self::by_radio(name, 1, times)
        }
    }

    fn hours(&self) -> f64 {
        let [start, end] = self.times.map(at);
        (end.0 - start.0) as f64 / 3_600_000.0
    }
}

/// Returns whether two figures agree within `tolerance`, or are both unknown.
fn agree(found: Option<f64>, expected: Option<f64>, tolerance: f64) -> bool {
    match (found, expected) {
        (Some(found), Some(expected)) => (found - expected).abs() <= tolerance,
        _ => found == expected,
    }
}

/// Checks the search's attendance, the console's open table of it, and the members' sums for the
/// season. `claims` are in the order of their names.
pub async fn check(stage: &Stage, claims: &[Claim]) {
    let rows: Vec<Attendance> = stage.get("/attendance").await;
    assert_eq!(rows.len(), claims.len(), "{rows:#?}");
    for (index, (row, claim)) in rows.iter().zip(claims).enumerate() {
        assert_eq!((row.name.as_str(), row.heads), (claim.name, claim.heads));
        let times = [row.left_at.or(row.arrived_at), row.released_at];
        assert_eq!(times, claim.times.map(at).map(Some), "{row:#?}");
        let expected = [Some(claim.hours()), claim.driven_km, claim.walked_km];
        let stored = [Some(row.hours), row.driven_km, row.walked_km];

        let line = format!(".attendance tbody tr:nth-child({})", index + 1);
        stage.console().shows(&line, &[claim.name]).await;
        let cells = stage.console().texts(&format!("{line} td")).await;
        let shown = [8, 9, 10].map(|column| figure_in(&cells[column]));
        // Kilometres are rounded to a tenth, and the reckoning's plane is flat.
        for (column, tolerance) in [0.006, 0.08, 0.08].into_iter().enumerate() {
            let is_right = agree(stored[column], expected[column], tolerance);
            assert!(is_right, "{}: {stored:?} for {expected:?}", claim.name);
            let is_shown = agree(shown[column], stored[column], 0.051);
            assert!(is_shown, "{cells:?} for {stored:?}");
        }
    }

    let route = "/people/season?year=2026&exercises=false";
    let season: Vec<SeasonSum> = stage.unit.commander.get(route).await;
    for phone in &stage.phones {
        let sum = season.iter().find(|sum| sum.user == phone.user).unwrap();
        let turnouts = || claims.iter().filter(|claim| claim.name == phone.name);
        let hours: f64 = turnouts().map(Claim::hours).sum();
        let driven_km: f64 = turnouts().filter_map(|claim| claim.driven_km).sum();
        let walked_km: f64 = turnouts().filter_map(|claim| claim.walked_km).sum();
        let is_right = sum.searches == 1
            && (sum.hours - hours).abs() <= 0.012
            && (sum.driven_km - driven_km).abs() <= 0.16
            && (sum.walked_km - walked_km).abs() <= 0.16;
        assert!(
            is_right,
            "{sum:?} for {hours} h, {driven_km} and {walked_km} km"
        );
    }
}
