//! What can be printed and exported.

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
