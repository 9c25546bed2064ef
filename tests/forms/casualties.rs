//! The forms of an incident with many casualties: a commander's first, and then a medic's.

mod cards;

use stopa_domain::casualties::{Care, ChecklistStep, Group, Setting, SitePart, Speciality};
use stopa_domain::{TaskProgress, UserId};
use stopa_protocol::requests::{
    ChangeHospital, DetailsChange, GetIncident, MarkChecklistStep, RecordCrossing, RemoveHospital,
    SaveHospital,
};
use stopa_protocol::{
    Hospital, HospitalChange, HospitalEdit, IncidentReport, SitePlace, StepProgress,
};

use super::{Case, Desk};
use crate::casualties::hospital;

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-casualties").await;
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    let mut cases = vec![
        declaration(),
        withdrawal(),
        site(),
        checklist(),
        new_hospital(),
        hospitals_places(),
        places_that_another_has_changed(),
        hospitals_removal(),
    ];
    cases.extend(cards::cases());
    cases
}

/// Returns the incident as a commander sees it.
async fn report(desk: &Desk) -> IncidentReport {
    let search = desk.search.id;
    desk.second.fetch(GetIncident { search, after: 0 }).await
}

async fn first_hospital(desk: &Desk) -> Hospital {
    report(desk).await.scene.hospitals.remove(0)
}

async fn second_adds(desk: &Desk, hospital: Hospital) {
    let search = desk.search.id;
    desk.second.send(SaveHospital { search }, &hospital).await;
}

/// Has the second writer set the first hospital's places.
async fn second_offers(desk: &Desk, care: Care, places: u16) {
    let known = first_hospital(desk).await;
    let seen = known.offered(care);
    let request = ChangeHospital {
        search: desk.search.id,
        hospital: known.id,
    };
    let edits = vec![HospitalEdit::Places { care, seen, places }];
    desk.second.send(request, &HospitalChange { edits }).await;
}

async fn second_places(desk: &Desk, key: &str, part: SitePart) {
    let points = vec![desk.unit.place];
    let place = Some(SitePlace { part, points });
    desk.second_changes(DetailsChange::SitePlace(key.into(), place))
        .await;
}

async fn open_tab(desk: &Desk, tab: &str) {
    desk.press("Ranění").await;
    desk.press(tab).await;
}

fn declaration() -> Case {
    Case::new("declaring an incident")
        .covers_change(DetailsChange::DeclareIncident)
        .bring_up(async |desk| {
            desk.press("3. ").await;
            desk.press("Mnoho raněných").await;
        })
        .act(async |desk| desk.double_press("Vyhlásit událost").await)
        .meanwhile(async |desk| desk.second_changes(DetailsChange::AlarmLevel(4)).await)
        .check(async |desk| {
            assert_eq!(report(desk).await.incident.alarm_level, 4);
            desk.shows(".casualties", &["Zatím žádné karty"]).await;
        })
}

fn withdrawal() -> Case {
    Case::new("withdrawing an incident")
        .covers_change(DetailsChange::WithdrawIncident)
        .bring_up(async |desk| {
            open_tab(desk, "Místo").await;
            desk.press("Odvolat událost").await;
        })
        .act(async |desk| desk.double_press("Ano, odvolat").await)
        .meanwhile(async |desk| {
            desk.second_changes(DetailsChange::Description("Autobus".into()))
                .await;
        })
        .check(async |desk| {
            let details = desk.stored_search().await.details;
            assert_eq!(
                (details.incident, details.description.as_str()),
                (None, "Autobus")
            );
        })
}

fn site() -> Case {
    Case::new("the site and the groups")
        .covers_change(DetailsChange::IncidentSetting(Setting::C))
        .covers_change(DetailsChange::AlarmLevel(4))
        .covers_change(DetailsChange::SitePlace(String::new(), None))
        .in_file("casualties/site.rs")
        .covers_change(DetailsChange::TeamGroup(1.into(), None))
        .bring_up(async |desk| {
            let handler = desk.unit.handler("Anna", 100.0).await;
            desk.unit.call_in(&desk.search, &handler).await;
            desk.note("team", handler.id);
            second_places(desk, "1", SitePart::CollectionPoint).await;
            open_tab(desk, "Místo").await;
        })
        .act(async |desk| {
            for button in ["C", "4", "Odebrat: Shromaždiště raněných"] {
                desk.double_press(button).await;
            }
            desk.choose("group", "Třídicí").await;
        })
        .meanwhile(async |desk| second_places(desk, "2", SitePart::LandingPlace).await)
        .check(async |desk| {
            let incident = report(desk).await.incident;
            assert_eq!((incident.setting, incident.alarm_level), (Setting::C, 4));
            assert_eq!(
                incident.groups[&desk.noted::<UserId>("team")],
                Group::Triage
            );
            assert_eq!(Vec::from_iter(incident.site.into_keys()), ["2"]);
            desk.press("Vrátit").await;
            desk.shows(".site li", &["Shromaždiště raněných"]).await;
        })
}

