//! The Calls tab (Výzvy): the handler's calls to searches, and the answers to them.

use stopa_domain::{PageId, PageReport, PageState};
use stopa_protocol::{Assignment, Call, SearchDetails};
use stopa_sync::{Command, Connection, View};
use stopa_ui::controls::{ButtonKind, Confirm, Tone, badge, empty, kind_badge, notice, phone_link};
use stopa_ui::files::Photo;
use stopa_ui::language::word;
use stopa_ui::map::Focus;
use stopa_ui::places::InWords;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::banners::certificate_warning;
use super::{AppContext, Tab, unsent_note};

/// The times to the meeting point that a handler can name with one tap.
const COMING_IN_MIN: [u16; 5] = [15, 30, 45, 60, 90];

pub(super) fn view(app: &AppContext, navigate: &Callback<Tab>) -> Html {
    let view = &app.view;
    let no_calls = if view.status.is_available() {
        t!("no-calls")
    } else {
        t!("no-calls-unavailable")
    };
    // What asks for something comes first: a page for its answer, or a closed search for the return.
    let mut calls = Vec::from_iter(&view.calls);
    calls.sort_by_key(|call| {
        let is_asking = call.search.is_open() && call.page.state.awaits_answer();
        !is_asking && view.way_back != Some(call.page.id)
    });
    html! {
        <main class="screen stack" tabindex="0">
            {certificate_warning(view)}
            {view.calls.is_empty().then(|| empty(icon!("bell"), no_calls))}
            {for calls.into_iter().map(|call| card(app, call, navigate))}
            if view.connection != Connection::Online {
                <button class="quiet" onclick={app.on_click(Command::Refresh)}>
                    {icon!("refresh-cw")}{t!("reconnect")}
                </button>
            }
        </main>
    }
}

/// Returns a callback that tells the server `report` of a page.
fn reporter<T: 'static>(app: &AppContext, page: PageId, report: PageReport) -> Callback<T> {
    let commands = &app.bridge.commands;
    commands.reform(move |_| Command::Report { page, report })
}

/// Renders what a call says: the search, the missing persons, the meeting point and the contact.
pub fn call_details(app: &AppContext, call: &Call) -> Html {
    let Call { page, search } = call;
    let details = &search.details;
    let meeting_point = search.meeting_point();
    let away = app.view.fix.map(|fix| {
        let distance = format::distance(fix.position.distance_to(meeting_point));
        format!(" · {}", t!("away", distance = distance))
    });
    html! {
        <>
            <div class="lines">
                <div class="row"><h2>{format::title(search)}</h2>{kind_badge(details.kind)}</div>
                <small>
                    {t!("paged-at", time = format::time(page.sent_at))}
                    {" · "}
                    {word("category", search.plan.category)}
                </small>
            </div>
            if let Some(hour) = page.needed_at.filter(|&hour| hour > app.now() || !page.state.has_joined()) {
                {notice(Tone::Info, t!("call-needed-at", time = format::recent(hour)))}
            }
            <p class="fact">
                {icon!("map-pin")}
                <span class="lines">
                    <strong>{t!("meeting-point")}{away}</strong>
                    <InWords position={meeting_point} />
                    <small>{meeting_point.to_string()}</small>
                </span>
            </p>
            for person in details.persons.values() {
                <p><strong>{format::person(person)}</strong></p>
                if let Some(file) = person.photo {
                    <Photo
                        loader={app.bridge.loader.clone()}
                        route={format!("calls/{}/photos/{file}", page.id)}
                    />
                }
            }
            if !call.description().is_empty() {
                <p class="description">{call.description()}</p>
            }
            {contact(details)}
        </>
    }
}

/// Renders whom to phone, if the search names anyone.
pub(super) fn contact(details: &SearchDetails) -> Html {
    html! {
        if !(details.contact_name.is_empty() && details.contact_phone.is_empty()) {
            <p class="fact">
                {icon!("phone")}
                <span class="row">
                    <strong>{t!("contact")}{":"}</strong>
                    <span>{&details.contact_name}</span>
                    {phone_link(&details.contact_phone)}
                </span>
            </p>
        }
    }
}

