//! Changing the current search's details.

use stopa_protocol::requests::{DetailsChange, EditDetails};
use yew::Callback;

use super::ConsoleContext;

impl ConsoleContext {
    /// Changes one part of the current search's details. The server refuses it if a colleague has
    /// changed that part meanwhile.
    pub fn change_details(&self, change: DetailsChange) {
        self.change_details_then(change, |_| {});
    }

    /// Like [`Self::change_details`], and calls `then` once the change is saved.
    pub fn change_details_then(&self, change: DetailsChange, then: impl FnOnce(&Self) + 'static) {
        let Some(search) = self.search() else { return };
        let edit = self.saves.recent_patches().edit(search, &change);
        let request = EditDetails { search: search.id };
        self.save_then(request, &edit, |console, _| then(console));
    }

    /// Returns a callback that turns its value into a change of the details, and saves that.
    pub fn on_details_change<T: 'static>(
        &self,
        change: impl Fn(T) -> DetailsChange + 'static,
    ) -> Callback<T> {
        self.callback(move |console, value| console.change_details(change(value)))
    }
}
