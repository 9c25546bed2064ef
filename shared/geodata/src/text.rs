//! Reads text files however they were saved: gzipped, with a byte-order mark, or in a declared encoding.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;

use crate::error::{FileError, InFile, head, open};

/// The file's bytes, unpacked if it is gzipped.
pub fn unpacked(path: &Path) -> Result<Box<dyn Read>, FileError> {
    let file = open(path)?;
    Ok(if head(path)?.starts_with(&[0x1f, 0x8b]) { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) })
}

/// The file's text as UTF-8.
pub fn reader(path: &Path) -> Result<impl BufRead, FileError> {
    let mut bytes = BufReader::with_capacity(1 << 16, unpacked(path)?);
    let encoding = declared_encoding(bytes.fill_buf().read_as("a gzip file", path)?);
    let text = DecodeReaderBytesBuilder::new().encoding(encoding).bom_override(true).strip_bom(true).build(bytes);
    Ok(BufReader::with_capacity(1 << 16, text))
}

fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=255, 0, ..] => return Some(UTF_16LE),
        [0, 1..=255, ..] => return Some(UTF_16BE),
        _ => {}
    }
    let start = String::from_utf8_lossy(&start[..start.len().min(200)]);
    let (declaration, _) = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding).filter(|&encoding| encoding != UTF_8)
}

/// The value of an XML element's attribute.
pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element.attributes().with_checks(false).flatten().find(|found| found.key.0 == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).map_or_else(|_| found.value.to_string(), String::from))
}

/// A numeric attribute, or an error that says what stands there instead.
pub fn number<T: std::str::FromStr>(element: &BytesStart, name: &str) -> Result<T, String> {
    let tag = element.name().0;
    let text = attribute(element, name).ok_or_else(|| format!("a <{tag}> has no {name}"))?;
    text.trim().parse().map_err(|_| format!("a <{tag}> has {name}=\"{text}\", which is not a number"))
}
