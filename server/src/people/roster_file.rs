//! The roster as CSV: a row for each certificate, or for each dog or person that has none.

use std::collections::HashMap;

use stopa_domain::{Certificate, CertificateKind, Dog, Role};
use stopa_geodata::spreadsheet;
use stopa_geodata::spreadsheet::{DateError, Row, SheetError, folded};
use stopa_protocol::{PersonDetails, RowFault, RowProblem};
use stopa_texts::{Language, text};

use crate::base::text::MAX_LINE_CHARS;

const MOST_ROWS: usize = 10_000;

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
}

/// Folded. Those that `write` uses are among them.
const HEADINGS: [(Column, &str); 10] = [
    (
        Column::Name,
        "jmeno jmenoaprijmeni prijmeniajmeno krestnijmeno psovod jmenopsovoda name firstname fullname handler",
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
        "atest druhatestu typatestu specializace certificate",
    ),
    (Column::Number, "cislo cisloatestu number certificatenumber"),
    (
        Column::Until,
        "platido platnost platnostdo platnostatestu platnostatestudo atestdo validuntil expires",
    ),
];

pub struct Roster {
    pub people: Vec<Listed>,
    pub problems: Vec<RowProblem>,
    pub ignored_columns: Vec<String>,
}

/// What a file says of someone. None where it says nothing.
#[derive(Default)]
pub struct Listed {
    pub row: usize,
    pub name: String,
    pub login: Option<String>,
    role: Option<Role>,
    phone: Option<String>,
    dogs: Vec<Dog>,
}

type Fault = (RowFault, String);

fn column(heading: &str) -> Option<Column> {
    let heading = folded(heading);
    HEADINGS
        .iter()
        .find(|(_, words)| words.split(' ').any(|word| word == heading))
        .map(|&(column, _)| column)
}

/// The one of `all` that `cell` names, in either language.
fn named<T: Copy + std::fmt::Display>(all: &[T], set: &str, cell: &str) -> Option<T> {
    let is_named = |value: &T| {
        [Language::Czech, Language::English]
            .iter()
            .any(|language| folded(&language.word(set, value)) == folded(cell))
    };
    all.iter().copied().find(is_named)
}

struct Cells<'a>(HashMap<Column, &'a str>);

impl Cells<'_> {
    fn get(&self, column: Column) -> Option<&str> {
        self.0.get(&column).copied()
    }

    fn text(&self, column: Column) -> String {
        self.get(column).unwrap_or_default().to_owned()
    }

    /// None for an empty cell.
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

    fn certificate(&self) -> Result<Option<Certificate>, Fault> {
        let kind = self.parsed(Column::Kind, RowFault::BadCertificate, |cell| {
            let is_area = folded(cell).starts_with("plos");
            named(CertificateKind::ALL, "certificate", cell)
                .or(is_area.then_some(CertificateKind::Area))
        })?;
        let Some(until) = self.get(Column::Until) else {
            return self
                .get(Column::Kind)
                .or(self.get(Column::Number))
                .map_or(Ok(None), |cell| Err((RowFault::NoDate, cell.into())));
        };
        let fault = |error| {
            (
                if error == DateError::Ambiguous {
                    RowFault::AmbiguousDate
                } else {
                    RowFault::BadDate
                },
                until.into(),
            )
        };
        let valid_until = spreadsheet::date(until).map_err(fault)?;
        Ok(Some(Certificate {
            kind: kind.unwrap_or(CertificateKind::Area),
            number: self.text(Column::Number),
            valid_until,
        }))
    }

    fn person(&self, row: usize, is_phone: &impl Fn(&str) -> bool) -> Result<Listed, Fault> {
        let name = format!("{} {}", self.text(Column::Name), self.text(Column::Surname))
            .trim()
            .to_owned();
        if let Some(long) = self
            .0
            .values()
            .copied()
            .chain([&*name])
            .find(|cell| cell.chars().count() > MAX_LINE_CHARS)
        {
            return Err((RowFault::TooLong, long.chars().take(40).collect()));
        } else if name.is_empty() {
            return Err((RowFault::NoName, self.text(Column::Dog)));
        }
        let certificates = Vec::from_iter(self.certificate()?);
        if self.get(Column::Dog).is_none()
            && (!certificates.is_empty() || self.get(Column::Breed).is_some())
        {
            return Err((RowFault::NoDog, name));
        }
        Ok(Listed {
            row,
            name,
            login: self.parsed(Column::Login, RowFault::BadLogin, |cell| {
                (!cell.contains(' ')).then(|| cell.to_lowercase())
            })?,
            role: self.parsed(Column::Role, RowFault::BadRole, |cell| {
                named(Role::ALL, "role", cell)
            })?,
            phone: self.parsed(Column::Phone, RowFault::BadPhone, |cell| {
                is_phone(cell).then(|| cell.to_owned())
            })?,
            dogs: Vec::from_iter(self.get(Column::Dog).map(|name| Dog {
                name: name.into(),
                breed: self.text(Column::Breed),
                certificates,
            })),
        })
    }
}

/// Takes `other`'s value where there was none. Two values must be the same.
fn agree<T: PartialEq + ToString>(own: &mut Option<T>, other: Option<T>) -> Result<(), Fault> {
    match other {
        Some(other) if own.as_ref().is_some_and(|own| *own != other) => {
            return Err((RowFault::Conflict, other.to_string()));
        }
        Some(other) => *own = Some(other),
        None => {}
    }
    Ok(())
}

