//! What can be printed and exported.

use std::fmt;

/// The margin at the sides of a printed map: what printers leave blank, and room for the grid's
/// numbers.
pub const SHEET_MARGIN_MM: f64 = 11.0;
/// The height that a sheet's heading and legend take together.
const SHEET_TEXT_MM: f64 = 55.0;

wire! {
    /// What a printed map shows: the `zones`, the plain `sectors`, the sectors coloured by `state`
    /// or by the `unit` used, the `tracks`, or the `coverage`.
    #[derive(Copy, Default)]
    #[serde(rename_all = "kebab-case")]
    pub enum Theme {
        Zones,
        #[default]
        Sectors,
        State,
        Unit,
        Tracks,
        Coverage,
    }

    /// The size of the sheets that a map is printed on.
    #[derive(Copy, Default)]
    #[serde(rename_all = "kebab-case")]
    pub enum PaperSize {
        #[default]
        A4,
        A3,
    }

    /// The scale of a printed map: 1:10,000, 1:25,000, or the largest round scale that will `fit`
    /// one sheet.
    #[derive(Copy, Default)]
    pub enum Scale {
        #[serde(rename = "10000")]
        TenThousand,
        #[serde(rename = "25000")]
        TwentyFiveThousand,
        /// The largest round scale that fits one sheet.
        #[default]
        #[serde(rename = "fit")]
        Fit,
    }

    /// A document on an incident's casualties: their `cards`, the `evacuation` record of those who
    /// have been handed over, or the list for the `police`, with names and whereabouts.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum CasualtyPaper {
        Cards,
        Evacuation,
        Police,
    }

    /// The file format of a document on casualties.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum PaperFormat {
        Pdf,
        Csv,
    }

    /// The file format of exported sectors. `gpx` is one file, or a zip of several if there are
    /// more sectors than a receiver holds. `gpx-each` is a zip with a file for each sector, and
    /// `gpkg` is GeoPackage.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum ExportFormat {
        /// One file, or a zip of several if there are more sectors than a receiver holds.
        Gpx,
        /// A zip with a file for each sector.
        GpxEach,
        Kml,
        Geojson,
        Gpkg,
    }
}

/// Something that a commander can tick for the public flyer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FlyerPart {
    Photo,
    Name,
    Age,
    /// The sex, the height, the build and the hair.
    Looks,
    Clothing,
    /// Since when the person has been missing.
    Since,
    /// The name of the village or other place nearest to the last sighting.
    Place,
    Health,
    /// The search's free description.
    Description,
    /// The request to look into gardens and sheds, and to keep out of the search area.
    Appeal,
    /// The search's own contact, beside the emergency number.
    Contact,
}

impl FlyerPart {
    pub const ALL: [Self; 11] = [
        Self::Photo,
        Self::Name,
        Self::Age,
        Self::Looks,
        Self::Clothing,
        Self::Since,
        Self::Place,
        Self::Health,
        Self::Description,
        Self::Appeal,
        Self::Contact,
    ];
}

impl fmt::Display for FlyerPart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Photo => "photo",
            Self::Name => "name",
            Self::Age => "age",
            Self::Looks => "looks",
            Self::Clothing => "clothing",
            Self::Since => "since",
            Self::Place => "place",
            Self::Health => "health",
            Self::Description => "description",
            Self::Appeal => "appeal",
            Self::Contact => "contact",
        })
    }
}

impl PaperSize {
    /// Returns a sheet's width and height in millimetres.
    pub fn size_mm(self, is_landscape: bool) -> [f64; 2] {
        let [short, long] = match self {
            Self::A4 => [210.0, 297.0],
            Self::A3 => [297.0, 420.0],
        };
        if is_landscape {
            [long, short]
        } else {
            [short, long]
        }
    }

    /// Returns the width and the height of the part of a sheet that its map fills.
    pub fn map_size_mm(self, is_landscape: bool) -> [f64; 2] {
        let [width, height] = self.size_mm(is_landscape);
        [width - 2.0 * SHEET_MARGIN_MM, height - SHEET_TEXT_MM]
    }
}

impl Scale {
    /// Returns the denominator of a fixed scale.
    pub fn denominator(self) -> Option<f64> {
        match self {
            Self::TenThousand => Some(10_000.0),
            Self::TwentyFiveThousand => Some(25_000.0),
            Self::Fit => None,
        }
    }
}
