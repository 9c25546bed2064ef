use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A spinner on a terminal, which leaves nothing behind; elsewhere standard error is kept for errors.
pub struct Progress(ProgressBar);

impl Progress {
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

    pub fn step(&self, name: &str) {
        self.0.set_message(name.to_owned());
    }
}
