//! Step 2: what the page says, and who gets it.

use std::collections::BTreeSet;

use stopa_domain::{Metres, UserId, expires_soon};
use stopa_protocol::{Arrival, Candidate, Channels};
use stopa_ui::controls::{choice, setter, status_badge, waiting};
use stopa_ui::{format, t};
use yew::prelude::*;

use super::board::{board, missing_channels, page};
use super::{arrival, contact, details, go_to};
use crate::desk::{Desk, Step, use_polled};

const RADII_KM: [u32; 3] = [25, 50, 100];

#[component]
pub fn CallOut(desk: &Desk) -> Html {
    let radius_km = use_state(|| Some(RADII_KM[1]));
    let ticked = use_state(BTreeSet::<UserId>::new);
    let order = use_state(|| "distance");
    let candidates =
        use_polled::<Vec<Candidate>>(desk, desk.route(&format!("/candidates?order={}", *order)));
    let arrivals = use_polled::<Vec<Arrival>>(desk, desk.route("/arrivals")).unwrap_or_default();
    let channels = use_polled::<Channels>(desk, "/channels".into());
    let Some(search) = desk.search() else {
        return Html::default();
    };

    let paged: BTreeSet<_> = desk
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
        .filter(|c| !paged.contains(&c.presence.user))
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
        <fieldset class="stack" disabled={desk.is_closed()}>
            {channels.as_ref().map(|channels| board(desk, channels, &arrivals))}
            {details::view(desk, search)}
            {choice(t!("available-within"), radii, Some(*radius_km), &setter(&radius_km))}
            {choice(t!("sort-by"), [("distance", t!("sort-by-distance")), ("time", t!("sort-by-time"))], Some(*order), &setter(&order))}
            if candidates.is_none() {
                {waiting(t!("loading"))}
            } else if listed.is_empty() {
                <p class="empty">{t!("no-candidates")}</p>
            }
            <ul class="list candidates">{for listed.iter().map(|candidate| row(desk, candidate, &ticked))}</ul>
            {channels.as_ref().map(missing_channels).unwrap_or_default()}
            if count == 0 && !desk.teams().is_empty() {
                <button class="primary main-action" onclick={go_to(desk, Step::Direct)}>{t!("go-to-direct")}</button>
            } else {
                <button class="primary main-action" disabled={count == 0} onclick={desk.on(move |desk, _| page(desk, recipients.clone()))}>
                    {t!("page-ticked", count = count)}
                </button>
            }
        </fieldset>
    }
}

fn row(desk: &Desk, candidate: &Candidate, ticked: &UseStateHandle<BTreeSet<UserId>>) -> Html {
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
                if let Some(last_day) = candidate.certified_until.filter(|&day| expires_soon(day, format::local_day(desk.now))) {
                    <span class="badge sent">{t!("certificate-ends", date = format::date(last_day))}</span>
                }
            </div>
            {candidate.arrival.as_ref().map(|own| html! { <small>{arrival(desk, own)}</small> })}
            {contact(desk, &candidate.presence)}
        </li>
    }
}
