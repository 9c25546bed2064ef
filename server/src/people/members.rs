//! Listing, adding and changing the unit's members, with their dogs and certificates.

use stopa_domain::UserId;
use stopa_protocol::{ErrorCode, Login, Person, PersonChange, PersonDetails, PersonEdit};
use stopa_texts::text;

use crate::accounts::db::{sessions, users};
use crate::accounts::login::canonical_login;
use crate::accounts::passwords;
use crate::accounts::sessions::Caller;
use crate::accounts::three_way::{self, Conflict};
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::base::language;
use crate::base::random::new_id;
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::callout::statuses;
use crate::people::{PeopleState, logins, skills};

/// Returns all members, retired ones too, each with their sessions.
pub async fn list(state: &PeopleState) -> Result<Vec<Person>> {
    let conn = &mut *state.base.db.read().await?;
    let sessions = sessions::all(conn).await?;
    let logins = |user| {
        sessions
            .iter()
            .filter(|session| session.user == user)
            .map(|session| Login {
                id: session.id,
                is_phone: session.device.is_some(),
                since: session.since,
                device_name: session.device_name.clone(),
                last_contact: session.last_contact,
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

/// Returns a member's name, or `None` if the user is no member.
pub async fn name_of(state: &PeopleState, id: UserId) -> Result<Option<String>> {
    let details = users::member(&mut *state.base.db.read().await?, id).await?;
    Ok(details.map(|details| details.name))
}

/// Adds a member, who must have a password.
pub async fn create(state: &PeopleState, change: PersonChange) -> Result<Person> {
    let password = change.password.unwrap_or_default();
    let hash = passwords::validate_and_hash(&state.accounts, password).await?;
    let mut tx = state.base.db.write().await?;
    let person = insert(&mut tx, change.details, &hash).await?;
    tx.commit().await?;
    Ok(person)
}

/// A [`PersonChange`] that tells an empty list of skills from none. A program that knows nothing of
/// skills sends none, and must not wipe them.
#[derive(serde::Deserialize)]
pub struct Replacement {
    details: ReplacedDetails,
    pub password: Option<String>,
}

#[derive(serde::Deserialize)]
struct ReplacedDetails {
    skills: Option<Vec<String>>,
    #[serde(flatten)]
    others: PersonDetails,
}

/// Replaces a member's details, and their password if one is given.
pub async fn update(
    state: &PeopleState,
    caller: &Caller,
    id: UserId,
    Replacement { details, password }: Replacement,
) -> Result<()> {
    let replace = |current: PersonDetails| {
        Ok(PersonDetails {
            skills: details.skills.unwrap_or(current.skills),
            ..details.others
        })
    };
    save(state, caller, id, password, replace).await
}

/// Changes those details of a member that the caller has changed, and their password if one is
/// given. It refuses if someone else has changed the same detail.
pub async fn edit(
    state: &PeopleState,
    caller: &Caller,
    id: UserId,
    edit: PersonEdit,
) -> Result<()> {
    let PersonEdit { was, now, password } = edit;
    let merge = |current: PersonDetails| {
        three_way::merge(&was, &now, &current, |conflict| {
            describe(conflict, &current)
        })
    };
    save(state, caller, id, password, merge).await
}

/// Puts into words the detail of `current` that a conflict is about.
fn describe(conflict: &Conflict, current: &PersonDetails) -> String {
    let language = language::current();
    match conflict.path.first().map(String::as_str) {
        Some("role") => language.word("role", current.role),
        Some("skills") if current.skills.is_empty() => "–".into(),
        Some("skills") => language.skills(&current.skills),
        Some("dogs") if current.dogs.is_empty() => text!(language, "no-dog"),
        Some("dogs") => {
            let names: Vec<&str> = current.dogs.iter().map(|dog| dog.name.as_str()).collect();
            names.join(", ")
        }
        _ => three_way::in_words(&conflict.theirs),
    }
}

/// Stores what `change` makes of a member's details. It refuses to leave the unit with no
/// administrator.
async fn save(
    state: &PeopleState,
    caller: &Caller,
    id: UserId,
    password: Option<String>,
    change: impl FnOnce(PersonDetails) -> Result<PersonDetails>,
) -> Result<()> {
    let hash = match password {
        Some(password) => Some(passwords::validate_and_hash(&state.accounts, password).await?),
        None => None,
    };
    let mut tx = state.base.db.write().await?;
    let current = users::member(&mut tx, id)
        .await?
        .ok_or_else(|| not_found("person"))?;
    let details = change(current)?;
    replace(&mut tx, caller, id, details, hash.as_deref()).await?;
    if !users::has_administrator(&mut tx).await? {
        return Err(refused(
            ErrorCode::LastAdministrator,
            "the last administrator must stay one",
        ));
    }
    Ok(tx.commit().await?)
}

/// Checks and adds a member within a transaction, and tells the commanders.
pub async fn insert(tx: &mut Tx, details: PersonDetails, password_hash: &str) -> Result<Person> {
    let id = new_id();
    let details = validate(tx, id, details).await?;
    users::insert(tx, id, &details, password_hash).await?;
    statuses::announce(tx, id).await?;
    Ok(Person {
        id,
        details,
        logins: Vec::new(),
    })
}

/// Checks and replaces a member's details within a transaction. Retiring ends all of their
/// sessions, and a new password all but the caller's.
pub async fn replace(
    tx: &mut Tx,
    caller: &Caller,
    id: UserId,
    details: PersonDetails,
    password_hash: Option<&str>,
) -> Result<()> {
    let details = validate(tx, id, details).await?;
    if !users::update(tx, id, &details, password_hash).await? {
        return Err(not_found("person"));
    }
    logins::end_sessions(tx, id, Some(caller.account.id), |session| {
        details.retired || (password_hash.is_some() && session.id != caller.session.id)
    })
    .await?;
    statuses::announce(tx, id).await
}

/// Returns the details of the member `id` with their texts cleaned. It refuses a missing name, and
/// a login that is bad or someone else's.
async fn validate(conn: &mut Conn, id: UserId, mut person: PersonDetails) -> Result<PersonDetails> {
    person.login = canonical_login(&person.login);
    sanitize(&mut person.login, "login", MAX_LINE_CHARS)?;
    sanitize(&mut person.name, "name", MAX_LINE_CHARS)?;
    sanitize(&mut person.phone, "phone number", MAX_LINE_CHARS)?;
    person.skills = skills::validate(&person.skills)?;
    for dog in &mut person.dogs {
        sanitize(&mut dog.name, "dog's name", MAX_LINE_CHARS)?;
        sanitize(&mut dog.breed, "breed", MAX_LINE_CHARS)?;
        for certificate in &mut dog.certificates {
            sanitize(
                &mut certificate.number,
                "certificate's number",
                MAX_LINE_CHARS,
            )?;
        }
    }

    if person.name.is_empty() || person.dogs.iter().any(|dog| dog.name.is_empty()) {
        return Err(refused(
            ErrorCode::NameMissing,
            "the person and each dog need a name",
        ));
    }
    if person.login.is_empty() || person.login.contains(char::is_whitespace) {
        return Err(refused(
            ErrorCode::BadLogin,
            "a login is one word with no spaces",
        ));
    }
    let holder = users::holder_of_login(conn, &person.login).await?;
    if holder.is_some_and(|holder| holder != id) {
        return Err(refused(
            ErrorCode::LoginTaken,
            format!("someone else has the login \"{}\"", person.login),
        ));
    }
    Ok(person)
}
