//! The OsmAnd protocol: parameters in the query or a form, or the JSON of Traccar Client 9.

use std::collections::HashMap;

use serde_json::Value;
use stopa_domain::{Position, Timestamp};
use url::form_urlencoded;

use crate::tracking::protocols::{Sos, TrackerFix, number, unix_time};

/// What one request says.
pub struct OsmandMessage {
    /// The tracker's secret.
    pub device_id: String,
    /// The fix, if there is one. The error says what cannot be read.
    pub fix: Result<Option<TrackerFix>, String>,
    pub sos: Option<Sos>,
}

/// Parses a request's query and body. A parameter in the body wins over the same in the query.
pub fn parse(query: &str, body: &[u8]) -> OsmandMessage {
    let mut fields: HashMap<String, String> = form_urlencoded::parse(query.as_bytes())
        .into_owned()
        .collect();
    if let Ok(json @ Value::Object(_)) = serde_json::from_slice(body) {
        add_json_fields(&mut fields, &json);
    } else {
        fields.extend(form_urlencoded::parse(body).into_owned());
    }

    let field = |name: &str| {
        fields
            .get(name)
            .map(|value| value.trim())
            .filter(|value| !value.is_empty())
    };
    let device_id = field("id").or(field("deviceid")).unwrap_or_default();
    OsmandMessage {
        device_id: device_id.to_owned(),
        fix: parse_fix(field),
        sos: parse_sos(field),
    }
}

/// Adds the values in Traccar Client's JSON, under the names that the parameters have.
fn add_json_fields(fields: &mut HashMap<String, String>, json: &Value) {
    let location = &json["location"];
    let coords = &location["coords"];
    let values = [
        ("deviceid", &json["device_id"]),
        ("lat", &coords["latitude"]),
        ("lon", &coords["longitude"]),
        ("accuracy", &coords["accuracy"]),
        ("timestamp", &location["timestamp"]),
        ("alarm", &json["alarm"]),
        ("alarm", &location["alarm"]),
        ("alarm", &location["extras"]["alarm"]),
    ];
    for (name, value) in values {
        if let Some(text) = value.as_str() {
            fields.insert(name.to_owned(), text.to_owned());
        } else if let Some(number) = number(value) {
            fields.insert(name.to_owned(), number.to_string());
        }
    }
}

/// Returns the SOS if the alarms include one. A bad position or time is left out, because it must
/// not cost the SOS.
fn parse_sos<'a>(field: impl Fn(&str) -> Option<&'a str>) -> Option<Sos> {
    let is_sos = field("alarm")?
        .split(',')
        .any(|alarm| alarm.trim().eq_ignore_ascii_case("sos"));
    if !is_sos {
        return None;
    }

    let at = field("timestamp").and_then(parse_time);
    let without_time = |name: &str| field(name).filter(|_| name != "timestamp");
    let timeless_fix = parse_fix(without_time).ok().flatten();
    Some(Sos {
        fix: timeless_fix.map(|fix| TrackerFix { at, ..fix }),
        at,
    })
}

/// Returns the fix, or `None` if the tracker has none. The error says what cannot be read.
fn parse_fix<'a>(field: impl Fn(&str) -> Option<&'a str>) -> Result<Option<TrackerFix>, String> {
    if matches!(field("valid"), Some("false" | "0")) {
        return Ok(None);
    }
    let pair = field("lat")
        .zip(field("lon"))
        .map(|(lat, lon)| format!("{},{}", lat.replace(',', "."), lon.replace(',', ".")));
    let Some(pair) = pair.as_deref().or(field("location")) else {
        return Ok(None);
    };

    let position = pair
        .parse::<Position>()
        .map_err(|error| error.to_string())?;
    let at = field("timestamp")
        .map(|text| parse_time(text).ok_or_else(|| format!("\"{text}\" is not a time")))
        .transpose()?;
    let accuracy = field("accuracy").and_then(|text| text.parse().ok());
    Ok(TrackerFix::new(position, accuracy, at))
}

