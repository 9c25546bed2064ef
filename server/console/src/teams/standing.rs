//! How each team stands, and whether it needs the commander.

use stopa_domain::{MarkKind, Participant, SectorState, ShiftState, Timestamp, Unit, UserId};
use stopa_protocol::{Arrival, Assignment, Message, Page, Presence, TeamAdvice};
use stopa_ui::controls::Tone;
use stopa_ui::icons::Icon;
use stopa_ui::map::overlay::team_icon;
use stopa_ui::{icon, t};

use super::is_silent;
use crate::context::ConsoleContext;

/// The charge at which a phone that reports its position will last about an hour more.
pub const LOW_BATTERY_PERCENT: u8 = 15;

/// Why a team needs the commander, the most urgent reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Attention {
    Sos,
    /// It has reported a find, casualties or a danger, and no commander has acknowledged that.
    Report,
    Silent,
    /// It has been out for longer than it may.
    Overdue,
    RiskySector,
    LowBattery,
    DueRest,
    /// It is ready, and has no task.
    Idle,
}

impl Attention {
    pub fn tone(self) -> Tone {
        match self {
            Self::Sos | Self::Report | Self::Silent | Self::Overdue => Tone::Danger,
            Self::RiskySector | Self::LowBattery | Self::DueRest => Tone::Warning,
            Self::Idle => Tone::Info,
        }
    }

    /// Returns an icon, and a word or two.
    pub fn sign(self) -> (Icon, String) {
        match self {
            Self::Sos => (icon!("siren"), t!("mark-sos")),
            Self::Report => (icon!("megaphone"), t!("attention-report")),
            Self::Silent => (icon!("wifi-off"), t!("attention-silent")),
            Self::Overdue => (icon!("alarm-clock"), t!("attention-overdue")),
            Self::RiskySector => (icon!("triangle-alert"), t!("attention-risky")),
            Self::LowBattery => (icon!("battery-low"), t!("attention-battery")),
            Self::DueRest => (icon!("coffee"), t!("attention-rest")),
            Self::Idle => (icon!("hand"), t!("attention-idle")),
        }
    }
}

/// All that the table and a card say of one team.
pub struct Standing<'a> {
    pub page: &'a Page,
    pub presence: &'a Presence,
    /// The colour of its marker and its trail.
    pub colour: &'static str,
    pub unit: Unit,
    /// The tasks that it has been given, the oldest first.
    pub tasks: Vec<&'a Assignment>,
    /// Its estimated arrival, while it is on its way.
    pub arrival: Option<&'a Arrival>,
    pub advice: Option<&'a TeamAdvice>,
    pub attention: Option<Attention>,
}

impl<'a> Standing<'a> {
    pub fn user(&self) -> UserId {
        self.page.user
    }

    /// Returns the tasks that it has yet to finish.
    pub fn tasks_in_hand(&self) -> impl Iterator<Item = &'a Assignment> {
        self.tasks.iter().copied().filter(|task| task.is_in_hand())
    }

    pub fn shift(&self) -> ShiftState {
        self.advice
            .map(|advice| advice.shift.state)
            .unwrap_or_default()
    }

    /// Returns the icon of the team's kind.
    pub fn icon(&self) -> Icon {
        team_icon(self.presence.kind, self.unit)
    }

    /// Returns the most urgent reason to attend to the team. `alerts` await an acknowledgement.
    fn find_attention(&self, alerts: &[&Message], now: Timestamp) -> Option<Attention> {
        let reports = alerts.iter().filter(|alert| alert.from.id == self.user());
        let reported = reports.map(|alert| match alert.mark.map(|mark| mark.kind) {
            Some(MarkKind::Sos) => Attention::Sos,
            _ => Attention::Report,
        });
        let is_risky = |task: &Assignment| task.sector.state == SectorState::Risky;
        let is_low = |percent| percent <= LOW_BATTERY_PERCENT;
        let is_idle = self.tasks_in_hand().next().is_none()
            && self.arrival.is_none()
            && self.shift() == ShiftState::Fit
            && self.presence.kind != Participant::Vehicle;
        let conditions = [
            (Attention::Silent, is_silent(self.presence, now)),
            (Attention::Overdue, self.shift() == ShiftState::Overdue),
            (Attention::RiskySector, self.tasks_in_hand().any(is_risky)),
            (
                Attention::LowBattery,
                self.presence.battery.is_some_and(is_low),
            ),
            (Attention::DueRest, self.shift() == ShiftState::DueRest),
            (Attention::Idle, is_idle),
        ];
        let met = conditions.into_iter().filter(|&(_, holds)| holds);
        reported.chain(met.map(|(reason, _)| reason)).min()
    }
}

/// Returns how the current search's teams stand. Those that need the commander come first, and the
/// rest in the order of paging.
pub fn standings<'a>(
    console: &'a ConsoleContext,
    arrivals: &'a [Arrival],
    advice: &'a [TeamAdvice],
    now: Timestamp,
) -> Vec<Standing<'a>> {
    let Some(search) = console.search() else {
        return Vec::new();
    };
    let alerts = console.messages(Message::awaits_acknowledgement);
    let mut tasks: Vec<_> = console.assignments().collect();
    tasks.sort_by_key(|task| task.assigned_at);

    let mut standings = Vec::new();
    for team in console.teams() {
        let user = team.page.user;
        let its_tasks = tasks.iter().copied().filter(|task| task.user == user);
        let mut standing = Standing {
            page: team.page,
            presence: team.presence,
            colour: team.colour,
            unit: search.unit_of(user, team.presence.kind),
            tasks: its_tasks.collect(),
            arrival: arrivals.iter().find(|arrival| arrival.user == user),
            advice: advice.iter().find(|advice| advice.user == user),
            attention: None,
        };
        standing.attention = standing
            .find_attention(&alerts, now)
            .filter(|&reason| search.is_open() || reason == Attention::Sos);
        standings.push(standing);
    }
    standings.sort_by_key(|standing| (standing.attention.is_none(), standing.attention));
    standings
}
