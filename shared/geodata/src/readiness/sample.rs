//! Made-up stations, hospitals and records for a region's municipalities. They also show the form of the files.

use stopa_domain::readiness::{DataSet, SampleKind};
use stopa_domain::{Metres, Position, Timestamp};
use stopa_protocol::{Municipality, Station};

use crate::spreadsheet;

const HEADINGS: &str = "Pacient;Volání;Výzva;Výjezd;Příjezd;Odjezd;V nemocnici;Volný;Posádka;Okres;Obec;Souřadnice;Priorita;Diagnóza;Druh";
/// The start of 2026.
const START: Timestamp = Timestamp(1_767_225_600_000);
const MARK: &str = "vzor";

fn written(position: Position) -> String {
    format!("{:.5}, {:.5}", position.lat(), position.lon())
}

/// Each file with what it is. Empty with no municipalities.
pub fn generate(
    kind: SampleKind,
    municipalities: &[Municipality],
    zone: &jiff::tz::TimeZone,
) -> std::io::Result<Vec<(DataSet, Vec<u8>)>> {
    let mut by_size: Vec<_> = municipalities.iter().collect();
    by_size.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let Some(&largest) = by_size.first() else {
        return Ok(Vec::new());
    };
    let is_ambulance = kind == SampleKind::Ambulance;
    let crews = if is_ambulance {
        ["RLP", "RZP", "RZP"]
    } else {
        ["Psovod"; 3]
    };
    // In the smallest places, so that there is something to improve.
    let station = |(crew, town): (&str, &&Municipality)| Station {
        name: format!("{} ({MARK})", town.name),
        position: town.position,
        crew: crew.into(),
        has_physician: crew == "RLP",
    };
    let stations: Vec<_> = crews
        .into_iter()
        .zip(by_size.iter().rev().cycle())
        .map(station)
        .collect();

    let mut random = fastrand::Rng::with_seed(1);
    let total = municipalities.iter().map(|own| own.weight).sum::<f64>();
    let mut rows = vec![HEADINGS.split(';').map(String::from).collect::<Vec<_>>()];
    let (patients, days) = if is_ambulance { (1800, 90) } else { (240, 730) };
    for patient in 1..=patients {
        let mut left = random.f64() * total;
        let is_drawn = |own: &&Municipality| {
            left -= own.weight;
            left <= 0.0
        };
        let town = municipalities.iter().find(is_drawn).unwrap_or(largest);
        let place = town.position.moved(
            Metres(random.f64() * 600.0 - 300.0),
            Metres(random.f64() * 600.0 - 300.0),
        );
        let priority = if is_ambulance {
            [1, 2, 2, 2, 3, 3][random.usize(..6)]
        } else {
            2
        };
        let is_carried = is_ambulance && random.f64() < 0.65;
        let diagnosis = if is_ambulance {
            ["I21", "S72", "R55", "J18"][random.usize(..4)]
        } else {
            ""
        };
        // Most calls come by day.
        let call = random.i64(0..days) * 1440 + (random.i64(0..720) + random.i64(0..720));
        let steps = if is_ambulance {
            [1..3, 1..3, 4..14, 10..35, 5..15, 10..25]
        } else {
            [5..20, 10..25, 5..20, 90..420, 0..1, 0..1]
        };
        let mut times = vec![call];
        for range in steps {
            times.push(times[times.len() - 1] + random.i64(range));
        }
        let needs_physician =
            priority == 1 || (is_ambulance && priority == 2 && is_carried && random.f64() < 0.2);
        for crew in [Some(crews[1]), needs_physician.then_some(crews[0])]
            .into_iter()
            .flatten()
        {
            let is_carrying = is_carried && (crew == "RLP" || !needs_physician);
            let time = |index: usize| {
                let minute = if index == 6 && !is_carrying {
                    times[4]
                } else {
                    times[index]
                };
                let local = START.shifted(minute * 60_000).local(zone);
                if index == 5 && !is_carrying {
                    String::new()
                } else {
                    local.strftime("%-d. %-m. %Y %-H:%M").to_string()
                }
            };
            let district = if town.position.lon() < largest.position.lon() {
                "Západ"
            } else {
                "Východ"
            };
            let rest = [
                crew,
                district,
                &town.name,
                &written(place),
                &priority.to_string(),
                diagnosis,
                "primární",
            ]
            .map(String::from);
            rows.push(
                [format!("{MARK} {patient}")]
                    .into_iter()
                    .chain((0..7).map(time))
                    .chain(rest)
                    .collect(),
            );
        }
    }
    let hospital = |town: &Municipality, diagnoses: &str| {
        vec![
            format!("Nemocnice {} ({MARK})", town.name),
            written(town.position),
            diagnoses.into(),
        ]
    };
    let hospitals = [
        ["Název", "Souřadnice", "Diagnózy"].map(String::from).into(),
        hospital(largest, ""),
        hospital(by_size[by_size.len() / 2], "R J"),
    ];
    let mut files = vec![
        (DataSet::Stations, super::write_stations(&stations)?),
        (DataSet::Records, spreadsheet::write(rows)?),
    ];
    files.extend(
        is_ambulance
            .then(|| spreadsheet::write(hospitals))
            .transpose()?
            .map(|file| (DataSet::Hospitals, file)),
    );
    Ok(files)
}
