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

/// The longest wait for a connection, and for the next bytes.
const STALL_TIMEOUT: Duration = Duration::from_secs(60);
/// The number of attempts in a row that may bring nothing new before a download fails.
const MAX_FAILED_ATTEMPTS: usize = 3;

/// Returns `source` if it is a path. If it is a URL, fetches it into `<data>/downloads` and returns
/// that file's path.
pub async fn fetch_if_url(source: PathBuf, data: &Path) -> Result<PathBuf> {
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

/// The download of one URL, which has a folder to itself.
struct Download {
    url: Url,
    http: Client,
    /// Where the file goes once it is whole.
    file: PathBuf,
    /// The file that holds the bytes fetched so far.
    partial: PathBuf,
    /// The file that holds the ETag or date of the version that is on disk, whole or in part.
    version_file: PathBuf,
}

/// Returns what names the version of a response's file: its strong ETag, or else its date.
fn version_of(response: &Response) -> Option<&str> {
    let header = |name| response.headers().get(name)?.to_str().ok();
    header(ETAG)
        .filter(|tag| !tag.starts_with("W/"))
        .or_else(|| header(LAST_MODIFIED))
}

/// Returns whether a partial response begins at the byte `offset`.
fn starts_at(response: &Response, offset: u64) -> bool {
    let expected = format!("bytes {offset}-");
    response
        .headers()
        .get(CONTENT_RANGE)
        .is_some_and(|range| range.as_bytes().starts_with(expected.as_bytes()))
}

/// Returns a safe name for a URL's file. It keeps the URL's own name where it can, since an .hgt
/// file is placed by its name.
fn file_name_of(url: &Url) -> String {
    let last_segment = url.path().rsplit('/').next().unwrap_or_default();
    let is_unsafe = |letter: char| !letter.is_ascii_alphanumeric() && letter != '.';
    let name = last_segment.replace(is_unsafe, "_");
    if name.trim_matches('.').is_empty() {
        "download".to_owned()
    } else {
        name
    }
}

impl Download {
    fn new(url: Url, data: &Path) -> Result<Self> {
        let folder = data
            .join("downloads")
            .join(hex::encode(&Sha256::digest(url.as_str())[..8]));
        fs::create_dir_all(&folder)?;

        let http = Client::builder()
            .tls_backend_preconfigured(stopa_client::tls()?)
            .user_agent(concat!("Stopa/", env!("CARGO_PKG_VERSION")))
            .no_gzip()
            .connect_timeout(STALL_TIMEOUT)
            .read_timeout(STALL_TIMEOUT)
            .build()?;
        Ok(Self {
            file: folder.join(file_name_of(&url)),
            partial: folder.join(".partial"),
            version_file: folder.join(".version"),
            url,
            http,
        })
    }

    /// Returns how many bytes have been fetched so far.
    fn partial_bytes(&self) -> u64 {
        self.partial.metadata().map_or(0, |partial| partial.len())
    }

    /// Fetches the file and returns its path. After a network error it tries again, for as long as
    /// that brings progress.
    async fn finish(self) -> Result<PathBuf> {
        let mut failures = 0;
        let mut furthest = 0;
        while let Err(error) = self.attempt().await {
            let length = self.partial_bytes();
            if length > furthest {
                furthest = length;
                failures = 0;
            } else {
                failures += 1;
            }

            let is_transient = error
                .downcast_ref::<reqwest::Error>()
                .is_some_and(|error| !error.is_status());
            if !is_transient || failures >= MAX_FAILED_ATTEMPTS {
                return Err(error);
            }
        }
        Ok(self.file)
    }

    /// Tries once to bring the file up to date: it is kept, resumed, or fetched from its start.
    async fn attempt(&self) -> Result<()> {
        let known_version = fs::read_to_string(&self.version_file)
            .ok()
            .filter(|version| !version.is_empty());
        let offset = self.partial_bytes();
        let response = self.request(offset, known_version.as_deref()).await?;

        let is_up_to_date = self.file.exists()
            && offset == 0
            && known_version.is_some()
            && known_version.as_deref() == version_of(&response);
        match response.status() {
            StatusCode::OK if is_up_to_date => Ok(()),
            StatusCode::OK => {
                File::create(&self.partial)?;
                fs::remove_file(&self.file).ok();
                let version = version_of(&response).unwrap_or_default();
                fs::write(&self.version_file, version)?;
                self.save(response, 0).await
            }
            StatusCode::PARTIAL_CONTENT if starts_at(&response, offset) => {
                self.save(response, offset).await
            }
            status => bail!("the server answered {status}"),
        }
    }

    /// Asks for the rest of `version` from the byte `offset` on, or else for the whole file.
    async fn request(&self, offset: u64, version: Option<&str>) -> Result<Response> {
        let mut request = self.http.get(self.url.clone());
        // Without a version, two halves could be of two different files.
        if let Some(version) = version
            && offset > 0
        {
            request = request
                .header(RANGE, format!("bytes={offset}-"))
                .header(IF_RANGE, version);
        }

        let mut response = request.send().await?;
        if response.status() == StatusCode::RANGE_NOT_SATISFIABLE {
            response = self.http.get(self.url.clone()).send().await?;
        }
        Ok(response)
    }

    /// Appends the response's body to the `offset` bytes that are there, with a progress bar, and
    /// puts the whole file in its place.
    async fn save(&self, mut response: Response, offset: u64) -> Result<()> {
        let style =
            ProgressStyle::with_template("{msg} {wide_bar} {bytes} of {total_bytes}, {eta} left")?;
        let name = self.file.file_name().unwrap_or_default();
        let bar = ProgressBar::new(offset + response.content_length().unwrap_or(0))
            .with_position(offset)
            .with_style(style)
            .with_message(name.to_string_lossy().into_owned())
            .with_finish(ProgressFinish::AndClear);

        let mut file = File::options().append(true).open(&self.partial)?;
        while let Some(chunk) = response.chunk().await? {
            file.write_all(&chunk)?;
            bar.inc(chunk.len() as u64);
        }
        fs::rename(&self.partial, &self.file).context("it cannot be saved")
    }
}
