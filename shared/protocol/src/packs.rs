//! Offline maps. A pack is a list of blocks, each small enough for a weak signal and named by its
//! hash, so that a download resumes, is verified, and shares what it can with other packs.

/// The zoom at which a block holds its tile and all below it. A block of a lower zoom holds only
/// its own tile.
pub const BLOCK_ZOOM: u8 = 12;

/// The first part of the name of each block that holds named places.
pub const PLACES_BLOCK_PREFIX: &str = "places";
/// The zoom of the tiles by which named places are put into blocks.
pub const PLACES_ZOOM: u8 = 10;

wire! {
    /// An offline map of one area, as the list of the blocks to download.
    pub struct Pack {
        /// The pack's id, which stays the same when the region is imported again.
        pub id: String,
        /// The name to show. It is empty for the area of a search.
        pub name: String,
        /// The name of the region that the pack is cut from.
        pub region: String,
        /// The region's `build`, which changes with each import.
        pub build: String,
        pub blocks: Vec<Block>,
    }

    /// One downloadable piece of an offline map. Its content is a list of tiles in the postcard
    /// format: each is its route, such as `map/14/8900/5500`, and its bytes.
    pub struct Block {
        /// The block's name: `z/x/y`, or `places/x/y` for one that holds named places and no tiles.
        pub place: String,
        /// The SHA-256 of the block's content.
        pub sha256: String,
        /// The size of the block's content, in bytes.
        pub size: u64,
    }
}

/// Returns the [`Block::place`] of the block that holds a tile, or `None` if the zoom is far too
/// high.
pub fn block_of(z: u8, x: u32, y: u32) -> Option<String> {
    let zooms_below = u32::from(z.saturating_sub(BLOCK_ZOOM));
    let block_x = x.checked_shr(zooms_below)?;
    let block_y = y.checked_shr(zooms_below)?;
    Some(format!("{}/{block_x}/{block_y}", z.min(BLOCK_ZOOM)))
}
