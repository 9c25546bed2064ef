//! Writes features, given in metres, as OpenStreetMap XML.

use geo::{Coord, Rect};
use quick_xml::escape::escape;

use crate::projection::Projection;

pub type Tags<'a> = &'a [(&'a str, &'a str)];

pub struct OsmFile<'a> {
    utm: &'a Projection,
    /// Nodes, ways and relations, which other programs expect in that order.
    sections: [String; 3],
    last_id: u64,
}

impl<'a> OsmFile<'a> {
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

    fn element(&mut self, section: usize, attributes: &str, members: &str, tags: Tags) -> u64 {
        self.last_id += 1;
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

    pub fn node(&mut self, point: Coord, tags: Tags) -> u64 {
        let degrees = self.utm.unproject(point);
        self.element(
            0,
            &format!(" lat=\"{:.7}\" lon=\"{:.7}\"", degrees.y, degrees.x),
            "",
            tags,
        )
    }

    pub fn line(&mut self, points: &[Coord], tags: Tags) -> u64 {
        self.way(points, false, tags)
    }

    pub fn area(&mut self, corners: &[Coord], tags: Tags) -> u64 {
        self.way(corners, true, tags)
    }

    fn way(&mut self, points: &[Coord], is_closed: bool, tags: Tags) -> u64 {
        let mut ids: Vec<_> = points.iter().map(|&point| self.node(point, &[])).collect();
        ids.extend(ids.first().copied().filter(|_| is_closed));
        self.element(
            1,
            "",
            &ids.iter()
                .map(|id| format!("<nd ref=\"{id}\"/>"))
                .collect::<String>(),
            tags,
        )
    }

    pub fn relation(&mut self, ways: &[(u64, &str)], tags: Tags) {
        let member = |(id, role): &(u64, &str)| {
            format!("<member type=\"way\" ref=\"{id}\" role=\"{role}\"/>")
        };
        self.element(2, "", &ways.iter().map(member).collect::<String>(), tags);
    }

    pub fn finish(self) -> String {
        self.sections.concat() + "</osm>\n"
    }
}
