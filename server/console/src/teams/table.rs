//! The table of teams: a line for each, which opens in place.

use std::time::Duration;

use stopa_domain::{ShiftState, TaskProgress, Timestamp, UserId};
use stopa_protocol::Assignment;
use stopa_protocol::requests::{GetAdvice, ListArrivals};
use stopa_ui::controls::empty;
use stopa_ui::language::word;
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use super::card::card;
use super::contact::short_age;
use super::standing::{Standing, standings};
use crate::clock::use_now;
use crate::context::{ConsoleContext, use_polled};
use crate::state::SelectionAction;

/// How long the lines keep their order after the pointer has moved over them.
const STILL_FOR: Duration = Duration::from_secs(3);
const NOTHING: &str = "–";

/// The order in which the lines were last drawn.
#[derive(Default)]
struct Order {
    teams: Vec<UserId>,
    pointed_at: Option<Timestamp>,
}

impl Order {
    /// Keeps the last order while the user may be reaching for a line. New teams then go last.
    fn steady(&mut self, teams: &mut [Standing]) {
        let is_recent = |at| browser::now().since(at) < STILL_FOR;
        let has_keyboard = browser::element(".teams :focus-visible").is_some();
        if self.pointed_at.is_some_and(is_recent) || has_keyboard {
            let place = |user| self.teams.iter().position(|&earlier| earlier == user);
            teams.sort_by_cached_key(|team| place(team.user()).unwrap_or(usize::MAX));
        }
        self.teams = teams.iter().map(Standing::user).collect();
    }
}

/// The current search's teams.
#[component]
pub fn TeamTable(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let search = console.search_id();
    let advice = use_polled(console, search.map(|search| GetAdvice { search }));
    let arrivals = use_polled(console, search.map(|search| ListArrivals { search }));
    let order = use_mut_ref(Order::default);
    use_effect_with(console.ui.selection.team, |_| reveal_open_line());

    let advice = advice.unwrap_or_default();
    let arrivals = arrivals.unwrap_or_default();
    let mut teams = standings(console, &arrivals, &advice, now);
    if teams.is_empty() {
        return empty(icon!("users"), t!("no-teams"));
    }
    order.borrow_mut().steady(&mut teams);

    let onpointermove = move |_: PointerEvent| order.borrow_mut().pointed_at = Some(browser::now());
    let is_sending = !sectors_to_give(console).is_empty();
    let columns = [
        t!("team"),
        t!("column-task"),
        t!("column-progress"),
        t!("column-contact"),
        t!("column-battery"),
        t!("column-attention"),
    ];
    html! {
        <section class={classes!("team-table", is_sending.then_some("is-sending"))} {onpointermove}>
            <div class="team-columns" aria-hidden="true">
                {for columns.map(|name| html! { <span>{name}</span> })}
            </div>
            <ul class="teams" aria-label={t!("teams")}>
                {for teams.iter().map(|team| line(console, team, now))}
            </ul>
        </section>
    }
}

/// Scrolls the panel so that the open line is in view, with as much of its card as fits.
fn reveal_open_line() {
    browser::reveal(".teams > li:has(.team-card)");
    browser::reveal(".team-line[aria-expanded=true]");
}

/// Returns the selected sectors, which a press on a team gives to it.
fn sectors_to_give(console: &ConsoleContext) -> &[String] {
    if console.is_closed() {
        &[]
    } else {
        &console.ui.selection.sectors
    }
}

/// Handles a press on a team's line: gives it the selected sectors, or else opens or closes the line.
fn press(console: &ConsoleContext, team: UserId) {
    let sectors = sectors_to_give(console);
    if sectors.iter().any(|sector| !console.holds(team, sector)) {
        console.assign(team, sectors);
    } else if console.ui.selection.team == Some(team) {
        console.dispatch(SelectionAction::Clear);
    } else {
        // The map stays, since the next click may be on any sector.
        console.dispatch(SelectionAction::SetTeam(Some(team)));
    }
}

