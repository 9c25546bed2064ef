//! Who searches, with what the commander has at hand, and what that comes to.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::words::words;
use crate::{Condition, Means, Suitability, Terrain};

words! {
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
    /// The unit that the method counts on here.
    pub fn main_unit(self) -> Unit {
        match self {
            Self::BuiltUp | Self::Park | Self::Other => Unit::Line,
            Self::Water => Unit::Diver,
            _ => Unit::Dog,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(default)]
pub struct Forces {
    pub at_hand: BTreeMap<Unit, u32>,
    /// In net hours.
    pub deadline_h: u32,
    pub conditions: BTreeMap<Condition, bool>,
    pub parks_are_empty: bool,
    /// Hectares an hour, where the tables have no speed.
    pub speeds: BTreeMap<Unit, f64>,
    pub line_task_kmh: Option<f64>,
}

impl Default for Forces {
    fn default() -> Self {
        let (at_hand, conditions, speeds) = Default::default();
        Self {
            at_hand,
            deadline_h: 3,
            conditions,
            parks_are_empty: false,
            speeds,
            line_task_kmh: None,
        }
    }
}

impl Forces {
    pub fn ticked(&self) -> Vec<Condition> {
        self.conditions
            .iter()
            .filter(|(_, is_ticked)| **is_ticked)
            .map(|(&condition, _)| condition)
            .collect()
    }

    /// The terrain as it is today.
    pub fn terrain(&self, mapped: Terrain) -> Terrain {
        if mapped == Terrain::Park && self.parks_are_empty {
            Terrain::EmptyPark
        } else {
            mapped
        }
    }
}

/// What the ground that is still to be searched needs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Report {
    /// Between them, these cover all of the ground.
    pub units: Vec<UnitRow>,
    /// Others that could take over part of it.
    pub alternatives: Vec<UnitRow>,
    pub terrains: Vec<TerrainRow>,
    /// For each sector or line task, the hours that one main unit needs.
    pub sector_hours: BTreeMap<String, Option<f64>>,
    pub line_tasks_km: f64,
    pub line_tasks_h: Option<f64>,
    pub deadline_h: u32,
    /// A high-risk case that the units at hand will not finish in 12 hours, or that lacks a kind of unit.
    pub overruns: bool,
}

/// Whole numbers are rounded up. None stands where a speed or the units are missing.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct UnitRow {
    pub unit: Unit,
    pub area_ha: u32,
    pub at_hand: u32,
    pub net_h: Option<u32>,
    /// With travel and rest.
    pub total_h: Option<u32>,
    pub needed_for_deadline: Option<u32>,
    /// In today's conditions.
    pub suitability: Suitability,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct TerrainRow {
    pub terrain: Terrain,
    pub area_ha: f64,
    /// For one of the terrain's main unit.
    pub hours: Option<f64>,
}
