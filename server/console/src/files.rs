//! Files to and from the commander's computer.

use stopa_protocol::requests::{NoBody, RawFile, Request};
pub use stopa_ui::files::{picker, save};
use stopa_ui::{format, language, t};
use yew::prelude::*;

use crate::context::ConsoleContext;

/// Returns a button's callback that downloads a file and saves it. `request` is given the user's
/// language and their offset from UTC in minutes.
pub fn on_download<R>(
    console: &ConsoleContext,
    request: impl Fn(&'static str, i64) -> R + 'static,
) -> Callback<MouseEvent>
where
    R: Request<Body = NoBody, Response = RawFile>,
{
    console.callback(move |console, _| {
        let utc_offset_minutes = format::utc_offset_minutes(console.now());
        let download = console
            .api
            .download(request(language::current().code(), utc_offset_minutes));
        console.spawn_with_progress(t!("making-file"), download, |_, (name, content)| {
            save(&name, &content);
        });
    })
}
