//! Where a team's positions come from: its phones, its trackers, and receivers' files.

use stopa_domain::{Participant, Timestamp, UserId};
use stopa_protocol::requests::{AddTeamSource, RemoveTeamSource};
use stopa_protocol::{Presence, Team};
use stopa_ui::controls::{ButtonKind, Confirm, dropdown};
use stopa_ui::files::picker;
use stopa_ui::language::word;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::contact_ages;
use crate::context::ConsoleContext;
use crate::track_files;

/// Draws a team's devices, and the ways to give it more.
pub fn view(console: &ConsoleContext, team: &Team, now: Timestamp) -> Html {
    let search = team.search;
    let id = team.id;
    let mut devices = console.sources_of(team);
    devices.retain(|device| !(team.is_stand_in && device.user == team.user()));

    let mut options = vec![(None, t!("choose-device"))];
    let free = on_offer(console, Some(team)).into_iter();
    options.extend(free.map(|(user, text)| (Some(user), text)));
    let has_offer = options.len() > 1;
    let on_choose = console.callback(move |console, source: Option<UserId>| {
        if let Some(source) = source {
            let team = id;
            console.save(
                AddTeamSource {
                    search,
                    team,
                    source,
                },
                &(),
            );
        }
    });
    let on_files =
        console.callback(move |console, files| track_files::upload_for(console, Some(id), files));
    html! {
        <section class="team-sources stack">
            <h3>{t!("team-sources")}</h3>
            {for devices.into_iter().map(|device| row(console, team, device, now))}
            if has_offer {
                // A new list for each change, or it would go on showing a choice that is gone.
                <div key={team.sources.len()}>
                    {dropdown("add-source", t!("give-device"), options, &None, on_choose)}
                </div>
            } else {
                <p class="hint">{t!("no-free-device")}</p>
            }
            {picker("team-track-files", t!("add-team-track"), "", true, on_files)}
        </section>
    }
}

fn row(console: &ConsoleContext, team: &Team, device: &Presence, now: Timestamp) -> Html {
    let request = RemoveTeamSource {
        search: team.search,
        team: team.id,
        source: device.user,
    };
    let name = device.name.as_str();
    let on_confirm = console.callback(move |console, ()| console.save(request.clone(), &()));
    html! {
        <div class="row" key={device.user.to_string()}>
            <div class="grow facts">
                <span>{describe(device)}</span>
                <small>{contact_ages(device, now)}</small>
            </div>
            if device.user != team.user() {
                <Confirm label={t!("detach-source", name = name)} icon={icon!("unlink")}
                    hides_label=true kind={ButtonKind::Quiet} {on_confirm}
                    question={t!("detach-source-question", name = name)}
                    answer={t!("detach-source-confirm")} />
            }
        </div>
    }
}

fn describe(device: &Presence) -> String {
    format!("{} · {}", device.name, word("participant", device.kind))
}

/// Returns the devices that could go with `team`, or with a new one, each with its description: the
/// teams of one device that have had no task, and the trackers that are in no team.
pub fn on_offer(console: &ConsoleContext, team: Option<&Team>) -> Vec<(UserId, String)> {
    let mut devices = Vec::new();
    for other in console.search_teams() {
        let has_worked = console.assignments().any(|task| task.user == other.user());
        let is_same = team.is_some_and(|team| team.id == other.id);
        if other.sources.len() == 1 && !other.is_stand_in && !has_worked && !is_same {
            devices.extend(console.live.presence.get(&other.user()));
        }
    }
    for tracker in console.trackers() {
        if !console.is_in_search(tracker.user) && tracker.kind != Participant::Radio {
            devices.push(tracker);
        }
    }
    devices.sort_by(|a, b| format::compare_names(&a.name, &b.name));
    let described = devices.into_iter();
    described
        .map(|device| (device.user, describe(device)))
        .collect()
}
