//! What the handler has chosen to see on the map.

use serde::{Deserialize, Serialize};
use stopa_domain::{Participant, UserId};
use stopa_protocol::Presence;
use stopa_sync::View;
use stopa_ui::controls::{choice, switch, toggles};
use stopa_ui::language::word;
use stopa_ui::map::{Extras, MapStyle, slope_legend};
use stopa_ui::theme::ThemeChoice;
use stopa_ui::{browser, t};
use yew::prelude::*;

const LAYERS_SETTING: &str = "stopa-layers";
/// The zoom from which the automatic style shows the aerial map.
const AERIAL_MIN_ZOOM: u8 = 17;

/// The base map that the handler has chosen.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Style {
    /// The winter map from December to March and else the tourist one, with the aerial map close
    /// up.
    Automatic,
    Basic,
    Tourist,
    Winter,
    Aerial,
}

/// The handler's choices for the map. They are stored as JSON in the browser's local storage.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Layers {
    style: Style,
    pub shows_grid: bool,
    #[serde(default)]
    pub shows_slopes: bool,
    /// The kinds of participant whose markers and trails are hidden.
    pub hidden: Vec<Participant>,
    /// How many hours of the other teams' trails are shown.
    pub hours: u8,
    shows_all_trails: bool,
    /// The teams that are exceptions to `shows_all_trails`.
    #[serde(skip)]
    toggled: Vec<UserId>,
}

/// Removes `item` from `list` if it is there, and else adds it.
fn toggle<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if list.contains(&item) {
        list.retain(|other| *other != item)
    } else {
        list.push(item)
    }
}

impl Layers {
    /// Loads the stored choices, or the defaults.
    pub fn stored() -> Self {
        let defaults = Self {
            style: Style::Automatic,
            shows_grid: false,
            shows_slopes: false,
            hidden: Vec::new(),
            hours: 6,
            shows_all_trails: false,
            toggled: Vec::new(),
        };
        browser::setting(LAYERS_SETTING)
            .and_then(|json| serde_json::from_str(&json).ok())
            .unwrap_or(defaults)
    }

    /// Stores the choices, and returns them.
    pub fn store(self) -> Self {
        browser::set_setting(LAYERS_SETTING, serde_json::to_string(&self).ok().as_deref());
        self
    }

    /// Whether the trail of `team` is shown.
    pub fn shows_trail_of(&self, team: &Presence) -> bool {
        self.shows_all_trails != self.toggled.contains(&team.user)
            && !self.hidden.contains(&team.kind)
    }

    pub fn with_trail_toggled(&self, user: UserId) -> Self {
        let mut next = self.clone();
        toggle(&mut next.toggled, user);
        next
    }

    pub fn style(&self) -> MapStyle {
        match (self.style, browser::now().date().month()) {
            (Style::Basic, _) => MapStyle::Basic,
            (Style::Winter, _) | (Style::Automatic, 12 | 1..=3) => MapStyle::Winter,
            _ => MapStyle::Tourist,
        }
    }

    /// Returns the aerial layer if the chosen style has one, and the slopes if they are shown.
    pub fn extras(&self, view: &View) -> Extras {
        let mut extras = Extras::default();
        match (&view.aerial, self.style) {
            (Some(source), Style::Aerial) => extras.add_aerial(source, 0),
            (Some(source), Style::Automatic) => extras.add_aerial(source, AERIAL_MIN_ZOOM),
            _ => {}
        }
        if self.shows_slopes {
            extras.add_slopes(&view.regions);
        }
        extras
    }

    /// Returns a callback that applies `change` to a copy of these choices, and passes that to
    /// `on_change`.
    fn editor<T: 'static>(
        &self,
        on_change: &Callback<Self>,
        change: fn(&mut Self, T),
    ) -> Callback<T> {
        let current = self.clone();
        on_change.reform(move |value| {
            let mut next = current.clone();
            change(&mut next, value);
            next
        })
    }

    /// Renders the controls for these choices.
    pub fn form(&self, view: &View, on_change: &Callback<Self>) -> Html {
        let mut styles = vec![
            (Style::Automatic, t!("automatic")),
            (Style::Basic, t!("style-basic")),
            (Style::Tourist, t!("style-tourist")),
            (Style::Winter, t!("style-winter")),
        ];
        if view.aerial.is_some() {
            styles.push((Style::Aerial, t!("style-aerial")));
        }
        let on_style = self.editor(on_change, |next, style| next.style = style);

        // The grid's toggle is in one row with the kinds of participant, and has the value `None`.
        let kinds = Participant::ALL.iter().map(|&kind| {
            (
                Some(kind),
                word("participant", kind),
                !self.hidden.contains(&kind),
            )
        });
        let shown = kinds.chain([(None, t!("search-grid"), self.shows_grid)]);
        let on_shown = self.editor(on_change, |next, (kind, is_on)| match kind {
            Some(kind) => toggle(&mut next.hidden, kind),
            None => next.shows_grid = is_on,
        });

        let on_slopes = self.editor(on_change, |next, is_on| next.shows_slopes = is_on);
        let on_all_trails = self.editor(on_change, |next, is_on| {
            next.shows_all_trails = is_on;
            next.toggled = Vec::new();
        });
        let lengths = [1, 6, 12, 24].map(|hours| (hours, format!("{hours} h")));
        let on_length = self.editor(on_change, |next, hours| next.hours = hours);

        html! {
            <>
                {choice(t!("base-map"), styles, Some(self.style), &on_style)}
                {toggles(t!("show"), shown, &on_shown)}
                {switch(t!("slopes"), self.shows_slopes, on_slopes)}
                if self.shows_slopes {
                    {slope_legend()}
                }
                {switch(t!("trails"), self.shows_all_trails, on_all_trails)}
                {choice(t!("trail-length"), lengths, Some(self.hours), &on_length)}
                <ThemeChoice />
            </>
        }
    }
}
