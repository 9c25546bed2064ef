//! A QR code that logs a phone in.

use qrcode::{Color, QrCode};
use stopa_protocol::{Invitation, Problem};
use stopa_ui::controls::failure;
use stopa_ui::language::explain;
use stopa_ui::t;
use yew::prelude::*;

use crate::api::Api;

/// The blank border that a reader needs, in modules.
const QUIET_ZONE: usize = 4;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub api: Api,
    pub route: String,
    /// A search's code is the same until it is renewed. A member's is new each time.
    pub is_for_guests: bool,
}

#[component]
pub fn Invite(
    Props {
        api,
        route,
        is_for_guests,
    }: &Props,
) -> Html {
    let answer = use_state(|| None::<Result<Invitation, Problem>>);
    let frame = use_node_ref();
    use_effect_with((frame.clone(), (*answer).clone()), |(frame, answer)| {
        frame
            .cast::<web_sys::Element>()
            .filter(|_| answer.is_some())
            .inspect(|frame| frame.scroll_into_view_with_bool(false));
    });
    let ask = |method| {
        let api = api.clone();
        let route = route.clone();
        let answer = answer.setter();
        move |_| {
            let request = api.send(method, route.clone(), &());
            let answer = answer.clone();
            wasm_bindgen_futures::spawn_local(async move { answer.set(Some(request.await)) });
        }
    };
    let (method, action, hint) = if *is_for_guests {
        ("PUT", t!("show-guest-code"), t!("guest-code-hint"))
    } else {
        ("POST", t!("invite"), t!("invite-hint"))
    };
    html! {
        <div class="invitation stack" ref={frame}>
            if let Some(Ok(Invitation { link })) = &*answer {
                {picture(link)}
                <small><code>{link}</code></small>
                <p class="hint">{hint}</p>
                if link.contains("//127.") || link.contains("//localhost") {
                    <p class="notice">{t!("link-is-local")}</p>
                }
                if *is_for_guests {
                    <button type="button" onclick={ask("POST")}>{t!("renew-guest-code")}</button>
                }
            } else {
                <button type="button" onclick={ask(method)}>{action}</button>
                {answer.as_ref().and_then(|own| own.as_ref().err()).map(explain).map(failure)}
            }
        </div>
    }
}

fn picture(link: &str) -> Html {
    let Ok(code) = QrCode::new(link) else {
        return Html::default();
    };
    let width = code.width();
    let side = code.width() + 2 * QUIET_ZONE;
    let dark = code
        .to_colors()
        .into_iter()
        .enumerate()
        .filter(|(_, colour)| *colour == Color::Dark);
    let d: String = dark
        .map(|(index, _)| {
            format!(
                "M{} {}h1v1h-1z",
                index % width + QUIET_ZONE,
                index / width + QUIET_ZONE
            )
        })
        .collect();
    html! { <svg class="qr" role="img" aria-label={t!("qr-code")} viewBox={format!("0 0 {side} {side}")} shape-rendering="crispEdges"><path {d} /></svg> }
}
