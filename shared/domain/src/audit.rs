//! What the audit trail tells apart.

use crate::words::words;

words! {
    pub enum Deed {
        Saw = "saw",
        Changed = "changed",
        LoggedIn = "logged-in",
        WasRefused = "was-refused",
    }
}

words! {
    /// A kind of personal data.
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
