//! The log's entries and the outcome, in words.

use std::time::Duration;

use stopa_protocol::{
    Circumstances, Find, FindDoubt, Happening, Message, PlanInput, SectorChange, TrackUsage,
};

use crate::changes::arrow;
use crate::{Language, join_parts, text};

impl Language {
    /// Writes what a plan rests on: the category, the study, the percent and the last sighting.
    fn plan_basis(self, plan: &PlanInput) -> String {
        let category = self.word("category", plan.category);
        let study = self.word("study", plan.study);
        let place = plan
            .last_seen()
            .map(|place| place.to_string())
            .unwrap_or_default();
        text!(
            self,
            "report-basis",
            category = category,
            study = study,
            percent = plan.percent,
            place = place
        )
    }

    /// Returns the name to show for a field of a search's details.
    pub(crate) fn detail_name(self, key: &str) -> String {
        match key {
            "title" => text!(self, "search-title"),
            "case_number" => text!(self, "case-number"),
            "narrative" => text!(self, "case-narrative"),
            "kind" => text!(self, "search-kind"),
            "contact_name" | "contact_phone" => text!(self, "contact"),
            "meeting_point" => text!(self, "meeting-point"),
            "forces_meeting_point" => text!(self, "forces-meeting-point"),
            "urgency" => text!(self, "urgency"),
            "forces" => text!(self, "tab-resources"),
            "units" => text!(self, "searches-as"),
            "winds" => text!(self, "wind"),
            "lines" => text!(self, "flank-lines"),
            "radio" => text!(self, "radio-plan"),
            "incident" => text!(self, "site-plan"),
            _ => text!(self, "description"),
        }
    }

