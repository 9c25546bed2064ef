//! The readings of an address whose street, number, postcode and settlements come in any order.

use stopa_protocol::PlaceWarning;

use crate::names::{Name, unaccented};
use crate::query::{Numbers, Reading, is_number, without_fillers};

/// How many names an address can have: a street, a part, a quarter and a municipality.
const MAX_NAMES: usize = 4;
/// How many words a settlement's name can have, where no comma or number sets it apart.
const MAX_SETTLEMENT_WORDS: usize = 3;
/// How many of a query's numbers are tried as that of the house.
const MAX_NUMBERS: usize = 2;
/// The word that stands between two parts of an address.
const COMMA: &str = ",";

/// Returns the readings with a house's number, and then those with none.
pub fn readings(text: &str) -> Vec<Reading> {
    let plain = unaccented(&text.replace(',', " , "));
    let mut words = without_fillers(&plain);
    cut_out_czech_postcode(&mut words);

    let mut numbers: Vec<_> = (0..words.len())
        .rev()
        .filter(|&at| is_number(words[at]))
        .collect();
    numbers.sort_by_key(|&at| may_be_postcode(words[at]));
    let mut readings = Vec::new();
    for &at in numbers.iter().take(MAX_NUMBERS) {
        let mut others = words.clone();
        others[at] = COMMA;
        readings.extend(arrangements(&others, Some(words[at])));
    }
    readings.extend(arrangements(&words, None));
    readings
}

/// Whether a word is this many digits.
fn is_digits(word: &str, count: usize) -> bool {
    word.len() == count && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a word may be a postcode of four digits, as in Austria. A house can have as many.
pub fn may_be_postcode(word: &str) -> bool {
    is_digits(word, 4)
}

/// Puts a comma in place of a postcode such as `70200` or `702 00`.
fn cut_out_czech_postcode(words: &mut Vec<&str>) {
    let whole = words.iter().position(|word| is_digits(word, 5));
    let halved = words
        .windows(2)
        .rposition(|pair| is_digits(pair[0], 3) && is_digits(pair[1], 2));
    if let Some(at) = whole {
        words[at] = COMMA;
    } else if let Some(at) = halved {
        words[at] = COMMA;
        words.remove(at + 1);
    }
}

/// Returns a reading for each way in which `words` give one name and the settlements that it is in.
fn arrangements(words: &[&str], number: Option<&str>) -> Vec<Reading> {
    let parts: Vec<_> = words
        .split(|&word| word == COMMA || may_be_postcode(word))
        .filter(|part| !part.is_empty())
        .collect();
    let mut readings = Vec::new();
    if parts.len() <= MAX_NAMES {
        for at in 0..parts.len() {
            let mut parents = parts.clone();
            let name = parents.remove(at);
            readings.push(reading(name, &parents, number));
        }
    }
    if let [part] = parts[..] {
        for length in (1..part.len()).take(MAX_SETTLEMENT_WORDS) {
            let (settlement, name) = part.split_at(length);
            readings.push(reading(name, &[settlement], number));
            let (name, settlement) = part.split_at(part.len() - length);
            readings.push(reading(name, &[settlement], number));
        }
    }
    readings
}

fn reading(name: &[&str], parents: &[&[&str]], number: Option<&str>) -> Reading {
    let name_of = |words: &[&str]| Name::new(&words.join(" "));
    let lacks_slash = number.is_some_and(|number| !number.contains('/'));
    Reading {
        name: name_of(name),
        numbers: number.map(Numbers::of_word),
        parents: parents.iter().copied().map(name_of).collect(),
        skips_number: false,
        is_reordered: true,
        assumptions: Vec::from_iter(lacks_slash.then_some(PlaceWarning::SlashAssumed)),
    }
}
