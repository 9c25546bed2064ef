//! Selecting sectors, teams and marks, and sending a team to a sector.

use std::cell::RefCell;
use std::rc::Rc;

use stopa_domain::{AssignmentId, MessageId, SectorState, UserId};
use stopa_protocol::requests::{AssignSector, WithdrawAssignment};
use stopa_protocol::{Assignment, NewAssignment};
use stopa_ui::map::Focus;
use stopa_ui::t;

use super::ConsoleContext;
use crate::state::{MapAction, SelectionAction};

impl ConsoleContext {
    /// Selects a sector and brings it into view.
    pub fn show_sector(&self, name: impl Into<String>) {
        let name = name.into();
        let sector = self.sectors().iter().find(|sector| sector.name == name);
        let bounds = sector.and_then(|sector| sector.shape.bounds());
        self.dispatch(SelectionAction::ShowSector { name, bounds });
    }

    /// Opens a team's line and brings the team into view.
    pub fn show_team(&self, team: UserId) {
        self.dispatch(SelectionAction::SetTeam(Some(team)));
        if let Some(fix) = self.team_of(team).and_then(|team| self.watch_of(team).fix) {
            self.dispatch(MapAction::FocusOn(fix.position));
        }
    }

    /// Opens a mark's card and brings the mark into view.
    pub fn show_mark(&self, mark: MessageId) {
        self.dispatch(SelectionAction::SetMark(Some(mark)));
        let message = self.live.messages.get(&mark);
        // A phone's area may lie far from its mast.
        if let Some(bounds) = message.and_then(|message| message.mark_shape()?.bounds()) {
            self.dispatch(MapAction::SetFocus(Some(Focus::new(bounds))));
        } else if let Some(fix) = message.and_then(|message| message.mark?.fix) {
            self.dispatch(MapAction::FocusOn(fix.position));
        }
    }

    /// Whether the team has this sector in hand.
    pub fn holds(&self, team: UserId, sector: &str) -> bool {
        self.holders(sector).any(|task| task.user == team)
    }

    /// Returns the assignments of the teams that have this sector in hand.
    pub fn holders(&self, sector: &str) -> impl Iterator<Item = &Assignment> {
        self.assignments()
            .filter(move |task| task.is_in_hand() && task.sector.name == sector)
    }

    /// Returns those of the names whose sectors are marked risky.
    pub fn risky_among(&self, names: &[String]) -> Vec<String> {
        let named = self
            .sectors()
            .iter()
            .filter(|sector| names.contains(&sector.name));
        let risky = named.filter(|sector| sector.state == SectorState::Risky);
        risky.map(|sector| sector.name.clone()).collect()
    }

    /// Sends a team to sectors, or asks first if any is risky.
    pub fn assign(&self, team: UserId, sectors: &[String]) {
        if self.risky_among(sectors).is_empty() {
            self.assign_unasked(team, sectors);
        } else {
            let sending = Some((team, sectors.to_vec()));
            self.dispatch(SelectionAction::AskBeforeSending(sending));
        }
    }

    /// Sends a team to the sectors that it does not hold yet, and offers to undo that.
    pub fn assign_unasked(&self, team: UserId, sectors: &[String]) {
        let Some(search) = self.search_id() else {
            return;
        };
        let made = Rc::new(RefCell::new(Vec::new()));
        for sector in sectors.iter().filter(|sector| !self.holds(team, sector)) {
            let new = NewAssignment {
                user: team,
                sector: sector.clone(),
            };
            let made = made.clone();
            self.save_then(AssignSector { search }, &new, move |console, task| {
                made.borrow_mut().push(task);
                console.offer_to_withdraw(&made.borrow());
            });
        }
        self.dispatch(SelectionAction::Clear);
    }

    fn offer_to_withdraw(&self, tasks: &[Assignment]) {
        let Some(first) = tasks.first() else { return };
        let search = first.search;
        let names: Vec<_> = tasks.iter().map(|task| task.sector.name.as_str()).collect();
        let text = t!(
            "team-sent",
            team = self.name_of(first.user),
            sectors = names.join(", ")
        );
        let ids: Vec<AssignmentId> = tasks.iter().map(|task| task.id).collect();
        let undo = self.callback(move |console, ()| {
            for &assignment in &ids {
                console.save(WithdrawAssignment { search, assignment }, &());
            }
        });
        self.offer_undo(text, undo);
    }
}
