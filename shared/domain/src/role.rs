//! Who may do what.

use crate::words::words;

words! {
    /// The rights of an account. Every role includes a handler's, but only a `medic` sees medical
    /// data.
    pub enum Role {
        /// Uses the app.
        Handler = "handler",
        /// At an incident with many casualties, knows only who is where.
        InformationCentre = "information-centre",
        /// Is the only one who sees medical data.
        Medic = "medic",
        /// Runs searches and incidents.
        Commander = "commander",
        /// Is a commander who also manages people and tables.
        Administrator = "administrator",
    }
}

impl Role {
    /// Returns whether this role may do all that `other` may.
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
    /// The part of the API that another system's key opens: the search for places, the radio
    /// gateway's route, or the metrics.
    #[derive(Default)]
    pub enum KeyScope {
        #[default]
        Locator = "locator",
        Radio = "radio",
        Metrics = "metrics",
    }
}

words! {
    /// Who or what stands behind a position: a `member` of the unit, a `guest` of one search, a
    /// `vehicle` or a `walker` with a tracker, or a team that has only a `radio`.
    #[derive(Default)]
    pub enum Participant {
        /// One of the unit's people, with the app.
        #[default]
        Member = "member",
        /// Someone who has joined one search by its QR code.
        Guest = "guest",
        /// A vehicle with a tracker.
        Vehicle = "vehicle",
        /// Someone on foot, with a tracker.
        Walker = "walker",
        /// A team that has only a radio.
        Radio = "radio",
    }
}

impl Participant {
    /// Returns whether this is a tracker or a radio, and so not a phone with the app.
    pub fn has_no_app(self) -> bool {
        matches!(self, Self::Vehicle | Self::Walker | Self::Radio)
    }
}
