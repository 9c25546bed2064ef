//! The whole server inside a test's own process, on a SQLite file, with no socket.
//!
//! A feature's `tests.rs` uses it to try a rule in a fraction of a second. The delivery workers and
//! the hourly sweep do not run, so nothing happens that the test has not caused.

mod busy_search;
mod caller;
pub mod db;

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use axum::Router;
use serde_json::json;
use sqlx::Any;
use sqlx::pool::PoolConnection;
use stopa_domain::{Category, DeviceId, Metres, PageReport, Position, Status, UserId};
use stopa_geodata::{practice, region};
use stopa_protocol::{
    Assignment, NewSearch, Page, PagingResult, Plan, PlanInput, Record, Search, Session,
};
use tokio::task::JoinSet;

pub use self::busy_search::BusySearch;
pub use self::caller::TestCaller;
use crate::app::templates::AllTemplates;
use crate::app::{App, router};
use crate::base::Base;
use crate::base::config::Config;
use crate::base::feature::Features;
use crate::base::folder;
use crate::base::random::new_id;
use crate::delivery::compose::Templates;
use crate::sync::intake::{self, Lane};

const PASSWORD: &str = "a test's password";

/// A small generated region, which all tests share.
struct Terrain {
    regions: PathBuf,
    middle: Position,
}

static TERRAIN: LazyLock<Terrain> = LazyLock::new(|| {
    // Beside the test program, since a static is never dropped and a temporary folder would be left
    // behind.
    let data = std::env::current_exe()
        .unwrap()
        .with_file_name("stopa-test-region");
    std::fs::remove_dir_all(&data).ok();
    let sources = practice::generate(&data, Metres(2500.0)).unwrap();
    let regions = folder::regions(&data);
    region::import(&regions, "practice", &sources, &|_| {}).unwrap();
    let middle = region::Catalogue::open(&regions).regions[0]
        .middle()
        .unwrap();
    Terrain { regions, middle }
});

/// A server with a region and an administrator, who also commands.
pub struct TestServer {
    pub commander: TestCaller,
    /// A place in the middle of the region.
    pub place: Position,
    app: App,
    router: Router,
    _intake: JoinSet<()>,
    _data: tempfile::TempDir,
}

impl TestServer {
    pub async fn start() -> Self {
        let data = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(&TERRAIN.regions, folder::regions(data.path())).unwrap();
        let mut config = Config::defaults(data.path());
        // Advice must not depend on the hour at which a test runs.
        config.manual_dark = true;
        let app = App::open(config, None).await.unwrap();
        let router = router::router(&app);
        let storing =
            [Lane::Alarms, Lane::Ordinary].map(|lane| intake::keep_storing(app.sync.clone(), lane));

        let setup = json!({ "secret": *app.people.setup_secret, "name": "Commander", "login": "commander", "password": PASSWORD });
        let session = TestCaller::anonymous(&router).post("/setup", &setup).await;
        Self {
            commander: TestCaller::logged_in(&router, session),
            place: TERRAIN.middle,
            app,
            router,
            _intake: JoinSet::from_iter(storing),
            _data: data,
        }
    }

    /// The features, for a test that makes a snapshot.
    pub fn features(&self) -> &Features {
        &self.app.features
    }

    /// What all features share, for a test that holds up or changes the database.
    pub fn base(&self) -> &Arc<Base> {
        &self.app.base
    }

    /// The caller at a second router on the same database, which remembers no answers. It stands
    /// for another server, or for this one after a restart.
    pub fn elsewhere(&self, caller: &TestCaller) -> TestCaller {
        caller.through(router::router(&self.app))
    }

    /// What writes the deliveries' texts.
    pub fn templates(&self) -> impl Templates + use<> {
        AllTemplates(Arc::clone(&self.app.base))
    }

    /// A connection for looking at the database directly.
    pub async fn conn(&self) -> PoolConnection<Any> {
        self.app.base.db.read().await.unwrap()
    }

