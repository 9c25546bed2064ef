//! The team's sector, above the map: starting it and finishing it.

use stopa_domain::{Status, TaskProgress};
use stopa_protocol::Assignment;
use stopa_sync::{Command, View};
use stopa_ui::controls::setter;
use stopa_ui::language::{self, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::screens::Handset;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub handset: Handset,
    pub on_show: Callback<MouseEvent>,
    pub hole_ha: Option<f64>,
}

/// The one in hand, else the next, else the last one finished.
pub fn current(view: &View) -> Option<&Assignment> {
    let with = |progress| {
        view.assignments
            .iter()
            .find(|task| task.progress == progress)
    };
    with(TaskProgress::Started)
        .or(with(TaskProgress::Assigned))
        .or(view.assignments.last())
}

#[component]
pub fn TaskBar(
    Props {
        handset,
        on_show,
        hole_ha,
    }: &Props,
) -> Html {
    let view = &handset.view;
    let is_finishing = use_state(|| false);
    let Some(task) = current(view) else {
        return Html::default();
    };
    let sector = &task.sector;
    let assignment = task.id;
    let commands = handset.bridge.commands.clone();
    let advance = |progress| {
        let commands = commands.clone();
        setter(&is_finishing).reform(move |_| {
            commands.emit(Command::Task {
                assignment,
                progress,
            });
            false
        })
    };
    let set_status = |status| {
        handset.on_click(Command::SetStatus {
            status,
            until: None,
        })
    };
    let is_in_action = view.status == Status::InAction;
    let is_started = task.progress == TaskProgress::Started;
    html! {
        <div class="task stack">
            <div class="row">
                <button class="quiet grow" title={t!("my-sector")} onclick={on_show}>
                    <strong>{t!("your-sector", name = sector.name.as_str())}</strong>
                    <small>{format!("{} · {}", language::current().size(sector), word("terrain", sector.terrain))}</small>
                </button>
                if task.progress == TaskProgress::Assigned {
                    <button class="primary" onclick={advance(TaskProgress::Started)}>{t!("start-sector")}</button>
                } else if is_started && !*is_finishing {
                    <button onclick={setter(&is_finishing).reform(|_| true)}>{t!("finish-sector")}</button>
                } else if !is_started {
                    <span class="badge accepted">{word("task", task.progress)}</span>
                }
            </div>
            if is_started && *is_finishing {
                if let Some(area) = *hole_ha {
                    <p class="notice failure" role="alert">{t!("own-hole-warning", area = format::area(area))}</p>
                }
                <div class="actions">
                    <button class={classes!(hole_ha.is_none().then_some("primary"))} onclick={advance(TaskProgress::Finished)}>{if hole_ha.is_some() { t!("finish-anyway") } else { t!("finish-sector-confirm") }}</button>
                    <button onclick={setter(&is_finishing).reform(|_| false)}>{t!("cancel")}</button>
                </div>
            } else if is_started && !is_in_action {
                <button class="primary" onclick={set_status(Status::InAction)}>{t!("start-searching")}</button>
            } else if task.progress == TaskProgress::Finished && is_in_action {
                <button onclick={set_status(Status::OnDuty)}>{t!("back-on-duty")}</button>
            }
        </div>
    }
}
