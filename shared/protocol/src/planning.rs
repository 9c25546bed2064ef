use stopa_domain::{Category, DEFAULT_PERCENT, Metres, Position, Study, Tables, Timestamp};

use crate::Sector;

/// Longitude, then latitude, as in GeoJSON.
pub type LonLat = [f64; 2];

wire! {
    /// The coordinates of a GeoJSON MultiPolygon.
    #[derive(Default)]
    #[cfg_attr(feature = "openapi", schema(value_type = Vec<Vec<Vec<Vec<f64>>>>))]
    pub struct Shape(pub Vec<Vec<Vec<LonLat>>>);

    /// The coordinates of a GeoJSON MultiLineString.
    #[derive(Default)]
    #[cfg_attr(feature = "openapi", schema(value_type = Vec<Vec<Vec<f64>>>))]
    pub struct Lines(pub Vec<Vec<LonLat>>);

    pub struct RegionInfo {
        pub name: String,
        /// Changes with each import, and with it the tiles.
        pub build: String,
        pub outline: Shape,
        /// Generated for practice: no such place exists.
        pub fictional: bool,
        pub attribution: String,
        pub map_zooms: [u8; 2],
        pub terrain_zooms: [u8; 2],
    }

    /// A map from outside, such as an aerial one, that the server's configuration names.
    pub struct TileSource {
        pub name: String,
        /// With `{z}`, `{x}` and `{y}`, or with `{bbox-epsg-3857}` for WMS.
        pub url: String,
        #[serde(default)]
        pub attribution: String,
        pub max_zoom: Option<u8>,
        /// The app's aerial style uses the first such source.
        #[serde(default)]
        pub aerial: bool,
    }

    #[serde(rename_all = "kebab-case")]
    pub enum Place {
        Point(Position),
        Line(Vec<Position>),
        Area(Vec<Position>),
    }

    pub struct Sighting {
        pub place: Place,
        /// From 1 to 100. 0 leaves it out.
        #[serde(default = "full_weight")]
        pub weight: u8,
        pub from: Option<Timestamp>,
        pub until: Option<Timestamp>,
    }

    /// Keeps the zones to one direction from the last sighting.
    #[derive(Copy)]
    pub struct Wedge {
        /// Degrees from true north. Without it, the way from the sighting before the last to the last.
        pub bearing: Option<f64>,
        pub width: f64,
    }

    pub struct PlanInput {
        pub sightings: Vec<Sighting>,
        pub category: Category,
        #[serde(default = "default_percent")]
        pub percent: u8,
        #[serde(default)]
        pub study: Study,
        /// For the study `own`: metres for 10 %, 20 % and so on. If empty, the unit's own table is used.
        #[serde(default)]
        pub own_distances: Vec<u32>,
        /// Lighter sightings are left out.
        #[serde(default)]
        pub least_weight: u8,
        pub wedge: Option<Wedge>,
    }

    pub struct Replan {
        pub input: PlanInput,
        /// The inputs as the caller last saw them. If they have changed since, the request is refused.
        pub was: Option<PlanInput>,
        /// Takes over the unit's present tables, in place of those that the search was opened with.
        #[serde(default)]
        pub with_current_tables: bool,
        /// The inputs of the caller's requests that are still unanswered. They are cancelled, and one that has gone
        /// through all the same does not count as a change since `was`.
        #[serde(default)]
        pub replaces: Vec<PlanInput>,
    }

    pub struct Plan {
        pub region: String,
        /// Smallest first. Each is the whole area up to its percent.
        pub zones: Vec<Zone>,
        pub sectors: Vec<Sector>,
        pub notices: Vec<PlanNotice>,
        /// The values that it was planned with.
        pub tables: Tables,
    }

    pub struct Zone {
        pub percent: u8,
        pub radius: Metres,
        pub area_ha: f64,
        pub shape: Shape,
    }

    #[derive(Copy)]
    #[serde(tag = "kind", rename_all = "kebab-case")]
    pub enum PlanNotice {
        /// The place is impassable or enclosed, so the walk starts this far away.
        StartMoved { distance: Metres },
        /// No route leads to this percent's circle; its zone is all that can be reached.
        CircleUnreachable { percent: u8 },
        /// From this percent on, the zones are cut off by the edge of the region.
        LeavesRegion { percent: u8 },
        /// Heights in part of the zones are interpolated over a gap in the elevation model.
        ElevationGap,
        #[serde(other)]
        Unknown,
    }
}

fn default_percent() -> u8 {
    DEFAULT_PERCENT
}

fn full_weight() -> u8 {
    100
}

impl Wedge {
    pub const DEFAULT_WIDTH: f64 = 30.0;
}

