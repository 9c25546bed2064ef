//! Casualties' cards, and the triages that they are made of.

use std::collections::BTreeMap;

use stopa_domain::casualties::{
    BodyPart, BreathingLimits, CardNumber, Care, Injury, Need, Priority, Speciality, Transport,
};
use stopa_domain::{Fix, HospitalId, SearchId, Timestamp, TriageId};

use crate::Contact;

wire! {
    /// What a phone needs to triage with no signal.
    #[derive(Copy, Default)]
    pub struct TriageKit {
        /// Of card numbers. No other login has it.
        pub series: u32,
        /// The highest count that is known to have been given in it.
        pub issued: u32,
        pub breathing: BreathingLimits,
    }

    /// START, as a phone has done it. Times are by the phone's clock.
    pub struct FieldTriage {
        pub id: TriageId,
        pub search: SearchId,
        pub number: CardNumber,
        /// To START's questions, in their order.
        pub answers: Vec<bool>,
        pub fix: Option<Fix>,
        pub at: Timestamp,
    }

    pub struct PhysiciansTriage {
        /// Chosen by the caller, so that sending it twice changes nothing.
        pub id: TriageId,
        /// With none, a new card gets a number.
        pub number: Option<CardNumber>,
        /// Black declares death.
        pub priority: Priority,
    }

    pub struct Triage {
        pub id: TriageId,
        pub by: Contact,
        pub is_physicians: bool,
        pub priority: Priority,
        /// For medics.
        pub answers: Vec<bool>,
        pub fix: Option<Fix>,
        pub at: Timestamp,
        pub received_at: Timestamp,
    }

    /// Changed by a JSON merge patch.
    #[derive(Default)]
    #[serde(default)]
    pub struct Medical {
        /// Where it differs from the priority of treatment.
        pub evacuation: Option<Priority>,
        pub diagnosis: String,
        pub transport: Option<Transport>,
        /// By default, intensive care for red and a bed for the others.
        pub care: Option<Care>,
        pub speciality: Option<Speciality>,
        pub gcs: Option<u8>,
        pub systolic: Option<u16>,
        pub diastolic: Option<u16>,
        pub pulse: Option<u16>,
        pub breathing_rate: Option<u16>,
        pub injuries: BTreeMap<BodyPart, Vec<Injury>>,
        pub drugs: String,
        pub is_decontaminated: bool,
    }

    pub struct NewHandover {
        pub vehicle: String,
        pub hospital: HospitalId,
    }

    pub struct Handover {
        pub at: Timestamp,
        pub vehicle: String,
        pub hospital: HospitalId,
        /// The kind of place that it takes there.
        pub care: Care,
    }

    pub struct Casualty {
        pub number: CardNumber,
        /// All of them, the earliest first.
        pub triages: Vec<Triage>,
        pub handover: Option<Handover>,
        /// It comes later, from a hospital or the police, and is not printed on the card.
        pub name: String,
        /// For medics.
        pub medical: Option<Medical>,
    }

    pub struct Carrying {
        pub number: CardNumber,
        /// Of evacuation.
        pub priority: Priority,
        /// None if no hospital has room for it.
        pub hospital: Option<HospitalId>,
    }

    /// All that the information centre knows.
    pub struct WhoIsWhere {
        pub number: CardNumber,
        pub name: String,
        /// None while at the site.
        pub hospital: Option<String>,
    }

    pub struct Naming {
        pub name: String,
    }
}

impl Triage {
    /// A phone knows no triage but its own, so START replaces another person's only by finding the casualty no better,
    /// and only if the two were not made apart.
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
    pub fn new(number: CardNumber) -> Self {
        Self {
            number,
            triages: Vec::new(),
            handover: None,
            name: String::new(),
            medical: None,
        }
    }

    /// Whether it is new.
    pub fn add(&mut self, triage: Triage) -> bool {
        if self.triages.iter().any(|known| known.id == triage.id) {
            return false;
        }
        let before = self.priority();
        self.triages.insert(
            self.triages.partition_point(|known| known.at <= triage.at),
            triage,
        );
        // These were set for a casualty in another state.
        let after = self.priority();
        if let Some(medical) = self.medical.as_mut().filter(|_| after != before) {
            medical.evacuation = None;
            medical
                .care
                .take_if(|care| *care == Care::Bed && after == Priority::Red);
        }
        true
    }

    /// The triages that no later one of them replaces, the latest first.
    pub fn standing(&self) -> Vec<&Triage> {
        let mut standing: Vec<&Triage> = Vec::new();
        for own in self.triages.iter().rev() {
            standing.extend(
                standing
                    .iter()
                    .all(|later| !later.replaces(own))
                    .then_some(own),
            );
        }
        standing
    }

    /// Of treatment. In a conflict, the more urgent.
    pub fn priority(&self) -> Priority {
        self.standing()
            .iter()
            .map(|triage| triage.priority)
            .min()
            .unwrap_or(Priority::Red)
    }

    pub fn has_conflict(&self) -> bool {
        self.standing()
            .windows(2)
            .any(|pair| pair[0].priority != pair[1].priority)
    }

    /// Only a physician declares death.
    pub fn is_declared_dead(&self) -> bool {
        self.priority() == Priority::Black
            && self.standing().iter().any(|triage| triage.is_physicians)
    }

    /// Only the first triage is surely made where they were found. A later one may be at the collection point.
    pub fn found_at(&self) -> Option<Fix> {
        self.triages.first()?.fix
    }

    /// For the map, which is better with a later place than with none.
    pub fn first_located(&self) -> Option<Fix> {
        self.triages.iter().find_map(|triage| triage.fix)
    }

    pub fn need(&self) -> Need {
        let medical = self.medical.clone().unwrap_or_default();
        let treatment = self.priority();
        let usual = if treatment == Priority::Red {
            Care::Intensive
        } else {
            Care::Bed
        };
        Need {
            priority: medical.evacuation.unwrap_or(treatment),
            care: medical.care.unwrap_or(usual),
            speciality: medical.speciality,
        }
    }

    pub fn hide_medical_data(&mut self) {
        self.medical = None;
        self.triages
            .iter_mut()
            .for_each(|triage| triage.answers.clear());
    }
}

#[cfg(test)]
mod tests {
    use Priority::*;

    use super::*;

    const PHYSICIAN: u128 = 9;

    /// Of triages given as author, colour, when made and when received. Their order of arrival must not matter.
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
        let [mut forwards, mut backwards] =
            [(); 2].map(|()| Casualty::new(CardNumber::issued(1, 1)));
        let triages: Vec<_> = triages.collect();
        assert!(
            triages
                .iter()
                .all(|triage| forwards.add(triage.clone()) && !forwards.add(triage.clone()))
        );
        assert!(
            triages
                .into_iter()
                .rev()
                .all(|triage| backwards.add(triage))
        );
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
