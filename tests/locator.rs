//! The locator's imports, its command and its routes. Its grammar is tested in its own crate.

use std::path::Path;

use serde_json::{Value, json};
use stopa_domain::{Metres, PlaceKind, Position};
use stopa_protocol::*;

use crate::support::cli::{LIECHTENSTEIN, Outcome, PRACTICE, stopa};
use crate::support::real_data;
use crate::support::register::{HEADINGS, file, village};
use crate::support::server::Api;
use crate::support::unit::Unit;

fn import(data: &Path, what: &str, content: impl AsRef<[u8]>) -> std::process::Command {
    std::fs::write(data.join("file"), content).unwrap();
    let mut command = stopa(data, &format!("{what} import"));
    command.arg(data.join("file"));
    command
}

fn locate(data: &Path, query: &str, options: &str) -> Value {
    stopa(data, &format!("locate {options}")).arg(query).json()
}

fn labels(answer: &Value) -> Vec<&str> {
    answer["items"]
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item["label"].as_str().unwrap())
        .collect()
}

#[test]
fn the_register_reads_the_same_however_it_was_saved_and_a_failed_import_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let place = Position::new(50.69, 15.73).unwrap();
    let data = folder.path();
    let rows = village(place);
    assert!(
        stopa(data, "locate pec")
            .fails()
            .contains("addresses import")
    );
    assert_eq!(
        import(data, "addresses", file(&rows)).json(),
        json!({ "addresses": 4, "municipalities": 1, "without_coordinates": 1, "warnings": [] })
    );
    let summary = || {
        let items = locate(data, "zlut /", "")["items"]
            .as_array()
            .unwrap()
            .clone();
        items
            .iter()
            .map(|item| ["code", "label", "lat", "lon", "located_by"].map(|key| item[key].clone()))
            .collect::<Vec<_>>()
    };
    let clean = summary();
    assert_eq!(
        clean
            .iter()
            .map(|item| item[4].as_str().unwrap())
            .collect::<Vec<_>>(),
        ["street", "address", "address"]
    );
    assert!(
        Position::new(clean[1][2].as_f64().unwrap(), clean[1][3].as_f64().unwrap())
            .unwrap()
            .distance_to(place)
            < Metres(2.0)
    );

    let text = format!("{HEADINGS}\r\n{rows}");
    let older = text.lines().map(|line| {
        line.split(';')
            .enumerate()
            .filter(|(at, _)| ![3, 5, 9].contains(at))
            .map(|(_, cell)| cell)
            .collect::<Vec<_>>()
            .join(";")
            + "\n"
    });
    let saved: [Vec<u8>; 5] = [
        format!("\u{feff}{text}").into(),
        text.replace(';', ",").into(),
        file(
            &rows
                .replace(".25;", ",25;")
                .replace(".5;", ",50;")
                .replace("2013-12-05T00:00:00", "05.12.2013 0:00"),
        ),
        older
            .collect::<String>()
            .replace("Název obvodu Prahy", "Název MOP")
            .into(),
        stopa_geodata::export::zipped(&[
            ("CSV/a.csv".into(), file(&rows)),
            ("CSV/again.CSV".into(), file(&rows)),
        ])
        .unwrap(),
    ];
    for (index, content) in saved.into_iter().enumerate() {
        import(data, "addresses", content).succeeds();
        assert_eq!(summary(), clean, "{index}");
    }
    for (content, cause) in [
        (b"a;b\n1;2".to_vec(), "not a RÚIAN"),
        (file(&rows.replace(";č.p.;", ";č.p.;x")), "line 2"),
        (file(""), "no addresses"),
    ] {
        assert!(
            import(data, "addresses", content).fails().contains(cause),
            "{cause}"
        );
        assert_eq!(summary(), clean);
    }
    let partly = import(data, "addresses", file(&rows.replace("12;500", "x;500"))).json();
    assert!(
        partly["addresses"] == 3
            && partly["warnings"][0]
                .as_str()
                .unwrap()
                .contains("line 3: it is left out, since its Kód ADM is \"x\""),
        "{partly}"
    );
}

