//! A briefing's first section: what to do, where, and when to be back.

use geo::{Contains, Coord, Rect};
use stopa_domain::{Metres, Position, SectorState, TeamKind};
use stopa_planner::raster::Grid;
use stopa_protocol::{SHEET_MARGIN_MM, TaskKind};
use stopa_texts::text;

use super::{BODY, Briefing};
use crate::block::Block;
use crate::canvas::{BLACK, Canvas, Document, Pen, TextStyle, outline, xy};
use crate::panel::{GAP_MM, WIDTH_MM};
use crate::{flattened, joined, shortened};

/// The width of the box with the time to be back.
const BOX_WIDTH_MM: f64 = 42.0;
const LABEL_WIDTH_MM: f64 = 26.0;
/// The length from which an instruction is set smaller, and across the whole page.
const LONG_INSTRUCTION_CHARS: usize = 240;
/// How much is printed of what an earlier team has said of the same ground.
const MAX_REMARK_CHARS: usize = 200;

/// The task, with the time to be back in a box at its right.
pub struct Section {
    head: Block,
    back_by: Block,
    /// What stands under both.
    details: Block,
}

impl Section {
    pub fn new(document: &Document, briefing: &Briefing) -> Self {
        let language = briefing.subject.language;
        let task = briefing.task;
        let mut head = Block::new(document, WIDTH_MM - BOX_WIDTH_MM - GAP_MM);
        let mut details = Block::new(document, WIDTH_MM);
        let name = task.sector.name.as_str();
        let order = text!(
            language,
            "briefing-order",
            kind = task.kind.as_str(),
            name = name
        );
        head.text(&order, TextStyle::bold(5.4));
        head.text(&ground(briefing), BODY);
        if task.sector.state == SectorState::Risky {
            head.text(
                &text!(language, "briefing-risky"),
                TextStyle::bold(3.4).coloured("#c40000"),
            );
        }
        let instruction = flattened(&task.instruction);
        if instruction.chars().count() < LONG_INSTRUCTION_CHARS {
            head.space(0.8);
            head.text(&instruction, TextStyle::bold(3.7));
        } else {
            details.text(&instruction, TextStyle::bold(2.9));
        }
        details.space(0.8);
        for (label, value) in facts(briefing) {
            details.fact(&label, LABEL_WIDTH_MM, &value, BODY);
        }
        Self {
            head,
            back_by: back_by(document, briefing),
            details,
        }
    }

    fn head_height(&self) -> f64 {
        self.head.height().max(self.back_by.height())
    }

    pub fn height(&self) -> f64 {
        self.head_height() + self.details.height()
    }

    pub fn draw(&self, canvas: &mut Canvas, top: f64) {
        self.head.draw(canvas, xy(SHEET_MARGIN_MM, top));
        let corner = xy(SHEET_MARGIN_MM + WIDTH_MM - BOX_WIDTH_MM, top);
        let area = Rect::new(corner, corner + xy(BOX_WIDTH_MM, self.back_by.height()));
        canvas.stroke([&outline(area)], Pen::solid(BLACK, 0.6));
        self.back_by.draw(canvas, corner);
        self.details
            .draw(canvas, xy(SHEET_MARGIN_MM, top + self.head_height()));
    }
}

/// Lays out the time to be back, or a line to write it on, and how long the light will last.
fn back_by(document: &Document, briefing: &Briefing) -> Block {
    let subject = briefing.subject;
    let team = briefing.operations.team(briefing.task.user);
    let of_team = team.and_then(|field| field.team.back_by);
    // The team is overdue after the earlier of the two.
    let at = briefing.task.back_by.into_iter().chain(of_team).min();
    let time = at.map_or_else(|| "___:___".to_owned(), |at| subject.near_time(at));
    let size = if time.chars().count() > 7 { 5.4 } else { 7.0 };
    let mut block = Block::new(document, BOX_WIDTH_MM);
    block.space(0.8);
    block.centred(
        &text!(subject.language, "task-back-by"),
        TextStyle::bold(3.1),
    );
    block.centred(&time, TextStyle::bold(size));
    block.centred(&subject.daylight(), TextStyle::regular(2.7));
    block.space(0.8);
    block
}

/// Describes the ground to search: its size, its kind and its heights.
fn ground(briefing: &Briefing) -> String {
    let language = briefing.subject.language;
    let sector = &briefing.task.sector;
    if !briefing.task.kind.searches_ground() {
        return String::new();
    }
    let terrain = briefing
        .subject
        .search
        .details
        .forces
        .terrain(sector.terrain);
    let terrain = sector
        .line_task
        .is_none()
        .then(|| language.word("terrain", terrain));
    let heights = heights(briefing).map(|[low, high]| {
        text!(
            language,
            "briefing-heights",
            low = low.to_string(),
            high = high.to_string()
        )
    });
    joined(
        [Some(language.size(sector)), terrain, heights]
            .into_iter()
            .flatten(),
        " · ",
    )
}

/// Returns the lowest and the highest ground of the sector, rounded outwards to 10 m.
fn heights(briefing: &Briefing) -> Option<[i32; 2]> {
    let region = briefing.subject.region;
    let shape = region.utm().metres(&briefing.task.sector.shape);
    let area = briefing.ground().ok()?;
    let elevation = region.elevation(area).ok()?;
    let grid = Grid::covering(area, (area.width().max(area.height()) / 40.0).max(1.0));
    let inside = (0..grid.cell_count()).map(|cell| grid.centre(cell));
    let inside = inside.filter(|point| shape.contains(point));
    let corners = geo::CoordsIter::coords_iter(&shape);
    let heights = inside.chain(corners).map(|point| elevation.bilinear(point));
    let heights: Vec<_> = heights.filter(|height| height.is_finite()).collect();
    let low = heights.iter().copied().reduce(f32::min)?;
    let high = heights.iter().copied().reduce(f32::max)?;
    Some([
        (low / 10.0).floor() as i32 * 10,
        (high / 10.0).ceil() as i32 * 10,
    ])
}

