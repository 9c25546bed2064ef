//! The old and the new values of a change, in words.

use serde::Deserialize;
use serde_json::Value;
use stopa_domain::{Position, Timestamp};
use stopa_protocol::{
    FieldChange, Happening, LogLine, MissingPerson, PlanInput, RadioChannel, SearchLine,
    SectorChange, SitePlace, Wind,
};

use crate::{Language, join_parts, text};

/// What stands for a value that is not set.
const NOTHING: &str = "–";
/// How much of a long text is quoted.
const MAX_QUOTED_CHARS: usize = 120;
/// How much of what two long texts begin with is quoted before their first difference.
const CONTEXT_CHARS: usize = 20;

/// A function that writes a time in the reader's zone.
type Local<'a> = &'a dyn Fn(Timestamp) -> String;

impl Language {
    /// Writes one line of the log with its old and new values, but without its time and author.
    /// `local` writes a time in the reader's zone.
    pub fn log_line(self, line: &LogLine, local: impl Fn(Timestamp) -> String) -> String {
        let what = &line.entry.what;
        let with_values = match (what, line.previous) {
            (Happening::Details { changes, .. }, _) if !changes.is_empty() => {
                Some(join_parts(self.field_changes(changes, &local)))
            }
            (
                Happening::Replanned { plan },
                Some(Happening::Opened { plan: old } | Happening::Replanned { plan: old }),
            ) => self.plan_changes(old, plan, &local),
            (
                Happening::Task {
                    task,
                    kind,
                    team,
                    step,
                },
                _,
            ) => Some(self.task_entry(task, *kind, team, step, &local)),
            (Happening::Status { status }, Some(Happening::Status { status: old })) => {
                let [old, new] = [old, status].map(|status| self.word("status", status));
                Some(arrow(&text!(self, "tab-status"), &old, &new))
            }
            (
                Happening::Terminal { team, call_sign },
                Some(Happening::Terminal { call_sign: old, .. }),
            ) => {
                let label = format!("{team}: {}", text!(self, "call-sign"));
                Some(arrow(&label, old, call_sign))
            }
            (Happening::Paged { .. }, _) if !line.recipients.is_empty() => {
                let names = line.recipients.join(", ");
                Some(format!("{} ({names})", self.happening(what)))
            }
            (
                Happening::Suspended {
                    resumes_at: Some(at),
                    ..
                },
                _,
            ) => Some(text!(self, "log-suspended-until", time = local(*at))),
            (Happening::PagedForLater { count, needed_at }, _) => {
                let asked = text!(
                    self,
                    "log-paged-for-later",
                    count = *count,
                    hour = local(*needed_at)
                );
                Some(join_parts([asked, line.recipients.join(", ")]))
            }
            (Happening::Attendance { before, after }, _) => {
                Some(self.attendance_entry(before.as_deref(), after, &local))
            }
            (Happening::ClosingCorrected { before, after }, _) => {
                let [old, new] = [before, after].map(|find| {
                    let time = find.map(|find| local(find.at)).unwrap_or_default();
                    join_parts([self.outcome(find.as_ref()), time])
                });
                Some(arrow(&text!(self, "log-closing-corrected"), &old, &new))
            }
            _ => self.state_change(line),
        };
        with_values.unwrap_or_else(|| self.happening(what))
    }

    /// Like [`Self::log_line`], with a text of its own for each field that the line changes.
    pub fn log_line_parts(
        self,
        line: &LogLine,
        local: impl Fn(Timestamp) -> String,
    ) -> Vec<String> {
        match &line.entry.what {
            Happening::Details { changes, .. } if !changes.is_empty() => {
                self.field_changes(changes, &local)
            }
            _ => vec![self.log_line(line, local)],
        }
    }

    /// Writes a change of sectors' state, if the line tells of one and the old state is known.
    fn state_change(self, line: &LogLine) -> Option<String> {
        let (names, state) = match &line.entry.what {
            Happening::SectorState { sector, state } => (sector.clone(), state),
            Happening::Sectors {
                change: Some(SectorChange::SetState { state }),
                after,
                ..
            } => (after.join(", "), state),
            _ => return None,
        };
        let old = self.word("sector", line.old_state?);
        let label = text!(self, "sector", name = names);
        Some(arrow(&label, &old, &self.word("sector", state)))
    }

