//! The rules of PEGAS, the Czech emergency services' radio network: addresses, call signs and
//! statuses.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::MarkKind;
use crate::words::words;

/// The status that is an SOS.
pub const DISTRESS: u8 = 9;
/// The statuses for danger of explosion and for danger of poisoning.
pub const DANGERS: [u8; 2] = [28, 29];
/// A status that has no default text, and can be sent only if the organisation defines it.
const RESERVED_STATUS: u8 = 19;
/// The statuses that all services share. Those below are the municipal police's, and our default.
const COMMON_STATUSES: RangeInclusive<u8> = 20..=29;
const MAX_STATUS: u8 = 59;
/// How many statuses an organisation may define.
const MAX_OWN_STATUSES: usize = 40;
const MAX_STATUS_CHARS: usize = 24;
/// The limit on the word with which call signs begin.
const MAX_WORD_CHARS: usize = 16;

/// The address of a radio terminal on PEGAS, the Czech emergency services' network: three digits
/// each for the regional network, the fleet and the index.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[cfg_attr(feature = "openapi", schema(value_type = String, example = "722 413 150"))]
#[serde(try_from = "String", into = "String")]
pub struct Rfsi(u32);

impl Rfsi {
    /// Returns the middle three digits.
    pub fn fleet(self) -> u16 {
        (self.0 / 1000 % 1000) as u16
    }

    /// Returns the last three digits, which also end the call sign.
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
        if digits.len() != 9 || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(RadioError::NotNineDigits);
        }
        digits
            .parse()
            .map(Self)
            .map_err(|_| RadioError::NotNineDigits)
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
    /// The kind of a radio terminal. Only the two kinds of dispatcher may have the indexes that are
    /// kept for the operations centre.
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
    /// The kind of a radio channel. With `other`, the channel's number is free text, such as a VHF
    /// frequency.
    #[derive(Default)]
    pub enum ChannelKind {
        Talkgroup = "talkgroup",
        Direct = "direct",
        Repeater = "repeater",
        Gateway = "gateway",
        VoiceAddress = "voice-address",
        /// A channel that is named by free text, such as a VHF frequency.
        #[default]
        Other = "other",
    }
}

/// A way in which an address, the register of terminals or a status breaks the network's rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum RadioError {
    #[error("an RFSI address has nine digits")]
    NotNineDigits,
    #[error(
        "the organisation needs a word of up to {MAX_WORD_CHARS} letters, a fleet up to 999, and a range of indexes up to 999 that holds the centre's"
    )]
    Organisation,
    #[error("{0} is outside the organisation's fleet or range")]
    OutOfRange(Rfsi),
    #[error("{0} is kept for the operations centre")]
    Kept(Rfsi),
    #[error("{0} would have the same call sign as another terminal")]
    SameIndex(Rfsi),
    #[error("there can be up to {MAX_OWN_STATUSES} own statuses")]
    TooManyStatuses,
    #[error(
        "status {0} cannot be defined: own numbers go up to {MAX_STATUS}, without 9 and 20 to 29"
    )]
    StatusNumber(u8),
    #[error("status {0} needs a text of up to {MAX_STATUS_CHARS} letters, digits and spaces")]
    StatusText(u8),
}

/// An organisation's call signs and addresses on the radio network.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Organisation {
    /// The word with which its call signs begin, such as `MP`.
    pub word: String,
    /// The middle three digits of its terminals' addresses.
    pub fleet: u16,
    /// The first and the last index that its terminals may have.
    pub range: [u16; 2],
    /// The first and the last index that are kept for the operations centre's dispatcher terminals,
    /// if any are.
    pub centre: Option<[u16; 2]>,
}

impl Organisation {
    /// Returns a terminal's call sign: the organisation's word and the address's index.
    pub fn call_sign(&self, address: Rfsi) -> String {
        format!("{} {:03}", self.word.trim(), address.index())
    }

