//! A simulation's figures and charts. A pale band or a whisker is a 95 % confidence interval.

use stopa_protocol::{Estimate, Performance, Simulation};
use stopa_ui::language::current;
use stopa_ui::t;
use yew::prelude::*;

use super::answers::{hints, table};
use super::{PROPOSED_COLOUR, TODAY_COLOUR};

const LEFT: f64 = 44.0;
const WIDTH: f64 = 400.0;
const TOP: f64 = 8.0;
const HEIGHT: f64 = 200.0;

/// How one placement fared, and how it is drawn.
struct Series<'a> {
    performance: &'a Performance,
    colour: &'static str,
    name: String,
}

/// Writes a coordinate of a drawing.
fn at(value: f64) -> String {
    format!("{value:.1}")
}

/// Draws a simulation's table and charts, for today's placement and the proposed one.
pub fn view(simulation: &Simulation, limit_min: f64) -> Html {
    let mut placements = vec![Series {
        performance: &simulation.today,
        colour: TODAY_COLOUR,
        name: t!("today"),
    }];
    if let Some(performance) = &simulation.proposed {
        placements.push(Series {
            performance,
            colour: PROPOSED_COLOUR,
            name: t!("proposed"),
        });
    }
    html! {
        <div class="comparison" tabindex="0">
            <section class="stack"><h2>{t!("response-times")}</h2>{table(current().simulation_rows(simulation))}{hints(current().findings(simulation))}</section>
            <section><h2>{t!("reached-within")}</h2>{responses(&placements, limit_min)}</section>
            for Series { performance, colour, name } in &placements {
                <section><h2>{format!("{}: {name}", t!("units-load"))}</h2>{loads(performance, colour)}</section>
            }
        </div>
    }
}

/// Draws, for each placement, the share of calls that are reached within each minute.
fn responses(placements: &[Series<'_>], limit_min: f64) -> Html {
    let nearly_all = placements
        .iter()
        .map(|series| {
            series
                .performance
                .reached_by_min
                .iter()
                .take_while(|share| share.mean < 0.99)
                .count()
        })
        .max()
        .unwrap_or(0);
    let longest = nearly_all
        .max(limit_min as usize + 1)
        .next_multiple_of(10)
        .min(180);
    let x = |minute: f64| at(LEFT + WIDTH * minute / longest as f64);
    let y = |share: f64| at(TOP + HEIGHT * (1.0 - share.clamp(0.0, 1.0)));
    let curve = |(index, series): (u8, &Series<'_>)| {
        let Series {
            performance,
            colour,
            name,
        } = series;
        let side = |sign: f64| {
            let shares = (0..).zip(performance.reached_by_min.iter().take(longest + 1));
            shares
                .map(|(minute, share)| {
                    format!(
                        "{},{}",
                        x(f64::from(minute)),
                        y(share.mean + sign * share.margin)
                    )
                })
                .collect::<Vec<_>>()
        };
        let band = [side(1.0), side(-1.0).into_iter().rev().collect()].concat();
        let dashes = (index > 0).then_some("7 3");
        let row = y(0.2 - 0.09 * f64::from(index));
        html! {
            <g stroke={*colour} stroke-dasharray={dashes}>
                <polygon points={band.join(" ")} fill={*colour} opacity="0.2" stroke="none" />
                <polyline points={side(0.0).join(" ")} fill="none" stroke-width="2" />
                <line x1="340" x2="365" y1={row.clone()} y2={row.clone()} stroke-width="2" />
                <text x="370" y={row} dy="4" stroke="none">{name}</text>
            </g>
        }
    };
    html! {
        <svg class="chart" viewBox="0 0 470 232" role="img" aria-label={t!("reached-within")}>
            for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
                <line class="rule" x1={at(LEFT)} x2={at(LEFT + WIDTH)} y1={y(share)} y2={y(share)} />
                <text x={at(LEFT - 4.0)} y={y(share)} dy="4" text-anchor="end">{current().percent(share)}</text>
            }
            for minute in (0..=longest).step_by(longest / 5) {
                <text x={x(minute as f64)} y="226" text-anchor="middle">{format!("{minute} min")}</text>
            }
            <line class="limit" x1={x(limit_min)} x2={x(limit_min)} y1={y(0.0)} y2={y(1.0)} />
            {for (0..).zip(placements).map(curve)}
        </svg>
    }
}

/// Draws a bar for each unit's load.
fn loads(performance: &Performance, colour: &'static str) -> Html {
    let row = |(name, load @ Estimate { mean, margin }): &(String, Estimate)| {
        let x = |share: f64| at(share.clamp(0.0, 1.0) * 100.0);
        html! {
            <tr>
                <th>{name}</th>
                <td>
                    <svg class="bar" viewBox="0 0 100 10" aria-hidden="true">
                        <rect width={x(*mean)} height="10" fill={colour} opacity="0.6" />
                        <line x1={x(mean - margin)} x2={x(mean + margin)} y1="5" y2="5" stroke="#000" />
                    </svg>
                </td>
                <td>{current().share_within(*load)}</td>
            </tr>
        }
    };
    html! { <table><tbody>{for performance.loads.iter().map(row)}</tbody></table> }
}

/// Draws the calls by the hour of the day.
pub fn rates(per_hour: &[f64]) -> Html {
    let max_rate = per_hour.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let title = t!("calls-by-hour", most = current().decimal(max_rate, 2));
    html! {
        <div>
            <small>{&title}</small>
            <svg class="chart" viewBox="0 0 360 86" role="img" aria-label={title}>
                for (hour, rate) in (0..).zip(per_hour) {
                    <rect x={at(f64::from(hour) * 15.0)} y={at(70.0 - 68.0 * rate / max_rate)} width="13" height={at(68.0 * rate / max_rate)} fill={TODAY_COLOUR} opacity="0.6" />
                    <text x={at(f64::from(hour) * 15.0)} y="83">{(hour % 3 == 0).then_some(hour)}</text>
                }
            </svg>
        </div>
    }
}
