//! The team's sector, above the map: starting it and finishing it.

use stopa_domain::{Status, TaskProgress};
use stopa_sync::Command;
use stopa_ui::controls::setter;
use stopa_ui::language::{current, word};
use stopa_ui::t;
use yew::prelude::*;

use crate::screens::Handset;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub handset: Handset,
    pub on_show: Callback<MouseEvent>,
}

#[component]
pub fn TaskBar(Props { handset, on_show }: &Props) -> Html {
    let (view, is_finishing) = (&handset.view, use_state(|| false));
    // The one in hand, else the next, else the last one finished.
    let with = |progress| view.assignments.iter().find(|task| task.progress == progress);
    let Some(task) = with(TaskProgress::Started).or(with(TaskProgress::Assigned)).or(view.assignments.last()) else {
        return Html::default();
    };
    let (sector, assignment, commands) = (&task.sector, task.id, handset.bridge.commands.clone());
    let advance = |progress| {
        let commands = commands.clone();
        setter(&is_finishing).reform(move |_| {
            commands.emit(Command::Task { assignment, progress });
            false
        })
    };
    let set_status = |status| handset.on_click(Command::SetStatus { status, until: None });
    let (is_in_action, is_started) = (view.status == Status::InAction, task.progress == TaskProgress::Started);
    html! {
        <div class="task stack">
            <div class="row">
                <button class="quiet grow" title={t!("my-sector")} onclick={on_show}>
                    <strong>{t!("your-sector", name = sector.name.as_str())}</strong>
                    <small>{format!("{} · {}", current().size(sector), word("terrain", sector.terrain))}</small>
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
                <div class="actions">
                    <button class="primary" onclick={advance(TaskProgress::Finished)}>{t!("finish-sector-confirm")}</button>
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
