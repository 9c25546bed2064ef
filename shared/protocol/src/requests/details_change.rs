//! The changes that a commander makes to a search's details.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};
use stopa_domain::casualties::{Group, Setting};
use stopa_domain::{Condition, Factor, Position, SearchKind, Sex, Timestamp, Unit, UserId};

use crate::{RadioChannel, SearchLine, SitePlace, Wind};

/// A change to one part of [`SearchDetails`](crate::SearchDetails), which is written as a JSON
/// merge patch.
///
/// A `String` before another value is the key of an entry in one of the details' maps. `None`
/// removes the entry, or gives the field its default.
#[derive(Debug, Clone, PartialEq)]
pub enum DetailsChange {
    Title(String),
    Kind(SearchKind),
    Description(String),
    CaseNumber(String),
    Narrative(String),
    ContactName(String),
    ContactPhone(String),
    MeetingPoint(Position),
    ForcesMeetingPoint(Position),
    /// Adds a missing person of whom nothing is known yet, under this key.
    AddPerson(String),
    Person(String, MissingPersonChange),
    /// Removes the missing person who has this key.
    RemovePerson(String),
    /// Sets whether a factor makes the case urgent.
    Urgency(Factor, bool),
    /// Confirms or rejects several proposed factors at once.
    Urgencies(Vec<Factor>, bool),
    /// Sets how many of a unit are at hand.
    UnitsAtHand(Unit, Option<u32>),
    DeadlineHours(Option<u32>),
    /// Sets whether a condition, such as the weather, holds today.
    Condition(Condition, bool),
    ParksAreEmpty(bool),
    /// Sets the hectares an hour of a unit that the tables have no speed for.
    UnitSpeed(Unit, Option<f64>),
    LineTaskKmh(Option<f64>),
    /// Sets what a team searches as.
    TeamUnit(UserId, Unit),
    Wind(String, Option<Wind>),
    WindSince(String, Timestamp),
    Line(String, Option<SearchLine>),
    LineFrom(String, Option<Timestamp>),
    LineUntil(String, Option<Timestamp>),
    RadioChannel(String, Option<RadioChannel>),
    /// Declares an incident with many casualties. One that is declared already stays as it is.
    DeclareIncident,
    WithdrawIncident,
    IncidentSetting(Setting),
    AlarmLevel(u8),
    SitePlace(String, Option<SitePlace>),
    /// Sets the group that a team works in at an incident.
    TeamGroup(UserId, Option<Group>),
}

/// A change to the field of [`MissingPerson`](crate::MissingPerson) that has the variant's name.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum MissingPersonChange {
    Name(String),
    Age(Option<u8>),
    Sex(Sex),
    MissingSince(Option<Timestamp>),
    ReportedAt(Option<Timestamp>),
    Fitness(String),
    Health(String),
    HeightCm(Option<u16>),
    Build(String),
    Hair(String),
    Clothing(String),
}

