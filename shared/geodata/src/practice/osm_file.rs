//! Writes features, given in metres, as OpenStreetMap XML.

use geo::{Coord, Rect};
use quick_xml::escape::escape;

use crate::projection::Projection;

/// The keys and values of an element's tags.
pub type TagList<'a> = &'a [(&'a str, &'a str)];

/// The kinds of element, in the order of the file's sections.
#[derive(Clone, Copy)]
enum ElementKind {
    Node,
    Way,
    Relation,
}

/// An OpenStreetMap file while it is being written.
pub struct OsmFile<'a> {
    utm: &'a Projection,
    /// The text of the nodes, the ways and the relations, which other programs expect in that
    /// order.
    sections: [String; 3],
    last_id: u64,
}

impl<'a> OsmFile<'a> {
    /// Starts a file that covers `area`, which is in `utm`.
    pub fn new(utm: &'a Projection, area: Rect) -> Self {
        let min = utm.unproject(area.min());
        let max = utm.unproject(area.max());
        let head = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\" generator=\"Stopa (fictional data)\" upload=\"never\">\n\
             <bounds minlat=\"{:.7}\" minlon=\"{:.7}\" maxlat=\"{:.7}\" maxlon=\"{:.7}\"/>\n",
            min.y, min.x, max.y, max.x
        );
        Self {
            utm,
            sections: [head, String::new(), String::new()],
            last_id: 0,
        }
    }

    /// Adds an element, and returns its id.
    fn element(
        &mut self,
        kind: ElementKind,
        attributes: &str,
        members: &str,
        tags: TagList,
    ) -> u64 {
        self.last_id += 1;
        let section = kind as usize;
        let name = ["node", "way", "relation"][section];
        let id = self.last_id;
        let tags: String = tags
            .iter()
            .map(|&(key, value)| format!("<tag k=\"{key}\" v=\"{}\"/>", escape(value)))
            .collect();
        self.sections[section] +=
            &format!("<{name} id=\"{id}\"{attributes}>{members}{tags}</{name}>\n");
        id
    }

    /// Adds a node, and returns its id.
    pub fn node(&mut self, point: Coord, tags: TagList) -> u64 {
        let degrees = self.utm.unproject(point);
        let attributes = format!(" lat=\"{:.7}\" lon=\"{:.7}\"", degrees.y, degrees.x);
        self.element(ElementKind::Node, &attributes, "", tags)
    }

    /// Adds an open way, and returns its id.
    pub fn line(&mut self, points: &[Coord], tags: TagList) -> u64 {
        self.way(points, false, tags)
    }

    /// Adds a closed way, and returns its id.
    pub fn area(&mut self, corners: &[Coord], tags: TagList) -> u64 {
        self.way(corners, true, tags)
    }

    fn way(&mut self, points: &[Coord], is_closed: bool, tags: TagList) -> u64 {
        let mut ids: Vec<_> = points.iter().map(|&point| self.node(point, &[])).collect();
        if is_closed && let Some(&first) = ids.first() {
            ids.push(first);
        }
        let members: String = ids.iter().map(|id| format!("<nd ref=\"{id}\"/>")).collect();
        self.element(ElementKind::Way, "", &members, tags)
    }

    /// Adds a relation of ways, each given by its id and its role.
    pub fn relation(&mut self, ways: &[(u64, &str)], tags: TagList) {
        let member = |(id, role): &(u64, &str)| {
            format!("<member type=\"way\" ref=\"{id}\" role=\"{role}\"/>")
        };
        let members: String = ways.iter().map(member).collect();
        self.element(ElementKind::Relation, "", &members, tags);
    }

    /// Returns the whole file's text.
    pub fn finish(self) -> String {
        self.sections.concat() + "</osm>\n"
    }
}
