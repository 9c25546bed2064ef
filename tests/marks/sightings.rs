//! Marks as sightings, and the last sighting.

use stopa_domain::{MarkKind, MarkState, Metres, Position, Timestamp};
use stopa_protocol::*;

use super::{covers, facts, mast};
use crate::support::unit::Unit;

/// Plans with `input`, and returns the last sighting.
async fn last_seen_after(unit: &Unit, search: &Search, input: &PlanInput) -> Position {
    assert_eq!(unit.replan(search, input.clone()).await, None);
    let searches: Vec<Search> = unit.commander.get("/searches").await;
    searches[0].last_seen
}

async fn is_in_zones(unit: &Unit, search: &Search, place: Position) -> bool {
    let widest = unit.plan(search).await.zones.pop().unwrap();
    widest.shape.distance_from(place) == Metres(0.0)
}

#[tokio::test]
async fn a_sighting_from_a_mark_shapes_the_zones_and_is_the_last_only_when_it_is_made_so() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let far = unit.east(1500.0);
    let glove = unit
        .add_mark(&search, facts(MarkKind::Clue, far, "Glove"))
        .await;
    assert!(!glove.may_be_sighting() && !is_in_zones(&unit, &search, far).await);
    let glove = unit.judge_mark(&glove, MarkState::Confirmed).await;
    assert!(glove.may_be_sighting());

    // The glove is later in the list and by its time, and is still not the last sighting.
    let mut input = search.plan.clone();
    input.sightings[0].until = Some(Timestamp(1000));
    input.add_secondary(Sighting {
        until: Some(Timestamp(2000)),
        mark: Some(glove.id),
        ..glove.sighted_place().unwrap().into()
    });
    assert_eq!(last_seen_after(&unit, &search, &input).await, unit.place);
    assert!(is_in_zones(&unit, &search, far).await);

    let mut weightless = input.clone();
    weightless.sightings[0].weight = 0;
    let mut outweighed = input.clone();
    outweighed.sightings[0].weight = 20;
    outweighed.least_weight = 50;
    let mut removed = input.clone();
    removed.sightings.remove(0);
    for lost in [weightless, outweighed, removed] {
        assert_eq!(
            unit.replan(&search, lost).await,
            Some(ErrorCode::BadSightings)
        );
    }

    // A wedge with no bearing leads from the last sighting towards the glove.
    let narrowed = PlanInput {
        wedge: Some(Wedge {
            bearing: None,
            width: 90.0,
        }),
        ..input.clone()
    };
    assert_eq!(last_seen_after(&unit, &search, &narrowed).await, unit.place);
    let widest = unit.plan(&search).await.zones.pop().unwrap();
    let [west, _, east, _] = widest.shape.bounds().unwrap();
    assert!(west > unit.east(-100.0).lon() && east > unit.east(150.0).lon());

    let chosen = input.sightings[1].clone();
    input.make_last(&chosen);
    assert_eq!(last_seen_after(&unit, &search, &input).await, far);

    let location = unit.add_mark(&search, mast(unit.place)).await;
    input.add_secondary(location.sighted_place().unwrap().into());
    assert_eq!(last_seen_after(&unit, &search, &input).await, far);

    // With the last sighting gone, the one that takes its place is not pushed out by the next.
    input.sightings.drain(1..);
    input.add_secondary(Place::Point(unit.east(-200.0)).into());
    assert_eq!(input.last_seen(), Some(unit.place));
}

#[tokio::test]
async fn a_phones_location_is_a_masts_sector_a_ring_or_a_circle() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let sector = unit.add_mark(&search, mast(unit.place)).await;
    assert_eq!(sector.finding.as_ref().unwrap().weight, Some(100));
    for (east, north, is_inside) in [
        (210.0, 0.0, true),
        (590.0, 0.0, true),
        (300.0, 280.0, true),
        (300.0, -280.0, true),
        (190.0, 0.0, false),
        (610.0, 0.0, false),
        (280.0, 300.0, false),
        (-400.0, 0.0, false),
    ] {
        assert_eq!(covers(&sector, east, north), is_inside, "{east} {north}");
    }

    let mut all_round = mast(unit.place);
    all_round
        .area
        .as_mut()
        .unwrap()
        .beam
        .as_mut()
        .unwrap()
        .width = 360;
    let ring = unit.add_mark(&search, all_round.clone()).await;
    assert!(covers(&ring, -400.0, 1.0) && !covers(&ring, 0.0, 100.0));

    all_round.area.as_mut().unwrap().beam = None;
    let circle = unit.add_mark(&search, all_round).await;
    assert!(covers(&circle, 0.0, 100.0) && covers(&circle, -415.0, -415.0));
    assert!(!covers(&circle, -430.0, -430.0));
}
