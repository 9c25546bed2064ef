//! What every part of the console is handed: the API, the server's state and the state of the
//! screens.

mod details;
mod planning;
mod polling;
mod requests;
mod saves;
mod selection;
mod teams;

use std::rc::Rc;

use stopa_domain::{Forces, Role, SearchId, Timestamp, UserId};
use stopa_protocol::{
    Assignment, Coverage, IncidentReport, LogEntry, Message, Page, Plan, Presence, Search, Sector,
    SectorCoverage, Thread,
};
use stopa_ui::language::Language;
use stopa_ui::map::FetchedTrails;
use stopa_ui::map::overlay::team_colour;
use stopa_ui::{browser, t};
use yew::prelude::*;

pub use self::planning::use_replanning;
pub use self::polling::{REFRESH_MS, UnansweredPolls, use_polled, use_polled_shared};
use crate::api::Api;
use crate::live::LiveState;
use crate::save_queue::SaveQueue;
use crate::state::{LoadedPlan, NavigationAction, PlanVersion, UiAction, UiState};

/// The properties of most components. A change to any field draws them all again.
#[derive(Clone, PartialEq, Properties)]
pub struct ConsoleContext {
    pub api: Api,
    pub saves: SaveQueue,
    /// The language of the texts. It is here only so that a change of it draws everything again.
    pub language: Language,
    pub live: UseReducerHandle<LiveState>,
    pub ui: UseReducerHandle<UiState>,
    /// The current search's coverage, as of the replay's moment if there is one.
    pub coverage: Option<Rc<Coverage>>,
    /// The current search's log, which is fetched only in the last step.
    pub log: Option<Rc<Vec<LogEntry>>>,
    /// The current search's casualties, if an incident has been declared.
    pub incident: Option<Rc<IncidentReport>>,
    /// The current search's trails, in and around the map's view.
    pub trails: Rc<FetchedTrails>,
}

/// Someone who was paged to the current search.
pub struct Recipient<'a> {
    pub page: &'a Page,
    pub presence: &'a Presence,
    /// The colour of their marker and their trail.
    pub colour: &'static str,
}

impl ConsoleContext {
    /// Applies an action to the state of the screens.
    pub fn dispatch(&self, action: impl Into<UiAction>) {
        self.ui.dispatch(action.into());
    }

