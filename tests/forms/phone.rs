//! The forms and actions of the phone's app.

use std::collections::BTreeSet;

use stopa_domain::{MarkKind, PageState, Role, SectorState, Status, TaskProgress, UserId};
use stopa_protocol::requests::{
    AcknowledgeMessage, AssignSector, CancelPage, DetailsChange, GetIncident, ResumeSearch,
    SendMessage, SuspendSearch,
};
use stopa_protocol::{
    Assignment, Event, Message, NewAssignment, NewMessage, Page, PhotoState, Resumption, Search,
    SectorChange, Suspension, Thread,
};

use super::completeness::files_in;
use super::proxy::Treatment;
use super::{Case, Desk};
use crate::support::pictures::photo;
use crate::support::server::PASSWORD;
use crate::support::unit::person;
use crate::support::walks::Team;
use crate::support::{project_root, records};

/// The commands that ask the server to change nothing.
const LOCAL_COMMANDS: [&str; 9] = [
    "Battery", "ComeBack", "Dismiss", "Heed", "Maps", "PutAway", "Read", "Refresh", "Watch",
];

/// The places of the commands that go past the outbox. [`try_the_ways_in_and_out`] tries them.
const LOGIN_PLACES: [&str; 3] = ["menu/mod.rs LogOut", "login.rs LogIn", "invitation.rs Join"];

/// A case, after the place that it tries: a file of the screens, and the command that it sends.
type Placed = (&'static str, Case);

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::phone("forms-phone").await;
    desk.run(cases()).await;
    try_the_ways_in_and_out(&desk).await;
}

#[test]
fn every_command_that_a_screen_sends_has_a_case() {
    let folder = project_root().join("app-ui/src/screens");
    let mut sent = BTreeSet::new();
    for file in files_in(&folder) {
        let source = std::fs::read_to_string(&file).unwrap();
        let name = file.strip_prefix(&folder).unwrap().display();
        let commands = commands_in(&source).filter(|command| !LOCAL_COMMANDS.contains(command));
        sent.extend(commands.map(|command| format!("{name} {command}")));
    }
    // It is the helper that each composer sends by.
    assert!(sent.remove("mod.rs Send"));

    let places = placed_cases().into_iter().map(|(place, _)| place);
    let tried = places.chain(LOGIN_PLACES).map(String::from).collect();
    assert_eq!(sent, tried);
}

/// Returns the name of each `Command` that `source` makes. A composer counts as `Send`, unless it
/// sends a mark.
fn commands_in(source: &str) -> impl Iterator<Item = &str> {
    let paths = source.split(|letter: char| !letter.is_alphanumeric() && letter != ':');
    let named = paths.filter_map(|path| path.strip_prefix("Command::"));
    let sends_marks = source.contains("Command::Mark");
    let composed = if sends_marks { "Mark" } else { "Send" };
    named.chain(source.matches("<Composer").map(move |_| composed))
}

pub fn cases() -> Vec<Case> {
    placed_cases().into_iter().map(|(_, case)| case).collect()
}

fn placed_cases() -> Vec<Placed> {
    let groups = [task_cases(), message_cases(), call_cases(), standby_cases()];
    groups.into_iter().flatten().collect()
}

fn handler(desk: &Desk) -> UserId {
    desk.noted("handler")
}

/// Waits until the header counts just so many unsent records. A second press would make more.
async fn has_unsent(desk: &Desk, count: usize) {
    let backlog = "document.querySelector('.backlog').innerText.trim()";
    desk.holds(&format!("{backlog} == 'K odeslání: {count}'"))
        .await;
}

async fn press_all(desk: &Desk, buttons: &[&str]) {
    let notices = "document.querySelectorAll('.app-banners .news').length";
    for &button in buttons {
        let count = desk.evaluate(notices).await;
        desk.press(button).await;
        // As a notice goes, the next button moves into its place.
        if button == "Rozumím" && count != 0 {
            desk.holds(&format!("{notices} < {count}")).await;
        }
    }
}

/// Returns the handler's page to a search, as the server has it.
async fn page_to(desk: &Desk, search: &Search) -> Page {
    let user = handler(desk);
    let pick = |event: &Event| match event {
        Event::Page(page) if (page.search, page.user) == (search.id, user) => Some(page.clone()),
        _ => None,
    };
    desk.second.events(None).await.find(pick).await
}

async fn stored_status(desk: &Desk) -> Status {
    let user = handler(desk);
    let pick = |event: &Event| match event {
        Event::Presence(presence) if presence.user == user => Some(presence.status),
        _ => None,
    };
    desk.second.events(None).await.find(pick).await
}

