//! What the locator says.

use stopa_domain::Metres;
use stopa_protocol::{Description, PlaceWarning};

use crate::{Language, text};

/// Nearer than this, a direction tells nothing.
const AT_THE_PLACE: Metres = Metres(25.0);

impl Language {
    pub fn whereabouts(
        self,
        Description {
            place,
            distance,
            bearing,
        }: &Description,
    ) -> String {
        if *distance < AT_THE_PLACE {
            return text!(self, "at-place", place = place.label.as_str());
        }
        let direction = self.word("direction", (bearing / 45.0).round() as u32 % 8 * 45);
        text!(
            self,
            "from-place",
            distance = self.distance(*distance),
            direction = direction,
            place = place.label.as_str()
        )
    }

    pub fn place_warning(self, warning: PlaceWarning) -> Option<String> {
        Some(match warning {
            PlaceWarning::TooShort => text!(self, "locator-too-short"),
            PlaceWarning::NoSuchParent => text!(self, "locator-no-such-parent"),
            PlaceWarning::NumberNotFound => text!(self, "locator-number-not-found"),
            PlaceWarning::SlashAssumed => text!(self, "locator-slash-assumed"),
            PlaceWarning::CommaAssumed => text!(self, "locator-comma-assumed"),
            PlaceWarning::OtherWords => text!(self, "locator-other-words"),
            PlaceWarning::TypingErrors => text!(self, "locator-typing-errors"),
            PlaceWarning::Approximate => text!(self, "locator-approximate"),
            PlaceWarning::SourceUnreadable => text!(self, "locator-source-unreadable"),
            PlaceWarning::Unknown => return None,
        })
    }
}