impl DetailsChange {
    fn merge_patch(&self) -> Value {
        match self {
            Self::Title(text) => json!({ "title": text }),
            Self::Kind(kind) => json!({ "kind": kind }),
            Self::Description(text) => json!({ "description": text }),
            Self::CaseNumber(text) => json!({ "case_number": text }),
            Self::Narrative(text) => json!({ "narrative": text }),
            Self::ContactName(text) => json!({ "contact_name": text }),
            Self::ContactPhone(text) => json!({ "contact_phone": text }),
            Self::MeetingPoint(position) => json!({ "meeting_point": position }),
            Self::ForcesMeetingPoint(position) => json!({ "forces_meeting_point": position }),
            Self::AddPerson(key) => json!({ "persons": { key: {} } }),
            Self::Person(key, change) => json!({ "persons": { key: change } }),
            Self::RemovePerson(key) => json!({ "persons": { key: null } }),
            Self::Urgency(factor, is_on) => json!({ "urgency": { factor.as_str(): is_on } }),
            Self::Urgencies(factors, is_on) => {
                let entries = factors.iter().map(|factor| (factor.as_str(), *is_on));
                json!({ "urgency": Value::from_iter(entries) })
            }
            Self::UnitsAtHand(unit, count) => {
                json!({ "forces": { "at_hand": { unit.as_str(): count } } })
            }
            Self::DeadlineHours(hours) => json!({ "forces": { "deadline_h": hours } }),
            Self::Condition(condition, is_on) => {
                json!({ "forces": { "conditions": { condition.as_str(): is_on } } })
            }
            Self::ParksAreEmpty(is_on) => json!({ "forces": { "parks_are_empty": is_on } }),
            Self::UnitSpeed(unit, speed) => {
                json!({ "forces": { "speeds": { unit.as_str(): speed } } })
            }
            Self::LineTaskKmh(speed) => json!({ "forces": { "line_task_kmh": speed } }),
            Self::TeamUnit(team, unit) => json!({ "units": { team.to_string(): unit } }),
            Self::Wind(key, wind) => json!({ "winds": { key: wind } }),
            Self::WindSince(key, at) => json!({ "winds": { key: { "since": at } } }),
            Self::Line(key, line) => json!({ "lines": { key: line } }),
            Self::LineFrom(key, at) => json!({ "lines": { key: { "from": at } } }),
            Self::LineUntil(key, at) => json!({ "lines": { key: { "until": at } } }),
            Self::RadioChannel(key, channel) => {
                json!({ "radio": { "channels": { key: channel } } })
            }
            Self::DeclareIncident => json!({ "incident": {} }),
            Self::WithdrawIncident => json!({ "incident": null }),
            Self::IncidentSetting(setting) => json!({ "incident": { "setting": setting } }),
            Self::AlarmLevel(level) => json!({ "incident": { "alarm_level": level } }),
            Self::SitePlace(key, place) => json!({ "incident": { "site": { key: place } } }),
            Self::TeamGroup(team, group) => {
                json!({ "incident": { "groups": { team.to_string(): group } } })
            }
        }
    }
}

impl Serialize for DetailsChange {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.merge_patch().serialize(serializer)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use stopa_domain::Forces;
    use stopa_domain::casualties::SitePart;

    use super::*;
    use crate::requests::merge_patch::patched;
    use crate::{Incident, MissingPerson, SearchDetails};

    fn set<K: Ord, V>(map: &mut BTreeMap<K, V>, key: K, value: Option<V>) {
        match value {
            Some(value) => map.insert(key, value),
            None => map.remove(&key),
        };
    }

    fn incident(details: &mut SearchDetails) -> &mut Incident {
        details.incident.as_mut().unwrap()
    }

