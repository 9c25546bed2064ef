//! The user's choices of how the map looks, on the screen and on paper.

use stopa_coordinates::System;
use stopa_domain::FileId;
use stopa_protocol::{PaperSize, Scale, SectorView, Theme};

use super::{PlanTab, Step, UiState};

/// How the map looks on the screen and on paper. The options stay when another search is shown.
#[derive(Clone, Default, PartialEq)]
pub struct MapOptions {
    /// What the user has chosen to colour the sectors by, in place of what suits the step.
    view: Option<SectorView>,
    pub hides_zones: bool,
    pub hides_missed: bool,
    pub shows_objects: bool,
    pub shows_slopes: bool,
    pub shows_grid: bool,
    pub is_3d: bool,
    /// The index of the tile source that is the base map, or `None` for the topographic one.
    pub base: Option<usize>,
    /// The system in which coordinates are written.
    pub system: System,
    pub hidden_overlays: Vec<FileId>,
    pub theme: Theme,
    pub paper: PaperSize,
    pub scale: Scale,
    /// Whether each sector is printed on a page of its own.
    pub is_per_sector: bool,
    /// Whether the sheet in a frame that the user places lies on its side.
    pub is_landscape: bool,
}

impl MapOptions {
    /// Returns the scale of a frame that the user places, which must be a fixed one.
    pub fn frame_scale(&self) -> Scale {
        match self.scale {
            Scale::Fit => Scale::TenThousand,
            fixed => fixed,
        }
    }
}

impl UiState {
    /// Returns the fill that suits the step: probability while the search is planned, and else the
    /// sectors' states, which leave the ground bare for cutting them.
    fn usual_fill(&self) -> SectorView {
        match (self.navigation.step, self.navigation.plan_tab) {
            (Step::Plan, PlanTab::Sectors) => SectorView::State,
            (Step::Plan | Step::CallOut, _) => SectorView::Probability,
            _ => SectorView::State,
        }
    }

    /// Returns the one thing that the sectors are coloured by. It is nothing while the slopes are
    /// shaded, whose colours would mix with theirs.
    pub fn fill(&self) -> SectorView {
        if self.options.shows_slopes {
            return SectorView::None;
        }
        self.options.view.unwrap_or(self.usual_fill())
    }

    /// Whether missed ground is hatched. It never is over the colours of probability, which allow
    /// for it already.
    pub fn shows_missed(&self) -> bool {
        !self.options.hides_missed && self.fill() != SectorView::Probability
    }
}

/// A part of the map that can be switched on and off.
#[derive(Clone, Copy)]
pub enum MapLayer {
    Objects,
    MissedGround,
    Zones,
    Slopes,
    Grid,
    Terrain3d,
}

/// A change to one of the [`MapOptions`].
pub enum OptionsAction {
    /// Chooses the fill. Choosing the step's usual one makes the fill follow the steps again.
    SetView(SectorView),
    /// Switches a layer on or off.
    SwitchLayer(MapLayer, bool),
    SetBase(Option<usize>),
    SetSystem(System),
    HideOverlay(FileId),
    ShowOverlay(FileId),
    SetTheme(Theme),
    SetPaper(PaperSize),
    SetScale(Scale),
    SetPerSector(bool),
    SetLandscape(bool),
}

impl OptionsAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        let usual_fill = ui.usual_fill();
        let options = &mut ui.options;
        match self {
            Self::SetView(view) => {
                options.view = (view != usual_fill).then_some(view);
                options.shows_slopes = false;
            }
            Self::SwitchLayer(layer, is_on) => match layer {
                MapLayer::Objects => options.shows_objects = is_on,
                MapLayer::MissedGround => options.hides_missed = !is_on,
                MapLayer::Zones => options.hides_zones = !is_on,
                MapLayer::Slopes => options.shows_slopes = is_on,
                MapLayer::Grid => options.shows_grid = is_on,
                MapLayer::Terrain3d => options.is_3d = is_on,
            },
            Self::SetBase(base) => options.base = base,
            Self::SetSystem(system) => options.system = system,
            Self::HideOverlay(file) => options.hidden_overlays.push(file),
            Self::ShowOverlay(file) => options.hidden_overlays.retain(|&other| other != file),
            Self::SetTheme(theme) => options.theme = theme,
            Self::SetPaper(paper) => options.paper = paper,
            Self::SetScale(scale) => options.scale = scale,
            Self::SetPerSector(is_on) => options.is_per_sector = is_on,
            Self::SetLandscape(is_on) => options.is_landscape = is_on,
        }
    }
}
