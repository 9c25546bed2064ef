//! Step 2: what the page says, and who gets it.

use std::collections::BTreeSet;

use stopa_domain::{Metres, Timestamp, UserId, expires_soon};
use stopa_protocol::Candidate;
use stopa_protocol::requests::{CandidateOrder, GetChannels, ListArrivals, ListCandidates};
use stopa_ui::controls::{choice, setter, status_badge, waiting};
use stopa_ui::{format, t};
use yew::prelude::*;

use super::board::{board, missing_channels, page};
use super::{arrival, contact, details, go_to};
use crate::clock::use_now;
use crate::context::{ConsoleContext, use_polled};
use crate::state::Step;

const RADII_KM: [u32; 3] = [25, 50, 100];

/// The second step: the board of those who were paged, the search's details, and the candidates.
#[component]
pub fn CallOut(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let radius_km = use_state(|| Some(RADII_KM[1]));
    let ticked = use_state(BTreeSet::<UserId>::new);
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
    let count = recipients.len();
    html! {
        <fieldset class="stack" disabled={console.is_closed()}>
            {channels.as_ref().map(|channels| board(console, channels, &arrivals, now))}
            {details::view(console, search)}
            {choice(t!("available-within"), radii, Some(*radius_km), &setter(&radius_km))}
            {choice(t!("sort-by"), [(CandidateOrder::Distance, t!("sort-by-distance")), (CandidateOrder::Time, t!("sort-by-time"))], Some(*order), &setter(&order))}
            if candidates.is_none() {
                {waiting(t!("loading"))}
            } else if listed.is_empty() {
                <p class="empty">{t!("no-candidates")}</p>
            }
            <ul class="list candidates">{for listed.iter().map(|candidate| row(console, candidate, &ticked, now))}</ul>
            {channels.as_ref().map(missing_channels).unwrap_or_default()}
            if count == 0 && !console.teams().is_empty() {
                <button class="primary main-action" onclick={go_to(console, Step::Direct)}>{t!("go-to-direct")}</button>
            } else {
                <button class="primary main-action" disabled={count == 0} onclick={console.callback(move |console, _| page(console, recipients.clone()))}>
                    {t!("page-ticked", count = count)}
                </button>
            }
        </fieldset>
    }
}

fn row(
    console: &ConsoleContext,
    candidate: &Candidate,
    ticked: &UseStateHandle<BTreeSet<UserId>>,
    now: Timestamp,
) -> Html {
    let user = candidate.presence.user;
    let onchange = setter(ticked).reform({
        let ticked = (**ticked).clone();
        move |_| &ticked ^ &BTreeSet::from([user])
    });
    html! {
        <li key={user.to_string()}>
            <label class="row">
                <input type="checkbox" checked={ticked.contains(&user)} {onchange} />
                <span class="grow"><strong>{&candidate.presence.name}</strong>{format!(" · {}", candidate.dogs.join(", "))}</span>
                <strong>{candidate.distance.map_or_else(|| t!("no-position"), format::distance)}</strong>
            </label>
            <div class="row">
                {status_badge(candidate.presence.status)}
                if candidate.busy {
                    <span class="badge sent">{t!("in-another-search")}</span>
                }
                if !candidate.has_push {
                    <span class="badge" title={t!("no-push-meaning")}>{t!("no-push")}</span>
                }
                if let Some(last_day) = candidate.certified_until.filter(|&day| expires_soon(day, format::local_day(now))) {
                    <span class="badge sent">{t!("certificate-ends", date = format::date(last_day))}</span>
                }
            </div>
            {candidate.arrival.as_ref().map(|estimate| html! { <small>{arrival(estimate, now)}</small> })}
            {contact(console, &candidate.presence, now)}
        </li>
    }
}
