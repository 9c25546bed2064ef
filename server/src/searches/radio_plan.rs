use stopa_domain::radio::{RadioError, check_statuses};
use stopa_protocol::{ErrorCode, RadioPlan};

use crate::base::error::{Error, Result, refused};
use crate::base::text;
use crate::base::text::MAX_LINE_CHARS;

const MOST_CHANNELS: usize = 40;

pub fn refusal(error: RadioError) -> Error {
    refused(ErrorCode::BadTable, error.to_string())
}

pub fn sanitize(plan: &mut RadioPlan) -> Result<()> {
    if plan.channels.len() > MOST_CHANNELS
        || plan.channels.keys().any(|key| key.len() > MAX_LINE_CHARS)
    {
        return Err(refused(
            ErrorCode::TooMany,
            format!("a radio plan can have up to {MOST_CHANNELS} channels"),
        ));
    }
    for channel in plan.channels.values_mut() {
        text::sanitize(&mut channel.number, "channel", MAX_LINE_CHARS)?;
        text::sanitize(&mut channel.purpose, "channel's purpose", MAX_LINE_CHARS)?;
    }
    check_statuses(&plan.statuses).map_err(refusal)
}