/// Returns the task whose id is noted under `name`, as the server has it.
async fn stored_task(desk: &Desk, name: &str) -> Assignment {
    let id: stopa_domain::AssignmentId = desk.noted(name);
    let pick = |event| match event {
        Event::Assignment(task) if task.id == id => Some(task),
        _ => None,
    };
    desk.stored(pick).await.remove(0)
}

async fn stored_messages(desk: &Desk, is_wanted: impl Fn(&Message) -> bool) -> Vec<Message> {
    let pick = |event| match event {
        Event::Message(message) if is_wanted(&message) => Some(message),
        _ => None,
    };
    desk.stored(pick).await
}

async fn stored_marks(desk: &Desk, kind: MarkKind) -> Vec<Message> {
    let is_of_kind = |message: &Message| message.mark.is_some_and(|mark| mark.kind == kind);
    stored_messages(desk, is_of_kind).await
}

async fn second_writes(desk: &Desk, text: &str) {
    let to = Thread::Search(desk.search.id);
    let message = NewMessage::plain(uuid::Uuid::new_v4().into(), to, text.into());
    desk.second.send(SendMessage {}, &message).await;
}

/// Checks that the server has the second writer's message once.
async fn has_kept(desk: &Desk, text: &str) {
    let messages = stored_messages(desk, |message| message.text == text).await;
    assert_eq!(messages.len(), 1, "{text}");
}

async fn second_assigns(desk: &Desk, name: &'static str, rank: usize) {
    let new = NewAssignment {
        user: handler(desk),
        sector: desk.unit.plan(&desk.search).await.sectors.remove(rank).name,
    };
    let search = desk.search.id;
    desk.note(
        name,
        desk.second.send(AssignSector { search }, &new).await.id,
    );
}

async fn second_marks(desk: &Desk, name: &str, state: SectorState) {
    let sector = stored_task(desk, name).await.sector;
    let change = SectorChange::SetState { state };
    desk.unit
        .edit(&desk.search, &[&sector], change)
        .await
        .unwrap();
}

fn task_cases() -> Vec<Placed> {
    let arrive = Case::new("arriving")
        .bring_up(async |desk| desk.press("Výzvy").await)
        .act(async |desk| desk.double_press("Jsem na místě").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            desk.second_changes(DetailsChange::Title("Horní les".into()))
                .await;
            desk.shows(".call", &["Horní les", "Na místě", "Čeká na odeslání"])
                .await;
        })
        .check(async |desk| {
            assert_eq!(page_to(desk, &desk.search).await.state, PageState::Arrived);
            assert_eq!(desk.stored_search().await.details.title, "Horní les");
            assert_eq!(desk.texts(".question-card, .unsent").await, [""; 0]);
        });
    let start = Case::new("starting a sector")
        .bring_up(async |desk| {
            second_assigns(desk, "first task", 0).await;
            press_all(desk, &["Rozumím", "Mapa"]).await;
        })
        .act(async |desk| desk.double_press("Zahájit").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            desk.shows(".task", &["Čeká na odeslání", "Dokončit…"])
                .await;
            second_assigns(desk, "second task", 1).await;
        })
        .check(async |desk| {
            assert_eq!(
                stored_task(desk, "first task").await.progress,
                TaskProgress::Started
            );
            assert!(stored_task(desk, "second task").await.is_in_hand());
        });
    let search = Case::new("switching to In action on the map")
        .bring_up(async |desk| desk.press("Rozumím").await)
        .act(async |desk| desk.double_press("Přepnout na Akci").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            second_marks(desk, "second task", SectorState::Risky).await;
        })
        .check(async |desk| {
            assert_eq!(stored_status(desk).await, Status::InAction);
            desk.shows(".notice", &["jako rizikový"]).await;
        });
    let finish = Case::new("finishing a sector that becomes risky")
        .bring_up(async |desk| press_all(desk, &["Rozumím", "Dokončit…", "Většina", "Možná"]).await)
        .act(async |desk| desk.double_press("Dokončit úkol").await)
        .meanwhile(async |desk| {
            // The debrief, and the progress for a server that knows no debriefs.
            has_unsent(desk, 2).await;
            second_marks(desk, "first task", SectorState::Risky).await;
        })
        .check(async |desk| {
            let task = stored_task(desk, "first task").await;
            assert_eq!(task.progress, TaskProgress::Finished);
            assert_eq!(task.debrief.as_ref().unwrap().pod, 0.5);
            assert_eq!(task.sector.state, SectorState::Risky);
        });
    let enter = Case::new("going into a risky sector")
        .bring_up(async |desk| press_all(desk, &["Rozumím", "Přesto vstoupit"]).await)
        .act(async |desk| desk.double_press("Ano, zahájit").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            second_writes(desk, "Jen po okraji").await;
        })
        .check(async |desk| {
            let task = stored_task(desk, "second task").await;
            assert_eq!(task.progress, TaskProgress::Started);
            assert_eq!(task.sector.state, SectorState::Risky);
            has_kept(desk, "Jen po okraji").await;
        });
    vec![
        ("calls.rs Report", arrive),
        ("map/task.rs Task", start),
        ("map/task.rs SetStatus", search),
        ("map/debrief.rs Debrief", finish),
        ("map/task.rs Task", enter),
    ]
}

