//! The protocol of OwnTracks in its HTTP mode.

use serde_json::Value;
use stopa_domain::Position;

use crate::tracking::protocols::{TrackerFix, number, unix_time};

/// Returns whether the app has an encryption key set, so that none of its messages can be read.
pub fn is_encrypted(body: &[u8]) -> bool {
    serde_json::from_slice::<Value>(body).is_ok_and(|message| message["_type"] == "encrypted")
}

/// Returns the fix of a location message, and `None` for every other message. Those are no error,
/// because the app would send a refused one again for ever, and nothing after it.
pub fn parse(body: &[u8]) -> Option<TrackerFix> {
    let message = serde_json::from_slice::<Value>(body)
        .ok()
        .filter(|message| message["_type"] == "location")?;
    let position = Position::new(number(&message["lat"])?, number(&message["lon"])?).ok()?;
    let at = number(&message["tst"]).map(unix_time);
    TrackerFix::new(position, number(&message["acc"]), at)
}

#[cfg(test)]
mod tests {
    use stopa_domain::{Metres, Timestamp};

    use super::*;

    #[test]
    fn only_a_location_is_a_fix() {
        let message = |kind| {
            format!(
                r#"{{"_type":"{kind}","lat":50.5,"lon":15.25,"acc":12,
                    "tst":1800000000,"tid":"JJ"}}"#
            )
        };
        let position = Position::new(50.5, 15.25).unwrap();
        let at = Some(Timestamp(1_800_000_000_000));
        assert_eq!(
            parse(message("location").as_bytes()),
            Some(TrackerFix {
                position,
                accuracy: Some(Metres(12.0)),
                at
            })
        );
        assert_eq!(parse(message("waypoint").as_bytes()), None);
        assert_eq!(parse(b""), None);
    }

    #[test]
    fn an_encrypted_message_is_told_from_others() {
        assert!(is_encrypted(br#"{"_type":"encrypted","data":"c2VjcmV0"}"#));
        assert!(!is_encrypted(br#"{"_type":"lwt"}"#));
        assert!(!is_encrypted(b"encrypted"));
    }
}
