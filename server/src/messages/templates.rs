//! The push that warns a team of a danger or an unanswered SOS.

use stopa_domain::{DeviceId, MessageId};
use stopa_protocol::Delivery;
use stopa_texts::{Language, text};

use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::delivery::channels::Outgoing;
use crate::delivery::compose::{marked, push, push_target, reachable, search_and_page};
use crate::messages::db;

/// A push cannot be taken back, so one that has waited longer is dropped. The message still comes with the connection.
const WARNING_LIFETIME: std::time::Duration = std::time::Duration::from_secs(15 * 60);

/// The push for one phone, or None if the warning no longer holds. It names nobody: the app shows who and where.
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
    let holds = search.is_open() && page.state.has_joined() && message.alarms_teams(now());
    if !holds || reachable(conn, page.user).await?.is_none() {
        return Ok(None);
    }
    let Some(to) = push_target(conn, delivery, page.user, device).await? else {
        return Ok(None);
    };
    let language = Language::of(&to.language);
    let title = marked(language, &search, language.warning(&message));
    let words = (title, text!(language, "push-warning-body"));
    Ok(Some(push(
        delivery,
        to,
        (page.id, page.round),
        now() + WARNING_LIFETIME,
        words,
    )))
}
