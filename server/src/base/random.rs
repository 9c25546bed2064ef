//! Random ids and secrets, and the hash under which a secret is stored.

use sha2::{Digest, Sha256};

/// Returns a new random id of any type that wraps a UUID.
pub fn new_id<Id: From<uuid::Uuid>>() -> Id {
    uuid::Uuid::new_v4().into()
}

/// Returns random bytes from the operating system.
pub fn random<const BYTES: usize>() -> anyhow::Result<[u8; BYTES]> {
    let mut bytes = [0; BYTES];
    getrandom::fill(&mut bytes)
        .map_err(|error| anyhow::anyhow!("the system gave no random numbers: {error}"))?;
    Ok(bytes)
}

/// Returns a secret of 192 bits, in hexadecimal.
pub fn secret() -> anyhow::Result<String> {
    random::<24>().map(hex::encode)
}

/// Returns a secret of 80 bits that someone can type on a phone: it has no capitals, and no letters
/// that look like digits.
pub fn typable_secret() -> anyhow::Result<String> {
    const LETTERS: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
    Ok(random::<16>()?
        .iter()
        .map(|byte| char::from(LETTERS[usize::from(byte % 32)]))
        .collect())
}

/// Returns a token's SHA-256, in hexadecimal.
pub fn digest(token: &str) -> String {
    hex::encode(Sha256::digest(token))
}
