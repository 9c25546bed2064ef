//! Writes the roster as CSV, in a form that [`roster_file`](super::roster_file) reads.

use stopa_domain::{Certificate, Dog};
use stopa_geodata::spreadsheet;
use stopa_protocol::PersonDetails;
use stopa_texts::{Language, text};

/// Writes people as CSV, with the headings and words in `language`.
pub fn write<'a>(
    people: impl Iterator<Item = &'a PersonDetails>,
    language: Language,
) -> std::io::Result<Vec<u8>> {
    let headings = vec![
        text!(language, "name"),
        text!(language, "login"),
        text!(language, "role"),
        text!(language, "phone"),
        text!(language, "dog-name"),
        text!(language, "breed"),
        text!(language, "certificate"),
        text!(language, "certificate-number"),
        text!(language, "valid-until"),
        text!(language, "skills"),
    ];
    let mut rows = vec![headings];
    for person in people {
        if person.dogs.is_empty() {
            rows.push(csv_row(person, &Dog::default(), None, language));
        }
        for dog in &person.dogs {
            if dog.certificates.is_empty() {
                rows.push(csv_row(person, dog, None, language));
            }
            for certificate in &dog.certificates {
                rows.push(csv_row(person, dog, Some(certificate), language));
            }
        }
    }
    spreadsheet::write(rows)
}

/// Returns the cells of one row, in the order of the headings in [`write()`].
fn csv_row(
    person: &PersonDetails,
    dog: &Dog,
    certificate: Option<&Certificate>,
    language: Language,
) -> Vec<String> {
    let mut cells = vec![
        person.name.clone(),
        person.login.clone(),
        language.word("role", person.role),
        person.phone.clone(),
        dog.name.clone(),
        dog.breed.clone(),
    ];
    let certificate_cells = certificate.map(|certificate| {
        // Excel takes a date with hard spaces for text.
        let date = language
            .date(certificate.valid_until)
            .replace('\u{a0}', " ");
        [
            language.word("certificate", certificate.kind),
            certificate.number.clone(),
            date,
        ]
    });
    cells.extend(certificate_cells.unwrap_or_default());
    cells.push(language.skills(&person.skills));
    cells
}
