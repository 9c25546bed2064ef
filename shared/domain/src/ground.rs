//! What lies on the ground, how hard it is to cross, and how it is searched.

use crate::words::words;

words! {
    /// The method's ten terrains, which decide who searches a sector and how fast.
    pub enum Terrain {
        OpenEasy = "open-easy",
        OpenCrop = "open-crop",
        OpenDifficult = "open-difficult",
        CoverEasy = "cover-easy",
        CoverDifficult = "cover-difficult",
        BuiltUp = "built-up",
        Park = "park",
        EmptyPark = "empty-park",
        Water = "water",
        Other = "other",
    }
}

macro_rules! ground_classes {
    ($($class:ident = $code:literal, $friction:expr, $terrain:ident;)+) => {
        /// A class of the base map. Regions store the codes, so a code never changes its meaning.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum GroundClass {
            $($class = $code,)+
        }

        impl GroundClass {
            pub fn from_code(code: u8) -> Option<Self> {
                match code {
                    $($code => Some(Self::$class),)+
                    _ => None,
                }
            }

            /// What a metre of it adds to the walking cost, or `None` where nobody gets through.
            pub fn friction(self) -> Option<f32> {
                match self {
                    $(Self::$class => $friction,)+
                }
            }

            fn level_terrain(self) -> Terrain {
                match self {
                    $(Self::$class => Terrain::$terrain,)+
                }
            }
        }
    };
}

ground_classes! {
    Unmapped = 0, Some(10.0), CoverEasy;
    Road = 1, Some(5.0), Other;
    Track = 2, Some(5.0), Other;
    Bridge = 3, Some(5.0), Other;
    Yard = 4, Some(5.0), BuiltUp;
    Footpath = 5, Some(6.0), Other;
    TreeRow = 6, Some(6.0), Other;
    Dam = 7, Some(6.0), Other;
    Cemetery = 8, Some(6.0), BuiltUp;
    Grass = 9, Some(8.0), OpenEasy;
    Orchard = 10, Some(8.0), OpenCrop;
    Park = 11, Some(8.0), Park;
    Vineyard = 12, Some(8.0), CoverEasy;
    Ford = 13, Some(9.0), Other;
    Forest = 14, Some(10.0), CoverEasy;
    HopField = 15, Some(10.0), CoverEasy;
    RailwayYard = 16, Some(12.0), OpenDifficult;
    Arable = 17, Some(14.0), OpenCrop;
    Railway = 18, Some(14.0), Other;
    Stream = 19, Some(14.0), Other;
    ForestRide = 20, Some(15.0), Other;
    Landfill = 21, Some(15.0), OpenDifficult;
    Ravine = 22, Some(16.0), OpenDifficult;
    Bog = 23, Some(18.0), OpenDifficult;
    Rock = 24, Some(18.0), OpenDifficult;
    Scrub = 25, Some(20.0), CoverDifficult;
    Water = 26, None, Water;
    Marsh = 27, None, OpenDifficult;
    Wall = 28, None, Other;
    Quarry = 29, None, OpenDifficult;
    Airfield = 30, None, Other;
    Building = 31, None, BuiltUp;
    Cliff = 32, None, OpenDifficult;
}

impl GroundClass {
    pub fn code(self) -> u8 {
        self as u8
    }

    pub fn terrain(self, steep: bool) -> Terrain {
        match self.level_terrain() {
            Terrain::OpenEasy | Terrain::OpenCrop if steep => Terrain::OpenDifficult,
            Terrain::CoverEasy if steep => Terrain::CoverDifficult,
            terrain => terrain,
        }
    }
}
