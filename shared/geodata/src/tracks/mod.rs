//! Recorded tracks, from files as devices write them. A file's content tells its format.

mod error;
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
use stopa_protocol::{MAX_TRACK_FILE_BYTES, TrackWarning};

pub use self::error::{CapacityError, ContentError, TrackError, TrackFormat};
pub use self::gpx::write as write_gpx;
use self::recorder::Recorder;
use crate::error::{FileError, InFile, open};
use crate::{text, unpack};

/// The extensions of the files that are read from a zip.
const EXTENSIONS: [&str; 6] = [".gpx", ".kml", ".fit", ".plt", ".nmea", ".nma"];

/// One track as a device recorded it, before any cleaning.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Recording {
    pub name: String,
    /// The stretches between the breaks in the recording. Each has at least one point.
    pub segments: Vec<Vec<TrackPoint>>,
    /// What the user should know of this track.
    pub warnings: Vec<TrackWarning>,
}

impl Recording {
    /// Returns the points of all segments, in order.
    pub fn points(&self) -> impl Iterator<Item = &TrackPoint> + Clone {
        self.segments.iter().flatten()
    }

    /// Returns the horizontal length, without the gaps between segments.
    pub fn length(&self) -> Metres {
        let steps = self.segments.iter().flat_map(|segment| segment.windows(2));
        Metres(steps.fold(0.0, |sum, step| {
            sum + step[0].position.distance_to(step[1].position).0
        }))
    }

    /// Returns the earliest time, or `None` if no point has one.
    pub fn start(&self) -> Option<Timestamp> {
        self.points().filter_map(|point| point.at).min()
    }

    /// Returns the latest time, or `None` if no point has one.
    pub fn end(&self) -> Option<Timestamp> {
        self.points().filter_map(|point| point.at).max()
    }
}

fn check_size(bytes: u64) -> Result<(), TrackError> {
    let limit_bytes = MAX_TRACK_FILE_BYTES as u64;
    if bytes > limit_bytes {
        return Err(TrackError::TooLarge { limit_bytes });
    }
    Ok(())
}

/// Reads the tracks in a file, as [`parse`] does.
pub fn read_file(path: &Path, now: Timestamp) -> Result<Vec<Recording>, FileError> {
    let file = open(path)?;
    let mut bytes = Vec::new();
    check_size(file.metadata().in_file(path)?.len()).in_file(path)?;
    file.take(MAX_TRACK_FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .in_file(path)?;
    parse(&bytes, now).in_file(path)
}

/// Parses the tracks in a file's content, which may be zipped or gzipped. A valid file with only
/// waypoints or routes gives an empty list. `now` serves to notice a GPS week rollover.
pub fn parse(bytes: &[u8], now: Timestamp) -> Result<Vec<Recording>, TrackError> {
    check_size(bytes.len() as u64)?;

    let mut recorder = Recorder::new(now);
    if bytes.starts_with(b"PK") {
        let files = unpack::unzip(bytes, |name| {
            EXTENSIONS.iter().any(|ending| name.ends_with(ending))
        })?;
        if files.is_empty() {
            return Err(TrackError::NoTrackInZip);
        }
        for (name, content) in files {
            parse_unpacked(&content, true, &mut recorder).map_err(|cause| TrackError::InZip {
                name,
                cause: Box::new(cause),
            })?;
        }
    } else if bytes.starts_with(&[0x1f, 0x8b]) {
        let (content, is_whole) = unpack::gunzip(bytes)?;
        parse_unpacked(&content, is_whole, &mut recorder)?;
    } else {
        parse_unpacked(bytes, true, &mut recorder)?;
    }
    Ok(recorder.tracks)
}

#[doc(hidden)]
pub fn read(bytes: &[u8], now: Timestamp) -> Result<Vec<Recording>, String> {
    parse(bytes, now).map_err(|error| error.to_string())
}

/// Adds the tracks of one unpacked file to `recorder`. If the file breaks off after some points,
/// they are kept with a warning. `is_whole` is false if the unpacking broke off.
fn parse_unpacked(bytes: &[u8], is_whole: bool, recorder: &mut Recorder) -> Result<(), TrackError> {
    let earlier_tracks = recorder.tracks.len();
    let (format, outcome) = if bytes.get(8..12) == Some(b".FIT") {
        (TrackFormat::Fit, fit::read(bytes, recorder))
    } else {
        let text = text::decode(bytes);
        // A card that lost power leaves zeros where the rest was to go.
        let text = text
            .trim_start_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}')
            .trim_end_matches(['\0', '\u{1a}']);
        if text.is_empty() {
            return Err(TrackError::Empty);
        }

        let head: String = text.chars().take(20_000).collect();
        if head.contains("<!ENTITY") {
            return Err(TrackError::XmlEntities);
        }
        let has_tag = |tag: &str| {
            head.starts_with('<')
                && (head.contains(&format!("<{tag}")) || head.contains(&format!(":{tag} ")))
        };
        if has_tag("gpx") {
            (TrackFormat::Gpx, gpx::read(text, recorder))
        } else if has_tag("kml") || has_tag("Placemark") {
            (TrackFormat::Kml, kml::read(text, recorder))
        } else if head.starts_with("OziExplorer Track") {
            (TrackFormat::Plt, plt::read(text, recorder))
        } else if nmea::has_sentences(&head) {
            (TrackFormat::Nmea, nmea::read(text, recorder))
        } else {
            return Err(TrackError::UnknownFormat);
        }
    };

    recorder.check_capacity()?;
    if outcome.is_err() || !is_whole {
        recorder.warn(TrackWarning::CutShort);
    }
    recorder.end_track();

    match (&mut recorder.tracks[earlier_tracks..], outcome) {
        ([], Err(cause)) => Err(TrackError::Unreadable { format, cause }),
        ([], Ok(())) if recorder.has_skipped => Err(TrackError::NoPositions { format }),
        // The cut may have fallen between two tracks.
        ([.., last], Err(_)) if !last.warnings.contains(&TrackWarning::CutShort) => {
            last.warnings.push(TrackWarning::CutShort);
            Ok(())
        }
        _ => Ok(()),
    }
}
