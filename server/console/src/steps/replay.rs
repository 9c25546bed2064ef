//! The chance of a find over time, and the slider that replays the search.

use stopa_domain::Timestamp;
use stopa_protocol::{Search, SuccessAt};
use stopa_ui::{format, t};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::desk::{Desk, use_polled_shared};

/// The whole search is gone through for it.
const CURVE_EVERY_MS: u32 = 20_000;
const STEPS: f64 = 500.0;
/// The plot's left, width and height, within a drawing 376 wide.
const PLOT: (f64, f64, f64) = (44.0, 326.0, 100.0);

/// From the opening, or the first track before it, to the end.
fn span(desk: &Desk, search: &Search, curve: &[SuccessAt]) -> (Timestamp, Timestamp) {
    let times = || curve.iter().map(|point| point.at);
    (
        times().fold(search.opened_at, Ord::min),
        times().fold(search.closed_at.unwrap_or(desk.now), Ord::max),
    )
}

#[component]
pub fn Replay(desk: &Desk) -> Html {
    let route = desk.search().map(|search| {
        desk.route(&format!(
            "/success?revision={}-{}",
            search.plan_revision, search.track_revision
        ))
    });
    let curve =
        use_polled_shared::<Vec<SuccessAt>>(&desk.api, route, CURVE_EVERY_MS).unwrap_or_default();
    let Some(search) = desk.search() else {
        return Html::default();
    };
    let (start, end) = span(desk, search, &curve);
    let length = end.millis_after(start).max(1) as f64;
    let share = move |at: Timestamp| at.millis_after(start) as f64 / length;
    let oninput = desk.on(move |desk, event: InputEvent| {
        let step = event
            .target_dyn_into::<HtmlInputElement>()
            .map_or(STEPS, |slider| slider.value_as_number());
        desk.change(move |work| {
            work.replay = (step < STEPS).then(|| start.shifted((length * step / STEPS) as i64))
        });
    });
    let label = desk.work.replay.map_or_else(
        || t!("replay-hint"),
        |at| t!("replay", time = format::day_and_time(at)),
    );
    html! {
        <section class="stack">
            if let Some(coverage) = &desk.coverage {
                <div>
                    <p class="success"><strong>{t!("success-so-far", percent = format::percent(coverage.success))}</strong></p>
                    <small>{t!("outside-sectors", percent = format::percent(coverage.outside))}</small>
                </div>
            }
            {curve.last().map(|last| plot(&curve, last.success, share, [start, end], desk.work.replay))}
            <label class="field slider">
                <span>{&label}</span>
                <input name="replay" type="range" max={STEPS.to_string()} aria-valuetext={label.clone()} {oninput}
                    value={(desk.work.replay.map_or(1.0, share) * STEPS).round().to_string()} />
            </label>
        </section>
    }
}

fn plot(
    curve: &[SuccessAt],
    reached: f64,
    share: impl Fn(Timestamp) -> f64,
    ends: [Timestamp; 2],
    moment: Option<Timestamp>,
) -> Html {
    let (left, width, height) = PLOT;
    let top = [0.02, 0.1, 0.2, 0.5]
        .into_iter()
        .find(|&top| reached <= top)
        .unwrap_or(1.0);
    let x = |at| format!("{:.1}", left + width * share(at));
    let y = |success: f64| format!("{:.1}", height * (1.0 - success / top));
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
        .map(|own| format!("{},{}", x(own.at), y(own.success)))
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
            {moment.map(|at| html! { <line class="moment" x1={x(at)} x2={x(at)} y1="0" y2={y(0.0)} /> })}
        </svg>
    }
}
