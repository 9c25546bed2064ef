//! The unit's radio settings: its range, its terminals, its own statuses and its usual channels.

use stopa_domain::radio::{Organisation, RadioError, TerminalKind};
use stopa_protocol::{RadioChannel, RadioSettings, Terminal};
use stopa_ui::controls::{Field, dropdown, failure, setter, waiting};
use stopa_ui::language::{current, explain, word};
use stopa_ui::t;
use yew::prelude::*;

use crate::desk::Desk;
use crate::radio_channels::{channels, entry};

/// "50-849", with any dash.
fn read_range(text: &str) -> Option<[u16; 2]> {
    let (first, last) = text.split_once(['-', '–'])?;
    Some([first.trim().parse().ok()?, last.trim().parse().ok()?])
}

/// What is typed into the three forms.
#[derive(Clone, Default, PartialEq)]
struct Typed {
    word: String,
    fleet: String,
    range: String,
    centre: String,
    address: String,
    kind: TerminalKind,
    code: String,
    status: String,
}

impl Typed {
    fn of(settings: &RadioSettings, kind: TerminalKind) -> Self {
        let (Some(own), write) = (&settings.organisation, |[first, last]: [u16; 2]| {
            format!("{first:03}-{last:03}")
        }) else {
            return Self::default();
        };
        Self {
            word: own.word.clone(),
            fleet: own.fleet.to_string(),
            range: write(own.range),
            centre: own.centre.map(write).unwrap_or_default(),
            kind,
            ..Self::default()
        }
    }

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

type Edit = Box<dyn Fn(&mut RadioSettings) -> Result<(), RadioError>>;

/// Each change is checked and saved at once.
#[component]
pub fn RadioSettingsForm(desk: &Desk) -> Html {
    let saved = use_state(|| None::<RadioSettings>);
    let typed = use_state(Typed::default);
    let problem = use_state(|| None::<String>);
    let saves = use_state(|| 0);
    let request = Callback::from({
        let api = desk.api.clone();
        let saved = saved.setter();
        let typed = typed.clone();
        let problem = problem.setter();
        let saves = saves.clone();
        move |new: Option<RadioSettings>| {
            let api = api.clone();
            let saved = saved.clone();
            let typed = typed.clone();
            let problem = problem.clone();
            let saves = saves.clone();
            wasm_bindgen_futures::spawn_local(async move {
                let answer = if new.is_some() {
                    api.send("PUT", "/radio".into(), &new).await
                } else {
                    api.get("/radio".into()).await
                };
                problem.set(answer.as_ref().err().map(explain));
                if let Ok(settings) = answer {
                    typed.set(Typed::of(&settings, typed.kind));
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
        move |edit: Edit| {
            let mut new = settings.clone();
            match edit(&mut new).and_then(|()| new.check()) {
                Ok(()) => request.emit(Some(new)),
                Err(error) => problem.set(Some(current().radio_error(error))),
            }
        }
    });
    let submit = |edit: fn(&Typed, &mut RadioSettings) -> Result<(), RadioError>| {
        let typed = (*typed).clone();
        apply.reform(move |event: SubmitEvent| {
            event.prevent_default();
            let typed = typed.clone();
            Box::new(move |settings| edit(&typed, settings))
        })
    };
    let field = |name: &'static str,
                 label: String,
                 example: &'static str,
                 part: fn(&mut Typed) -> &mut String| {
        let mut own = (*typed).clone();
        let value = part(&mut own).clone();
        let on_input = setter(&typed).reform(move |text| {
            let mut own = own.clone();
            *part(&mut own) = text;
            own
        });
        html! { <Field {name} {label} placeholder={example} {value} {on_input} /> }
    };
    let terminal = |&Terminal { address, kind }: &Terminal| {
        let remove = apply.reform(move |_| {
            Box::new(move |own| {
                own.terminals.retain(|own| own.address != address);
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
                Box::new(move |own| {
                    own.plan.statuses.remove(&code);
                    Ok(())
                })
            }),
        )
    };
    let on_channel = apply.reform(|(key, channel): (String, Option<RadioChannel>)| {
        Box::new(move |own| {
            own.plan.channels.remove(&key);
            own.plan
                .channels
                .extend(channel.clone().map(|channel| (key.clone(), channel)));
            Ok(())
        })
    });
    let kinds = TerminalKind::ALL
        .iter()
        .map(|&kind| (kind, word("terminal", kind)))
        .collect();
    let base = (*typed).clone();
    html! {
        <div class="stack">
            <div key="problem">{(*problem).clone().map(failure)}</div>
            <div class="radio-settings" key={*saves}>
                <section class="stack">
                    <h2>{t!("organisation")}</h2>
                    <form class="card stack" onsubmit={submit(set_organisation)}>
                        <div class="row fields">{field("word", t!("call-word"), "MP", |own| &mut own.word)}{field("fleet", t!("fleet"), "413", |own| &mut own.fleet)}</div>
                        <div class="row fields">{field("range", t!("index-range"), "050-849", |own| &mut own.range)}{field("centre", t!("centre-range"), "050-099", |own| &mut own.centre)}</div>
                        <button>{t!("save-organisation")}</button>
                    </form>
                    <h2>{t!("terminals")}</h2>
                    <form class="row fields" onsubmit={submit(add_terminal)}>
                        {field("rfsi", t!("rfsi"), "722 413 150", |own| &mut own.address)}
                        {dropdown("terminal-kind", t!("channel-kind"), kinds, &typed.kind, setter(&typed).reform(move |kind| Typed { kind, ..base.clone() }))}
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
                        <div class="narrow">{field("code", t!("channel-number"), "30", |own| &mut own.code)}</div>
                        {field("meaning", t!("status-text"), "", |own| &mut own.status)}
                        <button>{t!("add-status")}</button>
                    </form>
                    <ul class="list">{for settings.plan.statuses.iter().map(status)}</ul>
                </section>
            </div>
        </div>
    }
}

fn set_organisation(typed: &Typed, settings: &mut RadioSettings) -> Result<(), RadioError> {
    settings.organisation = if typed.word.trim().is_empty() {
        None
    } else {
        Some(typed.organisation().ok_or(RadioError::Organisation)?)
    };
    Ok(())
}

fn add_terminal(typed: &Typed, settings: &mut RadioSettings) -> Result<(), RadioError> {
    settings.terminals.push(Terminal {
        address: typed.address.parse()?,
        kind: typed.kind,
    });
    Ok(())
}

fn add_status(typed: &Typed, settings: &mut RadioSettings) -> Result<(), RadioError> {
    let code = typed
        .code
        .trim()
        .parse()
        .map_err(|_| RadioError::StatusNumber(u8::MAX))?;
    settings
        .plan
        .statuses
        .insert(code, typed.status.trim().into());
    Ok(())
}
