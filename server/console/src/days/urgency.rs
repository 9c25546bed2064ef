//! The factors of urgency that wait for the commander's word.

use stopa_protocol::requests::DetailsChange;
use stopa_ui::controls::{Button, ButtonKind, Tone};
use stopa_ui::language::word;
use stopa_ui::{icon, t};
use yew::prelude::*;

use crate::clock::use_now;
use crate::context::ConsoleContext;

/// The proposed factors, with the buttons that confirm or reject them all.
#[component]
pub fn ProposedUrgency(console: &ConsoleContext) -> Html {
    let now = use_now(console);
    let open_search = console.search().filter(|search| search.is_open());
    let factors = open_search.map_or_else(Vec::new, |search| search.proposed_urgency(now));
    if factors.is_empty() {
        return Html::default();
    }
    let names: Vec<_> = factors
        .iter()
        .map(|factor| word("factor", factor).to_lowercase())
        .collect();
    let decide = |applies: bool| {
        let change = DetailsChange::Urgencies(factors.clone(), applies);
        console.on_details_change(move |_: MouseEvent| change.clone())
    };
    html! {
        <div class={classes!("notice", "proposed-urgency", Tone::Info.class())}>
            <strong>{t!("urgency-proposed", factors = names.join(", "))}</strong>
            <small>{t!("urgency-proposed-hint")}</small>
            <div class="row">
                <Button label={t!("urgency-confirm")} icon={icon!("check")} onclick={decide(true)} />
                <Button label={t!("urgency-reject")} kind={ButtonKind::Quiet} onclick={decide(false)} />
            </div>
        </div>
    }
}
