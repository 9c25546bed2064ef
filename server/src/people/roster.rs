//! The unit's people as a spreadsheet, out and in.

use stopa_domain::{PhoneNumber, Role, UserId};
use stopa_geodata::spreadsheet::folded;
use stopa_protocol::{
    ErrorCode, PersonDetails, RosterChange, RosterEntry, RosterImport, RowFault, RowProblem,
};
use stopa_texts::Language;

use crate::accounts::db::users;
use crate::accounts::passwords;
use crate::accounts::sessions::Caller;
use crate::base::error::{Result, refused};
use crate::base::random::typable_secret;
use crate::people::roster_file::Listed;
use crate::people::{PeopleState, members, roster_file};

type Everyone = [(UserId, PersonDetails)];

pub async fn export(state: &PeopleState, language: Language) -> Result<Vec<u8>> {
    let everyone = users::all(&mut *state.base.db.read().await?).await?;
    Ok(roster_file::write(
        everyone
            .iter()
            .map(|(_, person)| person)
            .filter(|person| !person.retired),
        language,
    )?)
}

/// Whom a row means: by login, or else by name.
fn known<'a>(
    listed: &Listed,
    everyone: &'a Everyone,
) -> Result<Option<&'a (UserId, PersonDetails)>, RowFault> {
    let name = folded(&listed.name);
    let is_meant = |person: &PersonDetails| {
        listed.login.as_ref().map_or_else(
            || folded(&person.name) == name,
            |login| *login == person.login,
        )
    };
    match everyone
        .iter()
        .filter(|(_, person)| is_meant(person))
        .collect::<Vec<_>>()[..]
    {
        [] => Ok(None),
        [one] => Ok(Some(one)),
        _ => Err(RowFault::AmbiguousName),
    }
}

/// Such as `jana.novakova`, with a number if that is taken.
fn free_login(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let words: Vec<_> = name
        .split_whitespace()
        .map(folded)
        .filter(|word| !word.is_empty())
        .collect();
    let plain = if words.is_empty() {
        "psovod".into()
    } else {
        words.join(".")
    };
    let numbered = (2..).map(|number| format!("{plain}{number}"));
    [plain.clone()]
        .into_iter()
        .chain(numbered)
        .find(|login| !is_taken(login))
        .unwrap_or_default()
}

/// What the file would change, and the id of each person who exists already.
fn compare(
    file: roster_file::Roster,
    everyone: &Everyone,
    country_code: u16,
) -> (RosterImport, Vec<Option<UserId>>) {
    let roster_file::Roster {
        people: listed,
        mut problems,
        ignored_columns,
    } = file;
    let mut people = Vec::<RosterEntry>::new();
    let mut ids = Vec::new();
    for own in &listed {
        let twice = |(id, _): &&(UserId, _)| ids.contains(&Some(*id));
        let before = match known(own, everyone).and_then(|found| {
            if found.iter().any(twice) {
                Err(RowFault::Conflict)
            } else {
                Ok(found)
            }
        }) {
            Ok(before) => before,
            Err(fault) => {
                problems.push(RowProblem {
                    row: own.row,
                    fault,
                    value: own.name.clone(),
                });
                continue;
            }
        };
        let base = before.map(|(_, person)| person.clone()).unwrap_or_else(|| {
            let in_use = || {
                everyone
                    .iter()
                    .map(|(_, person)| person)
                    .chain(people.iter().map(|entry| &entry.details))
                    .map(|person| &person.login)
            };
            let is_taken = |login: &str| {
                in_use()
                    .chain(listed.iter().flat_map(|other| &other.login))
                    .any(|used| used == login)
            };
            let login = own
                .login
                .clone()
                .unwrap_or_else(|| free_login(&own.name, is_taken));
            PersonDetails {
                name: String::new(),
                login,
                role: Role::Handler,
                phone: String::new(),
                retired: false,
                dogs: Vec::new(),
            }
        });
        let details = own.applied_to(base);
        let change = before.map_or(RosterChange::New, |(_, old)| {
            if *old == details {
                RosterChange::Same
            } else {
                RosterChange::Changed
            }
        });
        let sms_number =
            PhoneNumber::parse(&details.phone, country_code).map(|number| number.to_string());
        people.push(RosterEntry {
            row: own.row,
            details,
            change,
            password: None,
            sms_number,
        });
        ids.push(before.map(|&(id, _)| id));
    }
    let untouched = everyone
        .iter()
        .filter(|(id, _)| !ids.contains(&Some(*id)))
        .map(|(_, person)| person);
    let is_administrator =
        |person: &PersonDetails| person.role == Role::Administrator && !person.retired;
    if !untouched
        .chain(people.iter().map(|entry| &entry.details))
        .any(is_administrator)
    {
        let was_one = |id: &Option<UserId>| {
            everyone
                .iter()
                .any(|(own, person)| Some(*own) == *id && is_administrator(person))
        };
        let demoted = people.iter().zip(&ids).filter(|(_, id)| was_one(id));
        problems.extend(demoted.map(|(entry, _)| RowProblem {
            row: entry.row,
            fault: RowFault::LastAdministrator,
            value: entry.details.name.clone(),
        }));
    }
    problems.sort_by_key(|problem| problem.row);
    (
        RosterImport {
            people,
            problems,
            ignored_columns,
            is_applied: false,
        },
        ids,
    )
}

/// All of the file or none of it. People who are not in it stay as they are.
pub async fn import(
    state: &PeopleState,
    caller: &Caller,
    file: &[u8],
    is_to_apply: bool,
) -> Result<RosterImport> {
    let everyone = users::all(&mut *state.base.db.read().await?).await?;
    let country_code = state.base.config.country_code();
    // What is stored already passes, so that an export can always be imported again.
    let is_phone = |cell: &str| {
        PhoneNumber::parse(cell, country_code).is_some()
            || everyone.iter().any(|(_, person)| person.phone == cell)
    };
    let file =
        roster_file::read(file, is_phone).map_err(|cause| refused(ErrorCode::BadFile, cause))?;
    let (mut import, ids) = state
        .base
        .workers
        .run({
            let everyone = everyone.clone();
            move || compare(file, &everyone, country_code)
        })
        .await?;
    if !is_to_apply || !import.problems.is_empty() {
        return Ok(import);
    }
    let mut hashes = Vec::new();
    for entry in import
        .people
        .iter_mut()
        .filter(|entry| entry.change == RosterChange::New)
    {
        hashes.push(
            passwords::validate_and_hash(
                &state.accounts,
                entry.password.insert(typable_secret()?).clone(),
            )
            .await?,
        );
    }
    let mut tx = state.base.db.write().await?;
    if users::all(&mut tx).await? != everyone {
        return Err(refused(
            ErrorCode::BadFile,
            "someone has changed the people meanwhile; import it again",
        ));
    }
    for (entry, id) in import
        .people
        .iter()
        .zip(ids)
        .rev()
        .filter(|(entry, _)| entry.change != RosterChange::Same)
    {
        match id {
            Some(id) => members::replace(&mut tx, caller, id, entry.details.clone(), None).await?,
            None => drop(
                members::insert(
                    &mut tx,
                    entry.details.clone(),
                    &hashes.pop().unwrap_or_default(),
                )
                .await?,
            ),
        }
    }
    tx.commit().await?;
    Ok(RosterImport {
        is_applied: true,
        ..import
    })
}
