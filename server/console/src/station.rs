//! The console of a medic or of the information centre: one incident, and nothing of the search around it.

use stopa_domain::Role;
use stopa_protocol::ListedIncident;
use stopa_ui::controls::dropdown;
use stopa_ui::language::word;
use stopa_ui::map::{Click, Map, overlay};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::casualties::{self, Enquiries};
use crate::chart::banners;
use crate::desk::{Desk, use_polled};
use crate::top_bar::{account, connection};

#[component]
pub fn Station(desk: &Desk) -> Html {
    let listed = use_polled::<Vec<ListedIncident>>(desk, "/incidents".into());
    let is_lost = listed
        .as_ref()
        .is_some_and(|all| all.iter().all(|own| Some(own.search) != desk.work.search));
    use_effect_with(
        is_lost.then(|| listed.iter().flatten().next().map(|own| own.search)),
        {
            let desk = desk.clone();
            move |&first| {
                first
                    .into_iter()
                    .for_each(|search| desk.show_search(search))
            }
        },
    );
    // A closed incident must not keep the desk when a new one is declared.
    let open: Vec<_> = listed
        .iter()
        .flatten()
        .filter(|own| own.is_open)
        .map(|own| own.search)
        .collect();
    use_effect_with(open.first().copied(), {
        let (desk, is_at_work) = (
            desk.clone(),
            desk.work.search.is_some_and(|own| open.contains(&own)),
        );
        move |latest| {
            latest
                .iter()
                .filter(|_| !is_at_work)
                .for_each(|&own| desk.show_search(Some(own)))
        }
    });
    let (site, markers) = casualties::on_the_map(desk);
    use_effect_with((desk.work.search, markers.is_empty()), {
        let desk = desk.clone();
        move |_| casualties::show_site(&desk)
    });
    let name = |own: ListedIncident| {
        let title = t!("incident-of", time = format::day_and_time(own.opened_at));
        (
            Some(own.search),
            if own.is_open {
                title
            } else {
                t!("closed-search", title = title)
            },
        )
    };
    let incidents: Vec<_> = listed.into_iter().flatten().map(name).collect();
    let on_click =
        desk.on(|desk, click: Click| _ = casualties::open_marked(desk, click.marker.as_deref()));
    let key = format!(
        "{:?}",
        (
            desk.work.search,
            desk.work.casualty_tab as u8,
            &desk.work.card
        )
    );
    html! {
        <div class="console">
            <header class="top-bar">
                <img src="icon.png" alt="" />
                <h1>{desk.live.account.as_ref().map(|own| word("role", own.role))}</h1>
                <div class="unlabelled">
                    {(!incidents.is_empty()).then(|| dropdown("incident", t!("casualties"), incidents, &desk.work.search, desk.on(Desk::show_search)))}
                </div>
                {connection(desk)}
                {account(desk)}
            </header>
            if desk.work.search.is_none() {
                <main class="step station"><p class="empty">{t!("no-incident")}</p></main>
            } else if desk.holds(Role::Medic) {
                <aside class="panel"><div class="step" {key}>{casualties::panel(desk)}</div></aside>
                <main class="stage">
                    <Map regions={desk.live.regions.clone()} tiles={desk.api.loader.clone()} overlays={vec![site, overlay::markers(markers)]}
                        focus={desk.work.focus.clone()} {on_click} />
                    {banners(desk)}
                </main>
            } else {
                <main class="step station">{banners(desk)}<div><Enquiries {key} ..desk.clone() /></div></main>
            }
        </div>
    }
}
