//! A simulation's figures and charts. A pale band or a whisker is a 95 % confidence interval.

use stopa_protocol::{Estimate, Performance, Simulation};
use stopa_ui::language::current;
use stopa_ui::t;
use yew::prelude::*;

use super::answers::{comparison, hints};

const LEFT: f64 = 48.0;
const WIDTH: f64 = 330.0;
const TOP: f64 = 22.0;
const HEIGHT: f64 = 190.0;
/// The last minute for which a simulation counts the calls that are reached.
const LAST_MINUTE: usize = 180;
/// The share of calls from which a curve is of no more interest.
const NEARLY_ALL: f64 = 0.95;
/// Into how many parts, at most, the labels divide the axis of minutes.
const AXIS_PARTS: usize = 6;
/// The minutes between two labels of that axis, from which the least that fits is taken.
const AXIS_STEPS: [usize; 5] = [2, 5, 10, 20, LAST_MINUTE / AXIS_PARTS];

/// How one placement fared, and how it is drawn.
struct Series<'a> {
    performance: &'a Performance,
    /// The CSS class that gives it its colour and its dashes.
    class: &'static str,
    name: String,
}

/// Writes a coordinate of a drawing.
fn at(value: f64) -> String {
    format!("{value:.1}")
}

/// Draws a simulation's table and charts, for today's placement and the proposed one.
pub fn view(simulation: &Simulation) -> Html {
    let mut placements = vec![Series {
        performance: &simulation.today,
        class: "series-today",
        name: t!("today"),
    }];
    if let Some(performance) = &simulation.proposed {
        placements.push(Series {
            performance,
            class: "series-proposed",
            name: t!("proposed"),
        });
    }
    html! {
        <div class="comparison" tabindex="0">
            <section class="stack">
                <h2>{t!("response-times")}</h2>
                {comparison(&current().simulation_rows(simulation))}
                {hints(current().simulation_caveats(simulation))}
            </section>
            <section class="stack">
                <h2>{t!("reached-within")}</h2>
                {responses(&placements, simulation.basis.standard.within_min)}
                <ul class="row">{for placements.iter().map(key)}</ul>
            </section>
            // Side by side, their rows would look like pairs.
            <div class="stack">{for placements.iter().map(loads)}</div>
        </div>
    }
}

/// Draws a placement's entry in the legend of the curves.
fn key(series: &Series<'_>) -> Html {
    html! {
        <li class="map-key">
            <svg class={series.class} viewBox="0 0 28 20" aria-hidden="true">
                <polyline points="0,10 28,10" />
            </svg>
            {&series.name}
        </li>
    }
}

/// Returns the minute at which the chart of responses ends, and the minutes between its labels.
fn axis(placements: &[Series<'_>], limit_min: f64) -> (usize, usize) {
    let until_nearly_all = |series: &Series<'_>| {
        let shares = series.performance.reached_by_min.iter();
        shares.take_while(|share| share.mean < NEARLY_ALL).count()
    };
    let longest = placements.iter().map(until_nearly_all).max().unwrap_or(0);
    let past_limit = limit_min as usize + 1;
    let least = longest.max(past_limit).min(LAST_MINUTE);
    let fitting = AXIS_STEPS
        .into_iter()
        .find(|step| step * AXIS_PARTS >= least);
    let step = fitting.unwrap_or(LAST_MINUTE);
    (least.next_multiple_of(step), step)
}

/// Draws, for each placement, the share of calls that are reached within each minute.
fn responses(placements: &[Series<'_>], limit_min: f64) -> Html {
    let (last, step) = axis(placements, limit_min);
    let x = |minute: f64| at(LEFT + WIDTH * minute / last as f64);
    let y = |share: f64| at(TOP + HEIGHT * (1.0 - share.clamp(0.0, 1.0)));
    let curve = |series: &Series<'_>| {
        let side = |sign: f64| -> Vec<String> {
            let point = |(minute, share): (u16, &Estimate)| {
                let share = share.mean + sign * share.margin;
                format!("{},{}", x(minute.into()), y(share))
            };
            let shares = series.performance.reached_by_min.iter().take(last + 1);
            (0..).zip(shares).map(point).collect()
        };
        let band = [side(1.0), side(-1.0).into_iter().rev().collect()].concat();
        html! {
            <g class={series.class}>
                <polygon points={band.join(" ")} />
                <polyline points={side(0.0).join(" ")} />
            </g>
        }
    };
    html! {
        <svg class="chart" viewBox="0 0 406 238" role="img" aria-label={t!("reached-within")}>
            for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
                <line class="rule" x1={at(LEFT)} x2={at(LEFT + WIDTH)} y1={y(share)} y2={y(share)} />
                <text x={at(LEFT - 6.0)} y={y(share)} dy="4" text-anchor="end">
                    {current().percent(share)}
                </text>
            }
            for minute in (0..=last).step_by(step) {
                <text x={x(minute as f64)} y="232" text-anchor="middle">{format!("{minute} min")}</text>
            }
            if limit_min <= last as f64 {
                <line class="limit" x1={x(limit_min)} x2={x(limit_min)} y1={y(0.0)} y2={y(1.0)} />
                <text x={x(limit_min)} y="14" text-anchor="middle">{t!("chart-limit")}</text>
            }
            {for placements.iter().map(curve)}
        </svg>
    }
}

/// Draws a bar for each unit's load.
fn loads(series: &Series<'_>) -> Html {
    let row = |(name, load): &(String, Estimate)| {
        let Estimate { mean, margin } = *load;
        let x = |share: f64| at(share.clamp(0.0, 1.0) * 100.0);
        html! {
            <tr>
                <th scope="row">{name}</th>
                <td>
                    <svg class={classes!("load", series.class)} viewBox="0 0 100 10" aria-hidden="true">
                        <rect width={x(mean)} height="10" />
                        <line x1={x(mean - margin)} x2={x(mean + margin)} y1="5" y2="5" />
                    </svg>
                </td>
                <td>{current().share_within(*load)}</td>
            </tr>
        }
    };
    html! {
        <section class="stack">
            <h2>{format!("{}: {}", t!("units-load"), series.name)}</h2>
            <table class="figures"><tbody>{for series.performance.loads.iter().map(row)}</tbody></table>
        </section>
    }
}

/// Draws the calls by the hour of the day.
pub fn rates(per_hour: &[f64]) -> Html {
    let max_rate = per_hour.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let title = t!("calls-by-hour", most = current().decimal(max_rate, 2));
    let bar = |(hour, rate): (u8, &f64)| {
        let x = at(f64::from(hour) * 15.0);
        let height = 68.0 * rate / max_rate;
        html! {
            <>
                <rect class="series-today" x={x.clone()} y={at(70.0 - height)} width="13"
                    height={at(height)} />
                if hour.is_multiple_of(3) { <text {x} y="84">{hour}</text> }
            </>
        }
    };
    html! {
        <>
            <p class="hint">{&title}</p>
            <svg class="chart" viewBox="0 0 360 86" role="img" aria-label={title}>
                {for (0..).zip(per_hour).map(bar)}
            </svg>
        </>
    }
}
