//! Where the sheets of a map lie, by the dot of the last sighting on them.

use std::path::Path;
use std::process::Command;

use stopa_domain::{Metres, Position};

use super::{dots, pages_of, rendered};
use crate::support::cli::Outcome;
use crate::support::unit::Unit;

/// How far a dot's measured middle lies before its true one, since it is found by the top left of
/// a square within it.
const DOT_OFFSET_MM: f64 = 0.55;

/// Returns the size of a one-page PDF, and where each sighting's dot is from its map's top left.
pub fn sightings_on(pdf: &Path) -> ([f64; 2], Vec<[f64; 2]>) {
    let page = rendered(pdf);
    let size = [
        f64::from(page.width() / 10) - 22.0,
        f64::from(page.height() / 10) - 55.0,
    ];
    let on_map = |(x, y)| [x + DOT_OFFSET_MM - 11.0, y + DOT_OFFSET_MM - 19.0];
    (size, dots(&page).into_iter().map(on_map).collect())
}

#[tokio::test]
async fn a_moved_frame_is_one_sheet_around_its_centre_and_gives_way_to_the_last_sighting() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let print = async |centre: Position, landscape: bool| {
        let centre = format!("{},{}", centre.lat(), centre.lon());
        let route = format!("/map.pdf?scale=10000&centre={centre}&landscape={landscape}");
        let pdf = unit.download(&search, &route).await;
        assert_eq!(pages_of(&pdf), 1);
        sightings_on(&pdf)
    };
    let (size, found) = print(unit.place.moved(Metres(400.0), Metres(300.0)), true).await;
    assert_eq!(size, [275.0, 155.0]);
    // The grid is turned a little against true north.
    let [x, y] = found[0];
    assert!(
        (x - (137.5 - 40.0)).hypot(y - (77.5 + 30.0)) < 2.0,
        "{found:?}"
    );

    // An upright sheet reaches 940 m to each side, so its west edge would run through the dot.
    let (_, found) = print(unit.east(940.0), false).await;
    assert!((found[0][0] - 8.0).abs() < 0.3, "{found:?}");
}

#[tokio::test]
async fn the_last_sighting_is_well_within_one_of_several_sheets() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let wider = stopa_protocol::PlanInput {
        percent: 60,
        ..unit.plan_input()
    };
    assert_eq!(unit.replan(&search, wider).await, None);
    let pdf = unit.download(&search, "/map.pdf?scale=10000").await;
    let count = pages_of(&pdf);
    assert!(count > 1);
    let folder = unit.data.path();
    Command::new("pdfseparate")
        .arg(&pdf)
        .arg("sheet-%d.pdf")
        .current_dir(folder)
        .succeeds();

    let mut margins = Vec::new();
    for number in 1..=count {
        let sheet = folder.join(format!("sheet-{number}.pdf"));
        if super::text_of(&sheet).contains("Poslední výskyt") {
            let ([width, height], found) = sightings_on(&sheet);
            margins.extend(
                found
                    .iter()
                    .map(|&[x, y]| x.min(y).min(width - x).min(height - y)),
            );
        }
    }
    assert!(margins.len() == 1 && margins[0] > 19.5, "{margins:?}");
}
