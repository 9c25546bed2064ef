//! The audit trail: who saw or changed personal data, when, and from where.

use std::net::IpAddr;
use std::time::Duration;

use moka::future::Cache;
use stopa_domain::{Deed, Matter, UserId};
use stopa_geodata::spreadsheet;
use stopa_protocol::{Account, AuditEntry};
use stopa_texts::{Language, text};

use crate::accounts::{AccountsState, db};
use crate::base::clock::now;
use crate::base::error::Result;
use crate::base::text;

/// A console asks for the same thing every few seconds.
const RESOLUTION: Duration = Duration::from_mins(10);
/// A search goes on when the trail cannot be written.
const PATIENCE: Duration = Duration::from_secs(2);
const PAGE: usize = 100;
const MOST_EXPORTED: usize = 1_000_000;

/// The looks and refusals that have been noted within [`RESOLUTION`], by user, address, deed and route.
#[derive(Clone)]
pub struct AuditDedup(Cache<(UserId, IpAddr, Deed, String), ()>);

impl Default for AuditDedup {
    fn default() -> Self {
        Self(Cache::builder().time_to_live(RESOLUTION).build())
    }
}

pub async fn note(
    state: &AccountsState,
    who: &Account,
    address: IpAddr,
    (deed, matter): (Deed, Matter),
    route: &str,
) {
    let at = now();
    let user = who.id;
    let route = route.chars().take(text::MAX_LINE_CHARS).collect::<String>();
    if matches!(deed, Deed::Saw | Deed::WasRefused) {
        let key = (user, address, deed, route.clone());
        let noted = state.audit_dedup.0.entry(key).or_insert(()).await;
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
    };
    let state = state.clone();
    let writing = tokio::spawn(async move {
        if append(&state, &entry).await.is_err() {
            tracing::error!(%user, %deed, %matter, route = entry.route, "this is missing from the audit trail");
        }
    });
    tokio::time::timeout(PATIENCE, writing).await.ok();
}

async fn append(state: &AccountsState, entry: &AuditEntry) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    db::audit::append(&mut tx, entry).await?;
    Ok(tx.commit().await?)
}

pub async fn page(state: &AccountsState, before: Option<i64>) -> Result<Vec<AuditEntry>> {
    Ok(db::audit::before(
        &mut *state.base.db.read().await?,
        before.unwrap_or(i64::MAX),
        PAGE,
    )
    .await?)
}

pub async fn export(state: &AccountsState, language: Language) -> Result<Vec<u8>> {
    let entries = db::audit::before(
        &mut *state.base.db.read_bulk().await?,
        i64::MAX,
        MOST_EXPORTED,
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
    ];
    let row = move |AuditEntry {
                        at,
                        user,
                        name,
                        address,
                        deed,
                        matter,
                        route,
                        ..
                    }| {
        let time = jiff::Timestamp::from_millisecond(at.0)
            .unwrap_or_default()
            .to_string();
        vec![
            time,
            name,
            language.word("deed", deed),
            language.word("matter", matter),
            address,
            user.to_string(),
            route,
        ]
    };
    Ok(state
        .base
        .workers
        .run(move || spreadsheet::write([headings].into_iter().chain(entries.into_iter().map(row))))
        .await??)
}
