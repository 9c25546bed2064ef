//! Sends the deliveries that are due. Each channel has its own worker, so a slow one delays no
//! other.
//!
//! A delivery is claimed by moving its time on and counting a failure in advance. If the server
//! dies, the time comes round again, so a message may go out twice but never not at all. Each job
//! is dealt with under a savepoint, so that a fault in one touches no other.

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
use crate::base::error::Result;
use crate::base::events::publish;
use crate::base::random::random;
use crate::delivery::DeliveriesState;
use crate::delivery::channels::{Failure, Outgoing, Sender};
use crate::delivery::compose::Templates;
use crate::delivery::db::jobs::Job;
use crate::delivery::db::{jobs, push_targets};

/// Each channel that has a worker, and how many of its messages may be in flight at once.
const WORKERS: [(Channel, usize); 4] = [
    (Channel::Fcm, 128),
    (Channel::WebPush, 128),
    (Channel::Sms, 16),
    (Channel::Email, 4),
];
/// How often a page is pushed to one phone. By the last time the commander has long been told to
/// phone, and the service keeps a push for when the phone is back.
const MAX_PUSHES: usize = 20;
/// How many tries in a row may fail before a job is given up.
const MAX_FAILURES: usize = 30;
const MAX_BACK_OFF: Duration = Duration::from_secs(5 * 60);
/// How long a claim outlasts the time-out for sending.
const CLAIM_MARGIN: Duration = Duration::from_secs(5);
/// How long the live connection gets to deliver a page whose push has failed, before the SMS goes.
const SMS_DELAY_AFTER_FAILED_PUSH: Duration = Duration::from_secs(5);
/// The longest that a worker sleeps, and so the longest that a change of the clock can hold
/// anything up.
const MAX_IDLE: Duration = Duration::from_secs(5);
/// How many jobs one transaction claims at most, and how many attempts it records.
const JOBS_PER_TRANSACTION: usize = 32;
/// How long a worker may go without finishing a turn before it counts as stuck.
const STALLED_AFTER: Duration = Duration::from_secs(60);
/// The cause that is stored with a job whose row cannot be read.
const UNREADABLE_JOB_CAUSE: &str = "the server failed; its log says why";

/// When each delivery worker of this server last finished a turn.
#[derive(Default)]
pub struct LastTurns(Mutex<HashMap<Channel, Instant>>);

impl LastTurns {
    fn note(&self, channel: Channel) {
        self.0.lock().insert(channel, Instant::now());
    }

    /// Returns whether the channel's worker has not finished a turn for [`STALLED_AFTER`].
    pub fn has_stalled(&self, channel: Channel) -> bool {
        let turns = self.0.lock();
        turns
            .get(&channel)
            .is_some_and(|last| last.elapsed() > STALLED_AFTER)
    }
}

/// One try at sending a job's message, and how it went.
struct Attempt {
    job: Job,
    /// Where a push went. `None` for an SMS or an e-mail.
    target: Option<PushTarget>,
    outcome: Result<(), Failure>,
}

/// Starts a worker for each channel. When the server stops, each ends once it has recorded what was
/// in flight, so that this does not go out twice.
pub fn start(state: &DeliveriesState, templates: &Arc<dyn Templates>) -> JoinSet<()> {
    WORKERS
        .into_iter()
        .map(|(channel, max_in_flight)| {
            run_worker(state.clone(), templates.clone(), channel, max_in_flight)
        })
        .collect()
}

