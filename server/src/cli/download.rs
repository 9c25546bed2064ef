//! Fetches a region's sources from the web, and goes on where an interrupted download stopped.

use std::fs;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use reqwest::header::{CONTENT_RANGE, ETAG, IF_RANGE, LAST_MODIFIED, RANGE};
use reqwest::{Client, Response, StatusCode, Url};
use sha2::{Digest, Sha256};

const PATIENCE: Duration = Duration::from_secs(60);
/// In a row that bring nothing.
const ATTEMPTS: usize = 3;

/// The path itself, or for a URL the file in `<data>/downloads` that it was fetched to.
pub async fn local(source: PathBuf, data: &Path) -> Result<PathBuf> {
    let Some(address) = source
        .to_str()
        .filter(|text| text.starts_with("http://") || text.starts_with("https://"))
    else {
        return Ok(source);
    };
    let fetched = async { Download::new(address.parse()?, data)?.finish().await };
    fetched
        .await
        .map_err(|error| anyhow!("{address}: {}", error.root_cause()))
}

struct Download {
    url: Url,
    http: Client,
    file: PathBuf,
    partial: PathBuf,
    /// Holds the ETag or date of the version that is on disk, whole or in part.
    version: PathBuf,
}

fn version_of(response: &Response) -> Option<&str> {
    let header = |name| response.headers().get(name)?.to_str().ok();
    header(ETAG)
        .filter(|tag| !tag.starts_with("W/"))
        .or_else(|| header(LAST_MODIFIED))
}

impl Download {
    fn new(url: Url, data: &Path) -> Result<Self> {
        let folder = data
            .join("downloads")
            .join(hex::encode(&Sha256::digest(url.as_str())[..8]));
        fs::create_dir_all(&folder)?;
        // An .hgt file is placed by its name.
        let name = url.path().rsplit('/').next().unwrap_or_default().replace(
            |letter: char| !letter.is_ascii_alphanumeric() && letter != '.',
            "_",
        );
        let http = Client::builder()
            .tls_backend_preconfigured(stopa_client::tls()?)
            .user_agent(concat!("Stopa/", env!("CARGO_PKG_VERSION")));
        let http = http
            .no_gzip()
            .connect_timeout(PATIENCE)
            .read_timeout(PATIENCE)
            .build()?;
        let name = if name.trim_matches('.').is_empty() {
            "download"
        } else {
            &name
        };
        Ok(Self {
            url,
            http,
            file: folder.join(name),
            partial: folder.join(".partial"),
            version: folder.join(".version"),
        })
    }

    async fn finish(self) -> Result<PathBuf> {
        let mut failures = 0;
        let mut furthest = 0;
        loop {
            match self.attempt().await {
                Ok(()) => return Ok(self.file),
                Err(error) => {
                    let length = self.partial.metadata().map_or(0, |partial| partial.len());
                    failures = if length > furthest { 0 } else { failures + 1 };
                    furthest = furthest.max(length);
                    let is_passing = error
                        .downcast_ref::<reqwest::Error>()
                        .is_some_and(|error| !error.is_status());
                    if !is_passing || failures >= ATTEMPTS {
                        return Err(error);
                    }
                }
            }
        }
    }

    async fn attempt(&self) -> Result<()> {
        let known = fs::read_to_string(&self.version)
            .ok()
            .filter(|version| !version.is_empty());
        let mut have = self.partial.metadata().map_or(0, |partial| partial.len());
        let mut request = self.http.get(self.url.clone());
        // Without a version, two halves could be of two different files.
        if let Some(version) = known.as_ref().filter(|_| have > 0) {
            request = request
                .header(RANGE, format!("bytes={have}-"))
                .header(IF_RANGE, version);
        }
        let mut response = request.send().await?;
        if response.status() == StatusCode::RANGE_NOT_SATISFIABLE {
            response = self.http.get(self.url.clone()).send().await?;
        }
        match response.status() {
            StatusCode::OK
                if self.file.exists()
                    && have == 0
                    && known.is_some()
                    && known.as_deref() == version_of(&response) =>
            {
                return Ok(());
            }
            StatusCode::OK => {
                have = 0;
                File::create(&self.partial)?;
                fs::remove_file(&self.file).ok();
                fs::write(&self.version, version_of(&response).unwrap_or_default())?;
            }
            StatusCode::PARTIAL_CONTENT
                if response.headers().get(CONTENT_RANGE).is_some_and(|range| {
                    range
                        .as_bytes()
                        .starts_with(format!("bytes {have}-").as_bytes())
                }) => {}
            status => bail!("the server answered {status}"),
        }

        let style =
            ProgressStyle::with_template("{msg} {wide_bar} {bytes} of {total_bytes}, {eta} left")?;
        let name = self
            .file
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let bar =
            ProgressBar::new(have + response.content_length().unwrap_or(0)).with_position(have);
        let bar = bar
            .with_style(style)
            .with_message(name)
            .with_finish(ProgressFinish::AndClear);
        let mut file = File::options().append(true).open(&self.partial)?;
        while let Some(chunk) = response.chunk().await? {
            file.write_all(&chunk)?;
            bar.inc(chunk.len() as u64);
        }
        fs::rename(&self.partial, &self.file).context("it cannot be saved")
    }
}
