//! What every part of the console is handed: the server's state, and this commander's work.

mod planning;
mod polling;
mod work;

use std::rc::Rc;

use gloo_timers::callback::Timeout;
use serde_json::Value;
use stopa_domain::{Forces, Role, SearchId, Timestamp, UserId};
use stopa_protocol::{
    Assignment, Coverage, ErrorCode, IncidentReport, LogEntry, Message, Page, Plan, Presence,
    Problem, Search, Sector, SectorCoverage, Thread,
};
use stopa_ui::map::FetchedTrails;
use stopa_ui::map::overlay::team_colour;
use stopa_ui::places::Candidates;
use stopa_ui::t;
use yew::prelude::*;

pub use self::planning::use_replanning;
pub use self::polling::{REFRESH_MS, Unanswered, use_polled, use_polled_shared};
pub use self::work::{CasualtyTab, DirectTab, Look, Pointed, Screen, Step, Tab, Tool, Undo, Work};
use crate::api::Api;
use crate::live::Live;

const RETRY_MS: u32 = 3000;

#[derive(Clone, PartialEq, Properties)]
pub struct Desk {
    pub api: Api,
    pub live: UseReducerHandle<Live>,
    pub work: UseReducerHandle<Work>,
    /// By the server's clock.
    pub now: Timestamp,
    /// As of the replay's moment, if there is one.
    pub coverage: Option<Rc<Coverage>>,
    /// Only in the last step.
    pub log: Option<Rc<Vec<LogEntry>>>,
    pub incident: Option<Rc<IncidentReport>>,
    /// Of the search on the desk, in and around the map's view.
    pub trails: Rc<FetchedTrails>,
}

/// Someone who was paged to the search on the desk.
pub struct Recipient<'a> {
    pub page: &'a Page,
    pub presence: &'a Presence,
    pub colour: &'static str,
}

impl Desk {
    pub fn change(&self, change: impl FnOnce(&mut Work) + 'static) {
        self.work.dispatch(Box::new(change));
    }