/// Takes turns for one channel until the server stops. In between it sleeps until a job is due, an
/// attempt has finished, or a commit has added deliveries.
async fn run_worker(
    state: DeliveriesState,
    templates: Arc<dyn Templates>,
    channel: Channel,
    max_in_flight: usize,
) {
    let shutdown = &state.base.shutdown;
    let mut in_flight: JoinSet<Attempt> = JoinSet::new();
    let mut finished: Vec<Attempt> = Vec::new();
    let mut new_deliveries = state.base.db.new_deliveries();
    state.turns.note(channel);
    loop {
        while let Some(joined) = in_flight.try_join_next() {
            // The job of a task that has panicked comes round again when its claim ends.
            finished.extend(joined.ok());
        }
        let free_slots = if shutdown.is_cancelled() {
            0
        } else {
            max_in_flight - in_flight.len()
        };

        let outcome = take_turn(
            &state,
            &*templates,
            channel,
            free_slots,
            &mut finished,
            &mut in_flight,
        )
        .await;
        let has_failed = outcome.is_err();
        let idle = match outcome {
            Ok(idle) => {
                state.turns.note(channel);
                idle
            }
            Err(error) => {
                // This logs an internal error.
                error.into_problem();
                MAX_IDLE
            }
        };

        if shutdown.is_cancelled() && in_flight.is_empty() && (finished.is_empty() || has_failed) {
            return;
        }
        tokio::select! {
            () = shutdown.cancelled(), if !shutdown.is_cancelled() => {}
            Some(joined) = in_flight.join_next() => finished.extend(joined.ok()),
            _ = new_deliveries.changed() => {}
            () = sleep(idle) => {}
        }
    }
}

/// Records how the `finished` attempts went, and starts up to `free_slots` jobs that are due.
/// Returns how long there is nothing more to do.
async fn take_turn(
    state: &DeliveriesState,
    templates: &dyn Templates,
    channel: Channel,
    free_slots: usize,
    finished: &mut Vec<Attempt>,
    in_flight: &mut JoinSet<Attempt>,
) -> Result<Duration> {
    let next_due = jobs::next_due(&mut *state.base.db.read_urgent().await?, channel).await?;
    let idle = match next_due {
        Some(due_at) if free_slots > 0 => due_at.since(now()).min(MAX_IDLE),
        _ => MAX_IDLE,
    };
    if finished.is_empty() && !idle.is_zero() {
        return Ok(idle);
    }

    let mut tx = state.base.db.write_urgent().await?;
    let recorded = finished.len().min(JOBS_PER_TRANSACTION);
    for attempt in &finished[..recorded] {
        let savepoint = tx.savepoint().await?;
        let outcome = record_attempt(state, &mut tx, attempt).await;
        keep_or_fail(&mut tx, savepoint, &attempt.job, outcome).await?;
    }
    let limit = free_slots.min(JOBS_PER_TRANSACTION);
    let claimed = claim_due(state, templates, &mut tx, channel, limit).await?;
    tx.commit().await?;
    finished.drain(..recorded);

    let send_timeout = state.base.config.paging.timeout_s.0;
    for (job, outgoing) in claimed {
        let sender = state.senders.get(channel);
        in_flight.spawn(send(sender, job, outgoing, send_timeout));
    }
    Ok(Duration::ZERO)
}

/// Claims up to `limit` of the channel's jobs that are due, and returns those that are still
/// needed, each with its message.
async fn claim_due(
    state: &DeliveriesState,
    templates: &dyn Templates,
    tx: &mut Tx,
    channel: Channel,
    limit: usize,
) -> Result<Vec<(Job, Outgoing)>> {
    let mut claimed = Vec::new();
    for job in jobs::due(tx, channel, now(), limit).await? {
        match job {
            Ok(mut job) => {
                let savepoint = tx.savepoint().await?;
                let outcome = claim(state, templates, tx, &mut job).await;
                let kept = keep_or_fail(tx, savepoint, &job, outcome).await?;
                if let Some(outgoing) = kept.flatten() {
                    claimed.push((job, outgoing));
                }
            }
            Err(id) => {
                tracing::error!(%channel, "a delivery cannot be read");
                jobs::give_up(tx, &id, UNREADABLE_JOB_CAUSE, now()).await?;
            }
        }
    }
    Ok(claimed)
}

