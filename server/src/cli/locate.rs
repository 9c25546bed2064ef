use anyhow::ensure;
use serde_json::json;
use stopa_domain::Position;
use stopa_geodata::region::{Catalogue, Region};
use stopa_protocol::{FoundPlace, PlaceQuery};
use stopa_texts::{Language, text};

use crate::base::config::Config;
use crate::base::folder;
use crate::cli::Output;
use crate::maps;
use crate::maps::places::{Loaded, Store};

/// Find a place or an address; coordinates are also told in words
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  stopa locate \"cihelni 14/, ostrava\"\n  stopa locate snezka --within \"Královéhradecký kraj\""
)]
pub struct Locate {
    #[arg(allow_hyphen_values = true)]
    query: String,
    /// Keep within the place that has this name or code
    #[arg(long, value_name = "PLACE")]
    within: Option<String>,
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u16).range(1..=1000))]
    limit: u16,
    /// Places near this come first
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true, value_parser = stopa_coordinates::parse)]
    near: Option<Position>,
    #[command(flatten)]
    output: Output,
}

impl Locate {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let data = &config.data;
        let regions = Catalogue::open(&folder::regions(&config.data)).regions;
        let objects = match config.database().existing().await? {
            Some(mut conn) => maps::db::objects::all(&mut conn).await?,
            None => Vec::new(),
        };
        let files = Store::of(data).sources(regions.iter().map(Region::places).collect());
        let loaded = Loaded::from_files(&files).with_objects(&objects);
        let language = Language::English;
        let lat = self.near.map(Position::lat);
        let lon = self.near.map(Position::lon);
        let answer = loaded.locator.locate(&PlaceQuery {
            q: self.query,
            within: self.within,
            limit: Some(self.limit.into()),
            lat,
            lon,
        });
        ensure!(
            files.len() + objects.len() + answer.items.len() > 0,
            "there is nothing to search in {}; run `stopa addresses import` or `stopa region import`",
            data.display()
        );
        let mut warnings: Vec<_> = answer
            .warnings
            .iter()
            .filter_map(|&warning| language.place_warning(warning))
            .collect();
        warnings.extend(loaded.unreadable.iter().map(ToString::to_string));
        let typed = answer
            .items
            .iter()
            .find(|item| item.kind == stopa_domain::PlaceKind::Coordinates)
            .and_then(FoundPlace::position);
        let description = typed
            .and_then(|position| loaded.locator.describe(position))
            .map(|own| language.whereabouts(&own));
        let line = |item: &FoundPlace| {
            format!(
                "{:<20} {} ({})",
                item.position().map_or("–".into(), |own| own.to_string()),
                item.label,
                language.word("place", item.kind)
            )
        };
        let lines = answer.items.iter().map(line).chain(
            answer
                .items
                .is_empty()
                .then(|| text!(language, "no-place-found")),
        );
        let text = lines
            .chain(description.clone())
            .chain(warnings.iter().cloned())
            .collect::<Vec<_>>()
            .join("\n");
        let result = json!({ "result_type": answer.result_type, "items": answer.items, "warnings": warnings, "description": description });
        self.output.print(&result, &text);
        Ok(())
    }
}
