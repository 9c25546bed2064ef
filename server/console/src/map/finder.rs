//! The search box on the map, which finds places, sectors, teams and marks.

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::FoundPlace;
use stopa_ui::language::{current, word};
use stopa_ui::places::{PlaceBox, Shortcut};
use stopa_ui::{format, t};
use yew::prelude::*;

use super::tools;
use crate::context::ConsoleContext;
use crate::state::{MapAction, PointedPlace};

/// Returns the search's sectors, teams and marks. There are none while a tool waits for a place.
fn shortcuts(console: &ConsoleContext) -> Vec<Shortcut> {
    let mut shortcuts = Vec::new();
    if console.ui.tools.active.is_some() {
        return shortcuts;
    }

    for sector in console.sectors() {
        let name = sector.name.clone();
        shortcuts.push(Shortcut {
            label: t!("sector", name = name.as_str()),
            details: word("sector", sector.state),
            keywords: name.clone(),
            on_choose: console.callback(move |console, ()| console.show_sector(name.clone())),
        });
    }
    for team in console.search_teams() {
        let user = team.user();
        let label = console.label_of(team);
        shortcuts.push(Shortcut {
            keywords: format!("{label} {}", team.profile.leader),
            label,
            details: word("team-kind", team.profile.kind),
            on_choose: console.callback(move |console, ()| console.show_team(user)),
        });
    }
    for message in console.marks().into_iter().rev() {
        let id = message.id;
        let kind = current().mark_title(message);
        let time = format::time(message.mark_time());
        let details = [message.text.as_str(), message.reporter()];
        let details: Vec<_> = details
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect();
        shortcuts.push(Shortcut {
            label: format!("{kind} {time}"),
            details: details.join(" · "),
            keywords: format!("{kind} {}", message.text),
            on_choose: console.callback(move |console, ()| console.show_mark(id)),
        });
    }
    shortcuts
}

/// Shows a place that was found. If the active tool needs one point, the place serves as its click.
fn choose(console: &ConsoleContext, (place, position): (FoundPlace, Position)) {
    console.dispatch(MapAction::FocusOn(position));
    let active = console.ui.tools.active;
    if let Some(tool) = active.filter(|tool| tool.min_points() == 1) {
        return tools::finish(console, tool, vec![position]);
    }

    let object = place.code.parse().ok();
    let name = match place.kind {
        PlaceKind::Coordinates => String::new(),
        _ => place.name,
    };
    console.dispatch(MapAction::PointAtResult(PointedPlace {
        position,
        name,
        object: object.filter(|_| place.kind == PlaceKind::Object),
    }));
}

/// Draws the search box.
pub fn search_box(console: &ConsoleContext) -> Html {
    let on_candidates = console.on_action(MapAction::ShowCandidates);
    let context = console.clone();
    let shortcuts = Some(Callback::from(move |()| shortcuts(&context)));
    html! {
        <div class="finder unlabelled">
            <PlaceBox name="locate" label={t!("find-a-place")} {on_candidates} {shortcuts}
                on_choose={console.callback(choose)} />
        </div>
    }
}
