//! Teammates' positions, within a budget: near teams often, and far ones rarely.
//!
//! Unchecked, they would grow with the square of a search's size, and each frame wakes a phone's
//! radio.

use std::collections::BTreeMap;
use std::time::Duration;

use stopa_domain::{Position, SearchId, UserId};
use stopa_protocol::{Event, FIRST_VERSION, TeamPosition, Teammate};
use tokio::time::Instant;

/// How long after one share of positions the next is due.
const INTERVAL: Duration = Duration::from_secs(5);
/// How many teams one share may hold.
const TEAMS_PER_INTERVAL: usize = 15;
/// How many places of a share are kept for teams that the phone has not been told of, while there
/// are any.
const INTRODUCTIONS_PER_INTERVAL: usize = 7;
/// A team that is nearer than this has the priority of one at this distance.
const NEAR_METRES: f64 = 200.0;
/// A team that is further than this, or at an unknown distance, has the priority of one at this
/// distance.
const FAR_METRES: f64 = 2500.0;
/// The start of a teammate's key in a snapshot. It sorts after the key of every other item.
const KEY_PREFIX: &str = "9";

type TeamKey = (SearchId, UserId);

/// One team, and what the phone has been sent of it.
struct KnownTeam {
    latest: Teammate,
    /// Whether the phone knows who this is.
    is_introduced: bool,
    /// Whether the phone has yet to be sent `latest`.
    has_news: bool,
    sent_at: Instant,
}

/// The teams that one phone sees.
pub struct Positions {
    /// The phone's owner, whose own position is no news to it.
    user: UserId,
    teams: BTreeMap<TeamKey, KnownTeam>,
    /// When the next share may be sent.
    pub due: Instant,
}

/// Returns the key that a team has as an item of a snapshot.
fn history_key((search, user): TeamKey) -> String {
    format!("{KEY_PREFIX}{search}{user}")
}

impl Positions {
    /// Starts with news of every other team. While a snapshot is under way, `history` is the key of
    /// the last item that the phone has.
    pub fn new(user: UserId, teammates: Vec<Teammate>, history: Option<&str>) -> Self {
        let now = Instant::now();
        let team = |latest: Teammate| {
            let key = (latest.search, latest.presence.user);
            let is_introduced = history.is_none_or(|last| history_key(key).as_str() <= last);
            let team = KnownTeam {
                latest,
                is_introduced,
                has_news: key.1 != user,
                sent_at: now,
            };
            (key, team)
        };
        Self {
            user,
            teams: teammates.into_iter().map(team).collect(),
            due: now,
        }
    }

    /// Notes a teammate's event that the phone is sent whole, outside the budget.
    pub fn note_sent(&mut self, latest: &Teammate) {
        let key = (latest.search, latest.presence.user);
        if latest.has_left {
            self.teams.remove(&key);
        } else {
            let team = KnownTeam {
                latest: latest.clone(),
                is_introduced: true,
                has_news: false,
                sent_at: Instant::now(),
            };
            self.teams.insert(key, team);
        }
    }

    /// Notes a teammate's new position, which then waits for its turn.
    pub fn note_moved(&mut self, latest: &Teammate) {
        if let Some(team) = self.teams.get_mut(&(latest.search, latest.presence.user)) {
            team.latest.clone_from(latest);
            team.has_news = latest.presence.user != self.user;
        }
    }

    /// Returns whether any team has yet to be sent.
    pub fn has_unsent(&self) -> bool {
        self.teams
            .values()
            .any(|team| team.has_news || !team.is_introduced)
    }

    /// Returns the key up to which the phone knows the teams, or `None` once it knows them all.
    pub fn introduced_up_to(&self) -> Option<String> {
        let mut last_known: Option<TeamKey> = None;
        for (&key, team) in &self.teams {
            if !team.is_introduced {
                return Some(last_known.map_or(KEY_PREFIX.into(), history_key));
            }
            last_known = Some(key);
        }
        None
    }

    fn position_of(&self, key: TeamKey) -> Option<Position> {
        Some(self.teams.get(&key)?.latest.presence.last_fix?.position)
    }

    /// Returns the teams with news, the highest priority first. A team's priority is the time that
    /// it has waited, divided by its distance from this phone.
    fn by_priority(&self, now: Instant) -> Vec<TeamKey> {
        let priority = |key @ (search, _): TeamKey, team: &KnownTeam| {
            let ends = self
                .position_of((search, self.user))
                .zip(self.position_of(key));
            let distance = ends.map_or(FAR_METRES, |(here, there)| here.distance_to(there).0);
            (now - team.sent_at + INTERVAL).as_secs_f64() / distance.clamp(NEAR_METRES, FAR_METRES)
        };
        let with_news = self.teams.iter().filter(|(_, team)| team.has_news);
        let mut priorities: Vec<_> = with_news
            .map(|(&key, team)| (priority(key, team), key))
            .collect();
        priorities.sort_by(|a, b| b.0.total_cmp(&a.0));
        priorities.into_iter().map(|(_, key)| key).collect()
    }

