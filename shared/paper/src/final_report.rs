//! The report at the end of a search: the outcome, how well each sector was searched, the log, and
//! two maps.

use stopa_domain::{Metres, SectorState, Unit};
use stopa_protocol::{Coverage, LogEntry, TeamEffort, Theme};
use stopa_texts::text;

use crate::canvas::{Document, TextStyle};
use crate::flow::{self, BODY, Flow};
use crate::sheets::{MapOptions, add_map};
use crate::{CreditedTrack, Error, SearchEffort, Subject};

/// How many sectors' names fit in a row of the table of teams.
const SECTORS_PER_ROW: usize = 6;

impl Subject<'_> {
    /// Returns the final report as a PDF, with a row for each of `teams`.
    pub fn final_report(&self, teams: &[TeamEffort], log: &[LogEntry]) -> Result<Vec<u8>, Error> {
        print(self, teams, log)
    }
}

/// Returns the final report as a PDF, without the table of teams.
pub fn final_report(subject: &Subject, log: &[LogEntry]) -> Result<Vec<u8>, Error> {
    print(subject, &[], log)
}

fn print(subject: &Subject, teams: &[TeamEffort], log: &[LogEntry]) -> Result<Vec<u8>, Error> {
    let mut document = Document::new()?;
    let language = subject.language;
    let mut flow = Flow {
        document: &document,
        lines: Vec::new(),
    };
    flow.text(
        &text!(language, "final-report"),
        TextStyle::regular(4.0),
        0.0,
    );
    crate::report::add_case(&mut flow, subject);
    add_outcome(&mut flow, subject);
    if let Some(effort) = subject.searched {
        add_effort(&mut flow, subject, effort, teams);
    }
    add_log(&mut flow, subject, log);
    let lines = flow.lines;
    flow::print(&mut document, subject, lines);

    for theme in [Theme::Tracks, Theme::Coverage] {
        let options = MapOptions {
            theme,
            ..MapOptions::default()
        };
        add_map(&mut document, subject, &options)?;
    }
    document.finish()
}

fn add_log(flow: &mut Flow, subject: &Subject, log: &[LogEntry]) {
    let language = subject.language;
    flow.text(&text!(language, "log"), TextStyle::bold(4.0), 5.0);
    for entry in log {
        let mut parts = vec![
            subject.time(entry.at),
            entry.by.clone(),
            language.happening(&entry.what),
        ];
        parts.retain(|part| !part.is_empty());
        flow.text(&parts.join(" · "), TextStyle::regular(2.8), 0.8);
    }
}

/// Adds when the search was opened and closed, and what was found.
fn add_outcome(flow: &mut Flow, subject: &Subject) {
    let language = subject.language;
    let search = subject.search;
    flow.text(
        &text!(language, "opened-at", time = subject.time(search.opened_at)),
        BODY,
        2.0,
    );
    if let Some(end) = search.closed_at {
        flow.text(
            &text!(language, "closed-at", time = subject.time(end)),
            BODY,
            0.0,
        );
        flow.text(
            &language.outcome(search.find.as_ref()),
            TextStyle::bold(3.4),
            2.0,
        );
    }
    if let Some(find) = search.find {
        let distance = language.distance(search.last_seen.distance_to(find.position));
        flow.text(
            &text!(
                language,
                "find-time",
                time = subject.time(find.at),
                distance = distance
            ),
            BODY,
            0.0,
        );
    }
}

/// Adds the chance of success, and the tables of teams, of tracks and of sectors.
fn add_effort(flow: &mut Flow, subject: &Subject, effort: &SearchEffort, teams: &[TeamEffort]) {
    let SearchEffort { tracks, coverage } = effort;
    let language = subject.language;
    flow.text(
        &text!(
            language,
            "success-so-far",
            percent = language.percent(coverage.success)
        ),
        BODY,
        2.0,
    );
    if tracks.iter().any(|track| track.unit != Unit::Dog) {
        flow.text(
            &text!(language, "sweep-width-assumed"),
            TextStyle::regular(2.7),
            1.0,
        );
    }
    add_team_table(flow, subject, teams);
    add_track_table(flow, subject, tracks);
    add_sector_table(flow, subject, coverage);
}

/// Adds each team's distance and sectors. A long list of sectors runs on in further rows.
fn add_team_table(flow: &mut Flow, subject: &Subject, teams: &[TeamEffort]) {
    let language = subject.language;
    let columns = [
        (text!(language, "team"), 56.0),
        (text!(language, "walked-in-action"), 34.0),
        (text!(language, "sectors-assigned"), 88.0),
    ];
    let mut rows = Vec::new();
    for team in teams {
        let mut lists = team
            .sectors
            .chunks(SECTORS_PER_ROW)
            .map(|names| names.join(", "));
        let first_list = lists.next().unwrap_or_default();
        rows.push([
            team.name.clone(),
            language.distance(team.walked),
            first_list,
        ]);
        rows.extend(lists.map(|list| [String::new(), String::new(), list]));
    }
    flow.table(text!(language, "efforts"), columns, rows.into_iter());
}

fn add_track_table(flow: &mut Flow, subject: &Subject, tracks: &[CreditedTrack]) {
    let language = subject.language;
    let columns = [
        (text!(language, "name"), 90.0),
        (text!(language, "unit"), 44.0),
        (text!(language, "walked-in-action"), 44.0),
    ];
    let row = |track: &CreditedTrack| {
        let steps = track
            .stretches
            .iter()
            .flat_map(|stretch| stretch.windows(2));
        let length = Metres(
            steps
                .map(|step| step[0].position.distance_to(step[1].position).0)
                .sum(),
        );
        [
            track.name.clone(),
            language.word("unit", track.unit),
            language.distance(length),
        ]
    };
    flow.table(
        text!(language, "theme-tracks"),
        columns,
        tracks.iter().map(row),
    );
}

/// Adds a row for each sector that a track has touched, or that is no longer marked as not started.
fn add_sector_table(flow: &mut Flow, subject: &Subject, coverage: &Coverage) {
    let language = subject.language;
    let columns = [
        (text!(language, "sectors-assigned"), 30.0),
        (text!(language, "zone-area"), 20.0),
        (text!(language, "view-state"), 44.0),
        (text!(language, "pod"), 18.0),
        (text!(language, "legend-missed"), 34.0),
        (text!(language, "view-probability"), 32.0),
    ];
    let sectors = subject.plan.sectors.iter().filter_map(|sector| {
        let searched = coverage
            .of(&sector.name)
            .filter(|searched| searched.is_touched || sector.state != SectorState::NotStarted)?;

        Some([
            sector.name.clone(),
            language.size(sector),
            language.word("sector", sector.state),
            language.percent(searched.pod),
            language.area(searched.missed_ha),
            language.percent(searched.probability),
        ])
    });
    flow.table(text!(language, "by-sector"), columns, sectors);
}
