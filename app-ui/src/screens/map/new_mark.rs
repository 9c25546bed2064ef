//! Making a mark: the choice of its kind, and the form for that kind.

use stopa_domain::{MarkKind, Position, SearchId};
use stopa_protocol::Thread;
use stopa_sync::{Command, Draft, MarkSetting};
use stopa_ui::chat::Composer;
use stopa_ui::controls::dropdown;
use stopa_ui::drafts::{self, use_draft};
use stopa_ui::icons::Icon;
use stopa_ui::language::{current, word};
use stopa_ui::{browser, format, icon, t};
use yew::prelude::*;

use crate::screens::AppContext;

/// Returns the key of the draft that holds the place and the directions of the unfinished mark.
fn setting_key(app: &AppContext) -> String {
    format!("app mark setting {:?}", app.view.joined)
}

/// Returns the place that was tapped for the unfinished mark, unless it is to be where the phone is.
pub fn tapped_place(app: &AppContext) -> Option<Position> {
    drafts::read::<MarkSetting>(&setting_key(app)).place
}

/// Renders a button for each kind of mark. Each begins a mark at `place`, or else where the phone is.
pub fn kinds(app: &AppContext, place: Option<Position>, on_kind: &Callback<MarkKind>) -> Html {
    let button = |(kind, icon): (MarkKind, Icon)| {
        let key = setting_key(app);
        let onclick = on_kind.reform(move |_| {
            let setting = MarkSetting {
                place,
                ..MarkSetting::default()
            };
            drafts::write(&key, &setting);
            kind
        });
        html! { <button {onclick}>{icon}{word("mark", kind)}</button> }
    };
    let kinds = [
        (MarkKind::Clue, icon!("footprints")),
        (MarkKind::Alert, icon!("dog")),
        (MarkKind::Hazard, icon!("triangle-alert")),
        (MarkKind::Find, icon!("user-check")),
        (MarkKind::Witness, icon!("speech")),
        (MarkKind::Note, icon!("sticky-note")),
    ];
    let casualties_button =
        (!app.view.has_incident()).then(|| button((MarkKind::Casualties, icon!("cross"))));
    html! { <div class="kinds">{for kinds.map(button)}{casualties_button}</div> }
}

#[derive(Properties, PartialEq)]
pub struct MarkFormProps {
    pub app: AppContext,
    pub search: SearchId,
    pub kind: MarkKind,
    pub on_sent: Callback<()>,
}

/// The form of a new mark: its note and photo, and for a dog's alert the bearing and the wind.
#[component]
pub fn MarkForm(props: &MarkFormProps) -> Html {
    let app = &props.app;
    let kind = props.kind;
    let draft = use_draft::<MarkSetting>(setting_key(app));
    let setting = *draft;
    let hint = match app.view.fix {
        _ if setting.place.is_some() => t!("mark-at-tapped"),
        Some(fix) => t!("own-fix", age = format::age(fix.at, browser::now())),
        None => t!("mark-without-position"),
    };
    let set_bearing = draft
        .setter()
        .reform(move |bearing| MarkSetting { bearing, ..setting });
    let set_wind = draft.setter().reform(move |wind_from| MarkSetting {
        wind_from,
        ..setting
    });
    let send = app.bridge.commands.reform(move |draft: Draft| {
        let mark = Some(kind);
        Command::Mark(Draft { mark, ..draft }, setting)
    });
    let on_send = AppContext::on_drafted(Thread::Search(props.search), send, props.on_sent.clone());
    html! {
        <>
            <p class="hint">{hint}</p>
            if kind == MarkKind::Alert {
                <div class="directions">
                    {compass("bearing", t!("mark-dog-direction"), setting.bearing, set_bearing)}
                    {compass("wind", t!("mark-wind-direction"), setting.wind_from, set_wind)}
                </div>
            }
            <Composer
                label={t!("mark-note")}
                action={t!("mark-here")}
                may_be_empty={kind != MarkKind::Note}
                draft={format!("app mark {} {kind}", props.search)}
                {on_send}
            />
        </>
    }
}

/// Renders a list of the eight points of the compass.
fn compass(
    name: &'static str,
    label: String,
    chosen: Option<u16>,
    on_choose: Callback<Option<u16>>,
) -> Html {
    let mut options = vec![(None, t!("mark-direction-unknown"))];
    for degrees in (0..360).step_by(45) {
        options.push((Some(degrees), current().compass_point(degrees)));
    }
    dropdown(name, label, options, &chosen, on_choose)
}
