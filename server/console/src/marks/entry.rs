//! What has been typed into the form of a mark, and reading it as a mark's facts.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use stopa_coordinates::System;
use stopa_domain::{MarkKind, MessageId, Metres, Position, SearchId, Timestamp, UserId};
use stopa_protocol::{MAX_PHONE_RADIUS, MarkFacts, MastBeam, Message, PhoneArea};
use stopa_ui::{browser, format, t};

/// Returns the key of the draft that holds a search's [`MarkEntry`]. The form is open while there
/// is one.
pub fn draft_key(search: Option<SearchId>) -> String {
    format!("mark {search:?}")
}

/// The content of the form, as it was typed.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct MarkEntry {
    /// The id of the mark that is being made or corrected.
    pub id: MessageId,
    pub original: Option<Original>,
    pub kind: MarkKind,
    pub place: String,
    pub text: String,
    /// The team that has radioed the mark in.
    pub team: Option<UserId>,
    pub reporter: String,
    pub time: String,
    pub bearing: String,
    pub wind: String,
    /// Whether a phone's location is a mast's sector, and not a circle.
    pub is_mast: bool,
    pub radius: String,
    pub nearest: String,
    pub azimuth: String,
    pub width: String,
    pub weight: String,
    pub is_private: bool,
}

/// A mark that is being corrected, as it was when the form was opened.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Original {
    pub facts: MarkFacts,
    /// The place and the time as the form first showed them. They are rounded there, so a field that
    /// is left alone must not count as a change.
    place: String,
    time: String,
}

impl MarkEntry {
    /// Makes the entry of a new mark. An operator's location is older than the call that brings it,
    /// so its time is left to be typed.
    pub fn new(kind: MarkKind, now: Timestamp) -> Self {
        Self {
            id: browser::new_id(),
            original: None,
            kind,
            place: String::new(),
            text: String::new(),
            team: None,
            reporter: String::new(),
            time: format::for_field((kind != MarkKind::Phone).then_some(now)),
            bearing: String::new(),
            wind: String::new(),
            is_mast: false,
            radius: String::new(),
            nearest: String::new(),
            azimuth: String::new(),
            width: String::new(),
            weight: "100".into(),
            is_private: is_private_by_default(kind),
        }
    }

    /// Makes the entry that corrects a mark, if it is one that can be corrected.
    pub fn correcting(message: &Message, system: System) -> Option<Self> {
        let facts = message.mark_facts()?;
        let place = facts.position.map(|position| system.write(position));
        let place = place.unwrap_or_default();
        let time = format::for_field(Some(message.mark_time()));
        let beam = facts.area.and_then(|area| area.beam);
        let degrees = |value: Option<u16>| format::editable(value.map(f64::from));
        Some(Self {
            id: message.id,
            kind: facts.kind,
            place: place.clone(),
            text: facts.text.clone(),
            team: None,
            reporter: facts.reported_by.clone(),
            time: time.clone(),
            bearing: degrees(facts.bearing),
            wind: degrees(facts.wind_from),
            is_mast: beam.is_some(),
            radius: format::editable(facts.area.map(|area| area.radius.0)),
            nearest: format::editable(beam.map(|beam| beam.nearest.0)),
            azimuth: degrees(beam.map(|beam| beam.azimuth)),
            width: degrees(beam.map(|beam| beam.width)),
            weight: facts.weight.unwrap_or(100).to_string(),
            is_private: facts.is_private,
            original: Some(Original { facts, place, time }),
        })
    }

    /// Changes the kind. A new mark then gets that kind's usual readers.
    pub fn set_kind(&mut self, kind: MarkKind) {
        if self.original.is_none() && self.is_private == is_private_by_default(self.kind) {
            self.is_private = is_private_by_default(kind);
        }
        self.kind = kind;
    }

    /// Reads the place, or says what is wrong with it. An old mark may have none.
    pub fn position(&self) -> Result<Option<Position>, String> {
        match &self.original {
            Some(original) if original.place == self.place => Ok(original.facts.position),
            _ if self.place.trim().is_empty() => Err(t!("refusal-mark-needs-place")),
            _ => stopa_coordinates::parse(&self.place)
                .map(Some)
                .map_err(|_| t!("bad-coordinates")),
        }
    }

