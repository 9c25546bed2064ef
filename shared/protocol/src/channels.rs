//! Reaching a phone that is not connected, and what became of each try.

use stopa_domain::{
    Channel, DeliveryId, DeliveryState, PageId, Purpose, SearchId, Timestamp, UserId,
};

wire! {
    /// The address at which a push service reaches one phone.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum PushTarget {
        /// The app on Android, by way of Firebase.
        Android {
            address: FcmAddress,
        },
        /// The app on iOS, by way of Firebase.
        Ios {
            address: FcmAddress,
            /// Whether the user allows critical alerts. Only those pass the mute switch.
            allows_critical: bool,
        },
        /// A browser's Web Push subscription.
        Web {
            /// The URL that pushes are posted to.
            endpoint: String,
            /// The subscription's public key, in unpadded URL-safe Base64.
            p256dh: String,
            /// The subscription's secret, in unpadded URL-safe Base64.
            auth: String,
        },
    }

    /// The name by which Firebase Cloud Messaging knows a phone.
    #[serde(rename_all = "kebab-case")]
    pub enum FcmAddress {
        /// A registration token.
        Token(String),
        /// A Firebase installation id.
        Fid(String),
    }

    /// The content of a push. It passes through others' servers, so it holds nothing about the
    /// missing person.
    pub struct Push {
        /// The id of this push, which is also the key to `POST /receipts/{delivery}`.
        pub delivery: DeliveryId,
        /// How the phone is to treat it. A page for a later hour comes as a `withdrawal` of round
        /// 0, which every version of the app shows as a plain notification.
        pub purpose: Purpose,
        /// The recipient.
        pub user: UserId,
        pub page: PageId,
        /// The page's round. A phone sounds once for each page and round.
        pub round: i64,
        /// When the push no longer holds.
        pub expires_at: Timestamp,
        pub title: String,
        pub body: String,
    }

    /// The server's answer to a phone that says it has received a push.
    pub struct PushAdvice {
        /// Whether the phone should sound: the page still holds, and has not been silenced or
        /// answered.
        pub sounds: bool,
    }

    /// One message on one channel, such as a push or an SMS, and how far it has come.
    pub struct Delivery {
        pub id: DeliveryId,
        pub channel: Channel,
        pub purpose: Purpose,
        /// The search that it is about. Null for a test.
        pub search: Option<SearchId>,
        /// The page that it is for. Null if it is for no single page.
        pub page: Option<PageId>,
        /// The page's round, or 0 with no page.
        pub round: i64,
        /// The device's id for a push, or the address of an e-mail. It is empty for an SMS. A test
        /// adds its page's id, and a warning its message's.
        pub address: String,
        pub state: DeliveryState,
        /// When `state` was last set.
        pub changed_at: Timestamp,
        /// Why the last try failed. It is empty if there is nothing to report.
        pub cause: String,
    }

    /// The ways by which this server can reach people.
    pub struct Channels {
        /// The channels that are set up on this server.
        pub set_up: Vec<Channel>,
        /// The seconds that a page may go unanswered before the commander should phone.
        pub phone_after_s: u32,
    }
}

impl PushTarget {
    /// Returns the channel that reaches this target.
    pub fn channel(&self) -> Channel {
        if matches!(self, Self::Web { .. }) {
            Channel::WebPush
        } else {
            Channel::Fcm
        }
    }

    /// Returns the token, id or URL that tells this phone from every other.
    pub fn address(&self) -> &str {
        match self {
            Self::Android { address } | Self::Ios { address, .. } => match address {
                FcmAddress::Token(text) | FcmAddress::Fid(text) => text,
            },
            Self::Web { endpoint, .. } => endpoint,
        }
    }
}
