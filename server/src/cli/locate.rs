//! `stopa locate`: the search for places and addresses, with no server running.

use anyhow::ensure;
use serde_json::json;
use stopa_domain::{PlaceKind, Position};
use stopa_geodata::region::{Catalogue, Region};
use stopa_protocol::{FoundPlace, PlaceQuery};
use stopa_texts::{Language, text};

use crate::base::config::Config;
use crate::base::folder;
use crate::cli::Output;
use crate::maps;
use crate::maps::places::{LoadedLocator, LocatorFolder};

/// Find a place or an address; coordinates are also told in words
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  stopa locate \"cihelni 14/, ostrava\"\n  \
                  stopa locate snezka --within \"Královéhradecký kraj\"")]
pub struct Locate {
    #[arg(allow_hyphen_values = true)]
    query: String,
    /// Keep within the place that has this name or code
    #[arg(long, value_name = "PLACE")]
    within: Option<String>,
    #[arg(
        long,
        value_name = "N",
        default_value_t = 20,
        value_parser = clap::value_parser!(u16).range(1..=1000)
    )]
    limit: u16,
    /// Places near this come first
    #[arg(
        long,
        value_name = "LAT,LON",
        allow_hyphen_values = true,
        value_parser = stopa_coordinates::parse
    )]
    near: Option<Position>,
    #[command(flatten)]
    output: Output,
}

impl Locate {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let data = &config.data;
        let regions = Catalogue::open(&folder::regions(data)).regions;
        let objects = match config.database().connect_if_used().await? {
            Some(mut conn) => maps::db::objects::all(&mut conn).await?,
            None => Vec::new(),
        };
        let files = LocatorFolder::of(data).sources(regions.iter().map(Region::places).collect());
        let loaded = LoadedLocator::from_files(&files).with_objects(&objects);

        let answer = loaded.locator.locate(&PlaceQuery {
            q: self.query,
            within: self.within,
            limit: Some(self.limit.into()),
            lat: self.near.map(Position::lat),
            lon: self.near.map(Position::lon),
        });
        ensure!(
            files.len() + objects.len() + answer.items.len() > 0,
            "there is nothing to search in {}; \
             run `stopa addresses import` or `stopa region import`",
            data.display()
        );

        let language = Language::English;
        let mut warnings: Vec<_> = answer
            .warnings
            .iter()
            .filter_map(|&warning| language.place_warning(warning))
            .collect();
        warnings.extend(loaded.unreadable.iter().map(ToString::to_string));

        // A query that is a pair of coordinates is also told in words.
        let description = answer
            .items
            .iter()
            .find(|item| item.kind == PlaceKind::Coordinates)
            .and_then(FoundPlace::position)
            .and_then(|position| loaded.locator.describe(position))
            .map(|description| language.whereabouts(&description));

        let mut lines: Vec<_> = answer.items.iter().map(place_line).collect();
        if lines.is_empty() {
            lines.push(text!(language, "no-place-found"));
        }
        if let Some(description) = &description {
            lines.push(description.clone());
        }
        lines.extend_from_slice(&warnings);
        let result = json!({
            "result_type": answer.result_type,
            "items": answer.items,
            "warnings": warnings,
            "description": description,
        });
        self.output.print(&result, &lines.join("\n"));
        Ok(())
    }
}

/// Returns a found place as a line of text: its position, its label and its kind.
fn place_line(place: &FoundPlace) -> String {
    let position = match place.position() {
        Some(position) => position.to_string(),
        None => "–".to_owned(),
    };
    let kind = Language::English.word("place", place.kind);
    format!("{position:<20} {} ({kind})", place.label)
}
