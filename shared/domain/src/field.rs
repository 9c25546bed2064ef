//! What a team reports from the field.

use crate::words::words;

words! {
    /// What a mark on the map reports. `alert` is a dog's show of interest, `find` is the missing
    /// person, `phone` is where the operator has located their phone, `casualties` declares an
    /// incident with many casualties, and `other` stands for any kind that the reader does not know.
    pub enum MarkKind {
        Clue = "clue",
        /// The dog has shown interest.
        Alert = "alert",
        Hazard = "hazard",
        /// The missing person has been found.
        Find = "find",
        /// Someone says that they have seen or heard the missing person.
        Witness = "witness",
        Note = "note",
        /// The operator has located the missing person's phone.
        Phone = "phone",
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

    /// Returns whether marks of this kind get a number and a state. Calls for help do not.
    pub fn is_numbered(self) -> bool {
        !matches!(self, Self::Casualties | Self::Sos)
    }

    /// Returns whether a mark of this kind may tell where the missing person has been.
    pub fn is_evidence(self) -> bool {
        matches!(self, Self::Clue | Self::Alert | Self::Witness | Self::Phone)
    }
}

words! {
    /// What the commanders make of a mark. `confirmed` means that a clue is the missing person's,
    /// and `unknown` stands for any state that the reader does not know.
    #[derive(Default)]
    pub enum MarkState {
        #[default]
        New = "new",
        BeingChecked = "being-checked",
        Confirmed = "confirmed",
        RuledOut = "ruled-out",
        #[serde(other)]
        Unknown = "unknown",
    }
}

impl MarkState {
    /// Returns whether the mark has been neither confirmed nor ruled out.
    pub fn is_open(self) -> bool {
        !matches!(self, Self::Confirmed | Self::RuledOut)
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
