//! The alarm's sound and the soft chime, which only the user can stop.

use gloo_timers::callback::Interval;
pub use stopa_siren::beeps;
use web_sys::HtmlAudioElement;
use yew::prelude::*;

#[doc(hidden)]
pub use self::SirenProps as Props;

const VIBRATION_MS: u32 = 600;
/// How often the sound is started again. A phone call, a headset's button or the browser's own
/// rules may have paused it.
const REPLAY_INTERVAL_MS: u32 = 1000;

#[derive(Properties, PartialEq)]
pub struct SirenProps {
    pub is_on: bool,
}

/// An audio element that plays the alarm, and vibrates, while `is_on`.
#[component]
pub fn Siren(props: &SirenProps) -> Html {
    let audio = use_node_ref();
    let source = use_memo((), |()| {
        crate::browser::object_url(&stopa_siren::wave(2), "audio/wav")
    });
    use_effect_with((props.is_on, audio.clone()), |(is_on, audio)| {
        let player = audio.cast::<HtmlAudioElement>().filter(|_| *is_on);
        let replaying = player.clone().map(|player| {
            play_and_vibrate(&player);
            Interval::new(REPLAY_INTERVAL_MS, move || play_and_vibrate(&player))
        });
        move || {
            drop(replaying);
            if let Some(player) = player {
                player.pause().ok();
            }
        }
    });
    html! { <audio ref={audio} loop=true preload="auto" src={(*source).clone()} /> }
}

#[derive(Properties, PartialEq)]
pub struct ChimeProps {
    /// The time between two chimes.
    pub every_ms: u32,
}

/// An audio element that plays a soft chime at once, and again as long as it is shown.
#[component]
pub fn Chime(props: &ChimeProps) -> Html {
    let audio = use_node_ref();
    let source = use_memo((), |()| {
        crate::browser::object_url(&stopa_siren::chime(), "audio/wav")
    });
    use_effect_with((props.every_ms, audio.clone()), |(every_ms, audio)| {
        let repeating = audio.cast::<HtmlAudioElement>().map(|player| {
            play(&player);
            Interval::new(*every_ms, move || play(&player))
        });
        move || drop(repeating)
    });
    html! { <audio class="chime" ref={audio} preload="auto" src={(*source).clone()} /> }
}

fn play_and_vibrate(player: &HtmlAudioElement) {
    play(player);
    vibrate();
}

fn play(player: &HtmlAudioElement) {
    if let Ok(attempt) = player.play() {
        // A refusal is tried again, and the screen asks for the tap that lifts it.
        wasm_bindgen_futures::spawn_local(async {
            wasm_bindgen_futures::JsFuture::from(attempt).await.ok();
        });
    }
}

/// Vibrates the device once, if the browser can.
pub fn vibrate() {
    let Some(window) = web_sys::window() else {
        return;
    };
    let navigator = window.navigator();
    if js_sys::Reflect::has(&navigator, &"vibrate".into()) == Ok(true) {
        navigator.vibrate_with_duration(VIBRATION_MS);
    }
}
