//! The team's own searched strip and its holes, reckoned on the phone from its own trail.

use std::rc::Rc;

use stopa_coverage::{Area, Source, Survey, Track, searched_parts};
use stopa_protocol::{Sector, Shape};
use stopa_ui::map::overlay::{self, Overlay};
use yew::prelude::*;

use crate::screens::Handset;

#[derive(PartialEq)]
pub struct Strip {
    pub overlay: Overlay,
    /// Of the largest hole in the sector, if that is a large one.
    pub hole_ha: Option<f64>,
}

/// In and around `sector`. With none, around the trail's end.
#[hook]
pub fn use_strip(handset: &Handset, sector: Option<&Sector>) -> Rc<Strip> {
    let survey = use_mut_ref(Survey::default);
    let view = &handset.view;
    let search = view.joined_call().map(|call| call.search.clone());
    use_memo(
        (handset.trail.clone(), sector.cloned(), search),
        |(trail, sector, search)| {
            let Some(((search, account), end)) =
                search.as_ref().zip(view.account.as_ref()).zip(trail.last())
            else {
                return Strip {
                    overlay: overlay::strip([]),
                    hole_ha: sector
                        .as_ref()
                        .map(|own| own.area_ha)
                        .filter(|&area| area > 0.0),
                };
            };
            // On whole hundredths of a degree, so that it seldom moves.
            let [lon, lat] = [end.position.lon(), end.position.lat()]
                .map(|degrees| (degrees * 100.0).round() / 100.0);
            let around = Shape(vec![vec![vec![
                [lon - 0.02, lat - 0.015],
                [lon + 0.02, lat + 0.015],
            ]]]);
            let area = sector.as_ref().map_or(
                Area {
                    name: "",
                    shape: &around,
                    is_line: true,
                },
                Area::from,
            );
            let id = account.id.to_string();
            let unit = search.unit_of(account.id, account.kind);
            let own = Track {
                id,
                team: None,
                unit,
                source: Source::Live,
                segments: searched_parts(trail),
                known_at: end.at,
            };
            let mut survey = survey.borrow_mut();
            survey.update([area], &[], &[own], &search.into(), None);
            let hole_ha = survey
                .coverage(search.id)
                .sectors
                .first()
                .and_then(|found| found.large_hole());
            Strip {
                overlay: overlay::strip([&survey.strip()]),
                hole_ha,
            }
        },
    )
}
