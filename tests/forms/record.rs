//! The forms of tracks, the log, and a search's end.

use std::time::Duration;

use serde_json::json;
use stopa_domain::{FindCondition, Metres, Timestamp, Unit, UserId};
use stopa_protocol::requests::{
    AddLogNote, ChangeTrack, CloseSearch, DetailsChange, EraseSearch, GetLog, ImportTracks,
    ListKeptSearches, ListTracks, RemoveTrack,
};
use stopa_protocol::{Happening, Note, SearchLine, Track, TrackChange, Wind};

use super::{Case, Desk};
use crate::support::walks::{Team, gpx, now, walk};

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-record").await;
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![
        import(),
        team_and_carrier(),
        removal(),
        new_wind(),
        wind_time(),
        new_line(),
        line_times(),
        log_note(),
        closing(),
        erasure(),
    ]
}

/// Returns a file with a walk that has just ended, from the search's place to so far east of it.
fn file(desk: &Desk, name: &str, metres: f64) -> Vec<u8> {
    gpx(
        name,
        &walk(&[desk.unit.place, desk.unit.east(metres)], now()),
    )
}

async fn tracks(desk: &Desk) -> Vec<Track> {
    let search = desk.search.id;
    let list = desk.second.fetch(ListTracks { search }).await;
    list.into_iter().map(|drawn| drawn.track).collect()
}

async fn second_changes_track(desk: &Desk, index: usize, change: TrackChange) {
    let search = desk.search.id;
    let track = tracks(desk).await[index].id;
    desk.second
        .send(ChangeTrack { search, track }, &change)
        .await;
}

async fn second_notes(desk: &Desk, text: &str) {
    let search = desk.search.id;
    let note = Note { text: text.into() };
    desk.second.send(AddLogNote { search }, &note).await;
}

async fn log(desk: &Desk) -> Vec<Happening> {
    let search = desk.search.id;
    let entries = desk.second.fetch(GetLog { search }).await;
    entries.into_iter().map(|entry| entry.what).collect()
}

async fn notes(desk: &Desk) -> Vec<String> {
    let text_of = |what| match what {
        Happening::Note { text } => Some(text),
        _ => None,
    };
    log(desk).await.into_iter().filter_map(text_of).collect()
}

/// Returns a whole minute about so many hours before the search was opened.
fn hours_earlier(desk: &Desk, hours: u64) -> Timestamp {
    let Timestamp(millis) = desk.search.opened_at - Duration::from_hours(hours);
    Timestamp(millis / 60_000 * 60_000)
}

/// Enters a time in the first field of this name. Its keys would depend on the browser's locale.
async fn enter_time(desk: &Desk, name: &str, at: Timestamp) {
    let script = "const [name, at] = arguments;
        const field = document.querySelector(`[name=${name}]`);
        const local = new Date(at - new Date(at).getTimezoneOffset() * 60000);
        field.value = local.toISOString().slice(0, 16);
        field.dispatchEvent(new InputEvent('input', { bubbles: true }));
        field.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true }));";
    desk.holds(&format!("document.querySelector('[name={name}]')"))
        .await;
    let arguments = vec![json!(name), json!(at.0)];
    desk.client.execute(script, arguments).await.unwrap();
}

fn import() -> Case {
    Case::new("a file of tracks")
        .covers::<ImportTracks>()
        .bring_up(async |desk| {
            desk.note(
                "anna",
                Team::join(&desk.unit, &desk.search, "Anna").await.id,
            );
            Team::join(&desk.unit, &desk.search, "Boris").await;
            desk.press("Řízení").await;
            desk.press("Záznamy GPS").await;
        })
        .act(async |desk| {
            let path = desk.folder.path().join("mine.gpx");
            std::fs::write(&path, file(desk, "Moje", 300.0)).unwrap();
            desk.fill("track-files", path.to_str().unwrap()).await;
        })
        .meanwhile(async |desk| {
            let theirs = file(desk, "Cizí", -300.0);
            desk.unit.add_tracks(&desk.search, theirs).await.unwrap();
        })
        .check(async |desk| {
            let stored = tracks(desk).await;
            let names: Vec<_> = stored.iter().map(|track| &track.name).collect();
            assert_eq!(names, ["Cizí", "Moje"]);
            desk.shows(".notice", &["Přidáno: 1", "už tu bylo: 0"])
                .await;
        })
}