/// Renders a warning that accepting leaves the search that is joined, if there is one.
pub fn leaving_warning(app: &AppContext) -> Option<Html> {
    app.view
        .joined
        .map(|_| html! { <p><strong>{t!("accepting-leaves")}</strong></p> })
}

/// Renders the buttons that accept and decline a page.
pub fn answer_buttons(app: &AppContext, page: PageId) -> Html {
    let accept = reporter::<MouseEvent>(app, page, PageReport::Accepted);
    let decline = reporter::<MouseEvent>(app, page, PageReport::Declined);
    html! {
        <>
            <button class="primary" onclick={accept}>{icon!("check")}{t!("accept")}</button>
            <button onclick={decline}>{icon!("x")}{t!("decline")}</button>
        </>
    }
}

/// Renders the buttons that accept a page and say when the handler will be there.
pub fn coming_buttons(app: &AppContext, page: PageId) -> Html {
    let button = |minutes: u16| {
        let onclick = app.on_click(Command::Coming {
            page,
            minutes: Some(minutes),
        });
        html! { <button {onclick}>{minutes}</button> }
    };
    html! {
        <fieldset class="coming">
            <legend>{t!("coming-in")}</legend>
            <div>{for COMING_IN_MIN.map(button)}</div>
        </fieldset>
    }
}

/// Renders one call, with its state and what can be done about it.
fn card(app: &AppContext, call: &Call, navigate: &Callback<Tab>) -> Html {
    let Call { page, search } = call;
    let state = page.state;
    let (class, tone, label) = match state {
        _ if !search.is_open() => ("", Tone::Plain, t!("call-closed")),
        _ if page.has_expired(app.now()) => ("", Tone::Plain, t!("page-expired")),
        PageState::Thanked => ("", Tone::Plain, t!("push-thanked")),
        _ if state.awaits_answer() => ("unanswered", Tone::Danger, t!("call-unanswered")),
        _ if state.has_joined() => ("joined", Tone::Good, word("page", state)),
        _ => ("", Tone::Plain, word("page", state)),
    };
    let is_answer_unsent = !state.awaits_answer() && app.view.unsent.pages.contains(&page.id);
    let body = if search.is_open() && !state.is_withdrawn() {
        live_call(app, call, navigate)
    } else {
        html! {
            <>
                <p class="lines">
                    <strong>{format::title(search)}</strong>
                    <small>{format::recent(page.first_sent_at)}</small>
                </p>
                if search.is_open() && state == PageState::Cancelled {
                    {notice(Tone::Warning, t!("you-are-stood-down"))}
                }
                {(app.view.way_back == Some(page.id)).then(|| way_back(app, call))}
            </>
        }
    };
    html! {
        <article class={classes!("call", "stack", class)} key={page.id.to_string()}>
            <div class="row">{badge(tone, label)}{unsent_note(is_answer_unsent)}</div>
            {body}
        </article>
    }
}

/// Renders what stays of a closed search until the team is back.
fn way_back(app: &AppContext, call: &Call) -> Html {
    let page = call.page.id;
    let come_back = app
        .bridge
        .commands
        .reform(move |()| Command::ComeBack { page });
    html! {
        <>
            <p>{t!("way-back")}</p>
            {contact(&call.search.details)}
            <Confirm label={t!("come-back")} icon={icon!("house")} kind={ButtonKind::Primary}
                question={t!("come-back-question")} answer={t!("come-back-confirm")}
                on_confirm={come_back} />
        </>
    }
}

