//! The whole map in a frame: the search over the topography.

use geo::{Geometry, InteriorPoint, LineString, MultiPolygon};
use stopa_domain::Position;
use stopa_geodata::region::Backdrop;
use stopa_protocol::{Place, Sector, SectorView, Swatch, Theme};
use stopa_texts::text;

use crate::canvas::{Canvas, Ink, Pen, Type, WHITE, at, outline};
use crate::frame::{Frame, Labels};
use crate::topography::Topography;
use crate::{Subject, searched};

pub const BORDER: Pen = Pen {
    ink: ("#9b1fbd", 0.55),
    width: 1.3,
    dashes: &[],
};
pub const CUT: Pen = Pen {
    dashes: &[1.5, 1.2],
    ..Pen::solid(WHITE, 1.35)
};
pub const ZONE: Ink = ("#ff7a00", 0.085);
pub const FILL_OPACITY: f32 = 0.38;
pub const LAST_SEEN: &str = "#c40000";
pub const MEETING_POINT: &str = "#00701a";
const OWN_SECTOR: Ink = ("#ffe600", 0.2);

/// A search's shapes in metres, worked out once for all pages.
pub struct SearchLayer<'a> {
    pub subject: &'a Subject<'a>,
    pub theme: Theme,
    pub sectors: Vec<(&'a Sector, Geometry)>,
    zones: Vec<(u8, Geometry)>,
    region: Geometry,
}

impl<'a> SearchLayer<'a> {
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

    fn view(&self) -> SectorView {
        match self.theme {
            Theme::Zones | Theme::Sectors | Theme::Tracks | Theme::Coverage => SectorView::None,
            Theme::State => SectorView::State,
            Theme::Unit => SectorView::Unit,
        }
    }

    pub fn legend(&self) -> Vec<Swatch> {
        if self.theme == Theme::Coverage {
            return searched::legend(self.subject);
        }
        self.view().legend(
            &self.subject.plan.sectors,
            &self.subject.search.details.forces,
        )
    }

    /// With `own`, that sector stands out.
    pub fn draw(&self, canvas: &mut Canvas, frame: &Frame, backdrop: &Backdrop, own: Option<&str>) {
        let topography = Topography::new(frame, backdrop);
        let mut labels = Labels::new(frame);
        canvas.clipped(frame.paper, |canvas| {
            topography.draw_ground(canvas);
            if self.theme == Theme::Coverage {
                searched::draw_coverage(canvas, frame, self);
            }
            self.draw_areas(canvas, frame, own);
            topography.draw_details(canvas);
            if self.theme == Theme::Tracks {
                searched::draw_tracks(canvas, frame, self.subject, &mut labels);
            }
            let beyond = frame
                .lines(&self.region)
                .into_iter()
                .chain([outline(stopa_planner::raster::grown(frame.paper, 9.0))]);
            canvas.fill(&beyond.collect::<Vec<_>>(), ("#eeeeee", 1.0));
        });
        frame.draw_grid(canvas);
        canvas.clipped(frame.paper, |canvas| {
            self.draw_places(canvas, frame, &mut labels)
        });
        self.add_names(canvas, frame, &mut labels, own);
        topography.add_labels(canvas, &mut labels);
        labels.draw(canvas);
    }

    fn draw_areas(&self, canvas: &mut Canvas, frame: &Frame, own: Option<&str>) {
        for rings in self.zones.iter().map(|(_, zone)| frame.lines(zone)) {
            canvas.fill(&rings, ZONE);
            canvas.stroke(&rings, Pen::solid("#e86400", 0.25));
        }
        let mut borders = Vec::new();
        let mut cuts = Vec::new();
        let utm = self.subject.region.utm();
        let width = if frame.scale > 15_000.0 { 0.6 } else { 1.0 };
        for (sector, shape) in &self.sectors {
            let rings = frame.lines(shape);
            let swatch = self
                .view()
                .swatch(sector, &self.subject.search.details.forces)
                .and_then(|(_, colour)| colour);
            if own == Some(&sector.name) {
                canvas.fill(&rings, OWN_SECTOR);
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
                width: BORDER.width * width,
                ..BORDER
            },
        );
        canvas.stroke(
            &cuts,
            Pen {
                width: CUT.width * width,
                ..CUT
            },
        );
    }

