//! The whole map in a frame: the search over the topography.

use geo::{Coord, Geometry, InteriorPoint, LineString, MultiPolygon};
use stopa_domain::Position;
use stopa_geodata::region::Backdrop;
use stopa_planner::raster::{grown, square_around};
use stopa_protocol::{Place, Sector, SectorView, Sighting, Swatch, Theme};
use stopa_texts::text;

use crate::canvas::{Canvas, Ink, Pen, TextStyle, WHITE, outline};
use crate::frame::Frame;
use crate::labels::Labels;
use crate::operations::{Operations, Readers};
use crate::topography::Topography;
use crate::zones::{self, Zone};
use crate::{Subject, field_layer, marks, searched};

/// The pen for the band along the sectors' borders.
pub const BORDER: Pen = Pen::solid("#b45fd0", 1.7);
/// The pen that clears the middle of that band, for the stream or path that the border follows.
pub const BORDER_CORE: Pen = Pen::solid(WHITE, 0.9);
/// The dashes in the middle of a border that follows nothing on the ground.
pub const CUT: Pen = Pen {
    dashes: &[1.2, 1.2],
    ..Pen::solid(BORDER.ink.0, 1.0)
};
/// The opacity of the sectors' colours.
pub const FILL_OPACITY: f32 = 0.38;
/// The colour of sightings and of the find.
pub const LAST_SEEN: &str = "#c40000";
/// The colour of meeting points.
pub const MEETING_POINT: &str = "#00701a";
/// The veil over the ground around the sector that a page is for.
const VEIL: Ink = (WHITE, 0.5);
/// The pen for the border of that sector.
pub const HIGHLIGHT: Pen = Pen::solid("#8a12ad", 2.3);
/// The tint that tells the inside of a winding sector from the outside.
const HIGHLIGHT_TINT: Ink = (HIGHLIGHT.ink.0, 0.14);
const DOT_RADIUS_MM: f64 = 1.4;

/// A named point of the search, such as a sighting or a meeting point.
struct Dot {
    position: Position,
    name: String,
    colour: &'static str,
}

/// What a page is for, which stands out on its map.
pub enum Focus<'a> {
    Sector(&'a Sector),
    Place(Position),
}

/// A search's shapes in metres, worked out once for all pages.
pub struct SearchLayer<'a> {
    pub subject: &'a Subject<'a>,
    pub operations: &'a Operations,
    pub readers: Readers,
    pub theme: Theme,
    /// Whether the document lists the marks, so that their numbers are enough on the map.
    pub lists_marks: bool,
    /// Whether the teams' last positions are drawn.
    pub shows_teams: bool,
    pub sectors: Vec<(&'a Sector, Geometry)>,
    /// The zones, the smallest first. Only the theme of zones has any.
    pub zones: Vec<Zone>,
    /// The region's outline.
    region: Geometry,
}

impl<'a> SearchLayer<'a> {
    /// Projects the search's shapes into the region's UTM zone.
    pub fn new(
        subject: &'a Subject,
        operations: &'a Operations,
        readers: Readers,
        theme: Theme,
    ) -> Self {
        let metres = |shape| Geometry::from(subject.region.utm().metres(shape));
        let zones = subject
            .plan
            .zones
            .iter()
            .filter(|_| theme == Theme::Zones)
            .map(|zone| Zone {
                percent: zone.percent,
                shape: metres(&zone.shape),
            })
            .collect();
        let sectors = subject
            .plan
            .sectors
            .iter()
            .map(|sector| (sector, metres(&sector.shape)))
            .collect();
        Self {
            subject,
            operations,
            readers,
            theme,
            lists_marks: false,
            shows_teams: false,
            sectors,
            zones,
            region: metres(&subject.region.info().outline),
        }
    }

    /// Returns the last sighting, in metres.
    pub fn last_seen(&self) -> Coord {
        self.subject
            .region
            .utm()
            .place(self.subject.search.last_seen)
    }

    /// Returns what the theme colours the sectors by.
    fn view(&self) -> SectorView {
        match self.theme {
            Theme::Zones | Theme::Sectors | Theme::Tracks | Theme::Coverage => SectorView::None,
            Theme::State => SectorView::State,
            Theme::Unit => SectorView::Unit,
        }
    }

    /// Whether the theme colours areas. The ground's cover then gives up its own colours.
    pub fn owns_fill(&self) -> bool {
        !matches!(self.theme, Theme::Sectors | Theme::Tracks)
    }

    /// Returns the lines that the theme adds to the legend.
    pub fn legend(&self) -> Vec<Swatch> {
        if self.theme == Theme::Coverage {
            return searched::legend(self.subject);
        }
        self.view().legend(
            &self.subject.plan.sectors,
            &self.subject.search.details.forces,
        )
    }

