//! Schemathesis against the OpenAPI document, as each role, on a server with a search in it.

use std::path::Path;
use std::process::Command;

use crate::support::unit::Unit;

/// Runs Schemathesis, and returns whether every round passed, with no answer of 5xx.
pub async fn run() -> bool {
    let unit = Unit::new().await;
    let scene = unit.scene().await;
    let settings = unit.data.path().join("schemathesis.toml");
    let real_parameters: String = scene
        .parameters
        .iter()
        .map(|(name, value)| format!("\"path.{name}\" = \"{value}\"\n"))
        .collect();
    let mut has_passed = true;
    // The administrator comes last, and closes and changes what the others need.
    let rounds = [
        (
            &scene.team.api,
            "^/api/v1/(records|calls)",
            &*real_parameters,
        ),
        (&scene.medic, "^/api/v1/incidents", &real_parameters),
        (&unit.administrator, "", ""),
    ];
    for (caller, paths, parameters) in
        rounds
            .into_iter()
            .chain([(&unit.administrator, "[{]", &*real_parameters)])
    {
        std::fs::write(&settings, format!("[parameters]\n{parameters}")).unwrap();
        let mut command = Command::new(
            Path::new(env!("CARGO_TARGET_TMPDIR")).join("schemathesis/bin/schemathesis"),
        );
        command
            .arg("--config-file")
            .arg(&settings)
            .arg("run")
            .arg(format!("{}/api/openapi.json", unit.server.url));
        command.args(
            "--checks not_a_server_error --phases coverage,fuzzing --max-examples 30 --request-timeout 120 --rate-limit 100/s".split(' '),
        );
        let excluded_paths = if parameters.is_empty() {
            "/logout$"
        } else {
            "/(logout|close)$"
        };
        command.args([
            "--include-path-regex",
            &format!("{paths}.*"),
            "--exclude-path-regex",
            excluded_paths,
        ]);
        command.args([
            "--header",
            &format!("Authorization: Bearer {}", caller.token),
        ]);
        has_passed &= command
            .current_dir(unit.data.path())
            .stdout(std::io::stderr())
            .status()
            .unwrap()
            .success();
    }
    has_passed
}
