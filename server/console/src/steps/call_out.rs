//! Step 2: what the page says, and who gets it.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use gloo_timers::future::TimeoutFuture;
use stopa_domain::{Metres, UserId};
use stopa_protocol::Candidate;
use stopa_ui::controls::{choice, setter, status_badge, waiting};
use stopa_ui::{format, t};
use yew::prelude::*;

use super::board::{board, page};
use super::{contact, details, go_to};
use crate::desk::{Desk, Step};

const RADII_KM: [u32; 3] = [25, 50, 100];
const REFRESH_MS: u32 = 2000;

#[component]
pub fn CallOut(desk: &Desk) -> Html {
    let (radius_km, ticked) = (use_state(|| Some(RADII_KM[1])), use_state(BTreeSet::<UserId>::new));
    let candidates = use_candidates(desk);
    let Some(search) = desk.search() else { return Html::default() };

    let paged: BTreeSet<_> = desk.recipients().iter().map(|recipient| recipient.page.user).collect();
    let is_near = |candidate: &&Candidate| {
        candidate.distance.zip(*radius_km).is_none_or(|(distance, km)| distance <= Metres(f64::from(km) * 1000.0))
    };
    let listed: Vec<_> =
        candidates.iter().flatten().filter(is_near).filter(|c| !paged.contains(&c.presence.user)).collect();
    let recipients: Vec<_> =
        listed.iter().map(|candidate| candidate.presence.user).filter(|user| ticked.contains(user)).collect();
    let radii = RADII_KM.map(|km| (Some(km), format!("{km} km"))).into_iter().chain([(None, t!("any-distance"))]);
    let count = recipients.len();
    html! {
        <fieldset class="stack" disabled={desk.is_closed()}>
            {board(desk)}
            {details::view(desk, search)}
            {choice(t!("available-within"), radii, Some(*radius_km), &setter(&radius_km))}
            if candidates.is_none() {
                {waiting(t!("loading"))}
            } else if listed.is_empty() {
                <p class="empty">{t!("no-candidates")}</p>
            }
            <ul class="list candidates">{for listed.iter().map(|candidate| row(desk, candidate, &ticked))}</ul>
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

/// Asked for again and again: who may be paged also depends on logins and certificates, which send no event.
#[hook]
fn use_candidates(desk: &Desk) -> Option<Vec<Candidate>> {
    let candidates = use_state_eq(|| None);
    use_effect_with((desk.work.search, desk.api.clone(), candidates.setter()), |(search, api, candidates)| {
        let (search, api, candidates, is_wanted) = (*search, api.clone(), candidates.clone(), Rc::new(Cell::new(true)));
        let wanted = is_wanted.clone();
        wasm_bindgen_futures::spawn_local(async move {
            while let Some(search) = search.filter(|_| wanted.get()) {
                // A failure here is a lost connection, which the console already shows.
                if let Ok(list) = api.get(format!("/searches/{search}/candidates")).await {
                    candidates.set(Some(list));
                }
                TimeoutFuture::new(REFRESH_MS).await;
            }
        });
        move || is_wanted.set(false)
    });
    (*candidates).clone()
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
                {contact(desk, &candidate.presence)}
            </div>
        </li>
    }
}
