//! The alarm's sound, which only the user can stop.

use gloo_timers::callback::Interval;
use web_sys::HtmlAudioElement;
use yew::prelude::*;

const VIBRATION_MS: u32 = 600;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub is_on: bool,
}

#[component]
pub fn Siren(props: &Props) -> Html {
    let (audio, source) = (
        use_node_ref(),
        use_memo((), |()| {
            crate::browser::object_url(&stopa_siren::wave(2), "audio/wav")
        }),
    );
    use_effect_with((props.is_on, audio.clone()), |(is_on, audio)| {
        let player = audio.cast::<HtmlAudioElement>().filter(|_| *is_on);
        // Again each second: a phone call, a headset's button or the browser's own rules may have paused it.
        let insisting = player.clone().map(|player| {
            sound(&player);
            Interval::new(1000, move || sound(&player))
        });
        move || {
            drop(insisting);
            player.map(|player| player.pause());
        }
    });
    html! { <audio ref={audio} loop=true preload="auto" src={(*source).clone()} /> }
}

fn sound(player: &HtmlAudioElement) {
    if let Ok(attempt) = player.play() {
        // A refusal is tried again, and the screen asks for the tap that lifts it.
        wasm_bindgen_futures::spawn_local(async {
            drop(wasm_bindgen_futures::JsFuture::from(attempt).await)
        });
    }
    vibrate();
}

pub fn vibrate() {
    let navigator = web_sys::window().map(|window| window.navigator());
    let can_vibrate = |navigator: &web_sys::Navigator| {
        js_sys::Reflect::has(navigator, &"vibrate".into()) == Ok(true)
    };
    navigator
        .filter(can_vibrate)
        .map(|navigator| navigator.vibrate_with_duration(VIBRATION_MS));
}
