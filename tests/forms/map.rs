//! The forms of the map's overlays and the unit's own places.

use stopa_domain::{Metres, Position};
use stopa_protocol::requests::{
    AddOverlay, ChangeObject, ImportObjects, ListObjects, RemoveObject, RemoveOverlay, SaveObject,
};
use stopa_protocol::{Object, ObjectChange, Overlay};

use super::{Case, Desk};

const ENTER: char = '\u{e007}';

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-map").await;
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![
        saving_an_object(),
        renaming_an_object(),
        moving_an_object(),
        removing_an_object(),
        importing_objects(),
        adding_an_overlay(),
        removing_an_overlay(),
    ]
}

async fn objects(desk: &Desk) -> Vec<Object> {
    desk.second.fetch(ListObjects { after: 0 }).await
}

async fn object_names(desk: &Desk) -> Vec<String> {
    let objects = objects(desk).await;
    objects.into_iter().map(|object| object.name).collect()
}

async fn second_adds(desk: &Desk, id: u128, name: &str) {
    let object = Object {
        id: id.into(),
        name: name.into(),
        position: desk.unit.east(-900.0),
    };
    desk.second.send(SaveObject {}, &object).await;
}

/// Changes the user's object, whose name comes first in the alphabet.
async fn second_changes(desk: &Desk, name: Option<&str>, position: Option<Position>) {
    let object = objects(desk).await[0].id;
    let name = name.map(String::from);
    let change = ObjectChange { name, position };
    desk.second.send(ChangeObject { object }, &change).await;
}

fn saving_an_object() -> Case {
    Case::new("saving a place as an object")
        .covers::<SaveObject>()
        .bring_up(async |desk| {
            desk.draws("sectors", "true").await;
            desk.click_map(desk.unit.east(400.0)).await;
            desk.press("Použít toto místo").await;
        })
        .act(async |desk| {
            desk.fill("object", &format!("Bouda{ENTER}{ENTER}")).await;
        })
        .meanwhile(async |desk| second_adds(desk, 1, "Posed").await)
        .check(async |desk| assert_eq!(object_names(desk).await, ["Bouda", "Posed"]))
}

fn renaming_an_object() -> Case {
    Case::new("renaming an object that another moves")
        .covers::<ChangeObject>()
        .bring_up(async |desk| desk.shows(".pointed", &["Přesunout"]).await)
        .act(async |desk| desk.fill("object", &format!(" u lesa{ENTER}")).await)
        .meanwhile(async |desk| second_changes(desk, None, Some(desk.unit.east(450.0))).await)
        .check(async |desk| {
            let object = objects(desk).await.remove(0);
            assert_eq!(object.name, "Bouda u lesa");
            assert!(object.position.distance_to(desk.unit.east(450.0)) < Metres(1.0));
        })
}

fn moving_an_object() -> Case {
    Case::new("moving an object that another renames")
        .covers::<ChangeObject>()
        .bring_up(async |desk| desk.press("Přesunout").await)
        .act(async |desk| desk.click_map(desk.unit.east(-300.0)).await)
        .meanwhile(async |desk| second_changes(desk, Some("Chata"), None).await)
        .check(async |desk| {
            let object = objects(desk).await.remove(0);
            assert_eq!(object.name, "Chata");
            assert!(object.position.distance_to(desk.unit.east(-300.0)) < Metres(30.0));
            desk.holds("document.querySelector('[name=object]').value == 'Chata'")
                .await;
        })
}

fn removing_an_object() -> Case {
    Case::new("removing an object, and undoing that")
        .covers::<RemoveObject>()
        .act(async |desk| desk.double_press("Odebrat objekt").await)
        .meanwhile(async |desk| second_adds(desk, 2, "Seník").await)
        .check(async |desk| {
            assert_eq!(object_names(desk).await, ["Posed", "Seník"]);
            desk.shows(".toast", &["Chata"]).await;
            let undo = desk.texts(".toast button").await.remove(0);
            desk.press(&undo).await;
            let is_back = async || object_names(desk).await == ["Chata", "Posed", "Seník"];
            desk.until("the undoing", async || is_back().await.then_some(()))
                .await;
        })
}

/// Writes a file, and gives it to the field of this name.
async fn choose_file(desk: &Desk, field: &str, name: &str, content: &str) {
    let file = desk.folder.path().join(name);
    std::fs::write(&file, content).unwrap();
    desk.fill(field, file.to_str().unwrap()).await;
}

fn importing_objects() -> Case {
    Case::new("importing objects")
        .covers::<ImportObjects>()
        .bring_up(async |desk| {
            desk.press("Vrstvy").await;
            desk.press("Vlastní objekty jako CSV").await;
        })
        .act(async |desk| {
            let place = desk.unit.east(700.0);
            let (lat, lon) = (place.lat(), place.lon());
            let table = format!("Název;Souřadnice\nMost;{lat:.5} {lon:.5}\n");
            choose_file(desk, "objects", "objects.csv", &table).await;
        })
        .meanwhile(async |desk| second_adds(desk, 3, "Tunel").await)
        .check(async |desk| {
            let expected = ["Chata", "Most", "Posed", "Seník", "Tunel"];
            assert_eq!(object_names(desk).await, expected);
        })
}

fn short_track(start: Position) -> String {
    let point = |at: Position| format!(r#"<trkpt lat="{}" lon="{}"/>"#, at.lat(), at.lon());
    let points = point(start) + &point(start.moved(Metres(200.0), Metres(200.0)));
    format!("<gpx><trk><trkseg>{points}</trkseg></trk></gpx>")
}

async fn second_lays_over(desk: &Desk, name: &str) {
    let route = format!("/searches/{}/overlays?name={name}", desk.search.id);
    let track = short_track(desk.unit.east(-300.0)).into_bytes();
    let added = desk.second.upload::<Overlay>("POST", &route, track).await;
    added.unwrap();
}

async fn overlay_names(desk: &Desk) -> Vec<String> {
    let overlays = desk.stored_search().await.overlays;
    overlays.into_iter().map(|overlay| overlay.name).collect()
}

fn adding_an_overlay() -> Case {
    Case::new("adding an overlay")
        .covers::<AddOverlay>()
        .act(async |desk| {
            choose_file(desk, "overlay", "mine.gpx", &short_track(desk.unit.place)).await;
        })
        .meanwhile(async |desk| second_lays_over(desk, "first.gpx").await)
        .check(async |desk| assert_eq!(overlay_names(desk).await, ["first.gpx", "mine.gpx"]))
}

fn removing_an_overlay() -> Case {
    Case::new("removing an overlay")
        .covers::<RemoveOverlay>()
        .bring_up(async |desk| {
            desk.press("Odebrat mine.gpx").await;
            desk.shows(".question-card", &["mine.gpx"]).await;
        })
        .act(async |desk| desk.double_press("Odebrat vrstvu").await)
        .meanwhile(async |desk| second_lays_over(desk, "second.gpx").await)
        .check(async |desk| assert_eq!(overlay_names(desk).await, ["first.gpx", "second.gpx"]))
}
