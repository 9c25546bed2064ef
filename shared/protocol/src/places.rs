//! The locator.

use stopa_domain::{KeyId, KeyScope, Metres, ObjectId, PlaceKind, Position, Timestamp};

/// What a code converts to when the table does not have it.
pub const UNKNOWN_CODE: &str = "unknown";

/// On a phone, this and a `PlaceQuestion` in JSON make a route that its offline maps answer.
pub const OFFLINE: &str = "offline/";

wire! {
    pub enum PlaceQuestion {
        Locate(PlaceQuery),
        Describe(Position),
    }

    #[derive(Default)]
    #[cfg_attr(feature = "openapi", derive(utoipa::IntoParams), into_params(parameter_in = Query))]
    pub struct PlaceQuery {
        /// What the caller says. A space at its end makes a house number exact.
        pub q: String,
        /// The name or the code of a place to keep within.
        pub within: Option<String>,
        /// 20 by default, and at most 1000.
        pub limit: Option<usize>,
        /// With `lon`, the map's centre: nearer places come first.
        pub lat: Option<f64>,
        pub lon: Option<f64>,
    }

    #[derive(Default)]
    pub struct PlaceAnswer {
        pub result_type: ResultType,
        /// The best first.
        pub items: Vec<FoundPlace>,
        pub warnings: Vec<PlaceWarning>,
    }

    #[derive(Copy, Default)]
    #[serde(rename_all = "SCREAMING_SNAKE_CASE")]
    pub enum ResultType {
        #[default]
        Standard,
        StandardWithAddress,
    }

    pub struct FoundPlace {
        pub kind: PlaceKind,
        /// An address's is its Kód ADM. Empty where the source has none.
        pub code: String,
        /// An address's includes its numbers.
        pub name: String,
        /// The name, with its part and its municipality.
        pub label: String,
        pub lat: Option<f64>,
        pub lon: Option<f64>,
        /// The level that the coordinates belong to: the place's own kind, or one above it.
        pub located_by: Option<PlaceKind>,
        /// Every level above it, the nearest first.
        pub levels: Vec<Level>,
    }

    pub struct Level {
        pub kind: PlaceKind,
        pub name: String,
        pub code: String,
    }

    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum PlaceWarning {
        TooShort,
        /// `within` names no place.
        NoSuchParent,
        NumberNotFound,
        /// These four say how the query was bent once the rules had found nothing.
        SlashAssumed,
        CommaAssumed,
        OtherWords,
        TypingErrors,
        /// Some have no coordinates, and stand at their street or part.
        Approximate,
        /// A file of places cannot be read, so some may be missing.
        SourceUnreadable,
        #[serde(other)]
        Unknown,
    }

    /// A position in words: so far from a place, in this direction.
    pub struct Description {
        pub place: FoundPlace,
        pub distance: Metres,
        /// From the place, in degrees from north.
        pub bearing: f64,
    }

    /// One of the unit's own places, such as a hunters' hide or a barrier.
    pub struct Object {
        pub id: ObjectId,
        pub name: String,
        pub position: Position,
    }

    /// With any `problems`, nothing has changed.
    pub struct ObjectImport {
        pub added: usize,
        pub known: usize,
        pub problems: Vec<ObjectProblem>,
    }

    pub struct ObjectProblem {
        pub row: usize,
        /// What stands in place of the coordinates. None if it is the name that is missing or too long.
        pub coordinates: Option<String>,
    }

    pub struct NewKey {
        /// Of the system that will use it.
        pub name: String,
        #[serde(default)]
        pub scope: KeyScope,
    }

    pub struct Key {
        pub id: KeyId,
        pub name: String,
        pub scope: KeyScope,
        pub made_at: Timestamp,
        /// A bearer token. It is given only when the key is made.
        pub secret: Option<String>,
    }

    pub struct ConvertedCode {
        pub code: String,
    }
}

impl FoundPlace {
    pub fn position(&self) -> Option<Position> {
        Position::new(self.lat?, self.lon?).ok()
    }

    pub fn is_approximate(&self) -> bool {
        self.located_by != Some(self.kind)
    }
}
