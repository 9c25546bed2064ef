//! A server with a region, an administrator and a commander, to which tests add handlers.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use stopa_client::{Client, Clock};
use stopa_domain::*;
use stopa_protocol::*;
use stopa_sync::{Command, Connection, Draft, View};

use super::cli::{Terrain, any_terrain};
use super::eventually;
use super::network::Network;
use super::server::{Api, PASSWORD, Server};

/// A rescue unit's running server, with its administrator and its commander logged in.
pub struct Unit {
    pub server: Server,
    pub administrator: Api,
    pub commander: Api,
    /// The place in the region where the tests' searches start.
    pub place: Position,
    /// The server's data folder, in which the handlers' phones keep their files too.
    pub data: tempfile::TempDir,
}

/// Returns the details of a person with a certified dog. The login is the name in lower case.
pub fn person(name: &str, role: Role) -> PersonDetails {
    let certificate = Certificate {
        kind: CertificateKind::Area,
        number: "1".into(),
        valid_until: Date::constant(2999, 1, 1),
    };
    let dogs = vec![Dog {
        name: "Ťapka".into(),
        breed: String::new(),
        certificates: vec![certificate],
    }];
    PersonDetails {
        name: name.into(),
        login: name.to_lowercase(),
        role,
        phone: "+420 000 111 222".into(),
        retired: false,
        dogs,
        skills: Vec::new(),
    }
}

/// Returns as text all that the database holds: SQLite's files, with their free space, or each row
/// of PostgreSQL's tables.
pub async fn stored_text(data: &std::path::Path) -> String {
    if let Some(url) = super::postgres::url_for(data) {
        let rows = "SELECT CAST(database_to_xml(true, false, '') AS TEXT)";
        let mut conn = <sqlx::PgConnection as sqlx::Connection>::connect(&url)
            .await
            .unwrap();
        return sqlx::query_scalar(rows).fetch_one(&mut conn).await.unwrap();
    }
    let bytes = ["", "-wal"].map(|ending| {
        std::fs::read(data.join(format!("stopa.sqlite{ending}"))).unwrap_or_default()
    });
    String::from_utf8_lossy(&bytes.concat()).into_owned()
}

impl Unit {
    /// Starts a unit on [`any_terrain`].
    pub async fn new() -> Self {
        Self::on(any_terrain()).await
    }

    /// Starts a unit on the given terrain.
    pub async fn on(terrain: &Terrain) -> Self {
        Self::in_folder(terrain.data_folder(), terrain.place).await
    }

    /// Starts a unit on a data folder that the test has prepared.
    pub async fn in_folder(data: tempfile::TempDir, place: Position) -> Self {
        Self::served_by(Server::start(data.path()), data, place).await
    }

    /// Sets up a unit on a new server that the test has started.
    pub async fn served_by(server: Server, data: tempfile::TempDir, place: Position) -> Self {
        let administrator = server.set_up().await;
        let mut unit = Self {
            commander: server.nobody(),
            server,
            administrator,
            place,
            data,
        };
        unit.add(person("Velitel", Role::Commander)).await;
        unit.commander = unit.server.log_in("velitel", None).await;
        unit
    }

    /// Adds a person who can log in with `PASSWORD`.
    pub async fn add(&self, details: PersonDetails) -> UserId {
        self.administrator
            .post::<Person>(
                "/people",
                &PersonChange {
                    details,
                    password: Some(PASSWORD.into()),
                },
            )
            .await
            .id
    }

    /// Kills the server, and starts it on another port.
    pub fn restart(&mut self) {
        self.server.process.kill();
        self.server = Server::start(self.data.path());
        self.commander.url = self.server.url.clone();
        self.administrator.url = self.server.url.clone();
    }

    /// Opens a connection straight to the server's database.
    pub async fn database(&self) -> sqlx::AnyConnection {
        let file = sqlx::sqlite::SqliteConnectOptions::new()
            .filename(self.data.path().join("stopa.sqlite"));
        let url = super::postgres::url_for(self.data.path())
            .unwrap_or(sqlx::ConnectOptions::to_url_lossy(&file).into());
        sqlx::any::install_default_drivers();
        <sqlx::AnyConnection as sqlx::Connection>::connect(&url)
            .await
            .unwrap()
    }

    /// Counts rows in the database. `rows` is what follows `FROM`: a table, and perhaps a
    /// condition.
    pub async fn count(&self, rows: &str) -> i64 {
        let select = sqlx::AssertSqlSafe(format!("SELECT COUNT(*) FROM {rows}"));
        sqlx::query_scalar(select)
            .fetch_one(&mut self.database().await)
            .await
            .unwrap()
    }

