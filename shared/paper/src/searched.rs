//! The themes of tracks and of coverage.

use geo::{Geometry, LineString, MultiLineString};
use stopa_domain::{TrackPoint, Unit};
use stopa_protocol::{Coverage, Swatch, team_colour};

use crate::Subject;
use crate::canvas::{Canvas, Pen, TextStyle, WHITE};
use crate::frame::Frame;
use crate::labels::Labels;
use crate::search_layer::{FILL_OPACITY, SearchLayer};

const SEARCHED: &str = "#1fa637";
const MISSED: &str = "#e8170c";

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

/// Returns the legend of the theme of coverage.
pub fn legend(subject: &Subject) -> Vec<Swatch> {
    let is_windy = subject
        .search
        .details
        .winds
        .values()
        .any(|wind| wind.from.is_some());
    let mut legend: Vec<Swatch> = vec![
        ("legend-searched-pod".into(), Some(SEARCHED)),
        ("legend-missed".into(), Some(MISSED)),
    ];
    if is_windy {
        legend.push(("legend-wind".into(), None));
    }
    legend
}

/// Fills the searched and the missed ground. A sector that nobody has searched stays blank.
pub fn draw_coverage(canvas: &mut Canvas, frame: &Frame, layer: &SearchLayer) {
    for (sector, shape) in layer
        .sectors
        .iter()
        .filter(|(sector, _)| sector.line_task.is_none())
    {
        let coverage = layer
            .subject
            .searched
            .and_then(|effort| effort.coverage.of(&sector.name));
        let Some(missed) = coverage.and_then(|coverage| coverage.shaded(sector)) else {
            continue;
        };
        let missed = frame.lines(&layer.subject.region.utm().metres(missed).into());
        canvas.fill(
            frame.lines(shape).iter().chain(&missed),
            (SEARCHED, FILL_OPACITY),
        );
        canvas.fill(&missed, (MISSED, FILL_OPACITY));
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
