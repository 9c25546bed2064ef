//! Logging in by a QR code: members and guests.

use std::process::Command as Program;

use stopa_client::Client;
use stopa_domain::{Role, Status};
use stopa_protocol::*;
use stopa_sync::{Command, InvitationLink};

use crate::support::cli::Outcome;
use crate::support::pictures::qr_code_in;
use crate::support::server::Api;
use crate::support::unit::{Unit, person};

async fn join(unit: &Unit, link: &str, device: u128) -> Result<Api, ErrorCode> {
    let code = InvitationLink::parse(link).unwrap().code;
    let joining = Joining {
        code,
        device: device.into(),
        attempt: None,
        name: "Host".into(),
        phone: String::new(),
    };
    let session = unit
        .server
        .nobody()
        .call::<Session>("POST", "/join", &joining)
        .await
        .map_err(|problem| problem.code)?;
    Ok(Api {
        token: session.token,
        ..unit.server.nobody()
    })
}

#[tokio::test]
async fn an_invitation_serves_one_phone_with_a_handlers_rights() {
    let unit = Unit::new().await;
    let deputy = unit.add(person("Deputy", Role::Administrator)).await;
    let invite = async || {
        unit.administrator
            .post::<Invitation>(&format!("/people/{deputy}/invitation"), &())
            .await
            .link
    };
    let replaced = invite().await;
    let link = invite().await;
    assert_eq!(
        join(&unit, &replaced, 1).await.err(),
        Some(ErrorCode::BadInvitation)
    );
    join(&unit, &link, 1).await.unwrap();
    assert_eq!(
        join(&unit, &link, 2).await.err(),
        Some(ErrorCode::BadInvitation)
    );
    // The same phone may ask again, having lost the answer.
    assert_eq!(
        join(&unit, &link, 1)
            .await
            .unwrap()
            .refusal("GET", "/people", &())
            .await,
        Some(ErrorCode::Forbidden)
    );
}

#[tokio::test]
async fn a_guest_joins_by_the_briefings_code_and_is_a_team_until_the_search_ends() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 500.0).await;
    let search = unit.open_search().await;
    unit.call_in(&search, &anna).await;
    let briefing = unit
        .download(
            &search,
            &format!(
                "/assignments/{}/briefing.pdf",
                unit.assign(&search, anna.id).await.id
            ),
        )
        .await;
    Program::new("pdftoppm")
        .args(["-png", "-singlefile", "-r", "150"])
        .arg(&briefing)
        .arg(&briefing)
        .succeeds();
    let link = qr_code_in(&std::fs::read(briefing.with_extension("png")).unwrap());

    let notice = NewMessage::plain(1.into(), Thread::Unit, "members only".into());
    unit.commander.post::<Message>("/messages", &notice).await;
    let guest = Client::start(&unit.data.path().join("guest.sqlite"))
        .await
        .unwrap();
    guest.command(Command::Join {
        link: InvitationLink::parse(&link).unwrap(),
        name: "Hasič".into(),
        phone: "150".into(),
    });
    let sees = async |test: fn(&stopa_sync::View) -> bool| {
        crate::support::eventually("the guest's view", async || {
            Some(guest.view().borrow().clone()).filter(test)
        })
        .await
    };
    let view = sees(|view| view.joined.is_some() && view.status == Status::OnDuty).await;
    assert_eq!(
        (
            view.teammates.len(),
            view.messages.len(),
            guest.load("contacts").await
        ),
        (1, 0, Some(b"[]".into()))
    );
    guest.fix(unit.east(30.0), None);
    anna.sees("the guest", |view| {
        view.teammates
            .iter()
            .any(|team| team.presence.name == "Hasič" && team.presence.last_fix.is_some())
    })
    .await;
    assert_eq!(
        unit.administrator.get::<Vec<Person>>("/people").await.len(),
        3
    );

    let renewed: Invitation = unit
        .commander
        .post(&format!("/searches/{}/invitation", search.id), &())
        .await;
    assert_eq!(
        join(&unit, &link, 2).await.err(),
        Some(ErrorCode::BadInvitation)
    );
    join(&unit, &renewed.link, 2).await.unwrap();
    unit.commander
        .post::<Search>(&format!("/searches/{}/close", search.id), &())
        .await;
    sees(|view| view.joined.is_none() && view.status == Status::Unavailable).await;
    assert_eq!(
        join(&unit, &renewed.link, 3).await.err(),
        Some(ErrorCode::BadInvitation)
    );
}
