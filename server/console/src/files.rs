//! Files to and from the commander's computer.

pub use stopa_ui::files::{picker, save};
use stopa_ui::{format, language, net, t};
use yew::prelude::*;

use crate::desk::Desk;

pub fn in_query(text: &str) -> String {
    js_sys::encode_uri_component(text).into()
}

/// A button's callback that saves one of the search's files. `route` may have a query.
pub fn on_download(desk: &Desk, route: String) -> Callback<MouseEvent> {
    on_download_from(desk, desk.route(&route))
}

pub fn on_download_from(desk: &Desk, route: String) -> Callback<MouseEvent> {
    desk.on(move |desk, _| {
        let reader = format!(
            "language={}&utc_offset_minutes={}",
            language::current().code(),
            format::utc_offset_minutes(desk.now)
        );
        let route = format!(
            "{route}{}{reader}",
            if route.contains('?') { '&' } else { '?' }
        );
        let token = desk.api.token.clone();
        desk.wait(
            t!("making-file"),
            async move { net::file(&route[1..], &token).await },
            |_, (name, content)| _ = save(&name, &content),
        );
    })
}
