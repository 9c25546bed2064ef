//! The form for the unit's call signs and its range of addresses.

use serde::{Deserialize, Serialize};
use stopa_domain::radio::{Organisation, RadioError};
use stopa_protocol::RadioEdit;
use stopa_ui::controls::{Button, ButtonKind, Form, Submit, Tone, badge};
use stopa_ui::language::current;
use stopa_ui::t;
use yew::prelude::*;

use super::Settings;
use crate::draft_form::use_draft_form;

/// The organisation as it is typed.
#[derive(Clone, Default, Serialize, Deserialize)]
struct OrganisationDraft {
    /// The organisation as it stood at the first key.
    was: Option<Organisation>,
    word: String,
    fleet: String,
    range: String,
    centre: String,
}

impl OrganisationDraft {
    fn of(organisation: &Organisation) -> Self {
        let write = |[first, last]: [u16; 2]| format!("{first:03}-{last:03}");
        Self {
            was: Some(organisation.clone()),
            word: organisation.word.clone(),
            fleet: organisation.fleet.to_string(),
            range: write(organisation.range),
            centre: organisation.centre.map(write).unwrap_or_default(),
        }
    }

    /// Whether every field is empty, which stands for a unit that is not on the network.
    fn is_blank(&self) -> bool {
        let fields = [&self.word, &self.fleet, &self.range, &self.centre];
        fields.iter().all(|text| text.trim().is_empty())
    }

    /// Reads the organisation. Returns `None` if a number or a range cannot be read.
    fn organisation(&self) -> Option<Organisation> {
        let centre = if self.centre.trim().is_empty() {
            None
        } else {
            Some(read_range(&self.centre)?)
        };
        Some(Organisation {
            word: self.word.trim().into(),
            fleet: self.fleet.trim().parse().ok()?,
            range: read_range(&self.range)?,
            centre,
        })
    }
}

/// Reads a range such as "50-849", with a hyphen or an en dash.
fn read_range(text: &str) -> Option<[u16; 2]> {
    let (first, last) = text.split_once(['-', '–'])?;
    Some([first.trim().parse().ok()?, last.trim().parse().ok()?])
}

/// The form for the organisation. Its fields are valid only together, so it is saved as a whole.
#[component]
pub(super) fn OrganisationForm(settings: &Settings) -> Html {
    let saved = settings.stored.value.organisation.as_ref();
    let untouched = saved.map(OrganisationDraft::of).unwrap_or_default();
    let form = use_draft_form("radio-organisation".into(), untouched);
    let on_submit = Callback::from({
        let settings = settings.clone();
        let form = form.clone();
        move |()| save(&settings, form.content())
    });
    let is_changed = form.draft().is_some();
    html! {
        <Form class="card stack organisation" {on_submit} on_saved={form.on_clear()}>
            <div class="row fields">
                {form.field("word", t!("call-word"), "MP", |draft| &mut draft.word)}
                {form.field("fleet", t!("fleet"), "413", |draft| &mut draft.fleet)}
            </div>
            <div class="row fields">
                {form.field("range", t!("index-range"), "050-849", |draft| &mut draft.range)}
                {form.field("centre", t!("centre-range"), "050-099", |draft| &mut draft.centre)}
            </div>
            <div class="row">
                <Submit label={t!("save-organisation")} kind={ButtonKind::Primary} disabled={!is_changed} />
                if is_changed {
                    <Button label={t!("discard-draft")} kind={ButtonKind::Quiet} onclick={form.on_clear().reform(drop)} />
                    {badge(Tone::Warning, t!("not-saved"))}
                } else if saved.is_some() {
                    {badge(Tone::Good, t!("saved"))}
                }
            </div>
        </Form>
    }
}

fn save(settings: &Settings, draft: OrganisationDraft) {
    let organisation = draft.organisation();
    if organisation.is_none() && !draft.is_blank() {
        let reason = current().radio_error(RadioError::Organisation);
        return settings.console.show_input_error(reason);
    }
    let mut was = settings.stored.basis();
    let mut now = was.clone();
    was.organisation = draft.was;
    now.organisation = organisation;
    settings.save(RadioEdit { was, now });
}
