//! What a casualty's card is known by, and what a physician marks on it.

use crate::words::words;

const LONGEST_NUMBER: usize = 20;

/// Stopa's own are `S`, the series of one login, and a count: `S12-7`. A printed card's is as typed, in capitals and
/// without spaces.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(value_type = String, example = "S12-7"))]
#[serde(try_from = "String")]
pub struct CardNumber(String);

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a card's number has a digit, and up to {LONGEST_NUMBER} letters, digits and hyphens")]
pub struct NotACardNumber;

impl CardNumber {
    pub fn issued(series: u32, count: u32) -> Self {
        Self(format!("S{series}-{count}"))
    }

    /// None unless it is of this series.
    pub fn count_in(&self, series: u32) -> Option<u32> {
        self.0.strip_prefix(&format!("S{series}-"))?.parse().ok()
    }
}

impl std::str::FromStr for CardNumber {
    type Err = NotACardNumber;

    fn from_str(text: &str) -> Result<Self, NotACardNumber> {
        // One of ours, copied from handwriting.
        let parts = text.trim().strip_prefix(['S', 's']).map(|rest| {
            rest.split([' ', '/', '-', '–'])
                .filter(|part| !part.is_empty())
        });
        if let Some(&[Ok(series), Ok(count)]) = parts
            .map(|own| own.map(str::parse).collect::<Vec<_>>())
            .as_deref()
        {
            return Ok(Self::issued(series, count));
        }
        let plain: String = text.replace(['/', '–'], "-").split_whitespace().collect();
        let is_sound = plain.len() <= LONGEST_NUMBER
            && plain.bytes().any(|byte| byte.is_ascii_digit())
            && plain
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        is_sound
            .then(|| Self(plain.to_uppercase()))
            .ok_or(NotACardNumber)
    }
}

impl TryFrom<String> for CardNumber {
    type Error = NotACardNumber;

    fn try_from(text: String) -> Result<Self, NotACardNumber> {
        text.parse()
    }
}

impl std::fmt::Display for CardNumber {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

words! {
    pub enum Transport {
        Lying = "lying",
        Sitting = "sitting",
        WithPhysician = "with-physician",
        Helicopter = "helicopter",
    }
}

words! {
    pub enum Injury {
        Wound = "wound",
        Bleeding = "bleeding",
        Fracture = "fracture",
        Burn = "burn",
        Blunt = "blunt",
    }
}

words! {
    pub enum BodyPart {
        Head = "head",
        Neck = "neck",
        Chest = "chest",
        Abdomen = "abdomen",
        Pelvis = "pelvis",
        RightArm = "right-arm",
        LeftArm = "left-arm",
        RightLeg = "right-leg",
        LeftLeg = "left-leg",
        Back = "back",
    }
}

impl BodyPart {
    /// The width and height of the outline, which shows the body from the front and its back beside it.
    pub const SHEET: [f64; 2] = [66.0, 90.0];

    /// Corners, from the top left of the outline.
    pub fn outline(self) -> Vec<[f64; 2]> {
        let corners: &[[u8; 2]] = match self {
            Self::Head => &[
                [20, 1],
                [26, 1],
                [29, 4],
                [29, 10],
                [26, 14],
                [20, 14],
                [17, 10],
                [17, 4],
            ],
            Self::Neck => &[[19, 14], [27, 14], [27, 19], [19, 19]],
            Self::Chest => &[[12, 19], [34, 19], [32, 34], [14, 34]],
            Self::Abdomen => &[[14, 34], [32, 34], [32, 44], [14, 44]],
            Self::Pelvis => &[[14, 44], [32, 44], [33, 53], [13, 53]],
            Self::RightArm => &[[12, 19], [13, 27], [7, 53], [1, 52], [6, 23]],
            Self::LeftArm => &[[34, 19], [33, 27], [39, 53], [45, 52], [40, 23]],
            Self::RightLeg => &[[13, 53], [23, 53], [20, 89], [13, 89]],
            Self::LeftLeg => &[[33, 53], [23, 53], [26, 89], [33, 89]],
            Self::Back => &[[47, 19], [65, 19], [63, 48], [49, 48]],
        };
        corners.iter().map(|corner| corner.map(f64::from)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typed_number_is_the_same_however_it_is_spaced() {
        assert_eq!(
            [" s12 / 7", "S12 7", "S 12-07"].map(str::parse),
            [(); 3].map(|()| Ok(CardNumber::issued(12, 7)))
        );
        assert_eq!("t 0153".parse::<CardNumber>().unwrap().to_string(), "T0153");
        assert_eq!(
            [12, 1].map(|series| CardNumber::issued(12, 7).count_in(series)),
            [Some(7), None]
        );
        for text in ["", "abc", "=1+1", "Ž1", &"1".repeat(21)] {
            assert_eq!(text.parse::<CardNumber>(), Err(NotACardNumber), "{text}");
        }
    }
}
