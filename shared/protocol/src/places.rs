//! The locator, which finds places by name and puts positions into words, and other systems' keys.

use stopa_domain::{KeyId, KeyScope, Metres, ObjectId, PlaceKind, Position, Timestamp};

/// The text that a code converts to when the table does not have it.
pub const UNKNOWN_CODE: &str = "unknown";

/// The start of a route that a phone's offline maps answer. A [`PlaceQuestion`] in JSON follows it.
pub const OFFLINE_ROUTE_PREFIX: &str = "offline/";

wire! {
    /// A question that the locator answers from a phone's offline maps.
    pub enum PlaceQuestion {
        /// Finds places by name.
        Locate(PlaceQuery),
        /// Puts a position into words.
        Describe(Position),
    }

    /// A search for places by name, address or coordinates.
    #[derive(Default)]
    #[cfg_attr(
        feature = "openapi",
        derive(utoipa::IntoParams),
        into_params(parameter_in = Query)
    )]
    pub struct PlaceQuery {
        /// The text to search for. A space at its end makes a house number exact.
        pub q: String,
        /// The name or the code of a place to keep within.
        pub within: Option<String>,
        /// How many places to return at most. The default is 20, and the highest is 1000.
        pub limit: Option<usize>,
        /// The latitude of the map's centre. If it is given with `lon`, nearer places come first.
        pub lat: Option<f64>,
        /// The longitude of the map's centre.
        pub lon: Option<f64>,
    }

    /// The places that match a query.
    #[derive(Default)]
    pub struct PlaceAnswer {
        pub result_type: ResultType,
        /// The places, the best match first.
        pub items: Vec<FoundPlace>,
        /// What the reader should know about how the query was taken.
        pub warnings: Vec<PlaceWarning>,
    }

    /// Whether the places that were found include addresses.
    #[derive(Copy, Default)]
    #[serde(rename_all = "SCREAMING_SNAKE_CASE")]
    pub enum ResultType {
        #[default]
        Standard,
        StandardWithAddress,
    }

    /// A place that the locator has found.
    pub struct FoundPlace {
        pub kind: PlaceKind,
        /// The place's code in its source, which for a Czech address is its Kód ADM. It is empty if
        /// the source has none.
        pub code: String,
        /// The place's name. That of an address includes its numbers.
        pub name: String,
        /// The name, with its part and its municipality.
        pub label: String,
        /// The latitude in WGS 84 degrees. Null if the place cannot be located.
        pub lat: Option<f64>,
        /// The longitude in WGS 84 degrees. Null if the place cannot be located.
        pub lon: Option<f64>,
        /// The level that the coordinates belong to: the place's own kind, or one above it.
        pub located_by: Option<PlaceKind>,
        /// The places that this one lies in, the smallest first.
        pub levels: Vec<Level>,
    }

    /// A place that a found place lies in, such as its street, municipality or district.
    pub struct Level {
        pub kind: PlaceKind,
        pub name: String,
        /// The place's code in its source. It is empty if the source has none.
        pub code: String,
    }

    /// A remark on a search for places. `slash-assumed`, `comma-assumed`, `other-words` and
    /// `typing-errors` say how the query was loosened once it had matched nothing. `no-such-parent`
    /// means that `within` names no place, and `approximate` that some places stand at their street
    /// or part.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum PlaceWarning {
        /// The query has fewer than two letters of a name.
        TooShort,
        /// `within` names no place.
        NoSuchParent,
        /// No address has the number, so it was left out.
        NumberNotFound,
        /// Digits were taken as a house number.
        SlashAssumed,
        /// The last words were taken as the municipality or its part.
        CommaAssumed,
        /// The places match by a later word of their name, or by an abbreviation.
        OtherWords,
        /// The places are only spelled like the query.
        TypingErrors,
        /// Some places have no coordinates, and stand at their street or part.
        Approximate,
        /// A file of places cannot be read, so some may be missing.
        SourceUnreadable,
        /// Any warning that this version does not know.
        #[serde(other)]
        Unknown,
    }

    /// A position put into words, as its distance and direction from a named place.
    pub struct Description {
        pub place: FoundPlace,
        pub distance: Metres,
        /// The direction from the place to the position, in degrees from north.
        pub bearing: f64,
    }

    /// A place that the unit has added to the locator, such as a hunters' hide or a barrier.
    pub struct Object {
        pub id: ObjectId,
        pub name: String,
        pub position: Position,
    }

    /// A change to one of the unit's own places. What is left out stays as it is.
    pub struct ObjectChange {
        #[serde(default)]
        pub name: Option<String>,
        #[serde(default)]
        pub position: Option<Position>,
    }

    /// The result of importing the unit's own places from a file.
    pub struct ObjectImport {
        /// How many places were new.
        pub added: usize,
        /// How many places were there already, with the same name and within 50 m.
        pub known: usize,
        /// The rows that are not valid. If there are any, nothing has been imported.
        pub problems: Vec<ObjectProblem>,
    }

    /// A row of a file of places that is not valid.
    pub struct ObjectProblem {
        /// The row's number in the file.
        pub row: usize,
        /// The text that could not be read as coordinates. Null if it is the name that is missing
        /// or too long.
        pub coordinates: Option<String>,
    }

    /// A request for a key with which another system can use part of the API.
    pub struct NewKey {
        /// The name of the system that will use the key.
        pub name: String,
        #[serde(default)]
        pub scope: KeyScope,
    }

    /// A key with which another system uses part of the API.
    pub struct Key {
        pub id: KeyId,
        /// The name of the system that uses the key.
        pub name: String,
        pub scope: KeyScope,
        pub made_at: Timestamp,
        /// The bearer token. It is given only when the key is made, and is null after that.
        pub secret: Option<String>,
    }

    /// A place's code, converted to another system of codes.
    pub struct ConvertedCode {
        /// The code in that system, or `unknown` if the table does not have it.
        pub code: String,
    }
}

impl FoundPlace {
    /// Returns the place's coordinates, if it has any.
    pub fn position(&self) -> Option<Position> {
        Position::new(self.lat?, self.lon?).ok()
    }

    /// Returns whether the place lacks coordinates of its own.
    pub fn is_approximate(&self) -> bool {
        self.located_by != Some(self.kind)
    }
}
