//! The tables that readiness is worked out from: imported ones, or a generated sample in their
//! place.

use stopa_domain::readiness::{DataSet, SampleKind};
use stopa_geodata::readiness::{self, DataSetError, ParsedRows, sample};
use stopa_geodata::region::Catalogue;
use stopa_protocol::{DataImport, ErrorCode, HeldData, Municipality};

use crate::base::causes::Cause;
use crate::base::error::{Result, not_found, refused};
use crate::base::language::say;
use crate::maps::regions::unreadable;
use crate::readiness::db::tables;
use crate::readiness::{ReadinessState, inputs, region};

const MAX_LISTED_PROBLEMS: usize = 200;

/// Lists the stored tables, without their rows.
pub async fn held(state: &ReadinessState) -> Result<Vec<HeldData>> {
    Ok(tables::held(&mut *state.base.db.read().await?).await?)
}

/// Says why a file cannot be read at all, in the language of the request.
fn explain(error: &DataSetError) -> String {
    match *error {
        DataSetError::Sheet(ref cause) => cause.explain(),
        DataSetError::MissingColumn { english, czech } => {
            say!("refusal-data-column", english = english, czech = czech)
        }
        DataSetError::MissingPosition => say!("refusal-data-position"),
        DataSetError::RowCount { limit } => say!("refusal-data-rows", limit = limit),
    }
}

/// Parses a table's CSV file on a worker thread. It refuses a file that cannot be read at all.
async fn parse(state: &ReadinessState, set: DataSet, file: Vec<u8>) -> Result<ParsedRows> {
    let zone = state.base.config.time_zone.0.clone();
    let work = move || readiness::parse(set, &file, &zone).map_err(|error| explain(&error));
    let parsed = state.base.workers.run(work).await?;
    parsed.map_err(|cause| refused(ErrorCode::BadFile, cause))
}

/// Replaces one table from a CSV file. If any row has a problem, it stores nothing and lists the
/// problems.
///
/// An import deletes the generated sample, so that the two are never mixed.
pub async fn import(state: &ReadinessState, set: DataSet, file: Vec<u8>) -> Result<DataImport> {
    let data = match parse(state, set, file).await? {
        Ok(data) => data,
        Err(problems) => {
            return Ok(DataImport {
                rows: 0,
                problems: problems.into_iter().take(MAX_LISTED_PROBLEMS).collect(),
            });
        }
    };
    let mut tx = state.base.db.write().await?;
    for table in tables::held(&mut tx).await? {
        if table.is_generated {
            tables::delete(&mut tx, table.set).await?;
        }
    }
    tables::replace(&mut tx, set, &data, false).await?;
    tx.commit().await?;
    Ok(DataImport {
        rows: data.rows(set),
        problems: Vec::new(),
    })
}

/// Deletes one table, and has the database take it out of its files.
pub async fn remove(state: &ReadinessState, set: DataSet) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    tables::delete(&mut tx, set).await?;
    tx.commit().await?;
    Ok(state.base.db.scrub().await?)
}

/// Returns the municipalities of the region with this name, or else of the most populous one.
async fn towns_of(state: &ReadinessState, name: Option<String>) -> Result<Vec<Municipality>> {
    let folder = state.maps.regions.folder();
    let work = move || {
        let regions = Catalogue::open(&folder).regions;
        let index = match name {
            Some(name) => Some(region::named(&regions, &name).ok_or_else(|| not_found("region"))?),
            None => region::most_populous(&regions).map_err(unreadable)?,
        };
        let chosen = index.map_or(&[][..], |index| &regions[index..=index]);
        inputs::municipalities(chosen).map_err(unreadable)
    };
    state.base.workers.run(work).await?
}

/// Fills the tables with a generated sample for the most populous region.
pub async fn generate(state: &ReadinessState, kind: SampleKind) -> Result<()> {
    generate_in(state, kind, None).await
}

/// Fills the tables with a generated sample for one region. It refuses if any table has been
/// imported.
pub async fn generate_in(
    state: &ReadinessState,
    kind: SampleKind,
    region: Option<String>,
) -> Result<()> {
    let towns = towns_of(state, region).await?;
    if towns.is_empty() {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-sample-no-towns"),
        ));
    }
    let mut generated = Vec::new();
    for (set, file) in sample::generate(kind, &towns, &state.base.config.time_zone.0)? {
        let data = parse(state, set, file)
            .await?
            .map_err(|problems| anyhow::anyhow!("the sample is unsound: {problems:?}"))?;
        generated.push((set, data));
    }
    let mut tx = state.base.db.write().await?;
    for held in tables::held(&mut tx).await? {
        if !held.is_generated {
            return Err(refused(
                ErrorCode::BadRequest,
                say!("refusal-sample-over-imported"),
            ));
        }
        tables::delete(&mut tx, held.set).await?;
    }
    for (set, data) in &generated {
        tables::replace(&mut tx, *set, data, true).await?;
    }
    Ok(tx.commit().await?)
}
