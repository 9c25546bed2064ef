//! The server's certificate: from files, or its own, which the app pins.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use anyhow::{Context, ensure};
use parking_lot::Mutex;
use rustls::ServerConfig;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};

use crate::base::config::Config;

pub struct Identity {
    /// Of a certificate of its own.
    pub pin: Option<String>,
    /// The chain and the key.
    files: Vec<PathBuf>,
    /// With the times at which the files were written.
    loaded: Mutex<(Vec<Option<SystemTime>>, Arc<ServerConfig>)>,
}

/// As PEM, with its key.
pub fn new_certificate(config: &Config) -> anyhow::Result<String> {
    let public = config
        .public_url
        .iter()
        .filter_map(|url| Some(url::Url::parse(url).ok()?.host_str()?.to_owned()));
    let names = ["localhost", "127.0.0.1"]
        .map(String::from)
        .into_iter()
        .chain(public);
    let key = rcgen::KeyPair::generate()?;
    let mut about = rcgen::CertificateParams::new(names.collect::<Vec<_>>())?;
    about
        .distinguished_name
        .push(rcgen::DnType::CommonName, "Stopa");
    Ok(about.self_signed(&key)?.pem() + &key.serialize_pem())
}

fn server_config(chain: &[u8], key: &[u8]) -> anyhow::Result<Arc<ServerConfig>> {
    let chain = CertificateDer::pem_slice_iter(chain)
        .collect::<Result<Vec<_>, _>>()
        .unwrap_or_default();
    ensure!(!chain.is_empty(), "there is no certificate in PEM form");
    let key = PrivateKeyDer::from_pem_slice(key)
        .ok()
        .context("there is no private key in PEM form, without a password")?;
    let builder = ServerConfig::builder_with_provider(stopa_client::cryptography())
        .with_safe_default_protocol_versions()?;
    Ok(Arc::new(
        builder
            .with_no_client_auth()
            .with_single_cert(chain, key)
            .context("the key does not fit the certificate")?,
    ))
}

fn read(files: &[PathBuf]) -> anyhow::Result<Arc<ServerConfig>> {
    let [chain, key] =
        [&files[0], &files[1]].map(|file| std::fs::read(file).context(file.display().to_string()));
    server_config(&chain?, &key?)
        .with_context(|| format!("{} and {}", files[0].display(), files[1].display()))
}

fn written(files: &[PathBuf]) -> Vec<Option<SystemTime>> {
    files
        .iter()
        .map(|file| file.metadata().and_then(|own| own.modified()).ok())
        .collect()
}

impl Identity {
    pub fn own(pem: &str) -> anyhow::Result<Self> {
        let pin = Some(stopa_client::pin_of(&CertificateDer::from_pem_slice(
            pem.as_bytes(),
        )?));
        Ok(Self {
            pin,
            files: Vec::new(),
            loaded: Mutex::new((Vec::new(), server_config(pem.as_bytes(), pem.as_bytes())?)),
        })
    }

    /// None if the configuration names none.
    pub fn from_files(config: &Config) -> anyhow::Result<Option<Self>> {
        let (Some(chain), Some(key)) = (&config.tls.certificate, &config.tls.key) else {
            return Ok(None);
        };
        let files = vec![config.folder.join(chain), config.folder.join(key)];
        Ok(Some(Self {
            pin: None,
            loaded: Mutex::new((written(&files), read(&files)?)),
            files,
        }))
    }

    /// Renewed files count from the next connection. While they cannot be read, the old ones stay.
    pub fn current(&self) -> Arc<ServerConfig> {
        let times = written(&self.files);
        let (known, config) = &mut *self.loaded.lock();
        if std::mem::replace(known, times.clone()) != times {
            match read(&self.files) {
                Ok(renewed) => *config = renewed,
                Err(error) => tracing::warn!(
                    cause = format!("{error:#}"),
                    "the old certificate stays in use"
                ),
            }
        }
        config.clone()
    }
}
