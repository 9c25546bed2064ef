//! The queue of what phones send. Whatever has come while one commit was under way goes into the
//! next together, so a thousand batches a second need only a few writes to the disk.
//!
//! Alarms have a queue of their own, so that no backlog stands in front of them.

use std::collections::{HashSet, VecDeque};
use std::time::Duration;

use stopa_protocol::BatchReceipt;
use tokio::sync::{Mutex, mpsc, oneshot};

use crate::base::error::{Error, Result};
use crate::sync::records::BatchPart;
use crate::sync::{SyncState, records};

/// The weight, counted in fixes, from which a commit takes nothing more. It keeps an alarm from
/// waiting long behind one.
pub const MAX_COMMIT_WEIGHT: usize = 500;
/// The pause after an ordinary commit that served several phones and emptied the queue. Fewer and
/// larger commits leave the processor to the rest.
const GROUP_COMMIT_DELAY: Duration = Duration::from_millis(25);

/// The queue that records go by.
#[derive(Clone, Copy, PartialEq)]
pub enum Lane {
    Alarms,
    Ordinary,
}

/// A part of a batch that waits to be stored.
struct Waiting {
    part: BatchPart,
    /// Where its receipt goes.
    reply: oneshot::Sender<Result<BatchReceipt>>,
}

/// The channel of one lane. [`keep_storing`] holds its receiver for as long as it runs.
struct LaneQueue {
    sender: mpsc::UnboundedSender<Waiting>,
    receiver: Mutex<mpsc::UnboundedReceiver<Waiting>>,
}

impl Default for LaneQueue {
    fn default() -> Self {
        let (sender, receiver) = mpsc::unbounded_channel();
        Self {
            sender,
            receiver: Mutex::new(receiver),
        }
    }
}

/// The two queues of records that wait to be stored.
#[derive(Default)]
pub struct Intake {
    alarms: LaneQueue,
    ordinary: LaneQueue,
}

impl Intake {
    fn queue(&self, lane: Lane) -> &LaneQueue {
        match lane {
            Lane::Alarms => &self.alarms,
            Lane::Ordinary => &self.ordinary,
        }
    }

    /// Queues a part of a batch, and returns its receipt once it has been committed.
    pub async fn store(&self, part: BatchPart) -> Result<BatchReceipt> {
        let (reply, receipt) = oneshot::channel();
        let queue = self.queue(part.lane());
        queue.sender.send(Waiting { part, reply }).ok();
        receipt.await?
    }
}

/// Takes the parts for the next commit out of the queue, at most one of each user. A part whose
/// phone has hung up is dropped, since the phone will send it again.
fn next_group(queue: &mut VecDeque<Waiting>) -> Vec<Waiting> {
    let mut group = Vec::new();
    let mut users = HashSet::new();
    let mut weight = 0;
    for waiting in std::mem::take(queue) {
        if waiting.reply.is_closed() {
            continue;
        }
        if weight < MAX_COMMIT_WEIGHT && users.insert(waiting.part.caller.account.id) {
            weight += waiting.part.weight();
            group.push(waiting);
        } else {
            queue.push_back(waiting);
        }
    }
    group
}

/// Stores a group of parts in one transaction, and replies to each.
async fn commit(state: SyncState, lane: Lane, group: Vec<Waiting>) {
    let (parts, replies): (Vec<_>, Vec<_>) = group
        .into_iter()
        .map(|waiting| (waiting.part, waiting.reply))
        .unzip();
    match records::store(&state, lane, &parts).await {
        Ok(receipts) => {
            for (reply, receipt) in replies.into_iter().zip(receipts) {
                reply.send(receipt).ok();
            }
        }
        Err(error) if error.is_outage() || parts.len() == 1 => {
            let problem = error.into_problem();
            for reply in replies {
                reply.send(Err(Error::Refused(problem.clone()))).ok();
            }
        }
        // Each is tried alone, so that the part at fault holds up no other.
        Err(_) => {
            for (part, reply) in parts.into_iter().zip(replies) {
                let alone = vec![Waiting { part, reply }];
                Box::pin(commit(state.clone(), lane, alone)).await;
            }
        }
    }
}

/// Stores what comes by one lane, a group at a time, for as long as the server runs.
pub async fn keep_storing(state: SyncState, lane: Lane) {
    let mut arriving = state.intake.queue(lane).receiver.lock().await;
    let mut queue = VecDeque::new();
    loop {
        if queue.is_empty()
            && let Some(waiting) = arriving.recv().await
        {
            queue.push_back(waiting);
        }
        while let Ok(waiting) = arriving.try_recv() {
            queue.push_back(waiting);
        }
        let group = next_group(&mut queue);
        let is_busy = group.len() > 1 && queue.is_empty();
        // In a task of its own, so that the queue outlives any fault in it.
        tokio::spawn(commit(state.clone(), lane, group)).await.ok();
        if is_busy && lane == Lane::Ordinary {
            tokio::time::sleep(GROUP_COMMIT_DELAY).await;
        }
    }
}
