//! The map's symbols and patterns, as SVG.
//!
//! An image's markup is also its name in MapLibre, which has `map-images.js` draw it when it is
//! first needed.

use stopa_domain::casualties::SitePart;
use stopa_domain::{MarkKind, Participant, TeamKind, Unit};

use super::palette;
use crate::icon;
use crate::icons::Icon;
use crate::theme::Theme;

const WHITE: &str = "#ffffff";
const BLACK: &str = "#1c1c1c";
/// The brightness, of 255, above which a badge's icon is black instead of white.
const PALE_COLOUR: f64 = 150.0;

// The outlines of badges, 32 px across. Teams are round, what they report has corners, and places
// are square.
const CIRCLE: &str = "M16 2.5a13.5 13.5 0 1 0 .01 0z";
const DIAMOND: &str = "M16 1.2 30.8 16 16 30.8 1.2 16z";
const TRIANGLE: &str = "M16 1.5 30.6 28H1.4z";
const OCTAGON: &str = "M10 1.5h12l8.5 8.5v12L22 30.5H10L1.5 22V10z";
const SQUARE: &str = "M8 4h16q4 0 4 4v16q0 4-4 4H8q-4 0-4-4V8q0-4 4-4z";

// What the icon set lacks, on its grid of 24.
const EXCLAMATION: &str = r#"<path d="M12 5v11m0 6v.01" stroke-width="4"/>"#;
const CAVE: &str = r#"<path d="M2 20h5a8.5 8.5 0 1 1 10 0h5"/>"#;
const SHELTER: &str = r#"<path d="M2 12 12 4l10 8M6 10v11m12-11v11"/>"#;
const HUNTING_STAND: &str = r#"<path d="M7 3h10v7H7zm1 7L5 22m11-12 3 12M7 16h10"/>"#;

/// What a marker stands for, which decides its shape and its icon.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Symbol {
    /// A plain dot.
    #[default]
    Dot,
    /// The phone's own position.
    Me,
    /// A team, with its [`team_icon`].
    Team(Icon),
    Mark(MarkKind),
    LastSeen,
    MeetingPoint,
    /// A task's place, with the icon of its kind.
    Task(Icon),
    /// One of the unit's own places.
    Object,
    Casualty,
    /// A point of an incident's site plan.
    Site(SitePart),
}

/// Returns the icon of a team that takes part as `kind`, and searches as `unit`.
pub fn team_icon(kind: Participant, unit: Unit) -> Icon {
    match (kind, unit) {
        (Participant::Vehicle, _) => icon!("car"),
        (Participant::Radio, Unit::Line) => icon!("radio"),
        (_, Unit::Dog) => icon!("dog"),
        (_, Unit::Line) => icon!("users"),
        (_, Unit::Rider) => icon!("chess-knight"),
        (_, Unit::Quad) => icon!("motorbike"),
        (_, Unit::Drone) => icon!("drone"),
        (_, Unit::Helicopter) => icon!("helicopter"),
        (_, Unit::Boat) => icon!("sailboat"),
        (_, Unit::Diver) => icon!("life-buoy"),
    }
}

/// Returns the icon of a kind of team.
pub fn kind_icon(kind: TeamKind) -> Icon {
    match kind {
        TeamKind::AreaDog => icon!("dog"),
        TeamKind::TrailingDog => icon!("route"),
        TeamKind::Line => icon!("users"),
        TeamKind::Hasty => icon!("person-standing"),
        TeamKind::Rider => icon!("chess-knight"),
        TeamKind::Quad => icon!("motorbike"),
        TeamKind::Patrol => icon!("car"),
        TeamKind::Drone => icon!("drone"),
        TeamKind::ThermalDrone => icon!("scan-eye"),
        TeamKind::Helicopter => icon!("helicopter"),
        TeamKind::Boat => icon!("sailboat"),
        TeamKind::Diver => icon!("life-buoy"),
    }
}

impl Symbol {
    /// Returns the badge's outline and what is drawn in it. A dot has neither.
    fn badge(self) -> Option<(&'static str, String)> {
        let (outline, icon) = match self {
            Self::Dot => return None,
            Self::Mark(MarkKind::Hazard) => return Some((TRIANGLE, EXCLAMATION.into())),
            Self::Me => (CIRCLE, icon!("circle-dot")),
            Self::Team(icon) => (CIRCLE, icon),
            Self::Mark(MarkKind::Clue) => (DIAMOND, icon!("footprints")),
            Self::Mark(MarkKind::Alert) => (DIAMOND, icon!("paw-print")),
            Self::Mark(MarkKind::Witness) => (DIAMOND, icon!("speech")),
            Self::Mark(MarkKind::Note) => (DIAMOND, icon!("sticky-note")),
            Self::Mark(MarkKind::Phone) => (DIAMOND, icon!("radio-tower")),
            Self::Mark(MarkKind::Other) => (DIAMOND, icon!("map-pin")),
            Self::Mark(MarkKind::Find) => (OCTAGON, icon!("user-check")),
            Self::Mark(MarkKind::Casualties) => (OCTAGON, icon!("ambulance")),
            Self::Mark(MarkKind::Sos) => (OCTAGON, icon!("siren")),
            Self::LastSeen => (SQUARE, icon!("eye")),
            Self::MeetingPoint => (SQUARE, icon!("flag")),
            Self::Task(icon) => (SQUARE, icon),
            Self::Object => (SQUARE, icon!("star")),
            Self::Casualty => (DIAMOND, icon!("cross")),
            Self::Site(SitePart::LandingPlace) => (SQUARE, icon!("helicopter")),
            Self::Site(SitePart::LoadingPoint) => (SQUARE, icon!("ambulance")),
            Self::Site(SitePart::CollectionPoint) => (SQUARE, icon!("users")),
            Self::Site(SitePart::Decontamination) => (SQUARE, icon!("shower-head")),
            Self::Site(_) => (SQUARE, icon!("map-pin")),
        };
        Some((outline, reference(icon)))
    }

