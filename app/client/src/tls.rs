//! Which certificates are trusted: those of the public authorities, and a server's own once it has been pinned.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::CryptoProvider;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::{ClientConfig, DigitallySignedStruct, Error, RootCertStore, SignatureScheme};
use sha2::{Digest, Sha256};

#[expect(
    deprecated,
    reason = "ring lacks post-quantum key exchange, but builds for phones with no CMake"
)]
pub fn cryptography() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

/// Bundled, because the platform's verifier panics on Android unless a window has set it up.
fn roots() -> Arc<RootCertStore> {
    Arc::new(RootCertStore {
        roots: webpki_roots::TLS_SERVER_ROOTS.to_vec(),
    })
}

/// Trusts the public authorities only.
pub fn tls() -> Result<ClientConfig, Error> {
    let builder = ClientConfig::builder_with_provider(cryptography())
        .with_safe_default_protocol_versions()?;
    Ok(builder
        .with_root_certificates(roots())
        .with_no_client_auth())
}

pub fn pin_of(certificate: &[u8]) -> String {
    hex::encode(Sha256::digest(certificate))
}

#[derive(Debug)]
pub struct Pins {
    by_host: Mutex<HashMap<String, String>>,
    authorities: Arc<WebPkiServerVerifier>,
}

impl Pins {
    /// None yet, and the configuration that will honour them.
    pub fn with_config() -> Result<(Arc<Self>, ClientConfig), Error> {
        let authorities =
            WebPkiServerVerifier::builder_with_provider(roots(), cryptography()).build();
        let authorities = authorities.map_err(|error| Error::General(error.to_string()))?;
        let pins = Arc::new(Self {
            by_host: Mutex::default(),
            authorities,
        });
        let mut config = tls()?;
        config.dangerous().set_certificate_verifier(pins.clone());
        Ok((pins, config))
    }

    pub fn add(&self, server: &str, pin: String) {
        let host = reqwest::Url::parse(server)
            .ok()
            .and_then(|url| Some(url.host_str()?.replace(['[', ']'], "")));
        self.by_host
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .extend(host.map(|host| (host, pin)));
    }
}

impl ServerCertVerifier for Pins {
    /// A pinned certificate needs no name or date: a field laptop changes its address, and clocks are wrong.
    fn verify_server_cert(
        &self,
        own: &CertificateDer,
        chain: &[CertificateDer],
        name: &ServerName,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        if self
            .by_host
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&*name.to_str())
            == Some(&pin_of(own))
        {
            return Ok(ServerCertVerified::assertion());
        }
        self.authorities
            .verify_server_cert(own, chain, name, ocsp, now)
    }

    fn verify_tls12_signature(
        &self,
        text: &[u8],
        own: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.authorities.verify_tls12_signature(text, own, signed)
    }

    fn verify_tls13_signature(
        &self,
        text: &[u8],
        own: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.authorities.verify_tls13_signature(text, own, signed)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.authorities.supported_verify_schemes()
    }
}
