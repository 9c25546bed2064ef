//! NMEA 0183 logs. RMC sentences give the points; a log with none has its GGA or GLL read, which carry no date.

use jiff::civil::DateTime;
use stopa_domain::Timestamp;

use super::recorder::{Recorder, in_utc};

/// Each sentence's kind, and all that follows its `$`. A logger may write more before that.
fn sentences(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = text
        .split(['\r', '\n'])
        .filter_map(|line| Some(line.rsplit_once('$')?.1.trim()));
    lines
        .filter(|line| line.starts_with(['G', 'B']) && line.get(5..6) == Some(","))
        .filter_map(|line| Some((line.get(2..5)?, line)))
}

pub fn is_in(text: &str) -> bool {
    sentences(text).next().is_some()
}

/// None if it has no checksum.
fn is_sound(sentence: &str) -> Option<bool> {
    let (body, sum) = sentence.split_once('*')?;
    Some(
        sum.get(..2)
            .and_then(|sum| u8::from_str_radix(sum, 16).ok())
            == Some(body.bytes().fold(0, |sum, byte| sum ^ byte)),
    )
}

/// From `ddmm.mmmm` and a hemisphere.
fn degrees(number: &str, side: &str) -> Option<f64> {
    let number: f64 = number.parse().ok()?;
    let sign = [("N", 1.0), ("E", 1.0), ("S", -1.0), ("W", -1.0)]
        .iter()
        .find(|(own, _)| *own == side)?
        .1;
    (number % 100.0 < 60.0).then(|| sign * ((number / 100.0).trunc() + number % 100.0 / 60.0))
}

/// From `ddmmyy` and `hhmmss.sss`.
fn time(date: &str, time: &str) -> Option<Timestamp> {
    let pair = |text: &str, at: usize| text.get(at..at + 2)?.parse::<i8>().ok();
    let year = pair(date, 4).map(|year| i16::from(year) + if year < 80 { 2000 } else { 1900 })?;
    let minute = DateTime::new(
        year,
        pair(date, 2)?,
        pair(date, 0)?,
        pair(time, 0)?,
        pair(time, 2)?,
        0,
        0,
    )
    .ok()?;
    Some(in_utc(minute)?.shifted((time.get(4..)?.parse::<f64>().ok()? * 1000.0).round() as i64))
}

pub fn read(text: &str, recorder: &mut Recorder) -> Result<(), String> {
    let wanted = ["RMC", "GGA", "GLL"]
        .into_iter()
        .find(|&wanted| sentences(text).any(|(kind, _)| kind == wanted));
    let wanted = wanted.ok_or("it has no RMC, GGA or GLL sentence")?;
    let has_checksums = sentences(text).any(|(_, sentence)| is_sound(sentence) == Some(true));
    let is_whole = |sentence| is_sound(sentence).unwrap_or(!has_checksums);
    let mut has_fixed = false;
    let mut lines = sentences(text).peekable();
    while let Some((kind, sentence)) = lines.next() {
        if lines.peek().is_none() && !is_whole(sentence) {
            return Err("its last sentence is cut short".into());
        } else if kind != wanted {
            continue;
        }
        let fields: Vec<_> = sentence.split([',', '*']).collect();
        let field = |index: usize| fields.get(index).copied().unwrap_or_default();
        let (first, has_fix) = match kind {
            "RMC" => (3, field(2) != "V"),
            "GGA" => (2, field(6) != "0"),
            _ => (1, field(6) != "V"),
        };
        if has_fix {
            let place = degrees(field(first), field(first + 1))
                .zip(degrees(field(first + 2), field(first + 3)));
            recorder.point(
                place.filter(|_| is_whole(sentence)),
                time(field(9), field(1)).filter(|_| kind == "RMC"),
            )?;
        } else {
            recorder.end_segment();
        }
        has_fixed |= has_fix;
    }
    if has_fixed {
        Ok(())
    } else {
        Err("the receiver never had a fix".into())
    }
}
