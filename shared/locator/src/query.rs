//! The grammar: `name [first]/[second] [, parent]`, and the looser readings to try when that finds
//! nothing.

use stopa_protocol::PlaceWarning;

use crate::gazetteer::{Address, Number};
use crate::names::{Name, unaccented};
use crate::reorder;

/// Words that callers add, and no name has.
const FILLERS: [&str; 10] = [
    "ulice", "ul.", "c.p.", "cp.", "cp", "c.ev.", "c.", "p.", "ev.", "cislo",
];

/// The numbers of an address as they were typed, before and after the slash.
#[derive(Debug, Clone, Copy, Default)]
pub struct Numbers {
    first: Option<Number>,
    second: Option<Number>,
    /// Whether the second must match a whole number. Otherwise it may be just the start of one.
    is_exact: bool,
}

/// One way to interpret a query.
pub struct Reading {
    /// The name of the place, street or settlement that is looked for.
    pub name: Name,
    pub numbers: Option<Numbers>,
    /// The starts of the names of the settlements that it must lie in, all of them.
    pub parents: Vec<Name>,
    /// Whether it passes over a part of the query that may be a house's number.
    pub skips_number: bool,
    /// Whether it takes the parts of the query in another order than the rules do.
    pub is_reordered: bool,
    /// What had to be assumed to read the query so. The caller is warned of it.
    pub assumptions: Vec<PlaceWarning>,
}

impl Numbers {
    /// Reads one word as a number, or as the two around a slash.
    pub fn of_word(word: &str) -> Self {
        let (_, with_slash) = split_at_slash(word);
        with_slash.unwrap_or(Self {
            first: None,
            second: Some(number_or_unmatchable(word)),
            is_exact: false,
        })
    }

    /// Returns `None` if the address does not match, and otherwise whether it does so exactly. The
    /// house and the door number may be typed in either order.
    pub fn match_of(self, address: &Address) -> Option<bool> {
        let in_order = |one: Number, other: Number| {
            let is_whole = self.second.is_none_or(|second| other == second);
            let is_prefix =
                || !self.is_exact && self.second.is_some_and(|second| other.starts_with(second));
            (self.first.is_none_or(|first| one == first) && (is_whole || is_prefix()))
                .then_some(is_whole)
        };
        in_order(address.house, address.door).max(in_order(address.door, address.house))
    }
}

/// Whether a word may be the number of an address.
pub fn is_number(word: &str) -> bool {
    word.contains('/') || Number::parse(word).is_some()
}

/// Parses a number. Text that is not one gives a number that no address has.
fn number_or_unmatchable(text: &str) -> Number {
    Number::parse(text).unwrap_or(Number {
        value: u32::MAX,
        letter: b'?',
    })
}

/// Splits a text into its name and, if there is a slash, the numbers around that.
fn split_at_slash(text: &str) -> (&str, Option<Numbers>) {
    let Some((before, after)) = text.split_once('/') else {
        return (text, None);
    };

    let without_letter = before.strip_suffix(char::is_alphabetic).unwrap_or(before);
    let without_number = without_letter.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let has_first = without_number.len() < without_letter.len();
    let name = if has_first { without_number } else { before };
    let second = after.trim();
    let numbers = Numbers {
        first: has_first.then(|| number_or_unmatchable(&before[name.len()..])),
        second: (!second.is_empty()).then(|| number_or_unmatchable(second)),
        is_exact: after.ends_with(char::is_whitespace),
    };
    (name, Some(numbers))
}

impl Reading {
    /// Creates a reading. An empty `parent` is none.
    fn new(
        name: &str,
        numbers: Option<Numbers>,
        parent: &str,
        assumptions: &[PlaceWarning],
    ) -> Self {
        let parent = Name::new(parent);
        Self {
            name: Name::new(name),
            numbers,
            parents: Vec::from_iter((!parent.folded.is_empty()).then_some(parent)),
            skips_number: false,
            is_reordered: false,
            assumptions: assumptions.to_vec(),
        }
    }

    /// Whether both look for the same name in the same settlements, each with a number or neither.
    fn is_like(&self, other: &Self) -> bool {
        self.name == other.name
            && self.parents == other.parents
            && self.numbers.is_some() == other.numbers.is_some()
    }
}

