//! How far from the last sighting lost people were found, as given by the Czech police's certified
//! method (Chaloupková et al., ČZU Praha, 2021).

use crate::Metres;
use crate::words::words;

/// The percent up to which a search is planned unless the commander chooses another.
pub const DEFAULT_PERCENT: u8 = 70;
/// The shares of the missing for which a row of distances has its figures.
pub const PERCENTS: [u8; 9] = [10, 20, 30, 40, 50, 60, 70, 80, 95];

words! {
    /// The kind of missing person, which selects a row of a study's distances. The numbers are ages
    /// in years, `despondent` includes suicidal, and `hiker` is anyone who is simply lost.
    pub enum Category {
        Child1To3 = "child-1-3",
        Child4To6 = "child-4-6",
        Child7To12 = "child-7-12",
        Youth13To15 = "youth-13-15",
        Despondent = "despondent",
        MentalIllness = "mental-illness",
        IntellectualDisability = "intellectual-disability",
        Alzheimer = "alzheimer",
        Hiker = "hiker",
        Dementia = "dementia",
    }
}

words! {
    /// A source of the distances at which missing people were found. `lsom`, `hill` and `uk` are
    /// published studies, `own` is the unit's or the commander's figures, and `cases` is computed
    /// from the unit's past cases.
    #[derive(Default)]
    pub enum Study {
        #[default]
        Lsom = "lsom",
        Hill = "hill",
        Uk = "uk",
        /// The unit's or the commander's own distances.
        Own = "own",
        /// The distances that are computed from the unit's past cases.
        Cases = "cases",
    }
}

/// The circle within which `percent` of people were found.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ring {
    pub percent: u8,
    pub radius: Metres,
}

/// The error for a category or a percent that a study has no distance for.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum NoSuchDistance {
    #[error("the study \"{0}\" has no distances for \"{1}\"; use the study \"lsom\"")]
    Category(Study, Category),
    #[error("the study has no distance for {percent} %; choose one of {known:?}")]
    Percent { percent: u8, known: Vec<u8> },
}

impl Study {
    /// Returns the method's figures in metres, for as many of [`PERCENTS`] as the study has.
    pub(crate) fn distances(self, category: Category) -> Option<&'static [u32]> {
        use Category::*;
        Some(match (self, category) {
            (Self::Lsom, Child1To3) => &[110, 250, 300, 420, 600, 1150, 1600, 2100, 4450],
            (Self::Lsom, Child4To6) => &[100, 210, 480, 750, 950, 1300, 1680, 2570, 5470],
            (Self::Lsom, Child7To12) => &[230, 470, 850, 1390, 1980, 3000, 4050, 5150, 10200],
            (Self::Lsom, Youth13To15) => &[500, 1100, 1470, 1850, 2200, 3030, 3790, 4370, 14430],
            (Self::Lsom, Despondent) => &[140, 330, 560, 870, 1180, 1760, 2430, 3220, 18140],
            (Self::Lsom, MentalIllness) => &[220, 450, 710, 980, 1230, 2250, 3470, 4700, 11730],
            (Self::Lsom, IntellectualDisability) => {
                &[230, 460, 830, 1340, 1850, 2880, 3900, 5020, 23900]
            }
            (Self::Lsom, Alzheimer | Dementia) => {
                &[190, 390, 640, 970, 1280, 1900, 2530, 3200, 10320]
            }
            (Self::Lsom, Hiker) => &[450, 920, 1410, 1990, 2560, 3150, 4310, 5760, 15150],
            (Self::Hill, Child1To3 | Child4To6) => &[470, 540, 610, 720, 950, 1160, 1510, 1890],
            (Self::Hill, Youth13To15) => &[560, 720, 870, 1130, 1800, 2680, 3730, 4820],
            (Self::Hill, Despondent) => &[0, 160, 160, 240, 320, 400, 1200, 2000],
            (Self::Hill, MentalIllness) => &[0, 160, 400, 500, 640, 800, 1600, 3200],
            (Self::Hill, IntellectualDisability) => &[0, 160, 300, 400, 800, 1200, 1600, 2800],
            (Self::Hill, Alzheimer) => &[160, 160, 400, 500, 800, 800, 1100, 1600],
            (Self::Hill, Hiker) => &[870, 1210, 1550, 1930, 2330, 2740, 3140, 5640],
            (Self::Uk, Child1To3 | Child4To6) => &[100, 400, 500, 500, 650, 800, 1000, 1100],
            (Self::Uk, Youth13To15) => &[50, 250, 750, 900, 1300, 1950, 2000, 4100],
            (Self::Uk, Despondent) => &[0, 300, 600, 1000, 1500, 2100, 3500, 5600],
            (Self::Uk, MentalIllness) => &[0, 100, 600, 950, 2100, 3150, 7850, 10200],
            (Self::Uk, IntellectualDisability) => &[0, 100, 200, 400, 500, 1300, 2400, 16000],
            (Self::Uk, Alzheimer) => &[400, 800, 1500, 2000, 3000, 4000, 5000, 7300],
            (Self::Uk, Hiker) => &[500, 1000, 1500, 2000, 2950, 3900, 5000, 6100],
            (Self::Uk, Dementia) => &[200, 300, 400, 650, 1000, 1200, 2800, 4600],
            (Self::Hill, Child7To12 | Dementia)
            | (Self::Uk, Child7To12)
            | (Self::Own | Self::Cases, _) => return None,
        })
    }
}

/// Returns the rings of a row of distances, up to and including `percent`, smallest first.
pub fn rings(distances: &[u32], percent: u8) -> Result<Vec<Ring>, NoSuchDistance> {
    let known = &PERCENTS[..distances.len().min(PERCENTS.len())];
    if !known.contains(&percent) {
        return Err(NoSuchDistance::Percent {
            percent,
            known: known.to_vec(),
        });
    }
    let rings = known.iter().zip(distances).map(|(&percent, &metres)| Ring {
        percent,
        radius: Metres(metres.into()),
    });
    Ok(rings.filter(|ring| ring.percent <= percent).collect())
}
