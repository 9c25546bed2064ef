//! Who has seen or changed personal data, and whose.

use stopa_protocol::AuditEntry;
use stopa_protocol::requests::{DownloadAudit, ListAuditEntries};
use stopa_ui::controls::{Button, setter, waiting};
use stopa_ui::language::word;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use crate::context::{ConsoleContext, use_polled};
use crate::files::on_download;

/// One page of the audit trail, with buttons to turn the page and to export the trail.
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
    html! {
        <div class="stack audit">
            <p>{t!("audit-hint")}</p>
            <div class="row">
                <Button label={t!("audit-newest")} icon={icon!("chevrons-left")}
                    disabled={before.is_none()} onclick={turn.reform(|_| None)} />
                <Button label={t!("audit-earlier")} icon={icon!("chevron-right")}
                    disabled={last.is_none_or(|ordinal| ordinal <= 1)} onclick={turn.reform(move |_| last)} />
                <Button label={t!("audit-export")} icon={icon!("download")} onclick={export} />
            </div>
            <table class="stacking">
                <thead>
                    <tr>
                        <th>{t!("log-time")}</th>
                        <th>{t!("log-who")}</th>
                        <th>{t!("audit-deed")}</th>
                        <th>{t!("audit-matter")}</th>
                        <th>{t!("audit-subject")}</th>
                        <th>{t!("audit-address")}</th>
                    </tr>
                </thead>
                <tbody>{for entries.iter().map(|entry| row(console, entry))}</tbody>
            </table>
        </div>
    }
}

fn row(console: &ConsoleContext, entry: &AuditEntry) -> Html {
    let who = if entry.name.is_empty() {
        word("participant", "guest")
    } else {
        entry.name.clone()
    };
    let deed = match entry.act {
        Some(act) => word("act", act),
        None => word("deed", entry.deed),
    };
    let search = entry.search().and_then(|id| console.live.searches.get(&id));
    html! {
        <tr key={entry.ordinal}>
            <td class="phone">{format::day_and_time(entry.at)}</td>
            <td><strong>{who}</strong></td>
            <td>{deed}</td>
            <td>{word("matter", entry.matter)}</td>
            <td>
                <strong>{&entry.subject}</strong>{" "}
                {search.map(format::title).unwrap_or_default()}
            </td>
            <td><small>{&entry.address}</small></td>
        </tr>
    }
}
