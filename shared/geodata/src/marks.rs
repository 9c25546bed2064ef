//! A search's marks as GPX and KML. [`crate::geojson::marks`] writes them as GeoJSON.

use ::gpx::TrackSegment;
use geo::Coord;
use quick_xml::escape::escape;
use stopa_protocol::{LonLat, Message};

use crate::gpx::{document_with, track, waypoint, xml_safe};
use crate::kml::polygon_xml;

/// The words that a file has for a mark.
pub struct Caption {
    pub name: String,
    pub description: String,
}

/// Writes a waypoint for each mark, and a track around each fan and phone's area. The file is for
/// the teams' receivers, so marks that are private or ruled out are left out.
pub fn gpx(messages: &[Message], caption: impl Fn(&Message) -> Caption) -> String {
    let segment = |ring: &Vec<LonLat>| TrackSegment {
        points: ring
            .iter()
            .map(|&corner| waypoint(corner.into(), None))
            .collect(),
    };
    let mut waypoints = Vec::new();
    let mut tracks = Vec::new();
    for message in messages {
        let is_for_teams = !message.is_private_mark() && !message.is_ruled_out();
        let Some(place) = message.mark_place().filter(|_| is_for_teams) else {
            continue;
        };
        let Caption { name, description } = caption(message);
        let degrees = Coord::from([place.lon(), place.lat()]);
        let mut point = waypoint(degrees, Some(message.mark_time()));
        point.name = Some(xml_safe(&name));
        point.description = Some(xml_safe(&description));
        waypoints.push(point);
        if let Some(shape) = message.mark_shape() {
            let rings = shape.0.iter().flatten();
            tracks.push(track(&name, rings.map(segment).collect()));
        }
    }
    document_with(waypoints, tracks)
}

/// Writes a placemark for each mark that has a position, with its fan or its phone's area.
pub fn kml(messages: &[Message], caption: impl Fn(&Message) -> Caption) -> String {
    let placemark = |message: &Message| {
        let place = message.mark_place()?;
        let Caption { name, description } = caption(message);
        let name = escape(xml_safe(&name));
        // Viewers read a description as HTML, so the text is escaped for that, and then for XML.
        let description = escape(escape(xml_safe(&description)));
        let point = format!(
            "<Point><coordinates>{},{}</coordinates></Point>",
            place.lon(),
            place.lat()
        );
        let geometry = match message.mark_shape() {
            Some(shape) => {
                let polygons: String = shape.0.iter().map(|rings| polygon_xml(rings)).collect();
                format!("<MultiGeometry>{point}{polygons}</MultiGeometry>")
            }
            None => point,
        };
        Some(format!(
            "<Placemark><name>{name}</name><description>{description}</description>\
             <styleUrl>#mark</styleUrl>{geometry}</Placemark>\n"
        ))
    };
    let placemarks: String = messages.iter().filter_map(placemark).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document><name>marks</name>\n\
         <Style id=\"mark\"><LineStyle><color>ffbe2f7b</color><width>2</width></LineStyle>\
         <PolyStyle><fill>0</fill></PolyStyle></Style>\n\
         {placemarks}</Document></kml>\n"
    )
}
