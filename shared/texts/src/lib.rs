//! Every text of the screens and of paper, in Czech and English, and numbers as each language
//! writes them.

mod attendance;
mod casualties;
mod changes;
mod coverage;
mod log;
mod marks;
mod places;
mod radio;
mod readiness;
mod skills;
mod tasks;
mod teams;

use std::sync::OnceLock;

pub use casualties::Cells;
pub use fluent_bundle::FluentArgs;
use fluent_bundle::{FluentBundle, FluentResource};
use stopa_domain::{Date, Metres, Timestamp};
use stopa_protocol::{MissingPerson, PlanNotice, Search, Sector, TrackWarning};

/// A language of the screens and of paper. Its methods put values into words.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Deserialize)]
pub enum Language {
    #[default]
    #[serde(rename = "cs")]
    Czech,
    #[serde(rename = "en")]
    English,
}

/// Joins Fluent files of one language. Each holds the texts of one part of the product.
macro_rules! fluent_files {
    (common $language:literal) => {
        fluent_files!($language: "app" "callout" "casualties" "common" "console" "errors" "map"
            "marks"
            "tasks"
            "messages" "operations" "places" "planning" "radio"
            "days")
    };
    (desk $language:literal) => {
        fluent_files!($language: "desk/teams" "desk/paper" "desk/people" "desk/readiness" "desk/record"
            "desk/attendance" "desk/paging"
            "desk/credit"
            "desk/marks"
            "desk/tasks"
            "desk/tables" "desk/tracks"
            "desk/days")
    };
    ($language:literal: $($part:literal)+) => {
        concat!($(include_str!(concat!("../locales/", $language, "/", $part, ".ftl"))),+)
    };
}

/// The Czech and the English texts that no phone shows, once they have been added.
static DESK_TEXTS: OnceLock<[&str; 2]> = OnceLock::new();

/// Adds the texts in the `desk` folders, which no phone shows. A program for the browser that needs
/// them calls this before its first text, and any other is spared their download. Outside a browser
/// they are always there.
pub fn add_desk_texts() {
    DESK_TEXTS.get_or_init(|| [fluent_files!(desk "cs"), fluent_files!(desk "en")]);
}

thread_local! {
    static CZECH: FluentBundle<FluentResource> = bundle(Language::Czech);
    static ENGLISH: FluentBundle<FluentResource> = bundle(Language::English);
}

/// Parses one language's Fluent text, leaving out any entry that cannot be read.
fn bundle(language: Language) -> FluentBundle<FluentResource> {
    if cfg!(not(target_family = "wasm")) {
        add_desk_texts();
    }
    let [czech_desk, english_desk] = DESK_TEXTS.get().copied().unwrap_or_default();
    let source = match language {
        Language::Czech => [fluent_files!(common "cs"), czech_desk].concat(),
        Language::English => [fluent_files!(common "en"), english_desk].concat(),
    };

    let locale = language.code().parse::<unic_langid::LanguageIdentifier>();
    let mut bundle = FluentBundle::new(locale.into_iter().collect());
    bundle.set_use_isolating(false);

    let resource = FluentResource::try_new(source).unwrap_or_else(|(readable, _)| readable);
    bundle.add_resource_overriding(resource);
    bundle
}

/// Returns the text of a key in a language: `text!(language, "page-ticked", count = 3)`.
#[macro_export]
macro_rules! text {
    ($language:expr, $key:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $language.translate(
            &$key,
            &$crate::FluentArgs::from_iter::<[(&str, $crate::Value); _]>([
                $((stringify!($name), $value.into())),*
            ]),
        )
    };
}

/// The value of one of a text's arguments.
pub type Value<'a> = fluent_bundle::FluentValue<'a>;

impl Language {
    /// Returns the language for a tag such as `cs-CZ`. Slovak gets Czech, which Slovaks read with
    /// ease, and any other gets English.
    pub fn of(tag: &str) -> Self {
        if tag.starts_with("cs") || tag.starts_with("sk") {
            Self::Czech
        } else {
            Self::English
        }
    }

