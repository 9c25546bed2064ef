//! How the site is laid out and run.

use crate::words::words;

words! {
    /// The kind of an incident with many casualties. In `a`, medics can triage on the spot. In `b`,
    /// the injured are carried to safety first, and firefighters triage. In `c`, there are
    /// hazardous substances.
    #[derive(Default)]
    pub enum Setting {
        /// Medics can triage on the spot.
        #[default]
        A = "a",
        /// The injured are carried to safety first, and firefighters triage.
        B = "b",
        /// There are hazardous substances.
        C = "c",
    }
}

words! {
    /// A kind of point, line or area on the plan of an incident's site. An `ambulance-route` is
    /// one-way, from its first point to its last.
    pub enum SitePart {
        /// One section of the search-and-rescue sector.
        Section = "section",
        MedicalSector = "medical-sector",
        CollectionPoint = "collection-point",
        LoadingPoint = "loading-point",
        /// A one-way route, from its first point to its last.
        AmbulanceRoute = "ambulance-route",
        LandingPlace = "landing-place",
        PlaceForTheDead = "place-for-the-dead",
        DangerZone = "danger-zone",
        OuterZone = "outer-zone",
        Decontamination = "decontamination",
    }
}

impl SitePart {
    /// Returns how many points its shape needs: 1 for a point, 2 for a line and 3 for an area.
    pub fn least_points(self) -> usize {
        match self {
            Self::Section | Self::MedicalSector | Self::DangerZone | Self::OuterZone => 3,
            Self::AmbulanceRoute => 2,
            _ => 1,
        }
    }

    /// Returns whether a site has this part in `setting`. Some are only for hazardous substances.
    pub fn belongs_to(self, setting: Setting) -> bool {
        setting == Setting::C
            || !matches!(
                self,
                Self::DangerZone | Self::OuterZone | Self::Decontamination
            )
    }
}

words! {
    /// The group in which a rescuer works at an incident with many casualties.
    pub enum Group {
        Search = "search",
        Rescue = "rescue",
        Safety = "safety",
        Triage = "triage",
        Stretcher = "stretcher",
    }
}

words! {
    /// A step of the commander's checklist for an incident with many casualties. The values are in
    /// the checklist's order.
    pub enum ChecklistStep {
        Survey = "survey",
        Reconnaissance = "reconnaissance",
        Organise = "organise",
        Detection = "detection",
        Protection = "protection",
        Zones = "zones",
        Border = "border",
        WhoIsDecontaminated = "who-is-decontaminated",
        MakeSafe = "make-safe",
        CollectionPoint = "collection-point",
        Find = "find",
        TriageTeam = "triage-team",
        Stretchers = "stretchers",
        Reinforcements = "reinforcements",
        Mayor = "mayor",
        Governor = "governor",
        CloseSite = "close-site",
        Rotate = "rotate",
        Decontaminate = "decontaminate",
        TellHospitals = "tell-hospitals",
        TimeInZone = "time-in-zone",
        ClearUp = "clear-up",
        TheDead = "the-dead",
        Public = "public",
        Investigators = "investigators",
        TraumaCare = "trauma-care",
        HandOver = "hand-over",
    }
}

impl ChecklistStep {
    /// Returns whether the checklist has this step in the given setting and at this alarm level.
    pub fn applies(self, setting: Setting, alarm_level: u8) -> bool {
        use ChecklistStep::*;
        match self {
            Detection | Protection | Zones | Border | WhoIsDecontaminated | Rotate
            | Decontaminate | TellHospitals | TimeInZone => setting == Setting::C,
            Mayor => alarm_level >= 3,
            Governor => alarm_level >= 4,
            _ => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hazardous_substances_and_the_highest_alarm_add_their_steps() {
        let list = |setting, level| {
            ChecklistStep::ALL
                .iter()
                .copied()
                .filter(|step| step.applies(setting, level))
                .collect::<Vec<_>>()
        };
        let plain = list(Setting::B, 3);
        let hazardous = list(Setting::C, 4);
        assert_eq!((plain.len(), plain[3]), (17, ChecklistStep::MakeSafe));
        assert_eq!(
            (hazardous.len(), hazardous[3]),
            (27, ChecklistStep::Detection)
        );
        assert!(plain.contains(&ChecklistStep::Mayor) && !plain.contains(&ChecklistStep::Governor));
    }
}
