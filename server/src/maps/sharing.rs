//! Sharing regions and the locator's files among the servers on one PostgreSQL database.
//!
//! An import puts them into the database as [`Bundle`]s, and each server keeps a copy in its own
//! data folder.

use std::collections::HashMap;
use std::io::{Read, Write};
use std::path::Path;
use std::time::Duration;

use sqlx::Connection;
use stopa_geodata::InFile;
use stopa_geodata::region::Region;
use tokio::task::spawn_blocking;

use crate::base::config::Config;
use crate::base::db::{Conn, ConnectionMode};
use crate::base::folder;
use crate::base::folder::{Bundle, Draft};
use crate::maps::MapsState;
use crate::maps::db::bundles;
use crate::maps::db::bundles::Piece;

/// How much of a file one row holds.
const PIECE_BYTES: u64 = 4_000_000;
const POLL_INTERVAL: Duration = Duration::from_secs(3);

/// Tells the database how these bundles now stand in the data folder: new, changed or gone. It does
/// nothing on SQLite.
pub async fn publish(config: &Config, names: &[String]) -> anyhow::Result<()> {
    let location = config.database();
    if location.is_shared() {
        let mut conn = location.connect(ConnectionMode::Writing).await?;
        location
            .migrate(&mut conn, location.newest_format())
            .await?;
        for name in names {
            upload(&mut conn, &config.data, name).await?;
        }
    }
    Ok(())
}

/// Replaces one bundle in the database with what the data folder has of it, in one transaction.
async fn upload(conn: &mut Conn, data: &Path, name: &str) -> anyhow::Result<()> {
    // An empty version says that the bundle has been removed.
    let (version, files) = if folder::bundle_path(data, name)?.exists() {
        let bundle = Bundle::open(data, name)?;
        (bundle.version, bundle.files)
    } else {
        (String::new(), Vec::new())
    };

    let mut tx = conn.begin().await?;
    bundles::set_version(&mut tx, name, &version).await?;
    let mut ordinal = 0;
    for path in files {
        let full_path = data.join(&path);
        let mut file = std::fs::File::open(&full_path).in_file(&full_path)?;
        loop {
            let mut content = Vec::new();
            let size = (&mut file).take(PIECE_BYTES).read_to_end(&mut content)?;
            bundles::add_piece(&mut tx, name, ordinal, &path, content).await?;
            ordinal += 1;
            if (size as u64) < PIECE_BYTES {
                break;
            }
        }
    }
    Ok(tx.commit().await?)
}

/// Writes one bundle's files from the database to the data folder.
async fn download(conn: &mut Conn, data: &Path, name: &str) -> anyhow::Result<()> {
    // The file that is being written, with its path.
    let mut unfinished: Option<(String, Draft)> = None;
    for ordinal in 0.. {
        let piece = bundles::piece(conn, name, ordinal).await?;
        let next_path = piece.as_ref().map(|piece| piece.path.as_str());
        let complete = unfinished.take_if(|(path, _)| next_path != Some(path.as_str()));
        if let Some((_, draft)) = complete {
            tokio::task::block_in_place(|| draft.finish())?;
        }

        let Some(Piece { path, content }) = piece else {
            break;
        };
        let mut draft = match unfinished.take() {
            Some((_, draft)) => draft,
            None => Draft::of(folder::bundle_path(data, &path)?)?,
        };
        draft.file.write_all(&content).in_file(&data.join(&path))?;
        unfinished = Some((path, draft));
    }

    if let Ok(region) = Region::open(&data.join(name)) {
        region.remove_other_builds();
    }
    Ok(())
}

/// Brings the data folder up to date with the database.
///
/// `seen` holds the version of each bundle that has been dealt with, so that an import on this
/// machine is not undone before it has been published.
pub async fn copy_changed_bundles(
    conn: &mut Conn,
    data: &Path,
    seen: &mut HashMap<String, String>,
) -> anyhow::Result<()> {
    // One transaction, so that the pieces are those of the versions that were listed.
    let mut tx = conn.begin().await?;
    for (name, version) in bundles::all(&mut tx).await? {
        if seen.get(&name) == Some(&version) {
            continue;
        }
        if version.is_empty() {
            folder::remove(data, &name)?;
        } else if !has_version(data, &name, &version).await? {
            download(&mut tx, data, &name).await?;
        }
        seen.insert(name, version);
    }
    Ok(())
}

/// Returns whether the data folder holds this version of a bundle.
async fn has_version(data: &Path, name: &str, version: &str) -> anyhow::Result<bool> {
    let data = data.to_owned();
    let name = name.to_owned();
    let opened = spawn_blocking(move || Bundle::open(&data, &name)).await?;
    Ok(opened.is_ok_and(|bundle| bundle.version == version))
}

/// Copies the database's bundles to the data folder, and publishes those that only this folder has.
/// Returns the task that goes on copying.
pub async fn start(state: MapsState) -> anyhow::Result<impl Future<Output = ()>> {
    let is_shared = state.base.db.location.is_shared();
    let mut seen = HashMap::new();
    if is_shared {
        let data = &state.base.config.data;
        copy_changed_bundles(&mut *state.base.db.read().await?, data, &mut seen).await?;
        let mut unshared = folder::bundle_names(data);
        unshared.retain(|name| !seen.contains_key(name));
        // A damaged region must not keep the server from paging.
        if let Err(error) = publish(&state.base.config, &unshared).await {
            tracing::error!(cause = format!("{error:#}"), "a region could not be shared");
        }
    }
    Ok(async move {
        if is_shared {
            keep_copying(state, seen).await;
        }
    })
}

/// Copies changed bundles to the data folder until the server stops. An error is logged only when
/// it differs from that of the round before.
async fn keep_copying(state: MapsState, mut seen: HashMap<String, String>) {
    let mut last_cause = String::new();
    while !state.base.shutdown.is_cancelled() {
        tokio::time::sleep(POLL_INTERVAL).await;
        let copying = async {
            let mut conn = state.base.db.read_bulk().await?;
            copy_changed_bundles(&mut conn, &state.base.config.data, &mut seen).await
        };
        let cause = match copying.await {
            Ok(()) => String::new(),
            Err(error) => format!("{error:#}"),
        };
        if !cause.is_empty() && cause != last_cause {
            tracing::error!(cause, "the shared regions could not be copied");
        }
        last_cause = cause;
    }
}
