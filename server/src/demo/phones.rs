//! Simulated handlers. Each has a real client and talks to the server as any phone does.

use std::path::Path;
use std::time::Duration;

use anyhow::Context;
use stopa_client::Client;
use stopa_domain::{Metres, PageId, PageReport, PageState, Position, Status, TaskProgress};
use stopa_sync::practice::Walker;
use stopa_sync::{Command, Connection, View};
use tokio::task::JoinSet;

use crate::demo::PASSWORD;

/// How long an alarm rings before a simulated handler answers it.
const SECONDS_TO_ANSWER: u32 = 4;

/// How a simulated handler responds to a page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Behaviour {
    Accepts,
    /// Accepts, and leaves a corner of each sector out.
    CutsCorners,
    Declines,
    NeverAnswers,
    /// Never goes on standby.
    IsUnavailable,
    /// Is in a search already, and goes on with it.
    IsInField,
}

/// A handler whose phone the demo plays.
pub struct SimulatedHandler {
    pub login: String,
    pub home: Position,
    pub behaviour: Behaviour,
}

impl SimulatedHandler {
    /// Has the handler begin at `place`, in the search that they have joined.
    pub fn put_in_field(&mut self, place: Position) {
        self.home = place;
        self.behaviour = Behaviour::IsInField;
    }
}

/// Starts a phone for each handler, and returns once all have reported to the server. They keep
/// their databases in `folder`, and run until the result is dropped.
pub async fn start(
    handlers: Vec<SimulatedHandler>,
    server: &str,
    pin: Option<&str>,
    folder: &Path,
) -> anyhow::Result<JoinSet<()>> {
    let mut running = JoinSet::new();
    for handler in handlers {
        let client = Client::start(&folder.join(format!("{}.sqlite", handler.login))).await?;
        if let Some(pin) = pin {
            client.command(Command::Pin {
                server: server.into(),
                pin: pin.into(),
            });
        }
        client.command(Command::LogIn {
            server: server.into(),
            login: handler.login.clone(),
            password: PASSWORD.into(),
        });

        let mut view = client.view();
        let settled = view
            .wait_for(|view| view.connection == Connection::Online || view.login_problem.is_some())
            .await?
            .clone();
        if let Some(problem) = settled.login_problem {
            return Err(problem).context("a simulated phone could not log in");
        }

        if !matches!(
            handler.behaviour,
            Behaviour::IsUnavailable | Behaviour::IsInField
        ) {
            client.command(Command::SetStatus {
                status: Status::Standby,
                until: None,
            });
            client.fix(handler.home, Some(Metres(8.0)));
            view.wait_for(|view| view.fix.is_some() && view.backlog == 0)
                .await?;
        }
        running.spawn(simulate(client, handler));
    }
    Ok(running)
}

/// Plays one handler for ever: each second it takes a step, and gives at most one command.
async fn simulate(client: Client, handler: SimulatedHandler) {
    let mut walker = Walker::new(handler.home);
    walker.cuts_corners = handler.behaviour == Behaviour::CutsCorners;
    let mut seconds_ringing = 0;
    loop {
        tokio::time::sleep(Duration::from_secs(1)).await;
        let view = client.view().borrow().clone();
        let position = walker.step(&view);
        client.fix(position, Some(Metres(5.0)));

        if view.alarm.is_some() {
            seconds_ringing += 1;
        } else {
            seconds_ringing = 0;
        }
        let command = match view.alarm {
            Some(page) if seconds_ringing >= SECONDS_TO_ANSWER => answer(page, handler.behaviour),
            _ => follow_call(&view, position),
        };
        if let Some(command) = command.or_else(|| report_progress(&view, &walker)) {
            client.command(command);
        }
    }
}

/// Returns the handler's answer to a page, if they give one.
fn answer(page: PageId, behaviour: Behaviour) -> Option<Command> {
    let report = match behaviour {
        Behaviour::Accepts | Behaviour::CutsCorners | Behaviour::IsInField => PageReport::Accepted,
        Behaviour::Declines => PageReport::Declined,
        Behaviour::NeverAnswers | Behaviour::IsUnavailable => return None,
    };
    Some(Command::Report { page, report })
}

/// Returns the report of arrival or the change of status that is due in a joined search, if any.
fn follow_call(view: &View, position: Position) -> Option<Command> {
    let call = view.calls.iter().find(|call| call.is_joined())?;
    let has_arrived = call.page.state == PageState::Arrived;
    if !has_arrived && position.distance_to(call.search.meeting_point()) < Metres(50.0) {
        return Some(Command::Report {
            page: call.page.id,
            report: PageReport::Arrived,
        });
    }

    // Between sectors the handler stays where they are.
    let status = if has_arrived && !view.assignments.is_empty() {
        Status::InAction
    } else {
        Status::OnDuty
    };
    (status != view.status).then_some(Command::SetStatus {
        status,
        until: None,
    })
}

/// Returns the report that the task in hand has been started or finished, if one is due.
fn report_progress(view: &View, walker: &Walker) -> Option<Command> {
    if view.status != Status::InAction {
        return None;
    }
    let task = view.assignments.iter().find(|task| task.is_in_hand())?;
    let progress = if walker.has_swept(task.id) {
        TaskProgress::Finished
    } else {
        TaskProgress::Started
    };
    (progress != task.progress).then_some(Command::Task {
        assignment: task.id,
        progress,
    })
}
