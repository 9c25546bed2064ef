//! Reads the roster from CSV: a row for each certificate, or for each dog or person that has none.

use std::collections::HashMap;

use stopa_domain::{Certificate, CertificateKind, Dog, Role};
use stopa_geodata::spreadsheet;
use stopa_geodata::spreadsheet::{DateError, Row, SheetError, folded};
use stopa_protocol::{PersonDetails, RowFault, RowProblem};
use stopa_texts::Language;

use crate::base::causes::Cause;
use crate::base::language::say;
use crate::base::text::MAX_LINE_CHARS;
use crate::people::skills;

const MAX_ROWS: usize = 10_000;

/// A column that the import understands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Column {
    Name,
    Surname,
    Login,
    Role,
    Phone,
    Dog,
    Breed,
    Kind,
    Number,
    Until,
    Skills,
}

/// The headings by which each column is known, as [`folded`] gives them, with spaces between. Those
/// of the export are among them.
const HEADINGS: [(Column, &str); 11] = [
    (
        Column::Name,
        "jmeno jmenoaprijmeni prijmeniajmeno krestnijmeno psovod jmenopsovoda celejmeno \
         prijmenijmeno jmenoprijmeni \
         name firstname fullname handler",
    ),
    (Column::Surname, "prijmeni surname lastname"),
    (
        Column::Login,
        "login prihlasovacijmeno uzivatelskejmeno username",
    ),
    (Column::Role, "role"),
    (
        Column::Phone,
        "telefon tel mobil telefonnicislo phone mobile",
    ),
    (Column::Dog, "pes jmenopsa dog dogname dogsname"),
    (Column::Breed, "plemeno rasa breed"),
    (
        Column::Kind,
        "atest druhatestu typatestu specializace odbornost zkouska druhzkousky typzkousky \
         disciplina druhvycviku certificate certificatetype",
    ),
    (
        Column::Number,
        "cislo cisloatestu cisloosvedceni cislozkousky number certificatenumber",
    ),
    (
        Column::Until,
        "platido platnost platnostdo platnostatestu platnostatestudo atestdo \
         platnostzkousky platnostzkouskydo konecplatnosti validuntil expires",
    ),
    (Column::Skills, "dovednosti dovednost skills skill"),
];

/// The headings under which the surname comes first.
const SURNAME_FIRST_HEADINGS: [&str; 2] = ["prijmeniajmeno", "prijmenijmeno"];

/// How the Czech names of each kind of certificate begin, such as "plošné" and "sutinová".
const KIND_STEMS: [(&str, CertificateKind); 7] = [
    ("ploch", CertificateKind::Area),
    ("plos", CertificateKind::Area),
    ("sutin", CertificateKind::Rubble),
    ("stop", CertificateKind::Trailing),
    ("mantrail", CertificateKind::Trailing),
    ("lavin", CertificateKind::Avalanche),
    ("vod", CertificateKind::Water),
];

/// What has been read from a file.
pub struct Roster {
    pub people: Vec<ListedPerson>,
    pub problems: Vec<RowProblem>,
    /// The headings that stand for no known column.
    pub ignored_columns: Vec<String>,
}

/// What a file says of one person, over all of their rows. A field is `None` where it says nothing.
#[derive(Default)]
pub struct ListedPerson {
    /// The number of their first row.
    pub row: usize,
    pub name: String,
    /// Whether the file has the surname first, so that the order of the words may be wrong.
    is_surname_first: bool,
    pub login: Option<String>,
    role: Option<Role>,
    phone: Option<String>,
    dogs: Vec<Dog>,
    skills: Vec<String>,
}

impl ListedPerson {
    /// Puts the first name first. A longer name stays, since nothing tells where its surname ends.
    fn with_surname_first(mut self) -> Self {
        let words: Vec<&str> = self
            .name
            .split([' ', ','])
            .filter(|word| !word.is_empty())
            .collect();
        if let [surname, first_name] = words[..] {
            self.name = format!("{first_name} {surname}");
        }
        self.is_surname_first = true;
        self
    }