fn message_cases() -> Vec<Placed> {
    let mark = Case::new("a mark")
        .bring_up(async |desk| {
            press_all(desk, &["Označit", "Mnoho raněných"]).await;
            desk.fill("message", "Autobus").await;
        })
        .act(async |desk| desk.double_press("Označit zde").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            second_writes(desk, "Co vidíte?").await;
        })
        .check(async |desk| {
            let marks = stored_marks(desk, MarkKind::Casualties).await;
            assert_eq!(
                Vec::from_iter(marks.iter().map(|mark| &mark.text)),
                ["Autobus"]
            );
            has_kept(desk, "Co vidíte?").await;
        });
    let triage = Case::new("a triage")
        .bring_up(async |desk| press_all(desk, &["Třídit raněné", "Nový raněný"]).await)
        .act(async |desk| desk.double_press("Ano").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            desk.shows(".screen", &["Zelená", "Čeká na odeslání"]).await;
            let other = Team::join(&desk.unit, &desk.search, "Boris").await;
            other
                .api
                .send_all([records::triage(desk.search.id, "77")])
                .await;
        })
        .check(async |desk| {
            let search = desk.search.id;
            let report = desk.second.fetch(GetIncident { search, after: 0 }).await;
            let triages = report.casualties.iter().map(|card| card.triages.len());
            assert_eq!(Vec::from_iter(triages), [1, 1]);
        });
    let message = Case::new("a message with a photo")
        .bring_up(async |desk| {
            press_all(desk, &["Zprávy", "Horní les"]).await;
            desk.fill("message", "Tady").await;
            desk.choose_picture("photo", &photo()).await;
        })
        .act(async |desk| desk.double_press("Odeslat").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 2).await;
            second_writes(desk, "Kde jste?").await;
            desk.shows(".bubble", &["Kde jste?"]).await;
            desk.shows(".bubble", &["Tady", "Čeká na odeslání"]).await;
        })
        .check(async |desk| {
            let messages = stored_messages(desk, |message| message.text == "Tady").await;
            let photos = messages.iter().map(|message| message.photo);
            assert_eq!(Vec::from_iter(photos), [Some(PhotoState::Ready)]);
            has_kept(desk, "Kde jste?").await;
        });
    let radio = Case::new("a radio status")
        .bring_up(async |desk| press_all(desk, &["Status", "Rádio"]).await)
        .act(async |desk| desk.double_press("5 Opouštím vozidlo").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            desk.shows("[role=status]", &["5 Opouštím vozidlo", "Čeká na odeslání"])
                .await;
            second_writes(desk, "Hlaste se").await;
        })
        .check(async |desk| {
            let statuses = stored_messages(desk, |message| message.radio.is_some()).await;
            let codes = statuses
                .iter()
                .filter_map(|message| Some(message.radio.as_ref()?.code));
            assert_eq!(Vec::from_iter(codes), [5]);
            has_kept(desk, "Hlaste se").await;
        });
    let sos = Case::new("an SOS")
        .bring_up(async |desk| desk.press("SOS").await)
        .act(async |desk| desk.double_press("Odeslat SOS").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            desk.shows(".notice", &["ZATÍM NEODESLÁNO"]).await;
            second_writes(desk, "Jste v pořádku?").await;
        })
        .check(async |desk| {
            let calls = stored_marks(desk, MarkKind::Sos).await;
            assert_eq!(calls.len(), 1);
            has_kept(desk, "Jste v pořádku?").await;
            let message = calls[0].id;
            desk.second.send(AcknowledgeMessage { message }, &()).await;
            desk.press("Skrýt").await;
        });
    vec![
        ("map/new_mark.rs Mark", mark),
        ("triage.rs Triage", triage),
        ("messages.rs Send", message),
        ("radio.rs RadioStatus", radio),
        ("sos.rs Send", sos),
    ]
}

