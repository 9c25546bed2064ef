//! The unit's radio settings: its range, its terminals, its own statuses and its usual channels.

pub mod channels;
mod organisation;
mod statuses;
mod terminals;

use stopa_domain::Role;
use stopa_protocol::requests::{EditRadioSettings, GetRadioSettings};
use stopa_protocol::{RadioChannel, RadioEdit, RadioSettings};
use stopa_ui::controls::waiting;
use stopa_ui::language::current;
use stopa_ui::t;
use yew::prelude::*;

use self::channels::Channels;
use self::organisation::OrganisationForm;
use self::statuses::Statuses;
use self::terminals::Terminals;
pub use self::terminals::holder_of;
use crate::context::ConsoleContext;
use crate::stored::{Stored, use_stored};

/// What each part of the settings is handed.
#[derive(Clone, Properties, PartialEq)]
struct Settings {
    console: ConsoleContext,
    stored: Stored<RadioSettings>,
}

impl Settings {
    /// Returns a callback that saves what `change` makes of the settings. The error of `change` says
    /// what is wrong with the input.
    fn on<V: 'static>(
        &self,
        change: impl Fn(&mut RadioSettings, V) -> Result<(), String> + 'static,
    ) -> Callback<V> {
        let settings = self.clone();
        Callback::from(move |value| {
            let was = settings.stored.basis();
            let mut now = was.clone();
            match change(&mut now, value) {
                Ok(()) => settings.save(RadioEdit { was, now }),
                Err(reason) => settings.console.show_input_error(reason),
            }
        })
    }

    /// Saves an edit, unless it breaks the network's rules.
    fn save(&self, edit: RadioEdit) {
        let Self { console, stored } = self;
        match edit.now.check() {
            Ok(()) => stored.save(console, EditRadioSettings {}, &edit, edit.now.clone()),
            Err(error) => console.show_input_error(current().radio_error(error)),
        }
    }
}

/// The forms for the unit's radio settings.
#[component]
pub fn RadioSettingsForm(console: &ConsoleContext) -> Html {
    let stored = use_stored(console, GetRadioSettings {});
    let Some(stored) = stored else {
        return waiting(t!("loading"));
    };
    let plan = stored.value.plan.clone();
    let settings = Settings {
        console: console.clone(),
        stored,
    };
    let on_change = settings.on(|settings, (key, channel): (String, Option<RadioChannel>)| {
        match channel {
            Some(channel) => settings.plan.channels.insert(key, channel),
            None => settings.plan.channels.remove(&key),
        };
        Ok(())
    });
    html! {
        <fieldset class="columns radio-settings" disabled={!console.has_role(Role::Administrator)}>
            <section class="stack">
                <h2>{t!("organisation")}</h2>
                <OrganisationForm ..settings.clone() />
                <h2>{t!("terminals")}</h2>
                <Terminals ..settings.clone() />
            </section>
            <section class="stack">
                <h2>{t!("usual-channels")}</h2>
                <Channels owner="unit" {plan} {on_change} />
            </section>
            <section class="stack">
                <h2>{t!("own-statuses")}</h2>
                <Statuses ..settings.clone() />
            </section>
        </fieldset>
    }
}
