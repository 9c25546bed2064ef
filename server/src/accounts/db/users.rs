//! The table `users`, and the members' dogs and certificates.

use std::collections::HashMap;

use sqlx::any::AnyRow;
use stopa_domain::{Certificate, Dog, Participant, Role, UserId};
use stopa_protocol::{Account, PersonDetails};

use crate::accounts::collation::sort_key;
use crate::accounts::db::presence;
use crate::base::db::values::{Columns, for_all, sql, stored_as_json};
use crate::base::db::{Conn, Result};

/// A member's skills, as they are stored.
#[derive(serde::Serialize, serde::Deserialize)]
struct Skills(Vec<String>);

stored_as_json!(Skills);

/// The statements that remove the guest `$1`, in the order in which they run.
const DELETE_GUEST: [&str; 6] = [
    "UPDATE audit SET name = '', address = '' WHERE user_id = $1",
    "DELETE FROM sessions WHERE user_id = $1",
    "DELETE FROM presence WHERE user_id = $1",
    "DELETE FROM users WHERE id = $1",
    "DELETE FROM events WHERE audience IN ('user:' || $1, 'access:' || $1)",
    "DELETE FROM events WHERE audience = 'commanders' AND topic = 'presence:' || $1",
];

/// Reads an account from the columns `user_id`, `name`, `role` and `kind`.
pub fn account_from_row(row: &AnyRow) -> Result<Account> {
    Ok(Account {
        id: row.value("user_id")?,
        name: row.value("name")?,
        role: row.value("role")?,
        kind: row.value("kind")?,
    })
}

/// Returns whether there is any user at all.
pub async fn any_exist(conn: &mut Conn) -> Result<bool> {
    let query = sql!("SELECT id FROM users LIMIT 1");
    Ok(query.fetch_optional(conn).await?.is_some())
}

/// Returns whether there is an administrator who has not retired.
pub async fn has_administrator(conn: &mut Conn) -> Result<bool> {
    let query = sql!(
        "SELECT id FROM users WHERE role = $1 AND retired = 0 LIMIT 1",
        Role::Administrator
    );
    Ok(query.fetch_optional(conn).await?.is_some())
}

/// Returns the user who has this login, retired or not.
pub async fn holder_of_login(conn: &mut Conn, login: &str) -> Result<Option<UserId>> {
    sql!("SELECT id FROM users WHERE login = $1", login)
        .fetch_optional(conn)
        .await?
        .map(|row| row.value("id"))
        .transpose()
}

/// Returns the account and the password hash of the user with this login, unless they have retired.
pub async fn credentials(conn: &mut Conn, login: &str) -> Result<Option<(Account, String)>> {
    let query = sql!(
        "SELECT id AS user_id, name, role, kind, password_hash FROM users
         WHERE login = $1 AND retired = 0",
        login
    );
    query
        .fetch_optional(conn)
        .await?
        .map(|row| Ok((account_from_row(&row)?, row.value("password_hash")?)))
        .transpose()
}

/// Returns the user's account, or `None` if they have retired or never existed.
pub async fn active(conn: &mut Conn, id: UserId) -> Result<Option<Account>> {
    let query = sql!(
        "SELECT id AS user_id, name, role, kind FROM users WHERE id = $1 AND retired = 0",
        id
    );
    query
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(account_from_row)
        .transpose()
}

/// Returns whether a user, who must exist, is a member, a guest or a kind of tracker.
pub async fn kind(conn: &mut Conn, id: UserId) -> Result<Participant> {
    sql!("SELECT kind FROM users WHERE id = $1", id)
        .fetch_one(conn)
        .await?
        .value("kind")
}

/// Returns the [`kind`] of each of these users that exists.
pub async fn kinds(conn: &mut Conn, ids: &[UserId]) -> Result<HashMap<UserId, Participant>> {
    let select = "SELECT id, kind FROM users WHERE id IN ({})";
    let rows = for_all!(conn, select, ids, |id| [id]);
    rows.iter()
        .map(|row| Ok((row.value("id")?, row.value("kind")?)))
        .collect()
}

