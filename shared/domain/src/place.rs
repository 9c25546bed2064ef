//! Kinds of named place, and of their codes.

use crate::words::words;

words! {
    /// From the widest down. Files store this order, so a new kind goes last.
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
        /// One of the unit's own.
        Object = "object",
        Coordinates = "coordinates",
    }
}

impl PlaceKind {
    pub fn is_settlement(self) -> bool {
        matches!(self, Self::Municipality | Self::Quarter | Self::Part)
    }
}

words! {
    pub enum CodeKind {
        District = "district",
        House = "house",
    }
}

words! {
    pub enum CodeSystem {
        /// RÚIAN.
        Register = "register",
        /// The fire service's: NUTS 4 for districts, and IDOB for houses.
        Gis = "gis",
    }
}
