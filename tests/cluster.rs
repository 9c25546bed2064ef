//! Two servers on one PostgreSQL database, each with a data folder of its own.

mod databases;

use std::collections::BTreeSet;

use sqlx::{Connection, Executor, PgConnection};
use stopa_domain::{Metres, PageReport, PageState, Role, Status};
use stopa_protocol::*;

use crate::support::cli::{Outcome, PRACTICE, stopa_on};
use crate::support::mock::Fault;
use crate::support::outside::{Outside, android};
use crate::support::postgres::Postgres;
use crate::support::server::{Api, SERVE, Server};
use crate::support::unit::{Unit, person};
use crate::support::walks::now;
use crate::support::{eventually, pictures, register};

struct Cluster {
    /// Only this one's folder has the region at first.
    first: Unit,
    second: Unit,
    outside: Outside,
    url: String,
    postgres: Postgres,
}

impl Cluster {
    async fn start(paging: &str) -> Self {
        let postgres = Postgres::start("");
        let outside = Outside::start().await;
        let url = postgres.database("cluster");
        let [(server, data), other] =
            [PRACTICE.data_folder(), tempfile::tempdir().unwrap()].map(|data| {
                outside.configure(data.path(), paging);
                (
                    Server::run(&mut stopa_on(Some(&url), data.path(), SERVE)),
                    data,
                )
            });
        assert_eq!(server.setup_secret(), other.0.setup_secret());
        let first = Unit::served_by(server, data, PRACTICE.place).await;
        let [administrator, commander] = [&first.administrator, &first.commander].map(|api| Api {
            url: other.0.url.clone(),
            ..api.clone()
        });
        let second = Unit {
            server: other.0,
            administrator,
            commander,
            place: first.place,
            data: other.1,
        };
        Self {
            first,
            second,
            outside,
            url,
            postgres,
        }
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn what_one_server_takes_the_other_has_and_each_job_is_done_once() {
    let Cluster {
        first,
        second,
        outside,
        url,
        ..
    } = &Cluster::start("repeat_after_s = 3600").await;
    let mut handlers = Vec::new();
    for digit in 1..=6 {
        handlers.push(
            [first, second][digit % 2]
                .with_push(
                    &format!("Psovod{digit}"),
                    digit as u8,
                    android(&format!("p{digit}")),
                )
                .await,
        );
    }
    // The second has the region only through the database.
    let search = second.open_search().await;
    first
        .page(
            &search,
            &handlers
                .iter()
                .map(|handler| handler.id)
                .collect::<Vec<_>>(),
        )
        .await;
    for (digit, handler) in (1..).zip(&handlers) {
        handler.sees("the alarm", |view| view.alarm.is_some()).await;
        outside
            .fcm
            .takes(|sent| sent.to == format!("p{digit}"))
            .await;
    }
    outside.mail.takes(|_| true).await;

    let route = format!("/searches/{}", search.id);
    let search: Search = first
        .commander
        .upload(
            "PUT",
            &format!("{route}/persons/1/photo"),
            pictures::photo(),
        )
        .await
        .unwrap();
    let photo = format!(
        "{route}/files/{}",
        search.details.persons["1"].photo.unwrap()
    );
    assert_eq!(second.commander.refusal("GET", &photo, &()).await, None);
    let query = serde_json::json!({ "type": "reach" });
    let run: Run = first.commander.post("/readiness/runs", &query).await;
    eventually("the answer", async || {
        second
            .commander
            .get::<Run>(&format!("/readiness/runs/{}", run.id))
            .await
            .answer
    })
    .await;

    let addresses = second.data.path().join("adresy.csv");
    std::fs::write(
        &addresses,
        register::file(&register::row(
            7,
            "500;Lhota",
            "70;Kominická",
            "1;;",
            Some(first.place),
        )),
    )
    .unwrap();
    stopa_on(Some(url), second.data.path(), "addresses import")
        .arg(addresses)
        .succeeds();
    eventually("the address", async || {
        first
            .commander
            .get::<PlaceAnswer>("/locate?q=kominicka")
            .await
            .items
            .pop()
    })
    .await;
    assert_eq!(
        (outside.fcm.taken().len(), outside.mail.taken().len()),
        (6, 1)
    );

    // Its own copy, in place of the link to the region that all tests share.
    std::fs::remove_file(first.data.path().join("regions")).unwrap();
    std::process::Command::new("cp")
        .arg("-r")
        .arg(second.data.path().join("regions"))
        .arg(first.data.path())
        .succeeds();
    stopa_on(Some(url), second.data.path(), "region remove practice").succeeds();
    eventually("no region", async || {
        first
            .commander
            .get::<Vec<RegionInfo>>("/regions")
            .await
            .is_empty()
            .then_some(())
    })
    .await;
}

#[tokio::test(flavor = "multi_thread")]
async fn killing_a_server_in_the_middle_of_paging_and_then_the_database_loses_no_page_and_no_position()
 {
    let Cluster {
        first,
        second,
        outside,
        postgres,
        ..
    } = &mut Cluster::start("repeat_after_s = 1, timeout_s = 3, retry_after_s = 1").await;
    let walker = first.handler("Zora", 0.0).await;
    let earlier = first.open_search().await;
    first.call_in(&earlier, &walker).await;
    walker.set_status(Status::InAction);
    let asleep = first.with_push("Anna", 1, android("anna")).await;
    let awake = first.handler("Boris", 100.0).await;
    let search = first.open_search().await;
    let mut way = Vec::new();
    let place = first.place;
    let mut step = async || {
        way.push(place.moved(Metres(30.0 * (way.len() + 1) as f64), Metres(0.0)));
        walker.moves_to(*way.last().unwrap()).await;
    };

    [&asleep, &awake]
        .iter()
        .for_each(|handler| handler.network.cut());
    outside.fcm.fail(&[Fault::Hang; 99]);
    // So that it is the first which dies with the push in its hands.
    second.server.process.signal("STOP");
    first.page(&search, &[asleep.id, awake.id]).await;
    eventually("the push's first try", async || outside.fcm.times().pop()).await;
    step().await;
    first.server.process.kill();
    second.server.process.signal("CONT");
    walker.network.connect(&second.server.url);
    step().await;
    walker.has_sent_all().await;
    step().await;
    postgres.crash();
    step().await;
    eventually("bad health", async || {
        second.server.nobody().refusal("GET", "/health", &()).await
    })
    .await;
    step().await;
    assert!(walker.client.view().borrow().backlog >= 2);
    outside.fcm.fail(&[]);
    postgres.recover();

    asleep
        .client
        .push(outside.fcm.takes(|sent| sent.to == "anna").await.push);
    asleep
        .sees("the alarm by push", |view| view.alarm.is_some())
        .await;
    awake.network.connect(&second.server.url);
    awake.answers(PageReport::Accepted).await;
    second
        .commander
        .events(None)
        .await
        .page_becomes(awake.id, PageState::Accepted)
        .await;
    walker.has_sent_all().await;
    assert!(second.walked(earlier.id, walker.id).await.ends_with(&way));
}

#[tokio::test(flavor = "multi_thread")]
async fn no_cursor_skips_the_event_of_a_slow_transaction() {
    let Cluster {
        first, second, url, ..
    } = &Cluster::start("").await;
    // A commit with this name in it waits, after it has taken its events' numbers, until the test
    // lets it go.
    let mut conn = PgConnection::connect(url).await.unwrap();
    let hold = "CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_advisory_xact_lock(7); RETURN NEW; END $$;
        CREATE CONSTRAINT TRIGGER slow AFTER INSERT ON events INITIALLY DEFERRED FOR EACH ROW WHEN (NEW.body LIKE '%Pomaly%')
        EXECUTE FUNCTION hold(); SELECT pg_advisory_lock(7)";
    conn.execute(hold).await.unwrap();
    let mut live = second.commander.events(None).await;
    live.first_events().await;
    let add = |unit: &Unit, name: &str| {
        let api = unit.administrator.clone();
        let change = PersonChange {
            details: person(name, Role::Handler),
            password: Some("a long password".into()),
        };
        tokio::spawn(async move { api.post::<Person>("/people", &change).await.id })
    };
    let mut waiting = async |count: i64| {
        let select = "SELECT COUNT(*) FROM pg_locks WHERE NOT granted";
        eventually("a wait", async || {
            (sqlx::query_scalar::<_, i64>(select)
                .fetch_one(&mut conn)
                .await
                .unwrap()
                >= count)
                .then_some(())
        })
        .await;
    };
    let slow = add(first, "Pomaly");
    waiting(1).await;
    let quick = add(second, "Rychly");
    waiting(2).await;
    let mut meanwhile = second.commander.events(None).await;
    meanwhile.first_events().await;
    conn.execute("SELECT pg_advisory_unlock(7)").await.unwrap();

    let added = BTreeSet::from([slow.await.unwrap(), quick.await.unwrap()]);
    let resumed = first.commander.events(meanwhile.cursor.clone()).await;
    for (mut events, snapshots) in [(live, 1), (meanwhile, 1), (resumed, 0)] {
        for &user in &added {
            events
                .find(|event| {
                    matches!(event, Event::Presence(presence) if presence.user == user)
                        .then_some(())
                })
                .await;
        }
        assert_eq!(events.snapshots, snapshots);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_new_database_takes_batches_without_reading_all_earlier_records() {
    const BATCHES: i64 = 150;
    const BATCH_SIZE: i64 = 128;
    let postgres = Postgres::start("-c autovacuum=off");
    let data = PRACTICE.data_folder();
    let url = postgres.database("new");
    let mut unit = Unit::served_by(
        Server::run(&mut stopa_on(Some(&url), data.path(), SERVE)),
        data,
        PRACTICE.place,
    )
    .await;
    unit.add(person("Anna", Role::Handler)).await;
    let phone = unit.server.log_in("anna", Some(1)).await;
    // Refused for what it lacks, and remembered like any other.
    let record = serde_json::json!({ "type": "status" });
    for batch in 0..BATCHES {
        let records = (1..=BATCH_SIZE)
            .map(|offset| Envelope {
                seq: batch * BATCH_SIZE + offset,
                record: record.clone(),
            })
            .collect();
        phone
            .post::<BatchReceipt>(
                "/records",
                &Batch {
                    sent_at: now(),
                    records,
                },
            )
            .await;
    }
    // Statistics serve every connection, and the readers' plans go stale as the writer's do.
    let known =
        "SELECT reltuples FROM pg_class WHERE relname = 'device_records' AND reltuples > $1";
    let _: f32 = eventually("statistics of the grown table", async || {
        let mut conn = PgConnection::connect(&url).await.unwrap();
        sqlx::query_scalar(known)
            .bind(BATCHES * BATCH_SIZE / 4)
            .fetch_optional(&mut conn)
            .await
            .unwrap()
    })
    .await;
    // A connection hands in its counts when it ends.
    unit.server.process.kill();
    let counts = "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_user_tables
                  WHERE relname = 'device_records' AND n_tup_ins = $1";
    let read: i64 = eventually("the counts", async || {
        let mut conn = PgConnection::connect(&url).await.unwrap();
        sqlx::query_scalar(counts)
            .bind(BATCHES * BATCH_SIZE)
            .fetch_optional(&mut conn)
            .await
            .unwrap()
    })
    .await;
    // Reading them all once for each batch would come to this.
    assert!(read < BATCH_SIZE * BATCHES * (BATCHES - 1) / 2, "{read}");
}
