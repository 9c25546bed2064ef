//! Casualties' cards, and the triages that they are made of.

mod corrections;
mod edits;

use std::collections::BTreeMap;

use stopa_domain::casualties::{
    BodyPart, BreathingLimits, CardNumber, Care, Injury, Need, Priority, Speciality, Transport,
};
use stopa_domain::{Fix, HospitalId, SearchId, Timestamp, TriageId};

pub use self::corrections::*;
pub use self::edits::*;
use crate::Contact;

wire! {
    /// What a phone needs in order to triage and number casualties with no signal.
    #[derive(Copy, Default)]
    pub struct TriageKit {
        /// The series of the card numbers that this phone gives. No other login has it.
        pub series: u32,
        /// The highest count that is known to have been given in the series.
        pub issued: u32,
        pub breathing: BreathingLimits,
    }

    /// A START triage that was made on a phone. Times are by the phone's clock.
    pub struct FieldTriage {
        pub id: TriageId,
        pub search: SearchId,
        pub number: CardNumber,
        /// The answers to START's questions in the order asked, with `true` for yes. They must end
        /// in a colour.
        pub answers: Vec<bool>,
        /// Where the triage was made, if the phone knew.
        pub fix: Option<Fix>,
        /// When the triage was made.
        pub at: Timestamp,
    }

    /// A request to record a physician's triage.
    pub struct PhysiciansTriage {
        /// An id that the caller chooses, so that sending the request twice changes nothing.
        pub id: TriageId,
        /// The card's number. Without one, the server numbers a new card.
        pub number: Option<CardNumber>,
        /// The priority of treatment. Black declares death.
        pub priority: Priority,
        /// When it was made, if the request may have been delayed. The default is now.
        #[serde(default)]
        pub at: Option<Timestamp>,
    }

    /// One assessment of a casualty, by START or by a physician.
    pub struct Triage {
        pub id: TriageId,
        /// Who made it.
        pub by: Contact,
        /// Whether a physician made it. If not, it was made by START.
        pub is_physicians: bool,
        pub priority: Priority,
        /// The answers to START's questions. They are empty unless the reader is a medic.
        pub answers: Vec<bool>,
        /// Where the triage was made, if that is known.
        pub fix: Option<Fix>,
        /// When the triage was made.
        pub at: Timestamp,
        /// When the server received it.
        pub received_at: Timestamp,
    }

    /// The medical data on a casualty's card, which only medics see. It is changed by a JSON merge
    /// patch.
    #[derive(Default)]
    #[serde(default)]
    pub struct Medical {
        /// The priority of evacuation, where it differs from that of treatment. It cannot be black.
        pub evacuation: Option<Priority>,
        pub diagnosis: String,
        pub transport: Option<Transport>,
        /// The kind of place needed in hospital. The default is intensive care for red, and a bed
        /// for the others.
        pub care: Option<Care>,
        /// The speciality that the hospital must have, if any.
        pub speciality: Option<Speciality>,
        /// The score on the Glasgow Coma Scale, from 3 to 15.
        pub gcs: Option<u8>,
        /// The systolic blood pressure.
        pub systolic: Option<u16>,
        /// The diastolic blood pressure.
        pub diastolic: Option<u16>,
        pub pulse: Option<u16>,
        pub breathing_rate: Option<u16>,
        pub injuries: BTreeMap<BodyPart, Vec<Injury>>,
        /// The drugs that have been given, as free text.
        pub drugs: String,
        pub is_decontaminated: bool,
    }

    /// A request to record that a casualty has left for a hospital.
    pub struct NewHandover {
        /// The vehicle that carries them, as free text.
        pub vehicle: String,
        pub hospital: HospitalId,
    }

    /// The record that a casualty has left the site for a hospital.
    pub struct Handover {
        /// When the handover was first recorded.
        pub at: Timestamp,
        /// The vehicle that carries them, as free text.
        pub vehicle: String,
        pub hospital: HospitalId,
        /// The kind of place that the casualty takes in the hospital.
        pub care: Care,
    }

    /// A casualty's card.
    pub struct Casualty {
        pub number: CardNumber,
        /// All triages of this casualty, the earliest first.
        pub triages: Vec<Triage>,
        /// Where they have been sent. Null while they are at the site.
        pub handover: Option<Handover>,
        /// The casualty's name, or empty. It comes later, from a hospital or the police, and is not
        /// printed on the card.
        pub name: String,
        /// The medical data. Null unless the reader is a medic.
        pub medical: Option<Medical>,
    }

    /// A casualty who waits to be taken to hospital, with the advised hospital.
    pub struct Carrying {
        pub number: CardNumber,
        /// The priority of evacuation.
        pub priority: Priority,
        /// The advised hospital. Null if none has a fitting place.
        pub hospital: Option<HospitalId>,
    }

    /// A casualty's name and whereabouts, which is all that the information centre sees.
    pub struct WhoIsWhere {
        pub number: CardNumber,
        /// The casualty's name. It is empty until someone enters it.
        pub name: String,
        /// The name of the hospital. Null while the casualty is at the site.
        pub hospital: Option<String>,
        /// The numbers of the cards that have been merged into this one.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub earlier_numbers: Vec<CardNumber>,
    }

    /// A request to put a name on a casualty's card.
    pub struct Naming {
        pub name: String,
        /// The name that is being replaced. If the card has another, the request is refused.
        #[serde(default)]
        pub seen: Option<String>,
    }
}

