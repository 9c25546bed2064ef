//! Made-up stations, hospitals and records for a region's municipalities. They also show the form
//! of the files.

use jiff::tz::TimeZone;
use stopa_domain::readiness::{DataSet, SampleKind};
use stopa_domain::{Metres, Position, Timestamp};
use stopa_protocol::{Municipality, Station};

use crate::spreadsheet;

const RECORD_HEADINGS: &str = "Pacient;Volání;Výzva;Výjezd;Příjezd;Odjezd;V nemocnici;Volný;Posádka;Okres;Obec;Souřadnice;Priorita;Diagnóza;Druh";
/// When the records begin: the start of 2026.
const START: Timestamp = Timestamp(1_767_225_600_000);
/// The Czech for "sample", which marks the names as made up.
const SAMPLE_LABEL: &str = "vzor";

fn position_text(position: Position) -> String {
    format!("{:.5}, {:.5}", position.lat(), position.lon())
}

/// Generates the CSV file of each data set. With no municipalities there are no files.
pub fn generate(
    kind: SampleKind,
    municipalities: &[Municipality],
    zone: &TimeZone,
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

    // The stations are in the smallest places, so that there is something to improve.
    let station = |(crew, town): (&str, &&Municipality)| Station {
        name: format!("{} ({SAMPLE_LABEL})", town.name),
        position: town.position,
        crew: crew.into(),
        has_physician: crew == "RLP",
    };
    let stations: Vec<_> = crews
        .into_iter()
        .zip(by_size.iter().rev().cycle())
        .map(station)
        .collect();

    let mut generator = RecordGenerator {
        municipalities,
        largest,
        total_weight: municipalities.iter().map(|town| town.weight).sum(),
        is_ambulance,
        physician_crew: crews[0],
        usual_crew: crews[1],
        days: if is_ambulance { 90 } else { 730 },
        zone,
        random: fastrand::Rng::with_seed(1),
    };
    let patients = if is_ambulance { 1800 } else { 240 };
    let mut records = vec![
        RECORD_HEADINGS
            .split(';')
            .map(String::from)
            .collect::<Vec<_>>(),
    ];
    for patient in 1..=patients {
        records.extend(generator.rows_of(patient));
    }

    let mut files = vec![
        (DataSet::Stations, super::write_stations(&stations)?),
        (DataSet::Records, spreadsheet::write(records)?),
    ];
    if is_ambulance {
        let hospitals = [
            ["Název", "Souřadnice", "Diagnózy"]
                .map(String::from)
                .to_vec(),
            hospital_row(largest, ""),
            hospital_row(by_size[by_size.len() / 2], "R J"),
        ];
        files.push((DataSet::Hospitals, spreadsheet::write(hospitals)?));
    }
    Ok(files)
}

fn hospital_row(town: &Municipality, diagnoses: &str) -> Vec<String> {
    vec![
        format!("Nemocnice {} ({SAMPLE_LABEL})", town.name),
        position_text(town.position),
        diagnoses.into(),
    ]
}

/// Makes up the records of one patient after another.
struct RecordGenerator<'a> {
    municipalities: &'a [Municipality],
    largest: &'a Municipality,
    total_weight: f64,
    is_ambulance: bool,
    physician_crew: &'static str,
    usual_crew: &'static str,
    /// How many days the records span.
    days: i64,
    zone: &'a TimeZone,
    random: fastrand::Rng,
}

impl<'a> RecordGenerator<'a> {
    /// Picks a municipality, with a chance in proportion to its weight.
    fn pick_town(&mut self) -> &'a Municipality {
        let mut remaining = self.random.f64() * self.total_weight;
        for town in self.municipalities {
            remaining -= town.weight;
            if remaining <= 0.0 {
                return town;
            }
        }
        self.largest
    }

    /// Picks the seven times of a record, in minutes from [`START`].
    fn pick_minutes(&mut self) -> Vec<i64> {
        let day = self.random.i64(0..self.days);
        // A sum of two draws, so that most calls come by day.
        let minute_of_day = self.random.i64(0..720) + self.random.i64(0..720);
        let steps = if self.is_ambulance {
            [1..3, 1..3, 4..14, 10..35, 5..15, 10..25]
        } else {
            [5..20, 10..25, 5..20, 90..420, 0..1, 0..1]
        };

        let mut minute = day * 1440 + minute_of_day;
        let mut minutes = vec![minute];
        for step in steps {
            minute += self.random.i64(step);
            minutes.push(minute);
        }
        minutes
    }

    /// Returns the cells of a record's times. A crew that does not carry the patient never reaches
    /// a hospital, and is free when it leaves the scene.
    fn time_cells(&self, minutes: &[i64], is_carrying: bool) -> Vec<String> {
        const LEFT_SCENE: usize = 4;
        const AT_HOSPITAL: usize = 5;
        const FREE: usize = 6;
        let cell = |&minute: &i64| {
            let local = START.shifted(minute * 60_000).local(self.zone);
            local.strftime("%-d. %-m. %Y %-H:%M").to_string()
        };
        let mut cells: Vec<String> = minutes.iter().map(cell).collect();
        if !is_carrying {
            cells[AT_HOSPITAL].clear();
            cells[FREE] = cell(&minutes[LEFT_SCENE]);
        }
        cells
    }

    /// Returns a row for each crew that goes to one patient.
    fn rows_of(&mut self, patient: u32) -> Vec<Vec<String>> {
        let is_ambulance = self.is_ambulance;
        let town = self.pick_town();
        let place = town.position.moved(
            Metres(self.random.f64() * 600.0 - 300.0),
            Metres(self.random.f64() * 600.0 - 300.0),
        );
        let priority: u8 = if is_ambulance {
            [1, 2, 2, 2, 3, 3][self.random.usize(..6)]
        } else {
            2
        };
        let is_carried = is_ambulance && self.random.f64() < 0.65;
        let diagnosis = if is_ambulance {
            ["I21", "S72", "R55", "J18"][self.random.usize(..4)]
        } else {
            ""
        };
        let minutes = self.pick_minutes();
        let needs_physician = priority == 1
            || (is_ambulance && priority == 2 && is_carried && self.random.f64() < 0.2);
        let district = if town.position.lon() < self.largest.position.lon() {
            "Západ"
        } else {
            "Východ"
        };

        let mut crews = vec![self.usual_crew];
        if needs_physician {
            crews.push(self.physician_crew);
        }
        let mut rows = Vec::new();
        for crew in crews {
            let is_carrying = is_carried && (crew == "RLP" || !needs_physician);
            let mut row = vec![format!("{SAMPLE_LABEL} {patient}")];
            row.extend(self.time_cells(&minutes, is_carrying));
            row.extend([
                crew.to_owned(),
                district.to_owned(),
                town.name.clone(),
                position_text(place),
                priority.to_string(),
                diagnosis.to_owned(),
                "primární".to_owned(),
            ]);
            rows.push(row);
        }
        rows
    }
}