#[test]
fn a_regions_map_the_register_and_outlines_answer_as_one() {
    let data = PRACTICE.data_folder();
    let data = data.path();
    let house = &locate(data, "stoparov 1/", "")["items"][0];
    let place = Position::new(
        house["lat"].as_f64().unwrap(),
        house["lon"].as_f64().unwrap(),
    )
    .unwrap();
    assert_eq!(
        (&house["label"], &house["code"]),
        (&json!("Stopařov 1"), &json!(""))
    );
    import(
        data,
        "addresses",
        file(&village(place.moved(Metres(-590.0), Metres(0.0))).replace(";900;", ";1;")),
    )
    .succeeds();
    let merged = locate(data, "stoparov 1/", "");
    assert_eq!(
        (labels(&merged), &merged["items"][0]["code"]),
        (vec!["Stopařov 1"], &json!("13"))
    );
    assert_eq!(labels(&locate(data, "stoparov", "")), ["Stopařov"]);

    let area = |west: f64, name: &str| {
        let ring = [
            [west, 49.0],
            [west + 1.0, 49.0],
            [west + 1.0, 50.0],
            [west, 50.0],
            [west, 49.0],
        ];
        let properties = json!({ "KOD_OKRES": west, "NAZ_LAU1": name, "NAZ_CZNUTS3": "Kraj" });
        json!({
            "type": "Feature",
            "properties": properties,
            "geometry": { "type": "Polygon", "coordinates": [ring] },
        })
    };
    let districts = json!({
        "type": "FeatureCollection",
        "features": [area(15.0, "Tady"), area(16.0, "Jinde")],
    })
    .to_string();
    assert_eq!(
        import(data, "outlines", districts).json(),
        json!({ "outlines": { "district": 2 } })
    );
    assert_eq!(
        ["Tady", "Jinde"].map(|parent| labels(&locate(
            data,
            "zlut",
            &format!("--within {parent}")
        ))
        .len()),
        [1, 0]
    );
    let peak = &locate(data, "oharuv", "")["items"][0];
    assert_eq!(
        (
            &peak["kind"],
            &peak["levels"].as_array().unwrap().last().unwrap()["name"]
        ),
        (&json!("peak"), &json!("Tady"))
    );
    let beside = Position::new(peak["lat"].as_f64().unwrap(), peak["lon"].as_f64().unwrap())
        .unwrap()
        .moved(Metres(85.0), Metres(85.0));
    let description = locate(data, &beside.to_string(), "")["description"]
        .as_str()
        .unwrap()
        .replace('\u{a0}', " ");
    assert!(
        description.starts_with("120 m north-east of Ohařův vrch"),
        "{description}"
    );
}

