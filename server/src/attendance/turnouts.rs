//! Dividing someone's part in a search into turnouts: one for each time that they joined, and for
//! each stretch of work between two suspensions.

use std::ops::Range;
use std::time::Duration;

use stopa_domain::{PageState, Timestamp};
use stopa_protocol::Search;

use crate::attendance::db::PageChange;

/// The shortest suspension for which people go home. The hours run on through a shorter one.
const MIN_BREAK: Duration = Duration::from_mins(30);
/// A time before all others.
const BEGINNING: Timestamp = Timestamp(i64::MIN);
/// A time after all others.
const NO_END: Timestamp = Timestamp(i64::MAX);

/// A stretch of work with no break in it, under one commander or several.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shift {
    start: Timestamp,
    end: Timestamp,
    /// Whether it began with a closing being taken back, which stood all teams down.
    is_reopening: bool,
}

impl Shift {
    /// Makes a stretch that has no beginning.
    fn until(end: Timestamp) -> Self {
        Self {
            start: BEGINNING,
            end,
            is_reopening: false,
        }
    }
}

/// One unbroken stay in the search, from joining it to leaving it.
struct Stay {
    called_at: Option<Timestamp>,
    joined_at: Timestamp,
    needed_at: Option<Timestamp>,
    /// The pages for a later hour that they got during the stay.
    later_calls: Vec<PageChange>,
    arrived_at: Option<Timestamp>,
    ended_at: Timestamp,
    /// Whether the answer no longer holds: they have declined, or an alarm has replaced their page
    /// for a later hour.
    is_taken_back: bool,
}

impl Stay {
    /// Returns when they were first asked again, for an hour within `hours`.
    fn asked_at(&self, hours: &Range<Timestamp>) -> Option<Timestamp> {
        let is_within =
            |call: &&PageChange| call.needed_at.is_some_and(|hour| hours.contains(&hour));
        self.later_calls.iter().find(is_within).map(|call| call.at)
    }
}

/// What the pages and the periods say of one turnout.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Turnout {
    /// When it began in the search's own records. It never changes, so it serves as the row's key.
    pub since: Timestamp,
    /// The time from which fixes and tasks belong to it. Each break is shared at its middle, since
    /// people come before work starts and leave after it ends.
    pub from: Timestamp,
    /// The time until which fixes and tasks belong to it.
    pub until: Timestamp,
    pub called_at: Option<Timestamp>,
    /// When they said that they were coming at once. `None` if they were asked for a later hour, or
    /// are carried over from before a break.
    pub accepted_at: Option<Timestamp>,
    /// When they said that they had arrived.
    pub arrived_at: Option<Timestamp>,
    pub released_at: Option<Timestamp>,
    /// Whether they have said that they would come to this stretch of work, and not taken it back.
    pub is_expected: bool,
}

impl Turnout {
    pub fn contains(&self, at: Timestamp) -> bool {
        (self.from..self.until).contains(&at)
    }
}

/// Returns the search's stretches of work, of which there is always one.
pub fn shifts(search: &Search) -> Vec<Shift> {
    let mut shifts = Vec::<Shift>::new();
    for period in &search.periods {
        let end = period.ended_at.unwrap_or(NO_END);
        match shifts.last_mut() {
            Some(last) if period.started_at.since(last.end) < MIN_BREAK => last.end = end,
            Some(_) => shifts.push(Shift {
                start: period.started_at,
                end,
                is_reopening: period.is_reopening,
            }),
            None => shifts.push(Shift::until(end)),
        }
    }
    if shifts.is_empty() {
        shifts.push(Shift::until(search.closed_at.unwrap_or(NO_END)));
    }
    shifts
}

/// Returns the first end of work after `at`, or `None` if work still goes on. For a time after all
/// work it is that time.
pub fn end_of_work(shifts: &[Shift], at: Timestamp) -> Option<Timestamp> {
    let end = shifts.iter().map(|shift| shift.end).find(|&end| end > at);
    Some(end.unwrap_or(at)).filter(|&end| end != NO_END)
}

