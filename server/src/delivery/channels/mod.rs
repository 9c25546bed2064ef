//! The outside services that deliver messages, each behind a [`Sender`].
//!
//! A sender makes one try and says how it went. When to try again is for [`super::worker`] to
//! decide.

pub mod authority;
pub mod email;
pub mod fcm;
pub mod http;
pub mod sms;
pub mod time_to_live;
pub mod vapid;
pub mod web_push;

use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use futures::future::BoxFuture;
use stopa_domain::{Channel, DeliveryId};
use stopa_protocol::{Push, PushTarget};

use crate::base::config::Config;

/// A message that is ready to be sent.
pub enum Outgoing {
    /// A push to one phone.
    Push { target: PushTarget, push: Push },
    /// An SMS or an e-mail. `to` is a phone number or an e-mail address, and an SMS leaves
    /// `subject` out.
    Text {
        id: DeliveryId,
        to: String,
        subject: String,
        body: String,
    },
}

/// Why a try at sending has failed.
#[derive(Debug, PartialEq)]
pub enum Failure {
    /// Another try may succeed, but should not come before `wait` if the service has named one.
    Transient {
        cause: String,
        wait: Option<Duration>,
    },
    /// Another try would fail too, for this cause.
    Permanent(String),
    /// The push target no longer exists.
    Gone,
    /// The configuration does not set this channel up.
    NotSetUp,
}

impl Failure {
    /// Returns a transient failure for which the service has named no wait.
    pub fn transient(cause: impl std::fmt::Display) -> Self {
        Self::Transient {
            cause: cause.to_string(),
            wait: None,
        }
    }

    fn permanent(cause: impl std::fmt::Display) -> Self {
        Self::Permanent(cause.to_string())
    }

    /// Returns the failure for a message of a kind that this sender cannot deliver.
    fn wrong_channel() -> Self {
        Self::permanent("this channel does not reach such an address")
    }
}

/// The client of one outside service.
pub trait Sender: Send + Sync {
    /// Makes one try at handing a message over. The caller limits the time.
    fn send<'a>(&'a self, outgoing: &'a Outgoing) -> BoxFuture<'a, Result<(), Failure>>;

    /// Goes as far towards the service as it can without sending anything, and says how far that
    /// was.
    fn check(&self) -> BoxFuture<'_, anyhow::Result<&'static str>>;
}

/// The senders of the channels that are set up.
pub struct Senders {
    /// The sender for Web Push, which needs no configuration and so is always there.
    pub web_push: Arc<web_push::WebPush>,
    set_up: Vec<(Channel, Arc<dyn Sender>)>,
}

impl Senders {
    /// Makes the senders that the configuration names. An error names the section that is wrong.
    pub fn new(config: &Config, vapid_key: &str) -> anyhow::Result<Self> {
        let http = http::client(stopa_client::tls()?)?;
        let web_push = Arc::new(
            web_push::WebPush::new(&config.web_push, vapid_key, http.clone())
                .context("in [web_push]")?,
        );
        let mut set_up: Vec<(_, Arc<dyn Sender>)> = vec![(Channel::WebPush, web_push.clone())];
        if let Some(settings) = &config.fcm {
            let fcm = fcm::Fcm::new(settings, &config.folder, http).context("in [fcm]")?;
            set_up.push((Channel::Fcm, Arc::new(fcm)));
        }
        if let Some(settings) = &config.sms {
            let gateway = sms::SmsGateway::new(settings, &config.folder).context("in [sms]")?;
            set_up.push((Channel::Sms, Arc::new(gateway)));
        }
        if let Some(settings) = &config.email {
            let mailer = email::Mailer::new(settings, &config.folder).context("in [email]")?;
            set_up.push((Channel::Email, Arc::new(mailer)));
        }
        Ok(Self { web_push, set_up })
    }

    /// Returns the channel's sender, or `None` if it is not set up.
    pub fn get(&self, channel: Channel) -> Option<Arc<dyn Sender>> {
        self.set_up
            .iter()
            .find(|(candidate, _)| *candidate == channel)
            .map(|(_, sender)| sender.clone())
    }

    /// Returns whether pages can go over this channel. The live connection needs no sender: its
    /// message is the event that commits with the page.
    pub fn is_set_up(&self, channel: Channel) -> bool {
        channel == Channel::Live || self.get(channel).is_some()
    }
}
