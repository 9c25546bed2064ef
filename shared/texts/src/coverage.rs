//! Chances and areas that come of coverage. One that rests on a debrief always says so.

use stopa_protocol::SectorCoverage;

use crate::{Language, text};

/// Returns a figure, after the sign for "about" if it is an estimate.
fn marked(figure: String, is_estimated: bool) -> String {
    if is_estimated {
        format!("≈\u{a0}{figure}")
    } else {
        figure
    }
}

impl Language {
    /// Returns a share as a percent, with the sign for "about" if it is an estimate. It is for
    /// where there is no room for the word.
    pub fn estimated_percent(self, share: f64, is_estimated: bool) -> String {
        marked(self.percent(share), is_estimated)
    }

    /// Returns a sector's POD, and says in words if it is an estimate.
    pub fn pod(self, coverage: &SectorCoverage) -> String {
        let percent = self.percent(coverage.pod);
        if coverage.is_estimated {
            text!(self, "pod-estimated", percent = percent)
        } else {
            percent
        }
    }

    /// Returns a sector's missed area, with the sign for "about" if it is an estimate.
    pub fn missed_area(self, coverage: &SectorCoverage) -> String {
        marked(self.area(coverage.missed_ha), coverage.is_estimated)
    }
}
