//! What a search keeps about a mark beside its message, and how commanders make and correct marks.

use stopa_domain::{Fix, MarkKind, MarkState, MessageId, Metres, Position, Timestamp, UserId};

use crate::{LonLat, Mark, Message, Place};

/// The largest radius of a phone's location, which is the reach of a GSM mast.
pub const MAX_PHONE_RADIUS: Metres = Metres(35_000.0);

wire! {
    /// A mark's number and state, and what is known of it beyond its place. An SOS, a report of
    /// many casualties and a radio status have none.
    #[derive(Default)]
    #[serde(default)]
    pub struct Finding {
        /// The mark's number in its search, from 1. It is 0 until the server has the mark.
        pub number: u32,
        pub state: MarkState,
        /// Who has reported it. It is empty if that is the message's author.
        pub reported_by: String,
        /// When it was found, seen or located. Null if that is when the message was written.
        pub seen_at: Option<Timestamp>,
        /// Whether the place was chosen on a map or typed, and not measured by the author's phone.
        pub is_placed: bool,
        /// For a dog's alert, which way the dog pointed, in degrees from true north.
        pub bearing: Option<u16>,
        /// For a dog's alert, where the wind blew from, in degrees from true north.
        pub wind_from: Option<u16>,
        /// For a phone's location, the ground that the operator has named.
        pub area: Option<PhoneArea>,
        /// For a phone's location, how far it is trusted, from 1 to 100.
        pub weight: Option<u8>,
        /// Whether only the commanders and its author see the mark.
        pub is_private: bool,
    }

    /// The ground in which a phone was: a circle around the mark, or a part of one.
    #[derive(Copy)]
    pub struct PhoneArea {
        /// The greatest distance from the mark, up to 35 km.
        pub radius: Metres,
        /// The sector, if the mark is a mast. Null for a whole circle.
        pub beam: Option<MastBeam>,
    }

    /// The sector that one antenna of a mast serves.
    #[derive(Copy)]
    pub struct MastBeam {
        /// The direction of the sector's middle, in degrees from true north.
        pub azimuth: u16,
        /// The sector's whole angle, from 1 to 360 degrees.
        pub width: u16,
        /// The least distance from the mast.
        pub nearest: Metres,
    }

    /// What a phone says of its mark beside the kind and the place.
    #[derive(Copy, Default)]
    #[serde(default)]
    pub struct FieldNotes {
        /// Whether the place was tapped on the map.
        pub is_placed: bool,
        /// Which way the dog pointed, in degrees from true north.
        pub bearing: Option<u16>,
        /// Where the wind blew from, in degrees from true north. The default is the search's wind.
        pub wind_from: Option<u16>,
    }

    /// All that a commander enters about a mark. What does not belong to its kind is dropped.
    pub struct MarkFacts {
        /// Any kind but `sos` and `casualties`.
        pub kind: MarkKind,
        /// Where the mark, or a phone's mast, is. A new mark must have a position.
        pub position: Option<Position>,
        /// The text, of up to 4,000 characters.
        #[serde(default)]
        pub text: String,
        /// Who has reported it. It is empty if that is its author.
        #[serde(default)]
        pub reported_by: String,
        /// When it was found, seen or located. The default is when the mark was made.
        pub seen_at: Option<Timestamp>,
        /// For a dog's alert, which way the dog pointed, from 0 to 360 degrees.
        pub bearing: Option<u16>,
        /// For a dog's alert, where the wind blew from. A new one gets the search's wind by default.
        pub wind_from: Option<u16>,
        /// The ground in which a phone was. A phone's location must have it.
        pub area: Option<PhoneArea>,
        /// How far a phone's location is trusted, from 1 to 100, which is the default.
        pub weight: Option<u8>,
        /// Whether the mark is kept from the teams. One that they have seen cannot be made so.
        #[serde(default)]
        pub is_private: bool,
    }

    /// A request to put a mark on a search's map.
    pub struct NewMark {
        /// An id that the caller chooses, so that sending the mark twice changes nothing. Facts
        /// that differ from the first sending are taken as a correction.
        pub id: MessageId,
        pub facts: MarkFacts,
        /// The team that has radioed the mark in, if one has. That counts as its check-in.
        pub team: Option<UserId>,
        /// Whether the caller has confirmed a position that is far from the last sighting.
        #[serde(default)]
        pub is_confirmed: bool,
    }

    /// A request to correct a mark. Only the facts that differ between `was` and `now` are changed,
    /// and it is refused if someone else has changed one of those meanwhile.
    pub struct MarkCorrection {
        /// The facts as the caller last saw them.
        pub was: MarkFacts,
        pub now: MarkFacts,
        /// Whether the caller has confirmed a position that is far from the last sighting.
        #[serde(default)]
        pub is_confirmed: bool,
    }

    /// A request to change a mark's state.
    #[derive(Copy)]
    pub struct MarkVerdict {
        pub state: MarkState,
        /// The state that the caller last saw. If the mark has come to a third one, the request is
        /// refused. Null skips this check.
        pub was: Option<MarkState>,
    }

    /// The file format of exported marks. `gpx` is for the teams' receivers, so it leaves out the
    /// marks that are private or ruled out.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum MarksFormat {
        Gpx,
        Kml,
        Geojson,
    }
}

