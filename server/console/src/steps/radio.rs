//! Each team's terminal and status, and the search's radio plan.

use stopa_domain::UserId;
use stopa_domain::radio::status_codes;
use stopa_protocol::requests::{DetailsChange, EnterStatus, GetRadioSettings, SetTeamTerminal};
use stopa_protocol::{EnteredStatus, HeldTerminal, RadioSettings, Thread};
use stopa_ui::controls::dropdown;
use stopa_ui::language::{current, word};
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use crate::clock::use_redraw_at_midnight;
use crate::context::{ConsoleContext, Recipient, use_polled};
use crate::radio_channels::channels;

/// The tab with each team's terminal and status, and the search's channels.
#[component]
pub fn Radio(console: &ConsoleContext) -> Html {
    use_redraw_at_midnight();
    let settings = use_polled(console, Some(GetRadioSettings {})).unwrap_or_default();
    let Some(plan) = console.search().map(|search| &search.details.radio) else {
        return Html::default();
    };
    let on_channel =
        console.on_details_change(|(key, channel)| DetailsChange::RadioChannel(key, channel));
    html! {
        <fieldset class="stack radio" disabled={console.is_closed()}>
            <ul class="list">{for console.teams().iter().map(|team| row(console, team, &settings))}</ul>
            <p class="hint">{t!("radio-hint")}</p>
            <div class="row"><StatusEntry console={console.clone()} team={None} /></div>
            <h2>{t!("radio-plan")}</h2>
            {channels(plan, &on_channel)}
        </fieldset>
    }
}

/// Draws a team's latest radio status in this search, if it has sent one.
pub fn latest_status(console: &ConsoleContext, team: UserId) -> Html {
    let sent = console.messages(|message| {
        message.radio.is_some()
            && message.from.id == team
            && Some(message.to) == console.search_id().map(Thread::Search)
    });
    let latest = sent
        .last()
        .and_then(|message| Some((message.radio.as_ref()?, message.written_at)));
    latest.map(|(status, at)| html! { <small>{format!("{} · {}", current().radio_status(status), format::recent(at))}</small> }).unwrap_or_default()
}

fn row(
    console: &ConsoleContext,
    Recipient { presence, .. }: &Recipient,
    settings: &RadioSettings,
) -> Html {
    let team = presence.user;
    let terminals = settings
        .terminals
        .iter()
        .filter_map(|terminal| Some((terminal, settings.call_sign(terminal.address)?)));
    let held = terminals
        .clone()
        .find(|(_, call_sign)| *call_sign == presence.call_sign)
        .map(|(terminal, _)| terminal.address);
    let offered = terminals.map(|(terminal, call_sign)| {
        let holder = console
            .live
            .presence
            .values()
            .find(|other| other.call_sign == call_sign && other.user != team);
        (
            Some(terminal.address),
            format!(
                "{call_sign} · {}",
                holder.map_or_else(
                    || word("terminal", terminal.kind),
                    |other| other.name.clone()
                )
            ),
        )
    });
    let hand_out = console.callback(move |console, address| {
        console.send_to_search(
            |search| SetTeamTerminal { search, team },
            &HeldTerminal { address },
        )
    });
    html! {
        <li key={team.to_string()}>
            <strong>{presence.label()}</strong>
            {latest_status(console, team)}
            <div>{(!settings.terminals.is_empty()).then(|| dropdown("terminal", t!("terminal"), [(None, t!("no-terminal"))].into_iter().chain(offered).collect(), &held, hand_out))}</div>
            <StatusEntry console={console.clone()} team={Some(team)} />
        </li>
    }
}

#[derive(Properties, PartialEq)]
struct EntryProps {
    console: ConsoleContext,
    /// The team whose status was heard, or `None` for the commander's own.
    team: Option<UserId>,
}

/// A list of statuses and a button that enters one. Choosing does not send, since the arrow keys
/// pass through 9 on the way to 10.
#[component]
fn StatusEntry(EntryProps { console, team }: &EntryProps) -> Html {
    let chosen = use_state(|| None::<u8>);
    let team = *team;
    let unit_statuses = console
        .search()
        .map(|search| search.details.radio.statuses.clone())
        .unwrap_or_default();
    let options = [(None, "–".into())].into_iter().chain(
        status_codes(&unit_statuses)
            .map(|code| (Some(code), current().status_name(code, &unit_statuses))),
    );
    let send = console.callback({
        let chosen = chosen.clone();
        move |console, _| {
            let Some(status) = *chosen else { return };
            console.send_to_search(
                |search| EnterStatus { search },
                &EnteredStatus {
                    id: browser::new_id(),
                    team,
                    status,
                },
            );
            chosen.set(None);
        }
    });
    let label = if team.is_some() {
        t!("status-heard")
    } else {
        t!("own-status")
    };
    html! {
        <div class="row fields grow">
            {dropdown("status", label, options.collect(), &*chosen, stopa_ui::controls::setter(&chosen))}
            <button disabled={chosen.is_none()} onclick={send}>{t!("enter-status")}</button>
        </div>
    }
}
