//! The whole server: the features put together, their router, and the tasks that run beside it.

mod actions;
pub mod assets;
mod openapi;
mod router;
mod templates;
#[cfg(test)]
pub mod testing;

use std::sync::Arc;
use std::time::Duration;

use stopa_protocol::Demo;
use tokio::net::TcpListener;
use tokio::task::JoinSet;

use self::templates::AllTemplates;
use crate::accounts::AccountsState;
use crate::attendance::AttendanceState;
use crate::base::Base;
use crate::base::config::Config;
use crate::base::feature::Features;
use crate::base::http::listener;
use crate::callout::CalloutState;
use crate::casualties::CasualtiesState;
use crate::delivery::compose::Templates;
use crate::delivery::{self, DeliveriesState};
use crate::lifecycle::{self, LifecycleState};
use crate::maps::MapsState;
use crate::messages::MessagesState;
use crate::monitoring::MonitoringState;
use crate::people::PeopleState;
use crate::planning::PlanningState;
use crate::radio::RadioState;
use crate::readiness::ReadinessState;
use crate::reports::ReportsState;
use crate::searches::SearchesState;
use crate::sync::SyncState;
use crate::sync::intake::{self, Lane};
use crate::teams::TeamsState;
use crate::tracking::TrackingState;

/// How long the requests and messages that are under way get when the server is told to stop.
const SHUTDOWN_GRACE: Duration = Duration::from_secs(20);

/// A server that has been opened. The named states are those that the router, a background task or
/// a command needs.
pub struct App {
    pub base: Arc<Base>,
    pub accounts: AccountsState,
    pub maps: MapsState,
    pub people: PeopleState,
    pub readiness: ReadinessState,
    delivery: DeliveriesState,
    tracking: TrackingState,
    monitoring: MonitoringState,
    sync: SyncState,
    lifecycle: LifecycleState,
    /// All features but `lifecycle`, the lowest layer first.
    features: Features,
}

impl App {
    /// Opens the database and makes each feature's state.
    pub async fn open(config: Config, demo: Option<Demo>) -> anyhow::Result<Self> {
        let base = Base::open(config).await?;
        let accounts = AccountsState::new(&base, demo).await?;
        let maps = MapsState::new(&base, &accounts);
        let searches = SearchesState::new(&base, &accounts);
        let delivery = DeliveriesState::new(&base, &accounts).await?;
        let callout = CalloutState::new(&base, &accounts, &maps, &searches, &delivery);
        let people = PeopleState::new(&base, &accounts).await?;
        let casualties = CasualtiesState::new(&base, &accounts, &searches);
        let messages = MessagesState::new(&base, &accounts);
        let tracking = TrackingState::new(&base, &accounts, &callout, &messages);
        let planning = PlanningState::new(&base, &accounts, &maps, Arc::new(tracking.clone()));
        let radio = RadioState::new(&base, &accounts, &messages);
        let readiness = ReadinessState::new(&base, &accounts, &maps, &callout);
        let attendance = AttendanceState::new(&base, &accounts, &tracking);
        let reports = ReportsState::new(
            &base,
            &accounts,
            &maps,
            &people,
            &casualties,
            &tracking,
            &attendance,
        );
        let monitoring = MonitoringState::new(&base, &accounts, &delivery);

        // This one list gives a feature its routes, its place in snapshots and its turn at erasure.
        let mut features: Features = vec![
            Arc::new(accounts.clone()),
            Arc::new(maps.clone()),
            Arc::new(searches),
            Arc::new(planning),
            Arc::new(delivery.clone()),
            Arc::new(callout),
            Arc::new(people.clone()),
            Arc::new(casualties),
            Arc::new(messages.clone()),
            Arc::new(tracking.clone()),
            Arc::new(TeamsState::new(&base, &accounts)),
            Arc::new(radio),
            Arc::new(readiness.clone()),
            Arc::new(attendance.clone()),
            Arc::new(reports),
            Arc::new(monitoring.clone()),
        ];
        // `sync` makes the snapshots, so a feature that has a part in them must be in the list
        // above.
        let sync = SyncState::new(&base, &accounts, &maps, &delivery, &messages, &features);
        features.push(Arc::new(sync.clone()));
        let lifecycle =
            LifecycleState::new(&base, &accounts, &maps, &messages, &attendance, &features);

        Ok(Self {
            base,
            accounts,
            maps,
            people,
            readiness,
            delivery,
            tracking,
            monitoring,
            sync,
            lifecycle,
            features,
        })
    }

    /// Returns a router of all routes, for calls from within the process.
    pub fn router(&self) -> axum::Router {
        router::router(self)
    }

    /// Serves requests and runs the background tasks until `stop` is ready, and then finishes what
    /// is under way.
    pub async fn serve_until(
        self,
        listener: TcpListener,
        stop: impl Future<Output = std::io::Result<()>>,
    ) -> anyhow::Result<()> {
        let templates: Arc<dyn Templates> = Arc::new(AllTemplates(self.base.clone()));
        // These tasks watch for the shutdown, and end by themselves.
        let mut graceful = delivery::worker::start(&self.delivery, &templates);
        let mut background = self.start_background_tasks();
        graceful.spawn(listener::serve(
            listener,
            self.base.clone(),
            router::router(&self),
        ));

        stop.await?;
        self.base.shutdown.cancel();
        let finished = tokio::time::timeout(SHUTDOWN_GRACE, async {
            while graceful.join_next().await.is_some() {}
            background.shutdown().await;
            self.base.db.scrub().await
        });
        let is_clean = matches!(finished.await, Ok(Ok(())));
        tracing::info!(is_clean, "stopped");
        Ok(())
    }

    /// Starts the tasks that may be cut off at any moment, since the next start takes their work
    /// up.
    fn start_background_tasks(&self) -> JoinSet<()> {
        let mut tasks = JoinSet::new();
        tasks.spawn(lifecycle::erasure::keep_erasing(self.lifecycle.clone()));
        tasks.spawn(lifecycle::background::keep_finishing_chores(
            self.lifecycle.clone(),
        ));
        tasks.spawn(lifecycle::background::keep_finishing_erasures(
            self.lifecycle.clone(),
        ));
        tasks.spawn(lifecycle::daylight::keep_following_sun(
            self.lifecycle.clone(),
        ));
        tasks.spawn(actions::keep_forgetting(self.base.clone()));
        tasks.spawn(self.tracking.clone().keep_dropping_unused());
        tasks.spawn(intake::keep_storing(self.sync.clone(), Lane::Alarms));
        tasks.spawn(intake::keep_storing(self.sync.clone(), Lane::Ordinary));
        tasks
    }
}
