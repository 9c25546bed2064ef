//! A casualty's card in words, and the lists that are printed and exported.

use stopa_domain::Timestamp;
use stopa_domain::casualties::{BreathingLimits, CardNumber, Priority, Question, TriageStep};
use stopa_protocol::{CardChange, Casualty, IncidentReport, Medical, StruckCard, Triage};

use crate::{Language, text};

/// One row of a list, as pairs of a column's heading and the cell's text.
pub type Cells = Vec<(String, String)>;

impl Language {
    /// Returns one of START's questions. That on the rate of breathing names the `limits`.
    pub fn question(self, question: Question, limits: BreathingLimits) -> String {
        let key = format!("question-{question}");
        text!(
            self,
            key,
            slowest = limits.slowest,
            fastest = limits.fastest
        )
    }

    /// Returns a casualty's colour, or that they have been declared dead. Black alone does not say
    /// that.
    pub fn state_of(self, casualty: &Casualty) -> String {
        if casualty.is_declared_dead() {
            text!(self, "declared-dead")
        } else {
            self.word("priority", casualty.priority())
        }
    }

    /// Writes a triage's colour, how it was made and by whom. A red one also says what decided it,
    /// if that is known.
    pub fn triage(self, triage: &Triage) -> String {
        let how = if triage.is_physicians {
            self.word("role", "medic")
        } else {
            "START".into()
        };

        // The question before the last answer is the one that decided.
        let reason = if triage.priority == Priority::Red
            && let Some((_, earlier)) = triage.answers.split_last()
            && let Some(TriageStep::Ask(question)) = TriageStep::after(earlier)
        {
            format!(": {}", self.word("red-for", question))
        } else {
            String::new()
        };
        format!(
            "{} ({how}{reason}) · {}",
            self.word("priority", triage.priority),
            triage.by.name
        )
    }

    /// Says how a card was put right.
    pub fn card_change(self, change: &CardChange) -> String {
        let shown = CardNumber::to_string;
        match change {
            CardChange::Voided { number } => text!(self, "log-card-voided", number = shown(number)),
            CardChange::Merged { number, into } => {
                text!(
                    self,
                    "log-card-merged",
                    number = shown(number),
                    other = shown(into)
                )
            }
            CardChange::Split { number, to } => {
                text!(
                    self,
                    "log-card-split",
                    number = shown(number),
                    other = shown(to)
                )
            }
            CardChange::Renumbered { number, to } => {
                text!(
                    self,
                    "log-card-renumbered",
                    number = shown(number),
                    other = shown(to)
                )
            }
            CardChange::Restored { number } => {
                text!(self, "log-card-restored", number = shown(number))
            }
        }
    }

    /// Says what has become of a voided or merged card, when and by whom.
    pub fn struck_card(self, struck: &StruckCard, local: impl Fn(Timestamp) -> String) -> String {
        let number = struck.card.number.clone();
        let change = match &struck.into {
            Some(card) => CardChange::Merged {
                number,
                into: card.number.clone(),
            },
            None => CardChange::Voided { number },
        };
        let what = self.card_change(&change);
        format!(
            "{what} · {} · {}",
            local(struck.struck.at),
            struck.struck.by
        )
    }

    /// Says that a card's number is provisional, and which numbers it has had. For most cards it is
    /// empty.
    pub fn number_note(self, report: &IncidentReport, casualty: &Casualty) -> String {
        let mut notes = Vec::new();
        if casualty.number.is_provisional() {
            notes.push(text!(self, "number-is-provisional"));
        }
        let earlier = report.earlier_numbers(casualty);
        if !earlier.is_empty() {
            notes.push(self.earlier_numbers(&earlier));
        }
        notes.join(" ")
    }

    /// Says which numbers a casualty's card has had before a merge.
    pub fn earlier_numbers(self, numbers: &[CardNumber]) -> String {
        let numbers: Vec<_> = numbers.iter().map(CardNumber::to_string).collect();
        text!(self, "earlier-numbers", numbers = numbers.join(", "))
    }

    /// Lists a casualty's injuries, by part of the body.
    pub fn injuries(self, medical: &Medical) -> String {
        let parts = medical
            .injuries
            .iter()
            .filter(|(_, kinds)| !kinds.is_empty())
            .map(|(part, kinds)| {
                let kinds: Vec<_> = kinds
                    .iter()
                    .map(|kind| self.word("injury", kind).to_lowercase())
                    .collect();
                format!("{}: {}", self.word("body", part), kinds.join(", "))
            });
        parts.collect::<Vec<_>>().join("; ")
    }

