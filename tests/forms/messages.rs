//! The forms of messages, alerts and trackers, and the warning about figures that are old.

use stopa_domain::{MarkKind, MessageId, PageState, Participant};
use stopa_protocol::requests::{
    AcknowledgeMessage, AddTracker, CancelPage, JoinTracker, LogOut, RemoveTracker, SendMessage,
    UploadMessagePhoto,
};
use stopa_protocol::{
    API, Event, Mark, Message, NewMessage, NewTracker, PhotoState, Thread, TrackerKey,
};

use super::proxy::Treatment;
use super::{Case, Desk, fields};

const ENTER: char = '\u{e007}';
const BOX: &str = "document.querySelector('[name=message]')";

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_nothing_unsent_or_old_looks_otherwise() {
    let desk = Desk::console("forms-messages").await;
    desk.run(cases()).await;
    a_private_draft_stays_in_its_thread(&desk).await;
    an_unsent_message_outlives_a_reload(&desk).await;
    figures_that_cannot_be_refreshed_tell_their_age(&desk).await;
    fields::only_the_last_text_counts_and_enter_sends_it_again(&desk).await;
    a_login_that_ends_tells_what_was_not_saved(&desk).await;
}

pub fn cases() -> Vec<Case> {
    vec![
        message_with_photo(),
        acknowledgement(),
        new_tracker(),
        tracker_taken_out(),
        tracker_removed(),
    ]
}

/// Has the second writer write to the search.
async fn second_writes(desk: &Desk, id: u128, text: &str, mark: Option<MarkKind>) {
    let new = NewMessage {
        mark: mark.map(|kind| Mark { kind, fix: None }),
        ..NewMessage::plain(id.into(), Thread::Search(desk.search.id), text.into())
    };
    desk.second.send(SendMessage {}, &new).await;
}

async fn second_acknowledges(desk: &Desk, id: u128) {
    let message = MessageId::from(id);
    desk.second.send(AcknowledgeMessage { message }, &()).await;
}

/// Returns the search's messages that have this text.
async fn messages_saying(desk: &Desk, text: &str) -> Vec<Message> {
    desk.stored(|event| match event {
        Event::Message(message) if message.text == text => Some(message),
        _ => None,
    })
    .await
}

/// Returns a WebP picture that is 40 pixels wide. The server cannot read that format.
async fn webp(desk: &Desk) -> Vec<u8> {
    let script =
        "[...atob(Object.assign(document.createElement('canvas'), { width: 40, height: 30 })
        .toDataURL('image/webp').split(',')[1])].map(letter => letter.charCodeAt(0))";
    let picture: Vec<u8> = serde_json::from_value(desk.evaluate(script).await).unwrap();
    assert_eq!(&picture[8..12], b"WEBP");
    picture
}

fn message_with_photo() -> Case {
    const TEXT: &str = "Sraz u mostu";
    Case::new("a message with a WebP photo")
        .covers::<SendMessage>()
        .covers::<UploadMessagePhoto>()
        .bring_up(async |desk| {
            desk.press("Zprávy").await;
            desk.choose_picture("photo", b"no picture").await;
            desk.fill("message", &format!("{TEXT}{ENTER}")).await;
            desk.shows(".composer", &["Fotku nelze přečíst"]).await;
            desk.holds(&format!("{BOX}.value == '{TEXT}'")).await;
            assert_eq!(messages_saying(desk, TEXT).await, []);

            desk.press("Odebrat fotku").await;
            desk.choose_picture("photo", &webp(desk).await).await;
        })
        .act(async |desk| {
            desk.double_press("Odeslat").await;
            desk.shows(".bubble", &[TEXT, "Zatím neodesláno"]).await;
        })
        .meanwhile(async |desk| second_writes(desk, 1, "Jsme na místě", None).await)
        .check(async |desk| {
            let sent = messages_saying(desk, TEXT).await;
            let photos: Vec<_> = sent.iter().map(|message| message.photo).collect();
            assert_eq!(photos, [Some(PhotoState::Ready)]);
            desk.holds("document.querySelector('.bubble img')?.naturalWidth == 40")
                .await;
            desk.holds("!document.querySelector('[data-delivery]')")
                .await;
            assert_eq!(desk.texts(".bubble p").await, ["Jsme na místě", TEXT]);
        })
}

