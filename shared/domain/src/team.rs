//! The kinds of team, and what each searches as.

use crate::words::words;
use crate::{CertificateKind, Dog, Means, Participant, Unit};

words! {
    /// What a team is. A `line` is people who search abreast, a `hasty` team checks likely places
    /// on foot, and a `patrol` goes by car.
    pub enum TeamKind {
        AreaDog = "area-dog",
        TrailingDog = "trailing-dog",
        /// People who search abreast.
        Line = "line",
        /// A few people on foot, who check paths and likely places.
        Hasty = "hasty",
        Rider = "rider",
        Quad = "quad",
        /// A patrol in a car.
        Patrol = "patrol",
        Drone = "drone",
        ThermalDrone = "thermal-drone",
        Helicopter = "helicopter",
        Boat = "boat",
        Diver = "diver",
    }
}

impl TeamKind {
    /// Returns what the team earns coverage as. A trailing dog follows one scent and a car passes
    /// by, so neither clears any ground.
    pub fn unit(self) -> Option<Unit> {
        Some(match self {
            Self::AreaDog => Unit::Dog,
            Self::Line | Self::Hasty => Unit::Line,
            Self::Rider => Unit::Rider,
            Self::Quad => Unit::Quad,
            Self::Drone | Self::ThermalDrone => Unit::Drone,
            Self::Helicopter => Unit::Helicopter,
            Self::Boat => Unit::Boat,
            Self::Diver => Unit::Diver,
            Self::TrailingDog | Self::Patrol => return None,
        })
    }

    /// Returns the team's column in the table of suitability, if it searches sectors.
    pub fn means(self) -> Option<Means> {
        match self {
            Self::ThermalDrone => Some(Means::ThermalCamera),
            other => other.unit().map(Unit::means),
        }
    }

    /// Returns whether each of the team's people searches a lane of their own. A dog's flanker or a
    /// drone's observer makes the sweep no wider.
    pub fn is_abreast(self) -> bool {
        matches!(self, Self::Line | Self::Hasty | Self::Rider)
    }

    /// Returns the kind of the team that someone founds by joining a search, until a commander says
    /// otherwise. `dogs` are a member's.
    pub fn of_newcomer(participant: Participant, dogs: &[Dog]) -> Self {
        let has_certificate = |kind| {
            let mut certificates = dogs.iter().flat_map(|dog| &dog.certificates);
            certificates.any(|certificate| certificate.kind == kind)
        };
        match participant {
            Participant::Member if has_certificate(CertificateKind::Area) => Self::AreaDog,
            Participant::Member if has_certificate(CertificateKind::Trailing) => Self::TrailingDog,
            Participant::Member => Self::Hasty,
            Participant::Vehicle => Self::Patrol,
            Participant::Guest | Participant::Walker | Participant::Radio => Self::Line,
        }
    }
}

impl From<Unit> for TeamKind {
    /// Returns the plainest kind of team that searches as `unit`.
    fn from(unit: Unit) -> Self {
        match unit {
            Unit::Dog => Self::AreaDog,
            Unit::Line => Self::Line,
            Unit::Rider => Self::Rider,
            Unit::Quad => Self::Quad,
            Unit::Drone => Self::Drone,
            Unit::Helicopter => Self::Helicopter,
            Unit::Boat => Self::Boat,
            Unit::Diver => Self::Diver,
        }
    }
}