    /// Returns the cell with the place where a casualty was found.
    fn found_at_cell(self, casualty: &Casualty) -> (String, String) {
        (
            text!(self, "place-of-find"),
            casualty
                .found_at()
                .map(|fix| fix.position.to_string())
                .unwrap_or_default(),
        )
    }

    /// Returns a casualty's row in the evacuation record. `local` writes a time in the reader's
    /// zone.
    pub fn evacuation_cells(
        self,
        report: &IncidentReport,
        casualty: &Casualty,
        local: impl Fn(Timestamp) -> String,
    ) -> Cells {
        let handover = casualty.handover.as_ref();
        vec![
            (text!(self, "card-number"), casualty.number.to_string()),
            (text!(self, "treatment-priority"), self.state_of(casualty)),
            (
                text!(self, "handed-over-at"),
                handover
                    .map(|handover| local(handover.at))
                    .unwrap_or_default(),
            ),
            (
                text!(self, "vehicle"),
                handover
                    .map(|handover| handover.vehicle.clone())
                    .unwrap_or_default(),
            ),
            (
                text!(self, "hospital"),
                handover
                    .map_or("", |handover| report.hospital_name(handover.hospital))
                    .into(),
            ),
        ]
    }

    /// Returns a casualty's row in the list for the police.
    pub fn police_cells(self, report: &IncidentReport, casualty: &Casualty) -> Cells {
        let place = casualty.handover.as_ref().map_or_else(
            || text!(self, "at-the-site"),
            |handover| report.hospital_name(handover.hospital).into(),
        );
        vec![
            (text!(self, "card-number"), casualty.number.to_string()),
            (text!(self, "treatment-priority"), self.state_of(casualty)),
            self.found_at_cell(casualty),
            (text!(self, "name"), casualty.name.clone()),
            (text!(self, "whereabouts"), place),
        ]
    }

    /// Returns all that stands on a casualty's card, which has no name. The number and the colour
    /// come first, and four cells of free text last.
    pub fn card_cells(
        self,
        report: &IncidentReport,
        casualty: &Casualty,
        local: impl Fn(Timestamp) -> String,
    ) -> Cells {
        fn or_blank<T>(value: Option<T>, write: impl FnOnce(T) -> String) -> String {
            value.map(write).unwrap_or_default()
        }
        let medical = casualty.medical.clone().unwrap_or_default();
        let figure = |value| or_blank(value, |number: u16| number.to_string());
        let history: Vec<_> = casualty
            .triages
            .iter()
            .map(|triage| format!("{} {}", local(triage.at), self.triage(triage)))
            .collect();
        let pressure = or_blank(medical.systolic.or(medical.diastolic), |_| {
            format!(
                "{} / {}",
                figure(medical.systolic),
                figure(medical.diastolic)
            )
        });
        let decontaminated = if medical.is_decontaminated {
            text!(self, "answer-yes")
        } else {
            String::new()
        };

        let mut cells = self.evacuation_cells(report, casualty, &local);
        // The findings go between the priority of treatment and the handover.
        cells.splice(
            2..2,
            [
                (
                    text!(self, "evacuation-priority"),
                    or_blank(medical.evacuation, |priority| {
                        self.word("priority", priority)
                    }),
                ),
                self.found_at_cell(casualty),
                ("GCS".into(), figure(medical.gcs.map(u16::from))),
                (text!(self, "blood-pressure"), pressure),
                (text!(self, "pulse"), figure(medical.pulse)),
                (
                    text!(self, "breathing-rate"),
                    figure(medical.breathing_rate),
                ),
                (text!(self, "decontaminated"), decontaminated),
                (
                    text!(self, "transport"),
                    or_blank(medical.transport, |transport| {
                        self.word("transport", transport)
                    }),
                ),
            ],
        );
        cells.extend([
            (text!(self, "diagnosis"), medical.diagnosis.clone()),
            (text!(self, "injuries"), self.injuries(&medical)),
            (text!(self, "drugs"), medical.drugs),
            (text!(self, "triage-history"), history.join("\n")),
        ]);
        cells
    }
}
