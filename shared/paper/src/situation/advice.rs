//! The situation report's advice on what to do next.

use stopa_domain::{MarkState, SectorState};
use stopa_protocol::Message;
use stopa_texts::text;

use super::{ALARM, Situation, TEXT};
use crate::block::Block;
use crate::canvas::Document;
use crate::panel::WIDTH_MM;
use crate::{joined, shortened};

const ADVICE_LABEL_MM: f64 = 34.0;
/// How many of the likeliest sectors, and of the free teams, are named.
const MAX_ADVISED: usize = 5;

impl Situation<'_> {
    /// Lays out what is advised next.
    pub fn advice(&self, document: &Document) -> Block {
        let language = self.subject.language;
        let operations = self.operations;
        let mut block = Block::new(document, WIDTH_MM);
        if !self.subject.search.is_open() {
            return block;
        }
        let teams = || operations.teams.iter().filter(|field| !field.team.has_left);
        let overdue = teams().filter(|field| field.watch.is_overdue(self.subject.now));
        let overdue = overdue.map(|field| field.team.profile.name.as_str());
        let unchecked = operations.marks.iter().filter(|mark| self.needs_team(mark));
        let unchecked = unchecked.map(|message| language.mark_title(message));
        let silent = operations.tasks.iter().filter(|task| task.awaits_debrief());
        let silent = silent
            .map(|task| format!("{} ({})", operations.team_name(task.user), task.sector.name));
        let next = teams().filter_map(|field| {
            Some(format!(
                "{} → {}",
                field.team.profile.name,
                field.suggestion.as_ref()?.sector
            ))
        });
        let lines = [
            (
                text!(language, "situation-call"),
                joined(overdue, ", "),
                ALARM,
            ),
            (
                text!(language, "situation-check"),
                joined(unchecked, ", "),
                TEXT,
            ),
            (
                text!(language, "situation-debrief"),
                joined(silent, ", "),
                TEXT,
            ),
            (
                text!(language, "situation-send"),
                joined(next.take(MAX_ADVISED), " · "),
                TEXT,
            ),
            (
                text!(language, "situation-likeliest"),
                self.likeliest_free(),
                TEXT,
            ),
        ];
        block.heading(&text!(language, "situation-advice"));
        for (label, value, style) in lines {
            block.fact(&label, ADVICE_LABEL_MM, &shortened(&value, 230), style);
        }
        block
    }

    /// Returns whether a mark is a lead to which no team has been sent, or whose every check has
    /// been taken back.
    fn needs_team(&self, message: &Message) -> bool {
        let is_lead = message.mark.is_some_and(|mark| mark.kind.is_evidence());
        // A mast is not where the phone was.
        let finding = message.finding.as_ref();
        let is_mast = finding.and_then(|finding| finding.area?.beam).is_some();
        let tasks = self.operations.tasks.iter();
        let checks: Vec<_> = tasks.filter(|task| task.mark == Some(message.id)).collect();
        let is_waiting = match message.mark_state() {
            Some(MarkState::New) => true,
            // With no task at all, it is being checked in another way, such as by asking the family.
            Some(MarkState::BeingChecked) => !checks.is_empty(),
            _ => false,
        };
        let has_no_check = checks
            .iter()
            .all(|task| task.withdrawn && task.debrief.is_none());
        is_lead && !is_mast && is_waiting && has_no_check
    }

    /// Names the sectors with no team in which a hectare is likeliest to hold the person.
    fn likeliest_free(&self) -> String {
        let language = self.subject.language;
        let mut free = Vec::new();
        for sector in &self.subject.plan.sectors {
            let is_free = matches!(
                sector.state,
                SectorState::NotStarted | SectorState::Finished
            );
            let coverage = self.coverage.and_then(|coverage| coverage.of(&sector.name));
            if let Some(coverage) = coverage.filter(|_| is_free && sector.area_ha > 0.0) {
                free.push((
                    coverage.probability / sector.area_ha,
                    sector,
                    coverage.probability,
                ));
            }
        }
        free.sort_by(|a, b| b.0.total_cmp(&a.0));
        let named = free
            .into_iter()
            .take(MAX_ADVISED)
            .map(|(_, sector, probability)| {
                format!(
                    "{} ({}, {})",
                    sector.name,
                    language.percent(probability),
                    language.size(sector)
                )
            });
        joined(named, " · ")
    }
}
