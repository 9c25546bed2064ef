//! Accounts and logins, an administrator's edits, and what a server says of itself.

use stopa_domain::{
    DeviceId, Dog, Participant, Position, Role, SessionId, Tables, Timestamp, UserId,
};

/// How many characters a password needs.
pub const MIN_PASSWORD_CHARS: usize = 10;

/// The skill of someone who flies a drone.
pub const DRONE_PILOT: &str = "drone-pilot";
/// The skills that have a name in each language. A unit may add its own, as free text.
pub const COMMON_SKILLS: [&str; 4] = [DRONE_PILOT, "medic", "commander", "flanker"];

wire! {
    /// What a server tells anyone about itself, with no login.
    pub struct ServerInfo {
        /// The version of the server's program.
        pub version: String,
        /// The newest version of the protocol that the server speaks.
        pub protocol: u32,
        /// Whether the first administrator has yet to be created.
        pub needs_setup: bool,
        /// The logins to try. Null unless the server runs as `stopa demo`.
        pub demo: Option<Demo>,
    }

    /// The answer of a server that is fit to take call-outs and records.
    pub struct Health {
        /// The version of the server's program.
        pub version: String,
        /// The seconds for which the longest-waiting push, SMS or e-mail has been due. It is 0 if
        /// none is due.
        #[serde(default)]
        pub oldest_due_delivery_s: u32,
    }

    /// The accounts of a server that runs as `stopa demo`.
    pub struct Demo {
        /// The commander's login.
        pub commander: String,
        /// The login of the handler that the user plays.
        pub handler: String,
        /// The password of both.
        pub password: String,
        /// Where the handler that the user plays starts from.
        pub home: Position,
    }

    /// A request to create the first administrator.
    pub struct Setup {
        /// The secret from the link that the server prints at its start.
        pub secret: String,
        pub name: String,
        pub login: String,
        pub password: String,
    }

    /// A request to log in with a password.
    pub struct Credentials {
        pub login: String,
        pub password: String,
        /// The installation's id, which only a phone gives. A phone's token has a handler's rights
        /// only, whoever carries it.
        #[serde(default)]
        pub device: Option<DeviceId>,
        /// A number that grows with each try of a device, so that a request that arrives late
        /// cannot end the login after it.
        #[serde(default)]
        pub attempt: Option<i64>,
    }

    /// A phone's request to log in by a QR code, as a member or as a guest of one search.
    pub struct Joining {
        /// What follows the first `=` in an invitation's link, up to any `&`.
        pub code: String,
        pub device: DeviceId,
        /// A number that grows with each try of a device, as in `Credentials`.
        pub attempt: Option<i64>,
        /// The guest's name. A member gives none.
        #[serde(default)]
        pub name: String,
        /// The guest's phone number. It may be empty.
        #[serde(default)]
        pub phone: String,
    }

    /// A link that logs a phone in, to be shown as a QR code.
    pub struct Invitation {
        /// The link, which has `#invite=CODE` for a member and `#guest=CODE` for a search's guests.
        /// A server with a certificate of its own adds `&pin=` and that certificate's SHA-256.
        pub link: String,
    }

    /// The answer to a successful login.
    pub struct Session {
        /// The bearer token for later requests. It lasts until the login is ended.
        pub token: String,
        pub account: Account,
    }

    /// The user that a token belongs to.
    pub struct Account {
        pub id: UserId,
        pub name: String,
        pub role: Role,
        #[serde(default)]
        pub kind: Participant,
    }

    /// A member of the unit, with their logins.
    pub struct Person {
        pub id: UserId,
        pub details: PersonDetails,
        pub logins: Vec<Login>,
    }

    /// What an administrator can set about a member of the unit.
    pub struct PersonDetails {
        pub name: String,
        /// The name that they log in with: one word with no spaces.
        pub login: String,
        pub role: Role,
        /// The phone number as it was typed. It may be empty.
        #[serde(default)]
        pub phone: String,
        /// Whether they have left the unit. They then cannot log in, but stay in the records of
        /// past searches.
        #[serde(default)]
        pub retired: bool,
        #[serde(default)]
        pub dogs: Vec<Dog>,
        /// What they can do, by which a commander picks whom to page: `drone-pilot`, `medic`,
        /// `commander`, `flanker`, or any words of the unit's own. A skill gives no rights.
        #[serde(default)]
        pub skills: Vec<String>,
    }

    /// A request to add a member of the unit, or to change one.
    pub struct PersonChange {
        pub details: PersonDetails,
        /// A new password, which a new person needs. It ends all of the person's other logins.
        #[serde(default)]
        pub password: Option<String>,
    }

    /// A request to change those details of a member in which `now` differs from `was`.
    pub struct PersonEdit {
        /// The details as the caller has seen them.
        pub was: PersonDetails,
        pub now: PersonDetails,
        /// A new password. It ends all of the person's other logins.
        #[serde(default)]
        pub password: Option<String>,
    }

    /// A request to change those rows and figures of the tables in which `now` differs from `was`.
    pub struct TablesEdit {
        /// The tables as the caller has seen them.
        pub was: Tables,
        pub now: Tables,
    }

    /// A request to register a tracker, or a team that has only a radio.
    pub struct NewTracker {
        pub name: String,
        /// What carries it: `vehicle`, `walker` or `radio`.
        pub kind: Participant,
    }

    /// A new tracker's id, and the secret with which it reports positions.
    pub struct TrackerKey {
        pub id: UserId,
        /// The secret, to be set as OsmAnd's device id or as OwnTracks' password. It is never shown
        /// again.
        pub secret: String,
    }

    /// A login of one person that has not been ended.
    pub struct Login {
        pub id: SessionId,
        /// Whether it is a phone's login, which has only a handler's rights.
        pub is_phone: bool,
        /// When the person logged in.
        pub since: Timestamp,
        /// The device as its browser has named it, such as `iPhone, Safari`. It may be empty.
        #[serde(default)]
        pub device_name: String,
        /// When the login was last used, to within five minutes. Null if that is not known.
        #[serde(default)]
        pub last_contact: Option<Timestamp>,
    }
}
