//! Making and restoring backups.
//!
//! A backup is a zip that holds `backup.json`, a file in `tables/` for each table, and the regions
//! and places as they lie in the data folder.

mod db;

use std::fs::File;
use std::io::{BufReader, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, bail, ensure};
use sqlx::Connection;
use stopa_domain::Timestamp;
use stopa_geodata::InFile;
use stopa_geodata::region::Catalogue;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::accounts::db::users;
use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::db::{Conn, ConnectionMode, Location};
use crate::base::folder;
use crate::base::folder::{Bundle, Draft};
use crate::maps::sharing;

/// The version of the zip's layout.
const FORMAT_VERSION: u32 = 1;
const MANIFEST_FILE: &str = "backup.json";
/// What an error says that an unreadable file should have been.
const FILE_KIND: &str = "a backup of Stopa";

/// A backup that is open for reading.
type Archive = ZipArchive<BufReader<File>>;

/// A backup's table of contents.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Manifest {
    format_version: u32,
    /// The last migration that the tables had been through.
    database_format: i64,
    pub made_at: Timestamp,
    /// The tables in the order of loading, each with its count of rows.
    pub tables: Vec<(String, usize)>,
    /// The names of the regions and of the locator's files.
    pub bundles: Vec<String>,
    /// The paths of the bundles' files, in the zip and in the data folder alike.
    files: Vec<String>,
    /// Other programs' tables that an earlier version put in the backup, and that a restore has
    /// left out.
    #[serde(skip)]
    pub foreign_tables: Vec<String>,
}

/// A bundle whose files have all been opened.
struct OpenBundle {
    name: String,
    /// Each file with its path in the data folder.
    files: Vec<(String, File)>,
}

impl OpenBundle {
    fn open(data: &Path, name: String) -> anyhow::Result<Self> {
        let mut files = Vec::new();
        for path in Bundle::open(data, &name)?.files {
            let full_path = data.join(&path);
            files.push((path, File::open(&full_path).in_file(&full_path)?));
        }
        Ok(Self { name, files })
    }
}

/// Opens the data folder's bundles. Returns those that could be opened, and why each other could
/// not.
fn open_bundles(data: &Path) -> (Vec<OpenBundle>, Vec<String>) {
    let unreadable = Catalogue::open(&folder::regions(data)).unreadable;
    let mut omissions: Vec<_> = unreadable.iter().map(ToString::to_string).collect();
    let mut bundles = Vec::new();
    for name in folder::bundle_names(data) {
        match OpenBundle::open(data, name) {
            Ok(bundle) => bundles.push(bundle),
            Err(error) => omissions.push(format!("{error:#}")),
        }
    }
    (bundles, omissions)
}

/// Returns the name of a table's file in the zip.
fn table_file(table: &str) -> String {
    format!("tables/{table}.jsonl")
}

/// Writes a backup of one moment, while servers go on writing. An earlier file at `target` stays
/// until the new one is whole.
///
/// If a bundle cannot be read, the rest is written to a file that ends in `.incomplete.zip`, and an
/// error is returned.
pub async fn write(
    config: &Config,
    target: &Path,
    progress: impl Fn(&str),
) -> anyhow::Result<Manifest> {
    let location = config.database();
    let mut conn = location
        .connect_if_used()
        .await?
        .with_context(|| format!("{location}: no server has used it yet"))?;
    if location.is_shared() {
        sharing::copy_changed_bundles(&mut conn, &config.data, &mut Default::default()).await?;
    }

    // A region can be imported again, so a damaged one must not cost the records their backup.
    let (bundles, omissions) = open_bundles(&config.data);
    let target = if omissions.is_empty() {
        target.to_owned()
    } else {
        target.with_extension("incomplete.zip")
    };
    let in_target = || target.display().to_string();
    let draft = Draft::of(target.clone())?;
    let mut zip = ZipWriter::new(BufWriter::new(&draft.file));
    let options = SimpleFileOptions::default()
        .large_file(true)
        .compression_level(Some(3));

    let mut snapshot = conn.begin().await?;
    let mut manifest = Manifest {
        format_version: FORMAT_VERSION,
        database_format: location.format(&mut snapshot).await?,
        made_at: now(),
        tables: Vec::new(),
        bundles: Vec::new(),
        files: Vec::new(),
        foreign_tables: Vec::new(),
    };
    for table in db::tables(&location, manifest.database_format) {
        progress(&format!("Saving {table}"));
        zip.start_file(table_file(table), options)
            .with_context(in_target)?;
        let rows = db::write(&mut snapshot, table, BufWriter::new(&mut zip))
            .await
            .with_context(in_target)?;
        manifest.tables.push((table.to_owned(), rows));
    }
    drop(snapshot);

    for OpenBundle { name, files } in bundles {
        progress(&format!("Saving {name}"));
        for (path, mut file) in files {
            zip.start_file(&path, options).with_context(in_target)?;
            std::io::copy(&mut file, &mut zip).in_file(&target)?;
            manifest.files.push(path);
        }
        manifest.bundles.push(name);
    }

    zip.start_file(MANIFEST_FILE, options)
        .with_context(in_target)?;
    serde_json::to_writer(&mut zip, &manifest).in_file(&target)?;
    zip.finish().in_file(&target)?.flush().in_file(&target)?;
    draft.finish()?;
    ensure!(
        omissions.is_empty(),
        "{} holds the database, but not these: {}",
        target.display(),
        omissions.join("; ")
    );
    Ok(manifest)
}

