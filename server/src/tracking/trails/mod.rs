//! The trails of the searches that are being looked at. They are read once, and from then on only their new points.

pub mod lines;
pub mod team_trail;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use futures::{Stream, StreamExt, stream};
use stopa_domain::{SearchId, Timestamp, UserId};
use stopa_protocol::{Trail, TrailLines};

pub use self::lines::{Viewer, Window};
pub use self::team_trail::TeamTrail;
use crate::accounts::db::presence;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::searches::db::pages;
use crate::searches::find;
use crate::tracking::db::trails::StoredPoint;
use crate::tracking::per_search::PerSearch;
use crate::tracking::{TrackingState, db};

pub type Trails = PerSearch<SearchTrails>;

/// All trails of one search.
#[derive(Default)]
pub struct SearchTrails {
    pub teams: BTreeMap<UserId, TeamTrail>,
    /// The number of the newest point. None until they have been read.
    revision: Option<i64>,
}

impl SearchTrails {
    pub fn revision(&self) -> i64 {
        self.revision.unwrap_or(0)
    }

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

    async fn refresh(&mut self, state: &TrackingState, id: SearchId) -> Result<()> {
        let end = db::trails::revision(&mut *state.base.db.read().await?, id).await?;
        // Taken, so that after a failure halfway all is read anew. So it is for a database that has gone back in time.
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

/// Does `work` on the search's trails as they stand, on a thread of its own.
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

pub async fn lines(state: &TrackingState, id: SearchId, window: Window) -> Result<TrailLines> {
    with(state, id, move |trails| {
        lines::lines(&trails.teams, trails.revision(), &window)
    })
    .await
}

/// Each team's last point up to `moment`.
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

/// The other teams' points since a time, as the first app asks for them. They are thinned if there are too many.
pub async fn of_others(
    state: &TrackingState,
    id: SearchId,
    user: UserId,
    since: Timestamp,
) -> Result<Vec<Trail>> {
    let viewer = Viewer::Team(user);
    with(state, id, move |trails| {
        let shown = |other: UserId, trail| shown_since(viewer, other, trail, since);
        let all = trails
            .teams
            .iter()
            .flat_map(|(&other, trail)| shown(other, trail));
        let tolerance = lines::affordable_tolerance(
            all.map(|point| point.significance).collect(),
            0.0,
            viewer.most_points(),
        );
        let trail = |(&other, trail)| {
            let kept = shown(other, trail).filter(|point| point.significance >= tolerance);
            Trail {
                search: id,
                user: other,
                points: kept.map(|point| point.stored.point).collect(),
            }
        };
        trails
            .teams
            .iter()
            .filter(|(other, _)| **other != user)
            .map(trail)
            .collect()
    })
    .await
}

fn shown_since(
    viewer: Viewer,
    user: UserId,
    trail: &TeamTrail,
    since: Timestamp,
) -> impl Iterator<Item = &team_trail::Point> {
    let first = trail
        .blocks
        .iter()
        .find(|block| block.latest >= since)
        .map_or(trail.points.len(), |block| block.first);
    trail.points[first..]
        .iter()
        .filter(move |point| point.stored.point.at >= since && viewer.may_see(user, trail, point))
}

/// Every point of the search, as the pieces of one JSON array. Each team is read when its turn comes.
pub async fn whole(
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
            let mut json = Vec::from_iter((index > 0).then_some(b','));
            serde_json::to_writer(
                &mut json,
                &Trail {
                    search: id,
                    user,
                    points,
                },
            )
            .map(|()| json)
        };
        async move { Ok(with(&state, id, write).await??) }
    };
    let bracket = |text: &str| stream::iter([Ok(text.as_bytes().to_vec())]);
    Ok(bracket("[")
        .chain(stream::iter(users.into_iter().enumerate()).then(piece))
        .chain(bracket("]")))
}
