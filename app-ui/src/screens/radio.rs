//! The search's radio plan, and statuses at one tap.

use stopa_domain::radio::{status_codes, status_mark};
use stopa_sync::Command;
use stopa_ui::controls::{Tone, failure, fold};
use stopa_ui::{browser, format, language, t};
use yew::prelude::*;

use super::{AppContext, Tab, heading};

pub(super) fn view(app: &AppContext, navigate: &Callback<Tab>) -> Html {
    let view = &app.view;
    let Some(call) = view.joined_call() else {
        return super::status::view(app, navigate);
    };
    let plan = &call.search.details.radio;
    let language = language::current();

    let latest = view
        .messages
        .iter()
        .rev()
        .filter(|held| Some(held.message.from.id) == app.user_id())
        .find_map(|held| Some((held, held.message.radio.as_ref()?)));
    let button = |code| {
        let is_latest = latest.is_some_and(|(_, status)| status.code == code);
        let onclick = app.bridge.commands.reform(move |_| Command::RadioStatus {
            id: browser::new_id(),
            code,
        });
        let class = classes!(status_mark(code).map(|_| "sos"));
        let name = language.status_name(code, &plan.statuses);
        html! { <button {class} aria-pressed={is_latest.to_string()} {onclick}>{name}</button> }
    };
    let latest_notice = latest.map(|(held, status)| {
        let name = language.status_name(status.code, &plan.statuses);
        let time = format::time(held.message.written_at);
        let (tone, outcome) = if held.is_waiting {
            (Tone::Warning, t!("message-waiting"))
        } else {
            (Tone::Good, t!("status-delivered", time = time))
        };
        if held.is_refused {
            failure(t!("message-refused"))
        } else {
            let class = classes!("notice", tone.class());
            html! { <p {class} role="status">{format!("{name} · {outcome}")}</p> }
        }
    });
    let title = format!("{} {}", t!("radio"), view.call_sign);
    let channels = html! {
        <dl class="channels">
            for channel in plan.channels.values() {
                <dt><strong>{language.channel_name(channel)}</strong></dt>
                <dd><small>{language.channel_purpose(channel)}</small></dd>
            }
        </dl>
    };

    html! {
        <>
            {heading(title, navigate.reform(|_| Tab::Status))}
            <main class="screen stack" tabindex="0">
                {fold(t!("radio-plan"), channels)}
                <div class="statuses">{for status_codes(&plan.statuses).map(button)}</div>
            </main>
            // Below the buttons, which it would otherwise move under the finger.
            <div class="app-banners">{latest_notice}</div>
        </>
    }
}
