use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use stopa_protocol::{ErrorCode, SHORTEST_PASSWORD};

use crate::accounts::AccountsState;
use crate::base::error::{Result, refused};

pub async fn validate_and_hash(state: &AccountsState, password: String) -> Result<String> {
    if password.chars().count() < SHORTEST_PASSWORD {
        return Err(refused(
            ErrorCode::ShortPassword,
            format!("a password needs at least {SHORTEST_PASSWORD} characters"),
        ));
    }
    state.hashing.run(move || hash(&password)).await?
}

pub fn hash(password: &str) -> Result<String> {
    let hash = Argon2::default().hash_password(password.as_bytes());
    Ok(hash
        .map_err(|error| anyhow::anyhow!("a password could not be hashed: {error}"))?
        .to_string())
}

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