impl Listed {
    fn is_same(&self, other: &Self) -> bool {
        self.login
            .as_ref()
            .zip(other.login.as_ref())
            .map_or_else(|| self.name == other.name, |(own, other)| own == other)
    }

    fn add(&mut self, other: Self) -> Result<(), Fault> {
        agree(&mut Some(&self.name), Some(&other.name))?;
        agree(&mut self.login, other.login)?;
        agree(&mut self.role, other.role)?;
        agree(&mut self.phone, other.phone)?;
        for mut dog in other.dogs {
            let Some(known) = self.dogs.iter_mut().find(|known| known.name == dog.name) else {
                self.dogs.push(dog);
                continue;
            };
            dog.certificates
                .retain(|held| !known.certificates.contains(held));
            known.certificates.extend(dog.certificates);
            known.breed = if known.breed.is_empty() {
                dog.breed
            } else {
                known.breed.clone()
            };
        }
        Ok(())
    }

    /// What the file leaves empty stays as it was, and so do the dogs and kinds of certificate that it does not name.
    pub fn applied_to(&self, mut person: PersonDetails) -> PersonDetails {
        for dog in &self.dogs {
            let Some(known) = person
                .dogs
                .iter_mut()
                .find(|known| folded(&known.name) == folded(&dog.name))
            else {
                person.dogs.push(dog.clone());
                continue;
            };
            known.breed = if dog.breed.is_empty() {
                known.breed.clone()
            } else {
                dog.breed.clone()
            };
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
        PersonDetails {
            name: self.name.clone(),
            role,
            phone,
            ..person
        }
    }
}

/// `is_phone` says whether a cell may stand as a phone number. The error is what is wrong with the file as a whole.
pub fn read(bytes: &[u8], is_phone: impl Fn(&str) -> bool) -> Result<Roster, String> {
    const NO_NAMES: &str = "no row has the heading \"Jméno\" or \"Name\"";
    let sheet = spreadsheet::read(bytes, |cell| column(cell).is_some());
    let sheet = sheet.map_err(|error| {
        if error == SheetError::NoHeadings {
            NO_NAMES.into()
        } else {
            error.to_string()
        }
    })?;
    let columns: Vec<_> = sheet
        .headings
        .iter()
        .map(|heading| column(heading))
        .collect();
    if !columns.contains(&Some(Column::Name)) {
        return Err(NO_NAMES.into());
    } else if let Some(again) = (1..columns.len())
        .find(|&index| columns[index].is_some() && columns[..index].contains(&columns[index]))
    {
        return Err(format!(
            "the column \"{}\" repeats an earlier one; give each dog and certificate a row of its own",
            sheet.headings[again]
        ));
    } else if sheet.rows.len() > MOST_ROWS {
        return Err(format!("it has more than {MOST_ROWS} rows"));
    }
    let mut people = Vec::<Listed>::new();
    let mut problems = Vec::new();
    for Row { number: row, cells } in &sheet.rows {
        let filled = columns
            .iter()
            .zip(cells)
            .filter(|(_, cell)| !cell.is_empty());
        let known = Cells(
            filled
                .filter_map(|(&column, cell)| Some((column?, cell.as_str())))
                .collect(),
        );
        let extra = cells
            .iter()
            .skip(columns.len())
            .find(|cell| !cell.is_empty());
        let listed = extra.map_or_else(
            || known.person(*row, &is_phone),
            |cell| Err((RowFault::ExtraCell, cell.clone())),
        );
        let taken = listed.and_then(|listed| {
            if let Some(earlier) = people.iter_mut().find(|earlier| earlier.is_same(&listed)) {
                return earlier.add(listed);
            }
            people.push(listed);
            Ok(())
        });
        problems.extend(taken.err().map(|(fault, value)| RowProblem {
            row: *row,
            fault,
            value,
        }));
    }
    let ignored = sheet
        .headings
        .iter()
        .filter(|heading| !heading.is_empty() && column(heading).is_none());
    Ok(Roster {
        people,
        problems,
        ignored_columns: ignored.cloned().collect(),
    })
}

pub fn write<'a>(
    people: impl Iterator<Item = &'a PersonDetails>,
    language: Language,
) -> std::io::Result<Vec<u8>> {
    let of_person = [
        text!(language, "name"),
        text!(language, "login"),
        text!(language, "role"),
        text!(language, "phone"),
    ];
    let of_certificate = [
        text!(language, "certificate"),
        text!(language, "certificate-number"),
        text!(language, "valid-until"),
    ];
    let mut rows = vec![
        [
            &of_person[..],
            &[text!(language, "dog-name"), text!(language, "breed")],
            &of_certificate,
        ]
        .concat(),
    ];
    for person in people {
        let own = [
            person.name.clone(),
            person.login.clone(),
            language.word("role", person.role),
            person.phone.clone(),
        ];
        for dog in person
            .dogs
            .iter()
            .chain(person.dogs.is_empty().then_some(&Dog::default()))
        {
            // Excel takes a date with hard spaces for text.
            let date = |held: &Certificate| language.date(held.valid_until).replace('\u{a0}', " ");
            let held = dog.certificates.iter().map(|held| {
                [
                    language.word("certificate", held.kind),
                    held.number.clone(),
                    date(held),
                ]
            });
            let held = held.chain(dog.certificates.is_empty().then(Default::default));
            rows.extend(
                held.map(|held| [&own[..], &[dog.name.clone(), dog.breed.clone()], &held].concat()),
            );
        }
    }
    spreadsheet::write(rows)
}
