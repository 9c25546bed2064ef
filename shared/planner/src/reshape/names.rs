//! Names for sectors made by hand. None is ever used twice in a search, so a name on paper keeps its meaning.

use std::collections::HashSet;

use geo::Coord;

pub struct Names(HashSet<String>);

impl Names {
    /// `used` are all names that the search has ever had.
    pub fn new(used: impl IntoIterator<Item = String>) -> Self {
        Self(used.into_iter().collect())
    }

    fn first_free(&mut self, mut candidates: impl Iterator<Item = String>) -> String {
        candidates
            .find(|name| self.0.insert(name.clone()))
            .unwrap_or_default()
    }

    /// `DE103a`, then `DE103b`, whether the parent is `DE103` or one of its parts.
    pub fn after(&mut self, parent: &str) -> String {
        let stem = parent.trim_end_matches(|letter: char| letter.is_ascii_lowercase());
        let stem = if stem.ends_with(|letter: char| letter.is_ascii_digit()) {
            stem.to_owned()
        } else {
            format!("{parent}-1")
        };
        let letters = |mut index: usize| {
            let mut letters = String::new();
            while index > 0 {
                letters.insert(0, char::from(b'a' + ((index - 1) % 26) as u8));
                index = (index - 1) / 26;
            }
            letters
        };
        self.first_free((1..).map(|index| format!("{stem}{}", letters(index))))
    }

    /// The name itself if it is free.
    pub fn like(&mut self, wanted: &str) -> String {
        if self.0.insert(wanted.to_owned()) {
            wanted.to_owned()
        } else {
            self.after(wanted)
        }
    }

    /// `X1`, `X2` and so on. The region's own names have two letters.
    pub fn numbered(&mut self, letter: char) -> String {
        self.first_free((1..).map(|number: usize| format!("{letter}{number}")))
    }

    /// With the last four digits of the easting and the northing of the cell's south-west corner.
    pub fn of_cell(&mut self, parent: &str, corner: Coord) -> String {
        self.like(&format!(
            "{}-{:04}-{:04}",
            parent,
            corner.x as i64 % 10_000,
            corner.y as i64 % 10_000
        ))
    }
}
