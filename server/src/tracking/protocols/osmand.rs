//! The OsmAnd protocol: parameters in the query or a form, or the JSON of Traccar Client 9.

use std::collections::HashMap;

use serde_json::Value;
use stopa_domain::{Position, Timestamp};
use url::form_urlencoded;

use crate::tracking::protocols::{Report, Sos, number, unix_time};

pub struct Message {
    pub device_id: String,
    /// None if it has no fix. The error says what cannot be read.
    pub report: Result<Option<Report>, String>,
    pub sos: Option<Sos>,
}

pub fn read(query: &str, body: &[u8]) -> Message {
    let mut fields: HashMap<String, String> = form_urlencoded::parse(query.as_bytes())
        .into_owned()
        .collect();
    if let Ok(json @ Value::Object(_)) = serde_json::from_slice(body) {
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
            let text = value
                .as_str()
                .map(String::from)
                .or(number(value).map(|number| number.to_string()));
            fields.extend(text.map(|text| (name.to_owned(), text)));
        }
    } else {
        fields.extend(form_urlencoded::parse(body).into_owned());
    }
    let field = |name: &str| {
        fields
            .get(name)
            .map(|value| value.trim())
            .filter(|value| !value.is_empty())
    };
    Message {
        device_id: field("id")
            .or(field("deviceid"))
            .unwrap_or_default()
            .to_owned(),
        report: report(field),
        sos: sos(field),
    }
}

/// A bad position or time is left out, because it must not cost the SOS.
fn sos<'a>(field: impl Fn(&str) -> Option<&'a str>) -> Option<Sos> {
    if !field("alarm")?
        .split(',')
        .any(|alarm| alarm.trim().eq_ignore_ascii_case("sos"))
    {
        return None;
    }
    let at = field("timestamp").and_then(time);
    let timeless = report(|name: &str| field(name).filter(|_| name != "timestamp"))
        .ok()
        .flatten();
    Some(Sos {
        report: timeless.map(|report| Report { at, ..report }),
        at,
    })
}

fn report<'a>(field: impl Fn(&str) -> Option<&'a str>) -> Result<Option<Report>, String> {
    let pair = field("lat")
        .zip(field("lon"))
        .map(|(lat, lon)| format!("{},{}", lat.replace(',', "."), lon.replace(',', ".")));
    let Some(pair) = pair
        .as_deref()
        .or(field("location"))
        .filter(|_| !matches!(field("valid"), Some("false" | "0")))
    else {
        return Ok(None);
    };
    let position = pair
        .parse::<Position>()
        .map_err(|error| error.to_string())?;
    let at = field("timestamp")
        .map(|text| time(text).ok_or_else(|| format!("\"{text}\" is not a time")))
        .transpose()?;
    Ok(Report::new(
        position,
        field("accuracy").and_then(|text| text.parse().ok()),
        at,
    ))
}

/// A time with no zone is in UTC.
fn time(text: &str) -> Option<Timestamp> {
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
        let json = r#"{"location":{"timestamp":"2027-01-15T08:00:00.000Z","coords":{"latitude":50.5,"longitude":15.25,"accuracy":4},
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
            let Message {
                device_id, report, ..
            } = read(query, body.as_bytes());
            let position = Position::new(50.5, 15.25).unwrap();
            let at = Some(Timestamp(1_800_000_000_000));
            assert_eq!(
                (&*device_id, report),
                (
                    "abc",
                    Ok(Some(Report {
                        position,
                        accuracy: Some(Metres(4.0)),
                        at
                    }))
                ),
                "{query}{body}"
            );
        }
    }

    #[test]
    fn no_fix_is_no_error_but_nonsense_is() {
        for query in ["id=a", "id=a&lat=0&lon=0", "id=a&lat=50&lon=15&valid=false"] {
            assert_eq!(read(query, b"").report, Ok(None));
        }
        assert!(
            read("id=a&lat={0}&lon={1}", b"")
                .report
                .unwrap_err()
                .contains("{0}")
        );
        assert!(
            read("id=a&lat=50&lon=15&timestamp=NaN", b"")
                .report
                .unwrap_err()
                .contains("not a time")
        );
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
                read(query, body.as_bytes()).sos,
                Some(Sos {
                    report: None,
                    at: None
                }),
                "{query}{body}"
            );
        }
        for query in ["id=a", "id=a&alarm=", "id=a&alarm=lowBattery"] {
            assert_eq!(read(query, b"").sos, None, "{query}");
        }
    }

    #[test]
    fn an_sos_keeps_what_can_be_read() {
        let bad_position = read("alarm=sos&lat=95&lon=15&timestamp=1800000000", b"").sos;
        assert_eq!(
            bad_position,
            Some(Sos {
                report: None,
                at: Some(Timestamp(1_800_000_000_000))
            })
        );

        let bad_time = read("alarm=sos&lat=50&lon=15&timestamp=soon", b"").sos;
        let report = Report {
            position: Position::new(50.0, 15.0).unwrap(),
            accuracy: None,
            at: None,
        };
        assert_eq!(
            bad_time,
            Some(Sos {
                report: Some(report),
                at: None
            })
        );
    }
}
