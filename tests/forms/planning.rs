//! The forms of the plan, of its sectors and resources, and of the search's details.

use fantoccini::Locator;
use serde_json::json;
use stopa_coordinates::System;
use stopa_domain::{
    Category, Condition, Factor, Metres, Position, SearchKind, SectorState, Sex, Unit,
};
use stopa_protocol::requests::{
    DetailsChange, EditDetails, EditSectors, ImportSectors, MissingPersonChange, OpenSearch,
    ReplanSearch, UndoSectorEdit, UploadPersonPhoto,
};
use stopa_protocol::{Place, PlanInput, Search, Sector, SectorChange};
use stopa_texts::{Language, text};

use super::{Case, Desk};

/// The key that moves a slider down a step.
const LEFT: &str = "\u{e012}";
/// The key of the person whom the second writer adds. It sorts after any that the console makes.
const THEIR_PERSON: &str = "theirs";

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-planning").await;
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![
        two_sightings(),
        one_input(),
        sector_state(),
        undoing(),
        importing(),
        resources(),
        details(),
        describing_a_person(),
        removing_a_person(),
        new_search(),
    ]
}

pub fn czech(key: &str) -> String {
    text!(Language::Czech, key)
}

/// Presses the buttons whose texts have these keys, in turn.
pub async fn press(desk: &Desk, keys: &[&str]) {
    for key in keys {
        desk.press(&czech(key)).await;
    }
}

/// Types over the field that comes at `index` among those that match, and leaves it.
async fn retype(desk: &Desk, selector: &str, index: usize, text: &str) {
    let fields = desk.client.find_all(Locator::Css(selector)).await.unwrap();
    let keys = format!("\u{e009}a\u{e000}{text}\t");
    fields[index].send_keys(&keys).await.unwrap();
}

/// Changes the plan's inputs as the second writer.
async fn second_replans(desk: &Desk, change: impl FnOnce(&mut PlanInput)) {
    let search = desk.stored_search().await;
    let mut input = search.plan.clone();
    change(&mut input);
    assert_eq!(desk.unit.replan(&search, input).await, None);
}

pub async fn sectors(desk: &Desk) -> Vec<Sector> {
    desk.unit.plan(&desk.search).await.sectors
}

/// Returns the sector whose name was noted as `note`.
pub async fn noted_sector(desk: &Desk, note: &str) -> Sector {
    let name: String = desk.noted(note);
    let mut sectors = sectors(desk).await.into_iter();
    sectors.find(|sector| sector.name == name).unwrap()
}

/// Sets the state of the sector that was noted as `theirs`, as the second writer.
pub async fn second_marks(desk: &Desk, state: SectorState) {
    let sector = noted_sector(desk, "theirs").await;
    let change = SectorChange::SetState { state };
    let edit = desk.unit.edit(&desk.search, &[&sector], change).await;
    edit.unwrap();
}

async fn second_describes(desk: &Desk, key: &str, change: MissingPersonChange) {
    let change = DetailsChange::Person(key.into(), change);
    desk.second_changes(change).await;
}

fn two_sightings() -> Case {
    Case::new("two commanders each add a sighting, and one does so twice")
        .covers::<ReplanSearch>()
        .bring_up(async |desk| {
            press(desk, &["step-plan", "tab-zones"]).await;
            desk.shows(".summary", &["sektor"]).await;
        })
        .act(async |desk| {
            for _ in 0..2 {
                press(desk, &["point"]).await;
                desk.shows(".prompt", &[&czech("click-sighting")]).await;
                desk.click_map(desk.unit.east(200.0)).await;
                desk.holds("!document.querySelector('.prompt')").await;
            }
            desk.fill("percent", LEFT).await;
        })
        .meanwhile(async |desk| {
            let theirs = Place::Point(desk.unit.east(-200.0));
            second_replans(desk, |input| input.sightings.push(theirs.into())).await;
        })
        .check(async |desk| {
            let plan = desk.stored_search().await.plan;
            assert_eq!((plan.percent, plan.sightings.len()), (30, 3));
            for (sighting, metres) in plan.sightings.iter().zip([0.0, 200.0, -200.0]) {
                let place = sighting.place.anchor().unwrap();
                assert!(place.distance_to(desk.unit.east(metres)) < Metres(30.0));
            }
        })
}

