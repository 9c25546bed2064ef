//! The push that warns a team of a danger or an unanswered SOS.

use std::time::Duration;

use stopa_domain::{DeviceId, MessageId};
use stopa_protocol::Delivery;
use stopa_texts::{Language, text};

use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::delivery::channels::Outgoing;
use crate::delivery::compose::{
    presence_if_reachable, push, push_target, search_and_page, title_with_kind,
};
use crate::messages::db;

/// How long a warning's push may wait before it is dropped, since a push cannot be taken back. The
/// message itself still comes with the connection.
const WARNING_LIFETIME: Duration = Duration::from_secs(15 * 60);

/// Returns the warning's push for one phone, or `None` if the warning no longer holds. It names
/// nobody: the app shows who and where.
pub async fn warning_push(
    conn: &mut Conn,
    delivery: &Delivery,
    device: DeviceId,
    message: MessageId,
) -> Result<Option<Outgoing>> {
    let Some((search, page)) = search_and_page(conn, delivery).await? else {
        return Ok(None);
    };
    let Some(message) = db::get(conn, message).await? else {
        return Ok(None);
    };
    let still_holds =
        search.may_have_teams_out(now()) && page.state.has_joined() && message.alarms_teams(now());
    if !still_holds || presence_if_reachable(conn, page.user).await?.is_none() {
        return Ok(None);
    }
    let Some(to) = push_target(conn, delivery, page.user, device).await? else {
        return Ok(None);
    };
    let language = Language::of(&to.language);
    let title = title_with_kind(language, &search, language.warning(&message));
    let words = (title, text!(language, "push-warning-body"));
    let expires_at = now() + WARNING_LIFETIME;
    let outgoing = push(delivery, to, (page.id, page.round), expires_at, words);
    Ok(Some(outgoing))
}
