//! The themes of tracks and of coverage.

use geo::{Geometry, LineString, MultiLineString};
use stopa_domain::{SectorState, TrackPoint, Unit};
use stopa_protocol::{Coverage, Sector, SectorCoverage, Swatch, team_colour};

use crate::Subject;
use crate::canvas::{Canvas, Pen, TextStyle, WHITE};
use crate::frame::Frame;
use crate::labels::Labels;
use crate::search_layer::{FILL_OPACITY, SearchLayer};

const SEARCHED: &str = "#1fa637";
const MISSED: &str = "#e8170c";
/// The colour of the ground that a team at work has yet to reach.
const UNDER_WAY: &str = "#ffe600";
/// The colour of ground of which a debrief says that some was searched, but not which.
const PARTLY: &str = "#2aa5c9";

/// The searching that has been done: the tracks, and the coverage that they give.
pub struct SearchEffort {
    pub tracks: Vec<CreditedTrack>,
    pub coverage: Coverage,
}

/// A track or a team's trail, as far as it counts as searching.
pub struct CreditedTrack {
    pub name: String,
    pub unit: Unit,
    /// The stretches that earn credit.
    pub stretches: Vec<Vec<TrackPoint>>,
}

/// Returns a sector's coverage, if anyone has set out to search it.
pub fn worked<'a>(subject: &Subject<'a>, sector: &Sector) -> Option<&'a SectorCoverage> {
    let coverage = subject.searched?.coverage.of(&sector.name)?;
    coverage.shaded(sector).is_some().then_some(coverage)
}

/// Writes a sector's POD, after the sign of an estimate if it is one.
pub fn pod(subject: &Subject, coverage: &SectorCoverage) -> String {
    subject
        .language
        .estimated_percent(coverage.pod, coverage.is_estimated)
}

/// Returns the key of the legend and the colour for what is not known to be searched in a sector.
fn rest_swatch(
    subject: &Subject,
    sector: &Sector,
    coverage: &SectorCoverage,
) -> (&'static str, &'static str) {
    if sector.state == SectorState::InProgress && subject.search.is_open() {
        ("sector-in-progress", UNDER_WAY)
    } else if coverage.unplaced_ha > 0.0 {
        ("legend-partly-searched", PARTLY)
    } else {
        ("legend-missed", MISSED)
    }
}

/// Returns the legend of the theme of coverage.
pub fn legend(subject: &Subject) -> Vec<Swatch> {
    let mut legend: Vec<Swatch> = vec![
        ("legend-searched-pod".into(), Some(SEARCHED)),
        ("legend-missed".into(), Some(MISSED)),
    ];
    for sector in &subject.plan.sectors {
        if let Some(coverage) = worked(subject, sector) {
            let (key, colour) = rest_swatch(subject, sector, coverage);
            if !legend.iter().any(|(known, _)| known == key) {
                legend.push((key.into(), Some(colour)));
            }
        }
    }
    let mut winds = subject.search.details.winds.values();
    if winds.any(|wind| wind.from.is_some()) {
        legend.push(("legend-wind".into(), None));
    }
    legend
}

/// Fills the searched and the missed ground. A sector that nobody has searched stays blank.
pub fn draw_coverage(canvas: &mut Canvas, frame: &Frame, layer: &SearchLayer) {
    let areas = layer
        .sectors
        .iter()
        .filter(|(sector, _)| sector.line_task.is_none());
    for (sector, shape) in areas {
        let coverage = worked(layer.subject, sector);
        let Some((coverage, rest)) = coverage.zip(coverage.and_then(|it| it.shaded(sector))) else {
            continue;
        };
        let rest = frame.lines(&layer.subject.region.utm().metres(rest).into());
        canvas.fill(
            frame.lines(shape).iter().chain(&rest),
            (SEARCHED, FILL_OPACITY),
        );
        canvas.fill(
            &rest,
            (rest_swatch(layer.subject, sector, coverage).1, FILL_OPACITY),
        );
    }
}

/// Returns each track with its lines on the page.
fn track_lines<'a>(
    frame: &Frame,
    subject: &Subject<'a>,
) -> Vec<(&'a CreditedTrack, Vec<LineString>)> {
    let line = |stretch: &Vec<TrackPoint>| -> LineString {
        let points = stretch.iter();
        points
            .map(|point| subject.region.utm().place(point.position))
            .collect()
    };
    let tracks = subject.searched.iter().flat_map(|&effort| &effort.tracks);
    tracks
        .map(|track| {
            let stretches = MultiLineString(track.stretches.iter().map(line).collect());
            (track, frame.lines(&Geometry::from(stretches)))
        })
        .collect()
}

/// Draws each track in its colour.
pub fn draw_tracks(canvas: &mut Canvas, frame: &Frame, subject: &Subject) {
    for (index, (_, lines)) in track_lines(frame, subject).into_iter().enumerate() {
        canvas.stroke(&lines, Pen::solid(WHITE, 0.8));
        canvas.stroke(&lines, Pen::solid(team_colour(index), 0.45));
    }
}

/// Writes each track's name on its line.
pub fn label_tracks(canvas: &Canvas, frame: &Frame, subject: &Subject, labels: &mut Labels) {
    for (index, (track, lines)) in track_lines(frame, subject).into_iter().enumerate() {
        let style = TextStyle::bold(2.5).coloured(team_colour(index));
        labels.place_at_first_free(canvas, lines.into_iter().flatten(), &track.name, style);
    }
}
