//! When a typed text matches a name.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// In small letters, with single spaces.
pub fn unaccented(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for letter in text
        .trim()
        .nfd()
        .filter(|&letter| !is_combining_mark(letter))
        .flat_map(char::to_lowercase)
    {
        match letter {
            'ß' => plain += "ss",
            'ł' => plain.push('l'),
            '–' | '—' => plain.push('-'),
            _ if !letter.is_whitespace() => plain.push(letter),
            _ if !plain.ends_with(' ') => plain.push(' '),
            _ => {}
        }
    }
    plain
}

/// Each level takes in those before it.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub enum Leniency {
    Rules,
    /// Abbreviations, and words left out.
    Words,
    TypingErrors,
}

pub struct Name {
    pub folded: Box<str>,
    /// A bit for each letter in it, and for each that begins a word. They rule most names out at a glance.
    letters: u32,
    initials: u32,
}

/// A word keeps its full stop.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let parts = text
        .split(|letter: char| !letter.is_alphanumeric() && letter != '.')
        .flat_map(|part| part.split_inclusive('.'));
    parts.filter(|&word| !matches!(word, "" | "."))
}

fn bits(letters: impl Iterator<Item = u8>) -> u32 {
    letters
        .filter(u8::is_ascii_alphanumeric)
        .fold(0, |bits, letter| bits | 1 << (letter % 32))
}

impl Name {
    pub fn new(text: &str) -> Self {
        let folded = unaccented(text).replace('y', "i");
        Self {
            letters: bits(folded.bytes()),
            initials: bits(words(&folded).filter_map(|word| word.bytes().next())),
            folded: folded.into(),
        }
    }

    /// How well it matches `typed`, 0 being best. With `anywhere`, the rules ask only that it contains it.
    pub fn grade(&self, typed: &Self, anywhere: bool, leniency: Leniency) -> Option<u8> {
        let lacking = (typed.letters & !self.letters).count_ones();
        if lacking == 0 && self.folded.starts_with(&*typed.folded) {
            Some(u8::from(self.folded.len() > typed.folded.len()))
        } else if lacking == 0 && anywhere && self.folded.contains(&*typed.folded) {
            Some(2)
        } else if leniency >= Leniency::Words
            && typed.initials & !self.initials == 0
            && self.has_words_of(typed)
        {
            Some(3)
        } else if leniency == Leniency::TypingErrors {
            let allowed = [4, 7]
                .into_iter()
                .filter(|&length| typed.folded.len() >= length)
                .count() as u8;
            let errors = (lacking <= allowed.into()).then(|| {
                errors_at_start(typed.folded.as_bytes(), self.folded.as_bytes(), allowed)
            })??;
            Some(
                4 + 2 * errors
                    + u8::from(self.folded.len() > typed.folded.len() + usize::from(errors)),
            )
        } else {
            None
        }
    }

    /// In their order. Either side may be the one that abbreviates.
    fn has_words_of(&self, typed: &Self) -> bool {
        let mut own = words(&self.folded);
        let is_short_for = |word: &str, typed: &str| {
            word.strip_suffix('.')
                .is_some_and(|stem| stem.len() > 1 && typed.starts_with(stem))
        };
        typed.initials != 0
            && words(&typed.folded).all(|typed| {
                own.any(|word| {
                    word.starts_with(typed.trim_end_matches('.')) || is_short_for(word, typed)
                })
            })
    }
}

/// The fewest letters to add, drop, change or swap so that `name` starts with `typed`, if that is at most `allowed`.
fn errors_at_start(typed: &[u8], name: &[u8], allowed: u8) -> Option<u8> {
    let same = typed.iter().zip(name).take_while(|(a, b)| a == b).count();
    let typed = &typed[same..];
    let name = &name[same..];
    if typed.is_empty() {
        return Some(0);
    }
    let is_swap = typed.len() > 1 && name.starts_with(&[typed[1], typed[0]]);
    let left = allowed.checked_sub(1)?;
    let skips = [(1, 1), (1, 0), (0, 1)]
        .into_iter()
        .chain(is_swap.then_some((2, 2)));
    skips
        .filter_map(|(a, b)| errors_at_start(&typed[a..], name.get(b..)?, left))
        .min()
        .map(|errors| errors + 1)
}
