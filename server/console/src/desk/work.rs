//! What this commander is looking at and doing.

use std::rc::Rc;

use stopa_coordinates::System;
use stopa_domain::casualties::{CardNumber, SitePart};
use stopa_domain::{Category, EditId, FileId, ObjectId, Position, SearchId, Timestamp};
use stopa_protocol::{
    Closing, DrawnTrack, PaperSize, Plan, PlanInput, Problem, Replan, Scale, SectorView, Theme,
    Thread,
};
use stopa_ui::map::{Focus, TrailWindow};
use stopa_ui::places::Candidates;
use yew::Reducible;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Step {
    #[default]
    Plan,
    CallOut,
    Direct,
    Review,
    /// Only once many have been declared.
    Casualties,
}

/// The parts of the first step.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Zones,
    Sectors,
    Resources,
    Print,
}

/// The parts of the third step.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum DirectTab {
    #[default]
    Teams,
    Tracks,
    Radio,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum CasualtyTab {
    #[default]
    Cards,
    Hospitals,
    Site,
    Checklist,
    Records,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Screen {
    #[default]
    Map,
    People,
    Tables,
    Readiness,
}

/// What clicks on the map are for.
#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    /// Of a search that is not open yet.
    LastSeen,
    SightingPoint,
    SightingLine,
    SightingArea,
    MeetingPoint,
    ForcesMeetingPoint,
    Find,
    MoveObject,
    Split,
    SplitAlongWay,
    Draw,
    LineTask,
    LineTaskAlongWay,
    Measure,
    Site(SitePart),
}

impl Tool {
    /// With 1, the first click finishes it.
    pub fn least_points(self) -> usize {
        match self {
            Self::LastSeen
            | Self::SightingPoint
            | Self::MeetingPoint
            | Self::ForcesMeetingPoint
            | Self::Find
            | Self::MoveObject => 1,
            Self::SightingArea | Self::Draw => 3,
            Self::Site(part) => part.least_points(),
            _ => 2,
        }
    }
}

#[derive(Clone, PartialEq)]
pub enum Undo {
    /// Back to `input`, if the plan still `was` as this commander left it.
    Inputs(Box<Replan>),
    Edit(EditId),
}

/// The place that was last clicked or found.
#[derive(Clone, PartialEq)]
pub struct Pointed {
    pub position: Position,
    pub name: String,
    pub object: Option<ObjectId>,
}

/// How the map and paper look. It stays when another search is shown.
#[derive(Clone, Default, PartialEq)]
pub struct Look {
    pub view: SectorView,
    pub hides_zones: bool,
    pub hides_missed: bool,
    pub shows_objects: bool,
    pub shows_grid: bool,
    pub is_3d: bool,
    /// The index of a tile source.
    pub base: Option<usize>,
    pub system: System,
    pub hidden_overlays: Vec<FileId>,
    pub theme: Theme,
    pub paper: PaperSize,
    pub scale: Scale,
    pub is_per_sector: bool,
}

#[derive(Clone, Default, PartialEq)]
pub struct Work {
    pub search: Option<SearchId>,
    pub screen: Screen,
    pub step: Step,
    pub tab: Tab,
    pub look: Look,
    /// The inputs of a search that is not open yet.
    pub last_seen: Option<Position>,
    pub category: Option<Category>,
    /// Inputs that the server has yet to plan with, and whether they are an undoing.
    pub wanted: Option<(Replan, bool)>,
    /// The inputs that have been sent since the last answer that counted.
    pub asked: Vec<PlanInput>,
    /// Inputs that the study has no distances for.
    pub lacking: Option<PlanInput>,
    /// The latest last.
    pub undo: Vec<Undo>,
    pub tool: Option<Tool>,
    pub draft: Vec<Position>,
    pub selected: Vec<String>,
    pub selects_several: bool,
    pub focus: Option<Focus>,
    pub trail_window: Option<TrailWindow>,
    /// The conversation that is open.
    pub thread: Option<Thread>,
    /// The search and the revision that it is of.
    pub plan: Option<((SearchId, i64), Rc<Plan>)>,
    pub is_opening: bool,
    pub candidates: Candidates,
    pub pointed: Option<Pointed>,
    /// Counts this commander's changes to the unit's objects.
    pub objects_changed: u32,
    /// The tracks from files, and the revision that they are of.
    pub tracks: (i64, Rc<Vec<DrawnTrack>>),
    pub direct_tab: DirectTab,
    pub casualty_tab: CasualtyTab,
    /// The casualty's card that is open.
    pub card: Option<CardNumber>,
    /// Counts the changes to the incident that were made from here.
    pub incident_changed: u32,
    /// What came of the last files, each with whether it is a failure.
    pub import_notes: Vec<(String, bool)>,
    /// The selection that waits for a yes to being finished with its holes.
    pub finishing: Vec<String>,
    /// The past moment that the map shows.
    pub replay: Option<Timestamp>,
    /// What the search is about to be closed with.
    pub closing: Option<Closing>,
    /// What else is being waited for.
    pub waiting: Option<String>,
    pub problem: Option<Problem>,
    pub retries: u32,
}

impl Look {
    /// The shading would falsify the colours of probability.
    pub fn shows_missed(&self) -> bool {
        !self.hides_missed && self.view != SectorView::Probability
    }
}

impl Work {
    pub fn take_up(&mut self, tool: Option<Tool>) {
        self.tool = tool;
        self.draft = Vec::new();
    }

    pub fn select(&mut self, sector: Option<String>, is_adding: bool) {
        match sector {
            Some(name) if self.selected.contains(&name) && is_adding => {
                self.selected.retain(|other| *other != name)
            }
            name if is_adding => self.selected.extend(name),
            name => self.selected = Vec::from_iter(name),
        }
    }
}

impl Reducible for Work {
    type Action = Box<dyn FnOnce(&mut Self)>;

    fn reduce(mut self: Rc<Self>, change: Self::Action) -> Rc<Self> {
        change(Rc::make_mut(&mut self));
        self
    }
}
