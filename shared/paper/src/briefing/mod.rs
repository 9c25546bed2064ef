//! One page that a team can work from. It reads in this order: the task and the time to be back,
//! the person, the map, what to do on a find, the contacts, and a box for the debrief.

mod contacts;
mod debrief;
mod hazards;
mod task;

use geo::{BoundingRect, Rect};
use qrcode::QrCode;
use stopa_domain::{AssignmentId, TeamKind, UserId};
use stopa_planner::raster::square_around;
use stopa_protocol::{Assignment, SHEET_MARGIN_MM, Sector, TaskKind, TeamProfile, Theme};
use stopa_texts::text;

use crate::block::Block;
use crate::canvas::{A4, Canvas, Document, TextStyle, xy};
use crate::operations::{Operations, Readers};
use crate::panel::{self, BOTTOM_MM, GAP_MM, Panel, WIDTH_MM};
use crate::persons::Persons;
use crate::pictures::{Photo, draw_code};
use crate::search_layer::{Focus, SearchLayer};
use crate::{Error, Subject, joined, sheets};

const BODY: TextStyle = TextStyle::regular(3.1);
/// The height that the map keeps, however long the texts are.
const MIN_MAP_HEIGHT_MM: f64 = 78.0;
/// The height that the person keeps, however long the task is.
const MIN_PERSON_HEIGHT_MM: f64 = 30.0;
const FIND_WIDTH_MM: f64 = 68.0;
/// At 23 mm, some codes could not be read from a copy at 150 dpi.
const QR_SIDE_MM: f64 = 30.0;
/// How far the map reaches around a place to check or a post.
const PLACE_RADIUS_M: f64 = 300.0;
/// How far it reaches around the start of a trail, which may lead anywhere.
const TRAIL_RADIUS_M: f64 = 850.0;

/// The team that a briefing is for, and what goes on its page beside the search.
pub struct Team<'a> {
    pub name: &'a str,
    pub sector: &'a Sector,
    /// The photos of the missing, as JPEG. Only the first two are printed.
    pub photos: Vec<Vec<u8>>,
    /// The link by which guests join, to be printed as a QR code.
    pub guests: Option<String>,
}

/// What one page is made from.
struct Briefing<'a> {
    subject: &'a Subject<'a>,
    operations: &'a Operations,
    task: &'a Assignment,
    /// The team's name, with its call sign.
    label: String,
    /// `None` if only the team's name is known.
    profile: Option<&'a TeamProfile>,
    /// The link by which guests join.
    guests: Option<&'a str>,
}

/// Returns the briefing for a sector as a PDF of one A4 page, for a team of which only the name is
/// known. [`Operations::briefings`] has more.
pub fn briefing(subject: &Subject, team: Team) -> Result<Vec<u8>, Error> {
    let sector = team.sector.clone();
    let id = AssignmentId::from(0_u128);
    let task = Assignment::new(
        id,
        subject.search.id,
        UserId::from(0_u128),
        sector,
        subject.now,
    );
    let operations = Operations::default();
    let briefing = Briefing {
        subject,
        operations: &operations,
        task: &task,
        label: team.name.to_owned(),
        profile: None,
        guests: team.guests.as_deref(),
    };
    let photos = team.photos.iter().filter_map(|jpeg| Photo::read(jpeg));
    let photos: Vec<_> = photos.take(2).collect();
    let mut document = Document::new()?;
    briefing.add_page(&mut document, &map_layer(subject, &operations), &photos)?;
    document.finish()
}

impl Operations {
    /// Returns a PDF with one A4 page for each of `tasks`. `guests` is the link by which guests
    /// join, to be printed as a QR code.
    pub fn briefings(
        &self,
        subject: &Subject,
        tasks: &[Assignment],
        guests: Option<&str>,
    ) -> Result<Vec<u8>, Error> {
        if tasks.len() > sheets::MAX_PAGES {
            return Err(Error::TooManyPages(tasks.len()));
        }
        let mut document = Document::new()?;
        let layer = map_layer(subject, self);
        let photos = self.portraits(subject);
        for task in tasks {
            let team = self.team(task.user).map(|field| &field.team);
            let briefing = Briefing {
                subject,
                operations: self,
                task,
                label: team.map(|team| team.label()).unwrap_or_default(),
                profile: team.map(|team| &team.profile),
                guests,
            };
            briefing.add_page(&mut document, &layer, &photos)?;
        }
        document.finish()
    }
}

fn map_layer<'a>(subject: &'a Subject<'a>, operations: &'a Operations) -> SearchLayer<'a> {
    let mut layer = SearchLayer::new(subject, operations, Readers::Teams, Theme::Sectors);
    layer.lists_marks = true;
    layer
}

