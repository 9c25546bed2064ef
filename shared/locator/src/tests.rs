//! Tests of searching and describing. The names and numbers here are made up.

use stopa_domain::PlaceKind::*;
use stopa_domain::{Metres, PlaceKind, Position};
use stopa_protocol::PlaceWarning::*;
use stopa_protocol::{PlaceAnswer, PlaceQuery, PlaceWarning, ResultType};

use crate::*;

fn at(east_km: f64, north_km: f64) -> Position {
    Position::new(50.0, 15.0)
        .unwrap()
        .moved(Metres(east_km * 1000.0), Metres(north_km * 1000.0))
}

/// Makes a source as the address register would have it, with codes and both numbers.
fn register() -> Gazetteer {
    // The town, its part, the street, the addresses' numbers, and the kilometres to the east.
    let rows = [
        (
            "Ostrava",
            "Přívoz",
            "Cihelní",
            "1575/14 14/3 141/20 900/142 7/14a 88/9",
            0.0,
        ),
        (
            "Ostrava",
            "Poruba",
            "Záhumenní",
            "2080/51a 2080/51 2081/51b",
            3.0,
        ),
        ("Ostrava", "Poruba", "U Cihelny", "14/2", 4.0),
        ("Ostrava", "Poruba", "nám. Dr. E. Beneše", "1/1", 5.0),
        ("Opava", "Opava", "Cihelní", "30/14", 30.0),
        ("Opava", "Opava", "Hrobnická", "40/1", 31.0),
        ("Opava", "Opava", "Náměstí 14. října", "5/5", 32.0),
        ("Opava", "Opava", "Jablonecká", "300/6 301/60", 33.0),
        ("Opava", "Opava", "Müllerova výšina", "50/2", 34.0),
        ("Hrobice", "Hrobice", "", "1 10 2", 60.0),
        ("Hrobice", "Dolany", "", "1", 62.0),
        ("České Budějovice", "Mladé", "", "3 4", 90.0),
        ("Nové České Budy", "Nové České Budy", "", "3", 120.0),
    ];
    let mut builder = Builder::default();
    let mut code = 0;
    for (town, part, street, numbers, east) in rows {
        let town = builder.place(Municipality, town, &format!("obec {town}"), None);
        let part = builder.place(Part, part, &format!("část {part}"), Some(town));
        let owner = if street.is_empty() {
            part
        } else {
            builder.place(Street, street, &format!("ulice {east}"), Some(town))
        };
        for (north, written) in (0..).zip(numbers.split(' ')) {
            let (house, door) = written.split_once('/').unwrap_or((written, ""));
            let [house, door] =
                [house, door].map(|number| Number::parse(number).unwrap_or_default());
            code += 1;
            let position = (written != "88/9").then(|| at(east, 0.02 * f64::from(north)));
            builder.address(
                owner,
                NewAddress {
                    code,
                    house,
                    door,
                    part: Some(part),
                    position,
                    ..NewAddress::default()
                },
            );
        }
    }
    builder.finish()
}

/// Makes a source as OpenStreetMap would have it: no codes, and only the number on the door.
fn map() -> Gazetteer {
    let mut builder = Builder::default();
    let town = builder.place(Municipality, "Ostrava", "", None);
    let street = builder.place(Street, "Cihelní", "", Some(town));
    let peak = builder.another(Peak, "Lysá hora", Some(town));
    builder.pin(peak, at(0.0, 8.0));
    for (door, north) in [("14", 0.01), ("77", 0.3)] {
        builder.address(
            street,
            NewAddress {
                door: Number::parse(door).unwrap(),
                position: Some(at(0.0, north)),
                ..NewAddress::default()
            },
        );
    }
    let region = builder.place(Region, "Západní kraj", "CZ099", None);
    builder.pin(region, at(5.0, 5.0));
    builder.add_ring(
        region,
        [
            at(-9.0, -9.0),
            at(20.0, -9.0),
            at(20.0, 20.0),
            at(-9.0, 20.0),
            at(-9.0, -9.0),
        ],
    );
    builder.finish()
}