impl Triage {
    /// Returns whether this triage takes the place of an `earlier` one. A phone knows no triage but
    /// its own, so START replaces another person's only by finding the casualty no better, and only
    /// if the two were not made apart.
    fn replaces(&self, earlier: &Self) -> bool {
        match (self.is_physicians, earlier.is_physicians) {
            (true, _) => true,
            (false, true) => {
                self.priority < earlier.priority && earlier.priority != Priority::Black
            }
            (false, false) => {
                self.by.id == earlier.by.id
                    || (earlier.received_at <= self.at && self.priority <= earlier.priority)
            }
        }
    }
}

impl Casualty {
    /// Makes an empty card.
    pub fn new(number: CardNumber) -> Self {
        Self {
            number,
            triages: Vec::new(),
            handover: None,
            name: String::new(),
            medical: None,
        }
    }

    /// Returns whether the card has this triage. A triage tells whose card it is even after the
    /// number has changed.
    pub fn has_triage(&self, id: TriageId) -> bool {
        self.triages.iter().any(|triage| triage.id == id)
    }

    /// Returns the id of the first triage, by which a console knows the card.
    pub fn first_triage(&self) -> Option<TriageId> {
        self.triages.first().map(|triage| triage.id)
    }

    /// Adds a triage in the order of time. Returns `false`, and changes nothing, if the card has it
    /// already.
    pub fn add(&mut self, triage: Triage) -> bool {
        if self.has_triage(triage.id) {
            return false;
        }
        let before = self.priority();
        let index = self.triages.partition_point(|known| known.at <= triage.at);
        self.triages.insert(index, triage);

        // The priority of evacuation and the care were chosen for a casualty in another state.
        let after = self.priority();
        if after != before
            && let Some(medical) = &mut self.medical
        {
            medical.evacuation = None;
            if after == Priority::Red && medical.care == Some(Care::Bed) {
                medical.care = None;
            }
        }
        true
    }

    /// Returns the triages that no later one of them replaces, the latest first.
    pub fn standing(&self) -> Vec<&Triage> {
        let mut standing: Vec<&Triage> = Vec::new();
        for triage in self.triages.iter().rev() {
            let is_replaced = standing.iter().any(|later| later.replaces(triage));
            if !is_replaced {
                standing.push(triage);
            }
        }
        standing
    }

    /// Returns the priority of treatment. In a conflict it is the more urgent one, and with no
    /// triage it is red.
    pub fn priority(&self) -> Priority {
        self.standing()
            .iter()
            .map(|triage| triage.priority)
            .min()
            .unwrap_or(Priority::Red)
    }

    /// Returns whether the standing triages disagree.
    pub fn has_conflict(&self) -> bool {
        self.standing()
            .windows(2)
            .any(|pair| pair[0].priority != pair[1].priority)
    }

    /// Returns whether the casualty is black by a physician's triage. Only a physician declares
    /// death.
    pub fn is_declared_dead(&self) -> bool {
        self.priority() == Priority::Black
            && self.standing().iter().any(|triage| triage.is_physicians)
    }

    /// Returns where the casualty was found, which only the first triage can say. A later one may
    /// be made at the collection point.
    pub fn found_at(&self) -> Option<Fix> {
        self.triages.first()?.fix
    }

