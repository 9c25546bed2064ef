use std::collections::HashMap;

use sqlx::any::AnyRow;
use stopa_domain::{Certificate, Dog, Participant, Role, UserId};
use stopa_protocol::{Account, PersonDetails};

use crate::accounts::db::presence;
use crate::base::db::values::{Columns, for_all, sql};
use crate::base::db::{Conn, Result};

const DELETE_GUEST: [&str; 6] = [
    "UPDATE audit SET name = '', address = '' WHERE user_id = $1",
    "DELETE FROM sessions WHERE user_id = $1",
    "DELETE FROM presence WHERE user_id = $1",
    "DELETE FROM users WHERE id = $1",
    "DELETE FROM events WHERE audience IN ('user:' || $1, 'access:' || $1)",
    "DELETE FROM events WHERE audience = 'commanders' AND topic = 'presence:' || $1",
];

pub fn account(row: &AnyRow) -> Result<Account> {
    Ok(Account {
        id: row.value("user_id")?,
        name: row.value("name")?,
        role: row.value("role")?,
        kind: row.value("kind")?,
    })
}

pub async fn any_exist(conn: &mut Conn) -> Result<bool> {
    Ok(sql!("SELECT id FROM users LIMIT 1")
        .fetch_optional(conn)
        .await?
        .is_some())
}

pub async fn has_administrator(conn: &mut Conn) -> Result<bool> {
    let query = sql!(
        "SELECT id FROM users WHERE role = $1 AND retired = 0 LIMIT 1",
        Role::Administrator
    );
    Ok(query.fetch_optional(conn).await?.is_some())
}

pub async fn holder_of_login(conn: &mut Conn, login: &str) -> Result<Option<UserId>> {
    sql!("SELECT id FROM users WHERE login = $1", login)
        .fetch_optional(conn)
        .await?
        .map(|row| row.value("id"))
        .transpose()
}

/// The account and the password hash of someone who may log in.
pub async fn credentials(conn: &mut Conn, login: &str) -> Result<Option<(Account, String)>> {
    let query = sql!(
        "SELECT id AS user_id, name, role, kind, password_hash FROM users WHERE login = $1 AND retired = 0",
        login
    );
    query
        .fetch_optional(conn)
        .await?
        .map(|row| Ok((account(&row)?, row.value("password_hash")?)))
        .transpose()
}

/// None for someone who has left.
pub async fn active(conn: &mut Conn, id: UserId) -> Result<Option<Account>> {
    let query = sql!(
        "SELECT id AS user_id, name, role, kind FROM users WHERE id = $1 AND retired = 0",
        id
    );
    query
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(account)
        .transpose()
}

pub async fn kind(conn: &mut Conn, id: UserId) -> Result<Participant> {
    sql!("SELECT kind FROM users WHERE id = $1", id)
        .fetch_one(conn)
        .await?
        .value("kind")
}

pub async fn kinds(conn: &mut Conn, ids: &[UserId]) -> Result<HashMap<UserId, Participant>> {
    let rows = for_all!(
        conn,
        "SELECT id, kind FROM users WHERE id IN ({})",
        ids,
        |id| [id]
    );
    rows.iter()
        .map(|row| Ok((row.value("id")?, row.value("kind")?)))
        .collect()
}

/// With no password, so that nobody can log in as them.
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

pub async fn insert(
    conn: &mut Conn,
    id: UserId,
    person: &PersonDetails,
    password_hash: &str,
) -> Result<()> {
    let insert = "INSERT INTO users (id, login, name, role, phone, retired, password_hash, kind) VALUES ($1, $2, $3, $4, $5, $6, $7, 'member')";
    let PersonDetails {
        login,
        name,
        role,
        phone,
        retired,
        dogs,
    } = person;
    sql!(insert, id, login, name, role, phone, retired, password_hash)
        .execute(&mut *conn)
        .await?;
    presence::insert(conn, id).await?;
    set_dogs(conn, id, dogs).await
}

