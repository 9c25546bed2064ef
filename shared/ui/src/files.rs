//! Files to and from the user's device, and photos from the server.

use gloo_timers::callback::Timeout;
use wasm_bindgen::JsCast;
use web_sys::{File, HtmlAnchorElement, HtmlInputElement, Url};
use yew::prelude::*;

use crate::language::use_language;
use crate::net::Loader;
use crate::{browser, t};

/// How long the address of a saved file stays valid, for the browser to read it.
const DOWNLOAD_URL_LIFETIME_MS: u32 = 60_000;

/// Renders a button that asks for one or more files.
pub fn picker(
    name: &'static str,
    label: String,
    accept: &'static str,
    multiple: bool,
    on_pick: Callback<Vec<File>>,
) -> Html {
    html! {
        <label class="button picker">
            {label}
            <input type="file" {name} {accept} {multiple} onchange={on_chosen(on_pick)} />
        </label>
    }
}

/// Renders a button that asks for a folder, and gives all files in it and below it.
pub fn folder_picker(name: &'static str, label: String, on_pick: Callback<Vec<File>>) -> Html {
    html! {
        <label class="button picker">
            {label}
            <input type="file" {name} webkitdirectory=true onchange={on_chosen(on_pick)} />
        </label>
    }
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

/// Has the browser save `content` as a file called `name`.
pub fn save(name: &str, content: &[u8]) -> Option<()> {
    let document = web_sys::window()?.document()?;
    let link: HtmlAnchorElement = document.create_element("a").ok()?.dyn_into().ok()?;
    let url = browser::object_url(content, "application/octet-stream")?;
    link.set_href(&url);
    link.set_download(name);
    link.click();

    let revoke = move || {
        Url::revoke_object_url(&url).ok();
    };
    Timeout::new(DOWNLOAD_URL_LIFETIME_MS, revoke).forget();
    Some(())
}

#[derive(Properties, PartialEq)]
pub struct PhotoProps {
    pub loader: Loader,
    pub route: String,
}

#[derive(Clone, PartialEq)]
enum PhotoSource {
    Loading,
    /// The photo is in memory, at this `blob:` address.
    Ready(String),
    Failed,
}

/// A photo from the server. It comes through the loader, since an `<img>` cannot send the token.
#[component]
pub fn Photo(PhotoProps { loader, route }: &PhotoProps) -> Html {
    use_language();
    let source = use_state(|| PhotoSource::Loading);
    let tries = use_state(|| 0);
    use_effect_with(
        (loader.clone(), route.clone(), source.setter(), *tries),
        |(loader, route, source, _)| {
            let request = loader.emit(route.clone());
            let source = source.clone();
            wasm_bindgen_futures::spawn_local(async move {
                let jpeg = request.await;
                let url = jpeg.and_then(|jpeg| browser::object_url(&jpeg, "image/jpeg"));
                source.set(url.map_or(PhotoSource::Failed, PhotoSource::Ready));
            });
        },
    );
    use_effect_with((*source).clone(), |source| {
        let source = source.clone();
        move || {
            if let PhotoSource::Ready(url) = source {
                Url::revoke_object_url(&url).ok();
            }
        }
    });

    match (*source).clone() {
        PhotoSource::Ready(src) => html! { <img class="photo" {src} alt={t!("photo")} /> },
        PhotoSource::Failed => {
            html! {
                <button type="button" onclick={move |_| tries.set(*tries + 1)}>
                    {t!("photo-retry")}
                </button>
            }
        }
        PhotoSource::Loading => crate::controls::waiting(t!("loading")),
    }
}
