//! The form that corrects a row of attendance, or adds one.

use stopa_protocol::requests::{AddAttendance, CorrectAttendance, ListAttendance};
use stopa_protocol::{Attendance, AttendanceCorrection, AttendanceEdit};

use super::{Case, Desk};
use crate::support::walks::Team;

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-attendance").await;
    Team::join(&desk.unit, &desk.search, "Anna").await;
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![another_figure(), the_same_figure(), adding()]
}

async fn rows_of(desk: &Desk, name: &str) -> Vec<Attendance> {
    let search = desk.search.id;
    let mut rows = desk.second.fetch(ListAttendance { search }).await;
    rows.retain(|row| row.name == name);
    rows
}

async fn second_corrects_anna(desk: &Desk, change: fn(&mut AttendanceCorrection)) {
    let row = rows_of(desk, "Anna").await.remove(0);
    let mut now = row.correction.clone();
    change(&mut now);
    let request = CorrectAttendance {
        search: desk.search.id,
        person: row.user,
        part: row.part,
    };
    let edit = AttendanceEdit {
        was: row.correction,
        now,
    };
    desk.second.send(request, &edit).await;
}

fn another_figure() -> Case {
    Case::new("kilometres driven, while someone else enters those walked")
        .covers::<CorrectAttendance>()
        .bring_up(async |desk| {
            desk.press("4. ").await;
            desk.press("Hodiny a kilometry").await;
            desk.press_in(".attendance", "Anna").await;
            desk.fill("driven-km", "42,5").await;
        })
        .act(async |desk| desk.double_press("Uložit").await)
        .meanwhile(async |desk| {
            second_corrects_anna(desk, |figures| figures.walked_km = Some(7.0)).await;
        })
        .check(async |desk| {
            let anna = rows_of(desk, "Anna").await.remove(0);
            assert_eq!((anna.driven_km, anna.walked_km), (Some(42.5), Some(7.0)));
            desk.shows(".attendance tr", &["Anna", "42,5*", "7,0*"])
                .await;
            desk.holds("!document.querySelector('.editor')").await;
        })
}

fn the_same_figure() -> Case {
    Case::new("kilometres that someone else changes too")
        .covers::<CorrectAttendance>()
        .bring_up(async |desk| {
            desk.press_in(".attendance", "Anna").await;
            desk.replace("driven-km", "50").await;
        })
        .act(async |desk| desk.double_press("Uložit").await)
        .meanwhile(async |desk| {
            second_corrects_anna(desk, |figures| figures.driven_km = Some(61.0)).await;
        })
        .ends_in_conflict("Teď je uloženo: 61")
        .check(async |desk| {
            assert_eq!(rows_of(desk, "Anna").await[0].driven_km, Some(61.0));
            desk.shows(".attendance tr", &["Anna", "61,0*"]).await;
            desk.press("Uložit").await;
            desk.shows(".attendance tr", &["Anna", "50,0*"]).await;
        })
}

fn adding() -> Case {
    Case::new("a row for the commander")
        .covers::<AddAttendance>()
        .bring_up(async |desk| {
            desk.press("Přidat člena").await;
            desk.choose("member", "Velitel").await;
            desk.set_time("arrived-at", desk.search.opened_at).await;
        })
        .act(async |desk| desk.double_press("Uložit").await)
        .meanwhile(async |desk| {
            second_corrects_anna(desk, |figures| figures.is_absent = true).await;
        })
        .check(async |desk| {
            assert_eq!(rows_of(desk, "Velitel").await.len(), 1);
            desk.shows(".attendance tr", &["Anna", "vyškrtnuto"]).await;
            desk.shows(".totals", &["1 osoba"]).await;
        })
}
