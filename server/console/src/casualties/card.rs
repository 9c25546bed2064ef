//! One card: its triages, its medical data, its handover and its corrections.

use stopa_domain::{Role, TriageId};
use stopa_protocol::requests::EditCard;
use stopa_protocol::{CardEdit, Casualty, IncidentReport, MedicalEdit, Triage};
use stopa_ui::casualties::priority_badge;
use stopa_ui::controls::{Button, ButtonKind, Tone, notice};
use stopa_ui::language::current;
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use super::{corrections, handover, medical, triage};
use crate::context::ConsoleContext;
use crate::state::{CasualtyAction, MapAction};

/// The card that is open, as the properties of its parts.
#[derive(Clone, PartialEq, Properties)]
pub struct OpenCard {
    pub console: ConsoleContext,
    pub casualty: Casualty,
    /// The triage by which the card is known.
    pub triage: TriageId,
}

impl OpenCard {
    /// Returns a callback that calls `handler` with this card.
    pub fn callback<T: 'static>(&self, handler: impl Fn(&Self, T) + 'static) -> Callback<T> {
        let card = self.clone();
        Callback::from(move |value| handler(&card, value))
    }

    /// Saves one of a medic's changes.
    pub fn edit(&self, change: MedicalEdit) {
        let number = self.casualty.number.clone();
        let edit = CardEdit {
            triage: self.triage,
            change,
        };
        self.console
            .send_to_incident(|search| EditCard { search, number }, &edit);
    }
}

/// Draws a casualty's card.
pub fn view(card: &OpenCard, report: &IncidentReport) -> Html {
    let OpenCard {
        console, casualty, ..
    } = card;
    let title = t!("card", number = casualty.number.to_string());
    let earlier = report.earlier_numbers(casualty);
    let on_triage = card.callback(|card, priority| {
        card.edit(MedicalEdit::Triage {
            id: browser::new_id(),
            priority,
            at: Some(card.console.now()),
        });
    });
    html! {
        <div class="stack casualty" key={card.triage.to_string()}>
            <div class="row">
                {back_button(console)}
                <h2 class="grow">{title}</h2>
                if casualty.is_declared_dead() {
                    <small>{t!("declared-dead")}</small>
                }
                {priority_badge(casualty.priority())}
            </div>
            if casualty.number.is_provisional() {
                {notice(Tone::Warning, t!("provisional-hint"))}
            }
            if casualty.has_conflict() {
                {notice(Tone::Danger, t!("conflict-hint"))}
            }
            if !earlier.is_empty() {
                <p class="hint">{current().earlier_numbers(&earlier)}</p>
            }
            {history(card)}
            if console.has_role(Role::Medic) {
                {triage::buttons(None, &on_triage)}
            }
            if let Some(data) = &casualty.medical {
                {medical::view(card, data)}
            }
            {handover::view(card, report)}
            {corrections::view(card)}
        </div>
    }
}

/// Draws the button that goes back to the list of cards.
pub fn back_button(console: &ConsoleContext) -> Html {
    html! {
        <Button label={t!("all-cards")} icon={icon!("arrow-left")} hides_label=true
            kind={ButtonKind::Quiet} onclick={console.on_click(CasualtyAction::CloseCard)} />
    }
}

/// Says when, how and by whom a triage was made.
pub fn describe(triage: &Triage) -> String {
    format!(
        "{} · {}",
        format::recent(triage.at),
        current().triage(triage)
    )
}

/// Draws the triages, the latest first, and the place of the find.
fn history(
    OpenCard {
        console, casualty, ..
    }: &OpenCard,
) -> Html {
    let standing = casualty.standing();
    let line = |triage: &Triage| {
        let text = if standing.contains(&triage) {
            describe(triage)
        } else {
            t!("triage-replaced", triage = describe(triage))
        };
        html! { <li class={classes!((!standing.contains(&triage)).then_some("hint"))}>{text}</li> }
    };
    let place = casualty.found_at().map(|fix| {
        let coordinates = console.ui.options.system.write(fix.position);
        html! {
            <li>
                <Button label={format!("{}: {coordinates}", t!("place-of-find"))}
                    icon={icon!("map-pin")} kind={ButtonKind::Quiet}
                    onclick={console.on_click(MapAction::FocusOn(fix.position))} />
            </li>
        }
    });
    html! { <ul class="list history">{for casualty.triages.iter().rev().map(line)}{place}</ul> }
}
