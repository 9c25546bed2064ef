//! Past cases, which make the unit's own study.

use stopa_domain::Category;
use stopa_protocol::{CaseImport, ErrorCode};
use stopa_texts::Language;

use crate::app::App;
use crate::db::cases;
use crate::error::{Result, refused};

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
pub async fn import(app: &App, file: Vec<u8>) -> Result<CaseImport> {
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
    let reading = app
        .regions
        .workers
        .run(move || stopa_geodata::cases::read(&file, &names));
    let (read, skipped) = reading
        .await?
        .map_err(|cause| refused(ErrorCode::BadFile, cause))?;
    if !read.is_empty() {
        let mut tx = app.db.write().await?;
        cases::delete_imported(&mut tx).await?;
        cases::insert(&mut tx, &read, true).await?;
        tx.commit().await?;
    }
    Ok(CaseImport {
        imported: read.len(),
        skipped,
    })
}

pub async fn forget_imported(app: &App) -> Result<()> {
    let mut tx = app.db.write().await?;
    cases::delete_imported(&mut tx).await?;
    Ok(tx.commit().await?)
}
