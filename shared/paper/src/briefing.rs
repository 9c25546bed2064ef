//! One page for a team: who is missing, whom to call, and the map of its sector.

use geo::{BoundingRect, Coord, LineString, Rect};
use krilla::image::Image;
use qrcode::{Color, QrCode};
use stopa_coordinates::System;
use stopa_domain::Position;
use stopa_protocol::{Sector, Theme};
use stopa_texts::text;

use crate::canvas::{Document, Type, at, outline};
use crate::frame::Frame;
use crate::search_layer::SearchLayer;
use crate::sheets::EDGE;
use crate::{Error, Subject, margin};

const PHOTO: (f64, f64) = (30.0, 38.0);
const QR_SIDE: f64 = 30.0;
/// The text may take this much of the page. Where it is longer, its type shrinks.
const LONGEST_TEXT: f64 = 125.0;

pub struct Team<'a> {
    pub name: &'a str,
    pub sector: &'a Sector,
    /// JPEGs of the missing.
    pub photos: Vec<Vec<u8>>,
    /// The link by which guests join.
    pub guests: Option<String>,
}

pub fn briefing(subject: &Subject, team: Team) -> Result<Vec<u8>, Error> {
    let size = at(210.0, 297.0);
    let language = subject.language;
    let mut document = Document::new()?;
    let photos: Vec<_> = team
        .photos
        .iter()
        .take(2)
        .filter_map(|jpeg| Image::from_jpeg(jpeg.clone().into(), true).ok())
        .collect();
    let code = team.guests.as_ref().and_then(|link| QrCode::new(link).ok());
    let beside = if code.is_some() { QR_SIDE + 4.0 } else { 0.0 };
    let room = size.x - 2.0 * EDGE - beside - photos.len() as f64 * (PHOTO.0 + 2.0);
    let paragraphs = paragraphs(subject, team.sector);
    let set_in = |type_size: f64| -> Vec<(String, Type)> {
        let lines = paragraphs.iter().flat_map(|(text, is_bold)| {
            let style = Type {
                is_bold: *is_bold,
                ..Type::regular(type_size)
            };
            document
                .wrapped(text, style, room)
                .into_iter()
                .map(move |line| (line, style))
        });
        lines.collect()
    };
    let height =
        |lines: &[(String, Type)]| lines.iter().map(|(_, style)| style.leading()).sum::<f64>();
    let mut lines = [3.4, 3.0, 2.6]
        .into_iter()
        .map(set_in)
        .find(|lines| height(lines) <= LONGEST_TEXT)
        .unwrap_or_else(|| set_in(2.2));
    if height(&lines) > LONGEST_TEXT {
        lines.truncate((LONGEST_TEXT / Type::regular(2.2).leading()) as usize - 1);
        lines.push((text!(language, "text-cut-short"), Type::bold(2.2)));
    }

    let top =
        24.0 + height(&lines).max(if photos.is_empty() && code.is_none() {
            0.0
        } else {
            PHOTO.1
        }) + 6.0;
    let shape = subject.region.utm().metres(&team.sector.shape);
    let ground = shape
        .bounding_rect()
        .ok_or(Error::Pdf("the sector has no shape".into()))?;
    let frame = Frame::fitting(
        Rect::new(at(EDGE, top), size - at(EDGE, margin::HEIGHT + 7.0)),
        ground,
    );
    // Some surroundings help in getting there.
    let frame = Frame {
        scale: frame.scale.max(5000.0),
        ..frame
    };
    let layer = SearchLayer::new(subject, Theme::Sectors);
    let backdrop = subject.region.backdrop(frame.ground())?;
    document.page(size, |canvas| {
        let heading = format!(
            "{} · {}",
            text!(language, "sector", name = team.sector.name.as_str()),
            team.name
        );
        canvas.write_within(
            at(EDGE, 14.0),
            &heading,
            Type::bold(5.6),
            size.x - 2.0 * EDGE,
        );
        canvas.write_within(
            at(EDGE, 20.0),
            &subject.title(),
            Type::regular(3.8),
            size.x - 2.0 * EDGE,
        );
        let mut baseline = 23.0;
        for (line, style) in &lines {
            baseline += style.leading();
            canvas.write(at(EDGE, baseline), line, *style);
        }
        for (index, photo) in photos.into_iter().enumerate() {
            let width = f64::from(photo.size().0);
            let height = f64::from(photo.size().1);
            let corner = at(
                size.x - EDGE - beside - PHOTO.0 - index as f64 * (PHOTO.0 + 2.0),
                24.0,
            );
            canvas.image(
                photo,
                Rect::new(
                    corner,
                    corner + at(width, height) * (PHOTO.0 / width).min(PHOTO.1 / height),
                ),
            );
        }
        if let Some(code) = &code {
            let corner = at(size.x - EDGE - QR_SIDE, 25.0);
            canvas.fill(&squares(code, corner), ("#000000", 1.0));
            canvas.write_within(
                corner + at(0.0, QR_SIDE + 5.0),
                &text!(language, "guests-scan"),
                Type::regular(2.6),
                QR_SIDE,
            );
        }
        layer.draw(canvas, &frame, &backdrop, Some(&team.sector.name));
        margin::draw(canvas, &frame, &layer, 0.0);
    });
    document.finish()
}

fn squares(code: &QrCode, corner: Coord) -> Vec<LineString> {
    let width = code.width();
    let side = QR_SIDE / code.width() as f64;
    let dark = code
        .to_colors()
        .into_iter()
        .enumerate()
        .filter(|(_, colour)| *colour == Color::Dark);
    let place = |index: usize| corner + at((index % width) as f64, (index / width) as f64) * side;
    dark.map(|(index, _)| outline(Rect::new(place(index), place(index) + at(side, side))))
        .collect()
}

/// Each with whether it is bold. Contacts come first, so that no long description can push them off the page.
fn paragraphs(subject: &Subject, sector: &Sector) -> Vec<(String, bool)> {
    let language = subject.language;
    let search = subject.search;
    let details = &subject.search.details;
    let place = |name: String, at: Position| {
        (
            format!(
                "{name}: {} · UTM {}",
                System::Wgs84.write(at),
                System::Utm.write(at)
            ),
            false,
        )
    };
    let contact = format!("{} {}", details.contact_name, details.contact_phone);
    let mut paragraphs = vec![
        (
            Some(contact.trim())
                .filter(|known| !known.is_empty())
                .map(|known| format!("{}: {known}", text!(language, "contact")))
                .unwrap_or_default(),
            true,
        ),
        place(text!(language, "meeting-point"), search.meeting_point()),
        place(text!(language, "last-seen"), search.last_seen),
        place(
            format!(
                "{}, {}",
                language.size(sector),
                language.word("terrain", sector.terrain)
            ),
            sector.label_at,
        ),
        (
            format!(
                "{}: {}",
                text!(language, "description"),
                language.word("category", search.plan.category)
            ),
            true,
        ),
    ];
    let channels =
        details
            .radio
            .channels
            .values()
            .map(|channel| match language.channel_purpose(channel) {
                purpose if purpose.is_empty() => language.channel_name(channel),
                purpose => format!("{} ({purpose})", language.channel_name(channel)),
            });
    let channels = channels.collect::<Vec<_>>().join(" · ");
    if !channels.is_empty() {
        paragraphs.insert(
            1,
            (
                format!("{}: {channels}", text!(language, "radio-plan")),
                false,
            ),
        );
    }
    paragraphs.extend(
        details
            .persons
            .values()
            .map(|person| (language.person(person, |at| subject.time(at)), false)),
    );
    paragraphs.push((details.description.clone(), false));
    paragraphs
}