/// Adds a guest. They have no password, so that nobody can log in as them.
pub async fn insert_guest(
    conn: &mut Conn,
    id: UserId,
    login: &str,
    name: &str,
    phone: &str,
) -> Result<()> {
    let insert = "INSERT INTO users
            (id, login, name, role, phone, password_hash, retired, kind, tracker_secret_hash)
        VALUES ($1, $2, $3, $4, $5, '', 0, 'guest', NULL)";
    sql!(insert, id, login, name, Role::Handler, phone)
        .execute(&mut *conn)
        .await?;
    presence::insert(conn, id).await
}

/// Adds a member, with their presence and their dogs.
pub async fn insert(
    conn: &mut Conn,
    id: UserId,
    person: &PersonDetails,
    password_hash: &str,
) -> Result<()> {
    let insert = "INSERT INTO users
            (id, login, name, role, phone, retired, password_hash, skills, kind)
        VALUES ($1, $2, $3, $4, $5, $6, $7, $8, 'member')";
    let PersonDetails {
        login,
        name,
        role,
        phone,
        retired,
        dogs,
        skills,
    } = person;
    let skills = Skills(skills.clone());
    sql!(
        insert,
        id,
        login,
        name,
        role,
        phone,
        retired,
        password_hash,
        skills
    )
    .execute(&mut *conn)
    .await?;
    presence::insert(conn, id).await?;
    set_dogs(conn, id, dogs).await
}

/// Replaces a member's details and dogs, and their password if a hash is given. Returns whether
/// there is such a member.
pub async fn update(
    conn: &mut Conn,
    id: UserId,
    person: &PersonDetails,
    password_hash: Option<&str>,
) -> Result<bool> {
    let update = "UPDATE users SET login = $2, name = $3, role = $4, phone = $5, retired = $6,
            password_hash = COALESCE($7, password_hash), skills = $8
        WHERE id = $1 AND kind = 'member'";
    let PersonDetails {
        login,
        name,
        role,
        phone,
        retired,
        dogs,
        skills,
    } = person;
    let skills = Skills(skills.clone());
    let query = sql!(
        update,
        id,
        login,
        name,
        role,
        phone,
        retired,
        password_hash,
        skills
    );
    let exists = query.execute(&mut *conn).await?.rows_affected() > 0;
    if exists {
        set_dogs(conn, id, dogs).await?;
    }
    Ok(exists)
}

