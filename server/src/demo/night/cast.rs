//! Who is missing in the demo's night, and the teams that come with no phone.

use stopa_domain::{Factor, SearchKind, Sex, TeamKind, Timestamp};
use stopa_protocol::{MissingPerson, SearchDetails, TeamProfile, Wind};

/// Returns the details of the search, as they are known at the first call.
pub fn details(missing_since: Timestamp, reported_at: Timestamp) -> SearchDetails {
    let person = MissingPerson {
        name: "Anežka Smyšlená".into(),
        age: Some(81),
        sex: Some(Sex::Female),
        missing_since: Some(missing_since),
        reported_at: Some(reported_at),
        fitness: "chodí pomalu, o holi".into(),
        health: "demence, cukrovka".into(),
        height_cm: Some(158),
        build: "drobná".into(),
        hair: "bílé, krátké".into(),
        clothing: "hnědý kabát, šedé pletené rukavice".into(),
        photo: None,
    };
    let wind = Wind {
        since: reported_at,
        from: Some(270),
    };
    let factors = [Factor::Age, Factor::Health, Factor::Weather];
    SearchDetails {
        kind: SearchKind::Training,
        description: "Odešla z domu, zatímco dcera vařila. Na volání nemusí odpovědět.".into(),
        contact_name: "Demo velitel".into(),
        contact_phone: "+420 000 000 003".into(),
        persons: [("1".into(), person)].into(),
        urgency: factors.map(|factor| (factor, true)).into(),
        winds: [("1".into(), wind)].into(),
        ..SearchDetails::default()
    }
}

/// Returns the two crews of firefighters.
pub fn crews() -> [TeamProfile; 2] {
    [("SDH Horní Ves", "PHV 101"), ("SDH Dolní Ves", "PDV 201")].map(|(name, call_sign)| {
        TeamProfile {
            organisation: "Hasiči".into(),
            call_sign: call_sign.into(),
            leader: "velitel družstva".into(),
            ..TeamProfile::new(name, TeamKind::Line, 12)
        }
    })
}

/// Returns the two patrols of the police.
pub fn patrols() -> [TeamProfile; 2] {
    ["Hlídka 1", "Hlídka 2"].map(|name| TeamProfile {
        organisation: "Policie".into(),
        ..TeamProfile::new(name, TeamKind::Patrol, 2)
    })
}

/// Returns the drone with its crew.
pub fn drone() -> TeamProfile {
    TeamProfile {
        organisation: "Hasiči".into(),
        ..TeamProfile::new("Dron", TeamKind::ThermalDrone, 2)
    }
}