/// Restores the backup at `source`. The database must have no people, so that nothing is
/// overwritten. If it fails, it can be run again.
pub async fn restore(
    config: &Config,
    source: &Path,
    progress: impl Fn(&str),
) -> anyhow::Result<Manifest> {
    let file = File::open(source).in_file(source)?;
    let mut zip = ZipArchive::new(BufReader::new(file)).read_as(FILE_KIND, source)?;
    let location = config.database();
    let manifest = read_manifest(&mut zip, source, &location)?;

    folder::create(&config.data)?;
    let mut conn = connect_to_unused(&location).await?;

    // The files stay drafts for now, so damage anywhere in the zip shows before anything is put in
    // place.
    folder::remove_abandoned_drafts(&config.data);
    let mut drafts = Vec::new();
    for path in &manifest.files {
        progress(&format!("Unpacking {path}"));
        drafts.push(unpack(&mut zip, source, path, &config.data)?);
    }

    let mut tx = conn.begin().await?;
    db::prepare_for_loading(&location, &mut tx, manifest.database_format).await?;
    for (table, rows) in &manifest.tables {
        progress(&format!("Loading {table}"));
        load_table(&mut tx, &mut zip, source, table, *rows).await?;
    }
    db::finish_loading(&mut tx).await?;
    for draft in drafts {
        draft.finish()?;
    }
    tx.commit().await?;

    location
        .migrate(&mut conn, location.newest_format())
        .await?;
    sharing::publish(config, &manifest.bundles).await?;
    Ok(manifest)
}

/// Reads a backup's manifest, and sets aside the tables that are not Stopa's. It fails if a newer
/// Stopa has made the backup.
fn read_manifest(
    zip: &mut Archive,
    source: &Path,
    location: &Location,
) -> anyhow::Result<Manifest> {
    let file = zip.by_name(MANIFEST_FILE).read_as(FILE_KIND, source)?;
    let document: serde_json::Value = serde_json::from_reader(file).read_as(FILE_KIND, source)?;
    let is_newer = document["format_version"].as_u64() > Some(FORMAT_VERSION.into())
        || document["database_format"].as_i64() > Some(location.newest_format());
    ensure!(
        !is_newer,
        "{}: a newer Stopa made this backup; update this one",
        source.display()
    );

    let mut manifest: Manifest = serde_json::from_value(document).read_as(FILE_KIND, source)?;
    let known = db::tables(location, manifest.database_format);
    let foreign = manifest
        .tables
        .extract_if(.., |(table, _)| !known.contains(&table.as_str()));
    manifest.foreign_tables = foreign.map(|(table, _)| table).collect();
    Ok(manifest)
}

/// Connects for writing. It fails unless the database can take Stopa's tables and has no people.
async fn connect_to_unused(location: &Location) -> anyhow::Result<Conn> {
    let mut conn = location.connect(ConnectionMode::Writing).await?;
    location.check_encoding(&mut conn).await?;
    location.check_table_names(&mut conn).await?;
    let is_in_use = location.format(&mut conn).await? > 0 && users::any_exist(&mut conn).await?;
    ensure!(
        !is_in_use,
        "{location}: this database is in use; restore into a new data folder or a new database"
    );
    Ok(conn)
}

/// Unpacks the zip's file `path` into a draft of its place in the data folder.
fn unpack(zip: &mut Archive, source: &Path, path: &str, data: &Path) -> anyhow::Result<Draft> {
    let target = folder::bundle_path(data, path).with_context(|| source.display().to_string())?;
    let mut draft = Draft::of(target)?;
    let mut file = zip.by_name(path).read_as(FILE_KIND, source)?;
    std::io::copy(&mut file, &mut draft.file)
        .with_context(|| format!("{}: {path} could not be unpacked", source.display()))?;
    Ok(draft)
}

/// Loads one table from the zip. It fails unless the table has `expected_rows`.
async fn load_table(
    conn: &mut Conn,
    zip: &mut Archive,
    source: &Path,
    table: &str,
    expected_rows: usize,
) -> anyhow::Result<()> {
    let name = table_file(table);
    let file = zip.by_name(&name).read_as(FILE_KIND, source)?;
    let cause = match db::load(conn, table, BufReader::new(file)).await {
        Ok(loaded) if loaded == expected_rows => return Ok(()),
        Ok(loaded) => format!("it has {loaded} of {expected_rows} rows"),
        Err(error) => error.to_string(),
    };
    bail!(
        "{}: the table {table} could not be loaded: {cause}",
        source.display()
    )
}
