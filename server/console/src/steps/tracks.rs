//! Tracks from files: which count, whose they are, and which part.

use stopa_domain::Unit;
use stopa_protocol::{DrawnTrack, Track, TrackUsage, TrackWarning};
use stopa_ui::controls::dropdown;
use stopa_ui::files::{folder_picker, picker};
use stopa_ui::language::{current, word};
use stopa_ui::map::Focus;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::flanks::Flanks;
use super::{number_field, time_field, wind};
use crate::desk::Desk;
use crate::track_files::{tracks_among, upload};

/// Those that the coverage table has a distance for.
pub fn units(desk: &Desk) -> Vec<(Unit, String)> {
    desk.search()
        .into_iter()
        .flat_map(|search| search.reaches.keys())
        .map(|&unit| (unit, word("unit", unit)))
        .collect()
}

pub fn view(desk: &Desk) -> Html {
    let note = |(text, is_failure): &(String, bool)| html! { <p class={classes!("notice", is_failure.then_some("failure"))} role="status">{text}</p> };
    html! {
        <div class="stack">
            <div class="row tools">
                {picker("track-files", t!("add-track-files"), "", true, desk.on(upload))}
                {folder_picker("track-folder", t!("add-track-folder"), desk.on(|desk, files| upload(desk, tracks_among(files))))}
            </div>
            <p class="hint">{t!("tracks-hint")}</p>
            {desk.work.import_notes.iter().map(note).collect::<Html>()}
            <ul class="list tracks">{for desk.work.tracks.1.iter().map(|drawn| row(desk, drawn))}</ul>
            {wind::view(desk)}
            <Flanks ..desk.clone() />
            <p class="hint">{t!("sweep-width-assumed")}</p>
        </div>
    }
}

fn on_usage<T: 'static>(
    desk: &Desk,
    track: &Track,
    change: impl Fn(&mut TrackUsage, T) + 'static,
) -> Callback<T> {
    let id = track.id;
    let usage = track.usage;
    desk.on(move |desk, value| {
        let mut usage = usage;
        change(&mut usage, value);
        desk.tell("PUT", &format!("/tracks/{id}"), &usage);
    })
}

fn row(desk: &Desk, DrawnTrack { track, stretches }: &DrawnTrack) -> Html {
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
        Some(track.file.clone()).filter(|file| *file != track.name),
    ];
    let warnings = track
        .warnings
        .iter()
        .filter(|&&own| !(own == TrackWarning::WeekRollover && usage.adds_weeks));
    let warnings = warnings
        .map(|&own| current().track_warning(own))
        .chain((!track.is_near).then(|| t!("track-far")));
    let warnings: Vec<_> = warnings
        .chain((usage.counts && stretches.is_empty()).then(|| t!("track-no-credit")))
        .collect();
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
                    <input type="checkbox" checked={usage.counts} onchange={on_usage(desk, track, |own, _| own.counts ^= true)} />
                    <strong class="grow">{&track.name}</strong>
                </label>
                if let Some(bounds) = bounds {
                    <button class="quiet" onclick={desk.on_click(move |work| work.focus = Some(bounds.clone()))}>{t!("show-on-map")}</button>
                }
            </div>
            <small>{facts.into_iter().flatten().collect::<Vec<_>>().join(" · ")}</small>
            {(!warnings.is_empty()).then(|| html! { <p class="notice"><small>{warnings.join(" ")}</small></p> })}
            if let Some(day) = corrected {
                <button onclick={on_usage(desk, track, |own, _| (own.adds_weeks, own.counts) = (true, true))}>{t!("correct-date", date = format::date(day))}</button>
            }
            {usage.counts.then(|| carrier(desk, track))}
            <details>
                <summary><small>{if usage.from.or(usage.until).is_some() { t!("track-is-cut") } else { t!("track-settings") }}</small></summary>
                <div class="stack">
                    {track.start.map(|_| times(desk, track))}
                    <button onclick={desk.on(move |desk, _| desk.tell("DELETE", &format!("/tracks/{id}"), &()))}>{t!("remove")}</button>
                </div>
            </details>
        </li>
    }
}

fn carrier(desk: &Desk, track: &Track) -> Html {
    let teams = desk
        .recipients()
        .into_iter()
        .map(|own| (Some(own.page.user), own.presence.name.clone()));
    let carriers = [((Unit::Dog, true), t!("collar"))].into_iter().chain(
        units(desk)
            .into_iter()
            .map(|(unit, name)| ((unit, false), name)),
    );
    let set_carrier = on_usage(desk, track, |own, carrier| {
        (own.unit, own.is_collar) = carrier
    });
    html! {
        <div class="row fields">
            {dropdown("team", t!("team"), [(None, t!("no-team"))].into_iter().chain(teams).collect(), &track.usage.team, on_usage(desk, track, |own, team| own.team = team))}
            {dropdown("carrier", t!("searches-as"), carriers.collect(), &(track.usage.unit, track.usage.is_collar), set_carrier)}
        </div>
    }
}

fn times(desk: &Desk, track: &Track) -> Html {
    let set_shift = on_usage(desk, track, |own, hours: Option<f64>| {
        own.shift_minutes = (60.0 * hours.unwrap_or(0.0)).round() as i16
    });
    html! {
        <>
            {time_field("track-from", t!("from"), track.usage.from, on_usage(desk, track, |own, at| own.from = at))}
            {time_field("track-until", t!("until"), track.usage.until, on_usage(desk, track, |own, at| own.until = at))}
            {number_field(desk, "shift", t!("shift-hours"), Some(f64::from(track.usage.shift_minutes) / 60.0), -24.0..=24.0, set_shift)}
        </>
    }
}
