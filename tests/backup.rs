//! `stopa backup` and `stopa restore`, on SQLite and PostgreSQL.

use std::path::Path;

use serde_json::Value;
use stopa_protocol::{Search, TrailPoint};

use crate::support::cli::{Outcome, stopa, stopa_on};
use crate::support::postgres::Postgres;
use crate::support::server::{Api, SERVE, Server};
use crate::support::unit::Unit;
use crate::support::walks::{now, walk};

fn tables(file: &Path) -> Vec<(String, Vec<String>)> {
    let mut zip = zip::ZipArchive::new(std::fs::File::open(file).unwrap()).unwrap();
    let table = |index| {
        let entry = zip.by_index(index).unwrap();
        let name = entry
            .enclosed_name()?
            .strip_prefix("tables")
            .ok()?
            .display()
            .to_string();
        let mut rows: Vec<_> = std::io::read_to_string(entry)
            .unwrap()
            .lines()
            .map(String::from)
            .collect();
        rows.sort();
        Some((name, rows))
    };
    (0..zip::ZipArchive::new(std::fs::File::open(file).unwrap())
        .unwrap()
        .len())
        .filter_map(table)
        .collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn a_backup_made_while_serving_loads_into_either_database_with_every_value() {
    let unit = Unit::new().await;
    let scene = unit.scene().await;
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name);
    let known = unit.trail(scene.search.id, scene.team.id).await;
    let mut backing_up =
        crate::support::Process::spawn(stopa(unit.data.path(), "backup").arg(file("a.zip")));
    for minutes in 1.. {
        scene
            .team
            .walks(&walk(
                &[unit.east(0.0), unit.east(30.0)],
                now().shifted(minutes * 60_000),
            ))
            .await;
        if let Some(status) = backing_up.0.try_wait().unwrap() {
            assert!(status.success());
            break;
        }
    }

    let postgres = Postgres::start("-c fsync=off");
    let url = postgres.database(1);
    let mut saved = tables(&file("a.zip"));
    for (from, to, url) in [
        ("a.zip", "b.zip", Some(url.as_str())),
        ("b.zip", "c.zip", None),
    ] {
        let command = |line: &str| stopa_on(url, &file(&format!("data-{to}")), line);
        command("restore").arg(file(from)).succeeds();
        assert!(
            command("restore")
                .arg(file(from))
                .fails()
                .contains("is in use")
        );
        command("backup").arg(file(to)).succeeds();
        let again = tables(&file(to));
        // Cards' series skip ahead, past those that were given after the backup.
        let differing = saved
            .iter()
            .zip(&again)
            .filter(|(before, after)| before != after)
            .map(|((name, _), _)| name.as_str());
        assert_eq!(
            (differing.collect::<Vec<_>>(), again.len()),
            (vec!["counters.jsonl"], saved.len())
        );
        let counters = &again
            .iter()
            .find(|(name, _)| name == "counters.jsonl")
            .unwrap()
            .1;
        assert!(
            counters.iter().any(|row| row.contains("\"cards\"")),
            "{counters:?}"
        );
        saved = again;

        let server = Server::run(&mut command(SERVE));
        let commander = Api {
            url: server.url.clone(),
            ..unit.commander.clone()
        };
        assert_eq!(
            commander.get::<Vec<Search>>("/searches").await,
            unit.commander.get::<Vec<Search>>("/searches").await
        );
        let trails: Value = commander
            .get(&scene.route("/searches/{search}/trails"))
            .await;
        assert!(
            serde_json::from_value::<Vec<TrailPoint>>(trails[0]["points"].clone())
                .unwrap()
                .starts_with(&known)
        );
        for pattern in [
            "/searches/{search}/files/{file}",
            "/searches/{search}/final.pdf",
            "/packs",
        ] {
            assert_eq!(
                commander.refusal("GET", &scene.route(pattern), &()).await,
                None,
                "{pattern}"
            );
        }
    }

    let mut damaged = std::fs::read(file("a.zip")).unwrap();
    let middle = damaged.len() / 2;
    damaged[middle..middle + 8].fill(7);
    for content in [damaged[..middle].to_vec(), damaged] {
        std::fs::write(file("bad.zip"), content).unwrap();
        assert!(
            stopa_on(None, &file("new"), "restore")
                .arg(file("bad.zip"))
                .fails()
                .contains("bad.zip")
        );
        assert_eq!(
            stopa_on(None, &file("new"), "region list").json()["regions"],
            serde_json::json!([])
        );
    }
    stopa_on(None, &file("new"), "restore")
        .arg(file("a.zip"))
        .succeeds();
    assert!(
        stopa_on(None, &file("unused"), "backup")
            .arg(file("d.zip"))
            .fails()
            .contains("no server has used it")
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_damaged_region_is_named_and_costs_the_records_no_backup() {
    let unit = Unit::new().await;
    let folder = tempfile::tempdir().unwrap();
    // In place of the link to the region that the tests share.
    std::fs::remove_file(unit.data.path().join("regions")).unwrap();
    let damaged = unit.data.path().join("regions/damaged");
    std::fs::create_dir_all(&damaged).unwrap();
    std::fs::write(damaged.join("region.json"), "{").unwrap();
    let file = folder.path().join("a.zip");
    let new = folder.path().join("new");
    let error = stopa(unit.data.path(), "backup").arg(&file).fails();
    assert!(
        error.contains("holds the database") && error.contains("damaged/region.json"),
        "{error}"
    );
    assert!(!file.exists(), "it must not take the place of a whole one");
    assert!(
        stopa_on(None, &new, "restore")
            .arg(folder.path().join("a.incomplete.zip"))
            .json()["rows"]
            .as_u64()
            > Some(0)
    );
}
