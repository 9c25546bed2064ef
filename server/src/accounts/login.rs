//! Logging in with a password, with a limit on wrong guesses.

use std::net::IpAddr;

use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;
use stopa_domain::{Deed, Matter};
use stopa_protocol::{Account, Credentials, ErrorCode, Session};

use crate::accounts::db::users;
use crate::accounts::devices::DeviceName;
use crate::accounts::sessions::open_session;
use crate::accounts::{AccountsState, audit, passwords};
use crate::base::error::{Result, refused};
use crate::base::limits::Guesser;
use crate::base::random::digest;
use crate::base::workers::Workers;

/// Returns the mark that a browser keeps in a cookie once it has logged in as `login`. The mark
/// opens nothing, but gives that browser its own allowance of guesses.
pub fn browser_mark(state: &AccountsState, login: &str) -> Result<String> {
    let signer = Hmac::<Sha256>::new_from_slice(state.cookie_key.as_bytes())?;
    let signature = signer
        .chain_update(canonical_login(login))
        .finalize()
        .into_bytes();
    Ok(hex::encode(&signature[..16]))
}

/// Checks the password and opens a session, unless the caller has guessed wrong too often. `marks`
/// are the [`browser_mark`]s from the request's cookie.
pub async fn log_in(
    state: &AccountsState,
    address: IpAddr,
    marks: &[&str],
    mut credentials: Credentials,
    device_name: DeviceName,
) -> Result<Session> {
    credentials.login = canonical_login(&credentials.login);
    let login = credentials.login.clone();

    let expected_mark = browser_mark(state, &credentials.login)?;
    let is_known_browser = marks
        .iter()
        .any(|mark| digest(mark) == digest(&expected_mark));
    let (guesser, workers) = if is_known_browser {
        (Guesser::Known(&expected_mark), &state.known_browser_hashing)
    } else {
        (Guesser::at(address), &state.hashing)
    };

    let attempt = try_password(state, workers, address, credentials, device_name);
    state.base.limits.guess(guesser, &login, attempt).await
}

/// Checks the password on `workers`, and opens a session if it is right.
async fn try_password(
    state: &AccountsState,
    workers: &Workers,
    address: IpAddr,
    credentials: Credentials,
    device_name: DeviceName,
) -> Result<Session> {
    let Credentials {
        login,
        password,
        device,
        attempt,
    } = credentials;
    let known = users::credentials(&mut *state.base.db.read_urgent().await?, &login).await?;
    let hash = known.as_ref().map(|(_, hash)| hash.clone());
    let is_right = workers
        .run(move || passwords::verify(&password, hash.as_deref()))
        .await?;

    let wrong = || {
        refused(
            ErrorCode::WrongPassword,
            "the login or the password is wrong",
        )
    };
    let (account, hash) = known.ok_or_else(wrong)?;
    if !is_right {
        // In a task of its own, or the wait would tell which logins exist.
        let state = state.clone();
        tokio::spawn(async move { note_login(&state, &account, address, Deed::WasRefused).await });
        return Err(wrong());
    }

    let mut tx = state.base.db.write_urgent().await?;
    // The password may have been reset while this one was being checked.
    let current = users::credentials(&mut tx, &login).await?;
    if current.is_none_or(|(_, current_hash)| current_hash != hash) {
        return Err(wrong());
    }
    let session = open_session(&mut tx, account, device, attempt, device_name).await?;
    tx.commit().await?;

    note_login(state, &session.account, address, Deed::LoggedIn).await;
    Ok(session)
}

/// Puts a login, or a refused one, into the audit trail.
async fn note_login(state: &AccountsState, account: &Account, address: IpAddr, deed: Deed) {
    let what = (deed, Matter::Account);
    audit::note(state, account, address, what, "POST /login").await;
}

/// Returns whether the server has no user yet.
pub async fn needs_setup(state: &AccountsState) -> Result<bool> {
    Ok(!users::any_exist(&mut *state.base.db.read().await?).await?)
}

/// Returns a login in the form in which it is stored. Phones capitalise the first letter and add a
/// space.
pub fn canonical_login(typed: &str) -> String {
    typed.trim().replace(char::is_control, "").to_lowercase()
}
