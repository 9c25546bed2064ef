//! Channels and statuses in words, and the mistakes in the radio settings and the tables.

use stopa_domain::TableError;
use stopa_domain::radio::{ChannelKind, OwnStatuses, RadioError};
use stopa_protocol::{Message, RadioChannel, RadioStatus, SHARED_CHANNELS};

use crate::{Language, text};

impl Language {
    /// Writes a channel's kind and number, or only its free text.
    pub fn channel_name(self, RadioChannel { kind, number, .. }: &RadioChannel) -> String {
        if *kind == ChannelKind::Other {
            number.clone()
        } else {
            format!("{} {number}", self.word("radio-channel", kind))
        }
    }

    /// Returns what a channel is for. A shared channel that names no purpose gets its usual one.
    pub fn channel_purpose(self, channel: &RadioChannel) -> String {
        let is_shared = SHARED_CHANNELS.contains(&(channel.kind, channel.number.as_str()));
        if channel.purpose.is_empty() && is_shared {
            self.word("shared-channel", &channel.number)
        } else {
            channel.purpose.clone()
        }
    }

    /// Writes a status's number, with the organisation's own text or else the built-in one.
    fn numbered_status(self, code: u8, own_text: Option<&String>) -> String {
        match own_text {
            Some(text) if !text.is_empty() => format!("{code} {text}"),
            _ => format!("{code} {}", self.word("radio-status", code)),
        }
    }

    /// Writes a status's number and text. `statuses` take the place of the built-in texts.
    pub fn status_name(self, code: u8, statuses: &OwnStatuses) -> String {
        self.numbered_status(code, statuses.get(&code))
    }

    /// Writes a status that has been sent, and who has passed it on if anyone has.
    pub fn radio_status(self, status: &RadioStatus) -> String {
        let name = self.numbered_status(status.code, Some(&status.text));
        let sent = text!(self, "status-sent", status = name);
        if status.relayed_by.is_empty() {
            return sent;
        }
        text!(
            self,
            "status-relayed",
            status = sent,
            name = status.relayed_by.as_str()
        )
    }

    /// Returns the heading of a message that sounds on the teams' phones.
    pub fn warning(self, message: &Message) -> String {
        match &message.radio {
            Some(status) if message.is_radio_danger() => self.word("radio-status", status.code),
            _ => text!(self, "sos-unanswered"),
        }
    }

    /// Names the row or the figure of the tables that is not valid, and gives its rule.
    pub fn table_error(self, error: &TableError) -> String {
        match *error {
            TableError::Distances(study, category) => {
                let study = self.word("study", study);
                let category = self.word("category", category);
                format!("{study}, {category}: {}", text!(self, "distances-rule"))
            }
            TableError::Friction(class) => {
                let ground = self.word("ground", class);
                format!("{ground}: {}", text!(self, "friction-rule"))
            }
            TableError::Speed(unit, terrain) => {
                let unit = self.word("unit", unit);
                let terrain = self.word("terrain", terrain);
                format!("{unit}, {terrain}: {}", text!(self, "speeds-rule"))
            }
            TableError::Coverage(unit) => {
                let unit = self.word("unit", unit);
                format!("{unit}: {}", text!(self, "coverage-rule"))
            }
        }
    }

    /// Returns the text for a mistake in the radio settings.
    pub fn radio_error(self, error: RadioError) -> String {
        match error {
            RadioError::NotNineDigits => text!(self, "rfsi-digits"),
            RadioError::Organisation => text!(self, "organisation-rule"),
            RadioError::OutOfRange(address) => {
                text!(self, "rfsi-out-of-range", address = address.to_string())
            }
            RadioError::Kept(address) => text!(self, "rfsi-kept", address = address.to_string()),
            RadioError::SameIndex(address) => {
                text!(self, "rfsi-same-index", address = address.to_string())
            }
            RadioError::TooManyStatuses => text!(self, "own-status-rule"),
            RadioError::StatusNumber(code) | RadioError::StatusText(code) => {
                let rule = text!(self, "own-status-rule");
                text!(self, "own-status-invalid", status = code, rule = rule)
            }
        }
    }
}
