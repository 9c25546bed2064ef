//! The text field.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use web_sys::{HtmlInputElement, HtmlTextAreaElement};
use yew::prelude::*;

use super::{CATCH_UP_MS, FormState, Question};
use crate::saving::{SaveState, Saves, use_saves};
use crate::{browser, icon, t};

#[derive(Properties, PartialEq)]
pub struct FieldProps {
    pub name: AttrValue,
    pub label: AttrValue,
    pub value: AttrValue,
    /// The `type` of the input, or `textarea`.
    #[prop_or(AttrValue::Static("text"))]
    pub kind: AttrValue,
    #[prop_or(AttrValue::Static("off"))]
    pub autocomplete: AttrValue,
    #[prop_or_default]
    pub placeholder: Option<AttrValue>,
    #[prop_or_default]
    pub required: bool,
    /// Called with the text at each key.
    #[prop_or_default]
    pub on_input: Option<Callback<String>>,
    /// Called with the text when the field is left after a change, or Enter is pressed.
    #[prop_or_default]
    pub on_commit: Option<Callback<String>>,
}

/// Returns the text of the input or the text area that `event` comes from.
fn text_of(event: &Event) -> String {
    if let Some(input) = event.target_dyn_into::<HtmlInputElement>() {
        input.value()
    } else if let Some(area) = event.target_dyn_into::<HtmlTextAreaElement>() {
        area.value()
    } else {
        String::new()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Typing,
    /// The value has changed before the typed text was saved, and the user is asked which is to
    /// stand.
    Conflict,
    Committed,
}

/// What the user has typed, which is shown in place of the field's value.
#[derive(Clone, PartialEq)]
struct Entry {
    text: AttrValue,
    /// The values that are not someone else's change: that at the first key, and those that this
    /// field has sent since.
    known: Vec<AttrValue>,
    stage: Stage,
}

/// What a field's event handlers work on.
#[derive(Clone)]
struct Editor {
    entry: Rc<RefCell<Option<Entry>>>,
    saves: Saves,
    redraw: UseForceUpdateHandle,
    value: AttrValue,
    on_commit: Option<Callback<String>>,
    /// Whether the field's owner hears each key, so that its value changes with the typing.
    is_mirrored: bool,
}

impl Editor {
    fn stage(&self) -> Option<Stage> {
        self.entry.borrow().as_ref().map(|entry| entry.stage)
    }

    /// Whether the text that is shown was committed and refused, or given up.
    fn is_refused(&self) -> bool {
        self.stage() == Some(Stage::Committed) && self.saves.state() == Some(SaveState::Refused)
    }

    fn set_stage(&self, stage: Stage) {
        if let Some(entry) = &mut *self.entry.borrow_mut() {
            entry.stage = stage;
        }
        self.redraw.force_update();
    }

    fn type_text(&self, text: &str) {
        let known = match self.entry.take() {
            Some(earlier) if earlier.stage == Stage::Typing => earlier.known,
            // Several earlier texts may still be on their way.
            Some(earlier) if self.saves.is_pending() => {
                [earlier.known, vec![self.value.clone(), earlier.text]].concat()
            }
            Some(earlier) => vec![self.value.clone(), earlier.text],
            None => vec![self.value.clone()],
        };
        self.entry.replace(Some(Entry {
            text: text.to_owned().into(),
            known,
            stage: Stage::Typing,
        }));
        self.redraw.force_update();
    }

    /// Commits what has been typed, unless someone else has changed the value meanwhile.
    fn finish(&self) {
        let entry = self.entry.borrow().clone();
        let Some(entry) = entry.filter(|entry| entry.stage == Stage::Typing) else {
            return;
        };
        if self.is_contested(&entry) {
            self.ask_which_stands();
        } else {
            self.commit();
        }
    }

    /// Whether someone else has changed the value, and not to the entry's text.
    fn is_contested(&self, entry: &Entry) -> bool {
        let is_value = |text: &AttrValue| text.trim() == self.value.trim();
        !(self.is_mirrored || entry.text == self.value || entry.known.iter().any(is_value))
    }

    /// Shows the other writer's value beside the typed text. From then on the user knows it.
    fn ask_which_stands(&self) {
        if let Some(entry) = &mut *self.entry.borrow_mut() {
            entry.known.push(self.value.clone());
        }
        self.set_stage(Stage::Conflict);
    }

    fn commit(&self) {
        let entry = self.entry.borrow().clone();
        self.set_stage(Stage::Committed);
        if let Some((entry, on_commit)) = entry.zip(self.on_commit.as_ref()) {
            // What becomes of an earlier text says nothing about this one.
            self.saves.forget();
            self.saves.run(&|| on_commit.emit(entry.text.to_string()));
        }
    }

    /// Shows the field's value again.
    fn drop_entry(&self) {
        if self.entry.take().is_some() {
            self.redraw.force_update();
        }
    }

    /// Drops an entry that the value has caught up with. If that is yet to happen, it returns the
    /// timer that drops the entry anyway. An entry that has lost to another writer asks which stands.
    fn settle(self) -> Option<Timeout> {
        let entry = self.entry.borrow().clone()?;
        let has_caught_up = !entry.known.contains(&self.value);
        match (entry.stage, self.saves.state()) {
            (Stage::Committed, Some(SaveState::Saved)) if !has_caught_up => {
                return Some(Timeout::new(CATCH_UP_MS, move || self.drop_entry()));
            }
            (Stage::Committed, Some(SaveState::Saved) | None) => self.drop_entry(),
            (Stage::Committed, Some(SaveState::Refused)) if self.is_contested(&entry) => {
                self.ask_which_stands();
            }
            _ => {}
        }
        None
    }
}

/// A text field with a label.
///
/// It keeps what is being typed, whatever renders meanwhile. With `on_commit`, it shows that until
/// it is saved, and says whether it is. Escape goes back to the value.
#[component]
pub fn Field(props: &FieldProps) -> Html {
    let editor = Editor {
        entry: use_mut_ref(|| None),
        saves: use_saves(),
        redraw: use_force_update(),
        value: props.value.clone(),
        on_commit: props.on_commit.clone(),
        is_mirrored: props.on_input.is_some(),
    };
    let stage = editor.stage();
    let saving = editor.saves.state();
    use_effect_with((props.value.clone(), stage, saving), {
        let editor = editor.clone();
        move |_| {
            let timer = editor.settle();
            move || drop(timer)
        }
    });
    // An owner that empties its value has sent it.
    use_effect_with(props.value.is_empty(), {
        let editor = editor.clone();
        move |&is_empty| {
            let is_blank = |entry: &Entry| entry.text.trim().is_empty();
            let has_text = editor
                .entry
                .borrow()
                .as_ref()
                .is_some_and(|entry| !is_blank(entry));
            if is_empty && editor.is_mirrored && has_text {
                editor.drop_entry();
            }
        }
    });
    let saves_itself = props.on_commit.is_some() && !editor.is_mirrored;
    let is_uncommitted = saves_itself && matches!(stage, Some(Stage::Typing | Stage::Conflict));
    browser::use_warning_on_leaving(is_uncommitted);
    let readonly = use_context::<FormState>().is_some_and(FormState::is_pending);

    let oninput = Callback::from({
        let editor = editor.clone();
        let on_input = props.on_input.clone();
        move |event: InputEvent| {
            let text = text_of(&event);
            editor.type_text(&text);
            if let Some(on_input) = &on_input {
                on_input.emit(text);
            }
        }
    });
    let finish = Callback::from({
        let editor = editor.clone();
        move |()| editor.finish()
    });
    // A field for a date reports a change at each key.
    let is_date = props.kind.starts_with("date");
    let onchange = (!is_date).then(|| finish.reform(|_: Event| ()));
    let onblur = finish.reform(|_: FocusEvent| ());
    let is_multiline = props.kind == "textarea";
    let onkeydown = Callback::from({
        let editor = editor.clone();
        move |event: KeyboardEvent| match event.key().as_str() {
            "Enter" if !is_multiline && editor.is_refused() => editor.commit(),
            "Enter" if !is_multiline => editor.finish(),
            "Escape" if saves_itself && !editor.saves.is_pending() => {
                editor.drop_entry();
                editor.saves.forget();
            }
            _ => {}
        }
    });

    let FieldProps {
        name,
        label,
        kind,
        autocomplete,
        placeholder,
        required,
        ..
    } = props;
    let entry = editor.entry.borrow().clone();
    let value = entry.map_or_else(|| props.value.clone(), |entry| entry.text);
    let saving = saving.filter(|_| !is_uncommitted);
    let invalid = (saving == Some(SaveState::Refused)).then_some("true");
    let mark = if is_uncommitted {
        editing_mark()
    } else {
        saving.map(SaveState::mark).unwrap_or_default()
    };
    let question = (stage == Some(Stage::Conflict)).then(|| conflict(&editor, label, &value));
    html! {
        <label class="field" data-save={saving.map(SaveState::as_str)}>
            <span>{label}</span>
            if is_multiline {
                <textarea {name} rows="3" {placeholder} {readonly} aria-invalid={invalid} {value}
                    {oninput} {onchange} {onblur} {onkeydown} />
            } else {
                <input {name} type={kind} {autocomplete} {placeholder} required={*required}
                    {readonly} aria-invalid={invalid} {value}
                    {oninput} {onchange} {onblur} {onkeydown} />
            }
            {mark}
            {question.unwrap_or_default()}
        </label>
    }
}

/// Renders the mark of a field that will be saved when it is left.
fn editing_mark() -> Html {
    let text = t!("saved-on-leaving");
    html! {
        <small class="save-mark editing" title={text.clone()}>
            {icon!("pencil")}<span>{text}</span>
        </small>
    }
}

/// Renders the question whether the typed text is to replace someone else's.
fn conflict(editor: &Editor, label: &str, typed: &str) -> Html {
    let text = t!(
        "field-conflict",
        what = label,
        theirs = editor.value.as_str(),
        yours = typed
    );
    let on_confirm = Callback::from({
        let editor = editor.clone();
        move |()| editor.commit()
    });
    let on_cancel = Callback::from({
        let editor = editor.clone();
        move |()| editor.drop_entry()
    });
    html! {
        <Question {text} answer={t!("save-mine")} refusal={t!("keep-theirs")}
            {on_confirm} {on_cancel} />
    }
}
