//! An incident with many casualties: its site, its hospitals and the commander's checklist.

use std::collections::BTreeMap;

use stopa_domain::casualties::{Care, ChecklistStep, Group, Setting, SitePart, Speciality};
use stopa_domain::{HospitalId, Position, SearchId, TaskProgress, Timestamp, UserId};

use crate::{Acknowledgement, Carrying, Casualty, Shape};

wire! {
    /// Part of a search's details, so the teams have it too.
    #[serde(default)]
    pub struct Incident {
        pub setting: Setting,
        /// 3 or 4.
        pub alarm_level: u8,
        /// By any key.
        pub site: BTreeMap<String, SitePlace>,
        pub groups: BTreeMap<UserId, Group>,
    }

    pub struct SitePlace {
        pub part: SitePart,
        pub points: Vec<Position>,
    }

    pub struct Hospital {
        pub id: HospitalId,
        pub name: String,
        /// All that it has offered to this incident, whether taken or not.
        pub places: BTreeMap<Care, u16>,
        #[serde(default)]
        pub specialities: Vec<Speciality>,
        #[serde(default)]
        pub minutes_away: u16,
    }

    #[derive(Default)]
    pub struct StepMarks {
        pub started: Option<Acknowledgement>,
        pub done: Option<Acknowledgement>,
    }

    pub struct StepProgress {
        /// `assigned` clears the step's marks.
        pub progress: TaskProgress,
    }

    /// A rescuer's spell in the danger zone.
    pub struct Stay {
        pub name: String,
        pub entered: Timestamp,
        pub left: Option<Timestamp>,
    }

    pub struct Crossing {
        pub name: String,
        pub is_entering: bool,
    }

    /// What is kept of an incident beside its cards.
    #[derive(Default)]
    #[serde(default)]
    pub struct Scene {
        pub hospitals: Vec<Hospital>,
        pub checklist: BTreeMap<ChecklistStep, StepMarks>,
        pub stays: Vec<Stay>,
    }

    pub struct ListedIncident {
        pub search: SearchId,
        pub opened_at: Timestamp,
        pub is_open: bool,
    }

    /// All of an incident that the caller's role may see.
    pub struct IncidentReport {
        pub search: SearchId,
        pub incident: Incident,
        pub scene: Scene,
        /// In the order of their first triage.
        pub casualties: Vec<Casualty>,
        /// The living who are still at the site, in the order of carrying.
        pub order: Vec<Carrying>,
    }
}

impl Default for Incident {
    fn default() -> Self {
        Self {
            setting: Setting::default(),
            alarm_level: 3,
            site: BTreeMap::new(),
            groups: BTreeMap::new(),
        }
    }
}

impl Incident {
    fn places(&self, part: SitePart) -> impl Iterator<Item = &Vec<Position>> {
        self.site
            .values()
            .filter(move |place| place.part == part)
            .map(|place| &place.points)
    }

    /// Whether a collection point lies inside a danger zone.
    pub fn collects_in_danger(&self) -> bool {
        let ring = |points: &Vec<Position>| {
            vec![
                points
                    .iter()
                    .chain(points.first())
                    .map(|own| [own.lon(), own.lat()])
                    .collect(),
            ]
        };
        let zones: Vec<_> = self
            .places(SitePart::DangerZone)
            .map(|points| Shape(vec![ring(points)]))
            .collect();
        self.places(SitePart::CollectionPoint)
            .flatten()
            .any(|&point| zones.iter().any(|zone| zone.distance_from(point).0 == 0.0))
    }
}

impl IncidentReport {
    /// Whether a collection point lies downwind of most of the places where casualties were found.
    pub fn collects_downwind(&self, incident: &Incident, wind_from: u16) -> bool {
        let finds: Vec<_> = self
            .casualties
            .iter()
            .filter_map(Casualty::found_at)
            .collect();
        incident
            .places(SitePart::CollectionPoint)
            .flatten()
            .any(|&point| {
                let downwind = finds.iter().filter(|fix| {
                    (fix.position.bearing_to(point) - f64::from(wind_from))
                        .to_radians()
                        .cos()
                        < 0.0
                });
                2 * downwind.count() > finds.len()
            })
    }

    /// How many have been handed over to a hospital for this care.
    pub fn taken(&self, hospital: HospitalId, care: Care) -> u16 {
        let sent = self
            .casualties
            .iter()
            .filter_map(|casualty| casualty.handover.as_ref());
        sent.filter(|own| (own.hospital, own.care) == (hospital, care))
            .count()
            .try_into()
            .unwrap_or(u16::MAX)
    }

    pub fn hospital_name(&self, id: HospitalId) -> &str {
        self.scene
            .hospitals
            .iter()
            .find(|hospital| hospital.id == id)
            .map_or("", |hospital| &hospital.name)
    }
}