fn team_and_carrier() -> Case {
    Case::new("a track's team and then its carrier")
        .covers::<ChangeTrack>()
        .bring_up(async |desk| desk.shows(".tracks", &["Cizí", "Moje"]).await)
        .act(async |desk| {
            desk.choose("team", "Anna").await;
            desk.choose("carrier", "Obojek psa").await;
        })
        .meanwhile(async |desk| {
            second_changes_track(desk, 0, TrackChange::Shift { minutes: -60 }).await;
        })
        .check(async |desk| {
            let usage = tracks(desk).await[0].usage;
            assert_eq!(usage.team, Some(desk.noted::<UserId>("anna")));
            assert_eq!((usage.is_collar, usage.shift_minutes), (true, -60));
        })
}

fn removal() -> Case {
    Case::new("removing a track")
        .covers::<RemoveTrack>()
        .bring_up(async |desk| {
            desk.press("Odebrat").await;
            desk.shows(".question-card", &["Odebrat záznam Cizí?"])
                .await;
            assert_eq!(tracks(desk).await.len(), 2);
        })
        .act(async |desk| desk.double_press("Ano, odebrat záznam").await)
        .meanwhile(async |desk| {
            second_changes_track(desk, 1, TrackChange::Counts { counts: false }).await;
        })
        .check(async |desk| {
            let left = tracks(desk).await;
            assert_eq!(left.len(), 1);
            assert_eq!((&*left[0].name, left[0].usage.counts), ("Moje", false));
        })
}

async fn second_sets_wind(desk: &Desk, degrees: u16) {
    let wind = Wind {
        since: hours_earlier(desk, 1),
        from: Some(degrees),
    };
    desk.second_changes(DetailsChange::Wind("theirs".into(), Some(wind)))
        .await;
}

fn new_wind() -> Case {
    let sample = Wind {
        since: Timestamp(0),
        from: Some(0),
    };
    Case::new("a new wind")
        .covers_change(DetailsChange::Wind(String::new(), Some(sample)))
        .bring_up(async |desk| desk.press("Vítr").await)
        .act(async |desk| desk.double_press("SZ").await)
        .meanwhile(async |desk| second_sets_wind(desk, 90).await)
        .check(async |desk| {
            let winds = desk.stored_search().await.details.winds;
            let directions: Vec<_> = winds.values().map(|wind| wind.from).collect();
            assert_eq!(directions, [Some(315), Some(90)]);
        })
}

fn wind_time() -> Case {
    Case::new("a wind's time")
        .covers_change(DetailsChange::WindSince(String::new(), Timestamp(0)))
        .bring_up(async |desk| desk.shows(".wind", &["V, od", "SZ, od"]).await)
        .act(async |desk| enter_time(desk, "wind-since", hours_earlier(desk, 2)).await)
        .meanwhile(async |desk| second_sets_wind(desk, 180).await)
        .check(async |desk| {
            let wind = desk.stored_search().await.details.winds["theirs"];
            assert_eq!((wind.since, wind.from), (hours_earlier(desk, 2), Some(180)));
        })
}

fn new_line() -> Case {
    let sample = SearchLine {
        flanks: Default::default(),
        heads: 2,
        unit: Unit::Line,
        from: None,
        until: None,
    };
    Case::new("a line between two flanks")
        .covers_change(DetailsChange::Line(String::new(), Some(sample)))
        .bring_up(async |desk| {
            desk.press("Rojnice s přijímači").await;
            desk.choose("left-flank", "Anna").await;
            desk.choose("right-flank", "Boris").await;
        })
        .act(async |desk| desk.double_press("Přidat rojnici").await)
        .meanwhile(async |desk| {
            desk.second_changes(DetailsChange::Wind("theirs".into(), None))
                .await;
        })
        .check(async |desk| {
            let details = desk.stored_search().await.details;
            let heads: Vec<_> = details.lines.values().map(|line| line.heads).collect();
            assert_eq!((heads, details.winds.len()), (vec![10], 1));
        })
}

