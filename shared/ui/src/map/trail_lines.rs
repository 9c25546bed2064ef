//! Fetches the trails that the map has in view, as exactly as its scale shows them, and then only their new ends.

use std::collections::BTreeMap;
use std::rc::Rc;

use futures::future::abortable;
use gloo_timers::future::TimeoutFuture;
use stopa_domain::{Metres, UserId};
use stopa_protocol::{LinePoint, TrailLines};
use yew::prelude::*;

use crate::browser;
use crate::net::Loader;

/// Increments are hardly simplified, so the lines are fetched anew once they have grown by this many points.
const MOST_ADDED_POINTS: usize = 40_000;
/// Until the map has said what it shows.
const COARSE_METRES: f64 = 1000.0;

/// What a map has in view.
#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
pub struct Viewport {
    /// West, south, east and north.
    pub bounds: [f64; 4],
    pub metres_a_pixel: f64,
}

/// What is fetched for a viewport: more than it shows, so that a small move needs nothing new.
#[derive(Clone, Copy, PartialEq)]
pub struct TrailWindow {
    bounds: [f64; 4],
    tolerance: f64,
}

impl TrailWindow {
    /// `earlier` if that still serves.
    pub fn for_viewport(viewport: Viewport, earlier: Option<Self>) -> Self {
        let [west, south, east, north] = viewport.bounds;
        let tolerance = viewport.metres_a_pixel.log2().floor().exp2();
        let serves = |window: &Self| {
            let [left, bottom, right, top] = window.bounds;
            window.tolerance == tolerance
                && left <= west
                && bottom <= south
                && right >= east
                && top >= north
        };
        let margin = [(east - west) / 4.0, (north - south) / 4.0];
        let bounds = [
            west - margin[0],
            south - margin[1],
            east + margin[0],
            north + margin[1],
        ];
        earlier.filter(serves).unwrap_or(Self { bounds, tolerance })
    }
}

/// The teams' lines within a window.
#[derive(Clone, Default, PartialEq)]
pub struct FetchedTrails {
    pub lines: BTreeMap<UserId, Rc<Vec<LinePoint>>>,
    /// In action, along each whole trail. Only for commanders.
    pub searched: BTreeMap<UserId, Metres>,
    /// The last request got no answer.
    pub is_stale: bool,
}

impl FetchedTrails {
    fn add(&mut self, answer: &TrailLines) {
        for line in &answer.lines {
            line.apply_to(Rc::make_mut(self.lines.entry(line.user).or_default()));
            self.searched
                .extend(line.searched.map(|length| (line.user, length)));
        }
    }

    fn points(&self) -> usize {
        self.lines.values().map(|line| line.len()).sum()
    }
}

/// `route` ends with `?` or `&`, and with none nothing is fetched. The old window's lines stay until the new have come.
#[hook]
pub fn use_trail_lines(
    loader: &Loader,
    route: Option<String>,
    window: Option<TrailWindow>,
    every_ms: u32,
) -> Rc<FetchedTrails> {
    let latest = use_mut_ref(<(String, Rc<FetchedTrails>)>::default);
    let redraw = use_force_update();
    let source = route
        .as_deref()
        .and_then(|route| route.split('?').next())
        .unwrap_or_default()
        .to_owned();
    if latest.borrow().0 != source {
        latest.replace((source, Rc::default()));
    }
    use_effect_with((loader.clone(), route, window), {
        let latest = latest.clone();
        move |(loader, route, window)| {
            let shown = latest.borrow().1.clone();
            let show = Callback::from(move |fetched: Rc<FetchedTrails>| {
                if std::mem::replace(&mut latest.borrow_mut().1, fetched.clone()) != fetched {
                    redraw.force_update();
                }
            });
            let following = route
                .clone()
                .map(|route| follow(loader.clone(), route, *window, every_ms, shown, show));
            let (following, handle) = abortable(futures::future::OptionFuture::from(following));
            wasm_bindgen_futures::spawn_local(async { _ = following.await });
            move || handle.abort()
        }
    });
    latest.borrow().1.clone()
}

async fn follow(
    loader: Loader,
    mut route: String,
    window: Option<TrailWindow>,
    every_ms: u32,
    shown: Rc<FetchedTrails>,
    show: Callback<Rc<FetchedTrails>>,
) {
    if let Some([west, south, east, north]) = window.map(|window| window.bounds) {
        route += &format!("bounds={west},{south},{east},{north}&");
    }
    let whole = format!(
        "tolerance={}",
        window.map_or(COARSE_METRES, |window| window.tolerance)
    );
    let mut fetched = Rc::unwrap_or_clone(shown);
    let mut increment = None;
    let mut first_points = 0;
    loop {
        if !browser::is_hidden() {
            let answer = loader
                .emit(format!("{route}{}", increment.as_ref().unwrap_or(&whole)))
                .await;
            let answer = answer.and_then(|json| serde_json::from_slice::<TrailLines>(&json).ok());
            fetched.is_stale = answer.is_none();
            if let Some(answer) = answer {
                if increment.is_none() {
                    fetched = FetchedTrails::default();
                }
                fetched.add(&answer);
                if increment.is_none() {
                    first_points = fetched.points();
                }
                let next = format!("tolerance={}&after={}", answer.tolerance.0, answer.revision);
                increment =
                    Some(next).filter(|_| fetched.points() < first_points + MOST_ADDED_POINTS);
            }
            show.emit(Rc::new(fetched.clone()));
        }
        TimeoutFuture::new(every_ms).await;
    }
}
