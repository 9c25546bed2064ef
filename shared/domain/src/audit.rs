//! The kinds of entry in the audit trail.

use crate::words::words;

words! {
    /// What someone did, in an entry of the audit trail.
    pub enum Deed {
        Saw = "saw",
        Changed = "changed",
        LoggedIn = "logged-in",
        WasRefused = "was-refused",
    }
}

words! {
    /// The kind of personal data that an entry of the audit trail is about. `account` is the user's
    /// own, and `console` is the live picture of all searches and of where everyone is.
    pub enum Matter {
        Account = "account",
        People = "people",
        Search = "search",
        Positions = "positions",
        Photo = "photo",
        Casualties = "casualties",
        Export = "export",
        /// The console's live picture: all searches, and where everyone is.
        Console = "console",
        Audit = "audit",
    }
}
