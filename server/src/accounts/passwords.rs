//! Hashing and checking passwords, with Argon2.

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use stopa_protocol::{ErrorCode, MIN_PASSWORD_CHARS};

use crate::accounts::AccountsState;
use crate::base::error::{Result, refused};

/// Refuses a password that is too short, and hashes any other on a thread for that purpose.
pub async fn validate_and_hash(state: &AccountsState, password: String) -> Result<String> {
    if password.chars().count() < MIN_PASSWORD_CHARS {
        return Err(refused(
            ErrorCode::ShortPassword,
            format!("a password needs at least {MIN_PASSWORD_CHARS} characters"),
        ));
    }
    state.hashing.run(move || hash(&password)).await?
}

/// Hashes a password on the calling thread, which is slow by design.
pub fn hash(password: &str) -> Result<String> {
    let hash = Argon2::default()
        .hash_password(password.as_bytes())
        .map_err(|error| anyhow::anyhow!("a password could not be hashed: {error}"))?;
    Ok(hash.to_string())
}

/// Returns whether the password matches the stored hash, which is `None` for an unknown login.
pub fn verify(password: &str, hash: Option<&str>) -> bool {
    match hash.and_then(|hash| PasswordHash::new(hash).ok()) {
        Some(hash) => Argon2::default()
            .verify_password(password.as_bytes(), &hash)
            .is_ok(),
        None => {
            // An unknown login takes as long as a wrong password.
            std::hint::black_box(Argon2::default().hash_password(password.as_bytes()).ok());
            false
        }
    }
}