fn locator_of(sources: Vec<Gazetteer>) -> Locator {
    Locator {
        sources: sources
            .into_iter()
            .map(|source| Index::from(source).into())
            .collect(),
    }
}

fn locator() -> Locator {
    let mut locator = locator_of(Gazetteer::read(&Gazetteer::write(&[register(), map()])).unwrap());
    let hide = stopa_protocol::Object {
        id: 1.into(),
        name: "Lysinský posed".into(),
        position: at(0.0, 6.0),
    };
    locator
        .sources
        .push(Index::from(locator.placed(&[hide])).into());
    locator
}

fn ask(q: &str) -> PlaceAnswer {
    locator().locate(&PlaceQuery {
        q: q.into(),
        ..PlaceQuery::default()
    })
}

fn names(answer: &PlaceAnswer) -> String {
    answer
        .items
        .iter()
        .map(|item| item.name.as_str())
        .collect::<Vec<_>>()
        .join("; ")
}

/// Asserts the names, joined by semicolons, and the warnings of the answer to `q`.
#[track_caller]
fn assert_finds(q: &str, expected: &str, warnings: &[PlaceWarning]) {
    let answer = ask(q);
    assert_eq!(
        (names(&answer).as_str(), &answer.warnings[..]),
        (expected, warnings),
        "{q}"
    );
    assert_eq!(
        answer.result_type == ResultType::StandardWithAddress,
        answer.items.iter().any(|item| item.kind == Address),
        "{q}"
    );
}

#[test]
fn a_name_starts_so_and_digits_with_no_slash_are_text() {
    assert_finds("ceske bud", "České Budějovice", &[]);
    assert_finds("namesti 14. rijna", "Náměstí 14. října", &[]);
    assert_finds("  MULLEROVA  visina", "Müllerova výšina", &[]);
    assert_finds("namesti 14 rijna", "Náměstí 14. října", &[OtherWords]);
    assert_finds("c", "", &[TooShort]);
    assert_finds("c*ni", "", &[]);
}

#[test]
fn with_a_comma_a_name_contains_the_text_in_a_settlement_that_starts_so() {
    assert_finds("cihel, ostr", "Cihelní; U Cihelny", &[]);
    assert_finds("cihel, poruba", "U Cihelny", &[]);
}

#[test]
fn a_number_after_a_slash_is_the_start_of_either_number() {
    assert_finds(
        "cihelni /14",
        "Cihelní 14/3; Cihelní 1575/14; Cihelní 30/14; Cihelní 7/14a; Cihelní 141/20; Cihelní 900/142",
        &[],
    );
}

#[test]
fn a_number_before_a_slash_or_a_space_is_exact() {
    for q in ["cihelni 14/", "cihelni /14 "] {
        assert_finds(q, "Cihelní 14/3; Cihelní 1575/14; Cihelní 30/14", &[]);
    }
}

#[test]
fn addresses_with_no_street_go_by_their_municipality_or_part() {
    assert_finds("hrobice /1", "Hrobice 1; Dolany 1; Hrobice 10", &[]);
    assert_finds(
        "hrob/1",
        "Hrobice 1; Hrobnická 40/1; Dolany 1; Hrobice 10",
        &[],
    );
    assert_finds("dolany 1/, hrobice", "Dolany 1", &[]);
}

#[test]
fn two_numbers_match_in_either_order() {
    for q in [
        "cihelni 14/1575",
        "cihelni 1575/14",
        "cihelni 14/15",
        "cihelni 1575/14 ",
    ] {
        assert_finds(q, "Cihelní 1575/14", &[]);
    }
    assert_finds("cihelni 14/15 ", "Cihelní; Cihelní", &[NumberNotFound]);
}

