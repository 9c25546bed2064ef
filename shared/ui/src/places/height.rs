//! A position's height above the sea.

use futures::future::abortable;
use stopa_domain::{Metres, Position};
use yew::prelude::*;

use crate::language::use_language;
use crate::{map, t};

#[derive(Properties, PartialEq)]
pub struct HeightProps {
    pub position: Position,
}

/// A position's height, such as "1602 m a.s.l.". It is empty where the map has no terrain.
#[component]
pub fn Height(&HeightProps { position }: &HeightProps) -> Html {
    use_language();
    let found = use_state(|| None::<(Position, Metres)>);
    let setter = found.setter();
    use_effect_with(position, move |&position| {
        let (reading, handle) = abortable(async move {
            let height = map::height_at(position).await;
            setter.set(height.map(|height| (position, height)));
        });
        wasm_bindgen_futures::spawn_local(async { reading.await.unwrap_or(()) });
        move || handle.abort()
    });

    let text = found
        .filter(|&(asked, _)| asked == position)
        .map(|(_, height)| t!("above-sea", metres = (height.0.round() as i32).to_string()));
    html! { <span class="height">{text}</span> }
}
