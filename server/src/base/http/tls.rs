//! The server's certificate: one from files, or a self-signed one that the app pins.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use anyhow::{Context, ensure};
use parking_lot::Mutex;
use rustls::ServerConfig;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};

use crate::base::config::Config;

/// The certificate and key with which the server speaks TLS.
pub struct Identity {
    /// The SHA-256 that the app pins, if the certificate is self-signed.
    pub pin: Option<String>,
    /// The files that the certificate comes from, unless it is self-signed.
    files: Option<PemFiles>,
    loaded: Mutex<LoadedCertificate>,
}

/// The paths of a certificate chain and its key.
struct PemFiles {
    chain: PathBuf,
    key: PathBuf,
}

/// When the chain's file and the key's file were last written, where that is known.
type ModifiedTimes = [Option<SystemTime>; 2];

/// The certificate in use.
struct LoadedCertificate {
    /// The files' times at the last try to read them.
    modified: ModifiedTimes,
    config: Arc<ServerConfig>,
}

impl Identity {
    /// Loads a certificate that [`new_certificate`] has made.
    pub fn self_signed(pem: &str) -> anyhow::Result<Self> {
        let pem = pem.as_bytes();
        let certificate = CertificateDer::from_pem_slice(pem)?;
        let loaded = LoadedCertificate {
            modified: [None, None],
            config: server_config(pem, pem)?,
        };
        Ok(Self {
            pin: Some(stopa_client::pin_of(&certificate)),
            files: None,
            loaded: Mutex::new(loaded),
        })
    }

    /// Loads the certificate that the configuration names, if it names one.
    pub fn from_files(config: &Config) -> anyhow::Result<Option<Self>> {
        let (Some(chain), Some(key)) = (&config.tls.certificate, &config.tls.key) else {
            return Ok(None);
        };
        let files = PemFiles {
            chain: config.folder.join(chain),
            key: config.folder.join(key),
        };
        let loaded = LoadedCertificate {
            modified: files.modified(),
            config: files.read()?,
        };
        Ok(Some(Self {
            pin: None,
            files: Some(files),
            loaded: Mutex::new(loaded),
        }))
    }

    /// Returns the TLS settings for a new connection, after reading the files again if they have
    /// changed. While they cannot be read, the old certificate stays.
    pub fn current(&self) -> Arc<ServerConfig> {
        let Some(files) = &self.files else {
            return self.loaded.lock().config.clone();
        };

        let modified = files.modified();
        let mut loaded = self.loaded.lock();
        if loaded.modified != modified {
            loaded.modified = modified;
            match files.read() {
                Ok(renewed) => loaded.config = renewed,
                Err(error) => tracing::warn!(
                    cause = format!("{error:#}"),
                    "the old certificate stays in use"
                ),
            }
        }
        loaded.config.clone()
    }
}

impl PemFiles {
    fn read(&self) -> anyhow::Result<Arc<ServerConfig>> {
        let chain = std::fs::read(&self.chain).context(self.chain.display().to_string())?;
        let key = std::fs::read(&self.key).context(self.key.display().to_string())?;
        server_config(&chain, &key)
            .with_context(|| format!("{} and {}", self.chain.display(), self.key.display()))
    }

    fn modified(&self) -> ModifiedTimes {
        [&self.chain, &self.key].map(|file| file.metadata().ok()?.modified().ok())
    }
}

/// Makes a self-signed certificate for this machine and for the host of `public_url`. Returns it
/// as PEM, followed by its key.
pub fn new_certificate(config: &Config) -> anyhow::Result<String> {
    let mut names = vec!["localhost".to_owned(), "127.0.0.1".to_owned()];
    if let Some(public_url) = &config.public_url
        && let Ok(url) = url::Url::parse(public_url)
        && let Some(host) = url.host_str()
    {
        names.push(host.to_owned());
    }

    let key = rcgen::KeyPair::generate()?;
    let mut params = rcgen::CertificateParams::new(names)?;
    params
        .distinguished_name
        .push(rcgen::DnType::CommonName, "Stopa");
    Ok(params.self_signed(&key)?.pem() + &key.serialize_pem())
}

/// Builds the TLS settings from a chain and a key in PEM form.
fn server_config(chain: &[u8], key: &[u8]) -> anyhow::Result<Arc<ServerConfig>> {
    let chain = CertificateDer::pem_slice_iter(chain)
        .collect::<Result<Vec<_>, _>>()
        .unwrap_or_default();
    ensure!(!chain.is_empty(), "there is no certificate in PEM form");
    let key = PrivateKeyDer::from_pem_slice(key)
        .ok()
        .context("there is no private key in PEM form, without a password")?;

    let config = ServerConfig::builder_with_provider(stopa_client::crypto_provider())
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(chain, key)
        .context("the key does not fit the certificate")?;
    Ok(Arc::new(config))
}
