//! One browser and one server with a proxy between them, and the ordeal that each case goes through.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Deref;
use std::panic::AssertUnwindSafe;
use std::path::PathBuf;
use std::time::Instant;

use futures::FutureExt;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use stopa_domain::Role;
use stopa_protocol::requests::{ChangeDetails, DetailsChange, GetSearchContents, Request};
use stopa_protocol::{Event, Search};
use tokio::sync::SemaphorePermit;

use super::case::Case;
use super::proxy::{Proxy, Treatment};
use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::server::Api;
use crate::support::unit::{Unit, person};

/// What the header says of the user's changes: `saved`, `saving` or `unsaved`.
const HEADER_STATE: &str = "document.querySelector('[data-saves]')?.dataset.saves";

/// Has the page note each element that comes to say "saved" from now on.
const WATCH_FOR_SAVED: &str = "(() => {
    window.falseClaims = [];
    window.claimWatcher?.disconnect();
    window.claimWatcher = new MutationObserver(changes => {
        for (const { target, attributeName, oldValue } of changes) {
            if (target.getAttribute(attributeName) == 'saved' && oldValue != 'saved') {
                falseClaims.push(target.outerHTML.slice(0, 300));
            }
        }
    });
    const attributeFilter = ['data-save', 'data-saves'];
    claimWatcher.observe(document.body, { subtree: true, attributeFilter, attributeOldValue: true });
})()";

/// Whether the page would have the browser ask before it is left.
const WARNS_ON_LEAVING: &str = "(() => {
    const leaving = new Event('beforeunload', { cancelable: true });
    window.dispatchEvent(leaving);
    return leaving.defaultPrevented;
})()";

/// A Czech user's browser, which it dereferences to, and the unit behind it.
pub struct Desk {
    pub browser: Browser,
    pub unit: Unit,
    /// An open search, as it was at the start.
    pub search: Search,
    /// Another administrator, whose requests go straight to the server.
    pub second: Api,
    /// The URL at which the browser reaches the server.
    pub url: String,
    device: Device,
    pub proxy: Proxy,
    notes: RefCell<HashMap<&'static str, Value>>,
    /// The folder for the screenshots of cases that fail.
    album: PathBuf,
    /// A folder for the browser's profile, and for files to upload.
    pub folder: tempfile::TempDir,
    _turn: SemaphorePermit<'static>,
}

impl Deref for Desk {
    type Target = Browser;

    fn deref(&self) -> &Browser {
        &self.browser
    }
}

impl Api {
    /// Sends a request that must succeed, and returns its answer.
    pub async fn send<R: Request>(&self, request: R, body: &R::Body) -> R::Response
    where
        R::Body: Serialize,
        R::Response: DeserializeOwned,
    {
        let path = request.path();
        self.call(R::METHOD.as_str(), &path, body)
            .await
            .expect(&path)
    }

    /// Returns the answer to a GET that must succeed.
    pub async fn fetch<R: Request>(&self, request: R) -> R::Response
    where
        R::Response: DeserializeOwned,
    {
        self.get(&request.path()).await
    }
}

impl Desk {
    /// Starts a unit with an open search, and a browser that has opened nothing yet.
    pub async fn blank(device: Device, album: &str) -> Self {
        let turn = SCREEN.lock().await;
        let unit = Unit::new().await;
        unit.add(person("Kolega", Role::Administrator)).await;
        let proxy = Proxy::to(&unit.server.url).await;
        let folder = tempfile::tempdir().unwrap();
        let screenshots = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("screenshots");
        Self {
            browser: Browser::chromium(&folder.path().join("profile"), device, "cs", album).await,
            search: unit.open_search().await,
            second: unit.server.log_in("kolega", None).await,
            unit,
            url: proxy.url.clone(),
            device,
            proxy,
            notes: RefCell::default(),
            album: screenshots.join(album),
            folder,
            _turn: turn,
        }
    }

    /// Starts a desk whose console shows the search to the administrator `admin`.
    pub async fn console(album: &str) -> Self {
        let desk = Self::blank(Device::Laptop, album).await;
        desk.open(&desk.url).await;
        desk.log_in("admin").await;
        desk
    }

    /// Starts a desk whose phone belongs to the handler Alena, who has joined the search. Her id is
    /// noted as `handler`.
    pub async fn phone(album: &str) -> Self {
        let desk = Self::blank(Device::Phone, album).await;
        let user = desk.unit.add(person("Alena", Role::Handler)).await;
        desk.note("handler", user);
        desk.joins(&desk.url, &desk.unit, "alena", user, &desk.search)
            .await;
        desk
    }

    /// Keeps a value, such as an id, for a later step or case.
    pub fn note(&self, name: &'static str, value: impl Serialize) {
        self.notes.borrow_mut().insert(name, json!(value));
    }

    /// Returns the value that was last noted under this name.
    pub fn noted<T: DeserializeOwned>(&self, name: &str) -> T {
        serde_json::from_value(self.notes.borrow()[name].clone()).unwrap()
    }

