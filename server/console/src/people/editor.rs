//! The form for one person.

use stopa_domain::{Role, Timestamp, UserId};
use stopa_protocol::requests::{AddPerson, EditPerson, ListPeople};
use stopa_protocol::{ErrorCode, MIN_PASSWORD_CHARS, Person, PersonChange, PersonEdit};
use stopa_ui::controls::{
    Button, ButtonKind, Field, Form, Submit, Tone, badge, choice, dropdown, notice,
};
use stopa_ui::language::word;
use stopa_ui::{icon, t};
use web_sys::HtmlElement;
use yew::prelude::*;

use super::draft::{self, PersonDraft, PersonForm};
use super::{dogs, is_unreadable_phone, logins, skills};
use crate::context::ConsoleContext;
use crate::draft_form::use_draft_form;
use crate::state::StatusAction;

#[derive(Properties, PartialEq)]
pub struct EditorProps {
    pub console: ConsoleContext,
    /// The person to edit, or `None` for a new one.
    pub person: Option<Person>,
    pub now: Timestamp,
    /// Called when the person or one of their logins has been changed on the server.
    pub on_changed: Callback<()>,
    pub on_close: Callback<()>,
}

/// The form that adds or changes a person and their dogs, above the person's logins.
#[component]
pub fn Editor(props: &EditorProps) -> Html {
    let EditorProps {
        console, person, ..
    } = props;
    let id = person.as_ref().map(|person| person.id);
    let saved = person
        .as_ref()
        .map_or_else(draft::blank, |person| person.details.clone());
    let drafts = use_draft_form(draft::key_of(id), PersonDraft::of(&saved));
    let form = PersonForm { drafts, saved };
    let password = use_mut_ref(String::new);
    let redraw = use_force_update();
    let heading = use_node_ref();
    use_effect_with(heading.clone(), |heading| {
        if let Some(heading) = heading.cast::<HtmlElement>() {
            heading.focus().ok();
        }
    });
    // The form closes itself, so that a late answer cannot close another person's.
    let is_saved = use_state(|| false);
    use_effect_with(*is_saved, {
        let on_close = props.on_close.clone();
        move |&is_saved| {
            if is_saved {
                on_close.emit(());
            }
        }
    });

    let on_submit = console.callback({
        let form = form.clone();
        let password = password.clone();
        move |console, ()| {
            let typed = password.borrow().clone();
            save(console, &form, id, (!typed.is_empty()).then_some(typed));
        }
    });
    let on_saved = form.drafts.on_clear().reform({
        let on_changed = props.on_changed.clone();
        move |()| {
            on_changed.emit(());
            is_saved.set(true);
        }
    });
    let discard = form.drafts.on_clear().reform({
        let on_close = props.on_close.clone();
        move |_: MouseEvent| on_close.emit(())
    });
    let typed_password = password.borrow().clone();
    let on_password = Callback::from(move |text: String| {
        password.replace(text);
        redraw.force_update();
    });

    let PersonDraft { was, now } = form.content();
    let is_changed = was != now || !typed_password.is_empty();
    let (title, password_hint) = if id.is_some() {
        (form.saved.name.clone(), t!("password-unchanged"))
    } else {
        (
            t!("new-person"),
            t!("password-length", count = MIN_PASSWORD_CHARS),
        )
    };
    let roles = Role::ALL.iter().map(|&role| (role, word("role", role)));
    let memberships = [(false, t!("active")), (true, t!("retired"))];
    let ends_logins = id.is_some() && (!typed_password.is_empty() || now.retired && !was.retired);
    html! {
        <aside class="editor stack" aria-label={title.clone()}>
            <Form class="card stack" {on_submit} {on_saved}>
                <div class="row">
                    <h2 class="grow" tabindex="-1" ref={heading}>{title}</h2>
                    if is_changed {
                        {badge(Tone::Warning, t!("not-saved"))}
                    }
                    <Button label={t!("close")} icon={icon!("x")} hides_label=true kind={ButtonKind::Quiet}
                        onclick={props.on_close.reform(drop)} />
                </div>
                <div class="row fields">
                    <Field name="name" label={t!("name")} required=true value={now.name.clone()}
                        on_input={form.on(|person, text: String| person.name = text)} />
                    <Field name="phone" label={t!("phone")} kind="tel" value={now.phone.clone()}
                        on_input={form.on(|person, text: String| person.phone = text)} />
                </div>
                if is_unreadable_phone(&now.phone) {
                    {notice(Tone::Warning, t!("phone-unreadable-advice"))}
                }
                <div class="row fields">
                    <Field name="login" label={t!("login")} required=true value={now.login.clone()}
                        on_input={form.on(|person, text: String| person.login = text)} />
                    <Field name="password" label={t!("password")} kind="password" autocomplete="new-password"
                        required={id.is_none()} placeholder={password_hint} value={typed_password}
                        on_input={on_password} />
                </div>
                <div class="row fields">
                    {dropdown("role", t!("role"), roles.collect(), &now.role, form.on(|person, role: Role| person.role = role))}
                    if id.is_some() {
                        {choice(t!("membership"), memberships, Some(now.retired), &form.on(|person, retired: bool| person.retired = retired))}
                    }
                </div>
                if ends_logins {
                    {notice(Tone::Warning, t!("saving-ends-logins"))}
                }
                {skills::fields(&form, &now.skills)}
                {dogs::fields(&form, &now.dogs)}
                <div class="actions">
                    <Submit label={t!("save")} kind={ButtonKind::Primary} />
                    <Button label={t!("discard-draft")} disabled={!is_changed} onclick={discard} />
                </div>
            </Form>
            if let Some(person) = person.as_ref().filter(|person| !person.details.retired) {
                {logins::card(console, person, props.now, &props.on_changed)}
            }
        </aside>
    }
}

/// Saves a new person, or those details of the person `id` that the user has changed.
fn save(console: &ConsoleContext, form: &PersonForm, id: Option<UserId>, password: Option<String>) {
    let PersonDraft { was, now } = form.content();
    let Some(person) = id else {
        let details = now;
        return console.save(AddPerson {}, &PersonChange { details, password });
    };

    let form = form.clone();
    let edit = PersonEdit { was, now, password };
    console.save_with(EditPerson { person }, &edit, move |console, answer| {
        if let Err(problem) = answer {
            if problem.code == ErrorCode::Conflict {
                accept_as_seen(console, &form, person);
            }
            console.dispatch(StatusAction::RequestFailed(problem));
        }
    });
}

/// Counts someone else's change as seen, now that the user has been told of it. Saving again then
/// replaces it.
fn accept_as_seen(console: &ConsoleContext, form: &PersonForm, id: UserId) {
    let accept = form.drafts.on(|draft, person: Person| {
        draft.catch_up(&person.details);
        draft.was = person.details;
    });
    let people = console.api.get(ListPeople {});
    console.spawn_request(people, move |_, people: Vec<Person>| {
        if let Some(person) = people.into_iter().find(|person| person.id == id) {
            accept.emit(person);
        }
    });
}
