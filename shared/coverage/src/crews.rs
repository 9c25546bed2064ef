//! Teams that search abreast, of whom only one needs to carry a receiver.

use geo::{Coord, Intersects, MultiPolygon};
use stopa_domain::{Timestamp, UserId};
use stopa_protocol::Shape;

use crate::plane::Plane;

/// The most searchers that one receiver stands for. A longer line bends and breaks too much to be
/// placed without its flanks.
const MAX_ABREAST: u16 = 30;

/// A team of several searchers who go abreast. Its track is taken as the middle of its line, and
/// earns a strip as wide as all of theirs.
#[derive(Debug, Clone, PartialEq)]
pub struct Crew {
    pub team: UserId,
    /// How many search side by side.
    pub heads: u16,
    /// When it got its first task. From then on it is abreast only on its `ground`, since it walks
    /// there and back in single file.
    pub tasked_at: Option<Timestamp>,
    /// The sectors and routes that it has been given.
    pub ground: Vec<Shape>,
}

/// A crew, with its ground on the plane.
pub struct Formation {
    heads: u16,
    tasked_at: Option<Timestamp>,
    ground: Vec<MultiPolygon>,
}

impl Formation {
    pub fn of(crew: &Crew, plane: &Plane) -> Self {
        Self {
            heads: crew.heads.clamp(1, MAX_ABREAST),
            tasked_at: crew.tasked_at,
            ground: crew
                .ground
                .iter()
                .map(|shape| plane.polygons(shape))
                .collect(),
        }
    }

    /// Returns how many were abreast on a step with these ends.
    pub fn heads_on(&self, ends: [Coord; 2], at: Option<Timestamp>) -> u16 {
        let is_before_tasks = self
            .tasked_at
            .is_none_or(|first| at.is_some_and(|at| at < first));
        let is_on_ground = |end: &Coord| {
            let mut polygons = self.ground.iter().flatten();
            polygons.any(|polygon| polygon.intersects(end))
        };
        if is_before_tasks || ends.iter().any(is_on_ground) {
            self.heads
        } else {
            1
        }
    }
}