    /// Returns whether the file may mean `name` by the same words in another order. Under any other
    /// heading it does not, since Petr Pavel is not Pavel Petr.
    pub fn is_reordering_of(&self, name: &str) -> bool {
        let sorted_words = |name: &str| {
            let mut words: Vec<String> = name.split_whitespace().map(folded).collect();
            words.sort();
            words
        };
        self.is_surname_first && sorted_words(&self.name) == sorted_words(name)
    }

    /// Returns whether both are the same person: by login if both have one, and otherwise by name.
    fn is_same(&self, other: &Self) -> bool {
        match (&self.login, &other.login) {
            (Some(login), Some(other_login)) => login == other_login,
            _ => self.name == other.name,
        }
    }

    /// Adds what a later row says of the same person. It is a fault if that contradicts an earlier
    /// row.
    fn merge(&mut self, other: Self) -> Result<(), Fault> {
        if self.name != other.name {
            return Err((RowFault::Conflict, other.name));
        }
        merge_value(&mut self.login, other.login)?;
        merge_value(&mut self.role, other.role)?;
        merge_value(&mut self.phone, other.phone)?;
        for skill in other.skills {
            skills::add(&mut self.skills, skill);
            if self.skills.len() > skills::MAX_SKILLS {
                return Err((RowFault::TooLong, other.name));
            }
        }
        for mut dog in other.dogs {
            let Some(known) = self.dogs.iter_mut().find(|known| known.name == dog.name) else {
                self.dogs.push(dog);
                continue;
            };
            dog.certificates
                .retain(|held| !known.certificates.contains(held));
            known.certificates.extend(dog.certificates);
            if known.breed.is_empty() {
                known.breed = dog.breed;
            }
        }
        Ok(())
    }

    /// Returns `person` as the file changes them. What the file leaves empty stays as it was, and
    /// so do the dogs, the kinds of certificate and the skills that it does not name.
    pub fn applied_to(&self, mut person: PersonDetails) -> PersonDetails {
        for skill in &self.skills {
            skills::add(&mut person.skills, skill.clone());
        }
        for dog in &self.dogs {
            let Some(known) = person
                .dogs
                .iter_mut()
                .find(|known| folded(&known.name) == folded(&dog.name))
            else {
                person.dogs.push(dog.clone());
                continue;
            };
            if !dog.breed.is_empty() {
                known.breed = dog.breed.clone();
            }
            if !dog
                .certificates
                .iter()
                .all(|held| known.certificates.contains(held))
            {
                known
                    .certificates
                    .retain(|old| dog.certificates.iter().all(|held| held.kind != old.kind));
                known.certificates.extend(dog.certificates.clone());
            }
        }
        let role = self.role.unwrap_or(person.role);
        let phone = self.phone.clone().unwrap_or(person.phone);
        let name = if self.is_reordering_of(&person.name) {
            person.name
        } else {
            self.name.clone()
        };
        PersonDetails {
            name,
            role,
            phone,
            ..person
        }
    }
}

/// Takes the `new` value where none is `known`. Two values must be the same.
fn merge_value<T: PartialEq + ToString>(
    known: &mut Option<T>,
    new: Option<T>,
) -> Result<(), Fault> {
    let Some(new) = new else {
        return Ok(());
    };
    if known.as_ref().is_some_and(|known| *known != new) {
        return Err((RowFault::Conflict, new.to_string()));
    }
    *known = Some(new);
    Ok(())
}

/// What is wrong with a row, and the text to show with that.
type Fault = (RowFault, String);

/// Reads a roster. A bad row becomes one of its problems, and the error is what is wrong with the
/// file as a whole. `is_phone` says whether a cell may stand as a phone number.
pub fn read(bytes: &[u8], is_phone: impl Fn(&str) -> bool) -> Result<Roster, String> {
    let sheet = spreadsheet::read(bytes, |cell| column_of(cell).is_some());
    let sheet = sheet.map_err(|error| {
        if error == SheetError::NoHeadings {
            say!("refusal-roster-no-names")
        } else {
            error.explain()
        }
    })?;
    let columns = columns_of(&sheet.headings)?;
    if sheet.rows.len() > MAX_ROWS {
        return Err(say!("refusal-roster-too-long", count = MAX_ROWS));
    }

    let is_surname_first = sheet.column(&SURNAME_FIRST_HEADINGS).is_some();
    let mut people = Vec::new();
    let mut problems = Vec::new();
    for row in &sheet.rows {
        let added = read_row(row, &columns, &is_phone).and_then(|mut listed| {
            if is_surname_first {
                listed = listed.with_surname_first();
            }
            add_or_merge(&mut people, listed)
        });
        if let Err((fault, value)) = added {
            problems.push(RowProblem {
                row: row.number,
                fault,
                value,
            });
        }
    }

    let ignored = sheet
        .headings
        .iter()
        .filter(|heading| !heading.is_empty() && column_of(heading).is_none());
    Ok(Roster {
        people,
        problems,
        ignored_columns: ignored.cloned().collect(),
    })
}

