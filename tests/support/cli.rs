//! The `stopa` command, and the generated region that most tests share.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;
use stopa_domain::{Metres, Position};
use stopa_geodata::region::Catalogue;

/// On the database that the suite runs on.
pub fn stopa(data: &Path, line: &str) -> Command {
    stopa_on(super::postgres::url_for(data).as_deref(), data, line)
}

/// With no URL, on SQLite.
pub fn stopa_on(url: Option<&str>, data: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stopa"));
    command
        .env("STOPA_DATABASE_URL", url.unwrap_or_default())
        .env_remove("STOPA_CONFIG");
    command
        .arg("--data")
        .arg(data)
        .args(line.split_whitespace());
    command
}

pub trait Outcome {
    fn succeeds(&mut self) -> String;
    fn json(&mut self) -> Value;
    /// The one sentence that it fails with.
    fn fails(&mut self) -> String;
}

impl Outcome for Command {
    fn succeeds(&mut self) -> String {
        let output = self.output().unwrap();
        assert!(
            output.status.success(),
            "{self:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    fn json(&mut self) -> Value {
        serde_json::from_str(&self.arg("--json").succeeds()).unwrap()
    }

    fn fails(&mut self) -> String {
        let output = self.output().unwrap();
        let error = String::from_utf8(output.stderr).unwrap();
        assert_eq!(
            (
                output.status.code(),
                error.lines().count(),
                output.stdout.len()
            ),
            (Some(1), 1, 0),
            "{self:?}: {error}"
        );
        error
    }
}

pub fn import(data: &Path, name: &str, osm: &Path, dems: &[&Path]) -> Command {
    let mut command = stopa(data, "region import");
    command.arg(name).arg("--osm").arg(osm);
    for dem in dems {
        command.arg("--dem").arg(dem);
    }
    command
}

pub fn plan(data: &Path, at: Position, options: &str) -> Command {
    let mut command = stopa(
        data,
        &format!("plan --at {},{} {options}", at.lat(), at.lon()),
    );
    command.arg("--out").arg(data.join("plan"));
    command
}

pub fn read_json(file: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap()
}

/// An imported region, and a place in it.
pub struct Terrain {
    pub data: PathBuf,
    pub place: Position,
}

impl Terrain {
    /// A data folder in which `import` has built a region. It is kept from run to run, for as long
    /// as the `stopa` binary is the same.
    fn imported(name: &str, import: impl FnOnce(&Path)) -> PathBuf {
        let data = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        let binary = std::fs::metadata(env!("CARGO_BIN_EXE_stopa")).unwrap();
        let build = format!("{:?} {}", binary.modified().unwrap(), binary.len());
        let stamp = data.join("imported-by");
        // Another run of the tests may be importing it right now.
        let lock = std::fs::File::create(data.with_extension("lock")).unwrap();
        lock.lock().unwrap();
        if std::fs::read_to_string(&stamp).ok().as_ref() != Some(&build) {
            std::fs::remove_dir_all(&data).ok();
            import(&data);
            std::fs::write(stamp, build).unwrap();
        }
        data
    }

    /// A data folder of the test's own that has this region.
    pub fn data_folder(&self) -> tempfile::TempDir {
        // With the characters that a database's URL has to escape.
        let folder = tempfile::Builder::new()
            .prefix("Pátrání #1 50%? ")
            .tempdir()
            .unwrap();
        std::os::unix::fs::symlink(self.data.join("regions"), folder.path().join("regions"))
            .unwrap();
        folder
    }
}

/// Returns the terrain of a test that needs no particular one: the practice region, or a real one
/// where the screens' variants are saved.
pub fn any_terrain() -> &'static Terrain {
    if super::variants::saves_variants() {
        &LIECHTENSTEIN
    } else {
        &PRACTICE
    }
}

pub static PRACTICE: LazyLock<Terrain> = LazyLock::new(|| {
    let data = Terrain::imported("practice", |data| {
        let sources = stopa_geodata::practice::generate(data, Metres(6000.0)).unwrap();
        import(data, "practice", &sources.osm.unwrap(), &[&sources.dems[0]]).succeeds();
    });
    Terrain {
        place: Catalogue::open(&data.join("regions")).regions[0]
            .middle()
            .unwrap(),
        data,
    }
});

pub static LIECHTENSTEIN: LazyLock<Terrain> = LazyLock::new(|| {
    let data = Terrain::imported("liechtenstein", |data| {
        let [osm, dem] = [
            "liechtenstein/liechtenstein-2024-03.osm.pbf",
            "liechtenstein/N47E009.hgt",
        ]
        .map(super::real_terrain);
        import(data, "liechtenstein", &osm, &[&dem]).succeeds();
    });
    Terrain {
        data,
        place: Position::new(47.13, 9.555).unwrap(),
    }
});
