//! The inputs of a search's plan, the zones that come of them, and the regions and maps beneath.

use stopa_domain::{
    Category, DEFAULT_PERCENT, MessageId, Metres, Position, Study, Tables, Timestamp,
};

use crate::Sector;

/// A longitude and then a latitude, as in GeoJSON.
pub type LonLat = [f64; 2];

wire! {
    /// An area, as the coordinates of a GeoJSON MultiPolygon: longitude first, in WGS 84 degrees.
    #[derive(Default)]
    #[cfg_attr(feature = "openapi", schema(value_type = Vec<Vec<Vec<Vec<f64>>>>))]
    pub struct Shape(pub Vec<Vec<Vec<LonLat>>>);

    /// Some lines, as the coordinates of a GeoJSON MultiLineString: longitude first, in WGS 84
    /// degrees.
    #[derive(Default)]
    #[cfg_attr(feature = "openapi", schema(value_type = Vec<Vec<Vec<f64>>>))]
    pub struct Lines(pub Vec<Vec<LonLat>>);

    /// A region: an area for which the server has a map and can plan searches.
    pub struct RegionInfo {
        pub name: String,
        /// A text that changes with each import of the region, as its tiles do.
        pub build: String,
        pub outline: Shape,
        /// Whether the region was generated for practice, so that no such place exists.
        pub fictional: bool,
        /// The credit for the region's data, to be shown with its map.
        pub attribution: String,
        /// The lowest and the highest zoom of the vector tiles.
        pub map_zooms: [u8; 2],
        /// The lowest and the highest zoom of the elevation tiles.
        pub terrain_zooms: [u8; 2],
        /// Whether the map has the hiking symbols, house numbers and all colours of a shared trail.
        /// A region from an earlier release gets them by a new import.
        #[serde(default)]
        pub has_symbols: bool,
    }

    /// A map from outside, such as an aerial one, that the server's configuration names.
    pub struct TileSource {
        pub name: String,
        /// The template of a tile's URL, with `{z}`, `{x}` and `{y}`, or with `{bbox-epsg-3857}`
        /// for WMS.
        pub url: String,
        /// The credit to show with the map.
        #[serde(default)]
        pub attribution: String,
        /// The highest zoom for which the source has tiles, if that is set.
        pub max_zoom: Option<u8>,
        /// Whether it is an aerial map. The app's aerial style uses the first such source.
        #[serde(default)]
        pub aerial: bool,
    }

    /// Where a person was seen: at a point, along a line or within an area.
    #[serde(rename_all = "kebab-case")]
    pub enum Place {
        Point(Position),
        /// The points of a line. The person was last seen at its end.
        Line(Vec<Position>),
        /// The corners of an area.
        Area(Vec<Position>),
    }

    /// A report of where the missing person was seen.
    pub struct Sighting {
        pub place: Place,
        /// How far the sighting is trusted, from 1 to 100, which is the default. 0 leaves it out.
        #[serde(default = "full_weight")]
        pub weight: u8,
        /// The start of the time in which the person was seen, if known.
        pub from: Option<Timestamp>,
        /// The end of the time in which the person was seen, if known.
        pub until: Option<Timestamp>,
        /// Whether it only shapes the zones. It is then the last sighting only if no other counts.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        pub is_secondary: bool,
        /// The mark that it was made from, if any.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub mark: Option<MessageId>,
    }

    /// A limit that keeps the zones to one direction from the last sighting.
    #[derive(Copy)]
    pub struct Wedge {
        /// The direction, in degrees from true north. The default is the way from the sighting
        /// before the last to the last, or if there is none, from the last to the next one.
        pub bearing: Option<f64>,
        /// The wedge's whole angle, from 5 to 355 degrees.
        pub width: f64,
    }

    /// The inputs from which a search's zones and sectors are planned.
    pub struct PlanInput {
        /// Where the person was seen. The last is the latest, unless all have times. The latest
        /// that is not secondary is the last sighting.
        pub sightings: Vec<Sighting>,
        pub category: Category,
        /// The percent of the widest zone: 10, 20 and so on up to 80, or 95. The default is 70.
        #[serde(default = "default_percent")]
        pub percent: u8,
        #[serde(default)]
        pub study: Study,
        /// For the study `own`, the metres for 10 %, 20 % and so on. If it is empty, the unit's own
        /// table is used.
        #[serde(default)]
        pub own_distances: Vec<u32>,
        /// The weight below which a sighting is left out.
        #[serde(default)]
        pub least_weight: u8,
        /// The direction to keep to. Null plans in all directions.
        pub wedge: Option<Wedge>,
    }

    /// A request to plan a search again with new inputs.
    pub struct Replan {
        /// The new inputs.
        pub input: PlanInput,
        /// The inputs as the caller last saw them. If they have changed since, the request is
        /// refused. Null skips this check.
        pub was: Option<PlanInput>,
        /// Whether to take over the unit's present tables, in place of those that the search was
        /// opened with.
        #[serde(default)]
        pub with_current_tables: bool,
        /// The inputs of the caller's requests that are still unanswered. They are cancelled, and
        /// one that has gone through all the same does not count as a change since `was`.
        #[serde(default)]
        pub replaces: Vec<PlanInput>,
        /// Whether changes that others have made since `was` stand beside the caller's. The request
        /// is then refused only if both have changed the same input. Both may add sightings.
        #[serde(default)]
        pub merges: bool,
    }

    /// A search's zones and sectors.
    pub struct Plan {
        /// The name of the region that the search lies in.
        pub region: String,
        /// The zones, the smallest first. Each includes those before it.
        pub zones: Vec<Zone>,
        /// The zones that the plan has given up by narrowing after the searching began, the smallest
        /// first. The sectors that have stayed in them keep their probability.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub wider_zones: Vec<Zone>,
        /// The names of the sectors that have stayed through a change of plan only because some of
        /// their ground had been searched.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub kept_sectors: Vec<String>,
        pub sectors: Vec<Sector>,
        /// What limits the zones or their accuracy.
        pub notices: Vec<PlanNotice>,
        /// The figures that the search was planned with.
        pub tables: Tables,
    }

    /// The ground in which up to a given percent of such missing people are expected.
    pub struct Zone {
        /// The percent of such people who were found within `radius`, by the study.
        pub percent: u8,
        /// The study's distance for this percent. The zone reaches it only along the easiest route.
        pub radius: Metres,
        pub area_ha: f64,
        pub shape: Shape,
    }

    /// Something that limits a plan's zones or their accuracy.
    #[derive(Copy)]
    #[serde(tag = "kind", rename_all = "kebab-case")]
    pub enum PlanNotice {
        /// The sighting's place is impassable or enclosed, so the zones start this far from it.
        StartMoved {
            distance: Metres,
        },
        /// No route leads to this percent's circle; its zone is all that can be reached.
        CircleUnreachable {
            percent: u8,
        },
        /// From this percent on, the zones are cut off by the edge of the region.
        LeavesRegion {
            percent: u8,
        },
        /// Heights in part of the zones are interpolated over a gap in the elevation model.
        ElevationGap,
        /// Any notice that the reader does not know.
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
    /// The angle of a new wedge, in degrees.
    pub const DEFAULT_WIDTH: f64 = 30.0;
}

impl Place {
    /// Returns the point, the line's points or the area's corners.
    pub fn points(&self) -> &[Position] {
        match self {
            Self::Point(point) => std::slice::from_ref(point),
            Self::Line(points) | Self::Area(points) => points,
        }
    }

    /// Returns the one point that stands for the place: a line's end, or the middle of an area's
    /// corners.
    pub fn anchor(&self) -> Option<Position> {
        let Self::Area(corners) = self else {
            return self.points().last().copied();
        };
        let mean = |axis: fn(Position) -> f64| {
            corners.iter().copied().map(axis).sum::<f64>() / corners.len() as f64
        };
        Position::new(mean(Position::lat), mean(Position::lon)).ok()
    }

    /// Returns the same shape, moved so that its anchor is at `to`.
    pub fn moved_to(&self, to: Position) -> Self {
        let from = self.anchor().unwrap_or(to);
        let shift = |point: &Position| {
            Position::new(
                point.lat() + to.lat() - from.lat(),
                point.lon() + to.lon() - from.lon(),
            )
            .unwrap_or(*point)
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
            is_secondary: false,
            mark: None,
        }
    }
}

impl Replan {
    /// Makes a request that keeps the search's tables and replaces no other request.
    pub fn new(input: PlanInput, was: Option<PlanInput>) -> Self {
        Self {
            input,
            was,
            with_current_tables: false,
            replaces: Vec::new(),
            merges: false,
        }
    }
}

impl PlanInput {
    /// Makes the inputs for one sighting, with the method's defaults.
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

    /// Returns whether a sighting weighs enough to be planned with.
    pub fn counts(&self, sighting: &Sighting) -> bool {
        sighting.weight >= self.least_weight.max(1)
    }

    /// Returns the sightings that count, the latest last: by their times if all have one, and else
    /// in the order given.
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

    /// Returns the index of the last sighting among those that are [`Self::counted`].
    pub fn last_counted_index(&self) -> Option<usize> {
        let counted = self.counted();
        let primary = counted.iter().rposition(|sighting| !sighting.is_secondary);
        primary.or(counted.len().checked_sub(1))
    }

    /// Returns the sighting from which the record measures: the latest that counts and is not
    /// secondary.
    pub fn last_sighting(&self) -> Option<&Sighting> {
        self.counted().get(self.last_counted_index()?).copied()
    }

    /// Returns the point that stands for the last sighting.
    pub fn last_seen(&self) -> Option<Position> {
        self.last_sighting()?.place.anchor()
    }

    /// Adds a sighting that shapes the zones, and keeps the last sighting what it is. It does nothing
    /// if the same has been added already.
    pub fn add_secondary(&mut self, mut sighting: Sighting) {
        sighting.is_secondary = true;
        if self.sightings.contains(&sighting) {
            return;
        }
        if let Some(last) = self.last_sighting().cloned() {
            self.make_last(&last);
        }
        self.sightings.push(sighting);
    }

    /// Makes `chosen` the last sighting, and all others secondary. It does nothing if there is no
    /// such sighting.
    pub fn make_last(&mut self, chosen: &Sighting) {
        let Some(index) = self.sightings.iter().position(|other| other == chosen) else {
            return;
        };
        for (other, sighting) in self.sightings.iter_mut().enumerate() {
            sighting.is_secondary = other != index;
        }
    }

    /// Returns the row of distances that these inputs ask for, in metres.
    pub fn distances<'a>(
        &'a self,
        tables: &'a Tables,
    ) -> Result<&'a [u32], stopa_domain::NoSuchDistance> {
        let has_own_distances = self.study == Study::Own && !self.own_distances.is_empty();
        if has_own_distances {
            Ok(&self.own_distances)
        } else {
            tables.row(self.study, self.category)
        }
    }
}

