//! Paper, and files for receivers.

use stopa_domain::SearchId;
use stopa_protocol::requests::{DownloadMap, DownloadResourceReport, DownloadSectors};
use stopa_protocol::{ExportFormat, PaperSize, Scale, Theme};
use stopa_ui::controls::{Button, ButtonKind, choice, dropdown, fold};
use stopa_ui::{icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::files::on_download;
use crate::state::OptionsAction;

/// Draws the tab from which maps, reports and exports are downloaded.
pub fn view(console: &ConsoleContext, search: SearchId) -> Html {
    let options = &console.ui.options;
    let only: Vec<_> = console
        .selected_sectors()
        .map(|sector| sector.name.as_str())
        .collect();
    let themes = vec![
        (Theme::Sectors, t!("theme-sectors")),
        (Theme::Zones, t!("theme-zones")),
        (Theme::State, t!("view-state")),
        (Theme::Unit, t!("view-unit")),
        (Theme::Tracks, t!("theme-tracks")),
        (Theme::Coverage, t!("coverage")),
    ];
    let scales = [
        (Scale::Fit, t!("scale-fit")),
        (Scale::TenThousand, "1:10\u{a0}000".into()),
        (Scale::TwentyFiveThousand, "1:25\u{a0}000".into()),
    ];
    let papers = [(PaperSize::A4, "A4".into()), (PaperSize::A3, "A3".into())];
    let extents = [
        (false, t!("whole-search")),
        (
            true,
            if only.is_empty() {
                t!("page-per-sector")
            } else {
                t!("page-per-selected", count = only.len())
            },
        ),
    ];
    let download_map = on_download(console, {
        let options = options.clone();
        let only = only.join("\n");
        move |language, utc_offset_minutes| DownloadMap {
            search,
            theme: options.theme,
            scale: options.scale,
            paper: options.paper,
            per_sector: options.is_per_sector,
            only: only.clone(),
            language,
            utc_offset_minutes,
        }
    });
    let download_report = on_download(console, move |language, utc_offset_minutes| {
        DownloadResourceReport {
            search,
            language,
            utc_offset_minutes,
        }
    });
    let export = |format: ExportFormat, name: String| {
        let onclick = on_download(console, move |language, utc_offset_minutes| {
            DownloadSectors {
                search,
                format,
                language,
                utc_offset_minutes,
            }
        });
        html! { <Button label={name} icon={icon!("download")} {onclick} /> }
    };
    let exports = html! {
        <div class="tool-grid">
            {export(ExportFormat::Gpx, t!("gpx-for-all"))}
            {export(ExportFormat::GpxEach, t!("gpx-for-each"))}
            {export(ExportFormat::Kml, "KML".into())}
            {export(ExportFormat::Geojson, "GeoJSON".into())}
            {export(ExportFormat::Gpkg, "GeoPackage".into())}
        </div>
    };
    let set_theme = console.on_action(OptionsAction::SetTheme);
    let set_scale = console.on_action(OptionsAction::SetScale);
    let set_paper = console.on_action(OptionsAction::SetPaper);
    let set_extent = console.on_action(OptionsAction::SetPerSector);
    html! {
        <>
            <div class="row fields">
                {dropdown("theme", t!("theme"), themes, &options.theme, set_theme)}
                {choice(t!("paper"), papers, Some(options.paper), &set_paper)}
            </div>
            {choice(t!("scale"), scales, Some(options.scale), &set_scale)}
            {choice(t!("print-extent"), extents, Some(options.is_per_sector), &set_extent)}
            <div class="tool-grid">
                <Button label={t!("download-map")} icon={icon!("printer")} kind={ButtonKind::Primary}
                    onclick={download_map} />
                <Button label={t!("download-report")} icon={icon!("file-text")}
                    onclick={download_report} />
            </div>
            <p class="hint">{t!("print-hint")}</p>
            <div class="folds">{fold(t!("exports"), exports)}</div>
        </>
    }
}
