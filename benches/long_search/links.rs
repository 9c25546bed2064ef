//! What the search asks of a phone's link, with the real client.

use std::time::{Duration, Instant};

use serde_json::json;
use stopa_domain::{Metres, Status};
use stopa_protocol::Search;
use stopa_sync::Command;
use tokio::time::sleep;

use super::building::Site;
use super::traffic::{FIX_INTERVAL, Failures, PHONE_TRAILS_INTERVAL, TrailFollower};
use crate::support::records::danger;
use crate::support::server::Api;
use crate::support::slow_link::SlowLink;

const METERING_PERIOD: Duration = Duration::from_secs(60);
const WEAK_KBIT_S: f64 = 30.0;
const WEAK_ROUND_TRIP: Duration = Duration::from_millis(1500);

/// Returns how many megabytes an hour a phone uses in the middle of the search, once it has caught
/// up. Headers of TCP and TLS are not counted.
pub async fn phone_mb_an_hour(site: &Site, failures: &Failures) -> f64 {
    let unit = &site.unit;
    let handler = unit.handler("Mereny", 0.0).await;
    let link = SlowLink::counting(&unit.server.url).await;
    handler.network.connect(&link.url);
    handler.client.command(Command::Refresh);
    unit.call_in(&site.search, &handler).await;
    handler.set_status(Status::InAction);
    let view = handler
        .sees("all teams", |view| view.teammates.len() >= site.teams.len())
        .await;
    let api = Api {
        url: link.url.clone(),
        ..unit.server.log_in("mereny", None).await
    };
    let mut map = TrailFollower::of_phone(api, view.joined.unwrap(), unit.place);
    map.fetch(failures).await.unwrap();
    let mut next_trails = Instant::now() + PHONE_TRAILS_INTERVAL;
    sleep(PHONE_TRAILS_INTERVAL).await;

    let bytes = || link.bytes_down() + link.bytes_up();
    let before = bytes();
    for step in 1..=METERING_PERIOD.div_duration_f64(FIX_INTERVAL) as u32 {
        handler
            .moves_to(
                unit.place
                    .moved(Metres(12.0 * f64::from(step)), Metres(0.0)),
            )
            .await;
        if next_trails <= Instant::now() {
            map.fetch(failures).await.unwrap();
            next_trails += PHONE_TRAILS_INTERVAL;
        }
        sleep(FIX_INTERVAL).await;
    }
    let megabytes = (bytes() - before) as f64 / 1e6;
    handler.client.stop().await;
    megabytes * Duration::from_hours(1).div_duration_f64(METERING_PERIOD)
}

/// Returns how many seconds a phone on a weak link takes to sound a danger and a call to another
/// search. It has also missed the whole search and an edit of the description.
pub async fn weak_link_s(site: &Site) -> f64 {
    let Site { unit, cut_off, .. } = site;
    let edit = json!({ "description": "A blue jacket, and a stick" });
    unit.commander
        .call::<Search>("PATCH", &site.route(""), &edit)
        .await
        .unwrap();
    site.teams[0]
        .api
        .send_all([danger(site.search.id, "The slope is sliding")])
        .await;
    unit.page(&unit.open_search().await, &[cut_off.id]).await;

    let link = SlowLink::new(&unit.server.url, WEAK_KBIT_S, WEAK_ROUND_TRIP).await;
    let start = Instant::now();
    cut_off.network.connect(&link.url);
    // As the app does when the system says that the network is back.
    cut_off.client.command(Command::Refresh);
    let has_both = |view: &stopa_sync::View| {
        let has_danger = view
            .messages
            .iter()
            .any(|held| held.message.text == "The slope is sliding");
        has_danger && view.warning.is_some() && view.alarm.is_some()
    };
    cut_off.sees("the call and the danger", has_both).await;
    start.elapsed().as_secs_f64()
}
