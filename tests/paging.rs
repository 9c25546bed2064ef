//! Paging by certificate or skill, for a later hour, and to a meeting point away from the sighting.

use std::time::Duration;

use serde_json::{Value, json};
use stopa_domain::{
    CertificateKind, Channel, Date, Metres, PageReport, PageState, Purpose, Role, Status, TeamKind,
    Timestamp, UserId,
};
use stopa_protocol::*;
use stopa_sync::Command;

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::LIECHTENSTEIN;
use crate::support::eventually;
use crate::support::outside::{Outside, android};
use crate::support::unit::{Handler, Unit, person};
use crate::support::walks::now;

fn skilled(name: &str, skills: &[&str]) -> PersonDetails {
    PersonDetails {
        dogs: Vec::new(),
        skills: skills.iter().map(|&skill| skill.to_owned()).collect(),
        ..person(name, Role::Handler)
    }
}

fn with_trailing_dog(name: &str) -> PersonDetails {
    let mut details = person(name, Role::Handler);
    details.dogs[0].certificates[0].kind = CertificateKind::Trailing;
    details
}

async fn page_for(
    unit: &Unit,
    search: &Search,
    user: UserId,
    hour: Timestamp,
) -> Result<PagingResult, Problem> {
    let paging = Paging {
        recipients: vec![user],
        needed_at: Some(hour),
    };
    let route = format!("/searches/{}/pages", search.id);
    unit.commander.call("POST", &route, &paging).await
}

async fn stored_page(unit: &Unit, search: &Search, user: UserId) -> Page {
    let route = format!("/searches/{}/contents", search.id);
    let events: Vec<Event> = unit.commander.get(&route).await;
    let mut pages = events.into_iter().filter_map(|event| match event {
        Event::Page(page) => Some(page),
        _ => None,
    });
    pages.find(|page| page.user == user).unwrap()
}