/// Returns the labelled lines under the instruction.
fn facts(briefing: &Briefing) -> Vec<(String, String)> {
    let language = briefing.subject.language;
    let mut facts = Vec::new();
    for (label, position) in places(briefing) {
        facts.push((label, briefing.operations.place_on_grid(language, position)));
    }
    facts.extend([
        (
            text!(language, "briefing-bounds"),
            bounds(briefing).unwrap_or_default(),
        ),
        (
            text!(language, "briefing-checks"),
            mark_to_check(briefing).unwrap_or_default(),
        ),
        (
            text!(language, "briefing-spacing"),
            spacing(briefing).unwrap_or_default(),
        ),
        (
            text!(language, "briefing-earlier"),
            earlier_debrief(briefing).unwrap_or_default(),
        ),
    ]);
    facts
}

/// Returns where the task is: its place, the ends of its route, or the middle of its sector.
fn places(briefing: &Briefing) -> Vec<(String, Position)> {
    let language = briefing.subject.language;
    let task = briefing.task;
    if let Some(position) = task.place {
        let label = match task.kind {
            TaskKind::Trail => text!(language, "briefing-start"),
            _ => text!(language, "briefing-where"),
        };
        return vec![(label, position)];
    }
    let Some(line) = &task.sector.line_task else {
        return vec![(text!(language, "briefing-middle"), task.sector.label_at)];
    };
    let mut points = line.route.0.iter().flatten();
    let ends = [
        (text!(language, "briefing-start"), points.next()),
        (text!(language, "briefing-end"), points.next_back()),
    ];
    let located = |(label, point): (String, Option<&[f64; 2]>)| {
        let &[lon, lat] = point?;
        Some((label, Position::new(lat, lon).ok()?))
    };
    ends.into_iter().filter_map(located).collect()
}

/// Writes the corners of the box around an aircraft's sector, from which a flight can be planned.
fn bounds(briefing: &Briefing) -> Option<String> {
    if !briefing.flies() || briefing.task.kind != TaskKind::Sector {
        return None;
    }
    let language = briefing.subject.language;
    let [west, south, east, north] = briefing.task.sector.shape.bounds()?;
    let corner =
        |lat, lon| Some(stopa_coordinates::System::Wgs84.write(Position::new(lat, lon).ok()?));
    let area = briefing.ground().ok()?;
    let Coord {
        x: width,
        y: height,
    } = area.max() - area.min();
    Some(text!(
        language,
        "briefing-corners",
        northwest = corner(north, west)?,
        southeast = corner(south, east)?,
        width = language.distance(Metres(width)),
        height = language.distance(Metres(height)),
    ))
}

/// Describes the mark that the task is to check, unless it is kept from the teams.
fn mark_to_check(briefing: &Briefing) -> Option<String> {
    let language = briefing.subject.language;
    let id = briefing.task.mark?;
    let mut marks = briefing.operations.marks.iter();
    let mark = marks.find(|mark| mark.id == id && !mark.is_private_mark())?;
    let parts = [
        language.mark_title(mark),
        briefing.subject.near_time(mark.mark_time()),
        shortened(&mark.text, MAX_REMARK_CHARS),
        language.mark_details(mark),
    ];
    Some(joined(parts, " · "))
}

/// Says how far apart a team's lanes may be for its ground to count as searched.
fn spacing(briefing: &Briefing) -> Option<String> {
    let language = briefing.subject.language;
    let profile = briefing
        .profile
        .filter(|_| briefing.task.kind == TaskKind::Sector)?;
    let Metres(reach) = *briefing.subject.search.reaches.get(&profile.kind.unit()?)?;
    let gap = language.distance(Metres(2.0 * reach));
    Some(match (profile.kind, profile.abreast()) {
        (TeamKind::AreaDog, _) => text!(language, "briefing-dog-lanes", gap = gap),
        (_, 1) => text!(language, "briefing-lanes", gap = gap),
        (_, heads) => {
            let width = language.distance(Metres(2.0 * reach * f64::from(heads)));
            text!(language, "briefing-abreast", gap = gap, width = width)
        }
    })
}

/// Repeats the latest debrief of another task on the same ground: what is left, and what is
/// dangerous.
fn earlier_debrief(briefing: &Briefing) -> Option<String> {
    let Briefing {
        subject,
        operations,
        task,
        ..
    } = *briefing;
    let others = operations.tasks.iter();
    let others =
        others.filter(|other| other.id != task.id && other.sector.name == task.sector.name);
    let (other, debrief) = others
        .filter_map(|other| Some((other, other.debrief.as_ref()?)))
        .max_by_key(|(_, debrief)| debrief.at)?;
    let parts = [
        format!(
            "{}, {}",
            operations.team_name(other.user),
            subject.near_time(debrief.at)
        ),
        subject.language.debrief_answers(other.kind, debrief),
        shortened(&debrief.remarks, MAX_REMARK_CHARS),
    ];
    Some(joined(parts, " · "))
}