impl NewMark {
    /// Makes a request that names no team.
    pub fn new(id: MessageId, facts: MarkFacts) -> Self {
        Self {
            id,
            facts,
            team: None,
            is_confirmed: false,
        }
    }
}

impl MarkFacts {
    /// Makes the facts of a mark of which only the kind and the place are known.
    pub fn new(kind: MarkKind, position: Position) -> Self {
        Self {
            kind,
            position: Some(position),
            text: String::new(),
            reported_by: String::new(),
            seen_at: None,
            bearing: None,
            wind_from: None,
            area: None,
            weight: None,
            is_private: false,
        }
    }
}

impl MarkCorrection {
    /// Returns `stored` with this correction made, or `None` if someone else has changed one of the
    /// same facts in another way.
    pub fn over(&self, stored: &MarkFacts) -> Option<MarkFacts> {
        Some(MarkFacts {
            kind: self.merged(stored, |facts| &facts.kind)?,
            position: self.merged(stored, |facts| &facts.position)?,
            text: self.merged(stored, |facts| &facts.text)?,
            reported_by: self.merged(stored, |facts| &facts.reported_by)?,
            seen_at: self.merged(stored, |facts| &facts.seen_at)?,
            bearing: self.merged(stored, |facts| &facts.bearing)?,
            wind_from: self.merged(stored, |facts| &facts.wind_from)?,
            area: self.merged(stored, |facts| &facts.area)?,
            weight: self.merged(stored, |facts| &facts.weight)?,
            is_private: self.merged(stored, |facts| &facts.is_private)?,
        })
    }

    /// Returns one fact as the side that has changed it wants it.
    fn merged<T: Clone + PartialEq>(
        &self,
        stored: &MarkFacts,
        fact: fn(&MarkFacts) -> &T,
    ) -> Option<T> {
        let seen = fact(&self.was);
        let mine = fact(&self.now);
        let theirs = fact(stored);
        if mine == seen {
            return Some(theirs.clone());
        }
        (theirs == seen || theirs == mine).then(|| mine.clone())
    }
}

impl Message {
    /// Returns the mark's number as it is written and said, such as `C1`.
    pub fn mark_label(&self) -> Option<String> {
        let number = self.finding.as_ref()?.number;
        (number > 0).then(|| format!("C{number}"))
    }

    /// Returns where the mark is, if that is known.
    pub fn mark_place(&self) -> Option<Position> {
        Some(self.mark?.fix?.position)
    }

    /// Returns the mark's state, if it is of a kind that has one.
    pub fn mark_state(&self) -> Option<MarkState> {
        Some(self.finding.as_ref()?.state)
    }

    /// Returns when what is marked was found, seen or located.
    pub fn mark_time(&self) -> Timestamp {
        let seen_at = self.finding.as_ref().and_then(|finding| finding.seen_at);
        seen_at.unwrap_or(self.written_at)
    }