/// Pages the handler to a new search, which is noted as `other`, and waits for the alarm's photo.
async fn pages_elsewhere(desk: &Desk) {
    let search = desk.unit.open_search().await;
    let route = format!("/searches/{}", search.id);
    let details = serde_json::json!({ "persons": { "a": { "name": "Marie" } } });
    desk.second
        .call::<Search>("PATCH", &route, &details)
        .await
        .unwrap();
    let route = format!("{route}/persons/a/photo");
    desk.second
        .upload::<Search>("PUT", &route, photo())
        .await
        .unwrap();
    desk.unit.page(&search, &[handler(desk)]).await;
    desk.note("other", search);
    desk.holds("document.querySelector('.alarm img')?.naturalWidth")
        .await;
}

async fn other_page(desk: &Desk) -> Page {
    page_to(desk, &desk.noted("other")).await
}

fn call_cases() -> Vec<Placed> {
    let leave = Case::new("leaving the search")
        .bring_up(async |desk| press_all(desk, &["Výzvy", "Musím odstoupit"]).await)
        .act(async |desk| desk.double_press("Ano, opustit").await)
        .meanwhile(async |desk| {
            // The answer, and the return to standby.
            has_unsent(desk, 2).await;
            second_assigns(desk, "late task", 2).await;
        })
        .check(async |desk| {
            assert_eq!(page_to(desk, &desk.search).await.state, PageState::Declined);
            assert_eq!(stored_status(desk).await, Status::Standby);
            let in_hand = |event| matches!(event, Event::Assignment(task) if task.is_in_hand());
            assert!(
                !desk
                    .stored(|event| Some(in_hand(event)))
                    .await
                    .contains(&true)
            );
        });
    let decline = Case::new("declining on the alarm")
        .bring_up(async |desk| {
            desk.resize(390, 844).await;
            pages_elsewhere(desk).await;
        })
        .act(async |desk| {
            desk.double_press("Nemohu").await;
            desk.alarm_is_silent().await;
        })
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            second_writes(desk, "Děkujeme").await;
        })
        .check(async |desk| {
            assert_eq!(other_page(desk).await.state, PageState::Declined);
            assert_eq!(desk.texts(".question-card, .call.joined").await, [""; 0]);
        });
    let relent = Case::new("accepting after all, as the commander cancels the call")
        .bring_up(async |desk| desk.press("Nakonec mohu").await)
        .act(async |desk| {
            desk.double_press("Ano, přijedu").await;
            desk.press("Mapa").await;
        })
        .meanwhile(async |desk| {
            has_unsent(desk, 2).await;
            let Page { search, id, .. } = other_page(desk).await;
            desk.second.send(CancelPage { search, page: id }, &()).await;
        })
        .ends_in_conflict("Velitel vás odvolal")
        .check(async |desk| {
            desk.shows("header", &["Pohotovost", "Vše odesláno"]).await;
            assert_eq!(other_page(desk).await.state, PageState::Cancelled);
            assert_eq!(stored_status(desk).await, Status::Standby);
        });
    let silence = Case::new("silencing the alarm")
        .bring_up(async |desk| pages_elsewhere(desk).await)
        .act(async |desk| desk.double_press("Ztišit").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            second_writes(desk, "Čekáme").await;
        })
        .check(async |desk| assert_eq!(other_page(desk).await.state, PageState::Seen));
    let accept = Case::new("accepting as the commander pages again")
        .act(async |desk| desk.double_press("Řeším").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 2).await;
            desk.unit.page(&desk.noted("other"), &[handler(desk)]).await;
        })
        .check(async |desk| {
            assert_eq!(other_page(desk).await.state, PageState::Accepted);
            assert_eq!(stored_status(desk).await, Status::OnDuty);
            desk.alarm_is_silent().await;
        });
    let promise = Case::new("saying when the team will be there")
        .act(async |desk| desk.double_press("45").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            second_writes(desk, "Kdy budete?").await;
        })
        .check(async |desk| {
            let page = other_page(desk).await;
            let minutes = page.promised_at.unwrap().since(page.changed_at).as_secs() / 60;
            assert!((44..50).contains(&minutes), "{minutes}");
            desk.shows(".call.joined", &["Nahlášený příjezd"]).await;
        });
    let go_on = Case::new("going on duty after a suspension")
        .bring_up(async |desk| {
            let search = desk.noted::<Search>("other").id;
            let suspension = Suspension::default();
            desk.second
                .send(SuspendSearch { search }, &suspension)
                .await;
            desk.shows("header", &["Pohotovost"]).await;
            let resumption = Resumption::default();
            desk.second.send(ResumeSearch { search }, &resumption).await;
        })
        .act(async |desk| desk.double_press("Do služby").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            second_writes(desk, "Dobré ráno").await;
        })
        .check(async |desk| assert_eq!(stored_status(desk).await, Status::OnDuty));
    vec![
        ("calls.rs Report", leave),
        ("calls.rs Report", decline),
        ("calls.rs Report", relent),
        ("alarm.rs Silence", silence),
        ("calls.rs Report", accept),
        ("calls.rs Coming", promise),
        ("banners.rs SetStatus", go_on),
    ]
}

