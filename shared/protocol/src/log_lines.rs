//! A search's log as people read it: one line for each change, with what that has replaced.
//!
//! The stored log has several entries for some changes, such as a task and the state of its sector,
//! since the replay and other programs need each.

use std::collections::{HashMap, HashSet};

use stopa_domain::{MessageId, PageState, SectorState, TaskProgress, Timestamp};

use crate::{Happening, LogEntry, SectorChange, TeamNews};

/// How far apart the entries of one change may be dated.
const SAME_CHANGE_MS: i64 = 2000;

/// One change in a search's log.
#[derive(Debug, Clone, PartialEq)]
pub struct LogLine<'a> {
    pub entry: &'a LogEntry,
    /// The earlier entry about the same thing, such as the plan or one team's status. It holds the
    /// old value.
    pub previous: Option<&'a Happening>,
    /// The state that the entry's sectors were in, if it sets their state and they all had one.
    pub old_state: Option<SectorState>,
    /// Who was called out, if the entry tells of a call-out.
    pub recipients: Vec<&'a str>,
}

/// The part of a search that an entry of its log is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LogTopic {
    /// The opening, periods, the closing, details and notes.
    Command,
    /// The plan, its sectors' shapes, and files.
    Plan,
    Teams,
    Tasks,
    /// Messages and marks.
    Messages,
    Casualties,
}

impl Happening {
    /// Returns the part of the search that this is about.
    pub fn topic(&self) -> LogTopic {
        match self {
            Self::Sectors {
                change: Some(SectorChange::SetState { .. }),
                ..
            }
            | Self::SectorState { .. }
            | Self::Assigned { .. }
            | Self::TakenBack { .. }
            | Self::Progress { .. }
            | Self::Task { .. }
            | Self::Track { .. } => LogTopic::Tasks,
            Self::Replanned { .. }
            | Self::Sectors { .. }
            | Self::Undone { .. }
            | Self::FileAdded { .. }
            | Self::FileRemoved { .. } => LogTopic::Plan,
            Self::Paged { .. }
            | Self::PagedForLater { .. }
            | Self::Attendance { .. }
            | Self::Thanked { .. }
            | Self::StoodDown { .. }
            | Self::Page { .. }
            | Self::Status { .. }
            | Self::Team { .. }
            | Self::Terminal { .. } => LogTopic::Teams,
            Self::Message { .. }
            | Self::MarkChanged { .. }
            | Self::Acknowledged { .. }
            | Self::Escalated { .. } => LogTopic::Messages,
            Self::Incident { .. }
            | Self::Triage { .. }
            | Self::Handover { .. }
            | Self::Card { .. }
            | Self::Checklist { .. }
            | Self::Zone { .. } => LogTopic::Casualties,
            _ => LogTopic::Command,
        }
    }
}

