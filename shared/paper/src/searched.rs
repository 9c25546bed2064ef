//! The themes of tracks and of coverage.

use geo::{Geometry, MultiLineString};
use stopa_domain::{TrackPoint, Unit};
use stopa_protocol::{Coverage, Swatch, team_colour};

use crate::Subject;
use crate::canvas::{Canvas, Pen, Type, WHITE};
use crate::frame::{Frame, Labels};
use crate::search_layer::{FILL_OPACITY, SearchLayer};

const SEARCHED: &str = "#1fa637";
const MISSED: &str = "#e8170c";

pub struct Searched {
    pub tracks: Vec<Walked>,
    pub coverage: Coverage,
}

pub struct Walked {
    pub name: String,
    pub unit: Unit,
    /// Those that earn credit.
    pub stretches: Vec<Vec<TrackPoint>>,
}

pub fn legend(subject: &Subject) -> Vec<Swatch> {
    let is_windy = subject
        .search
        .details
        .winds
        .values()
        .any(|wind| wind.from.is_some());
    let always = [
        ("legend-searched-pod".into(), Some(SEARCHED)),
        ("legend-missed".into(), Some(MISSED)),
    ];
    always
        .into_iter()
        .chain(is_windy.then(|| ("legend-wind".into(), None)))
        .collect()
}

/// A sector that nobody has searched stays blank.
pub fn draw_coverage(canvas: &mut Canvas, frame: &Frame, layer: &SearchLayer) {
    for (sector, shape) in layer
        .sectors
        .iter()
        .filter(|(sector, _)| sector.line_task.is_none())
    {
        let found = layer
            .subject
            .searched
            .and_then(|own| own.coverage.of(&sector.name));
        let Some(missed) = found.and_then(|found| found.shaded(sector)) else {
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

pub fn draw_tracks(canvas: &mut Canvas, frame: &Frame, subject: &Subject, labels: &mut Labels) {
    for (index, track) in subject
        .searched
        .iter()
        .flat_map(|own| &own.tracks)
        .enumerate()
    {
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
        let style = Type {
            colour: team_colour(index),
            ..Type::bold(2.5)
        };
        lines
            .iter()
            .flat_map(|line| line.coords())
            .any(|&point| labels.place(canvas, point, 0.0, &track.name, style));
    }
}
