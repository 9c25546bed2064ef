//! Reads a typed position, and tells from the text alone which system it is in.

use stopa_domain::Position;

use crate::{BANDS, S_JTSK, Zone, is_s_jtsk, unproject};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error(
    "\"{0}\" is not a position such as 50.736,15.740 or 33U 552220 5620730 or 33UWS 52220 20730 or -641000 -984000"
)]
/// The error for a text that is no position in any known system. It holds that text.
pub struct Unreadable(String);

#[derive(Debug, Clone, PartialEq)]
enum Token {
    /// A number as it was typed, but with a point for the decimal mark.
    Number(String),
    /// A run of letters, in capitals.
    Word(String),
}

/// Reads a position in MGRS, UTM, S-JTSK or degrees, which are tried in that order.
pub fn parse(text: &str) -> Result<Position, Unreadable> {
    let tokens = tokenize(text);
    mgrs(&tokens)
        .or_else(|| utm(&tokens))
        .or_else(|| s_jtsk(&tokens))
        .or_else(|| degrees(&tokens, text.contains('°')))
        .ok_or_else(|| Unreadable(text.into()))
}

/// What a character is to the tokenizer.
#[derive(PartialEq)]
enum CharKind {
    Numeric,
    Letter,
    Separator,
}

impl CharKind {
    fn of(character: char) -> Self {
        if character.is_ascii_digit() || ".-".contains(character) {
            Self::Numeric
        } else if character.is_alphabetic() {
            Self::Letter
        } else {
            Self::Separator
        }
    }
}

/// Returns whether a comma between digits is a decimal mark. It is one only where something else
/// divides the two coordinates.
fn has_decimal_commas(text: &str) -> bool {
    let has_other_divider = text.trim().replace(", ", ",").contains([' ', ';'])
        || (text.matches(',').count() == 3 && text.contains(", "));
    text.contains(['°', 'N', 'S']) || (has_other_divider && !text.contains('.'))
}

/// Splits a text into numbers and words. A minus sign always starts a new number.
fn tokenize(text: &str) -> Vec<Token> {
    let text = text.to_uppercase().replace(['−', '–'], "-");
    let mut chars: Vec<char> = text.chars().collect();
    if has_decimal_commas(&text) {
        for at in 1..chars.len().saturating_sub(1) {
            if chars[at] == ',' && chars[at - 1].is_ascii_digit() && chars[at + 1].is_ascii_digit()
            {
                chars[at] = '.';
            }
        }
    }

    let runs = chars.chunk_by(|&a, &b| CharKind::of(a) == CharKind::of(b) && b != '-');
    runs.filter_map(|run| match CharKind::of(run[0]) {
        CharKind::Numeric => Some(Token::Number(run.iter().collect())),
        CharKind::Letter => Some(Token::Word(run.iter().collect())),
        CharKind::Separator => None,
    })
    .collect()
}

/// Returns the UTM zone with this number, in the hemisphere of this band, if both exist.
fn zone(number: &str, band: char) -> Option<Zone> {
    let number = number
        .parse()
        .ok()
        .filter(|number| (1..=60).contains(number))?;
    BANDS.contains(band).then_some(Zone {
        number,
        is_south: band < 'N',
    })
}

/// Reads UTM, such as `33U 552220 5620730`.
fn utm(tokens: &[Token]) -> Option<Position> {
    let [
        Token::Number(number),
        Token::Word(band),
        Token::Number(x),
        Token::Number(y),
    ] = tokens
    else {
        return None;
    };
    let x = x.parse().ok()?;
    let y = y.parse().ok()?;
    let is_in_range =
        band.len() == 1 && (100_000.0..900_000.0).contains(&x) && (0.0..10_000_000.0).contains(&y);
    if !is_in_range {
        return None;
    }
    zone(number, band.chars().next()?)?.position(x, y)
}

