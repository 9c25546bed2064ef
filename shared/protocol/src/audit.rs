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
        /// What exactly was done, where `deed` and `matter` do not say enough.
        #[serde(default)]
        pub act: Option<AuditAct>,
        /// Whose record it was, at the time: a member's name, a key's name or a casualty's card
        /// number. It may be empty.
        #[serde(default)]
        pub subject: String,
    }

    /// What an administrator has done to people or keys. More may be added.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum AuditAct {
        AddedPerson,
        ChangedPerson,
        SetPassword,
        Invited,
        EndedLogin,
        PreviewedRoster,
        ImportedRoster,
        MadeKey,
        RevokedKey,
        /// Any act that this version does not know.
        #[serde(other)]
        Unknown,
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

impl std::fmt::Display for AuditAct {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        serde::Serialize::serialize(self, f)
    }
}
