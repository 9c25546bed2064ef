//! The numbers of houses, for the map.

use std::collections::HashMap;

use geo::Point;
use stopa_domain::{Metres, Position};

use super::{Extract, features, places};
use crate::legend::{Feature, HOUSE_NUMBER};

/// How far apart two elements with one address may be, and still be one house. A building and each
/// shop in it often all have its address.
const SAME_HOUSE_DISTANCE: Metres = Metres(60.0);

/// Returns one number for each house.
pub fn collect(extract: &Extract) -> Vec<Feature> {
    let mut numbered: HashMap<_, Vec<Position>> = HashMap::new();
    let mut houses = Vec::new();
    for (position, tags) in places::points(extract) {
        let number = tags.get("addr:housenumber").unwrap_or_default();
        if number.is_empty() {
            continue;
        }
        let street = tags.get("addr:street").or(tags.get("addr:place"));
        let namesakes = numbered.entry((street, number)).or_default();
        let is_repeat = namesakes
            .iter()
            .any(|other| other.distance_to(position) <= SAME_HOUSE_DISTANCE);
        if is_repeat {
            continue;
        }
        namesakes.push(position);
        let point = Point::new(position.lon(), position.lat());
        houses.push(Feature {
            detail: Some(number.to_owned()),
            ..features::feature(&HOUSE_NUMBER, point.into(), tags)
        });
    }
    houses
}
