//! The form that corrects a row of attendance, or adds one.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use stopa_domain::{Participant, SearchId, UserId};
use stopa_protocol::requests::{AddAttendance, CorrectAttendance, ListAttendance};
use stopa_protocol::{
    Attendance, AttendanceCorrection, AttendanceEdit, ErrorCode, NewAttendance, Problem,
};
use stopa_ui::controls::{Button, ButtonKind, Field, Form, Submit, dropdown, switch};
use stopa_ui::{format, icon, t};
use web_sys::HtmlElement;
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::draft_form::{DraftForm, use_draft_form};
use crate::state::StatusAction;

/// A figure that can be corrected.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Figure {
    Called,
    Left,
    Arrived,
    Released,
    Heads,
    Field,
    Driven,
    Walked,
}

const TIMES: [Figure; 4] = [
    Figure::Called,
    Figure::Left,
    Figure::Arrived,
    Figure::Released,
];
const NUMBERS: [Figure; 4] = [Figure::Heads, Figure::Field, Figure::Driven, Figure::Walked];

impl Figure {
    /// Returns the name of the figure's field, and its label.
    fn field(self) -> (&'static str, String) {
        match self {
            Self::Called => ("called-at", t!("attendance-called")),
            Self::Left => ("left-at", t!("attendance-left")),
            Self::Arrived => ("arrived-at", t!("attendance-arrived")),
            Self::Released => ("released-at", t!("attendance-released")),
            Self::Heads => ("heads", t!("attendance-heads")),
            Self::Field => ("field-hours", t!("attendance-field")),
            Self::Driven => ("driven-km", t!("attendance-driven")),
            Self::Walked => ("walked-km", t!("attendance-walked")),
        }
    }

    /// Returns the row's figure as the text of its field.
    fn text(self, row: &Attendance) -> String {
        match self {
            Self::Called => format::for_field(row.called_at),
            Self::Left => format::for_field(row.left_at),
            Self::Arrived => format::for_field(row.arrived_at),
            Self::Released => format::for_field(row.released_at),
            Self::Heads => row.heads.to_string(),
            Self::Field => format::editable(Some((f64::from(row.field_min) / 0.6).round() / 100.0)),
            Self::Driven => format::editable(row.driven_km),
            Self::Walked => format::editable(row.walked_km),
        }
    }

    /// Puts a typed figure into a correction. An empty text goes back to the recorded figure. The
    /// error says what is wrong with the text.
    fn enter(self, text: &str, correction: &mut AttendanceCorrection) -> Result<(), String> {
        let (_, what) = self.field();
        let time = format::from_field(text);
        let number = || match format::number(text) {
            None if text.trim().is_empty() => Ok(None),
            Some(number) if number >= 0.0 => Ok(Some(number)),
            _ => Err(t!(
                "attendance-bad-number",
                what = what.as_str(),
                text = text
            )),
        };
        match self {
            Self::Called => correction.called_at = time,
            Self::Left => correction.left_at = time,
            Self::Arrived => correction.arrived_at = time,
            Self::Released => correction.released_at = time,
            Self::Heads if number()?.is_some_and(|count| count.fract() != 0.0) => {
                return Err(t!(
                    "attendance-bad-count",
                    what = what.as_str(),
                    text = text
                ));
            }
            Self::Heads => correction.heads = number()?.map(|count| count as u16),
            Self::Field => {
                correction.field_min = number()?.map(|hours| (hours * 60.0).round() as u32)
            }
            Self::Driven => correction.driven_km = number()?,
            Self::Walked => correction.walked_km = number()?,
        }
        Ok(())
    }
}

/// What has been entered in the form. A figure that was not touched is not in it.
#[derive(Clone, Default, Serialize, Deserialize)]
struct RowDraft {
    /// The row's correction as it was when the user began.
    was: AttendanceCorrection,
    /// The member of a new row.
    user: Option<UserId>,
    typed: BTreeMap<Figure, String>,
    is_absent: Option<bool>,
}

impl RowDraft {
    fn correction(&self) -> Result<AttendanceCorrection, String> {
        let mut correction = self.was.clone();
        for (figure, text) in &self.typed {
            figure.enter(text, &mut correction)?;
        }
        correction.is_absent = self.is_absent.unwrap_or(correction.is_absent);
        Ok(correction)
    }
}

/// Returns the key of a row's draft, or with `None` of a new row's.
pub fn draft_key(search: SearchId, row: Option<&Attendance>) -> String {
    match row {
        Some(row) => format!("attendance-{search}-{}-{}", row.user, row.part),
        None => format!("attendance-{search}-new"),
    }
}

#[derive(Clone, Properties, PartialEq)]
pub struct EditorProps {
    pub console: ConsoleContext,
    pub search: SearchId,
    /// The row to correct, or `None` for a new one.
    pub row: Option<Attendance>,
    /// Called with all rows whenever the server has given them.
    pub on_rows: Callback<Vec<Attendance>>,
    pub on_close: Callback<()>,
}

