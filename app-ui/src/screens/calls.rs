//! Výzvy: the handler's own calls.

use stopa_domain::{PageId, PageReport, PageState};
use stopa_protocol::Call;
use stopa_sync::Command;
use stopa_ui::controls::{kind_badge, phone_link};
use stopa_ui::files::Photo;
use stopa_ui::language::word;
use stopa_ui::map::Focus;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::{Handset, Tab};

pub(super) fn view(handset: &Handset, go: &Callback<Tab>) -> Html {
    html! {
        <main class="screen stack">
            if handset.view.calls.is_empty() {
                <p class="empty">{if handset.view.status.is_available() { t!("no-calls") } else { t!("no-calls-unavailable") }}</p>
            }
            {for handset.view.calls.iter().map(|call| card(handset, call, go))}
            <button class="quiet" onclick={handset.on_click(Command::Refresh)}>{t!("reconnect")}</button>
        </main>
    }
}

fn report(handset: &Handset, call: &Call, report: PageReport) -> Callback<MouseEvent> {
    handset.on_click(Command::Report {
        page: call.page.id,
        report,
    })
}

/// What the page says.
pub fn brief(handset: &Handset, Call { page, search }: &Call) -> Html {
    let details = &search.details;
    let meeting_point = search.meeting_point();
    let distance = handset
        .view
        .fix
        .map(|fix| format::distance(fix.position.distance_to(meeting_point)));
    html! {
        <>
            <div class="row"><h2>{format::title(search)}</h2>{kind_badge(details.kind)}</div>
            <p><small>{t!("paged-at", time = format::time(page.sent_at))}{" · "}{word("category", search.plan.category)}</small></p>
            for person in details.persons.values() {
                <p>{format::person(person)}</p>
                if let Some(file) = person.photo {
                    <Photo loader={handset.bridge.loader.clone()} route={format!("calls/{}/photos/{file}", page.id)} />
                }
            }
            if !details.description.is_empty() {
                <p class="description">{&details.description}</p>
            }
            <p>
                <strong>{t!("meeting-point")}{": "}</strong>{meeting_point.to_string()}
                {distance.map(|distance| format!(" ({})", t!("away", distance = distance)))}
            </p>
            if !(details.contact_name.is_empty() && details.contact_phone.is_empty()) {
                <p><strong>{t!("contact")}{": "}</strong>{&details.contact_name}{" "}{phone_link(&details.contact_phone)}</p>
            }
        </>
    }
}

pub fn what_accepting_costs(handset: &Handset) -> Option<Html> {
    handset
        .view
        .joined
        .map(|_| html! { <p><strong>{t!("accepting-leaves")}</strong></p> })
}

pub fn answers(handset: &Handset, page: PageId, may_decline: bool) -> Html {
    let answer = |report| handset.on_click(Command::Report { page, report });
    html! {
        <>
            <button class="primary" onclick={answer(PageReport::Accepted)}>{t!("accept")}</button>
            if may_decline {
                <button onclick={answer(PageReport::Declined)}>{t!("decline")}</button>
            }
        </>
    }
}

fn card(handset: &Handset, call: &Call, go: &Callback<Tab>) -> Html {
    let state = call.page.state;
    let is_live = call.search.is_open() && !call.page.state.is_withdrawn();
    let (tone, label) = match state {
        _ if !call.search.is_open() => ("", t!("call-closed")),
        _ if call.page.has_expired(handset.now()) => ("", t!("page-expired")),
        PageState::Thanked => ("", t!("push-thanked")),
        _ if state.awaits_answer() => ("unanswered", t!("call-unanswered")),
        _ => (
            if state.has_joined() { "joined" } else { "" },
            word("page", state),
        ),
    };
    let place = call.search.meeting_point();
    let tasks = handset.view.assignments.iter().filter(|task| task.search == call.search.id).map(|task| {
        let focus = task.sector.shape.bounds().map(Focus::new);
        html! { <button class="primary" onclick={go.reform(move |_| Tab::Map(focus.clone()))}>{t!("your-sector", name = task.sector.name.as_str())}</button> }
    });
    html! {
        <article class={classes!("call", "stack", tone)} key={call.page.id.to_string()}>
            <strong>{label}</strong>
            {for tasks}
            {if is_live { brief(handset, call) } else { html! { <p>{format::title(&call.search)}<br /><small>{format::recent(call.page.first_sent_at)}</small></p> } }}
            if is_live {
                <div class="actions">
                    <button onclick={go.reform(move |_| Tab::Map(Some(Focus::on(place))))}>{t!("show-on-map")}</button>
                    <a class="button" href={format!("geo:{0},{1}?q={0},{1}", place.lat(), place.lon())}>{t!("navigate")}</a>
                </div>
                if !state.has_joined() {
                    {what_accepting_costs(handset)}
                    <div class="actions">{answers(handset, call.page.id, state != PageState::Declined)}</div>
                } else {
                    if state == PageState::Accepted {
                        <button onclick={report(handset, call, PageReport::Arrived)}>{t!("arrive")}</button>
                    }
                    // Behind a second tap, because leaving gives up the team's sectors.
                    <details>
                        <summary class="button quiet">{t!("leave")}</summary>
                        <button class="danger" onclick={report(handset, call, PageReport::Declined)}>{t!("leave-confirm")}</button>
                    </details>
                }
            }
        </article>
    }
}
