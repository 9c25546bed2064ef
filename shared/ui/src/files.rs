//! Files to and from the user's device, and photos from the server.

use wasm_bindgen::JsCast;
use web_sys::{File, HtmlAnchorElement, HtmlInputElement, Url};
use yew::prelude::*;

use crate::net::Loader;
use crate::{browser, t};

/// A button that asks for one or more files.
pub fn picker(
    name: &'static str,
    label: String,
    accept: &'static str,
    multiple: bool,
    on_pick: Callback<Vec<File>>,
) -> Html {
    html! { <label class="button picker">{label}<input type="file" {name} {accept} {multiple} onchange={on_chosen(on_pick)} /></label> }
}

/// A button that asks for a folder, and gives all files in it and below it.
pub fn folder_picker(name: &'static str, label: String, on_pick: Callback<Vec<File>>) -> Html {
    html! { <label class="button picker">{label}<input type="file" {name} webkitdirectory=true onchange={on_chosen(on_pick)} /></label> }
}

fn on_chosen(on_pick: Callback<Vec<File>>) -> impl Fn(Event) {
    move |event: Event| {
        let Some(input) = event.target_dyn_into::<HtmlInputElement>() else {
            return;
        };
        let files: Vec<_> = input
            .files()
            .iter()
            .flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)))
            .collect();
        // Or the same file could not be chosen twice.
        input.set_value("");
        if !files.is_empty() {
            on_pick.emit(files);
        }
    }
}

pub fn save(name: &str, content: &[u8]) -> Option<()> {
    let link: HtmlAnchorElement = web_sys::window()?
        .document()?
        .create_element("a")
        .ok()?
        .dyn_into()
        .ok()?;
    let url = browser::object_url(content, "application/octet-stream")?;
    link.set_href(&url);
    link.set_download(name);
    link.click();
    gloo_timers::callback::Timeout::new(60_000, move || drop(Url::revoke_object_url(&url)))
        .forget();
    Some(())
}

#[derive(Properties, PartialEq)]
pub struct PhotoProps {
    pub loader: Loader,
    pub route: String,
}

/// An image's own request could not carry the token.
#[component]
pub fn Photo(PhotoProps { loader, route }: &PhotoProps) -> Html {
    // None while it loads.
    let url = use_state(|| None::<Option<String>>);
    let tries = use_state(|| 0);
    use_effect_with(
        (loader.clone(), route.clone(), url.setter(), *tries),
        |(loader, route, url, _)| {
            let photo = loader.emit(route.clone());
            let url = url.clone();
            wasm_bindgen_futures::spawn_local(async move {
                url.set(Some(
                    photo
                        .await
                        .and_then(|jpeg| browser::object_url(&jpeg, "image/jpeg")),
                ))
            });
        },
    );
    use_effect_with((*url).clone().flatten(), |url| {
        let url = url.clone();
        move || drop(url.as_deref().map(Url::revoke_object_url))
    });
    match (*url).clone() {
        Some(Some(src)) => html! { <img class="photo" {src} alt={t!("photo")} /> },
        Some(None) => {
            html! { <button type="button" onclick={move |_| tries.set(*tries + 1)}>{t!("photo-retry")}</button> }
        }
        None => crate::controls::waiting(t!("loading")),
    }
}
