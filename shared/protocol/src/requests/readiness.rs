//! Requests of the Readiness page.

use stopa_domain::RunId;
use stopa_domain::readiness::{DataSet, SampleKind};

use super::{NoBody, RawFile};
use crate::{DataImport, HeldData, ReadinessQuery, Run};

requests! {
    /// Starts a computation for one region.
    StartRun() query(region: Option<String>):
        Post "/readiness/runs", ReadinessQuery => Run;

    /// Gets a computation's progress, and its answer once there is one.
    GetRun(run: RunId):
        Get "/readiness/runs/{run}", NoBody => Run;

    /// Stops a computation.
    CancelRun(run: RunId):
        Delete "/readiness/runs/{run}", () => ();

    /// Gets which tables the server holds, and how many rows each has.
    ListDataSets() ignored(after: u32):
        Get "/readiness/tables", NoBody => Vec<HeldData>;

    /// Imports one table from a file.
    ImportDataSet(set: DataSet):
        Put "/readiness/tables/{set}", RawFile => DataImport;

    /// Removes one table.
    RemoveDataSet(set: DataSet):
        Delete "/readiness/tables/{set}", () => ();

    /// Fills the tables with generated data for one region.
    GenerateSample(kind: SampleKind) query(region: Option<String>):
        Put "/readiness/samples/{kind}", () => ();
}
