//! What lies on the ground, how hard it is to cross, and how it is searched.

use crate::words::words;

words! {
    /// One of the ten kinds of terrain that decide who searches a sector and how fast. `cover` is
    /// ground under trees or scrub, and a `park` has people in it, unlike an `empty-park`.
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

/// Defines [`GroundClass`] and its methods from a table with one row for each class.
macro_rules! ground_classes {
    ($($class:ident = $code:literal, $word:literal, $friction:expr, $terrain:ident;)+) => {
        words! {
            /// A class of ground on the base map, which decides how hard it is to walk across.
            pub enum GroundClass {
                $($class = $word,)+
            }
        }

        impl GroundClass {
            /// Returns the number that stands for the class. Regions store it, so a code never
            /// changes its meaning.
            pub fn code(self) -> u8 {
                match self {
                    $(Self::$class => $code,)+
                }
            }

            /// Returns the class that has this code, if there is one.
            pub fn from_code(code: u8) -> Option<Self> {
                match code {
                    $($code => Some(Self::$class),)+
                    _ => None,
                }
            }

            /// Returns the method's value for what a metre of this ground adds to the walking cost,
            /// or `None` if it is impassable.
            pub fn friction(self) -> Option<f32> {
                match self {
                    $(Self::$class => $friction,)+
                }
            }

            /// Returns the terrain that the class counts as where the ground is not steep.
            fn level_terrain(self) -> Terrain {
                match self {
                    $(Self::$class => Terrain::$terrain,)+
                }
            }
        }
    };
}

// Variant = code, word, friction, terrain on level ground.
ground_classes! {
    Unmapped = 0, "unmapped", Some(10.0), CoverEasy;
    Road = 1, "road", Some(5.0), Other;
    Track = 2, "track", Some(5.0), Other;
    Bridge = 3, "bridge", Some(5.0), Other;
    Yard = 4, "yard", Some(5.0), BuiltUp;
    Footpath = 5, "footpath", Some(6.0), Other;
    TreeRow = 6, "tree-row", Some(6.0), Other;
    Dam = 7, "dam", Some(6.0), Other;
    Cemetery = 8, "cemetery", Some(6.0), BuiltUp;
    Grass = 9, "grass", Some(8.0), OpenEasy;
    Orchard = 10, "orchard", Some(8.0), OpenCrop;
    Park = 11, "park", Some(8.0), Park;
    Vineyard = 12, "vineyard", Some(8.0), CoverEasy;
    Ford = 13, "ford", Some(9.0), Other;
    Forest = 14, "forest", Some(10.0), CoverEasy;
    HopField = 15, "hop-field", Some(10.0), CoverEasy;
    RailwayYard = 16, "railway-yard", Some(12.0), OpenDifficult;
    Arable = 17, "arable", Some(14.0), OpenCrop;
    Railway = 18, "railway", Some(14.0), Other;
    Stream = 19, "stream", Some(14.0), Other;
    ForestRide = 20, "forest-ride", Some(15.0), Other;
    Landfill = 21, "landfill", Some(15.0), OpenDifficult;
    Ravine = 22, "ravine", Some(16.0), OpenDifficult;
    Bog = 23, "bog", Some(18.0), OpenDifficult;
    Rock = 24, "rock", Some(18.0), OpenDifficult;
    Scrub = 25, "scrub", Some(20.0), CoverDifficult;
    Water = 26, "water", None, Water;
    Marsh = 27, "marsh", None, OpenDifficult;
    Wall = 28, "wall", None, Other;
    Quarry = 29, "quarry", None, OpenDifficult;
    Airfield = 30, "airfield", None, Other;
    Building = 31, "building", None, BuiltUp;
    Cliff = 32, "cliff", None, OpenDifficult;
}

impl GroundClass {
    /// Returns the terrain that this class counts as. A steep slope makes easy terrain difficult.
    pub fn terrain(self, steep: bool) -> Terrain {
        match self.level_terrain() {
            Terrain::OpenEasy | Terrain::OpenCrop if steep => Terrain::OpenDifficult,
            Terrain::CoverEasy if steep => Terrain::CoverDifficult,
            terrain => terrain,
        }
    }
}
