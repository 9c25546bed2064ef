//! An incident with many casualties, after the Czech joint procedure STČ 09/IZS.

mod card;
mod hospitals;
mod site;
mod start;

pub use card::{BodyPart, CardNumber, Injury, NotACardNumber, Transport};
pub use hospitals::{Care, Need, Room, Speciality, distribute};
pub use site::{ChecklistStep, Group, Setting, SitePart};
pub use start::{BreathingLimits, Next, Priority, Question};
