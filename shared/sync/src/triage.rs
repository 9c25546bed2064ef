//! START with no signal. A card's number comes from this login's own series, so no other phone can give it.

use serde::{Deserialize, Serialize};
use stopa_domain::casualties::{CardNumber, Next, Priority};
use stopa_domain::{SearchId, TriageId};
use stopa_protocol::{FieldTriage, Record, TriageKit};

use crate::Phone;
use crate::state::User;

/// An older one may be from the road, or from home.
const OLDEST_FIX: std::time::Duration = std::time::Duration::from_mins(5);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TriageDraft {
    /// Random.
    pub id: TriageId,
    pub search: SearchId,
    /// With none, the phone gives the next of its own.
    pub number: Option<CardNumber>,
    pub answers: Vec<bool>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct HeldTriage {
    pub triage: FieldTriage,
    pub priority: Priority,
    /// The server does not have it yet.
    pub is_waiting: bool,
    pub is_refused: bool,
}

impl User {
    /// The server's count is the higher one on a phone that has been restored from a backup.
    pub fn take_kit(&mut self, kit: TriageKit) {
        let issued = if kit.series == self.kit.series {
            kit.issued.max(self.kit.issued)
        } else {
            kit.issued
        };
        self.kit = TriageKit { issued, ..kit };
    }
}

impl Phone {
    pub(crate) fn triage(
        &mut self,
        TriageDraft {
            id,
            search,
            number,
            answers,
        }: TriageDraft,
    ) {
        let user = self
            .state
            .user
            .as_mut()
            .filter(|user| user.triages.iter().all(|held| held.triage.id != id));
        let Some((user, priority)) = user.zip(Next::after(&answers).and_then(Next::priority))
        else {
            return;
        };
        let number = number.unwrap_or_else(|| {
            CardNumber::issued(user.kit.series, user.kit.issued.saturating_add(1))
        });
        user.kit.issued = user
            .kit
            .issued
            .max(number.count_in(user.kit.series).unwrap_or(0));
        let fix = self
            .receiver
            .fix
            .or(user.last_reported)
            .filter(|fix| self.now.since(fix.at) <= OLDEST_FIX);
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
