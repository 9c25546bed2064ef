//! Requests about calling people out to a search, and giving them sectors.

use std::collections::BTreeMap;

use stopa_domain::{AssignmentId, Channel, PageId, SearchId};

use super::NoBody;
use crate::{
    Arrival, Assignment, Candidate, Channels, Invitation, NewAssignment, Page, Paging, PagingResult,
};

/// What the candidates for a call-out are sorted by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum CandidateOrder {
    Distance,
    /// The estimated time of arrival.
    Time,
}

requests! {
    /// Gets the members who may be paged: `everyone`, or only those with a certified area dog.
    ListCandidates(search: SearchId) query(order: CandidateOrder, everyone: bool):
        Get "/searches/{search}/candidates", NoBody => Vec<Candidate>;

    /// Pages members to a search.
    SendPages(search: SearchId):
        Post "/searches/{search}/pages", Paging => PagingResult;

    /// Cancels a page, or stands down the team that has accepted it.
    CancelPage(search: SearchId, page: PageId):
        Delete "/searches/{search}/pages/{page}", () => Page;

    /// Thanks those who have not answered their page, and so are no longer needed: those who are
    /// asked for a `later` hour, or else those who are asked for now.
    ThankUnanswered(search: SearchId) query(later: bool):
        Post "/searches/{search}/thanks", () => Vec<Page>;

    /// Gets the estimated times at which the teams arrive.
    ListArrivals(search: SearchId):
        Get "/searches/{search}/arrivals", NoBody => Vec<Arrival>;

    /// Gets the channels that the server can page by.
    GetChannels():
        Get "/channels", NoBody => Channels;

    /// Gets how many seconds each channel's sending is behind.
    GetChannelDelays():
        Get "/channels/delays", NoBody => BTreeMap<Channel, u32>;

    /// Gets the link by which guests join a search. It is the same until it is renewed.
    ShowGuestInvitation(search: SearchId):
        Put "/searches/{search}/invitation", () => Invitation;

    /// Replaces the link by which guests join a search.
    RenewGuestInvitation(search: SearchId):
        Post "/searches/{search}/invitation", () => Invitation;

    /// Gives a sector to a team.
    AssignSector(search: SearchId):
        Post "/searches/{search}/assignments", NewAssignment => Assignment;

    /// Takes a sector back from a team.
    WithdrawAssignment(search: SearchId, assignment: AssignmentId):
        Delete "/searches/{search}/assignments/{assignment}", () => ();
}
