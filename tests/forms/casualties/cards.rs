//! A medic's forms. The medic mistypes `S1-2`, fills the card in, and puts the slip right.

use stopa_domain::casualties::{BodyPart, Care, Injury, Priority, Speciality, Transport};
use stopa_domain::{Role, TriageId};
use stopa_protocol::requests::{
    AddTriage, CorrectCard, EditCard, GetIncident, HandOver, MedicalChange, NameCasualty,
    RestoreCard, SetHandover,
};
use stopa_protocol::{
    CardEdit, Casualty, IncidentReport, Medical, MedicalEdit, Naming, PhysiciansTriage,
};

use super::{Case, Desk, second_offers};
use crate::support::server::Api;
use crate::support::unit::person;

pub fn cases() -> Vec<Case> {
    vec![
        mistyped_card(),
        medical_data(),
        drugs_that_another_has_changed(),
        merge(),
        handover_to_a_full_hospital(),
        handover_taken_back(),
        two_people_on_one_card(),
        voiding(),
        restoring(),
        name(),
    ]
}

/// Returns another medic, whose requests go straight to the server.
fn colleague(desk: &Desk) -> Api {
    Api {
        token: desk.noted("colleague"),
        ..desk.second.clone()
    }
}

async fn report(desk: &Desk) -> IncidentReport {
    let search = desk.search.id;
    colleague(desk)
        .fetch(GetIncident { search, after: 0 })
        .await
}

async fn card(desk: &Desk, number: &str) -> Casualty {
    let report = report(desk).await;
    report.card(&number.parse().unwrap()).expect(number).clone()
}

/// Returns each card's number and its count of triages, such as `S1-1:2`.
async fn cards(desk: &Desk) -> Vec<String> {
    let cards = report(desk).await.casualties.into_iter();
    let mut cards: Vec<_> = cards
        .map(|card| format!("{}:{}", card.number, card.triages.len()))
        .collect();
    cards.sort();
    cards
}

async fn colleague_triages(desk: &Desk, id: u128, number: &str) {
    let triage = PhysiciansTriage {
        id: id.into(),
        number: number.parse().ok(),
        priority: Priority::Green,
        at: None,
    };
    let search = desk.search.id;
    colleague(desk).send(AddTriage { search }, &triage).await;
}

async fn colleague_edits(desk: &Desk, number: &str, change: MedicalEdit) {
    let card = card(desk, number).await;
    let triage: TriageId = card.triages[0].id;
    let request = EditCard {
        search: desk.search.id,
        number: card.number,
    };
    colleague(desk)
        .send(request, &CardEdit { triage, change })
        .await;
}

fn mistyped_card() -> Case {
    Case::new("a new card with a doubtful number")
        .covers::<AddTriage>()
        .bring_up(async |desk| {
            for name in ["Doktor", "Doktorka"] {
                desk.unit.add(person(name, Role::Medic)).await;
            }
            desk.note(
                "colleague",
                desk.unit.server.log_in("doktorka", None).await.token,
            );
            colleague_triages(desk, 1, "S1-2").await;
            desk.open_from_menu("Odhlásit se").await;
            desk.log_in("doktor").await;
            desk.press("Nový raněný").await;
            desk.fill("card", "S1-22").await;
            desk.press("Červená").await;
            desk.shows(
                ".question-card",
                &["S1-22", "Poslední v této řadě je S1-2."],
            )
            .await;
        })
        .act(async |desk| {
            desk.double_press("Číslo souhlasí").await;
            desk.shows(".unsent", &["S1-22", "Červená", "neuloženo"])
                .await;
        })
        .meanwhile(async |desk| colleague_triages(desk, 2, "T1").await)
        .check(async |desk| {
            assert_eq!(cards(desk).await, ["S1-22:1", "S1-2:1", "T1:1"]);
            desk.shows(".casualty h2", &["S1-22"]).await;
        })
}

