//! Opening, suspending, closing and erasing a search, each of which touches many features.
//!
//! This module is no `Feature` itself: it has the features do their parts.

pub mod background;
pub mod closing;
pub mod corrections;
pub mod daylight;
pub mod db;
pub mod erasure;
pub mod opening;
pub mod periods;
pub mod routes;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use axum::extract::FromRef;
use tokio::sync::Mutex;

use crate::accounts::AccountsState;
use crate::attendance::AttendanceState;
use crate::base::Base;
use crate::base::feature::Features;
use crate::maps::MapsState;
use crate::messages::MessagesState;

/// How many teams one transaction of a chore deals with.
const TEAMS_AT_ONCE: usize = 15;

/// The state that searches are opened, closed and erased with.
#[derive(Clone, FromRef)]
pub struct LifecycleState {
    base: Arc<Base>,
    accounts: AccountsState,
    maps: MapsState,
    messages: MessagesState,
    attendance: AttendanceState,
    /// The features that each erase their own part.
    features: Arc<Features>,
    /// A lock that is held while any search is erased, so that a request and a background task do
    /// not both do the work.
    erasing: Arc<Mutex<()>>,
}

impl LifecycleState {
    pub fn new(
        base: &Arc<Base>,
        accounts: &AccountsState,
        maps: &MapsState,
        messages: &MessagesState,
        attendance: &AttendanceState,
        features: &Features,
    ) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            maps: maps.clone(),
            messages: messages.clone(),
            attendance: attendance.clone(),
            features: Arc::new(features.clone()),
            erasing: Arc::default(),
        }
    }
}
