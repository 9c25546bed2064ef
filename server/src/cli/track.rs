//! `stopa track`: lists the tracks of a file.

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

/// Reads a file's tracks, and returns them with the warnings about them as English sentences.
pub fn read(file: &Path) -> Result<(Vec<Recording>, Vec<String>), FileError> {
    let tracks = tracks::read_file(file, now())?;
    let mut warnings = Vec::new();
    for track in &tracks {
        let name = if track.name.is_empty() {
            file.display().to_string()
        } else {
            track.name.clone()
        };
        for &warning in &track.warnings {
            let sentence = Language::English.track_warning(warning);
            warnings.push(format!("{name}: {sentence}"));
        }
    }
    if tracks.is_empty() {
        warnings.push(text!(
            Language::English,
            "file-has-no-tracks",
            name = file.display().to_string()
        ));
    }
    Ok((tracks, warnings))
}

impl Track {
    pub fn run(self) -> anyhow::Result<()> {
        let progress = Progress::new("Reading");
        let (tracks, warnings) = read(&self.file)?;
        drop(progress);

        let mut rows = Vec::new();
        let mut lines = Vec::new();
        for track in &tracks {
            let points = track.points().count();
            rows.push(json!({
                "name": track.name,
                "points": points,
                "length_m": track.length(),
                "start": track.start(),
                "end": track.end(),
            }));
            let length = Language::English.distance(track.length());
            lines.push(format!("{points:>8} points {length:>9}  {}", track.name));
        }
        lines.extend_from_slice(&warnings);
        let result = json!({ "tracks": rows, "warnings": warnings });
        self.output.print(&result, &lines.join("\n"));
        Ok(())
    }
}
