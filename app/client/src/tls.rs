//! Which certificates are trusted: those of the public authorities, and a server's own once it has
//! been pinned.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;
use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::CryptoProvider;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::{ClientConfig, DigitallySignedStruct, Error, RootCertStore, SignatureScheme};
use sha2::{Digest, Sha256};

/// Returns the cryptography that TLS uses.
#[expect(
    deprecated,
    reason = "ring lacks post-quantum key exchange, but builds for phones with no CMake"
)]
pub fn crypto_provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

/// Returns the public authorities' root certificates.
///
/// They are bundled, because the platform's verifier panics on Android unless a window has set it
/// up.
fn roots() -> Arc<RootCertStore> {
    Arc::new(RootCertStore {
        roots: webpki_roots::TLS_SERVER_ROOTS.to_vec(),
    })
}

/// Returns a TLS configuration that trusts only the public authorities.
pub fn tls() -> Result<ClientConfig, Error> {
    let builder = ClientConfig::builder_with_provider(crypto_provider())
        .with_safe_default_protocol_versions()?;
    Ok(builder
        .with_root_certificates(roots())
        .with_no_client_auth())
}

/// Returns the pin of a certificate: its SHA-256 in hexadecimal.
pub fn pin_of(certificate: &[u8]) -> String {
    hex::encode(Sha256::digest(certificate))
}

/// A certificate verifier that accepts a host's pinned certificate, or else asks the public
/// authorities.
#[derive(Debug)]
pub struct Pins {
    by_host: Mutex<HashMap<String, String>>,
    authorities: Arc<WebPkiServerVerifier>,
}

impl Pins {
    /// Returns an empty set of pins, and a TLS configuration that honours those added later.
    pub fn with_config() -> Result<(Arc<Self>, ClientConfig), Error> {
        let authorities = WebPkiServerVerifier::builder_with_provider(roots(), crypto_provider())
            .build()
            .map_err(|error| Error::General(error.to_string()))?;
        let pins = Arc::new(Self {
            by_host: Mutex::default(),
            authorities,
        });
        let mut config = tls()?;
        config.dangerous().set_certificate_verifier(pins.clone());
        Ok((pins, config))
    }

    /// Pins a certificate for the host of the address `server`, in place of any earlier one.
    pub fn add(&self, server: &str, pin: String) {
        let host = reqwest::Url::parse(server)
            .ok()
            .and_then(|url| Some(url.host_str()?.replace(['[', ']'], "")));
        if let Some(host) = host {
            self.by_host.lock().insert(host, pin);
        }
    }
}

impl ServerCertVerifier for Pins {
    /// Accepts a pinned certificate whatever its name and dates: a field laptop changes its
    /// address, and clocks are wrong.
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer,
        chain: &[CertificateDer],
        name: &ServerName,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let is_pinned = self.by_host.lock().get(&*name.to_str()) == Some(&pin_of(certificate));
        if is_pinned {
            return Ok(ServerCertVerified::assertion());
        }
        self.authorities
            .verify_server_cert(certificate, chain, name, ocsp, now)
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.authorities
            .verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.authorities
            .verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.authorities.supported_verify_schemes()
    }
}
