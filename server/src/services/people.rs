//! The unit's people, with their dogs and certificates.

use stopa_domain::UserId;
use stopa_protocol::{ErrorCode, Login, Person, PersonChange, PersonDetails};

use super::accounts::{self, Caller};
use super::{LONGEST_LINE, presence, tidy};
use crate::app::{App, new_id};
use crate::db::{Conn, Tx, sessions, users};
use crate::error::{Result, not_found, refused};

/// Phones capitalise the first letter and add a space.
pub(super) fn canonical_login(typed: &str) -> String {
    typed.trim().replace(char::is_control, "").to_lowercase()
}

async fn checked(conn: &mut Conn, id: UserId, mut person: PersonDetails) -> Result<PersonDetails> {
    person.login = canonical_login(&person.login);
    tidy(&mut person.login, "login", LONGEST_LINE)?;
    tidy(&mut person.name, "name", LONGEST_LINE)?;
    tidy(&mut person.phone, "phone number", LONGEST_LINE)?;
    for dog in &mut person.dogs {
        tidy(&mut dog.name, "dog's name", LONGEST_LINE)?;
        tidy(&mut dog.breed, "breed", LONGEST_LINE)?;
        dog.certificates
            .iter_mut()
            .try_for_each(|held| tidy(&mut held.number, "certificate's number", LONGEST_LINE))?;
    }
    if person.name.is_empty() || person.dogs.iter().any(|dog| dog.name.is_empty()) {
        Err(refused(
            ErrorCode::NameMissing,
            "the person and each dog need a name",
        ))
    } else if person.login.is_empty() || person.login.contains(char::is_whitespace) {
        Err(refused(
            ErrorCode::BadLogin,
            "a login is one word with no spaces",
        ))
    } else if users::holder_of_login(conn, &person.login)
        .await?
        .is_some_and(|holder| holder != id)
    {
        Err(refused(
            ErrorCode::LoginTaken,
            format!("someone else has the login \"{}\"", person.login),
        ))
    } else {
        Ok(person)
    }
}

pub async fn list(app: &App) -> Result<Vec<Person>> {
    let conn = &mut *app.db.read().await?;
    let sessions = sessions::all(conn).await?;
    let logins = |user| {
        let own = sessions.iter().filter(|session| session.user == user);
        own.map(|session| Login {
            id: session.id,
            is_phone: session.device.is_some(),
            since: session.since,
        })
        .collect()
    };
    Ok(users::all(conn)
        .await?
        .into_iter()
        .map(|(id, details)| Person {
            id,
            details,
            logins: logins(id),
        })
        .collect())
}

pub(super) async fn insert(
    tx: &mut Tx,
    details: PersonDetails,
    password_hash: &str,
) -> Result<Person> {
    let id = new_id();
    let details = checked(tx, id, details).await?;
    users::insert(tx, id, &details, password_hash).await?;
    presence::announce(tx, id).await?;
    Ok(Person {
        id,
        details,
        logins: Vec::new(),
    })
}

pub async fn create(app: &App, change: PersonChange) -> Result<Person> {
    let hash = accounts::hash_password(app, change.password.unwrap_or_default()).await?;
    let mut tx = app.db.write().await?;
    let person = insert(&mut tx, change.details, &hash).await?;
    tx.commit().await?;
    Ok(person)
}

pub async fn update(app: &App, caller: &Caller, id: UserId, change: PersonChange) -> Result<()> {
    let hash = match change.password {
        Some(password) => Some(accounts::hash_password(app, password).await?),
        None => None,
    };
    let mut tx = app.db.write().await?;
    replace(&mut tx, caller, id, change.details, hash.as_deref()).await?;
    if !users::has_administrator(&mut tx).await? {
        return Err(refused(
            ErrorCode::LastAdministrator,
            "the last administrator must stay one",
        ));
    }
    Ok(tx.commit().await?)
}

pub(super) async fn replace(
    tx: &mut Tx,
    caller: &Caller,
    id: UserId,
    details: PersonDetails,
    password_hash: Option<&str>,
) -> Result<()> {
    let details = checked(tx, id, details).await?;
    if !users::update(tx, id, &details, password_hash).await? {
        return Err(not_found("person"));
    }
    accounts::end_sessions(tx, id, |held| {
        details.retired || (password_hash.is_some() && held.id != caller.session.id)
    })
    .await?;
    presence::announce(tx, id).await
}
