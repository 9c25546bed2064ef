use std::net::IpAddr;

use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;
use stopa_domain::{Deed, Matter};
use stopa_protocol::{Credentials, ErrorCode, Session};

use crate::accounts::db::users;
use crate::accounts::sessions::open_session;
use crate::accounts::{AccountsState, audit, passwords};
use crate::base::error::{Result, refused};
use crate::base::limits::Guesser;
use crate::base::random::digest;
use crate::base::workers::Workers;

/// What a browser keeps once it has logged in as `login`. It opens nothing, but gives that browser tries of its own.
pub fn browser_mark(state: &AccountsState, login: &str) -> Result<String> {
    let signer = Hmac::<Sha256>::new_from_slice(state.cookie_key.as_bytes())?;
    Ok(hex::encode(
        &signer
            .chain_update(canonical_login(login))
            .finalize()
            .into_bytes()[..16],
    ))
}

/// `marks` are those that the browser has shown.
pub async fn log_in(
    state: &AccountsState,
    address: IpAddr,
    marks: &[&str],
    mut credentials: Credentials,
) -> Result<Session> {
    credentials.login = canonical_login(&credentials.login);
    let login = credentials.login.clone();
    let own = browser_mark(state, &credentials.login)?;
    let (guesser, workers) = if marks.iter().any(|mark| digest(mark) == digest(&own)) {
        (Guesser::Known(&own), &state.hashing_for_known)
    } else {
        (Guesser::at(address), &state.hashing)
    };
    state
        .base
        .limits
        .guess(
            guesser,
            &login,
            try_password(state, workers, address, credentials),
        )
        .await
}

async fn try_password(
    state: &AccountsState,
    workers: &Workers,
    address: IpAddr,
    credentials: Credentials,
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
        // Apart, or the wait would tell which logins exist.
        let state = state.clone();
        tokio::spawn(async move {
            audit::note(
                &state,
                &account,
                address,
                (Deed::WasRefused, Matter::Account),
                "POST /login",
            )
            .await
        });
        return Err(wrong());
    }

    let mut tx = state.base.db.write_urgent().await?;
    // The password may have been reset while this one was being checked.
    users::credentials(&mut tx, &login)
        .await?
        .filter(|(_, current)| *current == hash)
        .ok_or_else(wrong)?;
    let session = open_session(&mut tx, account, device, attempt).await?;
    tx.commit().await?;
    audit::note(
        state,
        &session.account,
        address,
        (Deed::LoggedIn, Matter::Account),
        "POST /login",
    )
    .await;
    Ok(session)
}

pub async fn needs_setup(state: &AccountsState) -> Result<bool> {
    Ok(!users::any_exist(&mut *state.base.db.read().await?).await?)
}

/// Phones capitalise the first letter and add a space.
pub fn canonical_login(typed: &str) -> String {
    typed.trim().replace(char::is_control, "").to_lowercase()
}
