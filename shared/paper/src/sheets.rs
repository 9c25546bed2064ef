//! Lays a search out on sheets.

use geo::{BoundingRect, Coord, Intersects, LineString, Rect};
use stopa_domain::Position;
use stopa_protocol::{PaperSize, SHEET_MARGIN_MM as MARGIN_MM, Scale, Sector, Theme};
use stopa_texts::text;

use crate::canvas::{BLACK, Canvas, Document, Pen, TextStyle, outline, xy};
use crate::frame::Frame;
use crate::operations::{Operations, Readers};
use crate::search_layer::{Focus, SearchLayer};
use crate::tiling::{self, OVERLAP_MM};
use crate::{Error, Subject, extent, margin};

/// How many sheets one map may have.
pub const MAX_PAGES: usize = 400;
/// The distance from the top of a sheet to its map.
const MAP_TOP_MM: f64 = 19.0;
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

/// The one sheet that a user has placed by hand.
#[derive(Debug, Clone, Copy)]
pub struct Placement {
    pub centre: Position,
    pub is_landscape: bool,
}

/// One page of a map.
struct Sheet<'a> {
    size: Coord,
    frame: Frame,
    /// The sector that the sheet is for, if it is for one.
    sector: Option<&'a Sector>,
}

/// Returns the part of a sheet that the map fills.
fn map_area(paper: PaperSize, is_landscape: bool) -> Rect {
    let corner = xy(MARGIN_MM, MAP_TOP_MM);
    Rect::new(
        corner,
        corner + Coord::from(paper.map_size_mm(is_landscape)),
    )
}

/// Returns the frames that cover `ground` at a fixed scale, with no edge near the `sighting`.
fn tiles(paper: Rect, ground: Rect, scale: f64, sighting: Coord) -> Vec<Frame> {
    let metres_per_mm = scale / 1000.0;
    let laid = |avoided: Coord| {
        let columns = tiling::middles(ground.width() / metres_per_mm, paper.width(), avoided.x);
        let rows = tiling::middles(ground.height() / metres_per_mm, paper.height(), -avoided.y);
        let mut frames = Vec::new();
        for south in rows {
            frames.extend(columns.iter().map(|&east| Frame {
                paper,
                centre: ground.center() + xy(east, -south) * metres_per_mm,
                scale,
            }));
        }
        frames
    };
    let even = laid(xy(f64::INFINITY, f64::INFINITY));
    if even
        .iter()
        .any(|frame| frame.has_edge_near(sighting, tiling::CLEARANCE_MM))
    {
        laid((sighting - ground.center()) / metres_per_mm)
    } else {
        even
    }
}

/// Returns the sheets that cover `ground`, in the orientation that needs fewest. At a fixed scale,
/// it leaves out those whose ground `is_needed` refuses.
fn sheets_covering<'a>(
    layer: &SearchLayer,
    ground: Rect,
    options: &MapOptions,
    sector: Option<&'a Sector>,
    is_needed: impl Fn(Rect) -> bool,
) -> Vec<Sheet<'a>> {
    let layouts = [false, true].map(|is_landscape| {
        let paper = map_area(options.paper, is_landscape);
        let sighting = layer.last_seen();
        let frames = match options.scale.denominator() {
            None => vec![Frame::fitting_whole(paper, ground, 0.0, sighting)],
            Some(scale) => tiles(paper, ground, scale, sighting),
        };
        let size = options.paper.size_mm(is_landscape).into();
        let needed = frames.into_iter().filter(|frame| is_needed(frame.ground()));
        needed
            .map(|frame| Sheet {
                size,
                frame,
                sector,
            })
            .collect::<Vec<_>>()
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

/// Returns the sheets of one map of `ground`, but for those with no sector or sighting.
fn sheets_of_search(
    layer: &SearchLayer,
    options: &MapOptions,
    ground: Rect,
) -> Vec<Sheet<'static>> {
    sheets_covering(layer, ground, options, None, |ground| {
        ground.intersects(&layer.last_seen())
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
            sheets.extend(sheets_covering(
                layer,
                bounds,
                options,
                Some(sector),
                |ground| shape.intersects(&ground),
            ));
        }
    }
    sheets
}

/// Returns the sheet that a user has placed. With no fixed scale, it shows all of the search.
fn placed_sheet(layer: &SearchLayer, options: &MapOptions, placement: Placement) -> Sheet<'static> {
    let paper = map_area(options.paper, placement.is_landscape);
    let centre = layer.subject.region.utm().place(placement.centre);
    let scale = options.scale.denominator().unwrap_or_else(|| {
        let whole = extent::of_search(layer);
        let [low, high] = [whole.min() - centre, whole.max() - centre];
        let reach = xy(low.x.abs().max(high.x.abs()), low.y.abs().max(high.y.abs()));
        Frame::fitting(paper, Rect::new(centre - reach, centre + reach)).scale
    });
    let frame = Frame {
        paper,
        centre,
        scale,
    };
    Sheet {
        size: options.paper.size_mm(placement.is_landscape).into(),
        frame: frame.moved_to_spare(layer.last_seen()),
        sector: None,
    }
}

/// Returns a map of the search as a PDF.
pub fn map(subject: &Subject, options: &MapOptions) -> Result<Vec<u8>, Error> {
    Operations::default().map(subject, options, None)
}

impl Operations {
    /// Returns a map of the search as a PDF, with the marks that teams may see. With a `placement`
    /// it is that one sheet.
    pub fn map(
        &self,
        subject: &Subject,
        options: &MapOptions,
        placement: Option<Placement>,
    ) -> Result<Vec<u8>, Error> {
        let layer = SearchLayer::new(subject, self, Readers::Teams, options.theme);
        let sheets = match placement {
            Some(placement) => vec![placed_sheet(&layer, options, placement)],
            None if options.is_per_sector => sheets_per_sector(&layer, options),
            None => sheets_of_search(&layer, options, extent::of_search(&layer)),
        };
        let mut document = Document::new()?;
        add_sheets(&mut document, &layer, &sheets)?;
        document.finish()
    }
}

/// Adds one A4 sheet that is fitted to `ground`.
pub fn add_fitted(document: &mut Document, layer: &SearchLayer, ground: Rect) -> Result<(), Error> {
    let sheets = sheets_covering(layer, ground, &MapOptions::default(), None, |_| true);
    add_sheets(document, layer, &sheets)
}

fn add_sheets(document: &mut Document, layer: &SearchLayer, sheets: &[Sheet]) -> Result<(), Error> {
    if sheets.len() > MAX_PAGES {
        return Err(Error::TooManyPages(sheets.len()));
    }
    let all: LineString = sheets
        .iter()
        .flat_map(|sheet| [sheet.frame.ground().min(), sheet.frame.ground().max()])
        .collect();
    let all = all.bounding_rect().ok_or(Error::NoSuchSector)?;
    let backdrop = layer.subject.region.backdrop(all)?;
    for (index, sheet) in sheets.iter().enumerate() {
        document.page(sheet.size, |canvas| {
            let has_index = sheets.len() > 1 && sheet.sector.is_none();
            draw_heading(canvas, layer, sheet, index + 1, sheets.len());
            let focus = sheet.sector.map(Focus::Sector);
            layer.draw(canvas, &sheet.frame, &backdrop, focus.as_ref());
            margin::draw(
                canvas,
                &sheet.frame,
                layer,
                if has_index { INDEX_SIDE_MM + 2.0 } else { 0.0 },
            );
            if has_index {
                draw_sheet_index(canvas, sheets, index, all);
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
    let caption = match (sheet.sector, layer.theme) {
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
