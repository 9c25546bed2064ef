//! A cache of the trails of the searches that are being looked at. A search's trails are read from
//! the database once, and from then on only their new points.

pub mod lines;
pub mod team_trail;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use futures::{Stream, StreamExt, stream};
use stopa_domain::{SearchId, Timestamp, UserId};
use stopa_protocol::{Trail, TrailLines};

pub use self::lines::{TrailWindow, Viewer};
pub use self::team_trail::TeamTrail;
use crate::accounts::db::presence;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::searches::db::pages;
use crate::searches::find;
use crate::tracking::db::trails::StoredPoint;
use crate::tracking::per_search::PerSearch;
use crate::tracking::{TrackingState, db};

/// The trails that are held in memory, by search.
pub type TrailCache = PerSearch<SearchTrails>;

/// All trails of one search.
#[derive(Default)]
pub struct SearchTrails {
    pub teams: BTreeMap<UserId, TeamTrail>,
    /// The arrival number of the newest point. It is `None` until the trails have been read.
    revision: Option<i64>,
}

impl SearchTrails {
    /// Returns the arrival number of the newest point, or 0.
    pub fn revision(&self) -> i64 {
        self.revision.unwrap_or(0)
    }

    /// Adds points to a team's trail, which begins with its first point.
    async fn add(&mut self, conn: &mut Conn, user: UserId, points: Vec<StoredPoint>) -> Result<()> {
        let trail = match self.teams.entry(user) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(_) if points.is_empty() => return Ok(()),
            Entry::Vacant(vacant) => {
                let presence = presence::of(conn, user).await?;
                vacant.insert(TeamTrail::new(presence.name, presence.kind))
            }
        };
        trail.add(points);
        Ok(())
    }

    /// Brings the trails up to date with the database.
    async fn refresh(&mut self, state: &TrackingState, id: SearchId) -> Result<()> {
        let end = db::trails::revision(&mut *state.base.db.read().await?, id).await?;
        // The revision is taken out, so that after a failure halfway all is read anew. All is also
        // read anew if the database has gone back in time.
        match self.revision.take().filter(|&known| known <= end) {
            Some(known) if known == end => {}
            Some(known) => {
                let conn = &mut *state.base.db.read().await?;
                for (user, points) in db::trails::arrived(conn, id, known, end).await? {
                    self.add(conn, user, points).await?;
                }
            }
            None => {
                self.teams.clear();
                let pages = pages::of_search(&mut *state.base.db.read().await?, id).await?;
                // Team by team, so that others get their turn at the connection.
                for page in pages {
                    let conn = &mut *state.base.db.read_bulk().await?;
                    let points = db::trails::of_team(conn, id, page.user, end).await?;
                    self.add(conn, page.user, points).await?;
                }
            }
        }
        self.revision = Some(end);
        Ok(())
    }
}

/// Brings the search's trails up to date, and runs `work` on them on a blocking thread.
pub async fn with<T: Send + 'static>(
    state: &TrackingState,
    id: SearchId,
    work: impl FnOnce(&SearchTrails) -> T + Send + 'static,
) -> Result<T> {
    find(&mut *state.base.db.read().await?, id).await?;
    let state = state.clone();
    // In a task of its own, so that a client that hangs up does not waste what has been read.
    let task = tokio::spawn(async move {
        let mut trails = state.trails.lock(id).await;
        trails.refresh(&state, id).await?;
        Ok(tokio::task::spawn_blocking(move || work(&trails)).await?)
    });
    task.await?
}

/// Returns the search's trails within `window`, as simplified lines.
pub async fn lines(state: &TrackingState, id: SearchId, window: TrailWindow) -> Result<TrailLines> {
    with(state, id, move |trails| {
        lines::lines(&trails.teams, trails.revision(), &window)
    })
    .await
}

/// Returns each team's last point up to `moment`.
pub async fn positions_at(
    state: &TrackingState,
    id: SearchId,
    moment: Timestamp,
) -> Result<Vec<Trail>> {
    let last_point = move |(&user, trail): (&UserId, &TeamTrail)| {
        let count = trail
            .points
            .partition_point(|point| point.stored.point.at <= moment);
        Some(Trail {
            search: id,
            user,
            points: vec![trail.points[..count].last()?.stored.point],
        })
    };
    with(state, id, move |trails| {
        trails.teams.iter().filter_map(last_point).collect()
    })
    .await
}

/// Returns the other teams' points since a time, as the first release of the app asks for them.
/// They are thinned if there are too many.
pub async fn of_others(
    state: &TrackingState,
    id: SearchId,
    user: UserId,
    since: Timestamp,
) -> Result<Vec<Trail>> {
    let viewer = Viewer::Team(user);
    with(state, id, move |trails| {
        let significances = trails
            .teams
            .iter()
            .flat_map(|(&other, trail)| shown_since(viewer, other, trail, since))
            .map(|point| point.significance)
            .collect();
        let tolerance = lines::affordable_tolerance(significances, 0.0, viewer.max_points());

        let thinned = |(&other, trail): (&UserId, &TeamTrail)| Trail {
            search: id,
            user: other,
            points: shown_since(viewer, other, trail, since)
                .filter(|point| point.significance >= tolerance)
                .map(|point| point.stored.point)
                .collect(),
        };
        trails
            .teams
            .iter()
            .filter(|(other, _)| **other != user)
            .map(thinned)
            .collect()
    })
    .await
}

/// Returns the points of `user`'s trail, from `since` on, that the viewer may see.
fn shown_since(
    viewer: Viewer,
    user: UserId,
    trail: &TeamTrail,
    since: Timestamp,
) -> impl Iterator<Item = &team_trail::RankedPoint> {
    let first = trail
        .blocks
        .iter()
        .find(|block| block.latest >= since)
        .map_or(trail.points.len(), |block| block.first);
    trail.points[first..]
        .iter()
        .filter(move |point| point.stored.point.at >= since && viewer.may_see(user, trail, point))
}

/// Returns every point of the search, as a stream of the pieces of one JSON array. Each team's
/// trail is serialised only when its turn comes.
pub async fn stream_as_json(
    state: TrackingState,
    id: SearchId,
) -> Result<impl Stream<Item = Result<Vec<u8>>> + use<>> {
    let users: Vec<_> = with(&state, id, |trails| trails.teams.keys().copied().collect()).await?;
    let piece = move |(index, user): (usize, UserId)| {
        let state = state.clone();
        let write = move |trails: &SearchTrails| {
            let points = trails
                .teams
                .get(&user)
                .into_iter()
                .flat_map(TeamTrail::trail_points)
                .collect();
            let trail = Trail {
                search: id,
                user,
                points,
            };
            let mut json = Vec::new();
            if index > 0 {
                json.push(b',');
            }
            serde_json::to_writer(&mut json, &trail).map(|()| json)
        };
        async move { Ok(with(&state, id, write).await??) }
    };
    let bracket = |text: &str| stream::iter([Ok(text.as_bytes().to_vec())]);
    Ok(bracket("[")
        .chain(stream::iter(users.into_iter().enumerate()).then(piece))
        .chain(bracket("]")))
}
