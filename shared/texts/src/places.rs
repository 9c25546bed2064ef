//! The locator's answers, in words.

use stopa_domain::Metres;
use stopa_protocol::{Description, PlaceWarning};

use crate::{Language, text};

/// The distance under which a position is simply at a place, since a direction would tell nothing.
const MIN_DISTANCE_FOR_DIRECTION: Metres = Metres(25.0);

impl Language {
    /// Writes a position as its distance and direction from a named place.
    pub fn whereabouts(self, description: &Description) -> String {
        let Description {
            place,
            distance,
            bearing,
        } = description;
        if *distance < MIN_DISTANCE_FOR_DIRECTION {
            return text!(self, "at-place", place = place.label.as_str());
        }

        let compass_point = (bearing / 45.0).round() as u32 % 8;
        let direction = self.word("direction", compass_point * 45);
        text!(
            self,
            "from-place",
            distance = self.distance(*distance),
            direction = direction,
            place = place.label.as_str()
        )
    }

    /// Returns the text of a locator's warning, or `None` for one that this version does not know.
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