fn acknowledgement() -> Case {
    Case::new("acknowledging an SOS")
        .covers::<AcknowledgeMessage>()
        .bring_up(async |desk| {
            second_writes(desk, 2, "Noha", Some(MarkKind::Sos)).await;
            desk.shows(".alerts", &["SOS", "Noha"]).await;
        })
        .act(async |desk| desk.double_press("Potvrdit").await)
        .meanwhile(async |desk| second_writes(desk, 3, "Pád", Some(MarkKind::Sos)).await)
        .check(async |desk| {
            assert!(
                messages_saying(desk, "Noha").await[0]
                    .acknowledged
                    .is_some()
            );
            assert_eq!(messages_saying(desk, "Pád").await[0].acknowledged, None);
            desk.holds("document.querySelectorAll('.alerts .row').length == 1")
                .await;
            desk.shows(".alerts", &["Pád"]).await;
            second_acknowledges(desk, 3).await;
            desk.holds("!document.querySelector('.alerts .row')").await;
        })
}

/// Has the second writer add a tracker to the unit.
async fn second_adds_tracker(desk: &Desk, name: &str) -> TrackerKey {
    let new = NewTracker {
        name: name.into(),
        kind: Participant::Walker,
    };
    desk.second.send(AddTracker {}, &new).await
}

/// Returns whether the server takes a position with this secret.
async fn is_valid(desk: &Desk, secret: &str) -> bool {
    let server = &desk.unit.server;
    let place = desk.unit.place;
    let url = format!(
        "{}{API}/osmand?id={secret}&lat={}&lon={}",
        server.url,
        place.lat(),
        place.lon()
    );
    let answer = server.nobody().http.get(url).send().await.unwrap();
    answer.status().is_success()
}

async fn page_states(desk: &Desk) -> Vec<PageState> {
    desk.stored(|event| match event {
        Event::Page(page) => Some(page.state),
        _ => None,
    })
    .await
}

async fn open_trackers(desk: &Desk) {
    desk.press("Řízení").await;
    desk.press("Vozidla a další").await;
}

fn new_tracker() -> Case {
    Case::new("a new tracker")
        .covers::<AddTracker>()
        .covers::<JoinTracker>()
        .bring_up(async |desk| {
            open_trackers(desk).await;
            desk.fill("tracker", "Cisterna").await;
        })
        .act(async |desk| desk.double_press("Přidat sledovač").await)
        .meanwhile(async |desk| desk.note("theirs", second_adds_tracker(desk, "Hajný").await))
        .check(async |desk| {
            desk.shows(".trackers li", &["Cisterna", "Vyřadit"]).await;
            desk.shows(".trackers li", &["Hajný", "Zařadit"]).await;
            assert_eq!(desk.texts(".trackers li").await.len(), 2);
            assert_eq!(page_states(desk).await, [PageState::Arrived]);

            // The secret stays until it is put away.
            desk.press("Svolání").await;
            open_trackers(desk).await;
            desk.shows(".trackers .notice", &["Cisterna"]).await;
            let secret = desk.texts(".trackers code").await.remove(0);
            assert!(is_valid(desk, &secret).await);
            desk.note("secret", secret);
        })
}

fn tracker_taken_out() -> Case {
    Case::new("taking a tracker out of the search")
        .covers::<CancelPage>()
        .in_file("steps/trackers.rs")
        .bring_up(async |desk| desk.press("Vyřadit z pátrání").await)
        .act(async |desk| desk.double_press("Ano, vyřadit").await)
        .meanwhile(async |desk| {
            let request = JoinTracker {
                search: desk.search.id,
                tracker: desk.noted::<TrackerKey>("theirs").id,
            };
            desk.second.send(request, &()).await;
        })
        .check(async |desk| {
            desk.shows(".trackers li", &["Cisterna", "Zařadit"]).await;
            desk.shows(".trackers li", &["Hajný", "Vyřadit"]).await;
            assert!(is_valid(desk, &desk.noted::<String>("secret")).await);
        })
}