#[tokio::test(flavor = "multi_thread")]
async fn any_member_is_paged_to_a_road_away_from_the_sighting_and_says_when_they_come() {
    let unit = Unit::on(&LIECHTENSTEIN).await;
    let _anna = unit.handler("Anna", 1000.0).await;
    let trailing = unit.with_phone(with_trailing_dog("Boris"), 2000.0).await;
    let pilot = unit
        .with_phone(skilled("Cyril", &["Pilot dronu", "lezec; Lezec"]), 3000.0)
        .await;
    let search = unit.open_search().await;
    let away = search.meeting_point().distance_to(search.last_seen);
    assert!(Metres(200.0) <= away && away < Metres(1500.0), "{away:?}");

    let route = format!("/searches/{}/candidates", search.id);
    let area_dogs: Vec<Candidate> = unit.commander.get(&route).await;
    assert_eq!(
        Vec::from_iter(area_dogs.iter().map(|one| &one.presence.name)),
        ["Anna"]
    );
    let everyone: Vec<Candidate> = unit.commander.get(&format!("{route}?everyone=true")).await;
    let listed = |user| {
        everyone
            .iter()
            .find(|one| one.presence.user == user)
            .unwrap()
    };
    assert_eq!(
        listed(trailing.id).certificates[0].kind,
        CertificateKind::Trailing
    );
    assert_eq!(listed(pilot.id).skills, ["drone-pilot", "lezec"]);

    assert_eq!(
        unit.page(&search, &[trailing.id, pilot.id]).await.refused,
        []
    );
    trailing.answers(PageReport::Accepted).await;
    let view = pilot.sees("the alarm", |view| view.alarm.is_some()).await;
    assert_eq!(
        view.calls[0].search.details.meeting_point,
        Some(search.meeting_point())
    );
    assert!(!view.lacks_certificate);

    // The answer waits out a lost signal.
    pilot.network.cut();
    let page = view.alarm.unwrap();
    let before = now();
    pilot.client.command(Command::Coming {
        page,
        minutes: Some(45),
    });
    pilot
        .sees("the alarm's end", |view| view.alarm.is_none())
        .await;
    pilot.network.connect(&unit.server.url);
    pilot.client.command(Command::Refresh);
    pilot.has_sent_all().await;
    let stored = stored_page(&unit, &search, pilot.id).await;
    assert_eq!(stored.state, PageState::Accepted);
    let said_at = stored.promised_at.unwrap() - Duration::from_mins(45);
    assert!(
        before - Duration::from_secs(5) <= said_at && said_at <= now() + Duration::from_secs(5)
    );

    // A program that knows nothing of skills leaves them as they are.
    let mut change = json!({ "details": skilled("Cyril", &[]) });
    change["details"].as_object_mut().unwrap().remove("skills");
    let route = format!("/people/{}", pilot.id);
    assert_eq!(
        unit.administrator.refusal("PUT", &route, &change).await,
        None
    );
    let people: Vec<Person> = unit.commander.get("/people").await;
    let cyril = people.iter().find(|person| person.id == pilot.id).unwrap();
    assert_eq!(cyril.details.skills, ["drone-pilot", "lezec"]);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_page_for_later_sounds_on_no_phone_and_keeps_a_team_in_the_search() {
    let (outside, unit) = Outside::with_unit("sms_after_s = 1").await;
    let anna = unit.with_push("Anna", 1, android("anna")).await;
    let boris = unit.handler("Boris", 500.0).await;
    let search = unit.open_search().await;
    for (hour, cause) in [
        (now() - Duration::from_mins(1), "has passed"),
        (now() + Duration::from_hours(24 * 30), "Check the date"),
    ] {
        let refusal = page_for(&unit, &search, anna.id, hour).await.unwrap_err();
        assert!(refusal.message.contains(cause), "{refusal:?}");
    }

    // So near an hour that the SMS does not wait for the morning, whenever the test runs.
    let hour = now() + Duration::from_mins(100);
    let mut first_app = unit
        .server
        .log_in("anna", Some(77))
        .await
        .frames(FIRST_VERSION, None)
        .await;
    let mut console = unit.commander.events(None).await;
    let page = page_for(&unit, &search, anna.id, hour).await.unwrap().paged[0].id;
    let view = anna
        .sees("the call", |view| view.call(page).is_some())
        .await;
    assert_eq!(view.alarm, None);
    assert!(view.calls[0].asks_for_later(now()));
    assert_eq!(view.calls[0].description(), "Babička, modrá bunda");

    // A released app sounds only until `expires_at`, and shows the description.
    let call: Value = first_app.until(|event| event["type"] == "call").await;
    assert_eq!(call["page"]["expires_at"], 0);
    let description = call["search"]["details"]["description"].as_str().unwrap();
    assert!(description.starts_with("Potřebujeme vás až") && description.ends_with("bunda"));

    let push = outside.fcm.takes(|sent| sent.to == "anna").await.push;
    assert_eq!((push.purpose, push.round), (Purpose::Withdrawal, 0));
    assert!(
        push.title.starts_with("Výzva k pátrání na "),
        "{}",
        push.title
    );
    anna.client.push(push);
    let sms = outside.sms.takes(|_| true).await.text;
    assert!(
        sms.contains("Vyzva k patrani na ") && sms.is_ascii() && sms.len() <= 160,
        "{sms}"
    );
    console
        .delivery(Channel::Sms, stopa_domain::DeliveryState::HandedOver)
        .await;
    assert_eq!(anna.sees("its view", |_| true).await.alarm, None);

    anna.client.command(Command::Report {
        page,
        report: PageReport::Accepted,
    });
    console.page_becomes(anna.id, PageState::Accepted).await;
    assert_eq!(
        stored_page(&unit, &search, anna.id).await.promised_at,
        Some(hour)
    );
    let arrivals: Vec<Arrival> = unit
        .commander
        .get(&format!("/searches/{}/arrivals", search.id))
        .await;
    assert_eq!(
        Vec::from_iter(arrivals.iter().map(|arrival| arrival.at)),
        [hour]
    );

    // The same person can be paged for now after all, and a team can be asked to come again.
    page_for(&unit, &search, boris.id, hour).await.unwrap();
    unit.call_in(&search, &boris).await;
    let asked = page_for(&unit, &search, boris.id, hour)
        .await
        .unwrap()
        .paged
        .remove(0);
    assert!(asked.awaits_promise(now()));
    let view = boris
        .sees("the question", |view| view.calls[0].asks_for_later(now()))
        .await;
    assert_eq!((view.joined, view.alarm), (Some(asked.id), None));
    boris.client.command(Command::Coming {
        page: asked.id,
        minutes: None,
    });
    eventually("the promise", async || {
        (stored_page(&unit, &search, boris.id).await.promised_at == Some(hour)).then_some(())
    })
    .await;

    // Asking again for the same hour, as another commander may, leaves the promise standing.
    let result = page_for(&unit, &search, boris.id, hour).await.unwrap();
    assert_eq!((result.paged.len(), result.left_alone.len()), (0, 1));
    let stored = stored_page(&unit, &search, boris.id).await;
    assert_eq!(
        (stored.round, stored.promised_at),
        (asked.round, Some(hour))
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn enough_teams_for_tonight_leaves_the_pages_for_the_morning() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 100.0).await;
    let boris = unit.handler("Boris", 200.0).await;
    let search = unit.open_search().await;
    unit.page(&search, &[anna.id]).await;
    let hour = now() + Duration::from_hours(8);
    page_for(&unit, &search, boris.id, hour).await.unwrap();

    for (query, user) in [("", anna.id), ("?later=true", boris.id)] {
        let route = format!("/searches/{}/thanks{query}", search.id);
        let thanked: Vec<Page> = unit.commander.call("POST", &route, &()).await.unwrap();
        assert_eq!(Vec::from_iter(thanked.iter().map(|page| page.user)), [user]);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_member_whose_certificate_has_run_out_does_not_join_as_an_area_dog() {
    let unit = Unit::new().await;
    let mut details = person("Anna", Role::Handler);
    details.dogs[0].certificates[0].valid_until = Date::constant(2020, 1, 1);
    let anna = unit.with_phone(details, 100.0).await;
    let search = unit.open_search().await;
    unit.call_in(&search, &anna).await;
    let team = unit.team(&search, anna.id).await;
    assert_eq!(team.profile.kind, TeamKind::Hasty);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_rosters_skills_are_read_in_either_language_and_exported_again() {
    let unit = Unit::new().await;
    unit.add(skilled("Dana", &["flanker"])).await;
    let import = async |file: Vec<u8>| -> RosterImport {
        let route = "/people/roster.csv?apply=true";
        unit.administrator
            .upload("POST", route, file)
            .await
            .unwrap()
    };
    let file = "Jméno;Dovednosti\nDana;\"ZDRAVOTNIK; Lezec\"\nDana;lezec, Drone pilot\nEmil;-\n";
    let people = import(file.into()).await.people;
    assert_eq!(
        people[0].details.skills,
        ["flanker", "medic", "Lezec", "drone-pilot"]
    );
    assert_eq!(people[1].details.skills, [""; 0]);

    let export = unit
        .commander
        .request("GET", "/people/roster.csv?language=cs");
    let csv = export.send().await.unwrap().text().await.unwrap();
    assert!(
        csv.contains(";Doprovod psovoda, Zdravotník, Lezec, Pilot dronu\r\n"),
        "{csv}"
    );
    let again = import(csv.into()).await.people;
    assert!(again.iter().all(|entry| entry.change == RosterChange::Same));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_commander_ticks_by_skill_and_asks_for_the_morning_and_a_phone_answers() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::on(&LIECHTENSTEIN).await;
    let mut phones = Vec::new();
    for (name, km) in [
        ("Bohumil", 2.0),
        ("Dana", 3.0),
        ("Emil", 4.0),
        ("Gita", 5.0),
    ] {
        phones.push(unit.handler(name, km * 1000.0).await);
    }
    phones.push(unit.with_phone(with_trailing_dog("Hynek"), 6000.0).await);
    phones.push(
        unit.with_phone(skilled("Ivana", &["drone-pilot", "lezec"]), 7000.0)
            .await,
    );
    let alena = unit.add(skilled("Alena", &[])).await;
    let search = unit.open_search().await;

    let profile = |name: &str| unit.data.path().join(name);
    let phone = Browser::chromium(&profile("phone"), Device::Phone, "cs", "paging-phone").await;
    phone.is_at(unit.east(9000.0)).await;
    phone.open(&format!("{}/app/", unit.server.url)).await;
    phone.log_in("alena").await;
    phone.press("Pohotovost").await;

    let console = Browser::chromium(&profile("console"), Device::Laptop, "cs", "paging").await;
    console.open(&unit.server.url).await;
    console.log_in("admin").await;
    console.open_from_menu("Lidé").await;
    console.press("Alena").await;
    console.press_in(".editor", "Zdravotník").await;
    console.fill("skills", "potápěč, medical").await;
    console.screenshot("1-skills").await;
    console.press("Uložit").await;
    console
        .shows(".people tr", &["Alena", "Zdravotník, potápěč, medical"])
        .await;
    console.press("Zpět na mapu").await;

    console.press("2. ").await;
    console
        .holds("document.querySelectorAll('.candidates li').length == 4")
        .await;
    console.press("3 nejbližší").await;
    console.choose("wanted", "lezec (1)").await;
    console.press("Ivana").await;
    console
        .holds("document.querySelectorAll('.candidates :checked').length == 4")
        .await;
    console.tour("2-ticked").await;
    console.press("Vyzvat 4 osoby").await;
    let page = phones[0]
        .sees("the alarm", |view| view.alarm.is_some())
        .await
        .alarm
        .unwrap();
    phones[0].client.command(Command::Coming {
        page,
        minutes: Some(30),
    });
    console
        .shows(".board li", &["Bohumil", "Hlásí příjezd v"])
        .await;
    assert!(phones[3].sees("its view", |_| true).await.calls.is_empty());

    console.press("Později").await;
    console.choose("wanted", "Zdravotník (1)").await;
    console.press("Všechny").await;
    let hour = Timestamp((now() + Duration::from_hours(8)).0 / 60_000 * 60_000);
    console.set_time("needed-at", hour).await;
    console.screenshot("3-later").await;
    console.press("Vyzvat 1 osobu na").await;
    console.shows(".board li", &["Alena", "bez poplachu"]).await;
    assert_eq!(
        stored_page(&unit, &search, alena).await.needed_at,
        Some(hour)
    );
    console.screenshot("4-board").await;

    phone.press("Výzva na později").await;
    phone.shows(".call.unanswered", &["Na místě buďte v"]).await;
    phone.alarm_is_silent().await;
    phone.screenshot("1-later").await;

    console.press("Vyzvat hned, s poplachem").await;
    console.press("Ano, spustit poplach").await;
    phone.alarm_sounds().await;
    phone.tour("2-alarm").await;
    phone.press_in(".alarm", "45").await;
    console
        .shows(".board li", &["Alena", "Hlásí příjezd v"])
        .await;
    phone.shows(".call.joined", &["Nahlášený příjezd"]).await;
    phone.screenshot("3-coming").await;
}

/// Pages a handler for `hour`, who accepts.
async fn accept_for(unit: &Unit, search: &Search, handler: &Handler, hour: Timestamp) {
    let sent = page_for(unit, search, handler.id, hour).await.unwrap();
    let page = sent.paged[0].id;
    handler
        .sees("the call", |view| view.call(page).is_some())
        .await;
    let report = PageReport::Accepted;
    handler.client.command(Command::Report { page, report });
    handler
        .sees("the answer", |view| view.joined == Some(page))
        .await;
    handler.has_sent_all().await;
}

#[tokio::test(flavor = "multi_thread")]
async fn the_resources_count_a_team_that_is_asked_again_but_not_one_that_comes_later() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 100.0).await;
    let boris = unit.handler("Boris", 200.0).await;
    let search = unit.open_search().await;
    let route = format!("/searches/{}/report", search.id);
    let report = async || unit.commander.get::<Value>(&route).await;
    let with_nobody = report().await;
    unit.call_in(&search, &anna).await;
    let with_anna = report().await;
    assert_ne!(with_anna, with_nobody);

    let hour = now() + Duration::from_hours(8);
    page_for(&unit, &search, anna.id, hour).await.unwrap();
    accept_for(&unit, &search, &boris, hour).await;
    assert_eq!(report().await, with_anna);
    let other_hour = hour + Duration::from_hours(1);
    page_for(&unit, &search, boris.id, other_hour)
        .await
        .unwrap();
    assert_eq!(report().await, with_anna);
}

#[tokio::test(flavor = "multi_thread")]
async fn the_alarm_wakes_those_who_have_accepted_for_the_morning_or_have_gone_home() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 100.0).await;
    let boris = unit.handler("Boris", 200.0).await;
    let search = unit.open_search().await;
    accept_for(&unit, &search, &anna, now() + Duration::from_hours(8)).await;
    unit.call_in(&search, &boris).await;
    unit.assign(&search, boris.id).await;
    let request = requests::SuspendSearch { search: search.id };
    unit.commander.send(request, &Suspension::default()).await;
    boris
        .sees("the suspension", |view| view.status == Status::Standby)
        .await;

    let result = unit.page(&search, &[anna.id, boris.id]).await;
    let states = result.paged.iter().map(|page| (page.state, page.round));
    assert_eq!(Vec::from_iter(states), [(PageState::Sent, 2); 2]);
    let team = unit.team(&search, boris.id).await;
    assert!(team.back_by.is_some(), "he may still be in the forest");

    anna.answers(PageReport::Accepted).await;
    anna.sees("her duty", |view| view.status == Status::OnDuty)
        .await;
    anna.has_sent_all().await;
    boris.answers(PageReport::Declined).await;
    boris.has_sent_all().await;
    assert!(!unit.team(&search, anna.id).await.has_left);
    assert!(unit.team(&search, boris.id).await.has_left);
    let again = unit.page(&search, &[anna.id]).await;
    assert_eq!((again.paged.len(), again.left_alone.len()), (0, 1));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_late_yes_to_the_morning_is_no_answer_to_the_alarm() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 100.0).await;
    anna.network.cut();
    let search = unit.open_search().await;
    let hour = now() + Duration::from_hours(8);
    let page = page_for(&unit, &search, anna.id, hour).await.unwrap().paged[0].id;
    unit.page(&search, &[anna.id]).await;

    let answer = Record::Page {
        page,
        round: 1,
        report: PageReport::Accepted,
    };
    let phone = unit.server.log_in("anna", Some(77)).await;
    phone.send_all([json!(answer)]).await;
    assert_eq!(
        stored_page(&unit, &search, anna.id).await.state,
        PageState::Sent
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn teams_do_not_see_the_home_of_someone_who_is_on_duty_before_their_hour() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 100.0).await;
    let boris = unit.handler("Boris", 200.0).await;
    let search = unit.open_search().await;
    accept_for(&unit, &search, &anna, now() + Duration::from_hours(8)).await;
    // A released app does this by itself.
    anna.set_status(Status::OnDuty);
    anna.moves_to(unit.east(5000.0)).await;
    anna.has_sent_all().await;

    unit.call_in(&search, &boris).await;
    let view = boris.sees("Anna", |view| !view.teammates.is_empty()).await;
    let seen = &view.teammates[0].presence;
    assert_eq!(
        (seen.user, seen.status, seen.last_fix),
        (anna.id, Status::OnDuty, None)
    );
}
