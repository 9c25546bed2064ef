//! Files in the form of the address register's. Their addresses are made up.

use stopa_domain::Position;

/// The first line of the register's CSV files.
pub const HEADINGS: &str = "Kód ADM;Kód obce;Název obce;Kód MOMC;Název MOMC;Kód obvodu Prahy;Název obvodu Prahy;Kód části obce;Název části obce;\
    Kód ulice;Název ulice;Typ SO;Číslo domovní;Číslo orientační;Znak čísla orientačního;PSČ;Souřadnice Y;Souřadnice X;Platí Od";

/// Returns one address as a line of the register. `town` and `street` are each a code and a name,
/// and `numbers` is the house number, the door number and its letter. Semicolons separate those
/// parts.
pub fn row(code: u32, town: &str, street: &str, numbers: &str, place: Option<Position>) -> String {
    let metres = place.map_or(";".into(), |place| {
        stopa_coordinates::System::Sjtsk
            .write(place)
            .replace('-', "")
            .replace(' ', ".25;")
            + ".5"
    });
    format!(
        "{code};{town};;;;;1{town};{street};č.p.;{numbers};54221;{metres};2013-12-05T00:00:00\r\n"
    )
}

/// Returns a register file with these rows, in Windows-1250.
pub fn file(rows: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1250
        .encode(&format!("{HEADINGS}\r\n{rows}"))
        .0
        .into_owned()
}

/// Returns the rows of four addresses near `place`, the last with no coordinates.
pub fn village(place: Position) -> String {
    let at = |east| Some(place.moved(stopa_domain::Metres(east), stopa_domain::Metres(0.0)));
    let street = |code, numbers, place| row(code, "500;Stopařov", "70;Žluťoučká", numbers, place);
    [
        street(11, "1575;14;", at(0.0)),
        street(12, "20;14;a", at(300.0)),
        row(13, "500;Stopařov", ";", "900;;", at(600.0)),
        street(14, "21;3;", None),
    ]
    .concat()
}
