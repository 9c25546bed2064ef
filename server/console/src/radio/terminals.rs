//! The register of the unit's terminals.

use serde::{Deserialize, Serialize};
use stopa_domain::radio::TerminalKind;
use stopa_protocol::{Presence, Terminal};
use stopa_ui::controls::{Form, Submit, dropdown, empty};
use stopa_ui::language::{current, word};
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::Settings;
use crate::context::ConsoleContext;
use crate::draft_form::use_draft_form;
use crate::pages::removable_row;

/// A new terminal as it is typed.
#[derive(Clone, Default, Serialize, Deserialize)]
struct TerminalDraft {
    address: String,
    kind: TerminalKind,
}

/// Returns who holds the terminal that has this call sign.
pub fn holder_of<'a>(console: &'a ConsoleContext, call_sign: &str) -> Option<&'a Presence> {
    let mut everyone = console.live.presence.values();
    everyone.find(|presence| !call_sign.is_empty() && presence.call_sign == call_sign)
}

/// The list of terminals, and the form that adds one.
#[component]
pub(super) fn Terminals(settings: &Settings) -> Html {
    let form = use_draft_form("radio-terminal".into(), TerminalDraft::default());
    let saved = &settings.stored.value;
    if saved.organisation.is_none() {
        return empty(icon!("radio"), t!("organisation-first"));
    }

    let on_submit = settings.on({
        let form = form.clone();
        move |settings, ()| {
            let TerminalDraft { address, kind } = form.content();
            let address = address
                .parse()
                .map_err(|error| current().radio_error(error))?;
            settings.terminals.push(Terminal { address, kind });
            Ok(())
        }
    });
    // The kind stays, since terminals are entered in runs of one kind.
    let on_saved = form.on(|draft, ()| draft.address.clear());
    let kinds = TerminalKind::ALL
        .iter()
        .map(|&kind| (kind, word("terminal", kind)))
        .collect();
    let on_kind = form.on(|draft, kind: TerminalKind| draft.kind = kind);
    html! {
        <div class="stack">
            <Form class="card stack" {on_submit} {on_saved}>
                <div class="row fields">
                    {form.field("rfsi", t!("rfsi"), "722 413 150", |draft| &mut draft.address)}
                    {dropdown("terminal-kind", t!("channel-kind"), kinds, &form.content().kind, on_kind)}
                </div>
                <Submit label={t!("add-terminal")} icon={icon!("plus")} />
            </Form>
            {saved.terminals.is_empty().then(|| empty(icon!("radio"), t!("no-terminals-yet")))}
            <ul class="list">{for saved.terminals.iter().map(|&terminal| row(settings, terminal))}</ul>
        </div>
    }
}

fn row(settings: &Settings, Terminal { address, kind }: Terminal) -> Html {
    let call_sign = settings.stored.value.call_sign(address).unwrap_or_default();
    let mut facts = vec![address.to_string(), word("terminal", kind)];
    let question = match holder_of(&settings.console, &call_sign) {
        Some(holder) => {
            let team = holder.name.as_str();
            facts.push(t!("held-by", team = team));
            t!(
                "remove-held-terminal-question",
                terminal = call_sign.as_str(),
                team = team
            )
        }
        None => t!("remove-terminal-question", terminal = call_sign.as_str()),
    };
    let remove = settings.on(move |settings, ()| {
        settings
            .terminals
            .retain(|terminal| terminal.address != address);
        Ok(())
    });
    let detail = facts.join(" · ");
    removable_row(address.to_string(), call_sign, detail, question, remove)
}
