//! One page for a team: who is missing, whom to call, and the map of its sector.

use geo::{BoundingRect, Coord, LineString, Rect};
use krilla::image::Image;
use qrcode::{Color, QrCode};
use stopa_coordinates::System;
use stopa_domain::Position;
use stopa_protocol::{RadioPlan, Sector, Theme};
use stopa_texts::{Language, text};

use crate::canvas::{BLACK, Canvas, Document, TextStyle, outline, xy};
use crate::frame::Frame;
use crate::search_layer::SearchLayer;
use crate::sheets::MARGIN_MM;
use crate::{Error, Subject, margin};

const PHOTO_WIDTH_MM: f64 = 30.0;
const PHOTO_HEIGHT_MM: f64 = 38.0;
const QR_SIDE_MM: f64 = 30.0;
/// How much of the page the text may take. A longer text is set smaller.
const MAX_TEXT_HEIGHT_MM: f64 = 125.0;
const MIN_TEXT_SIZE_MM: f64 = 2.2;

/// The team that a briefing is for, and what goes on its page beside the search.
pub struct Team<'a> {
    pub name: &'a str,
    pub sector: &'a Sector,
    /// The photos of the missing, as JPEG. Only the first two are printed.
    pub photos: Vec<Vec<u8>>,
    /// The link by which guests join, to be printed as a QR code.
    pub guests: Option<String>,
}

struct Paragraph {
    text: String,
    is_bold: bool,
}

impl Paragraph {
    fn regular(text: String) -> Self {
        Self {
            text,
            is_bold: false,
        }
    }

    fn bold(text: String) -> Self {
        Self {
            text,
            is_bold: true,
        }
    }
}

/// Returns a team's briefing as a PDF of one A4 page.
pub fn briefing(subject: &Subject, team: Team) -> Result<Vec<u8>, Error> {
    let size = xy(210.0, 297.0);
    let language = subject.language;
    let mut document = Document::new()?;
    let photos: Vec<_> = team
        .photos
        .iter()
        .take(2)
        .filter_map(|jpeg| Image::from_jpeg(jpeg.clone().into(), true).ok())
        .collect();
    let code = team.guests.as_ref().and_then(|link| QrCode::new(link).ok());

    let code_width = if code.is_some() {
        QR_SIDE_MM + 4.0
    } else {
        0.0
    };
    let photos_width = photos.len() as f64 * (PHOTO_WIDTH_MM + 2.0);
    let text_width = size.x - 2.0 * MARGIN_MM - code_width - photos_width;
    let lines = fit_text(
        &document,
        language,
        &paragraphs(subject, team.sector),
        text_width,
    );
    let has_pictures = !photos.is_empty() || code.is_some();
    let pictures_height = if has_pictures { PHOTO_HEIGHT_MM } else { 0.0 };
    let map_top = 24.0 + text_height(&lines).max(pictures_height) + 6.0;

    let frame = map_frame(subject, team.sector, size, map_top)?;
    let layer = SearchLayer::new(subject, Theme::Sectors);
    let backdrop = subject.region.backdrop(frame.ground())?;
    document.page(size, |canvas| {
        let heading = format!(
            "{} · {}",
            text!(language, "sector", name = team.sector.name.as_str()),
            team.name
        );
        canvas.write_within(
            xy(MARGIN_MM, 14.0),
            &heading,
            TextStyle::bold(5.6),
            size.x - 2.0 * MARGIN_MM,
        );
        canvas.write_within(
            xy(MARGIN_MM, 20.0),
            &subject.title(),
            TextStyle::regular(3.8),
            size.x - 2.0 * MARGIN_MM,
        );
        let mut baseline = 23.0;
        for (line, style) in &lines {
            baseline += style.leading();
            canvas.write(xy(MARGIN_MM, baseline), line, *style);
        }
        draw_photos(canvas, photos, size.x - MARGIN_MM - code_width);
        if let Some(code) = &code {
            draw_code(
                canvas,
                language,
                code,
                xy(size.x - MARGIN_MM - QR_SIDE_MM, 25.0),
            );
        }
        layer.draw(canvas, &frame, &backdrop, Some(&team.sector.name));
        margin::draw(canvas, &frame, &layer, 0.0);
    });
    document.finish()
}

fn text_height(lines: &[(String, TextStyle)]) -> f64 {
    lines.iter().map(|(_, style)| style.leading()).sum()
}

/// Wraps the paragraphs at the largest size that fits their part of the page. If none does, it cuts
/// them short and says so.
fn fit_text(
    document: &Document,
    language: Language,
    paragraphs: &[Paragraph],
    width: f64,
) -> Vec<(String, TextStyle)> {
    let wrap = |size: f64| {
        let mut lines = Vec::new();
        for paragraph in paragraphs {
            let style = TextStyle {
                is_bold: paragraph.is_bold,
                ..TextStyle::regular(size)
            };
            for line in document.wrapped(&paragraph.text, style, width) {
                lines.push((line, style));
            }
        }
        lines
    };
    for size in [3.4, 3.0, 2.6, MIN_TEXT_SIZE_MM] {
        let lines = wrap(size);
        if text_height(&lines) <= MAX_TEXT_HEIGHT_MM {
            return lines;
        }
    }

    let mut lines = wrap(MIN_TEXT_SIZE_MM);
    let max_lines = (MAX_TEXT_HEIGHT_MM / TextStyle::regular(MIN_TEXT_SIZE_MM).leading()) as usize;
    lines.truncate(max_lines - 1);
    let notice = text!(language, "text-cut-short");
    lines.push((notice, TextStyle::bold(MIN_TEXT_SIZE_MM)));
    lines
}