/// Parses a Unix time or an ISO 8601 one. A time with no zone is in UTC.
fn parse_time(text: &str) -> Option<Timestamp> {
    let zoneless = || {
        text.parse::<jiff::civil::DateTime>()
            .and_then(|time| jiff::tz::TimeZone::UTC.to_timestamp(time))
    };
    // A plus that was not escaped arrives as a space.
    let with_plus = || text.replace(' ', "+").parse();
    match text.parse::<f64>() {
        Ok(count) => count.is_finite().then(|| unix_time(count)),
        Err(_) => text
            .parse()
            .or_else(|_| with_plus())
            .or_else(|_| zoneless())
            .ok()
            .map(|time| Timestamp(time.as_millisecond())),
    }
}

#[cfg(test)]
mod tests {
    use stopa_domain::Metres;

    use super::*;

    #[test]
    fn each_form_gives_the_same_fix() {
        let json = r#"{"location":{"timestamp":"2027-01-15T08:00:00.000Z",
            "coords":{"latitude":50.5,"longitude":15.25,"accuracy":4},
            "battery":{"level":1}},"device_id":"abc"}"#;
        for (query, body) in [
            (
                "id=abc&lat=50.5&lon=15.25&accuracy=4&timestamp=1800000000&hdop=1&speed=",
                "",
            ),
            (
                "deviceid=abc&location=50.5,15.25&accuracy=4&timestamp=1800000000000",
                "",
            ),
            (
                "id=abc&lat=50,5&lon=15,25&accuracy=4&timestamp=2027-01-15T09:00:00+01:00",
                "",
            ),
            (
                "",
                "id=abc&lat=50.5&lon=15.25&accuracy=4&timestamp=2027-01-15+08%3A00%3A00",
            ),
            ("", json),
        ] {
            let message = parse(query, body.as_bytes());
            let expected = TrackerFix {
                position: Position::new(50.5, 15.25).unwrap(),
                accuracy: Some(Metres(4.0)),
                at: Some(Timestamp(1_800_000_000_000)),
            };
            assert_eq!(message.device_id, "abc", "{query}{body}");
            assert_eq!(message.fix, Ok(Some(expected)), "{query}{body}");
        }
    }

    #[test]
    fn no_fix_is_no_error_but_nonsense_is() {
        for query in ["id=a", "id=a&lat=0&lon=0", "id=a&lat=50&lon=15&valid=false"] {
            assert_eq!(parse(query, b"").fix, Ok(None));
        }
        let error = |query| parse(query, b"").fix.unwrap_err();
        assert!(error("id=a&lat={0}&lon={1}").contains("{0}"));
        assert!(error("id=a&lat=50&lon=15&timestamp=NaN").contains("not a time"));
    }

    #[test]
    fn an_sos_is_read_in_each_form() {
        for (query, body) in [
            ("id=a&alarm=sos", ""),
            ("", "id=a&alarm=SOS"),
            ("id=a&alarm=lowBattery,sos", ""),
            (
                "",
                r#"{"device_id":"a","location":{"extras":{"alarm":"sos"}}}"#,
            ),
            (
                "",
                r#"{"device_id":"a","location":{"alarm":"sos","extras":{}}}"#,
            ),
        ] {
            assert_eq!(
                parse(query, body.as_bytes()).sos,
                Some(Sos {
                    fix: None,
                    at: None
                }),
                "{query}{body}"
            );
        }
        for query in ["id=a", "id=a&alarm=", "id=a&alarm=lowBattery"] {
            assert_eq!(parse(query, b"").sos, None, "{query}");
        }
    }

    #[test]
    fn an_sos_keeps_what_can_be_read() {
        let bad_position = parse("alarm=sos&lat=95&lon=15&timestamp=1800000000", b"").sos;
        assert_eq!(
            bad_position,
            Some(Sos {
                fix: None,
                at: Some(Timestamp(1_800_000_000_000))
            })
        );

        let bad_time = parse("alarm=sos&lat=50&lon=15&timestamp=soon", b"").sos;
        let fix = TrackerFix {
            position: Position::new(50.0, 15.0).unwrap(),
            accuracy: None,
            at: None,
        };
        assert_eq!(
            bad_time,
            Some(Sos {
                fix: Some(fix),
                at: None
            })
        );
    }
}
