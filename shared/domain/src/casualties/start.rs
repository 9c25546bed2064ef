//! START, the triage that sorts casualties by yes-or-no questions in 30 to 60 seconds a person.

use crate::words::words;

words! {
    /// A casualty's triage colour. The values are in the order in which casualties are carried, the
    /// most urgent first.
    pub enum Priority {
        Red = "red",
        Yellow = "yellow",
        Green = "green",
        Black = "black",
    }
}

impl Priority {
    /// Returns the colour as `#rrggbb`, dark enough for a label on the map.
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
    /// One of START's questions. Each is put so that yes is the better news.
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

/// The next step of a START triage: a question to ask, or the result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TriageStep {
    Ask(Question),
    Done(Priority),
}

impl TriageStep {
    /// Returns the step that follows these answers, or `None` if there are more answers than
    /// questions.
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

    /// Returns the result, or `None` while there is a question to ask.
    pub fn priority(self) -> Option<Priority> {
        if let Self::Done(priority) = self {
            Some(priority)
        } else {
            None
        }
    }
}

/// The range of breathing rates that START triage counts as normal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(default)]
pub struct BreathingLimits {
    /// The lowest rate that is still normal, in breaths a minute.
    pub slowest: u8,
    /// The highest rate that is still normal, in breaths a minute.
    pub fastest: u8,
}

impl Default for BreathingLimits {
    /// Returns the limits as START is commonly taught. They have not been confirmed from the
    /// procedure's own chart.
    fn default() -> Self {
        Self {
            slowest: 10,
            fastest: 30,
        }
    }
}

impl BreathingLimits {
    /// Returns whether `rate`, in breaths a minute, is within the limits.
    pub fn is_normal(self, rate: u8) -> bool {
        (self.slowest..=self.fastest).contains(&rate)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns every path through the questions, each as its questions with `+` for yes and `-` for
    /// no, and then the colour.
    fn paths(answers: Vec<bool>, prefix: String) -> Vec<String> {
        match TriageStep::after(&answers).unwrap() {
            TriageStep::Done(priority) => {
                assert_eq!(TriageStep::after(&[answers, vec![true]].concat()), None);
                vec![format!("{prefix}{priority}")]
            }
            TriageStep::Ask(question) => [(true, '+'), (false, '-')]
                .into_iter()
                .flat_map(|(answer, sign)| {
                    paths(
                        [&answers[..], &[answer]].concat(),
                        format!("{prefix}{sign}{question} "),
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
        assert_eq!(paths(Vec::new(), String::new()), expected);
    }

    #[test]
    fn breathing_is_red_only_beyond_its_limits() {
        let verdicts = |limits: BreathingLimits| [9, 10, 30, 31].map(|rate| limits.is_normal(rate));
        assert_eq!(
            verdicts(BreathingLimits::default()),
            [false, true, true, false]
        );
        assert_eq!(
            verdicts(BreathingLimits {
                slowest: 9,
                fastest: 29
            }),
            [true, true, false, false]
        );
    }
}
