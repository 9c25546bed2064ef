//! The chance of a find over time, and the slider that replays the search.

use stopa_domain::Timestamp;
use stopa_protocol::requests::GetSuccessCurve;
use stopa_protocol::{Search, SuccessAt};
use stopa_ui::language::current;
use stopa_ui::{format, t};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::clock::use_now;
use crate::context::{ConsoleContext, use_polled_shared};
use crate::state::ReviewAction;

/// The time between two polls of the curve, for which the server goes through the whole search.
const CURVE_EVERY_MS: u32 = 20_000;
const SLIDER_STEPS: f64 = 500.0;
/// The plot's left edge, within a drawing 376 wide.
const PLOT_LEFT: f64 = 44.0;
const PLOT_WIDTH: f64 = 326.0;
const PLOT_HEIGHT: f64 = 100.0;

/// Returns the first and the last moment of the replay: from the opening, or the first track before
/// it, to the end.
fn span(search: &Search, curve: &[SuccessAt], now: Timestamp) -> (Timestamp, Timestamp) {
    let times = || curve.iter().map(|point| point.at);
    (
        times().fold(search.opened_at, Ord::min),
        times().fold(search.closed_at.unwrap_or(now), Ord::max),
    )
}

/// The curve of success, and the slider that chooses the moment that the map shows.
#[component]
pub fn Replay(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let request = console.search().map(|search| GetSuccessCurve {
        search: search.id,
        revision: format!("{}-{}", search.plan_revision, search.track_revision),
    });
    let curve = use_polled_shared(&console.api, request, CURVE_EVERY_MS).unwrap_or_default();
    let Some(search) = console.search() else {
        return Html::default();
    };
    let (start, end) = span(search, &curve, now);
    let length = end.millis_after(start).max(1) as f64;
    let share = move |at: Timestamp| at.millis_after(start) as f64 / length;
    let oninput = console.callback(move |console, event: InputEvent| {
        let step = event
            .target_dyn_into::<HtmlInputElement>()
            .map_or(SLIDER_STEPS, |slider| slider.value_as_number());
        let moment =
            (step < SLIDER_STEPS).then(|| start.shifted((length * step / SLIDER_STEPS) as i64));
        console.dispatch(ReviewAction::SetReplay(moment));
    });
    let label = console.ui.review.replay.map_or_else(
        || t!("replay-hint"),
        |at| t!("replay", time = format::day_and_time(at)),
    );
    let moment = console.ui.review.replay;
    let value = (moment.map_or(1.0, share) * SLIDER_STEPS)
        .round()
        .to_string();
    let figures = console.coverage.as_ref().map(|coverage| {
        let is_estimated = coverage.is_estimated();
        let figure = current().estimated_percent(coverage.success, is_estimated);
        let outside = t!(
            "outside-sectors",
            percent = format::percent(coverage.outside)
        );
        html! {
            <div>
                <h2 class="success">{t!("success-heading")}{" "}<strong>{figure}</strong></h2>
                <p class="hint">{t!("success-hint")}</p>
                if is_estimated {
                    <p class="hint">{t!("success-estimated")}</p>
                }
                <p class="hint">{outside}</p>
            </div>
        }
    });
    html! {
        <section class="stack">
            {figures}
            {curve.last().map(|last| plot(&curve, last.success, share, [start, end], moment))}
            <label class="field slider">
                <span>{&label}</span>
                <input name="replay" type="range" max={SLIDER_STEPS.to_string()}
                    aria-valuetext={label.clone()} {oninput} {value} />
            </label>
        </section>
    }
}

/// Draws the curve. `share` tells how far between the `ends` a time lies, from 0 to 1.
fn plot(
    curve: &[SuccessAt],
    reached: f64,
    share: impl Fn(Timestamp) -> f64,
    ends: [Timestamp; 2],
    moment: Option<Timestamp>,
) -> Html {
    let top = [0.02, 0.1, 0.2, 0.5]
        .into_iter()
        .find(|&top| reached <= top)
        .unwrap_or(1.0);
    let x = |at| format!("{:.1}", PLOT_LEFT + PLOT_WIDTH * share(at));
    let y = |success: f64| format!("{:.1}", PLOT_HEIGHT * (1.0 - success / top));
    let first = SuccessAt {
        at: ends[0],
        success: 0.0,
    };
    let last = SuccessAt {
        at: ends[1],
        success: reached,
    };
    let points: Vec<_> = [&first]
        .into_iter()
        .chain(curve)
        .chain([&last])
        .map(|point| format!("{},{}", x(point.at), y(point.success)))
        .collect();
    html! {
        <svg class="curve" viewBox="0 -8 376 126" role="img" aria-label={t!("success-curve")}>
            for level in [0.0, top / 2.0, top] {
                <line x1={x(ends[0])} x2={x(ends[1])} y1={y(level)} y2={y(level)} />
                <text x="38" y={y(level)} dy="4" text-anchor="end">{format::percent(level)}</text>
            }
            <text x={x(ends[0])} y="115">{format::recent(ends[0])}</text>
            <text x={x(ends[1])} y="115" text-anchor="end">{format::recent(ends[1])}</text>
            <polyline points={points.join(" ")} />
            if let Some(at) = moment {
                <line class="moment" x1={x(at)} x2={x(at)} y1="0" y2={y(0.0)} />
            }
        </svg>
    }
}