/// Returns the ways to interpret a query: the one by the rules first, then the looser ones, and
/// last those in another order.
pub fn readings(text: &str) -> Vec<Reading> {
    let text = text.replace(" / ", "/");
    let mut parts = text.split(',');
    let head = parts.next().unwrap_or_default();
    // Of a whole postal address, the postcode is passed over.
    let mut settlements = parts.map(|part| {
        part.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == ' ')
    });
    let parent = settlements.next().unwrap_or_default();
    let third = settlements.next().unwrap_or_default();

    let (name, numbers) = split_at_slash(head);
    let mut readings = vec![Reading::new(name, numbers, parent, &[])];
    readings.extend(number_first_readings(head, parent, third));
    readings.extend(loose_readings(head, parent));

    let has_stray_number = has_stray_number(&text);
    for reading in &mut readings {
        reading.skips_number = has_stray_number && reading.numbers.is_none();
    }
    for reading in reorder::readings(&text) {
        if !readings.iter().any(|known| known.is_like(&reading)) {
            readings.push(reading);
        }
    }
    readings
}

/// Splits an [`unaccented`] text into words, and leaves out the [`FILLERS`].
pub fn without_fillers(plain: &str) -> Vec<&str> {
    let words = plain.split(' ');
    words.filter(|word| !FILLERS.contains(word)).collect()
}

/// Whether a text has what may be a house's number where the rules look for none: alone before the
/// first comma, or after it.
fn has_stray_number(text: &str) -> bool {
    let mut parts = text.split(',');
    let head = parts.next().unwrap_or_default();
    let has_number = |part: &str| match part.split_whitespace().collect::<Vec<_>>()[..] {
        [postcode, _, ..] if reorder::may_be_postcode(postcode) => {
            part.split_whitespace().skip(1).any(is_number)
        }
        _ => part.split_whitespace().any(is_number),
    };
    Number::parse(head).is_some() || parts.any(has_number)
}

/// Returns the readings of an address that begins with its number alone, as in "č.p. 12, Hrobice".
/// The `third` part may be a municipality, or something unknown such as a country.
fn number_first_readings(head: &str, name: &str, third: &str) -> Vec<Reading> {
    let plain = unaccented(head);
    let [word] = without_fillers(&plain)[..] else {
        return Vec::new();
    };
    let Some(number) = Number::parse(word) else {
        return Vec::new();
    };
    let numbers = Numbers {
        first: None,
        second: Some(number),
        is_exact: true,
    };
    let mut parents = vec![third, ""];
    parents.dedup();
    parents
        .into_iter()
        .map(|parent| Reading::new(name, Some(numbers), parent, &[PlaceWarning::SlashAssumed]))
        .collect()
}

/// Returns the readings that allow for filler words and for a missing slash or comma. `head` and
/// `parent` are the texts before and after the comma.
fn loose_readings(head: &str, parent: &str) -> Vec<Reading> {
    use PlaceWarning::{CommaAssumed, OtherWords, SlashAssumed};
    let mut readings = Vec::new();
    let plain = unaccented(head);
    let words = without_fillers(&plain);

    let number_at = (1..words.len()).rfind(|&at| is_number(words[at]));
    let name = words[..number_at.unwrap_or(words.len())].join(" ");
    let rest = number_at
        .map(|at| words[at + 1..].join(" "))
        .unwrap_or_default();
    if let Some(at) = number_at
        && (rest.is_empty() || parent.is_empty())
    {
        // A street and a number, perhaps with a town after them, as in "Cihelní 14 Opava".
        let numbers = Numbers::of_word(words[at]);
        let mut assumptions = Vec::new();
        if !words[at].contains('/') {
            assumptions.push(SlashAssumed);
        }
        if !rest.is_empty() {
            assumptions.push(CommaAssumed);
        }
        let had_fillers = plain.split(' ').count() > words.len();
        if !assumptions.is_empty() || had_fillers {
            let parent = if rest.is_empty() { parent } else { &rest };
            readings.push(Reading::new(&name, Some(numbers), parent, &assumptions));
        }
    } else if !head.contains('/') {
        if name != plain {
            readings.push(Reading::new(&name, None, parent, &[OtherWords]));
        }
        if parent.is_empty() {
            // The last one, two or three words may be the town, as in "cihelni opava".
            for comma_at in (1..words.len()).rev().take(3) {
                let before = words[..comma_at].join(" ");
                let after = words[comma_at..].join(" ");
                readings.push(Reading::new(&before, None, &after, &[CommaAssumed]));
            }
        }
    }
    readings
}
