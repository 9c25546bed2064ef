//! Lays a search out on sheets.

use geo::{BoundingRect, Coord, CoordsIter, Intersects, LineString, Rect};
use stopa_protocol::{PaperSize, Scale, Theme};
use stopa_texts::text;

use crate::canvas::{BLACK, Canvas, Document, Pen, Type, at, outline};
use crate::frame::Frame;
use crate::search_layer::SearchLayer;
use crate::{Error, Subject, margin};

pub const MOST_PAGES: usize = 400;
/// What printers leave blank, and room for the grid's numbers.
pub const EDGE: f64 = 11.0;
const TOP: f64 = 19.0;
/// Neighbouring sheets share a strip this wide.
const OVERLAP: f64 = 10.0;
const INDEX_SIDE: f64 = 19.0;

#[derive(Debug, Clone, Default)]
pub struct MapOptions {
    pub theme: Theme,
    pub paper: PaperSize,
    pub scale: Scale,
    pub is_per_sector: bool,
    /// The sectors that get a page each; all, if it is empty.
    pub only: Vec<String>,
}

struct Sheet<'a> {
    size: Coord,
    frame: Frame,
    /// The sector that the sheet is for.
    own: Option<&'a str>,
}

/// Upright, and on its side.
fn sizes(paper: PaperSize) -> [Coord; 2] {
    let (short, long) = if paper == PaperSize::A4 {
        (210.0, 297.0)
    } else {
        (297.0, 420.0)
    };
    [at(short, long), at(long, short)]
}

fn map_area(size: Coord) -> Rect {
    Rect::new(at(EDGE, TOP), size - at(EDGE, margin::HEIGHT + 7.0))
}

/// The sheets that cover `ground` and have something on them, in the orientation that needs fewest.
fn cover<'a>(
    ground: Rect,
    options: &MapOptions,
    own: Option<&'a str>,
    is_needed: impl Fn(Rect) -> bool,
) -> Vec<Sheet<'a>> {
    let layouts = sizes(options.paper).map(|size| {
        let paper = map_area(size);
        let fitted = Frame::fitting(map_area(size), ground);
        let scale = match options.scale {
            Scale::TenThousand => 10_000.0,
            Scale::TwentyFiveThousand => 25_000.0,
            Scale::Fit => {
                return vec![Sheet {
                    size,
                    frame: fitted,
                    own,
                }];
            }
        };
        let step = at(paper.width() - OVERLAP, paper.height() - OVERLAP) * scale / 1000.0;
        let offsets = |length: f64, step: f64| {
            let count = ((length - OVERLAP * scale / 2000.0) / step).ceil().max(1.0);
            (0..count as usize).map(move |index| (index as f64 - (count - 1.0) / 2.0) * step)
        };
        let centres = offsets(ground.height(), step.y).flat_map(|south| {
            offsets(ground.width(), step.x).map(move |east| ground.center() + at(east, -south))
        });
        let frames = centres
            .map(|centre| Frame {
                paper,
                centre,
                scale,
            })
            .filter(|frame| is_needed(frame.ground()));
        frames.map(|frame| Sheet { size, frame, own }).collect()
    });
    layouts
        .into_iter()
        .min_by_key(|sheets| {
            (
                sheets.len(),
                sheets.first().map(|sheet| sheet.frame.scale as u32),
            )
        })
        .unwrap_or_default()
}

pub fn map(subject: &Subject, options: &MapOptions) -> Result<Vec<u8>, Error> {
    let mut document = Document::new()?;
    add_map(&mut document, subject, options)?;
    document.finish()
}

