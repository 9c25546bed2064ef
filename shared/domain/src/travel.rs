//! How long a trip takes: speeds by road, and rush hours.

use std::time::Duration;

use jiff::ToSpan;
use jiff::civil::{Date, DateTime, Weekday};
use jiff::tz::TimeZone;
use serde::Deserialize;

use crate::{Metres, Timestamp};

/// The speed limit of a road in a town that has none of its own.
const TOWN_LIMIT_KMH: f64 = 50.0;
/// The step in which a trip is timed. Rush hours begin and end on a quarter of an hour in every
/// time zone.
const QUARTER_HOUR_MS: i64 = 15 * 60_000;

/// The class of a road. Regions store the order of the variants, so it must not change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, Deserialize)]
pub enum RoadClass {
    Motorway,
    Primary,
    Secondary,
    Tertiary,
    Street,
    Service,
    Track,
}

/// The facts that decide the speed on a piece of road. Regions store it.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, Deserialize)]
pub struct Stretch {
    pub class: RoadClass,
    /// The road's own speed limit, if it has one.
    pub limit_kmh: Option<u8>,
    pub is_in_town: bool,
}

/// The way in which a trip is driven.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Trip {
    /// The driver keeps the speed of the road's class, within its limit.
    Urgent,
    /// The driver keeps one average in towns and another outside.
    Other,
}

/// The speeds and delays that travel times are estimated with. No study publishes these figures, so
/// all are settings.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Travel {
    /// How a handler drives to a call.
    pub call_out: Trip,
    /// The minutes from a call to leaving.
    pub getting_going_min: u16,
    pub motorway_kmh: f64,
    pub primary_kmh: f64,
    pub secondary_kmh: f64,
    pub tertiary_kmh: f64,
    pub street_kmh: f64,
    pub service_kmh: f64,
    pub track_kmh: f64,
    /// The average speed in towns, on a trip that is not urgent.
    pub town_kmh: f64,
    /// The average speed outside towns, on a trip that is not urgent.
    pub country_kmh: f64,
    /// The speed between a place and the road.
    pub walking_kmh: f64,
    /// The speed along a straight line, for where the roads are not known.
    pub straight_line_kmh: f64,
    /// How much slower traffic is from 6:30 to 9:00 on working days.
    pub morning_drop_percent: u8,
    /// How much slower traffic is from 15:00 to 18:00 on working days.
    pub afternoon_drop_percent: u8,
    /// The month and day of each holiday that has a fixed date.
    pub holidays: Vec<(i8, i8)>,
    /// The holidays that move with Easter, as days after Easter Sunday.
    pub easter_holidays: Vec<i8>,
}

impl Default for Travel {
    fn default() -> Self {
        Self {
            call_out: Trip::Urgent,
            getting_going_min: 15,
            motorway_kmh: 115.0,
            primary_kmh: 80.0,
            secondary_kmh: 65.0,
            tertiary_kmh: 55.0,
            street_kmh: 35.0,
            service_kmh: 20.0,
            track_kmh: 15.0,
            town_kmh: 35.0,
            country_kmh: 60.0,
            walking_kmh: 4.5,
            straight_line_kmh: 45.0,
            morning_drop_percent: 20,
            afternoon_drop_percent: 15,
            holidays: [
                (1, 1),
                (5, 1),
                (5, 8),
                (7, 5),
                (7, 6),
                (9, 28),
                (10, 28),
                (11, 17),
                (12, 24),
                (12, 25),
                (12, 26),
            ]
            .into(),
            easter_holidays: vec![-2, 1],
        }
    }
}

fn seconds(length: Metres, kmh: f64) -> f64 {
    length.0 * 3.6 / kmh
}

impl Travel {
    /// Returns whether every speed is from 1 to 300 km/h, and no rush hour takes over 90 % off it.
    pub fn is_valid(&self) -> bool {
        let speeds = [
            self.motorway_kmh,
            self.primary_kmh,
            self.secondary_kmh,
            self.tertiary_kmh,
            self.street_kmh,
            self.service_kmh,
            self.track_kmh,
            self.town_kmh,
            self.country_kmh,
            self.walking_kmh,
            self.straight_line_kmh,
        ];
        let max_drop_percent = self.morning_drop_percent.max(self.afternoon_drop_percent);
        speeds.iter().all(|kmh| (1.0..=300.0).contains(kmh)) && max_drop_percent <= 90
    }

    /// The name that earlier releases gave [`Self::is_valid`].
    #[doc(hidden)]
    pub fn is_sound(&self) -> bool {
        self.is_valid()
    }

    /// Returns the time to drive `length` of a road outside the rush hours.
    pub fn driving_seconds(&self, trip: Trip, stretch: Stretch, length: Metres) -> f64 {
        let by_class = match stretch.class {
            RoadClass::Motorway => self.motorway_kmh,
            RoadClass::Primary => self.primary_kmh,
            RoadClass::Secondary => self.secondary_kmh,
            RoadClass::Tertiary => self.tertiary_kmh,
            RoadClass::Street => self.street_kmh,
            RoadClass::Service => self.service_kmh,
            RoadClass::Track => self.track_kmh,
        };
        let is_in_town = stretch.is_in_town && stretch.class != RoadClass::Motorway;
        let limit = stretch
            .limit_kmh
            .map(f64::from)
            .or(is_in_town.then_some(TOWN_LIMIT_KMH));
        let urgent = limit.map_or(by_class, |limit| by_class.min(limit));
        let average = if is_in_town {
            self.town_kmh
        } else {
            self.country_kmh
        };
        let kmh = match trip {
            Trip::Urgent => urgent,
            // No average makes a forest track faster than an urgent trip finds it.
            Trip::Other => average.min(urgent),
        };
        seconds(length, kmh)
    }