/// Renders a call that still holds: the team's sectors, the details, and the answers.
fn live_call(app: &AppContext, call: &Call, navigate: &Callback<Tab>) -> Html {
    let view = &app.view;
    let current = view.current_task().map(|task| task.id);
    let sector_button = |task: &Assignment| {
        let focus = task.sector.shape.bounds().map(Focus::new);
        let onclick = navigate.reform(move |_| Tab::Map(focus.clone()));
        let class = (current == Some(task.id)).then_some("primary");
        let text = stopa_ui::language::current().your_task(task.kind, &task.sector.name);
        let icon = stopa_ui::map::tasks::icon_of(task.kind);
        html! { <button {class} {onclick}>{icon}{text}</button> }
    };
    let mut tasks = Vec::from_iter(&view.assignments);
    tasks.retain(|task| task.search == call.search.id && task.is_in_hand());
    let answers = answers(app, call, tasks.is_empty());

    let meeting_point = call.search.meeting_point();
    let show_on_map = navigate.reform(move |_| Tab::Map(Some(Focus::on(meeting_point))));
    let geo_url = format!(
        "geo:{0},{1}?q={0},{1}",
        meeting_point.lat(),
        meeting_point.lon()
    );
    html! {
        <>
            {for tasks.into_iter().map(sector_button)}
            {own_team(view, call)}
            {call_details(app, call)}
            <div class="actions">
                <button onclick={show_on_map}>{icon!("map")}{t!("show-on-map")}</button>
                <a class="button" href={geo_url}>{icon!("navigation")}{t!("navigate")}</a>
            </div>
            {answers}
        </>
    }
}

/// Renders the team that the phone goes with, unless that is only its owner, and its time to be back.
fn own_team(view: &View, call: &Call) -> Html {
    let Some(team) = view.own_team(call.search.id) else {
        return Html::default();
    };
    let mut parts = Vec::new();
    if view
        .account
        .as_ref()
        .is_some_and(|account| account.name != team.label)
    {
        parts.push(t!("your-team", name = team.label.as_str()));
    }
    if let Some(at) = team.back_by {
        parts.push(t!("your-team-back-by", time = format::time(at)));
    }
    html! { if !parts.is_empty() { <strong class="own-team">{parts.join(" · ")}</strong> } }
}

/// Renders what the handler can say next. Whatever undoes an answer asks first, since it stands
/// about where that answer did.
fn answers(app: &AppContext, call: &Call, has_no_task: bool) -> Html {
    let page = call.page.id;
    let state = call.page.state;
    if state.awaits_answer() {
        return html! {
            <>
                {leaving_warning(app)}
                <div class="actions">{answer_buttons(app, page)}</div>
                {(!call.page.is_for_later()).then(|| coming_buttons(app, page))}
            </>
        };
    }
    if !state.has_joined() {
        return html! {
            <>
                {leaving_warning(app)}
                <Confirm label={t!("accept-after-all")} question={t!("accept-after-all-question")}
                    answer={t!("accept-after-all-confirm")}
                    on_confirm={reporter::<()>(app, page, PageReport::Accepted)} />
            </>
        };
    }
    let is_early = call.page.needed_at.is_some_and(|hour| hour > app.now());
    let arrive = reporter::<MouseEvent>(app, page, PageReport::Arrived);
    html! {
        <>
            if state == PageState::Accepted {
                <button class={(has_no_task && !is_early).then_some("primary")} onclick={arrive}>
                    {icon!("map-pin-check")}{t!("arrive")}
                </button>
            }
            {promise(app, call, has_no_task)}
            <Confirm label={t!("leave")} kind={ButtonKind::Quiet} question={t!("leave-question")}
                answer={t!("leave-confirm")}
                on_confirm={reporter::<()>(app, page, PageReport::Declined)} />
        </>
    }
}

/// Renders when a team has said that it will be there, and the buttons by which it says so.
fn promise(app: &AppContext, Call { page, .. }: &Call, has_no_task: bool) -> Html {
    let now = app.now();
    if let Some(hour) = page.needed_at.filter(|_| page.awaits_promise(now)) {
        let onclick = app.on_click(Command::Coming {
            page: page.id,
            minutes: None,
        });
        let text = t!("coming-as-asked", time = format::time(hour));
        return html! { <button class="primary" {onclick}>{icon!("check")}{text}</button> };
    }
    let is_on_the_way = page.state == PageState::Accepted && has_no_task;
    html! {
        <>
            if let Some(at) = page.promised_at.filter(|&at| at > now || is_on_the_way) {
                <p>{t!("coming-at", time = format::time(at))}</p>
            }
            {is_on_the_way.then(|| coming_buttons(app, page.id))}
        </>
    }
}
