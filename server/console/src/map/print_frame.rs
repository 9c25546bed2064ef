//! The frame of the sheet that is about to be printed.

use stopa_coordinates::Zone;
use stopa_domain::Position;

use crate::context::ConsoleContext;
use crate::state::{PlanTab, Step};

/// Returns the middle of the frame, while it is on the map.
pub fn centre(console: &ConsoleContext) -> Option<Position> {
    let navigation = &console.ui.navigation;
    let is_printing = navigation.step == Step::Plan && navigation.plan_tab == PlanTab::Print;
    let is_shown = is_printing && console.ui.tools.active.is_none();
    console.ui.map.print_centre.filter(|_| is_shown)
}

/// Returns the frame's corners, while it is on the map. Its sides follow the UTM grid, as on paper.
pub fn corners(console: &ConsoleContext) -> Option<Vec<Position>> {
    let centre = centre(console)?;
    let options = &console.ui.options;
    let metres_per_mm = options.frame_scale().denominator()? / 1000.0;
    let [width, height] = options.paper.map_size_mm(options.is_landscape);
    let zone = Zone::of(centre);
    let (easting, northing) = zone.place(centre)?;
    let corner = |(across, up): (f64, f64)| {
        zone.position(
            easting + across * width * metres_per_mm,
            northing + up * height * metres_per_mm,
        )
    };
    let shares = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)];
    shares.into_iter().map(corner).collect()
}
