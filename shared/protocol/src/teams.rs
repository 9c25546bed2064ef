//! A search's teams. A team is the unit of work, whatever phones and trackers it carries.

use std::time::Duration;

use stopa_domain::{Fix, Forces, Position, SearchId, TeamId, TeamKind, Timestamp, UserId};

use crate::Page;

/// The minutes between a team's check-ins, unless a commander sets others.
pub const DEFAULT_CHECK_IN_MIN: u16 = 30;
/// The least and the most minutes between check-ins.
pub const CHECK_IN_MIN_RANGE: std::ops::RangeInclusive<u16> = 5..=360;
/// The most people in one team.
pub const MAX_TEAM_HEADS: u16 = 300;
/// How far ahead a team's time to be back may be.
pub const MAX_TIME_OUT: Duration = Duration::from_hours(24);

wire! {
    /// What a commander enters about a team. What is not known is empty.
    pub struct TeamProfile {
        pub name: String,
        pub kind: TeamKind,
        /// How many people it has, from 1 to 300.
        pub heads: u16,
        /// The leader's name.
        #[serde(default)]
        pub leader: String,
        /// The leader's phone number, as it was typed.
        #[serde(default)]
        pub leader_phone: String,
        #[serde(default)]
        pub organisation: String,
        /// What the team is called on the radio.
        #[serde(default)]
        pub call_sign: String,
        /// The team's own radio channel, if it is on another than the search's.
        #[serde(default)]
        pub channel: String,
        /// The most minutes that the team may be silent while it is out, from 5 to 360. The default
        /// is 30.
        #[serde(default = "default_check_in_min")]
        pub check_in_min: u16,
    }

    /// One team of a search.
    pub struct Team {
        pub id: TeamId,
        pub search: SearchId,
        pub profile: TeamProfile,
        /// The users whose positions are the team's: phones and trackers. The first is its founder,
        /// who has the team's id. The list is empty once the team has been merged into another.
        pub sources: Vec<UserId>,
        /// Whether the founder only stands in for a team that was added with no device.
        pub is_stand_in: bool,
        /// When the team first joined the search.
        pub joined_at: Timestamp,
        /// Whether it has gone home or been stood down.
        pub has_left: bool,
        /// When it left. Null while it is in the search.
        pub left_at: Option<Timestamp>,
        /// When it was last heard from by radio or by word. Its devices' contacts are in their
        /// presences.
        pub last_check_in: Option<Timestamp>,
        /// Where a commander last said that it was.
        pub reported: Option<Fix>,
        /// When it is to be back. Its tasks may have times of their own.
        pub back_by: Option<Timestamp>,
        /// When `back_by` was set. Moving that time leaves this one as it is.
        pub back_by_set_at: Option<Timestamp>,
        /// The team that this one's founder has become a source of. Such a team is in no list, and
        /// only an event tells of it.
        pub merged_into: Option<TeamId>,
    }

    /// A request to add a team to a search.
    pub struct NewTeam {
        pub profile: TeamProfile,
        /// A phone that has joined the search, or a tracker, that goes with the team.
        #[serde(default)]
        pub source: Option<UserId>,
    }

    /// A change to a team's profile. What is left out stays as it is, so that two commanders who
    /// edit different fields do not undo each other.
    #[derive(Default)]
    #[serde(default, deny_unknown_fields)]
    pub struct TeamChange {
        pub name: Option<String>,
        pub kind: Option<TeamKind>,
        pub heads: Option<u16>,
        pub leader: Option<String>,
        pub leader_phone: Option<String>,
        pub organisation: Option<String>,
        pub call_sign: Option<String>,
        pub channel: Option<String>,
        pub check_in_min: Option<u16>,
    }

    /// A commander's word that a team has just been heard from.
    #[derive(Copy, Default)]
    #[serde(default)]
    pub struct CheckIn {
        /// Where the team is, if it has said.
        pub position: Option<Position>,
    }

    /// A request to set when a team is to be back.
    #[derive(Copy)]
    pub struct BackBy {
        /// A time within the next 24 hours. Null says that the team is back. The times of
        /// the tasks that it has in hand move with it.
        pub at: Option<Timestamp>,
    }

    /// What an entry of a search's log says about a team.
    #[serde(tag = "type", rename_all = "kebab-case")]
    pub enum TeamNews {
        /// A commander added the team.
        Added { kind: TeamKind, heads: u16 },
        /// Its profile was changed.
        Changed {
            before: Box<TeamProfile>,
            after: Box<TeamProfile>,
        },
        /// It was given the phone or the tracker that has this name.
        SourceAdded { name: String },
        /// The phone or the tracker that has this name was taken from it.
        SourceRemoved { name: String },
        /// It checked in, perhaps with its position.
        CheckedIn { position: Option<Position> },
        /// It was given so many minutes to be back in.
        BackIn { minutes: u64 },
        /// It came back, so its time to be back no longer runs.
        Back,
        /// It was brought back into the search after it had left.
        Rejoined,
        /// Anything that the reader does not know.
        #[serde(other)]
        Unknown,
    }
}

