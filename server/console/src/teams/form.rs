//! The form that adds a team, or edits one.

use serde::{Deserialize, Serialize};
use stopa_domain::{SearchId, TeamKind, UserId};
use stopa_protocol::requests::{AddTeam, ChangeTeam};
use stopa_protocol::{
    CHECK_IN_MIN_RANGE, ErrorCode, MAX_TEAM_HEADS, NewTeam, Team, TeamChange, TeamProfile,
};
use stopa_ui::controls::{Button, ButtonKind, Field, Form, Submit, dropdown, setter};
use stopa_ui::language::word;
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::sources;
use crate::context::ConsoleContext;
use crate::dialog::Dialog;
use crate::draft_form::{DraftForm, use_draft_form};
use crate::state::StatusAction;

/// What the form holds. The numbers are kept as they were typed.
#[derive(Clone, Serialize, Deserialize)]
struct TeamDraft {
    /// The profile that the typing began from, by which only what has changed is sent.
    was: TeamProfile,
    profile: TeamProfile,
    heads: String,
    check_in_min: String,
    source: Option<UserId>,
}

impl TeamDraft {
    fn of(profile: &TeamProfile) -> Self {
        Self {
            was: profile.clone(),
            profile: profile.clone(),
            heads: profile.heads.to_string(),
            check_in_min: profile.check_in_min.to_string(),
            source: None,
        }
    }

    /// Returns the profile as it has been entered, or what is wrong with one of its numbers.
    fn entered(&self) -> Result<TeamProfile, String> {
        let count = |text: &str, what: String, range: std::ops::RangeInclusive<u16>| {
            let number = text.trim().parse::<u16>().ok();
            number
                .filter(|number| range.contains(number))
                .ok_or_else(|| {
                    t!(
                        "team-number-range",
                        what = what,
                        least = *range.start(),
                        most = *range.end()
                    )
                })
        };
        Ok(TeamProfile {
            heads: count(&self.heads, t!("team-heads"), 1..=MAX_TEAM_HEADS)?,
            check_in_min: count(
                &self.check_in_min,
                t!("team-check-in-min"),
                CHECK_IN_MIN_RANGE,
            )?,
            ..self.profile.clone()
        })
    }
}

#[derive(Properties, PartialEq)]
pub struct AddTeamProps {
    pub console: ConsoleContext,
    pub search: SearchId,
}

/// The button that opens the form for a new team.
#[component]
pub fn AddTeamButton(AddTeamProps { console, search }: &AddTeamProps) -> Html {
    let search = *search;
    let is_open = use_state(|| false);
    // A head count that nobody has thought about would make a crew of twelve one person.
    let blank = TeamDraft {
        heads: String::new(),
        ..TeamDraft::of(&TeamProfile::new("", TeamKind::Line, 1))
    };
    let form = use_draft_form(format!("new team of {search}"), blank);
    let close = setter(&is_open).reform(|()| false);
    let on_submit = console.callback({
        let form = form.clone();
        move |console, ()| add(console, search, &form.content())
    });

    let mut devices = vec![(None, t!("team-no-device"))];
    let on_offer = sources::on_offer(console, None).into_iter();
    devices.extend(on_offer.map(|(user, text)| (Some(user), text)));
    let on_source = form.on(|draft, source: Option<UserId>| draft.source = source);
    html! {
        <>
            <Button label={t!("add-team")} icon={icon!("user-plus")} class="add-team"
                onclick={setter(&is_open).reform(|_| true)} />
            if *is_open {
                <Dialog title={t!("new-team")} on_close={close.clone()}>
                    <Form class="stack" {on_submit} on_saved={finish(&form, &close)}>
                        {fields(&form)}
                        {dropdown("team-source", t!("team-device"), devices, &form.content().source, on_source)}
                        <Submit label={t!("add-team-confirm")} kind={ButtonKind::Primary} />
                    </Form>
                </Dialog>
            }
        </>
    }
}