    /// Writes the inputs in which two plans differ, if there are any.
    fn plan_changes(self, old: &PlanInput, new: &PlanInput, local: Local) -> Option<String> {
        let inputs = self.plan_inputs(old, local).into_iter();
        let changes: Vec<_> = inputs
            .zip(self.plan_inputs(new, local))
            .filter(|(old, new)| old != new)
            .map(|((label, old), (_, new))| arrow(&label, &old, &new))
            .collect();
        let basis = join_parts(changes);
        (!basis.is_empty()).then(|| text!(self, "log-replanned", basis = basis))
    }

    /// Returns the label and the value of each of a plan's inputs.
    fn plan_inputs(self, plan: &PlanInput, local: Local) -> [(String, String); 9] {
        let last_seen = plan.last_seen().map(|place| place.to_string());
        let sightings = plan.sightings.iter();
        let weights = sightings
            .clone()
            .map(|sighting| sighting.weight.to_string());
        let times = sightings.map(|sighting| period(sighting.from, sighting.until, local));
        let wedge = plan.wedge.map(|wedge| {
            let bearing = wedge.bearing.map(|degrees| format!("{degrees:.0}° "));
            format!(
                "{}±\u{a0}{:.0}°",
                bearing.unwrap_or_default(),
                wedge.width / 2.0
            )
        });
        let distances = plan.own_distances.iter().map(u32::to_string);
        [
            (
                text!(self, "changed-category"),
                self.word("category", plan.category),
            ),
            (text!(self, "study"), self.word("study", plan.study)),
            (
                text!(self, "changed-percent"),
                format!("{}\u{a0}%", plan.percent),
            ),
            (text!(self, "last-seen"), last_seen.unwrap_or_default()),
            (text!(self, "changed-weights"), list(weights)),
            (text!(self, "changed-sighting-times"), list(times)),
            (text!(self, "least-weight"), plan.least_weight.to_string()),
            (text!(self, "changed-wedge"), wedge.unwrap_or_default()),
            (text!(self, "own-distances"), list(distances)),
        ]
    }

    fn field_changes(self, changes: &[FieldChange], local: Local) -> Vec<String> {
        let in_words = |change| self.field_change(change, local);
        changes.iter().map(in_words).collect()
    }

    /// Writes the name of a field of the details, with its old and its new value.
    fn field_change(self, change: &FieldChange, local: Local) -> String {
        let path = change.keys();
        let mut label = self.field_name(&path);
        if !change.subject.is_empty() {
            label = format!("{label} ({})", change.subject);
        }
        let values = [&change.before, &change.after];
        let [old, new] = values.map(|value| self.field_value(&path, value, local));
        if old == new {
            return text!(self, "log-details", names = format!("{label} ({new})"));
        }
        let same = old
            .chars()
            .zip(new.chars())
            .take_while(|(old, new)| old == new);
        let first_difference = same.count();
        let [old, new] = [old, new].map(|text| excerpt(&text, first_difference));
        arrow(&label, &old, &new)
    }

    fn field_name(self, path: &[&str]) -> String {
        let within = |name: String, part: String| format!("{name} ({part})");
        match *path {
            ["contact_phone"] => within(text!(self, "contact"), text!(self, "phone")),
            ["persons", _, field] => self.person_field_name(field),
            ["urgency", factor] => within(text!(self, "urgency"), self.word("factor", factor)),
            ["forces", "conditions", condition] => self.word("condition", condition),
            ["forces", "at_hand", unit] => within(text!(self, "at-hand"), self.word("unit", unit)),
            ["forces", "speeds", unit] => text!(self, "own-speed", unit = self.word("unit", unit)),
            ["forces", "deadline_h"] => text!(self, "changed-deadline"),
            ["forces", "parks_are_empty"] => text!(self, "parks-are-empty"),
            ["forces", "line_task_kmh"] => text!(self, "line-task-speed"),
            ["radio", "statuses", code] => within(text!(self, "radio-plan"), code.to_owned()),
            ["incident", "alarm_level"] => text!(self, "alarm-level"),
            ["incident", "setting"] => text!(self, "changed-setting"),
            ["incident", "groups", _] => text!(self, "changed-group"),
            [key, ..] => self.detail_name(key),
            [] => String::new(),
        }
    }

    fn person_field_name(self, field: &str) -> String {
        match field {
            "name" => text!(self, "name"),
            "age" => text!(self, "factor-age"),
            "sex" => text!(self, "sex"),
            "missing_since" => text!(self, "missing-since"),
            "reported_at" => text!(self, "reported-at"),
            "fitness" => text!(self, "fitness"),
            "health" => text!(self, "health"),
            "height_cm" => text!(self, "height"),
            "build" => text!(self, "build"),
            "hair" => text!(self, "hair"),
            "clothing" => text!(self, "clothing"),
            "photo" => text!(self, "photo"),
            _ => text!(self, "description"),
        }
    }

