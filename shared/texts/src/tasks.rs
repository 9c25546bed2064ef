//! Tasks and their debriefs, in words.

use stopa_domain::Timestamp;
use stopa_protocol::{Assignment, Debrief, ScentTrail, TaskKind, TaskStep};

use crate::{Language, join_parts, text};

/// Writes a time of day in UTC, for a reader whose zone is not known.
pub(crate) fn utc_time(at: Timestamp) -> String {
    let minutes = at.0.div_euclid(60_000).rem_euclid(24 * 60);
    format!("{}:{:02} UTC", minutes / 60, minutes % 60)
}

impl Language {
    /// Names a task by its kind and its sector or number, such as "Sector A1" or "Post #2".
    pub fn task_title(self, task: &Assignment) -> String {
        self.title_of(task.kind, &task.sector.name)
    }

    /// Tells a team which task is its own. `name` is that of the task's sector.
    pub fn your_task(self, kind: TaskKind, name: &str) -> String {
        if kind.searches_ground() {
            text!(self, "your-sector", name = name)
        } else {
            text!(self, "task-is-yours", name = self.title_of(kind, name))
        }
    }

    fn title_of(self, kind: TaskKind, name: &str) -> String {
        text!(self, "task-title", kind = kind.as_str(), name = name)
    }

    /// Returns the answers that are offered for how likely the person would have been noticed, each
    /// after its POD.
    pub fn pod_choices(self) -> [(f64, String); 4] {
        Debrief::POD_CHOICES.map(|(word, pod)| {
            let percent = self.percent(pod);
            let answer = text!(self, "noticed-answer", word = word, percent = percent);
            (pod, answer)
        })
    }

    /// Writes the answers of a debrief, without its remarks.
    pub fn debrief_answers(self, kind: TaskKind, debrief: &Debrief) -> String {
        let pod = self.percent(debrief.pod);
        match kind {
            TaskKind::Trail => self.scent_trail(debrief.trail),
            TaskKind::Post => text!(self, "debrief-of-post", pod = pod),
            _ => {
                let covered = debrief.covered.as_str();
                text!(self, "debrief-of-ground", covered = covered, pod = pod)
            }
        }
    }

    /// Writes the answers of a debrief, and then its remarks.
    pub fn debrief(self, kind: TaskKind, debrief: &Debrief) -> String {
        join_parts([self.debrief_answers(kind, debrief), debrief.remarks.clone()])
    }

    /// Writes a direction as a point of the compass and in degrees.
    pub fn trail_direction(self, bearing: f64) -> String {
        let degrees = bearing.round() as u16 % 360;
        format!("{} ({degrees}°)", self.compass_point(degrees))
    }

    fn scent_trail(self, trail: Option<ScentTrail>) -> String {
        let Some(ScentTrail { bearing, end }) = trail else {
            return text!(self, "trail-not-taken");
        };
        let direction = bearing.map(|bearing| self.trail_direction(bearing));
        let parts = [
            Some(text!(self, "trail-taken")),
            direction.map(|direction| text!(self, "trail-leads", direction = direction)),
            end.map(|end| text!(self, "trail-ends-at", place = end.to_string())),
        ];
        join_parts(parts.into_iter().flatten())
    }

    /// Writes the log's entry for a step of the task called `name`. `time` writes a time of day.
    pub(crate) fn task_entry(
        self,
        name: &str,
        kind: TaskKind,
        team: &str,
        step: &TaskStep,
        time: &dyn Fn(Timestamp) -> String,
    ) -> String {
        let change = |what: String, old: Option<String>, new: Option<String>| {
            let new = new.unwrap_or_else(|| "–".to_owned());
            match old {
                Some(old) => format!("{what}: {old} → {new}"),
                None => format!("{what}: {new}"),
            }
        };
        let quoted = |words: &String| {
            (!words.is_empty()).then(|| text!(self, "task-quoted", words = words.as_str()))
        };
        let step = match step {
            TaskStep::Given { position } => {
                text!(self, "log-task-given", place = position.to_string())
            }
            TaskStep::Instruction { old, new } => change(
                text!(self, "log-task-instruction"),
                quoted(old),
                quoted(new),
            ),
            TaskStep::BackBy { old, new } => change(
                text!(self, "log-task-back-by"),
                old.map(time),
                new.map(time),
            ),
            TaskStep::Progress { progress } => self.word("task", progress),
            TaskStep::HandedOn { to } => text!(self, "task-handed-on", team = to.as_str()),
            TaskStep::TakenBack => text!(self, "task-taken-back"),
            TaskStep::Debriefed { old, new } => change(
                text!(self, "log-task-debrief"),
                old.as_ref().map(|old| self.debrief(kind, old)),
                Some(self.debrief(kind, new)),
            ),
            TaskStep::LateDebrief { debrief } => {
                let answers = self.debrief(kind, debrief);
                text!(self, "log-task-late-debrief", answers = answers)
            }
            TaskStep::Unknown => "?".to_owned(),
        };
        format!("{}, {team}: {step}", self.title_of(kind, name))
    }
}