#[test]
fn the_letter_counts() {
    assert_finds("zahumenni 2080/51a", "Záhumenní 2080/51a", &[]);
    assert_finds("zahumenni 51B/", "Záhumenní 2081/51b", &[]);
    assert_finds(
        "zahumenni 2080/51",
        "Záhumenní 2080/51; Záhumenní 2080/51a",
        &[],
    );
}

#[test]
fn a_comma_confines_any_number_form() {
    assert_finds(
        "cihelni 14/, ostrava",
        "Cihelní 14/3; Cihelní 1575/14; U Cihelny 14/2",
        &[],
    );
    assert_finds("cihelni /1, opava", "Cihelní 30/14", &[]);
    assert_finds("Cihelní 1575 / 14, Ostrava", "Cihelní 1575/14", &[]);
    assert_finds("Cihelní 1575/14, 702 00 Ostrava", "Cihelní 1575/14", &[]);
}

#[test]
fn only_when_the_rules_find_nothing_it_tries_harder_and_says_so() {
    assert_finds(
        "Jablonecká 6",
        "Jablonecká 300/6; Jablonecká 301/60",
        &[SlashAssumed],
    );
    assert_finds(
        "ulice Cihelní 14 Opava",
        "Cihelní 30/14",
        &[SlashAssumed, CommaAssumed],
    );
    assert_finds("Hrobice č.p. 2", "Hrobice 2", &[SlashAssumed]);
    assert_finds("č.p. 2, 53352 Hrobice", "Hrobice 2", &[SlashAssumed]);
    assert_finds(
        "Cihelní 1575/14 Ostrava",
        "Cihelní 1575/14",
        &[CommaAssumed],
    );
    assert_finds(
        "Cihelní 9999/14 Opava",
        "Cihelní",
        &[CommaAssumed, NumberNotFound],
    );
    assert_finds("cihelni opava", "Cihelní", &[CommaAssumed]);
    for q in ["zahumeni", "zahmuenni", "sahumeni", "zahumenni, ostrva"] {
        assert_finds(q, "Záhumenní", &[TypingErrors]);
    }
    assert_finds(
        "zahumeni 51a",
        "Záhumenní 2080/51a",
        &[SlashAssumed, TypingErrors],
    );
    assert_finds("sahomeni", "", &[]);
    for q in ["náměstí Beneše", "benese", "nam dr e ben"] {
        assert_finds(q, "nám. Dr. E. Beneše", &[OtherWords]);
    }
    assert_finds("nám. 14. října", "Náměstí 14. října", &[OtherWords]);
}

/// Returns `parts` in each of their orders.
fn orders<'a>(parts: &[&'a str]) -> Vec<Vec<&'a str>> {
    if parts.is_empty() {
        return vec![Vec::new()];
    }
    let mut all = Vec::new();
    for at in 0..parts.len() {
        let mut others = parts.to_vec();
        let last = others.remove(at);
        for mut order in orders(&others) {
            order.push(last);
            all.push(order);
        }
    }
    all
}

#[test]
fn the_parts_of_an_address_may_come_in_any_order() {
    let with_or_without_commas: [(&[&str], &str); 6] = [
        (&["Cihelní", "14", "Opava"], "Cihelní 30/14"),
        (&["Cihelní", "1575/14", "Ostrava"], "Cihelní 1575/14"),
        (&["U Cihelny", "14", "702 00 Ostrava"], "U Cihelny 14/2"),
        (&["Jablonecká", "60", "9490 Opava"], "Jablonecká 301/60"),
        (&["Mladé", "č.p. 4", "České Budějovice"], "Mladé 4"),
        (&["Hrobice", "2"], "Hrobice 2"),
    ];
    for (parts, expected) in with_or_without_commas {
        for order in orders(parts) {
            for q in [order.join(", "), order.join(" ")] {
                assert_eq!(names(&ask(&q)), expected, "{q}");
            }
        }
    }
    for order in orders(&["Záhumenní 51b", "Poruba", "Ostrava"]) {
        let q = order.join(", ");
        assert_eq!(names(&ask(&q)), "Záhumenní 2081/51b", "{q}");
    }
}