    /// Checks the word, the fleet and the ranges against the network's rules.
    pub fn check(&self) -> Result<(), RadioError> {
        let [first, last] = self.range;
        let word = self.word.trim();
        let is_valid = is_plain_text(word, MAX_WORD_CHARS)
            && self.fleet.max(last) <= 999
            && first <= last
            && self
                .centre
                .is_none_or(|[from, to]| [first, from, to, last].is_sorted());
        if is_valid {
            Ok(())
        } else {
            Err(RadioError::Organisation)
        }
    }

    /// Checks that a terminal of this kind may have this address in the organisation.
    pub fn admits(&self, address: Rfsi, kind: TerminalKind) -> Result<(), RadioError> {
        let contains_address = |[first, last]: [u16; 2]| (first..=last).contains(&address.index());
        if address.fleet() != self.fleet || !contains_address(self.range) {
            Err(RadioError::OutOfRange(address))
        } else if self.centre.is_some_and(contains_address)
            && matches!(kind, TerminalKind::Handheld | TerminalKind::Vehicle)
        {
            Err(RadioError::Kept(address))
        } else {
            Ok(())
        }
    }
}

/// Returns whether `text` is not blank, and has up to `max_chars` letters, digits and spaces.
fn is_plain_text(text: &str, max_chars: usize) -> bool {
    !text.trim().is_empty()
        && text.chars().count() <= max_chars
        && text
            .chars()
            .all(|letter| letter.is_alphanumeric() || letter == ' ')
}

/// The texts of an organisation's own statuses, by number. One below 20 takes the place of the
/// default.
pub type OwnStatuses = BTreeMap<u8, String>;

/// Checks the count, the numbers and the texts of an organisation's own statuses.
pub fn check_statuses(statuses: &OwnStatuses) -> Result<(), RadioError> {
    if statuses.len() > MAX_OWN_STATUSES {
        return Err(RadioError::TooManyStatuses);
    }
    for (&code, text) in statuses {
        if code > MAX_STATUS || code == DISTRESS || COMMON_STATUSES.contains(&code) {
            return Err(RadioError::StatusNumber(code));
        }
        if !is_plain_text(text, MAX_STATUS_CHARS) {
            return Err(RadioError::StatusText(code));
        }
    }
    Ok(())
}

/// Returns the numbers of all statuses that can be sent, built in or the organisation's own.
pub fn status_codes(statuses: &OwnStatuses) -> impl Iterator<Item = u8> {
    (0..=MAX_STATUS).filter(|code| {
        let is_built_in = code <= COMMON_STATUSES.end() && *code != RESERVED_STATUS;
        is_built_in || statuses.contains_key(code)
    })
}

/// Returns the mark that a status puts on the map, if it puts one there.
pub fn status_mark(code: u8) -> Option<MarkKind> {
    if code == DISTRESS {
        Some(MarkKind::Sos)
    } else if DANGERS.contains(&code) {
        Some(MarkKind::Hazard)
    } else {
        None
    }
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
        let verdicts = |kind| {
            [49, 50, 99, 100, 849, 850].map(|index| verdict(&format!("722413{index:03}"), kind))
        };
        for kind in [TerminalKind::Handheld, TerminalKind::Vehicle] {
            assert_eq!(verdicts(kind), ["out", "kept", "kept", "ok", "ok", "out"]);
        }
        assert_eq!(
            verdicts(TerminalKind::LineDispatcher),
            ["out", "ok", "ok", "ok", "ok", "out"]
        );
        assert_eq!(verdict("722414150", TerminalKind::Handheld), "out");
        assert_eq!(organisation().check(), Ok(()));
        for invalid in [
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
                invalid.check(),
                Err(RadioError::Organisation),
                "{invalid:?}"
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
        let codes = |statuses: OwnStatuses| status_codes(&statuses).collect::<Vec<_>>();
        assert_eq!(codes([].into()), (0..19).chain(20..30).collect::<Vec<_>>());
        assert_eq!(
            codes([(19, "A".into()), (45, "B".into())].into()),
            (0..30).chain([45]).collect::<Vec<_>>()
        );
    }
}
