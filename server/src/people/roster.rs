//! Exporting the unit's members as a spreadsheet, and importing them from one. [`roster_file`] has
//! the file's format.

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
use crate::base::language::say;
use crate::base::random::{digest, typable_secret};
use crate::people::roster_file::ListedPerson;
use crate::people::{PeopleState, members, roster_export, roster_file};

/// All members as they are stored, each with their id.
type Members = [(UserId, PersonDetails)];

/// Returns the members who have not retired, as CSV.
pub async fn export(state: &PeopleState, language: Language) -> Result<Vec<u8>> {
    let everyone = users::all(&mut *state.base.db.read().await?).await?;
    let present = everyone
        .iter()
        .map(|(_, person)| person)
        .filter(|person| !person.retired);
    Ok(roster_export::write(present, language)?)
}

/// Returns what a CSV file would change, and with `apply` changes it, unless the file has any
/// problem.
///
/// Members who are not in the file stay as they are. Each new one gets a random password, which
/// only the result shows. `previewed` is the revision of the preview that the caller has approved.
pub async fn import(
    state: &PeopleState,
    caller: &Caller,
    file: &[u8],
    apply: bool,
    previewed: Option<String>,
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
    let members_seen = everyone.clone();
    let comparing = state
        .base
        .workers
        .run(move || compare(file, &members_seen, country_code));
    let (mut import, ids) = comparing.await?;
    import.revision = digest(&serde_json::to_string(&import.people)?);
    if !apply || !import.problems.is_empty() {
        return Ok(import);
    }
    if previewed.is_some_and(|revision| revision != import.revision) {
        return Err(refused(ErrorCode::Conflict, say!("refusal-preview-stale")));
    }

    // Hashing is slow, so it comes before the transaction.
    let mut hashes = Vec::new();
    for entry in &mut import.people {
        if entry.change == RosterChange::New {
            let password = typable_secret()?;
            entry.password = Some(password.clone());
            hashes.push(passwords::validate_and_hash(&state.accounts, password).await?);
        }
    }

    let mut tx = state.base.db.write().await?;
    if users::all(&mut tx).await? != everyone {
        return Err(refused(ErrorCode::BadFile, say!("refusal-people-changed")));
    }
    // From the last entry to the first, which is the order in which `pop` gives the hashes.
    for (entry, id) in import.people.iter().zip(ids).rev() {
        if entry.change == RosterChange::Same {
            continue;
        }
        let details = entry.details.clone();
        if let Some(id) = id {
            members::replace(&mut tx, caller, id, details, None).await?;
        } else {
            let hash = hashes.pop().unwrap_or_default();
            members::insert(&mut tx, details, &hash).await?;
        }
    }
    tx.commit().await?;
    Ok(RosterImport {
        is_applied: true,
        ..import
    })
}

/// Works out what the file would change. Beside each entry of the result, it returns the id of the
/// member if they exist already.
fn compare(
    file: roster_file::Roster,
    everyone: &Members,
    country_code: u16,
) -> (RosterImport, Vec<Option<UserId>>) {
    let mut problems = file.problems;
    let mut entries = Vec::new();
    let mut ids = Vec::new();
    for listed in &file.people {
        let found = match find_member(listed, everyone) {
            // Someone earlier in the file is that member too.
            Ok(Some((id, _))) if ids.contains(&Some(*id)) => Err(RowFault::Conflict),
            other => other,
        };
        let member = match found {
            Ok(member) => member,
            Err(fault) => {
                problems.push(RowProblem {
                    row: listed.row,
                    fault,
                    value: listed.name.clone(),
                });
                continue;
            }
        };

        let before = match member {
            Some((_, person)) => person.clone(),
            None => new_handler(listed, everyone, &entries, &file.people),
        };
        let details = listed.applied_to(before);
        let change = match member {
            None => RosterChange::New,
            Some((_, old)) if *old == details => RosterChange::Same,
            Some(_) => RosterChange::Changed,
        };
        let sms_number =
            PhoneNumber::parse(&details.phone, country_code).map(|number| number.to_string());
        entries.push(RosterEntry {
            row: listed.row,
            details,
            change,
            before: member.map(|(_, old)| old.clone()),
            password: None,
            sms_number,
        });
        ids.push(member.map(|&(id, _)| id));
    }

    problems.extend(last_administrator_problems(everyone, &entries, &ids));
    problems.sort_by_key(|problem| problem.row);
    let import = RosterImport {
        people: entries,
        problems,
        ignored_columns: file.ignored_columns,
        is_applied: false,
        revision: String::new(),
    };
    (import, ids)
}

/// Returns the member whom the file means: by login, or by name if it gives none. `None` for
/// someone new.
fn find_member<'a>(
    listed: &ListedPerson,
    everyone: &'a Members,
) -> Result<Option<&'a (UserId, PersonDetails)>, RowFault> {
    let name = folded(&listed.name);
    let has_namesake = everyone
        .iter()
        .any(|(_, person)| folded(&person.name) == name);
    let mut matches = everyone.iter().filter(|(_, person)| match &listed.login {
        Some(login) => *login == person.login,
        None if has_namesake => folded(&person.name) == name,
        None => listed.is_reordering_of(&person.name),
    });
    let first = matches.next();
    if matches.next().is_some() {
        return Err(RowFault::AmbiguousName);
    }
    Ok(first)
}

/// Returns the empty details from which someone new starts. If the file gives no login, they get
/// one that no member, no earlier entry and nobody in the file has.
fn new_handler(
    listed: &ListedPerson,
    everyone: &Members,
    entries: &[RosterEntry],
    all_listed: &[ListedPerson],
) -> PersonDetails {
    let is_taken = |login: &str| {
        everyone.iter().any(|(_, person)| person.login == login)
            || entries.iter().any(|entry| entry.details.login == login)
            || all_listed
                .iter()
                .any(|other| other.login.as_deref() == Some(login))
    };
    let login = match &listed.login {
        Some(login) => login.clone(),
        None => free_login(&listed.name, is_taken),
    };
    PersonDetails {
        name: String::new(),
        login,
        role: Role::Handler,
        phone: String::new(),
        retired: false,
        dogs: Vec::new(),
        skills: Vec::new(),
    }
}

/// Makes a login from a name, such as `jana.novakova`, with a number if that is taken.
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

/// Returns a problem for each administrator whom the entries demote, if that would leave none.
/// `ids` has the member of each entry.
fn last_administrator_problems(
    everyone: &Members,
    entries: &[RosterEntry],
    ids: &[Option<UserId>],
) -> Vec<RowProblem> {
    let is_administrator =
        |person: &PersonDetails| person.role == Role::Administrator && !person.retired;
    let administrators: Vec<UserId> = everyone
        .iter()
        .filter(|(_, person)| is_administrator(person))
        .map(|&(id, _)| id)
        .collect();
    let one_is_untouched = administrators.iter().any(|&id| !ids.contains(&Some(id)));
    if one_is_untouched || entries.iter().any(|entry| is_administrator(&entry.details)) {
        return Vec::new();
    }

    let demoted = entries
        .iter()
        .zip(ids)
        .filter(|(_, id)| id.is_some_and(|id| administrators.contains(&id)));
    demoted
        .map(|(entry, _)| RowProblem {
            row: entry.row,
            fault: RowFault::LastAdministrator,
            value: entry.details.name.clone(),
        })
        .collect()
}
