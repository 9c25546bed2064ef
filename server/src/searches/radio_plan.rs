//! Checking a search's radio plan: its channels, and the meanings of status messages.

use stopa_domain::radio::{RadioError, check_statuses};
use stopa_protocol::{ErrorCode, RadioPlan};

use crate::base::error::{Error, Result, refused};
use crate::base::language::{self, say};
use crate::base::text;
use crate::base::text::MAX_LINE_CHARS;

const MAX_CHANNELS: usize = 40;

/// Returns the refusal that tells a client of a radio error.
pub fn refusal(error: RadioError) -> Error {
    refused(ErrorCode::BadTable, language::current().radio_error(error))
}

/// Cleans the channels' texts, and refuses too many channels or a bad table of statuses.
pub fn sanitize(plan: &mut RadioPlan) -> Result<()> {
    if plan.channels.len() > MAX_CHANNELS
        || plan.channels.keys().any(|key| key.len() > MAX_LINE_CHARS)
    {
        return Err(refused(
            ErrorCode::TooMany,
            say!("refusal-too-many-channels", count = MAX_CHANNELS),
        ));
    }
    for channel in plan.channels.values_mut() {
        text::sanitize(&mut channel.number, "channel", MAX_LINE_CHARS)?;
        text::sanitize(&mut channel.purpose, "channel's purpose", MAX_LINE_CHARS)?;
    }
    check_statuses(&plan.statuses).map_err(refusal)
}
