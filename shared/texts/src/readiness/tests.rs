//! Tests of what is said of a proposal.

use stopa_domain::{Metres, Position};
use stopa_protocol::{Obstacle, UnitMove, UnitPlace};

use crate::Language;

fn place(name: &str, east: f64) -> UnitPlace {
    let origin = Position::new(47.1, 9.5).unwrap();
    UnitPlace {
        name: name.into(),
        position: origin.moved(Metres(east), Metres(0.0)),
    }
}

#[test]
fn readiness_a_move_says_who_goes_where_and_what_that_gains_or_loses() {
    let said = |from, to, sooner_min| {
        let unit = "Anna".into();
        let step = UnitMove {
            unit,
            from,
            to,
            sooner_min,
        };
        Language::English.unit_move(&step).replace('\u{a0}', " ")
    };
    let vaduz = || Some(place("Vaduz", 0.0));
    assert_eq!(
        said(Some(place("Planken", 5000.0)), vaduz(), Some(4.0)),
        "Move Anna from Planken to Vaduz: help comes 4 min sooner on average."
    );
    assert_eq!(
        said(Some(place("Vaduz", 800.0)), vaduz(), Some(0.01)),
        "Move Anna 800 m within Vaduz: help comes no sooner on average."
    );
    assert_eq!(
        said(vaduz(), None, Some(-1.5)),
        "Withdraw Anna: help comes 1.5 min later on average."
    );
    assert_eq!(said(None, vaduz(), None), "Add a unit in Vaduz.");
}

#[test]
fn readiness_a_worse_proposal_is_called_worse() {
    let verdict = |minutes| Language::English.proposal_verdict(minutes);
    assert_eq!(
        verdict(-152.0),
        "The proposal is worse: help comes 152\u{a0}min later on average."
    );
    assert!(verdict(2.0).starts_with("The proposal is better"));
}

#[test]
fn readiness_an_input_out_of_range_is_named_in_words() {
    let obstacle = Obstacle::OutOfRange {
        name: "m".into(),
        least: 1.0,
        most: 1440.0,
    };
    let sentence = Language::English.obstacle(&obstacle);
    assert!(sentence.starts_with("Longest wait, min"), "{sentence}");
}
