//! How each team stands, and whether it needs the commander.

use std::time::Duration;

use stopa_domain::{
    MarkKind, Participant, SectorState, ShiftState, TeamKind, Timestamp, UserId, is_live,
};
use stopa_protocol::{Arrival, Assignment, Message, Presence, Team, TeamAdvice, Watch};
use stopa_ui::controls::Tone;
use stopa_ui::icons::Icon;
use stopa_ui::map::overlay::kind_icon;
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
    /// Its time to be back has passed.
    Late,
    /// It has not been heard from within its time between check-ins.
    MissedCheckIn,
    /// Its phones and trackers have stopped reporting.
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
            Self::Sos
            | Self::Report
            | Self::Late
            | Self::MissedCheckIn
            | Self::Silent
            | Self::Overdue => Tone::Danger,
            Self::RiskySector | Self::LowBattery | Self::DueRest => Tone::Warning,
            Self::Idle => Tone::Info,
        }
    }

    /// Returns an icon, and a word or two.
    pub fn sign(self) -> (Icon, String) {
        match self {
            Self::Sos => (icon!("siren"), t!("mark-sos")),
            Self::Report => (icon!("megaphone"), t!("attention-report")),
            Self::Late => (icon!("alarm-clock"), t!("attention-overdue")),
            Self::MissedCheckIn => (icon!("radio"), t!("attention-check-in")),
            Self::Silent => (icon!("wifi-off"), t!("attention-silent")),
            Self::Overdue => (icon!("alarm-clock"), t!("attention-long-shift")),
            Self::RiskySector => (icon!("triangle-alert"), t!("attention-risky")),
            Self::LowBattery => (icon!("battery-low"), t!("attention-battery")),
            Self::DueRest => (icon!("coffee"), t!("attention-rest")),
            Self::Idle => (icon!("hand"), t!("attention-idle")),
        }
    }
}

/// All that the table and a card say of one team.
pub struct Standing<'a> {
    pub team: &'a Team,
    /// Its name, with its call sign.
    pub label: String,
    /// Those of its phones and trackers that are in the search. A radio is no such device.
    pub devices: Vec<&'a Presence>,
    /// The colour of its marker and its trail.
    pub colour: &'static str,
    pub watch: Watch,
    /// The tasks that it has been given, the oldest first.
    pub tasks: Vec<&'a Assignment>,
    /// Its estimated arrival, while it is on its way.
    pub arrival: Option<&'a Arrival>,
    pub advice: Option<&'a TeamAdvice>,
    pub attention: Option<Attention>,
    /// When the search was suspended, if the team has not come back since.
    recalled_at: Option<Timestamp>,
}

impl<'a> Standing<'a> {
    pub fn user(&self) -> UserId {
        self.team.user()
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
        kind_icon(self.team.profile.kind)
    }

    /// Returns the charge of its fullest phone, since the team is in reach until that is empty.
    pub fn battery(&self) -> Option<u8> {
        let charges = self.devices.iter().filter_map(|device| device.battery);
        charges.max()
    }

    /// Whether all of its devices have fallen silent. A check-in by radio since then answers for
    /// them until the next is due.
    pub fn is_silent(&self, now: Timestamp) -> bool {
        let interval = Duration::from_mins(self.team.profile.check_in_min.into());
        let has_checked_in = self
            .team
            .last_check_in
            .is_some_and(|at| Some(at) == self.watch.last_contact && now.since(at) < interval);
        let mut heard = self.devices.clone();
        heard.retain(|device| device.last_contact.is_some());
        // A suspension puts a phone on standby, which must not excuse an earlier silence.
        let was_silent = |device: &Presence| {
            let times = device.last_contact.zip(self.recalled_at);
            times.is_some_and(|(heard_at, recalled_at)| !is_live(heard_at, recalled_at))
        };
        let are_silent = heard
            .iter()
            .all(|device| is_silent(device, now) || was_silent(device));
        !heard.is_empty() && are_silent && !has_checked_in
    }

    /// Returns the most urgent reason to attend to the team. `alerts` await an acknowledgement.
    fn find_attention(&self, alerts: &[&Message], now: Timestamp) -> Option<Attention> {
        let reports = alerts
            .iter()
            .filter(|alert| self.team.has_source(alert.from.id));
        let reported = reports.map(|alert| match alert.mark.map(|mark| mark.kind) {
            Some(MarkKind::Sos) => Attention::Sos,
            _ => Attention::Report,
        });
        let is_risky = |task: &Assignment| task.sector.state == SectorState::Risky;
        let is_low = |percent| percent <= LOW_BATTERY_PERCENT;
        let is_vehicle =
            |device: &&Presence| device.user == self.user() && device.kind == Participant::Vehicle;
        let is_only_vehicle =
            self.team.profile.kind == TeamKind::Patrol && self.devices.iter().any(is_vehicle);
        let is_idle = self.tasks_in_hand().next().is_none()
            && self.arrival.is_none()
            && self.shift() == ShiftState::Fit
            && self.recalled_at.is_none()
            && !is_only_vehicle;
        let conditions = [
            (Attention::Late, self.watch.is_late(now)),
            (
                Attention::MissedCheckIn,
                self.watch.has_missed_check_in(now),
            ),
            (Attention::Silent, self.is_silent(now)),
            (Attention::Overdue, self.shift() == ShiftState::Overdue),
            (Attention::RiskySector, self.tasks_in_hand().any(is_risky)),
            (Attention::LowBattery, self.battery().is_some_and(is_low)),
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
    for founder in console.teams() {
        let user = founder.page.user;
        let Some(team) = console.team_of(user) else {
            continue;
        };
        let its_tasks = tasks.iter().copied().filter(|task| task.user == user);
        let its_tasks: Vec<_> = its_tasks.collect();
        let mut devices = console.sources_of(team);
        let watch = team.watch(&devices, &its_tasks);
        devices.retain(|source| source.kind != Participant::Radio);
        let mut standing = Standing {
            team,
            label: console.label_of(team),
            devices,
            colour: founder.colour,
            watch,
            tasks: its_tasks,
            arrival: arrivals.iter().find(|arrival| arrival.user == user),
            advice: advice.iter().find(|advice| advice.user == user),
            attention: None,
            recalled_at: search.suspended_at().filter(|_| watch.is_out),
        };
        standing.attention = standing
            .find_attention(&alerts, now)
            .filter(|&reason| search.is_open() || reason == Attention::Sos)
            // While the work rests, nothing is expected of a team that is back.
            .filter(|&reason| {
                !search.is_suspended() || watch.is_out || reason <= Attention::Report
            });
        standings.push(standing);
    }
    standings.sort_by_key(|standing| (standing.attention.is_none(), standing.attention));
    standings
}
