//! The final report's tables of teams, tasks, marks, sectors, tracks and attendance.

use stopa_domain::{Metres, SectorState, TaskProgress, Unit};
use stopa_protocol::{Assignment, Attendance, Coverage, TeamEffort};
use stopa_texts::text;

use super::CaseRecord;
use crate::canvas::TextStyle;
use crate::flow::{BODY, Flow};
use crate::operations::Operations;
use crate::{CreditedTrack, Subject, joined, marks, searched};

/// The size of the tables' text.
const SIZE_MM: f64 = 2.8;
const NOTE: TextStyle = TextStyle::regular(2.6);

pub fn add_all(flow: &mut Flow, subject: &Subject, operations: &Operations, record: &CaseRecord) {
    add_teams(flow, subject, operations, record.efforts);
    add_tasks(flow, subject, operations);
    add_marks(flow, subject, operations);
    if let Some(effort) = subject.searched {
        add_sectors(flow, subject, &effort.coverage);
        add_tracks(flow, subject, &effort.tracks);
    }
    add_attendance(flow, subject, record.attendance);
}

/// Adds every team, whether or not it had a task or a device.
fn add_teams(flow: &mut Flow, subject: &Subject, operations: &Operations, efforts: &[TeamEffort]) {
    let language = subject.language;
    let columns = [
        (text!(language, "team"), 44.0),
        (text!(language, "kind-of-team"), 28.0),
        (text!(language, "final-heads"), 10.0),
        (text!(language, "final-led-by"), 44.0),
        (text!(language, "final-tasks"), 33.0),
        (text!(language, "walked-in-action"), 19.0),
    ];
    // With no track, nobody knows how far a team has walked.
    let walked = |effort: Option<&TeamEffort>| match effort {
        Some(effort) if effort.walked.0 > 0.0 => language.distance(effort.walked),
        _ => "–".to_owned(),
    };
    let mut rows = Vec::new();
    for field in &operations.teams {
        let team = &field.team;
        let mut names = Vec::new();
        for task in operations
            .tasks
            .iter()
            .filter(|task| task.user == team.user())
        {
            if was_worked(task) && !names.contains(&&task.sector.name) {
                names.push(&task.sector.name);
            }
        }
        rows.push([
            team.label(),
            language.word("team-kind", team.profile.kind),
            team.profile.heads.to_string(),
            joined([&team.profile.organisation, &team.profile.leader], ", "),
            joined(names, ", "),
            walked(efforts.iter().find(|effort| effort.user == team.user())),
        ]);
    }
    let is_listed = |effort: &TeamEffort| {
        let mut teams = operations.teams.iter();
        teams.any(|field| field.team.has_source(effort.user))
    };
    for effort in efforts.iter().filter(|effort| !is_listed(effort)) {
        let sectors = effort.sectors.join(", ");
        let blank = String::new;
        rows.push([
            effort.name.clone(),
            blank(),
            blank(),
            blank(),
            sectors,
            walked(Some(effort)),
        ]);
    }
    flow.table_in_size(
        SIZE_MM,
        text!(language, "efforts"),
        columns,
        rows.into_iter(),
    );
}

/// Returns whether a task was more than given and taken back.
fn was_worked(task: &Assignment) -> bool {
    !task.withdrawn || task.debrief.is_some() || task.awaits_debrief()
}

/// Adds each task with its debrief.
fn add_tasks(flow: &mut Flow, subject: &Subject, operations: &Operations) {
    let language = subject.language;
    let columns = [
        (text!(language, "from"), 20.0),
        (text!(language, "until"), 20.0),
        (text!(language, "team"), 32.0),
        (text!(language, "column-task"), 50.0),
        (text!(language, "debrief"), 56.0),
    ];
    let is_open = subject.search.closed_at.is_none();
    let row = |task: &Assignment| {
        let place = task.place.map(|place| operations.place(language, place));
        let what = [
            language.task_title(task),
            place.unwrap_or_default(),
            task.instruction.clone(),
        ];
        let debrief = match &task.debrief {
            Some(debrief) => language.debrief(task.kind, debrief),
            // A team with no phone may have worked on a task that nobody marked as begun.
            None if is_open && task.is_in_hand() && task.progress != TaskProgress::Assigned => {
                language.word("task", task.progress)
            }
            None => text!(language, "final-no-debrief"),
        };
        let ending = match task.handed_to {
            Some(team) => text!(
                language,
                "task-handed-on",
                team = operations.team_name(team)
            ),
            None => String::new(),
        };
        [
            subject.day_and_clock(task.started_at.unwrap_or(task.assigned_at)),
            task.ended_at
                .map(|at| subject.day_and_clock(at))
                .unwrap_or_default(),
            operations.team_name(task.user).to_owned(),
            joined(what, "\n"),
            joined([debrief, ending], " · "),
        ]
    };
    let tasks = operations.tasks.iter().filter(|task| was_worked(task));
    flow.table_in_size(
        SIZE_MM,
        text!(language, "final-tasks"),
        columns,
        tasks.map(row),
    );
}

