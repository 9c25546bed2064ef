//! What this commander is looking at and doing, beside what the server says.

use std::rc::Rc;

use gloo_timers::callback::Timeout;
use stopa_domain::{Category, Position, SearchId, Timestamp, UserId};
use stopa_protocol::{Assignment, NewSearch, Page, Plan, PlanInput, Presence, Problem, Search, SearchDetails, Sector};
use stopa_ui::map::Focus;
use stopa_ui::map::overlay::team_colour;
use stopa_ui::t;
use yew::prelude::*;

use crate::api::Api;
use crate::live::{Live, News};

const RETRY_MS: u32 = 3000;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Step {
    #[default]
    Plan,
    CallOut,
    Direct,
    Review,
}

/// What the next click on the map sets.
#[derive(Clone, Copy, PartialEq)]
pub enum Picking {
    LastSeen,
    MeetingPoint,
}

#[derive(Clone, Default, PartialEq)]
pub struct Work {
    pub search: Option<SearchId>,
    pub step: Step,
    /// The inputs of a search that is not open yet.
    pub last_seen: Option<Position>,
    pub category: Option<Category>,
    /// Earlier inputs of the plan, the latest last.
    pub undo: Vec<PlanInput>,
    pub picking: Option<Picking>,
    pub sector: Option<String>,
    pub focus: Option<Focus>,
    /// The search and the revision that it is of.
    pub plan: Option<((SearchId, i64), Rc<Plan>)>,
    pub is_planning: bool,
    pub problem: Option<Problem>,
    pub shows_people: bool,
    pub retries: u32,
}

impl Reducible for Work {
    type Action = Box<dyn FnOnce(&mut Self)>;

    fn reduce(mut self: Rc<Self>, change: Self::Action) -> Rc<Self> {
        change(Rc::make_mut(&mut self));
        self
    }
}

