//! The XML format, as the API, Overpass, Osmosis and JOSM write it.

use std::path::Path;

use geo::{Coord, Rect, coord};
use quick_xml::events::{BytesStart, Event};
use stopa_domain::Position;

use super::{Element, Relation, Tags, Way};
use crate::error::{FileError, InFile};
use crate::text::{self, attribute, number};

const FORMAT: &str = "an OpenStreetMap file (.osm.pbf, .osm or .osm.gz)";

pub fn scan(path: &Path, visit: &mut dyn FnMut(Element)) -> Result<(), FileError> {
    let mut reader = quick_xml::Reader::from_reader(text::reader(path)?);
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    let mut open = None;
    let mut has_root = false;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).read_as(FORMAT, path)? {
            Event::Start(tag) if has_root => begin(&tag, &mut open).in_file(path)?,
            Event::Start(tag) if tag.local_name().as_ref() == "osm" => has_root = true,
            Event::Start(tag) => {
                return Err(format!("it begins with <{}>", tag.name().0)).read_as(FORMAT, path);
            }
            Event::End(tag) => match tag.local_name().as_ref() {
                "osm" => return Ok(()),
                "bounds" if !matches!(open, Some(Element::Bounds(_))) => {}
                "bounds" | "node" | "way" | "relation" => {
                    open.take().into_iter().for_each(&mut *visit)
                }
                _ => {}
            },
            Event::Eof => return Err("there is no closing </osm>").read_as(FORMAT, path),
            _ => {}
        }
    }
}

fn begin(tag: &BytesStart, open: &mut Option<Element>) -> Result<(), String> {
    let is = |name: &str, value: &str| attribute(tag, name).is_some_and(|found| found == value);
    match (tag.local_name().as_ref(), open.as_mut()) {
        // An editor's file keeps what its user deleted.
        ("node" | "way" | "relation", _) if is("action", "delete") || is("visible", "false") => {
            *open = None
        }
        ("bounds", None) => {
            *open = Some(Element::Bounds(Rect::new(
                point(tag, "min")?,
                point(tag, "max")?,
            )))
        }
        ("node", _) => {
            *open = Some(Element::Node(
                number(tag, "id")?,
                point(tag, "")?,
                Tags::default(),
            ))
        }
        ("way", _) => {
            *open = Some(Element::Way(
                number(tag, "id")?,
                Way {
                    nodes: Vec::new(),
                    tags: Tags::default(),
                },
            ))
        }
        ("relation", _) => {
            *open = Some(Element::Relation(Relation {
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

fn point(tag: &BytesStart, prefix: &str) -> Result<Coord, String> {
    let lat = number(tag, &format!("{prefix}lat"))?;
    let lon = number(tag, &format!("{prefix}lon"))?;
    Position::new(lat, lon)
        .map(|_| coord! { x: lon, y: lat })
        .map_err(|error| error.to_string())
}
