//! The one table that says what an OpenStreetMap tag means: for walking, for sector borders and for
//! the map.

use stopa_domain::GroundClass::{self, *};
use stopa_planner::sectors::BorderKind;

/// The way in which a feature is drawn. Regions store the order of the variants.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
pub enum Form {
    /// An area of one kind of ground, such as a forest or a pond.
    Cover,
    Building,
    Line,
    /// A stretch of waymarked trails, drawn beside the ways that it follows.
    Trail,
    Label,
    /// A point with a picture of its own, such as a guidepost or a spring.
    Sign,
    HouseNumber,
}

/// One entry of the legend: a tag, and what it means.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Symbol {
    pub form: Form,
    /// The tag's key. It is empty for a trail, a house number and a national map's symbols.
    key: &'static str,
    /// The tag's values that match. If there are none, any value but `no` does.
    values: &'static [&'static str],
    /// What it is like to walk on, if it changes that.
    pub ground: Option<GroundClass>,
    /// The name that the map's style knows it by.
    pub class: &'static str,
    /// The lowest zoom at which it is drawn.
    pub min_zoom: u8,
}

type Values = &'static [&'static str];

const fn cover(
    key: &'static str,
    values: Values,
    ground: GroundClass,
    class: &'static str,
) -> Symbol {
    Symbol {
        form: Form::Cover,
        key,
        values,
        ground: Some(ground),
        class,
        min_zoom: 0,
    }
}

const fn line(
    key: &'static str,
    values: Values,
    ground: Option<GroundClass>,
    class: &'static str,
    min_zoom: u8,
) -> Symbol {
    Symbol {
        form: Form::Line,
        key,
        values,
        ground,
        class,
        min_zoom,
    }
}

const fn label(key: &'static str, values: Values, class: &'static str, min_zoom: u8) -> Symbol {
    Symbol {
        form: Form::Label,
        key,
        values,
        ground: None,
        class,
        min_zoom,
    }
}

const fn sign(key: &'static str, values: Values, class: &'static str, min_zoom: u8) -> Symbol {
    Symbol {
        form: Form::Sign,
        ..label(key, values, class, min_zoom)
    }
}

/// The class of a marked place whose code a caller can read out to the emergency services.
pub const RESCUE_POINT: &str = "rescue-point";
/// The class of a named place that has no class of its own.
pub const LANDMARK: &str = "landmark";

/// The symbol of a house's number.
pub const HOUSE_NUMBER: Symbol = Symbol {
    form: Form::HouseNumber,
    ..label("", &[], "house", 14)
};

/// The symbol of a waymarked trail.
pub const TRAIL: Symbol = Symbol {
    form: Form::Trail,
    key: "",
    values: &[],
    ground: None,
    class: "trail",
    min_zoom: 11,
};

