//! The whole map in a frame: the search over the topography.

use geo::{Coord, Geometry, InteriorPoint, LineString, MultiPolygon};
use stopa_domain::Position;
use stopa_geodata::region::Backdrop;
use stopa_protocol::{Place, Sector, SectorView, Swatch, Theme};
use stopa_texts::text;

use crate::canvas::{Canvas, Ink, Pen, TextStyle, WHITE, outline, xy};
use crate::frame::{Frame, Labels};
use crate::topography::Topography;
use crate::{Subject, searched};

/// The pen for the sectors' borders.
pub const BORDER: Pen = Pen {
    ink: ("#9b1fbd", 0.55),
    width: 1.3,
    dashes: &[],
};
/// The white dashes over a border that follows nothing on the ground.
pub const CUT: Pen = Pen {
    dashes: &[1.5, 1.2],
    ..Pen::solid(WHITE, 1.35)
};
/// The fill of one zone. Zones overlap, so the inner ones come out darker.
pub const ZONE: Ink = ("#ff7a00", 0.085);
/// The opacity of the sectors' colours.
pub const FILL_OPACITY: f32 = 0.38;
/// The colour of sightings and of the find.
pub const LAST_SEEN: &str = "#c40000";
/// The colour of meeting points.
pub const MEETING_POINT: &str = "#00701a";
/// The fill of the sector that a page is for.
const HIGHLIGHT: Ink = ("#ffe600", 0.2);

/// A named point of the search, such as a sighting or a meeting point.
struct Dot {
    position: Position,
    name: String,
    colour: &'static str,
}

/// A search's shapes in metres, worked out once for all pages.
pub struct SearchLayer<'a> {
    pub subject: &'a Subject<'a>,
    pub theme: Theme,
    pub sectors: Vec<(&'a Sector, Geometry)>,
    /// Each zone's percent and shape. Only the theme of zones has any.
    zones: Vec<(u8, Geometry)>,
    /// The region's outline.
    region: Geometry,
}

impl<'a> SearchLayer<'a> {
    /// Projects the search's shapes into the region's UTM zone.
    pub fn new(subject: &'a Subject, theme: Theme) -> Self {
        let metres = |shape| Geometry::from(subject.region.utm().metres(shape));
        let zones = subject
            .plan
            .zones
            .iter()
            .filter(|_| theme == Theme::Zones)
            .map(|zone| (zone.percent, metres(&zone.shape)))
            .collect();
        let sectors = subject
            .plan
            .sectors
            .iter()
            .map(|sector| (sector, metres(&sector.shape)))
            .collect();
        Self {
            subject,
            theme,
            sectors,
            zones,
            region: metres(&subject.region.info().outline),
        }
    }