    /// Returns the time to walk `length`, between a place and the road.
    pub fn walking_seconds(&self, length: Metres) -> f64 {
        seconds(length, self.walking_kmh)
    }

    /// Returns the time to cover a straight line of `length`, where the roads are not known.
    pub fn straight_line_seconds(&self, length: Metres) -> f64 {
        seconds(length, self.straight_line_kmh)
    }

    /// Returns the time from a call to leaving.
    pub fn getting_going(&self) -> Duration {
        Duration::from_secs(u64::from(self.getting_going_min) * 60)
    }

    /// Returns the end of a trip that takes `free_seconds` on empty roads. Only its part in a rush
    /// hour is slowed.
    pub fn arrival(&self, departure: Timestamp, free_seconds: f64, zone: &TimeZone) -> Timestamp {
        let mut at = departure;
        let mut left_ms = free_seconds * 1000.0;
        loop {
            let speed_factor = self.speed_factor(at.local(zone));
            let step_ms = QUARTER_HOUR_MS - at.0.rem_euclid(QUARTER_HOUR_MS);
            if left_ms <= speed_factor * step_ms as f64 || !left_ms.is_finite() {
                return at.shifted((left_ms / speed_factor).round() as i64);
            }
            at = at.shifted(step_ms);
            left_ms -= speed_factor * step_ms as f64;
        }
    }

    /// Returns the share of the speed on empty roads that is left at this local time.
    fn speed_factor(&self, local: DateTime) -> f64 {
        let hhmm = i32::from(local.hour()) * 100 + i32::from(local.minute());
        let drop_percent = match hhmm {
            630..900 => self.morning_drop_percent,
            1500..1800 => self.afternoon_drop_percent,
            _ => return 1.0,
        };
        if self.is_working_day(local.date()) {
            1.0 - f64::from(drop_percent) / 100.0
        } else {
            1.0
        }
    }

    fn is_working_day(&self, day: Date) -> bool {
        let by_easter = |offset: &i8| {
            easter_sunday(day.year())
                .is_some_and(|sunday| sunday.saturating_add(offset.days()) == day)
        };
        !matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday)
            && !self.holidays.contains(&(day.month(), day.day()))
            && !self.easter_holidays.iter().any(by_easter)
    }
}

/// Returns the Sunday after the Gregorian calendar's first full moon of spring.
fn easter_sunday(year: i16) -> Option<Date> {
    let golden = year % 19;
    let century = year / 100;
    let moon = (19 * golden + 15 + century - century / 4 - (8 * century + 13) / 25).rem_euclid(30);
    let moon = moon - i16::from(moon == 29 || (moon == 28 && golden > 10));
    Date::new(year, 3, 21)
        .ok()?
        .saturating_add(moon.days())
        .nth_weekday(1, Weekday::Sunday)
        .ok()
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    /// Returns how many minutes an hour's drive takes from this local time.
    fn minutes(day: Date, hour: i8, minute: i8) -> f64 {
        let prague = TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap();
        let start = Timestamp(
            prague
                .to_timestamp(day.at(hour, minute, 0, 0))
                .unwrap()
                .as_millisecond(),
        );
        let travel = Travel {
            morning_drop_percent: 50,
            afternoon_drop_percent: 25,
            ..Travel::default()
        };
        travel
            .arrival(start, 3600.0, &prague)
            .since(start)
            .as_secs_f64()
            / 60.0
    }

    #[test]
    fn only_the_part_of_a_trip_in_a_working_days_rush_hour_is_slowed() {
        for monday in [date(2027, 1, 11), date(2027, 7, 12)] {
            let times = [(5, 30), (6, 0), (6, 30), (8, 50), (15, 0), (18, 0)]
                .map(|(h, m)| minutes(monday, h, m));
            assert_eq!(times, [60.0, 90.0, 120.0, 65.0, 80.0, 60.0]);
        }
        let [saturday, holiday, good_friday, easter_monday] =
            [(1, 9), (10, 28), (3, 26), (3, 29)].map(|(m, d)| date(2027, m, d));
        assert_eq!(
            [saturday, holiday, good_friday, easter_monday].map(|day| minutes(day, 7, 0)),
            [60.0; 4]
        );
        let sundays = [
            date(1981, 4, 19),
            date(2025, 4, 20),
            date(2038, 4, 25),
            date(2049, 4, 18),
        ];
        assert_eq!(
            sundays.map(|day| easter_sunday(day.year()).unwrap()),
            sundays
        );
    }

    #[test]
    fn an_urgent_trip_keeps_to_the_limit_and_another_to_the_averages() {
        let kmh = |trip, class, limit_kmh, is_in_town| {
            let stretch = Stretch {
                class,
                limit_kmh,
                is_in_town,
            };
            let seconds_per_km = Travel::default().driving_seconds(trip, stretch, Metres(1000.0));
            (3600.0 / seconds_per_km).round()
        };
        let roads = [
            (None, false),
            (Some(70), false),
            (Some(130), false),
            (None, true),
        ];
        assert_eq!(
            roads.map(|(limit, town)| kmh(Trip::Urgent, RoadClass::Primary, limit, town)),
            [80.0, 70.0, 80.0, 50.0]
        );
        assert_eq!(
            roads.map(|(limit, town)| kmh(Trip::Other, RoadClass::Primary, limit, town)),
            [60.0, 60.0, 60.0, 35.0]
        );
        assert_eq!(kmh(Trip::Other, RoadClass::Track, None, false), 15.0);
    }
}
