//! What a field says after several of its changes have met different ends. These checks borrow the
//! browser of `messages`, and need the step Call out.

use super::Desk;
use super::proxy::Treatment;

const FIELD: &str = "contact-name";

async fn field_says(desk: &Desk, state: &str) {
    let field = format!("document.querySelector('[name={FIELD}]').closest('.field')");
    desk.holds(&format!("{field}.dataset.save == '{state}'"))
        .await;
}

async fn stored(desk: &Desk) -> String {
    desk.stored_search().await.details.contact_name
}

pub async fn only_the_last_text_counts_and_enter_sends_it_again(desk: &Desk) {
    desk.press("kontakt a místo").await;
    desk.proxy.treat(Treatment::Fail);
    let too_long = "x".repeat(201);
    desk.replace(FIELD, &format!("{too_long}\t")).await;
    desk.replace(FIELD, "Dcera\t").await;
    field_says(desk, "unsaved").await;
    desk.proxy.reset();
    desk.hurry().await;
    field_says(desk, "saved").await;
    assert_eq!(stored(desk).await, "Dcera");

    desk.proxy.treat(Treatment::Fail);
    desk.replace(FIELD, "Syn\t").await;
    desk.press("Vzdát").await;
    desk.press("Přestat odesílat").await;
    field_says(desk, "refused").await;
    desk.proxy.reset();
    assert_eq!(stored(desk).await, "Dcera");
    desk.fill(FIELD, "\u{e007}").await;
    field_says(desk, "saved").await;
    assert_eq!(stored(desk).await, "Syn");
}
