//! Importing past cases, whose distances make the unit's own study.

use stopa_domain::Category;
use stopa_protocol::CaseImport;
use stopa_texts::Language;

use crate::base::causes::bad_file;
use crate::base::error::Result;
use crate::planning::{PlanningState, db};

/// Other names of the categories, from the international database of incidents and from
/// spreadsheets.
const CATEGORY_ALIASES: [(&str, Category); 6] = [
    ("Mental Retardation", Category::IntellectualDisability),
    ("Youth", Category::Youth13To15),
    ("Suicidal", Category::Despondent),
    ("Psychotic", Category::MentalIllness),
    ("Turista", Category::Hiker),
    ("Sebevrah", Category::Despondent),
];

/// Imports cases from CSV in place of those imported before, so the same file twice adds nothing. A
/// file with no usable row changes nothing.
pub async fn import(state: &PlanningState, file: Vec<u8>) -> Result<CaseImport> {
    let names = category_names();
    let parsing = state
        .base
        .workers
        .run(move || stopa_geodata::cases::parse(&file, &names));
    let (cases, skipped) = parsing.await?.map_err(bad_file)?;

    if !cases.is_empty() {
        let mut tx = state.base.db.write().await?;
        db::cases::delete_imported(&mut tx).await?;
        db::cases::insert(&mut tx, &cases, true).await?;
        tx.commit().await?;
    }
    Ok(CaseImport {
        imported: cases.len(),
        skipped,
    })
}

/// Returns each name by which a file may give a category: those on the screens in either language,
/// and the aliases.
fn category_names() -> Vec<(String, Category)> {
    let mut names = Vec::new();
    for language in [Language::Czech, Language::English] {
        for &category in Category::ALL {
            names.push((language.word("category", category), category));
        }
    }
    names.extend(CATEGORY_ALIASES.map(|(name, category)| (name.to_owned(), category)));
    names
}

/// Deletes the imported cases. Those of the unit's own searches stay.
pub async fn forget_imported(state: &PlanningState) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    db::cases::delete_imported(&mut tx).await?;
    Ok(tx.commit().await?)
}
