//! Each team's terminal and status, and the search's radio plan.

use serde_json::json;
use stopa_domain::UserId;
use stopa_domain::radio::status_codes;
use stopa_protocol::{EnteredStatus, HeldTerminal, RadioSettings, Thread};
use stopa_ui::controls::dropdown;
use stopa_ui::language::{current, word};
use stopa_ui::{browser, format, t};
use yew::prelude::*;

use crate::desk::{Desk, Recipient, use_polled};
use crate::radio_channels::channels;

#[component]
pub fn Radio(desk: &Desk) -> Html {
    let settings = use_polled::<RadioSettings>(desk, "/radio".into()).unwrap_or_default();
    let Some(plan) = desk.search().map(|search| &search.details.radio) else {
        return Html::default();
    };
    let on_channel = desk.on_patch(
        |(key, channel): (String, _)| json!({ "radio": { "channels": { key: channel } } }),
    );
    html! {
        <fieldset class="stack radio" disabled={desk.is_closed()}>
            <ul class="list">{for desk.teams().iter().map(|team| row(desk, team, &settings))}</ul>
            <p class="hint">{t!("radio-hint")}</p>
            <div class="row"><StatusEntry desk={desk.clone()} team={None} /></div>
            <h2>{t!("radio-plan")}</h2>
            {channels(plan, &on_channel)}
        </fieldset>
    }
}

pub fn latest_status(desk: &Desk, team: UserId) -> Html {
    let sent = desk.messages(|own| {
        own.radio.is_some()
            && own.from.id == team
            && Some(own.to) == desk.work.search.map(Thread::Search)
    });
    let latest = sent
        .last()
        .and_then(|message| Some((message.radio.as_ref()?, message.written_at)));
    latest.map(|(status, at)| html! { <small>{format!("{} · {}", current().radio_status(status), format::recent(at))}</small> }).unwrap_or_default()
}

fn row(desk: &Desk, Recipient { presence, .. }: &Recipient, settings: &RadioSettings) -> Html {
    let team = presence.user;
    let terminals = settings
        .terminals
        .iter()
        .filter_map(|own| Some((own, settings.call_sign(own.address)?)));
    let held = terminals
        .clone()
        .find(|(_, call_sign)| *call_sign == presence.call_sign)
        .map(|(own, _)| own.address);
    let offered = terminals.map(|(own, call_sign)| {
        let holder = desk
            .live
            .presence
            .values()
            .find(|other| other.call_sign == call_sign && other.user != team);
        (
            Some(own.address),
            format!(
                "{call_sign} · {}",
                holder.map_or_else(|| word("terminal", own.kind), |other| other.name.clone())
            ),
        )
    });
    let hand_out = desk.on(move |desk, address| {
        desk.tell(
            "PUT",
            &format!("/terminals/{team}"),
            &HeldTerminal { address },
        )
    });
    html! {
        <li key={team.to_string()}>
            <strong>{presence.label()}</strong>
            {latest_status(desk, team)}
            <div>{(!settings.terminals.is_empty()).then(|| dropdown("terminal", t!("terminal"), [(None, t!("no-terminal"))].into_iter().chain(offered).collect(), &held, hand_out))}</div>
            <StatusEntry desk={desk.clone()} team={Some(team)} />
        </li>
    }
}

#[derive(Properties, PartialEq)]
struct EntryProps {
    desk: Desk,
    /// None for the commander's own.
    team: Option<UserId>,
}

/// Choosing does not send, since the arrow keys pass through 9 on the way to 10.
#[component]
fn StatusEntry(EntryProps { desk, team }: &EntryProps) -> Html {
    let chosen = use_state(|| None::<u8>);
    let team = *team;
    let own = desk
        .search()
        .map(|search| search.details.radio.statuses.clone())
        .unwrap_or_default();
    let options = [(None, "–".into())]
        .into_iter()
        .chain(status_codes(&own).map(|code| (Some(code), current().status_name(code, &own))));
    let send = desk.on({
        let chosen = chosen.clone();
        move |desk, _| {
            let Some(status) = *chosen else { return };
            desk.tell(
                "POST",
                "/statuses",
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
