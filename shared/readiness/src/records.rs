//! What dispatch records say: the rates of calls, the durations, the shares and `q`.

use std::collections::BTreeMap;

use jiff::tz::TimeZone;
use stopa_domain::Timestamp;
use stopa_domain::readiness::{Activity, Urgency};
use stopa_protocol::{Derived, Dispatch, Station};

use crate::Times;

pub struct History<'a> {
    /// Each patient's records, the first crew's first.
    pub patients: Vec<Vec<&'a Dispatch>>,
    /// In seconds.
    pub durations: BTreeMap<Activity, Vec<f32>>,
    pub derived: Derived,
}

fn seconds(from: Option<Timestamp>, to: Option<Timestamp>) -> Option<f32> {
    Some(to?.since(from?).as_secs_f32())
}

fn share(of: impl Iterator<Item = bool>) -> f64 {
    let (hits, count) = of.fold((0_u32, 0_u32), |(hits, count), is_hit| {
        (hits + u32::from(is_hit), count + 1)
    });
    f64::from(hits) / f64::from(count.max(1))
}

impl<'a> History<'a> {
    /// None with no records. They are taken to cover whole days, from that of the first call to that of the last.
    pub fn of(records: &'a [Dispatch], zone: &TimeZone) -> Option<Self> {
        let mut sorted: Vec<_> = records.iter().collect();
        sorted.sort_by_key(|own| {
            (
                own.patient,
                own.dispatch.unwrap_or(own.call),
                own.has_physician,
            )
        });
        let patients: Vec<_> = sorted
            .chunk_by(|a, b| a.patient == b.patient)
            .map(<[_]>::to_vec)
            .collect();
        let calls: Vec<_> = patients.iter().map(|own| own[0].call.local(zone)).collect();
        let days =
            f64::from((calls.iter().max()?.date() - calls.iter().min()?.date()).get_days() + 1);
        let mut starts: Vec<_> = records.iter().map(|own| own.call).collect();
        starts.sort_unstable();
        let longest_gap_days = starts
            .windows(2)
            .map(|pair| pair[1].since(pair[0]).as_secs() / 86_400)
            .max()
            .unwrap_or(0) as f64;
        let mut calls_per_hour = vec![0.0; 24];
        calls
            .iter()
            .for_each(|call| calls_per_hour[call.hour() as usize] += 1.0 / days);

        // A crew that only waited for the physician says nothing of how long a patient takes.
        let treating = || {
            patients.iter().filter_map(|own| {
                own.iter()
                    .max_by_key(|record| (record.at_hospital.is_some(), record.has_physician))
            })
        };
        let durations = BTreeMap::<_, Vec<_>>::from([
            (
                Activity::Dispatching,
                patients
                    .iter()
                    .filter_map(|own| seconds(Some(own[0].call), own[0].dispatch))
                    .collect(),
            ),
            (
                Activity::Turnout,
                records
                    .iter()
                    .filter_map(|own| seconds(own.dispatch.or(Some(own.call)), own.departure))
                    .collect(),
            ),
            (
                Activity::OnScene,
                treating()
                    .filter_map(|own| {
                        seconds(
                            own.arrival,
                            if own.at_hospital.is_some() {
                                own.left_scene
                            } else {
                                own.free.or(own.left_scene)
                            },
                        )
                    })
                    .collect(),
            ),
            (
                Activity::Handover,
                records
                    .iter()
                    .filter_map(|own| seconds(own.at_hospital, own.free))
                    .collect(),
            ),
        ]);
        let known = durations.iter().filter(|(_, all)| !all.is_empty());
        let mean_min = known
            .map(|(&activity, all)| {
                (
                    activity,
                    all.iter().copied().map(f64::from).sum::<f64>() / all.len() as f64 / 60.0,
                )
            })
            .collect();

        let primary = || patients.iter().filter(|own| !own[0].is_transfer);
        let could_call =
            |own: &[&Dispatch]| own[0].urgency == Urgency::Urgent && !own[0].has_physician;
        let got_physician = |own: &[&Dispatch]| own.iter().any(|record| record.has_physician);
        let physician_share = share(
            primary()
                .filter(|own| could_call(own))
                .map(|own| got_physician(own)),
        );
        // Those go to hospital by their own rule.
        let others = primary().filter(|own| !(could_call(own) && got_physician(own)));
        let hospital_share =
            share(others.map(|own| own.iter().any(|record| record.at_hospital.is_some())));
        let derived = Derived {
            patients: patients.len(),
            days,
            longest_gap_days,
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

    /// `q` of the `count` nearest stations, for each district and, under an empty name, for all. `times` are from each
    /// station to each patient's spot.
    ///
    /// A record that names its station shows which came first. For one that does not, each station is taken to be busy,
    /// by chance, for as long as the calls nearest to it took.
    pub fn chances(
        &self,
        stations: &[Station],
        times: &Times,
        spots: &[usize],
        count: usize,
    ) -> BTreeMap<String, Vec<f64>> {
        let ranked = |spot: usize| {
            let mut order: Vec<_> = (0..stations.len()).collect();
            order.sort_by(|&a, &b| times[a][spot].total_cmp(&times[b][spot]));
            order
        };
        let mut busy = vec![0.0; stations.len()];
        for (records, &spot) in self.patients.iter().zip(spots) {
            let spent: f32 = records
                .iter()
                .filter_map(|own| seconds(own.dispatch.or(Some(own.call)), own.free))
                .sum();
            let order = ranked(spot);
            let equals: Vec<_> = order
                .iter()
                .take_while(|&&own| times[own][spot] == times[order[0]][spot])
                .collect();
            equals.iter().for_each(|&&own| {
                busy[own] += f64::from(spent) / equals.len() as f64 / (self.derived.days * 86_400.0)
            });
        }
        let mut sums = BTreeMap::<String, Vec<f64>>::new();
        for (records, &spot) in self
            .patients
            .iter()
            .zip(spots)
            .filter(|(own, _)| !own[0].is_transfer)
        {
            let order = ranked(spot);
            let mut all_busy = 1.0;
            // Vehicles of one kind can share a station's name, and then the record does not say which it was.
            let is_named = |own: &Station| {
                (&own.name, own.has_physician) == (&records[0].station, records[0].has_physician)
            };
            let came = order
                .iter()
                .position(|&own| is_named(&stations[own]))
                .filter(|_| stations.iter().filter(|own| is_named(own)).count() == 1);
            for (rank, &station) in order.iter().enumerate().take(count) {
                let busy = busy[station].min(0.95);
                let chance = came.map_or(all_busy * (1.0 - busy), |came| f64::from(came == rank));
                all_busy *= busy;
                for part in [
                    Some(""),
                    Some(records[0].district.as_str()).filter(|own| !own.is_empty()),
                ]
                .into_iter()
                .flatten()
                {
                    sums.entry(part.into()).or_insert_with(|| vec![0.0; count])[rank] += chance;
                }
            }
        }
        sums.retain(|_, own| {
            let sum: f64 = own.iter().sum();
            own.iter_mut().for_each(|chance| *chance /= sum);
            sum > 0.0
        });
        sums
    }
}

#[cfg(test)]
mod tests {
    use stopa_domain::Position;

    use super::*;

    /// Called at this minute, sent 1 later, out 3, there 10, away 30, and free 60; by way of a hospital at 45.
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
