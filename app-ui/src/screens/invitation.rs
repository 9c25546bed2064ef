//! What an invitation's link opens: the form that accepts it, or why it is of no use here.

use stopa_sync::{Command, InvitationLink};
use stopa_ui::controls::{Field, Tone, failure, notice, setter, waiting};
use stopa_ui::language::explain;
use stopa_ui::login::masthead;
use stopa_ui::{format, t};
use yew::prelude::*;

use super::AppContext;

#[derive(Properties, PartialEq)]
pub struct InvitationProps {
    pub app: AppContext,
    pub link: InvitationLink,
    pub on_cancel: Callback<()>,
}

/// Says why the link is not to be used on this phone, if it is not.
fn obstacle(app: &AppContext, link: &InvitationLink) -> Option<String> {
    let name = app.view.account.as_ref()?.name.as_str();
    let joined = app.view.joined_call().map(|call| call.search.id);
    if joined.is_some() && joined == link.search() {
        Some(t!("invitation-same-search"))
    } else if app.is_guest() {
        None
    } else if link.is_for_guests {
        // A code that a member scans by mistake must not end their own login.
        Some(t!("invitation-for-guests", name = name))
    } else {
        Some(t!("invitation-logged-in", name = name))
    }
}

/// The form that accepts an invitation. It asks a guest for a name and a phone number.
#[component]
pub fn Invitation(props: &InvitationProps) -> Html {
    let InvitationProps {
        app,
        link,
        on_cancel,
    } = props;
    let AppContext { bridge, view, .. } = app;
    let known_name = view.account.as_ref().map(|account| account.name.clone());
    let name = use_state(|| known_name.unwrap_or_default());
    let phone = use_state(String::new);
    let cancel = on_cancel.reform(drop);
    if let Some(reason) = obstacle(app, link) {
        return html! {
            <main class="login">
                <form>
                    {masthead()}
                    <p role="status">{reason}</p>
                    <button type="button" class="primary" onclick={cancel}>{t!("back")}</button>
                </form>
            </main>
        };
    }

    let join = Command::Join {
        link: link.clone(),
        name: (*name).clone(),
        phone: (*phone).clone(),
    };
    let onsubmit = bridge.commands.reform(move |event: SubmitEvent| {
        event.prevent_default();
        join.clone()
    });
    let leaving_warning = view.joined_call().map(|call| {
        let title = format::title(&call.search);
        notice(Tone::Warning, t!("invitation-leaves", title = title))
    });
    let action = if link.is_for_guests {
        t!("join-search")
    } else {
        t!("log-in")
    };
    html! {
        <main class="login">
            <form {onsubmit}>
                {masthead()}
                {leaving_warning}
                if link.is_for_guests {
                    <p>{t!("guest-heading")}</p>
                    <Field
                        name="name"
                        label={t!("name")}
                        autocomplete="name"
                        required=true
                        value={(*name).clone()}
                        on_input={setter(&name)}
                    />
                    <Field
                        name="phone"
                        label={t!("phone")}
                        kind="tel"
                        autocomplete="tel"
                        value={(*phone).clone()}
                        on_input={setter(&phone)}
                    />
                    <p class="hint">{t!("guest-privacy")}</p>
                } else {
                    <p>{t!("invitation-heading", server = link.server.as_str())}</p>
                }
                {view.login_problem.as_ref().map(explain).map(failure)}
                {view.is_logging_in.then(|| waiting(t!("logging-in")))}
                <button class="primary" disabled={view.is_logging_in}>{action}</button>
                <button type="button" onclick={cancel}>{t!("cancel")}</button>
            </form>
        </main>
    }
}
