use std::collections::BTreeMap;

use stopa_domain::{
    Factor, FileId, Forces, Metres, Participant, Position, SearchId, SearchKind, Sex, Timestamp,
    Unit, UserId,
};

use crate::{Find, Incident, LonLat, PlanInput, RadioPlan, SearchLine, Wind};

wire! {
    /// Changed by a JSON merge patch, so that two commanders who edit different fields do not undo each other. That
    /// is also why its lists are maps.
    #[derive(Default)]
    #[serde(default)]
    pub struct SearchDetails {
        pub title: String,
        pub kind: SearchKind,
        /// What the handlers should know, beside `persons`.
        pub description: String,
        pub contact_name: String,
        pub contact_phone: String,
        /// For handlers. Where none is set, they meet at the last sighting.
        pub meeting_point: Option<Position>,
        /// For the police, firefighters and others.
        pub forces_meeting_point: Option<Position>,
        /// By any key; they are listed in its order.
        pub persons: BTreeMap<String, MissingPerson>,
        /// The factors that make the case urgent.
        pub urgency: BTreeMap<Factor, bool>,
        pub forces: Forces,
        /// What a team searches as. By default a member is a dog team, and anyone else one person.
        pub units: BTreeMap<UserId, Unit>,
        /// These two are by any key.
        pub winds: BTreeMap<String, Wind>,
        pub lines: BTreeMap<String, SearchLine>,
        /// A new search that names none gets the unit's.
        pub radio: RadioPlan,
        /// Set once many casualties have been declared.
        pub incident: Option<Incident>,
    }

    #[derive(Default)]
    #[serde(default)]
    pub struct MissingPerson {
        pub name: String,
        pub age: Option<u8>,
        pub sex: Option<Sex>,
        pub missing_since: Option<Timestamp>,
        pub reported_at: Option<Timestamp>,
        pub fitness: String,
        pub health: String,
        pub height_cm: Option<u16>,
        pub build: String,
        pub hair: String,
        pub clothing: String,
        pub photo: Option<FileId>,
    }

    pub struct NewSearch {
        pub plan: PlanInput,
        #[serde(default)]
        pub details: SearchDetails,
    }

    pub struct Search {
        pub id: SearchId,
        pub details: SearchDetails,
        pub plan: PlanInput,
        /// Of the latest sighting that counts.
        pub last_seen: Position,
        /// Grows with each change to the zones or sectors, which are fetched apart because they are large.
        pub plan_revision: i64,
        pub overlays: Vec<Overlay>,
        pub opened_at: Timestamp,
        pub closed_at: Option<Timestamp>,
        /// The coverage table that it was planned with, for the phones.
        #[serde(default)]
        pub reaches: BTreeMap<Unit, Metres>,
        /// Grows with each change to the tracks from files.
        #[serde(default)]
        pub track_revision: i64,
        /// For commanders.
        pub find: Option<Find>,
        /// Set at closing.
        pub erase_at: Option<Timestamp>,
    }

    /// A user's own file on the map. Its content is GeoJSON, or a PNG if it has `corners`.
    pub struct Overlay {
        pub file: FileId,
        pub name: String,
        /// West, south, east and north.
        pub bounds: [f64; 4],
        /// Of a picture: top left, then clockwise.
        #[cfg_attr(feature = "openapi", schema(value_type = Option<Vec<Vec<f64>>>))]
        pub corners: Option<[LonLat; 4]>,
    }
}

impl Search {
    pub fn new(
        id: SearchId,
        details: SearchDetails,
        plan: PlanInput,
        last_seen: Position,
        opened_at: Timestamp,
    ) -> Self {
        let (overlays, closed_at, reaches, track_revision, find, erase_at) = Default::default();
        Self {
            id,
            details,
            plan,
            last_seen,
            plan_revision: 1,
            overlays,
            opened_at,
            closed_at,
            reaches,
            track_revision,
            find,
            erase_at,
        }
    }

    pub fn unit_of(&self, team: UserId, kind: Participant) -> Unit {
        self.details
            .units
            .get(&team)
            .copied()
            .unwrap_or(if kind == Participant::Member {
                Unit::Dog
            } else {
                Unit::Line
            })
    }

    pub fn meeting_point(&self) -> Position {
        self.details.meeting_point.unwrap_or(self.last_seen)
    }

    pub fn is_open(&self) -> bool {
        self.closed_at.is_none()
    }

    pub fn is_high_risk(&self) -> bool {
        stopa_domain::is_high_risk(self.plan.category, |factor| {
            self.details.urgency.get(&factor) == Some(&true)
        })
    }
}
