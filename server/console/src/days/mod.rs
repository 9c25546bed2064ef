//! Hours and days: the daylight, the periods of a search and who commands it, and its urgency.

mod dialogs;
mod header;
mod periods;
mod suspended;
mod urgency;

pub use self::dialogs::PeriodDialog;
pub use self::header::DaylightAndCommand;
pub use self::periods::{period_buttons, period_list};
pub use self::suspended::suspension_banner;
pub use self::urgency::ProposedUrgency;
