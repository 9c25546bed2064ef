//! Every form and action of both UIs meets a failing server, a double press and a second writer.
//!
//! `case` says how to write a case, and `desk` what is done to it. `completeness` fails while a
//! writing request has none.

mod case;
mod completeness;
mod desk;
mod proxy;

mod admin;
mod attendance;
mod casualties;
mod crews;
mod days;
mod fields;
mod map;
mod marks;
mod messages;
mod phone;
mod planning;
mod readiness;
mod record;
mod reshaping;
mod shortcuts;
mod tasks;
mod teams;

use self::case::Case;
use self::desk::Desk;

/// Returns the cases of all files.
fn all_cases() -> impl Iterator<Item = Case> {
    let files = [
        admin::cases(),
        attendance::cases(),
        casualties::cases(),
        crews::cases(),
        days::cases(),
        teams::cases(),
        tasks::cases(),
        map::cases(),
        marks::cases(),
        messages::cases(),
        phone::cases(),
        planning::cases(),
        readiness::cases(),
        record::cases(),
        reshaping::cases(),
        shortcuts::cases(),
    ];
    files.into_iter().flatten()
}
