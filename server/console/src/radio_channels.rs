//! A radio plan's channels: the unit's usual ones, or a search's.

use stopa_domain::radio::ChannelKind;
use stopa_protocol::{RadioChannel, RadioPlan};
use stopa_ui::controls::{Field, dropdown, setter};
use stopa_ui::language::{current, word};
use stopa_ui::{browser, t};
use yew::prelude::*;

/// Draws a plan's channels and a form for a new one. `on_change` is given a channel's key, and
/// `None` if it is removed.
pub fn channels(plan: &RadioPlan, on_change: &Callback<(String, Option<RadioChannel>)>) -> Html {
    let row = |(key, channel): (&String, &RadioChannel)| {
        let key = key.clone();
        entry(
            current().channel_name(channel),
            current().channel_purpose(channel),
            on_change.reform(move |_| (key.clone(), None)),
        )
    };
    let on_add = on_change.reform(|channel| (browser::now().0.to_string(), Some(channel)));
    html! { <div class="stack"><ul class="list">{for plan.channels.iter().map(row)}</ul><NewChannel {on_add} /></div> }
}

/// Draws a row of a list, with a button that removes it.
pub fn entry(name: String, detail: String, on_remove: Callback<MouseEvent>) -> Html {
    html! { <li><div class="row"><span class="grow"><strong>{name}</strong>{" "}<small>{detail}</small></span><button type="button" class="quiet" onclick={on_remove}>{t!("remove")}</button></div></li> }
}

#[derive(Properties, PartialEq)]
struct ChannelProps {
    on_add: Callback<RadioChannel>,
}

/// The form that adds a channel.
#[component]
fn NewChannel(ChannelProps { on_add }: &ChannelProps) -> Html {
    let kind = use_state(ChannelKind::default);
    let number = use_state(String::new);
    let purpose = use_state(String::new);
    let added = use_state(|| 0);
    let onsubmit = on_add.reform({
        let kind = *kind;
        let number = number.clone();
        let purpose = purpose.clone();
        let added = added.clone();
        move |event: SubmitEvent| {
            event.prevent_default();
            let channel = RadioChannel {
                kind,
                number: (*number).clone(),
                purpose: (*purpose).clone(),
            };
            number.set(String::new());
            purpose.set(String::new());
            added.set(*added + 1);
            channel
        }
    });
    let kinds = ChannelKind::ALL
        .iter()
        .map(|&kind| (kind, word("radio-channel", kind)))
        .collect();
    html! {
        <div>
            <form class="card stack" key={*added} {onsubmit}>
                <div class="row fields">
                    {dropdown("channel-kind", t!("channel-kind"), kinds, &*kind, setter(&kind))}
                    <Field name="channel" label={t!("channel-number")} required=true value={(*number).clone()} on_input={setter(&number)} />
                </div>
                <div class="row fields">
                    <Field name="purpose" label={t!("channel-purpose")} value={(*purpose).clone()} on_input={setter(&purpose)} />
                    <button>{t!("add-channel")}</button>
                </div>
            </form>
        </div>
    }
}
