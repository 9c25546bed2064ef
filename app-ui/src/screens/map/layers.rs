//! What the handler has chosen to see on the map.

use serde::{Deserialize, Serialize};
use stopa_domain::{Participant, UserId};
use stopa_protocol::Presence;
use stopa_sync::View;
use stopa_ui::controls::{choice, toggles};
use stopa_ui::language::word;
use stopa_ui::map::{Extras, MapStyle};
use stopa_ui::{browser, t};
use yew::prelude::*;

const SETTING: &str = "stopa-layers";
/// From here on, the automatic style is the aerial one.
const CLOSEST_ZOOM: u8 = 17;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Style {
    Automatic,
    Basic,
    Tourist,
    Winter,
    Aerial,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Layers {
    style: Style,
    pub shows_grid: bool,
    pub hidden: Vec<Participant>,
    pub hours: u8,
    shows_all_trails: bool,
    /// The teams whose trails are the other way round.
    #[serde(skip)]
    toggled: Vec<UserId>,
}

fn toggle<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if list.contains(&item) {
        list.retain(|other| *other != item)
    } else {
        list.push(item)
    }
}

impl Layers {
    pub fn stored() -> Self {
        let usual = Self {
            style: Style::Automatic,
            shows_grid: false,
            hidden: Vec::new(),
            hours: 6,
            shows_all_trails: false,
            toggled: Vec::new(),
        };
        browser::setting(SETTING)
            .and_then(|json| serde_json::from_str(&json).ok())
            .unwrap_or(usual)
    }

    pub fn store(self) -> Self {
        browser::set_setting(SETTING, serde_json::to_string(&self).ok().as_deref());
        self
    }

    pub fn traces(&self, team: &Presence) -> bool {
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

    pub fn extras(&self, view: &View) -> Extras {
        let mut extras = Extras::default();
        match (&view.aerial, self.style) {
            (Some(source), Style::Aerial) => extras.add_aerial(source, 0),
            (Some(source), Style::Automatic) => extras.add_aerial(source, CLOSEST_ZOOM),
            _ => {}
        }
        extras
    }

    fn on<T: 'static>(&self, on_change: &Callback<Self>, change: fn(&mut Self, T)) -> Callback<T> {
        let present = self.clone();
        on_change.reform(move |value| {
            let mut next = present.clone();
            change(&mut next, value);
            next
        })
    }

    pub fn form(&self, view: &View, on_change: &Callback<Self>) -> Html {
        let styles = [
            (Style::Automatic, t!("automatic")),
            (Style::Basic, t!("style-basic")),
            (Style::Tourist, t!("style-tourist")),
            (Style::Winter, t!("style-winter")),
        ];
        let styles = styles.into_iter().chain(
            view.aerial
                .as_ref()
                .map(|_| (Style::Aerial, t!("style-aerial"))),
        );
        let kinds = Participant::ALL.iter().map(|&kind| {
            (
                Some(kind),
                word("participant", kind),
                !self.hidden.contains(&kind),
            )
        });
        let switch = self.on(on_change, |next, (kind, is_on)| match kind {
            Some(kind) => toggle(&mut next.hidden, kind),
            None => next.shows_grid = is_on,
        });
        let all_trails = self.on(on_change, |next, ((), is_on)| {
            next.shows_all_trails = is_on;
            next.toggled = Vec::new();
        });
        html! {
            <>
                {choice(t!("base-map"), styles, Some(self.style), &self.on(on_change, |next, style| next.style = style))}
                {toggles(t!("show"), kinds.chain([(None, t!("search-grid"), self.shows_grid)]), &switch)}
                {toggles(t!("trails"), [((), t!("all-trails"), self.shows_all_trails)], &all_trails)}
                {choice(t!("trail-length"), [1, 6, 12, 24].map(|hours| (hours, format!("{hours} h"))), Some(self.hours), &self.on(on_change, |next, hours| next.hours = hours))}
            </>
        }
    }
}