#[test]
fn another_order_still_says_what_was_assumed_or_not_found() {
    assert_finds("Opava, Cihelní 14", "Cihelní 30/14", &[SlashAssumed]);
    assert_finds("Opava, Cihelní", "Cihelní", &[]);
    for q in [
        "Opava, Cihelní 99",
        "Cihelní, Opava, 99",
        "Cihelní, 99, Opava",
    ] {
        assert_finds(q, "Cihelní", &[SlashAssumed, NumberNotFound]);
    }
    for q in ["Cihelní, 746 01 Opava", "Cihelní, 9490 Opava"] {
        assert_finds(q, "Cihelní", &[]);
    }
    assert_finds(
        "Opava, Cihleni 14",
        "Cihelní 30/14",
        &[SlashAssumed, TypingErrors],
    );
    assert_finds("Hrobice, Cihelní 14", "", &[]);
}

#[test]
fn coordinates_are_a_result_in_every_spelling() {
    let place = Position::new(50.7359, 15.7396).unwrap();
    let written = [
        "50.7359, 15.7396",
        "50,7359N 15,7396E",
        "N 50°44.154' E 15°44.376'",
        "50°44'9.2\"N 15°44'22.6\"E",
    ]
    .map(String::from);
    let s_jtsk = stopa_coordinates::System::Sjtsk
        .write(place)
        .replace('-', "");
    for q in written
        .into_iter()
        .chain(stopa_coordinates::System::ALL.map(|system| system.write(place)))
        .chain([s_jtsk])
    {
        let [item] = &ask(&q).items[..] else {
            panic!("{q}")
        };
        assert!(
            item.kind == Coordinates && item.position().unwrap().distance_to(place) < Metres(2.0),
            "{q}"
        );
    }
    assert!(
        ask("14 15")
            .items
            .iter()
            .all(|item| item.kind != Coordinates)
    );
}

#[test]
fn a_candidate_has_its_levels_and_says_whose_coordinates_it_has() {
    let answer = ask("cihelni 88/");
    let item = &answer.items[0];
    let levels: Vec<(PlaceKind, &str)> = item
        .levels
        .iter()
        .map(|level| (level.kind, level.code.as_str()))
        .collect();
    assert_eq!(
        levels,
        [
            (Street, "ulice 0"),
            (Part, "část Přívoz"),
            (Municipality, "obec Ostrava"),
            (Region, "CZ099")
        ]
    );
    assert_eq!(
        (item.label.as_str(), item.code.as_str(), item.located_by),
        ("Cihelní 88/9, Přívoz, Ostrava", "6", Some(Street))
    );
    assert!(
        answer.warnings == [Approximate]
            && item.position().unwrap().distance_to(at(0.0, 0.04)) < Metres(1.0)
    );
    assert_finds("cihelni 77/", "Cihelní 77", &[]);
    assert_finds("ostrava", "Ostrava", &[]);
}

