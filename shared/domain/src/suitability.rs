//! What works where, and in what weather.

use crate::Terrain;
use crate::words::words;

words! {
    /// From best to worst.
    pub enum Suitability {
        Effective = "effective",
        Limited = "limited",
        NotEffective = "not-effective",
    }
}

words! {
    /// In the order of the table's columns.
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
        Line = "line",
        Dog = "dog",
        Water = "water",
        Other = "other",
    }
}

impl Condition {
    /// As opposed to a kind of ground.
    pub fn is_of_the_day(self) -> bool {
        self >= Self::Wind
    }

    /// E for effective, O for limited, N for not effective.
    fn letters(self) -> &'static [u8; 8] {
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
    /// The worst letter governs.
    pub fn suitability(self, conditions: &[Condition]) -> Suitability {
        let grades = conditions
            .iter()
            .map(|condition| match condition.letters()[self as usize] {
                b'E' => Suitability::Effective,
                b'O' => Suitability::Limited,
                _ => Suitability::NotEffective,
            });
        grades.max().unwrap_or(Suitability::Effective)
    }
}

impl Terrain {
    /// The row of the table that stands for it, if one does.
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

    /// The terrain's usual choice, unless today's conditions suit another that can search it better.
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
                .filter(|&&c| means.suitability(&[c]) == grade)
                .count()
        };
        let counts: Vec<_> = Means::ALL
            .iter()
            .map(|&m| {
                (
                    count(m, Suitability::Limited),
                    count(m, Suitability::NotEffective),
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
