//! The map's colours, by day and by night.

use stopa_protocol::Coverage;

use crate::theme::Theme;

/// Each colour's name, its value by day and its value by night.
const COLOURS: &[(&str, &str, &str)] = &[
    // The ground.
    ("paper", "#f4f1e8", "#1b1f22"),
    ("beyond", "#dcdcd6", "#0e1012"),
    ("open", "#f4f1e8", "#202427"),
    ("forest", "#c4dfab", "#1b2e24"),
    ("scrub", "#d9e9bb", "#212d25"),
    ("grass", "#eff4d8", "#252a26"),
    ("field", "#faf5dc", "#292a26"),
    ("orchard", "#e0eebb", "#242d24"),
    ("wetland", "#cfe7dd", "#1d2d2f"),
    ("rock", "#e3e0dc", "#2f3134"),
    ("settlement", "#e8ded3", "#2e2c2d"),
    ("works", "#ddd8da", "#2f2d33"),
    ("park", "#d4ebc0", "#203026"),
    ("forest-edge", "#86b36c", "#3f6349"),
    ("shadow", "#4c5560", "#000000"),
    ("highlight", "#fffef5", "#56636b"),
    ("shadow-edge", "#6b6b60", "#0a0c0e"),
    ("contour", "#a5713a", "#a08560"),
    ("cliff", "#5c5248", "#9b9288"),
    ("stream", "#2f83c9", "#58a6e0"),
    ("water", "#a5d0ef", "#183a55"),
    // What is built.
    ("building", "#a3978d", "#8c837c"),
    ("hedge", "#5f9a4a", "#5b8a57"),
    ("fence", "#626262", "#8b9094"),
    ("path", "#3d3229", "#d2c8ba"),
    ("track", "#5f4a32", "#b9a68b"),
    ("street", "#ffffff", "#737a80"),
    ("street-casing", "#857f75", "#131517"),
    ("road", "#fff2a1", "#998f5f"),
    ("highway", "#f7bd6b", "#a87d42"),
    ("road-casing", "#7d6a35", "#131517"),
    ("railway", "#444444", "#a8adb2"),
    ("waymark-red", "#e0301e", "#f2614f"),
    ("waymark-blue", "#1f5fd6", "#5b93f5"),
    ("waymark-green", "#14963c", "#3dbb66"),
    ("waymark-yellow", "#e5b800", "#e3c431"),
    // Labels.
    ("halo", "rgba(255,255,255,0.92)", "rgba(14,16,18,0.92)"),
    ("text", "#1c1c1c", "#f0f2f3"),
    ("minor-text", "#3b342c", "#c6c9cb"),
    ("contour-text", "#8a5a28", "#bda37f"),
    ("water-text", "#1d63a3", "#7dbcec"),
    ("locality-text", "#4d5a40", "#a5b79c"),
    ("rescue-text", "#0b6b2e", "#6fd693"),
    // The search.
    ("sector-border", "#bf9bdb", "#66508c"),
    ("sector-text", "#5a2d8a", "#dab8f2"),
    ("zone-edge", "#b5007d", "#ff8ad4"),
    ("likeliest", "#f25c00", "#ff9440"),
    ("likeliest-text", "#7a2600", "#ffd2ab"),
    ("hatch-line", "#33333b", "#d5d8dc"),
    ("strip", "#8fd6cf", "#17605c"),
    ("selection", "#0a58f5", "#5cd0ff"),
    ("alarm", "#c40000", "#ff7b70"),
    ("grid", "#0a4a9c", "#7fb0ee"),
    ("overlay", "#00758f", "#4fcbe6"),
];

/// The colours that the winter map changes by day.
const WINTER: &[(&str, &str)] = &[
    ("forest", "#c5dbd3"),
    ("scrub", "#dfebe8"),
    ("settlement", "#e6e2e0"),
    ("open", SNOW),
    ("grass", SNOW),
    ("field", SNOW),
    ("orchard", SNOW),
    ("wetland", SNOW),
    ("rock", SNOW),
    ("works", SNOW),
    ("park", SNOW),
    ("shadow", "#5877a3"),
    ("contour", "#44699c"),
];
const SNOW: &str = "#fbfdff";

/// The shades of probability by night, the likeliest first. On a dark map the brightest one must be
/// the likeliest, and so they cannot be the day's, dimmed.
const NIGHT_SHADES: [&str; 5] = ["#cf7429", "#955122", "#5f3b24", "#3c2e26", "#252323"];
/// The swatch of a sector in progress, and its fill by night. Dimmed, yellow would be olive, which is
/// too near the green of a finished one.
const NIGHT_YELLOW: (&str, &str) = ("#ffe600", "#7d5f12");
/// How much of a sector's colour is mixed into the paper's, by day and by night.
const DAY_TINT: f64 = 0.45;
const NIGHT_TINT: f64 = 0.36;
/// The opacity of a sector's fill, which lets the relief show through and little else.
pub(super) const FILL_OPACITY: f64 = 0.84;

/// Returns the colour of this name, if there is one.
pub fn colour(name: &str, theme: Theme) -> Option<&'static str> {
    let &(_, day, night) = COLOURS.iter().find(|(known, ..)| *known == name)?;
    Some(match theme {
        Theme::Light => day,
        Theme::Dark => night,
    })
}

/// Returns the winter map's colour of this name, if it has one of its own.
pub(super) fn winter_colour(name: &str) -> Option<&'static str> {
    let &(_, colour) = WINTER.iter().find(|(known, _)| *known == name)?;
    Some(colour)
}

/// Returns the red, green and blue of `#rrggbb`. Anything else is black.
pub(super) fn channels(colour: &str) -> [f64; 3] {
    let digits = colour.trim_start_matches('#');
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).unwrap_or(0).to_be_bytes();
    [red, green, blue].map(f64::from)
}

/// Returns the index of a swatch's colour among the shades of probability, if it is one of them.
fn shade_index(swatch: &str) -> Option<usize> {
    Coverage::legend()
        .iter()
        .position(|(_, shade)| *shade == Some(swatch))
}

/// Returns what a sector with this swatch's colour is filled with, on the map and in the legend.
///
/// The tint is mixed here, since one that is mostly transparent would change with the ground below it.
pub fn fill(swatch: &str, theme: Theme) -> String {
    let strength = match (shade_index(swatch), theme) {
        (Some(_), Theme::Light) => return swatch.into(),
        (Some(index), Theme::Dark) => {
            return NIGHT_SHADES.get(index).unwrap_or(&swatch).to_string();
        }
        (None, Theme::Dark) if swatch == NIGHT_YELLOW.0 => return NIGHT_YELLOW.1.into(),
        (None, Theme::Light) => DAY_TINT,
        (None, Theme::Dark) => NIGHT_TINT,
    };
    let paper = channels(colour("paper", theme).unwrap_or_default());
    let mut mixed = String::from("#");
    for (ink, paper) in channels(swatch).into_iter().zip(paper) {
        let channel = (paper + (ink - paper) * strength).round() as u8;
        mixed += &format!("{channel:02x}");
    }
    mixed
}
