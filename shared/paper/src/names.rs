//! The signs, names and numbers of the hiking map. Each goes where there is room, and a name is
//! written only once.

use geo::{Coord, Euclidean, Length};
use stopa_geodata::Form;
use stopa_geodata::region::MapFeature;

use crate::canvas::{Canvas, TextStyle};
use crate::labels::Labels;
use crate::signs::{self, RESCUE_POINT, Sign};
use crate::topography::Topography;

/// The denominator of the smallest scale that shows house numbers.
const HOUSE_NUMBER_SCALE: f64 = 10_000.0;
/// The denominator of the smallest scale that names ways and signs.
const DETAILED_SCALE: f64 = 15_000.0;
const WATER_NAME: &str = "#1d63a3";
const PLAIN_NAME: &str = "#333333";

/// A feature with a sign, and its place on the page.
struct SignedPlace<'a> {
    feature: &'a MapFeature,
    sign: &'static Sign,
    centre: Coord,
}

impl<'a> Topography<'a> {
    /// Returns the features that have a sign in this frame and at its scale.
    fn signed_places(&self) -> impl Iterator<Item = SignedPlace<'a>> {
        self.features(Form::Sign).filter_map(|feature| {
            let sign =
                Sign::of(&feature.class).filter(|sign| self.frame.scale <= sign.max_scale)?;
            Some(SignedPlace {
                feature,
                sign,
                centre: self.frame.point(&feature.geometry)?,
            })
        })
    }

    /// Draws the rescue points with their codes, which nothing may push off the map. The other signs
    /// come later, and only ask for their places to be spared.
    pub fn draw_rescue_points(&self, canvas: &mut Canvas, labels: &mut Labels) {
        for place in self.signed_places() {
            let area = signs::area(place.centre);
            if place.feature.class != RESCUE_POINT {
                labels.spare(area);
                continue;
            }
            labels.block(area);
            place.sign.draw(canvas, place.centre);
            let code = place
                .feature
                .detail
                .as_ref()
                .or(place.feature.name.as_ref());
            if let Some(code) = code {
                let style = TextStyle::bold(2.4).coloured(place.sign.colour);
                labels.place_beside(canvas, area, code, style);
            }
        }
    }

    /// Names the towns and villages, by which a reader finds their way into the map.
    pub fn label_settlements(&self, canvas: &Canvas, labels: &mut Labels) {
        for feature in self.features(Form::Label) {
            let style = match feature.class.as_str() {
                "town" => TextStyle::bold(4.0),
                "village" => TextStyle::bold(3.4),
                _ => continue,
            };
            let centre = self.frame.point(&feature.geometry);
            if let Some((centre, name)) = centre.zip(feature.name.as_ref())
                && !labels.has(name)
            {
                labels.place_around(canvas, centre, name, style);
            }
        }
    }

    /// Draws the other signs, and adds the names, the contours' heights and the houses' numbers.
    pub fn draw_signs_and_names(&self, canvas: &mut Canvas, labels: &mut Labels) {
        let drawn: Vec<_> = self
            .signed_places()
            .filter(|place| place.feature.class != RESCUE_POINT)
            .filter(|place| labels.reserve(signs::area(place.centre)))
            .collect();
        for place in &drawn {
            place.sign.draw(canvas, place.centre);
        }
        self.label_places(canvas, labels);
        if self.frame.scale <= DETAILED_SCALE {
            label_signs(canvas, &drawn, labels);
            self.label_ways(canvas, labels);
        }
        self.label_contours(canvas, labels);
        if self.frame.scale <= HOUSE_NUMBER_SCALE {
            self.label_houses(canvas, labels);
        }
    }

    fn label_places(&self, canvas: &Canvas, labels: &mut Labels) {
        let is_detailed = self.frame.scale <= 30_000.0;
        for feature in self.features(Form::Label) {
            let centre = self.frame.point(&feature.geometry);
            let Some((centre, name)) = centre.zip(feature.name.as_ref()) else {
                continue;
            };
            let (marker, style) = match feature.class.as_str() {
                "town" | "village" => continue,
                "peak" => (Some("▲"), TextStyle::regular(2.6)),
                _ if !is_detailed => continue,
                "hut" => (Some("⌂"), TextStyle::regular(2.4)),
                "landmark" => (Some("•"), TextStyle::regular(2.2)),
                "lake" => (None, TextStyle::regular(2.4).coloured(WATER_NAME)),
                _ => (None, TextStyle::regular(2.4).coloured(PLAIN_NAME)),
            };
            let text = match &feature.detail {
                Some(height) if feature.class == "peak" => format!("{name} {height}"),
                _ => name.clone(),
            };
            if labels.has(&text) {
                continue;
            }
            if let Some(marker) = marker {
                // It has no room where a sign marks the place already, as a tower does a peak.
                labels.place(canvas, centre, 0.0, marker, style);
                labels.place_beside(canvas, signs::area(centre), &text, style);
            } else {
                labels.place_near(canvas, centre, &text, style);
            }
        }
    }

    /// Labels ways and waters along their lines.
    fn label_ways(&self, canvas: &Canvas, labels: &mut Labels) {
        for way in self.features(Form::Line).filter(|way| !way.is_underground) {
            let Some(name) = &way.name else {
                continue;
            };
            let is_water = matches!(way.class.as_str(), "river" | "stream");
            let colour = if is_water { WATER_NAME } else { PLAIN_NAME };
            let style = TextStyle::regular(2.0).coloured(colour);
            for line in self.frame.lines(&way.geometry) {
                if !labels.has(name) {
                    labels.place_along(canvas, &line, name, style);
                }
            }
        }
    }

    /// Writes the height of each index contour on the longest of its lines that has room.
    fn label_contours(&self, canvas: &Canvas, labels: &mut Labels) {
        let style = TextStyle::regular(2.0).coloured("#8a5420");
        for contour in self.contours.iter().filter(|contour| contour.is_index) {
            let height = contour.height.to_string();
            let mut lines: Vec<_> = contour.lines.iter().collect();
            lines.sort_by(|&a, &b| Euclidean.length(b).total_cmp(&Euclidean.length(a)));
            for line in lines {
                if labels.place_along(canvas, line, &height, style) {
                    break;
                }
            }
        }
    }

    fn label_houses(&self, canvas: &Canvas, labels: &mut Labels) {
        let style = TextStyle::regular(1.5);
        for house in self.features(Form::HouseNumber) {
            let centre = self.frame.point(&house.geometry);
            // Only on its own house: a number that had moved would be taken for the neighbour's.
            if let Some((centre, number)) = centre.zip(house.detail.as_ref()) {
                labels.place(canvas, centre, 0.0, number, style);
            }
        }
    }
}

/// Writes the names of the signs that have been drawn.
fn label_signs(canvas: &Canvas, drawn: &[SignedPlace], labels: &mut Labels) {
    for place in drawn {
        if let Some(name) = &place.feature.name
            && !labels.has(name)
        {
            let style = TextStyle::regular(2.1).coloured(place.sign.colour);
            labels.place_beside(canvas, signs::area(place.centre), name, style);
        }
    }
}
