//! The report at the end of a search: the outcome, how well each sector was searched, the log, and two maps.

use stopa_domain::{Metres, SectorState, Unit};
use stopa_protocol::{LogEntry, Theme};
use stopa_texts::text;

use crate::canvas::{Document, Type};
use crate::flow::{self, BODY, Flow};
use crate::sheets::{MapOptions, add_map};
use crate::{Error, Searched, Subject, Walked};

pub fn final_report(subject: &Subject, log: &[LogEntry]) -> Result<Vec<u8>, Error> {
    let mut document = Document::new()?;
    let language = subject.language;
    let mut flow = Flow {
        document: &document,
        lines: Vec::new(),
    };
    flow.text(&text!(language, "final-report"), Type::regular(4.0), 0.0);
    crate::report::case(&mut flow, subject);
    outcome(&mut flow, subject);
    subject
        .searched
        .into_iter()
        .for_each(|searched| effort(&mut flow, subject, searched));
    flow.text(&text!(language, "log"), Type::bold(4.0), 5.0);
    for entry in log {
        let parts = [
            subject.time(entry.at),
            entry.by.clone(),
            language.happening(&entry.what),
        ];
        flow.text(
            &parts
                .into_iter()
                .filter(|part| !part.is_empty())
                .collect::<Vec<_>>()
                .join(" · "),
            Type::regular(2.8),
            0.8,
        );
    }
    let lines = flow.lines;
    flow::print(&mut document, subject, lines);
    for theme in [Theme::Tracks, Theme::Coverage] {
        add_map(
            &mut document,
            subject,
            &MapOptions {
                theme,
                ..MapOptions::default()
            },
        )?;
    }
    document.finish()
}

fn outcome(flow: &mut Flow, subject: &Subject) {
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
            Type::bold(3.4),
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

fn effort(flow: &mut Flow, subject: &Subject, Searched { tracks, coverage }: &Searched) {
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
            Type::regular(2.7),
            1.0,
        );
    }
    let columns = [
        (text!(language, "name"), 90.0),
        (text!(language, "unit"), 44.0),
        (text!(language, "walked-in-action"), 44.0),
    ];
    let track = |Walked {
                     name,
                     unit,
                     stretches,
                 }: &Walked| {
        let steps = stretches.iter().flat_map(|stretch| stretch.windows(2));
        let length = Metres(
            steps
                .map(|step| step[0].position.distance_to(step[1].position).0)
                .sum(),
        );
        [
            name.clone(),
            language.word("unit", unit),
            language.distance(length),
        ]
    };
    flow.table(
        text!(language, "theme-tracks"),
        columns,
        tracks.iter().map(track),
    );
    let columns = [
        (text!(language, "sectors-assigned"), 30.0),
        (text!(language, "zone-area"), 20.0),
        (text!(language, "view-state"), 44.0),
        (text!(language, "pod"), 18.0),
        (text!(language, "legend-missed"), 34.0),
        (text!(language, "view-probability"), 32.0),
    ];
    let sectors = subject.plan.sectors.iter().filter_map(|sector| {
        let found = coverage
            .of(&sector.name)
            .filter(|found| found.is_touched || sector.state != SectorState::NotStarted)?;
        let [pod, probability] =
            [found.pod, found.probability].map(|share| language.percent(share));
        Some([
            sector.name.clone(),
            language.size(sector),
            language.word("sector", sector.state),
            pod,
            language.area(found.missed_ha),
            probability,
        ])
    });
    flow.table(text!(language, "by-sector"), columns, sectors);
}
