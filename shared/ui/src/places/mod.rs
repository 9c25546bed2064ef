//! The locator on the screen: the search box, and a position's words and height.

mod candidates;
mod height;
mod search_box;
mod search_state;
mod shortcuts;

use futures::future::abortable;
use serde::de::DeserializeOwned;
use stopa_domain::Position;
use stopa_protocol::{Description, OFFLINE_ROUTE_PREFIX, PlaceQuestion};
use yew::prelude::*;

pub use self::candidates::Candidates;
pub use self::height::Height;
pub use self::search_box::PlaceBox;
pub use self::shortcuts::Shortcut;
use crate::language::current;
use crate::language::use_language;
use crate::net::Loader;

#[doc(hidden)]
pub use self::InWordsProps as Props;

/// How far a position must move before it is described anew, so that not every step of a team asks.
const ASK_AGAIN_METRES: f64 = 25.0;
/// How far from the position that they were found for the last words are still shown.
const STILL_VALID_METRES: f64 = 50.0;

/// Where questions about places are sent. Both UIs provide this as a context.
#[derive(Clone, PartialEq)]
pub struct Places {
    pub loader: Loader,
    /// Whether there are a phone's offline maps to ask, which answer at once.
    pub has_offline_maps: bool,
    pub is_online: bool,
}

impl Places {
    /// Returns the routes to ask, in order: that of the offline maps, and the server's.
    fn routes(&self, question: &PlaceQuestion) -> Vec<String> {
        let mut routes = Vec::new();
        if self.has_offline_maps
            && let Ok(json) = serde_json::to_string(question)
        {
            routes.push(format!("{OFFLINE_ROUTE_PREFIX}{json}"));
        }
        if self.is_online {
            routes.push(server_route(question));
        }
        routes
    }
}

fn server_route(question: &PlaceQuestion) -> String {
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

/// What has come of the questions so far.
struct Answers<T> {
    /// The latest answer, with the question that it is to.
    latest: UseStateHandle<Option<(PlaceQuestion, T)>>,
    /// Whether the present question has got no answer.
    has_failed: bool,
}

/// Asks `question`, and again whenever `attempt` changes.
///
/// The server's answer, which knows more, replaces that of the offline maps.
#[hook]
fn use_answer<T: DeserializeOwned + 'static>(
    question: Option<PlaceQuestion>,
    attempt: u32,
) -> Answers<T> {
    let latest = use_state(|| None);
    let failed = use_state_eq(|| false);
    let places = use_context::<Places>();
    let setters = (latest.setter(), failed.setter());
    use_effect_with((question, places, attempt), move |(question, places, _)| {
        let (latest, failed) = setters;
        let asked = question.clone().zip(places.clone());
        failed.set(false);
        let (asking, handle) = abortable(async move {
            let Some((question, places)) = asked else {
                return latest.set(None);
            };
            let mut is_answered = false;
            for route in places.routes(&question) {
                let json = places.loader.emit(route).await;
                if let Some(found) = json.and_then(|json| serde_json::from_slice(&json).ok()) {
                    latest.set(Some((question.clone(), found)));
                    is_answered = true;
                }
            }
            // The results of another text must not be taken for this one's.
            if !is_answered && matches!(question, PlaceQuestion::Locate(_)) {
                latest.set(None);
            }
            failed.set(!is_answered);
        });
        wasm_bindgen_futures::spawn_local(async { asking.await.unwrap_or(()) });
        move || handle.abort()
    });
    Answers {
        latest,
        has_failed: *failed,
    }
}

#[derive(Properties, PartialEq)]
pub struct InWordsProps {
    pub position: Position,
}

/// A position in words, such as "320 m north-east of Sněžka". It is empty where no place is near.
#[component]
pub fn InWords(&InWordsProps { position }: &InWordsProps) -> Html {
    use_language();
    let asked = use_mut_ref(|| position);
    asked.replace_with(|&mut old| {
        if old.distance_to(position).0 < ASK_AGAIN_METRES {
            old
        } else {
            position
        }
    });
    let question = PlaceQuestion::Describe(*asked.borrow());
    let answer = use_answer::<Option<Description>>(Some(question), 0).latest;

    // While a team walks, the last words stay until the next come. Those of another place must not.
    let is_near = |asked: &PlaceQuestion| match asked {
        PlaceQuestion::Describe(old) => old.distance_to(position).0 < STILL_VALID_METRES,
        PlaceQuestion::Locate(_) => false,
    };
    let words = answer
        .as_ref()
        .filter(|(asked, _)| is_near(asked))
        .and_then(|(_, found)| found.as_ref())
        .map(|description| current().whereabouts(description));
    html! { <span class="in-words">{words}</span> }
}
