//! Reshapes a search's sectors as the commander asks.

use std::collections::BTreeMap;

use geo::{
    BoundingRect, Buffer, Euclidean, InterpolateLine, Length, LineString, MapCoords,
    MultiLineString, MultiPolygon,
};
use stopa_domain::{GroundClass, Metres, Position, SectorState, Terrain};
use stopa_planner::lattice::{Lattice, rings};
use stopa_planner::raster::grown;
use stopa_planner::reshape::{self, MAX_PARTS, Refusal, names::Names};
use stopa_planner::{following, sectors};
use stopa_protocol::{LineTask, Sector, SectorChange};

use super::sector::new_sector;
use super::{History, Region};
use crate::drawing::Drawing;
use crate::error::FileError;
use crate::legend::Form;

/// How far to each side of a line task its shape reaches.
const STRIP_HALF_WIDTH_METRES: f64 = 12.0;
const MAX_LINE_POINTS: usize = 20_000;
const MAX_NAME_CHARS: usize = 40;

/// Why a change to the sectors is refused.
#[derive(Debug, thiserror::Error)]
pub enum EditError {
    #[error(transparent)]
    Shape(#[from] Refusal),
    #[error(
        "these sectors are in different states, so one state would be untrue of the merged one"
    )]
    StatesDiffer,
    #[error("all of this ground is in sectors that are in progress, finished or risky")]
    Worked,
    #[error("no path or stream joins these points")]
    NoWay,
    #[error("the shape lies outside the region")]
    Outside,
    /// The request breaks the rule that the text states.
    #[error("{0}")]
    Misuse(&'static str),
    #[error(transparent)]
    Region(#[from] FileError),
}

/// The rules that [`Self::Misuse`] can state. They have names so that they can be translated.
impl EditError {
    pub const LONG_LINE: &str = "a line may have up to 20,000 points";
    pub const LINE_TASK: &str = "a line task cannot be split or merged";
    pub const GRID_CELL: &str = "a grid's cells are 20 to 100 whole metres wide";
}

/// The sectors of a search while they are being changed.
pub struct Editor<'a> {
    region: &'a Region,
    names: Names,
    /// Each sector by its name, with its shape in metres.
    sectors: BTreeMap<String, (Sector, MultiPolygon)>,
}

impl<'a> Editor<'a> {
    /// Starts editing the sectors of `history`.
    pub fn new(region: &'a Region, history: &History) -> Self {
        let current_names = history.sectors.iter().map(|sector| &sector.name);
        let names = Names::new(history.retired.iter().chain(current_names).cloned());
        let entry = |sector: &Sector| {
            let shape = region.utm.metres(&sector.shape);
            (sector.name.clone(), (sector.clone(), shape))
        };
        Self {
            region,
            names,
            sectors: history.sectors.iter().map(entry).collect(),
        }
    }

    /// Returns all sectors, in the order of their names.
    pub fn finish(self) -> Vec<Sector> {
        self.sectors
            .into_values()
            .map(|(sector, _)| sector)
            .collect()
    }

    /// Applies a change of shape to the sectors named in `targets`. Removing a sector, or setting
    /// its state or unit, does nothing here.
    pub fn apply(&mut self, targets: &[String], change: &SectorChange) -> Result<(), EditError> {
        match change {
            SectorChange::Split { line, follow_ways } => {
                self.split(targets, &self.line(line, *follow_ways)?, *follow_ways)
            }
            SectorChange::Grid { cell } => {
                for target in targets {
                    self.grid(target, *cell)?;
                }
                Ok(())
            }
            SectorChange::Merge => self.merge(targets),
            SectorChange::Draw { outline } => self.draw(None, &[self.line(outline, false)?]),
            SectorChange::LineTask { line, follow_ways } => {
                self.line_task(None, MultiLineString(vec![self.line(line, *follow_ways)?]))
            }
            SectorChange::Remove | SectorChange::SetState { .. } | SectorChange::SetUnit { .. } => {
                Ok(())
            }
        }
    }