    /// Writes how a search ended: the find with its circumstances, or that there was none.
    pub fn outcome(self, find: Option<&Find>) -> String {
        let Some(Find {
            position,
            circumstances,
            ..
        }) = find
        else {
            return text!(self, "outcome-no-find");
        };
        let Circumstances {
            cause,
            knew_ground,
            place,
            condition,
        } = *circumstances;
        let parts = [
            Some(text!(self, "outcome-find", place = position.to_string())),
            condition.map(|condition| self.word("find-condition", condition)),
            place.map(|place| self.word("find-place", place)),
            cause.map(|cause| self.word("find-cause", cause)),
            knew_ground.map(|knew| {
                if knew {
                    text!(self, "knew-ground")
                } else {
                    text!(self, "did-not-know-ground")
                }
            }),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    /// Writes what is unlikely about a find, with the figures.
    pub fn find_doubts(self, doubts: &[FindDoubt]) -> String {
        let sentence = |doubt: &FindDoubt| match *doubt {
            FindDoubt::Far(distance) => {
                text!(self, "find-is-far", distance = self.distance(distance))
            }
            FindDoubt::Early(span) => text!(self, "find-is-early", span = self.rough_span(span)),
            FindDoubt::Future(span) => text!(self, "find-is-ahead", span = self.rough_span(span)),
        };
        doubts.iter().map(sentence).collect::<Vec<_>>().join(" ")
    }

    /// Writes a span of time in whole minutes, hours or days.
    pub(crate) fn rough_span(self, span: Duration) -> String {
        let minutes = span.as_secs() / 60;
        let hours = (minutes + 30) / 60;
        match hours {
            ..2 => format!("{minutes}\u{a0}min"),
            2..48 => format!("{hours}\u{a0}h"),
            _ => text!(self, "span-of-days", count = (hours + 12) / 24),
        }
    }

    /// Writes a track's name, with that of its team if it has one.
    pub fn track_name(self, name: &str, team: Option<&str>) -> String {
        match team {
            Some(team) => text!(self, "track-of-team", name = name, team = team),
            None => name.to_owned(),
        }
    }

    /// Writes one entry of the log, without its time and author. [`Self::log_line`] adds the old
    /// values.
    pub fn happening(self, what: &Happening) -> String {
        let in_sector = |name: &String, rest: String| {
            format!("{}: {rest}", text!(self, "sector", name = name.as_str()))
        };
        match what {
            Happening::Opened { plan } => text!(self, "log-opened", basis = self.plan_basis(plan)),
            Happening::Replanned { plan } => {
                text!(self, "log-replanned", basis = self.plan_basis(plan))
            }
            Happening::Details { patch, .. } => {
                let names: Vec<_> = patch
                    .as_object()
                    .into_iter()
                    .flatten()
                    .map(|(key, _)| self.detail_name(key))
                    .collect();
                text!(self, "log-details", names = names.join(", "))
            }
            Happening::Paged { count } => text!(self, "log-paged", count = *count),
            Happening::PagedForLater { count, needed_at } => {
                let hour = self.in_utc(*needed_at);
                text!(self, "log-paged-for-later", count = *count, hour = hour)
            }
            Happening::Attendance { before, after } => {
                self.attendance_entry(before.as_deref(), after, &|at| self.in_utc(at))
            }
            Happening::Thanked { count } => text!(self, "log-thanked", count = *count),
            Happening::StoodDown { team } => text!(self, "log-stood-down", name = team.as_str()),
            Happening::Team { team, news } => self.team_entry(team, news),
            Happening::Page { team, state } => {
                text!(
                    self,
                    "log-page",
                    name = team.as_str(),
                    state = self.word("page", state)
                )
            }
            Happening::Status { status } => format!(
                "{}: {}",
                text!(self, "tab-status"),
                self.word("status", status)
            ),
            Happening::Sectors {
                change,
                before,
                after,
            } => self.sectors_entry(change.as_ref(), before, after),
            Happening::Undone { sectors } => text!(self, "log-undone", names = sectors.join(", ")),
            Happening::SectorState { sector, state } => {
                in_sector(sector, self.word("sector", state))
            }
            Happening::Assigned { team, sector } => {
                in_sector(sector, text!(self, "log-assigned", name = team.as_str()))
            }
            Happening::TakenBack { team, sector } => {
                in_sector(sector, text!(self, "log-taken-back", name = team.as_str()))
            }
            Happening::Progress { sector, progress } => {
                in_sector(sector, self.word("task", progress))
            }
            Happening::Task {
                task,
                kind,
                team,
                step,
            } => self.task_entry(task, *kind, team, step, &crate::tasks::utc_time),
            Happening::Message { message } => self.message_entry(message),
            Happening::MarkChanged { before, after } => self.mark_change(before, after),
            Happening::Acknowledged { team, mark } => match mark.as_deref() {
                Some(mark) => text!(
                    self,
                    "log-acknowledged-number",
                    mark = mark,
                    name = team.as_str()
                ),
                None => text!(self, "log-acknowledged", name = team.as_str()),
            },
            Happening::FileAdded { name } => text!(self, "log-file-added", name = name.as_str()),
            Happening::FileRemoved { name } => {
                text!(self, "log-file-removed", name = name.as_str())
            }
            Happening::Track { name, usage, team } => {
                self.track_entry(&self.track_name(name, team.as_deref()), usage)
            }
            Happening::Note { text } => format!("{}: {text}", text!(self, "mark-note")),
            Happening::Escalated { team } => format!("{}: {team}", text!(self, "sos-escalated")),
            Happening::Terminal { team, call_sign } if call_sign.is_empty() => {
                format!("{team}: {}", text!(self, "no-terminal"))
            }
            Happening::Terminal { team, call_sign } => {
                format!("{team}: {} {call_sign}", text!(self, "call-sign"))
            }
            Happening::Incident { is_declared: true } => text!(self, "log-incident"),
            Happening::Incident { .. } => text!(self, "log-incident-withdrawn"),
            Happening::Triage { number, priority } => {
                text!(
                    self,
                    "log-triage",
                    number = number.to_string(),
                    priority = self.word("priority", priority)
                )
            }
            Happening::Handover {
                number,
                hospital: Some(name),
            } => {
                text!(
                    self,
                    "log-handover",
                    number = number.to_string(),
                    name = name.as_str()
                )
            }
            Happening::Handover { number, .. } => {
                text!(self, "log-handover-undone", number = number.to_string())
            }
            Happening::Card { change } => self.card_change(change),
            Happening::Checklist { step, progress } => {
                format!(
                    "{}: {}",
                    self.word("checklist", step),
                    self.word("step-is", progress)
                )
            }
            Happening::Zone {
                name,
                is_entering: true,
            } => text!(self, "log-zone-entered", name = name.as_str()),
            Happening::Zone { name, .. } => text!(self, "log-zone-left", name = name.as_str()),
            Happening::Sun { is_dark: true } => text!(self, "log-sunset"),
            Happening::Sun { .. } => text!(self, "log-sunrise"),
            Happening::Suspended { .. } => text!(self, "log-suspended"),
            Happening::Resumed {
                period, commander, ..
            } => {
                text!(
                    self,
                    "log-resumed",
                    number = *period,
                    name = commander.as_str()
                )
            }
            Happening::HandedOver {
                old_name,
                old_phone,
                name,
                phone,
                ..
            } => {
                let old = join_parts([old_name.clone(), old_phone.clone()]);
                let new = join_parts([name.clone(), phone.clone()]);
                arrow(&text!(self, "log-handed-over"), &old, &new)
            }
            Happening::ClosingCorrected { before, after } => {
                let [old, new] = [before, after].map(|find| self.outcome(find.as_ref()));
                arrow(&text!(self, "log-closing-corrected"), &old, &new)
            }
            Happening::Reopened { find, .. } => {
                text!(self, "log-reopened", outcome = self.outcome(find.as_ref()))
            }
            Happening::Closed { find } => {
                text!(self, "log-closed", outcome = self.outcome(find.as_ref()))
            }
            Happening::Unknown => "?".into(),
        }
    }

    /// Writes the log's entry for an edit or an import of sectors.
    fn sectors_entry(
        self,
        change: Option<&SectorChange>,
        before: &[String],
        after: &[String],
    ) -> String {
        let word = match change {
            Some(SectorChange::SetState { state }) => self.word("sector", state),
            Some(SectorChange::SetUnit { unit: Some(unit) }) => self.word("unit", unit),
            Some(SectorChange::SetUnit { unit: None }) => text!(self, "unit-none"),
            _ => {
                let list = |names: &[String]| {
                    if names.is_empty() {
                        "–".to_owned()
                    } else {
                        names.join(", ")
                    }
                };
                return text!(
                    self,
                    "log-reshaped",
                    before = list(before),
                    after = list(after)
                );
            }
        };
        text!(self, "log-marked", names = after.join(", "), word = word)
    }

    /// Writes the log's entry for a message, a mark or a radio status.
    fn message_entry(self, message: &Message) -> String {
        let kind = match (&message.radio, message.mark) {
            (Some(status), _) => self.radio_status(status),
            (None, Some(_)) => self.mark_title(message),
            (None, None) => text!(self, "message"),
        };
        let fix = message.mark.and_then(|mark| mark.fix);
        let parts = [
            Some(kind),
            fix.map(|fix| fix.position.to_string()),
            Some(message.text.clone()),
            Some(self.mark_details(message)),
            self.other_reporter(message),
            message.photo.map(|_| text!(self, "photo")),
        ];
        join_parts(parts.into_iter().flatten())
    }

    /// Writes the log's entry on whether a track counts, and as what.
    fn track_entry(self, name: &str, usage: &TrackUsage) -> String {
        if !usage.counts {
            return text!(self, "log-track-left-out", name = name);
        }
        let carrier = if usage.is_collar {
            text!(self, "collar")
        } else {
            self.word("unit", usage.unit)
        };
        text!(self, "log-track-counts", name = name, carrier = carrier)
    }
}
