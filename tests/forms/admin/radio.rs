//! The radio settings, a search's radio, and the guests' code.

use stopa_domain::UserId;
use stopa_domain::radio::TerminalKind;
use stopa_protocol::requests::{
    DetailsChange, EditRadioSettings, EnterStatus, GetRadioSettings, RenewGuestInvitation,
    SetTeamTerminal, ShowGuestInvitation,
};
use stopa_protocol::{
    Event, HeldTerminal, RadioChannel, RadioEdit, RadioPlan, RadioSettings, Terminal,
};

use super::{Case, Desk};

pub fn cases() -> Vec<Case> {
    vec![
        organisation(),
        adding_to_the_register(),
        guests_code(),
        in_a_search(),
        removing_a_held_terminal(),
    ]
}

async fn settings(desk: &Desk) -> RadioSettings {
    desk.second.fetch(GetRadioSettings {}).await
}

async fn indexes(desk: &Desk) -> Vec<u16> {
    let terminals = settings(desk).await.terminals;
    terminals.iter().map(|one| one.address.index()).collect()
}

async fn second_edits(desk: &Desk, change: impl FnOnce(&mut RadioSettings)) {
    let was = settings(desk).await;
    let mut now = was.clone();
    change(&mut now);
    let edit = RadioEdit { was, now };
    desk.second.send(EditRadioSettings {}, &edit).await;
}

async fn second_adds_terminal(desk: &Desk, address: &str) {
    let terminal = Terminal {
        address: address.parse().unwrap(),
        kind: TerminalKind::Handheld,
    };
    second_edits(desk, |settings| settings.terminals.push(terminal)).await;
}

async fn second_adds_channel(desk: &Desk, number: &str) {
    let channel = RadioChannel {
        number: number.into(),
        ..RadioChannel::default()
    };
    desk.second_changes(DetailsChange::RadioChannel(number.into(), Some(channel)))
        .await;
}

fn count_channels(plan: &RadioPlan, number: &str) -> usize {
    let channels = plan.channels.values();
    channels.filter(|channel| channel.number == number).count()
}

fn organisation() -> Case {
    Case::new("the organisation, which is not called saved before it is")
        .covers::<EditRadioSettings>()
        .bring_up(async |desk| {
            desk.open_from_menu("Tabulky").await;
            desk.press("Rádio").await;
            for (field, text) in [("word", "MP"), ("fleet", "413"), ("range", "050-849")] {
                desk.fill(field, text).await;
            }
        })
        .act(async |desk| {
            desk.double_press("Uložit organizaci").await;
            desk.shows(".organisation .badge", &["neuloženo"]).await;
            assert!(!desk.texts(".page").await[0].contains("Uloženo"));
        })
        .meanwhile(async |desk| {
            second_edits(desk, |settings| {
                settings.plan.statuses.insert(31, "Nález".into());
            })
            .await;
        })
        .check(async |desk| {
            let saved = settings(desk).await;
            assert_eq!(saved.organisation.unwrap().range, [50, 849]);
            assert_eq!(saved.plan.statuses[&31], "Nález");
            desk.shows(".organisation .badge", &["Uloženo"]).await;
        })
}

fn adding_to_the_register() -> Case {
    Case::new("a terminal, a status and a channel")
        .covers::<EditRadioSettings>()
        .bring_up(async |desk| {
            desk.fill("rfsi", "722 413 201").await;
            desk.fill("code", "30").await;
            desk.fill("meaning", "Pes značí").await;
            desk.fill("channel", "VHF 1").await;
        })
        .act(async |desk| {
            for button in ["Přidat terminál", "Přidat status", "Přidat kanál"] {
                desk.double_press(button).await;
            }
        })
        .meanwhile(async |desk| second_adds_terminal(desk, "722 413 200").await)
        .check(async |desk| {
            assert_eq!(indexes(desk).await, [200, 201]);
            let plan = settings(desk).await.plan;
            assert_eq!(
                Vec::from_iter(plan.statuses.values()),
                ["Pes značí", "Nález"]
            );
            assert_eq!(count_channels(&plan, "VHF 1"), 1);
        })
}

fn guests_code() -> Case {
    Case::new("a new code for guests")
        .covers::<RenewGuestInvitation>()
        .bring_up(async |desk| {
            desk.press("Zpět na mapu").await;
            desk.press("Řízení").await;
            desk.press("QR kód pro hosty").await;
            desk.shows(".invitation code", &["#"]).await;
            desk.note("link", &desk.texts(".invitation code").await[0]);
            desk.press("Vytvořit nový kód").await;
        })
        .act(async |desk| desk.double_press("Ano, vyměnit kód").await)
        .meanwhile(async |desk| second_adds_channel(desk, "VHF 2").await)
        .check(async |desk| {
            let search = desk.search.id;
            let link = desk
                .second
                .send(ShowGuestInvitation { search }, &())
                .await
                .link;
            let (_, code) = link.split_once('#').unwrap();
            assert!(!desk.noted::<String>("link").contains(code));
            desk.shows(".invitation code", &[code]).await;
        })
}

fn in_a_search() -> Case {
    Case::new("a status heard, a terminal taken from another team, and a channel")
        .covers::<EnterStatus>()
        .covers::<SetTeamTerminal>()
        .covers_change(DetailsChange::RadioChannel(String::new(), None))
        .bring_up(async |desk| {
            let search = desk.search.id;
            for name in ["Radka", "Zdena"] {
                let handler = desk.unit.handler(name, 100.0).await;
                desk.unit.call_in(&desk.search, &handler).await;
                desk.note("team", handler.id);
            }
            let team: UserId = desk.noted("team");
            let address = "722 413 201".parse().ok();
            let request = SetTeamTerminal { search, team };
            desk.second.send(request, &HeldTerminal { address }).await;

            for text in ["Rádio", "Terminály týmů", "Plán spojení"] {
                desk.press(text).await;
            }
            desk.fill("channel", "VHF 3").await;
            desk.choose("status", "2 Na místě").await;
            desk.choose("terminal", "MP 201 · má Zdena").await;
            desk.shows(".question-card", &["Zdena", "Radka"]).await;
        })
        .act(async |desk| {
            for button in ["Ano, předat", "Zapsat", "Přidat kanál"] {
                desk.double_press(button).await;
            }
        })
        .meanwhile(async |desk| second_adds_channel(desk, "VHF 4").await)
        .check(async |desk| {
            let status = |event| match event {
                Event::Message(message) => message.radio.map(|status| status.code),
                _ => None,
            };
            assert_eq!(desk.stored(status).await, [2]);
            let plan = desk.stored_search().await.details.radio;
            let counts = ["VHF 3", "VHF 4"].map(|number| count_channels(&plan, number));
            assert_eq!(counts, [1, 1]);
            desk.shows(".status-row", &["Radka (MP 201)"]).await;
        })
}

fn removing_a_held_terminal() -> Case {
    Case::new("a terminal that a team holds is removed only after a question")
        .covers::<EditRadioSettings>()
        .bring_up(async |desk| {
            desk.open_from_menu("Tabulky").await;
            desk.press("Rádio").await;
            desk.press("Odebrat: MP 201").await;
            desk.shows(".question-card", &["MP 201 má právě Radka"])
                .await;
            assert_eq!(indexes(desk).await, [200, 201]);
        })
        .act(async |desk| desk.double_press("Ano, odebrat").await)
        .meanwhile(async |desk| second_adds_terminal(desk, "722 413 202").await)
        .check(async |desk| assert_eq!(indexes(desk).await, [200, 202]))
}