    /// Adds drawings: areas and closed tracks become sectors, and open lines become line tasks.
    pub fn import(&mut self, drawings: &[Drawing]) -> Result<(), EditError> {
        if drawings.len() > MAX_PARTS {
            return Err(Refusal::TooMany.into());
        }
        let mut has_any = false;
        for drawing in drawings {
            let name: String = drawing
                .name
                .chars()
                .filter(|letter| !letter.is_control())
                .take(MAX_NAME_CHARS)
                .collect();
            let name = name.trim();
            let name = (!name.is_empty()).then_some(name);
            let metres =
                |line: &LineString| line.map_coords(|point| self.region.utm.project(point));
            let (mut outline, open): (Vec<_>, Vec<_>) = drawing
                .lines()
                .iter()
                .map(metres)
                .filter(|line| line.0.len() > 1)
                .partition(is_nearly_closed);
            // Beside an area, a closed line only repeats its border.
            let polygons = drawing.polygons();
            if !polygons.is_empty() {
                outline = polygons.iter().flat_map(rings).map(metres).collect();
            }
            has_any |= !outline.is_empty() || !open.is_empty();
            if !outline.is_empty() {
                self.draw(name, &outline)?;
            }
            if !open.is_empty() {
                self.line_task(name, MultiLineString(open))?;
            }
        }
        if has_any {
            Ok(())
        } else {
            Err(Refusal::NoGround.into())
        }
    }

    /// Converts points to a line in metres. With `follow_ways`, it runs between them along the
    /// map's lines.
    fn line(&self, points: &[Position], follow_ways: bool) -> Result<LineString, EditError> {
        if points.len() > MAX_LINE_POINTS {
            return Err(EditError::Misuse(EditError::LONG_LINE));
        }
        let line = self.region.utm.line(points);
        let bounds = self.validate_bounds([&line])?;
        if !follow_ways {
            return Ok(line);
        }
        let features = self
            .region
            .features(grown(bounds, 1000.0))?
            .into_iter()
            .filter(|way| way.form == Form::Line && !way.is_underground);
        let ways: Vec<_> = features
            .filter_map(|way| MultiLineString::try_from(way.geometry).ok())
            .flatten()
            .collect();
        following::along(&ways, &line.0).ok_or(EditError::NoWay)
    }