    /// Makes a change in Rust, as its patch should in JSON.
    fn apply(details: &mut SearchDetails, change: DetailsChange) {
        match change {
            DetailsChange::Title(text) => details.title = text,
            DetailsChange::Kind(kind) => details.kind = kind,
            DetailsChange::Description(text) => details.description = text,
            DetailsChange::CaseNumber(text) => details.case_number = text,
            DetailsChange::Narrative(text) => details.narrative = text,
            DetailsChange::ContactName(text) => details.contact_name = text,
            DetailsChange::ContactPhone(text) => details.contact_phone = text,
            DetailsChange::MeetingPoint(position) => details.meeting_point = Some(position),
            DetailsChange::ForcesMeetingPoint(position) => {
                details.forces_meeting_point = Some(position)
            }
            DetailsChange::AddPerson(key) => {
                set(&mut details.persons, key, Some(MissingPerson::default()))
            }
            DetailsChange::Person(key, change) => {
                apply_to_person(details.persons.get_mut(&key).unwrap(), change)
            }
            DetailsChange::RemovePerson(key) => set(&mut details.persons, key, None),
            DetailsChange::Urgency(factor, is_on) => set(&mut details.urgency, factor, Some(is_on)),
            DetailsChange::Urgencies(factors, is_on) => details
                .urgency
                .extend(factors.into_iter().map(|factor| (factor, is_on))),
            DetailsChange::UnitsAtHand(unit, count) => {
                set(&mut details.forces.at_hand, unit, count)
            }
            DetailsChange::DeadlineHours(hours) => {
                details.forces.deadline_h = hours.unwrap_or(Forces::default().deadline_h)
            }
            DetailsChange::Condition(condition, is_on) => {
                set(&mut details.forces.conditions, condition, Some(is_on))
            }
            DetailsChange::ParksAreEmpty(is_on) => details.forces.parks_are_empty = is_on,
            DetailsChange::UnitSpeed(unit, speed) => set(&mut details.forces.speeds, unit, speed),
            DetailsChange::LineTaskKmh(speed) => details.forces.line_task_kmh = speed,
            DetailsChange::TeamUnit(team, unit) => set(&mut details.units, team, Some(unit)),
            DetailsChange::Wind(key, wind) => set(&mut details.winds, key, wind),
            DetailsChange::WindSince(key, at) => details.winds.get_mut(&key).unwrap().since = at,
            DetailsChange::Line(key, line) => set(&mut details.lines, key, line),
            DetailsChange::LineFrom(key, at) => details.lines.get_mut(&key).unwrap().from = at,
            DetailsChange::LineUntil(key, at) => details.lines.get_mut(&key).unwrap().until = at,
            DetailsChange::RadioChannel(key, channel) => {
                set(&mut details.radio.channels, key, channel)
            }
            DetailsChange::DeclareIncident => details.incident = Some(Incident::default()),
            DetailsChange::WithdrawIncident => details.incident = None,
            DetailsChange::IncidentSetting(setting) => incident(details).setting = setting,
            DetailsChange::AlarmLevel(level) => incident(details).alarm_level = level,
            DetailsChange::SitePlace(key, place) => set(&mut incident(details).site, key, place),
            DetailsChange::TeamGroup(team, group) => {
                set(&mut incident(details).groups, team, group)
            }
        }
    }

    fn apply_to_person(person: &mut MissingPerson, change: MissingPersonChange) {
        match change {
            MissingPersonChange::Name(text) => person.name = text,
            MissingPersonChange::Age(years) => person.age = years,
            MissingPersonChange::Sex(sex) => person.sex = Some(sex),
            MissingPersonChange::MissingSince(at) => person.missing_since = at,
            MissingPersonChange::ReportedAt(at) => person.reported_at = at,
            MissingPersonChange::Fitness(text) => person.fitness = text,
            MissingPersonChange::Health(text) => person.health = text,
            MissingPersonChange::HeightCm(height) => person.height_cm = height,
            MissingPersonChange::Build(text) => person.build = text,
            MissingPersonChange::Hair(text) => person.hair = text,
            MissingPersonChange::Clothing(text) => person.clothing = text,
        }
    }

    /// Merges each patch in turn into blank details, and checks that it changes its field and no
    /// other.
    fn assert_each_patch_applies(changes: Vec<DetailsChange>) {
        let mut details = SearchDetails::default();
        for change in changes {
            let merged = patched(&details, &change);
            assert_ne!(merged, details, "{change:?}");

            apply(&mut details, change.clone());
            assert_eq!(merged, details, "{change:?}");
        }
    }

    fn key() -> String {
        "17".into()
    }

    fn position() -> Position {
        Position::new(50.5, 15.75).unwrap()
    }

    fn team() -> UserId {
        UserId::from(1_u128)
    }

    #[test]
    fn patches_change_the_plain_fields() {
        assert_each_patch_applies(vec![
            DetailsChange::Title("Upper valley".into()),
            DetailsChange::Kind(SearchKind::Training),
            DetailsChange::Description("Left at noon".into()),
            DetailsChange::CaseNumber("KRPH-1".into()),
            DetailsChange::Narrative("Found at dawn".into()),
            DetailsChange::Urgencies(vec![Factor::Age, Factor::Mind], true),
            DetailsChange::ContactName("Jana".into()),
            DetailsChange::ContactPhone("123".into()),
            DetailsChange::MeetingPoint(position()),
            DetailsChange::ForcesMeetingPoint(position()),
            DetailsChange::Urgency(Factor::TimeGone, true),
            DetailsChange::Urgency(Factor::TimeGone, false),
            DetailsChange::TeamUnit(team(), Unit::Rider),
        ]);
    }