    /// Returns this interval's share of the teams as events, and notes them as sent. It returns
    /// none before the share is due.
    pub fn take(&mut self, protocol: u32, now: Instant) -> Vec<Event> {
        if now < self.due {
            return Vec::new();
        }

        let unintroduced = || {
            self.teams
                .iter()
                .filter(|(_, team)| !team.is_introduced)
                .map(|(&key, _)| key)
        };
        let mut chosen = Vec::new();
        for key in unintroduced()
            .take(INTRODUCTIONS_PER_INTERVAL)
            .chain(self.by_priority(now))
            .chain(unintroduced())
        {
            if chosen.len() < TEAMS_PER_INTERVAL && !chosen.contains(&key) {
                chosen.push(key);
            }
        }
        if !chosen.is_empty() {
            self.due = now + INTERVAL;
        }

        let mut events = Vec::new();
        let mut moved = BTreeMap::<SearchId, Vec<TeamPosition>>::new();
        for key in chosen {
            let Some(team) = self.teams.get_mut(&key) else {
                continue;
            };
            if team.is_introduced && protocol > FIRST_VERSION {
                moved
                    .entry(team.latest.search)
                    .or_default()
                    .push(TeamPosition::of(&team.latest.presence));
            } else {
                events.push(Event::Teammate(team.latest.clone()));
            }
            team.is_introduced = true;
            team.has_news = false;
            team.sent_at = now;
        }
        events.extend(
            moved
                .into_iter()
                .map(|(search, teams)| Event::Positions { search, teams }),
        );
        events
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use stopa_domain::{Fix, Metres, Participant, Status, Timestamp};
    use stopa_protocol::{Presence, VERSION};

    use super::*;

    /// Returns 201 teams. Team 0 is the phone's own, and each next one is 25 m further away.
    fn teams() -> Vec<Teammate> {
        let team = |number: u32| {
            let position = Position::new(50.0, 15.0)
                .unwrap()
                .moved(Metres(f64::from(number) * 25.0), Metres(0.0));
            let presence = Presence {
                user: u128::from(number).into(),
                name: "Team".into(),
                phone: String::new(),
                kind: Participant::Member,
                status: Status::InAction,
                last_fix: Some(Fix {
                    position,
                    accuracy: None,
                    at: Timestamp(0),
                }),
                last_contact: None,
                call_sign: String::new(),
                battery: None,
            };
            Teammate {
                search: 1.into(),
                presence,
                has_left: false,
            }
        };
        (0..=200).map(team).collect()
    }

    #[test]
    fn near_teams_come_often_and_far_ones_before_they_would_look_out_of_reach() {
        let teams = teams();
        let mut positions = Positions::new(0.into(), teams.clone(), None);
        let start = positions.due;
        let mut counts = HashMap::<UserId, usize>::new();
        for interval in 0..720 {
            for team in &teams {
                positions.note_moved(team);
            }
            let now = start + INTERVAL * interval;
            let [Event::Positions { teams: moved, .. }] = &positions.take(VERSION, now)[..] else {
                panic!()
            };
            assert_eq!(moved.len(), TEAMS_PER_INTERVAL);
            assert!(positions.take(VERSION, now + INTERVAL / 2).is_empty());
            for team in moved {
                *counts.entry(team.user()).or_default() += 1;
            }
        }
        let seconds_apart = |number: u128| 3600 / counts[&number.into()];
        assert!(seconds_apart(4) <= 15, "{}", seconds_apart(4));
        assert!(
            (100..200).contains(&seconds_apart(200)),
            "{}",
            seconds_apart(200)
        );
    }

    #[test]
    fn introductions_go_on_after_a_reconnect_until_every_team_is_known() {
        let mut history = Some(String::new());
        let mut known = std::collections::HashSet::new();
        let mut connections = 0;
        while history.is_some() {
            let mut positions = Positions::new(0.into(), teams(), history.as_deref());
            for event in positions.take(VERSION, positions.due) {
                if let Event::Teammate(team) = event {
                    known.insert(team.presence.user);
                }
            }
            history = positions.introduced_up_to();
            connections += 1;
            assert!(connections < 40);
        }
        assert_eq!(known.len(), 201);
    }
}