/// Replaces the user's password hash.
pub async fn set_password(conn: &mut Conn, id: UserId, password_hash: &str) -> Result<()> {
    sql!(
        "UPDATE users SET password_hash = $2 WHERE id = $1",
        id,
        password_hash
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Replaces the user's dogs and their certificates.
async fn set_dogs(conn: &mut Conn, user: UserId, dogs: &[Dog]) -> Result<()> {
    let insert_dog = "INSERT INTO dogs (user_id, ordinal, name, breed) VALUES ($1, $2, $3, $4)";
    let insert_certificate = "INSERT INTO certificates
            (user_id, dog, ordinal, kind, number, valid_until)
        VALUES ($1, $2, $3, $4, $5, $6)";

    sql!("DELETE FROM dogs WHERE user_id = $1", user)
        .execute(&mut *conn)
        .await?;
    for (dog_ordinal, dog) in dogs.iter().enumerate() {
        sql!(insert_dog, user, dog_ordinal, dog.name, dog.breed)
            .execute(&mut *conn)
            .await?;
        for (ordinal, certificate) in dog.certificates.iter().enumerate() {
            sql!(
                insert_certificate,
                user,
                dog_ordinal,
                ordinal,
                certificate.kind,
                certificate.number,
                certificate.valid_until
            )
            .execute(&mut *conn)
            .await?;
        }
    }
    Ok(())
}

/// The query for [`dogs_by_owner`]. It gives a row for each certificate, and for each dog that has
/// none.
macro_rules! select_dogs {
    ($condition:literal) => {
        concat!(
            "SELECT d.user_id, d.ordinal, d.name, d.breed, c.kind, c.number, c.valid_until
             FROM dogs d
             LEFT JOIN certificates c ON c.user_id = d.user_id AND c.dog = d.ordinal ",
            $condition,
            " ORDER BY d.ordinal, c.ordinal"
        )
    };
}

/// Returns all dogs, by their owner.
pub async fn dogs(conn: &mut Conn) -> Result<HashMap<UserId, Vec<Dog>>> {
    dogs_by_owner(sql!(select_dogs!("")).fetch_all(conn).await?)
}

/// Returns the dogs of these users, by their owner.
pub async fn dogs_of(conn: &mut Conn, users: &[UserId]) -> Result<HashMap<UserId, Vec<Dog>>> {
    let select = select_dogs!("WHERE d.user_id IN ({})");
    let rows = for_all!(conn, select, users, |user| [user]);
    dogs_by_owner(rows)
}

/// Puts the rows of `select_dogs!` together into dogs.
fn dogs_by_owner(rows: Vec<AnyRow>) -> Result<HashMap<UserId, Vec<Dog>>> {
    let mut by_user = HashMap::<UserId, Vec<Dog>>::new();
    for row in rows {
        let dogs = by_user.entry(row.value("user_id")?).or_default();
        let is_next_dog = dogs.len() <= row.value("ordinal")?;
        if is_next_dog {
            dogs.push(Dog {
                name: row.value("name")?,
                breed: row.value("breed")?,
                certificates: Vec::new(),
            });
        }
        if let Some((dog, kind)) = dogs.last_mut().zip(row.optional("kind")?) {
            dog.certificates.push(Certificate {
                kind,
                number: row.value("number")?,
                valid_until: row.value("valid_until")?,
            });
        }
    }
    Ok(by_user)
}

/// Returns all members with their dogs, by name, with the retired ones last.
pub async fn all(conn: &mut Conn) -> Result<Vec<(UserId, PersonDetails)>> {
    let mut dogs = dogs(conn).await?;
    let select = "SELECT id, login, name, role, phone, retired, skills FROM users
        WHERE kind = 'member'
        ORDER BY login";
    let rows = sql!(select).fetch_all(conn).await?;
    let mut members = Vec::new();
    for row in &rows {
        let id: UserId = row.value("id")?;
        let details = details_from_row(row, dogs.remove(&id).unwrap_or_default())?;
        members.push((id, details));
    }
    members.sort_by_cached_key(|(_, details)| (details.retired, sort_key(&details.name)));
    Ok(members)
}

/// Returns those of `users` who are members and have not retired.
pub async fn active_members(conn: &mut Conn, users: &[UserId]) -> Result<Vec<UserId>> {
    let select = "SELECT id FROM users WHERE kind = 'member' AND retired = 0 AND id IN ({})";
    let rows = for_all!(conn, select, users, |user| [user]);
    rows.iter().map(|row| row.value("id")).collect()
}

/// Returns a member's details, retired or not.
pub async fn member(conn: &mut Conn, id: UserId) -> Result<Option<PersonDetails>> {
    let select = "SELECT login, name, role, phone, retired, skills FROM users
        WHERE id = $1 AND kind = 'member'";
    let Some(row) = sql!(select, id).fetch_optional(&mut *conn).await? else {
        return Ok(None);
    };
    let dogs = dogs_of(conn, &[id]).await?.remove(&id);
    details_from_row(&row, dogs.unwrap_or_default()).map(Some)
}

fn details_from_row(row: &AnyRow, dogs: Vec<Dog>) -> Result<PersonDetails> {
    Ok(PersonDetails {
        name: row.value("name")?,
        login: row.value("login")?,
        role: row.value("role")?,
        phone: row.value("phone")?,
        retired: row.value("retired")?,
        dogs,
        skills: row.value::<Skills>("skills")?.0,
    })
}

/// Deletes a guest or a stand-in, and takes their name and address out of the audit trail. Their records and
/// their page must be gone already.
pub async fn delete_guest(conn: &mut Conn, id: UserId) -> Result<()> {
    for statement in DELETE_GUEST {
        sql!(statement, id).execute(&mut *conn).await?;
    }
    Ok(())
}
