//! `stopa.toml`, which is optional. `packaging/stopa.toml` explains each setting.

pub mod email;
pub mod environment;
pub mod fcm;
pub mod sms;
pub mod web_push;

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::tz::TimeZone;
use stopa_domain::casualties::BreathingLimits;
use stopa_domain::{Date, PhoneNumber, Travel};
use stopa_geodata::InFile;
use stopa_protocol::TileSource;
use stopa_texts::Language;

use crate::base::clock::now;
use crate::base::db::Location;

const FILE: &str = "stopa.toml";

#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    /// The data folder.
    #[serde(skip)]
    pub data: PathBuf,
    /// What to blame for a mistake: the file, and the variables that override it.
    #[serde(skip)]
    pub source: String,
    /// What the paths in it are relative to.
    #[serde(skip)]
    pub folder: PathBuf,
    pub listen: Option<String>,
    database_url: Option<PostgresUrl>,
    pub tls: Tls,
    pub proxies: Proxies,
    /// Of one person or tracker.
    pub requests_a_second: Option<NonZeroU16>,
    pub log: Log,
    pub keep_audit_days: Days<730>,
    #[serde(rename = "tile_source")]
    pub tile_sources: Vec<TileSource>,
    #[serde(rename = "map_pack")]
    pub map_packs: Vec<MapPack>,
    /// The address that phones reach the server at, for QR codes. Without it, the one that the console was opened at.
    pub public_url: Option<String>,
    /// Of SMS and e-mail.
    pub language: Language,
    pub time_zone: Zone,
    /// From the closing of a search.
    pub erase_after_days: Days<90>,
    pub paging: Paging,
    pub travel: Travel,
    pub triage: BreathingLimits,
    pub fcm: Option<fcm::Settings>,
    pub web_push: web_push::Settings,
    pub sms: Option<sms::Settings>,
    pub email: Option<email::Settings>,
}

#[derive(serde::Deserialize)]
#[serde(try_from = "String")]
struct PostgresUrl(url::Url);

impl TryFrom<String> for PostgresUrl {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let url = url::Url::parse(&text)
            .ok()
            .filter(|url| matches!(url.scheme(), "postgres" | "postgresql"));
        url.map(Self)
            .ok_or("database_url must be like postgres://USER:PASSWORD@HOST/DATABASE")
    }
}

#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tls {
    pub certificate: Option<PathBuf>,
    pub key: Option<PathBuf>,
    pub own_certificate: bool,
}

/// Those whose `X-Forwarded-For` is believed.
#[derive(serde::Deserialize)]
pub struct Proxies(pub Vec<IpAddr>);

impl Default for Proxies {
    fn default() -> Self {
        Self(vec![Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()])
    }
}

#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Log {
    pub json: bool,
    /// A line for each request.
    pub requests: bool,
}

/// A named part of the regions, to download apart.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MapPack {
    pub name: String,
    /// West, south, east and north.
    pub bbox: [f64; 4],
}

#[derive(serde::Deserialize)]
#[serde(try_from = "String")]
pub struct Zone(pub TimeZone);

impl Default for Zone {
    fn default() -> Self {
        Self(TimeZone::get("Europe/Prague").unwrap_or(TimeZone::UTC))
    }
}

impl TryFrom<String> for Zone {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        TimeZone::get(&name)
            .map(Self)
            .map_err(|_| format!("\"{name}\" is not a time zone, such as \"Europe/Prague\""))
    }
}

#[derive(Clone, Copy, serde::Deserialize)]
#[serde(from = "NonZeroU16")]
pub struct Seconds(pub Duration);

impl From<NonZeroU16> for Seconds {
    fn from(count: NonZeroU16) -> Self {
        Self(Duration::from_secs(count.get().into()))
    }
}

#[derive(Clone, Copy, serde::Deserialize)]
#[serde(from = "NonZeroU16")]
pub struct Days<const USUAL: u64>(pub Duration);

impl<const USUAL: u64> From<NonZeroU16> for Days<USUAL> {
    fn from(count: NonZeroU16) -> Self {
        Self(Duration::from_hours(24) * count.get().into())
    }
}

impl<const USUAL: u64> Default for Days<USUAL> {
    fn default() -> Self {
        Self(Duration::from_hours(USUAL * 24))
    }
}

#[derive(serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Paging {
    /// Between pushes to a silent phone. An iOS sound lasts this long.
    pub repeat_after_s: Seconds,
    pub sms_after_s: Seconds,
    pub phone_after_s: Seconds,
    /// The first wait after a service has failed. FCM asks for no less.
    pub retry_after_s: Seconds,
    pub timeout_s: Seconds,
    /// Until an SOS that nobody has acknowledged sounds on every team's phone.
    pub escalate_sos_after_s: Seconds,
}

