//! One source's places and addresses, as they are stored: a heading with the format's version, then postcard.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use stopa_domain::{PlaceKind, Position};

const HEADING: &[u8] = b"stopa-places 1\n";

pub type PlaceId = u32;

/// A position in ten-millionths of a degree.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Spot {
    pub lat: i32,
    pub lon: i32,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Gazetteer {
    /// Each comes after its parent.
    pub(crate) places: Vec<Place>,
    pub(crate) addresses: Vec<Address>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub kind: PlaceKind,
    pub name: String,
    pub code: String,
    pub parent: Option<PlaceId>,
    /// The parts and quarters that its addresses lie in.
    pub also_in: Vec<PlaceId>,
    pub spot: Option<Spot>,
    /// The count of addresses in it, or an estimate of that.
    pub size: u32,
    /// It is here only as a parent.
    pub is_hidden: bool,
    /// A street's, or those with no street in a settlement.
    pub addresses: Range<u32>,
    /// Closed rings.
    pub outline: Vec<Vec<Spot>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Address {
    /// Kód ADM, or 0.
    pub code: u32,
    /// Číslo domovní and číslo orientační.
    pub house: Number,
    pub door: Number,
    /// The house number is číslo evidenční.
    pub is_provisional: bool,
    pub part: Option<PlaceId>,
    pub quarter: Option<PlaceId>,
    pub spot: Option<Spot>,
}

/// Such as 51a. A value of 0 is no number.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Number {
    pub value: u32,
    /// A small ASCII letter, or 0.
    pub letter: u8,
}

impl Number {
    /// Digits, and perhaps a letter.
    pub fn parse(text: &str) -> Option<Self> {
        let text = crate::names::unaccented(text);
        let digits = text.trim_end_matches(|letter: char| letter.is_ascii_lowercase());
        let letter = match text.as_bytes()[digits.len()..] {
            [] => 0,
            [letter] => letter,
            _ => return None,
        };
        let digits = Some(digits.trim_end())
            .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_digit()))?;
        Some(Self {
            value: digits.parse().ok().filter(|&value| value > 0)?,
            letter,
        })
    }

    pub fn starts_with(self, start: Self) -> bool {
        let mut head = self.value;
        while head > start.value {
            head /= 10;
        }
        if start.letter == 0 {
            head == start.value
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
    pub fn position(self) -> Option<Position> {
        Position::new(f64::from(self.lat) / 1e7, f64::from(self.lon) / 1e7).ok()
    }

    /// Measures metres from here, quickly and roughly.
    pub fn ruler(self) -> impl Fn(Self) -> f64 + Copy {
        const METRES: f64 = 0.011_119_5;
        let lat = f64::from(self.lat);
        let lon = f64::from(self.lon);
        let across = (lat / 1e7).to_radians().cos();
        move |to| {
            METRES
                * ((f64::from(to.lat) - lat).powi(2) + ((f64::from(to.lon) - lon) * across).powi(2))
                    .sqrt()
        }
    }
}

impl Gazetteer {
    pub fn address_count(&self) -> usize {
        self.addresses.len()
    }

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

    /// The place itself, then its parents.
    pub(crate) fn chain(&self, id: PlaceId) -> impl Iterator<Item = PlaceId> + Clone {
        std::iter::successors(Some(id), |&id| self.place(id).parent)
    }

    pub fn write(sources: &[Self]) -> Vec<u8> {
        // Nothing in these types can fail to be written.
        postcard::to_extend(sources, HEADING.to_vec()).unwrap_or_default()
    }

    /// The error is the cause, in words that can follow the file's name.
    pub fn read(bytes: &[u8]) -> Result<Vec<Self>, &'static str> {
        let Some(body) = bytes.strip_prefix(HEADING) else {
            let is_ours = bytes.starts_with(b"stopa-places ");
            return Err(if is_ours {
                "a newer Stopa wrote it; update, or import it again"
            } else {
                "this is not a file of places"
            });
        };
        let sources = postcard::from_bytes::<Vec<Self>>(body)
            .ok()
            .filter(|sources| sources.iter().all(Self::is_sound));
        sources.ok_or("it is damaged; import it again")
    }

    fn is_sound(&self) -> bool {
        let exists = |id: &PlaceId| (*id as usize) < self.places.len();
        let is_sound = |(id, place): (PlaceId, &Place)| {
            let Range { start, end } = place.addresses;
            place.parent < Some(id)
                && place.also_in.iter().all(exists)
                && start <= end
                && end as usize <= self.addresses.len()
        };
        (0..).zip(&self.places).all(is_sound)
            && self
                .addresses
                .iter()
                .all(|own| own.part.iter().chain(&own.quarter).all(exists))
    }
}