    /// Writes the value of the field at `path`. It is empty if the field is not set.
    fn field_value(self, path: &[&str], value: &Value, local: Local) -> String {
        match (path, value) {
            (_, Value::Null) => String::new(),
            (["kind"], Value::String(word)) => self.word("kind", word),
            (["persons", _, "sex"], Value::String(word)) => self.word("sex", word),
            (["units", _], Value::String(word)) => self.word("unit", word),
            (["incident", "groups", _], Value::String(word)) => self.word("group", word),
            (["incident", "setting"], Value::String(word)) => {
                self.word("setting-of-incident", word)
            }
            (["persons", _, "photo"], _) | (_, Value::Bool(true)) => text!(self, "changed-yes"),
            (_, Value::Bool(false)) => text!(self, "changed-no"),
            (["persons", _, "missing_since" | "reported_at"], _) => {
                Timestamp::deserialize(value).map(local).unwrap_or_default()
            }
            (_, Value::String(text)) => text.clone(),
            (_, Value::Number(number)) => {
                let number = number.as_f64().unwrap_or_default();
                self.decimal(number, if number.fract() == 0.0 { 0 } else { 2 })
            }
            _ => {
                let words = self.compound_value(path, value, local);
                let words = words.filter(|words| !words.is_empty());
                words.unwrap_or_else(|| text!(self, "not-known"))
            }
        }
    }

    /// Writes a value that has several parts, if it is of a kind that this version knows.
    fn compound_value(self, path: &[&str], value: &Value, local: Local) -> Option<String> {
        Some(match path {
            ["persons", _] => self.person(&MissingPerson::deserialize(value).ok()?, local),
            ["winds", _] => {
                let wind = Wind::deserialize(value).ok()?;
                let direction = match wind.from {
                    Some(degrees) => self.word("compass", (u32::from(degrees) + 22) / 45 % 8 * 45),
                    None => text!(self, "wind-calm"),
                };
                let since = text!(self, "wind-since", direction = direction);
                format!("{since} {}", local(wind.since))
            }
            ["lines", _] => {
                let line = SearchLine::deserialize(value).ok()?;
                let size = format!("{} × {}", line.heads, self.word("unit", line.unit));
                join_parts([size, period(line.from, line.until, local)])
            }
            ["radio", "channels", _] => {
                let channel = RadioChannel::deserialize(value).ok()?;
                let kind = self.word("radio-channel", channel.kind);
                join_parts([format!("{kind} {}", channel.number), channel.purpose])
            }
            ["incident", "site", _] => self.word("site", SitePlace::deserialize(value).ok()?.part),
            _ => Position::deserialize(value).ok()?.to_string(),
        })
    }
}

/// Writes `label: old → new`, with a dash for an empty value.
pub(crate) fn arrow(label: &str, old: &str, new: &str) -> String {
    let [old, new] = [old, new].map(|value| if value.is_empty() { NOTHING } else { value });
    format!("{label}: {old} → {new}")
}

/// Joins the values that are not empty with commas.
fn list(values: impl Iterator<Item = String>) -> String {
    let values: Vec<_> = values.filter(|value| !value.is_empty()).collect();
    values.join(", ")
}

/// Writes a span of time whose ends may be unknown. It is empty if both are.
fn period(from: Option<Timestamp>, until: Option<Timestamp>, local: Local) -> String {
    if from.is_none() && until.is_none() {
        return String::new();
    }
    let [from, until] = [from, until].map(|end| end.map_or_else(|| "…".to_owned(), local));
    format!("{from} – {until}")
}

/// Returns a short text whole, and of a long one the part around the character `focus`.
fn excerpt(text: &str, focus: usize) -> String {
    let length = text.chars().count();
    if length <= MAX_QUOTED_CHARS {
        return text.to_owned();
    }
    let start = focus.saturating_sub(CONTEXT_CHARS);
    let part: String = text.chars().skip(start).take(MAX_QUOTED_CHARS).collect();
    let dots = |is_cut| if is_cut { "…" } else { "" };
    format!(
        "{}{part}{}",
        dots(start > 0),
        dots(start + MAX_QUOTED_CHARS < length)
    )
}
