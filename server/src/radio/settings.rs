//! The unit's radio settings: its register of terminals, and the plan that new searches start with.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use stopa_domain::radio::{Organisation, Rfsi, TerminalKind};
use stopa_protocol::{RadioEdit, RadioPlan, RadioSettings, Terminal};

use crate::accounts::db::presence;
use crate::accounts::three_way::{self, Conflict};
use crate::base::db::Tx;
use crate::base::error::Result;
use crate::base::language;
use crate::radio::{RadioState, db, terminals};
use crate::searches::radio_plan::{refusal, sanitize};

/// Returns the radio settings.
pub async fn get(state: &RadioState) -> Result<RadioSettings> {
    Ok(db::settings(&mut *state.base.db.read().await?).await?)
}

/// Replaces the radio settings.
pub async fn set(state: &RadioState, new: RadioSettings) -> Result<RadioSettings> {
    store(state.base.db.write().await?, new).await
}

/// Changes the settings that the caller has changed. It refuses if someone else has changed one of
/// them.
pub async fn edit(state: &RadioState, RadioEdit { was, now }: RadioEdit) -> Result<RadioSettings> {
    let mut tx = state.base.db.write().await?;
    let current = db::settings(&mut tx).await?;
    let [was, now, current] = [was, now, current].map(KeyedSettings::from);
    let merged = three_way::merge(&was, &now, &current, describe)?;
    store(tx, merged.into()).await
}

/// Checks and commits the settings. A terminal's holder gets its new call sign, or loses the
/// terminal if it has left the register.
async fn store(mut tx: Tx, mut new: RadioSettings) -> Result<RadioSettings> {
    sanitize(&mut new.plan)?;
    new.check().map_err(refusal)?;
    new.terminals
        .sort_by_key(|terminal| terminal.address.index());

    db::set_settings(&mut tx, &new).await?;
    for (address, holder) in presence::terminal_holders(&mut tx).await? {
        let terminal = new.call_sign(address).map(|call_sign| (address, call_sign));
        terminals::set_held(&mut tx, holder, terminal).await?;
    }
    tx.commit().await?;
    Ok(new)
}

/// Puts the other's value into words.
fn describe(conflict: &Conflict) -> String {
    let value = three_way::in_words(&conflict.theirs);
    match conflict.path.as_slice() {
        [list, address] if list == "terminals" => {
            format!("{address}, {}", language::current().word("terminal", value))
        }
        _ => value,
    }
}

/// The settings with their terminals by address, so that each terminal is merged by itself.
#[derive(Serialize, Deserialize)]
struct KeyedSettings {
    organisation: Option<Organisation>,
    terminals: BTreeMap<Rfsi, TerminalKind>,
    plan: RadioPlan,
}

impl From<RadioSettings> for KeyedSettings {
    fn from(settings: RadioSettings) -> Self {
        let terminals = settings
            .terminals
            .iter()
            .map(|terminal| (terminal.address, terminal.kind));
        Self {
            organisation: settings.organisation,
            terminals: terminals.collect(),
            plan: settings.plan,
        }
    }
}

impl From<KeyedSettings> for RadioSettings {
    fn from(settings: KeyedSettings) -> Self {
        let terminals = settings
            .terminals
            .into_iter()
            .map(|(address, kind)| Terminal { address, kind });
        Self {
            organisation: settings.organisation,
            terminals: terminals.collect(),
            plan: settings.plan,
        }
    }
}
