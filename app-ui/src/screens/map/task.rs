//! The team's sector, above the map: starting it and finishing it.

use stopa_domain::{Status, TaskProgress};
use stopa_protocol::Assignment;
use stopa_sync::{Command, View};
use stopa_ui::controls::setter;
use stopa_ui::language::{self, word};
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::screens::AppContext;

#[derive(Properties, PartialEq)]
pub struct TaskBarProps {
    pub app: AppContext,
    /// Called to bring the team's sectors into view.
    pub on_show: Callback<MouseEvent>,
    /// The hectares of a large hole in the sector, to warn of before it is finished.
    pub hole_ha: Option<f64>,
}

/// Returns the assignment to show: one that is started, else one that is waiting, else the last.
pub fn current(view: &View) -> Option<&Assignment> {
    let with_progress = |progress| {
        view.assignments
            .iter()
            .find(|task| task.progress == progress)
    };
    with_progress(TaskProgress::Started)
        .or(with_progress(TaskProgress::Assigned))
        .or(view.assignments.last())
}

/// The bar with the team's sector, and the buttons that start and finish it.
#[component]
pub fn TaskBar(props: &TaskBarProps) -> Html {
    let TaskBarProps {
        app,
        on_show,
        hole_ha,
    } = props;
    let view = &app.view;
    let is_finishing = use_state(|| false);
    let Some(task) = current(view) else {
        return Html::default();
    };
    let sector = &task.sector;
    let assignment = task.id;
    let commands = app.bridge.commands.clone();
    let set_progress = |progress| {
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
        app.on_click(Command::SetStatus {
            status,
            until: None,
        })
    };

    let is_in_action = view.status == Status::InAction;
    let is_started = task.progress == TaskProgress::Started;
    let size = language::current().size(sector);
    let description = format!("{size} · {}", word("terrain", sector.terrain));
    let finish_label = if hole_ha.is_some() {
        t!("finish-anyway")
    } else {
        t!("finish-sector-confirm")
    };
    html! {
        <div class="task stack">
            <div class="row">
                <button class="quiet grow" title={t!("my-sector")} onclick={on_show}>
                    <strong>{t!("your-sector", name = sector.name.as_str())}</strong>
                    <small>{description}</small>
                </button>
                if task.progress == TaskProgress::Assigned {
                    <button class="primary" onclick={set_progress(TaskProgress::Started)}>
                        {t!("start-sector")}
                    </button>
                } else if is_started && !*is_finishing {
                    <button onclick={setter(&is_finishing).reform(|_| true)}>
                        {t!("finish-sector")}
                    </button>
                } else if !is_started {
                    <span class="badge accepted">{word("task", task.progress)}</span>
                }
            </div>
            if is_started && *is_finishing {
                if let Some(area) = *hole_ha {
                    <p class="notice failure" role="alert">
                        {t!("own-hole-warning", area = format::area(area))}
                    </p>
                }
                <div class="actions">
                    <button
                        class={classes!(hole_ha.is_none().then_some("primary"))}
                        onclick={set_progress(TaskProgress::Finished)}
                    >
                        {finish_label}
                    </button>
                    <button onclick={setter(&is_finishing).reform(|_| false)}>
                        {t!("cancel")}
                    </button>
                </div>
            } else if is_started && !is_in_action {
                <button class="primary" onclick={set_status(Status::InAction)}>
                    {t!("start-searching")}
                </button>
            } else if task.progress == TaskProgress::Finished && is_in_action {
                <button onclick={set_status(Status::OnDuty)}>{t!("back-on-duty")}</button>
            }
        </div>
    }
}
