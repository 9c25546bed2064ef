//! The strip that the team has searched, and its holes, computed on the phone from its own trail.

use std::rc::Rc;

use stopa_coverage::{Area, Crew, Evidence, Source, Survey, Track, searched_parts};
use stopa_domain::{Position, Timestamp};
use stopa_protocol::{Sector, Shape};
use stopa_ui::map::overlay::{self, Overlay};
use yew::prelude::*;

use crate::screens::AppContext;

/// The area that the team has searched.
#[derive(PartialEq)]
pub struct Strip {
    pub overlay: Overlay,
    /// The hectares of the largest hole in the sector, if that is a large one.
    pub hole_ha: Option<f64>,
}

impl Strip {
    /// Returns the strip of a team with no trail, for which the whole sector is a hole.
    fn empty(sector: Option<&Sector>) -> Self {
        Self {
            overlay: overlay::strip([]),
            hole_ha: sector
                .map(|sector| sector.area_ha)
                .filter(|&area| area > 0.0),
        }
    }
}

/// Returns two corners of a box around `position`. Its centre is on whole hundredths of a degree,
/// so that it seldom moves.
fn box_around(position: Position) -> Shape {
    let lon = (position.lon() * 100.0).round() / 100.0;
    let lat = (position.lat() * 100.0).round() / 100.0;
    Shape(vec![vec![vec![
        [lon - 0.02, lat - 0.015],
        [lon + 0.02, lat + 0.015],
    ]]])
}

/// Computes the strip in and around `sector`, or with no sector around the trail's end.
#[hook]
pub fn use_strip(app: &AppContext, sector: Option<&Sector>) -> Rc<Strip> {
    let survey = use_mut_ref(Survey::default);
    let view = &app.view;
    let search = view.joined_call().map(|call| call.search.clone());
    let team = search.as_ref().and_then(|search| view.own_team(search.id));
    let earns_coverage = team.is_none_or(|team| team.kind.unit().is_some());
    let heads = team.map_or(1, |team| team.abreast);
    let inputs = (
        app.trail.clone(),
        sector.cloned(),
        search,
        earns_coverage,
        heads,
    );
    use_memo(inputs, |(trail, sector, search, ..)| {
        if !earns_coverage {
            return Strip::empty(None);
        }
        let (Some(search), Some(account), Some(end)) = (search, &view.account, trail.last()) else {
            return Strip::empty(sector.as_ref());
        };
        let surroundings = box_around(end.position);
        let area = match sector {
            Some(sector) => Area::from(sector),
            None => Area {
                name: "",
                shape: &surroundings,
                is_line: true,
            },
        };
        let track = Track {
            id: account.id.to_string(),
            team: Some(account.id),
            unit: search.unit_of(account.id, account.kind),
            source: Source::Live,
            segments: searched_parts(trail),
            known_at: end.at,
        };
        // As on the server, a crew is abreast only in its sector.
        let crew = Crew {
            team: account.id,
            heads,
            tasked_at: Some(Timestamp(i64::MIN)),
            ground: sector.iter().map(|sector| sector.shape.clone()).collect(),
        };
        let evidence = Evidence {
            tracks: &[track],
            crews: &[crew],
            ..Evidence::default()
        };

        let mut survey = survey.borrow_mut();
        survey.update_with([area], &[], evidence, &search.into(), None);
        let hole_ha = survey
            .coverage(search.id)
            .sectors
            .first()
            .and_then(|coverage| coverage.large_hole());
        Strip {
            overlay: overlay::strip([&survey.strip()]),
            hole_ha,
        }
    })
}
