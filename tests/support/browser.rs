//! Chromium and the Tauri window, driven as a user would: by what the screen says.

use fantoccini::elements::Element;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant, SystemTime};
use tokio::sync::{Semaphore, SemaphorePermit};

use fantoccini::actions::{InputSource, KeyAction, KeyActions};
use fantoccini::wd::WebDriverCompatibleCommand;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::{Value, json};
use stopa_domain::Position;

use super::accessibility;
use super::browser_map::{MAP, PAINT_ON_DEMAND, paints_all_maps};
use super::variants::{TooWide, saves_variants, saves_variants_of};
use super::{Process, eventually};

/// Keeps Chromium from starting processes for its own toolbar and extensions, and one to spare.
const FRUGAL_FLAGS: [&str; 2] = [
    "--disable-extensions",
    "--disable-features=InitialWebUI,PreloadTopChromeWebUI,SpareRendererForSitePerProcess,\
     WebUIOmniboxAimPopup,WebUIOmniboxPopup,WebUIReloadButton",
];

/// Finds the button or label to click for a text, and scrolls it into the middle, from under a sticky
/// button. It is one script, since each request to the driver costs far more than the search.
const FIND_BUTTON: &str = "
    const text = arguments[0];
    if (!('lastClick' in window)) {
        window.lastClick = null;
        addEventListener('mouseup', event => window.lastClick = event, true);
    }
    const centre = element => {
        const box = element.getClientRects()[0];
        return box && [box.x + box.width / 2, box.y + box.height / 2];
    };
    const isOnTop = element => {
        element.scrollIntoView({ block: 'center' });
        return centre(element) && element.contains(document.elementFromPoint(...centre(element)));
    };
    const found = [...document.querySelectorAll(`${arguments[1]} :is(button, label, summary)`)]
        .filter(element => element.textContent.includes(text) || element.ariaLabel == text)
        .filter(element => !element.matches(':disabled') && element.checkVisibility())
        .sort((a, b) => (b.ariaLabel == text) - (a.ariaLabel == text) || a.textContent.length - b.textContent.length)
        .find(isOnTop);
    // The page would ignore these clicks, as a person's second.
    const repeats = click => click && performance.now() - click.timeStamp < 550
        && Math.abs(click.x - centre(found)[0]) < 30 && Math.abs(click.y - centre(found)[1]) < 30;
    const mustWait = !found || found.ariaDisabled || repeats(lastClick)
        || document.documentElement.hasAttribute('data-holds-taps');
    return mustWait ? null : found;";

const PICTURES_HAVE_LOADED: &str = "[...document.images].every(image => image.naturalWidth)";

/// How long a wait may last before the screen is saved, for whoever looks into the failure.
const STUCK_AFTER: Duration = Duration::from_secs(30);

const BROWSER_TESTS_AT_ONCE: u32 = 3;

/// The turns at a browser. Each takes much memory and processor time, so few tests have one at
/// once.
pub static SCREEN: Turns = Turns(Semaphore::const_new(BROWSER_TESTS_AT_ONCE as usize));

/// A limit on how many tests do something at the same time.
pub struct Turns(Semaphore);

impl Turns {
    /// Waits for a turn. Painted maps take both cores, so then a test takes all turns.
    pub async fn lock(&self) -> SemaphorePermit<'_> {
        let count = if paints_all_maps() {
            BROWSER_TESTS_AT_ONCE
        } else {
            1
        };
        self.0.acquire_many(count).await.unwrap()
    }
}

pub struct Browser {
    pub client: Client,
    pub(super) screenshots: PathBuf,
    _driver: Process,
    pub(super) too_wide: TooWide,
}

#[derive(Clone, Copy)]
pub enum Device {
    Laptop,
    Phone,
}

#[derive(Debug)]
struct DevTools(Value);

