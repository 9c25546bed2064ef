//! The log's entries and the outcome, in words.

use stopa_protocol::{Circumstances, Find, Happening, PlanInput, SectorChange};

use crate::{Language, text};

impl Language {
    fn basis(self, plan: &PlanInput) -> String {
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

    /// The name of a field of a search's details.
    fn detail(self, key: &str) -> String {
        match key {
            "title" => text!(self, "search-title"),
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
            condition.map(|own| self.word("find-condition", own)),
            place.map(|own| self.word("find-place", own)),
            cause.map(|own| self.word("find-cause", own)),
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

    pub fn happening(self, what: &Happening) -> String {
        let sector = |name: &String, rest: String| {
            format!("{}: {rest}", text!(self, "sector", name = name.as_str()))
        };
        match what {
            Happening::Opened { plan } => text!(self, "log-opened", basis = self.basis(plan)),
            Happening::Replanned { plan } => text!(self, "log-replanned", basis = self.basis(plan)),
            Happening::Details { patch } => {
                let names: Vec<_> = patch
                    .as_object()
                    .into_iter()
                    .flatten()
                    .map(|(key, _)| self.detail(key))
                    .collect();
                text!(self, "log-details", names = names.join(", "))
            }
            Happening::Paged { count } => text!(self, "log-paged", count = *count),
            Happening::Thanked { count } => text!(self, "log-thanked", count = *count),
            Happening::StoodDown { team } => text!(self, "log-stood-down", name = team.as_str()),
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
            } => match change {
                Some(SectorChange::SetState { state }) => {
                    text!(
                        self,
                        "log-marked",
                        names = after.join(", "),
                        word = self.word("sector", state)
                    )
                }
                Some(SectorChange::SetUnit { unit }) => {
                    let word = unit
                        .map_or_else(|| text!(self, "unit-none"), |unit| self.word("unit", unit));
                    text!(self, "log-marked", names = after.join(", "), word = word)
                }
                _ => {
                    let [before, after] = [before, after].map(|names| {
                        if names.is_empty() {
                            "–".into()
                        } else {
                            names.join(", ")
                        }
                    });
                    text!(self, "log-reshaped", before = before, after = after)
                }
            },
            Happening::Undone { sectors } => text!(self, "log-undone", names = sectors.join(", ")),
            Happening::SectorState {
                sector: name,
                state,
            } => sector(name, self.word("sector", state)),
            Happening::Assigned { team, sector: name } => {
                sector(name, text!(self, "log-assigned", name = team.as_str()))
            }
            Happening::TakenBack { team, sector: name } => {
                sector(name, text!(self, "log-taken-back", name = team.as_str()))
            }
            Happening::Progress {
                sector: name,
                progress,
            } => sector(name, self.word("task", progress)),
            Happening::Message { message } => {
                let kind = message.mark.map_or_else(
                    || text!(self, "message"),
                    |mark| self.word("mark", mark.kind),
                );
                let kind = message
                    .radio
                    .as_ref()
                    .map_or(kind, |status| self.radio_status(status));
                let place = message
                    .mark
                    .and_then(|mark| mark.fix)
                    .map(|fix| fix.position.to_string());
                let parts = [
                    Some(kind),
                    place,
                    Some(message.text.clone()),
                    message.photo.map(|_| text!(self, "photo")),
                ];
                parts
                    .into_iter()
                    .flatten()
                    .filter(|part| !part.is_empty())
                    .collect::<Vec<_>>()
                    .join(" · ")
            }
            Happening::Acknowledged { team } => {
                text!(self, "log-acknowledged", name = team.as_str())
            }
            Happening::FileAdded { name } => text!(self, "log-file-added", name = name.as_str()),
            Happening::FileRemoved { name } => {
                text!(self, "log-file-removed", name = name.as_str())
            }
            Happening::Track { name, usage } if usage.counts => {
                let carrier = if usage.is_collar {
                    text!(self, "collar")
                } else {
                    self.word("unit", usage.unit)
                };
                text!(
                    self,
                    "log-track-counts",
                    name = name.as_str(),
                    carrier = carrier
                )
            }
            Happening::Track { name, .. } => {
                text!(self, "log-track-left-out", name = name.as_str())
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
            Happening::Closed { find } => {
                text!(self, "log-closed", outcome = self.outcome(find.as_ref()))
            }
            Happening::Unknown => "?".into(),
        }
    }
}
