//! Paper, and files for receivers.

use stopa_domain::SearchId;
use stopa_protocol::requests::{
    DownloadBriefings, DownloadMap, DownloadResourceReport, DownloadSectors, DownloadSituation,
};
use stopa_protocol::{ExportFormat, PaperSize, Scale, Theme};
use stopa_ui::controls::{Button, ButtonKind, Popup, choice, dropdown, fold};
use stopa_ui::{icon, t};
use yew::prelude::*;

use super::flyer::Flyer;
use crate::context::ConsoleContext;
use crate::files::on_download;
use crate::state::{MapAction, NavigationAction, OptionsAction, PlanTab, Step};

/// What the sheets of a map cover.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Search,
    EachSector,
    /// One sheet, in a frame that the user places.
    Frame,
}

/// Draws the tab from which maps, reports and exports are downloaded.
pub fn view(console: &ConsoleContext, search: SearchId) -> Html {
    let download_report = on_download(console, move |language, utc_offset_minutes| {
        DownloadResourceReport {
            search,
            language,
            utc_offset_minutes,
        }
    });
    html! {
        <>
            {map_options(console)}
            <div class="tool-grid">
                <Button label={t!("download-map")} icon={icon!("printer")} kind={ButtonKind::Primary}
                    onclick={download_map(console, search)} />
                <Button label={t!("download-report")} icon={icon!("file-text")}
                    onclick={download_report} />
                {field_papers(console, search, None)}
            </div>
            <p class="hint">{t!("print-hint")}</p>
            <div class="folds">
                if !console.is_closed() {
                    {fold(t!("flyer"), html! { <Flyer key={search.to_string()} ..console.clone() /> })}
                }
                {fold(t!("exports"), exports(console, search))}
            </div>
        </>
    }
}

/// Draws the menu of the papers that are needed while teams are out.
pub fn menu(console: &ConsoleContext) -> Html {
    let Some(search) = console.search_id() else {
        return Html::default();
    };
    let open_tab = console.callback(|console, _: MouseEvent| {
        console.dispatch(NavigationAction::GoToStep(Step::Plan));
        console.dispatch(NavigationAction::OpenPlanTab(PlanTab::Print));
    });
    html! {
        <Popup class="papers" name={t!("tab-print")} face={Html::from(icon!("printer"))}>
            {field_papers(console, search, Some("item quiet"))}
            <Button label={t!("more-papers")} icon={icon!("map")} class="item quiet"
                onclick={open_tab} />
        </Popup>
    }
}

/// Draws the buttons for all briefings and for the situation report.
fn field_papers(console: &ConsoleContext, search: SearchId, class: Option<&'static str>) -> Html {
    let download_briefings = on_download(console, move |language, utc_offset_minutes| {
        DownloadBriefings {
            search,
            language,
            utc_offset_minutes,
        }
    });
    let download_situation = on_download(console, move |language, utc_offset_minutes| {
        DownloadSituation {
            search,
            language,
            utc_offset_minutes,
        }
    });
    html! {
        <>
            <Button label={t!("all-briefings")} icon={icon!("files")} class={classes!(class)}
                disabled={console.is_closed()} onclick={download_briefings} />
            <Button label={t!("situation-report")} icon={icon!("clipboard-list")}
                class={classes!(class)} onclick={download_situation} />
        </>
    }
}

fn extent(console: &ConsoleContext) -> Extent {
    if console.ui.map.print_centre.is_some() {
        Extent::Frame
    } else if console.ui.options.is_per_sector {
        Extent::EachSector
    } else {
        Extent::Search
    }
}

/// Returns the scale at which the map would be printed.
fn scale(console: &ConsoleContext) -> Scale {
    match extent(console) {
        Extent::Frame => console.ui.options.frame_scale(),
        Extent::Search | Extent::EachSector => console.ui.options.scale,
    }
}

