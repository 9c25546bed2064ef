//! Tracks from files: which count, whose they are, and which part.

use stopa_domain::Unit;
use stopa_protocol::requests::{ChangeTrack, RemoveTrack};
use stopa_protocol::{DrawnTrack, Track, TrackChange, TrackTiming, TrackWarning};
use stopa_ui::controls::{
    Button, ButtonKind, Confirm, Tone, dropdown, empty, fold, notice, switch,
};
use stopa_ui::files::{folder_picker, picker};
use stopa_ui::language::{current, word};
use stopa_ui::map::Focus;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::flanks::Flanks;
use super::{number_field, time_field, wind};
use crate::context::ConsoleContext;
use crate::state::{ImportNote, MapAction};
use crate::track_files::{tracks_among, upload};

/// Returns the units that the search's coverage table has a distance for, each with its name.
pub fn units(console: &ConsoleContext) -> Vec<(Unit, String)> {
    console
        .search()
        .into_iter()
        .flat_map(|search| search.reaches.keys())
        .map(|&unit| (unit, word("unit", unit)))
        .collect()
}

/// Draws the tab with the tracks from files, the wind and the lines.
pub fn view(console: &ConsoleContext) -> Html {
    let tracks = &console.ui.tracks;
    let add_folder = console.callback(|console, files| upload(console, tracks_among(files)));
    html! {
        <div class="stack">
            <div class="row tools">
                {picker("track-files", t!("add-track-files"), "", true, console.callback(upload))}
                {folder_picker("track-folder", t!("add-track-folder"), add_folder)}
            </div>
            {tracks.import_notes.iter().map(import_note).collect::<Html>()}
            if tracks.list.is_empty() {
                {empty(icon!("route"), t!("tracks-hint"))}
            }
            <ul class="list tracks">{for tracks.list.iter().map(|drawn| row(console, drawn))}</ul>
            {wind::view(console)}
            <Flanks ..console.clone() />
            <p class="hint">{t!("sweep-width-assumed")}</p>
        </div>
    }
}

fn import_note(note: &ImportNote) -> Html {
    let tone = if note.is_failure {
        Tone::Danger
    } else {
        Tone::Info
    };
    html! { <p class={classes!("notice", tone.class())} role="status">{&note.text}</p> }
}

/// Returns a callback that turns its value into a change of the track, and sends that.
fn on_change<T: 'static>(
    console: &ConsoleContext,
    track: &Track,
    change: fn(T) -> TrackChange,
) -> Callback<T> {
    let track = track.id;
    console.callback(move |console, value| {
        console.send_to_search(|search| ChangeTrack { search, track }, &change(value));
    })
}

/// Returns whether the track's date seems 1,024 weeks behind, and has not been corrected.
fn lacks_weeks(track: &Track) -> bool {
    track.warnings.contains(&TrackWarning::WeekRollover) && !track.usage.adds_weeks
}

/// Returns the texts of what is doubtful about a track.
fn warnings(console: &ConsoleContext, DrawnTrack { track, stretches }: &DrawnTrack) -> Vec<String> {
    let mut warnings = Vec::new();
    for &warning in &track.warnings {
        if warning != TrackWarning::WeekRollover || lacks_weeks(track) {
            warnings.push(current().track_warning(warning));
        }
    }
    match console.search().map(|search| track.timing(search)) {
        Some(TrackTiming::Future) => warnings.push(t!("track-in-future")),
        Some(TrackTiming::Before) if !lacks_weeks(track) => warnings.push(t!("track-too-old")),
        Some(TrackTiming::After) => warnings.push(t!("track-too-late")),
        _ => {}
    }
    if !track.is_near {
        warnings.push(t!("track-far"));
    }
    if track.usage.counts && stretches.is_empty() {
        warnings.push(t!("track-no-credit"));
    }
    warnings
}

/// Returns when a track was recorded, its length and its file, as one line.
fn facts(track: &Track) -> String {
    let mut facts = Vec::new();
    if let Some((start, end)) = track.start.zip(track.end) {
        let start = format::day_and_time(track.usage.corrected(start));
        let end = format::time(track.usage.corrected(end));
        facts.push(format!("{start} – {end}"));
    }
    facts.push(format::distance(track.length));
    if track.file != track.name {
        facts.push(track.file.clone());
    }
    facts.join(" · ")
}

