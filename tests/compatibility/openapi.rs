//! What a change to the OpenAPI document would break for a client of the old one.

use std::collections::BTreeSet;

use serde_json::{Value, json};

const PROSE_KEYS: [&str; 5] = ["description", "summary", "example", "examples", "version"];

/// The schemas that `part` refers to, however indirectly.
fn reachable(document: &Value, part: &Value, found: &mut BTreeSet<String>) {
    for name in part
        .to_string()
        .split("#/components/schemas/")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap())
    {
        if found.insert(name.into()) {
            reachable(document, &document["components"]["schemas"][name], found);
        }
    }
}

/// Returns the breaks between two versions of the part at `at`. If `is_sent`, clients send this
/// part, so it may demand nothing new.
fn compare(old: &Value, new: &Value, at: &str, is_sent: bool) -> Vec<String> {
    let fits = |old: &Value, new: &Value| compare(old, new, at, is_sent).is_empty();
    match (old, new) {
        (Value::Object(fields), Value::Object(_)) => {
            let is_prose = |key: &str| PROSE_KEYS.contains(&key) && !at.ends_with("/properties");
            let kept = fields.iter().filter(|(key, _)| !is_prose(key));
            let lost = kept.flat_map(|(key, field)| {
                compare(field, &new[key], &format!("{at}/{key}"), is_sent)
            });
            let list = |part: &Value, key: &str| part[key].as_array().cloned().unwrap_or_default();
            let needed = |part: &Value| {
                let parameters = list(part, "parameters")
                    .into_iter()
                    .filter(|parameter| parameter["required"] == true);
                let body = (part["requestBody"]["required"] == true).then(|| json!("a body"));
                parameters
                    .map(|parameter| parameter["name"].clone())
                    .chain(body)
                    .chain(list(part, "required"))
                    .collect::<Vec<_>>()
            };
            let demanded = needed(new)
                .into_iter()
                .filter(|name| is_sent && !needed(old).contains(name));
            let is_closed = old["security"] == json!([]) && new["security"] != json!([]);
            lost.chain(demanded.map(|name| format!("{at} now needs {name}")))
                .chain(is_closed.then(|| format!("{at} is no longer public")))
                .collect()
        }
        (Value::Array(items), Value::Array(now)) => items
            .iter()
            .filter(|item| !now.iter().any(|new| fits(item, new)))
            .map(|item| format!("{at} has lost or changed {item}"))
            .collect(),
        _ if old == new => Vec::new(),
        _ => vec![format!("{at} is gone or has changed")],
    }
}

pub fn breaks(old: &Value, new: &Value) -> Vec<String> {
    let mut sent = BTreeSet::new();
    reachable(old, &json!("#/components/schemas/ClientMessage"), &mut sent);
    for (_, _, operation) in crate::support::scene::operations(old) {
        reachable(old, &operation["requestBody"], &mut sent);
    }
    let schemas = old["components"]["schemas"].as_object().unwrap().iter();
    let changed = schemas.flat_map(|(name, schema)| {
        compare(
            schema,
            &new["components"]["schemas"][name],
            name,
            sent.contains(name),
        )
    });
    changed
        .chain(compare(&old["paths"], &new["paths"], "paths", true))
        .collect()
}

#[test]
fn each_kind_of_break_is_seen_and_an_addition_is_none() {
    let old = crate::support::cli::read_json(
        &crate::support::project_root().join("tests/stored/1/openapi.json"),
    );
    let changes = [
        ("/paths/~1api~1v1~1login/post", Value::Null, true),
        (
            "/paths/~1api~1v1~1login/post/security",
            json!([{ "token": [] }]),
            true,
        ),
        (
            "/components/schemas/Credentials/required",
            json!(["login", "password", "device"]),
            true,
        ),
        (
            "/components/schemas/Search/properties/opened_at",
            json!({ "type": "string" }),
            true,
        ),
        (
            "/components/schemas/SearchDetails/properties/description",
            Value::Null,
            true,
        ),
        (
            "/components/schemas/Session/required",
            json!(["token"]),
            true,
        ),
        ("/components/schemas/Sex/enum", json!(["male"]), true),
        (
            "/components/schemas/Session/required",
            json!(["token", "account", "more"]),
            false,
        ),
        (
            "/paths/~1api~1v1~1login/post/summary",
            json!("Other words"),
            false,
        ),
    ];
    for (place, value, is_break) in changes {
        let mut new = old.clone();
        *new.pointer_mut(place).expect(place) = value;
        assert_eq!(!breaks(&old, &new).is_empty(), is_break, "{place}");
    }
}
