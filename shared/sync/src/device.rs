//! What the screens ask of the device itself, and what it says back.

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
    /// In the order in which a phone lets them be granted.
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

/// Those that this device has, each with whether it is right.
pub type Checks = Vec<(Setting, bool)>;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum Errand {
    /// Is answered with the [`Checks`].
    Check,
    /// Asks for the permission, or opens the system's page for it.
    Mend {
        setting: Setting,
    },
    Save {
        name: String,
        text: String,
    },
    /// A `geo:` or `tel:` address.
    Open {
        url: String,
    },
    /// Of notifications and pushes.
    Speak {
        language: String,
    },
}
