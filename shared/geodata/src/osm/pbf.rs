//! The binary format of OpenStreetMap, PBF.

use std::io::BufReader;
use std::path::Path;

use geo::{Rect, coord};
use osmpbf::{Blob, BlobDecode, BlobReader, PrimitiveBlock, RelMemberType};
use rayon::prelude::*;

use super::{Element, ElementFilter, Relation, Tags, Way};
use crate::error::{FileError, InFile, open};

/// How many blobs are read before they are decoded in parallel.
const BLOBS_AT_ONCE: usize = 32;

/// Calls `visit` with each wanted element of a PBF file, in the file's order.
pub fn scan(
    path: &Path,
    wanted: &ElementFilter,
    visit: &mut dyn FnMut(Element),
) -> Result<(), FileError> {
    const FORMAT: &str = "an OpenStreetMap PBF file";
    let mut blobs = BlobReader::new(BufReader::new(open(path)?));
    loop {
        let batch = blobs
            .by_ref()
            .take(BLOBS_AT_ONCE)
            .collect::<Result<Vec<_>, _>>()
            .read_as(FORMAT, path)?;
        if batch.is_empty() {
            return Ok(());
        }
        let decoded = batch
            .par_iter()
            .map(|blob| decode(blob, wanted))
            .collect::<Result<Vec<_>, _>>()
            .read_as(FORMAT, path)?;
        for element in decoded.into_iter().flatten() {
            visit(element);
        }
    }
}

fn decode(blob: &Blob, wanted: &ElementFilter) -> osmpbf::Result<Vec<Element>> {
    Ok(match blob.decode()? {
        BlobDecode::OsmHeader(header) => match header.bbox() {
            Some(bbox) => {
                let area = Rect::new((bbox.left, bbox.bottom), (bbox.right, bbox.top));
                vec![Element::Bounds(area)]
            }
            None => Vec::new(),
        },
        BlobDecode::OsmData(block) => elements(&block, wanted).collect(),
        BlobDecode::Unknown(_) => Vec::new(),
    })
}

fn elements(block: &PrimitiveBlock, wanted: &ElementFilter) -> impl Iterator<Item = Element> {
    let is_wanted = |element: &osmpbf::Element| match element {
        osmpbf::Element::Node(node) => {
            (wanted.node)(node.id(), coord! { x: node.lon(), y: node.lat() })
        }
        osmpbf::Element::DenseNode(node) => {
            (wanted.node)(node.id(), coord! { x: node.lon(), y: node.lat() })
        }
        osmpbf::Element::Way(way) => (wanted.way)(way.id(), &mut way.refs()),
        osmpbf::Element::Relation(_) => wanted.relations,
    };
    block
        .elements()
        .filter(is_wanted)
        .map(|element| match element {
            osmpbf::Element::Node(node) => Element::Node(
                node.id(),
                coord! { x: node.lon(), y: node.lat() },
                tags(node.tags()),
            ),
            osmpbf::Element::DenseNode(node) => Element::Node(
                node.id(),
                coord! { x: node.lon(), y: node.lat() },
                tags(node.tags()),
            ),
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
    for (key, value) in pairs {
        tags.add(key, value);
    }
    tags
}
