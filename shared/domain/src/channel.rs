//! The ways by which a page reaches people.

use crate::words::words;

words! {
    /// A way by which the server reaches people. `live` is the app's own connection, and `fcm` is
    /// Firebase Cloud Messaging.
    pub enum Channel {
        /// The app's own connection to the server.
        Live = "live",
        /// Firebase Cloud Messaging, for Android and iOS.
        Fcm = "fcm",
        /// A push to the app in a browser.
        WebPush = "web-push",
        Sms = "sms",
        Email = "email",
    }
}

words! {
    /// The reason for a push, an SMS or an e-mail: a call-out (`page`) or its `withdrawal`, the
    /// `list` of those called for an operations centre, a `test` of one phone, or a `warning` of a
    /// danger or an SOS.
    pub enum Purpose {
        /// The recipient is called out.
        Page = "page",
        /// The page no longer holds.
        Withdrawal = "withdrawal",
        /// An operations centre is told who has been called.
        List = "list",
        /// A handler wants to hear whether the phone rings.
        Test = "test",
        /// A search that the handler has joined has a danger, or an SOS that no commander has
        /// acknowledged.
        Warning = "warning",
    }
}

words! {
    /// How far one message on one channel has come. `handed-over` means only that the outside
    /// service has taken it: the phone itself says when it has a page.
    pub enum DeliveryState {
        /// The message has not been tried yet.
        Waiting = "waiting",
        /// The outside service has taken the message.
        HandedOver = "handed-over",
        /// A try has failed, and another will follow.
        Retrying = "retrying",
        /// The server has given up.
        Failed = "failed",
        /// The service no longer knows the phone.
        Gone = "gone",
        /// The channel is not set up on this server.
        NotSetUp = "not-set-up",
        /// The page was delivered, answered or withdrawn first.
        Unneeded = "unneeded",
    }
}
