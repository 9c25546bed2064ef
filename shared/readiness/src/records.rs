//! What dispatch records say: the rates of calls, the durations, the shares, and the chances `q`
//! that each of the nearest stations is the first free one.

use std::collections::BTreeMap;

use jiff::tz::TimeZone;
use stopa_domain::Timestamp;
use stopa_domain::readiness::{Activity, Urgency};
use stopa_protocol::{Derived, Dispatch, Station};

use crate::Times;

const SECONDS_PER_DAY: u32 = 86_400;
/// The most that a station is taken to be busy, as a share of its time.
const MAX_BUSY_SHARE: f64 = 0.95;

/// A service's dispatch records, grouped by patient, with the figures that follow from them.
pub struct History<'a> {
    /// Each patient's records, the first crew's first.
    pub patients: Vec<Vec<&'a Dispatch>>,
    /// Every recorded duration of each activity, in seconds.
    pub durations: BTreeMap<Activity, Vec<f32>>,
    /// The rates, means and shares.
    pub derived: Derived,
}

/// Returns the seconds between two times, if both are recorded.
fn seconds(from: Option<Timestamp>, to: Option<Timestamp>) -> Option<f32> {
    Some(to?.since(from?).as_secs_f32())
}

/// Returns the share of `answers` that are true, or 0 if there are none.
fn share(answers: impl Iterator<Item = bool>) -> f64 {
    let mut hits = 0_u32;
    let mut count = 0_u32;
    for is_hit in answers {
        hits += u32::from(is_hit);
        count += 1;
    }
    f64::from(hits) / f64::from(count.max(1))
}

/// Returns when a crew was sent, or the time of the call if that is not recorded.
fn sent_at(record: &Dispatch) -> Timestamp {
    record.dispatch.unwrap_or(record.call)
}

/// Returns the longest time between two calls, in whole days.
fn longest_gap_days(records: &[Dispatch]) -> f64 {
    let mut calls: Vec<_> = records.iter().map(|record| record.call).collect();
    calls.sort_unstable();
    let gaps = calls
        .windows(2)
        .map(|pair| pair[1].since(pair[0]).as_secs() / u64::from(SECONDS_PER_DAY));
    gaps.max().unwrap_or(0) as f64
}

/// Returns the seconds that a patient was treated at the scene. A crew that only waited for the
/// physician says nothing of that, so the one that went to hospital counts, or else the
/// physician's.
fn seconds_on_scene(crews: &[&Dispatch]) -> Option<f32> {
    let treating = crews
        .iter()
        .max_by_key(|crew| (crew.at_hospital.is_some(), crew.has_physician))?;
    let end = if treating.at_hospital.is_some() {
        treating.left_scene
    } else {
        treating.free.or(treating.left_scene)
    };
    seconds(treating.arrival, end)
}

/// Returns every recorded duration of each activity, in seconds.
fn recorded_durations(
    records: &[Dispatch],
    patients: &[Vec<&Dispatch>],
) -> BTreeMap<Activity, Vec<f32>> {
    let dispatching = patients
        .iter()
        .filter_map(|crews| seconds(Some(crews[0].call), crews[0].dispatch));
    let turnout = records
        .iter()
        .filter_map(|record| seconds(Some(sent_at(record)), record.departure));
    let on_scene = patients.iter().filter_map(|crews| seconds_on_scene(crews));
    let handover = records
        .iter()
        .filter_map(|record| seconds(record.at_hospital, record.free));
    BTreeMap::from([
        (Activity::Dispatching, dispatching.collect()),
        (Activity::Turnout, turnout.collect()),
        (Activity::OnScene, on_scene.collect()),
        (Activity::Handover, handover.collect()),
    ])
}

/// Returns whether the first crew could have asked for a physician: the call was urgent, and it had
/// none.
fn could_ask_for_physician(crews: &[&Dispatch]) -> bool {
    crews[0].urgency == Urgency::Urgent && !crews[0].has_physician
}

fn got_physician(crews: &[&Dispatch]) -> bool {
    crews.iter().any(|crew| crew.has_physician)
}

