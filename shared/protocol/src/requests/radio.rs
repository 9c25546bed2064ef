//! Requests about radio terminals and statuses.

use stopa_domain::{SearchId, UserId};

use super::NoBody;
use crate::{EnteredStatus, HeldTerminal, RadioEdit, RadioSettings};

requests! {
    /// Gets the unit's radio settings.
    GetRadioSettings():
        Get "/radio", NoBody => RadioSettings;

    /// Replaces the unit's radio settings.
    SaveRadioSettings():
        Put "/radio", RadioSettings => RadioSettings;

    /// Changes some of the radio settings, unless someone else has changed the same ones.
    EditRadioSettings():
        Patch "/radio", RadioEdit => RadioSettings;

    /// Hands a terminal to a team, or takes it back.
    SetTeamTerminal(search: SearchId, team: UserId):
        Put "/searches/{search}/terminals/{team}", HeldTerminal => ();

    /// Records a status that was heard on the radio, or the commander's own.
    EnterStatus(search: SearchId):
        Post "/searches/{search}/statuses", EnteredStatus => ();
}
