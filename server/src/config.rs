//! `stopa.toml` in the data folder. It is optional.

use std::path::Path;

use stopa_geodata::{FileError, InFile};
use stopa_protocol::TileSource;

#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    #[serde(rename = "tile_source")]
    pub tile_sources: Vec<TileSource>,
}

/// The scheme, host and port.
pub fn origin(source: &TileSource) -> Option<String> {
    let url = reqwest::Url::parse(&source.url).ok().filter(|url| matches!(url.scheme(), "http" | "https"))?;
    Some(url.origin().ascii_serialization()).filter(|origin| !origin.contains(['{', '*', ';', ',']))
}

impl Config {
    pub fn read(data: &Path) -> Result<Self, FileError> {
        let path = data.join("stopa.toml");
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
        Ok(config)
    }
}
