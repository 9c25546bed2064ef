//! Step 2: what the page says, and who gets it.

use std::collections::BTreeSet;

use stopa_domain::{Metres, Status, Timestamp, UserId, expires_soon};
use stopa_protocol::Candidate;
use stopa_protocol::requests::{CandidateOrder, GetChannels, ListArrivals, ListCandidates};
use stopa_ui::controls::{
    Button, ButtonKind, Tone, badge, choice, empty, setter, status_badge, waiting,
};
use stopa_ui::drafts::{Draft, use_draft};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::board::{board, missing_channels, page};
use super::{details, go_to};
use crate::clock::use_now;
use crate::context::{ConsoleContext, use_polled};
use crate::state::Step;
use crate::teams::{arrival, contact_ages, is_silent};

const RADII_KM: [u32; 3] = [25, 50, 100];

/// The second step: the board of those who were paged, the search's details, and the candidates.
#[component]
pub fn CallOut(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let radius_km = use_state(|| Some(RADII_KM[1]));
    let ticked = use_draft::<BTreeSet<UserId>>(format!("paging-{:?}", console.search_id()));
    let order = use_state(|| CandidateOrder::Distance);
    let search_id = console.search_id();
    let candidates = use_polled(
        console,
        search_id.map(|search| ListCandidates {
            search,
            order: *order,
        }),
    );
    let arrivals =
        use_polled(console, search_id.map(|search| ListArrivals { search })).unwrap_or_default();
    let channels = use_polled(console, Some(GetChannels {}));
    let Some(search) = console.search() else {
        return Html::default();
    };

    let paged: BTreeSet<_> = console
        .recipients()
        .iter()
        .map(|recipient| recipient.page.user)
        .collect();
    let is_near = |candidate: &&Candidate| {
        candidate
            .distance
            .zip(*radius_km)
            .is_none_or(|(distance, km)| distance <= Metres(f64::from(km) * 1000.0))
    };
    let listed: Vec<_> = candidates
        .iter()
        .flatten()
        .filter(is_near)
        .filter(|candidate| !paged.contains(&candidate.presence.user))
        .collect();
    let recipients: Vec<_> = listed
        .iter()
        .map(|candidate| candidate.presence.user)
        .filter(|user| ticked.contains(user))
        .collect();
    let radii = RADII_KM
        .map(|km| (Some(km), format!("{km} km")))
        .into_iter()
        .chain([(None, t!("any-distance"))]);
    let orders = [
        (CandidateOrder::Distance, t!("sort-by-distance")),
        (CandidateOrder::Time, t!("sort-by-time")),
    ];
    html! {
        <fieldset class="stack call-out" disabled={console.is_closed()}>
            {channels.as_ref().map(|channels| board(console, channels, &arrivals, now))}
            {details::view(console, search)}
            <div class="row filters">
                {choice(t!("available-within"), radii, Some(*radius_km), &setter(&radius_km))}
                {choice(t!("sort-by"), orders, Some(*order), &setter(&order))}
            </div>
            if candidates.is_none() {
                {waiting(t!("loading"))}
            } else if listed.is_empty() {
                {empty(icon!("dog"), t!("no-candidates"))}
            }
            <ul class="list candidates">{for listed.iter().map(|candidate| row(candidate, &ticked, now))}</ul>
            {channels.as_ref().map(missing_channels).unwrap_or_default()}
            {main_action(console, recipients)}
        </fieldset>
    }
}

/// Draws the button that pages the ticked handlers, or with none ticked leads on to the teams.
fn main_action(console: &ConsoleContext, recipients: Vec<UserId>) -> Html {
    let count = recipients.len();
    let leads_on = count == 0 && !console.teams().is_empty();
    let (label, icon, onclick) = if leads_on {
        let onward = go_to(console, Step::Direct);
        (t!("go-to-direct"), icon!("arrow-right"), onward)
    } else {
        let send = console.callback(move |console, _| page(console, recipients.clone()));
        (t!("page-ticked", count = count), icon!("bell-ring"), send)
    };
    html! {
        <Button class="main-action" kind={ButtonKind::Primary} {label} {icon}
            disabled={count == 0 && !leads_on} {onclick} />
    }
}

fn row(candidate: &Candidate, ticked: &Draft<BTreeSet<UserId>>, now: Timestamp) -> Html {
    let presence = &candidate.presence;
    let user = presence.user;
    let toggled = &**ticked ^ &BTreeSet::from([user]);
    let onchange = ticked.setter().reform(move |_| toggled.clone());
    let distance = candidate
        .distance
        .map_or_else(|| t!("no-position"), format::distance);
    let last_day = candidate
        .certified_until
        .filter(|&day| expires_soon(day, format::local_day(now)));
    let estimate = candidate.arrival.as_ref();
    html! {
        <li key={user.to_string()}>
            <label title={contact_ages(presence, now)}>
                <input type="checkbox" checked={ticked.contains(&user)} {onchange} />
                <span class="grow">
                    <strong>{&presence.name}</strong>{" · "}{candidate.dogs.join(", ")}
                </span>
                <strong class="figure">{distance}</strong>
                <span class="row">
                    {estimate.map(|estimate| html! { <small>{arrival(estimate, now)}</small> })}
                    if presence.status != Status::Standby {
                        {status_badge(presence.status)}
                    }
                    if candidate.busy {
                        {badge(Tone::Warning, t!("in-another-search"))}
                    }
                    if let Some(day) = last_day {
                        {badge(Tone::Warning, t!("certificate-ends", date = format::date(day)))}
                    }
                    if is_silent(presence, now) {
                        {badge(Tone::Danger, contact_ages(presence, now))}
                    }
                </span>
                <span>
                    if !candidate.has_push {
                        <span class="badge" title={t!("no-push-meaning")}>{t!("no-push")}</span>
                    }
                </span>
            </label>
        </li>
    }
}
