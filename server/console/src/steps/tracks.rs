//! Tracks from files: which count, whose they are, and which part.

use stopa_domain::Unit;
use stopa_protocol::requests::{RemoveTrack, SetTrackUsage};
use stopa_protocol::{DrawnTrack, Track, TrackUsage, TrackWarning};
use stopa_ui::controls::dropdown;
use stopa_ui::files::{folder_picker, picker};
use stopa_ui::language::{current, word};
use stopa_ui::map::Focus;
use stopa_ui::{format, t};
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
    let note = |ImportNote { text, is_failure }: &ImportNote| html! { <p class={classes!("notice", is_failure.then_some("failure"))} role="status">{text}</p> };
    html! {
        <div class="stack">
            <div class="row tools">
                {picker("track-files", t!("add-track-files"), "", true, console.callback(upload))}
                {folder_picker("track-folder", t!("add-track-folder"), console.callback(|console, files| upload(console, tracks_among(files))))}
            </div>
            <p class="hint">{t!("tracks-hint")}</p>
            {console.ui.tracks.import_notes.iter().map(note).collect::<Html>()}
            <ul class="list tracks">{for console.ui.tracks.list.iter().map(|drawn| row(console, drawn))}</ul>
            {wind::view(console)}
            <Flanks ..console.clone() />
            <p class="hint">{t!("sweep-width-assumed")}</p>
        </div>
    }
}

/// Returns a callback that changes how a track is used, and sends that.
fn on_usage<T: 'static>(
    console: &ConsoleContext,
    track: &Track,
    change: impl Fn(&mut TrackUsage, T) + 'static,
) -> Callback<T> {
    let id = track.id;
    let usage = track.usage;
    console.callback(move |console, value| {
        let mut usage = usage;
        change(&mut usage, value);
        console.send_to_search(|search| SetTrackUsage { search, track: id }, &usage);
    })
}

/// Returns the texts of what is doubtful about a track.
fn warnings(track: &Track, has_no_stretches: bool) -> Vec<String> {
    let mut warnings = Vec::new();
    for &warning in &track.warnings {
        let is_corrected = warning == TrackWarning::WeekRollover && track.usage.adds_weeks;
        if !is_corrected {
            warnings.push(current().track_warning(warning));
        }
    }
    if !track.is_near {
        warnings.push(t!("track-far"));
    }
    if track.usage.counts && has_no_stretches {
        warnings.push(t!("track-no-credit"));
    }
    warnings
}

fn row(console: &ConsoleContext, DrawnTrack { track, stretches }: &DrawnTrack) -> Html {
    let id = track.id;
    let usage = track.usage;
    let span = track.start.zip(track.end).map(|(start, end)| {
        format!(
            "{} – {}",
            format::day_and_time(usage.corrected(start)),
            format::time(usage.corrected(end))
        )
    });
    let facts = [
        span,
        Some(format::distance(track.length)),
        (track.file != track.name).then(|| track.file.clone()),
    ];
    let warnings = warnings(track, stretches.is_empty());
    let corrected = track
        .end
        .filter(|_| track.warnings.contains(&TrackWarning::WeekRollover) && !usage.adds_weeks);
    let corrected = corrected.map(|end| {
        format::local_day(
            TrackUsage {
                adds_weeks: true,
                ..usage
            }
            .corrected(end),
        )
    });
    let bounds = Focus::around(stretches.iter().flatten().map(|point| point.position));
    html! {
        <li key={id.to_string()}>
            <div class="row">
                <label class="row grow">
                    <input type="checkbox" checked={usage.counts} onchange={on_usage(console, track, |usage, _| usage.counts ^= true)} />
                    <strong class="grow">{&track.name}</strong>
                </label>
                if let Some(bounds) = bounds {
                    <button class="quiet" onclick={console.on_click(MapAction::SetFocus(Some(bounds)))}>{t!("show-on-map")}</button>
                }
            </div>
            <small>{facts.into_iter().flatten().collect::<Vec<_>>().join(" · ")}</small>
            {(!warnings.is_empty()).then(|| html! { <p class="notice"><small>{warnings.join(" ")}</small></p> })}
            if let Some(day) = corrected {
                <button onclick={on_usage(console, track, |usage, _| { usage.adds_weeks = true; usage.counts = true; })}>{t!("correct-date", date = format::date(day))}</button>
            }
            {usage.counts.then(|| carrier(console, track))}
            <details>
                <summary><small>{if usage.from.or(usage.until).is_some() { t!("track-is-cut") } else { t!("track-settings") }}</small></summary>
                <div class="stack">
                    {track.start.map(|_| times(console, track))}
                    <button onclick={console.callback(move |console, _| console.send_to_search(|search| RemoveTrack { search, track: id }, &()))}>{t!("remove")}</button>
                </div>
            </details>
        </li>
    }
}

/// Draws the choices of who carried the receiver, and what they searched as.
fn carrier(console: &ConsoleContext, track: &Track) -> Html {
    let teams = console
        .recipients()
        .into_iter()
        .map(|team| (Some(team.page.user), team.presence.name.clone()));
    let carriers = [((Unit::Dog, true), t!("collar"))].into_iter().chain(
        units(console)
            .into_iter()
            .map(|(unit, name)| ((unit, false), name)),
    );
    let set_carrier = on_usage(console, track, |usage, (unit, is_collar): (Unit, bool)| {
        usage.unit = unit;
        usage.is_collar = is_collar;
    });
    html! {
        <div class="row fields">
            {dropdown("team", t!("team"), [(None, t!("no-team"))].into_iter().chain(teams).collect(), &track.usage.team, on_usage(console, track, |usage, team| usage.team = team))}
            {dropdown("carrier", t!("searches-as"), carriers.collect(), &(track.usage.unit, track.usage.is_collar), set_carrier)}
        </div>
    }
}

/// Draws the fields that cut a track to a window, and shift its times.
fn times(console: &ConsoleContext, track: &Track) -> Html {
    let set_shift = on_usage(console, track, |usage, hours: Option<f64>| {
        usage.shift_minutes = (60.0 * hours.unwrap_or(0.0)).round() as i16
    });
    html! {
        <>
            {time_field("track-from", t!("from"), track.usage.from, on_usage(console, track, |usage, at| usage.from = at))}
            {time_field("track-until", t!("until"), track.usage.until, on_usage(console, track, |usage, at| usage.until = at))}
            {number_field(console, "shift", t!("shift-hours"), Some(f64::from(track.usage.shift_minutes) / 60.0), -24.0..=24.0, set_shift)}
        </>
    }
}