    /// Returns what the theme colours the sectors by.
    fn view(&self) -> SectorView {
        match self.theme {
            Theme::Zones | Theme::Sectors | Theme::Tracks | Theme::Coverage => SectorView::None,
            Theme::State => SectorView::State,
            Theme::Unit => SectorView::Unit,
        }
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

    /// Draws the whole map in `frame`. The sector that `highlighted` names stands out.
    pub fn draw(
        &self,
        canvas: &mut Canvas,
        frame: &Frame,
        backdrop: &Backdrop,
        highlighted: Option<&str>,
    ) {
        let topography = Topography::new(frame, backdrop);
        let mut labels = Labels::new(frame);
        canvas.clipped(frame.paper, |canvas| {
            topography.draw_ground(canvas);
            if self.theme == Theme::Coverage {
                searched::draw_coverage(canvas, frame, self);
            }
            self.draw_areas(canvas, frame, highlighted);
            topography.draw_details(canvas);
            if self.theme == Theme::Tracks {
                searched::draw_tracks(canvas, frame, self.subject, &mut labels);
            }

            // Grey out what lies beyond the region: its rings are holes in a larger rectangle.
            let mut beyond = frame.lines(&self.region);
            beyond.push(outline(stopa_planner::raster::grown(frame.paper, 9.0)));
            canvas.fill(&beyond, ("#eeeeee", 1.0));
        });
        frame.draw_grid(canvas);
        canvas.clipped(frame.paper, |canvas| {
            self.draw_places(canvas, frame, &mut labels)
        });
        self.label_sectors(canvas, frame, &mut labels, highlighted);
        self.label_zones(canvas, frame, &mut labels);
        topography.add_labels(canvas, &mut labels);
        labels.draw(canvas);
    }

    /// Draws the zones, and the sectors' fills and borders.
    fn draw_areas(&self, canvas: &mut Canvas, frame: &Frame, highlighted: Option<&str>) {
        for rings in self.zones.iter().map(|(_, zone)| frame.lines(zone)) {
            canvas.fill(&rings, ZONE);
            canvas.stroke(&rings, Pen::solid("#e86400", 0.25));
        }
        let mut borders = Vec::new();
        let mut cuts = Vec::new();
        let utm = self.subject.region.utm();
        let width_factor = if frame.scale > 15_000.0 { 0.6 } else { 1.0 };
        for (sector, shape) in &self.sectors {
            let rings = frame.lines(shape);
            let swatch = self
                .view()
                .swatch(sector, &self.subject.search.details.forces)
                .and_then(|(_, colour)| colour);
            if highlighted == Some(&sector.name) {
                canvas.fill(&rings, HIGHLIGHT);
                canvas.stroke(
                    &rings,
                    Pen {
                        width: 2.0 * BORDER.width,
                        ..BORDER
                    },
                );
            } else if let Some(colour) = swatch {
                canvas.fill(&rings, (colour, FILL_OPACITY));
            }
            if !rings.is_empty() {
                cuts.extend(frame.lines(&utm.lines_in_metres(&sector.straight_cuts).into()));
            }
            borders.extend(rings);
        }
        // As one path, so that a border that two sectors share is no darker than the others.
        canvas.stroke(
            &borders,
            Pen {
                width: BORDER.width * width_factor,
                ..BORDER
            },
        );
        canvas.stroke(
            &cuts,
            Pen {
                width: CUT.width * width_factor,
                ..CUT
            },
        );
    }

    /// Draws and labels the sightings, the meeting points and the find.
    fn draw_places(&self, canvas: &mut Canvas, frame: &Frame, labels: &mut Labels) {
        let search = self.subject.search;
        let language = self.subject.language;
        let utm = self.subject.region.utm();
        let mut dots = Vec::new();
        for sighting in search.plan.counted() {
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
        if let Some(position) = search.details.meeting_point {
            dots.push(Dot {
                position,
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

        for dot in dots {
            let centre = frame.place(utm.place(dot.position));
            let style = TextStyle::bold(2.8).coloured(dot.colour);
            canvas.dot(centre, 1.4, dot.colour);
            // Blank text keeps other labels off the dot.
            labels.place(canvas, centre, 0.0, "   ", style);
            labels.place_near(canvas, centre + xy(0.0, -3.2), &dot.name, style);
        }
    }

    /// Adds the sectors' names, the highlighted one's first.
    fn label_sectors(
        &self,
        canvas: &Canvas,
        frame: &Frame,
        labels: &mut Labels,
        highlighted: Option<&str>,
    ) {
        let mut sectors: Vec<_> = self.sectors.iter().collect();
        sectors.sort_by_key(|(sector, _)| highlighted != Some(&sector.name));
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
            let coverage = self
                .subject
                .searched
                .and_then(|effort| effort.coverage.of(&sector.name))
                .filter(|coverage| coverage.shaded(sector).is_some());
            let name = match (self.theme, coverage) {
                (Theme::State, _) => sector.label(),
                (Theme::Coverage, Some(coverage)) => {
                    format!(
                        "{} {}",
                        sector.name,
                        self.subject.language.percent(coverage.pod)
                    )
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
        let inner = stopa_planner::raster::grown(frame.ground(), -5.0 * frame.metres_per_mm());
        let usual = self.subject.region.utm().place(sector.label_at);
        if geo::Contains::contains(&inner, &usual) {
            return Some(usual);
        }
        let visible = MultiPolygon::try_from(stopa_geodata::clip(shape, inner)?).ok()?;
        visible.interior_point().map(|point| point.0)
    }

    /// Adds each zone's percent on its border.
    fn label_zones(&self, canvas: &Canvas, frame: &Frame, labels: &mut Labels) {
        for (percent, zone) in &self.zones {
            let text = format!("{percent} %");
            let style = TextStyle::bold(2.6).coloured("#b84d00");
            let rings = frame.lines(zone);
            if let Some(ring) = rings.iter().max_by_key(|ring| ring.0.len()) {
                labels.place_at_first_free(canvas, ring.coords(), &text, style);
            }
        }
    }
}
