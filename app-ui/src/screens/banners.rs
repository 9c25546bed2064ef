//! What shows above every screen: calls for help, the commander's changes, and warnings.

use std::rc::Rc;

use stopa_domain::Status;
use stopa_sync::{Command, TaskChange, TaskNotice, View};
use stopa_ui::controls::{Tone, failure, notice};
use stopa_ui::icons::Icon;
use stopa_ui::{format, icon, siren, t, taps};
use yew::prelude::*;

use super::{AppContext, Tab, sos};

/// How long taps are ignored after a notice has come, and has pushed the screen down.
const SHIFT_HOLD_MS: u32 = 500;

/// Makes the phone vibrate when the team strays, and when the commander changes its task or suspends
/// the search.
#[hook]
pub fn use_attention(view: &View) {
    use_effect_with(view.has_strayed, |&has_strayed| {
        if has_strayed {
            siren::vibrate();
        }
    });
    let is_suspended = view
        .joined_call()
        .is_some_and(|call| call.search.is_suspended());
    use_effect_with(is_suspended, |&is_suspended| {
        if is_suspended {
            siren::vibrate();
        }
    });
    let known = use_mut_ref(|| view.task_notices.clone());
    // Not in an effect, which may run only after the moved screen has taken a tap.
    let known = known.replace(view.task_notices.clone());
    if view.task_notices.iter().any(|new| !known.contains(new)) {
        siren::vibrate();
        taps::hold(SHIFT_HOLD_MS);
    }
}

/// Vibrates and calls `on_stand_down` when the commander stands the team down. On the map its sector
/// would otherwise only vanish.
#[hook]
pub fn use_stand_down(view: &Rc<View>, on_stand_down: Callback<()>) {
    let last_joined = use_mut_ref(|| view.joined);
    let latest = Rc::clone(view);
    use_effect_with(view.joined, move |&joined| {
        let left = last_joined
            .replace(joined)
            .and_then(|page| latest.call(page));
        if left.is_some_and(|call| call.page.state.is_withdrawn()) {
            siren::vibrate();
            taps::hold(SHIFT_HOLD_MS);
            on_stand_down.emit(());
        }
    });
}

/// Renders the banners for the screen `tab`, the most urgent first.
pub(super) fn view(app: &AppContext, tab: &Tab, navigate: &Callback<Tab>) -> Html {
    let AppContext { bridge, view, .. } = app;
    let is_available = view.status.is_available();
    let storage_warning = view
        .storage_problem
        .as_deref()
        .map(|cause| failure(t!("storage-failed", cause = cause)));
    let gps_warning =
        (is_available && view.has_no_receiver).then(|| notice(Tone::Warning, t!("no-receiver")));
    let link = |icon: Icon, text: String, target: Tab| {
        let is_elsewhere = *tab != target;
        let onclick = navigate.reform(move |_| target.clone());
        is_elsewhere.then(|| link_banner(icon, text, onclick))
    };
    let way_back = view
        .way_back
        .and_then(|_| link(icon!("flag"), t!("call-closed"), Tab::Calls));
    let mut calls = view.calls.iter();
    let later_call = calls
        .find(|call| call.asks_for_later(app.now()))
        .and_then(|_| link(icon!("bell"), t!("call-for-later"), Tab::Calls));
    let triage = link(icon!("cross"), t!("start-triage"), Tab::Triage);
    let notices = view.task_notices.iter().rev();
    html! {
        <div class="app-banners">
            {sos::banners(app, navigate)}
            {period_banner(app)}
            {setting_out_banner(app)}
            {for notices.map(|notice| task_banner(app, notice))}
            {view.must_update.then(|| failure(t!("error-update-needed")))}
            {view.has_strayed.then(|| failure(t!("left-sector")))}
            {storage_warning}
            {gps_warning}
            {(is_available && bridge.needs_a_tap()).then(|| failure(t!("tap-to-allow-sound")))}
            {later_call}
            {way_back}
            {triage.filter(|_| view.has_incident())}
        </div>
    }
}