pub fn add_map(
    document: &mut Document,
    subject: &Subject,
    options: &MapOptions,
) -> Result<(), Error> {
    let layer = SearchLayer::new(subject, options.theme);
    let last_seen = subject.region.utm().place(subject.search.last_seen);
    let find = subject
        .search
        .find
        .filter(|find| subject.region.contains(find.position))
        .map(|find| subject.region.utm().place(find.position));
    let corners: LineString = layer
        .sectors
        .iter()
        .flat_map(|(_, shape)| shape.coords_iter())
        .chain([last_seen])
        .chain(find)
        .collect();
    let whole = corners
        .bounding_rect()
        .unwrap_or(Rect::new(last_seen, last_seen));
    let sheets: Vec<_> = if options.is_per_sector {
        let each = layer
            .sectors
            .iter()
            .filter(|(sector, _)| options.only.is_empty() || options.only.contains(&sector.name))
            .filter_map(|(sector, shape)| Some((sector, shape, shape.bounding_rect()?)));
        each.flat_map(|(sector, shape, bounds)| {
            cover(bounds, options, Some(&sector.name), |ground| {
                shape.intersects(&ground)
            })
        })
        .collect()
    } else {
        cover(whole, options, None, |ground| {
            ground.intersects(&last_seen)
                || layer
                    .sectors
                    .iter()
                    .any(|(_, shape)| shape.intersects(&ground))
        })
    };
    if sheets.len() > MOST_PAGES {
        return Err(Error::TooManyPages(sheets.len()));
    }
    if sheets.is_empty() {
        return Err(Error::NoSuchSector);
    }
    let all: LineString = sheets
        .iter()
        .flat_map(|sheet| [sheet.frame.ground().min(), sheet.frame.ground().max()])
        .collect();
    let all = all.bounding_rect().unwrap_or(whole);
    let backdrop = subject.region.backdrop(all)?;
    for (index, sheet) in sheets.iter().enumerate() {
        document.page(sheet.size, |canvas| {
            let has_index = sheets.len() > 1 && !options.is_per_sector;
            heading(canvas, &layer, sheet, (index + 1, sheets.len()));
            layer.draw(canvas, &sheet.frame, &backdrop, sheet.own);
            margin::draw(
                canvas,
                &sheet.frame,
                &layer,
                if has_index { INDEX_SIDE + 2.0 } else { 0.0 },
            );
            if has_index {
                sheet_index(canvas, &sheets, index, all);
            }
        });
    }
    Ok(())
}

fn heading(
    canvas: &mut Canvas,
    layer: &SearchLayer,
    sheet: &Sheet,
    (number, count): (usize, usize),
) {
    let language = layer.subject.language;
    let own = layer
        .sectors
        .iter()
        .map(|(sector, _)| sector)
        .find(|sector| sheet.own == Some(&sector.name));
    let what = match (own, layer.theme) {
        (Some(sector), _) => {
            format!(
                "{} · {}",
                text!(language, "sector", name = sector.name.as_str()),
                language.size(sector)
            )
        }
        (None, Theme::Zones) => text!(language, "theme-zones"),
        (None, Theme::Sectors) => text!(language, "theme-sectors"),
        (None, Theme::State) => text!(language, "view-state"),
        (None, Theme::Unit) => text!(language, "view-unit"),
        (None, Theme::Tracks) => text!(language, "theme-tracks"),
        (None, Theme::Coverage) => text!(language, "coverage"),
    };
    let what = format!(
        "{what} · {}",
        text!(language, "sheet", number = number, count = count)
    );
    let left = sheet.size.x - EDGE - canvas.width(&what, Type::regular(3.6));
    canvas.write(at(left, 13.0), &what, Type::regular(3.6));
    canvas.write_within(
        at(EDGE, 13.0),
        &layer.subject.title(),
        Type::bold(4.4),
        left - EDGE - 3.0,
    );
}

/// How the sheets lie, with this one shaded.
fn sheet_index(canvas: &mut Canvas, sheets: &[Sheet], current: usize, all: Rect) {
    let corner = sheets[current].frame.paper.max() + at(-INDEX_SIDE, 5.0);
    let paper = Rect::new(corner, corner + at(INDEX_SIDE, INDEX_SIDE));
    let index = Frame {
        paper,
        centre: all.center(),
        scale: 1000.0 * all.width().max(all.height()) / INDEX_SIDE,
    };
    for (number, sheet) in sheets.iter().enumerate() {
        let ground = stopa_planner::raster::grown(
            sheet.frame.ground(),
            -OVERLAP / 2.0 * sheet.frame.metres_per_mm(),
        );
        let area = Rect::new(index.place(ground.min()), index.place(ground.max()));
        canvas.fill(
            [&outline(area)],
            (BLACK, if number == current { 0.3 } else { 0.0 }),
        );
        canvas.stroke([&outline(area)], Pen::solid(BLACK, 0.12));
        canvas.label(
            area.center(),
            0.0,
            &(number + 1).to_string(),
            Type::regular((0.6 * area.width()).min(2.6)),
        );
    }
}
