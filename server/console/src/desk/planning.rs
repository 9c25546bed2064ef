//! Opening a search, changing its inputs and its sectors, and undoing either.

use stopa_domain::{Category, PERCENTS, Position, SearchKind};
use stopa_protocol::{
    Edited, NewSearch, PlanInput, Problem, Replan, Search, SearchDetails, SectorChange, SectorEdit,
};
use stopa_ui::t;
use yew::prelude::*;

use super::{Desk, Undo};
use crate::live::News;

impl Desk {
    /// As last asked for, which the server may not have caught up with.
    pub fn input(&self) -> Option<&PlanInput> {
        self.work
            .wanted
            .as_ref()
            .map(|(wanted, _)| &wanted.input)
            .or(self.search().map(|search| &search.plan))
    }

    /// Sets one of the two required inputs. With both known, the search opens.
    pub fn begin_with(&self, last_seen: Option<Position>, category: Option<Category>) {
        let last_seen = last_seen.or(self.work.last_seen);
        let category = category.or(self.work.category);
        self.change(move |work| {
            work.last_seen = last_seen;
            work.category = category;
            work.problem = None;
        });
        let Some((last_seen, category)) = last_seen.zip(category).filter(|_| !self.work.is_opening)
        else {
            return;
        };

        // Nobody can really be lost in a made-up region.
        let is_practice = !self.live.regions.is_empty()
            && self.live.regions.iter().all(|region| region.fictional);
        let kind = if is_practice {
            SearchKind::Training
        } else {
            SearchKind::Real
        };
        let contact = self
            .live
            .account
            .as_ref()
            .and_then(|account| self.live.presence.get(&account.id));
        let (contact_name, contact_phone) = contact
            .map(|own| (own.name.clone(), own.phone.clone()))
            .unwrap_or_default();
        let details = SearchDetails {
            kind,
            contact_name,
            contact_phone,
            ..Default::default()
        };
        self.change(|work| work.is_opening = true);
        self.ask(
            self.api.send(
                "POST",
                "/searches".into(),
                &NewSearch {
                    plan: PlanInput::new(last_seen, category),
                    details,
                },
            ),
            |desk, search: Search| {
                let id = search.id;
                let sent = search.plan.clone();
                desk.live.dispatch(News::Planned(Box::new(search)));
                desk.change(move |work| {
                    work.search = Some(id);
                    work.is_opening = false;
                    // Either input may have been corrected while the search was opening.
                    let corrected = work
                        .last_seen
                        .zip(work.category)
                        .map(|(place, category)| PlanInput::new(place, category))
                        .filter(|input| *input != sent);
                    work.wanted = corrected.map(|input| (Replan::new(input, Some(sent)), false));
                });
            },
        );
    }

    /// A callback that changes the inputs.
    pub fn on_input<T: 'static>(
        &self,
        change: impl Fn(&mut PlanInput, T) + 'static,
    ) -> Callback<T> {
        self.on(move |desk, value| desk.change_input(|input| change(input, value)))
    }

    pub fn change_input(&self, change: impl FnOnce(&mut PlanInput)) {
        let Some((mut input, plan)) = self.input().cloned().zip(self.plan()) else {
            return;
        };
        change(&mut input);
        match input
            .distances(&plan.tables)
            .map(|row| row.len().checked_sub(1).and_then(|last| PERCENTS.get(last)))
        {
            Ok(widest) => input.percent = input.percent.min(widest.copied().unwrap_or(u8::MAX)),
            Err(_) => return self.change(|work| work.lacking = Some(input)),
        }
        self.change(|work| work.lacking = None);
        if Some(&input) != self.input() {
            self.want(input, false);
        }
    }

    pub fn want(&self, input: PlanInput, with_current_tables: bool) {
        let seen = self.search().map(|search| search.plan.clone());
        self.change(move |work| {
            let was = work.wanted.take().map_or(seen, |(earlier, _)| earlier.was);
            work.wanted = Some((
                Replan {
                    input,
                    was,
                    with_current_tables,
                    replaces: Vec::new(),
                },
                false,
            ));
            work.problem = None;
        });
    }

    /// Changes the selected sectors, or makes new ones.
    pub fn edit(&self, change: SectorChange) {
        let needs_none = matches!(
            change,
            SectorChange::Draw { .. } | SectorChange::LineTask { .. }
        );
        let sectors = self
            .selected()
            .filter(|_| !needs_none)
            .map(|sector| (sector.name.clone(), sector.revision))
            .collect();
        let selects_result = matches!(change, SectorChange::Merge | SectorChange::LineTask { .. });
        self.await_edit(
            self.api.send(
                "POST",
                self.route("/sector-edits"),
                &SectorEdit { sectors, change },
            ),
            selects_result,
        );
    }

    pub fn await_edit(
        &self,
        request: impl Future<Output = Result<Edited, Problem>> + 'static,
        selects_result: bool,
    ) {
        self.wait(t!("changing-sectors"), request, move |desk, edited| {
            desk.change(move |work| {
                work.undo.push(Undo::Edit(edited.edit));
                work.take_up(None);
                if selects_result {
                    work.selected = edited.sectors;
                }
            });
        });
    }

    pub fn undo(&self) {
        let last = self.work.undo.last().cloned();
        self.change(|work| drop(work.undo.pop()));
        match last {
            Some(Undo::Inputs(back)) => self.change(|work| {
                work.wanted = Some((*back, true));
                work.problem = None;
            }),
            Some(Undo::Edit(edit)) => self.wait(
                t!("changing-sectors"),
                self.api
                    .send("DELETE", self.route(&format!("/sector-edits/{edit}")), &()),
                |_, ()| {},
            ),
            None => {}
        }
    }
}

/// Sends the wanted inputs at once. A newer request cancels those before it, and only its answer counts.
#[hook]
pub fn use_replanning(desk: &Desk) {
    use_effect_with(desk.work.wanted.clone(), {
        let desk = desk.clone();
        move |wanted| {
            let Some(wanted) = wanted.clone() else { return };
            let id = desk.work.search;
            let replaces = desk.work.asked.clone();
            let number = replaces.len() + 1;
            let input = wanted.0.input.clone();
            let request = desk.api.send(
                "PUT",
                desk.route("/plan"),
                &Replan {
                    replaces,
                    ..wanted.0.clone()
                },
            );
            desk.change(|work| work.asked.push(input));
            wasm_bindgen_futures::spawn_local(async move {
                let outcome = request
                    .await
                    .map(|search| desk.live.dispatch(News::Planned(Box::new(search))));
                desk.change(move |work| {
                    if (work.search, work.asked.len(), work.wanted.as_ref())
                        != (id, number, Some(&wanted))
                    {
                        return;
                    }
                    let (Replan { input, was, .. }, is_undoing) = wanted;
                    let back = was.filter(|was| outcome.is_ok() && !is_undoing && *was != input);
                    work.undo.extend(
                        back.map(|back| Undo::Inputs(Box::new(Replan::new(back, Some(input))))),
                    );
                    work.wanted = None;
                    work.asked = Vec::new();
                    work.problem = outcome.err().or(work.problem.take());
                });
            });
        }
    });
}
