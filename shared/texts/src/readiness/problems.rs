//! Why a question on readiness has no answer, and what is wrong with an imported table.

use stopa_protocol::{CellFault, CellProblem, Obstacle};

use crate::{Language, text};

impl Language {
    /// Returns the label of the input that the API calls by a letter or a short name.
    fn input_label(self, name: &str) -> String {
        match name {
            "n" => text!(self, "units-needed"),
            "D" | "limit" => text!(self, "within-minutes"),
            "getting going" => text!(self, "getting-going-minutes"),
            "p" | "stations" => text!(self, "units-to-place"),
            "r" => text!(self, "nearest-that-count"),
            "m" => text!(self, "farthest-minutes"),
            "B" => text!(self, "most-left-out"),
            "days" => text!(self, "days-a-run"),
            "runs" => text!(self, "runs"),
            "near" => text!(self, "near-minutes"),
            "share" => text!(self, "share-of-patients"),
            other => other.to_owned(),
        }
    }

    /// Writes why a question on readiness has no answer.
    pub fn obstacle(self, obstacle: &Obstacle) -> String {
        match obstacle {
            Obstacle::NoDemand => text!(self, "obstacle-no-demand"),
            Obstacle::NoUnits => text!(self, "obstacle-no-units"),
            Obstacle::NoRecords => text!(self, "obstacle-no-records"),
            Obstacle::NoCalls => text!(self, "obstacle-no-calls"),
            Obstacle::OutOfRange { name, least, most } => {
                text!(
                    self,
                    "number-range",
                    what = self.input_label(name),
                    least = least.to_string(),
                    most = most.to_string()
                )
            }
            Obstacle::Chances => text!(self, "obstacle-chances"),
            Obstacle::Least { units } => text!(self, "obstacle-least", count = *units),
            Obstacle::Most { units } => text!(self, "obstacle-most", count = *units),
            Obstacle::Nearest => text!(self, "obstacle-nearest"),
            Obstacle::Farthest { name: Some(name) } => {
                text!(self, "obstacle-unreachable", name = name.as_str())
            }
            Obstacle::Farthest { name: None } => text!(self, "obstacle-farthest"),
            Obstacle::LeftOut { least } => {
                text!(self, "obstacle-left-out", count = self.decimal(*least, 0))
            }
            Obstacle::Undecided => text!(self, "obstacle-undecided"),
            Obstacle::Cancelled => text!(self, "obstacle-cancelled"),
        }
    }

    /// Writes what is wrong with a cell of an imported table, and where that is.
    pub fn cell_problem(self, problem: &CellProblem) -> String {
        let value = problem.value.as_str();
        let fault = match problem.fault {
            CellFault::Missing => text!(self, "cell-missing"),
            CellFault::NotAPosition => text!(self, "object-fault-coordinates", value = value),
            CellFault::NotANumber => text!(self, "cell-not-a-number", value = value),
            CellFault::NotATime => text!(self, "cell-not-a-time", value = value),
            CellFault::OutOfOrder => text!(self, "cell-out-of-order", value = value),
            CellFault::NotACode => text!(self, "cell-not-a-code", value = value),
            CellFault::NotAPriority => text!(self, "cell-not-a-priority", value = value),
        };
        text!(
            self,
            "cell-problem",
            row = problem.row.to_string(),
            column = problem.column.as_str(),
            fault = fault
        )
    }
}
