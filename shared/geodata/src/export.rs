//! The sectors as files for receivers and other programs.

use std::io::{Cursor, Write};

use stopa_protocol::Sector;
use zip::write::SimpleFileOptions;

use crate::gpx;

/// A file in memory: its name and its content.
pub type File = (String, Vec<u8>);

/// Writes all sectors as GPX, in as few files as a receiver can load. There is always at least one.
pub fn gpx_for_all(sectors: &[Sector]) -> Vec<File> {
    let name = |number: usize| {
        if number == 1 {
            "sectors.gpx".into()
        } else {
            format!("sectors-{number}.gpx")
        }
    };
    if sectors.is_empty() {
        return vec![(name(1), gpx::sectors(&[]).into())];
    }
    (1..)
        .zip(sectors.chunks(gpx::MAX_TRACKS))
        .map(|(number, sectors)| (name(number), gpx::sectors(sectors).into()))
        .collect()
}

/// Writes a GPX file for each sector, named after it.
pub fn gpx_for_each(sectors: &[Sector]) -> Vec<File> {
    let mut used_stems = std::collections::HashSet::new();
    let file = |sector: &Sector| {
        // An imported name can be any text, and a receiver's file system does not tell capitals
        // apart.
        let mut stem = sector.name.replace(
            |letter: char| !letter.is_alphanumeric() && letter != '-',
            "_",
        );
        while !used_stems.insert(stem.to_lowercase()) {
            stem.push('_');
        }
        (
            format!("{stem}.gpx"),
            gpx::sectors(std::slice::from_ref(sector)).into(),
        )
    };
    sectors.iter().map(file).collect()
}

/// Packs files into a zip.
pub fn zipped(files: &[File]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(name, SimpleFileOptions::default())?;
        archive.write_all(content)?;
    }
    Ok(archive.finish()?.into_inner())
}
