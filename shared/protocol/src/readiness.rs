//! Who can be where in time, where units should be based, and how a placement would fare. Times are in minutes.

use std::collections::BTreeMap;

use stopa_domain::readiness::{Activity, DemandSource, Fleet};
use stopa_domain::{RunId, Timestamp};

use crate::{Municipality, Problem, Station};

wire! {
    /// `needed` units should be within `within_min` of each municipality.
    #[derive(Copy)]
    #[serde(default)]
    pub struct Standard {
        pub demand: DemandSource,
        pub fleet: Fleet,
        pub needed: u16,
        pub within_min: f64,
    }

    #[derive(Default)]
    #[serde(default)]
    pub struct PlacementQuery {
        pub standard: Standard,
        /// `p`. By default, as many as today.
        pub units: Option<u16>,
        /// `q`: that the first free unit is the nearest, the second nearest, and so on.
        pub chances: Vec<f64>,
        /// `r`, where `chances` is empty and they are to come from the dispatch records. By default only the nearest counts.
        pub nearest: Option<u16>,
        /// `m`.
        pub farthest_min: Option<f64>,
        /// `B`.
        pub most_left_out: Option<f64>,
    }

    #[serde(default)]
    pub struct SimulationQuery {
        pub days: u16,
        pub runs: u16,
        pub seed: u32,
        pub limit_min: f64,
        /// For a less urgent call, a crew with no physician is preferred if it is this near.
        pub near_min: f64,
        /// These two come from the records by default.
        pub hospital_share: Option<f64>,
        pub physician_share: Option<f64>,
        /// To compare with today's stations.
        pub proposed: Vec<Station>,
    }

    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum ReadinessQuery {
        /// By default, for a call now.
        Reach { #[serde(default)] standard: Standard, at: Option<Timestamp> },
        Placement(PlacementQuery),
        Simulation(SimulationQuery),
    }

    pub struct Reached {
        pub municipality: Municipality,
        /// That are within the standard's time.
        pub units: u16,
        pub nearest_min: Option<f64>,
    }

    pub struct Reach {
        pub units: Vec<Station>,
        pub municipalities: Vec<Reached>,
        /// The weights of those with too few units, and of all.
        pub left_out: f64,
        pub total: f64,
        /// Of the trips, those estimated from the straight line.
        pub straight_line_share: f64,
    }

    pub struct Placement {
        pub today: Reach,
        pub proposed: Reach,
        /// Of a call. None with fewer units than count.
        pub today_expected_min: Option<f64>,
        pub expected_min: f64,
        pub method: Method,
        /// No placement within the limits can do better.
        pub bound_min: Option<f64>,
        /// By part of the region.
        pub chances: BTreeMap<String, Vec<f64>>,
    }

    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum Method {
        /// The MILP solver has proved it the best.
        Exact,
        /// The solver's best when its time ran out.
        Solver,
        Exchange,
    }

    /// A mean over runs, and half the width of its 95 % confidence interval.
    #[derive(Copy, Default)]
    pub struct Estimate {
        pub mean: f64,
        pub margin: f64,
    }

    pub struct Performance {
        pub mean_min: Estimate,
        pub ninetieth_min: Estimate,
        pub within_limit: Estimate,
        /// The share of calls that found nobody free.
        pub waited: Estimate,
        /// The share of calls reached within 0, 1, 2 and more minutes.
        pub reached_by_min: Vec<Estimate>,
        /// Each unit's share of time on calls.
        pub loads: Vec<(String, Estimate)>,
    }

    /// What the dispatch records say.
    pub struct Derived {
        pub patients: usize,
        pub days: f64,
        pub longest_gap_days: f64,
        /// By the local hour of the day.
        pub calls_per_hour: Vec<f64>,
        pub mean_min: BTreeMap<Activity, f64>,
        pub hospital_share: f64,
        pub physician_share: f64,
    }

    pub struct Simulation {
        pub derived: Derived,
        pub today: Performance,
        pub proposed: Option<Performance>,
        /// Proposed less today's, on the same calls.
        pub change_of_mean_min: Option<Estimate>,
        pub change_within_limit: Option<Estimate>,
        /// Patients of the records whom no hospital accepts. They are left at the scene, which understates the load.
        pub uncarried: usize,
        pub straight_line_share: f64,
    }

    /// Why there is no answer.
    #[serde(tag = "limit", rename_all = "kebab-case")]
    pub enum Obstacle {
        NoDemand,
        NoUnits,
        NoRecords,
        NoCalls,
        OutOfRange { name: String, least: f64, most: f64 },
        Chances,
        /// `f`: the sites ask for this many.
        Least { units: usize },
        /// `u`: the sites hold only this many.
        Most { units: usize },
        /// `r` is above `p`.
        Nearest,
        /// `m`. With a name, no site is near enough to that municipality.
        Farthest { name: Option<String> },
        /// `B`: at least this many would be left out.
        LeftOut { least: f64 },
        /// Neither a placement within `m` and `B` was found, nor proof that there is none.
        Undecided,
        Cancelled,
    }

    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum ReadinessAnswer {
        Reach(Reach),
        Placement(Box<Placement>),
        Simulation(Box<Simulation>),
        Impossible { obstacle: Obstacle },
        Failed { problem: Problem },
    }

    pub struct Run {
        pub id: RunId,
        /// From 0 to 1.
        pub progress: f64,
        pub answer: Option<ReadinessAnswer>,
    }
}

impl Default for Standard {
    fn default() -> Self {
        Self {
            demand: DemandSource::default(),
            fleet: Fleet::default(),
            needed: 1,
            within_min: 20.0,
        }
    }
}

impl Default for SimulationQuery {
    fn default() -> Self {
        Self {
            days: 365,
            runs: 10,
            seed: 1,
            limit_min: 20.0,
            near_min: 15.0,
            hospital_share: None,
            physician_share: None,
            proposed: Vec::new(),
        }
    }
}
