//! Names such as `DE103`: the region's box is cut 26 by 26, from `AA` in the south-west to `ZZ` in
//! the north-east, and the sectors of a square are numbered from its south-west.

use geo::{BoundingRect, MultiPolygon};

use super::Sector;

/// Names the sectors, and sorts them by their squares and numbers.
pub fn name(sectors: &mut [Sector], outline: &MultiPolygon) {
    let Some(bounds) = outline.bounding_rect() else {
        return;
    };
    let letter = |share: f64| char::from(b'A' + ((share * 26.0) as u8).min(25));
    let square = |sector: &Sector| {
        let offset = sector.label_at - bounds.min();
        let column = letter(offset.x / bounds.width());
        let row = letter(offset.y / bounds.height());
        (column, row)
    };
    let diagonal = |sector: &Sector| sector.label_at.x + sector.label_at.y;

    sectors.sort_by(|a, b| {
        square(a)
            .cmp(&square(b))
            .then(diagonal(a).total_cmp(&diagonal(b)))
    });
    for same_square in sectors.chunk_by_mut(|a, b| square(a) == square(b)) {
        for (index, sector) in same_square.iter_mut().enumerate() {
            let (column, row) = square(sector);
            sector.name = format!("{column}{row}{}", index + 1);
        }
    }
}
