//! Requests about an incident with many casualties. An incident has the id of its search.

use stopa_domain::casualties::{CardNumber, ChecklistStep};
use stopa_domain::{HospitalId, SearchId};

use super::{MedicalChange, NoBody, RawFile};
use crate::{
    CasualtyPaper, Crossing, Hospital, IncidentReport, ListedIncident, Naming, NewHandover,
    PaperFormat, PhysiciansTriage, StepProgress, WhoIsWhere,
};

requests! {
    /// Gets the incidents: open ones first, and the latest first.
    ListIncidents():
        Get "/incidents", NoBody => Vec<ListedIncident>;

    /// Gets an incident's cards, its carrying order and its hospitals.
    GetIncident(search: SearchId) ignored(after: u32):
        Get "/incidents/{search}", NoBody => IncidentReport;

    /// Adds a physician's triage, and gets the number of its card.
    AddTriage(search: SearchId):
        Post "/incidents/{search}/triages", PhysiciansTriage => CardNumber;

    /// Changes one part of a card's medical data.
    ChangeMedical(search: SearchId, number: CardNumber):
        Patch "/incidents/{search}/cards/{number}", MedicalChange => ();

    /// Records that a casualty was handed over, or with `None` takes that back.
    SetHandover(search: SearchId, number: CardNumber):
        Put "/incidents/{search}/cards/{number}/handover", Option<NewHandover> => ();

    /// Sets the name on a card.
    NameCasualty(search: SearchId, number: CardNumber):
        Put "/incidents/{search}/cards/{number}/name", Naming => ();

    /// Gets each casualty's name and hospital.
    ListWhereabouts(search: SearchId) ignored(after: u32):
        Get "/incidents/{search}/whereabouts", NoBody => Vec<WhoIsWhere>;

    /// Adds or changes a hospital.
    SaveHospital(search: SearchId):
        Put "/incidents/{search}/hospitals", Hospital => ();

    /// Removes a hospital that nobody has been sent to.
    RemoveHospital(search: SearchId, hospital: HospitalId):
        Delete "/incidents/{search}/hospitals/{hospital}", () => ();

    /// Sets the progress of one step of the commander's checklist.
    MarkChecklistStep(search: SearchId, step: ChecklistStep):
        Put "/incidents/{search}/checklist/{step}", StepProgress => ();

    /// Records that a rescuer enters or leaves the danger zone.
    RecordCrossing(search: SearchId):
        Post "/incidents/{search}/crossings", Crossing => ();

    /// Gets the cards, or one of the lists of casualties, as a file.
    DownloadCasualtyPaper(search: SearchId, paper: CasualtyPaper, format: PaperFormat)
        query(language: &'static str, utc_offset_minutes: i64):
        Get "/incidents/{search}/papers/{paper}/{format}", NoBody => RawFile;
}
