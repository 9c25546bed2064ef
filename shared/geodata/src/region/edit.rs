//! Reshapes a search's sectors as the commander asks.

use std::collections::BTreeMap;

use geo::{
    BoundingRect, Buffer, Euclidean, InterpolateLine, Length, LineString, MapCoords,
    MultiLineString, MultiPolygon,
};
use stopa_domain::{GroundClass, Metres, Position, SectorState, Terrain};
use stopa_planner::lattice::{Lattice, rings};
use stopa_planner::raster::grown;
use stopa_planner::reshape::{self, MOST_PARTS, Refusal, names::Names};
use stopa_planner::{following, sectors};
use stopa_protocol::{LineTask, Sector, SectorChange};

use super::sector::unworked;
use super::{History, Region};
use crate::drawing::Drawing;
use crate::error::FileError;
use crate::legend::Form;

/// To each side of a line task, as it is drawn.
const STRIP: f64 = 12.0;
const MOST_POINTS: usize = 20_000;
const LONGEST_NAME: usize = 40;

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
    #[error("{0}")]
    Misuse(&'static str),
    #[error(transparent)]
    Region(#[from] FileError),
}

/// The sectors of a search while they are being changed.
pub struct Editor<'a> {
    region: &'a Region,
    names: Names,
    sectors: BTreeMap<String, (Sector, MultiPolygon)>,
}

impl<'a> Editor<'a> {
    pub fn new(region: &'a Region, history: &History) -> Self {
        let names = Names::new(
            history
                .retired
                .iter()
                .chain(history.sectors.iter().map(|sector| &sector.name))
                .cloned(),
        );
        let entry = |sector: &Sector| {
            (
                sector.name.clone(),
                (sector.clone(), region.utm.metres(&sector.shape)),
            )
        };
        Self {
            region,
            names,
            sectors: history.sectors.iter().map(entry).collect(),
        }
    }

    pub fn finish(self) -> Vec<Sector> {
        self.sectors
            .into_values()
            .map(|(sector, _)| sector)
            .collect()
    }

