//! The binary format.

use std::io::BufReader;
use std::path::Path;

use geo::{Rect, coord};
use osmpbf::{BlobDecode, BlobReader, PrimitiveBlock, RelMemberType};

use super::{Element, Relation, Tags, Way};
use crate::error::{FileError, InFile, open};

pub fn scan(path: &Path, visit: &mut dyn FnMut(Element)) -> Result<(), FileError> {
    const FORMAT: &str = "an OpenStreetMap PBF file";
    for blob in BlobReader::new(BufReader::new(open(path)?)) {
        match blob.read_as(FORMAT, path)?.decode().read_as(FORMAT, path)? {
            BlobDecode::OsmHeader(header) => {
                let area = header.bbox().map(|b| Rect::new((b.left, b.bottom), (b.right, b.top)));
                area.into_iter().for_each(|area| visit(Element::Bounds(area)));
            }
            BlobDecode::OsmData(block) => elements(&block).for_each(&mut *visit),
            BlobDecode::Unknown(_) => {}
        }
    }
    Ok(())
}

fn elements(block: &PrimitiveBlock) -> impl Iterator<Item = Element> {
    block.elements().map(|element| match element {
        osmpbf::Element::Node(n) => Element::Node(n.id(), coord! { x: n.lon(), y: n.lat() }, tags(n.tags())),
        osmpbf::Element::DenseNode(n) => Element::Node(n.id(), coord! { x: n.lon(), y: n.lat() }, tags(n.tags())),
        osmpbf::Element::Way(way) => {
            Element::Way(way.id(), Way { nodes: way.refs().collect(), tags: tags(way.tags()) })
        }
        osmpbf::Element::Relation(relation) => {
            let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
            let ways = ways.map(|way| (way.member_id, way.role().is_ok_and(|role| role == "inner"))).collect();
            Element::Relation(Relation { ways, tags: tags(relation.tags()) })
        }
    })
}

fn tags<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Tags {
    let mut tags = Tags::default();
    pairs.for_each(|(key, value)| tags.add(key, value));
    tags
}
