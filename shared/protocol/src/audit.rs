//! The audit trail of access to personal data.

use stopa_domain::{Deed, Matter, SearchId, Timestamp, UserId};

wire! {
    /// An entry of the audit trail: someone saw or changed personal data, or tried to.
    pub struct AuditEntry {
        /// The entry's number, which grows with each entry.
        pub ordinal: i64,
        pub at: Timestamp,
        pub user: UserId,
        /// The user's name at the time. It is empty for a guest who has been erased.
        pub name: String,
        /// The IP address that the request came from.
        pub address: String,
        pub deed: Deed,
        pub matter: Matter,
        /// The request's method and path.
        pub route: String,
    }
}

impl AuditEntry {
    /// Returns the search or incident that the request's path names, if it names one.
    pub fn search(&self) -> Option<SearchId> {
        let (_, rest) = self
            .route
            .split_once("/searches/")
            .or(self.route.split_once("/incidents/"))?;
        rest.split('/').next()?.parse().ok()
    }
}
