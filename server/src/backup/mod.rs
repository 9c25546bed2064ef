//! A backup is a zip: `backup.json`, a file in `tables/` for each table, and the regions and places as they lie in
//! the data folder.

pub mod db;

use std::fs::File;
use std::io::{BufReader, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, ensure};
use sqlx::Connection;
use stopa_domain::Timestamp;
use stopa_geodata::InFile;
use stopa_geodata::region::Catalogue;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::accounts::db::users;
use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::db::Use;
use crate::base::folder;
use crate::base::folder::{Bundle, Draft};
use crate::maps::sharing;

const FORMAT_VERSION: u32 = 1;
const MANIFEST: &str = "backup.json";

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Manifest {
    format_version: u32,
    /// The last migration that the tables had been through.
    database_format: i64,
    pub made_at: Timestamp,
    /// In the order of loading, each with its count of rows.
    pub tables: Vec<(String, usize)>,
    pub bundles: Vec<String>,
    files: Vec<String>,
    /// Other programs' tables that an earlier version put in the backup, and that a restore has left out.
    #[serde(skip)]
    pub foreign_tables: Vec<String>,
}

/// Of one moment, while servers go on writing. An earlier file of that name stays until this one is whole.
pub async fn write(
    config: &Config,
    target: &Path,
    progress: impl Fn(&str),
) -> anyhow::Result<Manifest> {
    let location = config.database();
    let data = &config.data;
    let mut conn = location
        .existing()
        .await?
        .with_context(|| format!("{location}: no server has used it yet"))?;
    if location.is_shared() {
        sharing::copy_news(&mut conn, data, &mut Default::default()).await?;
    }
    // A region can be imported again, so a damaged one must not cost the records their backup.
    let mut omissions = Vec::from_iter(
        Catalogue::open(&folder::regions(data))
            .unreadable
            .iter()
            .map(ToString::to_string),
    );
    let mut bundles = Vec::new();
    for name in folder::bundle_names(data) {
        match open_files(data, &name) {
            Ok(files) => bundles.push((name, files)),
            Err(error) => omissions.push(format!("{error:#}")),
        }
    }
    let target = &if omissions.is_empty() {
        target.into()
    } else {
        target.with_extension("incomplete.zip")
    };
    let draft = Draft::of(target.clone())?;
    let options = SimpleFileOptions::default()
        .large_file(true)
        .compression_level(Some(3));
    let mut zip = ZipWriter::new(BufWriter::new(&draft.file));
    let mut moment = conn.begin().await?;
    let mut manifest = Manifest {
        format_version: FORMAT_VERSION,
        database_format: location.format(&mut moment).await?,
        made_at: now(),
        tables: Vec::new(),
        bundles: Vec::new(),
        files: Vec::new(),
        foreign_tables: Vec::new(),
    };
    let in_target = || target.display().to_string();
    for table in db::tables(&location, manifest.database_format) {
        progress(&format!("Saving {table}"));
        zip.start_file(format!("tables/{table}.jsonl"), options)
            .with_context(in_target)?;
        let rows = db::write(&mut moment, table, BufWriter::new(&mut zip))
            .await
            .with_context(in_target)?;
        manifest.tables.push((table.to_owned(), rows));
    }
    drop(moment);
    for (name, files) in bundles {
        progress(&format!("Saving {name}"));
        for (path, mut file) in files {
            zip.start_file(&path, options).with_context(in_target)?;
            std::io::copy(&mut file, &mut zip).in_file(target)?;
            manifest.files.push(path);
        }
        manifest.bundles.push(name);
    }
    zip.start_file(MANIFEST, options).with_context(in_target)?;
    serde_json::to_writer(&mut zip, &manifest).in_file(target)?;
    zip.finish().in_file(target)?.flush().in_file(target)?;
    draft.finish()?;
    ensure!(
        omissions.is_empty(),
        "{} holds the database, but not these: {}",
        target.display(),
        omissions.join("; ")
    );
    Ok(manifest)
}

fn open_files(data: &Path, bundle: &str) -> anyhow::Result<Vec<(String, File)>> {
    let open = |path: String| {
        Ok((
            path.clone(),
            File::open(data.join(&path)).in_file(&data.join(&path))?,
        ))
    };
    Bundle::open(data, bundle)?
        .files
        .into_iter()
        .map(open)
        .collect()
}

/// Only into a database that has no people, so that nothing is overwritten. If it fails, it can be run again.
pub async fn restore(
    config: &Config,
    source: &Path,
    progress: impl Fn(&str),
) -> anyhow::Result<Manifest> {
    const FORMAT: &str = "a backup of Stopa";
    let mut zip = ZipArchive::new(BufReader::new(File::open(source).in_file(source)?))
        .read_as(FORMAT, source)?;
    let document: serde_json::Value =
        serde_json::from_reader(zip.by_name(MANIFEST).read_as(FORMAT, source)?)
            .read_as(FORMAT, source)?;
    let location = config.database();
    let is_newer = document["format_version"].as_u64() > Some(FORMAT_VERSION.into())
        || document["database_format"].as_i64() > Some(location.newest_format());
    ensure!(
        !is_newer,
        "{}: a newer Stopa made this backup; update this one",
        source.display()
    );
    let mut manifest: Manifest = serde_json::from_value(document).read_as(FORMAT, source)?;
    let known = db::tables(&location, manifest.database_format);
    let foreign = manifest
        .tables
        .extract_if(.., |(table, _)| !known.contains(&table.as_str()));
    manifest.foreign_tables = foreign.map(|(table, _)| table).collect();

    folder::create(&config.data)?;
    let mut conn = location.connect(Use::Writing).await?;
    location.check_encoding(&mut conn).await?;
    location.check_room(&mut conn).await?;
    let is_in_use = location.format(&mut conn).await? > 0 && users::any_exist(&mut conn).await?;
    ensure!(
        !is_in_use,
        "{location}: this database is in use; restore into a new data folder or a new database"
    );

    folder::remove_abandoned_drafts(&config.data);
    // Damage anywhere in the zip shows before anything is put in place.
    let mut drafts = Vec::new();
    for path in &manifest.files {
        progress(&format!("Unpacking {path}"));
        let mut draft = Draft::of(
            folder::inside(&config.data, path).with_context(|| source.display().to_string())?,
        )?;
        std::io::copy(
            &mut zip.by_name(path).read_as(FORMAT, source)?,
            &mut draft.file,
        )
        .with_context(|| format!("{}: {path} could not be unpacked", source.display()))?;
        drafts.push(draft);
    }
    let mut tx = conn.begin().await?;
    db::make_room(&location, &mut tx, manifest.database_format).await?;
    for (table, rows) in &manifest.tables {
        progress(&format!("Loading {table}"));
        let file = BufReader::new(
            zip.by_name(&format!("tables/{table}.jsonl"))
                .read_as(FORMAT, source)?,
        );
        let failed = |cause: String| {
            anyhow::anyhow!(
                "{}: the table {table} could not be loaded: {cause}",
                source.display()
            )
        };
        let loaded = db::load(&mut tx, table, file)
            .await
            .map_err(|error| failed(error.to_string()))?;
        ensure!(
            loaded == *rows,
            failed(format!("it has {loaded} of {rows} rows"))
        );
    }
    db::finish_loading(&mut tx).await?;
    drafts.into_iter().try_for_each(Draft::finish)?;
    tx.commit().await?;
    location
        .migrate(&mut conn, location.newest_format())
        .await?;
    sharing::publish(config, &manifest.bundles)
        .await
        .map(|()| manifest)
}
