//! No screen may fall back to a key, in either language.

use std::collections::BTreeSet;
use std::path::Path;

use stopa_domain::casualties::*;
use stopa_domain::radio::{ChannelKind, TerminalKind, status_codes};
use stopa_domain::readiness::{Activity, DataSet, DemandSource, Fleet, SampleKind};
use stopa_domain::*;
use stopa_protocol::{CaseFault, Coverage, ErrorCode, RowFault};

use crate::support::project_root;

fn keys(language: &str) -> BTreeSet<String> {
    let source = sources(&project_root().join("shared/texts/locales").join(language));
    fluent_bundle::FluentResource::try_new(source.clone())
        .map_err(|(_, errors)| errors)
        .unwrap();
    source
        .lines()
        .filter_map(|line| line.split_once(" = "))
        .map(|(key, _)| key.to_owned())
        .collect()
}

fn sources(folder: &Path) -> String {
    let entries = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries
        .map(|path| {
            if path.is_dir() {
                sources(&path)
            } else {
                std::fs::read_to_string(path).unwrap()
            }
        })
        .collect()
}

fn set<T: std::fmt::Display>(name: &str, values: &[T]) -> Vec<String> {
    values
        .iter()
        .map(|value| format!("{name}-{value}"))
        .collect()
}

fn spelled<T: utoipa::PartialSchema>(name: &str) -> Vec<String> {
    let schema = serde_json::to_value(T::schema()).unwrap();
    set(
        name,
        &serde_json::from_value::<Vec<String>>(schema["enum"].clone()).unwrap(),
    )
}