fn medical_data() -> Case {
    let samples = [
        MedicalChange::Gcs(None),
        MedicalChange::Systolic(None),
        MedicalChange::Diastolic(None),
        MedicalChange::Pulse(None),
        MedicalChange::BreathingRate(None),
        MedicalChange::Evacuation(None),
        MedicalChange::Transport(None),
        MedicalChange::Care(None),
        MedicalChange::Speciality(None),
        MedicalChange::IsDecontaminated(true),
    ];
    let case = Case::new("a card's medical data")
        .covers::<EditCard>()
        .in_file("casualties/card.rs");
    samples
        .into_iter()
        .fold(case, Case::covers_change)
        .act(async |desk| {
            desk.double_press("Žlutá").await;
            for (name, text) in [
                ("drugs", "Morfin\t"),
                ("drugs", " 5 mg\t"),
                ("diagnosis", "Otřes\t"),
                ("gcs", "9\t"),
                ("systolic", "90\t"),
                ("diastolic", "60\t"),
                ("pulse", "120\t"),
                ("breathing_rate", "24\t"),
            ] {
                desk.fill(name, text).await;
            }
            for (name, text) in [
                ("evacuation", "Červená"),
                ("transport", "Vleže"),
                ("care", "Sál"),
                ("speciality", "Děti"),
            ] {
                desk.choose(name, text).await;
            }
            desk.double_press("Rána").await;
            desk.double_press("Dekontaminován").await;
            desk.holds("document.querySelector('[data-save=unsaved] > [name=drugs]')")
                .await;
        })
        .meanwhile(async |desk| {
            let burn = MedicalEdit::Injury {
                part: BodyPart::Head,
                injury: Injury::Burn,
                is_present: true,
            };
            colleague_edits(desk, "S1-22", burn).await;
        })
        .check(async |desk| {
            let card = card(desk, "S1-22").await;
            assert_eq!((card.priority(), card.triages.len()), (Priority::Yellow, 2));
            let expected = Medical {
                evacuation: Some(Priority::Red),
                diagnosis: "Otřes".into(),
                transport: Some(Transport::Lying),
                care: Some(Care::Theatre),
                speciality: Some(Speciality::Children),
                gcs: Some(9),
                systolic: Some(90),
                diastolic: Some(60),
                pulse: Some(120),
                breathing_rate: Some(24),
                injuries: [(BodyPart::Head, vec![Injury::Wound, Injury::Burn])].into(),
                drugs: "Morfin 5 mg".into(),
                is_decontaminated: true,
            };
            assert_eq!(card.medical, Some(expected));
        })
}

fn drugs_that_another_has_changed() -> Case {
    Case::new("drugs that another has changed, on a card that is closed by then")
        .covers::<EditCard>()
        .in_file("casualties/texts.rs")
        .bring_up(async |desk| desk.shows(".body-outline", &["rána, popálenina"]).await)
        .act(async |desk| {
            desk.fill("drugs", "\nKyslík\t").await;
            desk.press("Všechny karty").await;
        })
        .meanwhile(async |desk| {
            let (seen, text) = ("Morfin 5 mg".into(), "Morfin 5 mg\nKetamin".into());
            colleague_edits(desk, "S1-22", MedicalEdit::Drugs { seen, text }).await;
        })
        .ends_in_conflict("Na kartu S1-22 se neuložilo")
        .check(async |desk| {
            desk.shows(".refused-text", &["Ketamin", "Kyslík"]).await;
            desk.screenshot("refused-text").await;
            desk.double_press("Připsat na kartu").await;
            desk.until("both drugs are on the card", async || {
                let drugs = card(desk, "S1-22").await.medical?.drugs;
                (drugs == "Morfin 5 mg\nKetamin\nKyslík").then_some(())
            })
            .await;
        })
}

fn merge() -> Case {
    Case::new("merging a mistyped card")
        .covers::<CorrectCard>()
        .bring_up(async |desk| {
            desk.press("S1-22").await;
            desk.press("Opravit kartu").await;
            desk.fill("into", "s1 2").await;
            desk.press("Přepsat").await;
            desk.shows(".question-card", &["Zelená", "Sloučit S1-22 do S1-2?"])
                .await;
            desk.screenshot("merge").await;
        })
        .act(async |desk| desk.double_press("Ano, přepsat").await)
        .meanwhile(async |desk| {
            let (seen, text) = (String::new(), "Oděrky".into());
            colleague_edits(desk, "S1-2", MedicalEdit::Diagnosis { seen, text }).await;
        })
        .check(async |desk| {
            assert_eq!(cards(desk).await, ["S1-2:3", "T1:1"]);
            let medical = card(desk, "S1-2").await.medical.unwrap();
            assert_eq!(medical.diagnosis, "Oděrky\nOtřes");
            desk.shows(".casualty", &["Karta S1-2 ", "Dříve také S1-22."])
                .await;
        })
}