fn tracker_removed() -> Case {
    Case::new("removing a tracker")
        .covers::<RemoveTracker>()
        .bring_up(async |desk| desk.press("Odebrat Cisterna").await)
        .act(async |desk| desk.double_press("Odebrat sledovač").await)
        .meanwhile(async |desk| desk.note("theirs", second_adds_tracker(desk, "Auto").await))
        .check(async |desk| {
            assert!(!is_valid(desk, &desk.noted::<String>("secret")).await);
            assert!(is_valid(desk, &desk.noted::<TrackerKey>("theirs").secret).await);
            desk.holds("!document.querySelector('.trackers').innerText.includes('Cisterna')")
                .await;
        })
}

async fn a_private_draft_stays_in_its_thread(desk: &Desk) {
    const PRIVATE: &str = "Jen pro tebe";
    desk.choose("thread", "Kolega").await;
    desk.shows(".composer", &["Soukromá", "Kolega"]).await;
    desk.fill("message", PRIVATE).await;
    second_writes(desk, 4, "Sesuv", Some(MarkKind::Sos)).await;
    desk.press("Na mapě").await;
    desk.shows(".composer", &["včetně hostů"]).await;
    assert_eq!(desk.evaluate(&format!("{BOX}.value")).await, "");
    desk.screenshot("sos").await;
    second_acknowledges(desk, 4).await;

    // The second message is typed into whatever has the focus.
    desk.fill("message", &format!("Jedna{ENTER}")).await;
    desk.type_keys(&format!("Dva{ENTER}")).await;
    desk.holds("!document.querySelector('[data-delivery]')")
        .await;
    for (text, count) in [("Jedna", 1), ("Dva", 1), (PRIVATE, 0)] {
        assert_eq!(messages_saying(desk, text).await.len(), count, "{text}");
    }
    desk.choose("thread", "Kolega").await;
    desk.holds(&format!("{BOX}.value == '{PRIVATE}'")).await;
}

async fn an_unsent_message_outlives_a_reload(desk: &Desk) {
    const TEXT: &str = "Vraťte se";
    desk.choose("thread", "Toto pátrání").await;
    desk.shows(".composer", &["včetně hostů"]).await;
    desk.proxy.treat(Treatment::Fail);
    desk.fill("message", &format!("{TEXT}{ENTER}")).await;
    desk.shows(".bubble", &[TEXT, "Zatím neodesláno"]).await;
    desk.open_from_menu("Odhlásit").await;
    desk.shows(".notices", &["přišli o neuložené"]).await;

    desk.client.refresh().await.unwrap();
    desk.proxy.reset();
    desk.press("Neodesláno").await;
    desk.shows(".bubble", &[TEXT, "Neodesláno"]).await;
    desk.screenshot("unsent").await;
    assert_eq!(messages_saying(desk, TEXT).await, []);
    desk.double_press("Odeslat znovu").await;
    desk.holds("!document.querySelector('[data-delivery]')")
        .await;
    assert_eq!(messages_saying(desk, TEXT).await.len(), 1);
}

async fn figures_that_cannot_be_refreshed_tell_their_age(desk: &Desk) {
    second_writes(desk, 5, "Autobus", Some(MarkKind::Casualties)).await;
    second_acknowledges(desk, 5).await;
    desk.press("Svolání").await;
    assert_eq!(desk.texts(".notices .stale").await, [""; 0]);

    desk.proxy
        .fail_reads(&["/coverage", "/candidates", "/incidents/"]);
    let words = [
        "prohledaná plocha",
        "seznam psovodů",
        "seznam raněných",
        "Vidíte stav z",
        "starý",
    ];
    desk.shows(".notices .stale", &words).await;
    desk.screenshot("stale").await;
    desk.proxy.reset();
    desk.holds("!document.querySelector('.notices .stale')")
        .await;
}

async fn a_login_that_ends_tells_what_was_not_saved(desk: &Desk) {
    desk.proxy.treat(Treatment::Fail);
    desk.fill("message", &format!("Konec{ENTER}")).await;
    desk.shows(".bubble", &["Konec", "Zatím neodesláno"]).await;
    let token = desk.evaluate("localStorage['stopa-console-token']").await;
    let mut same_login = desk.unit.server.nobody();
    same_login.token = token.as_str().unwrap().into();
    same_login.send(LogOut {}, &()).await;
    desk.shows(".login", &["Neuložené změny: 1"]).await;
}
