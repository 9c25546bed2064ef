//! The rules of PEGAS, the Czech emergency services' radio network: addresses, call signs and statuses.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::MarkKind;
use crate::words::words;

pub const DISTRESS: u8 = 9;
/// Danger of explosion, and of poisoning.
pub const DANGERS: [u8; 2] = [28, 29];
const RESERVED: u8 = 19;
/// Common to all services. Those below are the municipal police's, and our default.
const COMMON: RangeInclusive<u8> = 20..=29;
const HIGHEST_STATUS: u8 = 59;
const MOST_OWN: usize = 40;
const LONGEST_STATUS: usize = 24;
const LONGEST_WORD: usize = 16;

/// A terminal's address: three digits each for the regional network, the fleet and the index.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(value_type = String, example = "722 413 150"))]
#[serde(try_from = "String", into = "String")]
pub struct Rfsi(u32);

impl Rfsi {
    pub fn fleet(self) -> u16 {
        (self.0 / 1000 % 1000) as u16
    }

    pub fn index(self) -> u16 {
        (self.0 % 1000) as u16
    }
}

impl std::str::FromStr for Rfsi {
    type Err = RadioError;

    fn from_str(text: &str) -> Result<Self, RadioError> {
        let digits: String = text
            .chars()
            .filter(|&letter| !letter.is_whitespace() && letter != '-')
            .collect();
        let is_whole = digits.len() == 9 && digits.bytes().all(|byte| byte.is_ascii_digit());
        digits
            .parse()
            .ok()
            .filter(|_| is_whole)
            .map(Self)
            .ok_or(RadioError::NotNineDigits)
    }
}

impl std::fmt::Display for Rfsi {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{:03} {:03} {:03}",
            self.0 / 1_000_000,
            self.fleet(),
            self.index()
        )
    }
}

impl TryFrom<String> for Rfsi {
    type Error = RadioError;

    fn try_from(text: String) -> Result<Self, RadioError> {
        text.parse()
    }
}

impl From<Rfsi> for String {
    fn from(address: Rfsi) -> Self {
        address.to_string()
    }
}

words! {
    #[derive(Default)]
    pub enum TerminalKind {
        #[default]
        Handheld = "handheld",
        Vehicle = "vehicle",
        RadioDispatcher = "radio-dispatcher",
        LineDispatcher = "line-dispatcher",
    }
}

words! {
    #[derive(Default)]
    pub enum ChannelKind {
        Talkgroup = "talkgroup",
        Direct = "direct",
        Repeater = "repeater",
        Gateway = "gateway",
        VoiceAddress = "voice-address",
        /// Free text, such as a VHF frequency.
        #[default]
        Other = "other",
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum RadioError {
    #[error("an RFSI address has nine digits")]
    NotNineDigits,
    #[error(
        "the organisation needs a word of up to {LONGEST_WORD} letters, a fleet up to 999, and a range of indexes up to 999 that holds the centre's"
    )]
    Organisation,
    #[error("{0} is outside the organisation's fleet or range")]
    OutOfRange(Rfsi),
    #[error("{0} is kept for the operations centre")]
    Kept(Rfsi),
    #[error("{0} would have the same call sign as another terminal")]
    SameIndex(Rfsi),
    #[error("there can be up to {MOST_OWN} own statuses")]
    TooManyStatuses,
    #[error(
        "status {0} cannot be defined: own numbers go up to {HIGHEST_STATUS}, without 9 and 20 to 29"
    )]
    StatusNumber(u8),
    #[error("status {0} needs a text of up to {LONGEST_STATUS} letters, digits and spaces")]
    StatusText(u8),
}

/// Ranges are a first and a last index.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Organisation {
    pub word: String,
    pub fleet: u16,
    pub range: [u16; 2],
    /// The part that is kept for the operations centre's dispatcher terminals.
    pub centre: Option<[u16; 2]>,
}

impl Organisation {
    pub fn call_sign(&self, address: Rfsi) -> String {
        format!("{} {:03}", self.word.trim(), address.index())
    }

    pub fn check(&self) -> Result<(), RadioError> {
        let [first, last] = self.range;
        let word = self.word.trim();
        let is_sound = is_plain(word, LONGEST_WORD)
            && self.fleet.max(last) <= 999
            && first <= last
            && self
                .centre
                .is_none_or(|[from, to]| [first, from, to, last].is_sorted());
        is_sound.then_some(()).ok_or(RadioError::Organisation)
    }

    pub fn admits(&self, address: Rfsi, kind: TerminalKind) -> Result<(), RadioError> {
        let holds = |[first, last]: [u16; 2]| (first..=last).contains(&address.index());
        if address.fleet() != self.fleet || !holds(self.range) {
            Err(RadioError::OutOfRange(address))
        } else if self.centre.is_some_and(holds)
            && matches!(kind, TerminalKind::Handheld | TerminalKind::Vehicle)
        {
            Err(RadioError::Kept(address))
        } else {
            Ok(())
        }
    }
}

