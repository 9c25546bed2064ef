//! The flyer for the public. It takes nothing from the search but what the commander has ticked:
//! not even the title, which often holds the person's name.

use geo::Rect;
use stopa_domain::SearchKind;
use stopa_protocol::{FlyerPart, MissingPerson};
use stopa_texts::text;

use crate::block::Block;
use crate::canvas::{A4, Canvas, Document, Pen, TextStyle, WHITE, outline, xy};
use crate::pictures::Photo;
use crate::{Error, Photos, Subject};

const MARGIN_MM: f64 = 14.0;
const WIDTH_MM: f64 = A4.x - 2.0 * MARGIN_MM;
/// The space between the flyer's parts.
const GAP_MM: f64 = 5.0;
const RED: &str = "#c40000";
/// The height below which a face cannot be told from across a shop.
const MIN_PHOTO_HEIGHT_MM: f64 = 75.0;
const MAX_PHOTO_HEIGHT_MM: f64 = 150.0;
/// The sizes in which the description is tried.
const TEXT_SIZES_MM: [f64; 4] = [6.0, 5.2, 4.4, 3.8];

/// What one page is made from.
struct Flyer<'a> {
    subject: &'a Subject<'a>,
    person: &'a MissingPerson,
    parts: &'a [FlyerPart],
}

/// Returns the flyer as a PDF, with one A4 page for each missing person.
pub fn flyer(subject: &Subject, photos: &Photos, parts: &[FlyerPart]) -> Result<Vec<u8>, Error> {
    let mut document = Document::new()?;
    let undescribed = MissingPerson::default();
    let mut persons: Vec<_> = subject.search.details.persons.values().collect();
    if persons.is_empty() {
        persons.push(&undescribed);
    }
    for person in persons {
        let photo = person
            .photo
            .filter(|_| parts.contains(&FlyerPart::Photo))
            .and_then(|id| Photo::read(photos.get(&id)?));
        let flyer = Flyer {
            subject,
            person,
            parts,
        };
        flyer.add_page(&mut document, photo);
    }
    document.finish()
}

