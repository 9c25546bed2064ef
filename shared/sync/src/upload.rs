//! Empties the outbox, one batch at a time.

use std::time::Duration;

use stopa_protocol::{Batch, BatchReceipt, Envelope, ErrorCode, Receipt, Record};

use crate::phone::answer;
use crate::timer::Timer;
use crate::{Phone, Response};

const PATIENCE: Duration = Duration::from_secs(30);
/// For a record that the server has failed at, or is too old to know.
const OFFER_AGAIN_AFTER: Duration = Duration::from_secs(60);

#[derive(Default)]
pub struct Upload {
    batch: Attempts,
    /// The numbers of the records in the batch under way.
    offered: Vec<i64>,
    held_back: Option<Timer>,
    revocation: Attempts,
}

#[derive(Default)]
struct Attempts {
    /// The request under way, and when to give up on it.
    pending: Option<(u64, Timer)>,
    retry: Timer,
}

impl Upload {
    /// Sends at once, even past a request that hangs. Sending a record twice does no harm.
    pub fn hurry(&mut self) {
        self.batch = Attempts::default();
    }

    /// The server can be reached again.
    pub fn resume(&mut self) {
        *self = Self::default();
    }
}

impl Attempts {
    fn may_start(&self, now: stopa_domain::Timestamp) -> bool {
        self.pending
            .is_none_or(|(_, patience)| patience.has_run_out(now))
            && self.retry.has_run_out(now)
    }

    fn finish(&mut self, id: u64) -> bool {
        self.pending
            .take_if(|(pending, _)| *pending == id)
            .is_some()
    }
}

/// The first release of the server refuses a newer record in these words, and takes it once it has been updated.
fn is_refused_as_unknown(receipt: &Receipt) -> bool {
    receipt.rejected.as_ref().is_some_and(|problem| {
        problem
            .message
            .starts_with("the record cannot be read: unknown variant")
    })
}

impl Phone {
    pub(crate) fn keep_uploading(&mut self) {
        let patience = Timer::new(self.now, PATIENCE);
        if let Some((_, access)) = self
            .state
            .to_revoke
            .first()
            .filter(|_| self.upload.revocation.may_start(self.now))
        {
            let id = self.post(access.url("/logout"), Some(access.token.clone()), &());
            self.upload.revocation.pending = Some((id, patience));
        }
        if self
            .upload
            .held_back
            .take_if(|wait| wait.has_run_out(self.now))
            .is_some()
        {
            self.outbox.release();
        }
        let Some(user) = self
            .state
            .user
            .as_ref()
            .filter(|_| self.upload.batch.may_start(self.now))
        else {
            return;
        };
        let envelope = |row: crate::Row| {
            Some(Envelope {
                seq: row.seq,
                record: serde_json::to_value(row.record).ok()?,
            })
        };
        let records: Vec<_> = self
            .outbox
            .next_batch(user.account.id)
            .into_iter()
            .filter_map(envelope)
            .collect();
        if !records.is_empty() {
            self.upload.offered = records.iter().map(|envelope| envelope.seq).collect();
            let batch = Batch {
                sent_at: self.now,
                records,
            };
            let id = self.post(
                user.access.url("/records"),
                Some(user.access.token.clone()),
                &batch,
            );
            self.upload.batch.pending = Some((id, patience));
        }
    }

    fn hold_back_untaken(&mut self) {
        for seq in std::mem::take(&mut self.upload.offered) {
            if self.outbox.record(seq).is_some() {
                self.outbox.hold_back(seq);
                self.upload
                    .held_back
                    .get_or_insert(Timer::new(self.now, OFFER_AGAIN_AFTER));
            }
        }
    }

    pub(crate) fn finish_upload(&mut self, id: u64, response: Option<Response>) {
        if self.upload.revocation.finish(id) {
            let is_done = answer::<()>(response)
                .err()
                .is_none_or(|problem| problem.code == ErrorCode::LoggedOut);
            let access = self
                .state
                .to_revoke
                .drain(..1.min(self.state.to_revoke.len()))
                .next();
            // To the back of the line, so that a server that is gone does not hold up another.
            self.state.to_revoke.extend(access.filter(|_| !is_done));
            self.upload.revocation.retry = self.upload.revocation.retry.backed_off(self.now);
            return;
        }
        let is_current = self.upload.batch.finish(id);
        let mut has_progressed = false;
        match answer::<BatchReceipt>(response) {
            // Even from a request that was given up on.
            Ok(BatchReceipt {
                mut receipts,
                cursor,
            }) => {
                receipts.retain(|receipt| !is_refused_as_unknown(receipt));
                if receipts.iter().any(|receipt| {
                    matches!(self.outbox.record(receipt.seq), Some(Record::Status { .. }))
                }) {
                    self.status_stored_at = cursor;
                }
                for receipt in receipts {
                    has_progressed = true;
                    if let Some(Record::Message { message, .. }) = self.outbox.record(receipt.seq)
                        && let Some(held) = self
                            .state
                            .user
                            .as_mut()
                            .and_then(|user| user.message_mut(message.id))
                    {
                        held.is_waiting = false;
                        held.is_refused = receipt.rejected.is_some();
                    }
                    if let Some(Record::Triage(sent)) = self.outbox.record(receipt.seq)
                        && let Some(held) = self
                            .state
                            .user
                            .iter_mut()
                            .flat_map(|user| &mut user.triages)
                            .find(|held| held.triage.id == sent.id)
                    {
                        held.is_waiting = false;
                        held.is_refused = receipt.rejected.is_some();
                    }
                    let is_registration = matches!(
                        self.outbox.record(receipt.seq),
                        Some(Record::PushTarget { .. })
                    );
                    self.registration.is_confirmed |= is_registration && receipt.rejected.is_none();
                    self.outbox.remove_outdated_by(receipt.seq);
                    if self.outbox.remove(receipt.seq)
                        && receipt.rejected.is_some()
                        && !is_registration
                    {
                        self.state
                            .user
                            .iter_mut()
                            .for_each(|user| user.rejected_records += 1);
                    }
                }
                if is_current {
                    self.hold_back_untaken();
                }
            }
            Err(problem) if is_current && self.ends_login(&problem) => {
                return self.log_out(Some(problem));
            }
            Err(_) => {}
        }
        if is_current {
            let retry = &mut self.upload.batch.retry;
            *retry = if has_progressed {
                Timer::default()
            } else {
                retry.backed_off(self.now)
            };
        }
    }
}
