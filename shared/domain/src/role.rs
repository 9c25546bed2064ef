use crate::words::words;

words! {
    /// Ordered by rights: each role may do all that the ones before it may.
    pub enum Role {
        Handler = "handler",
        Commander = "commander",
        Administrator = "administrator",
    }
}
