//! START: a pre-sorting in 30 to 60 seconds a person.

use crate::words::words;

words! {
    /// In the order of carrying.
    pub enum Priority {
        Red = "red",
        Yellow = "yellow",
        Green = "green",
        Black = "black",
    }
}

impl Priority {
    /// Dark enough for a label on the map.
    pub fn colour(self) -> &'static str {
        match self {
            Self::Red => "#c40000",
            Self::Yellow => "#a37b00",
            Self::Green => "#00701a",
            Self::Black => "#111111",
        }
    }
}

words! {
    /// Each is put so that yes is the better news.
    pub enum Question {
        Walks = "walks",
        Breathes = "breathes",
        BreathesWithAirwayOpen = "airway",
        RateIsNormal = "rate",
        HasPulseAtWrist = "pulse",
        RefillsIn2Seconds = "refill",
        RespondsToSpeech = "responds",
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Ask(Question),
    Done(Priority),
}

impl Next {
    /// None if there are more answers than questions.
    pub fn after(answers: &[bool]) -> Option<Self> {
        use Question::*;
        answers.iter().try_fold(Self::Ask(Walks), |next, &is_yes| {
            let Self::Ask(question) = next else {
                return None;
            };
            Some(match (question, is_yes) {
                (Walks, true) => Self::Done(Priority::Green),
                (Walks, false) => Self::Ask(Breathes),
                (Breathes, true) => Self::Ask(RateIsNormal),
                (Breathes, false) => Self::Ask(BreathesWithAirwayOpen),
                (BreathesWithAirwayOpen, true) => Self::Done(Priority::Red),
                (BreathesWithAirwayOpen, false) => Self::Done(Priority::Black),
                (RateIsNormal, true) => Self::Ask(HasPulseAtWrist),
                (HasPulseAtWrist, true) => Self::Ask(RefillsIn2Seconds),
                (RefillsIn2Seconds, true) => Self::Ask(RespondsToSpeech),
                (RespondsToSpeech, true) => Self::Done(Priority::Yellow),
                (RateIsNormal | HasPulseAtWrist | RefillsIn2Seconds | RespondsToSpeech, false) => {
                    Self::Done(Priority::Red)
                }
            })
        })
    }

    pub fn priority(self) -> Option<Priority> {
        if let Self::Done(priority) = self {
            Some(priority)
        } else {
            None
        }
    }
}

/// Breaths a minute. Both limits are still normal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(default)]
pub struct BreathingLimits {
    pub slowest: u8,
    pub fastest: u8,
}

impl Default for BreathingLimits {
    /// As START is commonly taught; not confirmed from the procedure's own chart.
    fn default() -> Self {
        Self {
            slowest: 10,
            fastest: 30,
        }
    }
}

impl BreathingLimits {
    pub fn is_normal(self, rate: u8) -> bool {
        (self.slowest..=self.fastest).contains(&rate)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every way through the questions, as "question=answer" up to the colour.
    fn ways(answers: Vec<bool>, told: String) -> Vec<String> {
        match Next::after(&answers).unwrap() {
            Next::Done(priority) => {
                assert_eq!(Next::after(&[answers, vec![true]].concat()), None);
                vec![format!("{told}{priority}")]
            }
            Next::Ask(question) => [(true, '+'), (false, '-')]
                .into_iter()
                .flat_map(|(answer, sign)| {
                    ways(
                        [&answers[..], &[answer]].concat(),
                        format!("{told}{sign}{question} "),
                    )
                })
                .collect(),
        }
    }

    #[test]
    fn every_branch_of_start_ends_in_its_colour() {
        let expected = [
            "+walks green",
            "-walks +breathes +rate +pulse +refill +responds yellow",
            "-walks +breathes +rate +pulse +refill -responds red",
            "-walks +breathes +rate +pulse -refill red",
            "-walks +breathes +rate -pulse red",
            "-walks +breathes -rate red",
            "-walks -breathes +airway red",
            "-walks -breathes -airway black",
        ];
        assert_eq!(ways(Vec::new(), String::new()), expected);
    }

    #[test]
    fn breathing_is_red_only_beyond_its_limits() {
        let of = |limits: BreathingLimits| [9, 10, 30, 31].map(|rate| limits.is_normal(rate));
        assert_eq!(of(BreathingLimits::default()), [false, true, true, false]);
        assert_eq!(
            of(BreathingLimits {
                slowest: 9,
                fastest: 29
            }),
            [true, true, false, false]
        );
    }
}