impl Default for Paging {
    fn default() -> Self {
        let [
            repeat_after_s,
            sms_after_s,
            phone_after_s,
            retry_after_s,
            timeout_s,
            escalate_sos_after_s,
        ] = [30, 60, 180, 10, 10, 60].map(|count| Seconds(Duration::from_secs(count)));
        Self {
            repeat_after_s,
            sms_after_s,
            phone_after_s,
            retry_after_s,
            timeout_s,
            escalate_sos_after_s,
        }
    }
}

/// The scheme, host and port.
pub fn origin(source: &TileSource) -> Option<String> {
    let url = reqwest::Url::parse(&source.url)
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https"))?;
    Some(url.origin().ascii_serialization()).filter(|origin| !origin.contains(['{', '*', ';', ',']))
}

impl Config {
    /// From `file`, or else from the one in `data` if there is one, and then from the environment.
    pub fn read(data: &Path, file: Option<&Path>) -> anyhow::Result<Self> {
        let path = file.map_or_else(|| data.join(FILE), Path::to_owned);
        let bytes = if file.is_some() || path.exists() {
            std::fs::read(&path).in_file(&path)?
        } else {
            Vec::new()
        };
        let text = stopa_geodata::decode(&bytes);
        let overrides = environment::overrides(std::env::vars_os());
        let names = overrides.iter().map(|(name, _)| name.clone());
        let source = [path.display().to_string()]
            .into_iter()
            .chain(names)
            .collect::<Vec<_>>()
            .join(" with ");
        let in_file = |error: toml::de::Error| {
            let line = text
                .bytes()
                .take(error.span().map_or(0, |own| own.start))
                .filter(|&byte| byte == b'\n')
                .count()
                + 1;
            anyhow::anyhow!(
                "{}: line {line}: {}",
                path.display(),
                error.message().replace('\n', ", ")
            )
        };
        let settings = environment::applied(text.parse().map_err(in_file)?, &overrides);
        // Only the file by itself knows a mistake's line.
        let config: Self =
            settings
                .try_into()
                .map_err(|error| match toml::from_str::<Self>(&text) {
                    Err(own) if overrides.is_empty() || own.message() == error.message() => {
                        in_file(own)
                    }
                    _ => anyhow::anyhow!(
                        "{source}: {}",
                        error.to_string().trim().replace('\n', ", ")
                    ),
                })?;
        config
            .check()
            .map_err(|cause| anyhow::anyhow!("{source}: {cause}"))?;
        Ok(Self {
            data: data.to_owned(),
            source,
            folder: path.parent().unwrap_or(data).to_owned(),
            ..config
        })
    }

    /// The usual settings, whatever the environment says.
    pub fn usual(data: &Path) -> Self {
        Self {
            data: data.to_owned(),
            ..Self::default()
        }
    }

    pub fn database(&self) -> Location {
        let url = self
            .database_url
            .as_ref()
            .map(|url| Location::Postgres(url.0.clone()));
        url.unwrap_or_else(|| Location::Sqlite(self.data.join("stopa.sqlite")))
    }

    /// Today's date in the configured time zone.
    pub fn today(&self) -> Date {
        now().local(&self.time_zone.0).date()
    }

    /// The country code of phone numbers that have none.
    pub fn country_code(&self) -> u16 {
        self.sms
            .as_ref()
            .and_then(|sms| sms.country_code)
            .unwrap_or(PhoneNumber::DEFAULT_COUNTRY_CODE)
    }

    fn check(&self) -> Result<(), String> {
        for source in &self.tile_sources {
            let has = |part| source.url.contains(part);
            if origin(source).is_none()
                || !(["{z}", "{x}", "{y}"].into_iter().all(has) || has("{bbox-epsg-3857}"))
            {
                let needs = "an http(s) address of one host, with {z}, {x} and {y}, or with {bbox-epsg-3857}";
                return Err(format!("the tile source \"{}\" needs {needs}", source.name));
            }
        }
        let Tls {
            certificate,
            key,
            own_certificate,
        } = &self.tls;
        if let Some(pack) = self
            .map_packs
            .iter()
            .find(|pack| !(pack.bbox[0] < pack.bbox[2] && pack.bbox[1] < pack.bbox[3]))
        {
            Err(format!(
                "the bbox of the map pack \"{}\" must be west, south, east, north",
                pack.name
            ))
        } else if self
            .public_url
            .iter()
            .any(|url| !url.starts_with("https://") && !url.starts_with("http://"))
        {
            Err("public_url must be like https://stopa.example.org".into())
        } else if certificate.is_some() != key.is_some() || (*own_certificate && key.is_some()) {
            Err("in [tls], give both certificate and key, or only own_certificate".into())
        } else if self.triage.slowest >= self.triage.fastest {
            Err("in [triage], slowest must be below fastest".into())
        } else if !self.travel.is_sound() {
            Err("in [travel], a speed must be from 1 to 300 km/h, and a drop at most 90 %".into())
        } else {
            Ok(())
        }
    }
}
