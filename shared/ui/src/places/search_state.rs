//! What has been typed and highlighted in the search box.

use std::rc::Rc;

use stopa_domain::Position;
use stopa_protocol::PlaceQuery;
use yew::Reducible;

use crate::map;

/// The most places in the list.
const MAX_RESULTS: usize = 8;

/// The state of the search box.
#[derive(Clone, Default, PartialEq)]
pub struct SearchState {
    pub text: String,
    /// The map's centre as it was at the first key, since the map then follows the results.
    centre: Option<Position>,
    pub selected: Option<usize>,
    pub is_open: bool,
    /// Whether Enter, or leaving the field after coordinates, has chosen from an answer that may
    /// not be here yet.
    pub is_choosing: bool,
    /// How often this text has been asked for again, after a failure.
    pub attempt: u32,
}

/// What has happened in the box.
pub enum Action {
    /// The text has been changed to this.
    Type(String),
    /// A key was pressed while the list had `count` lines.
    Press { key: String, count: usize },
    /// The field has lost the focus.
    Leave,
    /// The place with this label has been chosen.
    Choose(String),
    /// The question has got no answer.
    Fail,
    /// The user asks again.
    Retry,
}

impl SearchState {
    pub fn query(&self) -> PlaceQuery {
        PlaceQuery {
            q: self.text.clone(),
            within: None,
            limit: Some(MAX_RESULTS),
            lat: self.centre.map(Position::lat),
            lon: self.centre.map(Position::lon),
        }
    }

    /// Handles Escape, Enter, or the arrow up or down.
    fn press(&mut self, key: &str, count: usize) {
        let index = self.selected.unwrap_or(0);
        match key {
            "Escape" => {
                self.is_open = false;
                self.is_choosing = false;
            }
            "Enter" => self.is_choosing = self.is_open,
            _ if !self.is_open || count == 0 => self.is_open = true,
            "ArrowDown" => self.selected = Some((index + 1) % count),
            _ => self.selected = Some((index + count - 1) % count),
        }
    }

    /// Closes the list, unless a choice is under way. Typed coordinates count as a choice.
    fn leave(&mut self) {
        if self.is_open && stopa_coordinates::parse(&self.text).is_ok() {
            self.is_choosing = true;
        }
        if !self.is_choosing {
            self.is_open = false;
        }
    }
}

impl Reducible for SearchState {
    type Action = Action;

    fn reduce(mut self: Rc<Self>, action: Action) -> Rc<Self> {
        let state = Rc::make_mut(&mut self);
        match action {
            Action::Type(text) => {
                let centre = if state.is_open { state.centre } else { None };
                *state = Self {
                    text,
                    centre: centre.or_else(map::centre),
                    is_open: true,
                    ..Self::default()
                };
            }
            Action::Press { key, count } => state.press(&key, count),
            Action::Leave => state.leave(),
            Action::Choose(text) => {
                *state = Self {
                    text,
                    ..Self::default()
                }
            }
            // Or an answer that came when the connection is back would be chosen by itself.
            Action::Fail => state.is_choosing = false,
            Action::Retry => {
                state.attempt += 1;
                state.is_open = true;
            }
        }
        self
    }
}
