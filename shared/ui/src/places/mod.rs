//! The locator on the screen: the search box, and a position in words.

mod search_box;

use futures::future::abortable;
use serde::de::DeserializeOwned;
use stopa_domain::Position;
use stopa_protocol::{Description, OFFLINE, PlaceQuestion};
use yew::prelude::*;

pub use self::search_box::{Candidates, PlaceBox};
use crate::language::current;
use crate::net::Loader;

/// Whom to ask. Both UIs provide it as a context.
#[derive(Clone, PartialEq)]
pub struct Places {
    pub loader: Loader,
    /// A phone's, which answer at once.
    pub has_offline_maps: bool,
    pub is_online: bool,
}

fn route(question: &PlaceQuestion) -> String {
    match question {
        PlaceQuestion::Describe(position) => {
            format!("describe?lat={}&lon={}", position.lat(), position.lon())
        }
        PlaceQuestion::Locate(query) => {
            let near = query
                .lat
                .zip(query.lon)
                .map(|(lat, lon)| format!("&lat={lat}&lon={lon}"))
                .unwrap_or_default();
            format!(
                "locate?q={}&limit={}{near}",
                js_sys::encode_uri_component(&query.q),
                query.limit.unwrap_or(1)
            )
        }
    }
}

/// The latest answer, and the question that it is to. The server's, which knows more, follows that of the offline maps.
#[hook]
fn use_answer<T: DeserializeOwned + 'static>(
    question: Option<PlaceQuestion>,
) -> UseStateHandle<Option<(PlaceQuestion, T)>> {
    let answer = use_state(|| None);
    let places = use_context::<Places>();
    use_effect_with((question, places, answer.setter()), |wanted| {
        let (question, places, answer) = wanted.clone();
        let (asking, handle) = abortable(async move {
            let Some((question, places)) = question.zip(places) else {
                return answer.set(None);
            };
            let offline = serde_json::to_string(&question)
                .ok()
                .filter(|_| places.has_offline_maps)
                .map(|json| format!("{OFFLINE}{json}"));
            for route in offline
                .into_iter()
                .chain(places.is_online.then(|| route(&question)))
            {
                if let Some(found) = places
                    .loader
                    .emit(route)
                    .await
                    .and_then(|json| serde_json::from_slice(&json).ok())
                {
                    answer.set(Some((question.clone(), found)));
                }
            }
        });
        wasm_bindgen_futures::spawn_local(async { asking.await.unwrap_or(()) });
        move || handle.abort()
    });
    answer
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub position: Position,
}

/// Such as "320 m north-east of Sněžka". It says nothing where no place is near.
#[component]
pub fn InWords(&Props { position }: &Props) -> Html {
    // Not at each step of each team.
    let asked = use_mut_ref(|| position);
    asked.replace_with(|&mut old| {
        if old.distance_to(position).0 < 25.0 {
            old
        } else {
            position
        }
    });
    let answer = use_answer::<Option<Description>>(Some(PlaceQuestion::Describe(*asked.borrow())));
    // While a team walks, the last words stay until the next come. Those of another place must not.
    let is_near = |asked: &PlaceQuestion| matches!(asked, PlaceQuestion::Describe(old) if old.distance_to(position).0 < 50.0);
    let words = answer
        .as_ref()
        .filter(|(asked, _)| is_near(asked))
        .and_then(|(_, found)| found.as_ref());
    html! { <span class="in-words">{words.map(|own| current().whereabouts(own))}</span> }
}