/// Reads MGRS with 4 to 10 digits, such as `33UWS 52220 20730`.
fn mgrs(tokens: &[Token]) -> Option<Position> {
    let [Token::Number(number), rest @ ..] = tokens else {
        return None;
    };
    let mut letters = String::new();
    let mut groups = Vec::new();
    for token in rest {
        match token {
            Token::Word(word) if groups.is_empty() => letters += word,
            Token::Number(digits) => groups.push(digits.as_str()),
            Token::Word(_) => return None,
        }
    }

    let digits = groups.concat();
    let is_well_formed = matches!(digits.len(), 4 | 6 | 8 | 10)
        && digits.chars().all(|digit| digit.is_ascii_digit())
        && (groups.len() == 1 || (groups.len() == 2 && groups[0].len() == groups[1].len()));
    if !is_well_formed {
        return None;
    }
    let letters: [char; 3] = letters.chars().collect::<Vec<_>>().try_into().ok()?;
    crate::mgrs::read(zone(number, letters[0])?, letters, &digits)
}

/// Reads S-JTSK in either order and with either sign. Surveyors write Y and X, positive; GIS
/// programs write them negative. Y is always the smaller.
fn s_jtsk(tokens: &[Token]) -> Option<Position> {
    let numbers = tokens
        .iter()
        .filter(|token| !matches!(token, Token::Word(word) if word == "X" || word == "Y"));
    let [Token::Number(a), Token::Number(b)] = numbers.collect::<Vec<_>>()[..] else {
        return None;
    };
    let a = -a.parse::<f64>().ok()?.abs();
    let b = -b.parse::<f64>().ok()?.abs();
    let x = a.max(b);
    let y = a.min(b);
    if !is_s_jtsk(x, y) {
        return None;
    }
    unproject(S_JTSK, (x, y))
}

/// Reads degrees, with minutes and seconds or without, and with the compass letters before, after
/// or left out.
fn degrees(tokens: &[Token], has_degree_sign: bool) -> Option<Position> {
    let mut numbers = Vec::new();
    let mut letters = String::new();
    // How many numbers the first coordinate has, if a compass letter tells.
    let mut first_count = None;
    for token in tokens {
        match token {
            Token::Number(number) => numbers.push(number.as_str()),
            Token::Word(word) => {
                letters += word;
                if first_count.is_none() && !numbers.is_empty() {
                    first_count = Some(numbers.len());
                }
            }
        }
    }
    let first_count = match first_count {
        Some(count) => count,
        None if numbers.len().is_multiple_of(2) => numbers.len() / 2,
        None => return None,
    };
    let (first, second) = numbers.split_at(first_count);

    // Whole numbers alone, as in "50 43 15 44", are more likely a slip than a position.
    let is_bare = |parts: &[&str]| matches!(parts, [_, minutes] if !minutes.contains('.'));
    if !has_degree_sign && letters.is_empty() && (is_bare(first) || is_bare(second)) {
        return None;
    }

    let first = angle(first)?;
    let second = angle(second)?;
    let signed = |letter: u8, value: f64| {
        if b"SW".contains(&letter) {
            -value.abs()
        } else {
            value
        }
    };
    let (lat, lon) = match *letters.as_bytes() {
        [] => (first, second),
        [a @ (b'N' | b'S'), b @ (b'E' | b'W')] => (signed(a, first), signed(b, second)),
        [a @ (b'E' | b'W'), b @ (b'N' | b'S')] => (signed(b, second), signed(a, first)),
        _ => return None,
    };
    Position::new(lat, lon).ok()
}

