//! The members who may be paged, and the filter by certificate or skill.

use std::collections::BTreeSet;

use stopa_domain::{CertificateKind, Date, Status, Timestamp, UserId, expires_soon};
use stopa_protocol::{COMMON_SKILLS, Candidate};
use stopa_ui::controls::{Tone, badge, dropdown, status_badge};
use stopa_ui::drafts::Draft;
use stopa_ui::language::word;
use stopa_ui::{format, language, t};
use yew::prelude::*;

use crate::teams::{arrival, contact_ages, is_silent};

/// Whom the commander is looking for.
#[derive(Clone, PartialEq)]
pub enum Wanted {
    /// Those with a dog that has a valid certificate of this kind.
    Certificate(CertificateKind),
    Skill(String),
    Everyone,
}

impl Wanted {
    pub fn matches(&self, candidate: &Candidate) -> bool {
        match self {
            Self::Certificate(_) => self.last_day(candidate).is_some(),
            Self::Skill(skill) => candidate.skills.iter().any(|held| is_same(held, skill)),
            Self::Everyone => true,
        }
    }

    /// Returns the last day of the candidate's longest certificate of the wanted kind.
    fn last_day(&self, candidate: &Candidate) -> Option<Date> {
        let certificates = candidate.certificates.iter();
        let of_kind = certificates.filter(|held| *self == Self::Certificate(held.kind));
        of_kind.map(|held| held.valid_until).max()
    }

    fn name(&self) -> String {
        match self {
            Self::Certificate(kind) => t!("wanted-certificate", kind = word("certificate", kind)),
            Self::Skill(skill) => language::current().skill(skill),
            Self::Everyone => t!("wanted-everyone"),
        }
    }
}

fn is_same(skill: &str, other: &str) -> bool {
    skill.to_lowercase() == other.to_lowercase()
}

/// Draws the list of certificates and skills, each with how many of `candidates` have it.
pub fn filter(candidates: &[&Candidate], wanted: &Wanted, on_choose: Callback<Wanted>) -> Html {
    let mut skills: Vec<&str> = Vec::new();
    let held = candidates.iter().flat_map(|candidate| &candidate.skills);
    let chosen = match wanted {
        Wanted::Skill(skill) => Some(skill),
        _ => None,
    };
    for skill in chosen.into_iter().chain(held).map(String::as_str) {
        if !COMMON_SKILLS.contains(&skill) && !skills.iter().any(|known| is_same(known, skill)) {
            skills.push(skill);
        }
    }
    skills.sort_by(|a, b| format::compare_names(a, b));

    let certificates = CertificateKind::ALL
        .iter()
        .copied()
        .map(Wanted::Certificate);
    let skills = COMMON_SKILLS.into_iter().chain(skills);
    let options = certificates
        .chain(skills.map(|skill| Wanted::Skill(skill.to_owned())))
        .chain([Wanted::Everyone])
        .map(|option| {
            let having = candidates
                .iter()
                .filter(|candidate| option.matches(candidate));
            let text = format!("{} ({})", option.name(), having.count());
            (option, text)
        });
    dropdown("wanted", t!("wanted"), options.collect(), wanted, on_choose)
}

/// Writes a candidate's dogs and skills, each after a dot. An area dog needs no more than its name.
fn abilities(candidate: &Candidate) -> String {
    let mut parts = Vec::new();
    for of_dog in candidate.certificates.chunk_by(|a, b| a.dog == b.dog) {
        let dog = &of_dog[0].dog;
        if of_dog.iter().all(|held| held.kind == CertificateKind::Area) {
            parts.push(dog.clone());
        } else {
            let kinds = of_dog.iter().map(|held| word("certificate", held.kind));
            let kinds = kinds.collect::<Vec<_>>().join(", ").to_lowercase();
            parts.push(format!("{dog} ({kinds})"));
        }
    }
    parts.extend(
        candidate
            .skills
            .iter()
            .map(|skill| language::current().skill(skill)),
    );
    if parts.is_empty() {
        String::new()
    } else {
        format!(" · {}", parts.join(", "))
    }
}

/// Draws one candidate, with the box that ticks them.
pub fn row(
    candidate: &Candidate,
    wanted: &Wanted,
    ticked: &Draft<BTreeSet<UserId>>,
    now: Timestamp,
) -> Html {
    let presence = &candidate.presence;
    let user = presence.user;
    let toggled = &**ticked ^ &BTreeSet::from([user]);
    let onchange = ticked.setter().reform(move |_| toggled.clone());
    let distance = candidate
        .distance
        .map_or_else(|| t!("no-position"), format::distance);
    let last_day = wanted
        .last_day(candidate)
        .filter(|&day| expires_soon(day, format::local_day(now)));
    let estimate = candidate.arrival.as_ref();
    html! {
        <li key={user.to_string()}>
            <label title={contact_ages(presence, now)}>
                <input type="checkbox" checked={ticked.contains(&user)} {onchange} />
                <span class="grow">
                    <strong>{&presence.name}</strong>{abilities(candidate)}
                </span>
                <strong class="figure">{distance}</strong>
                <span class="row">
                    {estimate.map(|estimate| html! { <small>{arrival(estimate, now)}</small> })}
                    if presence.status != Status::Standby {
                        {status_badge(presence.status)}
                    }
                    if candidate.busy {
                        {badge(Tone::Warning, t!("in-another-search"))}
                    }
                    if let Some(day) = last_day {
                        {badge(Tone::Warning, t!("certificate-ends", date = format::date(day)))}
                    }
                    if is_silent(presence, now) {
                        {badge(Tone::Danger, contact_ages(presence, now))}
                    }
                </span>
                <span>
                    if !candidate.has_push {
                        <span class="badge" title={t!("no-push-meaning")}>{t!("no-push")}</span>
                    }
                </span>
            </label>
        </li>
    }
}
