//! The imported tables, and the generated ones that can stand in for them.

use stopa_domain::readiness::{DataSet, SampleKind};
use stopa_geodata::readiness;
use stopa_geodata::readiness::sample;
use stopa_geodata::region::Catalogue;
use stopa_protocol::{DataImport, ErrorCode, HeldData};

use crate::base::error::{Result, refused};
use crate::maps::regions::unreadable;
use crate::readiness::db::tables;
use crate::readiness::{ReadinessState, inputs};

const PROBLEMS_LISTED: usize = 200;

pub async fn held(state: &ReadinessState) -> Result<Vec<HeldData>> {
    Ok(tables::held(&mut *state.base.db.read().await?).await?)
}

async fn read(state: &ReadinessState, set: DataSet, file: Vec<u8>) -> Result<readiness::Read> {
    let zone = state.base.config.time_zone.0.clone();
    state
        .base
        .workers
        .run(move || readiness::read(set, &file, &zone))
        .await?
        .map_err(|cause| refused(ErrorCode::BadFile, cause))
}

/// A real table ends the sample, so that the two are never mixed.
pub async fn import(state: &ReadinessState, set: DataSet, file: Vec<u8>) -> Result<DataImport> {
    let data = match read(state, set, file).await? {
        Ok(data) => data,
        Err(problems) => {
            return Ok(DataImport {
                rows: 0,
                problems: problems.into_iter().take(PROBLEMS_LISTED).collect(),
            });
        }
    };
    let mut tx = state.base.db.write().await?;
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

pub async fn remove(state: &ReadinessState, set: DataSet) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    tables::delete(&mut tx, set).await?;
    tx.commit().await?;
    Ok(state.base.db.scrub().await?)
}

pub async fn generate(state: &ReadinessState, kind: SampleKind) -> Result<()> {
    let folder = state.maps.regions.folder();
    let towns = state
        .base
        .workers
        .run(move || inputs::municipalities(&Catalogue::open(&folder).regions))
        .await?
        .map_err(unreadable)?;
    if towns.is_empty() {
        return Err(refused(
            ErrorCode::BadRequest,
            "a sample needs a region that has municipalities",
        ));
    }
    let mut made = Vec::new();
    for (set, file) in sample::generate(kind, &towns, &state.base.config.time_zone.0)? {
        made.push((
            set,
            read(state, set, file)
                .await?
                .map_err(|problems| anyhow::anyhow!("the sample is unsound: {problems:?}"))?,
        ));
    }
    let mut tx = state.base.db.write().await?;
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