/// Returns the indexes of the first `station_count` stations, from the nearest to `spot` on.
fn stations_by_time(times: &Times, station_count: usize, spot: usize) -> Vec<usize> {
    let mut order: Vec<_> = (0..station_count).collect();
    order.sort_by(|&a, &b| times[a][spot].total_cmp(&times[b][spot]));
    order
}

/// Returns the index of the station that a record names. Vehicles of one kind can share a station's
/// name, and then the record does not say which it was.
fn named_station(stations: &[Station], record: &Dispatch) -> Option<usize> {
    let is_named = |station: &Station| {
        station.name == record.station && station.has_physician == record.has_physician
    };
    let first = stations.iter().position(is_named)?;
    let is_ambiguous = stations[first + 1..].iter().any(is_named);
    (!is_ambiguous).then_some(first)
}

impl<'a> History<'a> {
    /// Groups and measures `records`, or returns `None` if there are none. They are taken to cover
    /// whole days in `zone`, from that of the first call to that of the last.
    pub fn of(records: &'a [Dispatch], zone: &TimeZone) -> Option<Self> {
        let mut sorted: Vec<_> = records.iter().collect();
        sorted.sort_by_key(|record| (record.patient, sent_at(record), record.has_physician));
        let patients: Vec<Vec<&Dispatch>> = sorted
            .chunk_by(|a, b| a.patient == b.patient)
            .map(<[_]>::to_vec)
            .collect();

        let calls: Vec<_> = patients
            .iter()
            .map(|crews| crews[0].call.local(zone))
            .collect();
        let first_day = calls.iter().min()?.date();
        let last_day = calls.iter().max()?.date();
        let days = f64::from((last_day - first_day).get_days() + 1);
        let mut calls_per_hour = vec![0.0; 24];
        for call in &calls {
            calls_per_hour[call.hour() as usize] += 1.0 / days;
        }

        let durations = recorded_durations(records, &patients);
        let mut mean_min = BTreeMap::new();
        for (&activity, samples) in &durations {
            if !samples.is_empty() {
                let total_seconds: f64 = samples.iter().copied().map(f64::from).sum();
                mean_min.insert(activity, total_seconds / samples.len() as f64 / 60.0);
            }
        }

        let primary = || patients.iter().filter(|crews| !crews[0].is_transfer);
        let could_ask = primary().filter(|crews| could_ask_for_physician(crews));
        let physician_share = share(could_ask.map(|crews| got_physician(crews)));
        // Those for whom a physician was asked go to hospital by their own rule.
        let others =
            primary().filter(|crews| !(could_ask_for_physician(crews) && got_physician(crews)));
        let hospital_share =
            share(others.map(|crews| crews.iter().any(|crew| crew.at_hospital.is_some())));

        let derived = Derived {
            patients: patients.len(),
            days,
            longest_gap_days: longest_gap_days(records),
            calls_per_hour,
            mean_min,
            hospital_share,
            physician_share,
        };
        Some(Self {
            patients,
            durations,
            derived,
        })
    }

    /// Returns the chances `q` that each of the `count` nearest stations comes first, for each
    /// district and, under an empty name, for all. `spots` has each patient's spot, and `times` are
    /// from each station to each spot.
    ///
    /// A record that names its station shows which came first. For one that does not, each station
    /// is taken to be busy, by chance, for as long as the calls nearest to it took.
    pub fn chances(
        &self,
        stations: &[Station],
        times: &Times,
        spots: &[usize],
        count: usize,
    ) -> BTreeMap<String, Vec<f64>> {
        let busy_shares = self.busy_shares(stations.len(), times, spots);
        let mut sums = BTreeMap::<String, Vec<f64>>::new();
        let mut add = |district: &str, rank: usize, chance: f64| {
            sums.entry(district.to_owned())
                .or_insert_with(|| vec![0.0; count])[rank] += chance;
        };
        for (crews, &spot) in self.patients.iter().zip(spots) {
            let first_crew = crews[0];
            if first_crew.is_transfer {
                continue;
            }

            let came_first = named_station(stations, first_crew);
            let order = stations_by_time(times, stations.len(), spot);
            let mut all_nearer_busy = 1.0;
            for (rank, &station) in order.iter().enumerate().take(count) {
                let busy = busy_shares[station].min(MAX_BUSY_SHARE);
                let chance = match came_first {
                    Some(named) => f64::from(named == station),
                    None => all_nearer_busy * (1.0 - busy),
                };
                all_nearer_busy *= busy;
                add("", rank, chance);
                if !first_crew.district.is_empty() {
                    add(&first_crew.district, rank, chance);
                }
            }
        }

        sums.retain(|_, chances| {
            let sum: f64 = chances.iter().sum();
            for chance in chances {
                *chance /= sum;
            }
            sum > 0.0
        });
        sums
    }

