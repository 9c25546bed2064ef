//! Calling for help, and what has become of it.

use std::time::Duration;

use stopa_domain::MarkKind;
use stopa_protocol::{Message, Thread};
use stopa_sync::{Command, Draft, HeldMessage};
use stopa_ui::controls::{Tone, failure};
use stopa_ui::map::Focus;
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use super::{AppContext, Tab, icon_button};

/// How long an SOS stays in view once it has been acknowledged.
const SHOWN_AFTERWARDS: Duration = Duration::from_secs(15 * 60);

/// Renders the screen that sends an SOS. It asks for a second tap, since a pocket can make the
/// first.
pub(super) fn view(app: &AppContext, navigate: &Callback<Tab>) -> Html {
    let Some(call) = app.view.field_call() else {
        return super::calls::view(app, navigate);
    };
    let to = Thread::Search(call.search.id);
    let commands = app.bridge.commands.clone();
    let send = navigate.reform(move |_| {
        commands.emit(Command::Send(Draft {
            id: browser::new_id(),
            to,
            text: String::new(),
            mark: Some(MarkKind::Sos),
            photo: None,
        }));
        Tab::Messages(Some((to, t!("thread-search"))))
    });
    html! {
        <main class="screen stack">
            <p>{t!("sos-meaning")}</p>
            <button class="sos large" onclick={send}>{icon!("siren")}{t!("sos-send")}</button>
            <p>{t!("sos-or-phone")}</p>
            <a class="button" href="tel:112">{icon!("phone")}{"112"}</a>
            {super::calls::contact(&call.search.details)}
            <button onclick={navigate.reform(|_| Tab::Map(None))}>{t!("cancel")}</button>
        </main>
    }
}

/// Renders a banner for the latest SOS of each team, this one's included.
pub(super) fn banners(app: &AppContext, navigate: &Callback<Tab>) -> Html {
    let newest_first = app.view.messages.iter().rev();
    let mut latest: Vec<_> = newest_first.filter(|held| held.message.is_sos()).collect();
    latest.sort_by_key(|held| held.message.from.id);
    latest.dedup_by_key(|held| held.message.from.id);
    latest.retain(|held| {
        let acknowledged = held.message.acknowledged.as_ref();
        let is_current =
            acknowledged.is_none_or(|done| app.now().since(done.at) < SHOWN_AFTERWARDS);
        is_current && !held.is_put_away
    });

    let banner = |held: &HeldMessage| {
        if app.user_id() == Some(held.message.from.id) {
            own_banner(app, held)
        } else {
            other_team_banner(app, &held.message, navigate)
        }
    };
    latest.into_iter().map(banner).collect()
}

fn put_away_button(app: &AppContext, sos: &Message) -> Html {
    let put_away = app.on_click(Command::PutAway(sos.id));
    icon_button(icon!("x"), t!("put-away"), put_away)
}

/// Renders another team's SOS and whether it has been acknowledged. It opens the map at its place.
fn other_team_banner(app: &AppContext, sos: &Message, navigate: &Callback<Tab>) -> Html {
    let fix = sos.mark.and_then(|mark| mark.fix);
    let focus = fix.map(|fix| Focus::on(fix.position));
    let onclick = navigate.reform(move |_| Tab::Map(focus.clone()));
    let text = t!(
        "sos-of-other",
        name = sos.from.name.as_str(),
        time = format::time(sos.written_at)
    );
    let (tone, state) = match &sos.acknowledged {
        Some(done) => {
            let time = format::time(done.at);
            let state = t!("acknowledged-by", name = done.by.as_str(), time = time);
            (Tone::Warning, state)
        }
        None => (Tone::Danger, t!("sos-not-acknowledged")),
    };
    html! {
        <div class={classes!("notice", "news", tone.class())} role="alert">
            <button class="quiet grow" {onclick}>
                <span class="lines">
                    <strong>{text}</strong>
                    <small>{state}</small>
                    {fix.is_none().then(|| html! { <small>{t!("no-position")}</small> })}
                </span>
            </button>
            {put_away_button(app, sos)}
        </div>
    }
}

/// Renders what has become of this team's SOS. It can be put away only once it is acknowledged.
fn own_banner(app: &AppContext, held: &HeldMessage) -> Html {
    match &held.message.acknowledged {
        Some(done) => {
            let text = t!(
                "sos-acknowledged",
                name = done.by.as_str(),
                time = format::time(done.at)
            );
            html! {
                <div class={classes!("notice", "news", Tone::Good.class())} role="status">
                    <strong class="grow">{text}</strong>
                    {put_away_button(app, &held.message)}
                </div>
            }
        }
        None if held.is_waiting || held.is_refused => failure(t!("sos-not-sent")),
        None => failure(t!("sos-delivered")),
    }
}
