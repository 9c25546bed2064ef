//! Garmin's FIT. Stopping the timer ends a segment.

use fitparser::Value;
use fitparser::de::{DecodeOption, FitObject, FitStreamProcessor};
use stopa_domain::Timestamp;

use super::ContentError;
use super::recorder::Recorder;

// The global numbers of the messages that are read.
const RECORD: u16 = 20;
const EVENT: u16 = 21;
const FIELD_DESCRIPTION: u16 = 206;
/// The number of the time field in every message.
const TIME_FIELD: u8 = 253;
/// The Unix time of 31 December 1989, from which FIT counts its seconds.
const EPOCH_S: i64 = 631_065_600;
/// The smallest time that is a date. Smaller ones count from when the device was turned on.
const MIN_DATE_S: u32 = 0x1000_0000;

/// Whether `bytes` begin with a FIT header.
fn starts_with_header(bytes: &[u8]) -> bool {
    matches!(bytes.first(), Some(12 | 14)) && bytes.get(8..12) == Some(b".FIT")
}

/// Passes the points of a FIT file, or of several in a row, to `recorder`. The caller has checked
/// that bytes 8 to 11 are `.FIT`.
pub fn read(bytes: &[u8], recorder: &mut Recorder) -> Result<(), ContentError> {
    if !starts_with_header(bytes) {
        return Err(ContentError::FitHeaderDamaged);
    }
    let mut bytes = bytes.to_vec();
    // A device fills the size in when it closes the file.
    if bytes[4..8] == [0; 4] {
        bytes[4..8].copy_from_slice(&(u32::MAX / 2).to_le_bytes());
    }
    let mut reader = FitStreamProcessor::new();
    let mut rest = &bytes[..];
    let mut seconds = 0_u32;
    let mut is_closed = false;
    reader.add_option(DecodeOption::SkipHeaderCrcValidation);
    while !rest.is_empty() && (!is_closed || starts_with_header(rest)) {
        let object;
        (rest, object) = reader
            .deserialize_next(rest)
            .map_err(|_| ContentError::FitDamaged)?;
        is_closed = matches!(object, FitObject::Crc(_));
        if is_closed {
            reader.reset();
        }
        let FitObject::DataMessage(message) = object else {
            continue;
        };
        let field = |number: u8| message.fields().get(&number);
        match (field(TIME_FIELD), message.time_offset()) {
            (Some(&Value::UInt32(time)), _) => seconds = time,
            (_, Some(low_bits)) => {
                seconds = seconds.wrapping_add(u32::from(low_bits).wrapping_sub(seconds) % 32)
            }
            _ => {}
        }
        match (message.global_message_number(), field(0), field(1)) {
            (RECORD, Some(&Value::SInt32(lat)), Some(&Value::SInt32(lon))) => {
                let degrees = |semicircles: i32| f64::from(semicircles) * 180.0 / 2_f64.powi(31);
                let at = (seconds >= MIN_DATE_S)
                    .then(|| Timestamp((EPOCH_S + i64::from(seconds)) * 1000));
                recorder.add_point(Some((degrees(lat), degrees(lon))), at)?;
            }
            // The event is the timer's, and its type is "stop" or "stop all".
            (EVENT, Some(Value::Enum(0)), Some(Value::Enum(1 | 4))) => recorder.end_segment(),
            // The reader needs these to get past a developer's fields.
            (FIELD_DESCRIPTION, ..) => drop(reader.decode_message(message)),
            _ => {}
        }
    }
    if is_closed {
        Ok(())
    } else {
        Err(ContentError::FitCutShort)
    }
}
