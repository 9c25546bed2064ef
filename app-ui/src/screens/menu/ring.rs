//! "Will it ring?": all that could stop an alarm, and a test page.

use stopa_sync::{Command, Connection, Errand, Setting};
use stopa_ui::language::spelling;
use stopa_ui::{browser, t};
use yew::prelude::*;

use crate::screens::Handset;

fn line(is_right: bool, name: String, advice: String, button: Html) -> Html {
    let (tone, verdict) = if is_right {
        ("accepted", t!("check-right"))
    } else {
        ("declined", t!("check-wrong"))
    };
    html! {
        <li class="check stack">
            <div class="row"><strong class="grow">{name}</strong><span class={classes!("badge", tone)}>{verdict}</span></div>
            if !is_right { <small>{advice}</small>{button} }
        </li>
    }
}

pub fn view(handset: &Handset) -> Html {
    let view = &handset.view;
    let setting = |setting: Setting| {
        let &(_, is_right) = handset.checks.iter().find(|(own, _)| *own == setting)?;
        let [name, advice] = ["setting", "setting-advice"]
            .map(|set| stopa_ui::language::word(set, spelling(&setting)));
        Some(line(
            is_right,
            name,
            advice,
            html! { <button onclick={handset.bridge.errands.reform(move |_| Errand::Mend { setting })}>{t!("mend")}</button> },
        ))
    };
    let came = |has_come| {
        if has_come {
            t!("test-came")
        } else {
            t!("test-not-come")
        }
    };
    html! {
        <>
            <button class="primary" onclick={handset.bridge.commands.reform(|_| Command::TestPage { page: browser::new_id() })}>{t!("send-test-page")}</button>
            if let Some(test) = view.test {
                <p class="notice" role="status">
                    {t!("test-result", time = stopa_ui::format::recent(test.asked_at), live = came(test.came_live), push = came(test.came_by_push))}
                </p>
            }
            <p class="hint">{t!("test-page-hint")}</p>
            <ul>
                {line(view.status.is_available(), t!("tab-status"), t!("no-calls-unavailable"), Html::default())}
                {line(view.connection == Connection::Online, t!("check-connection"), t!("error-unreachable"), Html::default())}
                {for Setting::ALL.into_iter().filter_map(setting)}
                {line(view.has_push, t!("check-push"), t!("check-push-advice"), Html::default())}
            </ul>
            if handset.bridge.is_browser() {
                <p class="notice">{t!("browser-limits")}</p>
            }
        </>
    }
}
