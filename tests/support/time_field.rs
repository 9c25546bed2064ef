//! Filling in a field for a date and a time, whose keys differ from one locale to the next.

use stopa_domain::Timestamp;

use super::browser::Browser;

impl Browser {
    /// Sets the field `name` to the minute of `at`, in the browser's time zone.
    pub async fn set_time(&self, name: &str, at: Timestamp) {
        let field = format!("document.querySelector('[name={name}]')");
        self.holds(&field).await;
        let script = format!(
            "(field => {{
                field.valueAsNumber = {0} - {0} % 60000 - new Date({0}).getTimezoneOffset() * 60000;
                field.dispatchEvent(new InputEvent('input', {{ bubbles: true }}));
            }})({field})",
            at.0
        );
        self.evaluate(&script).await;
    }
}
