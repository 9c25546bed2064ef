//! Garmin's FIT. Stopping the timer ends a segment.

use fitparser::Value;
use fitparser::de::{DecodeOption, FitObject, FitStreamProcessor};
use stopa_domain::Timestamp;

use super::recorder::Recorder;

/// Numbers of messages.
const RECORD: u16 = 20;
const EVENT: u16 = 21;
const FIELD_DESCRIPTION: u16 = 206;
/// The number of this field in every message.
const TIME: u8 = 253;
/// Its seconds count from 31 December 1989. Smaller values than `FIRST_DATE` count from when the device was turned on.
const EPOCH_S: i64 = 631_065_600;
const FIRST_DATE: u32 = 0x1000_0000;

pub fn read(bytes: &[u8], recorder: &mut Recorder) -> Result<(), String> {
    if !matches!(bytes[0], 12 | 14) {
        return Err("its header is damaged".into());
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
    while !rest.is_empty()
        && (!is_closed || (matches!(rest[0], 12 | 14) && rest.get(8..12) == Some(b".FIT")))
    {
        let object;
        (rest, object) = reader
            .deserialize_next(rest)
            .map_err(|_| "it is damaged or cut short")?;
        is_closed = matches!(object, FitObject::Crc(_));
        if is_closed {
            reader.reset();
        }
        let FitObject::DataMessage(message) = object else {
            continue;
        };
        let field = |number: u8| message.fields().get(&number);
        match (field(TIME), message.time_offset()) {
            (Some(&Value::UInt32(time)), _) => seconds = time,
            (_, Some(low_bits)) => {
                seconds = seconds.wrapping_add(u32::from(low_bits).wrapping_sub(seconds) % 32)
            }
            _ => {}
        }
        match (message.global_message_number(), field(0), field(1)) {
            (RECORD, Some(&Value::SInt32(lat)), Some(&Value::SInt32(lon))) => {
                let degrees = |semicircles: i32| f64::from(semicircles) * 180.0 / 2_f64.powi(31);
                let at = (seconds >= FIRST_DATE)
                    .then(|| Timestamp((EPOCH_S + i64::from(seconds)) * 1000));
                recorder.point(Some((degrees(lat), degrees(lon))), at)?;
            }
            // The timer, and "stop" or "stop all".
            (EVENT, Some(Value::Enum(0)), Some(Value::Enum(1 | 4))) => recorder.end_segment(),
            // The reader needs these to get past a developer's fields.
            (FIELD_DESCRIPTION, ..) => drop(reader.decode_message(message)),
            _ => {}
        }
    }
    if is_closed {
        Ok(())
    } else {
        Err("it is cut short".into())
    }
}
