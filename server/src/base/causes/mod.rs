//! Words the errors of the shared crates in the language of the request.

mod files;
mod plans;
#[cfg(test)]
mod tests;

use stopa_protocol::ErrorCode;

use crate::base::error::{Error, refused};

/// An error that a user may be shown.
pub trait Cause {
    /// Says what is wrong, and what to do about it if the user can do anything. It is a clause, with
    /// no capital and no full stop.
    fn explain(&self) -> String;
}

/// Returns the refusal for an upload that cannot be read.
pub fn bad_file(cause: impl Cause) -> Error {
    refused(ErrorCode::BadFile, cause.explain())
}

/// Returns the refusal for an upload that cannot be read, and names the file.
pub fn bad_named_file(name: &str, cause: impl Cause) -> Error {
    refused(ErrorCode::BadFile, format!("{name}: {}", cause.explain()))
}