fn default_check_in_min() -> u16 {
    DEFAULT_CHECK_IN_MIN
}

impl TeamProfile {
    /// Makes a profile with no contacts, and the default time between check-ins.
    pub fn new(name: impl Into<String>, kind: TeamKind, heads: u16) -> Self {
        Self {
            name: name.into(),
            kind,
            heads,
            leader: String::new(),
            leader_phone: String::new(),
            organisation: String::new(),
            call_sign: String::new(),
            channel: String::new(),
            check_in_min: DEFAULT_CHECK_IN_MIN,
        }
    }

    /// Returns how many lanes the team searches at once.
    pub fn abreast(&self) -> u16 {
        if self.kind.is_abreast() {
            self.heads.max(1)
        } else {
            1
        }
    }

    /// Returns the profile with a change applied.
    pub fn changed(self, change: TeamChange) -> Self {
        Self {
            name: change.name.unwrap_or(self.name),
            kind: change.kind.unwrap_or(self.kind),
            heads: change.heads.unwrap_or(self.heads),
            leader: change.leader.unwrap_or(self.leader),
            leader_phone: change.leader_phone.unwrap_or(self.leader_phone),
            organisation: change.organisation.unwrap_or(self.organisation),
            call_sign: change.call_sign.unwrap_or(self.call_sign),
            channel: change.channel.unwrap_or(self.channel),
            check_in_min: change.check_in_min.unwrap_or(self.check_in_min),
        }
    }
}

impl TeamChange {
    /// Returns the change that turns `old` into `new`, with only the fields that differ.
    pub fn between(old: &TeamProfile, new: &TeamProfile) -> Self {
        fn if_changed<T: Clone + PartialEq>(old: &T, new: &T) -> Option<T> {
            (old != new).then(|| new.clone())
        }
        Self {
            name: if_changed(&old.name, &new.name),
            kind: if_changed(&old.kind, &new.kind),
            heads: if_changed(&old.heads, &new.heads),
            leader: if_changed(&old.leader, &new.leader),
            leader_phone: if_changed(&old.leader_phone, &new.leader_phone),
            organisation: if_changed(&old.organisation, &new.organisation),
            call_sign: if_changed(&old.call_sign, &new.call_sign),
            channel: if_changed(&old.channel, &new.channel),
            check_in_min: if_changed(&old.check_in_min, &new.check_in_min),
        }
    }
}

impl Team {
    /// Makes the team that `founder` founds by joining a search.
    pub fn new(search: SearchId, founder: UserId, profile: TeamProfile, at: Timestamp) -> Self {
        Self {
            id: founder.into(),
            search,
            profile,
            sources: vec![founder],
            is_stand_in: false,
            joined_at: at,
            has_left: false,
            left_at: None,
            last_check_in: None,
            reported: None,
            back_by: None,
            back_by_set_at: None,
            merged_into: None,
        }
    }

    /// Returns the id of the team's founder, by which tasks and tracks name the team.
    pub fn user(&self) -> UserId {
        self.id.user()
    }

    /// Returns whether this user's positions are the team's.
    pub fn has_source(&self, user: UserId) -> bool {
        self.sources.contains(&user)
    }

    /// Returns the name, with the call sign if there is one.
    pub fn label(&self) -> String {
        let TeamProfile {
            name, call_sign, ..
        } = &self.profile;
        if call_sign.is_empty() || call_sign == name {
            name.clone()
        } else {
            format!("{name} ({call_sign})")
        }
    }
}

/// Returns whether a team is there to be given work. It is not if its founder has only accepted for
/// a later hour, or has yet to answer a call from home.
pub fn is_at_hand(team: &Team, pages: &[&Page], now: Timestamp) -> bool {
    let own = pages.iter().find(|page| page.user == team.user());
    own.is_none_or(|page| !page.is_yet_to_come(now) && !page.state.awaits_answer())
}

/// Returns `forces` with the searchers of `teams` counted in, for each kind of unit whose number
/// the commander has not entered. Teams that have left do not count.
pub fn forces_with_teams<'a>(forces: &Forces, teams: impl IntoIterator<Item = &'a Team>) -> Forces {
    let mut counted = forces.clone();
    for team in teams {
        if let Some(unit) = team.profile.kind.unit()
            && !team.has_left
            && !forces.at_hand.contains_key(&unit)
        {
            *counted.at_hand.entry(unit).or_default() += u32::from(team.profile.abreast());
        }
    }
    counted
}
