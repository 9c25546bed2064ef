//! The themes of tracks and of coverage.

use geo::{Geometry, MultiLineString};
use stopa_domain::{TrackPoint, Unit};
use stopa_protocol::{Coverage, Swatch, team_colour};

use crate::Subject;
use crate::canvas::{Canvas, Pen, TextStyle, WHITE};
use crate::frame::{Frame, Labels};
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

/// Draws each track in its colour, and labels it with its name.
pub fn draw_tracks(canvas: &mut Canvas, frame: &Frame, subject: &Subject, labels: &mut Labels) {
    let Some(effort) = subject.searched else {
        return;
    };
    for (index, track) in effort.tracks.iter().enumerate() {
        let line = |stretch: &Vec<TrackPoint>| {
            stretch
                .iter()
                .map(|point| subject.region.utm().place(point.position))
                .collect()
        };
        let lines = frame.lines(&Geometry::from(MultiLineString(
            track.stretches.iter().map(line).collect(),
        )));
        canvas.stroke(&lines, Pen::solid(WHITE, 0.8));
        canvas.stroke(&lines, Pen::solid(team_colour(index), 0.45));
        let style = TextStyle::bold(2.5).coloured(team_colour(index));
        let points = lines.iter().flat_map(|line| line.coords());
        labels.place_at_first_free(canvas, points, &track.name, style);
    }
}
