//! The XML format, as the API, Overpass, Osmosis and JOSM write it.

use std::path::Path;

use geo::{Coord, Rect, coord};
use quick_xml::events::{BytesStart, Event};
use stopa_domain::{Position, PositionError};

use super::{Element, Relation, Tags, Way};
use crate::error::{FileError, InFile};
use crate::text::{self, XmlError, attribute, number};

const FORMAT: &str = "an OpenStreetMap file (.osm.pbf, .osm or .osm.gz)";

/// Why an XML file is not a usable OpenStreetMap extract.
#[derive(Debug, thiserror::Error)]
enum OsmXmlError {
    #[error("it begins with <{tag}>")]
    WrongRoot { tag: String },
    #[error("there is no closing </osm>")]
    UnclosedRoot,
    #[error(transparent)]
    Attribute(#[from] XmlError),
    #[error(transparent)]
    Position(#[from] PositionError),
}

/// Calls `visit` with each element of an XML file.
pub fn scan(path: &Path, visit: &mut dyn FnMut(Element)) -> Result<(), FileError> {
    let mut reader = quick_xml::Reader::from_reader(text::reader(path)?);
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    let mut current = None;
    let mut has_root = false;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).read_as(FORMAT, path)? {
            Event::Start(tag) if has_root => read_start_tag(&tag, &mut current).in_file(path)?,
            Event::Start(tag) if tag.local_name().as_ref() == "osm" => has_root = true,
            Event::Start(tag) => {
                let tag = tag.name().0.into();
                return Err(OsmXmlError::WrongRoot { tag }).read_as(FORMAT, path);
            }
            Event::End(tag) => match tag.local_name().as_ref() {
                "osm" => return Ok(()),
                "bounds" if !matches!(current, Some(Element::Bounds(_))) => {}
                "bounds" | "node" | "way" | "relation" => {
                    if let Some(element) = current.take() {
                        visit(element);
                    }
                }
                _ => {}
            },
            Event::Eof => return Err(OsmXmlError::UnclosedRoot).read_as(FORMAT, path),
            _ => {}
        }
    }
}

/// Begins a new element in `current`, or adds a node, a member or a tag to the one that is there.
fn read_start_tag(tag: &BytesStart, current: &mut Option<Element>) -> Result<(), OsmXmlError> {
    let is = |name: &str, value: &str| attribute(tag, name).is_some_and(|found| found == value);
    match (tag.local_name().as_ref(), current.as_mut()) {
        // An editor's file keeps what its user deleted.
        ("node" | "way" | "relation", _) if is("action", "delete") || is("visible", "false") => {
            *current = None
        }
        ("bounds", None) => {
            let min = point(tag, "min")?;
            let max = point(tag, "max")?;
            *current = Some(Element::Bounds(Rect::new(min, max)));
        }
        ("node", _) => {
            let id = number(tag, "id")?;
            *current = Some(Element::Node(id, point(tag, "")?, Tags::default()));
        }
        ("way", _) => {
            let way = Way {
                nodes: Vec::new(),
                tags: Tags::default(),
            };
            *current = Some(Element::Way(number(tag, "id")?, way));
        }
        ("relation", _) => {
            *current = Some(Element::Relation(Relation {
                ways: Vec::new(),
                tags: Tags::default(),
            }))
        }
        ("nd", Some(Element::Way(_, way))) => way.nodes.push(number(tag, "ref")?),
        ("member", Some(Element::Relation(relation))) if is("type", "way") => {
            relation
                .ways
                .push((number(tag, "ref")?, is("role", "inner")));
        }
        (
            "tag",
            Some(
                Element::Node(_, _, tags)
                | Element::Way(_, Way { tags, .. })
                | Element::Relation(Relation { tags, .. }),
            ),
        ) => {
            if let Some((key, value)) = attribute(tag, "k").zip(attribute(tag, "v")) {
                tags.add(&key, &value);
            }
        }
        _ => {}
    }
    Ok(())
}

/// Reads the attributes `lat` and `lon`, with `prefix` before their names.
fn point(tag: &BytesStart, prefix: &str) -> Result<Coord, OsmXmlError> {
    let lat = number(tag, &format!("{prefix}lat"))?;
    let lon = number(tag, &format!("{prefix}lon"))?;
    Position::new(lat, lon)?;
    Ok(coord! { x: lon, y: lat })
}
