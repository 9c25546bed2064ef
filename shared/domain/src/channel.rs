//! The ways by which a page reaches people.

use crate::words::words;

words! {
    pub enum Channel {
        /// The app's own connection to the server.
        Live = "live",
        /// Firebase Cloud Messaging, for Android and iOS.
        Fcm = "fcm",
        WebPush = "web-push",
        Sms = "sms",
        Email = "email",
    }
}

words! {
    /// Why something is sent.
    pub enum Purpose {
        Page = "page",
        /// The page no longer holds.
        Withdrawal = "withdrawal",
        /// Who has been called, for an operations centre.
        List = "list",
        /// A handler wants to hear whether the phone rings.
        Test = "test",
        /// A danger, or an SOS that no commander has acknowledged, in a search that the handler has joined.
        Warning = "warning",
    }
}

words! {
    /// How far one channel has come. Only the phone itself can say that it has a page.
    pub enum DeliveryState {
        Waiting = "waiting",
        /// The service has taken it.
        HandedOver = "handed-over",
        Retrying = "retrying",
        Failed = "failed",
        /// The service no longer knows the phone.
        Gone = "gone",
        NotSetUp = "not-set-up",
        /// The page was delivered, answered or withdrawn first.
        Unneeded = "unneeded",
    }
}
