//! CSV as spreadsheets save it and open it, Czech Excel above all.

use stopa_domain::Date;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::decode;

/// The last row in which headings are looked for, since a title and notes may stand above them.
const LAST_HEADING_ROW: usize = 30;
/// How much of a file's start is searched for the headings.
const HEADING_SEARCH_BYTES: usize = 20_000;
/// The characters that make a spreadsheet run a cell as a formula, if it begins with one.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// A CSV file's headings, and the rows below them.
pub struct Sheet {
    pub headings: Vec<String>,
    /// The rows, without the empty ones and those that repeat the headings.
    pub rows: Vec<Row>,
}

impl Sheet {
    /// Returns the index of the first column whose [`folded`] heading is one of `names`.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        self.headings
            .iter()
            .position(|heading| names.contains(&folded(heading).as_str()))
    }
}

/// One row of a sheet.
pub struct Row {
    /// The row's number as a spreadsheet shows it, from 1.
    pub number: usize,
    pub cells: Vec<String>,
}

impl Row {
    /// Returns a cell's text, which is empty where the column or the cell is missing.
    pub fn cell(&self, column: Option<usize>) -> &str {
        column
            .and_then(|index| self.cells.get(index))
            .map_or("", String::as_str)
    }
}

/// Why a file cannot be read as a sheet.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum SheetError {
    #[error("this is a workbook, not CSV; in Excel, choose Save As and CSV")]
    Workbook,
    #[error("the file is empty")]
    Empty,
    #[error("no row holds the column headings")]
    NoHeadings,
    #[error("a quotation mark in row {0} is never closed")]
    OpenQuote(usize),
}

/// Returns the text without its accents.
pub fn unaccented(text: &str) -> String {
    text.nfd()
        .filter(|&letter| !is_combining_mark(letter))
        .collect()
}

/// Returns the text without case, accents, spaces and punctuation, for comparing what people type.
pub fn folded(text: &str) -> String {
    unaccented(text)
        .to_lowercase()
        .replace(|letter: char| !letter.is_alphanumeric(), "")
}

/// Removes a cell's invisible characters and surplus spaces, and the `'` or `="…"` that marks it as
/// text.
fn sanitize_cell(cell: &str) -> String {
    // Most cells of a large file take this short way.
    if cell
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || b".:-".contains(&byte))
    {
        return cell.to_owned();
    }
    let visible = cell.nfc().filter(
        |letter| !matches!(letter, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{feff}' | '\u{1a}' | '\0'),
    );
    let text = visible
        .collect::<String>()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    let unguarded = text
        .strip_prefix('\'')
        .filter(|rest| rest.trim_start_matches('\'').starts_with(FORMULA_STARTS));
    let literal = || text.strip_prefix("=\"")?.strip_suffix('"');
    unguarded.or_else(literal).unwrap_or(&text).to_owned()
}

/// Returns the rows that are not empty, and whether the last one ends within quotation marks.
fn split_rows(text: &str, delimiter: u8) -> (Vec<Row>, bool) {
    // The reader skips empty lines, which a spreadsheet counts. It also takes an open quotation
    // mark in silence, so a last line is added: it goes missing only then.
    let lines: Vec<_> = text
        .split('\n')
        .map(|line| if line.is_empty() { " " } else { line })
        .chain(["."])
        .collect();
    let text = lines.join("\n");
    let reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let records = (1..).zip(reader.into_records().flatten());
    let mut rows: Vec<_> = records
        .map(|(number, record)| Row {
            number,
            cells: record.iter().map(sanitize_cell).collect(),
        })
        .collect();
    let is_closed = rows.pop_if(|last| last.cells == ["."]).is_some();
    rows.retain(|row| row.cells.iter().any(|cell| !cell.is_empty()));
    (rows, !is_closed)
}

/// The row that looks most like the headings when a file is split at one delimiter.
struct HeadingGuess {
    delimiter: u8,
    /// The row's index among those that are not empty.
    index: usize,
    /// How many of its cells are known headings.
    score: usize,
}