/// Reads degrees, and perhaps minutes and seconds, as decimal degrees. Only the last part may have
/// a fraction.
fn angle(parts: &[&str]) -> Option<f64> {
    let (_, leading) = parts.split_last()?;
    let values = parts
        .iter()
        .map(|part| part.parse::<f64>().ok())
        .collect::<Option<Vec<_>>>()?;
    let is_valid = parts.len() <= 3
        && leading.iter().all(|part| !part.contains('.'))
        && values[1..].iter().all(|value| (0.0..60.0).contains(value));
    if !is_valid {
        return None;
    }

    let magnitude: f64 = values
        .iter()
        .zip([1.0, 60.0, 3600.0])
        .map(|(value, per_degree)| value.abs() / per_degree)
        .sum();
    let is_negative = parts[0].starts_with('-');
    Some(if is_negative { -magnitude } else { magnitude })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::System;

    #[test]
    fn prague_is_read_in_every_form_and_written_in_every_system() {
        let prague = Position::new(50.088, 14.4208).unwrap();
        let forms = [
            "50.088,14.4208",
            " 50,088 14,4208 ",
            "50,088; 14,4208",
            "50,088, 14,4208",
            "50.0880N, 14.4208E",
            "14.4208 E 50.088 N",
            "N 50°5.28' E 14°25.248'",
            "50°5'16.8\"N 14°25'14.9\"E",
            "50°5′16,8″N, 14°25′14,9″E",
            "-742833.7 -1042949.5",
            "50°5,28'N,14°25,248'E",
            "50°5.28'N 14°25,248'E",
            "Y = 742834 X = 1042950",
            "1042950,742834",
            "33u 458566 5548576",
            "33U VR 58566 48575",
        ];
        for form in forms
            .map(String::from)
            .into_iter()
            .chain(System::ALL.map(|system| system.write(prague)))
        {
            assert!(
                parse(&form).is_ok_and(|read| read.distance_to(prague).0 < 1.5),
                "{form}: {:?}",
                parse(&form)
            );
        }
        assert_eq!(System::Sjtsk.write(prague), "-742834 -1042950");
        for form in ["50°30'N 15°45'E", "50°30' 15°45'", "N 50 30 E 15 45"] {
            assert_eq!(parse(form).ok(), Position::new(50.5, 15.75).ok(), "{form}");
        }
        let cape = Position::new(-33.9, 18.4).unwrap();
        for system in System::ALL {
            let read = parse(&system.write(cape)).unwrap();
            assert!(read.distance_to(cape).0 < 1.5);
        }
    }

    #[test]
    fn slips_are_refused_and_nothing_panics() {
        for slip in [
            "",
            "50.1",
            "91 15",
            "50,7,15,7",
            "50 70.0 15 10.0",
            "50 43 15 44",
            "33U 5 5",
            "33UVR 123 45",
            "99UVR 12 34",
            "Žďár 1 2",
        ] {
            assert!(parse(slip).is_err(), "{slip}");
        }
        for (band, column, row) in "ACIUXZ"
            .chars()
            .flat_map(|a| ('A'..='Z').flat_map(move |b| ('A'..='Z').map(move |c| (a, b, c))))
        {
            parse(&format!("33{band}{column}{row} 00 99")).ok();
        }
        let everywhere = (-79..80).step_by(3).flat_map(|lat| {
            (-180..180)
                .step_by(17)
                .map(move |lon| Position::new(lat.into(), lon.into()).unwrap())
        });
        for place in everywhere {
            let read = parse(&System::Mgrs.write(place)).unwrap();
            assert!(read.distance_to(place).0 < 1.0, "{place}");
        }
        // The Washington Monument, in an even zone.
        assert!(
            System::Mgrs
                .write(Position::new(38.8895, -77.0352).unwrap())
                .starts_with("18SUJ 234")
        );
        for system in System::ALL {
            for (lat, lon) in [
                (90.0, 180.0),
                (-90.0, -180.0),
                (0.0, 0.0),
                (79.9, 179.9),
                (-79.9, 3.0),
            ] {
                assert!(
                    parse(&system.write(Position::new(lat, lon).unwrap())).is_ok(),
                    "{system:?} {lat}"
                );
            }
        }
    }
}
