//! A plan's probability map, and the routes of the first teams.

use std::path::Path;

use geo::{BoundingRect, CoordsIter, Euclidean, Length, LineString};
use stopa_domain::{Metres, Position};
use stopa_planner::probability::{Factors, Land, Lead, ProbabilityMap, whole_row};
use stopa_planner::raster::{grown, square_around};
use stopa_planner::routes::{self, End, Proposal, Team, WayKind};
use stopa_protocol::{Plan, PlanInput};

use super::{PlanError, Region, last_seen};
use crate::error::FileError;
use crate::geotiff::{self, GeoKeys};

/// How far from a route the ground counts as passed.
const ROUTE_REACH_M: f64 = 50.0;
/// From this distance to the first way, the commander is told of it.
const FAR_FROM_WAYS_M: f64 = 200.0;
/// If no route gets this far along ways, routes across country are tried too.
const MIN_WAY_M: f64 = 500.0;
/// How far the map reaches beyond the widest circle, so that no cell of that is cut.
const MAP_MARGIN_M: f64 = 50.0;

/// What shapes the probability map, but not the method's zones.
#[derive(Debug, Clone, Copy, Default)]
pub struct Hints {
    /// The direction that the person took from the last sighting, in degrees from true north.
    pub heading: Option<f64>,
    /// Whether the person is thought to be hurt.
    pub is_hurt: bool,
}

/// The routes that are wanted, all alike.
#[derive(Debug, Clone, Copy)]
pub struct RouteRequest {
    pub start: Position,
    pub teams: usize,
    /// The most that each team walks.
    pub length: Metres,
    pub end: End,
    /// Whether the teams may follow streams too.
    pub follows_streams: bool,
}

/// A walk for one team.
#[derive(Debug, Clone)]
pub struct Route {
    pub name: String,
    pub points: Vec<Position>,
    pub length: Metres,
    /// How much of it this route or an earlier one has covered already.
    pub repeated: Metres,
    /// The probability within 50 m of it that no earlier route passes.
    pub probability: f64,
}

/// Something in which the routes fall short of the request.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub enum RouteNotice {
    #[error("The routes begin with {:.0} m in a straight line, which may not be passable.", .0.0)]
    FarFromWays(Metres),
    #[error("The straight line from the start to the first way crosses water or a barrier.")]
    BarrierAtStart,
    #[error("The map has no way near enough, so the routes lead across country.")]
    AcrossCountry,
    #[error("No road is near enough, so the routes end elsewhere.")]
    NoRoad,
    #[error(
        "Only {0} of the teams got a route, since they can reach nothing else in the plan's area."
    )]
    FewerRoutes(usize),
}

/// The result of [`Region::first_routes`].
#[derive(Debug, Clone)]
pub struct FirstRoutes {
    pub routes: Vec<Route>,
    /// A probability that no such routes could exceed together, if they get onto the ways where these do.
    pub most_possible: f64,
    pub notices: Vec<RouteNotice>,
}

impl Region {
    /// Makes the probability map of a plan, in the region's metres. It covers the plan's sectors
    /// and the whole circle of its widest zone.
    pub fn probability_map(
        &self,
        input: &PlanInput,
        plan: &Plan,
        hints: Hints,
    ) -> Result<ProbabilityMap, PlanError> {
        let last = last_seen(input)?;
        let anchor = self.utm.place(last);
        let heading = hints
            .heading
            .map(|degrees| self.point_ahead(last, degrees) - anchor);
        let mut leads = Vec::new();
        for (origin, weight) in self.origins(input)? {
            leads.push(Lead {
                heading: heading
                    .filter(|_| origin.anchor == anchor)
                    .or(origin.heading()),
                origin,
                weight: weight.into(),
            });
        }

        let radius = plan.zones.last().map_or(0.0, |zone| zone.radius.0);
        let mut corners = Vec::new();
        for lead in &leads {
            corners.extend(grown(lead.origin.bounds(), radius).coords_iter());
        }
        for sector in &plan.sectors {
            if let Some([west, south, east, north]) = sector.shape.bounds() {
                let degrees = geo::Rect::new((west, south), (east, north));
                corners.extend(degrees.coords_iter().map(|corner| self.utm.project(corner)));
            }
        }
        let bounds = LineString(corners).bounding_rect();
        let area = grown(
            bounds.unwrap_or(square_around(anchor, radius)),
            MAP_MARGIN_M,
        );

        let (ground, elevation) = rayon::join(|| self.ground(area), || self.elevation(area));
        let land = Land {
            ground: &ground?,
            elevation: &elevation?,
            tables: &plan.tables,
        };
        let rings = whole_row(input.distances(&plan.tables)?);
        let mut factors = Factors::of(input.category);
        if hints.is_hurt {
            factors = factors.if_hurt();
        }
        Ok(ProbabilityMap::new(area, &land, &leads, &rings, &factors))
    }

