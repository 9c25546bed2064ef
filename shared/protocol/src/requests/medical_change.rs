//! The changes that a medic makes to a casualty's card.

use std::collections::BTreeMap;

use stopa_domain::casualties::{BodyPart, Care, Injury, Priority, Speciality, Transport};

use crate::MedicalEdit;

/// A change to the field of [`Medical`](crate::Medical) that has the variant's name. It is written
/// as a JSON merge patch, in which `None` clears the field.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum MedicalChange {
    Evacuation(Option<Priority>),
    Diagnosis(String),
    Transport(Option<Transport>),
    Care(Option<Care>),
    Speciality(Option<Speciality>),
    Gcs(Option<u8>),
    Systolic(Option<u16>),
    Diastolic(Option<u16>),
    Pulse(Option<u16>),
    BreathingRate(Option<u16>),
    /// Replaces the injuries of these parts of the body, and leaves those of the others.
    Injuries(BTreeMap<BodyPart, Vec<Injury>>),
    Drugs(String),
    IsDecontaminated(bool),
}

impl From<MedicalChange> for MedicalEdit {
    fn from(change: MedicalChange) -> Self {
        Self::Values {
            patch: serde_json::json!(change),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Medical;
    use crate::requests::merge_patch::patched;

    /// Makes a change in Rust, as its patch should in JSON.
    fn apply(medical: &mut Medical, change: MedicalChange) {
        match change {
            MedicalChange::Evacuation(priority) => medical.evacuation = priority,
            MedicalChange::Diagnosis(text) => medical.diagnosis = text,
            MedicalChange::Transport(transport) => medical.transport = transport,
            MedicalChange::Care(care) => medical.care = care,
            MedicalChange::Speciality(speciality) => medical.speciality = speciality,
            MedicalChange::Gcs(score) => medical.gcs = score,
            MedicalChange::Systolic(pressure) => medical.systolic = pressure,
            MedicalChange::Diastolic(pressure) => medical.diastolic = pressure,
            MedicalChange::Pulse(rate) => medical.pulse = rate,
            MedicalChange::BreathingRate(rate) => medical.breathing_rate = rate,
            MedicalChange::Injuries(injuries) => medical.injuries.extend(injuries),
            MedicalChange::Drugs(text) => medical.drugs = text,
            MedicalChange::IsDecontaminated(is_on) => medical.is_decontaminated = is_on,
        }
    }

    #[test]
    fn each_patch_changes_its_field_and_no_other() {
        let changes = [
            MedicalChange::Evacuation(Some(Priority::Red)),
            MedicalChange::Diagnosis("Concussion".into()),
            MedicalChange::Transport(Some(Transport::Lying)),
            MedicalChange::Care(Some(Care::Theatre)),
            MedicalChange::Speciality(Some(Speciality::Burns)),
            MedicalChange::Gcs(Some(12)),
            MedicalChange::Systolic(Some(120)),
            MedicalChange::Diastolic(Some(80)),
            MedicalChange::Pulse(Some(90)),
            MedicalChange::BreathingRate(Some(20)),
            MedicalChange::Injuries(BTreeMap::from([(BodyPart::Head, vec![Injury::Wound])])),
            MedicalChange::Injuries(BTreeMap::from([(BodyPart::LeftArm, vec![Injury::Burn])])),
            MedicalChange::Drugs("Oxygen".into()),
            MedicalChange::IsDecontaminated(true),
            MedicalChange::Injuries(BTreeMap::from([(BodyPart::Head, Vec::new())])),
            MedicalChange::Evacuation(None),
            MedicalChange::Transport(None),
            MedicalChange::Care(None),
            MedicalChange::Speciality(None),
            MedicalChange::Gcs(None),
            MedicalChange::Systolic(None),
            MedicalChange::Diastolic(None),
            MedicalChange::Pulse(None),
            MedicalChange::BreathingRate(None),
        ];

        let mut medical = Medical::default();
        for change in changes {
            let merged = patched(&medical, &change);
            assert_ne!(merged, medical, "{change:?}");

            apply(&mut medical, change.clone());
            assert_eq!(merged, medical, "{change:?}");
        }
    }
}
