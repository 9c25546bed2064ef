//! The audit trail: who saw or changed personal data, when, and from where.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use stopa_domain::{Deed, Matter, Timestamp, UserId};
use stopa_geodata::spreadsheet;
use stopa_protocol::{Account, AuditEntry};
use stopa_texts::{Language, text};

use crate::app::{App, now};
use crate::db::audit;
use crate::error::Result;

/// A console asks for the same thing every few seconds.
const RESOLUTION: Duration = Duration::from_mins(10);
/// A search goes on when the trail cannot be written.
const PATIENCE: Duration = Duration::from_secs(2);
const PAGE: usize = 100;
const MOST_EXPORTED: usize = 1_000_000;

/// What has been noted within `RESOLUTION`.
#[derive(Default)]
pub struct Noted(Mutex<HashMap<(UserId, IpAddr, Deed, String), Timestamp>>);

pub async fn note(
    app: &App,
    who: &Account,
    address: IpAddr,
    (deed, matter): (Deed, Matter),
    route: &str,
) {
    let at = now();
    let user = who.id;
    let route = route.chars().take(super::LONGEST_LINE).collect::<String>();
    if matches!(deed, Deed::Saw | Deed::WasRefused) {
        let mut noted = app.audited.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (user, address, deed, route.clone());
        if noted
            .get(&key)
            .is_some_and(|&earlier| at.since(earlier) < RESOLUTION)
        {
            return;
        }
        noted.retain(|_, earlier| at.since(*earlier) < RESOLUTION);
        noted.insert(key, at);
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
    let app = app.clone();
    let writing = tokio::spawn(async move {
        if append(&app, &entry).await.is_err() {
            tracing::error!(%user, %deed, %matter, route = entry.route, "this is missing from the audit trail");
        }
    });
    tokio::time::timeout(PATIENCE, writing).await.ok();
}

async fn append(app: &App, entry: &AuditEntry) -> Result<()> {
    let mut tx = app.db.write().await?;
    audit::append(&mut tx, entry).await?;
    Ok(tx.commit().await?)
}

pub async fn page(app: &App, before: Option<i64>) -> Result<Vec<AuditEntry>> {
    Ok(audit::before(&mut *app.db.read().await?, before.unwrap_or(i64::MAX), PAGE).await?)
}

pub async fn export(app: &App, language: Language) -> Result<Vec<u8>> {
    let entries = audit::before(&mut *app.db.read_bulk().await?, i64::MAX, MOST_EXPORTED).await?;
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
    Ok(app
        .regions
        .workers
        .run(move || spreadsheet::write([headings].into_iter().chain(entries.into_iter().map(row))))
        .await??)
}
