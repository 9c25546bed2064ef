//! A QR code that logs a phone in.

use qrcode::{Color, QrCode};
use stopa_domain::{SearchId, UserId};
use stopa_protocol::requests::{InvitePerson, RenewGuestInvitation, ShowGuestInvitation};
use stopa_protocol::{Invitation, Problem};
use stopa_ui::controls::failure;
use stopa_ui::language::explain;
use stopa_ui::language::use_language;
use stopa_ui::t;
use yew::prelude::*;

use crate::api::Api;

/// The blank border that a reader needs, in modules.
const QUIET_ZONE_MODULES: usize = 4;

/// Whom an invitation is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Invitee {
    /// The guests of a search. Their code is the same until it is renewed.
    Guests(SearchId),
    /// A member, whose code is new each time.
    Member(UserId),
}

#[derive(Properties, PartialEq)]
pub struct InviteProps {
    pub api: Api,
    pub invitee: Invitee,
}

/// Makes a new invitation for a member, or fetches a search's invitation for guests. With
/// `is_renewal`, a new one replaces the guests' present one.
async fn request_invitation(
    api: &Api,
    invitee: Invitee,
    is_renewal: bool,
) -> Result<Invitation, Problem> {
    match invitee {
        Invitee::Guests(search) if is_renewal => {
            api.send(RenewGuestInvitation { search }, &()).await
        }
        Invitee::Guests(search) => api.send(ShowGuestInvitation { search }, &()).await,
        Invitee::Member(person) => api.send(InvitePerson { person }, &()).await,
    }
}

/// A button that asks for an invitation, and then the invitation's QR code.
#[component]
pub fn Invite(InviteProps { api, invitee }: &InviteProps) -> Html {
    use_language();
    let invitee = *invitee;
    let answer = use_state(|| None::<Result<Invitation, Problem>>);
    let frame = use_node_ref();
    use_effect_with((frame.clone(), (*answer).clone()), |(frame, answer)| {
        if let Some(frame) = frame.cast::<web_sys::Element>()
            && answer.is_some()
        {
            frame.scroll_into_view_with_bool(false);
        }
    });

    let on_request = |is_renewal: bool| {
        let api = api.clone();
        let answer = answer.setter();
        Callback::from(move |_: MouseEvent| {
            let api = api.clone();
            let answer = answer.clone();
            wasm_bindgen_futures::spawn_local(async move {
                answer.set(Some(request_invitation(&api, invitee, is_renewal).await));
            });
        })
    };
    let is_for_guests = matches!(invitee, Invitee::Guests(_));
    let (action, hint) = if is_for_guests {
        (t!("show-guest-code"), t!("guest-code-hint"))
    } else {
        (t!("invite"), t!("invite-hint"))
    };
    html! {
        <div class="invitation stack" ref={frame}>
            if let Some(Ok(Invitation { link })) = &*answer {
                {qr_code(link)}
                <small><code>{link}</code></small>
                <p class="hint">{hint}</p>
                if link.contains("//127.") || link.contains("//localhost") {
                    <p class="notice">{t!("link-is-local")}</p>
                }
                if is_for_guests {
                    <button type="button" onclick={on_request(true)}>{t!("renew-guest-code")}</button>
                }
            } else {
                <button type="button" onclick={on_request(false)}>{action}</button>
                {answer.as_ref().and_then(|outcome| outcome.as_ref().err()).map(explain).map(failure)}
            }
        </div>
    }
}

/// Draws a link as a QR code, or nothing if it is too long for one.
fn qr_code(link: &str) -> Html {
    let Ok(code) = QrCode::new(link) else {
        return Html::default();
    };
    let width = code.width();
    let side = code.width() + 2 * QUIET_ZONE_MODULES;
    let dark = code
        .to_colors()
        .into_iter()
        .enumerate()
        .filter(|(_, colour)| *colour == Color::Dark);
    let d: String = dark
        .map(|(index, _)| {
            format!(
                "M{} {}h1v1h-1z",
                index % width + QUIET_ZONE_MODULES,
                index / width + QUIET_ZONE_MODULES
            )
        })
        .collect();
    html! { <svg class="qr" role="img" aria-label={t!("qr-code")} viewBox={format!("0 0 {side} {side}")} shape-rendering="crispEdges"><path {d} /></svg> }
}
