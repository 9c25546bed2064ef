//! Offline maps. A pack is a list of blocks, each small enough for a weak signal and named by its hash, so that a
//! download resumes, is verified, and shares what it can with other packs.

/// A block of this zoom holds its tile and all below it. A block of a lower zoom holds only its own tile.
pub const BLOCK_ZOOM: u8 = 12;

/// Blocks of named places begin with this. Each holds those of one tile of `PLACES_ZOOM`.
pub const PLACES: &str = "places";
pub const PLACES_ZOOM: u8 = 10;

wire! {
    pub struct Pack {
        /// Stays the same when the region is imported again.
        pub id: String,
        /// Empty for the area of a search.
        pub name: String,
        pub region: String,
        pub build: String,
        pub blocks: Vec<Block>,
    }

    /// Its content is a list of tiles in postcard: each is its route, such as `map/14/8900/5500`, and its bytes.
    pub struct Block {
        /// `z/x/y`, or `places/x/y` for a block that the locator reads in place of tiles.
        pub place: String,
        pub sha256: String,
        pub size: u64,
    }
}

/// The place of the block that holds a tile.
pub fn block_of(z: u8, x: u32, y: u32) -> Option<String> {
    let below = u32::from(z.saturating_sub(BLOCK_ZOOM));
    Some(format!(
        "{}/{}/{}",
        z.min(BLOCK_ZOOM),
        x.checked_shr(below)?,
        y.checked_shr(below)?
    ))
}
