//! A briefing's sections on what to do on a find, and whom to call.

use geo::{Distance, Euclidean};
use stopa_domain::TeamKind;
use stopa_domain::radio::ChannelKind;
use stopa_protocol::{RadioChannel, SHARED_CHANNELS};
use stopa_texts::text;

use super::{Briefing, is_aircraft};
use crate::block::{Block, Cell};
use crate::canvas::{Document, TextStyle};
use crate::{joined, shortened};

const TEXT: TextStyle = TextStyle::regular(2.9);
const STRONG: TextStyle = TextStyle::bold(3.1);
const LABEL_WIDTH_MM: f64 = 20.0;
/// How near another task's ground must be for its team to be a neighbour.
const NEIGHBOUR_M: f64 = 100.0;
/// How many channels or other teams are listed at most.
const MAX_LISTED: usize = 4;
/// The channel on which all services meet.
const COMMON_CHANNELS: [(ChannelKind, &str); 2] =
    [(ChannelKind::Talkgroup, "112"), (ChannelKind::Direct, "25")];
const HELICOPTER_CHANNEL: (ChannelKind, &str) = (ChannelKind::Direct, "23");

/// Lays out the steps to take on a find. A team in the air cannot help, but can lead others there.
pub fn on_find(document: &Document, briefing: &Briefing, width: f64) -> Block {
    let language = briefing.subject.language;
    let steps = if briefing.flies() {
        text!(language, "briefing-find-from-air")
    } else {
        text!(language, "briefing-find-on-ground")
    };
    let mut block = Block::new(document, width);
    block.heading(&text!(language, "briefing-on-find"));
    for (index, step) in steps.lines().enumerate() {
        let number = Cell::new(format!("{}.", index + 1), 4.6, TextStyle::bold(TEXT.size));
        block.row([number, Cell::new(step, width - 4.6, TEXT)]);
    }
    block
}

/// Lays out the team's channel, its contacts and its neighbours.
pub fn list(document: &Document, briefing: &Briefing, width: f64) -> Block {
    let subject = briefing.subject;
    let language = subject.language;
    let call_sign = briefing.profile.map(|profile| profile.call_sign.clone());
    let check_in = briefing.profile.map(|profile| {
        text!(
            language,
            "briefing-check-in-every",
            minutes = profile.check_in_min
        )
    });
    let meeting_point = briefing.operations.place(language, meeting_point(briefing));
    let others_label = if briefing.flies() {
        text!(language, "briefing-on-ground")
    } else {
        text!(language, "briefing-neighbours")
    };
    let facts = [
        (
            text!(language, "briefing-channel"),
            channels(briefing),
            STRONG,
        ),
        (
            text!(language, "briefing-call-sign"),
            call_sign.unwrap_or_default(),
            STRONG,
        ),
        (
            text!(language, "briefing-command"),
            subject.contact(),
            STRONG,
        ),
        (
            text!(language, "briefing-check-in"),
            check_in.unwrap_or_default(),
            TEXT,
        ),
        (
            text!(language, "briefing-in-air"),
            other_aircraft(briefing),
            TEXT,
        ),
        (others_label, neighbours(briefing), TEXT),
        (text!(language, "meeting-point"), meeting_point, TEXT),
    ];
    let mut block = Block::new(document, width);
    block.heading(&text!(language, "briefing-contacts"));
    for (label, value, style) in facts {
        block.fact(&label, LABEL_WIDTH_MM, &shortened(&value, 160), style);
    }
    block
}

/// Returns where the team meets. Dog teams have a place of their own, away from the others' noise.
fn meeting_point(briefing: &Briefing) -> stopa_domain::Position {
    let search = briefing.subject.search;
    let has_dog = matches!(
        briefing.kind(),
        None | Some(TeamKind::AreaDog | TeamKind::TrailingDog)
    );
    let of_forces = search.details.forces_meeting_point.filter(|_| !has_dog);
    of_forces.unwrap_or(search.meeting_point())
}

/// Writes the team's own channel. One with none gets the unit's own channels from the radio plan,
/// or else those on which all services meet. An aircraft gets the helicopter's too.
fn channels(briefing: &Briefing) -> String {
    let language = briefing.subject.language;
    let plan = &briefing.subject.search.details.radio.channels;
    let among = |list: &[(ChannelKind, &str)], channel: &RadioChannel| {
        list.contains(&(channel.kind, channel.number.as_str()))
    };
    let named = |channel: &RadioChannel| match language.channel_purpose(channel) {
        purpose if purpose.is_empty() => language.channel_name(channel),
        purpose => format!("{} ({purpose})", language.channel_name(channel)),
    };
    let those = |is_wanted: &dyn Fn(&RadioChannel) -> bool| {
        let wanted = plan.values().filter(|channel| is_wanted(channel));
        joined(wanted.take(MAX_LISTED).map(named), " · ")
    };
    let choices = [
        briefing
            .profile
            .map(|profile| profile.channel.clone())
            .unwrap_or_default(),
        those(&|channel| !among(&SHARED_CHANNELS, channel) || !channel.purpose.is_empty()),
        those(&|channel| among(&COMMON_CHANNELS, channel)),
        those(&|channel| !among(&[HELICOPTER_CHANNEL], channel)),
    ];
    let usual = choices
        .into_iter()
        .find(|text| !text.is_empty())
        .unwrap_or_default();
    let in_air = those(&|channel| briefing.flies() && among(&[HELICOPTER_CHANNEL], channel));
    if usual.contains(&in_air) {
        usual
    } else {
        joined([usual, in_air], " · ")
    }
}

/// Names the teams on the ground whose tasks touch this one.
fn neighbours(briefing: &Briefing) -> String {
    let utm = briefing.subject.region.utm();
    let shape = utm.metres(&briefing.task.sector.shape);
    let mut near = Vec::new();
    for task in briefing.operations.tasks_in_hand() {
        let Some(field) = briefing.operations.team(task.user) else {
            continue;
        };
        if task.user == briefing.task.user || is_aircraft(field.team.profile.kind) {
            continue;
        }
        let distance = Euclidean.distance(&shape, &utm.metres(&task.sector.shape));
        if distance <= NEIGHBOUR_M {
            near.push((
                distance,
                format!("{} {}", task.sector.name, field.team.label()),
            ));
        }
    }
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    listed(near.into_iter().map(|(_, name)| name).collect())
}

/// Names the other aircraft of the search, if this team is one.
fn other_aircraft(briefing: &Briefing) -> String {
    let teams = briefing.operations.teams.iter().map(|field| &field.team);
    let others = teams.filter(|team| team.user() != briefing.task.user && !team.has_left);
    let aircraft = others.filter(|team| briefing.flies() && is_aircraft(team.profile.kind));
    listed(aircraft.map(|team| team.label()).collect())
}

/// Joins the first few names, and says how many more there are.
fn listed(mut names: Vec<String>) -> String {
    let more = names.len().saturating_sub(MAX_LISTED);
    names.truncate(MAX_LISTED);
    names.extend((more > 0).then(|| format!("+{more}")));
    names.join(" · ")
}
