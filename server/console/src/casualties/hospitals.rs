//! Hospitals, and how full they are.

use std::collections::BTreeMap;

use stopa_domain::casualties::{Care, Speciality};
use stopa_protocol::requests::{ChangeHospital, RemoveHospital, SaveHospital};
use stopa_protocol::{Hospital, HospitalChange, HospitalEdit, IncidentReport};
use stopa_ui::controls::{
    ButtonKind, Confirm, Field, Form, Submit, Tone, badge, empty, fold, toggles,
};
use stopa_ui::drafts::{self, use_draft};
use stopa_ui::language::word;
use stopa_ui::{browser, icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::state::{CasualtyAction, StatusAction};
use crate::steps::count_field;

/// The most places of one kind, and the most minutes, that can be typed.
const LARGEST_FIGURE: u16 = 999;

/// Draws each hospital, and the form for a new one.
pub fn view(console: &ConsoleContext, report: &IncidentReport) -> Html {
    let hospitals = &report.scene.hospitals;
    let card = |hospital: &Hospital| {
        html! {
            <section class="card stack hospital" key={hospital.id.to_string()}>
                {summary(report, hospital)}
                <HospitalFields console={console.clone()} hospital={hospital.clone()} />
            </section>
        }
    };
    html! {
        <div class="stack hospitals">
            if hospitals.is_empty() {
                {empty(icon!("hospital"), t!("no-hospitals"))}
            } else {
                <div class="stack">{for hospitals.iter().map(card)}</div>
            }
            {fold(t!("add-hospital"), html! { <NewHospital ..console.clone() /> })}
        </div>
    }
}

/// Draws a hospital's name, its distance and specialities, and the places taken of those offered.
fn summary(report: &IncidentReport, hospital: &Hospital) -> Html {
    let load = |&care: &Care| {
        let taken = report.taken(hospital.id, care);
        let offered = hospital.offered(care);
        let figures = format!("{} {taken}/{offered}", word("care", care));
        if taken > offered {
            badge(Tone::Danger, t!("places-exceeded", places = figures))
        } else if offered == 0 {
            badge(Tone::Plain, figures)
        } else if taken == offered {
            badge(Tone::Warning, t!("places-full", places = figures))
        } else {
            badge(Tone::Good, figures)
        }
    };
    let minutes = hospital.minutes_away;
    let distance = (minutes > 0).then(|| format!("{minutes}\u{a0}min"));
    let specialities = hospital.specialities.iter();
    let specialities = specialities.map(|speciality| word("speciality", speciality));
    let facts: Vec<_> = distance.into_iter().chain(specialities).collect();
    html! {
        <>
            <div class="row"><h2>{&hospital.name}</h2><small>{facts.join(" · ")}</small></div>
            <div class="row"><small>{t!("places-taken")}</small>{for Care::ALL.iter().map(load)}</div>
        </>
    }
}

#[derive(Properties, PartialEq)]
struct HospitalFieldsProps {
    console: ConsoleContext,
    hospital: Hospital,
}

/// Makes an edit from the hospital as the server should have it when that edit arrives.
type MakeEdit = Box<dyn FnOnce(&Hospital) -> HospitalEdit>;

/// Returns the callback that saves one edit of a hospital.
#[hook]
fn use_edits(console: &ConsoleContext, hospital: &Hospital) -> Callback<MakeEdit> {
    // Without these, a second edit of one value would be in conflict with the first.
    let unanswered = use_mut_ref(Vec::<HospitalEdit>::new);
    let hospital = hospital.clone();
    console.callback(move |console, make: MakeEdit| {
        let Some(search) = console.search_id() else {
            return;
        };
        let mut expected = hospital.clone();
        for earlier in unanswered.borrow().iter() {
            expected.apply(earlier);
        }
        let edit = make(&expected);
        unanswered.borrow_mut().push(edit.clone());

        let request = ChangeHospital {
            search,
            hospital: hospital.id,
        };
        let edits = vec![edit.clone()];
        let unanswered = unanswered.clone();
        console.save_with(
            request,
            &HospitalChange { edits },
            move |console, answer| {
                unanswered.borrow_mut().retain(|other| *other != edit);
                console.dispatch(CasualtyAction::IncidentChanged);
                if let Err(problem) = answer {
                    console.dispatch(StatusAction::RequestFailed(problem));
                }
            },
        );
    })
}

/// The fields of a hospital. Each saves its own value, and no other.
#[component]
fn HospitalFields(HospitalFieldsProps { console, hospital }: &HospitalFieldsProps) -> Html {
    let on_edit = use_edits(console, hospital);
    let figure = |name: &'static str, label: String, value: u16, on_figure: Callback<u16>| {
        let on_number = on_figure.reform(|number: Option<f64>| number.unwrap_or(0.0) as u16);
        let range = 0.0..=f64::from(LARGEST_FIGURE);
        count_field(console, name, label, Some(value.into()), range, on_number)
    };
    let places = |&care: &Care| {
        let on_places = on_edit.reform(move |places: u16| -> MakeEdit {
            Box::new(move |known: &Hospital| {
                let seen = known.offered(care);
                HospitalEdit::Places { care, seen, places }
            })
        });
        figure(
            care.as_str(),
            word("care", care),
            hospital.offered(care),
            on_places,
        )
    };
    let on_name = on_edit.reform(|name: String| -> MakeEdit {
        Box::new(move |known: &Hospital| {
            let seen = known.name.clone();
            let name = name.trim().to_owned();
            HospitalEdit::Name { seen, name }
        })
    });
    let on_minutes = on_edit.reform(|minutes: u16| -> MakeEdit {
        Box::new(move |known: &Hospital| {
            let seen = known.minutes_away;
            HospitalEdit::MinutesAway { seen, minutes }
        })
    });
    let on_speciality =
        on_edit.reform(|(speciality, is_offered): (Speciality, bool)| -> MakeEdit {
            Box::new(move |_: &Hospital| HospitalEdit::Speciality {
                speciality,
                is_offered,
            })
        });
    let specialities = Speciality::ALL.iter().map(|&speciality| {
        let is_offered = hospital.specialities.contains(&speciality);
        (speciality, word("speciality", speciality), is_offered)
    });

    let id = hospital.id;
    let remove = console.callback(move |console, ()| {
        console.send_to_incident(
            |search| RemoveHospital {
                search,
                hospital: id,
            },
            &(),
        );
    });
    let question = t!("remove-hospital-question", name = hospital.name.as_str());
    let fields = html! {
        <>
            <div class="row fields">{for Care::ALL.iter().map(places)}</div>
            <div class="name-and-minutes">
                <Field name="hospital" label={t!("hospital")} value={hospital.name.clone()}
                    on_commit={on_name} />
                {figure("minutes", t!("minutes-away"), hospital.minutes_away, on_minutes)}
            </div>
            {toggles(t!("speciality"), specialities, &on_speciality)}
            <Confirm label={t!("remove-hospital")} icon={icon!("trash-2")} kind={ButtonKind::Danger}
                {question} answer={t!("remove-hospital-confirm")} on_confirm={remove} />
        </>
    };
    fold(t!("change-hospital"), fields)
}

