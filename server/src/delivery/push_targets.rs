//! Registering the address at which a push service reaches a phone.

use stopa_domain::{Channel, SessionId};
use stopa_protocol::{ErrorCode, PushTarget};
use stopa_texts::Language;

use crate::base::db::Tx;
use crate::base::error::{Result, refused};
use crate::delivery::{DeliveriesState, db};

const MAX_ADDRESS_BYTES: usize = 2048;

/// Stores a phone's push address and the language of its pushes. It refuses an address to which no
/// push could be sent.
pub async fn register(
    state: &DeliveriesState,
    tx: &mut Tx,
    session: SessionId,
    target: &PushTarget,
    language: &str,
) -> Result<()> {
    if !(1..=MAX_ADDRESS_BYTES).contains(&target.address().len()) {
        return Err(refused(
            ErrorCode::BadRequest,
            "the push address is empty or too long",
        ));
    }
    if target.channel() == Channel::WebPush {
        // A trial encryption shows whether the service is allowed and the keys are valid.
        state
            .senders
            .web_push
            .encrypt(target, b"trial")
            .map_err(|cause| refused(ErrorCode::BadRequest, cause))?;
    }
    Ok(db::push_targets::set(tx, session, target, Language::of(language).code()).await?)
}
