//! The grammar: `name [first]/[second] [, parent]`, and the looser readings to try when that finds nothing.

use stopa_protocol::PlaceWarning;

use crate::gazetteer::{Address, Number};
use crate::names::{Name, unaccented};

/// Words that callers add, and no name has.
const FILLERS: [&str; 10] = [
    "ulice", "ul.", "c.p.", "cp.", "cp", "c.ev.", "c.", "p.", "ev.", "cislo",
];

#[derive(Debug, Clone, Copy, Default)]
pub struct Numbers {
    first: Option<Number>,
    second: Option<Number>,
    /// Otherwise the second may be just the start of a number.
    is_exact: bool,
}

pub struct Reading {
    pub name: Name,
    pub numbers: Option<Numbers>,
    pub parent: Option<Name>,
    pub assumptions: Vec<PlaceWarning>,
}

impl Numbers {
    /// None if the address does not match, and otherwise whether it does so exactly.
    pub fn match_of(self, address: &Address) -> Option<bool> {
        let attempt = |one: Number, other: Number| {
            let is_whole = self.second.is_none_or(|second| other == second);
            let is_begun =
                || !self.is_exact && self.second.is_some_and(|second| other.starts_with(second));
            (self.first.is_none_or(|first| one == first) && (is_whole || is_begun()))
                .then_some(is_whole)
        };
        attempt(address.house, address.door).max(attempt(address.door, address.house))
    }
}

/// One that no address has, for digits that are not a number.
fn number(text: &str) -> Number {
    Number::parse(text).unwrap_or(Number {
        value: u32::MAX,
        letter: b'?',
    })
}

/// The name and the numbers, if there is a slash.
fn split_at_slash(text: &str) -> (&str, Option<Numbers>) {
    let Some((before, after)) = text.split_once('/') else {
        return (text, None);
    };
    let without_letter = before.strip_suffix(char::is_alphabetic).unwrap_or(before);
    let name = Some(without_letter.trim_end_matches(|digit: char| digit.is_ascii_digit()))
        .filter(|name| name.len() < without_letter.len());
    let first = name.map(|name| number(&before[name.len()..]));
    let second = Some(after.trim())
        .filter(|text| !text.is_empty())
        .map(number);
    (
        name.unwrap_or(before),
        Some(Numbers {
            first,
            second,
            is_exact: after.ends_with(char::is_whitespace),
        }),
    )
}

fn reading(
    name: &str,
    numbers: Option<Numbers>,
    parent: &str,
    assumptions: &[PlaceWarning],
) -> Reading {
    let parent = Some(Name::new(parent)).filter(|parent| !parent.folded.is_empty());
    Reading {
        name: Name::new(name),
        numbers,
        parent,
        assumptions: assumptions.to_vec(),
    }
}

/// The reading by the rules comes first.
pub fn readings(text: &str) -> Vec<Reading> {
    use PlaceWarning::{CommaAssumed, SlashAssumed};
    let text = text.replace(" / ", "/");
    let mut parts = text.split(',');
    let head = parts.next().unwrap_or_default();
    let parent = parts.next().unwrap_or_default();
    // Of a whole postal address, the postcode is passed over.
    let parent = parent.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == ' ');
    let (name, numbers) = split_at_slash(head);
    let mut readings = vec![reading(name, numbers, parent, &[])];

    let plain = unaccented(head);
    let words: Vec<_> = plain
        .split(' ')
        .filter(|word| !FILLERS.contains(word))
        .collect();
    // A village's address, as in "č.p. 12, Hrobice".
    if let [Some(second)] = words
        .iter()
        .map(|word| Number::parse(word))
        .collect::<Vec<_>>()[..]
    {
        let numbers = Numbers {
            first: None,
            second: Some(second),
            is_exact: true,
        };
        readings.push(reading(parent, Some(numbers), "", &[SlashAssumed]));
    }
    let at =
        (1..words.len()).rfind(|&at| words[at].contains('/') || Number::parse(words[at]).is_some());
    let name = words[..at.unwrap_or(words.len())].join(" ");
    let rest = at.map(|at| words[at + 1..].join(" ")).unwrap_or_default();
    if let Some(word) = at
        .map(|at| words[at])
        .filter(|_| rest.is_empty() || parent.is_empty())
    {
        let written = split_at_slash(word).1;
        let numbers = written.unwrap_or(Numbers {
            first: None,
            second: Some(number(word)),
            is_exact: false,
        });
        let assumed: Vec<_> = written
            .is_none()
            .then_some(SlashAssumed)
            .into_iter()
            .chain((!rest.is_empty()).then_some(CommaAssumed))
            .collect();
        if !assumed.is_empty() || plain.split(' ').count() > words.len() {
            readings.push(reading(
                &name,
                Some(numbers),
                if rest.is_empty() { parent } else { &rest },
                &assumed,
            ));
        }
    } else if numbers.is_none() {
        readings.extend(
            (name != plain).then(|| reading(&name, None, parent, &[PlaceWarning::OtherWords])),
        );
        let cuts = (1..words.len()).rev().take(3).filter(|_| parent.is_empty());
        readings.extend(cuts.map(|cut| {
            reading(
                &words[..cut].join(" "),
                None,
                &words[cut..].join(" "),
                &[CommaAssumed],
            )
        }));
    }
    readings
}