async fn the_line(desk: &Desk) -> (String, SearchLine) {
    desk.stored_search()
        .await
        .details
        .lines
        .pop_first()
        .unwrap()
}

fn line_times() -> Case {
    Case::new("when a line formed and broke up")
        .covers_change(DetailsChange::LineFrom(String::new(), None))
        .covers_change(DetailsChange::LineUntil(String::new(), None))
        .act(async |desk| {
            desk.double_press("Rojnice se právě rozešla").await;
            enter_time(desk, "line-from", hours_earlier(desk, 1)).await;
        })
        .meanwhile(async |desk| {
            let (key, line) = the_line(desk).await;
            let longer = SearchLine { heads: 25, ..line };
            desk.second_changes(DetailsChange::Line(key, Some(longer)))
                .await;
        })
        .check(async |desk| {
            let (_, line) = the_line(desk).await;
            assert_eq!((line.from, line.heads), (Some(hours_earlier(desk, 1)), 25));
            assert!(line.until > Some(desk.search.opened_at));
        })
}

fn log_note() -> Case {
    Case::new("a note in the log")
        .covers::<AddLogNote>()
        .bring_up(async |desk| {
            desk.press("Přehled").await;
            desk.fill("note", "Volala dcera").await;
        })
        .act(async |desk| desk.double_press("Zapsat do deníku").await)
        .meanwhile(async |desk| second_notes(desk, "Přijel dron").await)
        .check(async |desk| {
            assert_eq!(notes(desk).await, ["Přijel dron", "Volala dcera"]);
            desk.holds("document.querySelector('[name=note]').value == ''")
                .await;
        })
}

fn closing() -> Case {
    Case::new("closing with a find")
        .covers::<CloseSearch>()
        .bring_up(async |desk| {
            desk.press("Přehled").await;
            desk.press("Ukončit pátrání").await;
            desk.press("Osoba nalezena").await;
            let place = desk.unit.east(200.0);
            desk.fill("place", &format!("{} {}\t", place.lat(), place.lon()))
                .await;
            desk.choose("condition", "Bez újmy").await;
        })
        .act(async |desk| desk.double_press("Ano, ukončit s nálezem").await)
        .meanwhile(async |desk| {
            desk.second_changes(DetailsChange::Title("Nad mlýnem".into()))
                .await;
        })
        .check(async |desk| {
            let search = desk.stored_search().await;
            let find = search.find.unwrap();
            assert!(find.position.distance_to(desk.unit.east(200.0)) < Metres(1.0));
            assert_eq!(find.circumstances.condition, Some(FindCondition::Well));
            assert_eq!(search.details.title, "Nad mlýnem");
            let mut closings = log(desk).await;
            closings.retain(|what| matches!(what, Happening::Closed { .. }));
            assert_eq!(closings.len(), 1);
        })
}

fn erasure() -> Case {
    Case::new("erasing a search")
        .covers::<EraseSearch>()
        .bring_up(async |desk| desk.press("Vymazat hned").await)
        .act(async |desk| desk.double_press("Ano, nevratně vymazat").await)
        .meanwhile(async |desk| desk.note("next", desk.unit.open_search().await.id))
        .check(async |desk| {
            let all = ListKeptSearches {
                q: String::new(),
                page: 0,
            };
            let kept = desk.second.fetch(all).await.searches;
            assert_eq!(kept.len(), 1);
            assert_eq!(kept[0].id, desk.noted::<stopa_domain::SearchId>("next"));
            assert_eq!(desk.texts("[role=alert]").await.concat(), "");
        })
}
