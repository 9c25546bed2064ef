//! What a phone may know of a search. Each field that it gets is named here, so a new one is
//! private until it is added.

use stopa_domain::{Category, PageState, Participant, Position};

use crate::{Call, Page, Period, PlanInput, Search, SearchDetails};

impl Call {
    /// Makes the call as a member of the unit gets it. For anyone who may be a guest, use
    /// [`Self::to`].
    pub fn new(page: Page, search: Search) -> Self {
        Self::to(Participant::Member, page, &search)
    }

    /// Makes the call as a recipient of this kind gets it.
    pub fn to(recipient: Participant, mut page: Page, search: &Search) -> Self {
        let is_guest = recipient == Participant::Guest;
        // A guest comes back only by the search's code, so the phone must not offer to accept
        // again.
        if is_guest && page.state == PageState::Declined {
            page.state = PageState::Cancelled;
        }
        let mut shown = redacted(search);
        if page.state.is_withdrawn() {
            return Self {
                page,
                search: shown,
            };
        }
        // A team may need the commander on its way out.
        shown
            .details
            .contact_name
            .clone_from(&search.details.contact_name);
        shown
            .details
            .contact_phone
            .clone_from(&search.details.contact_phone);
        if search.is_open() || !is_guest {
            shown.details.title.clone_from(&search.details.title);
            shown.place_name.clone_from(&search.place_name);
        }
        if search.is_open() {
            add_briefing(&mut shown, search);
            if !page.notice.is_empty() {
                let description = format!("{}\n{}", page.notice, shown.details.description);
                shown.details.description = description.trim_end().to_owned();
            }
        }
        Self {
            page,
            search: shown,
        }
    }
}

/// Returns a copy that says only that there was a search, of what kind, and when. The place and the
/// category are stand-ins, since every version needs both.
fn redacted(search: &Search) -> Search {
    let nowhere = Position::NULL_ISLAND;
    let plan = PlanInput {
        sightings: Vec::new(),
        ..PlanInput::new(nowhere, Category::Hiker)
    };
    let details = SearchDetails {
        kind: search.details.kind,
        ..SearchDetails::default()
    };
    Search {
        closed_at: search.closed_at,
        erase_at: search.erase_at,
        ..Search::new(search.id, details, plan, nowhere, search.opened_at)
    }
}

/// Copies into `shown` what a team needs in order to answer, to come and to search.
fn add_briefing(shown: &mut Search, search: &Search) {
    shown.last_seen = search.last_seen;
    shown.plan.category = search.plan.category;
    shown.reaches.clone_from(&search.reaches);
    if let Some(period) = search.periods.last() {
        shown.periods = vec![Period {
            commander: String::new(),
            started_at: period.started_at,
            ended_at: period.ended_at,
            resumes_at: period.resumes_at,
            is_reopening: period.is_reopening,
        }];
    }
    let details = &search.details;
    shown.details.description.clone_from(&details.description);
    shown.details.meeting_point = details.meeting_point.or(search.proposed_meeting_point);
    shown.details.persons.clone_from(&details.persons);
    shown.details.units.clone_from(&details.units);
    shown.details.winds.clone_from(&details.winds);
    shown.details.lines.clone_from(&details.lines);
    shown.details.radio.clone_from(&details.radio);
    shown.details.incident.clone_from(&details.incident);
}

#[cfg(test)]
mod tests {
    use stopa_domain::{Factor, Timestamp};

    use super::*;
    use crate::MissingPerson;

    const SECRETS: [&str; 7] = [
        "Title",
        "Village",
        "Name",
        "Diabetes",
        "despondent",
        "47.1337",
        "Phone",
    ];

    /// Returns those of the `SECRETS` that the recipient's call holds.
    fn disclosed(recipient: Participant, state: PageState, is_closed: bool) -> Vec<&'static str> {
        let place = Position::new(47.1337, 9.5).unwrap();
        let person = MissingPerson {
            name: "Name".into(),
            health: "Diabetes".into(),
            ..Default::default()
        };
        let details = SearchDetails {
            title: "Title".into(),
            contact_phone: "Phone".into(),
            persons: [("1".into(), person)].into(),
            urgency: [(Factor::ALL[0], true)].into(),
            ..Default::default()
        };
        let at = Timestamp(1);
        let mut search = Search::new(
            1.into(),
            details,
            PlanInput::new(place, Category::Despondent),
            place,
            at,
        );
        search.place_name = "Village".into();
        search.closed_at = is_closed.then_some(at);
        let page = Page {
            id: 1.into(),
            search: search.id,
            user: 1.into(),
            state,
            round: 1,
            sent_at: at,
            first_sent_at: at,
            changed_at: at,
            expires_at: at,
            needed_at: None,
            notice: String::new(),
            promised_at: None,
            is_asked_again: false,
        };
        let call = Call::to(recipient, page, &search);
        assert!(call.search.details.urgency.is_empty() && call.search.plan.sightings.is_empty());
        let json = serde_json::to_string(&call).unwrap();
        SECRETS
            .into_iter()
            .filter(|secret| json.contains(secret))
            .collect()
    }

    #[test]
    fn a_phone_is_told_only_what_its_place_in_the_search_needs() {
        use Participant::{Guest, Member};
        assert_eq!(disclosed(Member, PageState::Sent, false), SECRETS);
        assert_eq!(
            disclosed(Member, PageState::Declined, false),
            SECRETS,
            "a member may still change their mind"
        );
        assert_eq!(disclosed(Guest, PageState::Arrived, false), SECRETS);
        assert_eq!(
            disclosed(Member, PageState::Arrived, true),
            ["Title", "Village", "Phone"]
        );
        assert_eq!(disclosed(Guest, PageState::Arrived, true), ["Phone"]);
        for (recipient, state) in [
            (Member, PageState::Cancelled),
            (Member, PageState::Thanked),
            (Guest, PageState::Declined),
        ] {
            assert_eq!(
                disclosed(recipient, state, false),
                [""; 0],
                "{recipient} {state}"
            );
        }
    }
}
