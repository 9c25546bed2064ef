//! A QR code that logs a phone in.

use qrcode::{Color, QrCode};
use stopa_domain::{SearchId, UserId};
use stopa_protocol::Invitation;
use stopa_protocol::requests::{InvitePerson, RenewGuestInvitation, ShowGuestInvitation};
use stopa_ui::controls::{Button, Confirm, Tone, notice, setter};
use stopa_ui::{icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;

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
    pub console: ConsoleContext,
    pub invitee: Invitee,
}

/// A button that asks for an invitation, and then the invitation's QR code.
#[component]
pub fn Invite(InviteProps { console, invitee }: &InviteProps) -> Html {
    let invitee = *invitee;
    // With its invitee, so that one person's code is never shown as another's.
    let answer = use_state(|| None::<(Invitee, String)>);
    let link = (*answer)
        .clone()
        .filter(|(owner, _)| *owner == invitee)
        .map(|(_, link)| link);
    let frame = use_node_ref();
    use_effect_with((frame.clone(), link.clone()), |(frame, link)| {
        if let Some(frame) = frame.cast::<web_sys::Element>()
            && link.is_some()
        {
            frame.scroll_into_view_with_bool(true);
        }
    });

    let on_answer = setter(&answer);
    let request = console.callback(move |console, is_renewal: bool| {
        let on_answer = on_answer.clone();
        let show = move |_: &ConsoleContext, Invitation { link }: Invitation| {
            on_answer.emit(Some((invitee, link)));
        };
        match invitee {
            Invitee::Guests(search) if is_renewal => {
                console.save_then(RenewGuestInvitation { search }, &(), show);
            }
            Invitee::Guests(search) => console.save_then(ShowGuestInvitation { search }, &(), show),
            Invitee::Member(person) => console.save_then(InvitePerson { person }, &(), show),
        }
    });
    let is_for_guests = matches!(invitee, Invitee::Guests(_));
    let (label, hint) = if is_for_guests {
        (t!("show-guest-code"), t!("guest-code-hint"))
    } else {
        (t!("invite"), t!("invite-hint"))
    };
    html! {
        <div class="invitation stack" ref={frame}>
            if let Some(link) = link {
                {qr_code(&link)}
                <small><code>{link.clone()}</code></small>
                <p class="hint">{hint}</p>
                if link.contains("//127.") || link.contains("//localhost") {
                    {notice(Tone::Warning, t!("link-is-local"))}
                }
                if is_for_guests {
                    <Confirm label={t!("renew-guest-code")} icon={icon!("refresh-cw")}
                        question={t!("renew-guest-code-question")} answer={t!("renew-guest-code-confirm")}
                        on_confirm={request.reform(|()| true)} />
                }
            } else {
                <Button {label} icon={icon!("qr-code")} onclick={request.reform(|_| false)} />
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
