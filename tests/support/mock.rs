//! An outside service on loopback, which a test can make misbehave.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use anyhow::{Context, ensure};
use axum::body::Bytes;
use axum::http::{HeaderMap, Method, StatusCode, Uri};
use axum::response::IntoResponse;
use rustls::pki_types::PrivatePkcs8KeyDer;
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio_rustls::TlsAcceptor;

use super::eventually;

#[derive(Clone, Copy)]
pub enum Fault {
    /// An HTTP status or an SMTP code, and the text with it.
    Refuse(u16, &'static str),
    /// 429, with so many seconds in Retry-After.
    Throttle(u64),
    /// The same with 406, as Microsoft's push service throttles.
    ThrottleAsMicrosoft(u64),
    Hang,
}

pub struct Request {
    pub method: Method,
    pub uri: Uri,
    pub headers: HeaderMap,
    pub body: Bytes,
    /// The mock's own.
    pub origin: String,
}

impl Request {
    pub fn header(&self, name: &str) -> anyhow::Result<&str> {
        Ok(self.headers.get(name).context(name.to_owned())?.to_str()?)
    }
}

struct Log<T> {
    faults: VecDeque<Fault>,
    /// When each came, what it said or why the real service would refuse it, and whether it was taken.
    tries: Vec<(Instant, Result<T, String>, bool)>,
}

#[derive(Clone)]
pub struct Mock<T> {
    pub port: u16,
    log: Arc<Mutex<Log<T>>>,
}

impl<T: Clone + Send + 'static> Mock<T> {
    async fn listen() -> (Self, TcpListener) {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let log = Arc::new(Mutex::new(Log {
            faults: VecDeque::new(),
            tries: Vec::new(),
        }));
        (
            Self {
                port: listener.local_addr().unwrap().port(),
                log,
            },
            listener,
        )
    }

    /// `check` reads a request as the real service would, which then answers with `success`.
    pub async fn http(
        success: (u16, &'static str),
        check: impl Fn(&Request) -> anyhow::Result<T> + Send + Sync + 'static,
    ) -> Self {
        let (mock, listener) = Self::listen().await;
        let check = Arc::new(check);
        let own = mock.clone();
        let answer = async move |method: Method, uri: Uri, headers: HeaderMap, body: Bytes| {
            let (status, text) = match own.note(check(&Request {
                method,
                uri,
                headers,
                body,
                origin: own.url(),
            })) {
                None => success,
                Some(Fault::Refuse(status, text)) => (status, text),
                Some(Fault::Throttle(seconds)) => {
                    return (StatusCode::TOO_MANY_REQUESTS, [("retry-after", seconds)])
                        .into_response();
                }
                Some(Fault::ThrottleAsMicrosoft(seconds)) => {
                    return (StatusCode::NOT_ACCEPTABLE, [("retry-after", seconds)])
                        .into_response();
                }
                Some(Fault::Hang) => std::future::pending().await,
            };
            (StatusCode::from_u16(status).unwrap(), text).into_response()
        };
        tokio::spawn(axum::serve(listener, axum::Router::new().fallback(answer)).into_future());
        mock
    }

    fn note(&self, message: anyhow::Result<T>) -> Option<Fault> {
        let mut log = self.log.lock().unwrap();
        let fault = log.faults.pop_front();
        log.tries.push((
            Instant::now(),
            message.map_err(|error| format!("{error:#}")),
            fault.is_none(),
        ));
        fault
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}", self.port)
    }

    /// What the next tries meet, in place of what was set before.
    pub fn fail(&self, faults: &[Fault]) {
        self.log.lock().unwrap().faults = faults.iter().copied().collect();
    }

    pub fn times(&self) -> Vec<Instant> {
        self.log
            .lock()
            .unwrap()
            .tries
            .iter()
            .map(|(at, ..)| *at)
            .collect()
    }

    /// Fails if any try was malformed.
    pub fn taken(&self) -> Vec<T> {
        let tries = self.log.lock().unwrap().tries.clone();
        tries
            .into_iter()
            .filter_map(|(_, message, is_taken)| Some(message.unwrap()).filter(|_| is_taken))
            .collect()
    }

    pub async fn takes(&self, test: impl Fn(&T) -> bool) -> T {
        eventually(std::any::type_name::<T>(), async || {
            self.taken().into_iter().find(&test)
        })
        .await
    }
}

#[derive(Debug, Clone, Default)]
pub struct Mail {
    pub credentials: String,
    pub from: String,
    pub to: Vec<String>,
    pub data: String,
}

