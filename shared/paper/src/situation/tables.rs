//! The situation report's tables of searched sectors, of clues and of teams.

use stopa_domain::{MarkKind, MarkState, SectorState, Timestamp};
use stopa_protocol::{Message, Sector, SectorCoverage};
use stopa_texts::text;

use super::{ALARM, STRONG, Situation, TEXT};
use crate::block::{Block, Cell};
use crate::canvas::{Document, TextStyle};
use crate::operations::{FieldTeam, Readers};
use crate::panel::{Panel, WIDTH_MM};
use crate::{joined, marks, searched, shortened};

const HEAD: TextStyle = TextStyle::regular(2.3).coloured("#444444");
const MAX_CLUES_HEIGHT_MM: f64 = 40.0;
const MAX_NAMED_HAZARDS: usize = 8;

impl Situation<'_> {
    /// Lays out what is searched and how well, for the column beside the map.
    pub fn sectors(&self, document: &Document, max_height: f64) -> Block {
        let subject = self.subject;
        let language = subject.language;
        let mut block = Panel::side(document);
        block.heading(&text!(language, "situation-searched"));
        let Some(coverage) = self.coverage else {
            return block;
        };
        let all = &subject.plan.sectors;
        let finished = all
            .iter()
            .filter(|sector| sector.state == SectorState::Finished)
            .count();
        let percent = |share| language.estimated_percent(share, coverage.is_estimated());
        let figures = [
            (
                text!(language, "sectors-finished"),
                format!("{finished}/{}", all.len()),
            ),
            (
                text!(language, "success-heading"),
                percent(coverage.success),
            ),
            (text!(language, "chance-outside"), percent(coverage.outside)),
        ];
        for (label, value) in figures {
            block.fact(&label, 42.0, &value, TextStyle::bold(2.8));
        }

        let mut worked: Vec<(&Sector, &SectorCoverage)> = Vec::new();
        for sector in all {
            let coverage = searched::worked(subject, sector).filter(|it| it.is_touched);
            worked.extend(coverage.map(|coverage| (sector, coverage)));
        }
        if worked.is_empty() {
            return block;
        }
        // Where the person may most likely still be comes first, in case that not all fit.
        worked.sort_by(|a, b| b.1.probability.total_cmp(&a.1.probability));
        let row = |texts: [String; 4], style| {
            let cells = texts.into_iter().zip([16.0, 12.5, 14.5, 13.0]);
            cells.map(move |(text, width)| Cell::new(text, width, style))
        };
        block.space(1.0);
        let headings = [
            text!(language, "paper-sector"),
            text!(language, "pod"),
            text!(language, "situation-left"),
            text!(language, "situation-chance"),
        ];
        block.ruled_row(row(headings, HEAD));
        let rest =
            block.add_while_fitting(&worked, max_height - 3.5, |block, (sector, coverage)| {
                let texts = [
                    sector.label(),
                    searched::pod(subject, coverage),
                    language.missed_area(coverage),
                    language.percent(coverage.probability),
                ];
                block.row(row(texts, TextStyle::regular(2.6)));
            });
        self.add_rest(&mut block, rest.len());
        block
    }

    /// Says how many items had no room, if any had none.
    fn add_rest(&self, block: &mut Block, count: usize) {
        if count > 0 {
            block.text(
                &text!(self.subject.language, "situation-more", count = count),
                STRONG,
            );
        }
    }

    /// Returns the marks that call for a decision, then those that are confirmed.
    fn weighty_marks(&self) -> Vec<&Message> {
        let rank = |message: &Message| match (message.mark?.kind, message.mark_state()) {
            _ if message.awaits_acknowledgement() => Some(0),
            (MarkKind::Hazard | MarkKind::Note | MarkKind::Other, _) => None,
            (_, Some(MarkState::Confirmed)) => Some(2),
            _ => Some(1),
        };
        let marks = self.operations.marks_for(Readers::Commanders);
        let mut marks: Vec<_> = marks.filter(|message| rank(message).is_some()).collect();
        marks.sort_by_key(|message| (rank(message), std::cmp::Reverse(message.mark_time())));
        marks
    }

    /// Lays out the open clues, each with the team that is checking it, and the hazards.
    pub fn clues(&self, document: &Document) -> Block {
        let subject = self.subject;
        let language = subject.language;
        let operations = self.operations;
        let mut block = Block::new(document, WIDTH_MM);
        block.heading(&text!(language, "situation-clues"));
        let marks = self.weighty_marks();
        if marks.is_empty() {
            block.text(&text!(language, "situation-no-clues"), TEXT);
        }
        let rest = block.add_while_fitting(&marks, MAX_CLUES_HEIGHT_MM, |block, message| {
            let checks = operations
                .tasks_in_hand()
                .filter(|task| task.mark == Some(message.id));
            let checkers = joined(checks.map(|task| operations.team_name(task.user)), ", ");
            let state = joined(
                [language.mark_state(message).unwrap_or_default(), checkers],
                ": ",
            );
            let what = [
                shortened(&marks::wording(language, message), 90),
                language.mark_details(message),
            ];
            let place = message
                .mark_place()
                .map(|place| operations.place(language, place));
            let style = if message.awaits_acknowledgement() {
                ALARM
            } else {
                STRONG
            };
            block.ruled_row([
                Cell::new(language.mark_title(message), 30.0, style),
                Cell::new(subject.near_time(message.mark_time()), 11.0, TEXT),
                Cell::new(joined(what, " · "), 58.0, TEXT),
                Cell::new(place.unwrap_or_default(), 62.0, TextStyle::regular(2.3)),
                Cell::new(state, 27.0, TextStyle::regular(2.3)),
            ]);
        });
        self.add_rest(&mut block, rest.len());
        self.add_hazards(&mut block);
        block
    }

    /// Names the hazards in one paragraph, so that no number of clues pushes them off the page.
    fn add_hazards(&self, block: &mut Block) {
        let language = self.subject.language;
        let marks = self.operations.marks_for(Readers::Commanders);
        let hazards: Vec<_> = marks
            .filter(|message| {
                message
                    .mark
                    .is_some_and(|mark| mark.kind == MarkKind::Hazard)
            })
            .collect();
        let named = hazards.iter().take(MAX_NAMED_HAZARDS).map(|message| {
            let wording = shortened(&marks::wording(language, message), 40);
            joined([language.mark_title(message), wording], ": ")
        });
        block.text(&joined(named, " · "), STRONG);
        self.add_rest(block, hazards.len().saturating_sub(MAX_NAMED_HAZARDS));
    }

    /// Lays out the teams: those that are overdue, then those that are out, then the rest.
    pub fn teams(&self, document: &Document, max_height: f64) -> Block {
        let language = self.subject.language;
        let now = self.subject.now;
        let mut teams: Vec<_> = self
            .operations
            .teams
            .iter()
            .filter(|field| !field.team.has_left)
            .collect();
        teams.sort_by_key(|field| (!field.watch.is_overdue(now), !field.watch.is_out));
        let out: Vec<_> = teams.iter().filter(|field| field.watch.is_out).collect();
        let heads: u32 = out
            .iter()
            .map(|field| u32::from(field.team.profile.heads))
            .sum();
        let mut block = Block::new(document, WIDTH_MM);
        block.heading(&text!(
            language,
            "situation-teams",
            out = out.len(),
            all = teams.len(),
            heads = text!(language, "paper-heads", count = heads),
        ));
        if teams.is_empty() {
            return block;
        }
        let headings = [
            text!(language, "team"),
            text!(language, "kind-of-team"),
            text!(language, "column-task"),
            text!(language, "task-back-by"),
            text!(language, "situation-heard"),
            text!(language, "phone"),
        ];
        block.ruled_row(team_row(headings, [HEAD; 6]));
        let rest = block.add_while_fitting(&teams, max_height - 3.5, |block, field| {
            self.add_team(block, field);
        });
        self.add_rest(&mut block, rest.len());
        block
    }

    fn add_team(&self, block: &mut Block, field: &FieldTeam) {
        let subject = self.subject;
        let language = subject.language;
        let FieldTeam { team, watch, .. } = field;
        let tasks = self
            .operations
            .tasks_in_hand()
            .filter(|task| task.user == team.user());
        let mut tasks = joined(tasks.map(|task| language.task_title(task)), ", ");
        if tasks.is_empty() {
            tasks = text!(language, "attention-idle").to_lowercase();
        }
        // A time that has passed is told by a sign too, for a printer with no colour.
        let timed = |at: Option<Timestamp>, is_late: bool| match at {
            Some(at) if is_late => (format!("⚠ {}", subject.near_time(at)), ALARM),
            Some(at) => (subject.near_time(at), TEXT),
            None if is_late => ("⚠".to_owned(), ALARM),
            None => ("–".to_owned(), TEXT),
        };
        let (back_by, back_style) = timed(watch.back_by, watch.is_late(subject.now));
        let (heard, heard_style) =
            timed(watch.last_contact, watch.has_missed_check_in(subject.now));
        let kind = language.word("team-kind", team.profile.kind);
        let texts = [
            shortened(&team.label(), 60),
            format!("{kind} ({})", team.profile.heads),
            shortened(&tasks, 60),
            back_by,
            heard,
            team.profile.leader_phone.clone(),
        ];
        block.ruled_row(team_row(
            texts,
            [STRONG, TEXT, TEXT, back_style, heard_style, TEXT],
        ));
    }
}

fn team_row(texts: [String; 6], styles: [TextStyle; 6]) -> impl Iterator<Item = Cell> {
    let widths = [54.0, 33.0, 37.0, 19.0, 19.0, 26.0];
    let cells = texts.into_iter().zip(widths).zip(styles);
    cells.map(|((text, width), style)| Cell::new(text, width, style))
}
