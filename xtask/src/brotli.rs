//! Compresses a UI's files with Brotli. Its tightest setting is too slow for the server to apply at
//! a phone's first request.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::shell::command;

/// Node.js is needed for the build anyway, and its Brotli defaults to the tightest setting.
const PIPE: &str = "process.stdin.pipe(zlib.createBrotliCompress()).pipe(process.stdout)";

/// Returns the compressed content of each of the named files in `folder`.
pub fn compress_all<'a>(
    folder: &Path,
    names: impl Iterator<Item = &'a String>,
) -> Result<BTreeMap<String, Vec<u8>>> {
    names
        .map(|name| Ok((name.clone(), compress(&folder.join(name))?)))
        .collect()
}

fn compress(file: &Path) -> Result<Vec<u8>> {
    let mut node = command("node --eval");
    let output = node.arg(PIPE).stdin(File::open(file)?).output();
    let output = output.context("node could not be started")?;
    ensure!(
        output.status.success(),
        "{} could not be compressed:\n{}",
        file.display(),
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(output.stdout)
}
