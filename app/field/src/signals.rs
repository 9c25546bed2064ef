//! The signals by which Kotlin or Swift tell the app what the system has seen.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use stopa_client::Client;
use stopa_client::orders::{Notice, Order};
use stopa_domain::{Metres, Position, Purpose};
use stopa_protocol::{FcmAddress, Push, PushTarget};
use stopa_sync::{Command, Setting};

use crate::FieldService;

/// The length of the alarm's sound file. iOS plays no sound of 30 s or more.
const IOS_SOUND_SECONDS: u32 = 28;

/// Something that has happened in the operating system.
#[derive(Deserialize)]
#[serde(tag = "signal", rename_all = "kebab-case")]
enum Signal {
    Fix {
        lat: f64,
        lon: f64,
        accuracy: Option<f64>,
        /// The battery's charge in percent. A system that does not know it gives none from 1 to 100.
        battery: Option<i64>,
    },
    NoFix,
    /// A push has come. `text` is its `stopa` field.
    Push {
        text: String,
    },
    /// Gives this phone's push token. `allows_critical` is given only on iOS.
    Token {
        token: String,
        allows_critical: Option<bool>,
    },
    /// The button that stops the alarm was pressed. `push` is given if the button was on a push's
    /// own notification, which the app may not have seen.
    Silence {
        push: Option<String>,
    },
    /// The network may have come back.
    Network,
    /// Gives the device's settings, each with whether it is set correctly.
    Checks {
        checks: HashMap<Setting, bool>,
    },
    /// Gives the folder where iOS looks for the sounds that notifications name.
    Sounds {
        folder: PathBuf,
    },
}

fn parse_push(text: &str) -> Result<Push, String> {
    serde_json::from_str(text).map_err(|error| error.to_string())
}

fn write_alarm_sound(folder: &Path) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    std::fs::write(
        folder.join("alarm.wav"),
        stopa_siren::wave(IOS_SOUND_SECONDS),
    )
}

fn handle_fix(client: &Client, lat: f64, lon: f64, accuracy: Option<f64>) {
    // iOS gives a negative accuracy with a position that is not valid.
    let is_valid = accuracy.is_none_or(|metres| metres >= 0.0);
    match Position::new(lat, lon) {
        Ok(position) if is_valid => client.fix(position, accuracy.map(Metres)),
        _ => client.no_fix(),
    }
}

impl FieldService {
    /// Handles a signal that is given as JSON. The error says why it could not be handled.
    pub fn signal(&self, json: &str) -> Result<(), String> {
        let signal: Signal = serde_json::from_str(json).map_err(|error| error.to_string())?;
        match (signal, &self.client) {
            (Signal::Checks { checks }, _) => {
                self.checks.send_replace(checks.into_iter().collect());
            }
            (Signal::Sounds { folder }, _) => {
                write_alarm_sound(&folder).map_err(|error| error.to_string())?;
            }
            (
                Signal::Token {
                    token,
                    allows_critical,
                },
                _,
            ) => self.handle_token(token, allows_critical),
            (
                Signal::Fix {
                    lat,
                    lon,
                    accuracy,
                    battery,
                },
                Ok(client),
            ) => {
                if let Some(percent @ 1..=100) = battery {
                    client.command(Command::Battery(percent as u8));
                }
                handle_fix(client, lat, lon, accuracy)
            }
            (Signal::NoFix, Ok(client)) => client.no_fix(),
            (Signal::Network, Ok(client)) => client.command(Command::Refresh),
            (Signal::Push { text }, Ok(client)) => self.handle_push(client, parse_push(&text)?),
            (Signal::Silence { push }, Ok(client)) => {
                let push = push.as_deref().map(parse_push).transpose()?;
                self.silence(client, push);
            }
            (Signal::Push { text }, Err(_)) => self.handle_push_without_client(parse_push(&text)?),
            (Signal::Silence { .. }, Err(_)) => self.send_order(Order::Quiet),
            (_, Err(cause)) => return Err(cause.clone()),
        }
        Ok(())
    }

    /// Notes the push token, and registers it if the target has changed.
    fn handle_token(&self, token: String, allows_critical: Option<bool>) {
        let address = FcmAddress::Token(token);
        let target = match allows_critical {
            Some(allows_critical) => PushTarget::Ios {
                address,
                allows_critical,
            },
            None => PushTarget::Android { address },
        };
        let mut current = self.push_target.lock();
        if current.as_ref() != Some(&target) {
            *current = Some(target);
            // Registering takes the lock again.
            drop(current);
            self.register_push_target();
        }
    }

    fn handle_push(&self, client: &Client, push: Push) {
        // Android lowers the priority of pushes that show nothing. iOS has shown this one itself.
        if matches!(push.purpose, Purpose::Withdrawal | Purpose::Warning)
            && !cfg!(target_os = "ios")
        {
            self.send_order(Order::Notify(Notice {
                title: push.title.clone(),
                body: push.body.clone(),
            }));
        }
        client.push(push);
    }

    /// Sounds or stops the alarm from the push alone. A database that cannot be opened must not
    /// cost an alarm.
    fn handle_push_without_client(&self, push: Push) {
        if push.purpose == Purpose::Withdrawal {
            self.send_order(Order::Quiet);
        } else {
            self.send_order(Order::Alarm(Notice {
                title: push.title,
                body: push.body,
            }));
        }
    }

    /// Silences the page of `push`, or else whatever the alarm sounds for.
    fn silence(&self, client: &Client, push: Option<Push>) {
        let view = client.view();
        let page = match &push {
            Some(push) if push.purpose != Purpose::Warning => Some(push.page),
            _ => view.borrow().alarm,
        };
        if let Some(push) = push {
            client.push(push);
        }

        let warning = view.borrow().warning;
        if let Some(page) = page {
            client.command(Command::Silence { page });
        } else if let Some(message) = warning {
            client.command(Command::Heed(message));
        } else {
            self.send_order(Order::Quiet);
        }
    }
}
