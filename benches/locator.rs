//! How long each key of a query takes: on the real addresses, or with `--generated` on about as
//! many as Czechia has.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use stopa_geodata::unpack::{UnpackError, unzip_each};
use stopa_locator::{Index, Locator};
use stopa_protocol::PlaceQuery;

use crate::support::cli::{Outcome, stopa};
use crate::support::project_root;
use crate::support::register::file;

const QUERIES: usize = 1000;
const GENERATED_ADDRESSES: u32 = 3_000_000;

/// The benchmark's results. The percentiles are of the time for one prefix of a query.
#[derive(serde::Serialize)]
pub struct Figures {
    addresses: usize,
    is_generated: bool,
    /// How many prefixes were timed, one for each letter of each query.
    prefixes: usize,
    p50_ms: f64,
    p99_ms: f64,
    import_s: f64,
    /// The time of a whole `stopa locate`, as the median of five.
    start_ms: u128,
    /// This process's peak memory, with the index in it.
    memory_mb: u64,
}

/// Writes a made-up register of about 6,000 municipalities of very uneven size. The larger have
/// streets, whose names recur, as real ones do.
fn generate(zip: &Path) {
    let mut random = fastrand::Rng::with_seed(1);
    let word = |seed: u64, endings: &[&str]| {
        let mut random = fastrand::Rng::with_seed(seed);
        let syllables =
            "ho dol le ská ra pod bře zi no va če mý ko stra lu tě hra dě vy so ka pa li ne ja blo"
                .split(' ')
                .collect::<Vec<_>>();
        (0..random.usize(2..4))
            .map(|_| syllables[random.usize(..syllables.len())])
            .collect::<String>()
            + endings[random.usize(..endings.len())]
    };
    let mut archive = zip::ZipWriter::new(std::fs::File::create(zip).unwrap());
    let mut code = 0;
    for town in 1.. {
        let size = (60.0 + 150_000.0 / f64::from(town).powf(0.75))
            .min(f64::from(GENERATED_ADDRESSES - code)) as u32;
        let name = word(town as u64, &["ice", "ov", " Lhota", "ín"]);
        let y = random.u32(480_000..850_000);
        let x = random.u32(980_000..1_180_000);
        let mut rows = String::new();
        for house in 1..=size {
            let part = house / 250;
            let street = (size > 400).then_some(house / 24);
            let street = street.map_or(";".into(), |number| {
                format!(
                    "{};{}",
                    town * 10_000 + number,
                    word(
                        u64::from(number * 7 + town % 50),
                        &["ní", "ova", "ská", "á"]
                    )
                )
            });
            let door = if size > 400 {
                (house % 24 + 1).to_string()
            } else {
                String::new()
            };
            let part = format!(
                "{};{}",
                town * 1000 + part,
                word(u64::from(town * 1000 + part), &["y", "ec"])
            );
            code += 1;
            rows += &format!(
                "{code};{town};{name};;;;;{part};{street};č.p.;{};{door};;10000;{};{};\r\n",
                house % 3000 + 1,
                y + random.u32(..3000),
                x + random.u32(..3000)
            );
        }
        archive
            .start_file(
                format!("{town}.csv"),
                zip::write::SimpleFileOptions::default(),
            )
            .unwrap();
        archive.write_all(&file(&rows)).unwrap();
        if code == GENERATED_ADDRESSES {
            break;
        }
    }
    archive.finish().unwrap();
}

/// Returns queries for a random sample of the register's addresses: in each form of the grammar,
/// with no slash, and with a typing error.
fn queries(zip: &Path) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(2);
    let mut rows = Vec::new();
    let mut seen = 0;
    let sample = |(_, content): (String, Vec<u8>)| {
        for line in stopa_geodata::decode(&content).lines().skip(1) {
            seen += 1;
            match random.usize(..seen) {
                _ if rows.len() < QUERIES => rows.push(line.to_owned()),
                slot @ ..QUERIES => rows[slot] = line.to_owned(),
                _ => {}
            }
        }
        Ok(())
    };
    unzip_each::<UnpackError>(
        &std::fs::read(zip).unwrap(),
        u64::MAX,
        |name| name.ends_with(".csv"),
        sample,
    )
    .unwrap();
    let query = |(index, row): (usize, &String)| {
        let cells: Vec<_> = row.split(';').collect();
        let town = cells[2];
        let name = if cells[10].is_empty() {
            cells[8]
        } else {
            cells[10]
        };
        let house = cells[12];
        let door = cells[13];
        match index % 5 {
            0 => format!("{name} {house}/{door}"),
            1 => format!("{name} /{house}, {town}"),
            2 => format!("{name}, {town}"),
            3 => format!("{name} {house} {town}"),
            _ => format!(
                "{} {house}",
                name.chars()
                    .enumerate()
                    .map(|(at, letter)| if at == 2 { 'x' } else { letter })
                    .collect::<String>()
            ),
        }
    };
    rows.iter().enumerate().map(query).collect()
}

/// Runs the benchmark. It generates the addresses if `is_generated`, or if the real ones are
/// missing.
pub fn run(is_generated: bool) -> Figures {
    let folder = tempfile::tempdir().unwrap();
    let real = std::env::var_os("STOPA_TEST_DATA")
        .map_or_else(|| project_root().join("../shared/data"), PathBuf::from);
    let real = Some(real.join("addresses/ruian_kralovehradecky_kraj_20220430.zip"))
        .filter(|zip| !is_generated && zip.exists());
    let zip = real
        .clone()
        .unwrap_or_else(|| folder.path().join("generated.zip"));
    if real.is_none() {
        generate(&zip);
    }
    let timed = |command: &mut std::process::Command| {
        let started = Instant::now();
        command.succeeds();
        started.elapsed()
    };
    let import = timed(stopa(folder.path(), "addresses import").arg(&zip));
    let queries = queries(&zip);
    let mut starts: Vec<_> = queries[..5]
        .iter()
        .map(|query| timed(stopa(folder.path(), "locate").arg(query)))
        .collect();
    starts.sort();

    let register = stopa_geodata::places::read(&folder.path().join("places/address.bin"))
        .unwrap()
        .remove(0);
    let addresses = register.address_count();
    let locator = Locator {
        sources: vec![Index::from(register).into()],
    };
    let mut times = Vec::new();
    for query in &queries {
        for (at, letter) in query.char_indices() {
            let query = PlaceQuery {
                q: query[..at + letter.len_utf8()].into(),
                lat: Some(50.4),
                lon: Some(15.8),
                ..PlaceQuery::default()
            };
            let started = Instant::now();
            std::hint::black_box(locator.locate(&query));
            times.push(started.elapsed());
        }
    }
    times.sort();
    let [p50_ms, p99_ms] =
        [50, 99].map(|percent| times[times.len() * percent / 100].as_micros() as f64 / 1000.0);
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let peak_kb: u64 = status
        .split("VmHWM:")
        .nth(1)
        .and_then(|rest| rest.split_whitespace().next()?.parse().ok())
        .unwrap();
    let import_s = import.as_millis() as f64 / 1000.0;
    let start_ms = starts[2].as_millis();
    Figures {
        addresses,
        is_generated: real.is_none(),
        prefixes: times.len(),
        p50_ms,
        p99_ms,
        import_s,
        start_ms,
        memory_mb: peak_kb / 1000,
    }
}