#[tokio::test]
async fn a_key_opens_only_the_locator_and_imports_and_objects_show_at_once() {
    let unit = Unit::new().await;
    let key: Key = unit
        .administrator
        .post(
            "/keys",
            &NewKey {
                name: "KOPIS".into(),
                scope: Default::default(),
            },
        )
        .await;
    let other = Api {
        token: key.secret.unwrap(),
        ..unit.server.nobody()
    };
    let found = async |query: &str| {
        other
            .get::<PlaceAnswer>(&format!("/locate?q={query}"))
            .await
            .items
    };
    assert_eq!(found("zlutoucka").await, []);
    import(unit.data.path(), "addresses", file(&village(unit.place))).succeeds();
    assert_eq!(found("zlutoucka+14/1575").await[0].code, "11");

    let upload = async |rows: &str| {
        unit.commander
            .upload::<ObjectImport>(
                "POST",
                "/objects.csv",
                format!("Název;Šířka;Délka\n{rows}").into(),
            )
            .await
            .unwrap()
    };
    let hunting_stand = format!(
        "=Posed;{};{}\n",
        unit.east(2000.0).lat(),
        unit.east(2000.0).lon()
    )
    .replace('.', ",");
    let refused = upload(&format!("{hunting_stand}Závora;50 44;\n;50;15\n")).await;
    assert_eq!(
        (
            refused
                .problems
                .iter()
                .map(|problem| problem.row)
                .collect::<Vec<_>>(),
            found("posed").await
        ),
        (vec![3, 4], vec![])
    );
    assert_eq!(upload(&hunting_stand).await.added, 1);
    let saved = unit
        .commander
        .request("GET", "/objects.csv")
        .send()
        .await
        .unwrap()
        .bytes()
        .await
        .unwrap()
        .to_vec();
    assert_eq!(
        unit.commander
            .upload::<ObjectImport>("POST", "/objects.csv", saved)
            .await
            .unwrap()
            .known,
        1
    );
    let description: Description = other
        .get(&format!(
            "/describe?lat={}&lon={}",
            unit.place.lat(),
            unit.east(2030.0).lon()
        ))
        .await;
    assert_eq!(
        (
            description.place.kind,
            description.distance.0.round(),
            description.bearing.round()
        ),
        (PlaceKind::Object, 30.0, 90.0)
    );
    assert_eq!(
        labels(&locate(unit.data.path(), "=pos", "")),
        [description.place.label]
    );
    assert_eq!(
        unit.commander
            .refusal(
                "DELETE",
                &format!("/objects/{}", description.place.code),
                &()
            )
            .await,
        None
    );
    assert_eq!(found("posed").await, []);

    import(
        unit.data.path(),
        "codes",
        "Kód okresu;NUTS 4;Kód ADM;IDOB\n3610;CZ0525;11;990001\n;;12;990002\n",
    )
    .succeeds();
    assert!(
        import(unit.data.path(), "codes", "Kód ADM;IDOB\n11;1\n11;2\n")
            .fails()
            .contains("line 3")
    );
    for (route, code) in [
        ("district/3610/gis", "CZ0525"),
        ("district/cz0525/register", "3610"),
        ("house/990002/register", "12"),
        ("house/3610/gis", "unknown"),
    ] {
        assert_eq!(
            other
                .get::<ConvertedCode>(&format!("/codes/{route}"))
                .await
                .code,
            code
        );
    }
    assert_eq!(
        stopa(unit.data.path(), "codes convert house 11 --to gis").succeeds(),
        "990001\n"
    );

    std::fs::write(unit.data.path().join("places/address.bin"), "damaged").unwrap();
    let answer: PlaceAnswer = other.get("/locate?q=oharuv").await;
    assert_eq!(
        (answer.items.len(), answer.warnings),
        (1, vec![PlaceWarning::SourceUnreadable])
    );
    assert_eq!(
        other.refusal("GET", "/searches", &()).await,
        Some(ErrorCode::LoggedOut)
    );
    assert_eq!(
        unit.administrator
            .refusal("DELETE", &format!("/keys/{}", key.id), &())
            .await,
        None
    );
    assert_eq!(
        other.refusal("GET", "/locate?q=pec", &()).await,
        Some(ErrorCode::LoggedOut)
    );
}

#[test]
#[ignore = "needs STOPA_TEST_DATA"]
fn a_whole_czech_region_and_liechtensteins_map_are_found() {
    let data = LIECHTENSTEIN.data_folder();
    let data = data.path();
    let imported = stopa(data, "addresses import")
        .arg(real_data(
            "addresses/ruian_kralovehradecky_kraj_20220430.zip",
        ))
        .json();
    assert_eq!(
        ["addresses", "without_coordinates", "warnings"].map(|key| imported[key].clone()),
        [json!(174_741), json!(1819), json!([])]
    );
    stopa(data, "outlines import")
        .arg(real_data("addresses/kraje_simplified.geojson"))
        .succeeds();
    let house = &locate(data, "pec pod snezkou 1/", "--within 3085")["items"][0];
    assert_eq!(
        (&house["code"], &house["levels"][2]["name"]),
        (&json!("21045739"), &json!("Královéhradecký kraj"))
    );
    for (query, label) in [
        ("stadtle 43/, vaduz", "Städtle 43, Vaduz"),
        ("Städtle 38, Vaduz", "Städtle 38, Vaduz"),
        ("Vaduz, Städtle 38", "Städtle 38, Vaduz"),
        ("9490 Vaduz, 38 Städtle", "Städtle 38, Vaduz"),
        ("Vaduz Städtle 38", "Städtle 38, Vaduz"),
        ("malbun", "Malbun, Triesenberg"),
        ("pfalzerhutte", "Pfälzerhütte"),
    ] {
        assert!(
            labels(&locate(data, query, ""))[0].starts_with(label),
            "{}",
            locate(data, query, "")
        );
    }
}
