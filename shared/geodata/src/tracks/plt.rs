//! OziExplorer's tracks: six lines of heading, then `lat,lon,break,feet,days,date,time`.

use stopa_domain::Timestamp;

use super::recorder::Recorder;

/// Its days count from 30 December 1899, in UTC.
const DAYS_TO_1970: f64 = 25_569.0;

pub fn read(text: &str, recorder: &mut Recorder) -> Result<(), String> {
    let mut lines = text
        .split(['\r', '\n'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .peekable();
    let heading: Vec<_> = lines.by_ref().take(6).collect();
    let [_, datum, _, _, style, _] = heading[..] else {
        return Err("its heading is cut short".into());
    };
    if !datum
        .replace([' ', '-'], "")
        .to_uppercase()
        .starts_with("WGS84")
    {
        return Err(format!("its datum is \"{datum}\"; save it in WGS 84"));
    }
    recorder.name(style.split(',').nth(3).unwrap_or_default());
    let mut usual_count = 3;
    while let Some(line) = lines.next() {
        let fields: Vec<_> = line
            .split(',')
            .map(|field| field.trim().parse::<f64>().ok())
            .collect();
        if lines.peek().is_none() && fields.len() < usual_count {
            return Err("its last line is cut short".into());
        }
        usual_count = fields.len();
        let field = |index: usize| fields.get(index).copied().flatten();
        if field(2) == Some(1.0) {
            recorder.end_segment();
        }
        let at = field(4).filter(|days| (DAYS_TO_1970..100_000.0).contains(days));
        recorder.point(
            field(0).zip(field(1)),
            at.map(|days| Timestamp(((days - DAYS_TO_1970) * 86_400.0).round() as i64 * 1000)),
        )?;
    }
    Ok(())
}
