//! The unit's radio settings: its range, its terminals, its own statuses and its usual channels.

use stopa_domain::radio::{Organisation, RadioError, TerminalKind};
use stopa_protocol::requests::{GetRadioSettings, SaveRadioSettings};
use stopa_protocol::{RadioChannel, RadioSettings, Terminal};
use stopa_ui::controls::{Field, dropdown, failure, setter, waiting};
use stopa_ui::language::{current, explain, word};
use stopa_ui::t;
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::radio_channels::{channels, entry};

/// Reads a range such as "50-849", with a hyphen or an en dash.
fn read_range(text: &str) -> Option<[u16; 2]> {
    let (first, last) = text.split_once(['-', '–'])?;
    Some([first.trim().parse().ok()?, last.trim().parse().ok()?])
}

/// What is typed into the three forms.
#[derive(Clone, Default, PartialEq)]
struct RadioDraft {
    word: String,
    fleet: String,
    range: String,
    centre: String,
    address: String,
    kind: TerminalKind,
    code: String,
    status: String,
}

impl RadioDraft {
    /// Fills the organisation's form from the settings, and empties the others.
    fn of(settings: &RadioSettings, kind: TerminalKind) -> Self {
        let Some(organisation) = &settings.organisation else {
            return Self::default();
        };
        let write = |[first, last]: [u16; 2]| format!("{first:03}-{last:03}");
        Self {
            word: organisation.word.clone(),
            fleet: organisation.fleet.to_string(),
            range: write(organisation.range),
            centre: organisation.centre.map(write).unwrap_or_default(),
            kind,
            ..Self::default()
        }
    }