    fn seen_at(&self) -> Result<Option<Timestamp>, String> {
        match &self.original {
            Some(original) if original.time == self.time => Ok(original.facts.seen_at),
            _ => format::from_field(&self.time)
                .map(Some)
                .ok_or_else(|| t!("mark-needs-time")),
        }
    }

    /// Reads a phone's area, or says what is wrong with it.
    pub fn area(&self) -> Result<PhoneArea, String> {
        let range = 0.0..=MAX_PHONE_RADIUS.0;
        if !self.is_mast {
            let radius = Metres(number(&self.radius, t!("phone-radius"), range)?);
            return Ok(PhoneArea { radius, beam: None });
        }
        let azimuth = number(&self.azimuth, t!("bearing"), 0.0..=360.0)?;
        let width = number(&self.width, t!("phone-width"), 1.0..=360.0)?;
        let nearest = optional_number(&self.nearest, t!("phone-nearest"), range.clone())?;
        Ok(PhoneArea {
            radius: Metres(number(&self.radius, t!("phone-farthest"), range)?),
            beam: Some(MastBeam {
                azimuth: azimuth.round() as u16,
                width: width.round() as u16,
                nearest: Metres(nearest.unwrap_or(0.0)),
            }),
        })
    }

    /// Reads the whole entry, or says what the first wrong field lacks.
    pub fn facts(&self) -> Result<MarkFacts, String> {
        let mut facts = MarkFacts {
            kind: self.kind,
            position: self.position()?,
            text: self.text.clone(),
            reported_by: match self.team {
                Some(_) => String::new(),
                None => self.reporter.clone(),
            },
            seen_at: self.seen_at()?,
            bearing: None,
            wind_from: None,
            area: None,
            weight: None,
            is_private: self.is_private,
        };
        if self.kind == MarkKind::Alert {
            facts.bearing = direction(&self.bearing, t!("mark-bearing"))?;
            facts.wind_from = direction(&self.wind, t!("mark-wind"))?;
        }
        if self.kind == MarkKind::Phone {
            facts.area = Some(self.area()?);
            facts.weight = Some(weight(&self.weight)?);
        }
        Ok(facts)
    }
}

/// A witness's words and an operator's data are personal, and anyone may join a search as a guest.
fn is_private_by_default(kind: MarkKind) -> bool {
    matches!(kind, MarkKind::Witness | MarkKind::Phone)
}

/// Reads a weight from 1 to 100, or says that it is none.
pub fn weight(text: &str) -> Result<u8, String> {
    number(text, t!("weight"), 1.0..=100.0).map(|weight| weight.round() as u8)
}

/// Reads a number within `range`. The error names the field by its `label`.
fn number(text: &str, label: String, range: RangeInclusive<f64>) -> Result<f64, String> {
    let digits: String = text.split_whitespace().collect();
    let valid = format::number(&digits).filter(|number| range.contains(number));
    valid.ok_or_else(|| {
        t!(
            "number-range",
            what = label,
            least = format::editable(Some(*range.start())),
            most = format::editable(Some(*range.end()))
        )
    })
}

fn optional_number(
    text: &str,
    label: String,
    range: RangeInclusive<f64>,
) -> Result<Option<f64>, String> {
    if text.trim().is_empty() {
        return Ok(None);
    }
    number(text, label, range).map(Some)
}

/// Reads a direction, which is typed in degrees or as a point of the compass.
fn direction(text: &str, label: String) -> Result<Option<u16>, String> {
    let language = stopa_ui::language::current();
    let is_named = |&degrees: &u16| {
        language
            .compass_point(degrees)
            .eq_ignore_ascii_case(text.trim())
    };
    if let Some(degrees) = (0..360).step_by(45).find(is_named) {
        return Ok(Some(degrees));
    }
    let degrees = optional_number(text, label, 0.0..=360.0)?;
    Ok(degrees.map(|degrees| degrees.round() as u16))
}
