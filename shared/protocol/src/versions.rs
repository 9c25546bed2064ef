//! Translates events for clients of an older protocol. The first app loses a whole frame over one
//! word that it does not know.

use stopa_domain::MarkKind;

use crate::{Event, Message};

/// The first version of the protocol, which a hello that names none speaks.
pub const FIRST_VERSION: u32 = 1;

impl Event {
    /// Returns the event in the words of protocol 1, or `None` if that has no way to say it.
    ///
    /// No arm here has a wildcard, so a new kind of event or mark does not compile until it has
    /// been given a form.
    pub fn for_first_version(self) -> Option<Self> {
        match self {
            Self::Message(message) => Some(Self::Message(message.for_first_version())),
            Self::Positions { .. } | Self::Team(_) => None,
            Self::Search(_)
            | Self::Page(_)
            | Self::Presence(_)
            | Self::Call(_)
            | Self::OwnStatus { .. }
            | Self::Teammate(_)
            | Self::Assignment(_)
            | Self::Trail(_)
            | Self::Delivery(_)
            | Self::TestPage { .. }
            | Self::Erased { .. }
            | Self::Unknown => Some(self),
        }
    }
}

impl Message {
    /// Turns a newer kind of mark into a plain message that ends with its place, if it has one.
    /// So does a mark that has been ruled out, which would otherwise stay on the map as if it held.
    fn for_first_version(mut self) -> Self {
        let is_ruled_out = self.is_ruled_out();
        self.finding = None;
        if is_ruled_out {
            self.text = format!("✗ {}", self.text).trim().to_owned();
        }
        let newer = self.mark.take_if(|mark| match mark.kind {
            MarkKind::Clue
            | MarkKind::Alert
            | MarkKind::Hazard
            | MarkKind::Find
            | MarkKind::Casualties
            | MarkKind::Sos => is_ruled_out,
            MarkKind::Witness | MarkKind::Note | MarkKind::Phone | MarkKind::Other => true,
        });
        if let Some(mark) = newer
            && (mark.fix.is_some() || self.text.is_empty())
        {
            let place = mark
                .fix
                .map(|fix| fix.position.to_string())
                .unwrap_or_default();
            self.text = format!("{} ⚑ {place}", self.text).trim().to_owned();
        }
        self
    }
}