impl Shape {
    /// Returns the distance from `position` to the area, which is zero inside it. It is meant for a
    /// few kilometres.
    pub fn distance_from(&self, position: Position) -> Metres {
        const METRES_PER_DEGREE: f64 = 111_195.0;
        let scale = position.lat().to_radians().cos();
        // Metres east and north of `position`.
        let local = |[lon, lat]: LonLat| {
            (
                (lon - position.lon()) * scale * METRES_PER_DEGREE,
                (lat - position.lat()) * METRES_PER_DEGREE,
            )
        };
        let mut is_inside = false;
        let mut nearest = f64::INFINITY;
        for edge in self.0.iter().flatten().flat_map(|ring| ring.windows(2)) {
            let (x, y) = local(edge[0]);
            let (to_x, to_y) = local(edge[1]);
            let dx = to_x - x;
            let dy = to_y - y;
            // A ray to the east crosses an odd number of edges if it starts inside.
            let crosses_ray = (y > 0.0) != (to_y > 0.0) && x - y * dx / dy > 0.0;
            is_inside ^= crosses_ray;

            let along = (-(x * dx + y * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
            nearest = nearest.min((x + along * dx).hypot(y + along * dy));
        }
        Metres(if is_inside { 0.0 } else { nearest })
    }

    /// Returns the west, south, east and north edges in degrees, or `None` if the shape is empty.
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
