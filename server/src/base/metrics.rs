//! Figures for Prometheus. No label names a person or a search.

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

/// The names and values of a metric's `COUNT` labels.
type Labels<const COUNT: usize> = [(&'static str, String); COUNT];

/// The server's metrics. [`Self::text`] gives each its name and says what it measures.
pub struct Metrics {
    pub requests: Family<Labels<2>, Counter>,
    pub request_seconds: Histogram,
    pub records: Counter,
    pub deliveries: Family<Labels<2>, Counter>,
    pub oldest_due_delivery: Family<Labels<1>, Gauge>,
    pub connections: Gauge,
    pub accepts_writes: Gauge,
    pub disk_free_bytes: Gauge,
}

impl Default for Metrics {
    fn default() -> Self {
        Self {
            requests: Family::default(),
            request_seconds: Histogram::new(exponential_buckets(0.005, 3.0, 9)),
            records: Counter::default(),
            deliveries: Family::default(),
            oldest_due_delivery: Family::default(),
            connections: Gauge::default(),
            accepts_writes: Gauge::default(),
            disk_free_bytes: Gauge::default(),
        }
    }
}

impl Metrics {
    /// Returns all metrics in the text format that Prometheus reads.
    pub fn text(&self) -> Result<String, std::fmt::Error> {
        let mut registry = Registry::with_prefix("stopa");
        registry.register(
            "requests",
            "Answered requests, by route and status",
            self.requests.clone(),
        );
        registry.register(
            "request_seconds",
            "Time to answer a request",
            self.request_seconds.clone(),
        );
        registry.register(
            "records",
            "Phones' records that were acknowledged",
            self.records.clone(),
        );
        registry.register(
            "deliveries",
            "Tries at a push, SMS or e-mail, by outcome",
            self.deliveries.clone(),
        );
        registry.register(
            "oldest_due_delivery_seconds",
            "How long the delivery that has waited longest for its turn has been due",
            self.oldest_due_delivery.clone(),
        );
        registry.register(
            "connections",
            "Phones and consoles on the live connection",
            self.connections.clone(),
        );
        registry.register(
            "accepts_writes",
            "1 while the database takes writes",
            self.accepts_writes.clone(),
        );
        registry.register(
            "disk_free_bytes",
            "Room in the data folder",
            self.disk_free_bytes.clone(),
        );

        let mut text = String::new();
        prometheus_client::encoding::text::encode(&mut text, &registry)?;
        Ok(text)
    }
}