    fn draw_places(&self, canvas: &mut Canvas, frame: &Frame, labels: &mut Labels) {
        let search = self.subject.search;
        let language = self.subject.language;
        let utm = self.subject.region.utm();
        let mut places: Vec<(Position, String, _)> = Vec::new();
        for place in search
            .plan
            .counted()
            .into_iter()
            .map(|sighting| &sighting.place)
        {
            let mut line: LineString = utm
                .line(place.points())
                .into_iter()
                .map(|point| frame.place(point))
                .collect();
            if matches!(place, Place::Area(_)) {
                line.close();
            }
            canvas.stroke([&line], Pen::solid(LAST_SEEN, 0.6));
            let name = |anchor| {
                if anchor == search.last_seen {
                    text!(language, "last-seen")
                } else {
                    text!(language, "sighting")
                }
            };
            places.extend(
                place
                    .anchor()
                    .map(|anchor| (anchor, name(anchor), LAST_SEEN)),
            );
        }
        places.extend(
            search
                .details
                .meeting_point
                .map(|at| (at, text!(language, "meeting-point"), MEETING_POINT)),
        );
        places.extend(
            search
                .details
                .forces_meeting_point
                .map(|at| (at, text!(language, "forces-meeting-point"), MEETING_POINT)),
        );
        places.extend(
            search
                .find
                .map(|find| (find.position, text!(language, "mark-find"), LAST_SEEN)),
        );
        for (position, name, colour) in places {
            let centre = frame.place(utm.place(position));
            let style = Type {
                colour,
                ..Type::bold(2.8)
            };
            canvas.dot(centre, 1.4, colour);
            // Blank text keeps other labels off the dot.
            labels.place(canvas, centre, 0.0, "   ", style);
            labels.place_near(canvas, centre + at(0.0, -3.2), &name, style);
        }
    }

    fn add_names(&self, canvas: &Canvas, frame: &Frame, labels: &mut Labels, own: Option<&str>) {
        let mut sectors: Vec<_> = self.sectors.iter().collect();
        sectors.sort_by_key(|(sector, _)| own != Some(&sector.name));
        for (sector, shape) in sectors {
            // A sector that the sheet's edge cuts is named in the part that shows.
            let inner = stopa_planner::raster::grown(frame.ground(), -5.0 * frame.metres_per_mm());
            let whole = Some(self.subject.region.utm().place(sector.label_at))
                .filter(|point| geo::Contains::contains(&inner, point));
            let shown = || {
                MultiPolygon::try_from(stopa_geodata::clip(shape, inner)?)
                    .ok()?
                    .interior_point()
                    .map(|point| point.0)
            };
            let Some(centre) = whole.or_else(shown).map(|point| frame.place(point)) else {
                continue;
            };
            let room = (sector.area_ha * 1e4).sqrt() / frame.metres_per_mm() * 1.5
                / sector.name.chars().count() as f64;
            let size = if sector.line_task.is_some() {
                3.0
            } else {
                room.clamp(1.6, if frame.scale > 15_000.0 { 3.0 } else { 4.2 })
            };
            let found = self
                .subject
                .searched
                .and_then(|own| own.coverage.of(&sector.name))
                .filter(|found| found.shaded(sector).is_some());
            let name = match (self.theme, found) {
                (Theme::State, _) => sector.label(),
                (Theme::Coverage, Some(found)) => {
                    format!(
                        "{} {}",
                        sector.name,
                        self.subject.language.percent(found.pod)
                    )
                }
                _ => sector.name.clone(),
            };
            labels.place_near(
                canvas,
                centre,
                &name,
                Type {
                    colour: "#6a0a82",
                    ..Type::bold(size)
                },
            );
        }
        for (percent, zone) in &self.zones {
            let text = format!("{percent} %");
            let style = Type {
                colour: "#b84d00",
                ..Type::bold(2.6)
            };
            let rings = frame.lines(zone);
            rings.iter().max_by_key(|ring| ring.0.len()).map(|ring| {
                ring.coords()
                    .any(|&point| labels.place(canvas, point, 0.0, &text, style))
            });
        }
    }
}
