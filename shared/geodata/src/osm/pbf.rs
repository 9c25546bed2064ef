//! The binary format.

use std::io::BufReader;
use std::path::Path;

use geo::{Rect, coord};
use osmpbf::{Blob, BlobDecode, BlobReader, PrimitiveBlock, RelMemberType};
use rayon::prelude::*;

use super::{Element, Relation, Tags, Wanted, Way};
use crate::error::{FileError, InFile, open};

const BLOBS_AT_ONCE: usize = 32;

pub fn scan(path: &Path, wanted: &Wanted, visit: &mut dyn FnMut(Element)) -> Result<(), FileError> {
    const FORMAT: &str = "an OpenStreetMap PBF file";
    let mut blobs = BlobReader::new(BufReader::new(open(path)?));
    loop {
        let some = blobs
            .by_ref()
            .take(BLOBS_AT_ONCE)
            .collect::<Result<Vec<_>, _>>()
            .read_as(FORMAT, path)?;
        if some.is_empty() {
            return Ok(());
        }
        let decoded = some
            .par_iter()
            .map(|blob| decode(blob, wanted))
            .collect::<Result<Vec<_>, _>>();
        decoded
            .read_as(FORMAT, path)?
            .into_iter()
            .flatten()
            .for_each(&mut *visit);
    }
}

fn decode(blob: &Blob, wanted: &Wanted) -> osmpbf::Result<Vec<Element>> {
    Ok(match blob.decode()? {
        BlobDecode::OsmHeader(header) => Vec::from_iter(
            header
                .bbox()
                .map(|b| Element::Bounds(Rect::new((b.left, b.bottom), (b.right, b.top)))),
        ),
        BlobDecode::OsmData(block) => elements(&block, wanted).collect(),
        BlobDecode::Unknown(_) => Vec::new(),
    })
}

fn elements(block: &PrimitiveBlock, wanted: &Wanted) -> impl Iterator<Item = Element> {
    let is_wanted = |element: &osmpbf::Element| match element {
        osmpbf::Element::Node(n) => (wanted.node)(n.id(), coord! { x: n.lon(), y: n.lat() }),
        osmpbf::Element::DenseNode(n) => (wanted.node)(n.id(), coord! { x: n.lon(), y: n.lat() }),
        osmpbf::Element::Way(way) => (wanted.way)(way.id(), &mut way.refs()),
        osmpbf::Element::Relation(_) => wanted.relations,
    };
    block
        .elements()
        .filter(is_wanted)
        .map(|element| match element {
            osmpbf::Element::Node(n) => {
                Element::Node(n.id(), coord! { x: n.lon(), y: n.lat() }, tags(n.tags()))
            }
            osmpbf::Element::DenseNode(n) => {
                Element::Node(n.id(), coord! { x: n.lon(), y: n.lat() }, tags(n.tags()))
            }
            osmpbf::Element::Way(way) => Element::Way(
                way.id(),
                Way {
                    nodes: way.refs().collect(),
                    tags: tags(way.tags()),
                },
            ),
            osmpbf::Element::Relation(relation) => {
                let ways = relation
                    .members()
                    .filter(|member| member.member_type == RelMemberType::Way);
                let ways = ways
                    .map(|way| (way.member_id, way.role().is_ok_and(|role| role == "inner")))
                    .collect();
                Element::Relation(Relation {
                    ways,
                    tags: tags(relation.tags()),
                })
            }
        })
}

fn tags<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Tags {
    let mut tags = Tags::default();
    pairs.for_each(|(key, value)| tags.add(key, value));
    tags
}
