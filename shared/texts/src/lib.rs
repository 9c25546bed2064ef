//! Every text of the screens and of paper, in Czech and English, and numbers as each language writes them.

mod casualties;
mod log;
mod places;
mod radio;
mod readiness;

pub use casualties::Cells;
pub use fluent_bundle::FluentArgs;
use fluent_bundle::{FluentBundle, FluentResource};
use stopa_domain::{Date, Metres, Timestamp};
use stopa_protocol::{MissingPerson, PlanNotice, Search, Sector, TrackWarning};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Deserialize)]
pub enum Language {
    #[default]
    #[serde(rename = "cs")]
    Czech,
    #[serde(rename = "en")]
    English,
}

thread_local! {
    static CZECH: FluentBundle<FluentResource> = bundle(Language::Czech, include_str!("../locales/cs.ftl"));
    static ENGLISH: FluentBundle<FluentResource> = bundle(Language::English, include_str!("../locales/en.ftl"));
}

fn bundle(language: Language, source: &str) -> FluentBundle<FluentResource> {
    let mut bundle = FluentBundle::new(
        language
            .code()
            .parse::<unic_langid::LanguageIdentifier>()
            .into_iter()
            .collect(),
    );
    bundle.set_use_isolating(false);
    bundle.add_resource_overriding(
        FluentResource::try_new(source.to_owned()).unwrap_or_else(|(readable, _)| readable),
    );
    bundle
}

/// The text of a key: `text!(language, "page-ticked", count = 3)`.
#[macro_export]
macro_rules! text {
    ($language:expr, $key:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $language.translate(&$key, &$crate::FluentArgs::from_iter::<[(&str, $crate::Value); _]>([$((stringify!($name), $value.into())),*]))
    };
}

pub type Value<'a> = fluent_bundle::FluentValue<'a>;

impl Language {
    /// For a language tag such as `cs-CZ`. Slovaks read Czech with ease.
    pub fn of(tag: &str) -> Self {
        if tag.starts_with("cs") || tag.starts_with("sk") {
            Self::Czech
        } else {
            Self::English
        }
    }

    pub fn code(self) -> &'static str {
        if self == Self::Czech { "cs" } else { "en" }
    }

    /// Use [`text!`].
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

    /// The name of one of a set, such as a status.
    pub fn word(self, set: &str, value: impl std::fmt::Display) -> String {
        self.translate(&format!("{set}-{value}"), &FluentArgs::new())
    }

    pub fn decimal(self, value: f64, places: usize) -> String {
        // Adding zero turns the -0 of an empty sum into 0.
        let text = format!("{:.places$}", value + 0.0);
        if self == Self::Czech {
            text.replace('.', ",")
        } else {
            text
        }
    }

    pub fn distance(self, Metres(metres): Metres) -> String {
        match metres {
            ..100.0 => format!("{}\u{a0}m", self.decimal(metres, 0)),
            ..995.0 => format!("{}\u{a0}m", (metres / 10.0).round() * 10.0),
            _ => format!(
                "{}\u{a0}km",
                self.decimal(metres / 1000.0, usize::from(metres < 20_000.0))
            ),
        }
    }

    pub fn area(self, hectares: f64) -> String {
        format!(
            "{}\u{a0}ha",
            self.decimal(
                hectares,
                usize::from(hectares < 10.0) + usize::from(hectares < 1.0)
            )
        )
    }

    /// A dash where they are not known.
    pub fn hours(self, hours: Option<f64>) -> String {
        match hours {
            None => "–".into(),
            Some(little) if little > 0.0 && little < 0.1 => {
                format!("<\u{a0}{}\u{a0}h", self.decimal(0.1, 1))
            }
            Some(hours) => format!(
                "{}\u{a0}h",
                self.decimal(hours, usize::from(hours < 10.0 && hours.fract() > 0.0))
            ),
        }
    }

    /// Of a share from 0 to 1.
    pub fn percent(self, share: f64) -> String {
        match share * 100.0 {
            little if little > 0.0 && little < 0.1 => {
                format!("<\u{a0}{}\u{a0}%", self.decimal(0.1, 1))
            }
            percent => format!(
                "{}\u{a0}%",
                self.decimal(percent, usize::from(percent > 0.0 && percent < 9.95))
            ),
        }
    }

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

    pub fn date(self, day: Date) -> String {
        match self {
            Self::Czech => format!("{}.\u{a0}{}.\u{a0}{}", day.day(), day.month(), day.year()),
            Self::English => day.to_string(),
        }
    }

    /// A search needs no name, so one is made from when it began. `local` writes a time in the reader's zone.
    pub fn title(self, search: &Search, local: impl Fn(Timestamp) -> String) -> String {
        let own = Some(search.details.title.clone()).filter(|title| !title.is_empty());
        own.unwrap_or_else(|| text!(self, "search-of", time = local(search.opened_at)))
    }

    /// A sector's area, or a line task's length.
    pub fn size(self, sector: &Sector) -> String {
        sector.line_task.as_ref().map_or_else(
            || self.area(sector.area_ha),
            |task| self.distance(task.length),
        )
    }

    pub fn notice(self, notice: &PlanNotice) -> Option<String> {
        Some(match *notice {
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

    /// What is known of someone, in one paragraph.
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
            Some(person.name.clone()).filter(|name| !name.is_empty()),
            person.sex.map(|sex| self.word("sex", sex).to_lowercase()),
            person
                .age
                .map(|years| text!(self, "years-old", count = years)),
            person.height_cm.map(|height| format!("{height}\u{a0}cm")),
        ];
        let details = labelled
            .into_iter()
            .filter(|(_, value)| !value.is_empty())
            .map(|(label, value)| format!("{label}: {value}"));
        let parts = [basics.into_iter().flatten().collect::<Vec<_>>().join(", ")]
            .into_iter()
            .chain(details);
        parts
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(" · ")
    }
}
