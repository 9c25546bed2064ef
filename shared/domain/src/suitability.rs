//! The method's table of which means of searching work on what ground and in what weather.

use crate::Terrain;
use crate::words::words;

words! {
    /// How well a means of searching works in given conditions. The values run from best to worst.
    pub enum Suitability {
        Effective = "effective",
        Limited = "limited",
        NotEffective = "not-effective",
    }
}

words! {
    /// A means of searching. The variants are in the order of the table's columns.
    pub enum Means {
        Dog = "dog",
        Line = "line",
        Rider = "rider",
        Quad = "quad",
        Aircraft = "aircraft",
        ThermalCamera = "thermal-camera",
        Boat = "boat",
        Diver = "diver",
    }
}

words! {
    /// A kind of ground or a circumstance of the day that affects how well each means of searching
    /// works. `wind`, `snow` and `rain` mean strong or heavy ones, and `chemicals` means sprayed
    /// ground.
    pub enum Condition {
        OpenGround = "open-ground",
        Crops = "crops",
        TallTrees = "tall-trees",
        Thicket = "thicket",
        SteepSlope = "steep-slope",
        Rocks = "rocks",
        Road = "road",
        Roadside = "roadside",
        Water = "water",
        Shore = "shore",
        Wind = "wind",
        Heat = "heat",
        Snow = "snow",
        Rain = "rain",
        Bystanders = "bystanders",
        Dark = "dark",
        Fog = "fog",
        Chemicals = "chemicals",
    }
}

words! {
    /// The kind of unit that a sector is best given to.
    pub enum Advice {
        Aircraft = "aircraft",
        /// A line of people.
        Line = "line",
        Dog = "dog",
        /// A boat or a diver.
        Water = "water",
        Other = "other",
    }
}

impl Condition {
    /// Returns whether this is a circumstance of the day, and not a kind of ground.
    pub fn is_of_the_day(self) -> bool {
        self >= Self::Wind
    }

    /// Returns this condition's row of the table, with a letter for each [`Means`]: E for
    /// effective, O for limited, N for not effective.
    fn grades(self) -> &'static [u8; 8] {
        match self {
            Self::OpenGround => b"EEEOEENN",
            Self::Crops => b"EOONOONN",
            Self::TallTrees => b"EEEOOONN",
            Self::Thicket => b"ENNNOONN",
            Self::SteepSlope => b"EONNEENN",
            Self::Rocks => b"ENNNEENN",
            Self::Road => b"EEEEEENN",
            Self::Roadside => b"EEOOEENN",
            Self::Water => b"NNNNONEE",
            Self::Shore => b"EOONEOEE",
            Self::Wind => b"OEEENEOE",
            Self::Heat => b"OEEEENEE",
            Self::Snow => b"ENNNNNOE",
            Self::Rain => b"OOOONNOE",
            Self::Bystanders => b"NEEEOOEE",
            Self::Dark => b"EOOOOEOO",
            Self::Fog => b"EOOONNOE",
            Self::Chemicals => b"NEOEEEEE",
        }
    }
}

impl Means {
    /// Returns how well this means works in all of `conditions`. The worst of them decides.
    pub fn suitability(self, conditions: &[Condition]) -> Suitability {
        let grades = conditions
            .iter()
            .map(|condition| match condition.grades()[self as usize] {
                b'E' => Suitability::Effective,
                b'O' => Suitability::Limited,
                _ => Suitability::NotEffective,
            });
        grades.max().unwrap_or(Suitability::Effective)
    }
}

impl Terrain {
    /// Returns the row of the table that stands for this terrain, if one does.
    pub fn condition(self) -> Option<Condition> {
        Some(match self {
            Self::OpenEasy => Condition::OpenGround,
            Self::OpenCrop => Condition::Crops,
            Self::CoverEasy => Condition::TallTrees,
            Self::CoverDifficult => Condition::Thicket,
            Self::Water => Condition::Water,
            Self::OpenDifficult => Condition::Rocks,
            Self::Park => Condition::Bystanders,
            Self::BuiltUp | Self::EmptyPark | Self::Other => return None,
        })
    }

    /// Returns the usual unit for this terrain, unless today's conditions favour another that can
    /// search it.
    pub fn advice(self, today: &[Condition]) -> Advice {
        let aircraft = (Advice::Aircraft, Means::Aircraft);
        let line = (Advice::Line, Means::Line);
        let dog = (Advice::Dog, Means::Dog);
        let choices = match self {
            Self::OpenEasy => &[aircraft, line, dog][..],
            Self::OpenCrop => &[aircraft, dog],
            Self::CoverEasy | Self::EmptyPark => &[line, dog],
            Self::OpenDifficult | Self::CoverDifficult => &[dog],
            Self::Water => return Advice::Water,
            Self::BuiltUp | Self::Park | Self::Other => &[],
        };
        choices
            .iter()
            .min_by_key(|(_, means)| means.suitability(today))
            .map_or(Advice::Other, |&(advice, _)| advice)
    }
}

#[cfg(test)]
mod tests {
    use super::Condition::*;
    use super::*;

    #[test]
    fn the_worst_letter_governs_and_changes_the_advice() {
        assert_eq!(Means::Dog.suitability(&[Dark, Heat]), Suitability::Limited);
        assert_eq!(
            Means::ThermalCamera.suitability(&[Dark, Heat]),
            Suitability::NotEffective
        );
        assert_eq!(
            [&[][..], &[Wind], &[Fog]].map(|today| Terrain::OpenEasy.advice(today)),
            [Advice::Aircraft, Advice::Line, Advice::Dog]
        );
    }

    #[test]
    fn each_column_has_the_methods_count_of_each_letter() {
        let count = |means: Means, grade| {
            Condition::ALL
                .iter()
                .filter(|&&condition| means.suitability(&[condition]) == grade)
                .count()
        };
        let counts: Vec<_> = Means::ALL
            .iter()
            .map(|&means| {
                (
                    count(means, Suitability::Limited),
                    count(means, Suitability::NotEffective),
                )
            })
            .collect();
        assert_eq!(
            counts,
            [
                (3, 3),
                (6, 4),
                (7, 5),
                (6, 7),
                (6, 4),
                (5, 5),
                (5, 8),
                (1, 8)
            ]
        );
    }
}
