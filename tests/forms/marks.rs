//! The forms of marks: making, correcting and judging one, and sending a team to check it.

use stopa_domain::{MarkKind, MarkState, Metres};
use stopa_protocol::requests::{AddMark, CorrectMark, GiveTask, JudgeMark};
use stopa_protocol::{Event, MarkCorrection, Message};

use super::{Case, Desk};
use crate::marks::facts;
use crate::support::eventually;
use crate::support::walks::Team;

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-marks").await;
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![new_mark(), correction(), check(), verdict()]
}

/// Returns the mark that the first case makes.
async fn glove(desk: &Desk) -> Message {
    desk.unit.marks(&desk.search).await.remove(1)
}

fn new_mark() -> Case {
    Case::new("a clue at a clicked place")
        .covers::<AddMark>()
        .bring_up(async |desk| {
            for button in ["3. ", "Značky", "Přidat značku"] {
                desk.press(button).await;
            }
            desk.shows(".prompt", &["místo značky"]).await;
            desk.click_map(desk.unit.east(200.0)).await;
            desk.shows(".mark-form", &["od posledního výskytu"]).await;
            desk.fill("mark-text", "Rukavice").await;
        })
        .act(async |desk| desk.double_press("Uložit značku").await)
        .meanwhile(async |desk| {
            let well = facts(MarkKind::Hazard, desk.unit.place, "Studna");
            desk.unit.add_mark(&desk.search, well).await;
        })
        .check(async |desk| {
            let marks = desk.unit.marks(&desk.search).await;
            let texts: Vec<_> = marks.iter().map(|mark| &mark.text).collect();
            assert_eq!(texts, ["Studna", "Rukavice"]);
            let place = marks[1].mark_place().unwrap();
            assert!(place.distance_to(desk.unit.east(200.0)) < Metres(30.0));
            desk.shows(".selected", &["C2", "Rukavice"]).await;
            desk.holds("!document.querySelector('.mark-form')").await;
        })
}

fn correction() -> Case {
    Case::new("one commander corrects a mark's text, and another its place")
        .covers::<CorrectMark>()
        .bring_up(async |desk| {
            desk.press("Opravit").await;
            desk.replace("mark-text", "Levá rukavice").await;
        })
        .act(async |desk| desk.double_press("Uložit značku").await)
        .meanwhile(async |desk| {
            let glove = glove(desk).await;
            let was = glove.mark_facts().unwrap();
            let mut now = was.clone();
            now.position = Some(desk.unit.east(250.0));
            let correction = MarkCorrection {
                was,
                now,
                is_confirmed: false,
            };
            desk.second
                .send(CorrectMark { message: glove.id }, &correction)
                .await;
        })
        .check(async |desk| {
            let glove = glove(desk).await;
            assert_eq!(glove.text, "Levá rukavice");
            assert_eq!(glove.mark_place(), Some(desk.unit.east(250.0)));
        })
}

fn check() -> Case {
    Case::new("a team is sent to check a mark")
        .covers::<GiveTask>()
        .in_file("marks/check.rs")
        .bring_up(async |desk| {
            Team::join(&desk.unit, &desk.search, "Boris").await;
            desk.shows(".mark-check", &["Boris"]).await;
        })
        .act(async |desk| desk.double_press("Boris").await)
        .meanwhile(async |desk| {
            let note = facts(MarkKind::Note, desk.unit.place, "Závora");
            desk.unit.add_mark(&desk.search, note).await;
        })
        .check(async |desk| {
            let glove = eventually("the mark's state", async || {
                Some(glove(desk).await)
                    .filter(|mark| mark.mark_state() == Some(MarkState::BeingChecked))
            })
            .await;
            let tasks = desk.stored(|event| match event {
                Event::Assignment(task) => Some((task.mark, task.instruction)),
                _ => None,
            });
            let instruction = "Prověřte: C2 Stopa, věc · Levá rukavice".to_owned();
            assert_eq!(tasks.await, [(Some(glove.id), instruction)]);
            desk.shows(".marks button", &["C2", "Prověřuje se"]).await;
        })
}

fn verdict() -> Case {
    Case::new("two commanders judge a mark differently")
        .covers::<JudgeMark>()
        .act(async |desk| desk.double_press("Vyloučeno").await)
        .meanwhile(async |desk| {
            let glove = glove(desk).await;
            desk.unit.judge_mark(&glove, MarkState::Confirmed).await;
        })
        .ends_in_conflict("Teď je uloženo: Patří osobě")
        .check(async |desk| {
            assert_eq!(glove(desk).await.mark_state(), Some(MarkState::Confirmed));
        })
}
