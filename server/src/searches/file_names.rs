//! The names of downloaded files, so that a folder of them can be told apart.

use stopa_domain::Timestamp;
use stopa_geodata::spreadsheet::unaccented;
use stopa_protocol::Search;

use crate::base::http::files::LocaleQuery;

/// How many characters each part of a name keeps.
const MAX_PART_CHARS: usize = 40;

/// Returns a file's name: the search, the day of its opening, `parts` and the extension.
pub fn of(search: &Search, locale: LocaleQuery, parts: &[&str], extension: &str) -> String {
    let title = if search.details.title.is_empty() {
        &search.place_name
    } else {
        &search.details.title
    };
    dated(title, search, locale, parts, extension)
}

/// Like [`of`], with `title` in place of the search's own.
pub fn dated(
    title: &str,
    search: &Search,
    locale: LocaleQuery,
    parts: &[&str],
    extension: &str,
) -> String {
    let day = local(search.opened_at, locale).date().to_string();
    let all = [title, &day].into_iter().chain(parts.iter().copied());
    let safe: Vec<_> = all.map(safe_part).filter(|part| !part.is_empty()).collect();
    format!("{}.{extension}", safe.join("_"))
}

/// Writes a time as a part of a name, such as `11-15-0245`, so that later files sort last.
pub fn moment(at: Timestamp, locale: LocaleQuery) -> String {
    let local = local(at, locale);
    let day = local.date();
    let minutes = local.0.div_euclid(60_000).rem_euclid(24 * 60);
    format!(
        "{:02}-{:02}-{:02}{:02}",
        day.month(),
        day.day(),
        minutes / 60,
        minutes % 60
    )
}

fn local(at: Timestamp, locale: LocaleQuery) -> Timestamp {
    at.shifted(i64::from(locale.utc_offset_minutes) * 60_000)
}

/// Keeps the ASCII letters and digits of a text, which any header and any file system takes, with
/// a hyphen between its words.
fn safe_part(text: &str) -> String {
    let plain = unaccented(text);
    let words = plain.split(|letter: char| !letter.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let mut part = words.join("-");
    part.truncate(MAX_PART_CHARS);
    part.trim_end_matches('-').to_owned()
}