/// Returns the turnouts of a page's recipient, the earliest first.
pub fn of_history(history: &[PageChange], search: &Search) -> Vec<Turnout> {
    let middle = |before: &Shift, after: &Shift| before.end + after.start.since(before.end) / 2;
    let of_work = shifts(search);
    let whole_search = [Shift::until(search.closed_at.unwrap_or(NO_END))];
    let mut turnouts = Vec::new();
    for stay in stays(history) {
        // Whoever comes during a suspension has turned out, even if work never goes on.
        let is_met = |shift: &Shift| stay.joined_at < shift.end && stay.ended_at >= shift.start;
        let shifts = if stay.needed_at.is_none() && !of_work.iter().any(is_met) {
            &whole_search[..]
        } else {
            &of_work[..]
        };
        let earlier_turnouts = turnouts.len();
        // The answer is for the stretch of work in which its hour falls.
        let due_at = stay.needed_at.unwrap_or(stay.joined_at);
        let mut is_answer_used = false;
        for (index, shift) in shifts.iter().enumerate() {
            if stay.joined_at >= shift.end || stay.ended_at <= shift.start {
                continue;
            }
            // The closing ended this stay, though its page was only taken back at the reopening.
            if shift.is_reopening && stay.joined_at < shift.start {
                break;
            }
            let before = index.checked_sub(1).and_then(|index| shifts.get(index));
            let from = before.map_or(BEGINNING, |before| middle(before, shift));
            let after = shifts.get(index + 1);
            let until = after.map_or(NO_END, |after| middle(shift, after));
            let is_answered = !is_answer_used && due_at < shift.end;
            is_answer_used |= is_answered;

            let is_at_once = is_answered && stay.needed_at.is_none();
            let hours = before.map_or(BEGINNING, |before| before.end)..shift.end;
            let first_call = stay.called_at.filter(|_| is_answered);
            let released_at = stay.ended_at.min(shift.end);
            let mut turnout = Turnout {
                since: if turnouts.len() == earlier_turnouts {
                    stay.joined_at
                } else {
                    shift.start
                },
                from: if is_at_once {
                    stay.joined_at
                } else {
                    stay.joined_at.max(from)
                },
                until: stay.ended_at.min(until),
                called_at: first_call.or_else(|| stay.asked_at(&hours)),
                accepted_at: is_at_once.then_some(stay.joined_at),
                arrived_at: None,
                released_at: (released_at != NO_END).then_some(released_at),
                is_expected: is_answered && !(stay.is_taken_back && stay.ended_at <= shift.end),
            };
            turnout.arrived_at = stay.arrived_at.filter(|&at| turnout.contains(at));
            turnouts.push(turnout);
        }
    }
    turnouts
}

fn stays(history: &[PageChange]) -> Vec<Stay> {
    let mut stays = Vec::new();
    let mut current: Option<Stay> = None;
    let mut call: Option<&PageChange> = None;
    for change in history {
        if change.state.has_joined() {
            let stay = current.get_or_insert_with(|| Stay {
                called_at: call.take().map(|call| call.at),
                joined_at: change.at,
                needed_at: change.needed_at.filter(|&hour| hour > change.at),
                later_calls: Vec::new(),
                arrived_at: None,
                ended_at: NO_END,
                is_taken_back: false,
            });
            if change.state == PageState::Arrived {
                stay.arrived_at.get_or_insert(change.at);
            }
            continue;
        }

        // A team that is asked for a later hour stays in the search.
        if let Some(stay) = &mut current
            && change.state == PageState::Sent
            && change.needed_at.is_some()
        {
            stay.later_calls.push(*change);
            continue;
        }
        if let Some(mut stay) = current.take() {
            stay.ended_at = change.at;
            let is_replaced = change.state == PageState::Sent && stay.needed_at.is_some();
            stay.is_taken_back = is_replaced || change.state == PageState::Declined;
            stays.push(stay);
        }
        // A repeat of a page is the same call, but a page for another hour is a new one.
        let is_repeat = call.is_some_and(|call| call.needed_at == change.needed_at);
        if change.state == PageState::Sent && !is_repeat {
            call = Some(change);
        } else if change.state.is_withdrawn() {
            call = None;
        }
    }
    stays.extend(current);
    stays
}

#[cfg(test)]
mod tests {
    use stopa_domain::{Category, Position};
    use stopa_protocol::PlanInput;
    use stopa_protocol::SearchDetails;

    use super::*;

    fn at(minute: i64) -> Timestamp {
        Timestamp(minute * 60_000)
    }

    /// Returns the turnouts in a search that is suspended from minute 300 to 540. Each change is a
    /// state, its minute, and the minute that the page asks for.
    fn turnouts(changes: &[(PageState, i64, Option<i64>)]) -> Vec<Turnout> {
        let place = Position::new(50.0, 15.0).unwrap();
        let plan = PlanInput::new(place, Category::Hiker);
        let mut search = Search::new(1.into(), SearchDetails::default(), plan, place, at(0));
        search.start_period(at(0));
        search.end_period(at(300));
        search.start_period(at(540));
        let change = |&(state, minute, hour): &(PageState, i64, Option<i64>)| PageChange {
            state,
            at: at(minute),
            needed_at: hour.map(at),
        };
        of_history(&Vec::from_iter(changes.iter().map(change)), &search)
    }

    #[test]
    fn an_alarm_that_replaces_a_page_for_later_makes_one_turnout() {
        let mut turnouts = turnouts(&[
            (PageState::Sent, 1, Some(200)),
            (PageState::Accepted, 5, Some(200)),
            (PageState::Sent, 100, None),
            (PageState::Accepted, 102, None),
        ]);
        turnouts.retain(|one| one.is_expected);
        let times = turnouts.iter().map(|one| (one.called_at, one.accepted_at));
        assert_eq!(Vec::from_iter(times), [(Some(at(100)), Some(at(102)))]);
    }

    #[test]
    fn a_team_that_is_asked_again_is_called_for_the_morning_at_that_time() {
        let turnouts = turnouts(&[
            (PageState::Sent, 1, None),
            (PageState::Accepted, 5, None),
            (PageState::Sent, 290, Some(530)),
        ]);
        let times = turnouts.iter().map(|one| (one.called_at, one.released_at));
        assert_eq!(
            Vec::from_iter(times),
            [(Some(at(1)), Some(at(300))), (Some(at(290)), None)]
        );
    }
}
