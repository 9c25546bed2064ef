//! The queue of what phones send. Whatever has come while one commit was under way goes into the next together, so
//! a thousand batches a second need only a few writes to the disk.
//!
//! Alarms have a queue of their own, so that no backlog stands in front of them.

use std::collections::{HashSet, VecDeque};
use std::time::Duration;

use stopa_protocol::BatchReceipt;
use tokio::sync::{Mutex, mpsc, oneshot};

use crate::base::error::{Error, Result};
use crate::sync::records::BatchPart;
use crate::sync::{SyncState, records};

/// Of one commit, counted in fixes, so that an alarm never waits long behind one.
pub const MOST_WEIGHT: usize = 500;
/// After a commit that had company: fewer and larger ones leave the processor to the rest.
const GROUP_COMMIT_DELAY: Duration = Duration::from_millis(25);

/// Which queue records go by.
#[derive(Clone, Copy, PartialEq)]
pub enum Lane {
    Alarms,
    Ordinary,
}

type Waiting = (BatchPart, oneshot::Sender<Result<BatchReceipt>>);

struct Queue {
    sender: mpsc::UnboundedSender<Waiting>,
    receiver: Mutex<mpsc::UnboundedReceiver<Waiting>>,
}

impl Default for Queue {
    fn default() -> Self {
        let (sender, receiver) = mpsc::unbounded_channel();
        Self {
            sender,
            receiver: Mutex::new(receiver),
        }
    }
}

#[derive(Default)]
pub struct Intake {
    alarms: Queue,
    ordinary: Queue,
}

impl Intake {
    fn queue(&self, lane: Lane) -> &Queue {
        match lane {
            Lane::Alarms => &self.alarms,
            Lane::Ordinary => &self.ordinary,
        }
    }

    /// Returns once it has been committed.
    pub async fn store(&self, arrival: BatchPart) -> Result<BatchReceipt> {
        let (answer, answered) = oneshot::channel();
        self.queue(arrival.lane())
            .sender
            .send((arrival, answer))
            .ok();
        answered.await?
    }
}

/// At most one arrival of each user, and none whose phone has hung up, since it will send that again.
fn next_group(queue: &mut VecDeque<Waiting>) -> Vec<Waiting> {
    let mut group = Vec::new();
    let mut users = HashSet::new();
    let mut weight = 0;
    for waiting in std::mem::take(queue)
        .into_iter()
        .filter(|(_, answer)| !answer.is_closed())
    {
        if weight < MOST_WEIGHT && users.insert(waiting.0.caller.account.id) {
            weight += waiting.0.weight();
            group.push(waiting);
        } else {
            queue.push_back(waiting);
        }
    }
    group
}

async fn commit(state: SyncState, lane: Lane, group: Vec<Waiting>) {
    let (arrivals, answers): (Vec<_>, Vec<_>) = group.into_iter().unzip();
    match records::store(&state, lane, &arrivals).await {
        Ok(receipts) => answers
            .into_iter()
            .zip(receipts)
            .for_each(|(answer, receipt)| drop(answer.send(receipt))),
        Err(error) if error.is_outage() || arrivals.len() == 1 => {
            let problem = error.into_problem();
            answers
                .into_iter()
                .for_each(|answer| drop(answer.send(Err(Error::Refused(problem.clone())))));
        }
        // So that the batch at fault holds up no other.
        Err(_) => {
            for waiting in arrivals.into_iter().zip(answers) {
                Box::pin(commit(state.clone(), lane, vec![waiting])).await;
            }
        }
    }
}

pub async fn keep_storing(state: SyncState, lane: Lane) {
    let mut arriving = state.intake.queue(lane).receiver.lock().await;
    let mut queue = VecDeque::new();
    loop {
        if queue.is_empty() {
            queue.extend(arriving.recv().await);
        }
        queue.extend(std::iter::from_fn(|| arriving.try_recv().ok()));
        let group = next_group(&mut queue);
        let is_busy = group.len() > 1 && queue.is_empty();
        // In a task of its own, so that the queue outlives any fault in it.
        tokio::spawn(commit(state.clone(), lane, group)).await.ok();
        if is_busy && lane == Lane::Ordinary {
            tokio::time::sleep(GROUP_COMMIT_DELAY).await;
        }
    }
}
