//! The teams that have left the search, and that no page can bring back.

use stopa_protocol::Team;
use stopa_protocol::requests::RejoinTeam;
use stopa_ui::controls::{Button, ButtonKind, phone_link};
use stopa_ui::{format, t};
use yew::prelude::*;

use super::form::EditTeam;
use crate::context::ConsoleContext;

/// Draws the teams with no device of their own that have been stood down, since they are on no other
/// list.
pub fn former_teams(console: &ConsoleContext) -> Html {
    let mut teams = console.all_teams();
    teams.retain(|team| team.has_left && team.is_stand_in);
    html! {
        if !teams.is_empty() {
            <section>
                <h3>{t!("former-teams")}</h3>
                <ul class="list former-teams">{for teams.into_iter().map(|team| row(console, team))}</ul>
            </section>
        }
    }
}

fn row(console: &ConsoleContext, team: &Team) -> Html {
    let request = RejoinTeam {
        search: team.search,
        team: team.id,
    };
    let onclick = console.callback(move |console, _| console.save(request.clone(), &()));
    let time = team.left_at.map(format::recent).unwrap_or_default();
    html! {
        <li key={team.id.to_string()}>
            <div class="row">
                <strong class="grow">{team.label()}</strong>
                {phone_link(&team.profile.leader_phone)}
                <small>{t!("guest-out-since", time = time)}</small>
                <EditTeam console={console.clone()} team={team.clone()} />
                <Button label={t!("rejoin-team")} kind={ButtonKind::Quiet}
                    disabled={console.is_closed()} {onclick} />
            </div>
        </li>
    }
}
