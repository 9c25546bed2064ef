//! Hospitals, and how full they are.

use stopa_domain::casualties::{Care, Speciality};
use stopa_protocol::{Hospital, IncidentReport};
use stopa_ui::controls::{Field, setter, toggles};
use stopa_ui::language::word;
use stopa_ui::{browser, t};
use yew::prelude::*;

use crate::desk::Desk;
use crate::steps::number_field;

pub fn view(desk: &Desk, report: &IncidentReport) -> Html {
    let row = |hospital: &Hospital| {
        let taken: Vec<_> = Care::ALL
            .iter()
            .map(|&care| report.taken(hospital.id, care))
            .collect();
        html! { <HospitalForm key={hospital.id.to_string()} desk={desk.clone()} saved={Some(hospital.clone())} {taken} /> }
    };
    html! {
        <div class="stack hospitals">
            <p class="hint" key="hint">{t!("hospitals-hint")}</p>
            <div class="stack" key="all">{for report.scene.hospitals.iter().map(row)}</div>
            <HospitalForm key="new" desk={desk.clone()} saved={None} taken={Vec::new()} />
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    desk: Desk,
    /// None for a new one.
    saved: Option<Hospital>,
    /// For each kind of care.
    taken: Vec<u16>,
}

#[component]
fn HospitalForm(Props { desk, saved, taken }: &Props) -> Html {
    let draft = use_state(|| None::<Hospital>);
    let new_id = use_state(browser::new_id);
    let id = *new_id;
    let is_added = desk
        .incident
        .iter()
        .flat_map(|report| &report.scene.hospitals)
        .any(|own| own.id == id);
    use_effect_with((is_added, new_id.setter()), |(is_added, id)| {
        is_added.then(|| id.set(browser::new_id())).unwrap_or(())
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
        |(is_saved, draft)| is_saved.then(|| draft.set(None)).unwrap_or(()),
    );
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
    let whole = |number: Option<f64>| number.unwrap_or(0.0) as u16;
    let places = |&care: &Care| {
        let on_number = edit(&draft, &shown, move |own, number| {
            _ = own.places.insert(care, whole(number))
        });
        number_field(
            desk,
            care.as_str(),
            word("care", care),
            shown.places.get(&care).copied().map(f64::from),
            0.0..=999.0,
            on_number,
        )
    };
    let load = Care::ALL.iter().zip(taken).map(|(care, &taken)| {
        let offered = saved.iter().filter_map(|own| own.places.get(care)).sum::<u16>();
        html! { <span class={classes!("badge", (taken > offered).then_some("declined"))}>{format!("{} {taken}/{offered}", word("care", care))}</span> }
    });
    let specialities = Speciality::ALL.iter().map(|&own| {
        (
            own,
            word("speciality", own),
            shown.specialities.contains(&own),
        )
    });
    let on_speciality = edit(
        &draft,
        &shown,
        |own, (toggled, is_on): (Speciality, bool)| {
            own.specialities.retain(|&other| other != toggled);
            own.specialities.extend(is_on.then_some(toggled));
        },
    );
    let hospital = shown.clone();
    let route = format!("/hospitals/{}", shown.id);
    html! {
        <div class="card stack">
            <div class="row" hidden={saved.is_none()}><strong class="wide">{saved.as_ref().map(|own| own.name.clone())}</strong>{for load}</div>
            <details>
                <summary>{if saved.is_some() { t!("change-hospital") } else { t!("add-hospital") }}</summary>
                <div class="stack">
                    <div class="row fields">
                        <Field name="hospital" label={t!("hospital")} value={shown.name.clone()} on_input={edit(&draft, &shown, |own, name| own.name = name)} />
                        <div class="narrow">
                            {number_field(desk, "minutes", t!("minutes-away"), Some(shown.minutes_away.into()).filter(|&own| own > 0.0), 0.0..=999.0, edit(&draft, &shown, move |own, number| own.minutes_away = whole(number)))}
                        </div>
                    </div>
                    <div class="row fields">{for Care::ALL.iter().map(places)}</div>
                    {toggles(t!("speciality"), specialities, &on_speciality)}
                    <div class="actions">
                        <button class="primary" onclick={desk.on(move |desk, _| desk.amend("PUT", "/hospitals", &hospital))}>{t!("save")}</button>
                        {saved.is_some().then(|| html! { <button onclick={desk.on(move |desk, _| desk.amend("DELETE", &route, &()))}>{t!("remove")}</button> })}
                    </div>
                </div>
            </details>
        </div>
    }
}