    /// Draws the whole map in `frame`.
    pub fn draw(
        &self,
        canvas: &mut Canvas,
        frame: &Frame,
        backdrop: &Backdrop,
        focus: Option<&Focus>,
    ) {
        let topography = Topography::new(frame, backdrop);
        let (highlighted, target) = match focus {
            Some(&Focus::Sector(sector)) => (Some(sector), None),
            Some(&Focus::Place(position)) => (None, Some(position)),
            None => (None, None),
        };
        let utm = self.subject.region.utm();
        let chosen = highlighted.map(|sector| frame.lines(&utm.metres(&sector.shape).into()));
        canvas.clipped(frame.paper, |canvas| {
            topography.draw_cover(canvas, self.owns_fill());
            self.draw_fill(canvas, frame);
            if let Some(rings) = &chosen {
                fill_around(canvas, frame, rings, VEIL);
                canvas.fill(rings, HIGHLIGHT_TINT);
            }
            self.draw_borders(canvas, frame, chosen.as_deref().unwrap_or_default());
            topography.draw_relief(canvas);
            zones::draw_edges(canvas, frame, &self.zones);
            topography.draw_details(canvas);
            if self.theme == Theme::Tracks {
                searched::draw_tracks(canvas, frame, self.subject);
            }
            fill_around(canvas, frame, &frame.lines(&self.region), ("#eeeeee", 1.0));
            marks::draw_areas(canvas, frame, self);
            field_layer::draw_scent_trails(canvas, frame, self);
        });
        frame.draw_grid(canvas);

        // What comes first here gets its place on a crowded map.
        let mut labels = Labels::new(frame);
        canvas.clipped(frame.paper, |canvas| {
            field_layer::draw_wind(canvas, frame, self, &mut labels);
            topography.draw_rescue_points(canvas, &mut labels);
            if let Some(position) = target {
                field_layer::draw_target(canvas, frame, self, position);
            }
            let drawn = marks::draw_symbols(canvas, frame, self, &mut labels);
            self.draw_places(canvas, frame, &mut labels);
            marks::label(canvas, self, &drawn, &mut labels);
        });
        if let Some(position) = target {
            field_layer::label_target(canvas, frame, self, position, &mut labels);
        }
        if self.shows_teams {
            field_layer::draw_teams(canvas, frame, self, &mut labels);
        }
        let highlighted = highlighted.map(|sector| sector.name.as_str());
        self.label_sectors(canvas, frame, &mut labels, highlighted);
        topography.label_settlements(canvas, &mut labels);
        zones::label(canvas, frame, &self.zones, &mut labels);
        if self.theme == Theme::Tracks {
            searched::label_tracks(canvas, frame, self.subject, &mut labels);
        }
        topography.draw_signs_and_names(canvas, &mut labels);
        labels.draw(canvas);
    }

    /// Draws the one fill that the theme has: the zones, the coverage, or the sectors' colours.
    fn draw_fill(&self, canvas: &mut Canvas, frame: &Frame) {
        match self.theme {
            Theme::Sectors | Theme::Tracks => {}
            Theme::Zones => zones::fill(canvas, frame, &self.zones),
            Theme::Coverage => searched::draw_coverage(canvas, frame, self),
            Theme::State | Theme::Unit => {
                let forces = &self.subject.search.details.forces;
                for (sector, shape) in &self.sectors {
                    if let Some((_, Some(colour))) = self.view().swatch(sector, forces) {
                        canvas.fill(&frame.lines(shape), (colour, FILL_OPACITY));
                    }
                }
            }
        }
    }

    /// Draws the sectors' borders. The `highlighted` rings get a stronger one, and the others then a
    /// thinner one.
    fn draw_borders(&self, canvas: &mut Canvas, frame: &Frame, highlighted: &[LineString]) {
        let utm = self.subject.region.utm();
        let mut borders = Vec::new();
        let mut cuts = Vec::new();
        for (sector, shape) in &self.sectors {
            let rings = frame.lines(shape);
            if !rings.is_empty() {
                cuts.extend(frame.lines(&utm.lines_in_metres(&sector.straight_cuts).into()));
            }
            borders.extend(rings);
        }
        let mut factor = if frame.scale > 15_000.0 { 0.6 } else { 1.0 };
        // Among broad borders the zones' edges would be lost.
        if self.theme == Theme::Zones {
            factor *= 0.5;
        }
        let highlight_factor = factor;
        if !highlighted.is_empty() {
            factor *= 0.45;
        }
        canvas.stroke(&borders, BORDER.scaled(factor));
        canvas.stroke(highlighted, HIGHLIGHT.scaled(highlight_factor));
        canvas.stroke(highlighted, BORDER_CORE.scaled(highlight_factor));
        canvas.stroke(&borders, BORDER_CORE.scaled(factor));
        for cut in &cuts {
            // Two sectors share a cut, and one's dashes would fill the other's gaps.
            canvas.stroke([cut], BORDER_CORE.scaled(factor));
            canvas.stroke([cut], CUT.scaled(factor));
        }
    }

