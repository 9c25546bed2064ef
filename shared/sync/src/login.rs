//! Logging in, by a password or by an invitation, and logging out.

use serde::{Deserialize, Serialize};
use stopa_domain::SearchId;
use stopa_protocol::{API, Credentials, ErrorCode, Joining, Problem, Session};

use crate::phone::parse_response;
use crate::records::survives_logout;
use crate::state::User;
use crate::upload::Upload;
use crate::{Access, Effect, Phone, Response};

/// What an invitation's QR code holds.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct InvitationLink {
    pub server: String,
    pub code: String,
    pub is_for_guests: bool,
    /// The SHA-256 of the server's certificate, if no public authority has signed it.
    pub pin: Option<String>,
}

impl InvitationLink {
    /// Parses `ADDRESS#invite=CODE` or `ADDRESS#guest=CODE`, which `&pin=HASH` may follow.
    pub fn parse(text: &str) -> Option<Self> {
        let (address, fragment) = text.trim().split_once('#')?;
        let (kind, rest) = fragment.split_once('=')?;
        if !["invite", "guest"].contains(&kind) {
            return None;
        }

        let mut parts = rest.split('&');
        let code = parts.next().unwrap_or_default();
        let pin = parts.find_map(|part| part.strip_prefix("pin="));
        Some(Self {
            server: server_address(address),
            code: code.into(),
            is_for_guests: kind == "guest",
            pin: pin.map(str::to_lowercase),
        })
    }

    /// Returns the search that a code for guests admits to.
    pub fn search(&self) -> Option<SearchId> {
        let (search, _secret) = self.code.split_once('.')?;
        search.parse().ok()
    }
}

/// A login whose request is under way.
pub struct PendingLogin {
    pub request_id: u64,
    /// The address that the request went to.
    pub server: String,
}

impl Phone {
    pub(crate) fn log_in(&mut self, server: &str, login: String, password: String) {
        let credentials = Credentials {
            login,
            password,
            device: Some(self.state.device),
            attempt: Some(self.next_seq()),
        };
        self.request_token(server_address(server), "/login", &credentials);
    }

    /// Trusts the certificate whose SHA-256 is `pin` for `server`, now and after a restart.
    pub(crate) fn pin(&mut self, server: String, pin: String) {
        self.state.pins.insert(server.clone(), pin.clone());
        self.effects.push(Effect::Pin { server, pin });
    }

    /// Logs in by an invitation. `name` and `phone` are a guest's.
    pub(crate) fn join(&mut self, link: InvitationLink, name: String, phone: String) {
        if let Some(pin) = link.pin {
            self.pin(link.server.clone(), pin);
        }
        let joining = Joining {
            code: link.code,
            device: self.state.device,
            attempt: Some(self.next_seq()),
            name,
            phone,
        };
        self.request_token(link.server, "/join", &joining);
    }

    fn request_token(&mut self, server: String, route: &str, body: &impl Serialize) {
        let request_id = self.post(format!("{server}{API}{route}"), None, body);
        self.login = Some(PendingLogin { request_id, server });
        self.login_problem = None;
    }

    /// Handles the answer to a login. A user who was logged in already keeps their data.
    pub(crate) fn finish_login(&mut self, server: String, response: Option<Response>) {
        let Session { token, account } = match parse_response::<Session>(response) {
            Ok(session) => session,
            Err(problem) => {
                self.login_problem = Some(problem);
                return;
            }
        };
        self.state.server.clone_from(&server);
        // A login ends this phone's earlier one by itself.
        self.state
            .to_revoke
            .retain(|(owner, _)| *owner != account.id);

        let access = Access { server, token };
        if let Some(user) = &mut self.state.user
            && user.account.id == account.id
        {
            user.access = access;
        } else {
            self.log_out(None);
            self.state.user = Some(User::new(access, account));
        }
        self.login_problem = None;
        self.reset_session();
    }

    /// Logs out and removes personal data, except for a search's records that have not been sent.
    ///
    /// With a `reason`, the server has ended the login itself.
    pub(crate) fn log_out(&mut self, reason: Option<Problem>) {
        let Some(user) = self.state.user.take() else {
            return;
        };
        self.outbox
            .discard(user.account.id, |record| !survives_logout(record));
        self.trail.forget();
        self.gps.fix = None;
        if reason.is_none() {
            self.state.to_revoke.push((user.account.id, user.access));
        }
        self.login_problem = reason;
        self.reset_session();
    }

    /// Whether `problem` logs the user out.
    ///
    /// It does not during a login: that ends the old token, and the news of it can arrive first.
    pub(crate) fn ends_login(&self, problem: &Problem) -> bool {
        problem.code == ErrorCode::LoggedOut && self.login.is_none()
    }

    /// Drops everything that belongs to a token: the socket, the uploads and the push registration.
    fn reset_session(&mut self) {
        self.reset_registration();
        self.link.reset();
        self.upload = Upload::default();
        self.effects.push(Effect::Disconnect);
    }
}

/// Normalises a server's address as people type or paste it.
fn server_address(typed: &str) -> String {
    let typed = typed.trim();
    let (scheme, rest) = typed.split_once("://").unwrap_or(("https", typed));
    let rest = rest.trim_end_matches('/').trim_end_matches("/app");
    format!("{}://{rest}", scheme.to_lowercase())
}
