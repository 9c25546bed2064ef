//! An incident with many casualties, after the Czech joint procedure STČ 09/IZS.

mod card;
mod hospitals;
mod site;
mod start;

pub use card::{BodyPart, CardNumber, Injury, NotACardNumber, Transport};
pub use hospitals::{Care, HospitalCapacity, Need, Speciality, distribute};
pub use site::{ChecklistStep, Group, Setting, SitePart};
pub use start::{BreathingLimits, Priority, Question, TriageStep};

// The names that earlier releases gave these items.
#[doc(hidden)]
pub use self::HospitalCapacity as Room;
#[doc(hidden)]
pub use self::TriageStep as Next;
