//! E-mail by SMTP.

use anyhow::{Context, ensure};
use futures::future::BoxFuture;
use lettre::message::Mailbox;
use lettre::message::header::ContentType;
use lettre::{AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor};

use super::{Carrier, Failure, Letter};

type Smtp = AsyncSmtpTransport<Tokio1Executor>;

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    host: String,
    /// The usual one for `security`, if none is given.
    port: Option<u16>,
    #[serde(default)]
    security: Security,
    user: Option<String>,
    password: Option<String>,
    from: String,
    /// The operations centres.
    pub to: Vec<String>,
}

#[derive(Default, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
enum Security {
    #[default]
    StartTls,
    Tls,
    None,
}

pub struct Mailer {
    smtp: Smtp,
    from: Mailbox,
}

fn mailbox(text: &str) -> anyhow::Result<Mailbox> {
    text.trim().parse().ok().with_context(|| format!("\"{text}\" is not an e-mail address"))
}

impl Mailer {
    pub fn new(settings: &Settings) -> anyhow::Result<Self> {
        ensure!(!settings.to.is_empty(), "to names no address");
        ensure!(settings.user.is_some() == settings.password.is_some(), "give both user and password, or neither");
        settings.to.iter().try_for_each(|address| mailbox(address).map(drop))?;
        let mut smtp = match settings.security {
            Security::StartTls => Smtp::starttls_relay(&settings.host)?,
            Security::Tls => Smtp::relay(&settings.host)?,
            Security::None => Smtp::builder_dangerous(&settings.host),
        };
        if let Some(port) = settings.port {
            smtp = smtp.port(port);
        }
        if let Some(credentials) = settings.user.clone().zip(settings.password.clone()) {
            smtp = smtp.credentials(credentials.into());
        }
        Ok(Self { smtp: smtp.build(), from: mailbox(&settings.from)? })
    }

    async fn mail(&self, letter: &Letter) -> Result<(), Failure> {
        let Letter::Text { id, to, subject, body } = letter else { return Err(Failure::wrong_letter()) };
        let message = (Message::builder().from(self.from.clone()).to(mailbox(to).map_err(Failure::lasting)?))
            // The same at each try, so that a mailbox can drop a repeat.
            .message_id(Some(format!("<{id}@{}>", self.from.email.domain())))
            .subject(subject.replace(char::is_control, " "))
            .header(ContentType::TEXT_PLAIN);
        let sent = self.smtp.send(message.body(body.clone()).map_err(Failure::lasting)?).await;
        sent.map(drop)
            .map_err(|error| if error.is_permanent() { Failure::lasting(error) } else { Failure::passing(error) })
    }
}

impl Carrier for Mailer {
    fn send<'a>(&'a self, letter: &'a Letter) -> BoxFuture<'a, Result<(), Failure>> {
        Box::pin(self.mail(letter))
    }

    fn check(&self) -> BoxFuture<'_, anyhow::Result<&'static str>> {
        Box::pin(async {
            ensure!(self.smtp.test_connection().await?, "the mail server has hung up");
            Ok("the mail server has taken the connection")
        })
    }
}
