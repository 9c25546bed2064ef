//! Changes to a card or a hospital that cannot undo someone else's.
//!
//! A request about a card names one of the card's triages. So it reaches the same person even if
//! the card has been merged or renumbered while the request was waiting for a connection.

use stopa_domain::casualties::{BodyPart, Care, Injury, Priority, Speciality};
use stopa_domain::{HospitalId, Timestamp, TriageId};

use crate::{Hospital, Medical};

wire! {
    /// A request to change what a medic keeps on a card.
    pub struct CardEdit {
        /// Any triage on the card that is meant.
        pub triage: TriageId,
        pub change: MedicalEdit,
    }

    /// One change that a medic makes. A text is refused if it is no longer the one that was `seen`.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum MedicalEdit {
        /// Sets single values.
        Values {
            /// A JSON merge patch of the medical data.
            #[cfg_attr(feature = "openapi", schema(value_type = Object))]
            patch: serde_json::Value,
        },
        Diagnosis {
            seen: String,
            text: String,
        },
        Drugs {
            seen: String,
            text: String,
        },
        /// Marks or clears one injury, and leaves the others.
        Injury {
            part: BodyPart,
            injury: Injury,
            is_present: bool,
        },
        /// Adds a physician's triage. Black declares death.
        Triage {
            id: TriageId,
            priority: Priority,
            /// When it was made, if the request may have been delayed. The default is now.
            #[serde(default)]
            at: Option<Timestamp>,
        },
    }

    /// A request to record the handover of a casualty who is still at the site.
    pub struct FirstHandover {
        /// Any triage on the card that is meant.
        pub triage: TriageId,
        /// The vehicle that carries them, as free text.
        pub vehicle: String,
        pub hospital: HospitalId,
        /// When it happened, if the request may have been delayed. The default is now.
        #[serde(default)]
        pub at: Option<Timestamp>,
    }

    /// A request to change some of a hospital's values. All are changed, or none.
    pub struct HospitalChange {
        pub edits: Vec<HospitalEdit>,
    }

    /// A change to one of a hospital's values. It is refused if that is no longer the one `seen`.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum HospitalEdit {
        Name {
            seen: String,
            name: String,
        },
        Places {
            care: Care,
            seen: u16,
            places: u16,
        },
        MinutesAway {
            seen: u16,
            minutes: u16,
        },
        Speciality {
            speciality: Speciality,
            is_offered: bool,
        },
    }
}

/// Sets `value`, and returns `true`, unless someone else has made it something third.
pub fn replace_seen<T: PartialEq + Clone>(value: &mut T, seen: &T, new: &T) -> bool {
    let is_unchanged = value == seen || value == new;
    if is_unchanged {
        *value = new.clone();
    }
    is_unchanged
}

impl Medical {
    /// Returns whether this injury is marked.
    pub fn has_injury(&self, part: BodyPart, injury: Injury) -> bool {
        self.injuries
            .get(&part)
            .is_some_and(|kinds| kinds.contains(&injury))
    }

    /// Marks or clears one injury.
    pub fn set_injury(&mut self, part: BodyPart, injury: Injury, is_present: bool) {
        let mut kinds = self.injuries.remove(&part).unwrap_or_default();
        kinds.retain(|&kind| kind != injury);
        if is_present {
            kinds.push(injury);
            kinds.sort();
        }
        if !kinds.is_empty() {
            self.injuries.insert(part, kinds);
        }
    }
}

impl Hospital {
    /// Returns how many places it has offered for this care.
    pub fn offered(&self, care: Care) -> u16 {
        self.places.get(&care).copied().unwrap_or(0)
    }

    /// Makes an edit. Returns `false`, and changes nothing, if someone else has changed the value.
    pub fn apply(&mut self, edit: &HospitalEdit) -> bool {
        match edit {
            HospitalEdit::Name { seen, name } => replace_seen(&mut self.name, seen, name),
            HospitalEdit::Places { care, seen, places } => {
                replace_seen(self.places.entry(*care).or_default(), seen, places)
            }
            HospitalEdit::MinutesAway { seen, minutes } => {
                replace_seen(&mut self.minutes_away, seen, minutes)
            }
            HospitalEdit::Speciality {
                speciality,
                is_offered,
            } => {
                self.specialities.retain(|other| other != speciality);
                if *is_offered {
                    self.specialities.push(*speciality);
                }
                true
            }
        }
    }
}
