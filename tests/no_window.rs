//! The app's real library as the phones' services use it: loaded through JNI or C, with no window.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use stopa_domain::{PageState, Status};
use stopa_protocol::Search;

use crate::support::cli::Outcome;
use crate::support::desktop::built;
use crate::support::outside::Outside;
use crate::support::{Process, eventually, project_root};

struct Service {
    process: Process,
    orders: Arc<Mutex<Vec<Value>>>,
}

impl Service {
    fn start(relay: &mut Command) -> Self {
        let mut process = Process::spawn(
            relay
                .env_remove("DISPLAY")
                .stdin(Stdio::piped())
                .stdout(Stdio::piped()),
        );
        let output = BufReader::new(process.0.stdout.take().unwrap());
        let orders = Arc::<Mutex<Vec<Value>>>::default();
        let heard = orders.clone();
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).for_each(|line| {
                heard
                    .lock()
                    .unwrap()
                    .push(serde_json::from_str(&line).unwrap())
            })
        });
        Self { process, orders }
    }

    fn signal(&mut self, signal: Value) {
        writeln!(self.process.0.stdin.as_mut().unwrap(), "{signal}").unwrap();
    }

    /// Waits for an order with these fields, and forgets it and those before it.
    async fn is_ordered(&self, fields: Value) {
        let has_all = |order: &Value| {
            fields
                .as_object()
                .unwrap()
                .iter()
                .all(|(name, value)| order[name] == *value)
        };
        eventually(&fields.to_string(), async || {
            let mut orders = self.orders.lock().unwrap();
            orders
                .iter()
                .position(has_all)
                .map(|index| drop(orders.drain(..=index)))
        })
        .await;
    }
}

/// `relay` lacks only its last argument, the app's folder.
async fn a_sleeping_phone_is_paged_and_tracked(mut relay: Command) {
    let (outside, unit) = Outside::with_unit("sms_after_s = 3600").await;
    let anna = unit.handler("Anna", 500.0).await;
    let search = unit.open_search().await;
    let other_search = unit.open_search().await;
    unit.call_in(&search, &anna).await;
    anna.set_status(Status::InAction);
    anna.sees("its status, sent", |view| {
        view.status == Status::InAction && view.backlog == 0
    })
    .await;
    anna.client.stop().await;
    // Unlike a renamed file, a link keeps any write-ahead log that the stop has left.
    std::os::unix::fs::symlink(
        unit.data.path().join("anna.sqlite"),
        unit.data.path().join("phone.sqlite"),
    )
    .unwrap();

    // As after a restart of the phone.
    let mut service = Service::start(relay.arg(unit.data.path()));
    service
        .is_ordered(json!({ "order": "duty", "title": "Akce", "interval_ms": 1000 }))
        .await;
    service.signal(json!({ "signal": "nonsense" }));
    service.signal(json!({ "signal": "token", "token": "anna" }));
    let way = [0.0, 15.0, 30.0].map(|metres| unit.east(metres));
    for position in [way[0], unit.east(3.0), way[1], way[2]] {
        service.signal(json!({
            "signal": "fix",
            "lat": position.lat(),
            "lon": position.lon(),
            "accuracy": 4.0,
            "battery": 37,
        }));
    }
    eventually("the positions", async || {
        (unit.walked(search.id, anna.id).await == way).then_some(())
    })
    .await;

    // Only the push can bring this page.
    anna.network.cut();
    let mut console = unit.commander.events(None).await;
    let battery = |event: &_| match event {
        stopa_protocol::Event::Presence(team) if team.user == anna.id => Some(team.battery),
        _ => None,
    };
    assert_eq!(console.find(battery).await, Some(37));
    let page = unit.page(&other_search, &[anna.id]).await.paged[0].id;
    let text = outside
        .fcm
        .takes(|sent| sent.push.page == page)
        .await
        .envelope["data"]["stopa"]
        .take();
    service.signal(json!({ "signal": "push", "text": text }));
    service
        .is_ordered(json!({ "order": "alarm", "title": "Výzva k pátrání" }))
        .await;
    anna.network.connect(&unit.server.url);
    service.signal(json!({ "signal": "network" }));
    let becomes = |state| {
        move |event: &_| {
            matches!(event, stopa_protocol::Event::Page(changed)
                if (changed.id, changed.state) == (page, state))
            .then_some(())
        }
    };
    console.find(becomes(PageState::Delivered)).await;
    service.signal(json!({ "signal": "silence" }));
    service.is_ordered(json!({ "order": "quiet" })).await;
    console.find(becomes(PageState::Seen)).await;

    // These come with no push.
    let task = unit.assign(&search, anna.id).await;
    service
        .is_ordered(
            json!({ "order": "notify", "title": format!("Váš sektor: {}", task.sector.name) }),
        )
        .await;
    unit.commander
        .refusal(
            "DELETE",
            &format!("/searches/{}/assignments/{}", search.id, task.id),
            &(),
        )
        .await;
    service
        .is_ordered(json!({
            "order": "notify",
            "title": format!("Velitel vám odebral {}", task.sector.name),
        }))
        .await;
    unit.commander
        .post::<Search>(&format!("/searches/{}/close", search.id), &())
        .await;
    service
        .is_ordered(json!({ "order": "notify", "title": "Pátrání skončilo" }))
        .await;

    // After a restart nobody gives it the token, and it must still be able to sleep.
    drop(service);
    let asleep = json!({ "order": "duty", "title": "Pohotovost", "stays_awake": false });
    Service::start(&mut relay).is_ordered(asleep).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn on_the_jvm_through_jni() {
    let classes = tempfile::tempdir().unwrap();
    let kotlin = project_root().join("node_modules/kotlin-compiler");
    let sources = [
        "app/field/android/src/main/java/cz/stopa/field/Native.kt",
        "tests/foreign/Relay.kt",
    ];
    Command::new("bash")
        .arg(kotlin.join("bin/kotlinc"))
        .args(sources)
        .arg("-d")
        .arg(classes.path())
        .current_dir(project_root())
        .succeeds();
    let mut java = Command::new("java");
    java.arg(format!(
        "-Djava.library.path={}",
        built("libstopa_app.so").parent().unwrap().display()
    ))
    .arg("-Dfile.encoding=UTF-8")
    .arg("-Dstdout.encoding=UTF-8");
    java.arg("-cp")
        .arg(std::env::join_paths([classes.path(), &kotlin.join("lib/kotlin-stdlib.jar")]).unwrap())
        .arg("RelayKt");
    a_sleeping_phone_is_paged_and_tracked(java).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn through_the_c_interface() {
    let folder = tempfile::tempdir().unwrap();
    let relay = folder.path().join("relay");
    let mut compiler = Command::new("cc");
    compiler
        .args([
            "-Wall",
            "-Werror",
            "-pthread",
            "-Iapp/field/ios/Core/include",
            "tests/foreign/relay.c",
        ])
        .arg(built("libstopa_app.so"));
    compiler
        .arg("-o")
        .arg(&relay)
        .current_dir(project_root())
        .succeeds();
    a_sleeping_phone_is_paged_and_tracked(Command::new(relay)).await;
}
