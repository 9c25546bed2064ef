//! What both UIs show of an incident with many casualties.

use stopa_domain::Position;
use stopa_domain::casualties::{CardNumber, Priority, SitePart};
use stopa_protocol::{Incident, SitePlace};
use yew::prelude::*;

use crate::language::word;
use crate::map::overlay::{self, Marker, Overlay};

/// A colour never stands without its word.
pub fn priority_badge(priority: Priority) -> Html {
    html! { <span class={classes!("badge", "triage", priority.as_str())}>{word("priority", priority)}</span> }
}

/// A click on it gives `card` and the number.
pub fn marker(number: &CardNumber, priority: Priority, position: Position) -> Marker {
    let label = format!("{number} {}", word("priority", priority).to_lowercase());
    Marker {
        id: Some(format!("card{number}")),
        ..Marker::new(position, label, priority.colour())
    }
}

/// Each with its key and its name. Sections are numbered.
pub fn site_places(incident: &Incident) -> impl Iterator<Item = (&String, String, &SitePlace)> {
    incident.site.iter().scan(0, |sections, (key, place)| {
        let name = word("site", place.part);
        let is_section = place.part == SitePart::Section;
        *sections += u8::from(is_section);
        Some((
            key,
            if is_section {
                format!("{name} {sections}")
            } else {
                name
            },
            place,
        ))
    })
}

/// The site plan's lines and areas, and its points.
pub fn site_plan(incident: Option<&Incident>) -> (Overlay, Vec<Marker>) {
    let colour = |part| {
        if matches!(part, SitePart::DangerZone | SitePart::OuterZone) {
            "#a34e00"
        } else {
            "#0b46a8"
        }
    };
    let (points, shapes): (Vec<_>, Vec<_>) = incident
        .into_iter()
        .flat_map(site_places)
        .partition(|(_, _, own)| own.part.least_points() == 1);
    let markers = points.into_iter().filter_map(|(_, name, own)| {
        Some(Marker::new(*own.points.first()?, name, colour(own.part)))
    });
    (
        overlay::site(
            shapes
                .into_iter()
                .map(|(_, name, own)| (own, name, colour(own.part))),
        ),
        markers.collect(),
    )
}