/// Returns the best guess at the headings, or `None` if `top` has no rows.
fn guess_headings(top: &str, is_heading: impl Fn(&str) -> bool) -> Option<HeadingGuess> {
    let guess_with = |delimiter: u8| {
        let (rows, _) = split_rows(top, delimiter);
        let rows = rows.into_iter().take(LAST_HEADING_ROW);
        let scores = rows.map(|row| row.cells.iter().filter(|cell| is_heading(cell)).count());
        let (index, score) = scores
            .enumerate()
            .max_by_key(|&(index, score)| (score, std::cmp::Reverse(index)))?;
        Some(HeadingGuess {
            delimiter,
            index,
            score,
        })
    };
    // Of equal scores, the last delimiter wins.
    [b'|', b'\t', b',', b';']
        .into_iter()
        .filter_map(guess_with)
        .max_by_key(|guess| guess.score)
}

/// Parses a CSV file. The headings are the row with the most cells for which `is_heading` holds.
/// That also tells the delimiter.
pub fn read(bytes: &[u8], is_heading: impl Fn(&str) -> bool) -> Result<Sheet, SheetError> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(SheetError::Workbook);
    }
    let text = decode(bytes).replace("\r\n", "\n").replace('\r', "\n");
    let (top, _) = text.split_at(text.floor_char_boundary(HEADING_SEARCH_BYTES));
    let guess = guess_headings(top, is_heading).ok_or(SheetError::Empty)?;

    let (mut rows, has_open_quote) = split_rows(&text, guess.delimiter);
    if has_open_quote && let Some(last) = rows.last() {
        return Err(SheetError::OpenQuote(last.number));
    }
    if guess.score == 0 {
        return Err(SheetError::NoHeadings);
    }

    let top_rows = rows.len().min(guess.index + 1);
    let heading_row = rows.drain(..top_rows).next_back();
    let headings = heading_row.ok_or(SheetError::NoHeadings)?.cells;
    // Lists that were pasted together repeat the headings.
    rows.retain(|row| row.cells != headings);
    Ok(Sheet { headings, rows })
}

