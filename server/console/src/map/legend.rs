//! The map's legend, which lists what the map now shows.

use stopa_domain::{MarkKind, TeamKind};
use stopa_ui::language::word;
use stopa_ui::map::legend::{self, Stroke};
use stopa_ui::map::overlay::{Symbol, kind_icon, mark_colour};
use stopa_ui::theme::{Theme, use_theme};
use stopa_ui::{browser, icon, t};
use yew::prelude::*;

use super::fill;
use super::markers::GREY;
use crate::context::ConsoleContext;

/// The narrowest window in which the legend starts unfolded.
const ROOMY_PIXELS: i32 = 1100;

/// Returns the entries for what tells where to search: the fill, the zones and the missed ground.
fn areas(console: &ConsoleContext, theme: Theme) -> Vec<Html> {
    let view = console.ui.fill();
    let swatches = view.legend(console.sectors(), &console.forces());
    let mut entries: Vec<_> = swatches
        .into_iter()
        .map(|(key, colour)| legend::fill(colour, theme, t!(key)))
        .collect();

    if fill::shows_rims(console) {
        let text = t!("legend-likeliest");
        entries.push(legend::stroke(Stroke::Likeliest, theme, text));
    }
    if !console.ui.options.hides_zones {
        let text = t!("legend-zone-edge");
        entries.push(legend::stroke(Stroke::ZoneEdge, theme, text));
    }
    let has_missed = console.sectors().iter().any(|sector| {
        let coverage = console.coverage_of(sector);
        coverage.is_some_and(|coverage| coverage.shaded(sector).is_some())
    });
    if console.ui.shows_missed() && has_missed {
        entries.push(legend::stroke(Stroke::Missed, theme, t!("legend-missed")));
        let mut coverages = console.coverage.iter().flat_map(|all| &all.sectors);
        if coverages.any(|sector| sector.unplaced_ha > 0.0) {
            entries.push(html! { <li class="hint">{t!("legend-estimated")}</li> });
        }
        let has_wind = console.search().is_some_and(|search| {
            let mut winds = search.details.winds.values();
            winds.any(|wind| wind.from.is_some())
        });
        if has_wind {
            entries.push(html! { <li class="hint">{t!("legend-wind")}</li> });
        }
    }
    entries
}

/// Returns the entries for the search's lines, and for the kinds of team and mark that it has.
fn lines_and_symbols(console: &ConsoleContext, theme: Theme) -> Vec<Html> {
    let line = |stroke, text| legend::stroke(stroke, theme, text);
    let mut entries = vec![
        line(Stroke::SectorBorder, t!("legend-border")),
        line(Stroke::StraightCut, t!("legend-cut")),
    ];

    let teams = console.teams();
    if !teams.is_empty() {
        entries.push(line(Stroke::Trail, t!("legend-trail")));
        entries.push(line(Stroke::GuessedTrail, t!("legend-guess")));
        let symbol = Symbol::Team(icon!("dog"));
        entries.push(legend::symbol(symbol, GREY, true, t!("legend-silent")));
    }
    let present = console.search_teams();
    for &kind in TeamKind::ALL {
        if present.iter().any(|team| team.profile.kind == kind) {
            let symbol = Symbol::Team(kind_icon(kind));
            entries.push(legend::symbol(symbol, GREY, false, word("team-kind", kind)));
        }
    }

    let marks = console.marks();
    for &kind in MarkKind::ALL {
        let mut made = marks.iter().filter_map(|message| message.mark);
        if made.any(|mark| mark.kind == kind) {
            let symbol = Symbol::Mark(kind);
            let text = word("mark", kind);
            entries.push(legend::symbol(symbol, mark_colour(kind), false, text));
        }
    }
    if marks.iter().any(|message| message.mark_shape().is_some()) {
        entries.push(html! { <li class="hint">{t!("legend-mark-shapes")}</li> });
    }
    entries
}

/// Returns whether the window has room for an unfolded legend, and draws the component again when
/// that changes, as when a tablet is turned.
#[hook]
pub fn use_is_roomy() -> bool {
    let measure =
        || browser::element("html").is_some_and(|root| root.client_width() >= ROOMY_PIXELS);
    let is_roomy = use_state_eq(measure);
    let set_roomy = is_roomy.setter();
    browser::use_window_event("resize", Callback::from(move |_| set_roomy.set(measure())));
    *is_roomy
}

/// The legend, which folds. What is seldom looked up is folded away inside it.
#[component]
pub fn Legend(console: &ConsoleContext) -> Html {
    let theme = use_theme();
    let is_roomy = use_is_roomy();
    let has_plan = console.plan().is_some();
    let shows_slopes = console.ui.options.shows_slopes;
    let earlier_region = super::region(console).filter(|region| !region.has_symbols);
    let has_news = has_plan || shows_slopes || earlier_region.is_some();
    html! {
        <details class="legend" open={is_roomy && has_news}>
            <summary>{icon!("list")}{t!("legend")}</summary>
            <div class="keys" tabindex="0" role="group" aria-label={t!("legend")}>
                if has_plan {
                    <ul class="map-keys">{for areas(console, theme)}</ul>
                }
                if shows_slopes {
                    {legend::slope_legend()}
                }
                if has_plan {
                    <details>
                        <summary>{t!("legend-symbols")}</summary>
                        <ul class="map-keys">{for lines_and_symbols(console, theme)}</ul>
                    </details>
                }
                if let Some(region) = earlier_region {
                    <details>
                        <summary>{t!("region-is-earlier")}</summary>
                        <p class="hint">{t!("region-lacks-symbols", name = region.name.as_str())}</p>
                    </details>
                } else {
                    <details>
                        <summary>{t!("topographic")}</summary>
                        {legend::landmarks(theme)}
                    </details>
                }
            </div>
        </details>
    }
}
