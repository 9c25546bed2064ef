//! Saving a screen at every size, in both themes and in both languages, for a person to look at.

use std::path::Path;

use base64::Engine;
use parking_lot::Mutex;
use serde_json::json;

use super::browser::Browser;
use super::browser_map::MAP;

/// The variable that names the screens to save: `all`, or parts of `album/name` between commas.
const VARIABLE: &str = "STOPA_TEST_VARIANTS";
/// Where the UIs keep the language that their user has chosen.
const LANGUAGE_SETTING: &str = "stopa-language";

/// Whether this run saves any screen's variants.
pub fn saves_variants() -> bool {
    std::env::var_os(VARIABLE).is_some()
}

/// Whether this run saves the variants of the screen `name` in the folder `album`.
pub fn saves_variants_of(album: &Path, name: &str) -> bool {
    let screen = format!("{}/{name}", album.file_name().unwrap().display());
    std::env::var(VARIABLE)
        .is_ok_and(|wanted| wanted == "all" || wanted.split(',').any(|part| screen.contains(part)))
}

/// Whether the variants are saved with empty maps, which takes a fraction of the time.
fn blanks_maps() -> bool {
    std::env::var_os("STOPA_TEST_BLANK_MAPS").is_some()
}

/// The variants that were too wide. They fail the test only at its end, so that the later screens
/// are saved too.
#[derive(Default)]
pub struct TooWide(Mutex<Vec<String>>);

impl Drop for TooWide {
    fn drop(&mut self) {
        let variants = self.0.get_mut();
        if !std::thread::panicking() {
            assert!(variants.is_empty(), "these are too wide: {variants:?}");
        }
    }
}

impl Browser {
    /// Has the first element that matches scrolled into view in each variant of the next screen.
    pub async fn keep_in_view(&self, selector: &str) {
        self.holds(&format!(
            "window.keptInView = document.querySelector({selector:?})"
        ))
        .await;
    }

    /// Saves each variant as `name/language-theme-width.jpg`, and leaves the page as it was.
    pub(super) async fn save_variants(&self, name: &str) {
        let folder = self.screenshots.join(name);
        std::fs::create_dir_all(&folder).unwrap();
        let (width, height) = self.size().await;
        let state = format!(
            "[document.documentElement.lang, document.documentElement.dataset.theme,
              localStorage.getItem('{LANGUAGE_SETTING}')]"
        );
        let (language, theme, setting): (String, String, Option<String>) =
            serde_json::from_value(self.evaluate(&state).await).unwrap();
        let other_language = if language == "cs" { "en" } else { "cs" };
        let other_theme = if theme == "dark" { "light" } else { "dark" };

        if blanks_maps() {
            let blank = format!("void (window.blanksMaps = true, {MAP}?.setStyle(null))");
            self.evaluate(&blank).await;
        }

        // Each change of the language or the theme loads the map anew, so this order has the fewest.
        self.save_sizes(&folder, &language, &theme).await;
        self.use_theme(other_theme).await;
        self.save_sizes(&folder, &language, other_theme).await;
        self.use_language(other_language, Some(other_language))
            .await;
        self.save_sizes(&folder, other_language, other_theme).await;
        self.use_theme(&theme).await;
        self.save_sizes(&folder, other_language, &theme).await;

        self.resize(width, height).await;
        self.evaluate("delete window.blanksMaps").await;
        self.use_language(&language, setting.as_deref()).await;
        self.evaluate("delete window.keptInView").await;
    }

    /// Sets or forgets the user's choice of a language, and waits until the page is in `language`.
    async fn use_language(&self, language: &str, setting: Option<&str>) {
        let store = match setting {
            Some(code) => format!("localStorage.setItem('{LANGUAGE_SETTING}', '{code}')"),
            None => format!("localStorage.removeItem('{LANGUAGE_SETTING}')"),
        };
        self.evaluate(&format!(
            "({store}, dispatchEvent(new Event('languagechange')))"
        ))
        .await;
        self.holds(&format!("document.documentElement.lang == '{language}'"))
            .await;
    }

    async fn save_sizes(&self, folder: &Path, language: &str, theme: &str) {
        // The largest is first, so that the others find their tiles loaded.
        for &(width, height) in self.sizes().await.iter().rev() {
            self.resize(width, height).await;
            if !blanks_maps() {
                self.paint_map_once().await;
            }
            self.evaluate("void window.keptInView?.scrollIntoView({ block: 'center' })")
                .await;
            let format = json!({ "format": "jpeg", "quality": 90 });
            let picture = self.ask_dev_tools("Page.captureScreenshot", format).await;
            let jpeg = base64::prelude::BASE64_STANDARD.decode(picture["data"].as_str().unwrap());
            let file = folder.join(format!("{language}-{theme}-{width}.jpg"));
            std::fs::write(&file, jpeg.unwrap()).unwrap();
            if self.is_too_wide().await {
                self.too_wide.0.lock().push(file.display().to_string());
            }
        }
    }

    /// Paints one frame of the map when all of it has loaded, unless a page covers it.
    async fn paint_map_once(&self) {
        let is_shown = format!("Boolean({MAP}?.resize() && !{MAP}.getCanvas().closest('[inert]'))");
        if self.evaluate(&is_shown).await == true {
            self.map_is_drawn().await;
            let paint = format!(
                "(was => {{ window.paintsMaps = true; {MAP}.redraw(); window.paintsMaps = was; }})(window.paintsMaps)"
            );
            self.evaluate(&paint).await;
        }
    }
}