/// Handed to every part of the console.
#[derive(Clone, PartialEq, Properties)]
pub struct Desk {
    pub api: Api,
    pub live: UseReducerHandle<Live>,
    pub work: UseReducerHandle<Work>,
    /// By the server's clock.
    pub now: Timestamp,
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
                Err(problem) => desk.change(|work| (work.problem, work.is_planning) = (Some(problem), false)),
            }
        });
    }

    /// Gets what the screen cannot do without. After a failure, `Work::retries` grows so that it is asked for again.
    pub fn fetch<T: serde::de::DeserializeOwned + 'static>(
        &self,
        route: String,
        then: impl FnOnce(&Self, T) + 'static,
    ) {
        let (request, desk) = (self.api.get(route), self.clone());
        let retry =
            move |_: &Problem| drop(Timeout::new(RETRY_MS, move || desk.change(|work| work.retries += 1)).forget());
        self.ask(async { request.await.inspect_err(retry) }, then);
    }

    /// Sends a change to the search on the desk. Its result comes back as an event.
    pub fn tell(&self, method: &'static str, route: &str, body: &(impl serde::Serialize + 'static)) {
        let Some(search) = self.work.search else { return };
        self.change(|work| work.problem = None);
        self.ask(self.api.send(method, format!("/searches/{search}{route}"), body), |_, _: serde::de::IgnoredAny| {});
    }

    pub fn search(&self) -> Option<&Search> {
        self.live.searches.get(&self.work.search?)
    }

    /// Whether the search on the desk can no longer be changed.
    pub fn is_closed(&self) -> bool {
        self.search().is_some_and(|search| !search.is_open())
    }

    pub fn plan(&self) -> Option<&Rc<Plan>> {
        self.work.plan.as_ref().filter(|((search, _), _)| Some(*search) == self.work.search).map(|(_, plan)| plan)
    }

    pub fn is_planning(&self) -> bool {
        let shown = self.work.plan.as_ref().map(|(revision, _)| *revision);
        self.work.is_planning || self.search().is_some_and(|search| shown != Some((search.id, search.plan_revision)))
    }

    pub fn selected_sector(&self) -> Option<&Sector> {
        self.plan()?.sectors.iter().find(|sector| Some(&sector.name) == self.work.sector.as_ref())
    }

    /// In the order of paging, so that a team keeps its colour when more are called.
    pub fn recipients(&self) -> Vec<Recipient<'_>> {
        let mut pages: Vec<_> = self.live.pages.values().filter(|page| Some(page.search) == self.work.search).collect();
        pages.sort_by_key(|page| (page.first_sent_at, self.name_of(page.user)));
        let recipient =
            |(index, page): (usize, &'_ Page)| Some((self.live.presence.get(&page.user)?, team_colour(index)));
        let known = pages.into_iter().enumerate().filter_map(|entry| Some((entry.1, recipient(entry)?)));
        known.map(|(page, (presence, colour))| Recipient { page, presence, colour }).collect()
    }

    pub fn teams(&self) -> Vec<Recipient<'_>> {
        self.recipients().into_iter().filter(|recipient| recipient.page.state.has_joined()).collect()
    }

    pub fn assignments(&self) -> impl Iterator<Item = &Assignment> {
        self.live.assignments.values().filter(|task| Some(task.search) == self.work.search && !task.withdrawn)
    }

    pub fn name_of(&self, user: UserId) -> String {
        self.live.presence.get(&user).map_or_else(|| t!("someone"), |presence| presence.name.clone())
    }

    pub fn show_search(&self, search: Option<SearchId>) {
        self.change(move |work| *work = Work { search, ..Work::default() });
    }

    /// Sets one or both of the required inputs. With both known the search opens, or is planned again.
    pub fn set_inputs(&self, last_seen: Option<Position>, category: Option<Category>) {
        if let Some(old) = self.search().map(|search| search.plan) {
            let input = PlanInput {
                last_seen: last_seen.unwrap_or(old.last_seen),
                category: category.unwrap_or(old.category),
                ..old
            };
            return self.replan(input);
        }
        let (last_seen, category) = (last_seen.or(self.work.last_seen), category.or(self.work.category));
        self.change(move |work| (work.last_seen, work.category, work.problem) = (last_seen, category, None));
        let Some((last_seen, category)) = last_seen.zip(category) else { return };

        // Nobody can really be lost in a made-up region.
        let is_practice = !self.live.regions.is_empty() && self.live.regions.iter().all(|region| region.fictional);
        let kind = if is_practice { stopa_domain::SearchKind::Training } else { Default::default() };
        let contact = self.live.account.as_ref().and_then(|account| self.live.presence.get(&account.id));
        let (contact_name, contact_phone) =
            contact.map(|own| (own.name.clone(), own.phone.clone())).unwrap_or_default();
        let details = SearchDetails { kind, contact_name, contact_phone, ..Default::default() };
        let plan = PlanInput { last_seen, category, percent: stopa_domain::DEFAULT_PERCENT, study: Default::default() };
        self.change(|work| work.is_planning = true);
        self.ask(self.api.send("POST", "/searches".into(), &NewSearch { plan, details }), |desk, search: Search| {
            let id = search.id;
            desk.live.dispatch(News::Opened(search));
            desk.change(move |work| (work.search, work.is_planning) = (Some(id), false));
        });
    }

    pub fn replan(&self, input: PlanInput) {
        let old = self.search().map(|search| search.plan).filter(|old| *old != input);
        if let Some(old) = old {
            self.send_plan(input, move |work| work.undo.push(old));
        }
    }

    pub fn undo(&self) {
        if let Some(&earlier) = self.work.undo.last() {
            self.send_plan(earlier, |work| work.undo.truncate(work.undo.len().saturating_sub(1)));
        }
    }

    fn send_plan(&self, input: PlanInput, on_success: impl FnOnce(&mut Work) + 'static) {
        let Some(search) = self.work.search else { return };
        self.change(|work| (work.is_planning, work.problem) = (true, None));
        self.ask(self.api.send("PUT", format!("/searches/{search}/plan"), &input), move |desk, _: Search| {
            desk.change(move |work| {
                if work.search == Some(search) {
                    work.is_planning = false;
                    on_success(work);
                }
            });
        });
    }
}