/// Renders that the search is suspended, or that it has gone on while this phone still rests.
fn period_banner(app: &AppContext) -> Option<Html> {
    let call = app.view.joined_call()?;
    if call.search.is_suspended() {
        let planned = call.search.resumes_at();
        let planned = planned.map(|at| t!("work-goes-on-at", time = format::recent(at)));
        // The banner stays all night, and must not call anyone from home or from a post.
        let team = app.view.own_team(call.search.id);
        let is_expected_back = team.is_some_and(|team| team.back_by.is_some());
        let mut sentences = vec![t!("phone-suspended")];
        sentences.extend(is_expected_back.then(|| t!("phone-come-in")));
        sentences.extend(planned);
        return Some(notice(Tone::Warning, sentences.join(" ")));
    }

    let is_new_period = call.search.periods.last()?.started_at > call.page.sent_at;
    let is_wanted = is_new_period && !call.page.is_ahead(app.now());
    (is_wanted && !app.view.status.is_deployed())
        .then(|| duty_banner(app, t!("phone-resumed"), t!("go-on-duty")))
}

/// Renders the hour that the handler has promised, until they set out.
fn setting_out_banner(app: &AppContext) -> Option<Html> {
    let call = app.view.joined_call()?;
    let page = &call.page;
    let hour = page.needed_at.filter(|_| page.promised_at.is_some())?;
    // At the hour the phone goes on duty by itself, unless work has not gone on yet.
    let is_delayed = call.search.is_suspended() && app.now() < page.answer_deadline();
    let is_waiting = page.is_ahead(app.now()) || is_delayed;
    let text = t!("call-needed-at", time = format::recent(hour));
    (is_waiting && !app.view.status.is_deployed()).then(|| duty_banner(app, text, t!("set-out")))
}

/// Renders a notice with a button that puts the handler on duty.
fn duty_banner(app: &AppContext, text: String, label: String) -> Html {
    let go_on_duty = app.on_click(Command::SetStatus {
        status: Status::OnDuty,
        until: None,
    });
    html! {
        <div class={classes!("notice", "news", Tone::Info.class())}>
            <strong class="grow">{text}</strong>
            <button onclick={go_on_duty}>{label}</button>
        </div>
    }
}

/// Renders a warning that leads to the screen that deals with it.
pub fn link_banner(icon: Icon, text: String, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button class={classes!("notice", "news", Tone::Warning.class())} {onclick}>
            {icon}<strong class="grow">{text}</strong>{icon!("chevron-right")}
        </button>
    }
}

/// Renders what the commander has done to a task, with the button that dismisses it.
fn task_banner(app: &AppContext, notice: &TaskNotice) -> Html {
    let name = notice.sector.as_str();
    let (tone, text) = match notice.change {
        TaskChange::Assigned if !notice.kind.searches_ground() => {
            let language = stopa_ui::language::current();
            (Tone::Info, language.your_task(notice.kind, name))
        }
        TaskChange::Assigned => (Tone::Info, t!("sector-was-assigned", name = name)),
        TaskChange::Instructed => (Tone::Warning, t!("task-was-changed", name = name)),
        TaskChange::TakenBack => (Tone::Warning, t!("sector-taken-back", name = name)),
        TaskChange::Finished => (Tone::Info, t!("sector-was-finished", name = name)),
        TaskChange::Reopened => (Tone::Warning, t!("sector-was-reopened", name = name)),
        TaskChange::Risky => (Tone::Danger, t!("sector-was-marked-risky", name = name)),
        TaskChange::NoLongerRisky => (Tone::Info, t!("sector-no-longer-risky", name = name)),
        TaskChange::Reshaped => (Tone::Warning, t!("sector-was-reshaped", name = name)),
    };
    let dismiss = app.on_click(Command::Dismiss {
        assignment: notice.assignment,
        change: notice.change,
    });
    html! {
        <div class={classes!("notice", "news", tone.class())} role="alert">
            <strong class="grow">{text}</strong>
            <button onclick={dismiss}>{t!("understood")}</button>
        </div>
    }
}

/// Renders the warning that few calls will come for want of a certificate or a skill, if that is so.
pub fn certificate_warning(view: &View) -> Option<Html> {
    view.lacks_certificate
        .then(|| notice(Tone::Warning, t!("no-certificate")))
}
