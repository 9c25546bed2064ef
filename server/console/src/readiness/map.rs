//! The map: how soon help reaches each municipality, where the units are, and where they should go.

use stopa_domain::Position;
use stopa_domain::readiness::Fleet;
use stopa_protocol::{Municipality, Placement, Reach, Reached};
use stopa_ui::language::{current, use_language};
use stopa_ui::map::overlay::{self, Marker, Symbol};
use stopa_ui::map::{Click, Focus, Map, legend};
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::inputs::Tab;
use super::page::Page;
use crate::map::use_is_roomy;

const TOO_LATE_COLOUR: &str = "#c40000";
const TOO_FEW_COLOUR: &str = "#a34e00";
const IN_TIME_COLOUR: &str = "#00701a";
const TODAY_COLOUR: &str = "#0b46a8";
const PROPOSED_COLOUR: &str = "#b5008f";

/// Returns what tells a municipality from the others. Its name may not.
pub fn town_id(town: &Municipality) -> String {
    town.position.to_string()
}

/// Returns the focus on the region. A server with no region has only imported municipalities.
#[hook]
pub fn use_focus(page: &Page) -> Option<Focus> {
    let region = page.region();
    let bounds = region.and_then(|region| region.outline.bounds());
    let reach = page.reach().filter(|_| region.is_none());
    let towns = reach.iter().flat_map(|reach| &reach.municipalities);
    let places: Vec<_> = towns.map(|town| town.municipality.position).collect();
    let focus = use_memo((bounds, places), |(bounds, places)| {
        bounds
            .map(Focus::new)
            .or_else(|| Focus::around(places.iter().copied()))
    });
    Option::clone(&focus)
}

/// Draws the map of today, or on the tab of the placement that of the proposal.
pub fn view(page: &Page, focus: Option<Focus>) -> Html {
    let symbol = match page.inputs.standard.fleet {
        Fleet::Handlers => Symbol::Team(icon!("dog")),
        Fleet::Stations => Symbol::Team(icon!("car")),
    };
    let proposal = page
        .proposal()
        .filter(|_| page.inputs.tab == Tab::Placement);
    let selected = page.selected.as_deref();
    let markers = match (proposal, page.reach()) {
        (Some(placement), _) => {
            let mut markers = town_markers(&placement.proposed, selected);
            markers.extend(proposal_markers(placement, symbol));
            markers
        }
        (None, Some(reach)) => {
            let mut markers = town_markers(reach, selected);
            markers.extend(unit_markers(units_of(reach), symbol, TODAY_COLOUR));
            markers
        }
        (None, None) => Vec::new(),
    };
    let steps = proposal.iter().flat_map(|placement| &placement.moves);
    let ends = steps.filter_map(|step| Some([step.from.as_ref()?, step.to.as_ref()?]));
    let lines = ends.map(|places| places.map(|place| place.position));
    let overlays = vec![overlay::markers(markers), overlay::links(lines)];

    let selected = page.selected.setter();
    let on_click = move |click: Click| selected.set(click.marker);
    let console = &page.console;
    html! {
        <>
            <Map regions={console.live.regions.clone()} tiles={console.api.loader.clone()}
                {overlays} {focus} {on_click} />
            <Legend unit={symbol} needed={page.inputs.standard.needed} has_proposal={proposal.is_some()} />
        </>
    }
}

