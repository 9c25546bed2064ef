//! What the system tells the app.

use std::path::PathBuf;

use serde::Deserialize;
use stopa_client::orders::{Notice, Order};
use stopa_domain::{Metres, Position, Purpose};
use stopa_protocol::{FcmAddress, Push, PushTarget};
use stopa_sync::{Command, Setting};

use crate::Field;

/// iOS plays no sound of 30 s or more.
const IOS_SOUND_SECONDS: u32 = 28;

#[derive(Deserialize)]
#[serde(tag = "signal", rename_all = "kebab-case")]
enum Signal {
    Fix {
        lat: f64,
        lon: f64,
        accuracy: Option<f64>,
    },
    NoFix,
    /// The `stopa` field of a push.
    Push {
        text: String,
    },
    /// `allows_critical` is given on iOS.
    Token {
        token: String,
        allows_critical: Option<bool>,
    },
    /// `push` is given if the button was a push's own, which the app may not have seen.
    Silence {
        push: Option<String>,
    },
    /// It may have come back.
    Network,
    Checks {
        checks: std::collections::HashMap<Setting, bool>,
    },
    /// Where iOS looks for the sounds that notifications name.
    Sounds {
        folder: PathBuf,
    },
}

impl Field {
    /// The error says what is wrong with the signal.
    pub fn signal(&self, json: &str) -> Result<(), String> {
        let read =
            |text: &str| serde_json::from_str::<Push>(text).map_err(|error| error.to_string());
        match (
            serde_json::from_str(json).map_err(|error| error.to_string())?,
            &self.client,
        ) {
            (Signal::Checks { checks }, _) => {
                drop(self.checks.send_replace(checks.into_iter().collect()))
            }
            (Signal::Sounds { folder }, _) => {
                let write = |()| {
                    std::fs::write(
                        folder.join("alarm.wav"),
                        stopa_siren::wave(IOS_SOUND_SECONDS),
                    )
                };
                std::fs::create_dir_all(&folder)
                    .and_then(write)
                    .map_err(|error| error.to_string())?;
            }
            (
                Signal::Token {
                    token,
                    allows_critical,
                },
                _,
            ) => {
                let address = FcmAddress::Token(token);
                let target = Some(allows_critical.map_or(
                    PushTarget::Android {
                        address: address.clone(),
                    },
                    |allows_critical| PushTarget::Ios {
                        address,
                        allows_critical,
                    },
                ));
                if self
                    .push_target
                    .lock()
                    .is_ok_and(|mut own| std::mem::replace(&mut *own, target.clone()) != target)
                {
                    self.register();
                }
            }
            (Signal::Fix { lat, lon, accuracy }, Ok(client)) => {
                // iOS gives a negative accuracy with a position that is not valid.
                let position = Position::new(lat, lon)
                    .ok()
                    .filter(|_| accuracy.is_none_or(|metres| metres >= 0.0));
                position.map_or_else(
                    || client.no_fix(),
                    |position| client.fix(position, accuracy.map(Metres)),
                );
            }
            (Signal::NoFix, Ok(client)) => client.no_fix(),
            (Signal::Network, Ok(client)) => client.command(Command::Refresh),
            (Signal::Push { text }, Ok(client)) => {
                let push = read(&text)?;
                // Android lowers the priority of pushes that show nothing, and iOS has shown this one itself.
                if matches!(push.purpose, Purpose::Withdrawal | Purpose::Warning)
                    && !cfg!(target_os = "ios")
                {
                    self.order(Order::Notify(Notice {
                        title: push.title.clone(),
                        body: push.body.clone(),
                    }));
                }
                client.push(push);
            }
            (Signal::Silence { push }, Ok(client)) => {
                let push = push.as_deref().map(read).transpose()?;
                let pushed = push
                    .as_ref()
                    .filter(|push| push.purpose != Purpose::Warning);
                let page = pushed
                    .map(|push| push.page)
                    .or(client.view().borrow().alarm);
                push.into_iter().for_each(|push| client.push(push));
                let warning = client.view().borrow().warning.map(Command::Heed);
                let command = page.map(|page| Command::Silence { page }).or(warning);
                command.map_or_else(
                    || self.order(Order::Quiet),
                    |command| client.command(command),
                );
            }
            // A database that cannot be opened must not cost an alarm.
            (Signal::Push { text }, Err(_)) => {
                let Push {
                    purpose,
                    title,
                    body,
                    ..
                } = read(&text)?;
                self.order(if purpose == Purpose::Withdrawal {
                    Order::Quiet
                } else {
                    Order::Alarm(Notice { title, body })
                });
            }
            (Signal::Silence { .. }, Err(_)) => self.order(Order::Quiet),
            (_, Err(cause)) => return Err(cause.clone()),
        }
        Ok(())
    }
}
