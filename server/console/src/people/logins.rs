//! A person's logins, and the invitation that makes a new one.

use stopa_domain::Timestamp;
use stopa_protocol::requests::RevokeLogin;
use stopa_protocol::{Login, Person};
use stopa_ui::controls::{Confirm, empty};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::invitation::{Invite, Invitee};

/// Draws a person's logins, each with what tells it from the others. `on_ended` is called when one
/// has been ended.
pub fn card(
    console: &ConsoleContext,
    person: &Person,
    now: Timestamp,
    on_ended: &Callback<()>,
) -> Html {
    let row = |login: &Login| {
        let request = RevokeLogin {
            person: person.id,
            login: login.id,
        };
        let on_ended = on_ended.clone();
        let on_confirm = console.callback(move |console, ()| {
            let on_ended = on_ended.clone();
            console.save_then(request.clone(), &(), move |_, ()| on_ended.emit(()));
        });
        let icon = if login.is_phone {
            icon!("smartphone")
        } else {
            icon!("monitor")
        };
        let mut facts = vec![t!("logged-in-at", time = format::day_and_time(login.since))];
        if let Some(at) = login.last_contact {
            facts.push(t!("last-used", age = format::age(at, now)));
        }
        html! {
            <li key={login.id.to_string()} class="login-row">
                {Html::from(icon)}
                <div><strong>{device(login)}</strong><small>{facts.join(" · ")}</small></div>
                <Confirm label={t!("revoke")} question={question(person, login)}
                    answer={t!("revoke-confirm")} {on_confirm} />
            </li>
        }
    };
    html! {
        <section class="card stack">
            <h2>{t!("logins")}</h2>
            if person.logins.is_empty() {
                {empty(icon!("smartphone"), t!("no-logins"))}
            } else {
                <ul class="list">{for person.logins.iter().map(row)}</ul>
            }
            <Invite console={console.clone()} invitee={Invitee::Member(person.id)} />
        </section>
    }
}

fn device(login: &Login) -> String {
    let kind = if login.is_phone {
        t!("login-of-app")
    } else {
        t!("login-of-console")
    };
    match login.device_name.as_str() {
        "" => kind,
        name => format!("{kind} ({name})"),
    }
}

/// Asks whether to end a login, and says so if the person then has no phone.
fn question(person: &Person, login: &Login) -> String {
    let question = t!(
        "revoke-question",
        name = person.details.name.as_str(),
        device = device(login),
        time = format::day_and_time(login.since)
    );
    let phones = person.logins.iter().filter(|login| login.is_phone);
    if login.is_phone && phones.count() == 1 {
        format!("{question} {}", t!("revoke-last-phone"))
    } else {
        question
    }
}