/// Returns a marker for each municipality. The late and the large ones get their labels first.
fn town_markers(reach: &Reach, selected: Option<&str>) -> Vec<Marker> {
    let needed = reach.basis.standard.needed;
    let mut towns: Vec<_> = reach.municipalities.iter().collect();
    towns.sort_by_key(|town| (town.units < needed, town.municipality.weight as u64));

    let marker = |town: &Reached| {
        let Municipality { name, position, .. } = &town.municipality;
        let time = current().minutes(town.nearest_min);
        let is_in_time = town.units >= needed;
        let (colour, outcome) = match town.nearest_min {
            None => (TOO_LATE_COLOUR, String::new()),
            Some(_) if is_in_time => (IN_TIME_COLOUR, time),
            Some(_) if town.units > 0 => (TOO_FEW_COLOUR, t!("town-too-few", time = time)),
            Some(_) => (TOO_LATE_COLOUR, t!("town-too-late", time = time)),
        };
        let label = format!("{name}\n{outcome}").trim_end().to_owned();
        let id = town_id(&town.municipality);
        Marker {
            is_selected: selected == Some(id.as_str()),
            id: Some(id),
            is_stale: is_in_time,
            ..Marker::new(*position, label, colour)
        }
    };
    towns.into_iter().map(marker).collect()
}

/// Returns each unit's place and name.
fn units_of(reach: &Reach) -> Vec<(Position, String)> {
    let places = reach.units.iter().map(|unit| unit.position);
    places.zip(reach.unit_names.iter().cloned()).collect()
}

/// Returns a marker for each place that has units, with all their names.
fn unit_markers(
    units: Vec<(Position, String)>,
    symbol: Symbol,
    colour: &'static str,
) -> Vec<Marker> {
    let mut markers: Vec<Marker> = Vec::new();
    for (place, name) in units {
        match markers.iter_mut().find(|marker| marker.position == place) {
            Some(marker) => marker.label = format!("{}\n{name}", marker.label),
            None => markers.push(Marker {
                symbol,
                ..Marker::new(place, name, colour)
            }),
        }
    }
    markers
}

/// Returns the markers of the places that units leave, of the units that stay, and of the new places.
/// Both ends of a move have its number in the list.
fn proposal_markers(placement: &Placement, symbol: Symbol) -> Vec<Marker> {
    let mut staying = units_of(&placement.today);
    let mut origins = Vec::new();
    let mut goals = Vec::new();
    for (number, step) in (1..).zip(&placement.moves) {
        staying.retain(|(_, name)| *name != step.unit);
        if let Some(from) = &step.from {
            origins.push((from.position, format!("{number}.")));
        }
        if let Some(to) = &step.to {
            goals.push((to.position, format!("{number}. {}", to.name)));
        }
    }

    let mut markers = unit_markers(origins, symbol, TODAY_COLOUR);
    for marker in &mut markers {
        marker.is_stale = true;
    }
    markers.extend(unit_markers(staying, symbol, TODAY_COLOUR));
    markers.extend(unit_markers(goals, symbol, PROPOSED_COLOUR));
    markers
}

#[derive(Properties, PartialEq)]
struct LegendProps {
    /// The symbol of a unit.
    unit: Symbol,
    /// How many units a call needs.
    needed: u16,
    has_proposal: bool,
}

/// The legend. It starts folded where it would cover much of the map.
#[component]
fn Legend(props: &LegendProps) -> Html {
    let LegendProps {
        unit,
        needed,
        has_proposal,
    } = *props;
    use_language();
    let open = use_is_roomy();
    html! {
        <details class="legend" {open}>
            <summary>{icon!("list")}{t!("legend")}</summary>
            <ul class="keys map-keys">
                {legend::symbol(Symbol::Dot, TOO_LATE_COLOUR, false, t!("no-unit-in-time"))}
                if needed > 1 {
                    {legend::symbol(Symbol::Dot, TOO_FEW_COLOUR, false, t!("too-few-units"))}
                }
                {legend::symbol(Symbol::Dot, IN_TIME_COLOUR, true, t!("enough-units"))}
                {legend::symbol(unit, TODAY_COLOUR, false, t!("unit-today"))}
                if has_proposal {
                    {legend::symbol(unit, TODAY_COLOUR, true, t!("unit-leaves"))}
                    {legend::symbol(unit, PROPOSED_COLOUR, false, t!("unit-proposed"))}
                }
            </ul>
        </details>
    }
}
