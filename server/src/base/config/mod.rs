//! The configuration, from the optional file `stopa.toml` and from the environment.
//!
//! `packaging/stopa.toml` explains each setting.

pub mod email;
pub mod environment;
pub mod fcm;
pub mod sms;
pub mod web_push;

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::anyhow;
use jiff::tz::TimeZone;
use stopa_domain::casualties::BreathingLimits;
use stopa_domain::{Date, PhoneNumber, Travel};
use stopa_geodata::InFile;
use stopa_protocol::TileSource;
use stopa_texts::Language;

use crate::base::clock::now;
use crate::base::db::Location;

const FILE_NAME: &str = "stopa.toml";

/// All of the server's settings.
#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    /// The data folder.
    #[serde(skip)]
    pub data: PathBuf,
    /// Where the settings come from, for error messages: the file, and the variables that override
    /// it.
    #[serde(skip)]
    pub source: String,
    /// The folder that the paths in the settings are relative to.
    #[serde(skip)]
    pub folder: PathBuf,
    /// The address and port to listen on.
    pub listen: Option<String>,
    /// A PostgreSQL database to use in place of SQLite in the data folder.
    database_url: Option<PostgresUrl>,
    pub tls: Tls,
    pub proxies: Proxies,
    /// How many requests one person or tracker may make in a second, in the long run.
    pub requests_a_second: Option<NonZeroU16>,
    pub log: Log,
    /// How long an entry of the audit log is kept.
    pub keep_audit_days: Days<730>,
    /// Base maps from outside, beside Stopa's own.
    #[serde(rename = "tile_source")]
    pub tile_sources: Vec<TileSource>,
    #[serde(rename = "map_pack")]
    pub map_packs: Vec<MapPack>,
    /// The address that phones reach the server at, for QR codes. By default, it is the one that
    /// the console was opened at.
    pub public_url: Option<String>,
    /// The language of SMS, e-mail, and the messages that tell teams of a suspension or a handover.
    pub language: Language,
    pub time_zone: NamedTimeZone,
    /// Whether only commanders set a search's condition "dark". By default the sun does.
    pub manual_dark: bool,
    /// How long a search is kept after its closing.
    pub erase_after_days: Days<90>,
    pub paging: Paging,
    /// The assumptions behind arrival times.
    pub travel: Travel,
    pub triage: BreathingLimits,
    pub fcm: Option<fcm::Settings>,
    pub web_push: web_push::Settings,
    pub sms: Option<sms::Settings>,
    pub email: Option<email::Settings>,
}

/// A URL whose scheme is PostgreSQL's.
#[derive(serde::Deserialize)]
#[serde(try_from = "String")]
struct PostgresUrl(url::Url);

impl TryFrom<String> for PostgresUrl {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        match url::Url::parse(&text) {
            Ok(url) if matches!(url.scheme(), "postgres" | "postgresql") => Ok(Self(url)),
            _ => Err("database_url must be like postgres://USER:PASSWORD@HOST/DATABASE"),
        }
    }
}

/// The section `[tls]`. With nothing set, the server speaks plain HTTP.
#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tls {
    /// The PEM file of the certificate chain.
    pub certificate: Option<PathBuf>,
    /// The PEM file of the private key.
    pub key: Option<PathBuf>,
    /// Whether the server makes and signs a certificate for itself.
    pub own_certificate: bool,
}

impl Tls {
    fn validate(&self) -> Result<(), String> {
        let has_key = self.key.is_some();
        if self.certificate.is_some() != has_key || (self.own_certificate && has_key) {
            return Err("in [tls], give both certificate and key, or only own_certificate".into());
        }
        Ok(())
    }
}

/// The addresses of the proxies whose `X-Forwarded-For` is believed.
#[derive(serde::Deserialize)]
pub struct Proxies(pub Vec<IpAddr>);

impl Default for Proxies {
    fn default() -> Self {
        Self(vec![Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()])
    }
}

/// The section `[log]`.
#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Log {
    /// Whether each line is a JSON object.
    pub json: bool,
    /// Whether each request gets a line.
    pub requests: bool,
}