impl WebDriverCompatibleCommand for DevTools {
    fn endpoint(
        &self,
        base: &url::Url,
        session: Option<&str>,
    ) -> Result<url::Url, url::ParseError> {
        base.join(&format!("session/{}/goog/cdp/execute", session.unwrap()))
    }

    fn method_and_body(&self, _: &url::Url) -> (http::Method, Option<String>) {
        (http::Method::POST, Some(self.0.to_string()))
    }
}

impl Browser {
    /// Screenshots go to `target/tmp/screenshots/<album>`.
    pub async fn drive(driver: &mut Command, capabilities: Value, album: &str) -> Self {
        let port = std::net::TcpListener::bind("127.0.0.1:0")
            .unwrap()
            .local_addr()
            .unwrap()
            .port();
        let driver = Process::spawn(
            driver
                .arg(format!("--port={port}"))
                .stdout(Stdio::null())
                .stderr(Stdio::null()),
        );
        eventually("the driver's start", async || {
            tokio::net::TcpStream::connect(("127.0.0.1", port))
                .await
                .ok()
        })
        .await;
        let mut builder = ClientBuilder::new(HttpConnector::new());
        builder.capabilities(capabilities.as_object().unwrap().clone());
        let screenshots = Path::new(env!("CARGO_TARGET_TMPDIR"))
            .join("screenshots")
            .join(album);
        std::fs::create_dir_all(&screenshots).unwrap();
        Self {
            client: builder
                .connect(&format!("http://127.0.0.1:{port}"))
                .await
                .unwrap(),
            screenshots,
            _driver: driver,
            too_wide: TooWide::default(),
        }
    }

    pub async fn chromium(profile: &Path, device: Device, language: &str, album: &str) -> Self {
        // With no graphics card, Mesa draws faster than Chromium's own fallback, and each animation
        // costs a core.
        let flags = "--headless=new --use-angle=gl-egl --enable-gpu --ignore-gpu-blocklist --disable-gpu-rasterization \
                     --enable-unsafe-swiftshader --force-prefers-reduced-motion --disable-background-networking \
                     --disable-component-update --disable-sync --disable-quic --no-first-run --no-proxy-server \
                     --disable-dev-shm-usage --mute-audio --window-size=1400,1000";
        let mut flags: Vec<_> = flags.split_whitespace().map(String::from).collect();
        flags.push("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1".into());
        flags.extend([
            format!("--user-data-dir={}", profile.display()),
            format!("--accept-lang={language}"),
        ]);
        // Chromium refuses to start its sandbox as root.
        if std::os::unix::fs::MetadataExt::uid(&profile.parent().unwrap().metadata().unwrap()) == 0
        {
            flags.push("--no-sandbox".into());
        }
        flags.extend(FRUGAL_FLAGS.iter().map(|flag| flag.to_string()));
        // Where no map is painted, the processor puts a page's layers together faster than Mesa
        // does.
        if !paints_all_maps() {
            flags.push("--disable-gpu-compositing".into());
        }
        let capabilities = json!({ "goog:chromeOptions": { "args": flags } });
        let browser = Self::drive(
            Command::new("chromedriver").env("TMPDIR", profile.parent().unwrap()),
            capabilities,
            album,
        )
        .await;
        let (width, height, scale) = if matches!(device, Device::Laptop) {
            (1366, 768, 1)
        } else {
            (360, 740, 1)
        };
        let metrics = json!({ "width": width, "height": height, "deviceScaleFactor": scale, "mobile": false });
        browser
            .dev_tools("Emulation.setDeviceMetricsOverride", metrics)
            .await;
        browser
            .dev_tools(
                "Browser.grantPermissions",
                json!({ "permissions": ["geolocation"] }),
            )
            .await;
        if !paints_all_maps() {
            browser
                .dev_tools(
                    "Page.addScriptToEvaluateOnNewDocument",
                    json!({ "source": PAINT_ON_DEMAND }),
                )
                .await;
        }
        browser
    }