    /// Runs an SQL statement on the server's database.
    pub async fn execute(&self, statement: &'static str) {
        sqlx::query(statement)
            .execute(&mut self.database().await)
            .await
            .unwrap();
    }

    /// Closes the search as the commander, with no find.
    pub async fn close(&self, search: &Search) {
        self.commander
            .post::<Search>(&format!("/searches/{}/close", search.id), &())
            .await;
    }

    /// Erases the search as the administrator.
    pub async fn erase(&self, search: &Search) {
        assert_eq!(
            self.administrator
                .refusal("DELETE", &format!("/searches/{}", search.id), &())
                .await,
            None
        );
    }

    /// Returns the position so many metres east of `place`.
    pub fn east(&self, metres: f64) -> Position {
        self.place.moved(Metres(metres), Metres(0.0))
    }

    /// Adds a certified handler whose phone is on standby, so many metres east of `place`.
    pub async fn handler(&self, name: &str, metres: f64) -> Handler {
        self.with_phone(person(name, Role::Handler), metres).await
    }

    /// Adds a person whose phone is on standby, so many metres east of `place`, and waits until the
    /// server knows that.
    pub async fn with_phone(&self, details: PersonDetails, metres: f64) -> Handler {
        let login = details.login.clone();
        let network = Network::to(&self.server.url).await;
        let file = self.data.path().join(format!("{login}.sqlite"));
        let handler = Handler {
            id: self.add(details).await,
            client: Client::start(&file).await.unwrap(),
            file,
            network,
        };
        handler.client.command(Command::LogIn {
            server: handler.network.url.clone(),
            login,
            password: PASSWORD.into(),
        });
        handler
            .sees("a connection", |view| view.connection == Connection::Online)
            .await;
        handler.set_status(Status::Standby);
        handler.moves_to(self.east(metres)).await;
        handler.has_sent_all().await;
        handler
    }

    /// Returns the input of a small plan: a person with dementia, last seen at `place`, out to the
    /// 40 % zone.
    pub fn plan_input(&self) -> PlanInput {
        PlanInput {
            percent: 40,
            ..PlanInput::new(self.place, Category::Dementia)
        }
    }

    /// Fetches the search's present plan.
    pub async fn plan(&self, search: &Search) -> Plan {
        self.commander
            .get(&format!("/searches/{}/plan", search.id))
            .await
    }

    /// Plans the search anew, and returns why that was refused, or `None` if it succeeded.
    pub async fn replan(&self, search: &Search, input: PlanInput) -> Option<ErrorCode> {
        self.commander
            .refusal(
                "PUT",
                &format!("/searches/{}/plan", search.id),
                &Replan {
                    input,
                    was: None,
                    with_current_tables: false,
                    replaces: Vec::new(),
                    merges: false,
                },
            )
            .await
    }

    /// Applies a change to the `targets`, at the revisions that they carry.
    pub async fn edit(
        &self,
        search: &Search,
        targets: &[&Sector],
        change: SectorChange,
    ) -> Result<Edited, ErrorCode> {
        let edit = SectorEdit {
            sectors: targets
                .iter()
                .map(|sector| (sector.name.clone(), sector.revision))
                .collect(),
            change,
        };
        self.commander
            .call(
                "POST",
                &format!("/searches/{}/sector-edits", search.id),
                &edit,
            )
            .await
            .map_err(|problem| problem.code)
    }

    /// Undoes an edit of sectors, and returns why that was refused, or `None` if it succeeded.
    pub async fn undo(&self, search: &Search, edit: EditId) -> Option<ErrorCode> {
        self.commander
            .refusal(
                "DELETE",
                &format!("/searches/{}/sector-edits/{edit}", search.id),
                &(),
            )
            .await
    }

    /// Downloads one of the search's files, and returns its path. The next download overwrites it.
    pub async fn download(&self, search: &Search, route: &str) -> PathBuf {
        let response = self
            .commander
            .request("GET", &format!("/searches/{}{route}", search.id))
            .send()
            .await
            .unwrap();
        let file = self.data.path().join("download");
        std::fs::write(
            &file,
            response.error_for_status().unwrap().bytes().await.unwrap(),
        )
        .unwrap();
        file
    }

    /// Opens a search that is planned from `plan_input`.
    pub async fn open_search(&self) -> Search {
        self.open_search_meeting_at(None).await
    }

