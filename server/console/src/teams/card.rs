//! What a team's line shows when it is open.

use stopa_domain::{PageState, Participant, TaskProgress, Timestamp, is_live};
use stopa_protocol::requests::{CancelPage, DownloadBriefing, WithdrawAssignment};
use stopa_protocol::{Assignment, Page, Presence, Thread};
use stopa_ui::controls::{
    Button, ButtonKind, Confirm, Tone, badge, fold, phone_link, status_badge,
};
use stopa_ui::language::word;
use stopa_ui::places::InWords;
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::standing::Standing;
use super::{advice, arrival, contact_ages, is_silent};
use crate::context::ConsoleContext;
use crate::files::on_download;
use crate::state::NavigationAction;
use crate::steps::latest_radio_status;

/// Draws where a team is, its tasks, what it could do next, and the ways to reach it.
pub fn card(console: &ConsoleContext, team: &Standing, now: Timestamp) -> Html {
    let presence = team.presence;
    let position = presence.last_fix.map(|fix| fix.position);
    let user = team.user();
    let may_be_out = console
        .search()
        .is_some_and(|search| search.may_have_teams_out(now));
    let show = console.callback(move |console, _| console.show_team(user));
    let thread = Thread::Person(user);
    let write = console.on_click(NavigationAction::SetThread(Some(thread)));
    let silence = if presence.kind.has_no_app() {
        t!("tracker-silent")
    } else {
        t!("silent-too-long")
    };
    let more = html! {
        <>
            {advice::other_suggestions(console, team)}
            {advice::unit_choice(console, team)}
        </>
    };
    html! {
        <div class="team-card stack">
            <div class="row">
                {badges(console, team, now)}
                <span class="grow" />
                {phone_link(&presence.phone)}
                <Button label={t!("show-on-map")} icon={icon!("locate")} hides_label=true
                    kind={ButtonKind::Quiet} disabled={position.is_none()} onclick={show} />
                if presence.kind == Participant::Member {
                    <Button label={t!("write-to-team")} icon={icon!("message-square")}
                        hides_label=true kind={ButtonKind::Quiet} onclick={write} />
                }
                if !presence.kind.has_no_app() && may_be_out {
                    {stand_down(console, team.page, presence)}
                }
            </div>
            <div class="facts">
                {position.map(|position| html! { <span><InWords {position} /></span> })}
                {team.arrival.map(|estimate| html! { <small>{arrival(estimate, now)}</small> })}
                if presence.kind != Participant::Radio {
                    <small>{contact_ages(presence, now)}</small>
                }
                {latest_radio_status(console, team.user())}
                {advice::shift(console, team)}
            </div>
            if is_silent(presence, now) && !console.is_closed() {
                <p class="notice">{silence}</p>
            }
            {team.tasks.iter().map(|given| task(console, given)).collect::<Html>()}
            {advice::best_suggestion(console, team)}
            if !console.is_closed() {
                {fold(t!("more-for-team"), more)}
            }
        </div>
    }
}

fn badges(console: &ConsoleContext, team: &Standing, now: Timestamp) -> Html {
    let presence = team.presence;
    html! {
        <>
            if presence.kind == Participant::Member {
                {status_badge(presence.status)}
            } else {
                {badge(Tone::Plain, word("participant", presence.kind))}
            }
            if presence.kind == Participant::Member && team.page.state == PageState::Arrived {
                {badge(Tone::Good, t!("page-arrived"))}
            }
            if presence.last_contact.is_some_and(|at| is_live(at, now)) {
                {badge(Tone::Good, t!("live"))}
            } else if !console.is_closed() && presence.kind != Participant::Radio {
                {badge(Tone::Warning, t!("not-live"))}
            }
        </>
    }
}

/// Draws the button that takes a team out of the search, or cancels a page that has no answer yet.
pub fn stand_down(console: &ConsoleContext, page: &Page, presence: &Presence) -> Html {
    let name = presence.label();
    let (label, question) = if page.state.has_joined() {
        (t!("stand-down"), t!("stand-down-question", name = name))
    } else {
        (t!("cancel-page"), t!("cancel-page-question", name = name))
    };
    let request = CancelPage {
        search: page.search,
        page: page.id,
    };
    let disabled = !page.state.has_joined() && !page.state.awaits_answer();
    html! {
        <Confirm {label} {question} answer={t!("stand-down-confirm")} icon={icon!("user-x")}
            hides_label=true kind={ButtonKind::Quiet} {disabled}
            on_confirm={console.callback(move |console, ()| console.save(request.clone(), &()))} />
    }
}

fn task(console: &ConsoleContext, task: &Assignment) -> Html {
    let search = task.search;
    let assignment = task.id;
    let name = task.sector.name.clone();
    let progress = if task.is_in_hand() {
        task.progress
    } else {
        TaskProgress::Finished
    };
    let show = console.callback(move |console, _| console.show_sector(name.clone()));
    let download = on_download(console, move |language, utc_offset_minutes| {
        DownloadBriefing {
            search,
            assignment,
            language,
            utc_offset_minutes,
        }
    });
    html! {
        <div class="row" key={task.id.to_string()}>
            <button onclick={show}>{icon!("locate")}{&task.sector.name}</button>
            <small class="grow">{word("task", progress)}</small>
            <button class="quiet" onclick={download}>{icon!("file-text")}{t!("briefing")}</button>
            {take_back(console, task)}
        </div>
    }
}

/// Draws the button that takes a task back from its team, which is told at once.
pub fn take_back(console: &ConsoleContext, task: &Assignment) -> Html {
    let question = t!(
        "take-back-question",
        team = console.name_of(task.user),
        sector = task.sector.name.as_str()
    );
    let request = WithdrawAssignment {
        search: task.search,
        assignment: task.id,
    };
    html! {
        <Confirm label={t!("take-back")} {question} answer={t!("take-back-confirm")}
            kind={ButtonKind::Quiet} disabled={!task.is_in_hand() || console.is_closed()}
            on_confirm={console.callback(move |console, ()| console.save(request.clone(), &()))} />
    }
}
