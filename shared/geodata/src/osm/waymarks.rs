//! The colours that a route's tags give its waymarks.

use std::collections::BTreeSet;

use super::Tags;

/// The colour of a waymark. Trails that share a way lie side by side in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Colour {
    Red,
    Blue,
    Green,
    Yellow,
    Orange,
    Purple,
    Brown,
    Black,
    /// White, grey, or not known.
    Other,
}

/// Each colour with its name, in tags and on the map, and its red, green and blue.
const COLOURS: [(Colour, &str, [u8; 3]); 9] = [
    (Colour::Red, "red", [230, 20, 20]),
    (Colour::Blue, "blue", [20, 80, 220]),
    (Colour::Green, "green", [20, 160, 50]),
    (Colour::Yellow, "yellow", [250, 230, 20]),
    (Colour::Orange, "orange", [250, 140, 10]),
    (Colour::Purple, "purple", [150, 30, 160]),
    (Colour::Brown, "brown", [130, 75, 30]),
    (Colour::Black, "black", [0, 0, 0]),
    (Colour::Other, "other", [210, 210, 210]),
];

/// The values of the Czech Tourist Club's `kct_red` and the like that are not for walkers.
const NOT_FOR_WALKERS: [&str; 4] = ["no", "bicycle", "ski", "horse"];

impl Colour {
    /// Returns the name that the map's style knows the colour by.
    pub fn name(self) -> &'static str {
        let listed = COLOURS.iter().find(|&&(colour, ..)| colour == self);
        listed.map_or("", |&(_, name, _)| name)
    }

    /// Reads a colour's name, or takes the colour nearest to `#rrggbb`.
    fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let Some(digits) = text.strip_prefix('#').filter(|digits| digits.len() == 6) else {
            let listed = COLOURS.iter().find(|&&(_, name, _)| name == text);
            return listed.map(|&(colour, ..)| colour);
        };
        let [_, wanted @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        let difference = |listed: [u8; 3]| -> u32 {
            let pairs = listed.into_iter().zip(wanted);
            pairs.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
        };
        let nearest = COLOURS.iter().min_by_key(|&&(.., rgb)| difference(rgb));
        nearest.map(|&(colour, ..)| colour)
    }
}

/// Returns the colours that the Czech Tourist Club's tags name. Older data has them on ways too.
pub fn club_colours(tags: &Tags) -> BTreeSet<Colour> {
    tags.0
        .iter()
        .filter(|(_, value)| !NOT_FOR_WALKERS.contains(&value.as_str()))
        .filter_map(|(key, _)| Colour::parse(key.strip_prefix("kct_")?))
        .collect()
}

/// Returns a route's colours, of which there is at least one.
pub fn route_colours(tags: &Tags) -> BTreeSet<Colour> {
    let mut colours = club_colours(tags);
    // A symbol such as `red:white:red_bar` begins with the colour for maps.
    let symbols = tags.get("osmc:symbol").unwrap_or_default().split(';');
    colours.extend(symbols.filter_map(|symbol| Colour::parse(symbol.split(':').next()?)));
    if colours.is_empty() {
        let listed = tags.get("colour").unwrap_or_default().split(';');
        colours.extend(listed.filter_map(Colour::parse));
    }
    if colours.is_empty() {
        colours.insert(Colour::Other);
    }
    colours
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_route_has_the_colours_of_its_symbol_its_club_tags_or_else_its_colour_tag() {
        for (written, expected) in [
            ("osmc:symbol=blue:white:blue_bar colour=red", "blue"),
            (
                "osmc:symbol=green:white:green_bar;red:white:red_dot",
                "red green",
            ),
            ("kct_yellow=major kct_red=local kct_blue=ski", "red yellow"),
            ("kct_red=major osmc:symbol=red:white:red_bar", "red"),
            ("osmc:symbol=:white:shell colour=#00A64D", "green"),
            ("colour=Orange;blue", "blue orange"),
            ("colour=#ffffff", "other"),
            ("name=Stezka", "other"),
        ] {
            let mut tags = Tags::default();
            for (key, value) in written.split(' ').filter_map(|tag| tag.split_once('=')) {
                tags.add(key, value);
            }
            let names: Vec<_> = route_colours(&tags).into_iter().map(Colour::name).collect();
            assert_eq!(names.join(" "), expected, "{written}");
        }
    }
}
