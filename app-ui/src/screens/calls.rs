//! The Calls tab (Výzvy): the handler's calls to searches, and the answers to them.

use stopa_domain::{PageId, PageReport, PageState};
use stopa_protocol::{Assignment, Call};
use stopa_sync::Command;
use stopa_ui::controls::{kind_badge, phone_link};
use stopa_ui::files::Photo;
use stopa_ui::language::word;
use stopa_ui::map::Focus;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::{AppContext, Tab};

pub(super) fn view(app: &AppContext, navigate: &Callback<Tab>) -> Html {
    let no_calls = if app.view.status.is_available() {
        t!("no-calls")
    } else {
        t!("no-calls-unavailable")
    };
    html! {
        <main class="screen stack">
            if app.view.calls.is_empty() {
                <p class="empty">{no_calls}</p>
            }
            {for app.view.calls.iter().map(|call| card(app, call, navigate))}
            <button class="quiet" onclick={app.on_click(Command::Refresh)}>
                {t!("reconnect")}
            </button>
        </main>
    }
}

fn report(app: &AppContext, call: &Call, report: PageReport) -> Callback<MouseEvent> {
    app.on_click(Command::Report {
        page: call.page.id,
        report,
    })
}

/// Renders what a call says: the search, the missing persons, the meeting point and the contact.
pub fn call_details(app: &AppContext, Call { page, search }: &Call) -> Html {
    let details = &search.details;
    let meeting_point = search.meeting_point();
    let distance = app
        .view
        .fix
        .map(|fix| format::distance(fix.position.distance_to(meeting_point)));
    html! {
        <>
            <div class="row"><h2>{format::title(search)}</h2>{kind_badge(details.kind)}</div>
            <p>
                <small>
                    {t!("paged-at", time = format::time(page.sent_at))}
                    {" · "}
                    {word("category", search.plan.category)}
                </small>
            </p>
            for person in details.persons.values() {
                <p>{format::person(person)}</p>
                if let Some(file) = person.photo {
                    <Photo
                        loader={app.bridge.loader.clone()}
                        route={format!("calls/{}/photos/{file}", page.id)}
                    />
                }
            }
            if !details.description.is_empty() {
                <p class="description">{&details.description}</p>
            }
            <p>
                <strong>{t!("meeting-point")}{": "}</strong>
                {meeting_point.to_string()}
                {distance.map(|distance| format!(" ({})", t!("away", distance = distance)))}
            </p>
            if !(details.contact_name.is_empty() && details.contact_phone.is_empty()) {
                <p>
                    <strong>{t!("contact")}{": "}</strong>
                    {&details.contact_name}
                    {" "}
                    {phone_link(&details.contact_phone)}
                </p>
            }
        </>
    }
}

/// Renders a warning that accepting leaves the search that is joined, if there is one.
pub fn leaving_warning(app: &AppContext) -> Option<Html> {
    app.view
        .joined
        .map(|_| html! { <p><strong>{t!("accepting-leaves")}</strong></p> })
}

/// Renders the buttons that accept and decline a page.
pub fn answer_buttons(app: &AppContext, page: PageId, may_decline: bool) -> Html {
    let answer = |report| app.on_click(Command::Report { page, report });
    html! {
        <>
            <button class="primary" onclick={answer(PageReport::Accepted)}>{t!("accept")}</button>
            if may_decline {
                <button onclick={answer(PageReport::Declined)}>{t!("decline")}</button>
            }
        </>
    }
}

/// Renders one call, with its state and what can be done about it.
fn card(app: &AppContext, call: &Call, navigate: &Callback<Tab>) -> Html {
    let state = call.page.state;
    let is_live = call.search.is_open() && !call.page.state.is_withdrawn();
    let (tone, label) = match state {
        _ if !call.search.is_open() => ("", t!("call-closed")),
        _ if call.page.has_expired(app.now()) => ("", t!("page-expired")),
        PageState::Thanked => ("", t!("push-thanked")),
        _ if state.awaits_answer() => ("unanswered", t!("call-unanswered")),
        _ if state.has_joined() => ("joined", word("page", state)),
        _ => ("", word("page", state)),
    };

    let meeting_point = call.search.meeting_point();
    let sector_button = |task: &Assignment| {
        let focus = task.sector.shape.bounds().map(Focus::new);
        let onclick = navigate.reform(move |_| Tab::Map(focus.clone()));
        let text = t!("your-sector", name = task.sector.name.as_str());
        html! { <button class="primary" {onclick}>{text}</button> }
    };
    let tasks = app
        .view
        .assignments
        .iter()
        .filter(|task| task.search == call.search.id);
    let details = if is_live {
        call_details(app, call)
    } else {
        let first_sent = format::recent(call.page.first_sent_at);
        html! { <p>{format::title(&call.search)}<br /><small>{first_sent}</small></p> }
    };
    let show_on_map = navigate.reform(move |_| Tab::Map(Some(Focus::on(meeting_point))));
    let geo_url = format!(
        "geo:{0},{1}?q={0},{1}",
        meeting_point.lat(),
        meeting_point.lon()
    );

    html! {
        <article class={classes!("call", "stack", tone)} key={call.page.id.to_string()}>
            <strong>{label}</strong>
            {for tasks.map(sector_button)}
            {details}
            if is_live {
                <div class="actions">
                    <button onclick={show_on_map}>{t!("show-on-map")}</button>
                    <a class="button" href={geo_url}>{t!("navigate")}</a>
                </div>
                if !state.has_joined() {
                    {leaving_warning(app)}
                    <div class="actions">
                        {answer_buttons(app, call.page.id, state != PageState::Declined)}
                    </div>
                } else {
                    if state == PageState::Accepted {
                        <button onclick={report(app, call, PageReport::Arrived)}>
                            {t!("arrive")}
                        </button>
                    }
                    // Behind a second tap, because leaving gives up the team's sectors.
                    <details>
                        <summary class="button quiet">{t!("leave")}</summary>
                        <button class="danger" onclick={report(app, call, PageReport::Declined)}>
                            {t!("leave-confirm")}
                        </button>
                    </details>
                }
            }
        </article>
    }
}