impl Flyer<'_> {
    fn add_page(&self, document: &mut Document, photo: Option<Photo>) {
        let banner = self.banner(document);
        let call = self.call(document);
        let top = MARGIN_MM + banner.height() + GAP_MM;
        let call_top = A4.y - MARGIN_MM - call.height();
        let room = call_top - GAP_MM - top;
        let photo_room = photo.as_ref().map_or(0.0, |_| MIN_PHOTO_HEIGHT_MM + GAP_MM);
        let description = self.fitted_description(document, room - photo_room);

        document.page(A4, |canvas| {
            let band = box_of(&banner, MARGIN_MM);
            canvas.fill([&band], (RED, 1.0));
            banner.draw(canvas, xy(MARGIN_MM, MARGIN_MM));

            let spare = room - description.height() - GAP_MM;
            let photo_size = photo.as_ref().map_or(xy(0.0, 0.0), |photo| {
                photo.size_within(xy(WIDTH_MM, spare.min(MAX_PHOTO_HEIGHT_MM)))
            });
            let photo_top = top + (spare - photo_size.y).max(0.0) / 3.0;
            if let Some(photo) = &photo {
                photo.draw(
                    canvas,
                    xy((A4.x - photo_size.x) / 2.0, photo_top),
                    photo_size,
                );
            }
            description.draw(canvas, xy(MARGIN_MM, photo_top + photo_size.y + GAP_MM));
            draw_boxed(canvas, &call, call_top);
        });
    }

    /// Returns `value` if `part` is ticked, and else an empty text.
    fn if_ticked(&self, part: FlyerPart, value: impl Into<String>) -> String {
        if self.parts.contains(&part) {
            value.into()
        } else {
            String::new()
        }
    }

    /// Lays out the heading. That of a training says so, or the public would take it for real.
    fn banner(&self, document: &Document) -> Block {
        let language = self.subject.language;
        let mut block = Block::new(document, WIDTH_MM);
        block.space(3.0);
        let kind = self.subject.search.details.kind;
        if kind != SearchKind::Real {
            let word = language.word("kind", kind).to_uppercase();
            let warning = text!(language, "flyer-not-real", kind = word);
            block.centred(&warning, TextStyle::bold(7.0).coloured(WHITE));
        }
        let heading = text!(language, "flyer-heading");
        block.centred(&heading, TextStyle::bold(14.0).coloured(WHITE));
        block.space(3.0);
        block
    }

    /// Lays out the description in the largest size that stays within `max_height`.
    fn fitted_description(&self, document: &Document, max_height: f64) -> Block {
        let mut block = Block::new(document, WIDTH_MM);
        for size in TEXT_SIZES_MM {
            block = self.description(document, size);
            if block.height() <= max_height {
                break;
            }
        }
        block.cut_to(max_height, "…", TextStyle::regular(4.0));
        block
    }

    fn description(&self, document: &Document, size: f64) -> Block {
        let Subject {
            language, search, ..
        } = *self.subject;
        let person = self.person;
        let mut block = Block::new(document, WIDTH_MM);

        let age = person
            .age
            .map(|years| text!(language, "years-old", count = years));
        let headline = crate::joined(
            [
                self.if_ticked(FlyerPart::Name, &person.name),
                self.if_ticked(FlyerPart::Age, age.unwrap_or_default()),
            ],
            ", ",
        );
        block.centred(&headline, TextStyle::bold(1.9 * size));
        block.space(3.0);

        let sex = person
            .sex
            .map(|sex| language.word("sex", sex).to_lowercase());
        let height = person.height_cm.map(|height| format!("{height}\u{a0}cm"));
        let figure = [
            sex.unwrap_or_default(),
            height.unwrap_or_default(),
            person.build.clone(),
        ];
        let since = person.missing_since.map(|at| self.subject.time(at));
        let facts = [
            (
                FlyerPart::Since,
                text!(language, "missing-since"),
                since.unwrap_or_default(),
            ),
            // The village only: the exact place is often the person's home, now empty.
            (
                FlyerPart::Place,
                text!(language, "flyer-near"),
                search.place_name.clone(),
            ),
            (
                FlyerPart::Looks,
                text!(language, "build"),
                crate::joined(figure, ", "),
            ),
            (
                FlyerPart::Looks,
                text!(language, "hair"),
                person.hair.clone(),
            ),
            (
                FlyerPart::Clothing,
                text!(language, "clothing"),
                person.clothing.clone(),
            ),
            (
                FlyerPart::Health,
                text!(language, "health"),
                person.health.clone(),
            ),
        ];
        for (part, label, value) in facts {
            block.fact(
                &label,
                9.0 * size,
                &self.if_ticked(part, value),
                TextStyle::bold(size),
            );
        }
        let paragraphs = [
            self.if_ticked(FlyerPart::Description, &search.details.description),
            self.if_ticked(FlyerPart::Appeal, text!(language, "flyer-appeal")),
        ];
        for paragraph in paragraphs.iter().filter(|text| !text.is_empty()) {
            block.space(2.5);
            block.text(paragraph, TextStyle::regular(0.85 * size));
        }
        block
    }

    /// Lays out whom to call.
    fn call(&self, document: &Document) -> Block {
        let language = self.subject.language;
        let contact = self.if_ticked(FlyerPart::Contact, self.subject.contact());
        let mut block = Block::new(document, WIDTH_MM);
        block.space(3.0);
        block.centred(&text!(language, "flyer-question"), TextStyle::regular(5.4));
        let number = text!(language, "flyer-call");
        block.centred(&number, TextStyle::bold(12.0).coloured(RED));
        if !contact.is_empty() {
            let line = text!(language, "flyer-or-call", contact = contact);
            block.centred(&line, TextStyle::bold(5.4));
        }
        block.space(3.0);
        block
    }
}

/// Returns the outline of a block that starts at `top`.
fn box_of(block: &Block, top: f64) -> geo::LineString {
    let corner = xy(MARGIN_MM, top);
    outline(Rect::new(corner, corner + xy(WIDTH_MM, block.height())))
}

fn draw_boxed(canvas: &mut Canvas, block: &Block, top: f64) {
    canvas.stroke([&box_of(block, top)], Pen::solid(RED, 1.0));
    block.draw(canvas, xy(MARGIN_MM, top));
}
