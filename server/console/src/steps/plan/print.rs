//! Paper, and files for receivers.

use serde_json::json;
use stopa_protocol::{PaperSize, Scale, Theme};
use stopa_ui::controls::choice;
use stopa_ui::t;
use yew::prelude::*;

use crate::desk::Desk;
use crate::files::{in_query, on_download};

pub fn view(desk: &Desk) -> Html {
    let look = &desk.work.look;
    let only: Vec<_> = desk.selected().map(|sector| sector.name.as_str()).collect();
    let themes = [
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
    let [theme, scale, paper] = [json!(look.theme), json!(look.scale), json!(look.paper)]
        .map(|word| word.as_str().unwrap_or_default().to_owned());
    let map = format!(
        "/map.pdf?theme={theme}&scale={scale}&paper={paper}&per_sector={}&only={}",
        look.is_per_sector,
        in_query(&only.join("\n"))
    );
    let export = |format: &str, name: String| html! { <button onclick={on_download(desk, format!("/exports/{format}"))}>{name}</button> };
    html! {
        <>
            {choice(t!("theme"), themes, Some(look.theme), &desk.on_look(|look, theme| look.theme = theme))}
            {choice(t!("scale"), scales, Some(look.scale), &desk.on_look(|look, scale| look.scale = scale))}
            {choice(t!("paper"), papers, Some(look.paper), &desk.on_look(|look, paper| look.paper = paper))}
            <div class="unlabelled">{choice(t!("page-per-sector"), extents, Some(look.is_per_sector), &desk.on_look(|look, is_on| look.is_per_sector = is_on))}</div>
            <div class="row tools">
                <button class="primary" onclick={on_download(desk, map)}>{t!("download-map")}</button>
                <button onclick={on_download(desk, "/report.pdf".into())}>{t!("download-report")}</button>
            </div>
            <p class="hint">{t!("print-hint")}</p>
            <h3>{t!("exports")}</h3>
            <div class="row tools">
                {export("gpx", t!("gpx-for-all"))}
                {export("gpx-each", t!("gpx-for-each"))}
                {export("kml", "KML".into())}
                {export("geojson", "GeoJSON".into())}
                {export("gpkg", "GeoPackage".into())}
            </div>
        </>
    }
}
