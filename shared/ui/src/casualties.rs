//! What both UIs show of an incident with many casualties.

use stopa_domain::Position;
use stopa_domain::casualties::{CardNumber, Priority, SitePart};
use stopa_protocol::{Incident, SitePlace};
use yew::prelude::*;

use crate::language::word;
use crate::map::overlay::{self, Marker, Overlay, Symbol};

/// Renders a triage priority as a badge. It has the word too, so that the colour never stands
/// alone.
pub fn priority_badge(priority: Priority) -> Html {
    html! {
        <span class={classes!("badge", "triage", priority.as_str())}>
            {word("priority", priority)}
        </span>
    }
}

/// Returns the map's marker for a casualty. Its id is `card` followed by the number.
pub fn marker(number: &CardNumber, priority: Priority, position: Position) -> Marker {
    let label = format!("{number} {}", word("priority", priority).to_lowercase());
    Marker {
        id: Some(format!("card{number}")),
        symbol: Symbol::Casualty,
        ..Marker::new(position, label, priority.colour())
    }
}

/// Returns the places of the site plan, each after its key and its name. Sections are numbered.
pub fn site_places(incident: &Incident) -> impl Iterator<Item = (&String, String, &SitePlace)> {
    incident.site.iter().scan(0, |sections, (key, place)| {
        let name = word("site", place.part);
        let is_section = place.part == SitePart::Section;
        *sections += u8::from(is_section);
        let name = if is_section {
            format!("{name} {sections}")
        } else {
            name
        };
        Some((key, name, place))
    })
}

/// Returns the site plan's lines and areas as an overlay, and its points as markers.
pub fn site_plan(incident: Option<&Incident>) -> (Overlay, Vec<Marker>) {
    let mut shapes = Vec::new();
    let mut markers = Vec::new();
    for (_, name, place) in incident.into_iter().flat_map(site_places) {
        let colour = site_colour(place.part);
        if place.part.least_points() != 1 {
            shapes.push((place, name, colour));
        } else if let Some(&point) = place.points.first() {
            markers.push(Marker {
                symbol: Symbol::Site(place.part),
                ..Marker::new(point, name, colour)
            });
        }
    }
    (overlay::site(shapes), markers)
}

fn site_colour(part: SitePart) -> &'static str {
    match part {
        SitePart::DangerZone => "#c40000",
        SitePart::OuterZone => "#a34e00",
        _ => "#0b46a8",
    }
}
