//! What a team's line shows when it is open.

use stopa_domain::{PageState, Participant, Timestamp, is_live};
use stopa_protocol::requests::{CancelPage, StandDownTeam, WithdrawAssignment};
use stopa_protocol::{Assignment, Page, Presence, Team, Thread};
use stopa_ui::controls::{
    Button, ButtonKind, Confirm, Tone, badge, fold, phone_link, status_badge,
};
use stopa_ui::language::word;
use stopa_ui::places::InWords;
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::contact::ages;
use super::form::EditTeam;
use super::standing::Standing;
use super::{advice, arrival, check_ins, sources};
use crate::context::ConsoleContext;
use crate::state::NavigationAction;
use crate::steps::latest_radio_status;

/// Draws where a team is, its tasks, what it could do next, and the ways to reach it.
pub fn card(console: &ConsoleContext, team: &Standing, now: Timestamp) -> Html {
    let position = team.watch.fix.map(|fix| fix.position);
    let user = team.user();
    let may_be_out = console
        .search()
        .is_some_and(|search| search.may_have_teams_out(now));
    let show = console.callback(move |console, _| console.show_team(user));
    let is_member = |device: &&&Presence| device.kind == Participant::Member;
    let write = team.devices.iter().find(is_member).map(|member| {
        console.on_click(NavigationAction::SetThread(Some(Thread::Person(
            member.user,
        ))))
    });
    let silence = if team.devices.iter().all(|device| device.kind.has_no_app()) {
        t!("tracker-silent")
    } else {
        t!("silent-too-long")
    };
    let more = html! {
        <>
            {advice::other_suggestions(console, team)}
            {sources::view(console, team.team, now)}
        </>
    };
    html! {
        <div class="team-card stack">
            <div class="row">
                {badges(console, team, now)}
                <span class="grow" />
                {phone_link(console.phone_of(team.team))}
                <Button label={t!("show-on-map")} icon={icon!("locate")} hides_label=true
                    kind={ButtonKind::Quiet} disabled={position.is_none()} onclick={show} />
                if let Some(onclick) = write {
                    <Button label={t!("write-to-team")} icon={icon!("message-square")}
                        hides_label=true kind={ButtonKind::Quiet} {onclick} />
                }
                <EditTeam console={console.clone()} team={team.team.clone()} />
                if may_be_out {
                    {stand_team_down(console, team)}
                }
            </div>
            <div class="facts">
                <small>{summary(team.team)}</small>
                {position.map(|position| html! { <span><InWords {position} /></span> })}
                {team.arrival.map(|estimate| html! { <small>{arrival(estimate, now)}</small> })}
                <small>{ages(team.watch.last_contact, team.watch.fix, now)}</small>
                {latest_radio_status(console, team.user())}
                {advice::shift(console, team)}
            </div>
            if team.is_silent(now) && !console.is_closed() {
                <p class="notice">{silence}</p>
            }
            {crate::tasks::of_team(console, user)}
            {advice::best_suggestion(console, team)}
            if !console.is_closed() {
                {check_ins::view(console, team, now)}
                {fold(t!("more-for-team"), more)}
            }
        </div>
    }
}

/// Describes a team in one line: its kind, its size, and who it is.
fn summary(team: &Team) -> String {
    let profile = &team.profile;
    let mut parts = vec![word("team-kind", profile.kind)];
    if profile.heads > 1 {
        parts.push(t!("team-people", count = profile.heads));
    }
    parts.extend([profile.organisation.clone(), profile.leader.clone()]);
    if !profile.channel.is_empty() {
        parts.push(t!("team-on-channel", channel = profile.channel.as_str()));
    }
    parts.retain(|part| !part.is_empty());
    parts.join(" · ")
}

fn badges(console: &ConsoleContext, team: &Standing, now: Timestamp) -> Html {
    let Some(device) = team.devices.first() else {
        return badge(Tone::Plain, word("participant", Participant::Radio));
    };
    let is_member = device.kind == Participant::Member;
    let has_arrived = console.live.pages.values().any(|page| {
        (page.search, page.user, page.state) == (team.team.search, device.user, PageState::Arrived)
    });
    let contacts = team.devices.iter().filter_map(|device| device.last_contact);
    html! {
        <>
            if is_member {
                {status_badge(device.status)}
            } else {
                {badge(Tone::Plain, word("participant", device.kind))}
            }
            if is_member && has_arrived {
                {badge(Tone::Good, t!("page-arrived"))}
            }
            if contacts.max().is_some_and(|at| is_live(at, now)) {
                {badge(Tone::Good, t!("live"))}
            } else if !console.is_closed() {
                {badge(Tone::Warning, t!("not-live"))}
            }
        </>
    }
}

/// Draws the button that takes a whole team out of the search.
fn stand_team_down(console: &ConsoleContext, team: &Standing) -> Html {
    let request = StandDownTeam {
        search: team.team.search,
        team: team.team.id,
    };
    let name = team.label.as_str();
    let question = if team.devices.iter().all(|device| device.kind.has_no_app()) {
        t!("stand-down-by-radio-question", name = name)
    } else {
        t!("stand-down-question", name = name)
    };
    html! {
        <Confirm label={t!("stand-down")} {question} answer={t!("stand-down-confirm")}
            icon={icon!("user-x")} hides_label=true kind={ButtonKind::Quiet}
            on_confirm={console.callback(move |console, ()| console.save(request.clone(), &()))} />
    }
}

/// Draws the button that takes one person out of the search, or cancels a page that has no answer yet.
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
