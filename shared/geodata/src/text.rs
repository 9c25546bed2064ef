//! Reads text files however they were saved: gzipped, with a byte-order mark, or in a declared
//! encoding.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::error::{FileError, InFile, head, open};

/// The most ancestors that an XML element may have.
const MAX_XML_DEPTH: usize = 100;

/// Why an XML document cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum XmlError {
    #[error(transparent)]
    Syntax(#[from] quick_xml::Error),
    #[error("it is nested too deeply")]
    TooDeep { limit: usize },
    #[error("<{tag}> is never closed")]
    Unclosed { tag: String },
    #[error("a <{tag}> has no {name}")]
    MissingAttribute { tag: String, name: String },
    #[error("a <{tag}> has {name}=\"{value}\", which is not a number")]
    NotANumber {
        tag: String,
        name: String,
        value: String,
    },
}

/// Opens a file's bytes, and unpacks them if they are gzipped.
pub fn unpacked(path: &Path) -> Result<Box<dyn Read>, FileError> {
    let file = open(path)?;
    Ok(if head(path)?.starts_with(&[0x1f, 0x8b]) {
        Box::new(MultiGzDecoder::new(file))
    } else {
        Box::new(file)
    })
}

/// Opens a file's text as UTF-8.
pub fn reader(path: &Path) -> Result<impl BufRead, FileError> {
    let mut bytes = BufReader::with_capacity(1 << 16, unpacked(path)?);
    let encoding = declared_encoding(bytes.fill_buf().read_as("a gzip file", path)?);
    let text = DecodeReaderBytesBuilder::new()
        .encoding(encoding)
        .bom_override(true)
        .strip_bom(true)
        .build(bytes);
    Ok(BufReader::with_capacity(1 << 16, text))
}

/// Decodes a whole file as text. One that declares nothing and is not UTF-8 is read as
/// windows-1250, since Czech Windows most likely saved it.
pub fn decode(bytes: &[u8]) -> String {
    let fallback = || {
        if is_mostly_utf8(bytes) {
            UTF_8
        } else {
            encoding_rs::WINDOWS_1250
        }
    };
    let encoding = declared_encoding(bytes).unwrap_or_else(fallback);
    let (text, ..) = encoding.decode(bytes);
    text.into_owned()
}

/// Whether there are more valid non-ASCII letters than invalid sequences. One damaged byte must not
/// garble every other letter of a file.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid_letters = bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars())
        .filter(|letter| !letter.is_ascii())
        .count();
    let invalid_sequences = bytes
        .utf8_chunks()
        .filter(|chunk| !chunk.invalid().is_empty())
        .count();
    valid_letters > invalid_sequences
}

/// What [`walk`] reports of an XML element.
pub enum Node<'a> {
    /// The opening tag, with its attributes.
    Start(&'a BytesStart<'a>),
    /// The end of an element. `path` has the names from the root down to it, without their
    /// namespaces, and `text` is its own text.
    End { path: &'a [&'a str], text: &'a str },
}

/// Calls `visit` at the start and the end of each element of an XML document. Only the five
/// built-in entities and character references are expanded.
pub fn walk<E: From<XmlError>>(
    document: &str,
    mut visit: impl FnMut(Node) -> Result<(), E>,
) -> Result<(), E> {
    let mut reader = quick_xml::Reader::from_str(document);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let mut path = Vec::<String>::new();
    let mut text = String::new();
    loop {
        match reader.read_event().map_err(XmlError::Syntax)? {
            Event::Start(_) if path.len() > MAX_XML_DEPTH => {
                return Err(XmlError::TooDeep {
                    limit: MAX_XML_DEPTH,
                }
                .into());
            }
            Event::Start(tag) => {
                path.push(tag.local_name().as_ref().to_owned());
                text.clear();
                visit(Node::Start(&tag))?;
            }
            Event::Text(part) => text += &part.xml10_content(),
            Event::CData(part) => text += &part.xml10_content(),
            Event::GeneralRef(name) => {
                let written = format!("&{};", name.xml10_content());
                text += &quick_xml::escape::unescape(&written).unwrap_or(written.as_str().into());
            }
            Event::End(_) => {
                let names: Vec<_> = path.iter().map(String::as_str).collect();
                visit(Node::End {
                    path: &names,
                    text: &text,
                })?;
                text.clear();
                path.pop();
            }
            Event::Eof => {
                return match path.pop() {
                    Some(tag) => Err(XmlError::Unclosed { tag }.into()),
                    None => Ok(()),
                };
            }
            _ => {}
        }
    }
}

/// Returns the encoding that a file's start shows or its XML declaration names, unless that is
/// UTF-8.
fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=255, 0, ..] => return Some(UTF_16LE),
        [0, 1..=255, ..] => return Some(UTF_16BE),
        _ => {}
    }
    let start = String::from_utf8_lossy(&start[..start.len().min(200)]);
    let (declaration, _) = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Encoding::for_label(label.as_bytes())
        .map(Encoding::output_encoding)
        .filter(|&encoding| encoding != UTF_8)
}

/// Returns the value of an XML element's attribute.
pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|found| found.key.0 == name)?;
    let value = found.normalized_value(XmlVersion::Implicit1_0);
    Some(value.map_or_else(|_| found.value.to_string(), String::from))
}

/// Parses a numeric attribute of an XML element.
pub fn number<T: std::str::FromStr>(element: &BytesStart, name: &str) -> Result<T, XmlError> {
    let tag = element.name().0;
    let Some(value) = attribute(element, name) else {
        return Err(XmlError::MissingAttribute {
            tag: tag.into(),
            name: name.into(),
        });
    };
    let parsed = value.trim().parse::<T>();
    parsed.map_err(|_| XmlError::NotANumber {
        tag: tag.into(),
        name: name.into(),
        value,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_damaged_byte_spoils_only_itself_and_czech_windows_is_still_read() {
        assert_eq!(
            decode(&["Žďárský ".as_bytes(), b"\xe9 les"].concat()),
            "Žďárský \u{fffd} les"
        );
        for name in ["Žďárský les", "PŘÍŠERNĚ ŽLUŤOUČKÝ KŮŇ", "Šumava", "plain"] {
            assert_eq!(decode(&encoding_rs::WINDOWS_1250.encode(name).0), name);
        }
    }
}
