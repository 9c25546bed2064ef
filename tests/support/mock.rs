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

/// A way in which a mock fails one attempt.
#[derive(Clone, Copy)]
pub enum Fault {
    /// The mock answers with this HTTP status or SMTP code, and this text.
    Refuse(u16, &'static str),
    /// The mock answers 429 with so many seconds in Retry-After, or 421 over SMTP.
    Throttle(u64),
    /// The mock throttles with 406 in place of 429, as Microsoft's push service does.
    ThrottleAsMicrosoft(u64),
    /// The mock never answers.
    Hang,
}

/// An HTTP request that a mock has received.
pub struct Request {
    pub method: Method,
    pub uri: Uri,
    pub headers: HeaderMap,
    pub body: Bytes,
    /// The URL of the mock that received the request.
    pub origin: String,
}

impl Request {
    /// Returns a header's value, or an error if it is missing or is not text.
    pub fn header(&self, name: &str) -> anyhow::Result<&str> {
        Ok(self.headers.get(name).context(name.to_owned())?.to_str()?)
    }
}

/// What a mock has received, and the faults that it has yet to deal.
struct Log<T> {
    /// The faults for the next attempts, one each.
    faults: VecDeque<Fault>,
    /// For each attempt: when it came, its message or why the real service would refuse it, and
    /// whether it met no fault.
    attempts: Vec<(Instant, Result<T, String>, bool)>,
}

/// A mock service that records each message it receives as a `T`.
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
            attempts: Vec::new(),
        }));
        (
            Self {
                port: listener.local_addr().unwrap().port(),
                log,
            },
            listener,
        )
    }

    /// Starts an HTTP mock. `check` reads each request as the real service would, and `success` is
    /// the status and body of the answer when no fault is due.
    pub async fn http(
        success: (u16, &'static str),
        check: impl Fn(&Request) -> anyhow::Result<T> + Send + Sync + 'static,
    ) -> Self {
        let (mock, listener) = Self::listen().await;
        let check = Arc::new(check);
        let service = mock.clone();
        let answer = async move |method: Method, uri: Uri, headers: HeaderMap, body: Bytes| {
            let (status, text) = match service.record_attempt(check(&Request {
                method,
                uri,
                headers,
                body,
                origin: service.url(),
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

    /// Records an attempt, and returns the fault that it is to meet.
    fn record_attempt(&self, message: anyhow::Result<T>) -> Option<Fault> {
        let mut log = self.log.lock().unwrap();
        let fault = log.faults.pop_front();
        log.attempts.push((
            Instant::now(),
            message.map_err(|error| format!("{error:#}")),
            fault.is_none(),
        ));
        fault
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}", self.port)
    }

    /// Sets the faults that the next attempts meet, one each, in place of any set before.
    pub fn fail(&self, faults: &[Fault]) {
        self.log.lock().unwrap().faults = faults.iter().copied().collect();
    }

    /// Returns when each attempt came, including those that met a fault.
    pub fn times(&self) -> Vec<Instant> {
        self.log
            .lock()
            .unwrap()
            .attempts
            .iter()
            .map(|(at, ..)| *at)
            .collect()
    }

    /// Returns the messages of the attempts that met no fault. It fails the test if any attempt was
    /// malformed.
    pub fn taken(&self) -> Vec<T> {
        let attempts = self.log.lock().unwrap().attempts.clone();
        attempts
            .into_iter()
            .filter_map(|(_, message, is_taken)| Some(message.unwrap()).filter(|_| is_taken))
            .collect()
    }

    /// Waits until the mock has taken a message that passes `test`, and returns the first such.
    pub async fn takes(&self, test: impl Fn(&T) -> bool) -> T {
        eventually(std::any::type_name::<T>(), async || {
            self.taken().into_iter().find(&test)
        })
        .await
    }
}

/// An e-mail that the SMTP mock has received.
#[derive(Debug, Clone, Default)]
pub struct Mail {
    /// The argument of `AUTH PLAIN`, still in Base64.
    pub credentials: String,
    pub from: String,
    pub to: Vec<String>,
    /// The headers and the body, up to and including the closing dot.
    pub data: String,
}

impl Mock<Mail> {
    /// Starts a mock mail server.
    pub async fn smtp() -> Self {
        let (mock, listener) = Self::listen().await;
        let service = mock.clone();
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                let service = service.clone();
                tokio::spawn(async move {
                    // A client may hang up, but not break the protocol.
                    let outcome = service.serve_smtp(BufReader::new(stream)).await;
                    outcome
                        .err()
                        .filter(|error| !error.is::<std::io::Error>())
                        .map(|error| service.record_attempt(Err(error)))
                });
            }
        });
        mock
    }

    /// Speaks SMTP on one connection until the client quits. A command out of turn is an error.
    async fn serve_smtp(&self, mut stream: BufReader<TcpStream>) -> anyhow::Result<()> {
        let mut mail = Mail::default();
        let mut is_greeted = false;
        let mut reply = "220 mail.test ESMTP".to_owned();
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
                    match self.record_attempt(Ok(mail.clone())) {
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

/// Reads one line of 7-bit SMTP, and returns it without its line ending.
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

/// The moment at which a connection turns to TLS.
#[derive(Clone, Copy, PartialEq)]
pub enum Handshake {
    AtOnce,
    AfterStartTls,
}

/// An organisation's certificate authority, which has signed a certificate for 127.0.0.1.
pub struct PrivateAuthority {
    /// The authority's certificate, for a client to trust.
    pub pem: String,
    acceptor: TlsAcceptor,
}

impl PrivateAuthority {
    /// Generates an authority with this name, and the certificate for 127.0.0.1.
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
        let config = rustls::ServerConfig::builder_with_provider(stopa_client::crypto_provider())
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

/// Accepts TLS from one client, and then passes its bytes to the mock and back.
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
