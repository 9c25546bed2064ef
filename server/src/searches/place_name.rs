//! The name of the place that a search is called after.

use std::time::Duration;

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::FoundPlace;

use crate::base::error::Error;
use crate::maps::{MapsState, places};

/// How long a plan waits for the locator, which may first have to read a whole country.
const LOCATOR_TIMEOUT: Duration = Duration::from_secs(3);

/// Returns the name of the place nearest to `position`, or an empty text. A search does not need
/// one, so a locator that fails or is slow stops nothing.
pub async fn near(maps: &MapsState, position: Position) -> String {
    let describing = places::describe(maps, position);
    let Ok(answer) = tokio::time::timeout(LOCATOR_TIMEOUT, describing).await else {
        return String::new();
    };
    match answer.map_err(Error::into_problem) {
        Ok(Some(description)) => short_name(description.place),
        Ok(None) | Err(_) => String::new(),
    }
}

/// Returns a place's name, or for a house or a street that of its settlement. The house is often
/// the missing person's home.
fn short_name(place: FoundPlace) -> String {
    if !matches!(place.kind, PlaceKind::Address | PlaceKind::Street) {
        return place.name;
    }
    let mut levels = place.levels.into_iter();
    let settlement = levels.find(|level| level.kind.is_settlement());
    settlement.map(|level| level.name).unwrap_or_default()
}