    pub fn apply(&mut self, targets: &[String], change: &SectorChange) -> Result<(), EditError> {
        match change {
            SectorChange::Split { line, follow_ways } => {
                self.split(targets, &self.line(line, *follow_ways)?, *follow_ways)
            }
            SectorChange::Grid { cell } => targets
                .iter()
                .try_for_each(|target| self.grid(target, *cell)),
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

    /// Areas and closed tracks become sectors, and open lines become line tasks.
    pub fn import(&mut self, drawings: &[Drawing]) -> Result<(), EditError> {
        if drawings.len() > MOST_PARTS {
            return Err(Refusal::TooMany.into());
        }
        let mut has_any = false;
        for drawing in drawings {
            let name: String = drawing
                .name
                .chars()
                .filter(|letter| !letter.is_control())
                .take(LONGEST_NAME)
                .collect();
            let name = Some(name.trim()).filter(|name| !name.is_empty());
            let metres = |line: &LineString| line.map_coords(|p| self.region.utm.project(p));
            // A track that was walked or drawn round an area seldom ends exactly where it began.
            let is_ring = |line: &LineString| {
                let gap = line
                    .0
                    .first()
                    .zip(line.0.last())
                    .map(|(a, b)| geo::Vector2DOps::magnitude(*a - *b));
                line.0.len() > 3
                    && gap.is_some_and(|gap| gap <= 0.05 * Euclidean.length(line) && gap < 50.0)
            };
            let (mut outline, open): (Vec<_>, Vec<_>) = drawing
                .lines()
                .iter()
                .map(metres)
                .filter(|line| line.0.len() > 1)
                .partition(is_ring);
            // Beside an area, a closed line only repeats its border.
            if !drawing.polygons().is_empty() {
                outline = drawing
                    .polygons()
                    .iter()
                    .flat_map(rings)
                    .map(metres)
                    .collect();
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

    fn line(&self, points: &[Position], follow_ways: bool) -> Result<LineString, EditError> {
        if points.len() > MOST_POINTS {
            return Err(EditError::Misuse("a line may have up to 20,000 points"));
        }
        let line = self.region.utm.line(points);
        let bounds = self.checked_bounds([&line])?;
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

    /// Shapes may cross the region's edge, but not go far beyond it.
    fn checked_bounds<'l>(
        &self,
        lines: impl IntoIterator<Item = &'l LineString>,
    ) -> Result<geo::Rect, EditError> {
        let points: LineString = lines.into_iter().flat_map(|line| line.0.clone()).collect();
        let allowed = self
            .region
            .manifest
            .outline
            .bounding_rect()
            .map(|region| grown(region, 5000.0));
        let is_near = points
            .coords()
            .all(|point| allowed.is_some_and(|allowed| geo::Contains::contains(&allowed, point)));
        Some(points.bounding_rect().ok_or(Refusal::NoGround)?)
            .filter(|_| is_near)
            .ok_or(EditError::Outside)
    }

    fn take(&mut self, name: &str) -> Result<(Sector, MultiPolygon), EditError> {
        self.sectors
            .remove(name)
            .filter(|(sector, _)| sector.line_task.is_none())
            .ok_or(EditError::Misuse("a line task cannot be split or merged"))
    }

    /// Adds sectors that take the state and the unit of `parent`.
    fn put(
        &mut self,
        made: Vec<(String, MultiPolygon)>,
        cuts: &MultiLineString,
        parent: Option<&Sector>,
    ) -> Result<(), EditError> {
        let Some(area) = made
            .iter()
            .flat_map(|(_, shape)| shape.0.clone())
            .collect::<MultiPolygon>()
            .bounding_rect()
        else {
            return Ok(());
        };
        let cover = self
            .region
            .ground(area)?
            .map(|class| class.unwrap_or(GroundClass::Unmapped));
        let elevation = self.region.elevation(area)?;
        for (name, shape) in made {
            let sector = unworked(
                &self.region.utm,
                name.clone(),
                sectors::terrain_of(&shape, &cover, &elevation),
                &shape,
                cuts,
            );
            let (state, unit) = parent
                .map(|parent| (parent.state, parent.unit))
                .unwrap_or_default();
            self.sectors.insert(
                name,
                (
                    Sector {
                        state,
                        unit,
                        ..sector.ok_or(Refusal::NoGround)?
                    },
                    shape,
                ),
            );
        }
        Ok(())
    }

    fn cuts_of(&self, sector: &Sector) -> Vec<LineString> {
        self.region.utm.lines_in_metres(&sector.straight_cuts).0
    }

    /// The straight cuts of `parent`, and all of the parts' borders that it did not have.
    fn with_new_cuts(
        &self,
        (parent, shape): (&Sector, &MultiPolygon),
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

    /// Those of the targets that the line misses stay whole.
    fn split(
        &mut self,
        targets: &[String],
        line: &LineString,
        is_visible: bool,
    ) -> Result<(), EditError> {
        let mut outcome = Err(Refusal::NotDivided.into());
        for target in targets {
            let (parent, shape) = self.take(target)?;
            match reshape::split(&shape, line) {
                Err(Refusal::NotDivided) => {
                    drop(self.sectors.insert(target.clone(), (parent, shape)))
                }
                parts => {
                    let parts: Vec<_> = parts?
                        .into_iter()
                        .map(|part| (self.names.after(target), part.into()))
                        .collect();
                    let cuts = if is_visible {
                        MultiLineString(self.cuts_of(&parent))
                    } else {
                        self.with_new_cuts((&parent, &shape), &parts)
                    };
                    outcome = Ok(self.put(parts, &cuts, Some(&parent))?);
                }
            }
        }
        outcome
    }

    fn grid(&mut self, target: &str, Metres(cell): Metres) -> Result<(), EditError> {
        if !(20.0..=100.0).contains(&cell) || cell.fract() != 0.0 {
            return Err(EditError::Misuse(
                "a grid's cells are 20 to 100 whole metres wide",
            ));
        }
        let (parent, shape) = self.take(target)?;
        let cells: Vec<_> = reshape::grid(&shape, cell)?
            .into_iter()
            .map(|(corner, part)| (self.names.of_cell(target, corner), part.into()))
            .collect();
        let cuts = self.with_new_cuts((&parent, &shape), &cells);
        self.put(cells, &cuts, Some(&parent))
    }

    fn merge(&mut self, targets: &[String]) -> Result<(), EditError> {
        let (parents, shapes): (Vec<_>, Vec<_>) = targets
            .iter()
            .map(|name| self.take(name))
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .unzip();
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
        self.put(vec![(name, merged)], &cuts, Some(largest))
    }

    fn draw(&mut self, name: Option<&str>, outline: &[LineString]) -> Result<(), EditError> {
        self.checked_bounds(outline)?;
        let drawn = reshape::repaired(outline)?;
        // What has been done, and what has been warned of, must not vanish under a new sector.
        let (under, worked): (Vec<_>, Vec<_>) = self
            .sectors
            .values()
            .filter(|(sector, _)| sector.line_task.is_none())
            .partition(|(sector, _)| sector.state == SectorState::NotStarted);
        let drawn = reshape::subtract(
            &drawn,
            &worked.iter().map(|(_, shape)| shape).collect::<Vec<_>>(),
        )
        .map_or(drawn, |(rest, _)| rest);
        if drawn.0.is_empty() {
            return if name.is_some() {
                Ok(())
            } else {
                Err(EditError::Worked)
            };
        }
        let under: Vec<_> = under
            .into_iter()
            .filter_map(|(sector, shape)| {
                Some((sector.clone(), reshape::subtract(shape, &[&drawn])?))
            })
            .collect();
        // An imported border is the unit's own, which its people know.
        let cuts: Vec<_> = drawn
            .iter()
            .flat_map(rings)
            .filter(|_| name.is_none())
            .cloned()
            .collect();

        let mut ground = drawn.0;
        for (old, (rest, slivers)) in under {
            self.sectors.remove(&old.name);
            ground.extend(slivers);
            let own_cuts = cuts.iter().cloned().chain(self.cuts_of(&old)).collect();
            self.put(
                Vec::from_iter((!rest.0.is_empty()).then(|| (old.name.clone(), rest))),
                &own_cuts,
                Some(&old),
            )?;
        }
        let name = match name {
            Some(wanted) => self.names.like(wanted),
            None => self.names.numbered('X'),
        };
        self.put(
            vec![(name, reshape::joined(ground))],
            &MultiLineString(cuts),
            None,
        )
    }

    fn line_task(&mut self, name: Option<&str>, route: MultiLineString) -> Result<(), EditError> {
        self.checked_bounds(&route)?;
        let utm = &self.region.utm;
        let length = Euclidean.length(&route);
        let middle = route
            .0
            .first()
            .and_then(|line| Euclidean.point_at_ratio_from_start(line, 0.5))
            .filter(|_| length >= STRIP);
        let label_at = middle
            .and_then(|point| utm.position(point.0))
            .ok_or(Refusal::NoGround)?;
        let strip = Lattice::DECIMETRES.union(&route.buffer(STRIP));
        let name = match name {
            Some(wanted) => self.names.like(wanted),
            None => self.names.numbered('L'),
        };
        let sector = unworked(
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
        self.sectors.insert(
            name,
            (
                Sector {
                    area_ha: 0.0,
                    label_at,
                    line_task,
                    ..sector
                },
                strip,
            ),
        );
        Ok(())
    }
}