fn handover_to_a_full_hospital() -> Case {
    Case::new("a handover to a full hospital")
        .covers::<HandOver>()
        .bring_up(async |desk| {
            desk.choose("destination", "Stopařov").await;
            desk.fill("vehicle", "RZP 12\u{e007}").await;
            desk.press("Předat").await;
            let warning = "Stopařov nemá volné místo (Sál: obsazeno 0 z 0).";
            desk.shows(".question-card", &[warning]).await;
            assert_eq!(card(desk, "S1-2").await.handover, None);
        })
        .act(async |desk| desk.double_press("Přesto předat").await)
        .meanwhile(async |desk| second_offers(desk, Care::Bed, 21).await)
        .check(async |desk| {
            assert_eq!(card(desk, "S1-2").await.handover.unwrap().vehicle, "RZP 12");
            desk.shows(".handover", &["RZP 12", "nad kapacitu", "1 z 0"])
                .await;
        })
}

fn handover_taken_back() -> Case {
    Case::new("taking a handover back")
        .covers::<SetHandover>()
        .bring_up(async |desk| desk.press("Zrušit předání").await)
        .act(async |desk| desk.double_press("Ano, zrušit").await)
        .meanwhile(async |desk| {
            colleague_edits(desk, "S1-2", MedicalChange::Gcs(Some(12)).into()).await;
        })
        .check(async |desk| {
            let card = card(desk, "S1-2").await;
            assert_eq!((card.handover, card.medical.unwrap().gcs), (None, Some(12)));
        })
}

fn two_people_on_one_card() -> Case {
    Case::new("two people on one card")
        .bring_up(async |desk| {
            colleague_triages(desk, 3, "T1").await;
            for button in ["Všechny karty", "T1", "Opravit kartu", "Jiný člověk"] {
                desk.press(button).await;
            }
        })
        .act(async |desk| desk.double_press("Ano, oddělit").await)
        .meanwhile(async |desk| colleague_triages(desk, 4, "T2").await)
        .check(async |desk| {
            assert_eq!(cards(desk).await, ["S1-2:3", "T1-X1:1", "T1:1", "T2:1"]);
            desk.press("Všechny karty").await;
            desk.shows(".conflicts", &["T1-X1", "Ověřit číslo"]).await;
        })
}

fn voiding() -> Case {
    Case::new("voiding a card")
        .bring_up(async |desk| {
            for button in ["T2", "Opravit kartu", "Stornovat kartu"] {
                desk.press(button).await;
            }
        })
        .act(async |desk| desk.double_press("Ano, stornovat").await)
        .meanwhile(async |desk| {
            colleague_edits(desk, "T2", MedicalChange::Pulse(Some(70)).into()).await;
        })
        .check(async |desk| {
            assert_eq!(cards(desk).await, ["S1-2:3", "T1-X1:1", "T1:1"]);
            desk.shows(".casualty", &["Karta T2 stornována", "Doktor"])
                .await;
        })
}

fn restoring() -> Case {
    Case::new("restoring a card")
        .covers::<RestoreCard>()
        .act(async |desk| desk.double_press("Obnovit").await)
        .meanwhile(async |desk| colleague_triages(desk, 5, "T2").await)
        .check(async |desk| {
            // The number has gone to another person, and the open card stays with the first.
            assert_eq!(card(desk, "T2").await.medical.unwrap().pulse, None);
            assert_eq!(card(desk, "T2-X1").await.medical.unwrap().pulse, Some(70));
            desk.shows(".casualty", &["Karta T2-X1", "provizorní"])
                .await;
        })
}

fn name() -> Case {
    Case::new("a casualty's name")
        .covers::<NameCasualty>()
        .bring_up(async |desk| {
            desk.press("Evidence").await;
            desk.fill("enquiry", "S1-22").await;
            desk.holds("document.querySelectorAll('[name=casualty]').length == 1")
                .await;
        })
        .act(async |desk| {
            desk.fill("casualty", "Jiří\t").await;
            desk.fill("casualty", " Vzorový\t").await;
        })
        .meanwhile(async |desk| {
            let request = NameCasualty {
                search: desk.search.id,
                number: "T1".parse().unwrap(),
            };
            let name = "Jana Vzorová".into();
            colleague(desk)
                .send(request, &Naming { name, seen: None })
                .await;
        })
        .check(async |desk| {
            assert_eq!(card(desk, "S1-2").await.name, "Jiří Vzorový");
            assert_eq!(card(desk, "T1").await.name, "Jana Vzorová");
        })
}
