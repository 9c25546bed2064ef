//! A casualty's card in words, and the lists that are printed and exported.

use stopa_domain::Timestamp;
use stopa_domain::casualties::{BreathingLimits, Next, Priority, Question};
use stopa_protocol::{Casualty, IncidentReport, Medical, Triage};

use crate::{Language, text};

/// Each cell with its column's heading.
pub type Cells = Vec<(String, String)>;

impl Language {
    pub fn question(self, question: Question, limits: BreathingLimits) -> String {
        let key = format!("question-{question}");
        text!(
            self,
            key,
            slowest = limits.slowest,
            fastest = limits.fastest
        )
    }

    /// Black alone does not say that someone is dead.
    pub fn state_of(self, casualty: &Casualty) -> String {
        if casualty.is_declared_dead() {
            text!(self, "declared-dead")
        } else {
            self.word("priority", casualty.priority())
        }
    }

    /// With what decided it, if that is known.
    pub fn triage(self, triage: &Triage) -> String {
        let how = if triage.is_physicians {
            self.word("role", "medic")
        } else {
            "START".into()
        };
        let last = triage
            .answers
            .split_last()
            .filter(|_| triage.priority == Priority::Red);
        let reason = match last.and_then(|(_, before)| Next::after(before)) {
            Some(Next::Ask(question)) => format!(": {}", self.word("red-for", question)),
            _ => String::new(),
        };
        format!(
            "{} ({how}{reason}) · {}",
            self.word("priority", triage.priority),
            triage.by.name
        )
    }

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

    fn found_at(self, casualty: &Casualty) -> (String, String) {
        (
            text!(self, "place-of-find"),
            casualty
                .found_at()
                .map(|fix| fix.position.to_string())
                .unwrap_or_default(),
        )
    }

    /// `local` writes a time in the reader's zone.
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
                handover.map(|own| local(own.at)).unwrap_or_default(),
            ),
            (
                text!(self, "vehicle"),
                handover.map(|own| own.vehicle.clone()).unwrap_or_default(),
            ),
            (
                text!(self, "hospital"),
                handover
                    .map_or("", |own| report.hospital_name(own.hospital))
                    .into(),
            ),
        ]
    }

    pub fn police_cells(self, report: &IncidentReport, casualty: &Casualty) -> Cells {
        let place = casualty.handover.as_ref().map_or_else(
            || text!(self, "at-the-site"),
            |own| report.hospital_name(own.hospital).into(),
        );
        vec![
            (text!(self, "card-number"), casualty.number.to_string()),
            (text!(self, "treatment-priority"), self.state_of(casualty)),
            self.found_at(casualty),
            (text!(self, "name"), casualty.name.clone()),
            (text!(self, "whereabouts"), place),
        ]
    }

    /// A card has no name.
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
        let figure = |value| or_blank(value, |own: u16| own.to_string());
        let history: Vec<_> = casualty
            .triages
            .iter()
            .map(|own| format!("{} {}", local(own.at), self.triage(own)))
            .collect();
        let pressure = or_blank(medical.systolic.or(medical.diastolic), |_| {
            format!(
                "{} / {}",
                figure(medical.systolic),
                figure(medical.diastolic)
            )
        });
        let mut cells = self.evacuation_cells(report, casualty, &local);
        cells.splice(
            2..2,
            [
                (
                    text!(self, "evacuation-priority"),
                    or_blank(medical.evacuation, |own| self.word("priority", own)),
                ),
                self.found_at(casualty),
                ("GCS".into(), figure(medical.gcs.map(u16::from))),
                (text!(self, "blood-pressure"), pressure),
                (text!(self, "pulse"), figure(medical.pulse)),
                (
                    text!(self, "breathing-rate"),
                    figure(medical.breathing_rate),
                ),
                (
                    text!(self, "decontaminated"),
                    or_blank(medical.is_decontaminated.then_some(()), |()| {
                        text!(self, "answer-yes")
                    }),
                ),
                (
                    text!(self, "transport"),
                    or_blank(medical.transport, |own| self.word("transport", own)),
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