/// Whether there is such a user.
pub async fn update(
    conn: &mut Conn,
    id: UserId,
    person: &PersonDetails,
    password_hash: Option<&str>,
) -> Result<bool> {
    let update = "UPDATE users SET login = $2, name = $3, role = $4, phone = $5, retired = $6,
                  password_hash = COALESCE($7, password_hash) WHERE id = $1 AND kind = 'member'";
    let PersonDetails {
        login,
        name,
        role,
        phone,
        retired,
        dogs,
    } = person;
    let exists = sql!(update, id, login, name, role, phone, retired, password_hash)
        .execute(&mut *conn)
        .await?
        .rows_affected()
        > 0;
    if exists {
        set_dogs(conn, id, dogs).await?;
    }
    Ok(exists)
}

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

async fn set_dogs(conn: &mut Conn, user: UserId, dogs: &[Dog]) -> Result<()> {
    sql!("DELETE FROM dogs WHERE user_id = $1", user)
        .execute(&mut *conn)
        .await?;
    for (index, dog) in dogs.iter().enumerate() {
        sql!(
            "INSERT INTO dogs (user_id, ordinal, name, breed)
        VALUES ($1, $2, $3, $4)",
            user,
            index,
            dog.name,
            dog.breed
        )
        .execute(&mut *conn)
        .await?;
        for (ordinal, held) in dog.certificates.iter().enumerate() {
            let insert = "INSERT INTO certificates
        (user_id, dog, ordinal, kind, number, valid_until)
        VALUES ($1, $2, $3, $4, $5, $6)";
            sql!(
                insert,
                user,
                index,
                ordinal,
                held.kind,
                held.number,
                held.valid_until
            )
            .execute(&mut *conn)
            .await?;
        }
    }
    Ok(())
}

macro_rules! select_dogs {
    ($condition:literal) => {
        concat!(
            "SELECT d.user_id, d.ordinal, d.name, d.breed, c.kind, c.number, c.valid_until FROM dogs d
             LEFT JOIN certificates c ON c.user_id = d.user_id AND c.dog = d.ordinal ",
            $condition,
            " ORDER BY d.ordinal, c.ordinal"
        )
    };
}

pub async fn dogs(conn: &mut Conn) -> Result<HashMap<UserId, Vec<Dog>>> {
    dogs_by_owner(sql!(select_dogs!("")).fetch_all(conn).await?)
}

pub async fn dogs_of(conn: &mut Conn, users: &[UserId]) -> Result<HashMap<UserId, Vec<Dog>>> {
    dogs_by_owner(for_all!(
        conn,
        select_dogs!("WHERE d.user_id IN ({})"),
        users,
        |user| [user]
    ))
}

fn dogs_by_owner(rows: Vec<AnyRow>) -> Result<HashMap<UserId, Vec<Dog>>> {
    let mut by_user = HashMap::<UserId, Vec<Dog>>::new();
    for row in rows {
        let dogs = by_user.entry(row.value("user_id")?).or_default();
        if dogs.len() <= row.value("ordinal")? {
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

pub async fn all(conn: &mut Conn) -> Result<Vec<(UserId, PersonDetails)>> {
    let mut dogs = dogs(conn).await?;
    let rows = sql!("SELECT id, login, name, role, phone, retired FROM users WHERE kind = 'member' ORDER BY retired, name")
        .fetch_all(conn)
        .await?;
    let person = |row: &AnyRow| {
        let id = row.value("id")?;
        let details = PersonDetails {
            name: row.value("name")?,
            login: row.value("login")?,
            role: row.value("role")?,
            phone: row.value("phone")?,
            retired: row.value("retired")?,
            dogs: dogs.remove(&id).unwrap_or_default(),
        };
        Ok((id, details))
    };
    rows.iter().map(person).collect()
}

/// Their records and their page must be gone.
pub async fn delete_guest(conn: &mut Conn, id: UserId) -> Result<()> {
    for statement in DELETE_GUEST {
        sql!(statement, id).execute(&mut *conn).await?;
    }
    Ok(())
}
