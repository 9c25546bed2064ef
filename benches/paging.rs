//! How long a page takes from the commander's request to the alarm, on many phones at once.

use std::time::{Duration, Instant};

use futures::StreamExt;
use stopa_domain::{Metres, PageState, Position, Role, Status, UserId};
use stopa_protocol::Search;
use stopa_sync::{Command, Connection, Input};
use tokio::time::{sleep, timeout};

use crate::phone::Phone;
use crate::support::server::PASSWORD;
use crate::support::unit::{Unit, person};

const PHONES: usize = 1000;
const ROUNDS: usize = 5;
/// How often each phone gets a fix, as a team in action does.
const FIX_INTERVAL: Duration = Duration::from_secs(10);
/// How long to wait for an alarm or its receipt. An alarm that never comes counts as taking this
/// long.
const PAGE_TIMEOUT: Duration = Duration::from_secs(60);

/// The benchmark's results. The percentiles are of the time from the request to an alarm.
#[derive(serde::Serialize)]
pub struct Figures {
    pub phones: usize,
    /// How many phones sounded and had their receipt shown in the console, in the worst round.
    pub delivered: usize,
    p50_ms: u128,
    p99_ms: u128,
    rounds: usize,
}

/// Adds a handler, and returns their id and their phone, logged in and in action.
async fn phone(unit: &Unit, number: usize) -> (UserId, Phone) {
    let login = format!("psovod{number}");
    let id = unit.add(person(&login, Role::Handler)).await;
    let phone = Phone::start(number as u128, unit.server.nobody().http);
    phone.give(Input::Command(Command::LogIn {
        server: unit.server.url.clone(),
        login,
        password: PASSWORD.into(),
    }));
    phone
        .sees(|view| view.connection == Connection::Online)
        .await;
    phone.give(Input::Command(Command::SetStatus {
        status: Status::InAction,
        until: None,
    }));
    phone
        .sees(|view| view.status == Status::InAction && view.backlog == 0)
        .await;
    (id, phone)
}

/// Waits for `delay`, and then keeps giving the phone fixes along a line to the east.
async fn walk(phone: Phone, start: Position, delay: Duration) {
    sleep(delay).await;
    for step in 0..u32::MAX {
        phone.give(Input::Fix {
            position: start.moved(Metres(f64::from(step) * 12.0), Metres(0.0)),
            accuracy: None,
        });
        sleep(FIX_INTERVAL).await;
    }
}

/// Runs the benchmark.
pub async fn run() -> Figures {
    rlimit::increase_nofile_limit(u64::MAX).unwrap();
    let unit = Unit::new().await;
    eprintln!("Connecting {PHONES} phones.");
    let phones: Vec<_> = futures::stream::iter(0..PHONES)
        .map(|number| phone(&unit, number))
        .buffered(4)
        .collect()
        .await;
    for (number, (_, phone)) in (0..).zip(&phones) {
        tokio::spawn(walk(
            phone.clone(),
            unit.place,
            FIX_INTERVAL * number / PHONES as u32,
        ));
    }
    let ids = Vec::from_iter(phones.iter().map(|(id, _)| *id));
    let mut times = Vec::new();
    let mut delivered = PHONES;
    for round in 1..=ROUNDS {
        eprintln!("Paging them, {round} of {ROUNDS}.");
        let search = unit.open_search().await;
        let mut console = unit.commander.events(None).await;
        sleep(FIX_INTERVAL).await;
        let alarm = async |phone: Phone| {
            timeout(PAGE_TIMEOUT, phone.sees(|view| view.alarm.is_some()))
                .await
                .ok()
                .map(|()| Instant::now())
        };
        let alarms: Vec<_> = phones
            .iter()
            .map(|(_, phone)| tokio::spawn(alarm(phone.clone())))
            .collect();
        sleep(Duration::from_millis(200)).await;
        let start = Instant::now();
        unit.page(&search, &ids).await;
        eprintln!("The request took {} ms.", start.elapsed().as_millis());
        let alarms = futures::future::try_join_all(alarms).await.unwrap();
        let mut confirmed = 0;
        for (&id, sounded) in ids.iter().zip(&alarms) {
            let is_confirmed = sounded.is_some()
                && timeout(PAGE_TIMEOUT, console.page_becomes(id, PageState::Delivered))
                    .await
                    .is_ok();
            confirmed += usize::from(is_confirmed);
        }
        delivered = delivered.min(confirmed);
        times.extend(
            alarms
                .into_iter()
                .map(|sounded| sounded.map_or(PAGE_TIMEOUT, |at| at - start)),
        );
        unit.commander
            .post::<Search>(&format!("/searches/{}/close", search.id), &())
            .await;
        for (_, phone) in &phones {
            phone.sees(|view| view.alarm.is_none()).await;
        }
    }
    times.sort();
    let percentile = |percent: usize| times[(times.len() * percent).div_ceil(100) - 1].as_millis();
    Figures {
        phones: PHONES,
        delivered,
        p50_ms: percentile(50),
        p99_ms: percentile(99),
        rounds: ROUNDS,
    }
}
