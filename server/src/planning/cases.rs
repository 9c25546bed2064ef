//! Past cases, which make the unit's own study.

use stopa_domain::Category;
use stopa_protocol::{CaseImport, ErrorCode};
use stopa_texts::Language;

use crate::base::error::{Result, refused};
use crate::planning::{PlanningState, db};

/// What the international database of incidents, and spreadsheets, call them.
const OTHER_NAMES: [(&str, Category); 6] = [
    ("Mental Retardation", Category::IntellectualDisability),
    ("Youth", Category::Youth13To15),
    ("Suicidal", Category::Despondent),
    ("Psychotic", Category::MentalIllness),
    ("Turista", Category::Hiker),
    ("Sebevrah", Category::Despondent),
];

/// The file takes the place of the one before, so the same file twice adds nothing. One with no usable row changes
/// nothing.
pub async fn import(state: &PlanningState, file: Vec<u8>) -> Result<CaseImport> {
    let shown = [Language::Czech, Language::English].map(|language| {
        Category::ALL
            .iter()
            .map(move |&own| (language.word("category", own), own))
    });
    let names: Vec<_> = shown
        .into_iter()
        .flatten()
        .chain(OTHER_NAMES.map(|(name, category)| (name.into(), category)))
        .collect();
    let reading = state
        .base
        .workers
        .run(move || stopa_geodata::cases::read(&file, &names));
    let (read, skipped) = reading
        .await?
        .map_err(|cause| refused(ErrorCode::BadFile, cause))?;
    if !read.is_empty() {
        let mut tx = state.base.db.write().await?;
        db::cases::delete_imported(&mut tx).await?;
        db::cases::insert(&mut tx, &read, true).await?;
        tx.commit().await?;
    }
    Ok(CaseImport {
        imported: read.len(),
        skipped,
    })
}

pub async fn forget_imported(state: &PlanningState) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    db::cases::delete_imported(&mut tx).await?;
    Ok(tx.commit().await?)
}
