//! Hospitals, and how full they are.

use stopa_domain::casualties::{Care, Speciality};
use stopa_protocol::requests::{RemoveHospital, SaveHospital};
use stopa_protocol::{Hospital, IncidentReport};
use stopa_ui::controls::{Field, setter, toggles};
use stopa_ui::language::word;
use stopa_ui::{browser, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::steps::number_field;

/// Draws a form for each hospital, and one for a new hospital.
pub fn view(console: &ConsoleContext, report: &IncidentReport) -> Html {
    let row = |hospital: &Hospital| {
        let taken: Vec<_> = Care::ALL
            .iter()
            .map(|&care| report.taken(hospital.id, care))
            .collect();
        html! { <HospitalForm key={hospital.id.to_string()} console={console.clone()} saved={Some(hospital.clone())} {taken} /> }
    };
    html! {
        <div class="stack hospitals">
            <p class="hint" key="hint">{t!("hospitals-hint")}</p>
            <div class="stack" key="all">{for report.scene.hospitals.iter().map(row)}</div>
            <HospitalForm key="new" console={console.clone()} saved={None} taken={Vec::new()} />
        </div>
    }
}

/// Returns a callback that changes a copy of the `shown` hospital, and makes that the draft.
fn edit<T: 'static>(
    draft: &UseStateHandle<Option<Hospital>>,
    shown: &Hospital,
    change: impl Fn(&mut Hospital, T) + 'static,
) -> Callback<T> {
    let shown = shown.clone();
    setter(draft).reform(move |value| {
        let mut hospital = shown.clone();
        change(&mut hospital, value);
        Some(hospital)
    })
}

#[derive(Properties, PartialEq)]
struct HospitalFormProps {
    console: ConsoleContext,
    /// The hospital as the server has it, or `None` for a new one.
    saved: Option<Hospital>,
    /// How many places are taken, for each kind of care in the order of `Care::ALL`.
    taken: Vec<u16>,
}

/// A hospital's load, and the form that changes it.
#[component]
fn HospitalForm(
    HospitalFormProps {
        console,
        saved,
        taken,
    }: &HospitalFormProps,
) -> Html {
    let draft = use_state(|| None::<Hospital>);
    let new_id = use_state(browser::new_id);
    let id = *new_id;
    let is_added = console
        .incident
        .iter()
        .flat_map(|report| &report.scene.hospitals)
        .any(|hospital| hospital.id == id);
    use_effect_with((is_added, new_id.setter()), |(is_added, id)| {
        if *is_added {
            id.set(browser::new_id());
        }
    });
    let blank = || Hospital {
        id,
        name: String::new(),
        places: Default::default(),
        specialities: Vec::new(),
        minutes_away: 0,
    };
    let shown = (*draft)
        .clone()
        .or_else(|| saved.clone())
        .unwrap_or_else(blank);
    use_effect_with(
        (*draft == *saved || is_added, draft.setter()),
        |(is_saved, draft)| {
            if *is_saved {
                draft.set(None);
            }
        },
    );

    let whole = |number: Option<f64>| number.unwrap_or(0.0) as u16;
    let places = |&care: &Care| {
        let on_number = edit(&draft, &shown, move |hospital, number| {
            hospital.places.insert(care, whole(number));
        });
        number_field(
            console,
            care.as_str(),
            word("care", care),
            shown.places.get(&care).copied().map(f64::from),
            0.0..=999.0,
            on_number,
        )
    };
    let load = Care::ALL.iter().zip(taken).map(|(care, &taken)| {
        let offered = saved.iter().filter_map(|hospital| hospital.places.get(care)).sum::<u16>();
        html! { <span class={classes!("badge", (taken > offered).then_some("declined"))}>{format!("{} {taken}/{offered}", word("care", care))}</span> }
    });
    let specialities = Speciality::ALL.iter().map(|&speciality| {
        (
            speciality,
            word("speciality", speciality),
            shown.specialities.contains(&speciality),
        )
    });
    let on_speciality = edit(
        &draft,
        &shown,
        |hospital, (toggled, is_on): (Speciality, bool)| {
            hospital.specialities.retain(|&other| other != toggled);
            if is_on {
                hospital.specialities.push(toggled);
            }
        },
    );
    let hospital = shown.clone();
    let shown_id = shown.id;
    let minutes_away = (shown.minutes_away > 0).then(|| f64::from(shown.minutes_away));
    html! {
        <div class="card stack">
            <div class="row" hidden={saved.is_none()}><strong class="wide">{saved.as_ref().map(|hospital| hospital.name.clone())}</strong>{for load}</div>
            <details>
                <summary>{if saved.is_some() { t!("change-hospital") } else { t!("add-hospital") }}</summary>
                <div class="stack">
                    <div class="row fields">
                        <Field name="hospital" label={t!("hospital")} value={shown.name.clone()} on_input={edit(&draft, &shown, |hospital, name| hospital.name = name)} />
                        <div class="narrow">
                            {number_field(console, "minutes", t!("minutes-away"), minutes_away, 0.0..=999.0, edit(&draft, &shown, move |hospital, number| hospital.minutes_away = whole(number)))}
                        </div>
                    </div>
                    <div class="row fields">{for Care::ALL.iter().map(places)}</div>
                    {toggles(t!("speciality"), specialities, &on_speciality)}
                    <div class="actions">
                        <button class="primary" onclick={console.callback(move |console, _| console.send_to_incident(|search| SaveHospital { search }, &hospital))}>{t!("save")}</button>
                        {saved.is_some().then(|| html! { <button onclick={console.callback(move |console, _| console.send_to_incident(|search| RemoveHospital { search, hospital: shown_id }, &()))}>{t!("remove")}</button> })}
                    </div>
                </div>
            </details>
        </div>
    }
}
