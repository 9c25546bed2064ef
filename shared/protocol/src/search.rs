//! A search and its details.

use std::collections::BTreeMap;

use stopa_domain::{
    Factor, FileId, Forces, Metres, Participant, Position, SearchId, SearchKind, Sex, Timestamp,
    Unit, UserId,
};

use crate::{Find, Incident, LonLat, Period, PlanInput, RadioPlan, SearchLine, Wind};

/// How many searches one page of a [`SearchList`] holds.
pub const SEARCHES_PER_PAGE: usize = 25;

wire! {
    /// What commanders enter about a search. It is changed by a JSON merge patch, so that two who
    /// edit different fields do not undo each other. That is also why its lists are maps.
    #[derive(Default)]
    #[serde(default)]
    pub struct SearchDetails {
        /// The search's name. It may be empty.
        pub title: String,
        pub kind: SearchKind,
        /// What the handlers should know, beside `persons`.
        pub description: String,
        /// The name of whoever the teams should phone.
        pub contact_name: String,
        /// The number that the teams should phone.
        pub contact_phone: String,
        /// Where the handlers meet. If it is null, they meet at the search's
        /// `proposed_meeting_point`.
        pub meeting_point: Option<Position>,
        /// Where the police, firefighters and others meet.
        pub forces_meeting_point: Option<Position>,
        /// The missing, under keys that the writer chooses. They are listed in the keys' order.
        pub persons: BTreeMap<String, MissingPerson>,
        /// The factors that make the case urgent. Those that are `true` apply.
        pub urgency: BTreeMap<Factor, bool>,
        pub forces: Forces,
        /// The kind of unit that each team searches as. By default a member is a dog team, and
        /// anyone else one person in a line. It follows the teams' kinds, and a change to it changes
        /// the team's kind.
        pub units: BTreeMap<UserId, Unit>,
        /// The wind over time, under keys that the writer chooses.
        pub winds: BTreeMap<String, Wind>,
        /// The lines of people or riders, under keys that the writer chooses.
        pub lines: BTreeMap<String, SearchLine>,
        /// The search's radio plan. A new search that names none gets the unit's.
        pub radio: RadioPlan,
        /// The incident with many casualties. Null unless one has been declared.
        pub incident: Option<Incident>,
        /// The number under which the police or the unit file the case. Phones get it empty.
        pub case_number: String,
        /// The commander's account of the search, for the final report. Phones get it empty.
        pub narrative: String,
    }

    /// The description of a missing person. What is not known is null or empty.
    #[derive(Default)]
    #[serde(default)]
    pub struct MissingPerson {
        pub name: String,
        /// The age in years.
        pub age: Option<u8>,
        pub sex: Option<Sex>,
        pub missing_since: Option<Timestamp>,
        /// When the person was reported missing.
        pub reported_at: Option<Timestamp>,
        pub fitness: String,
        pub health: String,
        pub height_cm: Option<u16>,
        /// The person's physical build, as free text.
        pub build: String,
        pub hair: String,
        pub clothing: String,
        pub photo: Option<FileId>,
    }

    /// A request to open a search.
    pub struct NewSearch {
        pub plan: PlanInput,
        #[serde(default)]
        pub details: SearchDetails,
    }

    /// A search for one or more missing people, without its zones and sectors.
    pub struct Search {
        pub id: SearchId,
        pub details: SearchDetails,
        pub plan: PlanInput,
        /// The position of the last sighting: the latest that counts and is not secondary.
        pub last_seen: Position,
        /// The name of the place nearest to `last_seen`, such as a village or a peak. It is empty
        /// if none is known.
        #[serde(default)]
        pub place_name: String,
        /// The place on a road, 200 m or more from `last_seen`, where the handlers meet until the
        /// details name one. Null if no road is near; they then meet at the last sighting.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub proposed_meeting_point: Option<Position>,
        /// A number that grows with each change to the zones or sectors, which are fetched apart
        /// because they are large.
        pub plan_revision: i64,
        pub overlays: Vec<Overlay>,
        pub opened_at: Timestamp,
        /// When the search was closed. Null while it is open.
        pub closed_at: Option<Timestamp>,
        /// The name of whoever is in command, or was at the closing. Phones get it empty.
        #[serde(default)]
        pub commander: String,
        /// The periods of work, the oldest first. An open search whose last period has ended is
        /// suspended. Phones get only the last.
        #[serde(default)]
        pub periods: Vec<Period>,
        /// How far from its track each kind of unit has searched, by the tables that the search was
        /// planned with.
        #[serde(default)]
        pub reaches: BTreeMap<Unit, Metres>,
        /// A number that grows with each change to the tracks from files.
        #[serde(default)]
        pub track_revision: i64,
        /// Where and how the person was found. Null with no find, and for anyone but commanders.
        pub find: Option<Find>,
        /// When the search will be erased. It is set when the search is closed.
        pub erase_at: Option<Timestamp>,
    }

    /// One page of the searches that the server keeps.
    pub struct SearchList {
        /// The searches of this page, the newest first.
        pub searches: Vec<Search>,
        /// How many searches match, on all pages together.
        pub total: usize,
    }

    /// A file that a commander has put on a search's map. Its content is GeoJSON, or a PNG if it
    /// has `corners`.
    pub struct Overlay {
        pub file: FileId,
        pub name: String,
        /// The west, south, east and north edges, in degrees.
        pub bounds: [f64; 4],
        /// A picture's four corners as longitude and latitude, clockwise from the top left. Null
        /// for GeoJSON.
        #[cfg_attr(feature = "openapi", schema(value_type = Option<Vec<Vec<f64>>>))]
        pub corners: Option<[LonLat; 4]>,
    }
}

impl SearchDetails {
    /// Returns the kind of unit that a phone or a tracker searches as, by [`Self::units`].
    pub fn unit_of(&self, source: UserId, kind: Participant) -> Unit {
        let default = if kind == Participant::Member {
            Unit::Dog
        } else {
            Unit::Line
        };
        self.units.get(&source).copied().unwrap_or(default)
    }
}

impl Search {
    /// Makes a search that has just been opened.
    pub fn new(
        id: SearchId,
        details: SearchDetails,
        plan: PlanInput,
        last_seen: Position,
        opened_at: Timestamp,
    ) -> Self {
        Self {
            id,
            details,
            plan,
            last_seen,
            place_name: String::new(),
            proposed_meeting_point: None,
            plan_revision: 1,
            overlays: Vec::new(),
            opened_at,
            closed_at: None,
            commander: String::new(),
            periods: vec![Period::new(String::new(), opened_at)],
            reaches: BTreeMap::new(),
            track_revision: 0,
            find: None,
            erase_at: None,
        }
    }

    /// Returns the kind of unit that a team searches as.
    pub fn unit_of(&self, team: UserId, kind: Participant) -> Unit {
        self.details.unit_of(team, kind)
    }

    /// Returns where the handlers meet: the place that is set, or else the one that is proposed, or
    /// else the last sighting.
    pub fn meeting_point(&self) -> Position {
        let known = self.details.meeting_point.or(self.proposed_meeting_point);
        known.unwrap_or(self.last_seen)
    }

    /// Returns whether the search has not been closed.
    pub fn is_open(&self) -> bool {
        self.closed_at.is_none()
    }

    /// Returns whether the person's category and the factors of urgency make the case high-risk.
    pub fn is_high_risk(&self) -> bool {
        stopa_domain::is_high_risk(self.plan.category, |factor| {
            self.details.urgency.get(&factor) == Some(&true)
        })
    }
}