    /// Writes one of this region's maps as a GeoTIFF, with no-data off the mapped ground.
    pub fn write_probability(&self, path: &Path, map: &ProbabilityMap) -> Result<(), FileError> {
        geotiff::write_floats(
            path,
            map.chances().clone(),
            &GeoKeys::projected(self.epsg()),
        )
    }

    /// Proposes the routes that together pass the most of `map`'s probability.
    pub fn first_routes(
        &self,
        map: &ProbabilityMap,
        request: &RouteRequest,
    ) -> Result<FirstRoutes, FileError> {
        let start = self.utm.place(request.start);
        let length_m = request.length.0;
        let mut kinds = vec![
            WayKind::Road,
            WayKind::Track,
            WayKind::Path,
            WayKind::OpenGround,
        ];
        if request.follows_streams {
            kinds.push(WayKind::Stream);
        }
        let team = Team {
            start,
            length_m,
            end: request.end,
            kinds,
        };
        let teams = vec![team; request.teams];
        let propose = |ways: Vec<_>| routes::propose(&ways, map.chances(), &teams, ROUTE_REACH_M);

        let mut notices = Vec::new();
        let mut proposal = propose(self.ways(square_around(start, length_m))?);
        let passed = |proposal: &Proposal| {
            let routes = proposal.routes.iter().flatten();
            routes.fold(0.0, |sum, route| sum + route.probability)
        };
        let leads_far = |route: &routes::Route| {
            Euclidean.length(&route.line) - route.lead_in_m >= MIN_WAY_M.min(length_m / 4.0)
        };
        if !proposal.routes.iter().flatten().any(leads_far) {
            let across = propose(self.ways_across_country(start, length_m)?);
            if passed(&across) > passed(&proposal) {
                notices.push(RouteNotice::AcrossCountry);
                proposal = across;
            }
        }
        let proposed: Vec<_> = proposal.routes.into_iter().flatten().collect();
        // All teams get onto the ways at the same place.
        if let Some(route) = proposed.first().filter(|route| route.lead_in_m > 0.0)
            && let Some(lead_in) = route.line.lines().next()
            && self.crosses_barrier(lead_in)?
        {
            notices.push(RouteNotice::BarrierAtStart);
        }
        if let Some(far) = proposed
            .iter()
            .find(|route| route.lead_in_m >= FAR_FROM_WAYS_M)
        {
            notices.push(RouteNotice::FarFromWays(Metres(far.lead_in_m)));
        }
        if proposed.iter().any(|route| !route.ends_as_asked) {
            notices.push(RouteNotice::NoRoad);
        }
        if proposed.len() < request.teams {
            notices.push(RouteNotice::FewerRoutes(proposed.len()));
        }

        let named = |(number, route): (usize, routes::Route)| Route {
            name: format!("R{number}"),
            points: route
                .line
                .coords()
                .filter_map(|&point| self.utm.position(point))
                .collect(),
            length: Metres(Euclidean.length(&route.line)),
            repeated: Metres(route.repeated_m),
            probability: route.probability,
        };
        let routes = (1..).zip(proposed).map(named).collect();
        Ok(FirstRoutes {
            routes,
            most_possible: proposal.most_possible,
            notices,
        })
    }
}
