//! How far people stray from the direction in which they set out.

use geo::{Coord, Vector2DOps};

/// Each angle in degrees, with the share of finds that lie within it on either side (ISRID).
const DISPERSION: [(f64, f64); 4] = [(23.0, 0.5), (64.0, 0.75), (132.0, 0.95), (180.0, 1.0)];

/// Returns how many times likelier a find is in the direction of `offset` than if `heading` were
/// not known. Its mean over all directions is 1.
pub fn factor(heading: Coord, offset: Coord) -> f64 {
    let sideways = offset.wedge_product(heading).abs();
    let degrees = sideways.atan2(offset.dot_product(heading)).to_degrees();
    let mut inner = (0.0, 0.0);
    let mut factor = 1.0;
    for (angle, share) in DISPERSION {
        factor = (share - inner.1) / (angle - inner.0) * 180.0;
        if degrees <= angle {
            break;
        }
        inner = (angle, share);
    }
    factor
}