impl Mock<Mail> {
    pub async fn smtp() -> Self {
        let (mock, listener) = Self::listen().await;
        let own = mock.clone();
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                let own = own.clone();
                tokio::spawn(async move {
                    // A client may hang up, but not break the protocol.
                    let outcome = own.converse(BufReader::new(stream)).await;
                    outcome
                        .err()
                        .filter(|error| !error.is::<std::io::Error>())
                        .map(|error| own.note(Err(error)))
                });
            }
        });
        mock
    }

    async fn converse(&self, mut stream: BufReader<TcpStream>) -> anyhow::Result<()> {
        let (mut mail, mut is_greeted, mut reply) =
            (Mail::default(), false, "220 mail.test ESMTP".to_owned());
        loop {
            stream.write_all(format!("{reply}\r\n").as_bytes()).await?;
            let line = smtp_line(&mut stream).await?;
            let address = || Some(line.split_once('<')?.1.split_once('>')?.0.to_owned());
            reply = "250 OK".into();
            match line.split([' ', ':']).next().unwrap_or_default() {
                "EHLO" => {
                    is_greeted = true;
                    reply = "250-mail.test\r\n250 AUTH PLAIN".into();
                }
                "AUTH" if is_greeted => {
                    mail.credentials = line.replace("AUTH PLAIN ", "");
                    reply = "235 OK".into();
                }
                "MAIL" if !mail.credentials.is_empty() => mail.from = address().context("MAIL")?,
                "RCPT" if !mail.from.is_empty() => mail.to.push(address().context("RCPT")?),
                "DATA" if !mail.to.is_empty() => {
                    stream.write_all(b"354 Go on\r\n").await?;
                    while !mail.data.ends_with("\n.\n") {
                        mail.data += &(smtp_line(&mut stream).await? + "\n");
                    }
                    match self.note(Ok(mail.clone())) {
                        Some(Fault::Refuse(code, text)) => reply = format!("{code} {text}"),
                        Some(Fault::Throttle(_) | Fault::ThrottleAsMicrosoft(_)) => {
                            reply = "421 Too many messages".into()
                        }
                        Some(Fault::Hang) => std::future::pending().await,
                        None => {}
                    }
                }
                "NOOP" => {}
                "QUIT" => return Ok(stream.write_all(b"221 Bye\r\n").await?),
                _ => anyhow::bail!("out of turn: {line}"),
            }
        }
    }
}

async fn smtp_line(stream: &mut BufReader<TcpStream>) -> anyhow::Result<String> {
    let mut line = String::new();
    if stream.read_line(&mut line).await? == 0 {
        return Err(std::io::Error::from(std::io::ErrorKind::UnexpectedEof).into());
    }
    ensure!(
        line.is_ascii() && line.len() <= 1000,
        "not a line of 7-bit SMTP: {line}"
    );
    Ok(line
        .strip_suffix("\r\n")
        .context("a bare line feed")?
        .to_owned())
}

/// When a connection turns to TLS.
#[derive(Clone, Copy, PartialEq)]
pub enum Handshake {
    AtOnce,
    AfterStartTls,
}

/// An organisation's certificate authority, which has signed a certificate for 127.0.0.1.
pub struct PrivateAuthority {
    pub pem: String,
    acceptor: TlsAcceptor,
}

impl PrivateAuthority {
    pub fn generate(name: &str) -> Self {
        let authority_key = rcgen::KeyPair::generate().unwrap();
        let mut authority = rcgen::CertificateParams::default();
        authority.is_ca = rcgen::IsCa::Ca(rcgen::BasicConstraints::Unconstrained);
        authority
            .distinguished_name
            .push(rcgen::DnType::CommonName, name);
        let pem = authority.self_signed(&authority_key).unwrap().pem();

        let key = rcgen::KeyPair::generate().unwrap();
        let host = rcgen::CertificateParams::new(["127.0.0.1".to_owned()]).unwrap();
        let certificate = host
            .signed_by(&key, &rcgen::Issuer::new(authority, authority_key))
            .unwrap();
        let config = rustls::ServerConfig::builder_with_provider(stopa_client::cryptography())
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_no_client_auth()
            .with_single_cert(
                vec![certificate.der().clone()],
                PrivatePkcs8KeyDer::from(key.serialize_der()).into(),
            )
            .unwrap();
        Self {
            pem,
            acceptor: TlsAcceptor::from(Arc::new(config)),
        }
    }

    /// Puts TLS in front of the mock at `mock_port`, and returns the port to connect to.
    pub async fn proxy(&self, mock_port: u16, handshake: Handshake) -> u16 {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let port = listener.local_addr().unwrap().port();
        let acceptor = self.acceptor.clone();
        tokio::spawn(async move {
            while let Ok((client, _)) = listener.accept().await {
                tokio::spawn(forward(client, acceptor.clone(), mock_port, handshake));
            }
        });
        port
    }
}

async fn forward(
    client: TcpStream,
    acceptor: TlsAcceptor,
    mock_port: u16,
    handshake: Handshake,
) -> anyhow::Result<()> {
    let mut client = BufReader::new(client);
    let mut mock = BufReader::new(TcpStream::connect(("127.0.0.1", mock_port)).await?);
    if handshake == Handshake::AfterStartTls {
        let greeting = smtp_line(&mut mock).await?;
        client
            .write_all(format!("{greeting}\r\n").as_bytes())
            .await?;
        ensure!(smtp_line(&mut client).await?.starts_with("EHLO"));
        client
            .write_all(b"250-mail.test\r\n250 STARTTLS\r\n")
            .await?;
        ensure!(smtp_line(&mut client).await? == "STARTTLS");
        client.write_all(b"220 Go on\r\n").await?;
    }
    let mut client = acceptor.accept(client).await?;
    tokio::io::copy_bidirectional(&mut client, &mut mock).await?;
    Ok(())
}