/// Writes CSV with a byte-order mark and semicolons, which Czech Excel opens with a double click.
/// No cell can become a formula.
pub fn write(rows: impl IntoIterator<Item = Vec<String>>) -> std::io::Result<Vec<u8>> {
    let mut builder = csv::WriterBuilder::new();
    let mut writer = builder
        .delimiter(b';')
        .terminator(csv::Terminator::CRLF)
        .from_writer("\u{feff}".as_bytes().to_vec());
    let guarded = |cell: String| {
        if cell.trim_start_matches('\'').starts_with(FORMULA_STARTS) {
            format!("'{cell}")
        } else {
            cell
        }
    };
    for row in rows {
        writer.write_record(row.into_iter().map(guarded))?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// Parses a finite number with a decimal point or comma, and perhaps spaces between the thousands.
pub fn number(text: &str) -> Option<f64> {
    text.replace(' ', "")
        .replace(',', ".")
        .replace('−', "-")
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

/// Whether a number's comma or point may separate thousands. "1,250" is over a thousand in English,
/// and little over one in Czech.
pub fn may_be_thousands(text: &str) -> bool {
    text.rsplit_once([',', '.'])
        .is_some_and(|(whole, rest)| whole.len() <= 3 && whole != "0" && rest.len() == 3)
}

/// Why a cell is not a date.
#[derive(Debug, PartialEq)]
pub enum DateError {
    Unreadable,
    /// The day and the month could be either way round, as in 1/2/2028.
    Ambiguous,
}

/// Reads `31. 12. 2027`, `31.12.27`, `2027-12-31`, and the day number of a cell that has lost its
/// format. A time after the date is ignored.
pub fn date(text: &str) -> Result<Date, DateError> {
    let day_part = text.split_once(':').map_or(text, |(before, _)| {
        before
            .trim_end_matches(char::is_numeric)
            .trim_end_matches('T')
    });
    let parts = day_part
        .split(['.', '-', '/', ' '])
        .filter(|part| !part.is_empty());
    let numbers: Vec<i32> = parts
        .map(str::parse)
        .collect::<Result<_, _>>()
        .map_err(|_| DateError::Unreadable)?;
    let (year, month, day) = match numbers[..] {
        [serial @ 36_526..73_051] => {
            return Ok(stopa_domain::Timestamp(i64::from(serial - 25_569) * 86_400_000).date());
        }
        [year @ (1000..), month, day] => (year, month, day),
        [a @ ..=12, b @ ..=12, _] if text.contains('/') && a != b => {
            return Err(DateError::Ambiguous);
        }
        [month, day @ (13..), year] if text.contains('/') => (year, month, day),
        [day, month, year] => (year, month, day),
        _ => return Err(DateError::Unreadable),
    };
    let year = if year < 100 { year + 2000 } else { year };
    if year < 1900 {
        return Err(DateError::Unreadable);
    }
    let year = i16::try_from(year).map_err(|_| DateError::Unreadable)?;
    let month = i8::try_from(month).map_err(|_| DateError::Unreadable)?;
    let day = i8::try_from(day).map_err(|_| DateError::Unreadable)?;
    Date::new(year, month, day).map_err(|_| DateError::Unreadable)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(bytes: &[u8]) -> Result<Vec<(usize, Vec<String>)>, SheetError> {
        let sheet = read(bytes, |cell| {
            ["jmeno", "pes"].contains(&folded(cell).as_str())
        })?;
        Ok(sheet
            .rows
            .into_iter()
            .map(|row| (row.number, row.cells))
            .collect())
    }

    #[test]
    fn a_title_empty_rows_and_any_delimiter_leave_the_cells_and_their_row_numbers() {
        for delimiter in [";", ",", "\t"] {
            let text = "Psovodi, 2027|\r\n\r\nJMÉNO |Pes\r\n|\r\n\"Žofie\nŠťastná\"| Ťapka\u{a0}\r\n\r\nEva|\"A;B,C\""
                .replace('|', delimiter);
            let expected = vec![
                (5, vec!["Žofie Šťastná".into(), "Ťapka".into()]),
                (7, vec!["Eva".into(), "A;B,C".into()]),
            ];
            assert_eq!(
                cells(&encoding_rs::WINDOWS_1250.encode(&text).0).as_ref(),
                Ok(&expected)
            );
            assert_eq!(
                cells(text.nfd().collect::<String>().as_bytes()),
                Ok(expected)
            );
        }
        let faults = [&b"Jmeno\n\"Eva\nOla\n"[..], b" \n", b"a;b\n", b"PK\x03\x04"]
            .map(|bytes| cells(bytes).unwrap_err());
        assert_eq!(
            faults,
            [
                SheetError::OpenQuote(2),
                SheetError::Empty,
                SheetError::NoHeadings,
                SheetError::Workbook
            ]
        );
    }

    #[test]
    fn a_formula_is_written_as_text_and_read_back_as_it_was() {
        let rows = [["Jméno", "Pes"], ["=1+1", "+420 1"], ["'-x", "'t Hart"]]
            .map(|row| row.map(String::from).to_vec());
        let file = write(rows.clone()).unwrap();
        assert_eq!(
            String::from_utf8_lossy(&file),
            "\u{feff}Jméno;Pes\r\n'=1+1;'+420 1\r\n''-x;'t Hart\r\n"
        );
        assert_eq!(
            cells(&file),
            Ok(vec![(2, rows[1].clone()), (3, rows[2].clone())])
        );
    }

    #[test]
    fn dates_are_read_however_written_and_never_guessed() {
        for text in [
            "31. 12. 2027",
            "31.12.27",
            "2027-12-31",
            "2027-12-31T00:00:00",
            "31.12.2027 0:00",
            "12/31/2027",
            "31/12/2027",
            "46752",
        ] {
            assert_eq!(date(text), Ok(Date::constant(2027, 12, 31)), "{text}");
        }
        assert_eq!(
            (date("1. 2. 2028"), date("1/2/2028")),
            (Ok(Date::constant(2028, 2, 1)), Err(DateError::Ambiguous))
        );
        assert_eq!(
            ["31. 2. 2027", "2027", "brzy", "1.1.207"].map(|text| date(text).ok()),
            [None; 4]
        );
    }
}
