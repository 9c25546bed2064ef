//! Audits screens with axe-core, each distinct one once.

use std::collections::BTreeSet;

use parking_lot::Mutex;
use serde_json::{Value, json};

use super::browser::Browser;

/// Describes each visible element by all that an audit can depend on, short of its words: whether the
/// page is narrow, the element's and its parent's kind, its attributes' names, its state and colours,
/// and whether it has a name or scrolls.
const SHAPES: &str = "[...new Set([...document.querySelectorAll('body *')].filter(element => element.checkVisibility()).map(element => {
    const kind = node => [node.tagName, node.getAttribute('class'), node.getAttribute('role'), node.getAttribute('type')];
    const attributes = [...element.attributes].map(({ name, value }) => name + (['', 'true', 'false'].includes(value) ? `=${value}` : ''));
    const { color, backgroundColor, fontSize, opacity } = getComputedStyle(element);
    const facts = [Boolean(element.textContent.trim()), element.labels?.length, element.scrollHeight > element.clientHeight];
    return JSON.stringify([innerWidth < 800, kind(element.parentElement), kind(element), attributes, color, backgroundColor, fontSize, opacity, facts]);
}))]";

const AUDIT: &str =
    "axe.run({ resultTypes: ['violations'], preload: false }).then(({ violations }) => violations
    .filter(violation => ['serious', 'critical'].includes(violation.impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`))";

/// The shapes of the elements on all screens that have passed the audit in this run.
static AUDITED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

/// Fails on anything serious that axe-core finds. A screen with nothing new on it is not audited
/// again.
pub async fn check(browser: &Browser, name: &str) {
    let shapes = new_shapes(browser).await;
    if !shapes.is_empty() {
        assert_eq!(
            browser.barriers().await,
            json!([]),
            "{name} is not accessible"
        );
        AUDITED.lock().extend(shapes);
    }
}

/// The shapes on the screen that no audit has seen yet.
pub async fn new_shapes(browser: &Browser) -> Vec<String> {
    let mut shapes: Vec<String> = serde_json::from_value(browser.evaluate(SHAPES).await).unwrap();
    let audited = AUDITED.lock();
    shapes.retain(|shape| !audited.contains(shape));
    shapes
}

impl Browser {
    /// What axe-core finds serious or worse.
    pub async fn barriers(&self) -> Value {
        if self.evaluate("'axe' in window").await == false {
            let file = super::project_root().join("node_modules/axe-core/axe.min.js");
            let library = std::fs::read_to_string(file).unwrap();
            self.client.execute(&library, Vec::new()).await.unwrap();
        }
        self.evaluate(AUDIT).await
    }
}
