//! Names for sectors made by hand. None is ever used twice in a search, so a name on paper keeps
//! its meaning.

use std::collections::HashSet;

use geo::Coord;

/// The names that a search has used. Each method hands out a free name, and records it as used.
///
/// ```
/// use stopa_planner::reshape::names::Names;
///
/// let mut names = Names::new(["DE103".to_owned()]);
/// assert_eq!(names.after("DE103"), "DE103a");
/// assert_eq!(names.after("DE103a"), "DE103b");
/// assert_eq!(names.numbered('X'), "X1");
/// ```
pub struct Names(HashSet<String>);

impl Names {
    /// Starts from `used`, which must be all the names that the search has ever had.
    pub fn new(used: impl IntoIterator<Item = String>) -> Self {
        Self(used.into_iter().collect())
    }

    /// Takes the first of `candidates` that has not been used.
    fn first_free(&mut self, mut candidates: impl Iterator<Item = String>) -> String {
        candidates
            .find(|name| self.0.insert(name.clone()))
            .unwrap_or_default()
    }

    /// Returns the name for a part of `parent`: `DE103a`, then `DE103b`, whether the parent is
    /// `DE103` or one of its parts.
    pub fn after(&mut self, parent: &str) -> String {
        let stem = parent.trim_end_matches(|letter: char| letter.is_ascii_lowercase());
        let stem = if stem.ends_with(|letter: char| letter.is_ascii_digit()) {
            stem.to_owned()
        } else {
            format!("{parent}-1")
        };
        self.first_free((1..).map(|index| format!("{stem}{}", letter_suffix(index))))
    }

    /// Returns `wanted` itself if it is free, and otherwise a name [`after`](Self::after) it.
    pub fn like(&mut self, wanted: &str) -> String {
        if self.0.insert(wanted.to_owned()) {
            wanted.to_owned()
        } else {
            self.after(wanted)
        }
    }

    /// Returns the first free name of `X1`, `X2` and so on, for the letter `X`. They cannot clash
    /// with the region's own names, which have two letters.
    pub fn numbered(&mut self, letter: char) -> String {
        self.first_free((1..).map(|number: usize| format!("{letter}{number}")))
    }

    /// Returns the name for a grid cell of `parent`, with the last four digits of the easting and
    /// the northing of the cell's south-west corner.
    pub fn of_cell(&mut self, parent: &str, corner: Coord) -> String {
        let easting = corner.x as i64 % 10_000;
        let northing = corner.y as i64 % 10_000;
        self.like(&format!("{parent}-{easting:04}-{northing:04}"))
    }
}

/// Returns `a` for 1, `z` for 26, `aa` for 27, and so on.
fn letter_suffix(mut index: usize) -> String {
    let mut letters = String::new();
    while index > 0 {
        letters.insert(0, char::from(b'a' + ((index - 1) % 26) as u8));
        index = (index - 1) / 26;
    }
    letters
}
