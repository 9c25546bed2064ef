//! How the channels stand: which are set up, and which are behind.

use std::collections::BTreeMap;

use stopa_domain::Channel;
use stopa_protocol::Channels;

use crate::base::clock::now;
use crate::base::error::Result;
use crate::delivery::DeliveriesState;
use crate::delivery::db::jobs;

/// Returns the channels that are set up, and when a commander should phone instead.
pub fn channels(state: &DeliveriesState) -> Channels {
    let set_up = Channel::ALL
        .iter()
        .copied()
        .filter(|&channel| state.senders.is_set_up(channel))
        .collect();
    Channels {
        set_up,
        phone_after_s: state.base.config.paging.phone_after_s.0.as_secs() as u32,
    }
}

/// Returns, for each channel that has deliveries due, how many seconds the oldest has waited for
/// its turn.
pub async fn oldest_due_s(state: &DeliveriesState) -> Result<BTreeMap<Channel, u32>> {
    let conn = &mut *state.base.db.read_urgent().await?;
    let mut ages = BTreeMap::new();
    for &channel in Channel::ALL {
        if let Some(due_at) = jobs::next_due(conn, channel).await?
            && due_at <= now()
        {
            let waited_s = now().since(due_at).as_secs();
            ages.insert(channel, waited_s.try_into().unwrap_or(u32::MAX));
        }
    }
    Ok(ages)
}
