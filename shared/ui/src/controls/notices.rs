//! Badges, notices and other parts that only show something.

use stopa_domain::{SearchKind, Status};
use yew::prelude::*;

use crate::icons::Icon;
use crate::language::word;

/// How good or bad the news is. It sets a colour, which never stands without words.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tone {
    Plain,
    Good,
    Info,
    Warning,
    Danger,
}

impl Tone {
    /// Returns the CSS class of the tone.
    pub fn class(self) -> &'static str {
        match self {
            Self::Plain => "tone-plain",
            Self::Good => "tone-good",
            Self::Info => "tone-info",
            Self::Warning => "tone-warning",
            Self::Danger => "tone-danger",
        }
    }
}

/// Renders a word or two as a badge.
pub fn badge(tone: Tone, text: String) -> Html {
    html! { <span class={classes!("badge", tone.class())}>{text}</span> }
}

/// Renders a sentence that stands out from its surroundings.
pub fn notice(tone: Tone, text: String) -> Html {
    html! { <p class={classes!("notice", tone.class())}>{text}</p> }
}

/// Renders what stands in place of an empty list. The text says how to fill it.
pub fn empty(icon: Icon, text: String) -> Html {
    html! { <p class="empty">{icon}<span>{text}</span></p> }
}

/// Renders a part that is folded away until its title is pressed.
pub fn fold(title: String, content: Html) -> Html {
    html! { <details class="fold"><summary>{title}</summary><div class="stack">{content}</div></details> }
}

/// Renders a handler's status as a badge.
pub fn status_badge(status: Status) -> Html {
    html! { <span class={classes!("badge", status.as_str())}>{word("status", status)}</span> }
}

/// Renders a badge for a search that is not real, and nothing for a real one.
pub fn kind_badge(kind: SearchKind) -> Html {
    html! {
        if kind != SearchKind::Real {
            <span class="badge exercise">{word("kind", kind)}</span>
        }
    }
}

/// Renders a note that something is under way.
pub fn waiting(text: String) -> Html {
    html! { <p class="waiting" role="status">{text}</p> }
}

/// Renders an error, as an alert.
pub fn failure(text: String) -> Html {
    html! { <p class="notice failure" role="alert">{text}</p> }
}

/// Renders a phone number as a link that dials it, and nothing for an empty one.
pub fn phone_link(number: &str) -> Html {
    let digits: String = number
        .chars()
        .filter(|letter| letter.is_ascii_digit() || *letter == '+')
        .collect();
    html! { if !number.is_empty() { <a class="phone" href={format!("tel:{digits}")}>{number}</a> } }
}