    /// Like [`Self::open_search`], with the commander's own meeting point in place of the proposed one.
    pub async fn open_search_meeting_at(&self, meeting_point: Option<Position>) -> Search {
        let details = SearchDetails {
            description: "Babička, modrá bunda".into(),
            meeting_point,
            ..Default::default()
        };
        self.commander
            .post(
                "/searches",
                &NewSearch {
                    plan: self.plan_input(),
                    details,
                },
            )
            .await
    }

    /// Pages the recipients to the search.
    pub async fn page(&self, search: &Search, recipients: &[UserId]) -> PagingResult {
        self.commander
            .post(
                &format!("/searches/{}/pages", search.id),
                &Paging {
                    recipients: recipients.to_vec(),
                    needed_at: None,
                },
            )
            .await
    }

    /// Pages the handler, who accepts.
    pub async fn call_in(&self, search: &Search, handler: &Handler) {
        self.page(search, &[handler.id]).await;
        handler.answers(PageReport::Accepted).await;
        handler.has_sent_all().await;
    }

    /// Assigns the likeliest sector to the user.
    pub async fn assign(&self, search: &Search, user: UserId) -> Assignment {
        let sector = self.plan(search).await.sectors.remove(0).name;
        self.commander
            .post(
                &format!("/searches/{}/assignments", search.id),
                &NewAssignment { user, sector },
            )
            .await
    }

    /// Fetches the points of the user's trail in the search.
    pub async fn trail(&self, search: SearchId, user: UserId) -> Vec<TrailPoint> {
        let trails: Vec<Trail> = self
            .commander
            .get(&format!("/searches/{search}/trails"))
            .await;
        trails
            .into_iter()
            .filter(|trail| trail.user == user)
            .flat_map(|trail| trail.points)
            .collect()
    }

    /// Returns the positions at which the user has been in action, without a heartbeat's repeats.
    pub async fn walked(&self, search: SearchId, user: UserId) -> Vec<Position> {
        let mut way: Vec<_> = self
            .trail(search, user)
            .await
            .iter()
            .filter(|p| p.searching)
            .map(|p| p.position)
            .collect();
        way.dedup();
        way
    }
}

/// A handler's phone: the real native client, behind a network of its own.
pub struct Handler {
    pub id: UserId,
    pub client: Client,
    pub network: Network,
    /// The phone's SQLite database.
    file: PathBuf,
}

impl Handler {
    /// Waits until the phone's view passes `test`, and returns that view. `what` names the wait if
    /// it fails.
    pub async fn sees(&self, what: &str, test: impl Fn(&View) -> bool) -> View {
        eventually(what, async || {
            Some(self.client.view().borrow().clone()).filter(&test)
        })
        .await
    }

    /// Waits until the phone's outbox is empty.
    pub async fn has_sent_all(&self) {
        self.sees("an empty outbox", |view| view.backlog == 0).await;
    }

    /// Sets the handler's status, with no end time.
    pub fn set_status(&self, status: Status) {
        self.client.command(Command::SetStatus {
            status,
            until: None,
        });
    }

    /// Gives the phone a fix, and waits until the phone shows it.
    pub async fn moves_to(&self, position: Position) {
        self.client.fix(position, Some(Metres(5.0)));
        self.sees("its fix", |view| {
            view.fix.is_some_and(|fix| fix.position == position)
        })
        .await;
    }

    /// Writes a message on the phone, and does not wait for it to be sent.
    pub fn writes(
        &self,
        id: u128,
        to: Thread,
        text: &str,
        mark: Option<MarkKind>,
        photo: Option<&[u8]>,
    ) {
        let photo =
            photo.map(|picture| base64::Engine::encode(&base64::prelude::BASE64_STANDARD, picture));
        self.client.command(Command::Send(Draft {
            id: id.into(),
            to,
            text: text.into(),
            mark,
            photo,
        }));
    }

    /// Waits for the alarm, answers its page, and waits until the alarm ends.
    pub async fn answers(&self, report: PageReport) {
        let page = self
            .sees("the alarm", |view| view.alarm.is_some())
            .await
            .alarm
            .unwrap();
        self.client.command(Command::Report { page, report });
        self.sees("the alarm's end", |view| view.alarm.is_none())
            .await;
    }

    /// Stops the client, and starts it again on the same database.
    pub async fn restarted(self) -> Self {
        self.restarted_with(Arc::new(|| SystemTime::now().into()))
            .await
    }

    /// Stops the client, and starts it again on the same database with the given clock.
    pub async fn restarted_with(self, clock: Clock) -> Self {
        self.client.stop().await;
        Self {
            client: Client::start_with_clock(&self.file, clock).await.unwrap(),
            ..self
        }
    }
}
