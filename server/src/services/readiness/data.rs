//! The imported tables, and the generated ones that can stand in for them.

use stopa_domain::readiness::{DataSet, SampleKind};
use stopa_geodata::readiness::{self, sample};
use stopa_geodata::region::Catalogue;
use stopa_protocol::{DataImport, ErrorCode, HeldData};

use crate::app::App;
use crate::db::readiness as tables;
use crate::error::{Result, refused};
use crate::services::regions::unreadable;

const PROBLEMS_LISTED: usize = 200;

pub async fn held(app: &App) -> Result<Vec<HeldData>> {
    Ok(tables::held(&mut *app.db.read().await?).await?)
}

async fn read(app: &App, set: DataSet, file: Vec<u8>) -> Result<readiness::Read> {
    let zone = app.config.time_zone.0.clone();
    app.regions
        .workers
        .run(move || readiness::read(set, &file, &zone))
        .await?
        .map_err(|cause| refused(ErrorCode::BadFile, cause))
}

/// A real table ends the sample, so that the two are never mixed.
pub async fn import(app: &App, set: DataSet, file: Vec<u8>) -> Result<DataImport> {
    let data = match read(app, set, file).await? {
        Ok(data) => data,
        Err(problems) => {
            return Ok(DataImport {
                rows: 0,
                problems: problems.into_iter().take(PROBLEMS_LISTED).collect(),
            });
        }
    };
    let mut tx = app.db.write().await?;
    for generated in tables::held(&mut tx)
        .await?
        .into_iter()
        .filter(|own| own.is_generated)
    {
        tables::delete(&mut tx, generated.set).await?;
    }
    tables::replace(&mut tx, set, &data, false).await?;
    tx.commit().await?;
    Ok(DataImport {
        rows: data.rows(set),
        problems: Vec::new(),
    })
}

pub async fn remove(app: &App, set: DataSet) -> Result<()> {
    let mut tx = app.db.write().await?;
    tables::delete(&mut tx, set).await?;
    tx.commit().await?;
    Ok(app.db.scrub().await?)
}

pub async fn generate(app: &App, kind: SampleKind) -> Result<()> {
    let folder = app.regions.folder();
    let towns = app
        .regions
        .workers
        .run(move || super::municipalities(&Catalogue::open(&folder).regions))
        .await?
        .map_err(unreadable)?;
    if towns.is_empty() {
        return Err(refused(
            ErrorCode::BadRequest,
            "a sample needs a region that has municipalities",
        ));
    }
    let mut made = Vec::new();
    for (set, file) in sample::generate(kind, &towns, &app.config.time_zone.0)? {
        made.push((
            set,
            read(app, set, file)
                .await?
                .map_err(|problems| anyhow::anyhow!("the sample is unsound: {problems:?}"))?,
        ));
    }
    let mut tx = app.db.write().await?;
    for held in tables::held(&mut tx).await? {
        if !held.is_generated {
            return Err(refused(
                ErrorCode::BadRequest,
                "a sample would replace the imported tables; remove them first",
            ));
        }
        tables::delete(&mut tx, held.set).await?;
    }
    for (set, data) in &made {
        tables::replace(&mut tx, *set, data, true).await?;
    }
    Ok(tx.commit().await?)
}
