//! What can be printed and exported.

wire! {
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

    #[derive(Copy, Default)]
    #[serde(rename_all = "kebab-case")]
    pub enum PaperSize {
        #[default]
        A4,
        A3,
    }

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

    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum CasualtyPaper {
        Cards,
        Evacuation,
        Police,
    }

    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum PaperFormat {
        Pdf,
        Csv,
    }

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