/// Moves the job's time on, and returns its message. If it is no longer needed, it ends the job and
/// returns `None`.
async fn claim(
    state: &DeliveriesState,
    templates: &dyn Templates,
    tx: &mut Tx,
    job: &mut Job,
) -> Result<Option<Outgoing>> {
    let outgoing = templates.compose(tx, job).await?;
    if outgoing.is_some() {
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
    Ok(outgoing)
}

/// Makes one try at sending a job's message. `sender` is `None` for a channel that is not set up.
async fn send(
    sender: Option<Arc<dyn Sender>>,
    job: Job,
    outgoing: Outgoing,
    send_timeout: Duration,
) -> Attempt {
    let outcome = match sender {
        Some(sender) => {
            let answered = timeout(send_timeout, sender.send(&outgoing)).await;
            answered.unwrap_or_else(|_| {
                let cause = format!("no answer in {} s", send_timeout.as_secs());
                Err(Failure::transient(cause))
            })
        }
        None => Err(Failure::NotSetUp),
    };
    let target = match outgoing {
        Outgoing::Push { target, .. } => Some(target),
        Outgoing::Text { .. } => None,
    };
    Attempt {
        job,
        target,
        outcome,
    }
}

/// Stores how an attempt went and when the job is next due, and tells the commanders.
async fn record_attempt(state: &DeliveriesState, tx: &mut Tx, attempt: &Attempt) -> Result<()> {
    let Attempt {
        job,
        target,
        outcome,
    } = attempt;
    // Its search may have been erased while it was being sent.
    if jobs::get(tx, job.delivery.id).await?.is_none() {
        return Ok(());
    }

    let mut job = job.clone();
    let paging = &state.base.config.paging;
    let is_pushed_page = target.is_some() && job.delivery.purpose == Purpose::Page;
    let mut next_try_in = None;
    let (new_state, cause) = match outcome {
        Ok(()) => {
            job.handovers += 1;
            job.failures = 0;
            if is_pushed_page && job.handovers < MAX_PUSHES {
                next_try_in = Some(paging.repeat_after_s.0);
            }
            (DeliveryState::HandedOver, "")
        }
        Err(Failure::Transient { cause, wait }) if job.failures < MAX_FAILURES => {
            next_try_in = Some(back_off(paging.retry_after_s.0, job.failures, *wait)?);
            (DeliveryState::Retrying, cause.as_str())
        }
        Err(Failure::Transient { cause, .. } | Failure::Permanent(cause)) => {
            (DeliveryState::Failed, cause.as_str())
        }
        Err(Failure::Gone) => (DeliveryState::Gone, ""),
        Err(Failure::NotSetUp) => (DeliveryState::NotSetUp, ""),
    };

    if new_state == DeliveryState::Gone
        && let Some(target) = target
    {
        push_targets::forget(tx, target).await?;
    }
    if is_pushed_page
        && outcome.is_err()
        && let Some(page) = job.delivery.page
    {
        jobs::hasten_sms(tx, page, now() + SMS_DELAY_AFTER_FAILED_PUSH).await?;
    }
    let labels = [
        ("channel", job.delivery.channel.to_string()),
        ("state", new_state.to_string()),
    ];
    state.base.metrics.deliveries.get_or_create(&labels).inc();

    job.delivery.state = new_state;
    job.delivery.cause = cause.to_owned();
    job.delivery.changed_at = now();
    job.due_at = next_try_in.map(|wait| now() + wait);
    publish::event(tx, Event::Delivery(job.delivery.clone()));
    Ok(jobs::save(tx, &[job]).await?)
}

/// Returns how long to wait after so many `failures` in a row. The wait begins at `first` and
/// doubles each time, and is never less than the service has `asked` for.
fn back_off(first: Duration, failures: usize, asked: Option<Duration>) -> Result<Duration> {
    let doubled = first
        .saturating_mul(1 << failures.saturating_sub(1))
        .min(MAX_BACK_OFF);
    // Up to a quarter more, so that a thousand retries do not come at one moment.
    let jitter = doubled.mul_f64(f64::from(random::<1>()?[0]) / 1024.0);
    Ok(asked
        .unwrap_or_default()
        .max(doubled)
        .saturating_add(jitter))
}

/// Keeps what was done for one job since the savepoint. If that has failed, it undoes it, fails the
/// job where the commanders see it, and returns `None`. Only an outage of the database is passed
/// on.
async fn keep_or_fail<T>(
    tx: &mut Tx,
    savepoint: Savepoint,
    job: &Job,
    outcome: Result<T>,
) -> Result<Option<T>> {
    match outcome {
        Ok(value) => {
            tx.keep(savepoint).await?;
            Ok(Some(value))
        }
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
