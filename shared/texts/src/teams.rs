//! Teams in words.

use stopa_protocol::{TeamNews, TeamProfile};

use crate::{Language, text};

impl Language {
    /// Writes the log's entry about the team that has this name.
    pub(crate) fn team_entry(self, team: &str, news: &TeamNews) -> String {
        let rest = match news {
            TeamNews::Added { kind, heads } => text!(
                self,
                "log-team-added",
                kind = self.word("team-kind", kind),
                count = usize::from(*heads)
            ),
            TeamNews::Changed { before, after } => self.profile_changes(before, after),
            TeamNews::SourceAdded { name } => {
                text!(self, "log-team-source-added", name = name.as_str())
            }
            TeamNews::SourceRemoved { name } => {
                text!(self, "log-team-source-removed", name = name.as_str())
            }
            TeamNews::CheckedIn { position: None } => text!(self, "log-team-checked-in"),
            TeamNews::CheckedIn {
                position: Some(position),
            } => text!(self, "log-team-is-at", place = position.to_string()),
            TeamNews::BackIn { minutes } => {
                text!(self, "log-team-back-in", minutes = minutes.to_string())
            }
            TeamNews::Back => text!(self, "log-team-back"),
            TeamNews::Rejoined => text!(self, "log-team-rejoined"),
            TeamNews::Unknown => "?".into(),
        };
        format!("{team}: {rest}")
    }

    /// Writes each field in which two profiles differ, with its old and its new value.
    fn profile_changes(self, before: &TeamProfile, after: &TeamProfile) -> String {
        let or_dash = |value: String| {
            if value.is_empty() {
                "–".into()
            } else {
                value
            }
        };
        let mut changes = Vec::new();
        let pairs = std::iter::zip(self.profile_fields(before), self.profile_fields(after));
        for ((name, old), (_, new)) in pairs {
            if old != new {
                changes.push(format!("{name} {} → {}", or_dash(old), or_dash(new)));
            }
        }
        changes.join("; ")
    }

    /// Returns the name and the value of each of a profile's fields.
    fn profile_fields(self, profile: &TeamProfile) -> [(String, String); 9] {
        let kind = self.word("team-kind", profile.kind);
        [
            (text!(self, "team-name"), profile.name.clone()),
            (text!(self, "kind-of-team"), kind),
            (text!(self, "team-heads"), profile.heads.to_string()),
            (text!(self, "team-leader"), profile.leader.clone()),
            (text!(self, "team-phone"), profile.leader_phone.clone()),
            (
                text!(self, "team-organisation"),
                profile.organisation.clone(),
            ),
            (text!(self, "call-sign"), profile.call_sign.clone()),
            (text!(self, "team-channel"), profile.channel.clone()),
            (
                text!(self, "team-check-in-min"),
                profile.check_in_min.to_string(),
            ),
        ]
    }
}
