//! Kinds of named place, and of their codes.

use crate::words::words;

// The kinds run from the widest down. Files store this order, so a new kind goes last.
words! {
    /// The kind of a named place. A `part` is a part of a municipality, a `quarter` one of a city,
    /// and an `object` a place that the unit has added itself.
    pub enum PlaceKind {
        State = "state",
        Region = "region",
        District = "district",
        Municipality = "municipality",
        Quarter = "quarter",
        Part = "part",
        SettlementUnit = "settlement-unit",
        Street = "street",
        Address = "address",
        Peak = "peak",
        Hut = "hut",
        Saddle = "saddle",
        LocalName = "local-name",
        /// A place that the unit has added itself.
        Object = "object",
        /// A position that was typed as coordinates.
        Coordinates = "coordinates",
    }
}

impl PlaceKind {
    /// Returns whether this is a municipality, or a quarter or a part of one.
    pub fn is_settlement(self) -> bool {
        matches!(self, Self::Municipality | Self::Quarter | Self::Part)
    }
}

words! {
    /// The kind of place that a code stands for, when it is converted between two systems.
    pub enum CodeKind {
        District = "district",
        House = "house",
    }
}

words! {
    /// A system of codes for places. `register` is RÚIAN, the Czech register of addresses. `gis` is
    /// the fire service's: NUTS 4 for districts, and IDOB for houses.
    pub enum CodeSystem {
        /// RÚIAN, the Czech register of addresses.
        Register = "register",
        /// The fire service's codes.
        Gis = "gis",
    }
}
