//! When a typed text matches a name.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Returns `text` without diacritics, in small letters, and with single spaces.
pub fn unaccented(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let letters = text
        .trim()
        .nfd()
        .filter(|&letter| !is_combining_mark(letter));
    for letter in letters.flat_map(char::to_lowercase) {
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

/// How loosely a typed text may match a name. Each level also accepts what those before it do.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub enum Leniency {
    /// The name starts with the text, or contains it if the query has a comma.
    Rules,
    /// Words may be abbreviated or left out.
    Words,
    /// The text may have one or two typing errors, depending on its length.
    TypingErrors,
}

/// A place's name or a typed text, prepared for matching.
#[derive(PartialEq)]
pub struct Name {
    /// The [`unaccented`] text, with `i` for every `y`.
    pub folded: Box<str>,
    /// A bit for each letter in it, which rules most names out at a glance.
    letters: u32,
    /// A bit for each letter that begins a word.
    initials: u32,
}

/// Splits a text into words. A word keeps its full stop.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let parts = text
        .split(|letter: char| !letter.is_alphanumeric() && letter != '.')
        .flat_map(|part| part.split_inclusive('.'));
    parts.filter(|&word| !matches!(word, "" | "."))
}

/// Returns a mask with a bit for each ASCII letter or digit. A digit shares its bit with a letter.
fn letter_mask(letters: impl Iterator<Item = u8>) -> u32 {
    letters
        .filter(u8::is_ascii_alphanumeric)
        .fold(0, |bits, letter| bits | 1 << (letter % 32))
}

impl Name {
    pub fn new(text: &str) -> Self {
        let folded = unaccented(text).replace('y', "i");
        Self {
            letters: letter_mask(folded.bytes()),
            initials: letter_mask(words(&folded).filter_map(|word| word.bytes().next())),
            folded: folded.into(),
        }
    }

    /// Returns how well this name matches `typed`, or `None` if it does not. Lower is better:
    ///
    /// - 0: it is the same.
    /// - 1: it starts so.
    /// - 2: it contains the text, which counts only with `anywhere`.
    /// - 3: it has the typed words.
    /// - 4 and up: it starts so, but for typing errors.
    pub fn grade(&self, typed: &Self, anywhere: bool, leniency: Leniency) -> Option<u8> {
        let missing_letters = (typed.letters & !self.letters).count_ones();
        if missing_letters == 0 && self.folded.starts_with(&*typed.folded) {
            Some(u8::from(self.folded.len() > typed.folded.len()))
        } else if missing_letters == 0 && anywhere && self.folded.contains(&*typed.folded) {
            Some(2)
        } else if leniency >= Leniency::Words
            && typed.initials & !self.initials == 0
            && self.has_words_of(typed)
        {
            Some(3)
        } else if leniency == Leniency::TypingErrors {
            let max_errors: u8 = match typed.folded.len() {
                0..4 => 0,
                4..7 => 1,
                _ => 2,
            };
            if missing_letters > u32::from(max_errors) {
                return None;
            }
            let errors =
                errors_at_start(typed.folded.as_bytes(), self.folded.as_bytes(), max_errors)?;
            let is_longer = self.folded.len() > typed.folded.len() + usize::from(errors);
            Some(4 + 2 * errors + u8::from(is_longer))
        } else {
            None
        }
    }

    /// Returns whether this name has all the typed words, in their order. Either side may be the
    /// one that abbreviates.
    fn has_words_of(&self, typed: &Self) -> bool {
        let mut name_words = words(&self.folded);
        let is_short_for = |word: &str, typed: &str| {
            word.strip_suffix('.')
                .is_some_and(|stem| stem.len() > 1 && typed.starts_with(stem))
        };
        typed.initials != 0
            && words(&typed.folded).all(|typed| {
                name_words.any(|word| {
                    word.starts_with(typed.trim_end_matches('.')) || is_short_for(word, typed)
                })
            })
    }
}

/// Returns the fewest letters to add, drop, change or swap so that `name` starts with `typed`, if
/// that is at most `max_errors`.
fn errors_at_start(typed: &[u8], name: &[u8], max_errors: u8) -> Option<u8> {
    let same = typed.iter().zip(name).take_while(|(a, b)| a == b).count();
    let typed = &typed[same..];
    let name = &name[same..];
    if typed.is_empty() {
        return Some(0);
    }

    let errors_left = max_errors.checked_sub(1)?;
    let is_swap = typed.len() > 1 && name.starts_with(&[typed[1], typed[0]]);
    // The letters of `typed` and of `name` that a change, an extra letter, a missing one and a swap
    // skip.
    let skips = [(1, 1), (1, 0), (0, 1)]
        .into_iter()
        .chain(is_swap.then_some((2, 2)));
    skips
        .filter_map(|(in_typed, in_name)| {
            errors_at_start(&typed[in_typed..], name.get(in_name..)?, errors_left)
        })
        .min()
        .map(|errors| errors + 1)
}