/// What has been entered for a new hospital.
#[derive(Default, serde::Serialize, serde::Deserialize)]
struct Entered {
    /// It is set at the first sending, so that a second one adds no other hospital.
    id: Option<stopa_domain::HospitalId>,
    /// The typed texts, by the names of their fields.
    texts: BTreeMap<String, String>,
    specialities: Vec<Speciality>,
}

impl Entered {
    fn text(&self, name: &str) -> String {
        self.texts.get(name).cloned().unwrap_or_default()
    }

    fn figure(&self, name: &str, label: String) -> Result<u16, String> {
        let text = self.text(name);
        if text.trim().is_empty() {
            return Ok(0);
        }
        let figure = text.trim().parse::<u16>().ok();
        figure
            .filter(|figure| *figure <= LARGEST_FIGURE)
            .ok_or_else(|| t!("hospital-figure-rule", what = label, most = LARGEST_FIGURE))
    }

    /// Returns the hospital, or what is wrong with it.
    fn hospital(&self, report: &IncidentReport) -> Result<Hospital, String> {
        let name = self.text("new-hospital").trim().to_owned();
        let is_namesake = |known: &Hospital| {
            Some(known.id) != self.id && known.name.to_lowercase() == name.to_lowercase()
        };
        if report.scene.hospitals.iter().any(is_namesake) {
            return Err(t!("hospital-is-listed", name = name));
        }
        let mut places = BTreeMap::new();
        for &care in Care::ALL {
            places.insert(care, self.figure(&places_field(care), word("care", care))?);
        }
        Ok(Hospital {
            id: self.id.unwrap_or_else(browser::new_id),
            name,
            places,
            specialities: self.specialities.clone(),
            minutes_away: self.figure("new-minutes", t!("minutes-away"))?,
        })
    }
}

