//! The factors of urgency that are proposed.

use std::time::Duration;

use stopa_domain::Factor::*;
use stopa_domain::{Category, Condition, Position, Timestamp};
use stopa_protocol::{MissingPerson, PlanInput, Search, SearchDetails};

const JULY_2027: Timestamp = Timestamp(1_815_000_000_000);
const NOVEMBER_2027: Timestamp = Timestamp(1_826_000_000_000);

fn search_for(category: Category, person: MissingPerson, at: Timestamp) -> Search {
    let place = Position::new(50.0, 15.0).unwrap();
    let details = SearchDetails {
        persons: [("1".into(), person)].into(),
        ..SearchDetails::default()
    };
    Search::new(
        1.into(),
        details,
        PlanInput::new(place, category),
        place,
        at,
    )
}

#[test]
fn age_health_hours_and_the_season_are_proposed_until_the_commander_decides() {
    let person = MissingPerson {
        age: Some(81),
        health: "Diabetes".into(),
        missing_since: Some(NOVEMBER_2027 - Duration::from_hours(3)),
        ..MissingPerson::default()
    };
    let mut search = search_for(Category::Dementia, person, NOVEMBER_2027);
    assert_eq!(
        search.proposed_urgency(NOVEMBER_2027),
        [Age, Health, Mind, TimeGone, Weather]
    );
    assert!(
        !search.is_high_risk(),
        "nothing counts before it is confirmed"
    );

    search.details.urgency = [(Health, false), (Weather, true)].into();
    assert_eq!(
        search.proposed_urgency(NOVEMBER_2027),
        [Age, Mind, TimeGone]
    );
    assert!(search.is_high_risk());
}

#[test]
fn a_fit_hiker_in_summer_becomes_urgent_only_with_time_or_rain() {
    let person = MissingPerson {
        age: Some(35),
        ..MissingPerson::default()
    };
    let mut search = search_for(Category::Hiker, person, JULY_2027);
    assert!(
        search
            .proposed_urgency(JULY_2027 + Duration::from_mins(179))
            .is_empty()
    );
    assert_eq!(
        search.proposed_urgency(JULY_2027 + Duration::from_hours(3)),
        [TimeGone]
    );

    search
        .details
        .forces
        .conditions
        .insert(Condition::Rain, true);
    assert_eq!(search.proposed_urgency(JULY_2027), [Weather]);

    let child = search_for(Category::Child4To6, MissingPerson::default(), JULY_2027);
    assert_eq!(child.proposed_urgency(JULY_2027), [Age]);
}
