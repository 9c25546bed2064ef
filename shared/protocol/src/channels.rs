//! Reaching a phone that is not connected, and what became of each try.

use stopa_domain::{
    Channel, DeliveryId, DeliveryState, PageId, Purpose, SearchId, Timestamp, UserId,
};

wire! {
    /// Where a push service reaches one phone.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum PushTarget {
        Android { address: FcmAddress },
        /// Only a critical alert passes the mute switch, and the user may refuse those.
        Ios { address: FcmAddress, allows_critical: bool },
        /// A browser's subscription. The keys are in unpadded URL-safe Base64.
        Web { endpoint: String, p256dh: String, auth: String },
    }

    #[serde(rename_all = "kebab-case")]
    pub enum FcmAddress {
        Token(String),
        /// An installation id.
        Fid(String),
    }

    /// What a push says. It passes through others' servers, so it holds nothing about the missing person.
    pub struct Push {
        /// Also the key to `POST /receipts/{delivery}`.
        pub delivery: DeliveryId,
        pub purpose: Purpose,
        pub user: UserId,
        pub page: PageId,
        pub round: i64,
        pub expires_at: Timestamp,
        pub title: String,
        pub body: String,
    }

    pub struct PushAdvice {
        /// The page still holds, and has not been silenced or answered.
        pub sounds: bool,
    }

    /// One message on one channel.
    pub struct Delivery {
        pub id: DeliveryId,
        pub channel: Channel,
        pub purpose: Purpose,
        /// None for a test.
        pub search: Option<SearchId>,
        pub page: Option<PageId>,
        pub round: i64,
        /// The device of a push, or an e-mail address. A test adds its page, and a warning its message.
        pub address: String,
        pub state: DeliveryState,
        pub changed_at: Timestamp,
        /// What the service said against it.
        pub cause: String,
    }

    pub struct Channels {
        pub set_up: Vec<Channel>,
        /// How long a page may go unanswered before the commander should phone.
        pub phone_after_s: u32,
    }
}

impl PushTarget {
    pub fn channel(&self) -> Channel {
        if matches!(self, Self::Web { .. }) {
            Channel::WebPush
        } else {
            Channel::Fcm
        }
    }

    /// What tells this phone from every other.
    pub fn address(&self) -> &str {
        match self {
            Self::Android { address } | Self::Ios { address, .. } => match address {
                FcmAddress::Token(text) | FcmAddress::Fid(text) => text,
            },
            Self::Web { endpoint, .. } => endpoint,
        }
    }
}
