//! The forms of a search's urgency and periods, and those that correct its end.

use stopa_domain::{Factor, FindCondition, TeamKind};
use stopa_protocol::requests::{
    CloseSearch, CorrectClosing, DetailsChange, GetLog, HandOverSearch, ReopenSearch, ResumeSearch,
    SetBackBy, SuspendSearch,
};
use stopa_protocol::{Circumstances, Closing, Find, Happening, NewCommander};

use super::{Case, Desk};
use crate::support::walks::now;

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-days").await;
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![
        urgency(),
        suspension(),
        team_is_back(),
        resumption(),
        handover(),
        case_number_and_narrative(),
        correction(),
        reopening(),
    ]
}

/// Returns how many entries of the log are of the kind that `is_wanted` picks.
async fn count_in_log(desk: &Desk, is_wanted: fn(&Happening) -> bool) -> usize {
    let search = desk.search.id;
    let entries = desk.second.fetch(GetLog { search }).await;
    entries
        .iter()
        .filter(|entry| is_wanted(&entry.what))
        .count()
}

async fn second_hands_over(desk: &Desk, name: &str) {
    let new = NewCommander {
        name: name.into(),
        phone: "158".into(),
        replaces: None,
    };
    let search = desk.search.id;
    desk.second.send(HandOverSearch { search }, &new).await;
}

fn urgency() -> Case {
    Case::new("confirming the proposed urgency")
        .covers_change(DetailsChange::Urgencies(vec![Factor::Mind], true))
        .bring_up(async |desk| {
            desk.press("1. ").await;
            desk.press("Síly").await;
        })
        .act(async |desk| desk.double_press("Potvrdit návrh").await)
        .meanwhile(async |desk| {
            desk.second_changes(DetailsChange::Urgency(Factor::Ground, true))
                .await
        })
        .check(async |desk| {
            let urgency = desk.stored_search().await.details.urgency;
            assert!(urgency[&Factor::Mind] && urgency[&Factor::Ground]);
            desk.holds("!document.querySelector('.proposed-urgency')")
                .await;
        })
}

fn suspension() -> Case {
    Case::new("suspending")
        .covers::<SuspendSearch>()
        .bring_up(async |desk| {
            for name in ["Lhota", "Ves"] {
                let crew = desk
                    .unit
                    .add_team(&desk.search, name, TeamKind::Line, 12)
                    .await;
                desk.unit.assign(&desk.search, crew.user()).await;
            }
            desk.press("4. ").await;
            desk.press_in(".review", "Přerušit pátrání").await;
        })
        .act(async |desk| desk.double_press("Ano, přerušit").await)
        .meanwhile(async |desk| {
            desk.second_changes(DetailsChange::Title("Nad mlýnem".into()))
                .await
        })
        .check(async |desk| {
            let search = desk.stored_search().await;
            assert!(search.is_suspended() && search.details.title == "Nad mlýnem");
            let count = count_in_log(desk, |what| matches!(what, Happening::Suspended { .. }));
            assert_eq!(count.await, 1);
        })
}

fn team_is_back() -> Case {
    Case::new("a team that is back from a suspended search")
        .covers::<SetBackBy>()
        .in_file("days/suspended.rs")
        .act(async |desk| desk.double_press("Lhota: zapsat návrat").await)
        .meanwhile(async |desk| second_hands_over(desk, "Noční služba").await)
        .check(async |desk| {
            let mut out = desk.unit.teams(&desk.search).await;
            out.retain(|team| team.back_by.is_some());
            let names: Vec<_> = out.iter().map(|team| &team.profile.name).collect();
            assert_eq!(names, ["Ves"]);
            desk.shows(".review .periods", &["Velitel"]).await;
            desk.shows(".daylight > button", &["Noční služba"]).await;
        })
}

