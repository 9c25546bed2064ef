//! One source's places and addresses, as they are stored: a heading with the format's version, then
//! postcard.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use stopa_domain::{PlaceKind, Position};

/// The first bytes of a file of places, with the version of the format.
const FILE_HEADER: &[u8] = b"stopa-places 1\n";

/// The index of a place within one gazetteer.
pub type PlaceId = u32;

/// A position in ten-millionths of a degree.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Spot {
    pub lat: i32,
    pub lon: i32,
}

/// One source's places and addresses. A [`Builder`](crate::Builder) makes it, and an
/// [`Index`](crate::Index) makes it searchable.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Gazetteer {
    /// The places, each after its parent.
    pub(crate) places: Vec<Place>,
    /// The addresses, grouped by the place that they belong to.
    pub(crate) addresses: Vec<Address>,
}

/// A named place, such as a municipality, a street or a peak.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub kind: PlaceKind,
    pub name: String,
    /// The place's code in the source, or empty if it has none.
    pub code: String,
    pub parent: Option<PlaceId>,
    /// The parts and quarters that its addresses lie in.
    pub also_in: Vec<PlaceId>,
    /// The point that stands for it.
    pub spot: Option<Spot>,
    /// The count of addresses in it, or an estimate of that.
    pub size: u32,
    /// Whether it is here only as a parent, and is no result by itself.
    pub is_hidden: bool,
    /// The place's range of the gazetteer's addresses: a street's, or a settlement's that have no
    /// street.
    pub addresses: Range<u32>,
    /// The place's border as closed rings, or empty if it has none.
    pub outline: Vec<Vec<Spot>>,
}

/// One address. Its street or settlement is the place whose range holds it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Address {
    /// The address's code in the address register (kód ADM), or 0.
    pub code: u32,
    /// The house number (číslo domovní).
    pub house: Number,
    /// The door number within the street (číslo orientační).
    pub door: Number,
    /// Whether the house number is a provisional one (číslo evidenční).
    pub is_provisional: bool,
    pub part: Option<PlaceId>,
    pub quarter: Option<PlaceId>,
    pub spot: Option<Spot>,
}

/// A house or door number, such as 51a.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Number {
    /// The digits. 0 means that there is no number.
    pub value: u32,
    /// A small ASCII letter, or 0 for none.
    pub letter: u8,
}

impl Number {
    /// Reads digits and perhaps one letter after them. Anything else, and the number 0, gives
    /// `None`.
    ///
    /// ```
    /// use stopa_locator::Number;
    ///
    /// assert_eq!(Number::parse("51A"), Some(Number { value: 51, letter: b'a' }));
    /// assert_eq!(Number::parse("51/2"), None);
    /// ```
    pub fn parse(text: &str) -> Option<Self> {
        let text = crate::names::unaccented(text);
        let digits = text.trim_end_matches(|letter: char| letter.is_ascii_lowercase());
        let letter = match text.as_bytes()[digits.len()..] {
            [] => 0,
            [letter] => letter,
            _ => return None,
        };
        let digits = digits.trim_end();
        if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let value: u32 = digits.parse().ok()?;
        (value > 0).then_some(Self { value, letter })
    }

    /// Returns whether this number, as written, starts with `start`: 141 and 14a both start with
    /// 14.
    pub fn starts_with(self, start: Self) -> bool {
        let mut leading_digits = self.value;
        while leading_digits > start.value {
            leading_digits /= 10;
        }
        if start.letter == 0 {
            leading_digits == start.value
        } else {
            self == start
        }
    }
}

impl std::fmt::Display for Number {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.value)?;
        if self.letter == 0 {
            Ok(())
        } else {
            write!(f, "{}", char::from(self.letter))
        }
    }
}

impl From<Position> for Spot {
    fn from(position: Position) -> Self {
        Self {
            lat: (position.lat() * 1e7).round() as i32,
            lon: (position.lon() * 1e7).round() as i32,
        }
    }
}

