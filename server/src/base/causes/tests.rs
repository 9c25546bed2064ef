//! Errors as a Czech and an English user read them.

use std::path::Path;

use serde_json::json;
use stopa_geodata::region::{EditError, PlanError};
use stopa_geodata::{FileError, InFile, head};
use stopa_protocol::ErrorCode;
use stopa_texts::Language;

use super::Cause;
use crate::app::testing::TestServer;
use crate::base::language::speaking;

#[tokio::test]
async fn a_bad_upload_is_explained_in_the_language_of_its_request() {
    let server = TestServer::start().await;
    let search = format!("/searches/{}", server.open_search().await.id);
    let tracks = format!("{search}/tracks?name=a.gpx");
    let sectors = format!("{search}/sector-imports?name=a.kml");
    let overlays = format!("{search}/overlays?name=a");
    let photo = format!("{search}/persons/1/photo");
    let workbook = "PK\x03\x04";
    let uploads = [
        ("PUT", "/cases", workbook, "je to sešit", "a workbook"),
        (
            "POST",
            "/objects.csv",
            workbook,
            "je to sešit",
            "a workbook",
        ),
        (
            "POST",
            &tracks,
            "text",
            "a.gpx: není to",
            "a.gpx: this is not",
        ),
        ("POST", &tracks, "<gpx><trk>", "poškozený", "never closed"),
        (
            "POST",
            &sectors,
            workbook,
            "archiv ZIP",
            "this zip is damaged",
        ),
        ("POST", &overlays, "{", "GeoJSON je poškozený", "is damaged"),
        ("PUT", &photo, "text", "není to obrázek", "is not a JPEG"),
    ];
    let czech = server.commander.in_czech();
    for (method, route, file, in_czech, in_english) in uploads {
        for (caller, words) in [(&czech, in_czech), (&server.commander, in_english)] {
            let problem = caller.exchange(method, route, file).await.unwrap_err();
            assert_eq!(problem.code, ErrorCode::BadFile, "{route}");
            assert!(problem.message.contains(words), "{route}: {problem}");
        }
    }
}

#[tokio::test]
async fn a_request_that_cannot_be_read_is_explained_in_czech() {
    let server = TestServer::start().await;
    let search = format!("/searches/{}", server.open_search().await.id);
    let wrong_type = json!({ "title": 1 }).to_string();
    let requests = [
        ("POST", "/keys", "{".to_owned(), "nerozumí"),
        ("POST", "/keys", " ".repeat(3_000_000), "nejvýše 2 MB"),
        ("PATCH", &search, wrong_type, "opravte"),
    ];
    let czech = server.commander.in_czech();
    for (method, route, body, words) in requests {
        let problem = czech.exchange(method, route, body).await.unwrap_err();
        assert!(problem.message.contains(words), "{route}: {problem}");
    }
}

/// Checks that English has the error's own text, and Czech has another.
fn assert_is_translated(error: &(impl Cause + ToString)) {
    assert_eq!(error.explain(), error.to_string());
    let czech = speaking(Language::Czech, || error.explain());
    assert_ne!(czech, error.to_string());
    assert!(!czech.contains("cause-") && !czech.contains('{'), "{czech}");
}

#[test]
fn each_rule_of_plans_and_edits_is_translated() {
    for rule in [
        EditError::LONG_LINE,
        EditError::LINE_TASK,
        EditError::GRID_CELL,
    ] {
        assert_is_translated(&EditError::Misuse(rule));
    }
    for rule in [
        PlanError::MANY_SIGHTINGS,
        PlanError::BAD_SIGHTING,
        PlanError::WEDGE_WIDTH,
        PlanError::NO_WEIGHT,
        PlanError::NO_BEARING,
    ] {
        assert_is_translated(&PlanError::Sightings(rule));
    }
}

#[test]
fn each_fault_of_a_stored_file_is_translated() {
    let folder = tempfile::tempdir().unwrap();
    let empty = folder.path().join("empty");
    std::fs::write(&empty, "").unwrap();
    let path = Path::new("roads");
    let damaged = Err::<(), _>("no header").read_as("a graph", path);
    let errors = [
        (head(&folder.path().join("none")).unwrap_err(), "chybí"),
        (head(folder.path()).unwrap_err(), "složka"),
        (head(&empty).unwrap_err(), "prázdný"),
        (damaged.unwrap_err(), "poškozený"),
        (FileError::new(path, "it is locked"), "nelze přečíst"),
    ];
    for (error, words) in errors {
        assert_is_translated(&error);
        assert!(speaking(Language::Czech, || error.explain()).contains(words));
    }
}