/// Returns the frame of the sector's map, from `top` down, on a page of `size`.
fn map_frame(subject: &Subject, sector: &Sector, size: Coord, top: f64) -> Result<Frame, Error> {
    let shape = subject.region.utm().metres(&sector.shape);
    let ground = shape
        .bounding_rect()
        .ok_or(Error::Pdf("the sector has no shape".into()))?;
    let frame = Frame::fitting(
        Rect::new(
            xy(MARGIN_MM, top),
            size - xy(MARGIN_MM, margin::HEIGHT_MM + 7.0),
        ),
        ground,
    );
    // Some surroundings help in getting there.
    Ok(Frame {
        scale: frame.scale.max(5000.0),
        ..frame
    })
}

/// Draws the photos side by side, going left from `right`.
fn draw_photos(canvas: &mut Canvas, photos: Vec<Image>, right: f64) {
    for (index, photo) in photos.into_iter().enumerate() {
        let width = f64::from(photo.size().0);
        let height = f64::from(photo.size().1);
        let mm_per_pixel = (PHOTO_WIDTH_MM / width).min(PHOTO_HEIGHT_MM / height);
        let left = right - PHOTO_WIDTH_MM - index as f64 * (PHOTO_WIDTH_MM + 2.0);
        let corner = xy(left, 24.0);
        let area = Rect::new(corner, corner + xy(width, height) * mm_per_pixel);
        canvas.image(photo, area);
    }
}

/// Draws the guests' QR code with its caption.
fn draw_code(canvas: &mut Canvas, language: Language, code: &QrCode, corner: Coord) {
    canvas.fill(&dark_squares(code, corner), (BLACK, 1.0));
    canvas.write_within(
        corner + xy(0.0, QR_SIDE_MM + 5.0),
        &text!(language, "guests-scan"),
        TextStyle::regular(2.6),
        QR_SIDE_MM,
    );
}

/// Returns the outlines of a QR code's dark squares on the page.
fn dark_squares(code: &QrCode, corner: Coord) -> Vec<LineString> {
    let width = code.width();
    let side = QR_SIDE_MM / code.width() as f64;
    let dark = code
        .to_colors()
        .into_iter()
        .enumerate()
        .filter(|(_, colour)| *colour == Color::Dark);
    let place = |index: usize| corner + xy((index % width) as f64, (index / width) as f64) * side;
    dark.map(|(index, _)| outline(Rect::new(place(index), place(index) + xy(side, side))))
        .collect()
}

/// Returns the briefing's text. Contacts come first, so that no long description can push them off
/// the page.
fn paragraphs(subject: &Subject, sector: &Sector) -> Vec<Paragraph> {
    let language = subject.language;
    let search = subject.search;
    let details = &search.details;
    let mut paragraphs = Vec::new();

    let contact = format!("{} {}", details.contact_name, details.contact_phone);
    let contact = contact.trim();
    if !contact.is_empty() {
        let label = text!(language, "contact");
        paragraphs.push(Paragraph::bold(format!("{label}: {contact}")));
    }
    let channels = channel_list(language, &details.radio);
    if !channels.is_empty() {
        let label = text!(language, "radio-plan");
        paragraphs.push(Paragraph::regular(format!("{label}: {channels}")));
    }

    let place = |name: String, position: Position| {
        let degrees = System::Wgs84.write(position);
        let utm = System::Utm.write(position);
        Paragraph::regular(format!("{name}: {degrees} · UTM {utm}"))
    };
    let terrain = language.word("terrain", sector.terrain);
    paragraphs.extend([
        place(text!(language, "meeting-point"), search.meeting_point()),
        place(text!(language, "last-seen"), search.last_seen),
        place(
            format!("{}, {terrain}", language.size(sector)),
            sector.label_at,
        ),
    ]);

    let label = text!(language, "description");
    let category = language.word("category", search.plan.category);
    paragraphs.push(Paragraph::bold(format!("{label}: {category}")));
    for person in details.persons.values() {
        let description = language.person(person, |at| subject.time(at));
        paragraphs.push(Paragraph::regular(description));
    }
    paragraphs.push(Paragraph::regular(details.description.clone()));
    paragraphs
}

/// Writes the radio channels on one line, each with its purpose.
fn channel_list(language: Language, plan: &RadioPlan) -> String {
    let mut channels = Vec::new();
    for channel in plan.channels.values() {
        let name = language.channel_name(channel);
        let purpose = language.channel_purpose(channel);
        if purpose.is_empty() {
            channels.push(name);
        } else {
            channels.push(format!("{name} ({purpose})"));
        }
    }
    channels.join(" · ")
}
