//! Rights and the audit trail, on a server in this process.

use crate::app::testing::TestServer;
use crate::base::random::new_id;
use stopa_domain::{Deed, Matter};
use stopa_protocol::{AuditEntry, ErrorCode, Person};

#[tokio::test]
async fn a_phone_has_only_a_handlers_rights_whoever_owns_it() {
    let server = TestServer::start().await;
    let phone = server.log_in("commander", Some(new_id())).await;
    assert_eq!(
        phone.send("GET", "/people", &()).await,
        Err(ErrorCode::Forbidden)
    );
    assert!(phone.send("GET", "/regions", &()).await.is_ok());
}

#[tokio::test]
async fn a_new_login_of_a_phone_ends_only_that_phones_last() {
    let server = TestServer::start().await;
    let device = Some(new_id());
    let replaced = server.log_in("commander", device).await;
    let other = server.log_in("commander", Some(new_id())).await;
    let current = server.log_in("commander", device).await;
    assert_eq!(
        replaced.send("GET", "/regions", &()).await,
        Err(ErrorCode::LoggedOut)
    );
    for caller in [&other, &current, &server.commander] {
        assert!(caller.send("GET", "/regions", &()).await.is_ok());
    }
}

#[tokio::test]
async fn the_audit_trail_has_a_repeated_look_once_and_every_change() {
    let server = TestServer::start().await;
    for login in ["first", "second"] {
        server.commander.get::<Vec<Person>>("/people").await;
        server.handler(login).await;
    }
    let mut entries: Vec<AuditEntry> = server.commander.get("/audit").await;
    entries.retain(|entry| entry.matter == Matter::People);
    let deeds: Vec<_> = entries.iter().rev().map(|entry| entry.deed).collect();
    assert_eq!(deeds, [Deed::Saw, Deed::Changed, Deed::Changed]);
}
