//! What the screens ask of the device itself, and what it answers.

use serde::{Deserialize, Serialize};

/// A permission or setting that could stop an alarm or a position.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Setting {
    Notifications,
    AlarmSound,
    FullScreen,
    DoNotDisturb,
    CriticalAlerts,
    Battery,
    Hibernation,
    Location,
    BackgroundLocation,
    LocationService,
}

impl Setting {
    /// Every setting, in the order in which a phone lets the user grant them.
    pub const ALL: [Self; 10] = [
        Self::Notifications,
        Self::AlarmSound,
        Self::FullScreen,
        Self::DoNotDisturb,
        Self::CriticalAlerts,
        Self::Battery,
        Self::Hibernation,
        Self::Location,
        Self::BackgroundLocation,
        Self::LocationService,
    ];
}

/// The settings that this device has, each with whether it is set correctly.
pub type Checks = Vec<(Setting, bool)>;

/// A request from the screens to the operating system or the browser.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum Errand {
    /// Checks the settings. The answer comes as [`Checks`].
    Check,
    /// Asks for the permission, or opens the system's page for it.
    Mend { setting: Setting },
    /// Saves `text` as a file called `name`.
    Save { name: String, text: String },
    /// Opens a `geo:` or `tel:` address in another app.
    Open { url: String },
    /// Sets the language of notifications and pushes.
    Speak { language: String },
}