fn checklist() -> Case {
    Case::new("the checklist and the danger zone")
        .covers::<MarkChecklistStep>()
        .covers::<RecordCrossing>()
        .bring_up(async |desk| {
            open_tab(desk, "Úkoly").await;
            desk.fill("rescuer", "Hasič 1").await;
        })
        .act(async |desk| {
            desk.double_press("Vstupuje").await;
            desk.double_press("Zahájit").await;
        })
        .meanwhile(async |desk| {
            let request = MarkChecklistStep {
                search: desk.search.id,
                step: ChecklistStep::ALL[0],
            };
            let progress = TaskProgress::Finished;
            desk.second.send(request, &StepProgress { progress }).await;
        })
        .check(async |desk| {
            let scene = report(desk).await.scene;
            let marks = &scene.checklist[&ChecklistStep::ALL[0]];
            assert!(marks.started.is_some());
            assert_eq!(marks.done.as_ref().unwrap().by, "Kolega");
            assert_eq!((scene.checklist.len(), scene.stays.len()), (1, 1));
            // The stay counts from the press, and not from the try that got through.
            assert!(scene.stays[0].entered < marks.done.as_ref().unwrap().at);
        })
}

fn new_hospital() -> Case {
    Case::new("a new hospital")
        .covers::<SaveHospital>()
        .bring_up(async |desk| {
            open_tab(desk, "Nemocnice").await;
            desk.press("Přidat nemocnici").await;
            desk.fill("new-hospital", "Stopařov").await;
            desk.fill("new-bed", "20").await;
            // The draft outlives a visit to another tab.
            for button in ["Karty", "Nemocnice", "Přidat nemocnici"] {
                desk.press(button).await;
            }
        })
        .act(async |desk| desk.double_press("Uložit nemocnici").await)
        .meanwhile(async |desk| second_adds(desk, hospital(1, "Hledíkov", 4, 10)).await)
        .check(async |desk| {
            let hospitals = report(desk).await.scene.hospitals;
            let beds: Vec<_> = hospitals
                .iter()
                .map(|hospital| (hospital.name.as_str(), hospital.offered(Care::Bed)))
                .collect();
            assert_eq!(beds, [("Hledíkov", 10), ("Stopařov", 20)]);
        })
}

fn hospitals_places() -> Case {
    Case::new("a hospital's places")
        .covers::<ChangeHospital>()
        .bring_up(async |desk| {
            desk.shows(".hospital", &["Stopařov"]).await;
            desk.press("Změnit místa").await;
        })
        .act(async |desk| {
            desk.replace("bed", "11\t").await;
            desk.replace("bed", "12\t").await;
            desk.double_press("Popáleniny").await;
        })
        .meanwhile(async |desk| second_offers(desk, Care::Intensive, 1).await)
        .check(async |desk| {
            let hospital = first_hospital(desk).await;
            let places = [Care::Intensive, Care::Bed].map(|care| hospital.offered(care));
            assert_eq!(places, [1, 12]);
            assert_eq!(hospital.specialities, [Speciality::Burns]);
        })
}

fn places_that_another_has_changed() -> Case {
    Case::new("places that another has changed")
        .bring_up(async |desk| desk.shows(".hospital", &["Lůžko 0/12"]).await)
        .act(async |desk| desk.replace("bed", "15\t").await)
        .meanwhile(async |desk| second_offers(desk, Care::Bed, 3).await)
        .ends_in_conflict("je teď uloženo: 3")
        .check(async |desk| assert_eq!(first_hospital(desk).await.offered(Care::Bed), 3))
}

fn hospitals_removal() -> Case {
    Case::new("removing a hospital")
        .covers::<RemoveHospital>()
        .bring_up(async |desk| desk.press("Odebrat nemocnici").await)
        .act(async |desk| desk.double_press("Ano, odebrat").await)
        .meanwhile(async |desk| second_adds(desk, hospital(2, "Pátrov", 1, 1)).await)
        .check(async |desk| {
            let hospitals = report(desk).await.scene.hospitals;
            let names: Vec<_> = hospitals
                .into_iter()
                .map(|hospital| hospital.name)
                .collect();
            assert_eq!(names, ["Stopařov", "Pátrov"]);
        })
}
