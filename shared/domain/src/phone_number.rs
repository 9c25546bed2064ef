//! Phone numbers as people write them. The roster and the SMS sender both read them here, so that
//! they agree.

use std::fmt;

/// The codes of Czechia, Slovakia and Poland, whose numbers have nine digits.
const NINE_DIGIT_COUNTRIES: [&str; 3] = ["420", "421", "48"];
/// The codes of Austria and Germany, whose leading 0 is often written after the country code, but
/// never dialled there.
const TRUNK_ZERO_COUNTRIES: [&str; 2] = ["43", "49"];
/// A bracket after so many digits opens a note, not an area code.
const DIGITS_BEFORE_NOTE: usize = 7;

/// A number that an SMS can be sent to. It is displayed in international form.
///
/// ```
/// use stopa_domain::PhoneNumber;
///
/// let number = PhoneNumber::parse("600 111 222 (mobil)", 420);
/// assert_eq!(number.map(|number| number.to_string()).as_deref(), Some("+420600111222"));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PhoneNumber(String);

impl PhoneNumber {
    /// Czechia's country code.
    pub const DEFAULT_COUNTRY_CODE: u16 = 420;

    /// Reads the first number in `text`, which may also hold a label, a note and further numbers.
    /// `country_code` is for a number that has none.
    pub fn parse(text: &str, country_code: u16) -> Option<Self> {
        let start = text.find(|letter: char| letter == '+' || letter.is_ascii_digit())?;
        let text = &text[start..];
        let (number, rest) = text.split_at(number_length(text));
        if continues_after_a_letter(rest) {
            return None;
        }
        // A slash ends an area code, or else parts two numbers.
        let before_slash = || international_digits(number.split_once('/')?.0, country_code);
        international_digits(number, country_code)
            .or_else(before_slash)
            .map(Self)
    }

    /// Returns the international form with no plus.
    pub fn digits(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for PhoneNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "+{}", self.0)
    }
}

/// Returns whether `letter` may stand between groups of digits. That includes the dashes and
/// invisible marks that come with pasting.
fn is_separator(letter: char) -> bool {
    let is_pasted = matches!(letter, '\u{200b}'..='\u{2015}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}');
    letter.is_whitespace() || "-()./".contains(letter) || is_pasted
}

/// Returns how many bytes at the start of `text` belong to a number.
fn number_length(text: &str) -> usize {
    let mut digit_count = 0;
    for (index, letter) in text.char_indices() {
        let opens_note = letter == '(' && digit_count >= DIGITS_BEFORE_NOTE;
        let is_leading_plus = letter == '+' && index == 0;
        if letter.is_ascii_digit() {
            digit_count += 1;
        } else if opens_note || !(is_leading_plus || is_separator(letter)) {
            return index;
        }
    }
    text.len()
}

/// Returns whether what follows a number shows it to be broken: by an O typed for a 0, or by a
/// spreadsheet's `E+11`.
fn continues_after_a_letter(rest: &str) -> bool {
    let mut letters = rest.chars();
    letters.next().is_some_and(char::is_alphabetic)
        && letters
            .next()
            .is_some_and(|next| next == '+' || next.is_ascii_digit())
}

/// Returns the digits of `number` with its country code, or `None` if they cannot be a whole
/// number.
fn international_digits(number: &str, country_code: u16) -> Option<String> {
    let digits: String = number
        .replace("(0)", "")
        .chars()
        .filter(char::is_ascii_digit)
        .collect();
    let international = if number.starts_with('+') {
        digits
    } else if let Some(international) = digits.strip_prefix("00") {
        international.to_owned()
    } else if let Some(national) = digits.strip_prefix('0') {
        format!("{country_code}{national}")
    } else if digits.len() > 10 {
        // A spreadsheet has taken it for a number, and dropped the plus.
        digits
    } else {
        format!("{country_code}{digits}")
    };
    with_national_rules(international)
        .filter(|digits| (8..=15).contains(&digits.len()) && !digits.starts_with('0'))
}

/// Drops a 0 that is dialled only within the country. Returns `None` if the country has no number
/// of this length.
fn with_national_rules(international: String) -> Option<String> {
    for code in NINE_DIGIT_COUNTRIES {
        if let Some(national) = international.strip_prefix(code) {
            let national = if national.len() == 10 {
                national.strip_prefix('0')?
            } else {
                national
            };
            return (national.len() == 9).then(|| format!("{code}{national}"));
        }
    }
    for code in TRUNK_ZERO_COUNTRIES {
        if let Some(national) = international.strip_prefix(code) {
            return Some(format!(
                "{code}{}",
                national.strip_prefix('0').unwrap_or(national)
            ));
        }
    }
    Some(international)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<String> {
        PhoneNumber::parse(text, 420).map(|number| number.to_string())
    }

    #[test]
    fn numbers_are_read_as_people_write_them() {
        for text in [
            "+420 600 111 222",
            "600\u{a0}111\u{a0}222",
            "00420-600111222",
            "(+420) 600111222",
            "420600111222",
            "0600 111 222",
            "+420 0600 111 222",
            "600–111–222",
            "\u{202a}+420 600 111 222\u{202c}",
            "tel. 600 111 222",
            "600 111 222 (mobil)",
            "600 111 222 (24/7)",
            "600111222,00",
            "600 111 222, 600 111 333",
            "600 111 222 / 600 111 333",
            "600 111 222 a 600 111 333",
            "+420600111222 +420600111333",
        ] {
            assert_eq!(read(text).as_deref(), Some("+420600111222"), "{text}");
        }
    }

    #[test]
    fn a_foreign_number_loses_only_a_zero_that_is_not_dialled() {
        for text in [
            "+49 (0)151 0001112",
            "0049 (0) 151 0001112",
            "+49 0151 0001112",
            "+49 151/0001112",
        ] {
            assert_eq!(read(text).as_deref(), Some("+491510001112"), "{text}");
        }
        assert_eq!(
            PhoneNumber::parse("0151 0001112", 49).unwrap().digits(),
            "491510001112"
        );
        assert_eq!(read("+39 06 0001 1122").as_deref(), Some("+390600011122"));
    }

    #[test]
    fn what_is_not_plainly_a_number_is_refused() {
        for text in [
            "",
            "ask Eva",
            "112",
            "600 111 22",
            "600 111 2223",
            "600111222 600111333",
            "4,20601E+11",
            "4.2060011E+11",
            "+49 151 0001O12",
            "+0 600 111 222",
        ] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
