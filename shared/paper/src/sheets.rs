//! Lays a search out on sheets.

use geo::{BoundingRect, Coord, CoordsIter, Intersects, LineString, Rect};
use stopa_protocol::{PaperSize, Scale, Theme};
use stopa_texts::text;

use crate::canvas::{BLACK, Canvas, Document, Pen, TextStyle, outline, xy};
use crate::frame::Frame;
use crate::search_layer::SearchLayer;
use crate::{Error, Subject, margin};

/// How many sheets one map may have.
pub const MAX_PAGES: usize = 400;
/// The margin at the sides: what printers leave blank, and room for the grid's numbers.
pub const MARGIN_MM: f64 = 11.0;
/// The distance from the top of a sheet to its map.
const MAP_TOP_MM: f64 = 19.0;
/// The width of the strip that neighbouring sheets share.
const OVERLAP_MM: f64 = 10.0;
/// The side of the small diagram of how the sheets lie.
const INDEX_SIDE_MM: f64 = 19.0;

/// What a printed map shows, and on what paper.
#[derive(Debug, Clone, Default)]
pub struct MapOptions {
    pub theme: Theme,
    pub paper: PaperSize,
    pub scale: Scale,
    /// Whether each sector gets sheets of its own.
    pub is_per_sector: bool,
    /// The names of the sectors that get their own sheets. If it is empty, all do.
    pub only: Vec<String>,
}

/// One page of a map.
struct Sheet<'a> {
    size: Coord,
    frame: Frame,
    /// The sector that the sheet is for, if it is for one.
    sector_name: Option<&'a str>,
}

/// Returns the paper's size in portrait and in landscape.
fn orientations(paper: PaperSize) -> [Coord; 2] {
    let (short, long) = match paper {
        PaperSize::A4 => (210.0, 297.0),
        PaperSize::A3 => (297.0, 420.0),
    };
    [xy(short, long), xy(long, short)]
}

/// Returns the part of a sheet of this size that the map fills.
fn map_area(size: Coord) -> Rect {
    Rect::new(
        xy(MARGIN_MM, MAP_TOP_MM),
        size - xy(MARGIN_MM, margin::HEIGHT_MM + 7.0),
    )
}

/// Returns the sheets that cover `ground`, in the orientation that needs fewest. At a fixed scale,
/// it leaves out those whose ground `is_needed` refuses.
fn sheets_covering<'a>(
    ground: Rect,
    options: &MapOptions,
    sector_name: Option<&'a str>,
    is_needed: impl Fn(Rect) -> bool,
) -> Vec<Sheet<'a>> {
    let layouts = orientations(options.paper).map(|size| {
        let paper = map_area(size);
        let fitted = Frame::fitting(paper, ground);
        let scale = match options.scale {
            Scale::TenThousand => 10_000.0,
            Scale::TwentyFiveThousand => 25_000.0,
            Scale::Fit => {
                return vec![Sheet {
                    size,
                    frame: fitted,
                    sector_name,
                }];
            }
        };
        let step = xy(paper.width() - OVERLAP_MM, paper.height() - OVERLAP_MM) * scale / 1000.0;
        let offsets = |length: f64, step: f64| {
            let count = ((length - OVERLAP_MM * scale / 2000.0) / step)
                .ceil()
                .max(1.0);
            (0..count as usize).map(move |index| (index as f64 - (count - 1.0) / 2.0) * step)
        };
        let centres = offsets(ground.height(), step.y).flat_map(|south| {
            offsets(ground.width(), step.x).map(move |east| ground.center() + xy(east, -south))
        });
        let frames = centres
            .map(|centre| Frame {
                paper,
                centre,
                scale,
            })
            .filter(|frame| is_needed(frame.ground()));
        frames
            .map(|frame| Sheet {
                size,
                frame,
                sector_name,
            })
            .collect()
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

/// Returns the box around the sectors, the last sighting and the find.
fn search_bounds(layer: &SearchLayer) -> Rect {
    let subject = layer.subject;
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
    corners
        .bounding_rect()
        .unwrap_or(Rect::new(last_seen, last_seen))
}

/// Returns the sheets of one map of the `whole` search.
fn sheets_of_search(layer: &SearchLayer, options: &MapOptions, whole: Rect) -> Vec<Sheet<'static>> {
    let subject = layer.subject;
    let last_seen = subject.region.utm().place(subject.search.last_seen);
    sheets_covering(whole, options, None, |ground| {
        ground.intersects(&last_seen)
            || layer
                .sectors
                .iter()
                .any(|(_, shape)| shape.intersects(&ground))
    })
}

/// Returns separate sheets for each sector that `options` asks for.
fn sheets_per_sector<'a>(layer: &SearchLayer<'a>, options: &MapOptions) -> Vec<Sheet<'a>> {
    let mut sheets = Vec::new();
    for &(sector, ref shape) in &layer.sectors {
        let is_wanted = options.only.is_empty() || options.only.contains(&sector.name);
        if is_wanted && let Some(bounds) = shape.bounding_rect() {
            let name = Some(sector.name.as_str());
            sheets.extend(sheets_covering(bounds, options, name, |ground| {
                shape.intersects(&ground)
            }));
        }
    }
    sheets
}

