//! What the user has entered. It is a draft, so it outlives the screen and a reload.

use serde::{Deserialize, Serialize};
use stopa_domain::Timestamp;
use stopa_protocol::{PlacementQuery, SimulationQuery, Standard};
use stopa_ui::drafts::{self, use_draft};
use yew::prelude::*;

const DRAFT_KEY: &str = "readiness";

/// A tab of the Readiness screen. Each but the last asks one question.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Tab {
    #[default]
    Now,
    Placement,
    Simulation,
    Tables,
}

/// The inputs of all tabs.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Inputs {
    pub tab: Tab,
    /// The name of the region, once the user has chosen one.
    pub region: Option<String>,
    /// What "in time" means. It overrides the like parts of `placing` and `simulating`.
    pub standard: Standard,
    /// The time of the call that the first tab asks about, if it is not now.
    pub at: Option<Timestamp>,
    pub placing: PlacementQuery,
    pub simulating: SimulationQuery,
}

/// Returns the inputs, and draws the component again when they change.
#[hook]
pub fn use_inputs() -> Inputs {
    let draft = use_draft::<Inputs>(DRAFT_KEY.into());
    Inputs::clone(&draft)
}

/// Changes the inputs.
pub fn edit(change: impl FnOnce(&mut Inputs)) {
    let mut inputs: Inputs = drafts::read(DRAFT_KEY);
    change(&mut inputs);
    drafts::write(DRAFT_KEY, &inputs);
}

/// Returns a callback that puts its value into the inputs.
pub fn on_edit<T: 'static>(change: fn(&mut Inputs, T)) -> Callback<T> {
    Callback::from(move |value| edit(|inputs| change(inputs, value)))
}
