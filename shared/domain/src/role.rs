use crate::words::words;

words! {
    pub enum Role {
        Handler = "handler",
        /// At an incident with many casualties: knows only who is where.
        InformationCentre = "information-centre",
        /// The only one who sees medical data.
        Medic = "medic",
        Commander = "commander",
        Administrator = "administrator",
    }
}

impl Role {
    /// Whether it may do all that `other` may.
    pub fn includes(self, other: Self) -> bool {
        match other {
            Self::Handler => true,
            Self::InformationCentre => self != Self::Handler,
            Self::Commander => matches!(self, Self::Commander | Self::Administrator),
            Self::Medic | Self::Administrator => self == other,
        }
    }
}

words! {
    /// What another system's key opens.
    #[derive(Default)]
    pub enum KeyScope {
        #[default]
        Locator = "locator",
        Radio = "radio",
        Metrics = "metrics",
    }
}

words! {
    /// Who or what stands behind a position.
    #[derive(Default)]
    pub enum Participant {
        /// One of the unit's people, with the app.
        #[default]
        Member = "member",
        /// Has joined one search by its QR code.
        Guest = "guest",
        /// With a tracker.
        Vehicle = "vehicle",
        /// Someone on foot, with a tracker.
        Walker = "walker",
        /// A team that has only a radio.
        Radio = "radio",
    }
}

impl Participant {
    pub fn has_no_app(self) -> bool {
        matches!(self, Self::Vehicle | Self::Walker | Self::Radio)
    }
}
