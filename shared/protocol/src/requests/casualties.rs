//! Requests about an incident with many casualties. An incident has the id of its search.

use stopa_domain::casualties::{CardNumber, ChecklistStep};
use stopa_domain::{HospitalId, SearchId};

use super::{MedicalChange, NoBody, RawFile};
use crate::{
    CardEdit, CasualtyPaper, Crossing, FirstHandover, Hospital, HospitalChange, IncidentReport,
    ListedIncident, Naming, NewCorrection, NewHandover, PaperFormat, PhysiciansTriage,
    StepProgress, WhoIsWhere,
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

    /// Makes one of a medic's changes to a card, unless it would undo someone else's.
    EditCard(search: SearchId, number: CardNumber):
        Patch "/incidents/{search}/medical/{number}", CardEdit => ();

    /// Voids, merges or divides a card.
    CorrectCard(search: SearchId, number: CardNumber):
        Post "/incidents/{search}/cards/{number}/corrections", NewCorrection => ();

    /// Brings a voided or merged card back.
    RestoreCard(search: SearchId, id: u32):
        Delete "/incidents/{search}/corrections/{id}", () => ();

    /// Records that a casualty was handed over, unless someone else has recorded that.
    HandOver(search: SearchId, number: CardNumber):
        Post "/incidents/{search}/cards/{number}/handover", FirstHandover => ();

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

    /// Changes some of a hospital's values, unless someone else has changed the same ones.
    ChangeHospital(search: SearchId, hospital: HospitalId):
        Patch "/incidents/{search}/hospitals/{hospital}", HospitalChange => ();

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
