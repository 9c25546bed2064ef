//! The lines of a legend, in the map's own colours and symbols.

use yew::prelude::*;

use super::images::{self, Symbol};
use super::palette;
use super::terrain::{SLOPE_CLASSES, SLOPE_OPACITY};
use crate::t;
use crate::theme::Theme;

fn entry(sample: Html, text: String) -> Html {
    html! {
        <li class="map-key">
            <svg viewBox="0 0 28 20" aria-hidden="true">{sample}</svg>
            {text}
        </li>
    }
}

fn area(colour: String, opacity: f64, text: String) -> Html {
    let opacity = opacity.to_string();
    let sample = html! {
        <rect class="area" x="1" y="3" width="26" height="14" fill={colour} fill-opacity={opacity} />
    };
    entry(sample, text)
}

/// Draws the entry for sectors that have this swatch's colour, or none.
pub fn fill(swatch: Option<&str>, theme: Theme, text: String) -> Html {
    let colour = swatch.map_or("none".into(), |swatch| palette::fill(swatch, theme));
    area(colour, 1.0, text)
}

/// A kind of line or pattern on the map.
#[derive(Clone, Copy)]
pub enum Stroke {
    Missed,
    Likeliest,
    ZoneEdge,
    SectorBorder,
    StraightCut,
    Trail,
    GuessedTrail,
}

/// Draws the entry for a line or a pattern.
pub fn stroke(stroke: Stroke, theme: Theme, text: String) -> Html {
    const LINE: &str = "M1 10h26";
    const HATCH: &str = "M1 11l8-8M3 17 17 3M11 17 25 3M19 17l8-8";
    let (path, colour, width, dashes) = match stroke {
        Stroke::Missed => (HATCH, "hatch-line", "1", "none"),
        Stroke::Likeliest => ("M2 4h24v12H2z", "likeliest", "3", "none"),
        Stroke::ZoneEdge => (LINE, "zone-edge", "2.4", "8 3.5"),
        Stroke::SectorBorder => (LINE, "sector-border", "4.5", "none"),
        Stroke::StraightCut => (LINE, "sector-border", "4.5", "5 5"),
        Stroke::Trail => (LINE, "grid", "3", "none"),
        Stroke::GuessedTrail => (LINE, "grid", "1.5", "1.5 4"),
    };
    let colour = palette::colour(colour, theme);
    let sample = html! {
        <path d={path} fill="none" stroke={colour} stroke-width={width} stroke-dasharray={dashes} />
    };
    entry(sample, text)
}

/// Draws the entry for an image. Its markup is this crate's own, with nothing that a user has typed.
fn image(markup: &str, text: String) -> Html {
    html! { <li class="map-key">{inline(markup)}{text}</li> }
}

fn inline(markup: &str) -> Html {
    let markup = markup.replace("href=\"#", "href=\"icons.svg#");
    html! { <span aria-hidden="true">{Html::from_html_unchecked(markup.into())}</span> }
}

/// Draws a marker's symbol alone, for a list that says what it stands for.
pub fn symbol_image(symbol: Symbol, colour: &'static str, is_hollow: bool) -> Html {
    inline(&symbol.image(colour, is_hollow))
}

/// Draws the entry for a marker's symbol.
pub fn symbol(symbol: Symbol, colour: &'static str, is_hollow: bool, text: String) -> Html {
    image(&symbol.image(colour, is_hollow), text)
}

/// Draws the list of the hiking map's symbols.
pub fn landmarks(theme: Theme) -> Html {
    let names = [
        ("rescue-point", t!("landmark-rescue-point")),
        ("guidepost", t!("landmark-guidepost")),
        ("spring", t!("landmark-spring")),
        ("cave", t!("landmark-cave")),
        ("shelter", t!("landmark-shelter")),
        ("hunting-stand", t!("landmark-hunting-stand")),
        ("tower", t!("landmark-tower")),
        ("chapel", t!("landmark-chapel")),
    ];
    let entries = names
        .into_iter()
        .filter_map(|(name, text)| Some(image(&images::of_style(name, theme)?, text)));
    html! { <ul class="map-keys">{for entries}</ul> }
}

/// Draws the list of the classes of slope.
pub fn slope_legend() -> Html {
    let class = |(degrees, colour): (u8, &str)| {
        area(
            colour.into(),
            SLOPE_OPACITY,
            t!("slope-over", degrees = degrees),
        )
    };
    html! { <ul class="map-keys">{for SLOPE_CLASSES.into_iter().map(class)}</ul> }
}