impl Briefing<'_> {
    fn add_page(
        &self,
        document: &mut Document,
        layer: &SearchLayer,
        photos: &[Photo],
    ) -> Result<(), Error> {
        let code = self.guests.and_then(|link| QrCode::new(link).ok());
        let code_width = code.as_ref().map_or(0.0, |_| QR_SIDE_MM + GAP_MM);
        let contacts_left = SHEET_MARGIN_MM + FIND_WIDTH_MM + 2.0 * GAP_MM;
        let contacts_width = A4.x - SHEET_MARGIN_MM - code_width - contacts_left;
        let task = task::Section::new(document, self);
        let find = contacts::on_find(document, self, FIND_WIDTH_MM);
        let contacts = contacts::list(document, self, contacts_width);
        let debrief = debrief::Form::new(document, self);

        // The top and the bottom take what they need, and the map gets the rest.
        let debrief_top = BOTTOM_MM - debrief.height();
        let code_height = code.as_ref().map_or(0.0, |_| QR_SIDE_MM + 8.0);
        let contacts_height = find.height().max(contacts.height()).max(code_height);
        let contacts_top = debrief_top - GAP_MM - contacts_height;
        let persons_top = panel::TOP_MM + task.height() + GAP_MM;
        let room = contacts_top - MIN_MAP_HEIGHT_MM - persons_top;
        let max_height = room.max(MIN_PERSON_HEIGHT_MM);
        let persons = Persons::new(document, self.subject, self.operations, photos, max_height);
        let map_top = persons_top + persons.height() + GAP_MM;
        let map = Panel::new(
            layer,
            self.ground()?,
            [map_top, contacts_top - GAP_MM / 2.0],
        )?;
        let hazards = hazards::list(document, self, &map);
        let mut caption = Block::new(document, QR_SIDE_MM);
        caption.centred(
            &text!(self.subject.language, "guests-scan"),
            TextStyle::regular(2.4),
        );

        document.page(A4, |canvas| {
            self.draw_heading(canvas);
            task.draw(canvas, panel::TOP_MM);
            persons.draw(canvas, persons_top);
            map.draw(canvas, Some(&self.focus()), &hazards);
            find.draw(canvas, xy(SHEET_MARGIN_MM, contacts_top));
            contacts.draw(canvas, xy(contacts_left, contacts_top));
            if let Some(code) = &code {
                let corner = xy(SHEET_MARGIN_MM + WIDTH_MM - QR_SIDE_MM, contacts_top + 1.0);
                draw_code(canvas, code, corner, QR_SIDE_MM);
                caption.draw(canvas, corner + xy(0.0, QR_SIDE_MM + 1.5));
            }
            debrief.draw(canvas, debrief_top);
        });
        Ok(())
    }

    fn draw_heading(&self, canvas: &mut Canvas) {
        let language = self.subject.language;
        let team = self.profile.map(|profile| {
            let heads = text!(language, "paper-heads", count = profile.heads);
            format!("{}, {heads}", language.word("team-kind", profile.kind))
        });
        let line = joined([self.subject.title(), team.unwrap_or_default()], " · ");
        let name = text!(language, "briefing-heading");
        panel::draw_heading(canvas, self.subject, &self.label, &line, &name);
    }

    fn kind(&self) -> Option<TeamKind> {
        self.profile.map(|profile| profile.kind)
    }

    /// Returns whether the team searches from the air.
    fn flies(&self) -> bool {
        self.kind().is_some_and(is_aircraft)
    }

    fn focus(&self) -> Focus<'_> {
        match self.task.place {
            Some(position) => Focus::Place(position),
            None => Focus::Sector(&self.task.sector),
        }
    }

    /// Returns the ground that the map must show, in metres.
    fn ground(&self) -> Result<Rect, Error> {
        let utm = self.subject.region.utm();
        let ground = match (self.task.place, self.task.kind) {
            (Some(start), TaskKind::Trail) => Some(square_around(utm.place(start), TRAIL_RADIUS_M)),
            (Some(place), _) => Some(square_around(utm.place(place), PLACE_RADIUS_M)),
            (None, _) => utm.metres(&self.task.sector.shape).bounding_rect(),
        };
        ground.ok_or(Error::Pdf("the sector has no shape".into()))
    }
}

fn is_aircraft(kind: TeamKind) -> bool {
    matches!(
        kind,
        TeamKind::Drone | TeamKind::ThermalDrone | TeamKind::Helicopter
    )
}
