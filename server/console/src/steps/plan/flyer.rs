//! The flyer for the public, and what goes on it.

use stopa_protocol::requests::DownloadFlyer;
use stopa_protocol::{FlyerPart, MissingPerson, Search};
use stopa_ui::controls::{Button, toggles};
use stopa_ui::language::word;
use stopa_ui::{icon, t};
use yew::prelude::*;

use crate::context::ConsoleContext;
use crate::files::on_download;

/// The parts that can be ticked, and the button that prints them. None is ticked at first, so that
/// nothing becomes public by oversight.
#[component]
pub fn Flyer(console: &ConsoleContext) -> Html {
    let ticked = use_state(Vec::<FlyerPart>::new);
    let Some(search) = console.search() else {
        return Html::default();
    };
    let on_toggle = Callback::from({
        let ticked = ticked.clone();
        move |(part, is_on): (FlyerPart, bool)| {
            let mut parts = (*ticked).clone();
            parts.retain(|&other| other != part);
            parts.extend(is_on.then_some(part));
            ticked.set(parts);
        }
    });
    let options = FlyerPart::ALL
        .into_iter()
        .filter(|&part| is_known(part, search))
        .map(|part| (part, word("flyer-part", part), ticked.contains(&part)));
    let words: Vec<_> = ticked.iter().map(FlyerPart::to_string).collect();
    let show = words.join(",");
    let id = search.id;
    let onclick = on_download(console, move |language, utc_offset_minutes| DownloadFlyer {
        search: id,
        show: show.clone(),
        language,
        utc_offset_minutes,
    });
    html! {
        <>
            {toggles(t!("flyer-parts"), options, &on_toggle)}
            <p class="hint">{t!("flyer-hint")}</p>
            <Button label={t!("download-flyer")} icon={icon!("megaphone")}
                disabled={ticked.is_empty()} {onclick} />
        </>
    }
}

/// Returns whether the search has anything to print for `part`.
fn is_known(part: FlyerPart, search: &Search) -> bool {
    let details = &search.details;
    let anyone = |has: fn(&MissingPerson) -> bool| details.persons.values().any(has);
    match part {
        FlyerPart::Photo => anyone(|person| person.photo.is_some()),
        FlyerPart::Name => anyone(|person| !person.name.is_empty()),
        FlyerPart::Age => anyone(|person| person.age.is_some()),
        FlyerPart::Looks => anyone(|person| {
            person.sex.is_some()
                || person.height_cm.is_some()
                || !person.build.is_empty()
                || !person.hair.is_empty()
        }),
        FlyerPart::Clothing => anyone(|person| !person.clothing.is_empty()),
        FlyerPart::Since => anyone(|person| person.missing_since.is_some()),
        FlyerPart::Health => anyone(|person| !person.health.is_empty()),
        FlyerPart::Place => !search.place_name.is_empty(),
        FlyerPart::Description => !details.description.is_empty(),
        FlyerPart::Contact => !details.contact_phone.is_empty(),
        FlyerPart::Appeal => true,
    }
}