    /// Returns the name of whoever has reported the mark.
    pub fn reporter(&self) -> &str {
        match &self.finding {
            Some(finding) if !finding.reported_by.is_empty() => &finding.reported_by,
            _ => &self.from.name,
        }
    }

    /// Returns whether the commanders have ruled the mark out.
    pub fn is_ruled_out(&self) -> bool {
        self.mark_state() == Some(MarkState::RuledOut)
    }

    /// Returns whether the mark is kept from the teams, and so from their paper too.
    pub fn is_private_mark(&self) -> bool {
        self.finding
            .as_ref()
            .is_some_and(|finding| finding.is_private)
    }

    /// Returns whether this is a new clue or dog's alert that no commander has looked at.
    pub fn awaits_look(&self) -> bool {
        let kind = self.mark.map(|mark| mark.kind);
        matches!(kind, Some(MarkKind::Clue | MarkKind::Alert))
            && self.acknowledged.is_none()
            && self.mark_state() == Some(MarkState::New)
    }

    /// Returns the place that the mark would have as a sighting: a phone's area, or else its point.
    pub fn sighted_place(&self) -> Option<Place> {
        let centre = self.mark_place()?;
        let Some(area) = self.finding.as_ref()?.area else {
            return Some(Place::Point(centre));
        };
        let shape = area.around(centre);
        let (_repeated_first, corners) = shape.0.first()?.first()?.split_last()?;
        let corner = |&[lon, lat]: &LonLat| Position::new(lat, lon).ok();
        Some(Place::Area(corners.iter().filter_map(corner).collect()))
    }

    /// Returns whether the mark may be made a sighting: evidence that has been confirmed, or a
    /// phone's location that has not been ruled out.
    pub fn may_be_sighting(&self) -> bool {
        match self.mark.map(|mark| mark.kind) {
            Some(MarkKind::Phone) => !self.is_ruled_out(),
            Some(kind) => kind.is_evidence() && self.mark_state() == Some(MarkState::Confirmed),
            None => false,
        }
    }

    /// Returns what a commander can correct about the mark, if it is a numbered one.
    pub fn mark_facts(&self) -> Option<MarkFacts> {
        let finding = self.finding.as_ref()?;
        Some(MarkFacts {
            kind: self.mark?.kind,
            position: self.mark_place(),
            text: self.text.clone(),
            reported_by: finding.reported_by.clone(),
            seen_at: finding.seen_at,
            bearing: finding.bearing,
            wind_from: finding.wind_from,
            area: finding.area,
            weight: finding.weight,
            is_private: finding.is_private,
        })
    }

    /// Makes this a mark with these facts. It keeps its number and state, and its fix unless it is
    /// moved.
    pub fn set_mark_facts(&mut self, facts: MarkFacts) {
        let is_moved = facts.position != self.mark_place();
        let before = self.finding.take().unwrap_or_default();
        let is_placed = before.is_placed || is_moved;
        let fix = if is_placed {
            facts.position.map(|position| Fix {
                position,
                accuracy: None,
                at: facts.seen_at.unwrap_or(self.written_at),
            })
        } else {
            self.mark.and_then(|mark| mark.fix)
        };
        let kind = facts.kind;
        self.mark = Some(Mark { kind, fix });
        self.text = facts.text;
        self.finding = Some(Finding {
            number: before.number,
            state: before.state,
            reported_by: facts.reported_by,
            seen_at: facts.seen_at,
            is_placed,
            bearing: facts.bearing,
            wind_from: facts.wind_from,
            area: facts.area,
            weight: facts.weight,
            is_private: facts.is_private,
        });
    }
}

impl From<FieldNotes> for Finding {
    fn from(notes: FieldNotes) -> Self {
        // An odd figure must not cost a mark that has been made in the field.
        let direction = |degrees: u16| degrees % 360;
        Self {
            is_placed: notes.is_placed,
            bearing: notes.bearing.map(direction),
            wind_from: notes.wind_from.map(direction),
            ..Self::default()
        }
    }
}
