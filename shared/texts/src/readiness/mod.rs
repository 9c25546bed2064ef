//! Readiness answers in words, for the console and the command line.

mod placement;
mod problems;
mod simulation;
#[cfg(test)]
mod tests;

use stopa_protocol::{Basis, Reach};

use crate::{Language, text};

/// A change of fewer minutes than this would be written as none.
const LEAST_CHANGE_MIN: f64 = 0.05;

impl Language {
    /// Writes a number of minutes, or a dash if it is not known.
    pub fn minutes(self, minutes: Option<f64>) -> String {
        match minutes {
            Some(minutes) => format!("{}\u{a0}min", self.decimal(minutes, 1)),
            None => "–".into(),
        }
    }

    /// Writes a number of minutes with no decimal place if it is whole.
    fn plain_minutes(self, minutes: f64) -> String {
        let is_whole = (minutes - minutes.round()).abs() < LEAST_CHANGE_MIN;
        format!("{}\u{a0}min", self.decimal(minutes, usize::from(!is_whole)))
    }

    /// Writes the end of a sentence on how much sooner help comes, or later if that is negative.
    fn sooner_by(self, minutes: f64) -> String {
        let time = self.plain_minutes(minutes.abs());
        if minutes.abs() < LEAST_CHANGE_MIN {
            text!(self, "help-no-sooner")
        } else if minutes > 0.0 {
            text!(self, "help-sooner", time = time)
        } else {
            text!(self, "help-later", time = time)
        }
    }

    /// Says what an answer means by "in time", for which region, and which units it leaves out.
    pub fn basis(self, basis: &Basis) -> Vec<String> {
        let standard = basis.standard;
        let limit = self.plain_minutes(standard.within_min);
        let mut meaning = text!(
            self,
            "in-time-means",
            count = standard.needed,
            limit = limit
        );
        if let Some(minutes) = standard.getting_going_min {
            let time = self.plain_minutes(minutes);
            meaning = format!(
                "{meaning} {}",
                text!(self, "includes-getting-going", time = time)
            );
        }

        let mut sentences = vec![meaning];
        if let Some(name) = &basis.region {
            sentences.push(text!(self, "answer-for-region", name = name.as_str()));
        }
        if basis.units_elsewhere > 0 {
            sentences.push(text!(
                self,
                "units-elsewhere",
                count = basis.units_elsewhere
            ));
        }
        if basis.handlers_on_duty > 0 {
            sentences.push(text!(
                self,
                "handlers-in-search",
                count = basis.handlers_on_duty
            ));
        }
        if basis.handlers_unlocated > 0 {
            sentences.push(text!(
                self,
                "handlers-unlocated",
                count = basis.handlers_unlocated
            ));
        }
        sentences
    }

    /// Warns if the time to get going is not known, or leaves none for the drive.
    pub fn basis_warning(self, basis: &Basis) -> Option<String> {
        let Some(minutes) = basis.standard.getting_going_min else {
            return Some(text!(self, "getting-going-unknown"));
        };
        let limit_min = basis.standard.within_min;
        (minutes >= limit_min).then(|| {
            let time = self.plain_minutes(minutes);
            let limit = self.plain_minutes(limit_min);
            text!(self, "getting-going-too-long", time = time, limit = limit)
        })
    }

    /// Says in how many municipalities help comes too late.
    pub fn reach_verdict(self, reach: &Reach) -> String {
        let needed = reach.basis.standard.needed;
        let towns = &reach.municipalities;
        let late = towns.iter().filter(|town| town.units < needed).count();
        if reach.units.is_empty() {
            text!(self, "no-unit-to-send")
        } else if late == 0 {
            text!(self, "in-time-everywhere")
        } else if late == towns.len() {
            text!(self, "too-late-everywhere")
        } else {
            text!(self, "too-late-in", count = late, all = towns.len())
        }
    }

    /// Writes how much of the demand has too few units in time.
    pub fn left_out(self, reach: &Reach) -> String {
        text!(
            self,
            "left-out-of",
            demand = reach.basis.standard.demand.as_str(),
            count = self.decimal(reach.left_out, 0),
            all = self.decimal(reach.total, 0),
            percent = self.percent(reach.left_out / reach.total)
        )
    }

    /// Says what share of the trips was estimated from the straight line, if any was.
    fn straight_line_caveat(self, share: f64) -> Option<String> {
        (share > 0.0).then(|| {
            text!(
                self,
                "trips-by-straight-line",
                percent = self.percent(share)
            )
        })
    }

    /// Returns the reasons to doubt `reach`: guessed populations, and trips not by road.
    pub fn caveats_of(self, reach: &Reach) -> Vec<String> {
        let guessed = reach
            .municipalities
            .iter()
            .filter(|reached| reached.municipality.is_estimated)
            .count();
        let guessed = (guessed > 0).then(|| text!(self, "populations-guessed", count = guessed));
        guessed
            .into_iter()
            .chain(self.straight_line_caveat(reach.straight_line_share))
            .collect()
    }
}
