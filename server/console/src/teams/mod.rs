//! The search's teams: the table, a team's card, and the counts in the header.

use yew::prelude::*;

use crate::context::ConsoleContext;

/// The number of teams in the search.
#[component]
pub fn TeamCounts(console: &ConsoleContext) -> Html {
    html! { <span class="team-counts">{console.teams().len()}</span> }
}