fn line(console: &ConsoleContext, team: &Standing, now: Timestamp) -> Html {
    let user = team.user();
    let selection = &console.ui.selection;
    let is_open = selection.team == Some(user);
    let holds_selected = team
        .tasks_in_hand()
        .any(|task| selection.sectors.contains(&task.sector.name));
    let class = classes!(
        "team-line",
        team.attention.map(|reason| reason.tone().class()),
        holds_selected.then_some("lit")
    );
    let names: Vec<_> = team
        .tasks_in_hand()
        .map(|task| task.sector.name.as_str())
        .collect();
    let task = Some(names.join(", ")).filter(|names| !names.is_empty());
    let contact = team.watch.last_contact.map(|at| short_age(at, now));
    let battery = team.battery().map(|percent| format!("{percent} %"));
    let onclick = console.callback(move |console, _| press(console, user));
    html! {
        <li key={user.to_string()}>
            <button {class} aria-expanded={is_open.to_string()} {onclick}>
                {kind(team)}
                <strong title={team.label.clone()}>
                    {&team.label}
                    if team.team.profile.abreast() > 1 {
                        <small>{format!(" ×{}", team.team.profile.heads)}</small>
                    }
                </strong>
                <span class="task">
                    if !holds_selected && let Some(target) = sectors_to_give(console).first() {
                        <span class="target" aria-hidden="true">{"→ "}{target}</span>
                    }
                    {cell(t!("column-task"), task)}
                </span>
                {progress(console, team)}
                {cell(t!("column-contact"), contact)}
                {cell(t!("column-battery"), battery)}
                {attention(team)}
            </button>
            if is_open {
                {card(console, team, now)}
            }
        </li>
    }
}

/// Draws a value, which a screen reader hears after the name of its column.
fn cell(column: String, value: Option<String>) -> Html {
    match value {
        Some(value) => html! {
            <span><span class="visually-hidden">{column}{" "}</span>{value}</span>
        },
        None => html! { <span aria-hidden="true">{NOTHING}</span> },
    }
}

/// Draws the team's kind, in the colour that it has on the map.
fn kind(team: &Standing) -> Html {
    let href = format!("icons.svg#{}", team.icon().0);
    html! {
        <svg class="team-kind" viewBox="0 0 22 22" role="img" aria-label={word("team-kind", team.team.profile.kind)}>
            <circle cx="11" cy="11" r="10.5" fill={team.colour} />
            <@{"use"} class="icon" {href} x="4" y="4" width="14" height="14" />
        </svg>
    }
}

/// Draws how much of the team's task its tracks have covered.
fn progress(console: &ConsoleContext, team: &Standing) -> Html {
    let is_started = |task: &&Assignment| task.progress == TaskProgress::Started;
    let task = team.tasks_in_hand().find(is_started);
    let task = task.or_else(|| team.tasks_in_hand().next());
    let Some(share) = task.and_then(|task| covered_share(console, task)) else {
        return cell(t!("column-progress"), None);
    };
    let percent = (100.0 * share).floor();
    html! {
        <span>
            {cell(t!("column-progress"), Some(format!("{percent} %")))}
            <progress aria-hidden="true" max="100" value={percent.to_string()} />
        </span>
    }
}

/// Returns the share of a task's area that a track has come within reach of. A line has none.
fn covered_share(console: &ConsoleContext, task: &Assignment) -> Option<f64> {
    let area_ha = task.sector.area_ha;
    let missed_ha = console.coverage_of(&task.sector)?.missed_ha;
    (area_ha > 0.0).then(|| (1.0 - missed_ha / area_ha).clamp(0.0, 1.0))
}

/// Draws why the team needs the commander, or else why it has no task or when it is to be back.
fn attention(team: &Standing) -> Html {
    if let Some((icon, text)) = team.attention.map(|reason| reason.sign()) {
        return html! { <span class="attention">{icon}{text}</span> };
    }
    let note = match (team.shift(), team.arrival) {
        (ShiftState::Resting, _) => t!("team-resting"),
        (ShiftState::Spent, _) => t!("team-spent"),
        (_, Some(arrival)) => t!("team-arrives", time = format::time(arrival.at)),
        _ => team.watch.back_by.map_or_else(String::new, |at| {
            t!("team-back-at", time = format::time(at))
        }),
    };
    html! { <small>{note}</small> }
}
