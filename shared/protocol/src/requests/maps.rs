//! Requests about what lies on the map: base maps, a search's overlays and the unit's objects.

use stopa_domain::{FileId, ObjectId, SearchId};

use super::{NoBody, RawFile};
use crate::{Object, ObjectChange, ObjectImport, Overlay, TileSource};

requests! {
    /// Gets the base maps that can be shown beside the topographic one.
    ListTileSources():
        Get "/tile-sources", NoBody => Vec<TileSource>;

    /// Lays a file over the map. `world_file` is the text that places a picture.
    AddOverlay(search: SearchId) query(name: String, world_file: Option<String>):
        Post "/searches/{search}/overlays", RawFile => Overlay;

    /// Takes a file off the map.
    RemoveOverlay(search: SearchId, file: FileId):
        Delete "/searches/{search}/overlays/{file}", () => ();

    /// Gets the places that the unit has saved.
    ListObjects() ignored(after: u32):
        Get "/objects", NoBody => Vec<Object>;

    /// Adds or changes one of the unit's places.
    SaveObject():
        Put "/objects", Object => ();

    /// Renames or moves one of the unit's places.
    ChangeObject(object: ObjectId):
        Patch "/objects/{object}", ObjectChange => ();

    /// Removes one of the unit's places.
    RemoveObject(object: ObjectId):
        Delete "/objects/{object}", () => ();

    /// Gets the unit's places as CSV.
    DownloadObjects():
        Get "/objects.csv", NoBody => RawFile;

    /// Adds places from CSV.
    ImportObjects():
        Post "/objects.csv", RawFile => ObjectImport;
}
