//! The first set-up, people and their logins, and mistakes in the settings.

use stopa_domain::{PageState, Role, Status};
use stopa_protocol::*;

use crate::support::server::{PASSWORD, Server};
use crate::support::unit::{Unit, person};

#[tokio::test]
async fn the_setup_link_works_once_and_no_secret_is_stored() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start(data.path());
    let setup = |secret: &str| Setup {
        secret: secret.into(),
        name: "Druhý".into(),
        login: "second".into(),
        password: PASSWORD.into(),
    };
    assert_eq!(server.nobody().get::<ServerInfo>("/info").await.demo, None);
    assert_eq!(
        server
            .nobody()
            .refusal("POST", "/setup", &setup("guess"))
            .await,
        Some(ErrorCode::SetupLinkUsed)
    );
    let administrator = server.set_up().await;
    let again = setup(&server.setup_secret().unwrap());
    assert_eq!(
        server.nobody().refusal("POST", "/setup", &again).await,
        Some(ErrorCode::SetupLinkUsed)
    );

    drop(server);
    let stored = crate::support::unit::stored_text(data.path()).await;
    assert!(
        stored.contains("$argon2id$")
            && !stored.contains(PASSWORD)
            && !stored.contains(&administrator.token)
    );
    assert_eq!(Server::start(data.path()).setup_secret(), None);
}

#[tokio::test]
async fn mistakes_in_a_person_are_named_and_change_nothing() {
    let unit = Unit::new().await;
    let before: Vec<Person> = unit.administrator.get("/people").await;
    let anna = person("Anna", Role::Handler);
    let mistakes = [
        (
            PersonDetails {
                login: " VELITEL".into(),
                ..anna.clone()
            },
            PASSWORD,
            ErrorCode::LoginTaken,
        ),
        (
            PersonDetails {
                login: "anna nová".into(),
                ..anna.clone()
            },
            PASSWORD,
            ErrorCode::BadLogin,
        ),
        (
            PersonDetails {
                name: " \u{0}".into(),
                ..anna.clone()
            },
            PASSWORD,
            ErrorCode::NameMissing,
        ),
        (
            PersonDetails {
                name: "ř".repeat(201),
                ..anna.clone()
            },
            PASSWORD,
            ErrorCode::TextTooLong,
        ),
        (anna, "krátké", ErrorCode::ShortPassword),
    ];
    for (details, password, code) in mistakes {
        let change = PersonChange {
            details,
            password: Some(password.into()),
        };
        assert_eq!(
            unit.administrator.refusal("POST", "/people", &change).await,
            Some(code)
        );
    }
    let administrator = before
        .iter()
        .find(|person| person.details.role == Role::Administrator)
        .unwrap();
    let retiring = PersonChange {
        details: PersonDetails {
            retired: true,
            ..administrator.details.clone()
        },
        password: None,
    };
    assert_eq!(
        unit.administrator
            .refusal("PUT", &format!("/people/{}", administrator.id), &retiring)
            .await,
        Some(ErrorCode::LastAdministrator)
    );
    assert_eq!(
        unit.administrator.get::<Vec<Person>>("/people").await,
        before
    );

    for login in ["velitel", "nobody"] {
        let guess = Credentials {
            login: login.into(),
            password: "not the password".into(),
            device: None,
            attempt: None,
        };
        assert_eq!(
            unit.server.nobody().refusal("POST", "/login", &guess).await,
            Some(ErrorCode::WrongPassword)
        );
    }
}

#[tokio::test]
async fn revoking_a_phone_ends_its_alarm_its_data_and_its_availability() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 500.0).await;
    let search = unit.open_search().await;
    unit.page(&search, &[anna.id]).await;
    anna.sees("the alarm", |view| view.alarm.is_some()).await;

    let people: Vec<Person> = unit.administrator.get("/people").await;
    let login = people
        .iter()
        .find(|person| person.id == anna.id)
        .unwrap()
        .logins[0]
        .id;
    assert_eq!(
        unit.administrator
            .refusal(
                "DELETE",
                &format!("/people/{}/logins/{login}", anna.id),
                &()
            )
            .await,
        None
    );
    let view = anna.sees("the logout", |view| view.account.is_none()).await;
    assert_eq!(
        (
            view.alarm,
            view.calls.len(),
            view.login_problem.unwrap().code
        ),
        (None, 0, ErrorCode::LoggedOut)
    );

    let mut console = unit.commander.events(None).await;
    console
        .find(|event| {
            matches!(event, Event::Page(page) if page.state == PageState::Cancelled).then_some(())
        })
        .await;
    let presence = console
        .find(|event| {
            if let Event::Presence(p) = event {
                (p.user == anna.id).then(|| p.clone())
            } else {
                None
            }
        })
        .await;
    assert_eq!(
        (presence.status, presence.last_fix),
        (Status::Unavailable, None)
    );
    assert_eq!(unit.page(&search, &[anna.id]).await.refused, [anna.id]);
}

#[tokio::test]
async fn a_new_password_or_retirement_ends_the_logins() {
    let unit = Unit::new().await;
    for (name, retired, password) in [
        ("Anna", true, None),
        ("Boris", false, Some("a new password".to_owned())),
    ] {
        let id = unit.add(person(name, Role::Handler)).await;
        let phone = unit.server.log_in(name, Some(1)).await;
        let change = PersonChange {
            details: PersonDetails {
                retired,
                ..person(name, Role::Handler)
            },
            password,
        };
        assert_eq!(
            unit.administrator
                .refusal("PUT", &format!("/people/{id}"), &change)
                .await,
            None
        );
        assert_eq!(
            phone.refusal("GET", "/regions", &()).await,
            Some(ErrorCode::LoggedOut)
        );
        let old = Credentials {
            login: name.into(),
            password: PASSWORD.into(),
            device: None,
            attempt: None,
        };
        assert_eq!(
            unit.server.nobody().refusal("POST", "/login", &old).await,
            Some(ErrorCode::WrongPassword)
        );
    }
}

#[test]
fn a_mistake_in_the_configuration_is_named_at_the_start() {
    use crate::support::cli::{Outcome, stopa};
    let data = tempfile::tempdir().unwrap();
    let mistakes = [
        ("\n[[tile_sources]]", "stopa.toml: line 2"),
        (
            "[[tile_source]]\nname = 'Orto'\nurl = 'https://tiles.example/1'",
            "\"Orto\" needs",
        ),
    ];
    for (config, expected) in mistakes {
        std::fs::write(data.path().join("stopa.toml"), config).unwrap();
        assert!(
            stopa(data.path(), "serve --listen 127.0.0.1:0")
                .fails()
                .contains(expected),
            "{config}"
        );
    }
}
