//! The ways in which reading a track file can fail.

use std::fmt;

use crate::kml::KmlError;
use crate::text::XmlError;
use crate::unpack::UnpackError;

/// A format that tracks are read from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TrackFormat {
    Fit,
    Gpx,
    Kml,
    Nmea,
    Plt,
}

impl fmt::Display for TrackFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Fit => "FIT",
            Self::Gpx => "GPX",
            Self::Kml => "KML",
            Self::Nmea => "NMEA",
            Self::Plt => "PLT",
        })
    }
}

/// Why a track file is refused. Each message can follow the file's name.
#[derive(Debug, thiserror::Error)]
pub enum TrackError {
    #[error("it is larger than {} MB", .limit_bytes / 1_000_000)]
    TooLarge { limit_bytes: u64 },
    #[error(transparent)]
    Unpack(#[from] UnpackError),
    #[error("this zip holds no GPX, KML, FIT, PLT or NMEA file")]
    NoTrackInZip,
    /// The file `name` inside a zip is refused.
    #[error("{name}: {cause}")]
    InZip {
        name: String,
        cause: Box<TrackError>,
    },
    #[error("the file is empty")]
    Empty,
    #[error("it defines XML entities, which no receiver does")]
    XmlEntities,
    #[error("this is not GPX, KML, KMZ, FIT, PLT or NMEA")]
    UnknownFormat,
    #[error(transparent)]
    Capacity(#[from] CapacityError),
    /// The reader stopped before it had a single point.
    #[error("this {format} file cannot be read: {cause}")]
    Unreadable {
        format: TrackFormat,
        cause: ContentError,
    },
    #[error("no point of this {format} file has a readable position")]
    NoPositions { format: TrackFormat },
}

/// A file holds more points or more tracks than are allowed.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("it has more than {max_points} points or {max_tracks} tracks")]
pub struct CapacityError {
    pub max_points: usize,
    pub max_tracks: usize,
}

/// Why the reader of one format stopped.
#[derive(Debug, thiserror::Error)]
pub enum ContentError {
    #[error(transparent)]
    Capacity(#[from] CapacityError),
    #[error(transparent)]
    Xml(#[from] XmlError),
    #[error(transparent)]
    Kml(#[from] KmlError),
    #[error("its header is damaged")]
    FitHeaderDamaged,
    #[error("it is damaged or cut short")]
    FitDamaged,
    #[error("it is cut short")]
    FitCutShort,
    #[error("it has no RMC, GGA or GLL sentence")]
    NmeaNoPositionSentence,
    #[error("its last sentence is cut short")]
    NmeaCutShort,
    #[error("the receiver never had a fix")]
    NmeaNoFix,
    #[error("its heading is cut short")]
    PltHeadingCutShort,
    #[error("its datum is \"{datum}\"; save it in WGS 84")]
    PltWrongDatum { datum: String },
    #[error("its last line is cut short")]
    PltCutShort,
}
