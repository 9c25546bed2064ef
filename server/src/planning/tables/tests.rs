//! Two administrators who change the tables at once.

use stopa_domain::{Terrain, Unit};

use super::*;
use crate::app::testing::TestServer;

#[tokio::test]
async fn two_stale_forms_each_save_their_own_speed_and_conflict_over_the_same() {
    let server = TestServer::start().await;
    let was: Tables = server.commander.get("/tables").await;
    let set_speed = async |unit: Unit, speed: f64| {
        let mut now = was.clone();
        now.speeds
            .entry(unit)
            .or_default()
            .insert(Terrain::OpenEasy, speed);
        let edit = TablesEdit {
            was: was.clone(),
            now,
        };
        server.commander.send("PATCH", "/tables", &edit).await.err()
    };

    assert_eq!(set_speed(Unit::Dog, 12.5).await, None);
    assert_eq!(set_speed(Unit::Rider, 8.0).await, None);
    assert_eq!(set_speed(Unit::Dog, 11.0).await, Some(ErrorCode::Conflict));
    assert_eq!(set_speed(Unit::Line, -1.0).await, Some(ErrorCode::BadTable));
    let saved: Tables = server.commander.get("/tables").await;
    let speeds = [Unit::Dog, Unit::Rider].map(|unit| saved.speed(unit, Terrain::OpenEasy));
    assert_eq!(speeds, [Some(12.5), Some(8.0)]);
}
