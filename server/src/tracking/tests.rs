//! Which fixes make a trail, and what stays in memory, on a server in this process.

use crate::app::testing::TestServer;
use crate::base::clock::now;
use crate::tracking::per_search::PerSearch;
use std::sync::Arc;
use stopa_domain::{Fix, Status};
use stopa_protocol::{ErrorCode, Record, Trail};

#[tokio::test]
async fn a_trail_has_no_fix_from_standby_or_from_someone_who_was_not_called() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let phone = server.handler("handler").await;
    let fix = |status| Record::Fix {
        fix: Fix {
            position: server.place,
            accuracy: None,
            at: now(),
        },
        status,
        search: Some(search.id),
    };
    assert_eq!(
        phone.record(fix(Status::InAction)).await,
        Err(ErrorCode::NotInSearch)
    );
    server.call_in(&search, &phone).await;
    for status in [Status::Standby, Status::OnDuty, Status::InAction] {
        phone.record(fix(status)).await.unwrap();
    }

    let trails: Vec<Trail> = server
        .commander
        .get(&format!("/searches/{}/trails", search.id))
        .await;
    assert_eq!(
        Vec::from_iter(trails[0].points.iter().map(|point| point.searching)),
        [false, true]
    );
}

#[tokio::test]
async fn a_forgotten_searchs_memory_is_freed_and_anothers_is_kept() {
    let cache = PerSearch::<Arc<()>>::default();
    let forgotten = Arc::downgrade(&*cache.lock(1.into()).await);
    let kept = Arc::downgrade(&*cache.lock(2.into()).await);
    cache.forget(1.into()).await;
    // The cache frees a value only after a few rounds, and later still while other threads use
    // caches.
    for _ in 0..10_000 {
        cache.drop_unused().await;
        if forgotten.strong_count() == 0 {
            break;
        }
        tokio::time::sleep(std::time::Duration::from_millis(1)).await;
    }
    assert_eq!((forgotten.strong_count(), kept.strong_count()), (0, 1));
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn first_looks_at_the_same_moment_share_one_value() {
    let cache = PerSearch::<usize>::default();
    for search in 0..300 {
        let look = |_| {
            let cache = cache.clone();
            async move { *cache.lock(search.into()).await += 1 }
        };
        let looks: tokio::task::JoinSet<_> = (0..8).map(look).collect();
        looks.join_all().await;
        assert_eq!(*cache.lock(search.into()).await, 8);
    }
}
