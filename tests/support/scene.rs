//! A search with one of everything in it.

use std::collections::BTreeMap;

use base64::Engine;
use serde_json::{Value, json};
use stopa_domain::casualties::CardNumber;
use stopa_domain::{Fix, MarkKind, Role, SearchId};
use stopa_protocol::*;
use stopa_sync::InvitationLink;

use super::pictures::photo;
use super::server::Api;
use super::unit::{Unit, person};
use super::walks::{Team, gpx, now, sweep, walk};

/// Text that would do harm if it were taken for HTML, XML, SQL or a formula. The scene types it
/// wherever a user can type.
pub const TEXT: &str = "=Žofie <img src=x onerror=alert(1)> & \"]]>'; --";

/// An open search with a team, a guest, a task, a trail, a track, a message with a photo, and a
/// triage.
pub struct Scene {
    pub search: Search,
    pub team: Team,
    pub medic: Api,
    /// For each parameter in the API's paths, a value that leads somewhere.
    pub parameters: BTreeMap<&'static str, String>,
}

impl Unit {
    /// Returns the code with which guests join the search.
    pub async fn guest_code(&self, search: SearchId) -> String {
        let invitation: Invitation = self
            .commander
            .call("PUT", &format!("/searches/{search}/invitation"), &())
            .await
            .unwrap();
        InvitationLink::parse(&invitation.link).unwrap().code
    }

    /// Joins a search as a guest with this code, and returns the guest's client.
    pub async fn guest(&self, code: &str, name: &str, device: u128) -> Api {
        let joining = Joining {
            code: code.into(),
            device: device.into(),
            attempt: None,
            name: name.into(),
            phone: String::new(),
        };
        self.commander.clone().open("/join", &joining).await
    }

    /// Joins `count` guests to the search, named `Host 0` and so on, and returns their clients.
    pub async fn guests(&self, search: SearchId, count: u128) -> Vec<Api> {
        let code = self.guest_code(search).await;
        let mut guests = Vec::new();
        for number in 0..count {
            guests.push(
                self.guest(&code, &format!("Host {number}"), 1000 + number)
                    .await,
            );
        }
        guests
    }

    /// Fetches the server's OpenAPI document.
    pub async fn openapi(&self) -> Value {
        self.commander
            .http
            .get(format!("{}/api/openapi.json", self.server.url))
            .send()
            .await
            .unwrap()
            .json()
            .await
            .unwrap()
    }

    /// Opens a search and puts one of everything in it.
    pub async fn scene(&self) -> Scene {
        let search = self.open_search().await;
        let route = |rest: &str| format!("/searches/{}{rest}", search.id);
        let commander = &self.commander;
        let details = json!({
            "title": TEXT,
            "description": TEXT,
            "contact_name": TEXT,
            "persons": { "1": { "name": TEXT } },
        });
        commander
            .call::<Search>("PATCH", &route(""), &details)
            .await
            .unwrap();
        let search: Search = commander
            .upload("PUT", &route("/persons/1/photo"), photo())
            .await
            .unwrap();
        let team = Team::join(self, &search, "Zora").await;
        // The server drops the mark that turns the writing round.
        let renamed = PersonChange {
            details: PersonDetails {
                name: format!("{TEXT}\u{202e}"),
                ..person("Zora", Role::Handler)
            },
            password: None,
        };
        self.administrator
            .call::<()>("PUT", &format!("/people/{}", team.id), &renamed)
            .await
            .unwrap();
        self.guest(&self.guest_code(search.id).await, TEXT, 77)
            .await;
        let task = self.assign(&search, team.id).await;
        team.walks(&walk(&[self.east(0.0), self.east(200.0)], now()))
            .await;
        let track = gpx("Obojek", &sweep(&task.sector, now()));
        self.add_tracks(&search, track).await.unwrap();
        commander
            .call::<()>("POST", &route("/log"), &Note { text: TEXT.into() })
            .await
            .unwrap();

        let id = 1.into();
        let fix = Some(Fix {
            position: self.east(200.0),
            accuracy: None,
            at: now(),
        });
        let to = Thread::Search(search.id);
        let mark = Some(Mark {
            kind: MarkKind::Casualties,
            fix,
        });
        let message = NewMessage {
            id,
            to,
            text: TEXT.into(),
            mark,
            has_photo: true,
            radio_status: None,
            notes: None,
        };
        let data = base64::prelude::BASE64_STANDARD.encode(photo());
        let number = "T1".parse::<CardNumber>().unwrap();
        let triage = FieldTriage {
            id: 1.into(),
            search: search.id,
            number: number.clone(),
            answers: vec![true],
            fix,
            at: now(),
        };
        let pieces = data.as_bytes().chunks(24_000);
        let count = pieces.len() as u16;
        let pieces = (0..).zip(pieces).map(|(index, piece)| Record::PhotoPiece {
            message: id,
            index,
            count,
            data: String::from_utf8_lossy(piece).into(),
        });
        let records = [
            Record::Message {
                message,
                written_at: now(),
            },
            Record::Triage(triage),
        ]
        .into_iter()
        .chain(pieces);
        team.send((10..).zip(records).collect()).await;

        self.add(person("Zdravotnik", Role::Medic)).await;
        let mut console = commander.events(None).await;
        let page = console
            .find(|event| {
                if let Event::Page(page) = event {
                    (page.user == team.id).then_some(page.id)
                } else {
                    None
                }
            })
            .await;
        let tracks: Vec<Value> = commander.get(&route("/tracks")).await;
        let parameters = [
            ("search", search.id.to_string()),
            ("page", page.to_string()),
            ("message", id.to_string()),
            (
                "file",
                search.details.persons["1"].photo.unwrap().to_string(),
            ),
            ("assignment", task.id.to_string()),
            ("track", tracks[0]["track"]["id"].as_str().unwrap().into()),
            ("person", team.id.to_string()),
            ("team", team.id.to_string()),
            ("number", number.to_string()),
            ("paper", "police".into()),
        ];
        Scene {
            medic: self.server.log_in("zdravotnik", None).await,
            search,
            team,
            parameters: parameters.into(),
        }
    }
}

impl Scene {
    /// Fills in the parameters of a path such as `/searches/{search}` with the scene's values. An
    /// unknown parameter becomes `0`.
    pub fn route(&self, pattern: &str) -> String {
        let format = if pattern.contains("exports") {
            "gpx"
        } else {
            "csv"
        };
        let filled = |part: &str| match part
            .strip_prefix('{')
            .map(|name| name.trim_end_matches('}'))
        {
            Some("format") => format.into(),
            Some(name) => self.parameters.get(name).cloned().unwrap_or("0".into()),
            None => part.into(),
        };
        pattern.split('/').map(filled).collect::<Vec<_>>().join("/")
    }
}

/// Returns the method, the path without the API's prefix, and the description of each operation in
/// an OpenAPI document.
pub fn operations(document: &Value) -> Vec<(String, &str, &Value)> {
    let paths = document["paths"].as_object().unwrap().iter();
    let of_path = paths.flat_map(|(path, item)| {
        item.as_object()
            .unwrap()
            .iter()
            .map(move |operation| (path, operation))
    });
    of_path
        .map(|(path, (method, about))| {
            (
                method.to_uppercase(),
                path.strip_prefix(API).unwrap(),
                about,
            )
        })
        .collect()
}