/// Returns the column under each heading, with `None` for one that is ignored. There must be one
/// for names, and none may come twice.
fn columns_of(headings: &[String]) -> Result<Vec<Option<Column>>, String> {
    let columns: Vec<_> = headings.iter().map(|heading| column_of(heading)).collect();
    if !columns.contains(&Some(Column::Name)) {
        return Err(say!("refusal-roster-no-names"));
    }
    for (index, column) in columns.iter().enumerate() {
        if column.is_some() && columns[..index].contains(column) {
            let heading = headings[index].as_str();
            return Err(say!("refusal-roster-column-twice", heading = heading));
        }
    }
    Ok(columns)
}

/// Returns the column that a heading stands for, whatever its case and accents.
fn column_of(heading: &str) -> Option<Column> {
    let heading = folded(heading);
    HEADINGS
        .iter()
        .find(|(_, words)| words.split(' ').any(|word| word == heading))
        .map(|&(column, _)| column)
}

/// Reads what one row says of its person. A filled cell beyond the last heading is a fault.
fn read_row(
    row: &Row,
    columns: &[Option<Column>],
    is_phone: &impl Fn(&str) -> bool,
) -> Result<ListedPerson, Fault> {
    let mut beyond_headings = row.cells.iter().skip(columns.len());
    if let Some(cell) = beyond_headings.find(|cell| !cell.is_empty()) {
        return Err((RowFault::ExtraCell, cell.clone()));
    }

    let mut cells = Cells::default();
    for (column, cell) in columns.iter().zip(&row.cells) {
        match column {
            _ if cell.is_empty() => {}
            Some(column) => {
                cells.known.insert(*column, cell.as_str());
            }
            None => {
                let is_kind =
                    !cell.contains('@') && words_of(cell).any(|word| kind_of(word).is_some());
                cells.may_hide_kind |= is_kind && !columns.contains(&Some(Column::Kind));
            }
        }
    }
    cells.person(row.number, is_phone)
}

/// Adds a row's person to `people`, or merges the row into the same person's earlier ones.
fn add_or_merge(people: &mut Vec<ListedPerson>, listed: ListedPerson) -> Result<(), Fault> {
    if let Some(earlier) = people.iter_mut().find(|earlier| earlier.is_same(&listed)) {
        return earlier.merge(listed);
    }
    people.push(listed);
    Ok(())
}

/// The cells of one row that are not empty.
#[derive(Default)]
struct Cells<'a> {
    known: HashMap<Column, &'a str>,
    /// Whether a cell in a column that is not read begins with a kind of certificate.
    may_hide_kind: bool,
}

