//! Sends the deliveries that are due. Each channel has its own courier, so a slow one delays no other.
//!
//! A delivery is claimed by moving its time on and counting a failure in advance. If the server dies, the time comes
//! round again, so a message may go out twice but never not at all. Each job is dealt with under a savepoint, so that a
//! fault in one touches no other.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use stopa_domain::{Channel, DeliveryState, Purpose};
use stopa_protocol::{Delivery, Event, PushTarget};
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};

use crate::base::clock::now;
use crate::base::db::{Savepoint, Tx};
use crate::base::error::{Error, Result};
use crate::base::events::publish;
use crate::base::random::random;
use crate::delivery::DeliveriesState;
use crate::delivery::channels::{Failure, Outgoing};
use crate::delivery::compose::Templates;
use crate::delivery::db::jobs::Job;
use crate::delivery::db::{jobs, push_targets};

/// Each channel, and how many of its messages may be under way at once.
const COURIERS: [(Channel, usize); 4] = [
    (Channel::Fcm, 128),
    (Channel::WebPush, 128),
    (Channel::Sms, 16),
    (Channel::Email, 4),
];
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
/// A transaction claims, and settles, at most so many jobs.
const JOBS_AT_ONCE: usize = 32;
/// A courier that has deliveries due and has not finished a turn for this long is stuck.
const STALLED_AFTER: Duration = Duration::from_secs(60);
const FAULT: &str = "the server failed; its log says why";

/// When each courier of this server last finished a turn.
#[derive(Default)]
pub struct Turns(Mutex<HashMap<Channel, Instant>>);

impl Turns {
    fn note(&self, channel: Channel) {
        self.0.lock().insert(channel, Instant::now());
    }

    pub fn has_stalled(&self, channel: Channel) -> bool {
        let turns = self.0.lock();
        turns
            .get(&channel)
            .is_some_and(|last| last.elapsed() > STALLED_AFTER)
    }
}

struct Attempt {
    job: Job,
    target: Option<PushTarget>,
    outcome: Result<(), Failure>,
}

/// When the server stops, they end once what is under way has been settled, so that it does not go out twice.
pub fn start(state: &DeliveriesState, templates: &Arc<dyn Templates>) -> JoinSet<()> {
    COURIERS
        .into_iter()
        .map(|(channel, room)| work(state.clone(), templates.clone(), channel, room))
        .collect()
}

async fn work(
    state: DeliveriesState,
    templates: Arc<dyn Templates>,
    channel: Channel,
    room: usize,
) {
    let mut under_way = JoinSet::new();
    let mut finished = Vec::new();
    let mut news = state.base.db.new_deliveries();
    state.turns.note(channel);
    loop {
        finished.extend(std::iter::from_fn(|| under_way.try_join_next()).flatten());
        let free = if state.base.shutdown.is_cancelled() {
            0
        } else {
            room - under_way.len()
        };
        let rest = turn(
            &state,
            &*templates,
            channel,
            free,
            &mut finished,
            &mut under_way,
        )
        .await;
        let has_failed = rest.is_err();
        let rest = rest
            .inspect(|_| state.turns.note(channel))
            .map_err(Error::into_problem)
            .unwrap_or(LONGEST_REST);
        if state.base.shutdown.is_cancelled()
            && under_way.is_empty()
            && (finished.is_empty() || has_failed)
        {
            return;
        }
        tokio::select! {
            () = state.base.shutdown.cancelled(), if !state.base.shutdown.is_cancelled() => {}
            Some(attempt) = under_way.join_next() => finished.extend(attempt),
            _ = news.changed() => {}
            () = sleep(rest) => {}
        }
    }
}

/// Stores how the `finished` went, starts what is due, and says how long there is nothing more to do.
async fn turn(
    state: &DeliveriesState,
    templates: &dyn Templates,
    channel: Channel,
    room: usize,
    finished: &mut Vec<Attempt>,
    under_way: &mut JoinSet<Attempt>,
) -> Result<Duration> {
    let next = jobs::next_due(&mut *state.base.db.read_urgent().await?, channel)
        .await?
        .filter(|_| room > 0);
    let rest = next.map_or(LONGEST_REST, |due| due.since(now()).min(LONGEST_REST));
    if finished.is_empty() && !rest.is_zero() {
        return Ok(rest);
    }
    let mut tx = state.base.db.write_urgent().await?;
    let patience = state.base.config.paging.timeout_s.0;
    let settled = finished.len().min(JOBS_AT_ONCE);
    for attempt in &finished[..settled] {
        let savepoint = tx.savepoint().await?;
        let outcome = settle(state, &mut tx, attempt).await;
        conclude(&mut tx, savepoint, &attempt.job, outcome).await?;
    }
    let mut letters = Vec::new();
    for job in jobs::due(&mut tx, channel, now(), room.min(JOBS_AT_ONCE)).await? {
        match job {
            Ok(mut job) => {
                let savepoint = tx.savepoint().await?;
                let outcome = claim(state, templates, &mut tx, &mut job).await;
                letters.extend(
                    conclude(&mut tx, savepoint, &job, outcome)
                        .await?
                        .flatten()
                        .map(|letter| (job, letter)),
                );
            }
            Err(id) => {
                tracing::error!(%channel, "a delivery cannot be read");
                jobs::give_up(&mut tx, &id, FAULT, now()).await?;
            }
        }
    }
    tx.commit().await?;
    finished.drain(..settled);
    for (job, letter) in letters {
        let carrier = state.senders.get(channel);
        under_way.spawn(async move {
            let sending = async { carrier.ok_or(Failure::NotSetUp)?.send(&letter).await };
            let outcome = timeout(patience, sending).await;
            let outcome = outcome.unwrap_or_else(|_| {
                Err(Failure::passing(format!(
                    "no answer in {} s",
                    patience.as_secs()
                )))
            });
            Attempt {
                job,
                outcome,
                target: if let Outgoing::Push { target, .. } = letter {
                    Some(target)
                } else {
                    None
                },
            }
        });
    }
    Ok(Duration::ZERO)
}

