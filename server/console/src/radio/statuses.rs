//! The statuses that the unit has defined for itself.

use serde::{Deserialize, Serialize};
use stopa_protocol::RadioSettings;
use stopa_ui::controls::{Form, Submit, empty};
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::Settings;
use crate::draft_form::use_draft_form;
use crate::pages::removable_row;

/// A new status as it is typed.
#[derive(Clone, Default, Serialize, Deserialize)]
struct StatusDraft {
    code: String,
    text: String,
}

/// The list of the unit's own statuses, and the form that adds one.
#[component]
pub(super) fn Statuses(settings: &Settings) -> Html {
    let form = use_draft_form("radio-status".into(), StatusDraft::default());
    let on_submit = settings.on({
        let form = form.clone();
        move |settings, ()| add(settings, &form.content())
    });
    let row = |(&code, text): (&u8, &String)| {
        let name = format!("{code} {text}");
        let question = t!("remove-status-question", status = name.as_str());
        let remove = settings.on(move |settings, ()| {
            settings.plan.statuses.remove(&code);
            Ok(())
        });
        removable_row(code.to_string(), name, String::new(), question, remove)
    };
    html! {
        <div class="stack">
            <Form class="card stack" {on_submit} on_saved={form.on_clear()}>
                <div class="row fields">
                    <div class="narrow">
                        {form.field("code", t!("channel-number"), "", |draft| &mut draft.code)}
                    </div>
                    {form.field("meaning", t!("status-text"), "", |draft| &mut draft.text)}
                </div>
                <p class="hint">{t!("own-status-rule")}</p>
                <Submit label={t!("add-status")} icon={icon!("plus")} />
            </Form>
            {settings.stored.value.plan.statuses.is_empty().then(|| empty(icon!("radio"), t!("no-statuses-yet")))}
            <ul class="list">{for settings.stored.value.plan.statuses.iter().map(row)}</ul>
        </div>
    }
}

fn add(settings: &mut RadioSettings, draft: &StatusDraft) -> Result<(), String> {
    let Ok(code) = draft.code.trim().parse::<u8>() else {
        return Err(t!("own-status-rule"));
    };
    let statuses = &mut settings.plan.statuses;
    match statuses.insert(code, draft.text.trim().into()) {
        Some(earlier) => Err(t!("status-taken", status = format!("{code} {earlier}"))),
        None => Ok(()),
    }
}
