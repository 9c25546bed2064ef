//! Each team's status and terminal, and the search's radio plan.

use stopa_domain::UserId;
use stopa_domain::radio::{Rfsi, status_codes};
use stopa_protocol::requests::{DetailsChange, EnterStatus, GetRadioSettings, SetTeamTerminal};
use stopa_protocol::{EnteredStatus, HeldTerminal, Presence, RadioSettings, Thread};
use stopa_ui::controls::{Button, Question, dropdown, empty, fold, setter, waiting};
use stopa_ui::language::{current, word};
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use crate::clock::use_redraw_at_midnight;
use crate::context::{ConsoleContext, use_polled};
use crate::radio::channels::Channels;
use crate::radio::holder_of;

/// The tab with each team's status and terminal, and the search's channels.
#[component]
pub fn Radio(console: &ConsoleContext) -> Html {
    use_redraw_at_midnight();
    let settings = use_polled(console, Some(GetRadioSettings {}));
    let Some(search) = console.search() else {
        return Html::default();
    };

    let teams = console.teams();
    let status_row = |team: Option<&Presence>| {
        let key = team.map(|team| team.user.to_string()).unwrap_or_default();
        html! { <StatusRow {key} console={console.clone()} team={team.map(|team| team.user)} /> }
    };
    let speakers = teams.iter().map(|team| Some(team.presence)).chain([None]);
    let terminals = match &settings {
        None => waiting(t!("loading")),
        Some(settings) if settings.terminals.is_empty() => {
            empty(icon!("radio"), t!("no-terminals"))
        }
        Some(_) if teams.is_empty() => empty(icon!("users"), t!("no-teams-for-terminals")),
        Some(settings) => {
            let choice = |presence: &Presence| {
                html! {
                    <TerminalChoice key={presence.user.to_string()} console={console.clone()}
                        team={presence.clone()} settings={settings.clone()} />
                }
            };
            teams.iter().map(|team| choice(team.presence)).collect()
        }
    };
    let on_change =
        console.on_details_change(|(key, channel)| DetailsChange::RadioChannel(key, channel));
    let channels = html! {
        <Channels owner={search.id.to_string()} plan={search.details.radio.clone()} {on_change} />
    };
    html! {
        <fieldset class="stack radio" disabled={console.is_closed()}>
            <ul class="list">{for speakers.map(status_row)}</ul>
            <p class="hint">{t!("radio-hint")}</p>
            {fold(t!("team-terminals"), terminals)}
            {fold(t!("radio-plan"), channels)}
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
    let Some((status, at)) = latest else {
        return Html::default();
    };
    let text = format!(
        "{} · {}",
        current().radio_status(status),
        format::recent(at)
    );
    html! { <small>{text}</small> }
}

#[derive(Properties, PartialEq)]
struct StatusProps {
    console: ConsoleContext,
    /// The team whose status is heard, or `None` for the commander's own.
    team: Option<UserId>,
}

/// A team's latest status, a list of statuses and a button that enters one. Choosing does not send,
/// since the arrow keys pass through 9 on the way to 10.
#[component]
fn StatusRow(StatusProps { console, team }: &StatusProps) -> Html {
    let chosen = use_state(|| None::<u8>);
    let team = *team;
    let unit_statuses = console
        .search()
        .map(|search| search.details.radio.statuses.clone())
        .unwrap_or_default();
    let statuses = status_codes(&unit_statuses)
        .map(|code| (Some(code), current().status_name(code, &unit_statuses)));
    let options = [(None, t!("choose-status"))].into_iter().chain(statuses);
    let onclick = console.callback({
        let chosen = chosen.clone();
        move |console, _| {
            let Some(status) = *chosen else { return };
            let id = browser::new_id();
            let entered = EnteredStatus { id, team, status };
            console.send_to_search(|search| EnterStatus { search }, &entered);
            chosen.set(None);
        }
    });
    let (field, name) = match team {
        Some(team) => ("status", console.name_of(team)),
        None => ("own-status", t!("own-status")),
    };
    let speaker = team.or(console.live.account.as_ref().map(|account| account.id));
    let label = t!("status-heard", team = name.as_str());
    html! {
        <li class="status-row unlabelled">
            <div>
                <strong>{name}</strong>
                {speaker.map(|speaker| latest_status(console, speaker)).unwrap_or_default()}
            </div>
            {dropdown(field, label, options.collect(), &*chosen, setter(&chosen))}
            <Button label={t!("enter-status")} disabled={chosen.is_none()} {onclick} />
        </li>
    }
}

#[derive(Properties, PartialEq)]
struct TerminalProps {
    console: ConsoleContext,
    team: Presence,
    settings: RadioSettings,
}

/// The list from which a team is given a terminal. It asks before it takes one from another team.
#[component]
fn TerminalChoice(props: &TerminalProps) -> Html {
    let TerminalProps {
        console,
        team,
        settings,
    } = props;
    let asked = use_state(|| None::<Rfsi>);
    let user = team.user;
    let mut options = vec![(None, t!("no-terminal"))];
    let mut held = None;
    let mut taken = Vec::new();
    let mut question = None;
    for terminal in &settings.terminals {
        let address = terminal.address;
        let call_sign = settings.call_sign(address).unwrap_or_default();
        let mut note = word("terminal", terminal.kind);
        match holder_of(console, &call_sign) {
            Some(holder) if holder.user == user => held = Some(address),
            Some(holder) => {
                note = t!("held-by", team = holder.name.as_str());
                taken.push(address);
                if *asked == Some(address) {
                    question = Some(t!(
                        "take-terminal-question",
                        terminal = call_sign.as_str(),
                        holder = holder.name.as_str(),
                        team = team.name.as_str()
                    ));
                }
            }
            None => {}
        }
        options.push((Some(address), format!("{call_sign} · {note}")));
    }

    let ask = setter(&asked);
    let hand_out = console.callback({
        let ask = ask.clone();
        move |console, address: Option<Rfsi>| {
            ask.emit(None);
            let request = |search| SetTeamTerminal { search, team: user };
            console.send_to_search(request, &HeldTerminal { address });
        }
    });
    let wanted = *asked;
    let on_confirm = hand_out.reform(move |()| wanted);
    let on_cancel = ask.reform(|()| None);
    let on_choose = Callback::from(move |address: Option<Rfsi>| {
        if address.is_some_and(|address| taken.contains(&address)) {
            ask.emit(address);
        } else {
            hand_out.emit(address);
        }
    });
    html! {
        <>
            {dropdown("terminal", team.name.clone(), options, &held, on_choose)}
            if let Some(text) = question {
                <Question {text} answer={t!("take-terminal-confirm")} {on_confirm} {on_cancel} />
            }
        </>
    }
}
