//! The radio plan, the register of terminals, and statuses.

use std::collections::{BTreeMap, BTreeSet};

use stopa_domain::radio::{
    ChannelKind, Organisation, OwnStatuses, RadioError, Rfsi, TerminalKind, check_statuses,
};
use stopa_domain::{MessageId, UserId};

wire! {
    /// One channel of a radio plan.
    #[derive(Default)]
    #[serde(default)]
    pub struct RadioChannel {
        pub kind: ChannelKind,
        /// The channel's number, or free text for the kind `other`.
        pub number: String,
        /// What the channel is for. If it is empty, a channel that all services share is shown with
        /// its usual purpose.
        pub purpose: String,
    }

    /// The radio channels and statuses that a search uses.
    #[derive(Default)]
    #[serde(default)]
    pub struct RadioPlan {
        /// The channels, under keys that the writer chooses. They are listed in the keys' order.
        pub channels: BTreeMap<String, RadioChannel>,
        /// The texts of the organisation's own statuses, by number. One below 20 takes the place of
        /// the default.
        #[cfg_attr(feature = "openapi", schema(value_type = BTreeMap<String, String>))]
        #[serde(deserialize_with = "deserialize_statuses")]
        pub statuses: OwnStatuses,
    }

    /// A radio terminal in the unit's register.
    #[derive(Copy)]
    pub struct Terminal {
        pub address: Rfsi,
        pub kind: TerminalKind,
    }

    /// The unit's register of radio terminals, and its default radio plan.
    pub struct RadioSettings {
        /// The unit's call signs and addresses. Null for a unit that is not on the network.
        pub organisation: Option<Organisation>,
        pub terminals: Vec<Terminal>,
        /// The plan that each new search starts with.
        pub plan: RadioPlan,
    }

    /// A request to change those radio settings in which `now` differs from `was`.
    pub struct RadioEdit {
        /// The settings as the caller has seen them.
        pub was: RadioSettings,
        pub now: RadioSettings,
    }

    /// The radio status that a message carries.
    pub struct RadioStatus {
        /// The status's number. 9 is an SOS, and 28 and 29 are dangers.
        pub code: u8,
        /// The status's text if it is one of the organisation's own, and else empty.
        pub text: String,
        /// The name of the commander or the gateway that has passed it on. It is empty if the
        /// author sent it.
        pub relayed_by: String,
    }

    /// A request to record a radio status that a commander has heard, or gives.
    pub struct EnteredStatus {
        /// An id that the caller chooses, so that sending the request twice changes nothing.
        pub id: MessageId,
        /// The team that gave the status. Null for the commander's own.
        pub team: Option<UserId>,
        /// The status's number.
        pub status: u8,
    }

    /// A status that a radio gateway passes on from a terminal.
    pub struct GatewayStatus {
        /// An id that the gateway may choose, so that sending the request twice changes nothing.
        pub id: Option<MessageId>,
        /// The address of the terminal that sent the status.
        pub address: Rfsi,
        /// The status's number.
        pub status: u8,
    }

    /// A request to give a team a radio terminal, or to take it back.
    pub struct HeldTerminal {
        /// The terminal to give. Null takes the team's terminal back.
        pub address: Option<Rfsi>,
    }
}

/// Reads statuses whose numbers are keys in JSON. Inside a tagged enum, such as an event, serde
/// does not read a key as a number by itself.
fn deserialize_statuses<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<OwnStatuses, D::Error> {
    let by_text: BTreeMap<String, String> = serde::Deserialize::deserialize(deserializer)?;
    by_text
        .into_iter()
        .map(|(code, text)| Ok((code.parse().map_err(serde::de::Error::custom)?, text)))
        .collect()
}

/// The channels that all services share.
pub const SHARED_CHANNELS: [(ChannelKind, &str); 8] = [
    (ChannelKind::Talkgroup, "112"),
    (ChannelKind::Direct, "25"),
    (ChannelKind::Direct, "23"),
    (ChannelKind::Direct, "4"),
    (ChannelKind::Repeater, "32"),
    (ChannelKind::Gateway, "985"),
    (ChannelKind::VoiceAddress, "30"),
    (ChannelKind::VoiceAddress, "31"),
];

impl Default for RadioSettings {
    fn default() -> Self {
        let mut channels = BTreeMap::new();
        for (index, (kind, number)) in SHARED_CHANNELS.into_iter().enumerate() {
            let channel = RadioChannel {
                kind,
                number: number.into(),
                purpose: String::new(),
            };
            // An organisation's own channels get keys that are times, and so come before these.
            channels.insert(format!("shared-{index}"), channel);
        }
        let plan = RadioPlan {
            channels,
            statuses: OwnStatuses::new(),
        };
        Self {
            organisation: None,
            terminals: Vec::new(),
            plan,
        }
    }
}

impl RadioSettings {
    /// Checks the statuses, the organisation and every terminal against the network's rules.
    pub fn check(&self) -> Result<(), RadioError> {
        check_statuses(&self.plan.statuses)?;
        let Some(organisation) = &self.organisation else {
            return if self.terminals.is_empty() {
                Ok(())
            } else {
                Err(RadioError::Organisation)
            };
        };
        organisation.check()?;

        let mut indexes = BTreeSet::new();
        for &Terminal { address, kind } in &self.terminals {
            organisation.admits(address, kind)?;
            if !indexes.insert(address.index()) {
                return Err(RadioError::SameIndex(address));
            }
        }
        Ok(())
    }

    /// Returns a terminal's call sign, or `None` if it is not in the register.
    pub fn call_sign(&self, address: Rfsi) -> Option<String> {
        self.terminals
            .iter()
            .find(|terminal| terminal.address == address)?;
        Some(self.organisation.as_ref()?.call_sign(address))
    }
}
