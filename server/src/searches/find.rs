//! Reading one search, or the list of them.

use stopa_domain::SearchId;
use stopa_geodata::spreadsheet::folded;
use stopa_protocol::{ErrorCode, SEARCHES_PER_PAGE, Search, SearchList};

use crate::base::db::Conn;
use crate::base::error::{Result, not_found, refused};
use crate::base::language::say;
use crate::searches::SearchesState;
use crate::searches::db::rows;

/// How many closed searches are listed beside the open ones.
pub const MAX_CLOSED_LISTED: i64 = 20;
/// How many searches one query reads while words are looked for.
const SEARCHES_PER_READ: usize = 200;

/// Returns the search, or a refusal if there is none or it is being erased.
pub async fn find(conn: &mut Conn, id: SearchId) -> Result<Search> {
    rows::get(conn, id)
        .await?
        .ok_or_else(|| not_found("search"))
}

/// Returns the search as [`find()`] does, but refuses a closed one too.
pub async fn find_open(conn: &mut Conn, id: SearchId) -> Result<Search> {
    let search = find(conn, id).await?;
    if !search.is_open() {
        return Err(refused(
            ErrorCode::SearchClosed,
            say!("refusal-search-closed"),
        ));
    }
    Ok(search)
}

/// Returns the open searches and the latest closed ones, the newest first.
pub async fn list(state: &SearchesState) -> Result<Vec<Search>> {
    Ok(rows::recent(&mut *state.base.db.read().await?, MAX_CLOSED_LISTED).await?)
}

/// Returns one search, whether or not [`list`] has it.
pub async fn get(state: &SearchesState, id: SearchId) -> Result<Search> {
    find(&mut *state.base.db.read().await?, id).await
}

/// Returns one page of the kept searches that have every word of `query`, the newest first.
pub async fn list_kept(state: &SearchesState, query: &str, page: usize) -> Result<SearchList> {
    let skipped = page.saturating_mul(SEARCHES_PER_PAGE);
    let words: Vec<_> = query.split_whitespace().map(folded).collect();
    if words.is_empty() {
        let conn = &mut *state.base.db.read().await?;
        return Ok(SearchList {
            searches: rows::kept(conn, skipped, SEARCHES_PER_PAGE).await?,
            total: rows::count_kept(conn).await?,
        });
    }

    // Neither database can ignore Czech accents by itself.
    let mut list = SearchList {
        searches: Vec::new(),
        total: 0,
    };
    for offset in (0..).step_by(SEARCHES_PER_READ) {
        let conn = &mut *state.base.db.read_bulk().await?;
        let part = rows::kept(conn, offset, SEARCHES_PER_READ).await?;
        let is_last = part.len() < SEARCHES_PER_READ;
        for search in part.into_iter().filter(|search| has_words(search, &words)) {
            if list.total >= skipped && list.searches.len() < SEARCHES_PER_PAGE {
                list.searches.push(search);
            }
            list.total += 1;
        }
        if is_last {
            break;
        }
    }
    Ok(list)
}

/// Returns whether each of the folded `words` is in the search's title, place, description or case
/// number, or in the name of a missing person or of a commander.
fn has_words(search: &Search, words: &[String]) -> bool {
    let details = &search.details;
    let names = details.persons.values().map(|person| &person.name);
    let texts: Vec<_> = [
        &details.title,
        &search.place_name,
        &details.description,
        &details.case_number,
    ]
    .into_iter()
    .chain(names)
    .chain(search.periods.iter().map(|period| &period.commander))
    .map(|text| folded(text))
    .collect();
    words
        .iter()
        .all(|word| texts.iter().any(|text| text.contains(word)))
}