    #[test]
    fn patches_add_describe_and_remove_a_missing_person() {
        let person = |change| DetailsChange::Person(key(), change);
        assert_each_patch_applies(vec![
            DetailsChange::AddPerson(key()),
            person(MissingPersonChange::Name("Eva".into())),
            person(MissingPersonChange::Age(Some(80))),
            person(MissingPersonChange::Sex(Sex::Female)),
            person(MissingPersonChange::MissingSince(Some(Timestamp(1)))),
            person(MissingPersonChange::ReportedAt(Some(Timestamp(2)))),
            person(MissingPersonChange::Fitness("Slow".into())),
            person(MissingPersonChange::Health("Diabetes".into())),
            person(MissingPersonChange::HeightCm(Some(160))),
            person(MissingPersonChange::Build("Slim".into())),
            person(MissingPersonChange::Hair("Grey".into())),
            person(MissingPersonChange::Clothing("Red coat".into())),
            person(MissingPersonChange::Age(None)),
            person(MissingPersonChange::MissingSince(None)),
            person(MissingPersonChange::ReportedAt(None)),
            person(MissingPersonChange::HeightCm(None)),
            DetailsChange::RemovePerson(key()),
        ]);
    }

    #[test]
    fn patches_set_and_clear_the_forces() {
        assert_each_patch_applies(vec![
            DetailsChange::UnitsAtHand(Unit::Dog, Some(4)),
            DetailsChange::DeadlineHours(Some(8)),
            DetailsChange::Condition(Condition::SteepSlope, true),
            DetailsChange::ParksAreEmpty(true),
            DetailsChange::UnitSpeed(Unit::Boat, Some(2.5)),
            DetailsChange::LineTaskKmh(Some(3.5)),
            DetailsChange::UnitsAtHand(Unit::Dog, None),
            DetailsChange::DeadlineHours(None),
            DetailsChange::UnitSpeed(Unit::Boat, None),
            DetailsChange::LineTaskKmh(None),
        ]);
    }

    #[test]
    fn patches_add_change_and_remove_winds_lines_and_channels() {
        let wind = Wind {
            since: Timestamp(1),
            from: Some(90),
        };
        let line = SearchLine {
            flanks: ["left".into(), "right".into()],
            heads: 10,
            unit: Unit::Line,
            from: None,
            until: None,
        };
        let channel = RadioChannel {
            number: "25".into(),
            ..RadioChannel::default()
        };
        assert_each_patch_applies(vec![
            DetailsChange::Wind(key(), Some(wind)),
            DetailsChange::WindSince(key(), Timestamp(2)),
            DetailsChange::Wind(key(), None),
            DetailsChange::Line(key(), Some(line)),
            DetailsChange::LineFrom(key(), Some(Timestamp(3))),
            DetailsChange::LineUntil(key(), Some(Timestamp(4))),
            DetailsChange::LineFrom(key(), None),
            DetailsChange::LineUntil(key(), None),
            DetailsChange::Line(key(), None),
            DetailsChange::RadioChannel(key(), Some(channel)),
            DetailsChange::RadioChannel(key(), None),
        ]);
    }

    #[test]
    fn patches_declare_plan_and_withdraw_an_incident() {
        let place = SitePlace {
            part: SitePart::LoadingPoint,
            points: vec![position()],
        };
        assert_each_patch_applies(vec![
            DetailsChange::DeclareIncident,
            DetailsChange::IncidentSetting(Setting::C),
            DetailsChange::AlarmLevel(4),
            DetailsChange::SitePlace(key(), Some(place)),
            DetailsChange::TeamGroup(team(), Some(Group::Stretcher)),
            DetailsChange::SitePlace(key(), None),
            DetailsChange::TeamGroup(team(), None),
            DetailsChange::WithdrawIncident,
        ]);
    }
}
