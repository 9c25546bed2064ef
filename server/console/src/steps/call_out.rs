//! Step 2: what the page says, who gets it, and for when.

use std::collections::BTreeSet;
use std::time::Duration;

use stopa_domain::{CertificateKind, Metres, Timestamp, UserId};
use stopa_protocol::Candidate;
use stopa_protocol::requests::{CandidateOrder, GetChannels, ListArrivals, ListCandidates};
use stopa_ui::controls::{Button, ButtonKind, Field, choice, dropdown, empty, setter, waiting};
use stopa_ui::drafts::{self, Draft, use_draft};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::board::{board, may_be_woken, missing_channels, page_then};
use super::candidates::{self, Wanted};
use super::{details, go_to};
use crate::clock::use_now;
use crate::context::{ConsoleContext, use_polled};
use crate::state::Step;

const RADII_KM: [u32; 3] = [25, 50, 100];
/// How many of the nearest one click can tick.
const NEAREST_COUNTS: [usize; 3] = [3, 5, 10];

/// Returns the key of the draft that holds who is ticked.
fn ticks_key(console: &ConsoleContext) -> String {
    format!("paging-{:?}", console.search_id())
}

/// Returns the key of the draft that holds the later hour.
fn hour_key(console: &ConsoleContext) -> String {
    format!("paging-hour-{:?}", console.search_id())
}

/// Takes the ticks off those who have been paged, and goes back to paging for now, so that the next
/// page is not a quiet one by oversight.
fn clear_choice(console: &ConsoleContext, paged: &[UserId]) {
    let mut ticked: BTreeSet<UserId> = drafts::read(&ticks_key(console));
    ticked.retain(|user| !paged.contains(user));
    drafts::write(&ticks_key(console), &ticked);
    drafts::write(&hour_key(console), &None::<String>);
}

/// The second step: the board of those who were paged, the search's details, and the candidates.
#[component]
pub fn CallOut(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let radius_km = use_state(|| Some(RADII_KM[1]));
    let wanted = use_state(|| Wanted::Certificate(CertificateKind::Area));
    let ticked = use_draft::<BTreeSet<UserId>>(ticks_key(console));
    // The text of the field for a later hour, or `None` for a page for now.
    let hour = use_draft::<Option<String>>(hour_key(console));
    let order = use_state(|| CandidateOrder::Distance);
    let search_id = console.search_id();
    let everyone = use_polled(
        console,
        search_id.map(|search| ListCandidates {
            search,
            order: *order,
            everyone: true,
        }),
    );
    let arrivals =
        use_polled(console, search_id.map(|search| ListArrivals { search })).unwrap_or_default();
    let channels = use_polled(console, Some(GetChannels {}));
    let Some(search) = console.search() else {
        return Html::default();
    };

    // Anyone may be asked for the morning, whatever they have answered for tonight.
    let needed_at = hour.as_deref().and_then(format::from_field);
    let paged: BTreeSet<_> = console
        .recipients()
        .iter()
        .filter(|recipient| {
            let page = recipient.page;
            if hour.is_none() {
                return !may_be_woken(console, page, recipient.presence.status, now);
            }
            page.is_for_later() && page.needed_at == needed_at && !page.state.is_withdrawn()
        })
        .map(|recipient| recipient.page.user)
        .collect();
    let mut unpaged: Vec<&Candidate> = everyone.iter().flatten().collect();
    unpaged.retain(|candidate| !paged.contains(&candidate.presence.user));
    let is_near = |candidate: &Candidate| {
        candidate
            .distance
            .zip(*radius_km)
            .is_none_or(|(distance, km)| distance <= Metres(f64::from(km) * 1000.0))
    };
    let is_ticked = |candidate: &Candidate| ticked.contains(&candidate.presence.user);
    let those = |test: &dyn Fn(&Candidate) -> bool| -> Vec<&Candidate> {
        unpaged
            .iter()
            .copied()
            .filter(|candidate| test(candidate))
            .collect()
    };
    let near = those(&is_near);
    let matching = those(&|candidate| is_near(candidate) && wanted.matches(candidate));
    let recipients = those(&is_ticked);
    // A tick outlasts the filter, so that one page can call several kinds, and it is never hidden.
    let listed = those(&|candidate| {
        is_ticked(candidate) || (is_near(candidate) && wanted.matches(candidate))
    });

    let radii = RADII_KM
        .map(|km| (Some(km), format!("{km} km")))
        .into_iter()
        .chain([(None, t!("any-distance"))]);
    let orders = vec![
        (CandidateOrder::Distance, t!("sort-by-distance")),
        (CandidateOrder::Time, t!("sort-by-time")),
    ];
    let rows = listed
        .iter()
        .map(|candidate| candidates::row(candidate, &wanted, &ticked, now));
    html! {
        <fieldset class="stack call-out" disabled={console.is_closed()}>
            {channels.as_ref().map(|channels| board(console, channels, &arrivals, now))}
            {details::view(console, search)}
            <div class="candidate-filters">
                {candidates::filter(&near, &wanted, setter(&wanted))}
                {dropdown("radius", t!("available-within"), radii.collect(), &*radius_km, setter(&radius_km))}
                {dropdown("order", t!("sort-by"), orders, &*order, setter(&order))}
            </div>
            if everyone.is_none() {
                {waiting(t!("loading"))}
            } else if matching.is_empty() {
                {empty(icon!("dog"), t!("no-candidates"))}
            } else {
                {tick_buttons(&matching, &ticked)}
            }
            <ul class="list candidates">{for rows}</ul>
            {channels.as_ref().map(missing_channels).unwrap_or_default()}
            <div class="main-action page-action">
                {hour_choice(&hour, now)}
                {main_action(console, &recipients, &hour)}
            </div>
        </fieldset>
    }
}