fn add(console: &ConsoleContext, search: SearchId, draft: &TeamDraft) {
    let profile = match draft.entered() {
        Ok(profile) => profile,
        Err(reason) => return console.show_input_error(reason),
    };
    // The list no longer shows a device that has meanwhile gone to work, so neither does the team
    // get it.
    let on_offer = sources::on_offer(console, None);
    let source = draft
        .source
        .filter(|source| on_offer.iter().any(|(user, _)| user == source));
    let new = NewTeam { profile, source };
    console.save_with(AddTeam { search }, &new, |console, answer| {
        // The team comes as an event, so a lost answer is no loss.
        if let Err(problem) = answer
            && problem.code != ErrorCode::AlreadyDone
        {
            console.dispatch(StatusAction::RequestFailed(problem));
        }
    });
}

#[derive(Properties, PartialEq)]
pub struct EditTeamProps {
    pub console: ConsoleContext,
    pub team: Team,
}

/// The button that opens the form for a team's profile.
#[component]
pub fn EditTeam(EditTeamProps { console, team }: &EditTeamProps) -> Html {
    let is_open = use_state(|| false);
    let key = format!("team {} of {}", team.id, team.search);
    let form = use_draft_form(key, TeamDraft::of(&team.profile));
    let close = setter(&is_open).reform(|()| false);
    let request = ChangeTeam {
        search: team.search,
        team: team.id,
    };
    let on_submit = console.callback({
        let form = form.clone();
        move |console, ()| {
            let draft = form.content();
            match draft.entered() {
                Ok(new) => console.save(request.clone(), &TeamChange::between(&draft.was, &new)),
                Err(reason) => console.show_input_error(reason),
            }
        }
    });
    html! {
        <>
            <Button label={t!("edit-team")} icon={icon!("pencil")} hides_label=true
                kind={ButtonKind::Quiet} onclick={setter(&is_open).reform(|_| true)} />
            if *is_open {
                <Dialog title={team.profile.name.clone()} on_close={close.clone()}>
                    <Form class="stack" {on_submit} on_saved={finish(&form, &close)}>
                        {fields(&form)}
                        <Submit label={t!("save-team")} kind={ButtonKind::Primary} />
                    </Form>
                </Dialog>
            }
        </>
    }
}

/// Returns a callback that forgets the draft and closes the dialog.
fn finish(form: &DraftForm<TeamDraft>, close: &Callback<()>) -> Callback<()> {
    let clear = form.on_clear();
    let close = close.clone();
    Callback::from(move |()| {
        close.emit(());
        clear.emit(());
    })
}

/// Draws the fields of a profile.
fn fields(form: &DraftForm<TeamDraft>) -> Html {
    let draft = form.content();
    let kinds = TeamKind::ALL.iter();
    let kinds = kinds.map(|&kind| (kind, word("team-kind", kind))).collect();
    let on_kind = form.on(|draft, kind: TeamKind| {
        draft.profile.kind = kind;
        if draft.heads.is_empty() && !kind.is_abreast() {
            draft.heads = "1".into();
        }
    });
    html! {
        <>
            <Field name="team-name" label={t!("team-name")} required=true value={draft.profile.name}
                on_input={form.on(|draft, name: String| draft.profile.name = name)} />
            <div class="pair">
                {dropdown("team-kind", t!("kind-of-team"), kinds, &draft.profile.kind, on_kind)}
                <Field name="team-heads" label={t!("team-heads")} required=true value={draft.heads}
                    on_input={form.on(|draft, heads: String| draft.heads = heads)} />
                {form.field("team-leader", t!("team-leader"), "", |draft| &mut draft.profile.leader)}
                {form.field("team-phone", t!("team-phone"), "", |draft| &mut draft.profile.leader_phone)}
                {form.field("team-organisation", t!("team-organisation"), "", |draft| &mut draft.profile.organisation)}
                {form.field("team-call-sign", t!("briefing-call-sign"), "", |draft| &mut draft.profile.call_sign)}
                {form.field("team-channel", t!("team-channel"), "", |draft| &mut draft.profile.channel)}
                {form.field("team-check-in", t!("team-check-in-min"), "", |draft| &mut draft.check_in_min)}
            </div>
        </>
    }
}
