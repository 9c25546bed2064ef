//! E-mail by SMTP.

use std::path::Path;

use anyhow::{Context, ensure};
use futures::future::BoxFuture;
use lettre::message::Mailbox;
use lettre::message::header::ContentType;
use lettre::transport::smtp::client::{Certificate, CertificateStore, Tls, TlsParameters};
use lettre::transport::smtp::{SUBMISSION_PORT, SUBMISSIONS_PORT};
use lettre::{AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor};

use crate::base::config::email::{Security, Settings};
use crate::delivery::channels::authority::Authority;
use crate::delivery::channels::{Failure, Outgoing, Sender};

type Smtp = AsyncSmtpTransport<Tokio1Executor>;

/// The sender for one SMTP server.
pub struct Mailer {
    smtp: Smtp,
    from: Mailbox,
}

/// Parses an e-mail address. The error quotes it.
fn mailbox(text: &str) -> anyhow::Result<Mailbox> {
    text.trim()
        .parse()
        .ok()
        .with_context(|| format!("\"{text}\" is not an e-mail address"))
}

/// Returns the TLS settings for the server. With `ca_certificate`, only that authority is trusted.
fn tls_parameters(settings: &Settings, folder: &Path) -> anyhow::Result<TlsParameters> {
    let mut builder = TlsParameters::builder(settings.host.clone());
    if let Some(file) = &settings.ca_certificate {
        builder = builder.certificate_store(CertificateStore::None);
        for certificate in Authority::read(&folder.join(file))?.certificates {
            builder = builder.add_root_certificate(Certificate::from_der(certificate.to_vec())?);
        }
    }
    Ok(builder.build()?)
}

impl Mailer {
    /// Checks the settings and makes the sender, without connecting. Their paths are relative to
    /// `folder`.
    pub fn new(settings: &Settings, folder: &Path) -> anyhow::Result<Self> {
        ensure!(!settings.to.is_empty(), "to names no address");
        ensure!(
            settings.user.is_some() == settings.password.is_some(),
            "give both user and password, or neither"
        );
        for address in &settings.to {
            mailbox(address)?;
        }
        let plain = Smtp::builder_dangerous(&settings.host);
        let mut smtp = match settings.security {
            Security::StartTls => plain
                .port(SUBMISSION_PORT)
                .tls(Tls::Required(tls_parameters(settings, folder)?)),
            Security::Tls => plain
                .port(SUBMISSIONS_PORT)
                .tls(Tls::Wrapper(tls_parameters(settings, folder)?)),
            Security::None => {
                ensure!(
                    settings.ca_certificate.is_none(),
                    "ca_certificate needs security to be starttls or tls"
                );
                plain
            }
        };
        if let Some(port) = settings.port {
            smtp = smtp.port(port);
        }
        if let Some(credentials) = settings.user.clone().zip(settings.password.clone()) {
            smtp = smtp.credentials(credentials.into());
        }
        Ok(Self {
            smtp: smtp.build(),
            from: mailbox(&settings.from)?,
        })
    }

    async fn mail(&self, outgoing: &Outgoing) -> Result<(), Failure> {
        let Outgoing::Text {
            id,
            to,
            subject,
            body,
        } = outgoing
        else {
            return Err(Failure::wrong_channel());
        };
        let message = Message::builder()
            .from(self.from.clone())
            .to(mailbox(to).map_err(Failure::permanent)?)
            // The same at each try, so that a mailbox can drop a repeat.
            .message_id(Some(format!("<{id}@{}>", self.from.email.domain())))
            .subject(subject.replace(char::is_control, " "))
            .header(ContentType::TEXT_PLAIN)
            .body(body.clone())
            .map_err(Failure::permanent)?;

        let sent = self.smtp.send(message).await;
        sent.map(drop).map_err(|error| {
            if error.is_permanent() {
                Failure::permanent(error)
            } else {
                Failure::transient(error)
            }
        })
    }
}

impl Sender for Mailer {
    fn send<'a>(&'a self, outgoing: &'a Outgoing) -> BoxFuture<'a, Result<(), Failure>> {
        Box::pin(self.mail(outgoing))
    }

    fn check(&self) -> BoxFuture<'_, anyhow::Result<&'static str>> {
        Box::pin(async {
            ensure!(
                self.smtp.test_connection().await?,
                "the mail server has hung up"
            );
            Ok("the mail server has taken the connection")
        })
    }
}
