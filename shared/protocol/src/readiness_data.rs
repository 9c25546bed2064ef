//! The tables that readiness is planned from.

use stopa_domain::readiness::{DataSet, Urgency};
use stopa_domain::{Position, Timestamp};

wire! {
    /// A municipality, as a place that calls come from.
    pub struct Municipality {
        pub name: String,
        pub position: Position,
        /// The municipality's demand: the number of its inhabitants, or of its calls.
        pub weight: f64,
        /// Whether the weight is a guess from the kind of place.
        pub is_estimated: bool,
        /// The part of the region that it lies in, such as a district. It may be empty.
        pub part: String,
    }

    /// A place where units could be based.
    pub struct Site {
        pub name: String,
        pub position: Position,
        /// The fewest units that must be placed here (`f`).
        pub least: u16,
        /// The most units that may be placed here (`u`).
        pub most: u16,
    }

    /// One vehicle or team, at the place where it is based.
    pub struct Station {
        pub name: String,
        pub position: Position,
        /// The kind of crew, as any word, such as RZP for an ambulance with no physician.
        pub crew: String,
        pub has_physician: bool,
    }

    /// A hospital that patients are taken to in a simulation.
    pub struct ReceivingHospital {
        pub name: String,
        pub position: Position,
        /// The beginnings of the diagnosis codes that it accepts. With none, it accepts all.
        pub diagnoses: Vec<String>,
    }

    /// One crew's trip, from the dispatch records. A time that the record lacks is null.
    pub struct Dispatch {
        /// A number that is the same in all records of one patient.
        pub patient: usize,
        /// When the emergency call came.
        pub call: Timestamp,
        /// When the crew was dispatched.
        pub dispatch: Option<Timestamp>,
        /// When the crew set out.
        pub departure: Option<Timestamp>,
        /// When the crew reached the scene.
        pub arrival: Option<Timestamp>,
        pub left_scene: Option<Timestamp>,
        pub at_hospital: Option<Timestamp>,
        /// When the crew was free again.
        pub free: Option<Timestamp>,
        pub has_physician: bool,
        /// The name of the crew's station. It is empty if the record does not say.
        pub station: String,
        pub district: String,
        /// Where the patient was.
        pub position: Position,
        pub urgency: Urgency,
        pub diagnosis: String,
        /// Whether the patient was moved between hospitals. Such a trip has no response time.
        pub is_transfer: bool,
    }

    /// All tables that readiness is planned from.
    #[derive(Default)]
    #[serde(default)]
    pub struct ReadinessData {
        pub stations: Vec<Station>,
        pub hospitals: Vec<ReceivingHospital>,
        pub records: Vec<Dispatch>,
        pub demand: Vec<Municipality>,
        pub sites: Vec<Site>,
    }

    /// One table for planning readiness that the server holds.
    pub struct HeldData {
        pub set: DataSet,
        /// How many rows the table has.
        pub rows: usize,
        /// Whether the table is a generated sample, and not an imported one.
        pub is_generated: bool,
    }

    /// The result of importing a table for planning readiness.
    pub struct DataImport {
        /// How many rows were imported.
        pub rows: usize,
        /// The first cells that are not valid. If there are any, nothing has been imported.
        pub problems: Vec<CellProblem>,
    }

    /// A cell of an imported table that is not valid.
    pub struct CellProblem {
        /// The row's number in the file.
        pub row: usize,
        /// The column's heading, as the file has it.
        pub column: String,
        /// The cell's text.
        pub value: String,
        pub fault: CellFault,
    }

    /// What is wrong with a cell of an imported table. `out-of-order` is a time before the one that
    /// it should follow or days after it, or a site's most below its least. `not-a-code` is about a
    /// list of diagnosis codes.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum CellFault {
        Missing,
        NotAPosition,
        NotANumber,
        NotATime,
        /// A time before the one that it should follow or days after it, or a most below its least.
        OutOfOrder,
        NotACode,
        NotAPriority,
    }
}

impl ReadinessData {
    /// Returns how many rows one of the tables has.
    pub fn rows(&self, set: DataSet) -> usize {
        match set {
            DataSet::Stations => self.stations.len(),
            DataSet::Hospitals => self.hospitals.len(),
            DataSet::Records => self.records.len(),
            DataSet::Demand => self.demand.len(),
            DataSet::Sites => self.sites.len(),
        }
    }

    /// Appends the rows of each of `other`'s tables.
    pub fn add(&mut self, other: Self) {
        self.stations.extend(other.stations);
        self.hospitals.extend(other.hospitals);
        self.records.extend(other.records);
        self.demand.extend(other.demand);
        self.sites.extend(other.sites);
    }
}