/// The legend. Within a form the first match wins. Earlier lines are preferred as borders, earlier
/// labels and signs on a crowded map.
#[rustfmt::skip]
const SYMBOLS: &[Symbol] = &[
    Symbol { form: Form::Building, key: "building", values: &[], ground: Some(Building), class: "building", min_zoom: 13 },
    Symbol { form: Form::Building, key: "man_made", values: &["silo", "storage_tank", "cooling_tower"], ground: Some(Building), class: "building", min_zoom: 13 },

    cover("natural", &["water"], Water, "water"),
    cover("waterway", &["riverbank"], Water, "water"),
    cover("landuse", &["reservoir", "pond"], Water, "water"),
    cover("wetland", &["bog", "fen", "wet_meadow"], Bog, "wetland"),
    cover("natural", &["wetland", "marsh"], Marsh, "wetland"),
    cover("natural", &["wood"], Forest, "forest"),
    cover("landuse", &["forest"], Forest, "forest"),
    cover("natural", &["scrub"], Scrub, "scrub"),
    cover("natural", &["grassland", "heath", "fell"], Grass, "grass"),
    cover("natural", &["bare_rock", "scree", "shingle", "glacier"], Rock, "rock"),
    cover("landuse", &["meadow", "grass", "pasture", "greenfield"], Grass, "grass"),
    cover("crop", &["hop", "hops"], HopField, "orchard"),
    cover("landuse", &["farmland", "farm", "greenhouse_horticulture"], Arable, "field"),
    cover("landuse", &["orchard", "allotments", "plant_nursery"], Orchard, "orchard"),
    cover("landuse", &["vineyard"], Vineyard, "orchard"),
    cover("landuse", &["residential", "farmyard"], Yard, "settlement"),
    cover("landuse", &["industrial", "commercial", "retail", "garages", "construction", "brownfield"], Yard, "works"),
    cover("landuse", &["cemetery"], Cemetery, "park"),
    cover("landuse", &["railway"], RailwayYard, "works"),
    cover("landuse", &["landfill"], Landfill, "works"),
    cover("landuse", &["quarry"], Quarry, "rock"),
    cover("landuse", &["recreation_ground", "village_green"], Park, "park"),
    cover("leisure", &["park", "garden", "pitch", "playground", "golf_course"], Park, "park"),
    cover("aeroway", &["aerodrome"], Airfield, "works"),

    line("highway", &["motorway", "motorway_link", "trunk", "trunk_link", "primary", "primary_link"], Some(Road), "highway", 0),
    line("highway", &["secondary", "secondary_link", "tertiary", "tertiary_link"], Some(Road), "road", 9),
    line("highway", &["unclassified", "residential", "living_street", "road", "pedestrian"], Some(Road), "street", 11),
    line("highway", &["service"], Some(Road), "service", 12),
    line("highway", &["track"], Some(Track), "track", 12),
    line("highway", &["path", "footway", "cycleway", "bridleway", "steps"], Some(Footpath), "path", 12),
    line("railway", &["rail", "light_rail", "narrow_gauge", "funicular", "preserved"], Some(Railway), "railway", 9),
    line("waterway", &["river", "canal"], Some(Water), "river", 0),
    line("waterway", &["stream"], Some(Stream), "stream", 11),
    line("waterway", &["ditch", "drain"], Some(Stream), "ditch", 13),
    line("waterway", &["dam"], Some(Dam), "wall", 13),
    line("power", &["line", "minor_line"], None, "power", 12),
    line("aerialway", &["cable_car", "gondola", "chair_lift", "drag_lift", "t-bar", "platter", "rope_tow", "goods"], None, "lift", 12),
    line("natural", &["cliff"], Some(Cliff), "cliff", 12),
    line("barrier", &["wall", "city_wall"], Some(Wall), "wall", 14),
    line("barrier", &["fence", "retaining_wall"], None, "fence", 14),
    line("natural", &["tree_row"], Some(TreeRow), "hedge", 14),
    line("barrier", &["hedge"], None, "hedge", 14),
    line("man_made", &["cutline"], Some(ForestRide), "ride", 13),
    line("natural", &["gully", "gorge"], Some(Ravine), "ridge", 14),
    line("natural", &["ridge", "arete"], None, "ridge", 14),

    label("place", &["city", "town"], "town", 0),
    label("place", &["village", "suburb"], "village", 10),
    label("natural", &["peak"], "peak", 11),
    label("tourism", &["alpine_hut", "wilderness_hut"], "hut", 12),
    label("place", &["hamlet", "isolated_dwelling", "neighbourhood"], "hamlet", 12),
    label("natural", &["saddle", "spring", "cave_entrance"], LANDMARK, 13),
    label("historic", &["castle", "ruins"], LANDMARK, 13),
    label("amenity", &["place_of_worship", "shelter"], LANDMARK, 14),
    label("natural", &["water"], "lake", 13),
    label("place", &["locality", "farm"], "locality", 14),

    sign("highway", &["emergency_access_point"], RESCUE_POINT, 12),
    sign("emergency", &["access_point"], RESCUE_POINT, 12),
    sign("natural", &["cave_entrance"], "cave", 13),
    sign("building", &["chapel", "wayside_shrine"], "chapel", 13),
    sign("place_of_worship", &["chapel", "wayside_chapel"], "chapel", 13),
    sign("historic", &["wayside_chapel", "wayside_shrine"], "chapel", 13),
    sign("man_made", &["tower", "communications_tower", "water_tower"], "tower", 13),
    sign("amenity", &["shelter"], "shelter", 13),
    sign("natural", &["spring"], "spring", 13),
    sign("information", &["guidepost"], "guidepost", 13),
    sign("amenity", &["hunting_stand"], "hunting-stand", 14),
];

