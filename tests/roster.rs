//! The roster as Czech Excel saves it.

use stopa_domain::{Date, Role};
use stopa_protocol::*;

use crate::support::server::{Api, PASSWORD, Server};
use crate::support::unit::person;

pub const ROSTER: &str = "Seznam psovodů 2027;;;;;\r\n;;;;;\r\nJméno;Telefon;Pes;Atest;Platnost do;Poznámka\r\n\
    Žofie Dvořáková;600 111 222;Šarik;plošné;31. 12. 2027;\"má auto; \"\"4×4\"\"\"\r\n\
    Žofie Dvořáková;;Šarik;Sutiny;1.6.2028;\r\n\r\n\
    Luděk Šťastný;+420 600 111 333;=Ťapka;;2028-02-29;\r\n;;;;;\r\n";

pub fn windows_1250(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1250.encode(text).0.into()
}

async fn import(administrator: &Api, file: Vec<u8>, apply: bool) -> Result<RosterImport, Problem> {
    administrator
        .upload("POST", &format!("/people/roster.csv?apply={apply}"), file)
        .await
}

#[tokio::test]
async fn a_roster_is_previewed_then_applied_and_its_export_imports_as_unchanged() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start(data.path());
    let administrator = server.set_up().await;
    let preview = import(&administrator, windows_1250(ROSTER), false)
        .await
        .unwrap();
    let read = |entry: &RosterEntry| {
        let dog = &entry.details.dogs[0];
        (
            entry.row,
            entry.details.login.clone(),
            dog.name.clone(),
            dog.certificates.len(),
            dog.certified_until().unwrap(),
        )
    };
    let expected = [
        (
            4,
            "zofie.dvorakova".into(),
            "Šarik".into(),
            2,
            Date::constant(2027, 12, 31),
        ),
        (
            7,
            "ludek.stastny".into(),
            "=Ťapka".into(),
            1,
            Date::constant(2028, 2, 29),
        ),
    ];
    assert_eq!(Vec::from_iter(preview.people.iter().map(read)), expected);
    assert_eq!(
        (&preview.problems[..], &preview.ignored_columns[..]),
        (&[][..], &["Poznámka".to_owned()][..])
    );
    let utf16 = format!("\u{feff}{ROSTER}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for saved in [
        ROSTER.into(),
        format!("\u{feff}{}", ROSTER.replace("\r\n", "\n")).into(),
        ROSTER.replace(';', "\t").into(),
        utf16,
    ] {
        assert_eq!(import(&administrator, saved, false).await.unwrap(), preview);
    }
    assert_eq!(administrator.get::<Vec<Person>>("/people").await.len(), 1);

    let applied = import(&administrator, windows_1250(ROSTER), true)
        .await
        .unwrap();
    for entry in applied.people {
        let credentials = Credentials {
            login: entry.details.login,
            password: entry.password.unwrap(),
            device: None,
            attempt: None,
        };
        assert_eq!(
            server
                .nobody()
                .post::<Session>("/login", &credentials)
                .await
                .account
                .name,
            entry.details.name
        );
    }
    for language in ["cs", "en"] {
        let export = administrator
            .request("GET", &format!("/people/roster.csv?language={language}"))
            .send()
            .await
            .unwrap();
        let export = export.bytes().await.unwrap().to_vec();
        let text = String::from_utf8(export.clone()).unwrap();
        assert!(
            text.starts_with('\u{feff}')
                && text.contains(";'=Ťapka;")
                && (language == "en" || text.contains(";31. 12. 2027;\r\n")),
            "{text}"
        );
        let again = import(&administrator, export, false).await.unwrap();
        assert_eq!(
            (
                Vec::from_iter(again.people.iter().map(|entry| entry.change)),
                again.problems
            ),
            (vec![RosterChange::Same; 3], vec![])
        );
    }
}

#[tokio::test]
async fn each_bad_row_is_named_and_nothing_is_saved() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start(data.path());
    let administrator = server.set_up().await;
    let file = "Jméno;Telefon;Pes;Platnost do;Role\nDobrá;;Rex;1. 1. 2030\n;;Rex;1. 1. 2030\nB;;Rex;31. 2. 2030\n\nC;4,20601E+11;;\n\
                D;;;1. 1. 2030\nE;;Rex;1/2/2030\nSprávce;;;;Psovod\n";
    let result = import(&administrator, windows_1250(file), true)
        .await
        .unwrap();
    use RowFault::*;
    let expected = [
        (3, NoName),
        (4, BadDate),
        (6, BadPhone),
        (7, NoDog),
        (8, AmbiguousDate),
        (9, LastAdministrator),
    ];
    assert_eq!(
        Vec::from_iter(
            result
                .problems
                .iter()
                .map(|problem| (problem.row, problem.fault))
        ),
        expected
    );
    assert_eq!(
        (
            result.is_applied,
            administrator.get::<Vec<Person>>("/people").await.len()
        ),
        (false, 1)
    );
    for (file, cause) in [
        ("", "empty"),
        ("PK\x03\x04", "workbook"),
        ("a;b\n1;2", "Jméno"),
        ("Jméno\n\"Eva\nJan", "row 2"),
    ] {
        let problem = import(&administrator, file.into(), true).await.unwrap_err();
        assert!(
            problem.code == ErrorCode::BadFile && problem.message.contains(cause),
            "{problem}"
        );
    }
}

#[tokio::test]
async fn the_preview_says_where_each_sms_goes_and_names_what_is_no_number() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start(data.path());
    let administrator = server.set_up().await;
    let file = "Jméno;Telefon\nA;600 111 222, 600 111 333\nB;600 111 444 (služební)\nC;+49 (0)151 0001112\nD;\n\
                E;600 111 22\nF;600111222 600111333\n";
    let preview = import(&administrator, windows_1250(file), false)
        .await
        .unwrap();
    let numbers = Vec::from_iter(
        preview
            .people
            .iter()
            .map(|entry| entry.sms_number.as_deref()),
    );
    assert_eq!(
        numbers,
        [
            Some("+420600111222"),
            Some("+420600111444"),
            Some("+491510001112"),
            None
        ]
    );
    let problems = Vec::from_iter(
        preview
            .problems
            .iter()
            .map(|problem| (problem.row, problem.fault)),
    );
    assert_eq!(problems, [(6, RowFault::BadPhone), (7, RowFault::BadPhone)]);
}

#[tokio::test]
async fn a_person_with_an_unreadable_number_can_still_be_saved_edited_and_imported_again() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start(data.path());
    let administrator = server.set_up().await;
    let details = PersonDetails {
        phone: "přes Evu".into(),
        ..person("Anna", Role::Handler)
    };
    let anna: Person = administrator
        .post(
            "/people",
            &PersonChange {
                details,
                password: Some(PASSWORD.into()),
            },
        )
        .await;
    let change = PersonChange {
        details: PersonDetails {
            name: "Anna Nová".into(),
            ..anna.details
        },
        password: None,
    };
    assert_eq!(
        administrator
            .refusal("PUT", &format!("/people/{}", anna.id), &change)
            .await,
        None
    );

    let export = administrator
        .request("GET", "/people/roster.csv?language=cs")
        .send()
        .await
        .unwrap();
    let again = import(&administrator, export.bytes().await.unwrap().to_vec(), true)
        .await
        .unwrap();
    assert!(again.is_applied, "{:?}", again.problems);
    let entry = again
        .people
        .iter()
        .find(|entry| entry.details.name == "Anna Nová")
        .unwrap();
    assert_eq!(entry.details.phone, "přes Evu");
    assert_eq!(entry.sms_number, None);
}