/// Draws the choices of what the printed map shows, and on what sheets.
fn map_options(console: &ConsoleContext) -> Html {
    let options = &console.ui.options;
    let extent = extent(console);
    let themes = vec![
        (Theme::Sectors, t!("theme-sectors")),
        (Theme::Zones, t!("theme-zones")),
        (Theme::State, t!("view-state")),
        (Theme::Unit, t!("view-unit")),
        (Theme::Tracks, t!("theme-tracks")),
        (Theme::Coverage, t!("coverage")),
    ];
    let mut scales = vec![
        (Scale::Fit, t!("scale-fit")),
        (Scale::TenThousand, "1:10\u{a0}000".into()),
        (Scale::TwentyFiveThousand, "1:25\u{a0}000".into()),
    ];
    scales.retain(|(scale, _)| extent != Extent::Frame || *scale != Scale::Fit);
    let papers = [(PaperSize::A4, "A4".into()), (PaperSize::A3, "A3".into())];
    let each_sector = match console.selected_sectors().count() {
        0 => t!("page-per-sector"),
        count => t!("page-per-selected", count = count),
    };
    let extents = [
        (Extent::Search, t!("whole-search")),
        (Extent::EachSector, each_sector),
        (Extent::Frame, t!("print-frame")),
    ];
    let set_theme = console.on_action(OptionsAction::SetTheme);
    let set_scale = console.on_action(OptionsAction::SetScale);
    let set_paper = console.on_action(OptionsAction::SetPaper);
    let set_extent = console.callback(|console, extent: Extent| {
        let last_seen = console.search().map(|search| search.last_seen);
        let centre = stopa_ui::map::centre().or(last_seen);
        console.dispatch(OptionsAction::SetPerSector(extent == Extent::EachSector));
        console.dispatch(MapAction::SetPrintCentre(
            centre.filter(|_| extent == Extent::Frame),
        ));
    });
    html! {
        <>
            <div class="row fields">
                {dropdown("theme", t!("theme"), themes, &options.theme, set_theme)}
                {choice(t!("paper"), papers, Some(options.paper), &set_paper)}
            </div>
            {choice(t!("scale"), scales, Some(scale(console)), &set_scale)}
            {choice(t!("print-extent"), extents, Some(extent), &set_extent)}
            if extent == Extent::Frame {
                {frame_options(console)}
            }
        </>
    }
}

/// Draws the controls of a frame that the user places.
fn frame_options(console: &ConsoleContext) -> Html {
    let orientations = [(false, t!("portrait")), (true, t!("landscape"))];
    let is_landscape = console.ui.options.is_landscape;
    let set_landscape = console.on_action(OptionsAction::SetLandscape);
    let bring = console.callback(|console, _: MouseEvent| {
        if let Some(centre) = stopa_ui::map::centre() {
            console.dispatch(MapAction::SetPrintCentre(Some(centre)));
        }
    });
    html! {
        <>
            <div class="row fields">
                {choice(t!("orientation"), orientations, Some(is_landscape), &set_landscape)}
                <Button label={t!("frame-to-centre")} icon={icon!("scan")} onclick={bring} />
            </div>
            <p class="hint">{t!("frame-hint")}</p>
        </>
    }
}

fn download_map(console: &ConsoleContext, search: SearchId) -> Callback<MouseEvent> {
    let options = console.ui.options.clone();
    let scale = scale(console);
    let centre = console.ui.map.print_centre;
    let only: Vec<_> = console
        .selected_sectors()
        .map(|sector| sector.name.as_str())
        .collect();
    let only = only.join("\n");
    on_download(console, move |language, utc_offset_minutes| DownloadMap {
        search,
        theme: options.theme,
        scale,
        paper: options.paper,
        per_sector: options.is_per_sector,
        only: only.clone(),
        centre: centre.map(|centre| format!("{},{}", centre.lat(), centre.lon())),
        landscape: centre.map(|_| options.is_landscape),
        language,
        utc_offset_minutes,
    })
}

/// Draws the buttons that save the sectors for receivers and other programs.
fn exports(console: &ConsoleContext, search: SearchId) -> Html {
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
    html! {
        <div class="tool-grid">
            {export(ExportFormat::Gpx, t!("gpx-for-all"))}
            {export(ExportFormat::GpxEach, t!("gpx-for-each"))}
            {export(ExportFormat::Kml, "KML".into())}
            {export(ExportFormat::Geojson, "GeoJSON".into())}
            {export(ExportFormat::Gpkg, "GeoPackage".into())}
        </div>
    }
}
