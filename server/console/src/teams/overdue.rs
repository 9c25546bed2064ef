//! The alerts for teams that have missed a check-in or their time to be back, in any open search.

use std::time::Duration;

use gloo_timers::callback::Interval;
use stopa_domain::{TeamId, Timestamp};
use stopa_protocol::{Team, Watch};
use stopa_ui::controls::{Button, phone_link};
use stopa_ui::places::InWords;
use stopa_ui::{browser, format, icon, siren, t, taps};
use web_sys::HtmlAudioElement;
use yew::prelude::*;

use super::check_ins::{back_button, back_by_setter, check_in_button};
use crate::clock::use_now;
use crate::context::ConsoleContext;

/// The time between two signals.
const SIGNAL_EVERY_MS: u32 = 5000;
/// How long a muted team stays quiet, so that the commander can call it on the radio.
const MUTED_FOR: Duration = Duration::from_mins(10);
/// The time that one press adds for a team that is late.
const EXTRA_TIME: Duration = Duration::from_mins(30);
/// How long clicks are ignored after one team's alert has taken another's place.
const SHIFT_HOLD_MS: u32 = 700;

/// A line above every screen for each overdue team, and a signal that repeats until each has been
/// dealt with or muted. It is not the siren, which must always mean an SOS.
#[component]
pub fn OverdueTeams(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let muted_until = use_state(Vec::<(TeamId, Timestamp)>::new);
    let overdue = overdue_teams(console, now);
    use_hold_on_shift(overdue.iter().map(|(team, _)| team.id).collect());

    let is_muted = |team: &Team| {
        let mut muted = muted_until.iter();
        muted.any(|&(id, until)| id == team.id && now < until)
    };
    let line = |(team, watch): &(&Team, Watch)| {
        let id = team.id;
        let muted_until = muted_until.clone();
        let mute = console.callback(move |console, _| {
            let mut muted = (*muted_until).clone();
            muted.retain(|&(other, _)| other != id);
            muted.push((id, console.now() + MUTED_FOR));
            muted_until.set(muted);
        });
        let mute = html! {
            <Button label={t!("mute-overdue")} icon={icon!("volume-x")} hides_label=true
                disabled={is_muted(team)} onclick={mute} />
        };
        row(console, team, watch, mute, now)
    };
    html! {
        <>
            <div>{for overdue.iter().map(line)}</div>
            if overdue.iter().any(|(team, _)| !is_muted(team)) {
                <Signal />
            }
        </>
    }
}

/// Returns the overdue teams of all open searches, in the order of joining.
fn overdue_teams(console: &ConsoleContext, now: Timestamp) -> Vec<(&Team, Watch)> {
    let mut overdue = Vec::new();
    for team in console.live.teams.values() {
        let search = console.live.searches.get(&team.search);
        if search.is_some_and(|search| search.is_open()) {
            let watch = console.watch_of(team);
            if watch.is_overdue(now) {
                overdue.push((team, watch));
            }
        }
    }
    overdue.sort_by_key(|(team, _)| team.joined_at);
    overdue
}

/// Ignores clicks for a moment when an alert moves to where another was. A commander who was reaching
/// for that one would note a check-in for a team that is still silent.
#[hook]
fn use_hold_on_shift(shown: Vec<TeamId>) {
    let before = use_mut_ref(Vec::<TeamId>::new);
    use_effect_with(shown, move |shown| {
        let before = before.replace(shown.clone());
        if before.iter().zip(shown).any(|(old, new)| old != new) {
            taps::hold(SHIFT_HOLD_MS);
        }
    });
}

fn row(console: &ConsoleContext, team: &Team, watch: &Watch, mute: Html, now: Timestamp) -> Html {
    let name = console.label_of(team);
    let time = |at: Option<Timestamp>| at.map(format::recent).unwrap_or_default();
    let is_late = watch.is_late(now);
    let title = if is_late {
        t!("overdue-return", team = name, time = time(watch.back_by))
    } else {
        t!(
            "overdue-check-in",
            team = name,
            time = time(watch.check_in_due)
        )
    };
    let last_contact = match watch.last_contact {
        Some(at) => t!("overdue-last-contact", age = format::age(at, now)),
        None => t!("overdue-no-contact"),
    };
    let search = console.live.searches.get(&team.search);
    let other_search = search.filter(|search| Some(search.id) != console.search_id());
    let set_back_by = back_by_setter(console, team);
    let extend =
        console.callback(move |console, _| set_back_by.emit(Some(console.now() + EXTRA_TIME)));
    html! {
        <div class="row overdue tone-danger" role="alert" key={format!("{}{}", team.search, team.id)}>
            {icon!("alarm-clock")}
            <div class="grow">
                <strong>{title}</strong>
                <p>
                    <span>{last_contact}</span>
                    if let Some(search) = other_search {
                        <span>{t!("alert-of-search", title = format::title(search))}</span>
                    }
                    if let Some(fix) = watch.fix {
                        <span><InWords position={fix.position} /></span>
                    }
                    {phone_link(console.phone_of(team))}
                </p>
            </div>
            <div class="overdue-actions">
                if watch.has_missed_check_in(now) {
                    {check_in_button(console, team)}
                }
                if is_late {
                    <Button label={t!("extend-back-by")} icon={icon!("timer")} onclick={extend} />
                    {back_button(console, team)}
                }
                {mute}
            </div>
        </div>
    }
}

/// Beeps at once and then every few seconds, for as long as it is drawn.
#[component]
fn Signal() -> Html {
    let audio = use_node_ref();
    let source = use_memo((), |()| browser::object_url(&siren::beeps(), "audio/wav"));
    use_effect_with(audio.clone(), |audio| {
        let player = audio.cast::<HtmlAudioElement>();
        let play = move || {
            if let Some(attempt) = player.as_ref().and_then(|player| player.play().ok()) {
                // A browser refuses until the page has been clicked, and the next signal tries again.
                wasm_bindgen_futures::spawn_local(async {
                    wasm_bindgen_futures::JsFuture::from(attempt).await.ok();
                });
            }
        };
        play();
        let repeating = Interval::new(SIGNAL_EVERY_MS, play);
        move || drop(repeating)
    });
    html! { <audio class="overdue-signal" ref={audio} src={(*source).clone()} /> }
}