impl Spot {
    /// Returns the position, or `None` if the numbers are off the globe.
    pub fn position(self) -> Option<Position> {
        Position::new(f64::from(self.lat) / 1e7, f64::from(self.lon) / 1e7).ok()
    }

    /// Returns a function that measures the metres from here to another spot, quickly and roughly.
    pub fn distance_fn(self) -> impl Fn(Self) -> f64 + Copy {
        const METRES_PER_UNIT: f64 = 0.011_119_5;
        let lat = f64::from(self.lat);
        let lon = f64::from(self.lon);
        let lon_scale = (lat / 1e7).to_radians().cos();
        move |to| {
            let north = f64::from(to.lat) - lat;
            let east = (f64::from(to.lon) - lon) * lon_scale;
            METRES_PER_UNIT * (north.powi(2) + east.powi(2)).sqrt()
        }
    }
}

impl Gazetteer {
    /// Returns the number of addresses in all places together.
    pub fn address_count(&self) -> usize {
        self.addresses.len()
    }

    /// Returns the number of places of one kind, hidden ones included.
    pub fn count_of(&self, kind: PlaceKind) -> usize {
        self.places
            .iter()
            .filter(|place| place.kind == kind)
            .count()
    }

    pub(crate) fn place(&self, id: PlaceId) -> &Place {
        &self.places[id as usize]
    }

    pub(crate) fn addresses_of(&self, place: &Place) -> &[Address] {
        &self.addresses[place.addresses.start as usize..place.addresses.end as usize]
    }

    /// Returns the place itself, then its parent, and so on upwards.
    pub(crate) fn ancestors(&self, id: PlaceId) -> impl Iterator<Item = PlaceId> + Clone {
        std::iter::successors(Some(id), |&id| self.place(id).parent)
    }

    /// Returns the bytes of a file that holds `sources`.
    ///
    /// ```
    /// use stopa_domain::PlaceKind;
    /// use stopa_locator::{Builder, Gazetteer};
    ///
    /// let mut builder = Builder::default();
    /// builder.place(PlaceKind::Municipality, "Hrobice", "", None);
    /// let sources = vec![builder.finish()];
    ///
    /// let bytes = Gazetteer::write(&sources);
    /// assert_eq!(Gazetteer::read(&bytes), Ok(sources));
    /// assert!(Gazetteer::read(b"something else").is_err());
    /// ```
    pub fn write(sources: &[Self]) -> Vec<u8> {
        // Nothing in these types can fail to be written.
        postcard::to_extend(sources, FILE_HEADER.to_vec()).unwrap_or_default()
    }

    /// Reads what [`Self::write`] wrote. The error is the cause, in words that can follow the
    /// file's name.
    pub fn read(bytes: &[u8]) -> Result<Vec<Self>, &'static str> {
        let Some(body) = bytes.strip_prefix(FILE_HEADER) else {
            let is_ours = bytes.starts_with(b"stopa-places ");
            return Err(if is_ours {
                "a newer Stopa wrote it; update, or import it again"
            } else {
                "this is not a file of places"
            });
        };
        let sources = postcard::from_bytes::<Vec<Self>>(body)
            .ok()
            .filter(|sources| sources.iter().all(Self::is_valid));
        sources.ok_or("it is damaged; import it again")
    }

    /// Returns whether every id and range points at something, and every parent comes before its
    /// children.
    fn is_valid(&self) -> bool {
        let exists = |id: &PlaceId| (*id as usize) < self.places.len();
        let is_valid_place = |(id, place): (PlaceId, &Place)| {
            let Range { start, end } = place.addresses;
            place.parent < Some(id)
                && place.also_in.iter().all(exists)
                && start <= end
                && end as usize <= self.addresses.len()
        };
        let is_valid_address =
            |address: &Address| address.part.iter().chain(&address.quarter).all(exists);
        (0..).zip(&self.places).all(is_valid_place) && self.addresses.iter().all(is_valid_address)
    }
}
