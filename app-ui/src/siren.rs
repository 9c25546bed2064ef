//! The alarm's sound, which only the handler can stop.

use gloo_timers::callback::Interval;
use web_sys::HtmlAudioElement;
use yew::prelude::*;

const SAMPLE_RATE: u32 = 22_050;
const VIBRATION_MS: u32 = 600;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub is_on: bool,
}

#[component]
pub fn Siren(props: &Props) -> Html {
    let (audio, source) = (use_node_ref(), use_memo((), |()| stopa_ui::browser::object_url(&wave(), "audio/wav")));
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
        wasm_bindgen_futures::spawn_local(async { drop(wasm_bindgen_futures::JsFuture::from(attempt).await) });
    }
    let navigator = web_sys::window().map(|window| window.navigator());
    let can_vibrate = |navigator: &web_sys::Navigator| js_sys::Reflect::has(navigator, &"vibrate".into()) == Ok(true);
    navigator.filter(can_vibrate).map(|navigator| navigator.vibrate_with_duration(VIBRATION_MS));
}

/// Two seconds of a rising wail, in the range where small speakers are loudest, as a WAV file.
fn wave() -> Vec<u8> {
    let mut phase = 0.0_f64;
    let samples = (0..2 * SAMPLE_RATE).flat_map(|index| {
        let rise = (f64::from(index) / f64::from(SAMPLE_RATE) * 2.0).fract();
        phase += std::f64::consts::TAU * (900.0 + 1300.0 * rise) / f64::from(SAMPLE_RATE);
        // Clipping the sine makes it louder and harsher.
        (((2.5 * phase.sin()).clamp(-1.0, 1.0) * 30_000.0) as i16).to_le_bytes()
    });
    let data: Vec<u8> = samples.collect();
    let (word, size) = (u32::to_le_bytes, data.len() as u32);
    let (one_channel_of_pcm, two_bytes_a_sample) = ([1, 0, 1, 0], [2, 0, 16, 0]);
    let format = [*b"fmt ", word(16), one_channel_of_pcm, word(SAMPLE_RATE), word(2 * SAMPLE_RATE), two_bytes_a_sample];
    [[*b"RIFF", word(36 + size), *b"WAVE"].concat(), format.concat(), [*b"data", word(size)].concat(), data].concat()
}