/// A named part of the regions, which phones can download by itself.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MapPack {
    pub name: String,
    /// The west, south, east and north edges, in degrees.
    pub bbox: [f64; 4],
}

impl MapPack {
    fn validate(&self) -> Result<(), String> {
        let [west, south, east, north] = self.bbox;
        if west < east && south < north {
            return Ok(());
        }
        Err(format!(
            "the bbox of the map pack \"{}\" must be west, south, east, north",
            self.name
        ))
    }
}

/// A time zone that is given by its name, such as "Europe/Prague".
#[derive(serde::Deserialize)]
#[serde(try_from = "String")]
pub struct NamedTimeZone(pub TimeZone);

impl Default for NamedTimeZone {
    fn default() -> Self {
        Self(TimeZone::get("Europe/Prague").unwrap_or(TimeZone::UTC))
    }
}

impl TryFrom<String> for NamedTimeZone {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        TimeZone::get(&name)
            .map(Self)
            .map_err(|_| format!("\"{name}\" is not a time zone, such as \"Europe/Prague\""))
    }
}

/// A duration that is given as a positive number of seconds.
#[derive(Clone, Copy, serde::Deserialize)]
#[serde(from = "NonZeroU16")]
pub struct Seconds(pub Duration);

impl From<NonZeroU16> for Seconds {
    fn from(count: NonZeroU16) -> Self {
        Self(Duration::from_secs(count.get().into()))
    }
}

/// A duration that is given as a positive number of days, and is otherwise `DEFAULT` days.
#[derive(Clone, Copy, serde::Deserialize)]
#[serde(from = "NonZeroU16")]
pub struct Days<const DEFAULT: u64>(pub Duration);

impl<const DEFAULT: u64> From<NonZeroU16> for Days<DEFAULT> {
    fn from(count: NonZeroU16) -> Self {
        Self(Duration::from_hours(24) * count.get().into())
    }
}

impl<const DEFAULT: u64> Default for Days<DEFAULT> {
    fn default() -> Self {
        Self(Duration::from_hours(DEFAULT * 24))
    }
}

/// The section `[paging]`: the times by which pages and alarms are repeated and escalated.
#[derive(serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Paging {
    /// The time between pushes to a phone that has not confirmed. An iOS sound lasts this long.
    pub repeat_after_s: Seconds,
    /// The time from a page until its SMS is due.
    pub sms_after_s: Seconds,
    /// The time until the board shows the number to phone.
    pub phone_after_s: Seconds,
    /// The first wait after a service has failed. FCM asks for no less.
    pub retry_after_s: Seconds,
    /// The time that one try of a service may take.
    pub timeout_s: Seconds,
    /// The time until an SOS that nobody has acknowledged sounds on every team's phone.
    pub escalate_sos_after_s: Seconds,
}

impl Default for Paging {
    fn default() -> Self {
        let seconds = |count| Seconds(Duration::from_secs(count));
        Self {
            repeat_after_s: seconds(30),
            sms_after_s: seconds(60),
            phone_after_s: seconds(180),
            retry_after_s: seconds(10),
            timeout_s: seconds(10),
            escalate_sos_after_s: seconds(60),
        }
    }
}

/// Returns the scheme, host and port of a tile source, or `None` unless it has one HTTP(S) host.
pub fn tile_origin(source: &TileSource) -> Option<String> {
    let url = reqwest::Url::parse(&source.url).ok()?;
    let origin = url.origin().ascii_serialization();
    let is_http = matches!(url.scheme(), "http" | "https");
    // The origin goes into the content security policy, where most of these have a meaning.
    let is_one_host = !origin.contains(['{', '*', ';', ',']);
    (is_http && is_one_host).then_some(origin)
}

/// Returns an error that names the file, and the line of its `text` at which TOML found a mistake.
fn error_at_line(path: &Path, text: &str, error: &toml::de::Error) -> anyhow::Error {
    let offset = error.span().map_or(0, |span| span.start);
    let before = text.bytes().take(offset);
    let line = before.filter(|&byte| byte == b'\n').count() + 1;
    let message = error.message().replace('\n', ", ");
    anyhow!("{}: line {line}: {message}", path.display())
}

