//! The ground that a mark points to. Screens, paper and exports all draw these shapes.

use stopa_domain::{MarkKind, Metres, Position};

use crate::{LonLat, Message, PhoneArea, Shape};

/// How far upwind the fan of a dog's alert is drawn. It is a drawing aid, and no measured range.
const FAN_LENGTH: Metres = Metres(200.0);
/// The fan's whole angle, in degrees. It is wider than the 45° between two winds that can be entered.
const FAN_WIDTH: u16 = 60;
/// The greatest angle between two corners of an arc, in degrees.
const ARC_STEP: u16 = 5;

impl Message {
    /// Returns the fan of a dog's alert, or the circle or the mast's sector of a phone's location.
    ///
    /// The fan opens upwind, where the scent comes from. If the wind is not known, it opens the way
    /// that the dog pointed.
    pub fn mark_shape(&self) -> Option<Shape> {
        let finding = self.finding.as_ref()?;
        let centre = self.mark_place()?;
        match self.mark?.kind {
            MarkKind::Alert => {
                let direction = finding.wind_from.or(finding.bearing)?;
                let range = [Metres(0.0), FAN_LENGTH];
                Some(ring_sector(centre, direction, FAN_WIDTH, range))
            }
            MarkKind::Phone => Some(finding.area?.around(centre)),
            _ => None,
        }
    }
}

impl PhoneArea {
    /// Returns the area's shape around the point or the mast at `centre`.
    pub fn around(self, centre: Position) -> Shape {
        match self.beam {
            Some(beam) => ring_sector(
                centre,
                beam.azimuth,
                beam.width,
                [beam.nearest, self.radius],
            ),
            None => ring_sector(centre, 0, 360, [Metres(0.0), self.radius]),
        }
    }
}

/// Returns the ground between two distances from `centre`, within an angle of `width` degrees around
/// `direction`. The outer ring runs anticlockwise, as GeoJSON asks.
fn ring_sector(centre: Position, direction: u16, width: u16, [near, far]: [Metres; 2]) -> Shape {
    let width = width.clamp(1, 360);
    let steps = width.div_ceil(ARC_STEP);
    let arc = |distance: Metres| -> Vec<LonLat> {
        let corner = |step: u16| {
            let turn = f64::from(width) * (0.5 - f64::from(step) / f64::from(steps));
            let (east, north) = (f64::from(direction) + turn).to_radians().sin_cos();
            let corner = centre.moved(Metres(distance.0 * east), Metres(distance.0 * north));
            [corner.lon(), corner.lat()]
        };
        (0..=steps).map(corner).collect()
    };
    let mut outer = arc(far);
    let mut inner = arc(near);
    inner.reverse();

    let has_gap = near.0 > 0.0;
    let mut rings = if width == 360 {
        // The last corner of a whole circle is its first, but for rounding.
        outer.pop();
        inner.pop();
        if has_gap {
            vec![outer, inner]
        } else {
            vec![outer]
        }
    } else {
        if !has_gap {
            inner.truncate(1);
        }
        outer.append(&mut inner);
        vec![outer]
    };
    for ring in &mut rings {
        ring.extend(ring.first().copied());
    }
    Shape(vec![rings])
}