impl Cells<'_> {
    fn get(&self, column: Column) -> Option<&str> {
        self.known.get(&column).copied()
    }

    /// Returns a cell's text, which is empty if the row has none there.
    fn text(&self, column: Column) -> String {
        self.get(column).unwrap_or_default().to_owned()
    }

    /// Parses a cell, and gives `fault` if `parse` cannot. An empty cell gives `None`.
    fn parsed<T>(
        &self,
        column: Column,
        fault: RowFault,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Fault> {
        self.get(column)
            .map(|cell| parse(cell).ok_or((fault, cell.to_owned())))
            .transpose()
    }

    /// Reads the row's certificate, if it has one. With a date but no kind, it is one for area
    /// search, unless the kind may stand in a cell that is ignored.
    fn certificate(&self) -> Result<Option<Certificate>, Fault> {
        let kind = self.parsed(Column::Kind, RowFault::BadCertificate, parse_kind)?;
        let Some(until) = self.get(Column::Until) else {
            return match self.get(Column::Kind).or(self.get(Column::Number)) {
                Some(cell) => Err((RowFault::NoDate, cell.into())),
                None => Ok(None),
            };
        };
        let valid_until = spreadsheet::date(until).map_err(|error| {
            let fault = if error == DateError::Ambiguous {
                RowFault::AmbiguousDate
            } else {
                RowFault::BadDate
            };
            (fault, until.to_owned())
        })?;
        if kind.is_none() && self.may_hide_kind {
            return Err((RowFault::NoKind, self.text(Column::Dog)));
        }
        Ok(Some(Certificate {
            kind: kind.unwrap_or(CertificateKind::Area),
            number: self.text(Column::Number),
            valid_until,
        }))
    }

    /// Reads the row's person, with its dog and certificate.
    fn person(&self, row: usize, is_phone: &impl Fn(&str) -> bool) -> Result<ListedPerson, Fault> {
        let name = format!("{} {}", self.text(Column::Name), self.text(Column::Surname))
            .trim()
            .to_owned();
        let skills = skills::parse(&self.text(Column::Skills));
        let single_values = self
            .known
            .iter()
            .filter(|(column, _)| **column != Column::Skills);
        if let Some(long) = single_values
            .map(|(_, cell)| *cell)
            .chain(skills.iter().map(String::as_str))
            .chain([&*name])
            .find(|cell| cell.chars().count() > MAX_LINE_CHARS)
        {
            return Err((RowFault::TooLong, long.chars().take(40).collect()));
        }
        if skills.len() > skills::MAX_SKILLS {
            return Err((RowFault::TooLong, name));
        }
        // A rule or a total under the table is nobody.
        if !name.contains(char::is_alphabetic) {
            return Err((RowFault::NoName, self.text(Column::Dog)));
        }

        let certificates = Vec::from_iter(self.certificate()?);
        if self.get(Column::Dog).is_none()
            && (!certificates.is_empty() || self.get(Column::Breed).is_some())
        {
            return Err((RowFault::NoDog, name));
        }

        let login = self.parsed(Column::Login, RowFault::BadLogin, |cell| {
            (!cell.contains(' ')).then(|| cell.to_lowercase())
        })?;
        let role = self.parsed(Column::Role, RowFault::BadRole, |cell| {
            parse_word(Role::ALL, "role", cell)
        })?;
        let phone = self.parsed(Column::Phone, RowFault::BadPhone, |cell| {
            is_phone(cell).then(|| cell.to_owned())
        })?;
        let dog = self.get(Column::Dog).map(|name| Dog {
            name: name.into(),
            breed: self.text(Column::Breed),
            certificates,
        });
        Ok(ListedPerson {
            row,
            name,
            is_surname_first: false,
            login,
            role,
            phone,
            dogs: Vec::from_iter(dog),
            skills,
        })
    }
}

/// Returns the kind of certificate that a cell begins with, unless it goes on to name another.
fn parse_kind(cell: &str) -> Option<CertificateKind> {
    let mut words = words_of(cell);
    let kind = kind_of(words.next()?)?;
    let is_alone = words.filter_map(kind_of).all(|other| other == kind);
    is_alone.then_some(kind)
}

fn words_of(cell: &str) -> impl Iterator<Item = &str> {
    cell.split([' ', ',', ';', '/', '+', '-'])
        .filter(|word| !word.is_empty())
}

/// Returns the kind of certificate that one word names.
fn kind_of(word: &str) -> Option<CertificateKind> {
    let plain = folded(word);
    let by_stem = KIND_STEMS.iter().find(|(stem, _)| plain.starts_with(stem));
    parse_word(CertificateKind::ALL, "certificate", word).or(by_stem.map(|&(_, kind)| kind))
}

/// Returns the one of `all` that `cell` names, in either language. `set` names their group among
/// the translations.
fn parse_word<T: Copy + std::fmt::Display>(all: &[T], set: &str, cell: &str) -> Option<T> {
    let is_named = |value: &T| {
        [Language::Czech, Language::English]
            .iter()
            .any(|language| folded(&language.word(set, value)) == folded(cell))
    };
    all.iter().copied().find(is_named)
}
