//! `stopa backup` and `stopa restore`.

use std::path::PathBuf;

use serde_json::json;

use crate::backup;
use crate::backup::Manifest;
use crate::base::config::Config;
use crate::base::folder::draft;
use crate::cli::Output;
use crate::cli::progress::Progress;

/// Save the database, the regions and the addresses as one zip; the server can go on running
#[derive(clap::Args)]
#[command(after_help = "Example:\n  stopa --data /var/lib/stopa backup stopa-monday.zip")]
pub struct Backup {
    file: PathBuf,
    #[command(flatten)]
    output: Output,
}

/// Load a backup into a new data folder or a new PostgreSQL database, with no server running on it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  stopa --data /var/lib/stopa restore stopa-monday.zip")]
pub struct Restore {
    file: PathBuf,
    #[command(flatten)]
    output: Output,
}

/// Prints what a backup holds. In the text, `heading` comes before that and `advice` after it.
fn print_summary(output: &Output, manifest: &Manifest, heading: &str, advice: &str) {
    let rows: usize = manifest.tables.iter().map(|(_, rows)| rows).sum();
    let bundles = &manifest.bundles;
    let files: String = bundles.iter().map(|name| format!(", {name}")).collect();
    output.print(
        &json!({ "made_at": manifest.made_at, "rows": rows, "files": bundles }),
        &format!("{heading}: {rows} rows{files}.{advice}"),
    );
}

/// The exit codes that a shell reports for SIGINT and SIGTERM.
const SIGINT_EXIT_CODE: i32 = 130;
#[cfg(unix)]
const SIGTERM_EXIT_CODE: i32 = 143;

/// Has a signal end the process with no draft left. The database rolls back by itself.
///
/// It is a task of its own, since the work blocks its thread for as long as a large file takes.
#[cfg(unix)]
fn exit_cleanly_on_signal() -> std::io::Result<()> {
    use tokio::signal::unix::{SignalKind, signal};

    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    tokio::spawn(async move {
        tokio::select! {
            Some(()) = interrupt.recv() => exit_without_drafts(SIGINT_EXIT_CODE),
            Some(()) = terminate.recv() => exit_without_drafts(SIGTERM_EXIT_CODE),
            else => {}
        }
    });
    Ok(())
}

/// Has Ctrl+C end the process with no draft left.
#[cfg(windows)]
fn exit_cleanly_on_signal() -> std::io::Result<()> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    tokio::spawn(async move {
        if interrupt.recv().await.is_some() {
            exit_without_drafts(SIGINT_EXIT_CODE);
        }
    });
    Ok(())
}

/// Removes this process's drafts, and exits.
fn exit_without_drafts(code: i32) -> ! {
    let _no_new_drafts = draft::discard_all();
    std::process::exit(code)
}

impl Backup {
    #[tokio::main]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        exit_cleanly_on_signal()?;
        let progress = Progress::new("Opening the database");
        let manifest = backup::write(config, &self.file, move |step| progress.step(step)).await?;

        let heading = format!("Saved from {}", config.database());
        print_summary(&self.output, &manifest, &heading, "");
        Ok(())
    }
}

impl Restore {
    #[tokio::main]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        exit_cleanly_on_signal()?;
        let progress = Progress::new("Opening the backup");
        let manifest = backup::restore(config, &self.file, move |step| progress.step(step)).await?;

        let mut advice = String::from(
            "\nLogins, keys and passwords are as they were then. \
             End or change again any that you have since.",
        );
        if !manifest.foreign_tables.is_empty() {
            advice += &format!(
                "\nLeft out, since they are not Stopa's tables: {}.",
                manifest.foreign_tables.join(", ")
            );
        }
        let heading = format!("Restored into {}", config.database());
        print_summary(&self.output, &manifest, &heading, &advice);
        Ok(())
    }
}
