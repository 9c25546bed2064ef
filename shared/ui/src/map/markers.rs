//! Markers: teams, their marks, and places.

use serde_json::json;
use stopa_domain::{MarkKind, MarkState, Participant, Position, Timestamp, Unit};
use stopa_protocol::{LinePoint, Mark, Message, Presence, Step};

use super::images::{self, Symbol, team_icon};
use super::overlay::{Overlay, feature, lon_lat, overlay};
use crate::language::current;
use crate::{format, t};

/// The age from which a team's marker says how old its position is.
const FRESH_FIX_SECONDS: u64 = 180;
/// How far a team must have moved to have a heading. Less may be the receiver's drift.
const HEADING_METRES: f64 = 20.0;
/// How long a team may stand before it has no heading.
const HEADING_SECONDS: u64 = 300;
/// How far from its trail's end a team may be for the trail to tell its heading.
const TRAIL_END_METRES: f64 = 150.0;

const RED: &str = "#c40000";
const GREEN: &str = "#00701a";

/// A symbol with a label.
pub struct Marker {
    /// What a click on it gives, such as a user's id, or `mark` followed by a message's id.
    pub id: Option<String>,
    pub position: Position,
    pub label: String,
    pub colour: &'static str,
    /// Whether it is drawn hollow, as something that may no longer be true.
    pub is_stale: bool,
    pub symbol: Symbol,
    /// The direction of travel, in degrees clockwise from north. A stale marker does not show it.
    pub heading: Option<f64>,
    /// Whether it is lit, as what the user has selected.
    pub is_selected: bool,
    /// Whether it is ringed in red, and lies above all others.
    pub needs_help: bool,
}

impl Marker {
    /// Returns a plain dot.
    pub fn new(position: Position, label: String, colour: &'static str) -> Self {
        Self {
            id: None,
            position,
            label,
            colour,
            is_stale: false,
            symbol: Symbol::Dot,
            heading: None,
            is_selected: false,
            needs_help: false,
        }
    }

    /// Returns a team's marker, if it has a position. One that is not fresh says how old it is.
    pub fn of(presence: &Presence, colour: &'static str, now: Timestamp) -> Option<Self> {
        let fix = presence.last_fix?;
        let is_fresh = now.since(fix.at).as_secs() < FRESH_FIX_SECONDS;
        let label = if is_fresh {
            presence.label()
        } else {
            format!("{}\n{}", presence.label(), format::age(fix.at, now))
        };
        let usual_unit = match presence.kind {
            Participant::Member => Unit::Dog,
            _ => Unit::Line,
        };
        Some(Self {
            id: Some(presence.user.to_string()),
            is_stale: presence.status.is_overdue(fix.at, now),
            symbol: Symbol::Team(team_icon(presence.kind, usual_unit)),
            ..Self::new(fix.position, label, colour)
        })
    }

    /// Returns the marker for a message's mark, if it has one with a position. One that has been
    /// ruled out is hollow, and a dog's alert points the way that the dog did.
    pub fn mark(message: &Message) -> Option<Self> {
        let Mark { kind, fix } = message.mark?;
        let remark = match message.mark_state() {
            None | Some(MarkState::New) => format::time(message.mark_time()),
            Some(state) => current().mark_state_name(kind, state).to_lowercase(),
        };
        let label = format!("{}\n{remark}", current().mark_title(message));
        let bearing = message.finding.as_ref().and_then(|finding| finding.bearing);
        Some(Self {
            id: Some(format!("mark{}", message.id)),
            symbol: Symbol::Mark(kind),
            is_stale: message.is_ruled_out(),
            heading: bearing.map(f64::from),
            needs_help: kind.is_urgent() && message.acknowledged.is_none(),
            ..Self::new(fix?.position, label, mark_colour(kind))
        })
    }

    /// Returns the marker for a place that the user has asked about.
    pub fn pointer(position: Position, label: String) -> Self {
        Self::new(position, label, "#b5008f")
    }

    pub fn last_seen(position: Position) -> Self {
        Self {
            symbol: Symbol::LastSeen,
            ..Self::new(position, t!("last-seen"), RED)
        }
    }

    pub fn meeting_point(position: Position) -> Self {
        Self {
            symbol: Symbol::MeetingPoint,
            ..Self::new(position, t!("meeting-point"), GREEN)
        }
    }

    /// Returns the marker for where the person was found.
    pub fn find(position: Position) -> Self {
        Self {
            symbol: Symbol::Mark(MarkKind::Find),
            ..Self::new(position, t!("find-where"), GREEN)
        }
    }
}

/// Returns the colour of a kind of mark.
pub fn mark_colour(kind: MarkKind) -> &'static str {
    match kind {
        MarkKind::Sos | MarkKind::Casualties => RED,
        MarkKind::Find => GREEN,
        MarkKind::Hazard => "#ffc400",
        MarkKind::Alert => "#7b2fbe",
        MarkKind::Clue | MarkKind::Witness | MarkKind::Other => "#a34e00",
        MarkKind::Phone => "#0b62b8",
        MarkKind::Note => "#555d55",
    }
}

/// Returns the overlay of the dogs' fans and the phones' areas, but for those that are ruled out.
pub fn mark_shapes<'a>(messages: impl IntoIterator<Item = &'a Message>) -> Overlay {
    let area = |message: &Message| {
        let kind = message.mark.filter(|_| !message.is_ruled_out())?.kind;
        let properties = json!({ "colour": mark_colour(kind), "fan": kind == MarkKind::Alert });
        Some(feature("MultiPolygon", &message.mark_shape()?, &properties))
    };
    overlay("mark-shapes", messages.into_iter().filter_map(area))
}

/// Returns the direction in which a team at `position` is going, by the end of its `line`.
///
/// There is none if the team is standing, or if the line ends elsewhere.
pub fn heading(line: &[LinePoint], position: Position) -> Option<f64> {
    let last = line.last()?;
    if last.position.distance_to(position).0 > TRAIL_END_METRES {
        return None;
    }
    let is_recent = |step: &&[LinePoint]| {
        step[1].step != Step::Hidden && last.at.since(step[1].at).as_secs() <= HEADING_SECONDS
    };
    line.windows(2)
        .rev()
        .take_while(is_recent)
        .map(|step| step[0].position)
        .find(|earlier| earlier.distance_to(last.position).0 >= HEADING_METRES)
        .map(|earlier| earlier.bearing_to(last.position))
}

/// Returns the overlay of markers. Those that need help or are selected lie on top, then the later
/// ones. What is on top gets a place for its label first.
pub fn markers(markers: impl IntoIterator<Item = Marker>) -> Overlay {
    let mut markers: Vec<_> = markers.into_iter().collect();
    markers.sort_by_key(|marker| (marker.needs_help, marker.is_selected));

    let point = |(index, marker): (i32, Marker)| {
        let heading = marker.heading.filter(|_| !marker.is_stale);
        let properties = json!({
            "id": marker.id,
            "rank": -index,
            "label": marker.label,
            "colour": marker.colour,
            "stale": marker.is_stale,
            "selected": marker.is_selected,
            "urgent": marker.needs_help,
            "dot": marker.symbol == Symbol::Dot,
            "image": marker.symbol.image(marker.colour, marker.is_stale),
            "heading": heading,
            "arrow": heading.map(|_| images::arrow(marker.colour))
        });
        feature("Point", lon_lat(marker.position), &properties)
    };
    overlay("markers", (0..).zip(markers).map(point))
}
