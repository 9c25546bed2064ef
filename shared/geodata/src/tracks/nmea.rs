//! NMEA 0183 logs. RMC sentences give the points; a log with none has its GGA or GLL read, which
//! carry no date.

use jiff::civil::DateTime;
use stopa_domain::Timestamp;

use super::ContentError;
use super::recorder::{Recorder, in_utc};

/// Returns each sentence's kind, and all that follows its `$`. A logger may write more before that.
fn sentences(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = text
        .split(['\r', '\n'])
        .filter_map(|line| Some(line.rsplit_once('$')?.1.trim()));
    lines
        .filter(|line| line.starts_with(['G', 'B']) && line.get(5..6) == Some(","))
        .filter_map(|line| Some((line.get(2..5)?, line)))
}

/// Whether the text holds any NMEA sentence.
pub fn has_sentences(text: &str) -> bool {
    sentences(text).next().is_some()
}

/// Whether a sentence's checksum is right, or `None` if it has none.
fn checksum_matches(sentence: &str) -> Option<bool> {
    let (body, suffix) = sentence.split_once('*')?;
    let stated = suffix
        .get(..2)
        .and_then(|hex| u8::from_str_radix(hex, 16).ok());
    let computed = body.bytes().fold(0_u8, |sum, byte| sum ^ byte);
    Some(stated == Some(computed))
}

/// Parses degrees from `ddmm.mmmm` and a hemisphere.
fn degrees(number: &str, hemisphere: &str) -> Option<f64> {
    let number: f64 = number.parse().ok()?;
    let sign = match hemisphere {
        "N" | "E" => 1.0,
        "S" | "W" => -1.0,
        _ => return None,
    };
    let minutes = number % 100.0;
    (minutes < 60.0).then(|| sign * ((number / 100.0).trunc() + minutes / 60.0))
}

/// Parses a timestamp from `ddmmyy` and `hhmmss.sss`.
fn timestamp(date: &str, time: &str) -> Option<Timestamp> {
    let two_digits = |text: &str, at: usize| text.get(at..at + 2)?.parse::<i8>().ok();
    let day = two_digits(date, 0)?;
    let month = two_digits(date, 2)?;
    let short_year = i16::from(two_digits(date, 4)?);
    let century = if short_year < 80 { 2000 } else { 1900 };
    let hour = two_digits(time, 0)?;
    let minute = two_digits(time, 2)?;
    let seconds: f64 = time.get(4..)?.parse().ok()?;

    let whole_minute = DateTime::new(century + short_year, month, day, hour, minute, 0, 0).ok()?;
    Some(in_utc(whole_minute)?.shifted((seconds * 1000.0).round() as i64))
}

/// Passes the points of an NMEA log to `recorder`. A sentence with no fix ends a segment.
pub fn read(text: &str, recorder: &mut Recorder) -> Result<(), ContentError> {
    let wanted = ["RMC", "GGA", "GLL"]
        .into_iter()
        .find(|&wanted| sentences(text).any(|(kind, _)| kind == wanted));
    let wanted = wanted.ok_or(ContentError::NmeaNoPositionSentence)?;
    let has_checksums =
        sentences(text).any(|(_, sentence)| checksum_matches(sentence) == Some(true));
    let is_whole = |sentence| checksum_matches(sentence).unwrap_or(!has_checksums);
    let mut has_had_fix = false;
    let mut lines = sentences(text).peekable();
    while let Some((kind, sentence)) = lines.next() {
        if lines.peek().is_none() && !is_whole(sentence) {
            return Err(ContentError::NmeaCutShort);
        }
        if kind != wanted {
            continue;
        }
        let fields: Vec<_> = sentence.split([',', '*']).collect();
        let field = |index: usize| fields.get(index).copied().unwrap_or_default();
        let (lat_field, has_fix) = match kind {
            "RMC" => (3, field(2) != "V"),
            "GGA" => (2, field(6) != "0"),
            _ => (1, field(6) != "V"),
        };
        if has_fix {
            let lat = degrees(field(lat_field), field(lat_field + 1));
            let lon = degrees(field(lat_field + 2), field(lat_field + 3));
            let place = if is_whole(sentence) {
                lat.zip(lon)
            } else {
                None
            };
            let at = if kind == "RMC" {
                timestamp(field(9), field(1))
            } else {
                None
            };
            recorder.add_point(place, at)?;
        } else {
            recorder.end_segment();
        }
        has_had_fix |= has_fix;
    }
    if has_had_fix {
        Ok(())
    } else {
        Err(ContentError::NmeaNoFix)
    }
}
