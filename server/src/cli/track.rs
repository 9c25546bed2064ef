use std::path::{Path, PathBuf};

use serde_json::json;
use stopa_geodata::tracks::Recording;
use stopa_geodata::{FileError, tracks};
use stopa_texts::{Language, text};

use crate::base::clock::now;
use crate::cli::Output;
use crate::cli::progress::Progress;

/// List the tracks of a file as they were recorded, with what is doubtful about them
#[derive(clap::Args)]
#[command(after_help = "Example:\n  stopa track Current.gpx")]
pub struct Track {
    /// GPX, KML, KMZ, FIT, OziExplorer PLT or NMEA, or a zip of them
    file: PathBuf,
    #[command(flatten)]
    output: Output,
}

/// The tracks, and the warnings as sentences.
pub fn read(file: &Path) -> Result<(Vec<Recording>, Vec<String>), FileError> {
    let tracks = tracks::read_file(file, now())?;
    let mut warnings = Vec::new();
    for track in &tracks {
        let name = if track.name.is_empty() {
            file.display().to_string()
        } else {
            track.name.clone()
        };
        warnings.extend(
            track
                .warnings
                .iter()
                .map(|&warning| format!("{name}: {}", Language::English.track_warning(warning))),
        );
    }
    warnings.extend(tracks.is_empty().then(|| {
        text!(
            Language::English,
            "file-has-no-tracks",
            name = file.display().to_string()
        )
    }));
    Ok((tracks, warnings))
}

impl Track {
    pub fn run(self) -> anyhow::Result<()> {
        let progress = Progress::new("Reading");
        let (tracks, warnings) = read(&self.file)?;
        drop(progress);
        let listed = tracks.iter().map(|track| {
            json!({ "name": track.name, "points": track.points().count(), "length_m": track.length(), "start": track.start(), "end": track.end() })
        });
        let lines = tracks.iter().map(|track| {
            format!(
                "{:>8} points {:>9}  {}",
                track.points().count(),
                Language::English.distance(track.length()),
                track.name
            )
        });
        let text = lines
            .chain(warnings.iter().cloned())
            .collect::<Vec<_>>()
            .join("\n");
        self.output.print(
            &json!({ "tracks": listed.collect::<Vec<_>>(), "warnings": warnings }),
            &text,
        );
        Ok(())
    }
}
