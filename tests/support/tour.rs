//! Looking at one screen at every size and in both themes.

use serde_json::json;

use super::browser::Browser;
use super::browser_map::paints_all_maps;
use super::variants::saves_variants;

pub const CONSOLE_SIZES: [(u32, u32); 4] = [(390, 844), (820, 1180), (1366, 768), (1920, 1080)];
const APP_SIZES: [(u32, u32); 2] = [(320, 640), (390, 844)];

impl Browser {
    /// Returns the page's size, in CSS pixels.
    pub(super) async fn size(&self) -> (u32, u32) {
        serde_json::from_value(self.evaluate("[innerWidth, innerHeight]").await).unwrap()
    }

    /// Returns the sizes at which this UI is looked at, from the smallest.
    pub(super) async fn sizes(&self) -> &'static [(u32, u32)] {
        let is_app = self.evaluate("location.pathname.startsWith('/app')").await == true;
        if is_app { &APP_SIZES } else { &CONSOLE_SIZES }
    }

    /// Gives the page this size, in CSS pixels.
    pub async fn resize(&self, width: u32, height: u32) {
        let metrics =
            json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.dev_tools("Emulation.setDeviceMetricsOverride", metrics)
            .await;
        self.holds(&format!("innerWidth == {width}")).await;
    }

    /// Sets the system's theme, `light` or `dark`, and waits until the page has followed.
    pub async fn use_theme(&self, theme: &str) {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": theme }] });
        self.dev_tools("Emulation.setEmulatedMedia", features).await;
        self.holds(&format!(
            "document.documentElement.dataset.theme == '{theme}'"
        ))
        .await;
    }

    /// Takes a [`Self::screenshot`] at each size of this UI, and one in the dark theme. Where they are
    /// saved, it takes each size in both themes.
    pub async fn tour(&self, name: &str) {
        if saves_variants() {
            return self.screenshot(name).await;
        }
        let usual = self.size().await;
        let sizes = self.sizes().await;
        let dark_sizes = if paints_all_maps() { sizes } else { &[usual] };

        for (theme, sizes) in [("light", sizes), ("dark", dark_sizes)] {
            self.use_theme(theme).await;
            for &(width, height) in sizes {
                self.resize(width, height).await;
                self.screenshot(&format!("{name}-{width}-{theme}")).await;
            }
        }
        self.use_theme("light").await;
        self.resize(usual.0, usual.1).await;
    }
}