    /// Returns the box around `lines`, which may cross the region's edge, but not go far beyond it.
    fn validate_bounds<'l>(
        &self,
        lines: impl IntoIterator<Item = &'l LineString>,
    ) -> Result<geo::Rect, EditError> {
        let points: LineString = lines.into_iter().flat_map(|line| line.0.clone()).collect();
        let bounds = points.bounding_rect().ok_or(Refusal::NoGround)?;

        let region_bounds = self.region.manifest.outline.bounding_rect();
        let allowed = grown(region_bounds.ok_or(EditError::Outside)?, 5000.0);
        let is_near = points
            .coords()
            .all(|point| geo::Contains::contains(&allowed, point));
        if !is_near {
            return Err(EditError::Outside);
        }
        Ok(bounds)
    }

    /// Removes a sector that is about to be split or merged, and returns it with its shape in
    /// metres.
    fn take(&mut self, name: &str) -> Result<(Sector, MultiPolygon), EditError> {
        self.sectors
            .remove(name)
            .filter(|(sector, _)| sector.line_task.is_none())
            .ok_or(EditError::Misuse(EditError::LINE_TASK))
    }

    /// Adds sectors that take the state and the unit of `parent`.
    fn insert_sectors(
        &mut self,
        named_shapes: Vec<(String, MultiPolygon)>,
        cuts: &MultiLineString,
        parent: Option<&Sector>,
    ) -> Result<(), EditError> {
        let all_parts: MultiPolygon = named_shapes
            .iter()
            .flat_map(|(_, shape)| shape.0.clone())
            .collect();
        let Some(area) = all_parts.bounding_rect() else {
            return Ok(());
        };
        let cover = self
            .region
            .ground(area)?
            .map(|class| class.unwrap_or(GroundClass::Unmapped));
        let elevation = self.region.elevation(area)?;
        for (name, shape) in named_shapes {
            let terrain = sectors::terrain_of(&shape, &cover, &elevation);
            let sector = new_sector(&self.region.utm, name.clone(), terrain, &shape, cuts)
                .ok_or(Refusal::NoGround)?;
            let (state, unit) = parent
                .map(|parent| (parent.state, parent.unit))
                .unwrap_or_default();
            let sector = Sector {
                state,
                unit,
                ..sector
            };
            self.sectors.insert(name, (sector, shape));
        }
        Ok(())
    }

    /// Returns a sector's straight cuts, in metres.
    fn cuts_of(&self, sector: &Sector) -> Vec<LineString> {
        self.region.utm.lines_in_metres(&sector.straight_cuts).0
    }

    /// Returns the straight cuts of `parent`, and all of the parts' borders that its `shape` did
    /// not have.
    fn with_new_cuts(
        &self,
        parent: &Sector,
        shape: &MultiPolygon,
        parts: &[(String, MultiPolygon)],
    ) -> MultiLineString {
        let old = stopa_planner::segments::Segments::new(
            geo::LinesIter::lines_iter(shape).map(|edge| (edge, ())),
        );
        let edges = parts
            .iter()
            .flat_map(|(_, part)| geo::LinesIter::lines_iter(part));
        let new = edges.filter(|edge| {
            old.within((edge.start + edge.end) / 2.0, 0.5)
                .next()
                .is_none()
        });
        new.map(LineString::from)
            .chain(self.cuts_of(parent))
            .collect()
    }

    /// Splits the targets along a line. Those that it misses stay whole, but it must divide one. A
    /// line that `is_visible` on the ground adds no straight cuts.
    fn split(
        &mut self,
        targets: &[String],
        line: &LineString,
        is_visible: bool,
    ) -> Result<(), EditError> {
        let mut has_divided = false;
        for target in targets {
            let (parent, shape) = self.take(target)?;
            let parts = match reshape::split(&shape, line) {
                Ok(parts) => parts,
                Err(Refusal::NotDivided) => {
                    self.sectors.insert(target.clone(), (parent, shape));
                    continue;
                }
                Err(refusal) => return Err(refusal.into()),
            };

            let parts: Vec<(String, MultiPolygon)> = parts
                .into_iter()
                .map(|part| (self.names.after(target), part.into()))
                .collect();
            let cuts = if is_visible {
                MultiLineString(self.cuts_of(&parent))
            } else {
                self.with_new_cuts(&parent, &shape, &parts)
            };
            self.insert_sectors(parts, &cuts, Some(&parent))?;
            has_divided = true;
        }
        if has_divided {
            Ok(())
        } else {
            Err(Refusal::NotDivided.into())
        }
    }

    /// Divides a sector by a square grid.
    fn grid(&mut self, target: &str, Metres(cell): Metres) -> Result<(), EditError> {
        if !(20.0..=100.0).contains(&cell) || cell.fract() != 0.0 {
            return Err(EditError::Misuse(EditError::GRID_CELL));
        }
        let (parent, shape) = self.take(target)?;
        let cells: Vec<_> = reshape::grid(&shape, cell)?
            .into_iter()
            .map(|(corner, part)| (self.names.of_cell(target, corner), part.into()))
            .collect();
        let cuts = self.with_new_cuts(&parent, &shape, &cells);
        self.insert_sectors(cells, &cuts, Some(&parent))
    }

    /// Merges the targets into one sector, which is named after the largest and takes its unit.
    fn merge(&mut self, targets: &[String]) -> Result<(), EditError> {
        let mut parents = Vec::new();
        let mut shapes = Vec::new();
        for name in targets {
            let (parent, shape) = self.take(name)?;
            parents.push(parent);
            shapes.push(shape);
        }
        let merged = reshape::merge(&shapes)?;
        let largest = parents
            .iter()
            .max_by(|a, b| a.area_ha.total_cmp(&b.area_ha))
            .ok_or(Refusal::NotNeighbours)?;
        if parents.iter().any(|parent| parent.state != largest.state) {
            return Err(EditError::StatesDiffer);
        }
        let name = self.names.after(&largest.name);
        let cuts = parents
            .iter()
            .flat_map(|parent| self.cuts_of(parent))
            .collect();
        self.insert_sectors(vec![(name, merged)], &cuts, Some(largest))
    }

    /// Adds a sector with this outline, and takes its ground from the sectors that are not started.
    /// Only an imported one has a `name`.
    fn draw(&mut self, name: Option<&str>, outline: &[LineString]) -> Result<(), EditError> {
        self.validate_bounds(outline)?;
        let drawn = reshape::repaired(outline)?;
        // What has been done, and what has been warned of, must not vanish under a new sector.
        let (not_started, worked): (Vec<_>, Vec<_>) = self
            .sectors
            .values()
            .filter(|(sector, _)| sector.line_task.is_none())
            .partition(|(sector, _)| sector.state == SectorState::NotStarted);
        let worked_shapes: Vec<_> = worked.iter().map(|(_, shape)| shape).collect();
        let drawn = reshape::subtract(&drawn, &worked_shapes).map_or(drawn, |(rest, _)| rest);
        if drawn.0.is_empty() {
            return if name.is_some() {
                Ok(())
            } else {
                Err(EditError::Worked)
            };
        }
        let overlapped: Vec<_> = not_started
            .into_iter()
            .filter_map(|(sector, shape)| {
                Some((sector.clone(), reshape::subtract(shape, &[&drawn])?))
            })
            .collect();
        // An imported border is the unit's own, which its people know, so it is no straight cut.
        let cuts: Vec<LineString> = match name {
            Some(_) => Vec::new(),
            None => drawn.iter().flat_map(rings).cloned().collect(),
        };

        let mut ground = drawn.0;
        for (old, (rest, slivers)) in overlapped {
            self.sectors.remove(&old.name);
            ground.extend(slivers);
            if !rest.0.is_empty() {
                let rest_cuts = cuts.iter().cloned().chain(self.cuts_of(&old)).collect();
                self.insert_sectors(vec![(old.name.clone(), rest)], &rest_cuts, Some(&old))?;
            }
        }
        let name = match name {
            Some(wanted) => self.names.like(wanted),
            None => self.names.numbered('X'),
        };
        self.insert_sectors(
            vec![(name, reshape::joined(ground))],
            &MultiLineString(cuts),
            None,
        )
    }

    /// Adds a line task, whose shape is a strip along `route`.
    fn line_task(&mut self, name: Option<&str>, route: MultiLineString) -> Result<(), EditError> {
        self.validate_bounds(&route)?;
        let utm = &self.region.utm;
        let length = Euclidean.length(&route);
        let middle = route
            .0
            .first()
            .and_then(|line| Euclidean.point_at_ratio_from_start(line, 0.5))
            .filter(|_| length >= STRIP_HALF_WIDTH_METRES);
        let label_at = middle
            .and_then(|point| utm.position(point.0))
            .ok_or(Refusal::NoGround)?;
        let strip = Lattice::DECIMETRES.union(&route.buffer(STRIP_HALF_WIDTH_METRES));
        let name = match name {
            Some(wanted) => self.names.like(wanted),
            None => self.names.numbered('L'),
        };
        let sector = new_sector(
            utm,
            name.clone(),
            Terrain::Other,
            &strip,
            &MultiLineString::empty(),
        )
        .ok_or(Refusal::NoGround)?;
        let line_task = Some(LineTask {
            route: utm.lines(&route),
            length: Metres(length.round()),
        });
        let sector = Sector {
            area_ha: 0.0,
            label_at,
            line_task,
            ..sector
        };
        self.sectors.insert(name, (sector, strip));
        Ok(())
    }
}

/// Whether a line in metres ends near enough to its start to be a ring. A track that was walked or
/// drawn round an area seldom ends exactly where it began.
fn is_nearly_closed(line: &LineString) -> bool {
    let [first, _, _, .., last] = line.0[..] else {
        return false;
    };
    let gap = geo::Vector2DOps::magnitude(first - last);
    gap <= 0.05 * Euclidean.length(line) && gap < 50.0
}
