//! Fetches the trails that the map has in view, as exactly as its scale shows them, and then only
//! their new ends.

use std::collections::BTreeMap;
use std::rc::Rc;

use futures::future::abortable;
use gloo_timers::future::TimeoutFuture;
use stopa_domain::{Metres, UserId};
use stopa_protocol::{LinePoint, TrailLines};
use yew::prelude::*;

use crate::browser;
use crate::net::Loader;

/// How many points the lines may grow by before they are fetched anew. Increments are hardly
/// simplified.
const MAX_ADDED_POINTS: usize = 40_000;
/// The tolerance of the lines until the map has said what it shows.
const INITIAL_TOLERANCE_METRES: f64 = 1000.0;

/// What a map has in view.
#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
pub struct Viewport {
    /// The edges in degrees: west, south, east and north.
    pub bounds: [f64; 4],
    pub metres_a_pixel: f64,
}

/// The box and the precision in which trails are fetched for a viewport. It is larger than the
/// viewport, so that a small move needs nothing new.
#[derive(Clone, Copy, PartialEq)]
pub struct TrailWindow {
    bounds: [f64; 4],
    tolerance: f64,
}

impl TrailWindow {
    /// Returns `earlier` if it covers `viewport` at the right precision, and else a new window.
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
        if let Some(window) = earlier
            && serves(&window)
        {
            return window;
        }

        let lon_margin = (east - west) / 4.0;
        let lat_margin = (north - south) / 4.0;
        let bounds = [
            west - lon_margin,
            south - lat_margin,
            east + lon_margin,
            north + lat_margin,
        ];
        Self { bounds, tolerance }
    }
}

/// The teams' lines within a window.
#[derive(Clone, Default, PartialEq)]
pub struct FetchedTrails {
    pub lines: BTreeMap<UserId, Rc<Vec<LinePoint>>>,
    /// How far each team has gone in action, along its whole trail. Only commanders are told.
    pub searched: BTreeMap<UserId, Metres>,
    /// Whether the last request got no answer.
    pub is_stale: bool,
}

impl FetchedTrails {
    fn add(&mut self, answer: &TrailLines) {
        for line in &answer.lines {
            line.apply_to(Rc::make_mut(self.lines.entry(line.user).or_default()));
            if let Some(length) = line.searched {
                self.searched.insert(line.user, length);
            }
        }
    }

    fn point_count(&self) -> usize {
        self.lines.values().map(|line| line.len()).sum()
    }
}

/// The lines that were fetched last.
#[derive(Default)]
struct LatestTrails {
    /// The route that they came from, without its query.
    path: String,
    trails: Rc<FetchedTrails>,
}

/// Fetches the trails within `window` every `interval_ms`, and returns the latest.
///
/// `route` ends with `?` or `&`. With `None`, nothing is fetched. The old window's lines stay until
/// the new ones have come.
#[hook]
pub fn use_trail_lines(
    loader: &Loader,
    route: Option<String>,
    window: Option<TrailWindow>,
    interval_ms: u32,
) -> Rc<FetchedTrails> {
    let latest = use_mut_ref(LatestTrails::default);
    let redraw = use_force_update();
    let path = route
        .as_deref()
        .and_then(|route| route.split('?').next())
        .unwrap_or_default()
        .to_owned();
    if latest.borrow().path != path {
        latest.replace(LatestTrails {
            path,
            trails: Rc::default(),
        });
    }

    use_effect_with((loader.clone(), route, window), {
        let latest = latest.clone();
        move |(loader, route, window)| {
            let shown = latest.borrow().trails.clone();
            let show = Callback::from(move |fetched: Rc<FetchedTrails>| {
                let has_changed = latest.borrow().trails != fetched;
                latest.borrow_mut().trails = fetched;
                if has_changed {
                    redraw.force_update();
                }
            });
            let polling = route
                .clone()
                .map(|route| poll_trails(loader.clone(), route, *window, interval_ms, shown, show));
            let (polling, handle) = abortable(futures::future::OptionFuture::from(polling));
            wasm_bindgen_futures::spawn_local(async { _ = polling.await });
            move || handle.abort()
        }
    });
    latest.borrow().trails.clone()
}

/// Fetches the whole lines and then their increments, and passes each result to `show`. It never
/// returns.
async fn poll_trails(
    loader: Loader,
    mut route: String,
    window: Option<TrailWindow>,
    interval_ms: u32,
    shown: Rc<FetchedTrails>,
    show: Callback<Rc<FetchedTrails>>,
) {
    if let Some([west, south, east, north]) = window.map(|window| window.bounds) {
        route += &format!("bounds={west},{south},{east},{north}&");
    }
    let whole_query = format!(
        "tolerance={}",
        window.map_or(INITIAL_TOLERANCE_METRES, |window| window.tolerance)
    );

    let mut fetched = Rc::unwrap_or_clone(shown);
    let mut increment_query = None;
    let mut initial_point_count = 0;
    loop {
        if !browser::is_hidden() {
            let query = increment_query.as_ref().unwrap_or(&whole_query);
            let answer = loader.emit(format!("{route}{query}")).await;
            let answer = answer.and_then(|json| serde_json::from_slice::<TrailLines>(&json).ok());
            fetched.is_stale = answer.is_none();
            if let Some(answer) = answer {
                if increment_query.is_none() {
                    fetched = FetchedTrails::default();
                }
                fetched.add(&answer);
                if increment_query.is_none() {
                    initial_point_count = fetched.point_count();
                }
                let next = format!("tolerance={}&after={}", answer.tolerance.0, answer.revision);
                let may_grow = fetched.point_count() < initial_point_count + MAX_ADDED_POINTS;
                increment_query = may_grow.then_some(next);
            }
            show.emit(Rc::new(fetched.clone()));
        }
        TimeoutFuture::new(interval_ms).await;
    }
}
