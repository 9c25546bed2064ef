//! OziExplorer's tracks: six lines of heading, then `lat,lon,break,feet,days,date,time`.

use stopa_domain::Timestamp;

use super::ContentError;
use super::recorder::Recorder;

/// The days to 1970 from 30 December 1899, from which the format counts in UTC.
const DAYS_TO_1970: f64 = 25_569.0;

/// Passes the points of a PLT file to `recorder`.
pub fn read(text: &str, recorder: &mut Recorder) -> Result<(), ContentError> {
    let mut lines = text
        .split(['\r', '\n'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .peekable();
    let heading: Vec<_> = lines.by_ref().take(6).collect();
    let [_, datum, _, _, style, _] = heading[..] else {
        return Err(ContentError::PltHeadingCutShort);
    };
    let compact_datum = datum.replace([' ', '-'], "").to_uppercase();
    if !compact_datum.starts_with("WGS84") {
        return Err(ContentError::PltWrongDatum {
            datum: datum.into(),
        });
    }
    recorder.set_name(style.split(',').nth(3).unwrap_or_default());
    let mut previous_field_count = 3;
    while let Some(line) = lines.next() {
        let fields: Vec<_> = line
            .split(',')
            .map(|field| field.trim().parse::<f64>().ok())
            .collect();
        if lines.peek().is_none() && fields.len() < previous_field_count {
            return Err(ContentError::PltCutShort);
        }
        previous_field_count = fields.len();
        let field = |index: usize| fields.get(index).copied().flatten();
        if field(2) == Some(1.0) {
            recorder.end_segment();
        }
        let days = field(4).filter(|days| (DAYS_TO_1970..100_000.0).contains(days));
        let seconds = days.map(|days| ((days - DAYS_TO_1970) * 86_400.0).round() as i64);
        let at = seconds.map(|seconds| Timestamp(seconds * 1000));
        recorder.add_point(field(0).zip(field(1)), at)?;
    }
    Ok(())
}
