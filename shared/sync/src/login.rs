//! Logging in, by a password or by an invitation, and out.

use serde::{Deserialize, Serialize};
use stopa_protocol::{API, Credentials, ErrorCode, Joining, Problem, Record, Session};

use crate::phone::answer;
use crate::state::User;
use crate::upload::Upload;
use crate::{Access, Effect, Phone, Response};

/// What an invitation's QR code holds.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct InvitationLink {
    pub server: String,
    pub code: String,
    pub is_for_guests: bool,
    /// Of a server with a certificate of its own.
    pub pin: Option<String>,
}

impl InvitationLink {
    pub fn parse(text: &str) -> Option<Self> {
        let (address, (kind, code)) = text
            .trim()
            .split_once('#')
            .and_then(|(address, rest)| Some((address, rest.split_once('=')?)))?;
        let mut parts = code.split('&');
        ["invite", "guest"].contains(&kind).then(|| Self {
            server: server_address(address),
            code: parts.next().unwrap_or_default().into(),
            pin: parts
                .find_map(|part| part.strip_prefix("pin="))
                .map(str::to_lowercase),
            is_for_guests: kind == "guest",
        })
    }
}

impl Phone {
    pub(crate) fn log_in(&mut self, server: &str, login: String, password: String) {
        let credentials = Credentials {
            login,
            password,
            device: Some(self.state.device),
            attempt: Some(self.next_number()),
        };
        self.ask_for_token(server_address(server), "/login", &credentials);
    }

    pub(crate) fn pin(&mut self, server: String, pin: String) {
        self.state.pins.insert(server.clone(), pin.clone());
        self.effects.push(Effect::Pin { server, pin });
    }

    pub(crate) fn join(&mut self, link: InvitationLink, name: String, phone: String) {
        link.pin
            .into_iter()
            .for_each(|pin| self.pin(link.server.clone(), pin));
        let joining = Joining {
            code: link.code,
            device: self.state.device,
            attempt: Some(self.next_number()),
            name,
            phone,
        };
        self.ask_for_token(link.server, "/join", &joining);
    }

    fn ask_for_token(&mut self, server: String, route: &str, body: &impl Serialize) {
        self.login = Some((
            self.post(format!("{server}{API}{route}"), None, body),
            server,
        ));
        self.login_problem = None;
    }

    pub(crate) fn finish_login(&mut self, server: String, response: Option<Response>) {
        match answer::<Session>(response) {
            Ok(Session { token, account }) => {
                self.state.server.clone_from(&server);
                // A login ends this phone's earlier one by itself.
                self.state
                    .to_revoke
                    .retain(|(owner, _)| *owner != account.id);
                let access = Access { server, token };
                match self
                    .state
                    .user
                    .as_mut()
                    .filter(|user| user.account.id == account.id)
                {
                    Some(user) => user.access = access,
                    None => {
                        self.log_out(None);
                        self.state.user = Some(User::new(access, account));
                    }
                }
                self.login_problem = None;
                self.start_afresh();
            }
            Err(problem) => self.login_problem = Some(problem),
        }
    }

    /// Removes personal data, but for the records of a search that have not been sent. With a `reason`, the server
    /// has ended the login itself.
    pub(crate) fn log_out(&mut self, reason: Option<Problem>) {
        let Some(user) = self.state.user.take() else {
            return;
        };
        let is_spent = |record: &Record| {
            matches!(
                record,
                Record::Fix { search: None, .. }
                    | Record::Status { .. }
                    | Record::PushTarget { .. }
                    | Record::TestPage { .. }
            )
        };
        self.outbox.discard(user.account.id, is_spent);
        self.trail.forget();
        self.receiver.fix = None;
        self.state
            .to_revoke
            .extend(reason.is_none().then_some((user.account.id, user.access)));
        self.login_problem = reason;
        self.start_afresh();
    }

    /// A new login ends the old token, and the news of that can arrive first.
    pub(crate) fn ends_login(&self, problem: &Problem) -> bool {
        problem.code == ErrorCode::LoggedOut && self.login.is_none()
    }

    /// Drops all that belongs to a token.
    fn start_afresh(&mut self) {
        self.register_anew();
        self.link.reset();
        self.upload = Upload::default();
        self.effects.push(Effect::Disconnect);
    }
}

/// Takes an address as people type or paste it.
fn server_address(typed: &str) -> String {
    let (scheme, rest) = typed
        .trim()
        .split_once("://")
        .unwrap_or(("https", typed.trim()));
    format!(
        "{}://{}",
        scheme.to_lowercase(),
        rest.trim_end_matches('/').trim_end_matches("/app")
    )
}
