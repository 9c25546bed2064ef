//! How much memory the server has used.

use crate::support::server::Server;

impl Server {
    /// Returns the server's peak resident memory in megabytes, as Linux tells it.
    pub fn peak_mb(&self) -> u64 {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", self.process.0.id())).unwrap();
        let kilobytes = status
            .split("VmHWM:")
            .nth(1)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap();
        kilobytes.parse::<u64>().unwrap() / 1000
    }
}
