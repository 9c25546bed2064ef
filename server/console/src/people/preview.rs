//! What an import of the roster would change: each value as it is, and as it would be.

use stopa_domain::{Certificate, CertificateKind, Date, Dog, Role};
use stopa_protocol::{Person, PersonDetails, RosterChange, RosterEntry, RosterImport, RowProblem};
use stopa_ui::controls::{Button, ButtonKind, Tone, badge, notice};
use stopa_ui::language::{spelling, word};
use stopa_ui::{format, t};
use yew::prelude::*;

/// One value that the import changes.
struct Difference {
    what: String,
    /// It is empty if there has been no value.
    old: String,
    new: String,
    /// Why the change deserves a second look.
    warning: Option<String>,
}

impl Difference {
    fn new(what: String, old: &str, new: &str) -> Self {
        Self {
            what,
            old: old.into(),
            new: new.into(),
            warning: None,
        }
    }

    fn view(self) -> Html {
        html! {
            <li>
                <small>{self.what}{": "}</small>
                if !self.old.is_empty() {
                    <del>{self.old}</del>{" → "}
                }
                <ins>{self.new}</ins>
                if let Some(warning) = self.warning {
                    {" "}{badge(Tone::Danger, warning)}
                }
            </li>
        }
    }
}

/// An import, and what it is judged against.
pub struct Preview<'a> {
    pub import: &'a RosterImport,
    pub members: &'a [Person],
    pub today: Date,
}

impl Preview<'_> {
    /// Draws what the import would change, or how much it has changed.
    pub fn view(&self, on_apply: Callback<MouseEvent>, on_close: Callback<MouseEvent>) -> Html {
        let import = self.import;
        let count = |change| {
            let entries = import.people.iter();
            entries.filter(|entry| entry.change == change).count()
        };
        let [new, changed, same] =
            [RosterChange::New, RosterChange::Changed, RosterChange::Same].map(count);
        let problem = |RowProblem { row, fault, value }: &RowProblem| {
            let key = format!("fault-{}", spelling(fault));
            let cause = t!(key, value = value.as_str());
            html! { <li>{t!("in-row", row = *row, cause = cause)}</li> }
        };
        let affected = import
            .people
            .iter()
            .filter(|entry| entry.change != RosterChange::Same);
        let has_changes_to_make = !import.is_applied && new + changed > 0;
        html! {
            <section class="card stack roster">
                <h2>{if import.is_applied { t!("roster-imported") } else { t!("roster-preview") }}</h2>
                <p>{t!("roster-counts", new = new, changed = changed, same = same)}</p>
                if !import.is_applied && !import.ignored_columns.is_empty() {
                    {notice(Tone::Warning, t!("columns-ignored", names = import.ignored_columns.join(", ")))}
                }
                if !import.problems.is_empty() {
                    <div class="notice failure" role="alert">
                        <strong>{t!("roster-faulty")}</strong>
                        <ul>{for import.problems.iter().map(problem)}</ul>
                    </div>
                }
                if has_changes_to_make {
                    <ul class="list">{for affected.map(|entry| self.entry(entry))}</ul>
                }
                <div class="row">
                    if has_changes_to_make && import.problems.is_empty() {
                        <Button label={t!("apply-roster")} kind={ButtonKind::Primary} onclick={on_apply} />
                    }
                    <Button label={t!("close")} onclick={on_close} />
                </div>
            </section>
        }
    }

    fn entry(&self, entry: &RosterEntry) -> Html {
        let details = &entry.details;
        let mut differences = personal_differences(entry);
        let old_dogs = entry.before.as_ref().map_or(&[][..], |old| &old.dogs[..]);
        // An import keeps the dogs in their order, and adds new ones at the end.
        for (index, dog) in details.dogs.iter().enumerate() {
            differences.extend(dog_differences(old_dogs.get(index), dog, self.today));
        }
        html! {
            <li class="entry">
                <div>
                    <strong>{&details.name}</strong>{" "}
                    if entry.change == RosterChange::New {
                        {badge(Tone::Good, t!("roster-new"))}
                    } else if details.retired {
                        {badge(Tone::Plain, t!("retired"))}
                    }
                    if let Some(member) = self.look_alike(entry) {
                        {notice(Tone::Warning, t!("perhaps-member", name = member.name.as_str()))}
                    }
                </div>
                <ul>{for differences.into_iter().map(Difference::view)}</ul>
            </li>
        }
    }

    /// Returns the member whom a new person may really be: one with the same names, in any order.
    fn look_alike(&self, entry: &RosterEntry) -> Option<&PersonDetails> {
        let words = |person: &PersonDetails| {
            let mut words: Vec<_> = person
                .name
                .split_whitespace()
                .map(str::to_lowercase)
                .collect();
            words.sort();
            words
        };
        let mut members = self.members.iter().map(|member| &member.details);
        members.find(|member| entry.before.is_none() && words(member) == words(&entry.details))
    }
}

