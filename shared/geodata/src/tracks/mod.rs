//! Recorded tracks, from files as devices write them. A file's content tells its format.

mod fit;
mod gpx;
mod kml;
mod nmea;
mod plt;
mod recorder;
#[cfg(test)]
pub(crate) mod tests;

use std::io::Read;
use std::path::Path;

use stopa_domain::{Metres, Timestamp, TrackPoint};
use stopa_protocol::{LARGEST_TRACK_FILE, TrackWarning};

pub use self::gpx::write as write_gpx;
use self::recorder::Recorder;
use crate::error::{FileError, InFile, open};
use crate::{text, unpack};

const ENDINGS: [&str; 6] = [".gpx", ".kml", ".fit", ".plt", ".nmea", ".nma"];

/// As recorded, before any cleaning.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Recording {
    pub name: String,
    /// None is empty.
    pub segments: Vec<Vec<TrackPoint>>,
    pub warnings: Vec<TrackWarning>,
}

impl Recording {
    pub fn points(&self) -> impl Iterator<Item = &TrackPoint> + Clone {
        self.segments.iter().flatten()
    }

    /// In 2D, within segments.
    pub fn length(&self) -> Metres {
        let steps = self.segments.iter().flat_map(|segment| segment.windows(2));
        Metres(steps.fold(0.0, |sum, step| {
            sum + step[0].position.distance_to(step[1].position).0
        }))
    }

    pub fn start(&self) -> Option<Timestamp> {
        self.points().filter_map(|point| point.at).min()
    }

    pub fn end(&self) -> Option<Timestamp> {
        self.points().filter_map(|point| point.at).max()
    }
}

fn check_size(bytes: u64) -> Result<(), String> {
    let is_within = bytes <= LARGEST_TRACK_FILE as u64;
    if is_within {
        Ok(())
    } else {
        Err(format!(
            "it is larger than {} MB",
            LARGEST_TRACK_FILE / 1_000_000
        ))
    }
}

pub fn read_file(path: &Path, now: Timestamp) -> Result<Vec<Recording>, FileError> {
    let file = open(path)?;
    let mut bytes = Vec::new();
    check_size(file.metadata().in_file(path)?.len()).in_file(path)?;
    file.take(LARGEST_TRACK_FILE as u64 + 1)
        .read_to_end(&mut bytes)
        .in_file(path)?;
    read(&bytes, now).in_file(path)
}

/// Empty for a sound file with only waypoints or routes. The error is the cause, in words that can follow the file's
/// name.
pub fn read(bytes: &[u8], now: Timestamp) -> Result<Vec<Recording>, String> {
    check_size(bytes.len() as u64)?;
    let mut recorder = Recorder::new(now);
    if bytes.starts_with(b"PK") {
        let files = unpack::from_zip(bytes, |name| {
            ENDINGS.iter().any(|ending| name.ends_with(ending))
        })?;
        if files.is_empty() {
            return Err("this zip holds no GPX, KML, FIT, PLT or NMEA file".into());
        }
        for (name, content) in files {
            read_plain(&content, true, &mut recorder)
                .map_err(|cause| format!("{name}: {cause}"))?;
        }
    } else if bytes.starts_with(&[0x1f, 0x8b]) {
        let (content, is_whole) = unpack::from_gzip(bytes)?;
        read_plain(&content, is_whole, &mut recorder)?;
    } else {
        read_plain(bytes, true, &mut recorder)?;
    }
    Ok(recorder.tracks)
}

fn read_plain(bytes: &[u8], is_whole: bool, recorder: &mut Recorder) -> Result<(), String> {
    let before = recorder.tracks.len();
    let (format, outcome) = if bytes.get(8..12) == Some(b".FIT") {
        ("FIT", fit::read(bytes, recorder))
    } else {
        let text = text::decode(bytes);
        // A card that lost power leaves zeros where the rest was to go.
        let text = text
            .trim_start_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}')
            .trim_end_matches(['\0', '\u{1a}']);
        let head: String = text.chars().take(20_000).collect();
        let has = |root: &str| {
            head.starts_with('<')
                && (head.contains(&format!("<{root}")) || head.contains(&format!(":{root} ")))
        };
        match () {
            () if text.is_empty() => return Err("the file is empty".into()),
            () if head.contains("<!ENTITY") => {
                return Err("it defines XML entities, which no receiver does".into());
            }
            () if has("gpx") => ("GPX", gpx::read(text, recorder)),
            () if has("kml") || has("Placemark") => ("KML", kml::read(text, recorder)),
            () if head.starts_with("OziExplorer Track") => ("PLT", plt::read(text, recorder)),
            () if nmea::is_in(&head) => ("NMEA", nmea::read(text, recorder)),
            () => return Err("this is not GPX, KML, KMZ, FIT, PLT or NMEA".into()),
        }
    };
    recorder.check_room()?;
    if outcome.is_err() || !is_whole {
        recorder.warn(TrackWarning::CutShort);
    }
    recorder.end_track();
    match (&mut recorder.tracks[before..], outcome) {
        ([], Err(cause)) => Err(format!("this {format} file cannot be read: {cause}")),
        ([], Ok(())) if recorder.has_skipped => Err(format!(
            "no point of this {format} file has a readable position"
        )),
        // The cut may have fallen between two tracks.
        ([.., last], Err(_)) if !last.warnings.contains(&TrackWarning::CutShort) => {
            last.warnings.push(TrackWarning::CutShort);
            Ok(())
        }
        _ => Ok(()),
    }
}