    /// Returns a callback that calls `handler` with this context.
    pub fn callback<T: 'static>(&self, handler: impl Fn(&Self, T) + 'static) -> Callback<T> {
        let console = self.clone();
        Callback::from(move |value| handler(&console, value))
    }

    /// Returns a callback that turns its value into an action, and dispatches that.
    pub fn on_action<T, A>(&self, action: impl Fn(T) -> A + 'static) -> Callback<T>
    where
        T: 'static,
        A: Into<UiAction> + 'static,
    {
        self.callback(move |console, value| console.dispatch(action(value)))
    }

    /// Returns a button's callback that dispatches `action`.
    pub fn on_click(&self, action: impl Into<UiAction> + Clone + 'static) -> Callback<MouseEvent> {
        self.on_action(move |_: MouseEvent| action.clone())
    }

    /// Makes a search the current one. With `None`, a new one can be entered.
    pub fn show_search(&self, search: Option<SearchId>) {
        self.dispatch(NavigationAction::ShowSearch(search));
    }

    /// Reads the time by the server's clock, for a callback. A view uses [`crate::clock::use_now`]
    /// instead.
    pub fn now(&self) -> Timestamp {
        browser::now().shifted(self.live.clock_error_ms)
    }

    /// Whether the user's role includes `role`.
    pub fn has_role(&self, role: Role) -> bool {
        self.live.has_role(role)
    }

    /// Returns the id of the current search, whether or not the server has sent that search.
    pub fn search_id(&self) -> Option<SearchId> {
        self.ui.navigation.search
    }

    /// Returns the current search.
    pub fn search(&self) -> Option<&Search> {
        self.live.searches.get(&self.search_id()?)
    }

    /// Whether the current search can no longer be changed.
    pub fn is_closed(&self) -> bool {
        self.search().is_some_and(|search| !search.is_open())
    }

    /// Returns the current search's forces, or the default ones if there is no search.
    pub fn forces(&self) -> Forces {
        self.search()
            .map(|search| search.details.forces.clone())
            .unwrap_or_default()
    }

    fn loaded_plan(&self) -> Option<&LoadedPlan> {
        let loaded = self.ui.planning.loaded.as_ref()?;
        (Some(loaded.version.search) == self.search_id()).then_some(loaded)
    }

    /// Returns the current search's plan as it was last fetched.
    pub fn plan(&self) -> Option<&Rc<Plan>> {
        self.loaded_plan().map(|loaded| &loaded.plan)
    }

    /// Returns the version of [`Self::plan`].
    pub fn plan_version(&self) -> Option<PlanVersion> {
        self.loaded_plan().map(|loaded| loaded.version)
    }

    /// Returns the version of the current search's plan that the server has, which may not have
    /// been fetched yet.
    pub fn latest_plan_version(&self) -> Option<PlanVersion> {
        self.search().map(|search| PlanVersion {
            search: search.id,
            revision: search.plan_revision,
        })
    }

    /// Whether a plan is being made or fetched.
    pub fn is_planning(&self) -> bool {
        let planning = &self.ui.planning;
        let latest = self.latest_plan_version();
        let is_outdated = latest.is_some() && latest != self.plan_version();
        planning.is_opening || planning.pending.is_some() || is_outdated
    }

    /// Returns the plan's sectors, or none if there is no plan yet.
    pub fn sectors(&self) -> &[Sector] {
        self.plan().map_or(&[], |plan| &plan.sectors)
    }

    /// Returns the selected sectors, in the plan's order.
    pub fn selected_sectors(&self) -> impl Iterator<Item = &Sector> {
        self.sectors()
            .iter()
            .filter(|sector| self.ui.selection.sectors.contains(&sector.name))
    }

    /// Returns how well a sector has been searched, once that has been fetched.
    pub fn coverage_of(&self, sector: &Sector) -> Option<&SectorCoverage> {
        self.coverage.as_ref()?.of(&sector.name)
    }

    /// Returns everyone who was paged to the current search. They are in the order of paging, so
    /// that a team keeps its colour when more are called.
    pub fn recipients(&self) -> Vec<Recipient<'_>> {
        let mut pages: Vec<_> = self
            .live
            .pages
            .values()
            .filter(|page| Some(page.search) == self.search_id())
            .collect();
        let name = |user| self.live.presence.get(&user).map(|presence| &presence.name);
        pages.sort_by_key(|page| (page.first_sent_at, name(page.user)));

        let mut recipients = Vec::new();
        for (index, page) in pages.into_iter().enumerate() {
            if let Some(presence) = self.live.presence.get(&page.user) {
                recipients.push(Recipient {
                    page,
                    presence,
                    colour: team_colour(index),
                });
            }
        }
        self.share_team_colours(&mut recipients);
        recipients
    }

    /// Returns the founder of each team that is in the search.
    pub fn teams(&self) -> Vec<Recipient<'_>> {
        let mut founders = self.recipients();
        founders.retain(|recipient| {
            let key = (recipient.page.search, recipient.page.user.into());
            self.live.teams.get(&key).is_some_and(|team| !team.has_left)
        });
        founders
    }

    /// Returns the current search's assignments that have not been withdrawn.
    pub fn assignments(&self) -> impl Iterator<Item = &Assignment> {
        self.live
            .assignments
            .values()
            .filter(|task| Some(task.search) == self.search_id() && !task.withdrawn)
    }

    /// Returns the messages of any thread that match `predicate`, the oldest first.
    pub fn messages(&self, predicate: impl Fn(&Message) -> bool) -> Vec<&Message> {
        let mut messages: Vec<_> = self
            .live
            .messages
            .values()
            .filter(|message| predicate(message))
            .collect();
        messages.sort_by_key(|message| message.written_at);
        messages
    }

    /// Returns the current search's messages that carry a mark, the oldest first.
    pub fn marks(&self) -> Vec<&Message> {
        let thread = self.search_id().map(Thread::Search);
        self.messages(|message| message.mark.is_some() && Some(message.to) == thread)
    }

    /// Returns the label of the team that this user has founded, or else the person's own, or a word
    /// for someone who is not known.
    pub fn name_of(&self, user: UserId) -> String {
        let key = self.search_id().map(|search| (search, user.into()));
        match key.and_then(|key| self.live.teams.get(&key)) {
            Some(team) => self.label_of(team),
            None => {
                let presence = self.live.presence.get(&user);
                presence.map_or_else(|| t!("someone"), Presence::label)
            }
        }
    }
}