fn row(console: &ConsoleContext, drawn: &DrawnTrack) -> Html {
    let track = &drawn.track;
    let usage = track.usage;
    let warnings = warnings(console, drawn);
    let set_counts = on_change(console, track, |counts| TrackChange::Counts { counts });
    let positions = drawn.stretches.iter().flatten().map(|point| point.position);
    let bounds = Focus::around(positions);
    let settings_title = if usage.from.or(usage.until).is_some() {
        t!("track-is-cut")
    } else {
        t!("track-settings")
    };
    html! {
        <li key={track.id.to_string()}>
            <div class="row">
                <div class="grow">{switch(track.name.clone(), usage.counts, set_counts)}</div>
                if bounds.is_some() {
                    <Button label={t!("show-on-map")} icon={icon!("locate")} hides_label=true
                        kind={ButtonKind::Quiet}
                        onclick={console.on_click(MapAction::SetFocus(bounds))} />
                }
                {remove_button(console, track)}
            </div>
            <small>{facts(track)}</small>
            if !warnings.is_empty() {
                {notice(Tone::Warning, warnings.join(" "))}
            }
            {week_correction(console, track)}
            if usage.counts {
                {carrier(console, track)}
            }
            if track.start.is_some() {
                {fold(settings_title, times(console, track))}
            }
        </li>
    }
}

fn remove_button(console: &ConsoleContext, track: &Track) -> Html {
    let question = t!("remove-track-question", name = track.name.as_str());
    let track = track.id;
    let on_confirm = console.callback(move |console, ()| {
        console.send_to_search(|search| RemoveTrack { search, track }, &());
    });
    html! {
        <Confirm label={t!("remove")} icon={icon!("trash-2")} hides_label=true
            kind={ButtonKind::Quiet} {question} answer={t!("remove-track-answer")} {on_confirm} />
    }
}

/// Draws the button that adds 1,024 weeks, if the track needs them.
fn week_correction(console: &ConsoleContext, track: &Track) -> Html {
    let Some(end) = track.end.filter(|_| lacks_weeks(track)) else {
        return Html::default();
    };
    let corrected = track.usage.changed(TrackChange::AddWeeks).corrected(end);
    let label = t!(
        "correct-date",
        date = format::date(format::local_day(corrected))
    );
    let onclick = on_change(console, track, |_: MouseEvent| TrackChange::AddWeeks);
    html! { <Button {label} {onclick} /> }
}

/// Draws the choices of who carried the receiver, and what they searched as.
fn carrier(console: &ConsoleContext, track: &Track) -> Html {
    let mut teams = vec![(None, t!("no-team"))];
    for recipient in console.recipients() {
        let user = recipient.page.user;
        // A team's further phones and trackers are no teams of their own.
        match console.team_of(user) {
            Some(team) if team.user() != user => {}
            Some(team) => teams.push((Some(user), team.profile.name.clone())),
            None => teams.push((Some(user), recipient.presence.name.clone())),
        }
    }
    let mut carriers = vec![((Unit::Dog, true), t!("collar"))];
    for (unit, name) in units(console) {
        carriers.push(((unit, false), name));
    }
    let set_team = on_change(console, track, |team| TrackChange::Team { team });
    let set_carrier = on_change(console, track, |(unit, is_collar)| TrackChange::Carrier {
        unit,
        is_collar,
    });
    let carrier = (track.usage.unit, track.usage.is_collar);
    html! {
        <div class="row fields">
            {dropdown("team", t!("team"), teams, &track.usage.team, set_team)}
            {dropdown("carrier", t!("searches-as"), carriers, &carrier, set_carrier)}
        </div>
    }
}

/// Draws the fields that cut a track to a window, and shift its times.
fn times(console: &ConsoleContext, track: &Track) -> Html {
    let usage = track.usage;
    let set_from = on_change(console, track, |at| TrackChange::From { at });
    let set_until = on_change(console, track, |at| TrackChange::Until { at });
    let set_shift = on_change(console, track, |hours: Option<f64>| TrackChange::Shift {
        minutes: (60.0 * hours.unwrap_or(0.0)).round() as i16,
    });
    let shift = Some(f64::from(usage.shift_minutes) / 60.0);
    html! {
        <>
            {time_field("track-from", t!("from"), usage.from, set_from)}
            {time_field("track-until", t!("until"), usage.until, set_until)}
            {number_field(console, "shift", t!("shift-hours"), shift, -24.0..=24.0, set_shift)}
        </>
    }
}
