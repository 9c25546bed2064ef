//! The demo's page of every token and control, for whoever builds a screen.

use stopa_ui::controls::*;
use stopa_ui::saving::{SaveState, Ticket};
use stopa_ui::theme::ThemeChoice;
use stopa_ui::{icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::state::{NavigationAction, Screen};

const COLOURS: [&str; 19] = [
    "paper",
    "sunk",
    "raised",
    "ink",
    "muted",
    "rule",
    "accent",
    "good",
    "info",
    "warning",
    "danger",
    "edge",
    "focus",
    "on-accent",
    "accent-wash",
    "good-wash",
    "info-wash",
    "warning-wash",
    "danger-wash",
];
const SIZES: [&str; 4] = ["text-xl", "text-l", "text-m", "text-s"];
const TONES: [Tone; 5] = [
    Tone::Plain,
    Tone::Good,
    Tone::Info,
    Tone::Warning,
    Tone::Danger,
];

/// Returns a callback whose change at once ends in `state`.
fn ending_in<T: 'static>(state: SaveState) -> Callback<T> {
    Callback::from(move |_| {
        let ticket = Ticket::default();
        ticket.set(state);
        ticket.show_at_control();
    })
}

fn section(title: String, content: Html) -> Html {
    html! { <section class="stack"><h2>{title}</h2>{content}</section> }
}

/// The page. Its controls change nothing on the server.
#[component]
pub fn Gallery(console: &ConsoleContext) -> Html {
    let chosen = use_state(|| 1);
    let is_on = use_state(|| true);
    let options = || (1..=3).map(|number| (number, t!("sector", name = number)));
    let choose = setter(&chosen);

    let swatch = |name: &'static str| {
        html! { <li class="row"><span class={classes!("token", name)} /><code>{"--"}{name}</code></li> }
    };
    let sample = |name: &'static str| html! { <p class={name}>{t!("gallery-sample")}</p> };
    let tokens = html! {
        <>
            <ThemeChoice />
            <ul class="row">{for COLOURS.map(swatch)}</ul>
            {for SIZES.map(sample)}
        </>
    };
    let buttons = html! {
        <div class="row">
            <Button label={t!("send")} icon={icon!("send-horizontal")} kind={ButtonKind::Primary}
                onclick={ending_in(SaveState::Saved)} />
            <Button label={t!("save")} onclick={ending_in(SaveState::Unsaved)} />
            <Button label={t!("cancel")} kind={ButtonKind::Quiet} onclick={Callback::noop()} />
            <Button label={t!("close")} icon={icon!("x")} hides_label=true onclick={Callback::noop()} />
            <Confirm label={t!("remove")} kind={ButtonKind::Danger} question={t!("gallery-question")}
                answer={t!("gallery-answer")} on_confirm={Callback::noop()} />
        </div>
    };
    let chips = options().map(|(number, text)| (number, text, number == *chosen));
    let choices = html! {
        <>
            {tabs(t!("gallery-choices"), options(), Some(*chosen), &choose)}
            {choice(t!("gallery-choices"), options(), Some(*chosen), &choose)}
            {toggles(t!("gallery-choices"), chips, &choose.reform(|(number, _)| number))}
            {dropdown("sample", t!("gallery-choices"), options().collect(), &*chosen, choose.clone())}
            {switch(t!("parks-are-empty"), *is_on, setter(&is_on))}
        </>
    };
    let states = [
        SaveState::Saved,
        SaveState::Saving,
        SaveState::Unsaved,
        SaveState::Refused,
    ];
    let field = |state: SaveState| {
        html! {
            <div class="row">
                <Field name={state.as_str()} label={t!("gallery-type")} value=""
                    on_commit={ending_in::<String>(state)} />
                {state.mark()}
            </div>
        }
    };
    let notices = html! {
        <>
            <div class="row">{for TONES.map(|tone| badge(tone, t!("team")))}</div>
            {for TONES.map(|tone| notice(tone, t!("gallery-sample")))}
            {empty(icon!("message-square"), t!("no-messages"))}
            {waiting(t!("loading"))}
            {fold(t!("more-details"), html! { <p>{t!("gallery-sample")}</p> })}
        </>
    };
    let back = console.on_click(NavigationAction::ShowScreen(Screen::Map));
    html! {
        <main class="page">
            <header class="row">
                <h1 class="grow">{t!("gallery")}</h1>
                <button onclick={back}>{icon!("map")}{t!("back-to-map")}</button>
            </header>
            <div class="gallery">
                {section(t!("gallery-tokens"), tokens)}
                {section(t!("gallery-buttons"), buttons)}
                {section(t!("gallery-choices"), choices)}
                {section(t!("gallery-fields"), states.map(field).into_iter().collect())}
                {section(t!("gallery-notices"), notices)}
            </div>
        </main>
    }
}