fn one_input() -> Case {
    Case::new("two commanders each move the slider")
        .covers::<ReplanSearch>()
        .bring_up(async |desk| desk.shows(".slider", &["30 %"]).await)
        .act(async |desk| desk.fill("percent", LEFT).await)
        .meanwhile(async |desk| second_replans(desk, |input| input.percent = 40).await)
        .ends_in_conflict("Jiný velitel")
        .check(async |desk| {
            assert_eq!(desk.stored_search().await.plan.percent, 40);
            desk.shows(".slider", &["40 %"]).await;
            press(desk, &["close"]).await;
        })
}

fn sector_state() -> Case {
    Case::new("a sector's state")
        .covers::<EditSectors>()
        .covers_edit(SectorChange::SetState {
            state: SectorState::Risky,
        })
        .bring_up(async |desk| {
            let sectors = sectors(desk).await;
            let mine = &sectors[0].name;
            desk.note("mine", mine);
            desk.note("theirs", &sectors[1].name);
            press(desk, &["step-plan", "theme-sectors"]).await;
            desk.press(mine).await;
            press(desk, &["sector-in-progress"]).await;
            desk.shows(".sector-list .in-progress", &[mine]).await;
        })
        .act(async |desk| {
            desk.double_press(&czech("sector-risky")).await;
            // It would take back the change before the one that is waiting.
            press(desk, &["undo"]).await;
            desk.shows(".notices", &[&czech("undo-must-wait")]).await;
            press(desk, &["close"]).await;
        })
        .meanwhile(async |desk| second_marks(desk, SectorState::InProgress).await)
        .check(async |desk| {
            assert_eq!(noted_sector(desk, "mine").await.state, SectorState::Risky);
            let theirs = noted_sector(desk, "theirs").await;
            assert_eq!(theirs.state, SectorState::InProgress);
        })
}

fn undoing() -> Case {
    Case::new("undoing the last of two edits")
        .covers::<UndoSectorEdit>()
        .act(async |desk| desk.double_press(&czech("undo")).await)
        .meanwhile(async |desk| second_marks(desk, SectorState::Risky).await)
        .check(async |desk| {
            let mine = noted_sector(desk, "mine").await;
            assert_eq!(mine.state, SectorState::InProgress);
            assert_eq!(noted_sector(desk, "theirs").await.state, SectorState::Risky);

            // The edit before it is the next to go.
            press(desk, &["undo"]).await;
            desk.until("the first edit is undone", async || {
                let state = noted_sector(desk, "mine").await.state;
                (state == SectorState::NotStarted).then_some(())
            })
            .await;
        })
}

fn importing() -> Case {
    Case::new("a line task from a file")
        .covers::<ImportSectors>()
        .bring_up(async |desk| press(desk, &["step-plan", "theme-sectors"]).await)
        .act(async |desk| {
            let ends = [desk.unit.east(-150.0), desk.unit.east(150.0)];
            let coordinates = ends.map(|end| [end.lon(), end.lat()]);
            let geometry = json!({ "type": "LineString", "coordinates": coordinates });
            let line = json!({ "type": "Feature", "properties": {}, "geometry": geometry });
            let content = json!({ "type": "FeatureCollection", "features": [line] });
            let file = desk.folder.path().join("line.geojson");
            std::fs::write(&file, content.to_string()).unwrap();
            desk.fill("sectors", &file.display().to_string()).await;
        })
        .meanwhile(async |desk| second_marks(desk, SectorState::NotStarted).await)
        .check(async |desk| {
            let sectors = sectors(desk).await;
            let lines = sectors.iter().filter(|sector| sector.line_task.is_some());
            assert_eq!(lines.count(), 1);
            let theirs = noted_sector(desk, "theirs").await;
            assert_eq!(theirs.state, SectorState::NotStarted);

            press(desk, &["tab-zones"]).await;
            let areas = format!("{} sektor", sectors.len() - 1);
            desk.shows(".summary h2", &[&areas, "1 liniový úkol"]).await;
        })
}

