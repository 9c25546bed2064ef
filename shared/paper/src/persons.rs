//! The missing, as a one-page document describes them.

use geo::Coord;
use stopa_protocol::{MissingPerson, SHEET_MARGIN_MM};
use stopa_texts::{Language, text};

use crate::block::Block;
use crate::canvas::{A4, Canvas, Document, TextStyle, xy};
use crate::operations::Operations;
use crate::panel::WIDTH_MM;
use crate::pictures::{Photo, draw_photos, photos_width};
use crate::{Subject, flattened, joined};

const PHOTO_ROOM: Coord = Coord { x: 32.0, y: 30.0 };
const LABEL_WIDTH_MM: f64 = 26.0;
/// The sizes in which the text is tried.
const TEXT_SIZES_MM: [f64; 3] = [3.1, 2.8, 2.4];

/// The section on the missing: their description, with their photos at its right.
pub struct Persons {
    text: Block,
    photos: Vec<Photo>,
}

impl Persons {
    /// Lays the section out in the largest size that stays within `max_height`. If none does, it
    /// is cut short and says so.
    pub fn new(
        document: &Document,
        subject: &Subject,
        operations: &Operations,
        photos: &[Photo],
        max_height: f64,
    ) -> Self {
        let photos = photos.to_vec();
        let width = WIDTH_MM - photos_width(&photos, PHOTO_ROOM);
        let mut text = Block::new(document, width);
        for size in TEXT_SIZES_MM {
            text = Block::new(document, width);
            describe(&mut text, subject, operations, size);
            if text.height() <= max_height {
                break;
            }
        }
        let notice = text!(subject.language, "text-cut-short");
        text.cut_to(max_height, &notice, TextStyle::bold(2.4));
        Self { text, photos }
    }

    pub fn height(&self) -> f64 {
        let photo_height = |photo: &Photo| photo.size_within(PHOTO_ROOM).y;
        self.photos
            .iter()
            .map(photo_height)
            .fold(self.text.height(), f64::max)
    }

    pub fn draw(&self, canvas: &mut Canvas, top: f64) {
        self.text.draw(canvas, xy(SHEET_MARGIN_MM, top));
        draw_photos(
            canvas,
            &self.photos,
            xy(A4.x - SHEET_MARGIN_MM, top),
            PHOTO_ROOM,
        );
    }
}

/// Writes the name, the age, the sex and the height.
fn headline(language: Language, person: &MissingPerson) -> String {
    let parts = [
        Some(person.name.clone()),
        person
            .age
            .map(|years| text!(language, "years-old", count = years)),
        person
            .sex
            .map(|sex| language.word("sex", sex).to_lowercase()),
        person.height_cm.map(|height| format!("{height}\u{a0}cm")),
    ];
    joined(parts.into_iter().flatten(), ", ")
}

/// Writes `label: value`, or nothing for an empty value.
fn labelled(label: String, value: &str) -> String {
    if value.is_empty() {
        return String::new();
    }
    format!("{}: {}", label.to_lowercase(), flattened(value))
}

/// Adds what is known of the missing. The free description comes last, so that it is what a lack
/// of room cuts.
fn describe(block: &mut Block, subject: &Subject, operations: &Operations, size: f64) {
    let language = subject.language;
    let search = subject.search;
    let style = TextStyle::regular(size);
    let category = language.word("category", search.plan.category);
    block.heading(&format!("{} · {category}", text!(language, "description")));
    for person in search.details.persons.values() {
        block.text(&headline(language, person), TextStyle::bold(1.2 * size));
        let looks = [
            labelled(text!(language, "build"), &person.build),
            labelled(text!(language, "hair"), &person.hair),
        ];
        let health = [
            flattened(&person.health),
            labelled(text!(language, "fitness"), &person.fitness),
        ];
        let since = person.missing_since.map(|at| subject.time(at));
        let facts = [
            (
                text!(language, "clothing"),
                flattened(&person.clothing),
                TextStyle::bold(size),
            ),
            (text!(language, "paper-looks"), joined(looks, " · "), style),
            (text!(language, "health"), joined(health, " · "), style),
            (
                text!(language, "missing-since"),
                since.unwrap_or_default(),
                style,
            ),
        ];
        for (label, value, style) in facts {
            block.fact(&label, LABEL_WIDTH_MM, &value, style);
        }
    }
    let last_seen = operations.place(language, search.last_seen);
    block.fact(
        &text!(language, "last-seen"),
        LABEL_WIDTH_MM,
        &last_seen,
        style,
    );
    block.text(&flattened(&search.details.description), style);
}
