//! Channels and statuses in words.

use stopa_domain::radio::{ChannelKind, OwnStatuses, RadioError};
use stopa_protocol::{Message, RadioChannel, RadioStatus, SHARED_CHANNELS};

use crate::{Language, text};

impl Language {
    pub fn channel_name(self, RadioChannel { kind, number, .. }: &RadioChannel) -> String {
        if *kind == ChannelKind::Other {
            number.clone()
        } else {
            format!("{} {number}", self.word("radio-channel", kind))
        }
    }

    pub fn channel_purpose(
        self,
        RadioChannel {
            kind,
            number,
            purpose,
        }: &RadioChannel,
    ) -> String {
        let is_shared = purpose.is_empty() && SHARED_CHANNELS.contains(&(*kind, number));
        if is_shared {
            self.word("shared-channel", number)
        } else {
            purpose.clone()
        }
    }

    fn numbered(self, code: u8, own: Option<&String>) -> String {
        format!(
            "{code} {}",
            own.filter(|text| !text.is_empty())
                .cloned()
                .unwrap_or_else(|| self.word("radio-status", code))
        )
    }

    pub fn status_name(self, code: u8, own: &OwnStatuses) -> String {
        self.numbered(code, own.get(&code))
    }

    pub fn radio_status(
        self,
        RadioStatus {
            code,
            text,
            relayed_by,
        }: &RadioStatus,
    ) -> String {
        let name = text!(
            self,
            "status-sent",
            status = self.numbered(*code, Some(text))
        );
        if relayed_by.is_empty() {
            name
        } else {
            text!(
                self,
                "status-relayed",
                status = name,
                name = relayed_by.as_str()
            )
        }
    }

    /// The heading of a message that sounds on the teams' phones.
    pub fn warning(self, message: &Message) -> String {
        let danger = message.radio.as_ref().filter(|_| message.is_danger());
        danger.map_or_else(
            || text!(self, "sos-unanswered"),
            |status| self.word("radio-status", status.code),
        )
    }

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
            RadioError::TooManyStatuses
            | RadioError::StatusNumber(_)
            | RadioError::StatusText(_) => {
                text!(self, "own-status-rule")
            }
        }
    }
}
