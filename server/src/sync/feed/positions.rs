//! Teammates' positions, within a budget: near teams often, and far ones rarely.
//!
//! Unchecked, they would grow with the square of a search's size, and each frame wakes a phone's radio.

use std::collections::BTreeMap;
use std::time::Duration;

use stopa_domain::{Position, SearchId, UserId};
use stopa_protocol::{Event, FIRST_VERSION, TeamPosition, Teammate};
use tokio::time::Instant;

const INTERVAL: Duration = Duration::from_secs(5);
const TEAMS_AN_INTERVAL: usize = 15;
/// Of those, so many are kept for teams that the phone has not been told of, while there are any.
const INTRODUCTIONS_AN_INTERVAL: usize = 7;
/// A team's turn comes by the time that it has waited, divided by its distance in metres within these bounds.
const NEAR: f64 = 200.0;
const FAR: f64 = 2500.0;
/// It follows every key of a snapshot.
const KEY_PREFIX: &str = "9";

type TeamKey = (SearchId, UserId);

struct Team {
    latest: Teammate,
    /// The phone knows who this is.
    is_introduced: bool,
    has_news: bool,
    sent_at: Instant,
}

/// The teams that one phone sees.
pub struct Positions {
    user: UserId,
    teams: BTreeMap<TeamKey, Team>,
    pub due: Instant,
}

fn history_key((search, user): TeamKey) -> String {
    format!("{KEY_PREFIX}{search}{user}")
}

impl Positions {
    /// While a snapshot is under way, `history` is the key of the last item that the phone has.
    pub fn new(user: UserId, teammates: Vec<Teammate>, history: Option<&str>) -> Self {
        let now = Instant::now();
        let team = |latest: Teammate| {
            let key = (latest.search, latest.presence.user);
            let is_introduced = history.is_none_or(|last| history_key(key).as_str() <= last);
            (
                key,
                Team {
                    latest,
                    is_introduced,
                    has_news: key.1 != user,
                    sent_at: now,
                },
            )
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
            self.teams.insert(
                key,
                Team {
                    latest: latest.clone(),
                    is_introduced: true,
                    has_news: false,
                    sent_at: Instant::now(),
                },
            );
        }
    }

    pub fn note_moved(&mut self, latest: &Teammate) {
        if let Some(team) = self.teams.get_mut(&(latest.search, latest.presence.user)) {
            team.latest.clone_from(latest);
            team.has_news = latest.presence.user != self.user;
        }
    }

    pub fn is_waiting(&self) -> bool {
        self.teams
            .values()
            .any(|team| team.has_news || !team.is_introduced)
    }

    /// None once the phone knows every team. Otherwise the key up to which it does.
    pub fn introduced_up_to(&self) -> Option<String> {
        let known = self.teams.iter().take_while(|(_, team)| team.is_introduced);
        let (count, last) = known.fold((0, None), |(count, _), (&key, _)| (count + 1, Some(key)));
        (count < self.teams.len()).then(|| last.map_or(KEY_PREFIX.into(), history_key))
    }

    fn position_of(&self, key: TeamKey) -> Option<Position> {
        Some(self.teams.get(&key)?.latest.presence.last_fix?.position)
    }

    /// The teams with news, the one whose turn it is most first.
    fn by_turn(&self, now: Instant) -> Vec<TeamKey> {
        let claim = |key @ (search, _): TeamKey, team: &Team| {
            let ends = self
                .position_of((search, self.user))
                .zip(self.position_of(key));
            let distance = ends.map_or(FAR, |(here, there)| here.distance_to(there).0);
            (now - team.sent_at + INTERVAL).as_secs_f64() / distance.clamp(NEAR, FAR)
        };
        let with_news = self.teams.iter().filter(|(_, team)| team.has_news);
        let mut claims: Vec<_> = with_news
            .map(|(&key, team)| (claim(key, team), key))
            .collect();
        claims.sort_by(|a, b| b.0.total_cmp(&a.0));
        claims.into_iter().map(|(_, key)| key).collect()
    }

    /// This interval's share. Nothing before it is due.
    pub fn take(&mut self, protocol: u32, now: Instant) -> Vec<Event> {
        if now < self.due {
            return Vec::new();
        }
        let strangers = || {
            self.teams
                .iter()
                .filter(|(_, team)| !team.is_introduced)
                .map(|(&key, _)| key)
        };
        let mut chosen = Vec::new();
        for key in strangers()
            .take(INTRODUCTIONS_AN_INTERVAL)
            .chain(self.by_turn(now))
            .chain(strangers())
        {
            if chosen.len() < TEAMS_AN_INTERVAL && !chosen.contains(&key) {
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

    /// Team 0 is the phone's own, and each next one is 25 m further away.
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
            teams.iter().for_each(|team| positions.note_moved(team));
            let now = start + INTERVAL * interval;
            let [Event::Positions { teams: moved, .. }] = &positions.take(VERSION, now)[..] else {
                panic!()
            };
            assert_eq!(moved.len(), TEAMS_AN_INTERVAL);
            assert!(positions.take(VERSION, now + INTERVAL / 2).is_empty());
            moved
                .iter()
                .for_each(|team| *counts.entry(team.user()).or_default() += 1);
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