    /// Returns the first place that any triage has. It is for the map, which is better with a later
    /// place than with none.
    pub fn first_located(&self) -> Option<Fix> {
        self.triages.iter().find_map(|triage| triage.fix)
    }

    /// Returns what the casualty needs of a hospital, with the defaults for what no physician has
    /// set.
    pub fn need(&self) -> Need {
        let medical = self.medical.clone().unwrap_or_default();
        let treatment = self.priority();
        let default_care = if treatment == Priority::Red {
            Care::Intensive
        } else {
            Care::Bed
        };
        Need {
            priority: medical.evacuation.unwrap_or(treatment),
            care: medical.care.unwrap_or(default_care),
            speciality: medical.speciality,
        }
    }

    /// Removes what only medics may see.
    pub fn hide_medical_data(&mut self) {
        self.medical = None;
        for triage in &mut self.triages {
            triage.answers.clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use Priority::*;

    use super::*;

    const PHYSICIAN: u128 = 9;

    /// Returns the priority, whether there is a conflict, and whether death is declared. Each
    /// triage is its author, its colour, when it was made and when received. Their order of arrival
    /// must not matter.
    fn verdict(history: &[(u128, Priority, i64, i64)]) -> (Priority, bool, bool) {
        let triages = (0u128..)
            .zip(history)
            .map(|(id, &(by, priority, at, received_at))| Triage {
                id: id.into(),
                by: Contact {
                    id: by.into(),
                    name: String::new(),
                },
                is_physicians: by == PHYSICIAN,
                priority,
                answers: Vec::new(),
                fix: None,
                at: Timestamp(at),
                received_at: Timestamp(received_at),
            });
        let triages: Vec<_> = triages.collect();

        let mut forwards = Casualty::new(CardNumber::issued(1, 1));
        let mut backwards = forwards.clone();
        for triage in &triages {
            assert!(forwards.add(triage.clone()));
            assert!(!forwards.add(triage.clone()));
        }
        for triage in triages.into_iter().rev() {
            assert!(backwards.add(triage));
        }
        assert_eq!(
            (&forwards, forwards.triages.len()),
            (&backwards, history.len())
        );
        (
            forwards.priority(),
            forwards.has_conflict(),
            forwards.is_declared_dead(),
        )
    }

    #[test]
    fn another_persons_triage_is_a_conflict_unless_it_follows_and_finds_worse() {
        assert_eq!(
            verdict(&[(1, Yellow, 0, 1), (2, Red, 5, 6)]),
            (Red, false, false)
        );
        assert_eq!(
            verdict(&[(1, Yellow, 0, 9), (2, Red, 5, 6)]),
            (Red, true, false)
        );
        assert_eq!(
            verdict(&[(1, Red, 0, 3), (2, Black, 5, 20)]),
            (Red, true, false)
        );
        assert_eq!(
            verdict(&[(1, Red, 0, 9), (1, Yellow, 5, 9)]),
            (Yellow, false, false)
        );
        assert_eq!(
            verdict(&[(1, Red, 0, 9), (2, Green, 5, 6)]),
            (Red, true, false)
        );
        assert_eq!(
            verdict(&[(1, Red, 0, 9), (2, Red, 5, 9)]),
            (Red, false, false)
        );
    }

    #[test]
    fn a_physician_settles_a_conflict_and_alone_declares_death() {
        assert_eq!(
            verdict(&[
                (1, Red, 0, 20),
                (2, Green, 5, 6),
                (PHYSICIAN, Yellow, 10, 10)
            ]),
            (Yellow, false, false)
        );
        assert_eq!(
            verdict(&[(PHYSICIAN, Yellow, 0, 0), (1, Red, 5, 6)]),
            (Red, false, false)
        );
        assert_eq!(
            verdict(&[(PHYSICIAN, Red, 0, 0), (1, Black, 5, 6)]),
            (Red, true, false)
        );
        assert_eq!(
            verdict(&[(PHYSICIAN, Black, 0, 0), (1, Red, 5, 6)]),
            (Red, true, false)
        );
        assert_eq!(
            verdict(&[(PHYSICIAN, Yellow, 0, 0), (1, Red, 5, 6), (1, Green, 7, 8)]),
            (Yellow, true, false)
        );
        assert_eq!(verdict(&[(1, Black, 0, 0)]), (Black, false, false));
        assert_eq!(
            verdict(&[(1, Black, 0, 0), (PHYSICIAN, Black, 5, 5)]),
            (Black, false, true)
        );
    }
}
