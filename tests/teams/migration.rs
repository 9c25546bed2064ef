//! The searches that were stored before there were teams.

use std::process::Command;

use stopa_domain::{SearchId, TeamKind};
use stopa_protocol::requests::{GetSearchContents, ListTeams};
use stopa_protocol::{Event, Team};

use crate::support::cli::{Outcome, read_json, stopa, stopa_on};
use crate::support::project_root;
use crate::support::server::{Api, SERVE, Server};

/// The last stored format that has no teams.
const SAMPLE: &str = "tests/stored/3";

/// Returns the sample's search, and its commander's client on `server`.
fn sample_on(server: &Server) -> (SearchId, Api) {
    let known = read_json(&project_root().join(SAMPLE).join("known.json"));
    let commander = Api {
        token: known["token"].as_str().unwrap().into(),
        ..server.nobody()
    };
    (
        known["search"].as_str().unwrap().parse().unwrap(),
        commander,
    )
}

#[tokio::test(flavor = "multi_thread")]
async fn everyone_who_had_joined_a_search_in_an_old_backup_is_a_team() {
    let data = tempfile::tempdir().unwrap();
    let backup = project_root().join(SAMPLE).join("backup.zip");
    stopa(data.path(), "restore").arg(backup).succeeds();
    let server = Server::start(data.path());
    let (search, commander) = sample_on(&server);

    let mut joined = Vec::new();
    for event in commander.fetch(GetSearchContents { search }).await {
        if let Event::Page(page) = event
            && page.state.has_joined()
        {
            joined.push(page.user);
        }
    }
    let teams = commander.fetch(ListTeams { search }).await;
    let mut founders: Vec<_> = teams.iter().map(Team::user).collect();
    joined.sort();
    founders.sort();
    assert!(joined.len() >= 3);
    assert_eq!(founders, joined);
    let anna = teams
        .iter()
        .find(|team| team.profile.name == "Anna")
        .unwrap();
    assert_eq!(
        (anna.profile.kind, anna.profile.heads),
        (TeamKind::AreaDog, 1)
    );
    assert!(teams.iter().any(|team| team.profile.kind == TeamKind::Line));
}

#[tokio::test(flavor = "multi_thread")]
async fn an_old_team_keeps_what_it_searched_as_and_that_it_had_left() {
    let data = tempfile::tempdir().unwrap();
    let mut unpacking = Command::new("tar");
    let archive = project_root().join(SAMPLE).join("data.tar.gz");
    unpacking
        .arg("-xzf")
        .arg(archive)
        .current_dir(data.path())
        .succeeds();
    let file = data.path().join("stopa.sqlite");
    let options = sqlx::sqlite::SqliteConnectOptions::new().filename(file);
    let mut conn = sqlx::ConnectOptions::connect(&options).await.unwrap();
    let edits = "UPDATE searches SET details = json_set(details, '$.units',
            json_object((SELECT id FROM users WHERE login = 'anna'), 'rider'));
        UPDATE pages SET state = 'cancelled', changed_at = 1234
            WHERE user_id = (SELECT id FROM users WHERE login = 'anna')";
    sqlx::raw_sql(edits).execute(&mut conn).await.unwrap();
    sqlx::Connection::close(conn).await.unwrap();

    let server = Server::run(&mut stopa_on(None, data.path(), SERVE));
    let (search, commander) = sample_on(&server);
    let mut teams = commander.fetch(ListTeams { search }).await;
    teams.retain(|team| team.has_left);
    let [anna] = &teams[..] else {
        panic!("{teams:?}");
    };
    assert_eq!(anna.profile.kind, TeamKind::Rider);
    assert_eq!(anna.left_at.map(|at| at.0), Some(1234));
}