#[test]
fn rank_goes_by_own_objects_exactness_nearness_and_size_within_a_parent() {
    let labels = |q: &str, within: &str, centre: Option<Position>| {
        let lat = centre.map(Position::lat);
        let lon = centre.map(Position::lon);
        let answer = locator().locate(&PlaceQuery {
            q: q.into(),
            within: Some(within.into()),
            limit: Some(2),
            lat,
            lon,
        });
        let labels = answer.items.into_iter().map(|item| item.label);
        let warnings = answer.warnings.iter().map(|warning| format!("{warning:?}"));
        labels.chain(warnings).collect::<Vec<_>>().join("; ")
    };
    assert_eq!(
        labels("lys", "", None),
        "Lysinský posed, Ostrava; Lysá hora, Ostrava"
    );
    assert_eq!(
        labels("cihelni", "", None),
        "Cihelní, Přívoz, Ostrava; Cihelní, Opava"
    );
    assert_eq!(
        labels("cihelni", "", Some(at(28.0, 0.0))),
        "Cihelní, Opava; Cihelní, Přívoz, Ostrava"
    );
    for parent in ["Západní kraj", "CZ099", "ostrava", "obec Ostrava", "priv"] {
        assert_eq!(
            labels("cihelni", parent, None),
            "Cihelní, Přívoz, Ostrava",
            "{parent}"
        );
    }
    assert_eq!(labels("cihelni", "Brno", None), "NoSuchParent");
}

#[test]
fn a_position_is_told_by_a_place_near_it() {
    let told = |east, north| {
        let told = locator().describe(at(east, north))?;
        Some((
            told.place.name,
            told.distance.0.round(),
            told.bearing.round(),
        ))
    };
    assert_eq!(told(0.3, 8.3), Some(("Lysá hora".into(), 424.0, 45.0)));
    assert_eq!(
        told(0.0, 5.9),
        Some(("Lysinský posed".into(), 100.0, 180.0))
    );
    assert_eq!(
        told(2.98, 0.0),
        Some(("Záhumenní 2080/51a".into(), 20.0, 270.0))
    );
    assert_eq!(told(0.0, 50.0), None);
}

#[test]
fn tiles_cut_from_a_source_answer_as_the_whole_does() {
    let whole = Index::from(register());
    let cuts = [
        [at(-1.0, -1.0), at(3.5, 0.03)],
        [at(-1.0, 0.03), at(3.5, 1.0)],
        [at(3.5, -1.0), at(200.0, 1.0)],
    ]
    .map(|corners| whole.cut(corners));
    assert_eq!(
        (
            cuts[0].address_count(),
            cuts.iter().map(Gazetteer::address_count).sum::<usize>()
        ),
        (4, register().address_count())
    );
    for q in ["cihelni /", "cihel, ostr", "op", "hrob/1"] {
        let items = |sources| {
            let mut items = locator_of(sources)
                .locate(&PlaceQuery {
                    q: q.into(),
                    ..PlaceQuery::default()
                })
                .items;
            items.sort_by_key(|item| item.code.clone());
            items
        };
        assert_eq!(items(cuts.to_vec()), items(vec![register()]), "{q}");
    }
}

#[path = "../../../tests/support/mutate.rs"]
mod mutate;

#[test]
fn no_query_and_no_damaged_file_panics() {
    let locator = locator();
    let mut answered = 0;
    for bytes in ["Cihelní 1575/14a, Ostrava", "nám. Dr. E. Beneše 1 Ostrava"]
        .iter()
        .flat_map(|q| mutate::mutations(q.as_bytes(), 3000))
    {
        let q = String::from_utf8_lossy(&bytes).into_owned();
        let query = PlaceQuery {
            within: (q.len() < 4).then(|| q.clone()),
            q,
            ..PlaceQuery::default()
        };
        answered += usize::from(!locator.locate(&query).items.is_empty());
    }
    assert!((1000..6000).contains(&answered), "{answered}");

    let file = Gazetteer::write(&[register(), map()]);
    let read = mutate::mutations(&file, 3000).filter_map(|bytes| Gazetteer::read(&bytes).ok());
    let used = read.map(locator_of).map(|damaged| {
        (
            damaged.locate(&PlaceQuery {
                q: "cihelni /1".into(),
                ..PlaceQuery::default()
            }),
            damaged.describe(at(0.0, 0.0)),
        )
    });
    assert!((1..3000).contains(&used.count()));
    assert!(
        Gazetteer::read(b"stopa-places 2\n")
            .unwrap_err()
            .contains("newer")
    );
}
