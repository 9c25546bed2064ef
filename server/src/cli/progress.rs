//! The spinner that a command shows while it works.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A spinner on standard error, which is cleared when it is dropped. It shows only on a terminal,
/// so that elsewhere standard error holds only errors.
pub struct Progress(ProgressBar);

impl Progress {
    /// Starts the spinner.
    pub fn new(first_step: &str) -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg}… {elapsed}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = ProgressBar::new_spinner()
            .with_style(style)
            .with_finish(ProgressFinish::AndClear);
        let progress = Self(bar);
        progress.step(first_step);
        if !progress.0.is_hidden() {
            progress.0.enable_steady_tick(Duration::from_millis(100));
        }
        progress
    }

    /// Shows the name of the step that is now under way.
    pub fn step(&self, name: &str) {
        self.0.set_message(name.to_owned());
    }
}