    /// Returns the two-letter code of the language.
    pub fn code(self) -> &'static str {
        if self == Self::Czech { "cs" } else { "en" }
    }

    /// Returns the text of a key, or the key itself if it has none. Call it by way of [`text!`].
    pub fn translate(self, key: &str, arguments: &FluentArgs) -> String {
        let bundle = if self == Self::Czech {
            &CZECH
        } else {
            &ENGLISH
        };
        bundle.with(
            |bundle| match bundle.get_message(key).and_then(|message| message.value()) {
                Some(pattern) => bundle
                    .format_pattern(pattern, Some(arguments), &mut Vec::new())
                    .into_owned(),
                None => key.to_owned(),
            },
        )
    }

    /// Returns the name of one value of a set, such as a status: the text of the key `SET-VALUE`.
    pub fn word(self, set: &str, value: impl std::fmt::Display) -> String {
        self.translate(&format!("{set}-{value}"), &FluentArgs::new())
    }

    /// Writes a number with so many decimal places, after a comma in Czech.
    pub fn decimal(self, value: f64, places: usize) -> String {
        // Adding zero turns the -0 of an empty sum into 0.
        let text = format!("{:.places$}", value + 0.0);
        if self == Self::Czech {
            text.replace('.', ",")
        } else {
            text
        }
    }

    /// Writes a distance in metres or kilometres, the more roughly the longer it is.
    pub fn distance(self, Metres(metres): Metres) -> String {
        match metres {
            ..100.0 => format!("{}\u{a0}m", self.decimal(metres, 0)),
            ..995.0 => format!("{}\u{a0}m", (metres / 10.0).round() * 10.0),
            _ => {
                let places = if metres < 20_000.0 { 1 } else { 0 };
                format!("{}\u{a0}km", self.decimal(metres / 1000.0, places))
            }
        }
    }

    /// Writes an area in hectares, with decimals only for a small one.
    pub fn area(self, hectares: f64) -> String {
        let places = match hectares {
            ..0.005 => 0,
            ..1.0 => 2,
            ..10.0 => 1,
            _ => 0,
        };
        format!("{}\u{a0}ha", self.decimal(hectares, places))
    }

    /// Writes a number of hours, or a dash if it is not known.
    pub fn hours(self, hours: Option<f64>) -> String {
        let Some(hours) = hours else {
            return "–".into();
        };
        if hours > 0.0 && hours < 0.1 {
            return format!("<\u{a0}{}\u{a0}h", self.decimal(0.1, 1));
        }
        let has_tenths = hours < 10.0 && hours.fract() > 0.0;
        format!("{}\u{a0}h", self.decimal(hours, usize::from(has_tenths)))
    }

    /// Writes a share from 0 to 1 as a percentage.
    pub fn percent(self, share: f64) -> String {
        let percent = share * 100.0;
        if percent > 0.0 && percent < 0.1 {
            return format!("<\u{a0}{}\u{a0}%", self.decimal(0.1, 1));
        }
        let has_tenths = percent > 0.0 && percent < 9.95;
        format!("{}\u{a0}%", self.decimal(percent, usize::from(has_tenths)))
    }

    /// Returns the text of a warning about an imported track.
    pub fn track_warning(self, warning: TrackWarning) -> String {
        match warning {
            TrackWarning::CutShort => text!(self, "track-cut-short"),
            TrackWarning::PointsSkipped => text!(self, "track-points-skipped"),
            TrackWarning::NoTimes => text!(self, "track-no-times"),
            TrackWarning::NoZone => text!(self, "track-no-zone"),
            TrackWarning::WeekRollover => text!(self, "track-week-rollover"),
            TrackWarning::Twin => text!(self, "track-twin"),
        }
    }

    /// Writes a date as `31. 12. 2027` in Czech, and as `2027-12-31` in English.
    pub fn date(self, day: Date) -> String {
        match self {
            Self::Czech => format!("{}.\u{a0}{}.\u{a0}{}", day.day(), day.month(), day.year()),
            Self::English => day.to_string(),
        }
    }

    /// Returns a search's title. One with none is named after its place, or else after the time
    /// when it was opened. `local` writes a time in the reader's zone.
    pub fn title(self, search: &Search, local: impl Fn(Timestamp) -> String) -> String {
        if !search.details.title.is_empty() {
            search.details.title.clone()
        } else if !search.place_name.is_empty() {
            text!(self, "search-near", place = search.place_name.as_str())
        } else {
            text!(self, "search-of", time = local(search.opened_at))
        }
    }

    /// Writes a sector's area, or a line task's length.
    pub fn size(self, sector: &Sector) -> String {
        match &sector.line_task {
            Some(task) => self.distance(task.length),
            None => self.area(sector.area_ha),
        }
    }

    /// Says how many sectors there are and how large, and how many line tasks beside them.
    pub fn extent<'a>(self, sectors: impl IntoIterator<Item = &'a Sector>) -> String {
        let (lines, areas): (Vec<_>, Vec<_>) = sectors
            .into_iter()
            .partition(|sector| sector.line_task.is_some());
        let mut parts = Vec::new();
        if !areas.is_empty() || lines.is_empty() {
            let area = self.area(areas.iter().map(|sector| sector.area_ha).sum());
            parts.push(text!(
                self,
                "plan-summary",
                count = areas.len(),
                area = area
            ));
        }
        if !lines.is_empty() {
            parts.push(text!(self, "line-task-count", count = lines.len()));
        }
        parts.join(" · ")
    }

    /// Returns the text of a notice on a plan, or `None` for one that is too slight to tell or that
    /// this version does not know.
    pub fn notice(self, notice: &PlanNotice) -> Option<String> {
        /// No sighting is known more exactly than this.
        const SLIGHT_MOVE: Metres = Metres(25.0);
        Some(match *notice {
            PlanNotice::StartMoved { distance } if distance <= SLIGHT_MOVE => return None,
            PlanNotice::StartMoved { distance } => {
                text!(
                    self,
                    "notice-start-moved",
                    distance = self.distance(distance)
                )
            }
            PlanNotice::CircleUnreachable { percent } => {
                text!(self, "notice-unreachable", percent = percent)
            }
            PlanNotice::LeavesRegion { percent } => {
                text!(self, "notice-leaves-region", percent = percent)
            }
            PlanNotice::ElevationGap => text!(self, "notice-elevation-gap"),
            PlanNotice::Unknown => return None,
        })
    }

    /// Writes what is known of a missing person as one paragraph. `local` writes a time in the
    /// reader's zone.
    pub fn person(self, person: &MissingPerson, local: impl Fn(Timestamp) -> String) -> String {
        let labelled = [
            (text!(self, "clothing"), person.clothing.clone()),
            (text!(self, "build"), person.build.clone()),
            (text!(self, "hair"), person.hair.clone()),
            (text!(self, "health"), person.health.clone()),
            (text!(self, "fitness"), person.fitness.clone()),
            (
                text!(self, "missing-since"),
                person.missing_since.map(local).unwrap_or_default(),
            ),
        ];
        let basics = [
            (!person.name.is_empty()).then(|| person.name.clone()),
            person.sex.map(|sex| self.word("sex", sex).to_lowercase()),
            person
                .age
                .map(|years| text!(self, "years-old", count = years)),
            person.height_cm.map(|height| format!("{height}\u{a0}cm")),
        ];
        let basics: Vec<_> = basics.into_iter().flatten().collect();

        let mut parts = vec![basics.join(", ")];
        for (label, value) in labelled {
            if !value.is_empty() {
                parts.push(format!("{label}: {value}"));
            }
        }
        join_parts(parts)
    }
}

/// Joins the parts that are not empty, with a dot between them.
fn join_parts(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    parts.join(" · ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_start_that_has_moved_by_a_few_steps_needs_no_notice() {
        let notice = |metres| {
            let distance = Metres(metres);
            Language::English.notice(&PlanNotice::StartMoved { distance })
        };
        assert_eq!(notice(5.0), None);
        assert!(notice(80.0).unwrap().contains("80"));
    }
}
