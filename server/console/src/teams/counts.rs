//! The header's counts of teams.

use stopa_protocol::requests::GetAdvice;
use stopa_ui::controls::Tone;
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::standing::standings;
use crate::clock::use_now;
use crate::context::{ConsoleContext, use_polled_shared};
use crate::state::SelectionAction;

/// How often the teams' shifts are fetched. They change by the minute.
const SHIFTS_EVERY_MS: u32 = 20_000;

/// How many teams are out, and how many of them need the commander. Either leads to the table.
#[component]
pub fn TeamCounts(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let has_teams = !console.is_closed() && !console.teams().is_empty();
    let search = console.search_id().filter(|_| has_teams);
    let request = search.map(|search| GetAdvice { search });
    let advice = use_polled_shared(&console.api, request, SHIFTS_EVERY_MS).unwrap_or_default();

    let teams = standings(console, &[], &advice, now);
    let tones = teams.iter().filter_map(|team| Some(team.attention?.tone()));
    let warnings: Vec<_> = tones.filter(|&tone| tone >= Tone::Warning).collect();
    let onclick = console.on_click(SelectionAction::SetTeam(None));
    html! {
        <span class="team-counts">
            if has_teams {
                <button class="quiet out" onclick={onclick.clone()}>
                    {icon!("users")}<strong>{teams.len()}</strong>
                    <span class="detail">{t!("teams-out", count = teams.len())}</span>
                </button>
            }
            if let Some(worst) = warnings.iter().max() {
                <button class={classes!("quiet", worst.class())} {onclick}>
                    {icon!("triangle-alert")}<strong>{warnings.len()}</strong>
                    <span class="detail">{t!("teams-need-you", count = warnings.len())}</span>
                </button>
            }
        </span>
    }
}
