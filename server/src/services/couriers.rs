//! Sends the deliveries that are due. Each channel has its own courier, so a slow one delays no other.
//!
//! A delivery is claimed by moving its time on and counting a failure in advance. If the server dies, the time comes
//! round again, so a message may go out twice but never not at all.

use std::time::Duration;

use stopa_domain::{Channel, DeliveryState, Purpose};
use stopa_protocol::{Event, PushTarget};
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};

use super::letters;
use super::publish::publish;
use crate::app::{App, now, random};
use crate::channels::{Failure, Letter};
use crate::db::deliveries::{self, Job};
use crate::db::{Tx, push_targets};
use crate::error::Result;

/// Each channel, and how many of its messages may be under way at once.
const COURIERS: [(Channel, usize); 4] =
    [(Channel::Fcm, 128), (Channel::WebPush, 128), (Channel::Sms, 16), (Channel::Email, 4)];
/// By then the commander has long been told to phone. The service keeps the last push for when the phone is back.
const MOST_PUSHES: usize = 20;
const MOST_FAILURES: usize = 30;
const LONGEST_BACK_OFF: Duration = Duration::from_secs(5 * 60);
/// How long a claim outlasts the time-out.
const CLAIM_MARGIN: Duration = Duration::from_secs(5);
/// After a push has failed, the live connection gets this long before the SMS goes.
const LIVE_CHANCE: Duration = Duration::from_secs(5);
/// Also the longest that a clock which was changed can hold anything up.
const LONGEST_REST: Duration = Duration::from_secs(5);

struct Attempt {
    job: Job,
    target: Option<PushTarget>,
    outcome: Result<(), Failure>,
}

/// When the server stops, they end once what is under way has been settled, so that it does not go out twice.
pub fn start(app: &App) -> JoinSet<()> {
    COURIERS.into_iter().map(|(channel, room)| work(app.clone(), channel, room)).collect()
}

async fn work(app: App, channel: Channel, room: usize) {
    let (mut under_way, mut finished, mut news) = (JoinSet::new(), Vec::new(), app.db.new_deliveries());
    loop {
        finished.extend(std::iter::from_fn(|| under_way.try_join_next()).flatten());
        let free = if app.is_stopping() { 0 } else { room - under_way.len() };
        let rest = turn(&app, channel, free, &mut finished, &mut under_way).await;
        let rest = rest.map_err(|error| error.into_problem()).unwrap_or(LONGEST_REST);
        if app.is_stopping() && under_way.is_empty() {
            return;
        }
        tokio::select! {
            () = app.stopping(), if !app.is_stopping() => {}
            Some(attempt) = under_way.join_next() => finished.extend(attempt),
            _ = news.changed() => {}
            () = sleep(rest) => {}
        }
    }
}

/// Stores how the `finished` went, starts what is due, and says how long there is nothing more to do.
async fn turn(
    app: &App,
    channel: Channel,
    room: usize,
    finished: &mut Vec<Attempt>,
    under_way: &mut JoinSet<Attempt>,
) -> Result<Duration> {
    let next = deliveries::next_due(&mut *app.db.read().await?, channel).await?.filter(|_| room > 0);
    let rest = next.map_or(LONGEST_REST, |due| due.since(now()).min(LONGEST_REST));
    if finished.is_empty() && !rest.is_zero() {
        return Ok(rest);
    }
    let (mut tx, patience) = (app.db.write().await?, app.config.paging.timeout_s.0);
    for attempt in finished.iter() {
        settle(app, &mut tx, attempt).await?;
    }
    let (mut jobs, mut letters) = (deliveries::due(&mut tx, channel, now(), room).await?, Vec::new());
    for job in &mut jobs {
        if let Some(letter) = letters::compose(app, &mut tx, job).await? {
            (job.due_at, job.failures) = (Some(now() + patience + CLAIM_MARGIN), job.failures + 1);
            letters.push((job.clone(), letter));
            continue;
        }
        job.due_at = None;
        if job.delivery.state == DeliveryState::Retrying {
            job.delivery.state = DeliveryState::Unneeded;
            publish(&mut tx, Event::Delivery(job.delivery.clone()));
        }
    }
    deliveries::save(&mut tx, &jobs).await?;
    tx.commit().await?;
    finished.clear();
    for (job, letter) in letters {
        let carrier = app.carriers.get(channel);
        under_way.spawn(async move {
            let sending = async { carrier.ok_or(Failure::NotSetUp)?.send(&letter).await };
            let outcome = timeout(patience, sending).await;
            let outcome =
                outcome.unwrap_or_else(|_| Err(Failure::passing(format!("no answer in {} s", patience.as_secs()))));
            Attempt { job, outcome, target: if let Letter::Push { target, .. } = letter { Some(target) } else { None } }
        });
    }
    Ok(Duration::ZERO)
}

async fn settle(app: &App, tx: &mut Tx, Attempt { job, target, outcome }: &Attempt) -> Result<()> {
    let (mut job, paging) = (job.clone(), &app.config.paging);
    let is_pushed_page = target.is_some() && job.delivery.purpose == Purpose::Page;
    let (state, cause, wait) = match outcome {
        Ok(()) => {
            (job.handovers, job.failures) = (job.handovers + 1, 0);
            (
                DeliveryState::HandedOver,
                "",
                (is_pushed_page && job.handovers < MOST_PUSHES).then_some(paging.repeat_after_s.0),
            )
        }
        Err(Failure::Passing { cause, wait }) if job.failures < MOST_FAILURES => {
            let doubled =
                paging.retry_after_s.0.saturating_mul(1 << job.failures.saturating_sub(1)).min(LONGEST_BACK_OFF);
            // Up to a quarter more, so that a thousand retries do not come at one moment.
            let spread = doubled.mul_f64(f64::from(random::<1>()?[0]) / 1024.0);
            (
                DeliveryState::Retrying,
                cause.as_str(),
                Some(wait.unwrap_or_default().max(doubled).saturating_add(spread)),
            )
        }
        Err(Failure::Passing { cause, .. } | Failure::Lasting(cause)) => (DeliveryState::Failed, cause.as_str(), None),
        Err(Failure::Gone) => (DeliveryState::Gone, "", None),
        Err(Failure::NotSetUp) => (DeliveryState::NotSetUp, "", None),
    };
    if let Some(target) = target.as_ref().filter(|_| state == DeliveryState::Gone) {
        push_targets::forget(tx, target).await?;
    }
    if let Some(page) = job.delivery.page.filter(|_| is_pushed_page && outcome.is_err()) {
        deliveries::hasten_sms(tx, page, now() + LIVE_CHANCE).await?;
    }
    let labels = [("channel", job.delivery.channel.to_string()), ("state", state.to_string())];
    app.metrics.deliveries.get_or_create(&labels).inc();
    (job.delivery.state, job.delivery.cause, job.delivery.changed_at) = (state, cause.to_owned(), now());
    job.due_at = wait.map(|wait| now() + wait);
    publish(tx, Event::Delivery(job.delivery.clone()));
    Ok(deliveries::save(tx, &[job]).await?)
}
