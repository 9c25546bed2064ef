//! Environment variables that override the configuration file.
//!
//! A variable's name is `STOPA_` and then the setting's name, with `__` after each table's name.

use std::ffi::OsString;

use toml::{Table, Value};

/// The settings outside any table that a variable may override. They are listed because other
/// variables begin with `STOPA_` too.
const TOP_LEVEL_SETTINGS: [&str; 10] = [
    "listen",
    "database_url",
    "proxies",
    "requests_a_second",
    "public_url",
    "language",
    "time_zone",
    "manual_dark",
    "erase_after_days",
    "keep_audit_days",
];
/// The settings that stay text even where they look like a number.
const TEXT_SETTINGS: [&str; 3] = ["password", "user", "success_text"];

/// Returns the path of the setting that a variable overrides, such as `email__port`, if any.
fn setting_path(variable: &str) -> Option<String> {
    let path = variable.strip_prefix("STOPA_")?.to_lowercase();
    let is_setting = path.contains("__") || TOP_LEVEL_SETTINGS.contains(&path.as_str());
    is_setting.then_some(path)
}

/// Returns the names and values of the variables that override a setting. An empty variable counts
/// as not set.
pub fn overrides(variables: impl Iterator<Item = (OsString, OsString)>) -> Vec<(String, String)> {
    variables
        .filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()))
        .filter(|(name, value)| setting_path(name).is_some() && !value.is_empty())
        .collect()
}

/// Returns the file's settings with the overrides applied.
pub fn apply(mut settings: Table, overrides: &[(String, String)]) -> Table {
    for (name, text) in overrides {
        let path = setting_path(name).unwrap_or_default();
        set(&mut settings, &path, text, false);
    }
    settings
}

/// Sets the value at `path` below `table`. `is_header` says that the table holds HTTP headers.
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

    // A header's name may have hyphens, which a variable's name cannot.
    let key = if is_header {
        path.replace('_', "-")
    } else {
        path.into()
    };
    let value: Value = if is_header || TEXT_SETTINGS.contains(&path) {
        text.into()
    } else {
        text.parse::<Value>().unwrap_or_else(|_| text.into())
    };
    table.retain(|existing, _| !existing.eq_ignore_ascii_case(&key));
    table.insert(key, value);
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
        assert_eq!(apply(file, &overrides), expected.parse().unwrap());
    }
}
