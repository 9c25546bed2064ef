//! What a casualty's card is known by, and what a physician marks on it.

use crate::words::words;

const MAX_NUMBER_CHARS: usize = 20;
/// What stands between the stem of a provisional number and its count.
const PROVISIONAL_MARK: &str = "-X";
/// The longest stem that leaves room for the mark and any count.
const MAX_STEM_CHARS: usize = MAX_NUMBER_CHARS - "-X65535".len();

/// The number of a casualty's card. One that Stopa issues is `S`, the series of one login, and a
/// count: `S12-7`. That of a printed card is as typed, in capitals and without spaces.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[cfg_attr(feature = "openapi", schema(value_type = String, example = "S12-7"))]
#[serde(try_from = "String")]
pub struct CardNumber(String);

/// The error from parsing a text that cannot be a card's number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a card's number has a digit, and up to {MAX_NUMBER_CHARS} letters, digits and hyphens")]
pub struct NotACardNumber;

impl CardNumber {
    /// Returns the number that Stopa issues as the `count`-th of a series.
    pub fn issued(series: u32, count: u32) -> Self {
        Self(format!("S{series}-{count}"))
    }

    /// Returns the number's count, or `None` if it is not of this series.
    pub fn count_in(&self, series: u32) -> Option<u32> {
        self.0.strip_prefix(&format!("S{series}-"))?.parse().ok()
    }

    /// Returns the series of a number that has the form of those which Stopa issues.
    pub fn series(&self) -> Option<u32> {
        let (series, count) = self.0.strip_prefix('S')?.split_once('-')?;
        count.parse::<u32>().ok()?;
        series.parse().ok()
    }

    /// Returns the `count`-th provisional number for a card that cannot have this one, such as
    /// `S1-22-X1`. A long number is cut to make room.
    pub fn provisional(&self, count: u16) -> Self {
        let suffix = format!("{PROVISIONAL_MARK}{count}");
        let stem: String = self.0.chars().take(MAX_STEM_CHARS).collect();
        Self(stem + &suffix)
    }

    /// Returns whether this is a provisional number, which nobody wears.
    pub fn is_provisional(&self) -> bool {
        self.provisional_stem().is_some()
    }

    /// Returns whether this is one of the provisional numbers for `number`.
    pub fn is_provisional_for(&self, number: &Self) -> bool {
        self.provisional_stem() == number.provisional(1).provisional_stem()
    }

    fn provisional_stem(&self) -> Option<&str> {
        let (stem, count) = self.0.rsplit_once(PROVISIONAL_MARK)?;
        count.parse::<u16>().is_ok().then_some(stem)
    }

    /// Reads a number that Stopa has issued, however it was spaced when copied from handwriting.
    fn parse_issued(text: &str) -> Option<Self> {
        let rest = text.trim().strip_prefix(['S', 's'])?;
        let parts: Vec<&str> = rest
            .split([' ', '/', '-', '–'])
            .filter(|part| !part.is_empty())
            .collect();
        let [series, count] = parts[..] else {
            return None;
        };
        Some(Self::issued(series.parse().ok()?, count.parse().ok()?))
    }
}

impl std::str::FromStr for CardNumber {
    type Err = NotACardNumber;

    fn from_str(text: &str) -> Result<Self, NotACardNumber> {
        if let Some(number) = Self::parse_issued(text) {
            return Ok(number);
        }

        let plain: String = text.replace(['/', '–'], "-").split_whitespace().collect();
        let is_valid = plain.len() <= MAX_NUMBER_CHARS
            && plain.bytes().any(|byte| byte.is_ascii_digit())
            && plain
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        if !is_valid {
            return Err(NotACardNumber);
        }
        Ok(Self(plain.to_uppercase()))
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
    /// How a casualty is to be taken to hospital.
    pub enum Transport {
        Lying = "lying",
        Sitting = "sitting",
        WithPhysician = "with-physician",
        Helicopter = "helicopter",
    }
}

words! {
    /// A kind of injury that a physician marks on a casualty's card.
    pub enum Injury {
        Wound = "wound",
        Bleeding = "bleeding",
        Fracture = "fracture",
        Burn = "burn",
        Blunt = "blunt",
    }
}

words! {
    /// A part of the body on a casualty's card.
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
    /// The width and height of the drawing, which shows the body from the front and its back beside
    /// it.
    pub const SHEET: [f64; 2] = [66.0, 90.0];

    /// Returns the corners of this part, measured from the top left of the drawing.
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
    fn a_provisional_number_is_valid_and_belongs_to_no_series() {
        for text in ["S1-22", "12345678901234567890"] {
            let number: CardNumber = text.parse().unwrap();
            let provisional = number.provisional(u16::MAX);
            assert_eq!(provisional.to_string().parse(), Ok(provisional.clone()));
            assert!(provisional.is_provisional_for(&number) && !number.is_provisional());
            assert!(!provisional.is_provisional_for(&CardNumber::issued(1, 2)));
            assert_eq!(
                (provisional.series(), provisional.count_in(1)),
                (None, None)
            );
        }
        assert_eq!(CardNumber::issued(12, 7).series(), Some(12));
    }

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