impl Config {
    /// Reads `file`, or else the data folder's file if there is one, and applies the environment's
    /// overrides.
    pub fn read(data: &Path, file: Option<&Path>) -> anyhow::Result<Self> {
        let path = file.map_or_else(|| data.join(FILE_NAME), Path::to_owned);
        let bytes = if file.is_some() || path.exists() {
            std::fs::read(&path).in_file(&path)?
        } else {
            Vec::new()
        };
        let text = stopa_geodata::decode(&bytes);

        let overrides = environment::overrides(std::env::vars_os());
        let mut sources = vec![path.display().to_string()];
        sources.extend(overrides.iter().map(|(name, _)| name.clone()));
        let source = sources.join(" with ");

        let table = text
            .parse::<toml::Table>()
            .map_err(|error| error_at_line(&path, &text, &error))?;
        let settings = environment::apply(table, &overrides);
        // Only the file by itself knows a mistake's line, so it is parsed again.
        let explain = |error: toml::de::Error| match toml::from_str::<Self>(&text) {
            Err(file_error) if overrides.is_empty() || file_error.message() == error.message() => {
                error_at_line(&path, &text, &file_error)
            }
            _ => anyhow!("{source}: {}", error.to_string().trim().replace('\n', ", ")),
        };
        let config: Self = settings.try_into().map_err(explain)?;
        config
            .validate()
            .map_err(|cause| anyhow!("{source}: {cause}"))?;

        Ok(Self {
            data: data.to_owned(),
            source,
            folder: path.parent().unwrap_or(data).to_owned(),
            ..config
        })
    }

    /// Returns the default settings for a data folder, whatever its file and the environment say.
    pub fn defaults(data: &Path) -> Self {
        Self {
            data: data.to_owned(),
            ..Self::default()
        }
    }

    /// Returns where the database is.
    pub fn database(&self) -> Location {
        match &self.database_url {
            Some(PostgresUrl(url)) => Location::Postgres(url.clone()),
            None => Location::Sqlite(self.data.join("stopa.sqlite")),
        }
    }

    /// Returns today's date in the configured time zone.
    pub fn today(&self) -> Date {
        now().local(&self.time_zone.0).date()
    }

    /// Returns the country code of phone numbers that have none.
    pub fn country_code(&self) -> u16 {
        self.sms
            .as_ref()
            .and_then(|sms| sms.country_code)
            .unwrap_or(PhoneNumber::DEFAULT_COUNTRY_CODE)
    }

    /// Finds the first mistake that the settings' types cannot rule out.
    fn validate(&self) -> Result<(), String> {
        for source in &self.tile_sources {
            validate_tile_source(source)?;
        }
        for pack in &self.map_packs {
            pack.validate()?;
        }
        if let Some(url) = &self.public_url
            && !url.starts_with("https://")
            && !url.starts_with("http://")
        {
            return Err("public_url must be like https://stopa.example.org".into());
        }
        self.tls.validate()?;
        if self.triage.slowest >= self.triage.fastest {
            return Err("in [triage], slowest must be below fastest".into());
        }
        if !self.travel.is_valid() {
            return Err(
                "in [travel], a speed must be from 1 to 300 km/h, and a drop at most 90 %".into(),
            );
        }
        Ok(())
    }
}

fn validate_tile_source(source: &TileSource) -> Result<(), String> {
    let has = |part| source.url.contains(part);
    let has_placeholders = ["{z}", "{x}", "{y}"].into_iter().all(has) || has("{bbox-epsg-3857}");
    if tile_origin(source).is_none() || !has_placeholders {
        let needs = "an http(s) address of one host, \
                     with {z}, {x} and {y}, or with {bbox-epsg-3857}";
        return Err(format!("the tile source \"{}\" needs {needs}", source.name));
    }
    Ok(())
}
