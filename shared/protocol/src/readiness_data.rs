//! The tables that readiness is planned from.

use stopa_domain::readiness::{DataSet, Urgency};
use stopa_domain::{Position, Timestamp};

wire! {
    pub struct Municipality {
        pub name: String,
        pub position: Position,
        /// Its inhabitants, or its calls.
        pub weight: f64,
        /// The weight is a guess from the kind of place.
        pub is_estimated: bool,
        /// The part of the region, such as a district. It may be empty.
        pub part: String,
    }

    /// Where units could be based.
    pub struct Site {
        pub name: String,
        pub position: Position,
        pub least: u16,
        pub most: u16,
    }

    /// One vehicle or team.
    pub struct Station {
        pub name: String,
        pub position: Position,
        /// Any word, such as RZP.
        pub crew: String,
        pub has_physician: bool,
    }

    pub struct ReceivingHospital {
        pub name: String,
        pub position: Position,
        /// The beginnings of the codes that it accepts. With none, it accepts all.
        pub diagnoses: Vec<String>,
    }

    /// One crew's trip. A time that the record lacks is None.
    pub struct Dispatch {
        /// The same in all records of one patient.
        pub patient: usize,
        pub call: Timestamp,
        pub dispatch: Option<Timestamp>,
        pub departure: Option<Timestamp>,
        pub arrival: Option<Timestamp>,
        pub left_scene: Option<Timestamp>,
        pub at_hospital: Option<Timestamp>,
        pub free: Option<Timestamp>,
        pub has_physician: bool,
        /// Its name, if the record has it.
        pub station: String,
        pub district: String,
        pub position: Position,
        pub urgency: Urgency,
        pub diagnosis: String,
        pub is_transfer: bool,
    }

    #[derive(Default)]
    #[serde(default)]
    pub struct ReadinessData {
        pub stations: Vec<Station>,
        pub hospitals: Vec<ReceivingHospital>,
        pub records: Vec<Dispatch>,
        pub demand: Vec<Municipality>,
        pub sites: Vec<Site>,
    }

    pub struct HeldData {
        pub set: DataSet,
        pub rows: usize,
        pub is_generated: bool,
    }

    /// With any `problems`, nothing has changed.
    pub struct DataImport {
        pub rows: usize,
        pub problems: Vec<CellProblem>,
    }

    pub struct CellProblem {
        pub row: usize,
        /// As the file has it.
        pub column: String,
        pub value: String,
        pub fault: CellFault,
    }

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
    pub fn rows(&self, set: DataSet) -> usize {
        match set {
            DataSet::Stations => self.stations.len(),
            DataSet::Hospitals => self.hospitals.len(),
            DataSet::Records => self.records.len(),
            DataSet::Demand => self.demand.len(),
            DataSet::Sites => self.sites.len(),
        }
    }

    pub fn add(&mut self, other: Self) {
        self.stations.extend(other.stations);
        self.hospitals.extend(other.hospitals);
        self.records.extend(other.records);
        self.demand.extend(other.demand);
        self.sites.extend(other.sites);
    }
}
