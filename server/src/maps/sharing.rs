//! Servers on one PostgreSQL database share regions and the locator's files through it. An import puts them in, and
//! each server keeps a copy in its own data folder.

use std::collections::HashMap;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sqlx::Connection;
use stopa_geodata::InFile;
use stopa_geodata::region::Region;
use tokio::task::spawn_blocking;

use crate::base::config::Config;
use crate::base::db::{Conn, Use};
use crate::base::folder;
use crate::base::folder::{Bundle, Draft};
use crate::maps::MapsState;
use crate::maps::db::bundles;

const PIECE: u64 = 4_000_000;
const LOOK_EVERY: Duration = Duration::from_secs(3);

/// Tells the database how these bundles now stand in the data folder: new, changed or gone.
pub async fn publish(config: &Config, names: &[String]) -> anyhow::Result<()> {
    let location = config.database();
    if location.is_shared() {
        let mut conn = location.connect(Use::Writing).await?;
        location
            .migrate(&mut conn, location.newest_format())
            .await?;
        for name in names {
            upload(&mut conn, &config.data, name).await?;
        }
    }
    Ok(())
}

async fn upload(conn: &mut Conn, data: &Path, name: &str) -> anyhow::Result<()> {
    let bundle = folder::inside(data, name)?
        .exists()
        .then(|| Bundle::open(data, name))
        .transpose()?;
    let (version, files) = bundle
        .map(|own| (own.version, own.files))
        .unwrap_or_default();
    let mut tx = conn.begin().await?;
    let mut ordinals = 0..;
    bundles::set_version(&mut tx, name, &version).await?;
    for path in files {
        let mut file = std::fs::File::open(data.join(&path)).in_file(&data.join(&path))?;
        let mut has_ended = false;
        while !has_ended && let Some(ordinal) = ordinals.next() {
            let mut piece = Vec::new();
            has_ended = ((&mut file).take(PIECE).read_to_end(&mut piece)? as u64) < PIECE;
            bundles::add_piece(&mut tx, name, ordinal, &path, piece).await?;
        }
    }
    Ok(tx.commit().await?)
}

async fn download(conn: &mut Conn, data: &Path, name: &str) -> anyhow::Result<()> {
    let mut open = None::<(String, Draft)>;
    for ordinal in 0.. {
        let piece = bundles::piece(conn, name, ordinal).await?;
        let whole = open.take_if(|(own, _)| piece.as_ref().is_none_or(|(path, _)| path != own));
        whole
            .map(|(_, draft)| tokio::task::block_in_place(|| draft.finish()))
            .transpose()?;
        let Some((path, content)) = piece else { break };
        let mut draft = open.take().map_or_else(
            || Draft::of(folder::inside(data, &path)?),
            |(_, draft)| Ok(draft),
        )?;
        draft.file.write_all(&content).in_file(&data.join(&path))?;
        open = Some((path, draft));
    }
    Region::open(&data.join(name))
        .iter()
        .for_each(Region::remove_other_builds);
    Ok(())
}

/// Brings the data folder up to the database. `seen` holds the versions that have been dealt with, so that an import
/// on this machine is not undone before it has been published.
pub async fn copy_news(
    conn: &mut Conn,
    data: &Path,
    seen: &mut HashMap<String, String>,
) -> anyhow::Result<()> {
    let mut moment = conn.begin().await?;
    for (name, version) in bundles::all(&mut moment).await? {
        if seen.get(&name) == Some(&version) {
            continue;
        }
        let folder: PathBuf = data.into();
        let own = name.clone();
        if version.is_empty() {
            folder::remove(data, &name)?;
        } else if !spawn_blocking(move || Bundle::open(&folder, &own))
            .await?
            .is_ok_and(|held| held.version == version)
        {
            download(&mut moment, data, &name).await?;
        }
        seen.insert(name, version);
    }
    Ok(())
}

/// Gives the database what only this data folder has, and takes the rest. The result keeps it so.
pub async fn start(state: MapsState) -> anyhow::Result<impl Future<Output = ()>> {
    let is_shared = state.base.db.location.is_shared();
    let mut seen = HashMap::new();
    if is_shared {
        copy_news(
            &mut *state.base.db.read().await?,
            &state.base.config.data,
            &mut seen,
        )
        .await?;
        let mut own = folder::bundle_names(&state.base.config.data);
        own.retain(|name| !seen.contains_key(name));
        // A damaged region must not keep the server from paging.
        if let Err(error) = publish(&state.base.config, &own).await {
            tracing::error!(cause = format!("{error:#}"), "a region could not be shared");
        }
    }
    Ok(async move {
        let mut last_cause = String::new();
        while is_shared && !state.base.shutdown.is_cancelled() {
            tokio::time::sleep(LOOK_EVERY).await;
            let copying = async {
                copy_news(
                    &mut *state.base.db.read_bulk().await?,
                    &state.base.config.data,
                    &mut seen,
                )
                .await
            };
            let cause = copying
                .await
                .err()
                .map(|error| format!("{error:#}"))
                .unwrap_or_default();
            if std::mem::replace(&mut last_cause, cause.clone()) != cause && !cause.is_empty() {
                tracing::error!(cause, "the shared regions could not be copied");
            }
        }
    })
}
