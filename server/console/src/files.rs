//! Files to and from the commander's computer.

use stopa_domain::FileId;
use stopa_ui::{browser, format, language, net, t};
use wasm_bindgen::JsCast;
use web_sys::{File, HtmlAnchorElement, HtmlInputElement, Url};
use yew::prelude::*;

use crate::desk::Desk;

/// A button that asks for one or more files.
pub fn picker(
    name: &'static str,
    label: String,
    accept: &'static str,
    multiple: bool,
    on_pick: Callback<Vec<File>>,
) -> Html {
    let onchange = move |event: Event| {
        let Some(input) = event.target_dyn_into::<HtmlInputElement>() else { return };
        let files: Vec<_> =
            input.files().iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect();
        // Or the same file could not be chosen twice.
        input.set_value("");
        if !files.is_empty() {
            on_pick.emit(files);
        }
    };
    html! { <label class="button picker">{label}<input type="file" {name} {accept} {multiple} {onchange} /></label> }
}

pub fn in_query(text: &str) -> String {
    js_sys::encode_uri_component(text).into()
}

pub fn save(name: &str, content: &[u8]) -> Option<()> {
    let link: HtmlAnchorElement = web_sys::window()?.document()?.create_element("a").ok()?.dyn_into().ok()?;
    let url = browser::object_url(content, "application/octet-stream")?;
    link.set_href(&url);
    link.set_download(name);
    link.click();
    gloo_timers::callback::Timeout::new(60_000, move || drop(Url::revoke_object_url(&url))).forget();
    Some(())
}

/// A button's callback that saves one of the search's files. `route` may have a query.
pub fn on_download(desk: &Desk, route: String) -> Callback<MouseEvent> {
    desk.on(move |desk, _| {
        let reader = format!(
            "language={}&utc_offset_minutes={}",
            language::current().code(),
            format::utc_offset_minutes(desk.now)
        );
        let (route, token) = (
            format!("{}{}{reader}", desk.route(&route), if route.contains('?') { '&' } else { '?' }),
            desk.api.token.clone(),
        );
        desk.wait(t!("making-file"), async move { net::file(&route[1..], &token).await }, |_, (name, content)| {
            _ = save(&name, &content)
        });
    })
}

#[derive(Properties, PartialEq)]
pub struct PhotoProps {
    pub desk: Desk,
    pub file: FileId,
}

/// An image's own request could not carry the token.
#[component]
pub fn Photo(PhotoProps { desk, file }: &PhotoProps) -> Html {
    let url = use_state(|| None);
    use_effect_with((desk.route(&format!("/files/{file}")), desk.api.token.clone(), url.setter()), |wanted| {
        let (route, token, url) = wanted.clone();
        wasm_bindgen_futures::spawn_local(async move {
            url.set(
                net::file(&route[1..], &token)
                    .await
                    .ok()
                    .and_then(|(_, content)| browser::object_url(&content, "image/jpeg")),
            );
        });
    });
    use_effect_with((*url).clone(), |url| {
        let url = url.clone();
        move || drop(url.as_deref().map(Url::revoke_object_url))
    });
    html! { if let Some(src) = (*url).clone() { <img class="photo" {src} alt={t!("photo")} /> } }
}