fn resumption() -> Case {
    Case::new("resuming, while a colleague names another commander")
        .covers::<ResumeSearch>()
        .bring_up(async |desk| desk.press_in(".suspension", "Obnovit pátrání").await)
        .act(async |desk| desk.double_press("Ano, obnovit").await)
        .meanwhile(async |desk| second_hands_over(desk, "Jana Ranní").await)
        .check(async |desk| {
            let periods = desk.stored_search().await.periods;
            let names: Vec<_> = periods.iter().map(|period| &period.commander).collect();
            assert_eq!(names, ["Velitel", "Jana Ranní"]);
            desk.shows(".review .periods", &["Jana Ranní"]).await;
        })
}

fn handover() -> Case {
    Case::new("handing over, after a colleague has")
        .covers::<HandOverSearch>()
        .bring_up(async |desk| {
            desk.press_in(".review", "Předat velení").await;
            desk.fill("commander-name", "Petr Polední").await;
            desk.fill("commander-phone", "974 111 222").await;
        })
        .act(async |desk| desk.double_press("Ano, předat velení").await)
        .meanwhile(async |desk| second_hands_over(desk, "Olga Odpolední").await)
        .ends_in_conflict("Nyní velí Olga Odpolední")
        .check(async |desk| {
            assert_eq!(desk.stored_search().await.commander, "Olga Odpolední");
            desk.holds("document.querySelector('[name=commander-name]').value == 'Petr Polední'")
                .await;
            desk.press_in("[role=dialog]", "Zavřít").await;
        })
}

fn case_number_and_narrative() -> Case {
    Case::new("the case number and the narrative, while a colleague closes the search")
        .covers_change(DetailsChange::CaseNumber(String::new()))
        .covers_change(DetailsChange::Narrative(String::new()))
        .act(async |desk| {
            desk.fill("case-number", "KRPH-4711\t").await;
            desk.fill("narrative", "Oznámila dcera.\t").await;
        })
        .meanwhile(async |desk| {
            let find = Some(Find {
                position: desk.unit.east(200.0),
                at: now(),
                circumstances: Circumstances::default(),
            });
            let request = CloseSearch {
                search: desk.search.id,
                confirmed: false,
            };
            desk.second.send(request, &Closing { find }).await;
        })
        .check(async |desk| {
            let search = desk.stored_search().await;
            assert_eq!(search.details.case_number, "KRPH-4711");
            assert_eq!(search.details.narrative, "Oznámila dcera.");
            assert!(!search.is_open());
        })
}

fn correction() -> Case {
    Case::new("correcting the outcome")
        .covers::<CorrectClosing>()
        .bring_up(async |desk| {
            desk.press("Opravit výsledek").await;
            desk.choose("condition", "Zraněná").await;
            desk.screenshot("correcting").await;
        })
        .act(async |desk| desk.double_press("Uložit opravu").await)
        .meanwhile(async |desk| {
            desk.second_changes(DetailsChange::CaseNumber("KRPH-1".into()))
                .await
        })
        .check(async |desk| {
            let search = desk.stored_search().await;
            let find = search.find.unwrap();
            assert_eq!(find.position, desk.unit.east(200.0));
            assert_eq!(find.circumstances.condition, Some(FindCondition::Injured));
            assert_eq!(search.details.case_number, "KRPH-1");
            let count = count_in_log(desk, |what| {
                matches!(what, Happening::ClosingCorrected { .. })
            });
            assert_eq!(count.await, 1);
        })
}

fn reopening() -> Case {
    Case::new("taking the closing back, as a colleague does")
        .covers::<ReopenSearch>()
        .bring_up(async |desk| desk.press("Vzít ukončení zpět").await)
        .act(async |desk| desk.double_press("Ano, znovu otevřít").await)
        .meanwhile(async |desk| {
            let search = desk.search.id;
            desk.second.send(ReopenSearch { search }, &()).await;
        })
        .check(async |desk| {
            assert!(desk.stored_search().await.is_open());
            let count = count_in_log(desk, |what| matches!(what, Happening::Reopened { .. }));
            assert_eq!(count.await, 1);
        })
}