fn is_plain(text: &str, longest: usize) -> bool {
    !text.trim().is_empty()
        && text.chars().count() <= longest
        && text
            .chars()
            .all(|letter| letter.is_alphanumeric() || letter == ' ')
}

/// An organisation's own statuses, by number. One below 20 takes the place of the default.
pub type OwnStatuses = BTreeMap<u8, String>;

pub fn check_statuses(own: &OwnStatuses) -> Result<(), RadioError> {
    if own.len() > MOST_OWN {
        return Err(RadioError::TooManyStatuses);
    }
    own.iter().try_for_each(|(&code, text)| match code {
        _ if code > HIGHEST_STATUS || code == DISTRESS || COMMON.contains(&code) => {
            Err(RadioError::StatusNumber(code))
        }
        _ if !is_plain(text, LONGEST_STATUS) => Err(RadioError::StatusText(code)),
        _ => Ok(()),
    })
}

/// The numbers that can be sent.
pub fn status_codes(own: &OwnStatuses) -> impl Iterator<Item = u8> {
    (0..=HIGHEST_STATUS)
        .filter(|code| own.contains_key(code) || (code <= COMMON.end() && *code != RESERVED))
}

/// What a status puts on the map.
pub fn status_mark(code: u8) -> Option<MarkKind> {
    (code == DISTRESS)
        .then_some(MarkKind::Sos)
        .or(DANGERS.contains(&code).then_some(MarkKind::Hazard))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn organisation() -> Organisation {
        Organisation {
            word: "MP".into(),
            fleet: 413,
            range: [50, 849],
            centre: Some([50, 99]),
        }
    }

    #[test]
    fn an_address_is_nine_digits_and_gives_the_call_sign() {
        for text in ["722 413 150", "722413150", " 722-413-150\u{a0}"] {
            assert_eq!(organisation().call_sign(text.parse().unwrap()), "MP 150");
        }
        assert_eq!(
            organisation().call_sign("722413050".parse().unwrap()),
            "MP 050"
        );
        assert_eq!(
            "002003004".parse::<Rfsi>().unwrap().to_string(),
            "002 003 004"
        );
        for text in ["", "72241315", "7224131500", "+22413150", "722 413 15O"] {
            assert_eq!(
                text.parse::<Rfsi>(),
                Err(RadioError::NotNineDigits),
                "{text}"
            );
        }
    }

    #[test]
    fn the_range_and_the_centres_part_hold_to_their_ends() {
        let verdict = |text: &str, kind| match organisation().admits(text.parse().unwrap(), kind) {
            Ok(()) => "ok",
            Err(RadioError::Kept(_)) => "kept",
            Err(_) => "out",
        };
        let of = |kind| {
            [49, 50, 99, 100, 849, 850].map(|index| verdict(&format!("722413{index:03}"), kind))
        };
        for kind in [TerminalKind::Handheld, TerminalKind::Vehicle] {
            assert_eq!(of(kind), ["out", "kept", "kept", "ok", "ok", "out"]);
        }
        assert_eq!(
            of(TerminalKind::LineDispatcher),
            ["out", "ok", "ok", "ok", "ok", "out"]
        );
        assert_eq!(verdict("722414150", TerminalKind::Handheld), "out");
        assert_eq!(organisation().check(), Ok(()));
        for unsound in [
            Organisation {
                word: " ".into(),
                ..organisation()
            },
            Organisation {
                fleet: 1000,
                ..organisation()
            },
            Organisation {
                range: [50, 1000],
                ..organisation()
            },
            Organisation {
                centre: Some([49, 99]),
                ..organisation()
            },
            Organisation {
                range: [9, 8],
                centre: None,
                ..organisation()
            },
        ] {
            assert_eq!(
                unsound.check(),
                Err(RadioError::Organisation),
                "{unsound:?}"
            );
        }
    }

    #[test]
    fn own_statuses_keep_to_their_numbers_length_and_count() {
        let check = |code, text: &str| check_statuses(&[(code, text.into())].into());
        for code in [0, 19, 30, 59] {
            assert_eq!(check(code, &"ž".repeat(24)), Ok(()));
        }
        for code in [9, 20, 29, 60] {
            assert_eq!(
                check(code, "Pes značí"),
                Err(RadioError::StatusNumber(code))
            );
        }
        for text in ["", "  ", "Pes značí!", &"a".repeat(25)] {
            assert_eq!(check(30, text), Err(RadioError::StatusText(30)));
        }
        let many = |count| {
            (30..60)
                .chain(0..9)
                .chain(10..20)
                .take(count)
                .map(|code| (code, "A 1".into()))
                .collect()
        };
        assert_eq!(
            [40, 41].map(|count| check_statuses(&many(count))),
            [Ok(()), Err(RadioError::TooManyStatuses)]
        );
        let codes = |own: OwnStatuses| status_codes(&own).collect::<Vec<_>>();
        assert_eq!(codes([].into()), (0..19).chain(20..30).collect::<Vec<_>>());
        assert_eq!(
            codes([(19, "A".into()), (45, "B".into())].into()),
            (0..30).chain([45]).collect::<Vec<_>>()
        );
    }
}
