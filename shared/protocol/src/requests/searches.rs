//! Requests that open, change, close and erase a search, and that follow its events.

use stopa_domain::{FileId, SearchId};

use super::{DetailsChange, DetailsEdit, NoBody, RawFile, WebSocket};
use crate::{
    Closing, ClosingCorrection, Event, NewCommander, NewSearch, Resumption, Search, SearchList,
    Suspension,
};

requests! {
    /// Opens the socket that carries the server's events.
    FollowEvents():
        Get "/events", NoBody => WebSocket;

    /// Opens a search and plans it.
    OpenSearch():
        Post "/searches", NewSearch => Search;

    /// Gets one page of the kept searches that match the words `q`. The first page is 0.
    ListKeptSearches() query(q: String, page: usize):
        Get "/searches/kept", NoBody => SearchList;

    /// Gets one search, however long ago it was closed.
    GetSearch(search: SearchId):
        Get "/searches/{search}", NoBody => Search;

    /// Changes one part of a search's details.
    ChangeDetails(search: SearchId):
        Patch "/searches/{search}", DetailsChange => Search;

    /// Changes one part of a search's details, unless someone else has changed it meanwhile.
    EditDetails(search: SearchId):
        Patch "/searches/{search}/details", DetailsEdit => Search;

    /// Sets the photo of a missing person, who is named by their key in the details.
    UploadPersonPhoto(search: SearchId, person: String):
        Put "/searches/{search}/persons/{person}/photo", RawFile => Search;

    /// Gets a photo or an overlay.
    GetSearchFile(search: SearchId, file: FileId):
        Get "/searches/{search}/files/{file}", NoBody => RawFile;

    /// Gets a search's recipients, pages, tasks and messages. A snapshot lacks those of a closed
    /// search.
    GetSearchContents(search: SearchId):
        Get "/searches/{search}/contents", NoBody => Vec<Event>;

    /// Suspends a search, or changes when a suspended one is planned to go on.
    SuspendSearch(search: SearchId):
        Post "/searches/{search}/suspend", Suspension => Search;

    /// Starts the next period of a suspended search.
    ResumeSearch(search: SearchId):
        Post "/searches/{search}/resume", Resumption => Search;

    /// Names a search's new commander and contact.
    HandOverSearch(search: SearchId):
        Put "/searches/{search}/commander", NewCommander => Search;

    /// Closes a search, with a find or without. An unlikely find needs `confirmed`.
    CloseSearch(search: SearchId) query(confirmed: bool):
        Post "/searches/{search}/close", Closing => Search;

    /// Replaces a closed search's outcome. An unlikely find needs `confirmed`.
    CorrectClosing(search: SearchId) query(confirmed: bool):
        Put "/searches/{search}/outcome", ClosingCorrection => Search;

    /// Takes a search's closing back.
    ReopenSearch(search: SearchId):
        Post "/searches/{search}/reopen", () => Search;

    /// Erases a closed search.
    EraseSearch(search: SearchId):
        Delete "/searches/{search}", () => ();
}