    /// Returns the share of its time that each station would spend on the calls nearest to it.
    /// Equally near stations split a call.
    fn busy_shares(&self, station_count: usize, times: &Times, spots: &[usize]) -> Vec<f64> {
        let period_seconds = self.derived.days * f64::from(SECONDS_PER_DAY);
        let mut busy = vec![0.0; station_count];
        for (crews, &spot) in self.patients.iter().zip(spots) {
            let spent_seconds: f32 = crews
                .iter()
                .filter_map(|crew| seconds(Some(sent_at(crew)), crew.free))
                .sum();
            let order = stations_by_time(times, station_count, spot);
            let tied = order
                .iter()
                .take_while(|&&station| times[station][spot] == times[order[0]][spot])
                .count();
            for &station in &order[..tied] {
                busy[station] += f64::from(spent_seconds) / tied as f64 / period_seconds;
            }
        }
        busy
    }
}

#[cfg(test)]
mod tests {
    use stopa_domain::Position;

    use super::*;

    /// Makes the record of a call at `minute`. The crew is sent 1 minute later, leaves at 3,
    /// arrives at 10, leaves the scene at 30, may reach a hospital at 45, and is free at 61.
    fn record(patient: usize, minute: i64, has_physician: bool, to_hospital: bool) -> Dispatch {
        let at = |after: i64| Some(Timestamp((minute + after) * 60_000));
        Dispatch {
            patient,
            call: Timestamp(minute * 60_000),
            dispatch: at(1),
            departure: at(3),
            arrival: at(10),
            left_scene: at(30),
            at_hospital: at(45).filter(|_| to_hospital),
            free: at(61),
            has_physician,
            station: String::new(),
            district: "North".into(),
            position: Position::new(50.0, 15.0).unwrap(),
            urgency: Urgency::Urgent,
            diagnosis: String::new(),
            is_transfer: false,
        }
    }

    #[test]
    fn readiness_records_give_rates_by_local_hour_durations_shares_and_q() {
        let mut records = vec![
            record(0, 0, false, false),
            record(0, 12, true, true),
            record(1, 30, false, true),
            record(2, 1440, false, false),
            record(3, 2100, false, false),
        ];
        let zone = TimeZone::fixed(jiff::tz::offset(1));
        let history = History::of(&records, &zone).unwrap();
        let Derived {
            patients,
            days,
            calls_per_hour,
            mean_min,
            hospital_share,
            physician_share,
            ..
        } = &history.derived;
        assert_eq!(
            (
                *patients,
                *days,
                calls_per_hour[1],
                calls_per_hour[12],
                calls_per_hour[0]
            ),
            (4, 2.0, 1.5, 0.5, 0.0)
        );

        // Two stay 20 minutes and go to hospital; the two others keep their crew for 51.
        assert_eq!(
            mean_min.values().copied().collect::<Vec<_>>(),
            [1.0, 2.0, 35.5, 16.0]
        );
        assert_eq!((*physician_share, *hospital_share), (0.25, 1.0 / 3.0));

        let station = |name: &str| Station {
            name: name.into(),
            position: records[0].position,
            crew: String::new(),
            has_physician: false,
        };
        let stations = [station("Far"), station("Near")];
        let times = vec![vec![9.0], vec![3.0]];
        // Five hours of work in two days.
        let estimated = &history.chances(&stations, &times, &[0; 4], 2)["North"];
        assert!((estimated[1] - 5.0 / 48.0).abs() < 1e-9, "{estimated:?}");
        for (record, name) in records
            .iter_mut()
            .zip(["Near", "Far", "Near", "Near", "Far"])
        {
            record.station = name.into();
        }
        assert_eq!(
            History::of(&records, &zone)
                .unwrap()
                .chances(&stations, &times, &[0; 4], 2)[""],
            [0.75, 0.25]
        );
    }
}