    pub async fn dev_tools(&self, command: &str, parameters: Value) {
        self.ask_dev_tools(command, parameters).await;
    }

    /// Like [`Self::dev_tools`], for a command whose answer is wanted.
    pub(super) async fn ask_dev_tools(&self, command: &str, parameters: Value) -> Value {
        self.client
            .issue_cmd(DevTools(json!({ "cmd": command, "params": parameters })))
            .await
            .unwrap()
    }

    pub async fn is_at(&self, position: Position) {
        let fix = json!({ "latitude": position.lat(), "longitude": position.lon(), "accuracy": 5 });
        self.dev_tools("Emulation.setGeolocationOverride", fix)
            .await;
    }

    pub async fn open(&self, url: &str) {
        self.client.goto(url).await.unwrap();
    }

    pub async fn evaluate(&self, expression: &str) -> Value {
        self.client
            .execute(&format!("return {expression}"), Vec::new())
            .await
            .unwrap()
    }

    /// Leaves a screenshot if it never does.
    pub async fn until<T>(&self, what: &str, mut attempt: impl AsyncFnMut() -> Option<T>) -> T {
        let mut saved_at = Instant::now();
        eventually(what, async || {
            if saved_at.elapsed() > STUCK_AFTER {
                self.save("stuck").await;
                saved_at = Instant::now();
            }
            attempt().await
        })
        .await
    }

    /// Waits until a JavaScript expression is true.
    pub async fn holds(&self, condition: &str) {
        self.wait_in_page(condition, &format!("Boolean({condition})"), Vec::new())
            .await;
    }

