//! The radio plan, the register of terminals, and statuses.

use std::collections::BTreeMap;

use stopa_domain::radio::{
    ChannelKind, Organisation, OwnStatuses, RadioError, Rfsi, TerminalKind, check_statuses,
};
use stopa_domain::{MessageId, UserId};

wire! {
    #[derive(Default)]
    #[serde(default)]
    pub struct RadioChannel {
        pub kind: ChannelKind,
        pub number: String,
        /// If it is empty, a channel that all services share says what it is for.
        pub purpose: String,
    }

    #[derive(Default)]
    #[serde(default)]
    pub struct RadioPlan {
        /// By any key; they are listed in its order.
        pub channels: BTreeMap<String, RadioChannel>,
        #[cfg_attr(feature = "openapi", schema(value_type = BTreeMap<String, String>))]
        #[serde(deserialize_with = "numbered")]
        pub statuses: OwnStatuses,
    }

    #[derive(Copy)]
    pub struct Terminal {
        pub address: Rfsi,
        pub kind: TerminalKind,
    }

    pub struct RadioSettings {
        /// None for a unit that is not on the network.
        pub organisation: Option<Organisation>,
        pub terminals: Vec<Terminal>,
        /// What each new search starts with.
        pub plan: RadioPlan,
    }

    pub struct RadioStatus {
        pub code: u8,
        /// Empty unless it is one of the organisation's own.
        pub text: String,
        /// The commander or the gateway that has passed it on.
        pub relayed_by: String,
    }

    pub struct EnteredStatus {
        pub id: MessageId,
        /// None for the commander's own.
        pub team: Option<UserId>,
        pub status: u8,
    }

    pub struct GatewayStatus {
        /// With it, a repeat changes nothing.
        pub id: Option<MessageId>,
        pub address: Rfsi,
        pub status: u8,
    }

    pub struct HeldTerminal {
        /// None takes the team's terminal back.
        pub address: Option<Rfsi>,
    }
}

/// Inside a tagged enum, such as an event, serde no longer reads a key as a number.
fn numbered<'de, D: serde::Deserializer<'de>>(from: D) -> Result<OwnStatuses, D::Error> {
    let by_text: BTreeMap<String, String> = serde::Deserialize::deserialize(from)?;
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
        // An organisation's own get keys that are times, and so come before these.
        let shared = SHARED_CHANNELS
            .iter()
            .enumerate()
            .map(|(index, &(kind, number))| {
                (
                    format!("shared-{index}"),
                    RadioChannel {
                        kind,
                        number: number.into(),
                        purpose: String::new(),
                    },
                )
            });
        let plan = RadioPlan {
            channels: shared.collect(),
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
    pub fn check(&self) -> Result<(), RadioError> {
        check_statuses(&self.plan.statuses)?;
        let Some(organisation) = &self.organisation else {
            return self
                .terminals
                .is_empty()
                .then_some(())
                .ok_or(RadioError::Organisation);
        };
        organisation.check()?;
        let mut indexes = std::collections::BTreeSet::new();
        self.terminals
            .iter()
            .try_for_each(|&Terminal { address, kind }| {
                organisation.admits(address, kind)?;
                indexes
                    .insert(address.index())
                    .then_some(())
                    .ok_or(RadioError::SameIndex(address))
            })
    }

    /// None unless the terminal is in the register.
    pub fn call_sign(&self, address: Rfsi) -> Option<String> {
        self.terminals
            .iter()
            .find(|terminal| terminal.address == address)?;
        Some(self.organisation.as_ref()?.call_sign(address))
    }
}