fn resources() -> Case {
    Case::new("the resources")
        .covers_change(DetailsChange::UnitsAtHand(Unit::Dog, None))
        .covers_change(DetailsChange::DeadlineHours(None))
        .covers_change(DetailsChange::LineTaskKmh(None))
        .covers_change(DetailsChange::Condition(Condition::Heat, true))
        .covers_change(DetailsChange::ParksAreEmpty(true))
        .covers_change(DetailsChange::Urgency(Factor::Health, true))
        .covers_change(DetailsChange::UnitSpeed(Unit::Helicopter, None))
        .bring_up(async |desk| {
            press(desk, &["step-plan", "tab-resources"]).await;
            desk.replace("dog", "4\t").await;
            desk.holds("document.querySelector('[data-save=saved] [name=dog]')")
                .await;
            desk.replace("dog", "2,5\t").await;
            desk.shows(".notices", &["celé číslo"]).await;
            let forces = desk.stored_search().await.details.forces;
            assert_eq!(forces.at_hand[&Unit::Dog], 4);
            press(desk, &["close", "conditions", "urgency", "other-units"]).await;
        })
        .act(async |desk| {
            desk.replace("dog", "20\t").await;
            let unsaved_row = ".units.main tr:has([data-save=unsaved] [name=dog])";
            desk.shows(unsaved_row, &["…"]).await;
            desk.replace("deadline", "5\t").await;
            desk.replace("line-speed", "2,5\t").await;
            desk.replace("own-speed", "300\t").await;
            for key in ["condition-heat", "parks-are-empty", "factor-health"] {
                desk.double_press(&czech(key)).await;
            }
        })
        .meanwhile(async |desk| {
            let theirs = DetailsChange::UnitsAtHand(Unit::Line, Some(30));
            desk.second_changes(theirs).await;
            let theirs = DetailsChange::Condition(Condition::Fog, true);
            desk.second_changes(theirs).await;
        })
        .check(async |desk| {
            let details = desk.stored_search().await.details;
            let forces = details.forces;
            assert_eq!(
                Vec::from_iter(forces.ticked()),
                [Condition::Heat, Condition::Fog]
            );
            assert_eq!(
                Vec::from_iter(forces.at_hand),
                [(Unit::Dog, 20), (Unit::Line, 30)]
            );
            assert_eq!(Vec::from_iter(forces.speeds), [(Unit::Helicopter, 300.0)]);
            assert_eq!((forces.deadline_h, forces.line_task_kmh), (5, Some(2.5)));
            assert!(forces.parks_are_empty && details.urgency[&Factor::Health]);
            desk.holds("!document.querySelector('.units.main').innerText.includes('…')")
                .await;
        })
}

fn details() -> Case {
    const MEETING_POINTS: &str = ".meeting-point input";
    let anywhere = Position::new(50.0, 15.0).unwrap();
    Case::new("the search's details")
        .covers::<EditDetails>()
        .in_file("steps/details.rs")
        .covers_change(DetailsChange::Description(String::new()))
        .covers_change(DetailsChange::AddPerson(String::new()))
        .covers_change(DetailsChange::ContactName(String::new()))
        .covers_change(DetailsChange::ContactPhone(String::new()))
        .covers_change(DetailsChange::MeetingPoint(anywhere))
        .covers_change(DetailsChange::ForcesMeetingPoint(anywhere))
        .covers_change(DetailsChange::Title(String::new()))
        .covers_change(DetailsChange::Kind(SearchKind::Test))
        .bring_up(async |desk| {
            press(desk, &["step-call-out", "more-details"]).await;
            let place = desk.unit.place;
            let swapped = format!("{}, {}", place.lon(), place.lat());
            retype(desk, MEETING_POINTS, 0, &swapped).await;
            desk.shows(".question-card", &["km od místa"]).await;
            press(desk, &["cancel"]).await;
            assert_eq!(desk.stored_search().await.details.meeting_point, None);
        })
        .act(async |desk| {
            desk.replace("description", "Červená čepice\t").await;
            desk.double_press(&czech("add-missing-person")).await;
            desk.replace("contact-name", "Dcera\t").await;
            desk.replace("contact-phone", "112\t").await;
            for (index, metres) in [(0, 100.0), (1, 300.0)] {
                let place = System::Utm.write(desk.unit.east(metres));
                retype(desk, MEETING_POINTS, index, &place).await;
            }
            desk.replace("title", "Babička\t").await;
            desk.double_press(&czech("kind-test")).await;
        })
        .meanwhile(async |desk| {
            let name = MissingPersonChange::Name("Vnuk".into());
            second_describes(desk, THEIR_PERSON, name).await;
        })
        .check(async |desk| {
            let details = desk.stored_search().await.details;
            let names: Vec<_> = details.persons.values().map(|one| &*one.name).collect();
            assert_eq!(names, ["", "Vnuk"]);
            desk.note("person", details.persons.keys().next());
            assert_eq!(details.description, "Červená čepice");
            assert_eq!(details.contact_name, "Dcera");
            assert_eq!(details.contact_phone, "112");
            assert_eq!(details.title, "Babička");
            assert_eq!(details.kind, SearchKind::Test);
            let places = [details.meeting_point, details.forces_meeting_point];
            for (place, metres) in places.into_iter().zip([100.0, 300.0]) {
                assert!(place.unwrap().distance_to(desk.unit.east(metres)) < Metres(2.0));
            }
        })
}

