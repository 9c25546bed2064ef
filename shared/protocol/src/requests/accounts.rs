//! Requests about logging in, the unit's people and tables, keys, and the audit trail.

use stopa_domain::{KeyId, SessionId, Tables, UserId};

use super::{NoBody, RawFile};
use crate::{
    AuditEntry, Credentials, Invitation, Key, NewKey, Person, PersonChange, PersonEdit,
    RosterImport, ServerInfo, Session, Setup, TablesEdit,
};

requests! {
    /// Gets what the login screen needs to know of the server. It needs no token.
    GetServerInfo():
        Get "/info", NoBody => ServerInfo;

    /// Creates the first administrator, and logs them in. It needs no token.
    SetUpServer():
        Post "/setup", Setup => Session;

    /// Exchanges a login and a password for a token.
    LogIn():
        Post "/login", Credentials => Session;

    /// Ends the caller's login.
    LogOut():
        Post "/logout", () => ();

    /// Gets the unit's people, with their dogs and their logins.
    ListPeople():
        Get "/people", NoBody => Vec<Person>;

    /// Adds a person to the unit.
    AddPerson():
        Post "/people", PersonChange => Person;

    /// Replaces a person's details, and their password if one is given.
    UpdatePerson(person: UserId):
        Put "/people/{person}", PersonChange => ();

    /// Changes some of a person's details, unless someone else has changed the same ones.
    EditPerson(person: UserId):
        Patch "/people/{person}", PersonEdit => ();

    /// Ends one of a person's logins.
    RevokeLogin(person: UserId, login: SessionId):
        Delete "/people/{person}/logins/{login}", () => ();

    /// Makes a new link that logs a member's phone in.
    InvitePerson(person: UserId):
        Post "/people/{person}/invitation", () => Invitation;

    /// Gets the roster as CSV.
    DownloadRoster() query(language: &'static str):
        Get "/people/roster.csv", NoBody => RawFile;

    /// Reads a roster from CSV. Unless `apply` is set, the answer is only a preview.
    ImportRoster() query(apply: bool, revision: Option<String>):
        Post "/people/roster.csv", RawFile => RosterImport;

    /// Changes some figures of the tables, unless someone else has changed the same ones.
    EditTables():
        Patch "/tables", TablesEdit => Tables;

    /// Gets the keys that other systems use, without their secrets.
    ListKeys():
        Get "/keys", NoBody => Vec<Key>;

    /// Makes a key. Only this answer holds its secret.
    AddKey():
        Post "/keys", NewKey => Key;

    /// Revokes another system's key.
    RevokeKey(key: KeyId):
        Delete "/keys/{key}", () => ();

    /// Gets one page of the audit log: the latest entries, or those before an ordinal.
    ListAuditEntries() query(before: Option<i64>):
        Get "/audit", NoBody => Vec<AuditEntry>;

    /// Gets the audit log as CSV.
    DownloadAudit() query(language: &'static str, utc_offset_minutes: i64):
        Get "/audit.csv", NoBody => RawFile;
}