/// The tags that rule a sign out: a bus stop's roof is no shelter, and a floodlight no tower.
const NOT_SIGNS: [(&str, &str); 2] = [
    ("shelter_type", "public_transport"),
    ("tower:type", "lighting"),
];

/// Returns the symbol of each form that an element's tags ask for. `tag` gives the value of a key.
pub fn symbols<'a>(tag: impl Fn(&str) -> Option<&'a str>) -> Vec<&'static Symbol> {
    let matches = |symbol: &&Symbol| {
        tag(symbol.key).is_some_and(|value| {
            value != "no" && (symbol.values.is_empty() || symbol.values.contains(&value))
        })
    };
    let mut found: Vec<_> = SYMBOLS.iter().filter(matches).collect();
    found.dedup_by_key(|symbol| symbol.form);
    if NOT_SIGNS
        .iter()
        .any(|&(key, value)| tag(key) == Some(value))
    {
        found.retain(|symbol| symbol.form != Form::Sign);
    }
    found
}

/// Whether a tag with this key can matter. Leaving the others out keeps a country's worth of ways
/// in memory.
pub fn is_used(key: &str) -> bool {
    const DETAILS: &str = "name ele ref type route osmc:symbol colour tunnel ford location";
    DETAILS.split(' ').any(|detail| detail == key)
        || key.starts_with("kct_")
        || NOT_SIGNS.iter().any(|&(listed, _)| listed == key)
        || SYMBOLS.iter().any(|symbol| symbol.key == key)
}

impl Symbol {
    /// Returns a symbol for a national map, which has classes of its own but is drawn as
    /// OpenStreetMap's are.
    pub fn official(form: Form, ground: GroundClass, class: &'static str) -> Self {
        let min_zoom = SYMBOLS
            .iter()
            .find(|listed| (listed.form, listed.class) == (form, class))
            .map_or(0, |listed| listed.min_zoom);
        Self {
            form,
            key: "",
            values: &[],
            ground: Some(ground),
            class,
            min_zoom,
        }
    }

    /// Whether the symbol has no OpenStreetMap tag, as those of a national map have not.
    pub fn is_official(&self) -> bool {
        self.key.is_empty()
    }

    /// Returns the place in the legend of the first symbol with this form and class.
    pub fn rank(&self) -> usize {
        SYMBOLS
            .iter()
            .position(|listed| (listed.form, listed.class) == (self.form, self.class))
            .unwrap_or(SYMBOLS.len())
    }

    /// Returns the kind of sector border that such a feature can be, if any.
    pub fn border(&self) -> Option<BorderKind> {
        match self.form {
            Form::Cover if self.ground == Some(Water) => Some(BorderKind::Shore),
            Form::Cover => Some(BorderKind::CoverEdge),
            Form::Line => Some(BorderKind::Line),
            Form::Building | Form::Trail | Form::Label | Form::Sign | Form::HouseNumber => None,
        }
    }
}

/// Something on the map.
#[derive(Debug, Clone)]
pub struct Feature {
    pub symbol: Symbol,
    pub geometry: geo::Geometry,
    pub name: Option<String>,
    /// A peak's height, a rescue point's code, a house's number, or a trail's colours with spaces
    /// between them.
    pub detail: Option<String>,
    pub is_underground: bool,
    pub is_ford: bool,
}