fn describing_a_person() -> Case {
    let sample = MissingPersonChange::Name(String::new());
    Case::new("a missing person's description and photo")
        .covers::<UploadPersonPhoto>()
        .covers_change(DetailsChange::Person(String::new(), sample))
        .bring_up(async |desk| {
            desk.holds("document.querySelectorAll('.missing-person').length == 2")
                .await;
            // Both describe the hair at once, and this commander gives way.
            desk.fill("hair", "Šedé").await;
            let theirs = MissingPersonChange::Hair("Bílé".into());
            second_describes(desk, &desk.noted::<String>("person"), theirs).await;
            let name = MissingPersonChange::Name("Vnuk Jan".into());
            second_describes(desk, THEIR_PERSON, name).await;
            desk.shows(".top-bar", &["Vnuk Jan"]).await;
            desk.fill("hair", "\t").await;
            desk.shows(".question-card", &["Šedé", "Bílé"]).await;
            press(desk, &["keep-theirs"]).await;
        })
        .act(async |desk| {
            desk.fill("name", "Žofie\t82\t").await;
            desk.double_press(&czech("sex-female")).await;
            let file = desk.folder.path().join("photo.png");
            image::RgbImage::new(60, 40).save(&file).unwrap();
            desk.fill("photo", &file.display().to_string()).await;
        })
        .meanwhile(async |desk| {
            let clothing = MissingPersonChange::Clothing("Modrá bunda".into());
            second_describes(desk, &desk.noted::<String>("person"), clothing).await;
        })
        .check(async |desk| {
            let persons = desk.stored_search().await.details.persons;
            let person = &persons[&desk.noted::<String>("person")];
            assert_eq!(
                [&*person.name, &*person.hair, &*person.clothing],
                ["Žofie", "Bílé", "Modrá bunda"]
            );
            assert_eq!((person.age, person.sex), (Some(82), Some(Sex::Female)));
            assert!(person.photo.is_some());
        })
}

fn removing_a_person() -> Case {
    Case::new("removing a missing person")
        .covers_change(DetailsChange::RemovePerson(String::new()))
        .bring_up(async |desk| {
            press(desk, &["remove-missing-person"]).await;
            desk.shows(".question-card", &["Žofie"]).await;
        })
        .act(async |desk| desk.double_press(&czech("remove-person-confirm")).await)
        .meanwhile(async |desk| {
            second_describes(desk, THEIR_PERSON, MissingPersonChange::Age(Some(9))).await;
        })
        .check(async |desk| {
            let persons = desk.stored_search().await.details.persons;
            let left: Vec<_> = persons.values().map(|one| (&*one.name, one.age)).collect();
            assert_eq!(left, [("Vnuk Jan", Some(9))]);
        })
}

/// Types and chooses the place of a new search, so many metres to the east.
async fn choose_place(desk: &Desk, metres: f64) {
    let place = System::Utm.write(desk.unit.east(metres));
    desk.replace("place", &format!("{place}\u{e007}")).await;
    desk.holds("document.querySelector('.last-seen small')")
        .await;
}

fn new_search() -> Case {
    Case::new("a new search, whose first place is typed over")
        .covers::<OpenSearch>()
        .bring_up(async |desk| {
            press(desk, &["switch-search", "new-search"]).await;
            desk.shows(".plan", &[&czech("plan-hint")]).await;
            choose_place(desk, -300.0).await;
            desk.replace("place", "qqqq\t").await;
            press(desk, &["category-hiker"]).await;
            desk.shows(".plan", &[&czech("plan-needs-place")]).await;
        })
        .act(async |desk| {
            choose_place(desk, 300.0).await;
            desk.double_press(&czech("category-dementia")).await;
        })
        .meanwhile(async |desk| {
            let theirs = DetailsChange::Title("Vnuk".into());
            desk.second_changes(theirs).await;
        })
        .check(async |desk| {
            let opened = desk
                .until("the corrected category", async || {
                    let mut searches: Vec<Search> = desk.second.get("/searches").await;
                    searches.retain(|search| search.id != desk.search.id);
                    assert_eq!(searches.len(), 1);
                    searches.pop_if(|search| search.plan.category == Category::Dementia)
                })
                .await;
            assert!(opened.last_seen.distance_to(desk.unit.east(300.0)) < Metres(10.0));
            assert_eq!(desk.stored_search().await.details.title, "Vnuk");
        })
}