    /// Returns the symbol's image in `colour`. A hollow one has only its lines in that colour.
    pub(super) fn image(self, colour: &str, is_hollow: bool) -> String {
        let fill = if is_hollow { WHITE } else { colour };
        let edge = if is_hollow { colour } else { WHITE };
        let paint = format!(r#"fill="{fill}" stroke="{edge}" stroke-linejoin="round""#);
        let Some((outline, drawing)) = self.badge() else {
            let dot = format!(r#"<circle cx="10" cy="10" r="8" stroke-width="2.5" {paint}/>"#);
            return svg(20, &dot);
        };

        let [red, green, blue] = palette::channels(colour);
        let is_pale = 0.3 * red + 0.59 * green + 0.11 * blue > PALE_COLOUR;
        let ink = if is_pale { BLACK } else { edge };
        let size = if outline == DIAMOND { 15.0 } else { 17.0 };
        let glyph = glyph(&drawing, 16.0, size, ink, 2.3);
        svg(
            32,
            &format!(r#"<path d="{outline}" stroke-width="2" {paint}/>{glyph}"#),
        )
    }
}

fn svg(size: u8, content: &str) -> String {
    format!(r#"<svg width="{size}" height="{size}" viewBox="0 0 {size} {size}">{content}</svg>"#)
}

fn reference(icon: Icon) -> String {
    format!(r##"<use href="#{}"/>"##, icon.0)
}

/// Draws `drawing`, which is on the icons' grid, `size` px across with its middle at `centre`.
fn glyph(drawing: &str, centre: f32, size: f32, colour: &str, line_width: f32) -> String {
    let corner = centre - size / 2.0;
    let frame = format!(r#"x="{corner}" y="{corner}" width="{size}" height="{size}""#);
    let pen = format!(r#"color="{colour}" stroke="{colour}" stroke-width="{line_width}""#);
    let ends = r#"fill="none" stroke-linecap="round" stroke-linejoin="round" overflow="visible""#;
    format!(r#"<svg viewBox="0 0 24 24" {frame} {pen} {ends}>{drawing}</svg>"#)
}

/// Returns the arrow that stands north of a badge, and is turned to a team's heading.
pub(super) fn arrow(colour: &str) -> String {
    let paint = format!(r#"fill="{colour}" stroke="{WHITE}" stroke-width="1.5""#);
    svg(
        52,
        &format!(r#"<path d="M26 1.5 34.5 15h-17z" stroke-linejoin="round" {paint}/>"#),
    )
}

/// Returns the image that the style's layers call by `name`, if there is one.
pub(super) fn of_style(name: &str, theme: Theme) -> Option<String> {
    let colour = |name| palette::colour(name, theme).unwrap_or_default();
    let landmark = |drawing: &str, ink| {
        let halo = glyph(drawing, 9.0, 14.0, colour("halo"), 6.0);
        svg(18, &(halo + &glyph(drawing, 9.0, 14.0, colour(ink), 2.3)))
    };
    let pattern = |size, path: &str, ink| {
        let ink = colour(ink);
        svg(
            size,
            &format!(r#"<path d="{path}" fill="none" stroke="{ink}" stroke-width=".9"/>"#),
        )
    };
    Some(match name {
        "hatch" => pattern(8, "M-1 1l2-2M0 8l8-8M7 9l2-2", "hatch-line"),
        "trees" => pattern(32, "M5 11l3-6 3 6M21 27l3-6 3 6", "forest-edge"),
        "guidepost" => landmark(&reference(icon!("signpost")), "minor-text"),
        "spring" => landmark(&reference(icon!("droplet")), "water-text"),
        "cave" => landmark(CAVE, "minor-text"),
        "shelter" => landmark(SHELTER, "minor-text"),
        "hunting-stand" => landmark(HUNTING_STAND, "minor-text"),
        "tower" => landmark(&reference(icon!("tower-control")), "minor-text"),
        "chapel" => landmark(&reference(icon!("church")), "minor-text"),
        "zone-tag" => {
            let paint = format!(
                r#"fill="{}" stroke="{}""#,
                colour("paper"),
                colour("zone-edge")
            );
            let tag = format!(r#"<rect x="1" y="1" width="68" height="18" rx="9" {paint}/>"#);
            format!(r#"<svg width="70" height="20">{tag}</svg>"#)
        }
        "rescue-point" => svg(
            16,
            r##"<rect width="16" height="16" rx="2" fill="#0b7a35"/>
<path d="M8 3v10M3 8h10" stroke="#fff" stroke-width="3"/>"##,
        ),
        _ => return None,
    })
}