    /// Returns the search as the server has it now.
    pub async fn stored_search(&self) -> Search {
        let mut events = self.second.events(None).await;
        let pick = |event: &Event| match event {
            Event::Search(search) if search.id == self.search.id => Some(search.clone()),
            _ => None,
        };
        events.find(pick).await
    }

    /// Returns those of the search's stored pages, tasks and messages that `pick` gives a value for.
    pub async fn stored<T>(&self, pick: impl Fn(Event) -> Option<T>) -> Vec<T> {
        let search = self.search.id;
        let events = self.second.fetch(GetSearchContents { search }).await;
        events.into_iter().filter_map(pick).collect()
    }

    /// Changes one of the search's details as the second writer.
    pub async fn second_changes(&self, change: DetailsChange) {
        let search = self.search.id;
        self.second.send(ChangeDetails { search }, &change).await;
    }

    /// Puts each case through the ordeal. One that fails leaves a screenshot, and the rest still run.
    pub async fn run(&self, cases: Vec<Case>) {
        let mut failures = Vec::new();
        for case in cases {
            let name = case.name;
            let started = Instant::now();
            let outcome = AssertUnwindSafe(self.try_case(case)).catch_unwind().await;
            println!("{name}: {:.1} s", started.elapsed().as_secs_f64());
            if let Err(panic) = outcome {
                let cause = panic.downcast_ref::<String>().map(String::as_str);
                let cause = cause.or(panic.downcast_ref::<&str>().copied());
                failures.push(format!("{name}: {}", cause.unwrap_or_default()));
                self.recover(name).await;
            }
        }
        assert!(failures.is_empty(), "{}", failures.join("\n"));
    }

    /// Saves the screen of a case that has failed, and starts the page afresh.
    async fn recover(&self, name: &str) {
        let picture = self.client.screenshot().await.unwrap();
        let file = name.replace(|letter: char| !letter.is_alphanumeric(), "-");
        std::fs::write(self.album.join(format!("{file}.png")), picture).unwrap();
        self.proxy.reset();
        self.client.refresh().await.unwrap();
    }

    async fn try_case(&self, case: Case) {
        self.header_says("saved").await;
        if let Some(bring_up) = case.bring_up {
            bring_up(self).await;
            self.header_says("saved").await;
        }

        self.proxy.reset();
        self.proxy.treat(Treatment::Fail);
        self.evaluate(WATCH_FOR_SAVED).await;
        case.act.expect("the case has no `act`")(self).await;
        self.wait_for_write(Treatment::Fail).await;
        self.header_says("unsaved").await;
        // A phone's outbox outlives its page.
        if matches!(self.device, Device::Laptop) {
            self.holds(WARNS_ON_LEAVING).await;
        }

        self.proxy.treat(Treatment::Drop);
        case.meanwhile.expect("the case has no `meanwhile`")(self).await;
        self.wait_for_write(Treatment::Drop).await;
        self.header_says("unsaved").await;
        let claims = self.evaluate("falseClaims").await;
        assert_eq!(claims, json!([]), "the screen said \"saved\" too soon");

        self.proxy.treat(Treatment::LoseAnswer);
        self.wait_for_write(Treatment::LoseAnswer).await;
        self.wait_for_outcome(case.conflict).await;
        let writes = self.proxy.writes(Treatment::LoseAnswer);
        let repeats = self.proxy.writes(Treatment::Pass);
        self.proxy.reset();

        for claim in case.claims {
            let is_met = writes.iter().any(|write| claim.is_met_by(write));
            assert!(is_met, "the screen did not send {claim:?}");
        }
        // A phone's records carry their own numbers.
        if matches!(self.device, Device::Laptop) {
            for write in writes.iter().chain(&repeats) {
                assert!(write.key.is_some(), "{} has no action id", write.route);
            }
        }
        case.check.expect("the case has no `check`")(self).await;
    }

    async fn header_says(&self, state: &str) {
        self.holds(&format!("{HEADER_STATE} == '{state}'")).await;
    }

    /// Has the page send what is waiting now, rather than after its pause.
    pub async fn hurry(&self) {
        self.evaluate("dispatchEvent(new Event('online'))").await;
    }

    /// Waits until a writing request has met this treatment.
    async fn wait_for_write(&self, treatment: Treatment) {
        let has_come = || !self.proxy.writes(treatment).is_empty();
        self.until("the change is sent", async || {
            if !has_come() {
                self.hurry().await;
            }
            has_come().then_some(())
        })
        .await;
    }

    /// Waits until nothing is left to send, and the screen shows the conflict or else no refusal.
    async fn wait_for_outcome(&self, conflict: Option<&str>) {
        let is_settled = match conflict {
            Some(words) => format!("document.body.innerText.includes({words:?})"),
            None => format!("{HEADER_STATE} == 'saved'"),
        };
        self.until(&is_settled, async || {
            self.hurry().await;
            (self.evaluate(&is_settled).await == true).then_some(())
        })
        .await;
        self.holds("!document.querySelector('[data-save=saving], [data-save=unsaved]')")
            .await;
    }
}
