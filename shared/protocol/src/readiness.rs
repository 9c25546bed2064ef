//! Who can be where in time, where units should be based, and how a placement would fare. Times are
//! in minutes.

use std::collections::BTreeMap;

use stopa_domain::readiness::{Activity, DemandSource, Fleet};
use stopa_domain::{Position, RunId, Timestamp};

use crate::{Municipality, Problem, Station};

wire! {
    /// The standard that readiness is judged by: `needed` units should be within `within_min` of
    /// each municipality.
    #[derive(Copy)]
    #[serde(default)]
    pub struct Standard {
        pub demand: DemandSource,
        pub fleet: Fleet,
        /// How many units each municipality should have in time (`n`). The default is 1.
        pub needed: u16,
        /// The minutes from the call within which they should arrive (`D`). The default is 20.
        pub within_min: f64,
        /// The minutes from the call to the departure. By default a handler takes as long as paging
        /// assumes, and a station's crew as long as the dispatch records show.
        pub getting_going_min: Option<f64>,
    }

    /// What an answer was worked out for, and what was left out of it.
    #[derive(Default)]
    #[serde(default)]
    pub struct Basis {
        /// The name of the region. Null if the server has none.
        pub region: Option<String>,
        /// What counted as in time. Its `getting_going_min` is the time that was used, and null if
        /// none is known, so that only the drive was counted.
        pub standard: Standard,
        /// How many units were not counted because they are in other regions.
        pub units_elsewhere: usize,
        /// How many handlers were not counted because they are on duty in a search.
        pub handlers_on_duty: usize,
        /// How many handlers were not counted because their position is not known.
        pub handlers_unlocated: usize,
    }

    /// A question of where to base units so that the expected time to a call is least.
    #[derive(Default)]
    #[serde(default)]
    pub struct PlacementQuery {
        pub standard: Standard,
        /// How many units to place (`p`). The default is as many as today.
        pub units: Option<u16>,
        /// The chances that the first free unit is the nearest, the second nearest, and so on
        /// (`q`). They must add up to 1.
        pub chances: Vec<f64>,
        /// How many of the nearest units count (`r`), if `chances` is empty and they are to come
        /// from the dispatch records. By default only the nearest counts.
        pub nearest: Option<u16>,
        /// The most minutes allowed between a municipality and its nearest unit (`m`). Null sets no
        /// limit.
        pub farthest_min: Option<f64>,
        /// The most demand, as a sum of weights, that may fall short of the standard (`B`). Null
        /// sets no limit.
        pub most_left_out: Option<f64>,
    }

    /// A question of how the stations would fare with calls like those of the dispatch records.
    #[serde(default)]
    pub struct SimulationQuery {
        /// How many days each run simulates.
        pub days: u16,
        /// How many times the simulation is repeated, from 2 to 100.
        pub runs: u16,
        /// The seed of the random numbers.
        pub seed: u32,
        /// The response time, in minutes, that `within_limit` in the answer is counted by.
        pub limit_min: f64,
        /// For a less urgent call, a crew with no physician is preferred if it is within so many
        /// minutes.
        pub near_min: f64,
        /// The share of patients who are taken to hospital, from 0 to 1. The default comes from the
        /// records.
        pub hospital_share: Option<f64>,
        /// The share of urgent cases in which a physician is called, from 0 to 1. The default comes
        /// from the records.
        pub physician_share: Option<f64>,
        /// The stations to compare with today's. If it is empty, only today's are simulated.
        pub proposed: Vec<Station>,
        /// Which units are today's. The default is the stations.
        pub fleet: Option<Fleet>,
        /// The minutes from the call to the departure, as in `Standard`.
        pub getting_going_min: Option<f64>,
    }

    /// A question on readiness, which the server answers in a `Run`.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum ReadinessQuery {
        /// Asks which municipalities today's units reach in time.
        Reach {
            #[serde(default)]
            standard: Standard,
            /// The time of the call, which decides about rush hours. The default is now.
            at: Option<Timestamp>,
        },
        /// Asks where units should be based.
        Placement(PlacementQuery),
        /// Asks how the stations would fare over many days.
        Simulation(SimulationQuery),
    }

    /// How well the units reach one municipality.
    pub struct Reached {
        pub municipality: Municipality,
        /// How many units are within the standard's time.
        pub units: u16,
        /// The minutes from the call to the nearest unit's arrival. Null if there are no units.
        pub nearest_min: Option<f64>,
    }

    /// How well one set of units reaches the municipalities.
    pub struct Reach {
        pub units: Vec<Station>,
        pub municipalities: Vec<Reached>,
        /// The sum of the weights of the municipalities that have too few units in time.
        pub left_out: f64,
        /// The sum of the weights of all municipalities.
        pub total: f64,
        /// The share of the trips, from 0 to 1, that were estimated from the straight line and not
        /// by road.
        pub straight_line_share: f64,
        /// A name of its own for each of `units`. A proposed unit has the name that it has today.
        #[serde(default)]
        pub unit_names: Vec<String>,
        #[serde(default)]
        pub basis: Basis,
    }

    /// A place that a unit is moved from or to.
    pub struct UnitPlace {
        pub name: String,
        pub position: Position,
    }

    /// One step from today's placement to the proposed one.
    pub struct UnitMove {
        /// The unit's name, as in `unit_names`.
        pub unit: String,
        /// Where the unit is today. Null for a unit that is added.
        pub from: Option<UnitPlace>,
        /// Where the unit should be. Null for a unit that is withdrawn.
        pub to: Option<UnitPlace>,
        /// By how many minutes help comes sooner on average than after the steps before this one.
        /// It is negative if help comes later, and null while there are too few units to tell.
        pub sooner_min: Option<f64>,
    }

    /// A proposal of where to base units, compared with where they are today.
    pub struct Placement {
        pub today: Reach,
        pub proposed: Reach,
        /// The expected minutes to a call with today's units. Null if there are fewer of them than
        /// count (`r`).
        pub today_expected_min: Option<f64>,
        /// The expected minutes to a call with the proposed units.
        pub expected_min: f64,
        pub method: Method,
        /// The expected minutes that no placement within the limits can go below, if that is known.
        pub bound_min: Option<f64>,
        /// The chances `q` that were used, by part of the region. The empty name serves for the
        /// parts that are not listed.
        pub chances: BTreeMap<String, Vec<f64>>,
        /// The steps that lead from today's units to the proposed ones, the most useful first.
        #[serde(default)]
        pub moves: Vec<UnitMove>,
    }

    /// How a placement was found. `exact` is proved to be the best, `solver` is the solver's best
    /// when its time ran out, and `exchange` comes from a heuristic.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum Method {
        /// The MILP solver has proved the placement the best.
        Exact,
        /// The placement was the solver's best when its time ran out.
        Solver,
        /// The exchange heuristic found the placement, and a better one may exist.
        Exchange,
    }

    /// A figure from the runs of a simulation, with its uncertainty.
    #[derive(Copy, Default)]
    pub struct Estimate {
        /// The mean over the runs.
        pub mean: f64,
        /// Half the width of the mean's 95 % confidence interval.
        pub margin: f64,
    }

    /// How one set of stations fared in a simulation. A response lasts from the call to the first
    /// crew's arrival, and shares are from 0 to 1.
    pub struct Performance {
        /// The mean response time, in minutes.
        pub mean_min: Estimate,
        /// The 90th percentile of the response time, in minutes.
        pub ninetieth_min: Estimate,
        /// The share of calls reached within the query's `limit_min`.
        pub within_limit: Estimate,
        /// The share of calls that found nobody free.
        pub waited: Estimate,
        /// The share of calls reached within 0, 1, 2 and more minutes. The index is the minutes.
        pub reached_by_min: Vec<Estimate>,
        /// Each unit's name, and its share of time on calls.
        pub loads: Vec<(String, Estimate)>,
        /// The part of `mean_min` that is due to busy units: waiting for one to be free, or for one
        /// from farther away.
        #[serde(default)]
        pub busy_delay_min: Estimate,
        /// What `within_limit` would be if every unit were always free at its station.
        #[serde(default)]
        pub within_limit_if_free: Estimate,
        /// Whether the units cannot keep up with the calls. The times then grow with the length of
        /// the simulation, and mean nothing.
        #[serde(default)]
        pub is_overloaded: bool,
    }

    /// The figures that are derived from the dispatch records.
    pub struct Derived {
        /// How many patients the records hold.
        pub patients: usize,
        /// How many days the records cover.
        pub days: f64,
        /// The longest time between two calls, in whole days.
        pub longest_gap_days: f64,
        /// The mean number of calls in each local hour of the day.
        pub calls_per_hour: Vec<f64>,
        /// The mean minutes of each activity that the records have times for.
        pub mean_min: BTreeMap<Activity, f64>,
        /// The share of patients who were taken to hospital, from 0 to 1.
        pub hospital_share: f64,
        /// The share of urgent cases in which a crew with no physician called one, from 0 to 1.
        pub physician_share: f64,
    }

    /// The result of simulating today's stations, and the proposed ones on the same calls.
    pub struct Simulation {
        pub derived: Derived,
        pub today: Performance,
        /// How the proposed stations fared. Null if none were proposed.
        pub proposed: Option<Performance>,
        /// The proposed stations' mean response time less today's, in minutes. Null if none were
        /// proposed.
        pub change_of_mean_min: Option<Estimate>,
        /// The proposed stations' share of calls within the limit less today's. Null if none were
        /// proposed.
        pub change_within_limit: Option<Estimate>,
        /// How many patients of the records no hospital accepts. They are left at the scene, which
        /// understates the load.
        pub uncarried: usize,
        /// The share of the trips, from 0 to 1, that were estimated from the straight line and not
        /// by road.
        pub straight_line_share: f64,
        #[serde(default)]
        pub basis: Basis,
    }

    /// The reason why a question on readiness has no answer.
    #[serde(tag = "limit", rename_all = "kebab-case")]
    pub enum Obstacle {
        /// No municipality has any weight from the chosen source.
        NoDemand,
        /// There are no units.
        NoUnits,
        /// The question needs dispatch records, and there are none.
        NoRecords,
        /// A run of the simulation had no call, and needs more days.
        NoCalls,
        /// An input is outside its range.
        OutOfRange {
            /// The input's letter or short name, such as `p` or `days`.
            name: String,
            /// The lowest value allowed.
            least: f64,
            /// The highest value allowed.
            most: f64,
        },
        /// The `chances` (`q`) are negative, or do not add up to 1.
        Chances,
        /// The sites' `least` (`f`) add up to this many units, which is more than there are to
        /// place.
        Least {
            units: usize,
        },
        /// The sites' `most` (`u`) add up to only this many units, which is fewer than there are to
        /// place.
        Most {
            units: usize,
        },
        /// More of the nearest units count (`r`) than there are to place (`p`).
        Nearest,
        /// Not every municipality can have a unit within `farthest_min` (`m`).
        Farthest {
            /// A municipality that no site is near enough to. Null if there are only too few units.
            name: Option<String>,
        },
        /// More demand would fall short of the standard than `most_left_out` (`B`) allows.
        LeftOut {
            /// The least demand that would fall short.
            least: f64,
        },
        /// Neither a placement within `farthest_min` and `most_left_out` was found, nor proof that
        /// there is none.
        Undecided,
        /// The run was cancelled.
        Cancelled,
    }

    /// The outcome of a question on readiness.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum ReadinessAnswer {
        Reach(Reach),
        Placement(Box<Placement>),
        Simulation(Box<Simulation>),
        /// The question has no answer with these inputs and tables.
        Impossible {
            obstacle: Obstacle,
        },
        /// The server failed while it worked on the question.
        Failed {
            problem: Problem,
        },
    }

    /// The server's work on one question on readiness.
    pub struct Run {
        pub id: RunId,
        /// How much of the work is done, from 0 to 1.
        pub progress: f64,
        /// The outcome. Null while the work goes on.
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
            getting_going_min: None,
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
            fleet: None,
            getting_going_min: None,
        }
    }
}
