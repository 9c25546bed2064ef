//! An organisation's private certificate authority, which a channel trusts in place of the public
//! ones.

use std::path::Path;

use anyhow::{Context, ensure};
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};

/// The certificates in the file that a `ca_certificate` setting names.
pub struct Authority {
    pub certificates: Vec<CertificateDer<'static>>,
    roots: RootCertStore,
}

impl Authority {
    /// Reads the certificates from a file. An error names the setting and the file.
    pub fn read(file: &Path) -> anyhow::Result<Self> {
        let setting = || format!("ca_certificate {}", file.display());
        let bytes = std::fs::read(file).with_context(setting)?;
        Self::parse(bytes).with_context(setting)
    }

    /// Parses any number of certificates as PEM, or one as DER, which is how Windows exports it.
    fn parse(bytes: Vec<u8>) -> anyhow::Result<Self> {
        let text = stopa_geodata::decode(&bytes);
        let certificates: Vec<CertificateDer<'static>> = if text.contains("-----BEGIN") {
            let sections: Result<Vec<_>, _> =
                CertificateDer::pem_slice_iter(text.as_bytes()).collect();
            sections
                .ok()
                .context("the PEM text is damaged or cut short")?
        } else {
            vec![CertificateDer::from(bytes)]
        };
        ensure!(
            !certificates.is_empty(),
            "the file has no BEGIN CERTIFICATE section"
        );
        let mut roots = RootCertStore::empty();
        for certificate in &certificates {
            roots
                .add(certificate.clone())
                .ok()
                .context("this is not a certificate in PEM or DER form")?;
        }
        Ok(Self {
            certificates,
            roots,
        })
    }

    /// Returns TLS settings that trust these certificates and no others.
    pub fn client_config(self) -> anyhow::Result<ClientConfig> {
        let builder = ClientConfig::builder_with_provider(stopa_client::crypto_provider())
            .with_safe_default_protocol_versions()?;
        Ok(builder
            .with_root_certificates(self.roots)
            .with_no_client_auth())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn certificates_are_read_as_tools_save_them_and_anything_else_is_named() {
        let made = rcgen::generate_simple_self_signed(["ca.test".to_owned()]).unwrap();
        let pem = made.cert.pem();
        let count = |bytes: Vec<u8>| Authority::parse(bytes).unwrap().certificates.len();
        assert_eq!(count(made.cert.der().to_vec()), 1);
        assert_eq!(
            count(format!("subject=CN = ca.test\n{pem}\n{pem}").into_bytes()),
            2
        );
        let from_windows = format!("\u{feff}{}", pem.replace('\n', "\r\n"));
        assert_eq!(
            count(
                from_windows
                    .encode_utf16()
                    .flat_map(u16::to_le_bytes)
                    .collect()
            ),
            1
        );
        assert_eq!(count(from_windows.into_bytes()), 1);

        let error = |text: &str| Authority::parse(text.into()).err().unwrap().to_string();
        assert!(error("").contains("not a certificate"));
        assert!(error(&pem[..200]).contains("cut short"));
        assert!(error(&made.signing_key.serialize_pem()).contains("no BEGIN CERTIFICATE"));
    }
}
