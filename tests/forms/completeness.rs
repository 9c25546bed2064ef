//! No form can be left out of the cases, or send its change past the console's queue.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use stopa_protocol::requests::{Method, catalogue};

use super::all_cases;
use super::case::short_name;
use crate::support::project_root;

/// The requests that are not GETs and yet change nothing that anyone has entered, each with the
/// reason. They need no case, and the console may send them directly.
const EXEMPT: [(&str, &str); 6] = [
    ("SetUpServer", "it comes before any login, and works once"),
    ("LogIn", "it only opens a session"),
    ("LogOut", "it only ends a session"),
    ("ShowGuestInvitation", "it gives the same code each time"),
    ("StartRun", "it only computes, for the one who asks"),
    ("CancelRun", "it only stops such a computation"),
];

/// The requests that replace a whole value, and would undo someone else's change. They stay for
/// other clients, and the console must not send them.
const WHOLE_SAVES: [&str; 10] = [
    // It would turn a trailing dog or a thermal drone into the plain kind.
    "DetailsChange::TeamUnit",
    "ChangeDetails",
    "UpdatePerson",
    "SaveTables",
    "SaveRadioSettings",
    "SetTrackUsage",
    "ChangeMedical",
    "MedicalChange::Diagnosis",
    "MedicalChange::Drugs",
    "MedicalChange::Injuries",
];

/// The one file of the console that sends changes.
const QUEUE_FILE: &str = "context/saves.rs";

fn is_exempt(name: &str) -> bool {
    EXEMPT.iter().any(|(exempt, _)| *exempt == name)
}

/// Returns the names of the requests that are not GETs.
fn writing_requests() -> BTreeSet<String> {
    let writing = catalogue()
        .into_iter()
        .filter(|info| info.method != Method::Get);
    writing
        .map(|info| short_name(info.request).into())
        .collect()
}

/// Returns the word with which `text` begins.
fn first_word(text: &str) -> &str {
    let mut words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.next().unwrap()
}

/// Returns the variants of one of the protocol's enums, as `Enum::Variant`.
fn variants(file: &str, name: &str) -> Vec<String> {
    let path = project_root().join("shared/protocol/src").join(file);
    let source = std::fs::read_to_string(path).unwrap();
    let (before, rest) = source.split_once(&format!("pub enum {name} {{")).unwrap();
    let (_, indent) = before.rsplit_once('\n').unwrap();
    let (body, _) = rest.split_once(&format!("\n{indent}}}")).unwrap();
    body.lines()
        .map(str::trim_start)
        .filter(|line| line.starts_with(char::is_uppercase))
        .map(|line| format!("{name}::{}", first_word(line)))
        .collect()
}

/// Returns the names of the requests and the kinds of change that need a case.
fn needed_names() -> BTreeSet<String> {
    let mut needed = writing_requests();
    for (name, reason) in EXEMPT {
        assert!(needed.remove(name), "{name} is no request, though {reason}");
    }
    needed.extend(variants("requests/details_change.rs", "DetailsChange"));
    needed.extend(variants("requests/medical_change.rs", "MedicalChange"));
    needed.extend(variants("sectors.rs", "SectorChange"));
    assert!(needed.contains("SectorChange::SetUnit"));
    assert!(needed.contains("DetailsChange::Title") && needed.contains("MedicalChange::Drugs"));
    needed.retain(|name| !WHOLE_SAVES.contains(&name.as_str()));
    needed
}

#[test]
fn every_writing_request_and_every_kind_of_change_has_a_case() {
    let mut needed = needed_names();
    for claim in all_cases().flat_map(|case| case.claims) {
        needed.remove(claim.name());
    }
    assert!(needed.is_empty(), "tests/forms has no case for {needed:?}");
}

/// Returns the names and paths in `source`, but for those in comments, imports and `matches!`.
fn names_in(source: &str) -> BTreeSet<String> {
    let lines = source.lines().map(str::trim);
    let code: Vec<_> = lines.filter(|line| !line.starts_with("//")).collect();
    let code = code.join(" ");
    let statements = code.split(';').map(str::trim);
    statements
        .filter(|statement| !statement.starts_with("use ") && !statement.contains("= matches!("))
        .flat_map(|statement| {
            statement.split(|letter: char| !letter.is_alphanumeric() && letter != ':')
        })
        .map(String::from)
        .collect()
}

#[test]
fn each_file_that_sends_the_same_change_as_another_has_a_case_of_its_own() {
    let folder = project_root().join("server/console/src");
    let needed = needed_names();
    let mut senders: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for path in files_in(&folder) {
        let file = path.strip_prefix(&folder).unwrap().display().to_string();
        let names = names_in(&std::fs::read_to_string(&path).unwrap());
        for name in names.intersection(&needed) {
            senders.entry(name.clone()).or_default().push(file.clone());
        }
    }
    senders.retain(|_, files| files.len() > 1);
    assert!(senders.contains_key("SectorChange::LineTask"));

    for case in all_cases() {
        for claim in &case.claims {
            if let Some(files) = senders.get_mut(claim.name()) {
                files.retain(|file| !case.files.contains(&file.as_str()));
            }
        }
    }
    senders.retain(|_, files| !files.is_empty());
    assert!(senders.is_empty(), "no case is `in_file` for {senders:#?}");
}

/// Returns the first word of the request in each call that sends directly what may be a change.
fn direct_sends(source: &str) -> Vec<String> {
    let lines = source.lines().map(str::trim);
    let code: String = lines.filter(|line| !line.starts_with("//")).collect();
    let writing = writing_requests();
    let mut found = Vec::new();
    for call in [".send(", ".upload("] {
        for (at, _) in code.match_indices(call) {
            let request = first_word(&code[at + call.len()..]);
            // A request in a variable may be any.
            let may_write = code[..at].ends_with("api") || writing.contains(request);
            if may_write && !is_exempt(request) {
                found.push(request.to_owned());
            }
        }
    }
    found
}

pub(super) fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files_in(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

#[test]
fn the_console_sends_every_change_through_its_queue() {
    let mut found = Vec::new();
    for file in files_in(&project_root().join("server/console/src")) {
        if !file.ends_with(QUEUE_FILE) {
            let requests = direct_sends(&std::fs::read_to_string(&file).unwrap());
            let name = file.strip_prefix(project_root()).unwrap().display();
            found.extend(requests.iter().map(|request| format!("{name}: {request}")));
        }
    }
    assert!(found.is_empty(), "use `console.save` in {found:#?}");
}

#[test]
fn the_console_replaces_no_value_whole() {
    for file in files_in(&project_root().join("server/console/src")) {
        let source = std::fs::read_to_string(&file).unwrap();
        for name in WHOLE_SAVES {
            assert!(!source.contains(name), "{} sends {name}", file.display());
        }
    }
}

#[test]
fn a_direct_send_is_found_however_it_is_written() {
    let source = "console.api\n    .send(\n    AddKey {}, &new);
        api.upload(request, file);
        client.send(SaveTables {}, &tables);
        api.send(LogOut {}, &());
        // api.send(RevokeKey { key }, &());
        socket.send(hello);";
    assert_eq!(direct_sends(source), ["AddKey", "SaveTables", "request"]);
}
