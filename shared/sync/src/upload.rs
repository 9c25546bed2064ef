//! Sends the outbox to the server, one batch at a time, and tells it of logouts.

use std::time::Duration;

use stopa_domain::Timestamp;
use stopa_protocol::{Batch, BatchReceipt, Envelope, ErrorCode, Receipt};

use crate::phone::parse_response;
use crate::timer::Timer;
use crate::{Phone, Response, Row};

const REQUEST_TIMEOUT: Duration = Duration::from_secs(30);
/// How long to hold back a record that the server has failed at, or is too old to know.
const HOLD_BACK_DELAY: Duration = Duration::from_secs(60);

/// How long a reading of the battery goes on being sent. A browser renews it only while in view.
const CHARGE_LIFETIME: Duration = Duration::from_mins(5);

/// A reading of the battery.
#[derive(Clone, Copy)]
pub struct Charge {
    percent: u8,
    expiry: Timer,
}

impl Charge {
    pub fn new(percent: u8, now: Timestamp) -> Self {
        Self {
            percent,
            expiry: Timer::new(now, CHARGE_LIFETIME),
        }
    }
}

/// The state of the requests that send records and logouts.
#[derive(Default)]
pub struct Upload {
    batch: Attempts,
    /// The numbers of the records in the batch under way.
    offered: Vec<i64>,
    /// When to send the records that are held back again.
    held_back: Option<Timer>,
    /// The requests that tell a server of a logout.
    revocation: Attempts,
}

/// A series of requests that are made one at a time, with back-off.
#[derive(Default)]
struct Attempts {
    pending: Option<PendingRequest>,
    retry: Timer,
}

#[derive(Clone, Copy)]
struct PendingRequest {
    id: u64,
    timeout: Timer,
}

impl Upload {
    /// Sends at once, even past a request that hangs. Sending a record twice does no harm.
    pub fn send_now(&mut self) {
        self.batch = Attempts::default();
    }

    /// Forgets all requests and back-off, because the server can be reached again.
    pub fn resume(&mut self) {
        *self = Self::default();
    }
}

impl Attempts {
    fn may_start(&self, now: Timestamp) -> bool {
        let is_idle = self
            .pending
            .is_none_or(|request| request.timeout.has_run_out(now));
        is_idle && self.retry.has_run_out(now)
    }

    fn start(&mut self, id: u64, now: Timestamp) {
        let timeout = Timer::new(now, REQUEST_TIMEOUT);
        self.pending = Some(PendingRequest { id, timeout });
    }

    /// Ends the pending request if its id is `id`, and returns whether it was.
    fn finish(&mut self, id: u64) -> bool {
        self.pending.take_if(|request| request.id == id).is_some()
    }

    fn back_off(&mut self, now: Timestamp) {
        self.retry = self.retry.backed_off(now);
    }
}

/// Whether the server has refused a record only because it does not know its kind.
///
/// The first release of the server does so in these words, and takes the record once updated.
fn is_refused_as_unknown(receipt: &Receipt) -> bool {
    receipt.rejected.as_ref().is_some_and(|problem| {
        problem
            .message
            .starts_with("the record cannot be read: unknown variant")
    })
}

fn to_envelope(row: Row) -> Option<Envelope> {
    Some(Envelope {
        seq: row.seq,
        record: serde_json::to_value(row.record).ok()?,
    })
}

impl Phone {
    /// Starts the requests that are due: one for a logout, and one for the next batch.
    pub(crate) fn start_uploads(&mut self) {
        if self.upload.revocation.may_start(self.now) {
            self.send_revocation();
        }
        if let Some(delay) = self.upload.held_back
            && delay.has_run_out(self.now)
        {
            self.upload.held_back = None;
            self.outbox.release();
        }
        if self.upload.batch.may_start(self.now) {
            self.send_batch();
        }
    }

    fn send_revocation(&mut self) {
        let Some((_, access)) = self.state.to_revoke.first() else {
            return;
        };
        let url = access.url("/logout");
        let token = access.token.clone();
        let id = self.post(url, Some(token), &());
        self.upload.revocation.start(id, self.now);
    }

    fn send_batch(&mut self) {
        let Some(user) = &self.state.user else {
            return;
        };
        let rows = self.outbox.next_batch(user.account.id);
        let records: Vec<_> = rows.into_iter().filter_map(to_envelope).collect();
        if records.is_empty() {
            return;
        }

        let mut url = user.access.url("/records");
        if let Some(charge) = self.charge
            && !charge.expiry.has_run_out(self.now)
        {
            url = format!("{url}?battery={}", charge.percent);
        }
        let token = user.access.token.clone();
        self.upload.offered = records.iter().map(|envelope| envelope.seq).collect();
        let batch = Batch {
            sent_at: self.now,
            records,
        };
        let id = self.post(url, Some(token), &batch);
        self.upload.batch.start(id, self.now);
    }

    /// Handles the answer to the request `id`, which sent a logout or a batch.
    pub(crate) fn finish_upload(&mut self, id: u64, response: Option<Response>) {
        if self.upload.revocation.finish(id) {
            self.finish_revocation(response);
        } else {
            self.finish_batch(id, response);
        }
    }

    fn finish_revocation(&mut self, response: Option<Response>) {
        let is_done = match parse_response::<()>(response) {
            Ok(()) => true,
            Err(problem) => problem.code == ErrorCode::LoggedOut,
        };
        if !self.state.to_revoke.is_empty() {
            let revocation = self.state.to_revoke.remove(0);
            if !is_done {
                // To the back of the queue, so that a server that is gone does not hold up another.
                self.state.to_revoke.push(revocation);
            }
        }
        self.upload.revocation.back_off(self.now);
    }

    fn finish_batch(&mut self, id: u64, response: Option<Response>) {
        let is_current = self.upload.batch.finish(id);
        match parse_response::<BatchReceipt>(response) {
            Ok(answer) => {
                // Receipts count even if the request had been given up on.
                let has_progressed = self.acknowledge(answer);
                if !is_current {
                    return;
                }
                self.hold_back_unacknowledged();
                if has_progressed {
                    self.upload.batch.retry = Timer::default();
                } else {
                    self.upload.batch.back_off(self.now);
                }
            }
            Err(_) if !is_current => {}
            Err(problem) if self.ends_login(&problem) => self.log_out(Some(problem)),
            Err(_) => self.upload.batch.back_off(self.now),
        }
    }

    /// Removes the records that have a receipt from the outbox. Returns whether any receipt came.
    fn acknowledge(&mut self, answer: BatchReceipt) -> bool {
        let BatchReceipt {
            mut receipts,
            cursor,
        } = answer;
        receipts.retain(|receipt| !is_refused_as_unknown(receipt));
        for receipt in &receipts {
            if let Some(record) = self.outbox.record(receipt.seq).cloned() {
                self.apply_receipt(&record, receipt.rejected.is_some(), cursor.as_ref());
                self.outbox.remove_superseded_by(receipt.seq);
                self.outbox.remove(receipt.seq);
            }
        }
        !receipts.is_empty()
    }

    /// Holds back the records of the last batch that are still in the outbox.
    fn hold_back_unacknowledged(&mut self) {
        for seq in std::mem::take(&mut self.upload.offered) {
            if self.outbox.record(seq).is_some() {
                self.outbox.hold_back(seq);
                self.upload
                    .held_back
                    .get_or_insert(Timer::new(self.now, HOLD_BACK_DELAY));
            }
        }
    }
}