/// The form of one row.
#[component]
pub fn Editor(props: &EditorProps) -> Html {
    let console = &props.console;
    let row = props.row.as_ref();
    let untouched = RowDraft {
        was: row.map(|row| row.correction.clone()).unwrap_or_default(),
        ..RowDraft::default()
    };
    let is_corrected = untouched.was != AttendanceCorrection::default();
    let form = use_draft_form(draft_key(props.search, row), untouched);
    let heading = use_node_ref();
    use_effect_with(heading.clone(), |heading| {
        if let Some(heading) = heading.cast::<HtmlElement>() {
            heading.focus().ok();
        }
    });
    // The form closes itself, so that a late answer cannot close another row's.
    let is_saved = use_state(|| false);
    use_effect_with(*is_saved, {
        let on_close = props.on_close.clone();
        move |&is_saved| {
            if is_saved {
                on_close.emit(());
            }
        }
    });

    let on_submit = Callback::from({
        let props = props.clone();
        let form = form.clone();
        let is_saved = is_saved.setter();
        move |()| save(&props, &form, is_saved.clone())
    });
    let discard = form.on_clear().reform({
        let on_close = props.on_close.clone();
        move |_: MouseEvent| on_close.emit(())
    });
    let reset = form.on(|draft, _: MouseEvent| {
        draft.typed = TIMES
            .into_iter()
            .chain(NUMBERS)
            .map(|figure| (figure, String::new()))
            .collect();
        draft.is_absent = Some(false);
    });

    let draft = form.content();
    let field = |figure: Figure, kind: &'static str| {
        let (name, label) = figure.field();
        let typed = draft.typed.get(&figure).cloned();
        let value = typed
            .or_else(|| row.map(|row| figure.text(row)))
            .unwrap_or_default();
        let on_input = form.on(move |draft, text: String| {
            draft.typed.insert(figure, text);
        });
        html! { <Field {name} {label} {kind} {value} {on_input} /> }
    };
    let title = row.map_or_else(|| t!("attendance-add"), |row| row.name.clone());
    let is_absent = draft.is_absent.unwrap_or(draft.was.is_absent);
    let on_absent = form.on(|draft, is_absent: bool| draft.is_absent = Some(is_absent));
    html! {
        <Form class="card stack editor" {on_submit}>
            <div class="row">
                <h2 class="grow" tabindex="-1" ref={heading}>{title}</h2>
                <Button label={t!("close")} icon={icon!("x")} hides_label=true kind={ButtonKind::Quiet}
                    onclick={props.on_close.reform(drop)} />
            </div>
            if row.is_none() {
                {member_choice(console, &form, draft.user)}
            }
            <div class="cells">
                {for TIMES.map(|figure| field(figure, "datetime-local"))}
                {for NUMBERS.map(|figure| field(figure, "text"))}
            </div>
            if row.is_some() {
                {switch(t!("attendance-is-absent"), is_absent, on_absent)}
            }
            <div class="row tools">
                <Submit label={t!("save")} kind={ButtonKind::Primary} />
                <Button label={t!("discard-draft")} onclick={discard} />
                if is_corrected && row.is_some_and(|row| row.team.is_some()) {
                    <Button label={t!("attendance-reset")} kind={ButtonKind::Quiet} onclick={reset} />
                }
            </div>
        </Form>
    }
}

/// Draws the list of members, from which a new row's is chosen.
fn member_choice(
    console: &ConsoleContext,
    form: &DraftForm<RowDraft>,
    chosen: Option<UserId>,
) -> Html {
    let everyone = console.live.presence.values();
    let mut options: Vec<_> = everyone
        .filter(|person| person.kind == Participant::Member)
        .map(|person| (Some(person.user), person.name.clone()))
        .collect();
    options.sort_by(|a, b| format::compare_names(&a.1, &b.1));
    options.insert(0, (None, t!("attendance-choose")));
    let on_choose = form.on(|draft, user: Option<UserId>| draft.user = user);
    dropdown(
        "member",
        t!("attendance-member"),
        options,
        &chosen,
        on_choose,
    )
}

/// Sends the draft. It stays as it is unless the server takes it.
fn save(props: &EditorProps, form: &DraftForm<RowDraft>, is_saved: UseStateSetter<bool>) {
    let console = &props.console;
    let search = props.search;
    let draft = form.content();
    let figures = match draft.correction() {
        Ok(figures) => figures,
        Err(cause) => return console.show_input_error(cause),
    };

    let finish = {
        let props = props.clone();
        let form = form.clone();
        move |console: &ConsoleContext, answer: Result<Vec<Attendance>, Problem>| match answer {
            Ok(rows) => {
                props.on_rows.emit(rows);
                form.on_clear().emit(());
                is_saved.set(true);
            }
            Err(problem) => {
                if problem.code == ErrorCode::Conflict {
                    accept_as_seen(&props, &form);
                }
                console.dispatch(StatusAction::RequestFailed(problem));
            }
        }
    };
    match (&props.row, draft.user) {
        (&Some(Attendance { user, part, .. }), _) => {
            let edit = AttendanceEdit {
                was: draft.was,
                now: figures,
            };
            console.save_with(
                CorrectAttendance {
                    search,
                    person: user,
                    part,
                },
                &edit,
                finish,
            );
        }
        (None, Some(user)) => {
            console.save_with(
                AddAttendance { search },
                &NewAttendance { user, figures },
                finish,
            );
        }
        (None, None) => console.show_input_error(t!("attendance-choose")),
    }
}

/// Counts someone else's change as seen, now that the user has been told of it. Saving again then
/// replaces it.
fn accept_as_seen(props: &EditorProps, form: &DraftForm<RowDraft>) {
    let key = props.row.as_ref().map(|row| (row.user, row.part));
    let accept = form.on(|draft, current: AttendanceCorrection| draft.was = current);
    let on_rows = props.on_rows.clone();
    let answer = props.console.api.get(ListAttendance {
        search: props.search,
    });
    props
        .console
        .spawn_request(answer, move |_, rows: Vec<Attendance>| {
            if let Some(row) = rows.iter().find(|row| Some((row.user, row.part)) == key) {
                accept.emit(row.correction.clone());
            }
            on_rows.emit(rows);
        });
}
