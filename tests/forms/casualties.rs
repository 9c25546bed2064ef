//! The forms of an incident with many casualties.

use super::{Case, Desk};

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-casualties").await;
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    Vec::new()
}
