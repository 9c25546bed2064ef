//! The outside services that carry a page, each a [`Carrier`]. A carrier makes one try and says how it went. What to
//! send, and when to try again, is for `services::couriers`.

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

pub enum Outgoing {
    Push {
        target: PushTarget,
        push: Push,
    },
    /// `to` is a phone number or an e-mail address.
    Text {
        id: DeliveryId,
        to: String,
        subject: String,
        body: String,
    },
}

#[derive(Debug, PartialEq)]
pub enum Failure {
    /// Worth another try, but not before `wait` if the service has named one.
    Passing {
        cause: String,
        wait: Option<Duration>,
    },
    Lasting(String),
    /// The target no longer exists.
    Gone,
    NotSetUp,
}

impl Failure {
    pub fn passing(cause: impl std::fmt::Display) -> Self {
        Self::Passing {
            cause: cause.to_string(),
            wait: None,
        }
    }

    fn lasting(cause: impl std::fmt::Display) -> Self {
        Self::Lasting(cause.to_string())
    }

    fn wrong_letter() -> Self {
        Self::lasting("this channel does not reach such an address")
    }
}

pub trait Sender: Send + Sync {
    /// The caller limits the time.
    fn send<'a>(&'a self, letter: &'a Outgoing) -> BoxFuture<'a, Result<(), Failure>>;

    /// Goes as far towards the service as it can without sending anything, and says how far that was.
    fn check(&self) -> BoxFuture<'_, anyhow::Result<&'static str>>;
}

pub struct Senders {
    pub web_push: Arc<web_push::WebPush>,
    set_up: Vec<(Channel, Arc<dyn Sender>)>,
}

impl Senders {
    pub fn new(config: &Config, vapid_key: &str) -> anyhow::Result<Self> {
        let http = http::client(stopa_client::tls()?)?;
        let web_push = Arc::new(
            web_push::WebPush::new(&config.web_push, vapid_key, http.clone())
                .context("in [web_push]")?,
        );
        let mut set_up: Vec<(_, Arc<dyn Sender>)> = vec![(Channel::WebPush, web_push.clone())];
        if let Some(settings) = &config.fcm {
            set_up.push((
                Channel::Fcm,
                Arc::new(fcm::Fcm::new(settings, &config.folder, http).context("in [fcm]")?),
            ));
        }
        if let Some(settings) = &config.sms {
            set_up.push((
                Channel::Sms,
                Arc::new(sms::Gateway::new(settings, &config.folder).context("in [sms]")?),
            ));
        }
        if let Some(settings) = &config.email {
            set_up.push((
                Channel::Email,
                Arc::new(email::Mailer::new(settings, &config.folder).context("in [email]")?),
            ));
        }
        Ok(Self { web_push, set_up })
    }

    pub fn get(&self, channel: Channel) -> Option<Arc<dyn Sender>> {
        self.set_up
            .iter()
            .find(|(own, _)| *own == channel)
            .map(|(_, carrier)| carrier.clone())
    }

    /// The live connection needs no carrier: its message is the event that commits with the page.
    pub fn is_set_up(&self, channel: Channel) -> bool {
        channel == Channel::Live || self.get(channel).is_some()
    }
}