    /// Waits until `expression` is true. The page itself tries it for a second at a time, since
    /// each request to the driver costs far more than a try.
    async fn wait_in_page(&self, what: &str, expression: &str, arguments: Vec<Value>) {
        let script = format!(
            "return (async () => {{
                for (let tries = 0; tries < 10; tries++) {{
                    if ({expression}) return true;
                    await new Promise(resume => setTimeout(resume, 100));
                }}
            }})()"
        );
        self.until(what, async || {
            // It fails if the page is replaced meanwhile.
            let outcome = self.client.execute(&script, arguments.clone()).await.ok()?;
            (outcome == true).then_some(())
        })
        .await;
    }

    /// The text of each element that matches.
    pub async fn texts(&self, selector: &str) -> Vec<String> {
        let texts = format!(
            "[...document.querySelectorAll({selector:?})].map(found => found.innerText.replace(/\\s+/g, ' '))"
        );
        serde_json::from_value(self.evaluate(&texts).await).unwrap()
    }

    /// Waits for an element that says all of `words`.
    pub async fn shows(&self, selector: &str, words: &[&str]) {
        let some_says_all = "[...document.querySelectorAll(arguments[0])]
            .map(found => found.innerText.replace(/\\s+/g, ' '))
            .some(text => arguments[1].every(word => text.includes(word)))";
        let what = format!("{selector} says {words:?}");
        self.wait_in_page(&what, some_says_all, vec![json!(selector), json!(words)])
            .await;
    }

    /// Clicks the button or label with this text. Of several, the one that says least besides.
    pub async fn press(&self, text: &str) {
        self.press_in("body", text).await;
    }

    /// Like [`Self::press`], for a button inside what the selector `part` matches.
    pub async fn press_in(&self, part: &str, text: &str) {
        self.until(&format!("a click on {text}"), async || {
            self.button_in(part, text).await?.click().await.ok()
        })
        .await;
    }

    async fn button(&self, text: &str) -> Option<Element> {
        self.button_in("body", text).await
    }

    async fn button_in(&self, part: &str, text: &str) -> Option<Element> {
        let found = self
            .client
            .execute(FIND_BUTTON, vec![json!(text), json!(part)])
            .await
            .ok()?;
        let id = found.as_object()?.values().next()?.as_str()?.to_owned();
        Some(Element::from_element_id(self.client.clone(), id.into()))
    }

    /// Clicks twice in quick succession where the button with this text is at first.
    pub async fn double_press(&self, text: &str) {
        let element = self.until(text, async || self.button(text).await).await;
        let (left, top, width, height) = element.rectangle().await.unwrap();
        let (x, y) = (left + width / 2.0, top + height / 2.0);
        let pause = Duration::from_millis(120);
        let start = SystemTime::UNIX_EPOCH.elapsed().unwrap();
        // Each click carries its time, as a real mouse's does, so a busy page cannot spread them.
        for (count, at) in [(1, start), (2, start + pause)] {
            for kind in ["mousePressed", "mouseReleased"] {
                let event = json!({
                    "type": kind, "x": x, "y": y, "button": "left", "clickCount": count,
                    "timestamp": at.as_secs_f64(),
                });
                self.dev_tools("Input.dispatchMouseEvent", event).await;
            }
            tokio::time::sleep(pause).await;
        }
    }

    /// Presses an entry of the console's menu.
    pub async fn open_from_menu(&self, text: &str) {
        let closed = "document.querySelector('.main-menu > [aria-expanded=false]')";
        self.holds("document.querySelector('.main-menu')").await;
        if let Some(name) = self.evaluate(&format!("{closed}?.title")).await.as_str() {
            self.press(name).await;
        }
        self.press_in(".main-menu", text).await;
    }

    /// The same with the keyboard alone: Tab up to it, the arrows within a group of choices, and
    /// then Space.
    pub async fn press_by_keys(&self, text: &str) {
        let next_key = format!(
            "(focused => {{
                const says = field => [field, ...(field.labels ?? [])].some(part => part.textContent.includes({text:?}) || part.ariaLabel == {text:?});
                if (focused.matches('button, input, summary') && says(focused)) return focused.ariaDisabled ? '' : ' ';
                const group = focused.type == 'radio' ? [...focused.closest('fieldset').querySelectorAll('input')] : [];
                return group.some(says) ? '\u{e015}' : '\u{e004}';
            }})(document.activeElement)"
        );
        self.holds(&format!(
            "[...document.querySelectorAll('button, label, summary')]
                .some(found => found.innerText.includes({text:?}) || found.ariaLabel == {text:?})"
        ))
        .await;
        for _ in 0..400 {
            let key = self.evaluate(&next_key).await;
            self.type_keys(key.as_str().unwrap()).await;
            if key == " " {
                return;
            }
        }
        panic!("no key leads to {text}");
    }

    /// Into whatever has the focus.
    pub async fn type_keys(&self, keys: &str) {
        let strokes = keys
            .chars()
            .flat_map(|value| [KeyAction::Down { value }, KeyAction::Up { value }]);
        self.client
            .perform_actions(strokes.fold(KeyActions::new("keys".into()), KeyActions::then))
            .await
            .unwrap();
    }

    pub async fn fill(&self, name: &str, text: &str) {
        let selector = format!("[name={name}]");
        let field = self
            .until(&selector, async || {
                self.client.find(Locator::Css(&selector)).await.ok()
            })
            .await;
        field.send_keys(text).await.unwrap();
    }

    /// Types the last keys and Enter with no time between them, as they arrive on a machine that is
    /// busy.
    pub async fn finish_before_a_render(&self, name: &str, keys: &str) {
        let script = "const field = document.querySelector(`[name=${arguments[0]}]`);
            field.value += arguments[1];
            field.dispatchEvent(new InputEvent('input', { bubbles: true }));
            field.form.requestSubmit();";
        self.client
            .execute(script, vec![json!(name), json!(keys)])
            .await
            .unwrap();
    }

    /// Hands a picture to a file field, as its camera would.
    pub async fn choose_picture(&self, name: &str, picture: &[u8]) {
        self.holds(&format!("document.querySelector('[name={name}]')"))
            .await;
        let script = "const [field, chosen] = [document.querySelector(`[name=${arguments[0]}]`), new DataTransfer()];
            chosen.items.add(new File([new Uint8Array(arguments[1])], 'picture'));
            field.files = chosen.files;
            field.dispatchEvent(new Event('change', { bubbles: true }));";
        self.client
            .execute(script, vec![json!(name), json!(picture)])
            .await
            .unwrap();
    }

    /// Picks the option that holds `text`, in the first list of this name.
    pub async fn choose(&self, name: &str, text: &str) {
        let path = format!("//select[@name='{name}']/option[contains(., \"{text}\")]");
        self.until(&path, async || {
            self.client
                .find(Locator::XPath(&path))
                .await
                .ok()?
                .click()
                .await
                .ok()
        })
        .await;
    }

    pub async fn replace(&self, name: &str, text: &str) {
        self.fill(name, &format!("\u{e009}a\u{e000}{text}")).await;
    }

    pub async fn log_in(&self, login: &str) {
        self.fill("login", login).await;
        self.fill("password", &format!("{}\u{e007}", super::server::PASSWORD))
            .await;
    }

    /// A Czech app logs in, goes on standby, is paged and accepts.
    pub async fn joins(
        &self,
        url: &str,
        unit: &super::unit::Unit,
        login: &str,
        user: stopa_domain::UserId,
        search: &stopa_protocol::Search,
    ) {
        self.open(&format!("{url}/app/")).await;
        self.log_in(login).await;
        self.press("Pohotovost").await;
        eventually("the page", async || {
            unit.page(search, &[user]).await.paged.pop()
        })
        .await;
        self.press("Řeším").await;
        self.shows("header", &["Služba", "Vše odesláno"]).await;
    }

    /// The sound is playing, and has been heard to start over.
    pub async fn alarm_sounds(&self) {
        let time = async || {
            self.evaluate("(audio => audio.paused ? null : audio.currentTime)(document.querySelector('audio'))").await
        };
        let mut furthest = 0.0;
        self.until("the alarm's repeat", async || {
            let now = time().await.as_f64()?;
            (now < std::mem::replace(&mut furthest, now)).then_some(())
        })
        .await;
    }

    pub async fn alarm_is_silent(&self) {
        self.holds("document.querySelector('audio').paused && !document.querySelector('.alarm')")
            .await;
    }

    async fn save(&self, name: &str) -> Vec<u8> {
        let png = self.client.screenshot().await.unwrap();
        std::fs::write(self.screenshots.join(format!("{name}.png")), &png).unwrap();
        png
    }

    /// Like [`Self::screenshot`], for a test that looks at the pixels. It gives the PNG.
    pub async fn picture(&self, name: &str) -> Vec<u8> {
        self.screenshot(name).await;
        self.save(name).await
    }

    /// Checks that nothing sticks out sideways, and that the screen is accessible. The screen is
    /// saved only where maps are painted, since a person could not judge it without them.
    pub async fn screenshot(&self, name: &str) {
        // Such a run is for the eye, and the audit would only slow it.
        if saves_variants() {
            if saves_variants_of(&self.screenshots, name) {
                self.holds(PICTURES_HAVE_LOADED).await;
                self.save_variants(name).await;
            }
            return;
        }
        if self.evaluate(&format!("Boolean({MAP})")).await == true {
            self.map_is_drawn().await;
        }
        self.holds(PICTURES_HAVE_LOADED).await;
        if paints_all_maps() {
            self.save(name).await;
        }
        assert!(!self.is_too_wide().await, "{name} is too wide");
        accessibility::check(self, name).await;
    }

    /// Whether anything sticks out sideways.
    pub(super) async fn is_too_wide(&self) -> bool {
        let too_wide = "[...document.querySelectorAll('html, .top-bar, .step, .screen, .page, .app, .sheet, .conversation')].some(box => box.scrollWidth > box.clientWidth)";
        self.evaluate(too_wide).await != false
    }
}