fn standby_cases() -> Vec<Placed> {
    let status = Case::new("a status, as another of the handler's phones sets one")
        .bring_up(async |desk| press_all(desk, &["Status", "Nedostupný"]).await)
        .act(async |desk| desk.double_press("Přesto přepnout").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            let spare = desk.unit.server.log_in("alena", Some(99)).await;
            let status = serde_json::json!({ "type": "status", "status": "in-action" });
            spare.send_all([status]).await;
        })
        .check(async |desk| {
            assert_eq!(stored_status(desk).await, Status::Unavailable);
            desk.shows("header", &["Nedostupný"]).await;
        });
    let until = Case::new("the end of being unavailable")
        .act(async |desk| desk.double_press("8 h").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            desk.shows(".screen", &["Čeká na odeslání"]).await;
            desk.unit.close(&desk.noted("other")).await;
        })
        .check(async |desk| {
            let with_end =
                "presence WHERE status = 'unavailable' AND unavailable_until IS NOT NULL";
            assert_eq!(desk.unit.count(with_end).await, 1);
        });
    let test_page = Case::new("a test page")
        .bring_up(async |desk| press_all(desk, &["Nabídka", "Zazvoní?"]).await)
        .act(async |desk| desk.double_press("zkušební výzvu").await)
        .meanwhile(async |desk| {
            has_unsent(desk, 1).await;
            desk.unit.add(person("Cyril", Role::Handler)).await;
        })
        .check(async |desk| {
            desk.press("Zastavit").await;
            desk.shows("[role=status]", &["Spojením: dorazila"]).await;
        });
    vec![
        ("status.rs SetStatus", status),
        ("status.rs SetStatus", until),
        ("menu/ring.rs TestPage", test_page),
    ]
}

/// Logs out, logs in and joins as a guest, each with a double press and at first a failing server.
async fn try_the_ways_in_and_out(desk: &Desk) {
    let count_logins = async || {
        let rows = format!("sessions WHERE user_id = '{}'", handler(desk));
        desk.unit.count(&rows).await
    };
    let logins_become = async |count| {
        desk.until("the logins", async || {
            (count_logins().await == count).then_some(())
        })
        .await
    };
    let send_after_a_failure = async |button: &str| {
        desk.proxy.treat(Treatment::Fail);
        desk.double_press(button).await;
        desk.shows(".login .failure", &["Server selhal"]).await;
        desk.proxy.reset();
        desk.double_press(button).await;
        desk.shows("header", &["Online"]).await;
    };

    // The other login is the spare phone's.
    logins_become(2).await;
    press_all(desk, &["Nabídka", "Odhlásit se"]).await;
    desk.proxy.treat(Treatment::Fail);
    desk.double_press("Ano, odhlásit").await;
    desk.fill("login", "alena").await;
    desk.fill("password", PASSWORD).await;
    assert_eq!(count_logins().await, 2);
    desk.proxy.reset();
    logins_become(1).await;

    send_after_a_failure("Přihlásit se").await;
    assert_eq!(count_logins().await, 2);

    press_all(desk, &["Nabídka", "Odhlásit se", "Ano, odhlásit"]).await;
    desk.holds("document.querySelector('[name=password]')")
        .await;
    let code = desk.unit.guest_code(desk.search.id).await;
    desk.open(&format!("{}/app/#guest={code}", desk.url)).await;
    desk.fill("name", "Hasič").await;
    send_after_a_failure("Připojit se").await;
    assert_eq!(desk.unit.count("users WHERE name = 'Hasič'").await, 1);
}
