//! What a team reports from the field.

use crate::words::words;

words! {
    /// What a mark on the map reports. `alert` is a dog's show of interest, `find` is the missing
    /// person, `casualties` declares an incident with many casualties, and `other` stands for any
    /// kind that the reader does not know.
    pub enum MarkKind {
        Clue = "clue",
        /// The dog has shown interest.
        Alert = "alert",
        Hazard = "hazard",
        /// The missing person has been found.
        Find = "find",
        /// There are many casualties. This mark declares the incident.
        Casualties = "casualties",
        Sos = "sos",
        /// Any kind that this version does not know, so that a newer phone's mark is still shown.
        #[serde(other)]
        Other = "other",
    }
}

impl MarkKind {
    /// Returns whether the mark stays in front of the commanders until one of them acknowledges it.
    pub fn is_urgent(self) -> bool {
        matches!(self, Self::Find | Self::Casualties | Self::Sos)
    }
}

words! {
    /// How far a task has come: a team's sector by the team's own word, or a step of a checklist.
    /// `assigned` means not started.
    #[derive(Default)]
    pub enum TaskProgress {
        #[default]
        Assigned = "assigned",
        Started = "started",
        Finished = "finished",
    }
}
