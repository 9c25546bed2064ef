//! Requests about a search's zones and sectors, and the tables that they are planned from.

use stopa_domain::{EditId, Report, SearchId, Tables};

use super::{NoBody, RawFile};
use crate::{CaseImport, Edited, Plan, Replan, Search, SectorEdit};

requests! {
    /// Gets the zones and the sectors.
    GetPlan(search: SearchId):
        Get "/searches/{search}/plan", NoBody => Plan;

    /// Plans a search again from new inputs.
    ReplanSearch(search: SearchId):
        Put "/searches/{search}/plan", Replan => Search;

    /// Gets the units and the hours that the sectors still need.
    GetResourceReport(search: SearchId):
        Get "/searches/{search}/report", NoBody => Report;

    /// Changes sectors, or makes new ones.
    EditSectors(search: SearchId):
        Post "/searches/{search}/sector-edits", SectorEdit => Edited;

    /// Undoes an edit or an import of sectors.
    UndoSectorEdit(search: SearchId, edit: EditId):
        Delete "/searches/{search}/sector-edits/{edit}", () => ();

    /// Adds the sectors of a file.
    ImportSectors(search: SearchId) query(name: String):
        Post "/searches/{search}/sector-imports", RawFile => Edited;

    /// Gets the unit's tables.
    GetTables():
        Get "/tables", NoBody => Tables;

    /// Replaces the unit's tables.
    SaveTables():
        Put "/tables", Tables => Tables;

    /// Puts the default tables back.
    ResetTables():
        Delete "/tables", () => Tables;

    /// Imports the unit's past cases from CSV.
    ImportCases():
        Put "/cases", RawFile => CaseImport;

    /// Removes the imported cases.
    ForgetCases():
        Delete "/cases", () => ();
}
