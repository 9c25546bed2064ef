//! What the commander does, each thing through the Czech console.

use serde_json::json;
use stopa_domain::{Position, Timestamp};
use stopa_protocol::Sector;

use crate::support::browser::Browser;
use crate::support::browser_map::MAP;

/// The key that leaves a field, and so saves it.
pub const TAB: char = '\u{e004}';

/// What is entered about a team that has only a radio.
pub struct RadioTeam {
    pub name: &'static str,
    pub kind: &'static str,
    pub heads: &'static str,
    pub leader: &'static str,
    pub organisation: &'static str,
    pub call_sign: &'static str,
    pub check_in_min: &'static str,
}

/// The commander at the console.
pub struct Commander(pub Browser);

impl Commander {
    /// Waits until nothing on the page matches `selector`.
    pub async fn sees_no(&self, selector: &str) {
        let condition = format!("!document.querySelector({selector:?})");
        self.0.holds(&condition).await;
    }

    /// Opens a tab of the step for directing, with nothing selected.
    pub async fn open_tab(&self, tab: &str) {
        let console = &self.0;
        // With a team or a sector selected, a click on the other would give a task.
        let close = "(button => (button?.click(), !button))(
            document.querySelector('.selected > header > button')
            ?? document.querySelector('.team-line[aria-expanded=true]'))";
        console.holds(close).await;
        console.press_in(".steps", "3. ").await;
        console.press_in(".step .tab-row", tab).await;
    }

    /// Opens a team's line in the table.
    pub async fn open_team(&self, name: &str) {
        let console = &self.0;
        let open_line = ".team-line[aria-expanded=true]";
        // After a jump of the clock, the lines may change places just as one is pressed.
        for _ in 0..3 {
            self.open_tab("Týmy").await;
            console.press_in(".teams", name).await;
            console
                .holds(&format!("document.querySelector({open_line:?})"))
                .await;
            if console.texts(open_line).await.concat().contains(name) {
                return;
            }
        }
        panic!("the line of {name} did not open");
    }

    /// Clicks a place on the map, from so near that no marker is in the way.
    pub async fn click_at(&self, place: Position) {
        let console = &self.0;
        // A banner that came or went would move the map under the pointer.
        self.sees_no(".overdue, .mark-banner").await;
        console.map_is_drawn().await;
        let view = format!("{{ center: {MAP}.getCenter().toArray(), zoom: {MAP}.getZoom() }}");
        let view = console.evaluate(&view).await;
        let close_up = json!({ "center": [place.lon(), place.lat()], "zoom": 16 });
        console
            .evaluate(&format!("void {MAP}.jumpTo({close_up})"))
            .await;
        console.click_map(place).await;
        console
            .evaluate(&format!("void {MAP}.jumpTo({view})"))
            .await;
    }

    /// Sets a field for a date and a time, and leaves it.
    pub async fn enter_time(&self, name: &str, at: Timestamp) {
        let field = format!("document.querySelector('[name={name}]')");
        self.0.holds(&field).await;
        self.0.evaluate(&format!("{field}.focus()")).await;
        self.0.set_time(name, at).await;
        self.0.evaluate(&format!("{field}.blur()")).await;
    }

    pub async fn add_team(&self, team: &RadioTeam) {
        let console = &self.0;
        self.open_tab("Týmy").await;
        console.press("Přidat tým").await;
        console.fill("team-name", team.name).await;
        console.choose("team-kind", team.kind).await;
        for (field, text) in [
            ("team-heads", team.heads),
            ("team-leader", team.leader),
            ("team-phone", "777 000 150"),
            ("team-organisation", team.organisation),
            ("team-call-sign", team.call_sign),
            ("team-check-in", team.check_in_min),
        ] {
            console.replace(field, text).await;
        }
        console.press("Zařadit do akce").await;
        self.sees_no(".dialog").await;
        console.shows(".team-line", &[team.name]).await;
    }

    /// Opens the form for a team's next task.
    pub async fn begin_task(&self, team: &str) {
        self.open_team(team).await;
        self.0.press("Zadat úkol…").await;
        self.0.shows(".task-panel", &["Nový úkol", team]).await;
    }

    /// Fills in the rest of that form, and sends it.
    pub async fn finish_task(&self, instruction: &str, back_by: Timestamp) {
        self.0.fill("instruction", instruction).await;
        self.0.set_time("task-back-by", back_by).await;
        self.0.press_in(".task-panel", "Zadat úkol").await;
        self.sees_no(".task-panel").await;
    }

    pub async fn give_sector(
        &self,
        team: &str,
        sector: &Sector,
        instruction: &str,
        back_by: Timestamp,
    ) {
        self.begin_task(team).await;
        self.click_at(sector.label_at).await;
        self.0.shows(".task-panel", &[&sector.name]).await;
        self.finish_task(instruction, back_by).await;
    }

    /// Takes down a debrief that has come by radio. `answers` are the buttons to press.
    pub async fn debrief(&self, team: &str, answers: &[&str], remarks: &str) {
        let console = &self.0;
        self.open_team(team).await;
        console.press_in(".team-task", "Hlášení…").await;
        for answer in answers {
            console.press_in(".task-panel", answer).await;
        }
        console.fill("remarks", remarks).await;
        console.press("Uložit hlášení").await;
        console.shows(".task-outcome", &[remarks]).await;
    }

    /// Waits until the step for directing shows this chance of success, as it rounds it.
    pub async fn sees_success(&self, success: f64, is_estimated: bool) {
        self.open_tab("Týmy").await;
        let what = format!("a POS of {success}, estimated: {is_estimated}");
        let is_shown = async || {
            let text = self.0.texts(".chances .success dd").await.concat();
            let is_near = (figure_in(&text)? - 100.0 * success).abs() <= 0.7;
            (is_near && text.contains('≈') == is_estimated).then_some(())
        };
        self.0.until(&what, is_shown).await;
    }
}

/// Returns the number in a Czech text that has only one.
pub fn figure_in(text: &str) -> Option<f64> {
    let digits = text.replace(|letter: char| !letter.is_ascii_digit() && letter != ',', "");
    digits.replace(',', ".").parse().ok()
}
