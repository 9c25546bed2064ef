//! Variables that override the file: `STOPA_`, then the setting's name, with `__` after each table's.

use std::ffi::OsString;

use toml::{Table, Value};

/// Other variables begin with `STOPA_` too.
const PLAIN: [&str; 9] = [
    "listen",
    "database_url",
    "proxies",
    "requests_a_second",
    "public_url",
    "language",
    "time_zone",
    "erase_after_days",
    "keep_audit_days",
];
/// These stay text even where they look like a number.
const TEXTS: [&str; 3] = ["password", "user", "success_text"];

fn path(name: &str) -> Option<String> {
    let path = name.strip_prefix("STOPA_")?.to_lowercase();
    (path.contains("__") || PLAIN.contains(&path.as_str())).then_some(path)
}

/// Each with its value. An empty one counts as not set.
pub fn overrides(variables: impl Iterator<Item = (OsString, OsString)>) -> Vec<(String, String)> {
    let texts =
        variables.filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()));
    texts
        .filter(|(name, value)| path(name).is_some() && !value.is_empty())
        .collect()
}

pub fn applied(mut settings: Table, overrides: &[(String, String)]) -> Table {
    for (name, text) in overrides {
        set(&mut settings, &path(name).unwrap_or_default(), text, false);
    }
    settings
}

fn set(table: &mut Table, path: &str, text: &str, is_header: bool) {
    if let Some((name, rest)) = path.split_once("__") {
        let mut inner = table
            .get(name)
            .and_then(Value::as_table)
            .cloned()
            .unwrap_or_default();
        set(&mut inner, rest, text, name == "headers");
        table.insert(name.into(), inner.into());
        return;
    }
    // No variable's name has a hyphen.
    let key = if is_header {
        path.replace('_', "-")
    } else {
        path.into()
    };
    let typed = text
        .parse()
        .ok()
        .filter(|_| !is_header && !TEXTS.contains(&path));
    table.retain(|own, _| !own.eq_ignore_ascii_case(&key));
    table.insert(key, typed.unwrap_or_else(|| text.into()));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variable_replaces_one_setting_and_a_secret_stays_text() {
        let variables = [
            ("STOPA_LISTEN", "0.0.0.0:443"),
            ("STOPA_EMAIL__PASSWORD", "1234"),
            ("STOPA_EMAIL__PORT", "25"),
            ("STOPA_EMAIL__TO", "['a@b.cz']"),
            ("STOPA_SMS__HEADERS__X_API_KEY", "77"),
            ("STOPA_TEST_DATA", "data"),
            ("STOPA_LANGUAGE", ""),
        ];
        let file = "email = { host = 'a', port = 1 }\nsms.headers.X-Api-Key = 'old'"
            .parse()
            .unwrap();
        let expected = "listen = '0.0.0.0:443'\nsms.headers.x-api-key = '77'
                        email = { host = 'a', port = 25, password = '1234', to = ['a@b.cz'] }";
        let overrides = overrides(
            variables
                .into_iter()
                .map(|(name, value)| (name.into(), value.into())),
        );
        assert_eq!(applied(file, &overrides), expected.parse().unwrap());
    }
}