/// Adds every mark, those that were ruled out included.
fn add_marks(flow: &mut Flow, subject: &Subject, operations: &Operations) {
    let language = subject.language;
    let columns = [
        (text!(language, "mark-other"), 28.0),
        (text!(language, "final-reported"), 28.0),
        (text!(language, "log-what"), 52.0),
        (text!(language, "briefing-where"), 50.0),
        (text!(language, "view-state"), 20.0),
    ];
    let rows = operations.marks.iter().map(|message| {
        let place = message
            .mark_place()
            .map(|place| operations.place(language, place));
        [
            language.mark_title(message),
            format!(
                "{}\n{}",
                subject.day_and_clock(message.mark_time()),
                message.reporter()
            ),
            joined(
                [
                    marks::wording(language, message),
                    language.mark_details(message),
                ],
                " · ",
            ),
            place.unwrap_or_default(),
            language.mark_state(message).unwrap_or_default(),
        ]
    });
    flow.table_in_size(SIZE_MM, text!(language, "marks"), columns, rows);
}

/// Adds a row for each sector that has been touched, or that is no longer marked as not started.
fn add_sectors(flow: &mut Flow, subject: &Subject, coverage: &Coverage) {
    let language = subject.language;
    let columns = [
        (text!(language, "paper-sector"), 26.0),
        (text!(language, "zone-area"), 20.0),
        (text!(language, "view-state"), 38.0),
        (text!(language, "pod"), 30.0),
        (text!(language, "legend-missed"), 32.0),
        (text!(language, "final-probability"), 32.0),
    ];
    let mut rows = Vec::new();
    let mut grazed = Vec::new();
    for sector in &subject.plan.sectors {
        let Some(searched) = coverage.of(&sector.name) else {
            continue;
        };
        if searched::worked(subject, sector).is_some() || sector.state != SectorState::NotStarted {
            rows.push([
                sector.name.clone(),
                language.size(sector),
                match sector.state {
                    SectorState::InProgress if !subject.search.is_open() => {
                        text!(language, "final-unfinished")
                    }
                    state => language.word("sector", state),
                },
                language.pod(searched),
                language.missed_area(searched),
                language.percent(searched.probability),
            ]);
        } else if searched.is_touched {
            grazed.push(format!(
                "{}\u{a0}({})",
                sector.name,
                language.percent(searched.pod)
            ));
        }
    }
    let has_rows = !rows.is_empty();
    flow.table_in_size(
        SIZE_MM,
        text!(language, "final-sectors"),
        columns,
        rows.into_iter(),
    );
    if !grazed.is_empty() {
        flow.text(
            &text!(language, "final-grazed", sectors = grazed.join(", ")),
            NOTE,
            2.0,
        );
    }
    if has_rows {
        flow.text(&text!(language, "final-pod-note"), NOTE, 2.0);
    }
}

fn add_tracks(flow: &mut Flow, subject: &Subject, tracks: &[CreditedTrack]) {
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
        let lengths = steps.map(|step| step[0].position.distance_to(step[1].position).0);
        [
            track.name.clone(),
            language.word("unit", track.unit),
            language.distance(Metres(lengths.sum())),
        ]
    };
    flow.table_in_size(
        SIZE_MM,
        text!(language, "theme-tracks"),
        columns,
        tracks.iter().map(row),
    );
    if tracks.iter().any(|track| track.unit != Unit::Dog) {
        flow.text(&text!(language, "sweep-width-assumed"), NOTE, 2.0);
    }
}

fn add_attendance(flow: &mut Flow, subject: &Subject, attendance: &[Attendance]) {
    let language = subject.language;
    let widths = [
        34.0, 24.0, 10.0, 14.0, 14.0, 14.0, 14.0, 14.0, 12.0, 14.0, 14.0,
    ];
    let mut headings = language.attendance_headings().into_iter();
    let columns = widths.map(|width| (headings.next().unwrap_or_default(), width));
    let present: Vec<_> = attendance.iter().filter(|row| !row.is_absent).collect();
    let rows = present
        .iter()
        .map(|row| language.attendance_cells(row, |at| subject.day_and_clock(at)));
    flow.table_in_size(2.6, text!(language, "attendance"), columns, rows);
    if !present.is_empty() {
        flow.text(&language.attendance_totals(attendance), BODY, 2.0);
    }
}