/// Returns a map of the search as a PDF.
pub fn map(subject: &Subject, options: &MapOptions) -> Result<Vec<u8>, Error> {
    let mut document = Document::new()?;
    add_map(&mut document, subject, options)?;
    document.finish()
}

/// Adds the sheets of a map to `document`.
pub fn add_map(
    document: &mut Document,
    subject: &Subject,
    options: &MapOptions,
) -> Result<(), Error> {
    let layer = SearchLayer::new(subject, options.theme);
    let whole = search_bounds(&layer);
    let sheets = if options.is_per_sector {
        sheets_per_sector(&layer, options)
    } else {
        sheets_of_search(&layer, options, whole)
    };
    if sheets.len() > MAX_PAGES {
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
            draw_heading(canvas, &layer, sheet, index + 1, sheets.len());
            layer.draw(canvas, &sheet.frame, &backdrop, sheet.sector_name);
            margin::draw(
                canvas,
                &sheet.frame,
                &layer,
                if has_index { INDEX_SIDE_MM + 2.0 } else { 0.0 },
            );
            if has_index {
                draw_sheet_index(canvas, &sheets, index, all);
            }
        });
    }
    Ok(())
}

/// Draws the search's title, what the sheet shows, and its number.
fn draw_heading(
    canvas: &mut Canvas,
    layer: &SearchLayer,
    sheet: &Sheet,
    number: usize,
    count: usize,
) {
    let language = layer.subject.language;
    let sector = layer
        .sectors
        .iter()
        .map(|(sector, _)| sector)
        .find(|sector| sheet.sector_name == Some(&sector.name));
    let caption = match (sector, layer.theme) {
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
    let caption = format!(
        "{caption} · {}",
        text!(language, "sheet", number = number, count = count)
    );
    let left = sheet.size.x - MARGIN_MM - canvas.width(&caption, TextStyle::regular(3.6));
    canvas.write(xy(left, 13.0), &caption, TextStyle::regular(3.6));
    canvas.write_within(
        xy(MARGIN_MM, 13.0),
        &layer.subject.title(),
        TextStyle::bold(4.4),
        left - MARGIN_MM - 3.0,
    );
}

/// Draws a small diagram of how the sheets lie, with the current one shaded.
fn draw_sheet_index(canvas: &mut Canvas, sheets: &[Sheet], current: usize, all: Rect) {
    let corner = sheets[current].frame.paper.max() + xy(-INDEX_SIDE_MM, 5.0);
    let paper = Rect::new(corner, corner + xy(INDEX_SIDE_MM, INDEX_SIDE_MM));
    let index = Frame {
        paper,
        centre: all.center(),
        scale: 1000.0 * all.width().max(all.height()) / INDEX_SIDE_MM,
    };
    for (number, sheet) in sheets.iter().enumerate() {
        let ground = stopa_planner::raster::grown(
            sheet.frame.ground(),
            -OVERLAP_MM / 2.0 * sheet.frame.metres_per_mm(),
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
            TextStyle::regular((0.6 * area.width()).min(2.6)),
        );
    }
}
