//! `stopa.toml` in the data folder. It is optional.

use std::num::NonZeroU16;
use std::path::Path;
use std::time::Duration;

use jiff::tz::TimeZone;
use stopa_domain::Travel;
use stopa_domain::casualties::BreathingLimits;
use stopa_geodata::{FileError, InFile};
use stopa_protocol::TileSource;
use stopa_texts::Language;

use crate::channels::{email, fcm, sms, web_push};

pub const FILE: &str = "stopa.toml";

#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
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
    pub erase_after_days: Days,
    pub paging: Paging,
    pub travel: Travel,
    pub triage: BreathingLimits,
    pub fcm: Option<fcm::Settings>,
    pub web_push: web_push::Settings,
    pub sms: Option<sms::Settings>,
    pub email: Option<email::Settings>,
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
        TimeZone::get(&name).map(Self).map_err(|_| format!("\"{name}\" is not a time zone, such as \"Europe/Prague\""))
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
pub struct Days(pub Duration);

impl From<NonZeroU16> for Days {
    fn from(count: NonZeroU16) -> Self {
        Self(Duration::from_hours(24) * count.get().into())
    }
}

impl Default for Days {
    fn default() -> Self {
        Self(Duration::from_hours(90 * 24))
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
        let [repeat_after_s, sms_after_s, phone_after_s, retry_after_s, timeout_s, escalate_sos_after_s] =
            [30, 60, 180, 10, 10, 60].map(|count| Seconds(Duration::from_secs(count)));
        Self { repeat_after_s, sms_after_s, phone_after_s, retry_after_s, timeout_s, escalate_sos_after_s }
    }
}

/// The scheme, host and port.
pub fn origin(source: &TileSource) -> Option<String> {
    let url = reqwest::Url::parse(&source.url).ok().filter(|url| matches!(url.scheme(), "http" | "https"))?;
    Some(url.origin().ascii_serialization()).filter(|origin| !origin.contains(['{', '*', ';', ',']))
}

impl Config {
    pub fn read(data: &Path) -> Result<Self, FileError> {
        let path = data.join(FILE);
        if !path.exists() {
            return Ok(Self::default());
        }
        let text = stopa_geodata::decode(&std::fs::read(&path).in_file(&path)?);
        let line_of = |error: &toml::de::Error| {
            error.span().map_or(0, |span| text.bytes().take(span.start).filter(|&byte| byte == b'\n').count()) + 1
        };
        let config: Self = toml::from_str(&text)
            .map_err(|error| format!("line {}: {}", line_of(&error), error.message().replace('\n', ", ")))
            .in_file(&path)?;
        for source in &config.tile_sources {
            let has = |part| source.url.contains(part);
            if origin(source).is_none() || !(["{z}", "{x}", "{y}"].into_iter().all(has) || has("{bbox-epsg-3857}")) {
                let needs = "an http(s) address of one host, with {z}, {x} and {y}, or with {bbox-epsg-3857}";
                return Err(FileError::new(&path, format!("the tile source \"{}\" needs {needs}", source.name)));
            }
        }
        if let Some(pack) =
            config.map_packs.iter().find(|pack| !(pack.bbox[0] < pack.bbox[2] && pack.bbox[1] < pack.bbox[3]))
        {
            return Err(FileError::new(
                &path,
                format!("the bbox of the map pack \"{}\" must be west, south, east, north", pack.name),
            ));
        } else if config.public_url.iter().any(|url| !url.starts_with("https://") && !url.starts_with("http://")) {
            return Err(FileError::new(&path, "public_url must be like https://stopa.example.org"));
        } else if config.triage.slowest >= config.triage.fastest {
            return Err(FileError::new(&path, "in [triage], slowest must be below fastest"));
        } else if !config.travel.is_sound() {
            return Err(FileError::new(
                &path,
                "in [travel], a speed must be from 1 to 300 km/h, and a drop at most 90 %",
            ));
        }
        Ok(config)
    }
}
