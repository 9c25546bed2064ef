use crate::words::words;

words! {
    /// Ordered by rights: each role may do all that the ones before it may.
    pub enum Role {
        Handler = "handler",
        Commander = "commander",
        Administrator = "administrator",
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
    }
}

impl Participant {
    pub fn has_tracker(self) -> bool {
        matches!(self, Self::Vehicle | Self::Walker)
    }
}
