//! How much likelier a find is at each feature than on plain ground.

use stopa_domain::Category;

/// How many times likelier a find is at each feature than on plain ground at the same distance.
/// Where several apply, the largest counts. `docs/method.md` gives the sources.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Factors {
    /// Within 40 m of a path or a track.
    pub trail: f32,
    /// Within 40 m of a road or a street.
    pub road: f32,
    /// Within 80 m of a stream.
    pub stream: f32,
    /// Where both a trail and a stream are near.
    pub trail_at_stream: f32,
    /// Within 40 m of the edge of a lake or a river, on land or in the water.
    pub shore: f32,
    /// In a hollow or at the bottom of a valley.
    pub low_ground: f32,
    /// Within 15 m of a building's wall, inside or out.
    pub building: f32,
    /// Within 15 m of a railway, a forest ride or a row of trees.
    pub other_line: f32,
    pub forest: f32,
}

impl Factors {
    /// Jacobs's figures for hikers who were found unhurt.
    pub const UNHURT: Self = Self {
        trail: 5.0,
        road: 3.0,
        stream: 2.0,
        trail_at_stream: 7.0,
        shore: 2.0,
        low_ground: 2.0,
        building: 1.0,
        other_line: 1.0,
        forest: 1.0,
    };

    /// Jacobs's figures for hikers who were found hurt.
    pub const HURT: Self = Self {
        trail: 7.0,
        road: 1.5,
        stream: 3.5,
        trail_at_stream: 12.0,
        low_ground: 5.0,
        ..Self::UNHURT
    };

    /// Returns the factors for a category. Only the hiker's are published. The others are assumed
    /// from where such people were found in the United Kingdom.
    pub fn of(category: Category) -> Self {
        use Category::*;
        match category {
            Hiker => Self::UNHURT,
            Dementia
            | Alzheimer
            | IntellectualDisability
            | MentalIllness
            | Child1To3
            | Child4To6
            | Child7To12
            | Youth13To15 => Self {
                road: 5.0,
                building: 4.0,
                other_line: 3.0,
                ..Self::UNHURT
            },
            Despondent => Self {
                trail: 3.0,
                road: 2.0,
                trail_at_stream: 4.0,
                shore: 4.0,
                building: 4.0,
                other_line: 2.0,
                forest: 1.5,
                ..Self::UNHURT
            },
        }
    }

    /// Returns these factors for someone who is thought to be hurt: those for lines and low ground
    /// become [`Self::HURT`]'s.
    pub fn if_hurt(self) -> Self {
        Self {
            shore: self.shore,
            building: self.building,
            other_line: self.other_line,
            forest: self.forest,
            ..Self::HURT
        }
    }
}