    /// Reads the organisation from what is typed. Returns `None` if a number or a range cannot be
    /// read.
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

/// A change to the settings, which may find that what was typed is wrong.
type SettingsEdit = Box<dyn Fn(&mut RadioSettings) -> Result<(), RadioError>>;

/// The forms for the unit's radio settings. Each change is checked and saved at once.
#[component]
pub fn RadioSettingsForm(console: &ConsoleContext) -> Html {
    let saved = use_state(|| None::<RadioSettings>);
    let draft = use_state(RadioDraft::default);
    let problem = use_state(|| None::<String>);
    let saves = use_state(|| 0);
    let request = Callback::from({
        let api = console.api.clone();
        let saved = saved.setter();
        let draft = draft.clone();
        let problem = problem.setter();
        let saves = saves.clone();
        move |new: Option<RadioSettings>| {
            let api = api.clone();
            let saved = saved.clone();
            let draft = draft.clone();
            let problem = problem.clone();
            let saves = saves.clone();
            wasm_bindgen_futures::spawn_local(async move {
                let answer = match &new {
                    Some(settings) => api.send(SaveRadioSettings {}, settings).await,
                    None => api.get(GetRadioSettings {}).await,
                };
                problem.set(answer.as_ref().err().map(explain));
                if let Ok(settings) = answer {
                    draft.set(RadioDraft::of(&settings, draft.kind));
                    saved.set(Some(settings));
                    saves.set(*saves + 1);
                }
            });
        }
    });
    use_effect_with((), {
        let request = request.clone();
        move |()| request.emit(None)
    });
    let Some(settings) = (*saved).clone() else {
        return (*problem)
            .clone()
            .map_or_else(|| waiting(t!("loading")), failure);
    };
    let apply = Callback::from({
        let settings = settings.clone();
        let problem = problem.setter();
        move |edit: SettingsEdit| {
            let mut new = settings.clone();
            match edit(&mut new).and_then(|()| new.check()) {
                Ok(()) => request.emit(Some(new)),
                Err(error) => problem.set(Some(current().radio_error(error))),
            }
        }
    });

    let submit = |edit: fn(&RadioDraft, &mut RadioSettings) -> Result<(), RadioError>| {
        let draft = (*draft).clone();
        apply.reform(move |event: SubmitEvent| {
            event.prevent_default();
            let draft = draft.clone();
            Box::new(move |settings| edit(&draft, settings))
        })
    };
    let field = |name: &'static str,
                 label: String,
                 example: &'static str,
                 part: fn(&mut RadioDraft) -> &mut String| {
        let mut shown = (*draft).clone();
        let value = part(&mut shown).clone();
        let on_input = setter(&draft).reform(move |text| {
            let mut changed = shown.clone();
            *part(&mut changed) = text;
            changed
        });
        html! { <Field {name} {label} placeholder={example} {value} {on_input} /> }
    };

    let terminal = |&Terminal { address, kind }: &Terminal| {
        let remove = apply.reform(move |_| {
            Box::new(move |settings| {
                settings
                    .terminals
                    .retain(|terminal| terminal.address != address);
                Ok(())
            })
        });
        entry(
            settings.call_sign(address).unwrap_or_default(),
            format!("{address} · {}", word("terminal", kind)),
            remove,
        )
    };
    let status = |(&code, text): (&u8, &String)| {
        entry(
            format!("{code} {text}"),
            String::new(),
            apply.reform(move |_| {
                Box::new(move |settings| {
                    settings.plan.statuses.remove(&code);
                    Ok(())
                })
            }),
        )
    };
    let on_channel = apply.reform(|(key, channel): (String, Option<RadioChannel>)| {
        Box::new(move |settings| {
            match channel.clone() {
                Some(channel) => settings.plan.channels.insert(key.clone(), channel),
                None => settings.plan.channels.remove(&key),
            };
            Ok(())
        })
    });
    let kinds = TerminalKind::ALL
        .iter()
        .map(|&kind| (kind, word("terminal", kind)))
        .collect();
    let base = (*draft).clone();
    html! {
        <div class="stack">
            <div key="problem">{(*problem).clone().map(failure)}</div>
            <div class="radio-settings" key={*saves}>
                <section class="stack">
                    <h2>{t!("organisation")}</h2>
                    <form class="card stack" onsubmit={submit(set_organisation)}>
                        <div class="row fields">{field("word", t!("call-word"), "MP", |draft| &mut draft.word)}{field("fleet", t!("fleet"), "413", |draft| &mut draft.fleet)}</div>
                        <div class="row fields">{field("range", t!("index-range"), "050-849", |draft| &mut draft.range)}{field("centre", t!("centre-range"), "050-099", |draft| &mut draft.centre)}</div>
                        <button>{t!("save-organisation")}</button>
                    </form>
                    <h2>{t!("terminals")}</h2>
                    <form class="row fields" onsubmit={submit(add_terminal)}>
                        {field("rfsi", t!("rfsi"), "722 413 150", |draft| &mut draft.address)}
                        {dropdown("terminal-kind", t!("channel-kind"), kinds, &draft.kind, setter(&draft).reform(move |kind| RadioDraft { kind, ..base.clone() }))}
                        <button>{t!("add-terminal")}</button>
                    </form>
                    <ul class="list">{for settings.terminals.iter().map(terminal)}</ul>
                </section>
                <section class="stack">
                    <h2>{t!("usual-channels")}</h2>
                    {channels(&settings.plan, &on_channel)}
                </section>
                <section class="stack">
                    <h2>{t!("own-statuses")}</h2>
                    <p class="hint">{t!("own-status-rule")}</p>
                    <form class="row fields" onsubmit={submit(add_status)}>
                        <div class="narrow">{field("code", t!("channel-number"), "30", |draft| &mut draft.code)}</div>
                        {field("meaning", t!("status-text"), "", |draft| &mut draft.status)}
                        <button>{t!("add-status")}</button>
                    </form>
                    <ul class="list">{for settings.plan.statuses.iter().map(status)}</ul>
                </section>
            </div>
        </div>
    }
}

fn set_organisation(draft: &RadioDraft, settings: &mut RadioSettings) -> Result<(), RadioError> {
    settings.organisation = if draft.word.trim().is_empty() {
        None
    } else {
        Some(draft.organisation().ok_or(RadioError::Organisation)?)
    };
    Ok(())
}

fn add_terminal(draft: &RadioDraft, settings: &mut RadioSettings) -> Result<(), RadioError> {
    settings.terminals.push(Terminal {
        address: draft.address.parse()?,
        kind: draft.kind,
    });
    Ok(())
}

fn add_status(draft: &RadioDraft, settings: &mut RadioSettings) -> Result<(), RadioError> {
    let code = draft
        .code
        .trim()
        .parse()
        .map_err(|_| RadioError::StatusNumber(u8::MAX))?;
    settings
        .plan
        .statuses
        .insert(code, draft.status.trim().into());
    Ok(())
}
