//! The queue of what phones send. Whatever has come while one commit was under way goes into the next together, so
//! a thousand batches a second need only a few writes to the disk.

use std::collections::{HashSet, VecDeque};
use std::time::Duration;

use stopa_protocol::BatchReceipt;
use tokio::sync::{Mutex, mpsc, oneshot};

use super::records::{self, Arrival};
use crate::app::App;
use crate::error::{Error, Result};

/// Of one commit, so that a page never waits long behind backlogs.
const MOST_RECORDS: usize = 1000;
/// After a commit that had company: fewer and larger ones leave the processor to the rest.
const GATHERING: Duration = Duration::from_millis(25);

type Waiting = (Arrival, oneshot::Sender<Result<BatchReceipt>>);

pub struct Intake(mpsc::UnboundedSender<Waiting>, Mutex<mpsc::UnboundedReceiver<Waiting>>);

impl Default for Intake {
    fn default() -> Self {
        let (sender, receiver) = mpsc::unbounded_channel();
        Self(sender, Mutex::new(receiver))
    }
}

impl Intake {
    /// Returns once it has been committed.
    pub async fn store(&self, arrival: Arrival) -> Result<BatchReceipt> {
        let (answer, answered) = oneshot::channel();
        self.0.send((arrival, answer)).ok();
        answered.await?
    }
}

/// At most one batch of each user, and none whose phone has hung up, since it will send that again.
fn next_group(queue: &mut VecDeque<Waiting>) -> Vec<Waiting> {
    let (mut group, mut users, mut records) = (Vec::new(), HashSet::new(), 0);
    for waiting in std::mem::take(queue).into_iter().filter(|(_, answer)| !answer.is_closed()) {
        if records < MOST_RECORDS && users.insert(waiting.0.caller.account.id) {
            records += waiting.0.batch.records.len().max(1);
            group.push(waiting);
        } else {
            queue.push_back(waiting);
        }
    }
    group
}

async fn commit(app: App, group: Vec<Waiting>) {
    let (arrivals, answers): (Vec<_>, Vec<_>) = group.into_iter().unzip();
    match records::store(&app, &arrivals).await {
        Ok(receipts) => answers.into_iter().zip(receipts).for_each(|(answer, receipt)| drop(answer.send(receipt))),
        Err(error) if error.is_outage() || arrivals.len() == 1 => {
            let problem = error.into_problem();
            answers.into_iter().for_each(|answer| drop(answer.send(Err(Error::Refused(problem.clone())))));
        }
        // So that the batch at fault holds up no other.
        Err(_) => {
            for waiting in arrivals.into_iter().zip(answers) {
                Box::pin(commit(app.clone(), vec![waiting])).await;
            }
        }
    }
}

pub async fn keep_storing(app: App) {
    let (mut arriving, mut queue) = (app.intake.1.lock().await, VecDeque::new());
    loop {
        if queue.is_empty() {
            queue.extend(arriving.recv().await);
        }
        queue.extend(std::iter::from_fn(|| arriving.try_recv().ok()));
        let group = next_group(&mut queue);
        let is_busy = group.len() > 1 && queue.is_empty();
        // In a task of its own, so that the queue outlives any fault in it.
        tokio::spawn(commit(app.clone(), group)).await.ok();
        if is_busy {
            tokio::time::sleep(GATHERING).await;
        }
    }
}
