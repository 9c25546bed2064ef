//! The fields for a person's skills.

use stopa_protocol::COMMON_SKILLS;
use stopa_ui::controls::{Field, toggles};
use stopa_ui::{language, t};
use yew::prelude::*;

use super::draft::PersonForm;

fn is_common(skill: &str) -> bool {
    COMMON_SKILLS.contains(&skill)
}

/// Draws a chip for each common skill, and a field for the unit's own.
pub fn fields(form: &PersonForm, skills: &[String]) -> Html {
    let chips = COMMON_SKILLS.map(|skill| {
        let is_on = skills.iter().any(|held| held == skill);
        (skill, language::current().skill(skill), is_on)
    });
    let on_toggle = form.on(|person, (skill, is_on): (&'static str, bool)| {
        person.skills.retain(|held| held != skill);
        if is_on {
            person.skills.push(skill.to_owned());
        }
    });

    let mut others = skills.to_vec();
    others.retain(|skill| !is_common(skill));
    // The text stays whole until the server divides it, so that a comma can be typed.
    let on_input = form.on(|person, text: String| {
        person.skills.retain(|held| is_common(held));
        // A common skill's word would leave the field in the middle of typing "medical".
        if is_common(&text) {
            person.skills.push(format!("{text} "));
        } else if !text.is_empty() {
            person.skills.push(text);
        }
    });
    html! {
        <>
            {toggles(t!("skills"), chips, &on_toggle)}
            <Field name="skills" label={t!("other-skills")} value={others.join(", ")} {on_input}
                placeholder={t!("for-example", value = t!("other-skills-example"))} />
        </>
    }
}
