//! Triage by the START method, which needs no signal.
//!
//! A card's number comes from this login's own series, so no other phone can give it.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use stopa_domain::casualties::{CardNumber, Priority, TriageStep};
use stopa_domain::{SearchId, TriageId};
use stopa_protocol::{FieldTriage, Record, TriageKit};

use crate::Phone;
use crate::state::User;

/// The greatest age of a fix that may give a casualty's position. An older one may be from the
/// road, or from home.
const MAX_FIX_AGE: Duration = Duration::from_mins(5);

/// The handler's answers about one casualty.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TriageDraft {
    /// A random id. A second draft with the same one is ignored.
    pub id: TriageId,
    pub search: SearchId,
    /// The number of the casualty's card. With `None`, the phone gives the next of its series.
    pub number: Option<CardNumber>,
    /// The answers to START's questions, in the order in which they were asked.
    pub answers: Vec<bool>,
}

/// A triage made on this phone, with its result and whether it has been sent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct HeldTriage {
    pub triage: FieldTriage,
    pub priority: Priority,
    /// Whether the triage is still in the outbox.
    pub is_waiting: bool,
    /// Whether the server has refused it.
    pub is_refused: bool,
}

impl User {
    pub fn triage_mut(&mut self, id: TriageId) -> Option<&mut HeldTriage> {
        self.triages.iter_mut().find(|held| held.triage.id == id)
    }

    /// Stores the server's triage kit. Within one series, the higher count of issued numbers stays.
    ///
    /// The server's count is the higher one on a phone that has been restored from a backup.
    pub fn store_kit(&mut self, kit: TriageKit) {
        let issued = if kit.series == self.kit.series {
            kit.issued.max(self.kit.issued)
        } else {
            kit.issued
        };
        self.kit = TriageKit { issued, ..kit };
    }
}

impl Phone {
    /// Stores a triage and puts it into the outbox, unless its answers give no priority.
    pub(crate) fn triage(&mut self, draft: TriageDraft) {
        let TriageDraft {
            id,
            search,
            number,
            answers,
        } = draft;
        let Some(user) = &mut self.state.user else {
            return;
        };
        if user.triage_mut(id).is_some() {
            return;
        }
        let Some(priority) = TriageStep::after(&answers).and_then(TriageStep::priority) else {
            return;
        };

        let number = number.unwrap_or_else(|| {
            CardNumber::issued(user.kit.series, user.kit.issued.saturating_add(1))
        });
        let count = number.count_in(user.kit.series).unwrap_or(0);
        user.kit.issued = user.kit.issued.max(count);

        let fix = self
            .gps
            .fix
            .or(user.last_reported)
            .filter(|fix| self.now.since(fix.at) <= MAX_FIX_AGE);
        let triage = FieldTriage {
            id,
            search,
            number,
            answers,
            fix,
            at: self.now,
        };
        user.triages.push(HeldTriage {
            triage: triage.clone(),
            priority,
            is_waiting: true,
            is_refused: false,
        });
        self.record(Record::Triage(triage));
    }
}
