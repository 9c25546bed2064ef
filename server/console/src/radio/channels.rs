//! A radio plan's channels: the unit's usual ones, or a search's.

use stopa_domain::radio::ChannelKind;
use stopa_protocol::{RadioChannel, RadioPlan};
use stopa_ui::controls::{Field, Form, Submit, dropdown, empty};
use stopa_ui::language::{current, use_language, word};
use stopa_ui::{browser, icon, t};
use yew::prelude::*;

use crate::draft_form::use_draft_form;
use crate::pages::removable_row;

#[derive(Properties, PartialEq)]
pub struct ChannelsProps {
    /// Whose plan it is. A new channel's draft is kept under it.
    pub owner: AttrValue,
    pub plan: RadioPlan,
    /// Called with a channel's key, and with `None` if the channel is removed.
    pub on_change: Callback<(String, Option<RadioChannel>)>,
}

/// The form that adds a channel, and a plan's channels.
#[component]
pub fn Channels(props: &ChannelsProps) -> Html {
    use_language();
    let draft_key = format!("radio-channel-{}", props.owner);
    let form = use_draft_form(draft_key, RadioChannel::default());
    let on_submit = props.on_change.reform({
        let form = form.clone();
        move |()| (browser::now().0.to_string(), Some(form.content()))
    });
    let row = |(key, channel): (&String, &RadioChannel)| {
        let name = current().channel_name(channel);
        let purpose = current().channel_purpose(channel);
        let question = t!("remove-channel-question", channel = name.as_str());
        let removed = key.clone();
        let remove = props.on_change.reform(move |()| (removed.clone(), None));
        removable_row(key.clone(), name, purpose, question, remove)
    };
    let new = form.content();
    let kinds = ChannelKind::ALL
        .iter()
        .map(|&kind| (kind, word("radio-channel", kind)))
        .collect();
    let on_kind = form.on(|new, kind: ChannelKind| new.kind = kind);
    let on_number = form.on(|new, number: String| new.number = number);
    html! {
        <div class="stack">
            <Form class="card stack" {on_submit} on_saved={form.on_clear()}>
                <div class="row fields">
                    {dropdown("channel-kind", t!("channel-kind"), kinds, &new.kind, on_kind)}
                    <Field name="channel" label={t!("channel-number")} required=true
                        value={new.number.clone()} on_input={on_number} />
                </div>
                {form.field("purpose", t!("channel-purpose"), "", |new| &mut new.purpose)}
                <Submit label={t!("add-channel")} icon={icon!("plus")} />
            </Form>
            {props.plan.channels.is_empty().then(|| empty(icon!("radio"), t!("no-channels-yet")))}
            <ul class="list">{for props.plan.channels.iter().map(row)}</ul>
        </div>
    }
}