#[test]
fn the_app_asks_for_no_text_that_is_left_out_of_it() {
    let desk_keys = keys("cs/desk");
    assert!(desk_keys.contains("readiness"));
    let code = ["app-ui/src", "shared/ui/src"].map(|folder| sources(&project_root().join(folder)));
    let code: String = code.concat().split_whitespace().collect();
    let is_asked_for = |key: &&String| code.contains(&format!("t!(\"{key}\""));
    let missing: Vec<_> = desk_keys.iter().filter(is_asked_for).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn both_languages_have_just_the_texts_that_the_screens_use() {
    let code = [
        "shared/ui/src",
        "shared/texts/src",
        "shared/paper/src",
        "server/src",
        "app/client/src",
        "server/console/src",
        "app-ui/src",
    ]
    .map(|folder| sources(&project_root().join(folder)))
    .concat();
    let code: String = code
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect();
    let key_of = |at: usize| {
        Some(
            code[at..]
                .split([')', '"'])
                .nth(1)
                .filter(|_| !code[at..].split('"').next().unwrap().contains(')'))?
                .to_owned(),
        )
    };
    let short_calls = code
        .match_indices("t!(")
        .filter(|&(at, _)| !code[..at].ends_with(char::is_alphabetic));
    let mut used: BTreeSet<_> = short_calls
        .chain(code.match_indices("text!("))
        .chain(code.match_indices("say!("))
        .filter_map(|(at, _)| key_of(at))
        .collect();

    used.extend([spelled::<ErrorCode>("error"), spelled::<RowFault>("fault")].concat());
    used.extend(
        [
            set("channel", Channel::ALL),
            set("delivery", DeliveryState::ALL),
            set("participant", Participant::ALL),
            set("team-kind", TeamKind::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("deed", stopa_domain::Deed::ALL),
            set("matter", stopa_domain::Matter::ALL),
        ]
        .concat(),
    );
    let settings = stopa_sync::Setting::ALL
        .map(|setting| serde_json::json!(setting).as_str().unwrap().to_owned());
    used.extend(
        [
            set("mark", MarkKind::ALL),
            set("mark-state", MarkState::ALL),
            set("task", TaskProgress::ALL),
            set("setting", &settings),
            set("setting-advice", &settings),
        ]
        .concat(),
    );
    used.extend(
        [
            spelled::<CaseFault>("case-fault"),
            set("find-cause", FindCause::ALL),
            set("find-place", FindPlace::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("find-condition", FindCondition::ALL),
            set("compass", &[0, 45, 90, 135, 180, 225, 270, 315]),
        ]
        .concat(),
    );
    used.extend(
        Coverage::legend()
            .into_iter()
            .map(|(key, _)| key)
            .chain([
                "legend-searched-pod".into(),
                "legend-partly-searched".into(),
            ])
            .chain(set("flyer-part", &stopa_protocol::FlyerPart::ALL)),
    );
    used.extend(
        [
            set("place", PlaceKind::ALL),
            set("direction", &[0, 45, 90, 135, 180, 225, 270, 315]),
        ]
        .concat(),
    );
    used.extend(spelled::<stopa_protocol::AuditAct>("act"));
    used.extend(set("skill", &stopa_protocol::COMMON_SKILLS));
    // The board's own readings of a page's state.
    used.extend(set("page", &["expired", "undelivered"]));
    used.extend(
        [
            set("status", Status::ALL),
            set("status-meaning", Status::ALL),
            set("page", PageState::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("kind", SearchKind::ALL),
            set("category", Category::ALL),
            set("terrain", Terrain::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("role", Role::ALL),
            set("certificate", CertificateKind::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("study", Study::ALL),
            set("sector", SectorState::ALL),
            set("advice", Advice::ALL),
            set("unit", Unit::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("means", Means::ALL),
            set("suitability", Suitability::ALL),
            set("condition", Condition::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("factor", Factor::ALL),
            set("sex", Sex::ALL),
            set("ground", GroundClass::ALL),
        ]
        .concat(),
    );
    let shared = stopa_protocol::SHARED_CHANNELS.map(|(_, number)| number);
    used.extend(
        [
            set(
                "radio-status",
                &status_codes(&[].into()).collect::<Vec<_>>(),
            ),
            set("shared-channel", &shared),
            set("scope", KeyScope::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("radio-channel", ChannelKind::ALL),
            set("terminal", TerminalKind::ALL),
            set("step-is", TaskProgress::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("question", Question::ALL),
            set("red-for", &Question::ALL[2..]),
            set("priority", Priority::ALL),
            set("after-triage", Priority::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("body", BodyPart::ALL),
            set("injury", Injury::ALL),
            set("transport", Transport::ALL),
            set("care", Care::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("speciality", Speciality::ALL),
            set("site", SitePart::ALL),
            set("setting-of-incident", Setting::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("group", Group::ALL),
            set("checklist", ChecklistStep::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("data", DataSet::ALL),
            set("columns-of", DataSet::ALL),
            set("sample", SampleKind::ALL),
        ]
        .concat(),
    );
    used.extend(
        [
            set("fleet", Fleet::ALL),
            set("demand", DemandSource::ALL),
            set("activity", Activity::ALL),
        ]
        .concat(),
    );
    for language in ["cs", "en"] {
        assert_eq!(
            &keys(language) ^ &used,
            BTreeSet::new(),
            "missing or unused in {language}"
        );
    }
}

#[test]
fn no_text_is_defined_twice() {
    for language in ["cs", "en"] {
        let source = sources(&project_root().join("shared/texts/locales").join(language));
        let mut seen = BTreeSet::new();
        let lines = source.lines().filter(|line| !line.starts_with([' ', '#']));
        let twice: Vec<_> = lines
            .filter_map(|line| Some(line.split_once(" =")?.0))
            .filter(|key| !seen.insert(*key))
            .collect();
        assert!(twice.is_empty(), "{language} has {twice:?} twice");
    }
}

/// The refusals that only a faulty client can earn, and that so stay in English, by their first words.
const FOR_PROGRAMS: [&str; 6] = [
    "a later login of this phone",
    "the push address is",
    "a batch may hold",
    "the record cannot be read",
    "the first message must be",
    "a tracker is a vehicle",
];

/// Returns the names of the error codes whose Czech text quotes the server's message.
fn codes_that_quote() -> Vec<String> {
    let texts = sources(&project_root().join("shared/texts/locales/cs"));
    let quoting = texts.lines().filter(|line| line.contains("$cause"));
    quoting
        .filter_map(|line| line.strip_prefix("error-")?.split(' ').next())
        .map(|key| {
            let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
            key.split('-').map(capitalised).collect()
        })
        .collect()
}

#[test]
fn a_refusal_that_a_screen_quotes_is_not_written_in_english() {
    let code = sources(&project_root().join("server/src"));
    let code = code.split_whitespace().collect::<Vec<_>>().join(" ");
    let code = code.replace("( ", "(");
    let codes = codes_that_quote();
    assert!(codes.contains(&"BadRequest".to_owned()));

    let mut english = Vec::new();
    for name in codes {
        for rest in code.split(&format!("refused(ErrorCode::{name}, ")).skip(1) {
            let message = rest.trim_start_matches("format!(");
            let literal = message
                .strip_prefix('"')
                .and_then(|text| text.split('"').next());
            // A literal that begins with a value only joins texts that are worded elsewhere.
            english.extend(literal.filter(|text| !text.starts_with('{')));
            english.extend(Some("error.to_string()").filter(|call| message.starts_with(call)));
        }
    }
    english.retain(|text| !FOR_PROGRAMS.iter().any(|known| text.starts_with(known)));
    assert!(english.is_empty(), "word these with `say!`: {english:#?}");
}
