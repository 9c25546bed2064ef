//! Putting a mistaken card right: voiding, merging and dividing cards, and undoing that.

use stopa_domain::TriageId;
use stopa_domain::casualties::CardNumber;

use crate::{Acknowledgement, Casualty, Medical};

wire! {
    /// A request to put a card right.
    pub struct NewCorrection {
        /// A triage on the card that is meant.
        pub triage: TriageId,
        pub correction: Correction,
    }

    /// What is wrong with a card, as the thing to do about it.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum Correction {
        /// Takes the card out of all counts and lists.
        Void,
        /// Moves all that is on the card to another, which is created if there is none.
        Merge {
            into: CardNumber,
        },
        /// Moves the named triage, which was of another person, to a card of its own.
        Split,
    }

    /// A card that has been voided or merged into another. It is kept, so that it can come back.
    pub struct StruckCard {
        /// The id by which the correction is undone.
        pub id: u32,
        /// The card as it was.
        pub card: Casualty,
        /// The card that it was merged into, as that was before. Null if it was voided.
        pub into: Option<Casualty>,
        /// Who struck it, and when.
        pub struck: Acknowledgement,
    }

    /// A correction of a card, as the search's log has it.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum CardChange {
        Voided {
            number: CardNumber,
        },
        Merged {
            number: CardNumber,
            into: CardNumber,
        },
        /// One triage was moved to a card of its own.
        Split {
            number: CardNumber,
            to: CardNumber,
        },
        /// A card with a typed number gave way, because that number was given to someone else.
        Renumbered {
            number: CardNumber,
            to: CardNumber,
        },
        /// A voided or merged card came back under this number.
        Restored {
            number: CardNumber,
        },
    }
}

/// What stands between the texts of two merged cards.
const LINE_BREAK: &str = "\n";
/// What stands between the names of two merged cards.
const NAME_BREAK: &str = " / ";

fn joined(first: &str, second: &str, separator: &str) -> String {
    let parts = [first, second].into_iter().filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().join(separator)
}

/// Takes the text `added` out of `text` again, if it still stands there as it was joined.
fn take_out(text: &mut String, added: &str, separator: &str) {
    let mut parts: Vec<_> = text.split(separator).collect();
    for added_part in added.split(separator).filter(|part| !part.is_empty()) {
        if let Some(index) = parts.iter().rposition(|part| *part == added_part) {
            parts.remove(index);
        }
    }
    *text = parts.join(separator);
}

/// Gives `value` back what it was `before` a merge, unless it has been changed `after` that.
fn revert<T: PartialEq + Clone>(value: &mut T, before: &T, after: &T) {
    if value == after {
        *value = before.clone();
    }
}

impl Medical {
    /// Returns the data of two cards in one. Where both have a value, that of `later` counts.
    fn merged_with(&self, later: &Self) -> Self {
        let mut merged = Self {
            evacuation: later.evacuation,
            diagnosis: joined(&self.diagnosis, &later.diagnosis, LINE_BREAK),
            transport: later.transport.or(self.transport),
            care: later.care.or(self.care),
            speciality: later.speciality.or(self.speciality),
            gcs: later.gcs.or(self.gcs),
            systolic: later.systolic.or(self.systolic),
            diastolic: later.diastolic.or(self.diastolic),
            pulse: later.pulse.or(self.pulse),
            breathing_rate: later.breathing_rate.or(self.breathing_rate),
            injuries: self.injuries.clone(),
            drugs: joined(&self.drugs, &later.drugs, LINE_BREAK),
            is_decontaminated: self.is_decontaminated || later.is_decontaminated,
        };
        for (&part, kinds) in &later.injuries {
            for &injury in kinds {
                merged.set_injury(part, injury, true);
            }
        }
        merged
    }

    /// Takes out what a merge has `added`, and keeps what has been written since.
    fn unmerge(&mut self, before: &Self, added: &Self, after: &Self) {
        take_out(&mut self.diagnosis, &added.diagnosis, LINE_BREAK);
        take_out(&mut self.drugs, &added.drugs, LINE_BREAK);
        for (&part, kinds) in &added.injuries {
            for &injury in kinds {
                if !before.has_injury(part, injury) {
                    self.set_injury(part, injury, false);
                }
            }
        }
        revert(&mut self.evacuation, &before.evacuation, &after.evacuation);
        revert(&mut self.transport, &before.transport, &after.transport);
        revert(&mut self.care, &before.care, &after.care);
        revert(&mut self.speciality, &before.speciality, &after.speciality);
        revert(&mut self.gcs, &before.gcs, &after.gcs);
        revert(&mut self.systolic, &before.systolic, &after.systolic);
        revert(&mut self.diastolic, &before.diastolic, &after.diastolic);
        revert(&mut self.pulse, &before.pulse, &after.pulse);
        revert(
            &mut self.breathing_rate,
            &before.breathing_rate,
            &after.breathing_rate,
        );
        revert(
            &mut self.is_decontaminated,
            &before.is_decontaminated,
            &after.is_decontaminated,
        );
    }
}

impl Casualty {
    /// Returns this card with all that is on `other`. Where both have a medical value, that of the
    /// card which was triaged last counts.
    pub fn merged_with(&self, other: &Self) -> Self {
        let last_triaged = |card: &Self| card.triages.last().map(|triage| triage.at);
        let (earlier, later) = if last_triaged(other) < last_triaged(self) {
            (other, self)
        } else {
            (self, other)
        };
        let medical = |card: &Self| card.medical.clone().unwrap_or_default();
        let has_medical = self.medical.is_some() || other.medical.is_some();

        let mut merged = later.clone();
        merged.medical = has_medical.then(|| medical(earlier).merged_with(&medical(later)));
        for triage in &earlier.triages {
            merged.add(triage.clone());
        }
        if let Some(medical) = &mut merged.medical
            && earlier.priority() != later.priority()
            && later.medical.as_ref().is_none_or(|own| own.care.is_none())
        {
            // The earlier card's care was chosen for a casualty in another state.
            medical.care = None;
        }
        merged.number = self.number.clone();
        merged.handover = self.handover.clone().or_else(|| other.handover.clone());
        merged.name = if self.name == other.name {
            self.name.clone()
        } else {
            joined(&self.name, &other.name, NAME_BREAK)
        };
        merged
    }

    /// Undoes the merge of `other` into this card, which was `before` until then. What has been
    /// written on the card since the merge stays.
    pub fn unmerge(&mut self, before: &Self, other: &Self) {
        let after = before.merged_with(other);
        self.triages.retain(|triage| !other.has_triage(triage.id));
        revert(&mut self.handover, &before.handover, &after.handover);
        revert(&mut self.name, &before.name, &after.name);
        if let Some(own) = &mut self.medical {
            let medical = |card: &Self| card.medical.clone().unwrap_or_default();
            own.unmerge(&medical(before), &medical(other), &medical(&after));
        }
    }
}

/// Returns a text that two people have changed at once, with every line of both.
pub fn with_lines_of_both(theirs: &str, mine: &str) -> String {
    let is_new = |line: &&str| theirs.lines().all(|known| known.trim() != line.trim());
    let added: Vec<_> = mine.lines().filter(is_new).collect();
    joined(theirs, &added.join(LINE_BREAK), LINE_BREAK)
}
