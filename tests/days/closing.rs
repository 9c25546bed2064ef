//! Correcting a closing, and taking it back.

use std::time::Duration;

use serde_json::json;
use stopa_domain::{PageState, Status, UserId};
use stopa_protocol::requests::{CloseSearch, CorrectClosing, ReopenSearch};
use stopa_protocol::*;

use super::{contents, log_texts, stored};
use crate::support::unit::Unit;
use crate::support::walks::now;

fn find_at(unit: &Unit, metres: f64) -> Option<Find> {
    Some(Find {
        position: unit.east(metres),
        at: now(),
        circumstances: Circumstances::default(),
    })
}

async fn close(unit: &Unit, search: &Search, find: Option<Find>) -> Search {
    let request = CloseSearch {
        search: search.id,
        confirmed: false,
    };
    unit.commander.send(request, &Closing { find }).await
}

async fn reopen(unit: &Unit, search: &Search) -> Search {
    unit.commander
        .send(ReopenSearch { search: search.id }, &())
        .await
}

/// Returns the distances of the past cases in hundreds of metres, the shortest first.
async fn past_cases(unit: &Unit) -> Vec<Option<i64>> {
    let select = sqlx::query_scalar("SELECT body FROM cases");
    let bodies: Vec<String> = select.fetch_all(&mut unit.database().await).await.unwrap();
    let distance = |body: &String| {
        let case: Case = serde_json::from_str(body).unwrap();
        case.distance
            .map(|distance| (distance.0 / 100.0).round() as i64)
    };
    let mut distances: Vec<_> = bodies.iter().map(distance).collect();
    distances.sort();
    distances
}

async fn page_state(unit: &Unit, search: &Search, user: UserId) -> PageState {
    let state = |event| match event {
        Event::Page(page) if page.user == user => Some(page.state),
        _ => None,
    };
    contents(unit, search, state).await[0]
}

#[tokio::test]
async fn a_correction_or_a_reopening_replaces_its_own_past_case_and_no_other() {
    let unit = Unit::new().await;
    let twin = unit.open_search().await;
    let search = unit.open_search().await;
    let wrong = find_at(&unit, 300.0);
    close(&unit, &twin, wrong).await;
    let closed = close(&unit, &search, wrong).await;

    let right = find_at(&unit, 800.0);
    let correction = ClosingCorrection {
        find: right,
        replaces: wrong,
    };
    for _ in 0..2 {
        let request = CorrectClosing {
            search: search.id,
            confirmed: false,
        };
        let corrected = unit.commander.send(request, &correction).await;
        assert_eq!(
            corrected,
            Search {
                find: right,
                ..closed.clone()
            }
        );
    }
    let route = format!("/searches/{}/outcome", search.id);
    let correct = async |find, replaces| {
        unit.commander
            .refusal("PUT", &route, &ClosingCorrection { find, replaces })
            .await
    };
    assert_eq!(correct(None, wrong).await, Some(ErrorCode::Conflict));
    assert_eq!(
        correct(find_at(&unit, 50_000.0), right).await,
        Some(ErrorCode::Implausible)
    );
    assert_eq!(past_cases(&unit).await, [Some(3), Some(8)]);

    reopen(&unit, &search).await;
    let open = reopen(&unit, &search).await;
    assert_eq!(
        (open.closed_at, open.erase_at, open.find),
        (None, None, None)
    );
    assert!(open.periods.len() == 2 && !open.is_suspended());
    assert_eq!(past_cases(&unit).await, [Some(3)]);
    assert_eq!(correct(wrong, None).await, Some(ErrorCode::Conflict));
    close(&unit, &search, None).await;
    assert_eq!(past_cases(&unit).await, [None, Some(3)]);

    let [old, new] = [wrong, right].map(Option::unwrap);
    let expected = [
        format!("Search closed. Found at {}", old.position),
        format!(
            "Outcome corrected: Found at {} · {} → Found at {} · {}",
            old.position, old.at.0, new.position, new.at.0
        ),
        format!(
            "Closing taken back. The outcome was: Found at {}",
            new.position
        ),
        "Search closed. No find".into(),
    ];
    assert_eq!(log_texts(&unit, &search).await[1..], expected);
}

#[tokio::test(flavor = "multi_thread")]
async fn teams_carry_on_after_a_prompt_reopening_and_are_stood_down_after_a_late_one() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 0.0).await;
    let boris = unit.handler("Boris", 0.0).await;
    let cyril = unit.handler("Cyril", 0.0).await;
    unit.call_in(&search, &anna).await;
    unit.call_in(&search, &boris).await;
    unit.page(&search, &[cyril.id]).await;
    let task = unit.assign(&search, anna.id).await;
    close(&unit, &search, None).await;
    for handler in [&anna, &boris] {
        handler
            .sees("the end", |view| {
                view.joined.is_none() && view.status == Status::Standby
            })
            .await;
        handler.has_sent_all().await;
    }
    let other = unit.open_search().await;
    unit.call_in(&other, &boris).await;

    reopen(&unit, &search).await;
    anna.sees("her task again, and why", |view| {
        let has_task = view.assignments.iter().any(|held| held.id == task.id);
        view.status == Status::OnDuty && has_task && view.messages.len() == 1
    })
    .await;
    for user in [boris.id, cyril.id] {
        assert_eq!(page_state(&unit, &search, user).await, PageState::Cancelled);
    }
    assert_eq!(
        page_state(&unit, &other, boris.id).await,
        PageState::Accepted
    );

    let mut periods = close(&unit, &search, None).await.periods;
    anna.sees("the second end", |view| view.status == Status::Standby)
        .await;
    periods[1].ended_at = Some(now() - CARRY_ON_LIMIT - Duration::from_secs(1));
    sqlx::query("UPDATE searches SET periods = $1 WHERE id = $2")
        .bind(json!(periods).to_string())
        .bind(search.id.to_string())
        .execute(&mut unit.database().await)
        .await
        .unwrap();
    reopen(&unit, &search).await;
    let view = anna
        .sees("the reopening", |view| view.calls[0].search.is_open())
        .await;
    assert_eq!((view.joined, view.status), (None, Status::Standby));
    assert_eq!(stored(&unit, &search).await.periods.len(), 3);
    assert_eq!(unit.page(&search, &[anna.id]).await.paged[0].round, 2);
}
