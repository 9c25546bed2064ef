//! The audit trail: who saw or changed personal data, when, and from where.

use std::net::IpAddr;
use std::time::Duration;

use moka::future::Cache;
use stopa_domain::{Deed, Matter, UserId};
use stopa_geodata::spreadsheet;
use stopa_protocol::{Account, AuditAct, AuditEntry};
use stopa_texts::{Language, text};

use crate::accounts::{AccountsState, db};
use crate::base::clock::now;
use crate::base::error::Result;
use crate::base::text::MAX_LINE_CHARS;

/// How long a repeated read or refusal makes no new entry. A console asks for the same thing every
/// few seconds.
const DEDUP_WINDOW: Duration = Duration::from_mins(10);
/// How long a request waits for its entry. A search must go on when the trail cannot be written.
const WRITE_TIMEOUT: Duration = Duration::from_secs(2);
const PAGE_ENTRIES: usize = 100;
const MAX_EXPORTED_ENTRIES: usize = 1_000_000;

/// The reads and refusals that have been noted within [`DEDUP_WINDOW`], by user, address, deed and
/// route.
#[derive(Clone)]
pub struct AuditDedup(Cache<(UserId, IpAddr, Deed, String), ()>);

impl Default for AuditDedup {
    fn default() -> Self {
        Self(Cache::builder().time_to_live(DEDUP_WINDOW).build())
    }
}

/// What a request has done, and to whose records. A handler adds it to its response as an
/// `Extension`, and the trail gets an entry for each subject.
#[derive(Clone, Default)]
pub struct Audited {
    pub act: Option<AuditAct>,
    pub subjects: Vec<String>,
}

impl Audited {
    pub fn new(act: AuditAct, subjects: impl IntoIterator<Item = String>) -> Self {
        Self {
            act: Some(act),
            subjects: subjects.into_iter().collect(),
        }
    }
}

/// Adds an entry to the trail, unless it repeats a recent read or refusal. A failure to write it is
/// only logged.
pub async fn note(
    state: &AccountsState,
    who: &Account,
    address: IpAddr,
    what: (Deed, Matter),
    route: &str,
) {
    note_in_detail(state, who, address, what, route, Audited::default()).await;
}

/// Like [`note`], with what exactly was done and to whom.
pub async fn note_in_detail(
    state: &AccountsState,
    who: &Account,
    address: IpAddr,
    (deed, matter): (Deed, Matter),
    route: &str,
    Audited { act, subjects }: Audited,
) {
    let at = now();
    let user = who.id;
    let route = route.chars().take(MAX_LINE_CHARS).collect::<String>();
    if matches!(deed, Deed::Saw | Deed::WasRefused) {
        let key = (user, address, deed, route.clone());
        let noted = state
            .audit_dedup
            .0
            .entry(key)
            .or_insert_with(async {})
            .await;
        if !noted.is_fresh() {
            return;
        }
    }

    let entry = AuditEntry {
        ordinal: 0,
        at,
        user,
        name: who.name.clone(),
        address: address.to_string(),
        deed,
        matter,
        route,
        act,
        subject: String::new(),
    };

    let state = state.clone();
    // In a task of its own, so that the write goes on after the time-out.
    let writing = tokio::spawn(async move {
        if append(&state, &entry, subjects).await.is_err() {
            tracing::error!(
                %user,
                %deed,
                %matter,
                route = entry.route,
                "this is missing from the audit trail"
            );
        }
    });
    tokio::time::timeout(WRITE_TIMEOUT, writing).await.ok();
}

/// Writes the entry once for each subject, or once if there is none.
async fn append(state: &AccountsState, entry: &AuditEntry, subjects: Vec<String>) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    if subjects.is_empty() {
        db::audit::append(&mut tx, entry).await?;
    }
    for subject in subjects {
        let entry = AuditEntry {
            subject,
            ..entry.clone()
        };
        db::audit::append(&mut tx, &entry).await?;
    }
    Ok(tx.commit().await?)
}

/// Returns one page of entries, the newest first. `before` is the ordinal at which the previous
/// page ended.
pub async fn list_page(state: &AccountsState, before: Option<i64>) -> Result<Vec<AuditEntry>> {
    let before = before.unwrap_or(i64::MAX);
    let mut conn = state.base.db.read().await?;
    Ok(db::audit::before(&mut conn, before, PAGE_ENTRIES).await?)
}

/// Returns the latest entries as CSV, the newest first.
pub async fn export(state: &AccountsState, language: Language) -> Result<Vec<u8>> {
    let entries = db::audit::before(
        &mut *state.base.db.read_bulk().await?,
        i64::MAX,
        MAX_EXPORTED_ENTRIES,
    )
    .await?;
    let headings = vec![
        text!(language, "log-time"),
        text!(language, "log-who"),
        text!(language, "audit-deed"),
        text!(language, "audit-matter"),
        text!(language, "audit-address"),
        text!(language, "audit-user"),
        text!(language, "audit-route"),
        text!(language, "audit-subject"),
    ];

    let write_csv = move || {
        let rows = entries.into_iter().map(|entry| csv_row(entry, language));
        spreadsheet::write([headings].into_iter().chain(rows))
    };
    Ok(state.base.workers.run(write_csv).await??)
}

fn csv_row(entry: AuditEntry, language: Language) -> Vec<String> {
    let time = jiff::Timestamp::from_millisecond(entry.at.0).unwrap_or_default();
    let deed = match entry.act {
        Some(act) => language.word("act", act),
        None => language.word("deed", entry.deed),
    };
    vec![
        time.to_string(),
        entry.name,
        deed,
        language.word("matter", entry.matter),
        entry.address,
        entry.user.to_string(),
        entry.route,
        entry.subject,
    ]
}