/// Moves the job's time on, and gives what is to be sent. None if it is no longer needed.
async fn claim(
    state: &DeliveriesState,
    templates: &dyn Templates,
    tx: &mut Tx,
    job: &mut Job,
) -> Result<Option<Outgoing>> {
    let letter = templates.compose(tx, job).await?;
    if letter.is_some() {
        job.due_at = Some(now() + state.base.config.paging.timeout_s.0 + CLAIM_MARGIN);
        job.failures += 1;
    } else {
        job.due_at = None;
        if job.delivery.state == DeliveryState::Retrying {
            job.delivery.state = DeliveryState::Unneeded;
            publish::event(tx, Event::Delivery(job.delivery.clone()));
        }
    }
    jobs::save(tx, std::slice::from_ref(job)).await?;
    Ok(letter)
}

/// Keeps what was done for one job. If that has failed, it takes it back and fails the job, where the commanders see it.
async fn conclude<T>(
    tx: &mut Tx,
    savepoint: Savepoint,
    job: &Job,
    outcome: Result<T>,
) -> Result<Option<T>> {
    match outcome {
        Ok(value) => Ok(tx.keep(savepoint).await.map(|()| Some(value))?),
        Err(error) if error.is_outage() => Err(error),
        Err(error) => {
            tx.undo(savepoint).await?;
            let cause = error.into_problem().message;
            jobs::give_up(tx, &job.delivery.id.to_string(), &cause, now()).await?;
            let failed = Delivery {
                state: DeliveryState::Failed,
                cause,
                changed_at: now(),
                ..job.delivery.clone()
            };
            publish::event(tx, Event::Delivery(failed));
            Ok(None)
        }
    }
}

async fn settle(
    state: &DeliveriesState,
    tx: &mut Tx,
    Attempt {
        job,
        target,
        outcome,
    }: &Attempt,
) -> Result<()> {
    // Its search may have been erased while it was under way.
    if jobs::get(tx, job.delivery.id).await?.is_none() {
        return Ok(());
    }
    let mut job = job.clone();
    let paging = &state.base.config.paging;
    let is_pushed_page = target.is_some() && job.delivery.purpose == Purpose::Page;
    let (progress, cause, wait) = match outcome {
        Ok(()) => {
            job.handovers += 1;
            job.failures = 0;
            (
                DeliveryState::HandedOver,
                "",
                (is_pushed_page && job.handovers < MOST_PUSHES).then_some(paging.repeat_after_s.0),
            )
        }
        Err(Failure::Passing { cause, wait }) if job.failures < MOST_FAILURES => {
            let doubled = paging
                .retry_after_s
                .0
                .saturating_mul(1 << job.failures.saturating_sub(1))
                .min(LONGEST_BACK_OFF);
            // Up to a quarter more, so that a thousand retries do not come at one moment.
            let spread = doubled.mul_f64(f64::from(random::<1>()?[0]) / 1024.0);
            (
                DeliveryState::Retrying,
                cause.as_str(),
                Some(wait.unwrap_or_default().max(doubled).saturating_add(spread)),
            )
        }
        Err(Failure::Passing { cause, .. } | Failure::Lasting(cause)) => {
            (DeliveryState::Failed, cause.as_str(), None)
        }
        Err(Failure::Gone) => (DeliveryState::Gone, "", None),
        Err(Failure::NotSetUp) => (DeliveryState::NotSetUp, "", None),
    };
    if let Some(target) = target.as_ref().filter(|_| progress == DeliveryState::Gone) {
        push_targets::forget(tx, target).await?;
    }
    if let Some(page) = job
        .delivery
        .page
        .filter(|_| is_pushed_page && outcome.is_err())
    {
        jobs::hasten_sms(tx, page, now() + LIVE_CHANCE).await?;
    }
    let labels = [
        ("channel", job.delivery.channel.to_string()),
        ("state", progress.to_string()),
    ];
    state.base.metrics.deliveries.get_or_create(&labels).inc();
    job.delivery.state = progress;
    job.delivery.cause = cause.to_owned();
    job.delivery.changed_at = now();
    job.due_at = wait.map(|wait| now() + wait);
    publish::event(tx, Event::Delivery(job.delivery.clone()));
    Ok(jobs::save(tx, &[job]).await?)
}
