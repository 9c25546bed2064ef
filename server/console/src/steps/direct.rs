//! Step 3: the teams and their sectors.

use stopa_domain::{Participant, SectorState};
use stopa_protocol::Sector;
use stopa_ui::controls::{phone_link, tabs};
use stopa_ui::language::current;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::sector_list::likeliest;
use super::trackers::Trackers;
use super::{radio, tracks};
use crate::context::{ConsoleContext, Recipient};
use crate::invitation::{Invite, Invitee};
use crate::marks::{self, MarksTab};
use crate::state::{DirectTab, NavigationAction};
use crate::teams::{AddTeamButton, TeamTable, former_teams};

/// The third step, with its tabs.
#[component]
pub fn Direct(console: &ConsoleContext) -> Html {
    let names = [
        (DirectTab::Teams, t!("teams")),
        (DirectTab::Marks, marks::tab_name(console)),
        (DirectTab::Tracks, t!("tracks")),
        (DirectTab::Radio, t!("radio")),
    ];
    let open = console.on_action(NavigationAction::OpenDirectTab);
    let content = match console.ui.navigation.direct_tab {
        DirectTab::Teams => teams_tab(console),
        DirectTab::Marks => html! { <MarksTab ..console.clone() /> },
        DirectTab::Tracks => tracks::view(console),
        DirectTab::Radio => html! { <radio::Radio ..console.clone() /> },
    };
    html! {
        <div class="stack">
            <div class="direct-tabs">
                {tabs(t!("step-direct"), names, Some(console.ui.navigation.direct_tab), &open)}
                {super::plan::print::menu(console)}
            </div>
            {content}
        </div>
    }
}

/// Draws the tab on which sectors are given to teams, and the teams are followed.
fn teams_tab(console: &ConsoleContext) -> Html {
    let open_search = console.search_id().filter(|_| !console.is_closed());
    html! {
        <div class="stack">
            <div class="above-teams">
                {chances(console)}
                if let Some(search) = open_search {
                    <AddTeamButton console={console.clone()} {search} />
                }
            </div>
            <TeamTable ..console.clone() />
            {guests_who_left(console)}
            {former_teams(console)}
            {likeliest(console)}
            {crate::tasks::of_search(console)}
            if let Some(search) = open_search {
                <Invite console={console.clone()} invitee={Invitee::Guests(search)} />
            }
            <Trackers ..console.clone() />
            {crate::casualties::declaration(console)}
        </div>
    }
}

/// Draws how far the search has come. Its room is kept while the figures are fetched, so that the
/// table does not move.
fn chances(console: &ConsoleContext) -> Html {
    let sectors = console.sectors();
    let is_finished = |sector: &&Sector| sector.state == SectorState::Finished;
    let finished = sectors.iter().filter(is_finished).count();
    let coverage = console.coverage.as_ref();
    let percent = |share: Option<f64>| share.map_or_else(|| "…".to_owned(), format::percent);
    let is_estimated = coverage.is_some_and(|coverage| coverage.is_estimated());
    let success = coverage.map_or_else(
        || percent(None),
        |coverage| current().estimated_percent(coverage.success, is_estimated),
    );
    let mut meaning = t!("success-meaning");
    if is_estimated {
        meaning = format!("{meaning} {}", t!("success-estimated"));
    }
    let outside = percent(coverage.map(|coverage| coverage.outside));
    html! {
        <dl class="chances">
            <div><dt>{t!("sectors-finished")}</dt><dd>{format!("{finished}/{}", sectors.len())}</dd></div>
            <div class="success" title={meaning}>
                <dt>{t!("chance-covered")}</dt><dd>{success}</dd>
            </div>
            <div title={t!("outside-meaning")}><dt>{t!("chance-outside")}</dt><dd>{outside}</dd></div>
        </dl>
    }
}

/// Draws the guests who have left the search. The commander has yet to know that they are home, and
/// a guest is on no other list.
fn guests_who_left(console: &ConsoleContext) -> Html {
    let mut guests = console.recipients();
    guests.retain(|guest| {
        guest.presence.kind == Participant::Guest && !guest.page.state.has_joined()
    });
    html! {
        if !guests.is_empty() {
            <section>
                <h3>{t!("guests-left")}</h3>
                <ul class="list guests-left">
                    for Recipient { page, presence, .. } in guests {
                        <li key={page.id.to_string()}>
                            <div class="row">
                                <strong class="grow">{presence.label()}</strong>
                                {phone_link(&presence.phone)}
                                <small>{t!("guest-out-since", time = format::recent(page.changed_at))}</small>
                            </div>
                        </li>
                    }
                </ul>
            </section>
        }
    }
}