    /// A callback that acts on this desk.
    pub fn on<T: 'static>(&self, act: impl Fn(&Self, T) + 'static) -> Callback<T> {
        let desk = self.clone();
        Callback::from(move |value| act(&desk, value))
    }

    /// A button's callback that changes the work.
    pub fn on_click(&self, change: impl Fn(&mut Work) + Clone + 'static) -> Callback<MouseEvent> {
        self.on(move |desk, _| desk.change(change.clone()))
    }

    /// Makes a request, and shows the failure if it fails.
    pub fn ask<T>(
        &self,
        request: impl Future<Output = Result<T, Problem>> + 'static,
        then: impl FnOnce(&Self, T) + 'static,
    ) {
        let desk = self.clone();
        wasm_bindgen_futures::spawn_local(async move {
            match request.await {
                Ok(answer) => then(&desk, answer),
                Err(problem) => desk.change(|work| {
                    work.problem = Some(problem);
                    work.is_opening = false;
                    work.waiting = None;
                }),
            }
        });
    }

    /// Gets what the screen cannot do without. After a failure, `Work::retries` grows so that it is asked for again.
    pub fn fetch<T: serde::de::DeserializeOwned + 'static>(
        &self,
        route: String,
        then: impl FnOnce(&Self, T) + 'static,
    ) {
        let request = self.api.get(route);
        let desk = self.clone();
        let retry = move |_: &Problem| {
            drop(Timeout::new(RETRY_MS, move || desk.change(|work| work.retries += 1)).forget())
        };
        self.ask(async { request.await.inspect_err(retry) }, then);
    }

    /// Sends a change to the search on the desk. Its result comes back as an event.
    pub fn tell(
        &self,
        method: &'static str,
        route: &str,
        body: &(impl serde::Serialize + 'static),
    ) {
        self.change(|work| work.problem = None);
        self.ask(
            self.api.send(method, self.route(route), body),
            |_, _: serde::de::IgnoredAny| {},
        );
    }

    /// Changes some of the search's details.
    pub fn patch(&self, patch: Value) {
        self.tell("PATCH", "", &patch);
    }

    pub fn on_patch<T: 'static>(&self, patch: impl Fn(T) -> Value + 'static) -> Callback<T> {
        self.on(move |desk, value| desk.patch(patch(value)))
    }

    pub fn on_look<T: 'static>(
        &self,
        change: impl Fn(&mut Look, T) + Copy + 'static,
    ) -> Callback<T> {
        self.on(move |desk, value| desk.change(move |work| change(&mut work.look, value)))
    }

    /// Like [`Self::ask`], and says `what` is going on meanwhile.
    pub fn wait<T>(
        &self,
        what: String,
        request: impl Future<Output = Result<T, Problem>> + 'static,
        then: impl FnOnce(&Self, T) + 'static,
    ) {
        self.change(|work| {
            work.waiting = Some(what);
            work.problem = None;
        });
        self.ask(request, |desk, answer| {
            desk.change(|work| work.waiting = None);
            then(desk, answer);
        });
    }

    /// Shows a search box's results on the map.
    pub fn on_candidates(&self) -> Callback<Candidates> {
        self.on(|desk, candidates: Candidates| {
            desk.change(|work| {
                work.focus = candidates.focus().or(work.focus.take());
                work.candidates = candidates;
            })
        })
    }

    /// Says what is wrong with something that was typed.
    pub fn object(&self, why: String) {
        self.change(|work| work.problem = Some(Problem::new(ErrorCode::BadRequest, why)));
    }

    /// A route of the search on the desk.
    pub fn route(&self, rest: &str) -> String {
        format!(
            "/searches/{}{rest}",
            self.work
                .search
                .map(|id| id.to_string())
                .unwrap_or_default()
        )
    }

    pub fn forces(&self) -> Forces {
        self.search()
            .map(|search| search.details.forces.clone())
            .unwrap_or_default()
    }

    pub fn search(&self) -> Option<&Search> {
        self.live.searches.get(&self.work.search?)
    }

    /// Whether the search on the desk can no longer be changed.
    pub fn is_closed(&self) -> bool {
        self.search().is_some_and(|search| !search.is_open())
    }

    pub fn plan(&self) -> Option<&Rc<Plan>> {
        self.work
            .plan
            .as_ref()
            .filter(|((search, _), _)| Some(*search) == self.work.search)
            .map(|(_, plan)| plan)
    }

    pub fn is_planning(&self) -> bool {
        let shown = self.work.plan.as_ref().map(|(revision, _)| *revision);
        self.work.is_opening
            || self.work.wanted.is_some()
            || self
                .search()
                .is_some_and(|search| shown != Some((search.id, search.plan_revision)))
    }

    pub fn sectors(&self) -> &[Sector] {
        self.plan().map_or(&[], |plan| &plan.sectors)
    }

    pub fn coverage_of(&self, sector: &Sector) -> Option<&SectorCoverage> {
        self.coverage.as_ref()?.of(&sector.name)
    }

    pub fn holds(&self, role: Role) -> bool {
        self.live.holds(role)
    }

    /// A route of the incident on the desk.
    pub fn incident_route(&self, rest: &str) -> String {
        self.route(rest).replacen("searches", "incidents", 1)
    }

    /// Changes the incident, and then asks for it at once.
    pub fn amend(
        &self,
        method: &'static str,
        route: &str,
        body: &(impl serde::Serialize + 'static),
    ) {
        self.change(|work| work.problem = None);
        let request = self.api.send(method, self.incident_route(route), body);
        self.ask(request, |desk, ()| {
            desk.change(|work| work.incident_changed += 1)
        });
    }

    pub fn selected(&self) -> impl Iterator<Item = &Sector> {
        self.sectors()
            .iter()
            .filter(|sector| self.work.selected.contains(&sector.name))
    }

    /// In the order of paging, so that a team keeps its colour when more are called.
    pub fn recipients(&self) -> Vec<Recipient<'_>> {
        let mut pages: Vec<_> = self
            .live
            .pages
            .values()
            .filter(|page| Some(page.search) == self.work.search)
            .collect();
        pages.sort_by_key(|page| (page.first_sent_at, self.name_of(page.user)));
        let recipient = |(index, page): (usize, &'_ Page)| {
            Some((self.live.presence.get(&page.user)?, team_colour(index)))
        };
        let known = pages
            .into_iter()
            .enumerate()
            .filter_map(|entry| Some((entry.1, recipient(entry)?)));
        known
            .map(|(page, (presence, colour))| Recipient {
                page,
                presence,
                colour,
            })
            .collect()
    }

    pub fn teams(&self) -> Vec<Recipient<'_>> {
        self.recipients()
            .into_iter()
            .filter(|recipient| recipient.page.state.has_joined())
            .collect()
    }

    pub fn assignments(&self) -> impl Iterator<Item = &Assignment> {
        self.live
            .assignments
            .values()
            .filter(|task| Some(task.search) == self.work.search && !task.withdrawn)
    }

    /// The oldest first.
    pub fn messages(&self, is_meant: impl Fn(&Message) -> bool) -> Vec<&Message> {
        let mut messages: Vec<_> = self
            .live
            .messages
            .values()
            .filter(|message| is_meant(message))
            .collect();
        messages.sort_by_key(|message| message.written_at);
        messages
    }

    pub fn marks(&self) -> Vec<&Message> {
        self.messages(|message| {
            message.mark.is_some() && Some(message.to) == self.work.search.map(Thread::Search)
        })
    }

    pub fn name_of(&self, user: UserId) -> String {
        self.live
            .presence
            .get(&user)
            .map_or_else(|| t!("someone"), Presence::label)
    }

    pub fn show_search(&self, search: Option<SearchId>) {
        self.change(move |work| {
            *work = Work {
                search,
                look: work.look.clone(),
                trail_window: work.trail_window,
                ..Work::default()
            }
        });
    }
}