fn places_field(care: Care) -> String {
    format!("new-{care}")
}

fn change_draft(key: &str, change: impl FnOnce(&mut Entered)) {
    let mut entered: Entered = drafts::read(key);
    change(&mut entered);
    drafts::write(key, &entered);
}

fn add(console: &ConsoleContext, draft_key: &str) {
    let Some(report) = &console.incident else {
        return;
    };
    match drafts::read::<Entered>(draft_key).hospital(report) {
        Ok(hospital) => {
            change_draft(draft_key, |entered| entered.id = Some(hospital.id));
            console.send_to_incident(|search| SaveHospital { search }, &hospital);
        }
        Err(reason) => console.show_input_error(reason),
    }
}

/// The form that adds a hospital.
#[component]
fn NewHospital(console: &ConsoleContext) -> Html {
    let key = super::draft_key(console, "hospital");
    let entered = use_draft::<Entered>(key.clone());
    let field = |name: String, label: String| {
        let value = entered.text(&name);
        let on_input = Callback::from({
            let (key, name) = (key.clone(), name.clone());
            move |text: String| {
                change_draft(&key, |entered| _ = entered.texts.insert(name.clone(), text));
            }
        });
        let required = name == "new-hospital";
        html! { <Field {name} {label} {value} {required} {on_input} /> }
    };
    let places = |&care: &Care| field(places_field(care), word("care", care));
    let specialities = Speciality::ALL.iter().map(|&speciality| {
        let is_offered = entered.specialities.contains(&speciality);
        (speciality, word("speciality", speciality), is_offered)
    });
    let on_speciality = Callback::from({
        let key = key.clone();
        move |(speciality, is_offered): (Speciality, bool)| {
            change_draft(&key, |entered| {
                entered.specialities.retain(|other| *other != speciality);
                entered
                    .specialities
                    .extend(is_offered.then_some(speciality));
            });
        }
    });
    let on_submit = console.callback({
        let key = key.clone();
        move |console, ()| add(console, &key)
    });
    let on_saved = entered.setter().reform(|()| Entered::default());
    html! {
        <Form class={classes!("card", "stack")} {on_submit} {on_saved}>
            <div class="name-and-minutes">
                {field("new-hospital".into(), t!("hospital"))}
                {field("new-minutes".into(), t!("minutes-away"))}
            </div>
            <div class="row fields">{for Care::ALL.iter().map(places)}</div>
            <p class="hint">{t!("hospitals-hint")}</p>
            {toggles(t!("speciality"), specialities, &on_speciality)}
            <Submit label={t!("save-hospital")} kind={ButtonKind::Primary} />
        </Form>
    }
}
