//! Who has seen or changed personal data.

use stopa_protocol::AuditEntry;
use stopa_protocol::requests::{DownloadAudit, ListAuditEntries};
use stopa_ui::controls::{setter, waiting};
use stopa_ui::language::word;
use stopa_ui::{format, t};
use yew::prelude::*;

use crate::context::{ConsoleContext, use_polled};
use crate::files::on_download;

/// One page of the audit log, with buttons to turn the page and to export the log.
#[component]
pub fn Audit(console: &ConsoleContext) -> Html {
    let before = use_state(|| None::<i64>);
    let entries = use_polled(console, Some(ListAuditEntries { before: *before }));
    let Some(entries) = entries else {
        return waiting(t!("loading"));
    };
    let last = entries.last().map(|entry| entry.ordinal);
    let turn = setter(&before);
    let export = on_download(console, |language, utc_offset_minutes| DownloadAudit {
        language,
        utc_offset_minutes,
    });
    let row = |entry: &AuditEntry| {
        let search = entry
            .search()
            .and_then(|id| console.live.searches.get(&id))
            .map(format::title);
        html! {
            <tr>
                <td>{format::day_and_time(entry.at)}</td>
                <td>{if entry.name.is_empty() { word("participant", "guest") } else { entry.name.clone() }}</td>
                <td>{word("deed", entry.deed)}</td>
                <td>{word("matter", entry.matter)}{" "}<small>{search}</small></td>
                <td>{&entry.address}</td>
            </tr>
        }
    };
    html! {
        <div class="stack audit">
            <div class="row">
                <p class="grow">{t!("audit-hint")}</p>
                <button disabled={before.is_none()} onclick={turn.reform(|_| None)}>{t!("audit-newest")}</button>
                <button disabled={last.is_none_or(|ordinal| ordinal <= 1)} onclick={turn.reform(move |_| last)}>{t!("audit-earlier")}</button>
                <button onclick={export}>{t!("audit-export")}</button>
            </div>
            <table>
                <tr><th>{t!("log-time")}</th><th>{t!("log-who")}</th><th>{t!("audit-deed")}</th><th>{t!("audit-matter")}</th><th>{t!("audit-address")}</th></tr>
                {for entries.iter().map(row)}
            </table>
        </div>
    }
}
