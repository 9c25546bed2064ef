//! What goes on in the field: the teams, their tasks and the marks.

use stopa_coordinates::System;
use stopa_domain::{Position, UserId};
use stopa_protocol::{Assignment, Description, Message, Suggestion, Team, Watch};
use stopa_texts::Language;

use crate::pictures::Photo;
use crate::{Photos, Subject, joined};

/// Puts a position into words, if a named place is near.
pub type Describer = Box<dyn Fn(Position) -> Option<Description> + Send + Sync>;

/// All that documents print beside the search and its plan. The default is a search with nobody in
/// the field, whose places are told by their coordinates alone.
#[derive(Default)]
pub struct Operations {
    /// Every team, those that have left included, in the order of printing.
    pub teams: Vec<FieldTeam>,
    /// Every task, the oldest first.
    pub tasks: Vec<Assignment>,
    /// The messages that have a mark, the oldest first.
    pub marks: Vec<Message>,
    pub photos: Photos,
    pub describer: Option<Describer>,
}

/// A team, and what is known of it from its devices.
pub struct FieldTeam {
    pub team: Team,
    /// Where it last was, when it was heard from, and when it is due.
    pub watch: Watch,
    /// The best next sector for a team that is free and fit.
    pub suggestion: Option<Suggestion>,
}

/// Who will hold a document.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Readers {
    /// Anyone in the field, guests included.
    Teams,
    Commanders,
}

impl Operations {
    /// Returns the team that `user` has founded.
    pub(crate) fn team(&self, user: UserId) -> Option<&FieldTeam> {
        self.teams.iter().find(|field| field.team.user() == user)
    }

    /// Returns the name of the team that `user` has founded, or an empty text.
    pub(crate) fn team_name(&self, user: UserId) -> &str {
        self.team(user).map_or("", |field| &field.team.profile.name)
    }

    /// Returns the tasks that are not finished or taken back.
    pub(crate) fn tasks_in_hand(&self) -> impl Iterator<Item = &Assignment> {
        self.tasks.iter().filter(|task| task.is_in_hand())
    }

    /// Returns the marks that still count and that `readers` may see.
    pub(crate) fn marks_for(&self, readers: Readers) -> impl Iterator<Item = &Message> {
        self.marks.iter().filter(move |mark| {
            let is_hidden = readers == Readers::Teams && mark.is_private_mark();
            let is_answered_sos = mark.is_sos() && mark.acknowledged.is_some();
            !is_hidden && !is_answered_sos && !mark.is_ruled_out()
        })
    }

    /// Returns the first two photos of the missing.
    pub(crate) fn portraits(&self, subject: &Subject) -> Vec<Photo> {
        let persons = subject.search.details.persons.values();
        persons
            .filter_map(|person| Photo::read(self.photos.get(&person.photo?)?))
            .take(2)
            .collect()
    }

    /// Tells a place by its distance from a named one. It is empty if none is near.
    pub(crate) fn in_words(&self, language: Language, position: Position) -> String {
        let description = self
            .describer
            .as_ref()
            .and_then(|describe| describe(position));
        description.map_or_else(String::new, |description| {
            language.whereabouts(&description)
        })
    }

    /// Tells a place in words and in degrees.
    pub(crate) fn place(&self, language: Language, position: Position) -> String {
        let degrees = unbroken(&System::Wgs84.write(position));
        joined([self.in_words(language, position), degrees], " · ")
    }

    /// Like [`Self::place`], and in the coordinates of the map's grid too.
    pub(crate) fn place_on_grid(&self, language: Language, position: Position) -> String {
        let utm = unbroken(&format!("UTM {}", System::Utm.write(position)));
        format!("{} · {utm}", self.place(language, position))
    }
}

/// Keeps coordinates on one line, so that they can be read out without a slip.
fn unbroken(text: &str) -> String {
    text.replace(' ', "\u{a0}")
}
