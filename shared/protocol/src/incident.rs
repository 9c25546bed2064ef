//! An incident with many casualties: its site, its hospitals and the commander's checklist.

use std::collections::BTreeMap;

use stopa_domain::casualties::{
    CardNumber, Care, ChecklistStep, Group, Setting, SitePart, Speciality,
};
use stopa_domain::{HospitalId, Position, SearchId, TaskProgress, Timestamp, TriageId, UserId};

use crate::{Acknowledgement, Carrying, Casualty, Shape, StruckCard};

wire! {
    /// The organisation of an incident with many casualties. It is part of a search's details, so
    /// the teams have it too.
    #[serde(default)]
    pub struct Incident {
        pub setting: Setting,
        /// The level of alarm, 3 or 4. Level 4 adds a step to the checklist.
        pub alarm_level: u8,
        /// The shapes of the site plan, under keys that the writer chooses.
        pub site: BTreeMap<String, SitePlace>,
        /// The group that each rescuer works in.
        pub groups: BTreeMap<UserId, Group>,
    }

    /// One point, line or area of an incident's site plan.
    pub struct SitePlace {
        pub part: SitePart,
        /// One position for a point, at least two for a line, and at least three corners for an
        /// area.
        pub points: Vec<Position>,
    }

    /// A hospital that takes patients from an incident.
    pub struct Hospital {
        pub id: HospitalId,
        pub name: String,
        /// The places of each kind that it has offered to this incident, whether taken or not.
        pub places: BTreeMap<Care, u16>,
        #[serde(default)]
        pub specialities: Vec<Speciality>,
        /// The minutes from the site. Of equally loaded hospitals, the nearer is advised.
        #[serde(default)]
        pub minutes_away: u16,
    }

    /// Who has marked a step of the checklist as started and as done, and when.
    #[derive(Default)]
    pub struct StepMarks {
        pub started: Option<Acknowledgement>,
        pub done: Option<Acknowledgement>,
    }

    /// A request to mark a step of the checklist.
    pub struct StepProgress {
        /// The mark to set. `assigned` clears both of the step's marks.
        pub progress: TaskProgress,
    }

    /// A time that one rescuer has spent in the danger zone.
    pub struct Stay {
        pub name: String,
        pub entered: Timestamp,
        /// When the rescuer left the zone. Null while they are inside.
        pub left: Option<Timestamp>,
    }

    /// A request to record that a rescuer enters or leaves the danger zone.
    pub struct Crossing {
        /// The rescuer's name, which pairs a leaving with its entering.
        pub name: String,
        /// Whether they enter. If not, they leave.
        pub is_entering: bool,
        /// When it happened, if the request may have been delayed. The default is now.
        #[serde(default)]
        pub at: Option<Timestamp>,
    }

    /// The records of an incident other than the cards that count.
    #[derive(Default)]
    #[serde(default)]
    pub struct Scene {
        pub hospitals: Vec<Hospital>,
        /// The steps of the commander's checklist that have been marked.
        pub checklist: BTreeMap<ChecklistStep, StepMarks>,
        /// The rescuers' times in the danger zone.
        pub stays: Vec<Stay>,
        /// The cards that have been voided or merged, in the order in which that was done.
        pub struck: Vec<StruckCard>,
    }

    /// One entry in the list of incidents with many casualties.
    pub struct ListedIncident {
        /// The search in which the incident was declared. Its id is the incident's too.
        pub search: SearchId,
        /// When the search was opened.
        pub opened_at: Timestamp,
        pub is_open: bool,
    }

    /// All of an incident that the caller's role may see.
    pub struct IncidentReport {
        pub search: SearchId,
        pub incident: Incident,
        pub scene: Scene,
        /// All cards, in the order of their first triage.
        pub casualties: Vec<Casualty>,
        /// The casualties who are still at the site and are not black, in the order in which to
        /// carry them.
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

    /// Returns whether a collection point lies inside a danger zone.
    pub fn collects_in_danger(&self) -> bool {
        let closed_shape = |points: &Vec<Position>| {
            let ring = points
                .iter()
                .chain(points.first())
                .map(|point| [point.lon(), point.lat()])
                .collect();
            Shape(vec![vec![ring]])
        };
        let zones: Vec<_> = self
            .places(SitePart::DangerZone)
            .map(closed_shape)
            .collect();
        self.places(SitePart::CollectionPoint)
            .flatten()
            .any(|&point| zones.iter().any(|zone| zone.distance_from(point).0 == 0.0))
    }
}

impl IncidentReport {
    /// Returns whether a collection point lies downwind of most of the places where casualties were
    /// found. `wind_from` is in degrees from north.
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
                    let degrees_off_upwind = fix.position.bearing_to(point) - f64::from(wind_from);
                    degrees_off_upwind.to_radians().cos() < 0.0
                });
                2 * downwind.count() > finds.len()
            })
    }

    /// Returns how many casualties have been handed over to a hospital for this care.
    pub fn taken(&self, hospital: HospitalId, care: Care) -> u16 {
        let count = self
            .casualties
            .iter()
            .filter_map(|casualty| casualty.handover.as_ref())
            .filter(|handover| handover.hospital == hospital && handover.care == care)
            .count();
        count.try_into().unwrap_or(u16::MAX)
    }

    /// Returns the card with this number, if there is one.
    pub fn card(&self, number: &CardNumber) -> Option<&Casualty> {
        self.casualties.iter().find(|card| card.number == *number)
    }

    /// Returns the card that has this triage, whatever its number is by now.
    pub fn card_with(&self, triage: TriageId) -> Option<&Casualty> {
        self.casualties.iter().find(|card| card.has_triage(triage))
    }

    /// Returns the numbers of the cards that have been merged into this one.
    pub fn earlier_numbers(&self, casualty: &Casualty) -> Vec<CardNumber> {
        let struck = self.scene.struck.iter().map(|struck| &struck.card);
        struck
            .filter(|card| card.triages.iter().any(|own| casualty.has_triage(own.id)))
            .map(|card| card.number.clone())
            .filter(|number| *number != casualty.number)
            .collect()
    }

    /// Returns the highest count among the cards of a series, if it has any.
    pub fn highest_count(&self, series: u32) -> Option<u32> {
        self.casualties
            .iter()
            .filter_map(|card| card.number.count_in(series))
            .max()
    }

    /// Returns the hospital with this id, if the incident has it.
    pub fn hospital(&self, id: HospitalId) -> Option<&Hospital> {
        self.scene.hospitals.iter().find(|known| known.id == id)
    }

    /// Returns a hospital's name, or an empty text if the incident has no such hospital.
    pub fn hospital_name(&self, id: HospitalId) -> &str {
        self.hospital(id).map_or("", |hospital| &hospital.name)
    }
}
