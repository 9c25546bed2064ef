//! Marks in the console: their list, their card, making and correcting them, and their banner.

mod banner;
mod card;
mod check;
mod entry;
mod form;
mod list;
mod on_map;
mod sighting;

pub use self::banner::MarkBanner;
pub use self::card::{MarkCard, begin_checking, heading};
pub use self::form::place_entry;
pub use self::list::{MarksTab, tab_name};
pub use self::on_map::use_marks_on_map;
pub use self::sighting::{last_sighting_control, origin_note};