    /// Returns whether a sighting would show the teams a mark that is kept from them. They are
    /// always told the last sighting.
    fn is_withheld(&self, sighting: &Sighting) -> bool {
        let mut marks = self.operations.marks.iter();
        self.readers == Readers::Teams
            && self.subject.search.plan.last_sighting() != Some(sighting)
            && marks.any(|mark| sighting.mark == Some(mark.id) && mark.is_private_mark())
    }

    /// Draws and labels the sightings, the meeting points and the find.
    fn draw_places(&self, canvas: &mut Canvas, frame: &Frame, labels: &mut Labels) {
        let search = self.subject.search;
        let language = self.subject.language;
        let utm = self.subject.region.utm();
        let mut dots = Vec::new();
        for sighting in search.plan.counted() {
            if self.is_withheld(sighting) {
                continue;
            }
            let place = &sighting.place;
            let mut line: LineString = utm
                .line(place.points())
                .into_iter()
                .map(|point| frame.place(point))
                .collect();
            if matches!(place, Place::Area(_)) {
                line.close();
            }
            canvas.stroke([&line], Pen::solid(LAST_SEEN, 0.6));
            if let Some(anchor) = place.anchor() {
                let name = if anchor == search.last_seen {
                    text!(language, "last-seen")
                } else {
                    text!(language, "sighting")
                };
                dots.push(Dot {
                    position: anchor,
                    name,
                    colour: LAST_SEEN,
                });
            }
        }
        if search.meeting_point() != search.last_seen {
            dots.push(Dot {
                position: search.meeting_point(),
                name: text!(language, "meeting-point"),
                colour: MEETING_POINT,
            });
        }
        if let Some(position) = search.details.forces_meeting_point {
            dots.push(Dot {
                position,
                name: text!(language, "forces-meeting-point"),
                colour: MEETING_POINT,
            });
        }
        if let Some(find) = search.find {
            dots.push(Dot {
                position: find.position,
                name: text!(language, "mark-find"),
                colour: LAST_SEEN,
            });
        }

        let area_of =
            |dot: &Dot| square_around(frame.place(utm.place(dot.position)), DOT_RADIUS_MM);
        for dot in &dots {
            canvas.dot(area_of(dot).center(), DOT_RADIUS_MM, dot.colour);
            labels.block(area_of(dot));
        }
        for dot in &dots {
            let style = TextStyle::bold(2.8).coloured(dot.colour);
            labels.place_beside(canvas, area_of(dot), &dot.name, style);
        }
    }

    /// Adds the sectors' names, the highlighted one's first and then those that have been worked on.
    fn label_sectors(
        &self,
        canvas: &Canvas,
        frame: &Frame,
        labels: &mut Labels,
        highlighted: Option<&str>,
    ) {
        let mut sectors: Vec<_> = self.sectors.iter().collect();
        sectors.sort_by_key(|(sector, _)| {
            let is_untouched = searched::worked(self.subject, sector).is_none();
            (highlighted != Some(&sector.name), is_untouched)
        });
        for (sector, shape) in sectors {
            let Some(point) = self.label_point(frame, sector, shape) else {
                continue;
            };
            let centre = frame.place(point);
            let fitting_size = (sector.area_ha * 1e4).sqrt() / frame.metres_per_mm() * 1.5
                / sector.name.chars().count() as f64;
            let size = if sector.line_task.is_some() {
                3.0
            } else {
                fitting_size.clamp(1.6, if frame.scale > 15_000.0 { 3.0 } else { 4.2 })
            };
            let coverage = searched::worked(self.subject, sector);
            let name = match (self.theme, coverage) {
                (Theme::State, _) => sector.label(),
                (Theme::Coverage, Some(coverage)) if coverage.is_touched => {
                    format!("{} {}", sector.name, searched::pod(self.subject, coverage))
                }
                _ => sector.name.clone(),
            };
            labels.place_near(
                canvas,
                centre,
                &name,
                TextStyle::bold(size).coloured("#6a0a82"),
            );
        }
    }

    /// Returns the point of the ground at which to name a sector. One that the sheet's edge cuts is
    /// named in the part that shows.
    fn label_point(&self, frame: &Frame, sector: &Sector, shape: &Geometry) -> Option<Coord> {
        let inner = grown(frame.ground(), -5.0 * frame.metres_per_mm());
        let usual = self.subject.region.utm().place(sector.label_at);
        if geo::Contains::contains(&inner, &usual) {
            return Some(usual);
        }
        let visible = MultiPolygon::try_from(stopa_geodata::clip(shape, inner)?).ok()?;
        visible.interior_point().map(|point| point.0)
    }
}

/// Fills all of the frame that lies outside `rings`.
fn fill_around(canvas: &mut Canvas, frame: &Frame, rings: &[LineString], ink: Ink) {
    // The rings are holes in a larger rectangle.
    let beyond = outline(grown(frame.paper, 9.0));
    canvas.fill(rings.iter().chain([&beyond]), ink);
}
