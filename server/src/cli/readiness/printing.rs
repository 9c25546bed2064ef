//! The answers of `stopa readiness`, as JSON or in English. Scripts may read the tables, so new
//! sentences go below them.

use serde_json::json;
use stopa_protocol::{Placement, Reach, ReadinessAnswer, Simulation};
use stopa_texts::Language;

use crate::cli::Output;

const LANGUAGE: Language = Language::English;

/// Prints an answer in the form that `output` asks for.
pub fn print_answer(output: &Output, answer: &ReadinessAnswer) {
    let lines = match answer {
        ReadinessAnswer::Reach(reach) => reach_lines(reach),
        ReadinessAnswer::Placement(placement) => placement_lines(placement),
        ReadinessAnswer::Simulation(simulation) => simulation_lines(simulation),
        ReadinessAnswer::Impossible { .. } | ReadinessAnswer::Failed { .. } => Vec::new(),
    };
    output.print(&json!(answer), &lines.join("\n"));
}

fn reach_lines(reach: &Reach) -> Vec<String> {
    let mut lines = Vec::new();
    for row in &reach.municipalities {
        let name = &row.municipality.name;
        let minutes = LANGUAGE.minutes(row.nearest_min);
        lines.push(format!("{name:<30} {:>3}  {minutes}", row.units));
    }
    lines.push(LANGUAGE.reach_verdict(reach));
    lines.push(LANGUAGE.left_out(reach));
    lines.extend(LANGUAGE.basis_warning(&reach.basis));
    lines.extend(LANGUAGE.basis(&reach.basis));
    lines.extend(LANGUAGE.caveats_of(reach));
    lines
}

fn placement_lines(placement: &Placement) -> Vec<String> {
    let proposed = &placement.proposed;
    let mut lines = Vec::new();
    for unit in &proposed.units {
        let position = unit.position.to_string();
        lines.push(format!("{position:<20} {} {}", unit.name, unit.crew));
    }
    lines.extend(LANGUAGE.placement_rows(placement).iter().map(table_line));
    lines.push(LANGUAGE.method(placement));
    lines.push(LANGUAGE.placement_verdict(placement));
    lines.extend(placement.moves.iter().map(|step| LANGUAGE.unit_move(step)));
    lines.extend(LANGUAGE.placement_warning(placement));
    lines.extend(LANGUAGE.basis_warning(&proposed.basis));
    lines.extend(LANGUAGE.basis(&proposed.basis));
    lines.extend(LANGUAGE.chances(placement));
    lines.extend(LANGUAGE.caveats_of(proposed));
    lines
}

fn simulation_lines(simulation: &Simulation) -> Vec<String> {
    let mut lines = LANGUAGE.derived(&simulation.derived);
    lines.extend(LANGUAGE.simulation_rows(simulation).iter().map(table_line));
    lines.extend(LANGUAGE.findings(simulation));
    lines.push(LANGUAGE.simulation_verdict(simulation));
    lines.extend(LANGUAGE.busy_units(&simulation.today));
    lines.extend(LANGUAGE.basis_warning(&simulation.basis));
    lines.extend(LANGUAGE.basis(&simulation.basis));
    lines
}

/// Returns one row of a table that compares today's figure with the proposed one.
fn table_line([name, today, proposed]: &[String; 3]) -> String {
    let line = format!("{name:<34} {today:<22} {proposed}");
    line.trim_end().to_owned()
}
