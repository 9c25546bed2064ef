//! The kinds of searcher, those that the commander has at hand, and the report on what they need.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::words::words;
use crate::{Condition, Means, Suitability, Terrain};

words! {
    /// A kind of searcher. `dog` is a dog with its handler, and `line` is one person in a line of
    /// people.
    pub enum Unit {
        Dog = "dog",
        /// One person in a line.
        Line = "line",
        Rider = "rider",
        Quad = "quad",
        Drone = "drone",
        Helicopter = "helicopter",
        Boat = "boat",
        Diver = "diver",
    }
}

impl Unit {
    /// Returns this unit's column in the table of suitability.
    pub fn means(self) -> Means {
        match self {
            Self::Dog => Means::Dog,
            Self::Line => Means::Line,
            Self::Rider => Means::Rider,
            Self::Quad => Means::Quad,
            Self::Drone | Self::Helicopter => Means::Aircraft,
            Self::Boat => Means::Boat,
            Self::Diver => Means::Diver,
        }
    }
}

impl Terrain {
    /// Returns the unit that the method counts on for this terrain.
    pub fn main_unit(self) -> Unit {
        match self {
            Self::BuiltUp | Self::Park | Self::Other => Unit::Line,
            Self::Water => Unit::Diver,
            _ => Unit::Dog,
        }
    }
}

/// The searchers that a commander has, and the conditions in which they work. The report on
/// resources is computed from these.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(default)]
pub struct Forces {
    /// How many of each kind of unit there are.
    pub at_hand: BTreeMap<Unit, u32>,
    /// The hours of searching, without travel and rest, in which the ground should be covered.
    pub deadline_h: u32,
    /// Today's conditions. Those that are `true` apply.
    pub conditions: BTreeMap<Condition, bool>,
    /// Whether parks count as empty of people, so that dogs can search them.
    pub parks_are_empty: bool,
    /// The hectares that one unit searches in an hour, for terrains where the tables have no speed.
    pub speeds: BTreeMap<Unit, f64>,
    /// The speed along line tasks, in km/h. Without it, their time is not estimated.
    pub line_task_kmh: Option<f64>,
}

impl Default for Forces {
    fn default() -> Self {
        Self {
            at_hand: BTreeMap::new(),
            deadline_h: 3,
            conditions: BTreeMap::new(),
            parks_are_empty: false,
            speeds: BTreeMap::new(),
            line_task_kmh: None,
        }
    }
}

impl Forces {
    /// Returns the conditions that apply today.
    pub fn ticked(&self) -> Vec<Condition> {
        self.conditions
            .iter()
            .filter(|(_, is_ticked)| **is_ticked)
            .map(|(&condition, _)| condition)
            .collect()
    }

    /// Returns the terrain as it is today: a mapped park may count as an empty one.
    pub fn terrain(&self, mapped: Terrain) -> Terrain {
        if mapped == Terrain::Park && self.parks_are_empty {
            Terrain::EmptyPark
        } else {
            mapped
        }
    }
}

/// The units and hours needed for the ground that is still to be searched.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Report {
    /// The main kinds of unit. Between them, they cover all of the ground.
    pub units: Vec<UnitRow>,
    /// Other kinds of unit, which could take over part of the ground.
    pub alternatives: Vec<UnitRow>,
    /// The same ground, by terrain.
    pub terrains: Vec<TerrainRow>,
    /// The hours that one main unit needs for each sector or line task, by name. Null where no
    /// speed is known.
    pub sector_hours: BTreeMap<String, Option<f64>>,
    /// The length of all line tasks together, in kilometres.
    pub line_tasks_km: f64,
    /// The hours that one team needs for all line tasks. Null if no speed has been given.
    pub line_tasks_h: Option<f64>,
    /// The deadline that the report was computed for, in hours of searching.
    pub deadline_h: u32,
    /// Whether this is a high-risk case that the units at hand will not finish in 12 hours, or that
    /// lacks a kind of unit.
    pub overruns: bool,
}

/// The work that falls to one kind of unit, in a report on resources. Whole numbers are rounded up.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct UnitRow {
    pub unit: Unit,
    /// The ground that this kind of unit would search, in hectares.
    pub area_ha: u32,
    /// How many such units the commander has.
    pub at_hand: u32,
    /// The hours of searching that the units at hand need. Null if there are none, or no speed is
    /// known.
    pub net_h: Option<u32>,
    /// The hours with travel and rest. Null where `net_h` is.
    pub total_h: Option<u32>,
    /// How many units would finish by the deadline. Null if no speed is known.
    pub needed_for_deadline: Option<u32>,
    /// How well this kind of unit works in today's conditions.
    pub suitability: Suitability,
}

/// The work on one terrain, in a report on resources.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct TerrainRow {
    pub terrain: Terrain,
    /// The ground that is still to be searched, in hectares.
    pub area_ha: f64,
    /// The hours that one of the terrain's main unit needs. Null if no speed is known.
    pub hours: Option<f64>,
}
