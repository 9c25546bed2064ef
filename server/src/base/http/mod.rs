//! What all routes share: the listener, TLS, limits on bodies, downloads and the caller's address.

pub mod bodies;
pub mod conditional;
pub mod files;
pub mod listener;
pub mod origin;
pub mod routes;
pub mod tls;
pub mod write_timeout;
