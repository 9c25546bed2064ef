use stopa_domain::{Deed, Matter, SearchId, Timestamp, UserId};

wire! {
    /// Someone saw or changed personal data, or tried to.
    pub struct AuditEntry {
        /// Grows with each entry.
        pub ordinal: i64,
        pub at: Timestamp,
        pub user: UserId,
        /// As it was then. Empty for a guest who has been erased.
        pub name: String,
        /// The IP address.
        pub address: String,
        pub deed: Deed,
        pub matter: Matter,
        /// The request's method and path.
        pub route: String,
    }
}

impl AuditEntry {
    pub fn search(&self) -> Option<SearchId> {
        let (_, rest) = self
            .route
            .split_once("/searches/")
            .or(self.route.split_once("/incidents/"))?;
        rest.split('/').next()?.parse().ok()
    }
}
