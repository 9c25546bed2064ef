//! The forms of the call-out, the teams and their tasks.

use stopa_protocol::requests::{ChangeDetails, DetailsChange};

use super::{Case, Desk};

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-lead").await;
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![contact()]
}

fn contact() -> Case {
    Case::new("the search's contact")
        .covers::<ChangeDetails>()
        .covers_change(DetailsChange::ContactName(String::new()))
        .covers_change(DetailsChange::ContactPhone(String::new()))
        .bring_up(async |desk| desk.press("Svolání").await)
        .act(async |desk| {
            desk.replace("contact-name", "Dcera\t").await;
            desk.replace("contact-phone", "112\t").await;
        })
        .meanwhile(async |desk| {
            let theirs = DetailsChange::Description("Červená čepice".into());
            desk.second_changes(theirs).await;
        })
        .check(async |desk| {
            let details = desk.stored_search().await.details;
            assert_eq!(details.contact_name, "Dcera");
            assert_eq!(details.contact_phone, "112");
            assert_eq!(details.description, "Červená čepice");
        })
}
