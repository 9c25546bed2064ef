use stopa_domain::{Category, DEFAULT_PERCENT, Metres, Position, SearchId, SearchKind, Study, Terrain, Timestamp};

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

    #[derive(Copy)]
    pub struct PlanInput {
        pub last_seen: Position,
        pub category: Category,
        #[serde(default = "default_percent")]
        pub percent: u8,
        #[serde(default)]
        pub study: Study,
    }

    pub struct Plan {
        pub region: String,
        /// Smallest first. Each is the whole area up to its percent.
        pub zones: Vec<Zone>,
        pub sectors: Vec<Sector>,
        pub notices: Vec<PlanNotice>,
    }

    pub struct Zone {
        pub percent: u8,
        pub radius: Metres,
        pub area_ha: f64,
        pub shape: Shape,
    }

    pub struct Sector {
        /// Such as `DE103`.
        pub name: String,
        pub terrain: Terrain,
        pub area_ha: f64,
        /// The smallest zone that touches it. None for a sector kept from an earlier plan.
        pub percent: Option<u8>,
        pub label_at: Position,
        pub shape: Shape,
        /// The parts of its border that follow nothing on the ground.
        pub straight_cuts: Lines,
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

    /// What a page tells the handlers.
    #[derive(Default)]
    #[serde(default)]
    pub struct SearchDetails {
        pub title: String,
        pub kind: SearchKind,
        /// Of the missing person.
        pub description: String,
        pub contact_name: String,
        pub contact_phone: String,
        /// Where none is set, teams meet at the last sighting.
        pub meeting_point: Option<Position>,
    }

    pub struct NewSearch {
        pub plan: PlanInput,
        #[serde(default)]
        pub details: SearchDetails,
    }

    /// Sets the fields that are given, so that two commanders who edit different ones do not undo each other.
    #[derive(Default)]
    #[serde(default)]
    pub struct DetailsChange {
        pub title: Option<String>,
        pub kind: Option<SearchKind>,
        pub description: Option<String>,
        pub contact_name: Option<String>,
        pub contact_phone: Option<String>,
        pub meeting_point: Option<Position>,
    }

    pub struct Search {
        pub id: SearchId,
        pub details: SearchDetails,
        pub plan: PlanInput,
        /// Grows with each new plan, which is fetched apart because it is large.
        pub plan_revision: i64,
        pub opened_at: Timestamp,
        pub closed_at: Option<Timestamp>,
    }
}

fn default_percent() -> u8 {
    DEFAULT_PERCENT
}

impl Search {
    pub fn meeting_point(&self) -> Position {
        self.details.meeting_point.unwrap_or(self.plan.last_seen)
    }

    pub fn is_open(&self) -> bool {
        self.closed_at.is_none()
    }
}

impl Shape {
    /// West, south, east and north.
    pub fn bounds(&self) -> Option<[f64; 4]> {
        let corners = self.0.iter().flatten().flatten().map(|&[lon, lat]| [lon, lat, lon, lat]);
        corners.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
    }
}

impl DetailsChange {
    pub fn applied_to(self, old: SearchDetails) -> SearchDetails {
        SearchDetails {
            title: self.title.unwrap_or(old.title),
            kind: self.kind.unwrap_or(old.kind),
            description: self.description.unwrap_or(old.description),
            contact_name: self.contact_name.unwrap_or(old.contact_name),
            contact_phone: self.contact_phone.unwrap_or(old.contact_phone),
            meeting_point: self.meeting_point.or(old.meeting_point),
        }
    }
}