    /// A caller with this token, which may also be a key.
    pub fn with_token(&self, token: &str) -> TestCaller {
        TestCaller::anonymous(&self.router).with_token(token)
    }

    /// Logs in on a console, or with `device` on a phone.
    pub async fn log_in(&self, login: &str, device: Option<DeviceId>) -> TestCaller {
        let credentials = json!({ "login": login, "password": PASSWORD, "device": device });
        let session = TestCaller::anonymous(&self.router)
            .post("/login", &credentials)
            .await;
        TestCaller::logged_in(&self.router, session)
    }

    /// Adds a handler whose dog is certified until that date, and gives their phone, which is on
    /// standby.
    pub async fn handler_certified_until(&self, login: &str, valid_until: &str) -> TestCaller {
        let certificate = json!({ "kind": "area", "number": "1", "valid_until": valid_until });
        let dog = json!({ "name": "Dog", "breed": "", "certificates": [certificate] });
        let details = json!({
            "name": login,
            "login": login,
            "role": "handler",
            "phone": "+420 000 111 222",
            "retired": false,
            "dogs": [dog],
        });
        let person = json!({ "details": details, "password": PASSWORD });
        self.commander
            .send("POST", "/people", &person)
            .await
            .unwrap();
        let phone = self.log_in(login, Some(new_id())).await;
        phone
            .record(Record::Status {
                status: Status::Standby,
                until: None,
            })
            .await
            .unwrap();
        phone
    }

    /// Adds a handler who may be paged, and gives their phone.
    pub async fn handler(&self, login: &str) -> TestCaller {
        self.handler_certified_until(login, "2999-01-01").await
    }

    /// Has a guest join the search by its code, and gives their phone.
    pub async fn guest(&self, search: &Search, name: &str) -> TestCaller {
        let invitation = self
            .commander
            .send("PUT", &format!("/searches/{}/invitation", search.id), &())
            .await
            .unwrap();
        let (_, code) = invitation["link"]
            .as_str()
            .unwrap()
            .split_once("guest=")
            .unwrap();
        let joining = json!({ "code": code, "device": new_id::<DeviceId>(), "name": name });
        let session: Session = TestCaller::anonymous(&self.router)
            .post("/join", &joining)
            .await;
        TestCaller::logged_in(&self.router, session)
    }

    pub async fn open_search(&self) -> Search {
        let plan = PlanInput {
            percent: 30,
            ..PlanInput::new(self.place, Category::Dementia)
        };
        self.commander
            .post(
                "/searches",
                &NewSearch {
                    plan,
                    details: Default::default(),
                },
            )
            .await
    }

    pub async fn close(&self, search: &Search) {
        self.commander
            .send("POST", &format!("/searches/{}/close", search.id), &())
            .await
            .unwrap();
    }

    pub async fn plan(&self, search: &Search) -> Plan {
        self.commander
            .get(&format!("/searches/{}/plan", search.id))
            .await
    }

    pub async fn page(&self, search: &Search, recipients: &[UserId]) -> PagingResult {
        self.commander
            .post(
                &format!("/searches/{}/pages", search.id),
                &json!({ "recipients": recipients }),
            )
            .await
    }

    /// Pages a handler, who accepts. Gives the page as it was sent.
    pub async fn call_in(&self, search: &Search, phone: &TestCaller) -> Page {
        let page = self.page(search, &[phone.user]).await.paged.remove(0);
        phone.answer(&page, PageReport::Accepted).await;
        page
    }

    pub async fn stand_down(&self, page: &Page) {
        self.commander
            .send(
                "DELETE",
                &format!("/searches/{}/pages/{}", page.search, page.id),
                &(),
            )
            .await
            .unwrap();
    }

    /// Gives a team the likeliest sector.
    pub async fn assign(&self, search: &Search, phone: &TestCaller) -> Assignment {
        let sector = self.plan(search).await.sectors.remove(0).name;
        let assignment = json!({ "user": phone.user, "sector": sector });
        self.commander
            .post(&format!("/searches/{}/assignments", search.id), &assignment)
            .await
    }
}