/// Something that two entries of one change both say.
#[derive(PartialEq, Eq, Hash)]
enum Fact<'a> {
    Sector(&'a str, SectorState),
    StoodDown(&'a str),
    Added(&'a str),
    Paged,
}

/// Something whose value an entry sets.
#[derive(PartialEq, Eq, Hash)]
enum Subject<'a> {
    Plan,
    Status(&'a str),
    Terminal(&'a str),
}

/// Returns one line for each change in `entries`, which must be in the order of time.
pub fn log_lines(entries: &[LogEntry]) -> Vec<LogLine<'_>> {
    let causes = Causes::of(entries);
    let mut latest = HashMap::new();
    let mut states = HashMap::new();
    let mut lines: Vec<LogLine> = Vec::new();
    let mut last_call_out = None;
    for entry in entries {
        let mut line = LogLine {
            entry,
            previous: subject(entry).and_then(|subject| latest.insert(subject, &entry.what)),
            old_state: None,
            recipients: Vec::new(),
        };
        match &entry.what {
            Happening::Paged { .. } | Happening::PagedForLater { .. } => {
                last_call_out = Some(lines.len())
            }
            Happening::Page {
                team,
                state: PageState::Sent,
            } if causes.explain(entry) => {
                if let Some(call_out) = last_call_out.and_then(|index| lines.get_mut(index)) {
                    call_out.recipients.push(team);
                    continue;
                }
            }
            Happening::SectorState { sector, state } => {
                let known = states
                    .entry(sector.as_str())
                    .or_insert([SectorState::default(); 2]);
                *known = [known[1], *state];
                line.old_state = Some(known[0]);
                if causes.explain(entry) {
                    continue;
                }
            }
            Happening::Sectors {
                change: Some(SectorChange::SetState { state }),
                after,
                ..
            } => line.old_state = common_old_state(&states, after, *state),
            _ if causes.explain(entry) => continue,
            _ => {}
        }
        lines.push(line);
    }
    lines
}

/// Returns the state that all of these sectors had before they were set to `new`. `states` has the
/// last two of each sector, since its own entry may come before the edit's or after it.
fn common_old_state(
    states: &HashMap<&str, [SectorState; 2]>,
    sectors: &[String],
    new: SectorState,
) -> Option<SectorState> {
    let mut old_states = sectors.iter().map(|name| {
        let [earlier, last] = states.get(name.as_str()).copied().unwrap_or_default();
        if last == new { earlier } else { last }
    });
    let first = old_states.next()?;
    old_states.all(|state| state == first).then_some(first)
}

fn subject(entry: &LogEntry) -> Option<Subject<'_>> {
    match &entry.what {
        Happening::Opened { .. } | Happening::Replanned { .. } => Some(Subject::Plan),
        Happening::Status { .. } => Some(Subject::Status(without_call_sign(&entry.by))),
        Happening::Terminal { team, .. } => Some(Subject::Terminal(team)),
        _ => None,
    }
}

fn without_call_sign(label: &str) -> &str {
    label.split(" (").next().unwrap_or(label)
}

/// What the entries for people's actions say, so that their echoes can be told.
#[derive(Default)]
struct Causes<'a> {
    facts: HashMap<Fact<'a>, Vec<Timestamp>>,
    /// The messages that only tell the teams of what has an entry of its own.
    notices: HashSet<MessageId>,
}

impl<'a> Causes<'a> {
    fn of(entries: &'a [LogEntry]) -> Self {
        let mut causes = Self::default();
        for entry in entries {
            causes.notices.extend(entry.what.notice());
            for fact in facts_of(&entry.what) {
                causes.facts.entry(fact).or_default().push(entry.at);
            }
        }
        causes
    }

    /// Returns whether another entry says all that this one does.
    fn explain(&self, entry: &'a LogEntry) -> bool {
        let fact = match &entry.what {
            Happening::Message { message } => return self.notices.contains(&message.id),
            Happening::SectorState { sector, state } => Fact::Sector(sector, *state),
            Happening::Page {
                state: PageState::Sent,
                ..
            } => Fact::Paged,
            Happening::Page {
                team,
                state: PageState::Cancelled,
            } => Fact::StoodDown(without_call_sign(team)),
            Happening::Page {
                team,
                state: PageState::Arrived,
            } => Fact::Added(without_call_sign(team)),
            _ => return false,
        };
        let is_near = |at: &Timestamp| at.millis_after(entry.at).saturating_abs() <= SAME_CHANGE_MS;
        self.facts
            .get(&fact)
            .is_some_and(|times| times.iter().any(is_near))
    }
}

/// Returns what an entry for someone's action says that another entry may repeat.
fn facts_of(what: &Happening) -> Vec<Fact<'_>> {
    match what {
        Happening::Paged { .. } | Happening::PagedForLater { .. } => vec![Fact::Paged],
        Happening::StoodDown { team } => vec![Fact::StoodDown(without_call_sign(team))],
        Happening::Team {
            team,
            news: TeamNews::Added { .. },
        } => vec![Fact::Added(without_call_sign(team))],
        Happening::Assigned { sector, .. } => vec![Fact::Sector(sector, SectorState::InProgress)],
        Happening::TakenBack { sector, .. } => vec![Fact::Sector(sector, SectorState::NotStarted)],
        Happening::Progress {
            sector,
            progress: TaskProgress::Finished,
        } => vec![Fact::Sector(sector, SectorState::Finished)],
        Happening::Sectors {
            change: Some(SectorChange::SetState { state }),
            after,
            ..
        } => after
            .iter()
            .map(|name| Fact::Sector(name, *state))
            .collect(),
        _ => Vec::new(),
    }
}
