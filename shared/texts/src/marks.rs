//! Marks in words.

use stopa_domain::{MarkKind, MarkState};
use stopa_protocol::{Message, PhoneArea};

use crate::{Language, join_parts, text};

impl Language {
    /// Writes a mark's number and kind, such as "C1 Clue". It is empty for a message with no mark.
    pub fn mark_title(self, message: &Message) -> String {
        let kind = self.mark_kind(message);
        match message.mark_label() {
            Some(label) => format!("{label} {kind}"),
            None => kind,
        }
    }

    fn mark_kind(self, message: &Message) -> String {
        let kind = message.mark.map(|mark| self.word("mark", mark.kind));
        kind.unwrap_or_default()
    }

    /// Names a state of a mark of this kind. Only a clue is said to be the person's.
    pub fn mark_state_name(self, kind: MarkKind, state: MarkState) -> String {
        match (kind, state) {
            (MarkKind::Clue, MarkState::Confirmed) => text!(self, "mark-is-persons"),
            _ => self.word("mark-state", state),
        }
    }

    /// Names a mark's state, if it has one.
    pub fn mark_state(self, message: &Message) -> Option<String> {
        Some(self.mark_state_name(message.mark?.kind, message.mark_state()?))
    }

    /// Names the nearest of the eight points of the compass, such as "NW".
    pub fn compass_point(self, degrees: u16) -> String {
        self.word("compass", (u32::from(degrees) + 22) / 45 % 8 * 45)
    }

    /// Writes a dog's bearing and the wind, or a phone's area and weight. It is empty for any other
    /// mark.
    pub fn mark_details(self, message: &Message) -> String {
        let Some(finding) = &message.finding else {
            return String::new();
        };
        let direction = |degrees: u16| format!("{} ({degrees}°)", self.compass_point(degrees));
        let bearing = finding.bearing.map(direction);
        let wind = finding.wind_from.map(direction);
        let parts = [
            bearing.map(|direction| text!(self, "mark-dog-heads", direction = direction)),
            wind.map(|direction| text!(self, "mark-wind-blows", direction = direction)),
            finding.area.map(|area| self.phone_area(area)),
            (finding.weight).map(|weight| text!(self, "mark-weighs", weight = weight)),
        ];
        join_parts(parts.into_iter().flatten())
    }

    /// Writes all of a mark but its title, place and time: its state, text, details and reporter.
    pub fn mark_description(self, message: &Message) -> String {
        join_parts([
            self.mark_state(message).unwrap_or_default(),
            message.text.clone(),
            self.mark_details(message),
            message.reporter().to_owned(),
        ])
    }

    fn phone_area(self, area: PhoneArea) -> String {
        let radius = self.distance(area.radius);
        match area.beam {
            Some(beam) => text!(
                self,
                "mark-beam",
                azimuth = beam.azimuth,
                width = beam.width,
                near = self.distance(beam.nearest),
                far = radius
            ),
            None => text!(self, "mark-circle", radius = radius),
        }
    }

    /// Writes who has reported a mark, unless that is its author.
    pub(crate) fn other_reporter(self, message: &Message) -> Option<String> {
        let name = message.reporter();
        (name != message.from.name).then(|| text!(self, "log-mark-reporter", name = name))
    }

    /// Writes the log's entry for a change to a mark: each old value, and the new one.
    pub(crate) fn mark_change(self, before: &Message, after: &Message) -> String {
        let values = |message: &Message| {
            let place = message.mark_place().map(|place| place.to_string());
            [
                self.mark_kind(message),
                self.mark_state(message).unwrap_or_default(),
                place.unwrap_or_default(),
                message.text.clone(),
                self.mark_details(message),
                text!(self, "log-mark-reporter", name = message.reporter()),
            ]
        };
        let or_dash = |value: String| {
            if value.is_empty() {
                "–".into()
            } else {
                value
            }
        };
        let mut changes = Vec::new();
        for (old, new) in values(before).into_iter().zip(values(after)) {
            if old != new {
                changes.push(format!("{} → {}", or_dash(old), or_dash(new)));
            }
        }

        let old_time = before.mark_time();
        let new_time = after.mark_time();
        if new_time < old_time {
            let span = self.rough_span(old_time.since(new_time));
            changes.push(text!(self, "log-mark-earlier", span = span));
        } else if new_time > old_time {
            let span = self.rough_span(new_time.since(old_time));
            changes.push(text!(self, "log-mark-later", span = span));
        }
        if before.is_private_mark() && !after.is_private_mark() {
            changes.push(text!(self, "log-mark-shared"));
        }
        format!("{}: {}", self.mark_title(after), join_parts(changes))
    }
}
