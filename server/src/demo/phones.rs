//! Simulated handlers. Each has a real client and talks to the server as any phone does.

use std::path::Path;
use std::time::Duration;

use anyhow::Context;
use stopa_client::Client;
use stopa_domain::{Metres, PageReport, PageState, Position, Status, TaskProgress};
use stopa_sync::practice::Walker;
use stopa_sync::{Command, Connection, View};
use tokio::task::JoinSet;

use crate::demo::PASSWORD;

const SECONDS_TO_ANSWER: u32 = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Temper {
    Accepts,
    /// Accepts, and leaves a corner of each sector out.
    CutsCorners,
    Declines,
    NeverAnswers,
    IsUnavailable,
}

pub struct Simulated {
    pub login: String,
    pub home: Position,
    pub temper: Temper,
}

/// Returns once all have reported. They run until the result is dropped.
pub async fn start(
    handlers: Vec<Simulated>,
    (server, pin): (&str, Option<String>),
    folder: &Path,
) -> anyhow::Result<JoinSet<()>> {
    let mut running = JoinSet::new();
    for handler in handlers {
        let client = Client::start(&folder.join(format!("{}.sqlite", handler.login))).await?;
        pin.iter().for_each(|pin| {
            client.command(Command::Pin {
                server: server.into(),
                pin: pin.clone(),
            })
        });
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
        settled
            .login_problem
            .map_or(Ok(()), Err)
            .context("a simulated phone could not log in")?;
        if handler.temper != Temper::IsUnavailable {
            client.command(Command::SetStatus {
                status: Status::Standby,
                until: None,
            });
            client.fix(handler.home, Some(Metres(8.0)));
            view.wait_for(|view| view.fix.is_some() && view.backlog == 0)
                .await?;
        }
        running.spawn(live(client, handler));
    }
    Ok(running)
}

async fn live(client: Client, handler: Simulated) {
    let mut walker = Walker::new(handler.home);
    let mut ringing = 0;
    walker.cuts_corners = handler.temper == Temper::CutsCorners;
    loop {
        tokio::time::sleep(Duration::from_secs(1)).await;
        let view = client.view().borrow().clone();
        let position = walker.step(&view);
        client.fix(position, Some(Metres(5.0)));
        ringing = if view.alarm.is_some() { ringing + 1 } else { 0 };
        if let Some(command) =
            reaction(&view, position, handler.temper, ringing).or_else(|| progress(&view, &walker))
        {
            client.command(command);
        }
    }
}

fn reaction(
    view: &View,
    position: Position,
    temper: Temper,
    seconds_ringing: u32,
) -> Option<Command> {
    if let Some(page) = view.alarm.filter(|_| seconds_ringing >= SECONDS_TO_ANSWER) {
        return match temper {
            Temper::Accepts | Temper::CutsCorners => Some(Command::Report {
                page,
                report: PageReport::Accepted,
            }),
            Temper::Declines => Some(Command::Report {
                page,
                report: PageReport::Declined,
            }),
            Temper::NeverAnswers | Temper::IsUnavailable => None,
        };
    }
    let call = view.calls.iter().find(|call| call.is_joined())?;
    let has_arrived = call.page.state == PageState::Arrived;
    if !has_arrived && position.distance_to(call.search.meeting_point()) < Metres(50.0) {
        return Some(Command::Report {
            page: call.page.id,
            report: PageReport::Arrived,
        });
    }
    // Between sectors it stays where it is.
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

fn progress(view: &View, walker: &Walker) -> Option<Command> {
    let task = view
        .assignments
        .iter()
        .find(|task| task.is_in_hand())
        .filter(|_| view.status == Status::InAction)?;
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
