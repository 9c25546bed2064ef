//! Opening, closing and erasing a search, each of which touches many features.

pub mod background;
pub mod closing;
pub mod db;
pub mod erasure;
pub mod opening;
pub mod routes;

use std::sync::Arc;

use axum::extract::FromRef;
use tokio::sync::Mutex;

use crate::accounts::AccountsState;
use crate::base::Base;
use crate::base::feature::Features;
use crate::maps::MapsState;

/// What this feature's handlers and tasks share.
#[derive(Clone, FromRef)]
pub struct LifecycleState {
    base: Arc<Base>,
    accounts: AccountsState,
    maps: MapsState,
    /// The features that each erase their own part.
    features: Arc<Features>,
    /// Held for a search's erasure, so that a request and the hourly sweep do not both do the work.
    erasing: Arc<Mutex<()>>,
}

impl LifecycleState {
    pub fn new(
        base: &Arc<Base>,
        accounts: &AccountsState,
        maps: &MapsState,
        features: &Features,
    ) -> Self {
        Self {
            base: base.clone(),
            accounts: accounts.clone(),
            maps: maps.clone(),
            features: Arc::new(features.clone()),
            erasing: Arc::default(),
        }
    }
}
