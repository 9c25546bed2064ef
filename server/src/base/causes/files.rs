//! What is wrong with a file.

use stopa_geodata::cases::CasesError;
use stopa_geodata::drawing::DrawingError;
use stopa_geodata::geojson::GeoJsonError;
use stopa_geodata::picture::PictureError;
use stopa_geodata::places::objects::ObjectsError;
use stopa_geodata::spreadsheet::SheetError;
use stopa_geodata::tracks::{CapacityError, ContentError, TrackError};
use stopa_geodata::unpack::UnpackError;
use stopa_geodata::{FileError, FileFault, ProjectionError};

use crate::base::causes::Cause;
use crate::base::language::say;

impl Cause for SheetError {
    fn explain(&self) -> String {
        match self {
            Self::Workbook => say!("cause-workbook"),
            Self::Empty => say!("cause-empty"),
            Self::NoHeadings => say!("cause-no-headings"),
            Self::OpenQuote(row) => say!("cause-open-quote", row = *row),
        }
    }
}

impl Cause for CasesError {
    fn explain(&self) -> String {
        match self {
            Self::Sheet(cause) => cause.explain(),
            Self::MissingColumns => say!("cause-case-columns"),
        }
    }
}

impl Cause for ObjectsError {
    fn explain(&self) -> String {
        match self {
            Self::Sheet(cause) => cause.explain(),
            Self::MissingColumns => say!("cause-object-columns"),
        }
    }
}

impl Cause for UnpackError {
    fn explain(&self) -> String {
        match self {
            Self::TooLarge { limit_bytes } => say!(
                "cause-unpacks-too-large",
                megabytes = limit_bytes / 1_000_000
            ),
            Self::BadArchive(cause) => say!("cause-damaged-zip", detail = cause.to_string()),
            Self::BadContent(cause) => say!("cause-damaged-zip", detail = cause.to_string()),
            Self::WrongSize { .. } => say!(
                "cause-damaged-zip",
                detail = "a file is larger than it says"
            ),
        }
    }
}

impl Cause for ProjectionError {
    fn explain(&self) -> String {
        match self {
            Self::UnsupportedEpsg { epsg } => {
                say!("cause-unsupported-system", system = format!("EPSG:{epsg}"))
            }
            Self::CodeOutOfRange { code } => {
                say!("cause-unsupported-system", system = code.to_string())
            }
        }
    }
}

impl Cause for DrawingError {
    fn explain(&self) -> String {
        match self {
            Self::Unpack(cause) => cause.explain(),
            Self::NoKmlInZip => say!("cause-no-kml"),
            Self::Empty => say!("cause-empty"),
            Self::UnknownFormat => say!("cause-no-drawing"),
            Self::GeoJson(GeoJsonError::Projection(cause)) => cause.explain(),
            Self::GeoJson(cause) => damaged("GeoJSON", cause),
            Self::Gpx(cause) => damaged("GPX", cause),
            Self::Kml(cause) => damaged("KML", cause),
            Self::UnknownCoordinateSystem => say!("cause-unknown-system"),
            Self::NoGeometry => say!("cause-no-geometry"),
        }
    }
}

impl Cause for PictureError {
    fn explain(&self) -> String {
        match self {
            Self::Unreadable(cause) => say!("cause-no-picture", detail = cause.to_string()),
            Self::TooManyPixels => say!("cause-many-pixels"),
            Self::NotGeoreferenced => say!("cause-not-placed"),
            Self::BadWorldFile => say!("cause-world-file"),
            Self::OffTheMap => say!("cause-off-the-map"),
            Self::Projection(cause) => cause.explain(),
        }
    }
}

impl Cause for TrackError {
    fn explain(&self) -> String {
        match self {
            Self::TooLarge { limit_bytes } => {
                say!("cause-too-large", megabytes = limit_bytes / 1_000_000)
            }
            Self::Unpack(cause) => cause.explain(),
            Self::NoTrackInZip => say!("cause-no-track-in-zip"),
            Self::InZip { name, cause } => format!("{name}: {}", cause.explain()),
            Self::Empty => say!("cause-empty"),
            Self::XmlEntities => say!("cause-xml-entities"),
            Self::UnknownFormat => say!("cause-no-track"),
            Self::Capacity(cause) => cause.explain(),
            Self::Unreadable { format, cause } => say!(
                "cause-unreadable-track",
                format = format.to_string(),
                cause = cause.explain()
            ),
            Self::NoPositions { format } => say!("cause-no-positions", format = format.to_string()),
        }
    }
}

impl Cause for CapacityError {
    fn explain(&self) -> String {
        say!(
            "cause-capacity",
            points = self.max_points,
            tracks = self.max_tracks
        )
    }
}

impl Cause for ContentError {
    fn explain(&self) -> String {
        match self {
            Self::Capacity(cause) => cause.explain(),
            Self::NmeaNoPositionSentence => say!("cause-no-nmea-position"),
            Self::NmeaNoFix => say!("cause-no-fix"),
            Self::PltWrongDatum { datum } => say!("cause-wrong-datum", datum = datum.as_str()),
            Self::Xml(_)
            | Self::Kml(_)
            | Self::FitHeaderDamaged
            | Self::FitDamaged
            | Self::FitCutShort
            | Self::NmeaCutShort
            | Self::PltHeadingCutShort
            | Self::PltCutShort => say!("cause-damaged-track", detail = self.to_string()),
        }
    }
}

impl Cause for FileError {
    fn explain(&self) -> String {
        let cause = match self.fault() {
            FileFault::Missing => say!("cause-file-missing"),
            FileFault::Folder => say!("cause-file-folder"),
            FileFault::Empty => say!("cause-file-empty"),
            FileFault::Damaged => say!("cause-file-damaged", detail = self.cause.as_str()),
            FileFault::Other => say!("cause-file-other", detail = self.cause.as_str()),
        };
        format!("{}: {cause}", self.path.display())
    }
}

/// Says that a file of this format is damaged. The reader's own words are in English, so only the
/// English text has them.
fn damaged(format: &str, detail: &impl ToString) -> String {
    say!(
        "cause-damaged",
        format = format,
        detail = detail.to_string()
    )
}