impl Place {
    pub fn points(&self) -> &[Position] {
        match self {
            Self::Point(point) => std::slice::from_ref(point),
            Self::Line(points) | Self::Area(points) => points,
        }
    }

    /// The one point that stands for it: a line's end, or the middle of an area's corners.
    pub fn anchor(&self) -> Option<Position> {
        let Self::Area(corners) = self else {
            return self.points().last().copied();
        };
        let mean = |axis: fn(Position) -> f64| {
            corners.iter().copied().map(axis).sum::<f64>() / corners.len() as f64
        };
        Position::new(mean(Position::lat), mean(Position::lon)).ok()
    }

    /// The same shape, with its anchor at `to`.
    pub fn moved_to(&self, to: Position) -> Self {
        let from = self.anchor().unwrap_or(to);
        let shift = |p: &Position| {
            Position::new(
                p.lat() + to.lat() - from.lat(),
                p.lon() + to.lon() - from.lon(),
            )
            .unwrap_or(*p)
        };
        match self {
            Self::Point(_) => Self::Point(to),
            Self::Line(points) => Self::Line(points.iter().map(shift).collect()),
            Self::Area(points) => Self::Area(points.iter().map(shift).collect()),
        }
    }
}

impl From<Place> for Sighting {
    fn from(place: Place) -> Self {
        Self {
            place,
            weight: full_weight(),
            from: None,
            until: None,
        }
    }
}

impl Replan {
    pub fn new(input: PlanInput, was: Option<PlanInput>) -> Self {
        Self {
            input,
            was,
            with_current_tables: false,
            replaces: Vec::new(),
        }
    }
}

impl PlanInput {
    /// One sighting, and the method's defaults.
    pub fn new(last_seen: Position, category: Category) -> Self {
        let sightings = vec![Place::Point(last_seen).into()];
        let study = Study::default();
        Self {
            sightings,
            category,
            percent: DEFAULT_PERCENT,
            study,
            own_distances: Vec::new(),
            least_weight: 0,
            wedge: None,
        }
    }

    pub fn counts(&self, sighting: &Sighting) -> bool {
        sighting.weight >= self.least_weight.max(1)
    }

    /// The sightings that count, the latest last: by their times if all have one, else in the order given.
    pub fn counted(&self) -> Vec<&Sighting> {
        let mut counted: Vec<_> = self
            .sightings
            .iter()
            .filter(|sighting| self.counts(sighting))
            .collect();
        let time = |sighting: &&Sighting| sighting.until.or(sighting.from);
        if counted.iter().all(|sighting| time(sighting).is_some()) {
            counted.sort_by_key(time);
        }
        counted
    }

    pub fn last_seen(&self) -> Option<Position> {
        self.counted().last()?.place.anchor()
    }

    /// The row of distances that these inputs ask for.
    pub fn distances<'a>(
        &'a self,
        tables: &'a Tables,
    ) -> Result<&'a [u32], stopa_domain::NoSuchDistance> {
        let is_own = self.study == Study::Own && !self.own_distances.is_empty();
        if is_own {
            Ok(&self.own_distances)
        } else {
            tables.row(self.study, self.category)
        }
    }
}

impl Shape {
    /// Zero inside. Meant for a few kilometres.
    pub fn distance_from(&self, position: Position) -> Metres {
        const METRES_A_DEGREE: f64 = 111_195.0;
        let scale = position.lat().to_radians().cos();
        let local = |[lon, lat]: LonLat| {
            (
                (lon - position.lon()) * scale * METRES_A_DEGREE,
                (lat - position.lat()) * METRES_A_DEGREE,
            )
        };
        let mut is_inside = false;
        let mut nearest = f64::INFINITY;
        for edge in self.0.iter().flatten().flat_map(|ring| ring.windows(2)) {
            let (x, y) = local(edge[0]);
            let (to_x, to_y) = local(edge[1]);
            let dx = to_x - x;
            let dy = to_y - y;
            is_inside ^= (y > 0.0) != (to_y > 0.0) && x - y * dx / dy > 0.0;
            let along = (-(x * dx + y * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
            nearest = nearest.min((x + along * dx).hypot(y + along * dy));
        }
        Metres(if is_inside { 0.0 } else { nearest })
    }

    /// West, south, east and north.
    pub fn bounds(&self) -> Option<[f64; 4]> {
        let corners = self
            .0
            .iter()
            .flatten()
            .flatten()
            .map(|&[lon, lat]| [lon, lat, lon, lat]);
        corners.reduce(|a, b| {
            [
                a[0].min(b[0]),
                a[1].min(b[1]),
                a[2].max(b[2]),
                a[3].max(b[3]),
            ]
        })
    }
}