/// Returns the changes to a person's name, login, role, phone and skills.
fn personal_differences(entry: &RosterEntry) -> Vec<Difference> {
    let new = &entry.details;
    let old = entry.before.as_ref();
    let name = old.map_or(&new.name, |old| &old.name);
    let login = old.map_or("", |old| old.login.as_str());
    let phone = old.map_or("", |old| old.phone.as_str());
    let role = old.map(|old| word("role", old.role)).unwrap_or_default();

    let mut role = Difference::new(t!("role"), &role, &word("role", new.role));
    let old_role = old.map_or(Role::Handler, |old| old.role);
    if !old_role.includes(new.role) {
        role.warning = Some(t!("gains-rights"));
    }
    let mut phone = Difference::new(t!("phone"), phone, &new.phone);
    let is_other_number = |number: &&String| **number != new.phone.replace(' ', "");
    if phone.old != phone.new
        && let Some(number) = entry.sms_number.as_ref().filter(is_other_number)
    {
        let note = t!("sms-goes-to", number = number.as_str());
        phone.new = format!("{} ({note})", new.phone);
    }
    if entry.sms_number.is_none() {
        phone.warning = Some(t!("phone-unreadable"));
    }

    let skills = |person: &PersonDetails| stopa_ui::language::current().skills(&person.skills);
    let old_skills = old.map(skills).unwrap_or_default();

    let mut all = vec![
        Difference::new(t!("name"), name, &new.name),
        Difference::new(t!("login"), login, &new.login),
        role,
        phone,
        Difference::new(t!("skills"), &old_skills, &skills(new)),
    ];
    all.retain(|difference| difference.old != difference.new);
    all
}

/// Returns the changes to a dog and to each kind of its certificates. With no `old`, the dog is new.
fn dog_differences(old: Option<&Dog>, new: &Dog, today: Date) -> Vec<Difference> {
    let describe = |dog: &Dog| match dog.breed.as_str() {
        "" => dog.name.clone(),
        breed => format!("{}, {breed}", dog.name),
    };
    let old_dog = old.map(describe).unwrap_or_default();
    let mut all = vec![Difference::new(t!("roster-dog"), &old_dog, &describe(new))];

    let none = Dog::default();
    let is_valid = |held: &[&Certificate]| held.iter().any(|held| today <= held.valid_until);
    for &kind in CertificateKind::ALL {
        let before = of_kind(old.unwrap_or(&none), kind);
        let after = of_kind(new, kind);
        let what = format!("{}, {}", new.name, word("certificate", kind));
        let mut difference = Difference::new(what, &validity(&before), &validity(&after));
        difference.warning = match (is_valid(&before), is_valid(&after)) {
            (_, false) => Some(t!("certificate-has-ended")),
            (false, true) if !before.is_empty() => Some(t!("certificate-returns")),
            _ => None,
        };
        all.push(difference);
    }
    all.retain(|difference| difference.old != difference.new);
    all
}

fn of_kind(dog: &Dog, kind: CertificateKind) -> Vec<&Certificate> {
    let all = dog.certificates.iter();
    all.filter(|held| held.kind == kind).collect()
}

/// Writes the last day and the number of each certificate.
fn validity(certificates: &[&Certificate]) -> String {
    let describe = |held: &&Certificate| {
        let until = t!("valid-to", date = format::date(held.valid_until));
        match held.number.as_str() {
            "" => until,
            number => format!("{until} ({number})"),
        }
    };
    let all: Vec<_> = certificates.iter().map(describe).collect();
    all.join("; ")
}