/// Draws the buttons that tick the first few of `matching`, all of them, or nobody. Other ticks
/// stay, but for the last button.
fn tick_buttons(matching: &[&Candidate], ticked: &Draft<BTreeSet<UserId>>) -> Html {
    // Someone in another search would have to leave it, so they are ticked only one by one.
    let free = matching.iter().filter(|candidate| !candidate.busy);
    let free: Vec<UserId> = free.map(|candidate| candidate.presence.user).collect();
    let button = |label: String, users: BTreeSet<UserId>| {
        let onclick = ticked.setter().reform(move |_: MouseEvent| users.clone());
        html! { <button type="button" class="quiet" {onclick}>{label}</button> }
    };
    let with_first = |count: usize| -> BTreeSet<UserId> {
        let others = ticked.iter().filter(|user| !free.contains(user));
        others.chain(free.iter().take(count)).copied().collect()
    };
    let nearest = NEAREST_COUNTS
        .into_iter()
        .filter(|&count| count < free.len())
        .map(|count| button(t!("tick-nearest", count = count), with_first(count)));
    html! {
        <div class="row ticking" role="group" aria-label={t!("tick")}>
            {icon!("list-checks")}
            {for nearest}
            {button(t!("tick-all"), with_first(free.len()))}
            {button(t!("tick-none"), BTreeSet::new())}
        </div>
    }
}

/// Draws the choice between now and later, and for later the field for the hour.
fn hour_choice(hour: &Draft<Option<String>>, now: Timestamp) -> Html {
    let options = [(false, t!("needed-now")), (true, t!("needed-later"))];
    let on_choose = hour
        .setter()
        .reform(move |is_later: bool| is_later.then(|| next_morning(now)));
    let on_input = hour.setter().reform(Some);
    html! {
        <>
            if let Some(text) = &**hour {
                <div class="later">
                    <Field name="needed-at" kind="datetime-local" label={t!("needed-at")}
                        value={text.clone()} {on_input} />
                    <p class="hint">{t!("needed-later-hint")}</p>
                </div>
            }
            {choice(t!("needed"), options, Some(hour.is_some()), &on_choose)}
        </>
    }
}

/// Returns the next 7:00, as the value of a field.
fn next_morning(now: Timestamp) -> String {
    let day = format::local_day(now + Duration::from_hours(24 - 7));
    format!("{day}T07:00")
}

/// Draws the button that pages those who are ticked, or with none ticked leads on to the teams.
fn main_action(console: &ConsoleContext, ticked: &[&Candidate], hour: &Option<String>) -> Html {
    let count = ticked.len();
    if count == 0 && hour.is_none() && !console.teams().is_empty() {
        return html! {
            <Button kind={ButtonKind::Primary} label={t!("go-to-direct")} icon={icon!("arrow-right")}
                onclick={go_to(console, Step::Direct)} />
        };
    }

    let is_later = hour.is_some();
    let needed_at = hour.as_deref().and_then(format::from_field);
    let has_dog = |candidate: &&Candidate| !candidate.certificates.is_empty();
    let (label, icon) = if is_later {
        let time = needed_at.map_or_else(|| "…".into(), format::time);
        (
            t!("page-ticked-later", count = count, time = time),
            icon!("clock"),
        )
    } else if ticked.iter().all(has_dog) {
        (t!("page-ticked", count = count), icon!("bell-ring"))
    } else {
        (t!("page-ticked-people", count = count), icon!("bell-ring"))
    };
    let recipients: Vec<_> = ticked
        .iter()
        .map(|candidate| candidate.presence.user)
        .collect();
    let onclick = console.callback(move |console, _: MouseEvent| {
        // A field that is half filled in must not turn into an alarm.
        if is_later && needed_at.is_none() {
            console.show_input_error(t!("needed-at-missing"));
        } else {
            page_then(console, recipients.clone(), needed_at, clear_choice);
        }
    });
    html! { <Button kind={ButtonKind::Primary} {label} {icon} disabled={count == 0} {onclick} /> }
}
