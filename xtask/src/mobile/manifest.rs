//! Checks the Android manifest as plain XML.
//!
//! The tables here hold only what the app has a use for. Anything else fails as a likely
//! misspelling, so add it from Android's reference when the app needs it.

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail, ensure};

use super::resources::References;
use super::xml::{self, Element};

const ANDROID_NAMESPACE: &str = "http://schemas.android.com/apk/res/android";
const COMPONENTS: &[&str] = &["activity", "receiver", "service"];
const FLAGS: &[&str] = &[
    "android:excludeFromRecents",
    "android:exported",
    "android:showWhenLocked",
    "android:turnScreenOn",
];
const LAUNCH_MODES: &[&str] = &["standard", "singleTop", "singleTask", "singleInstance"];
const SPECIAL_USE_REASON: &str = "android.app.PROPERTY_SPECIAL_USE_FGS_SUBTYPE";

/// Where an element may stand, and its attributes.
struct Rule {
    parents: &'static [&'static str],
    required: &'static [&'static str],
    optional: &'static [&'static str],
}

fn rule_for(element: &str) -> Option<Rule> {
    let component = |optional: &'static [&'static str]| Rule {
        parents: &["application"],
        required: &["android:name", "android:exported"],
        optional,
    };
    Some(match element {
        "manifest" => Rule {
            parents: &[],
            required: &["xmlns:android"],
            optional: &[],
        },
        "uses-permission" => Rule {
            parents: &["manifest"],
            required: &["android:name"],
            optional: &[],
        },
        "application" => Rule {
            parents: &["manifest"],
            required: &[],
            optional: &[],
        },
        "activity" => component(&[
            "android:excludeFromRecents",
            "android:launchMode",
            "android:showWhenLocked",
            "android:taskAffinity",
            "android:theme",
            "android:turnScreenOn",
        ]),
        "receiver" => component(&[]),
        "service" => component(&["android:foregroundServiceType"]),
        "intent-filter" => Rule {
            parents: COMPONENTS,
            required: &[],
            optional: &[],
        },
        "action" => Rule {
            parents: &["intent-filter"],
            required: &["android:name"],
            optional: &[],
        },
        "property" => Rule {
            parents: COMPONENTS,
            required: &["android:name", "android:value"],
            optional: &[],
        },
        _ => return None,
    })
}

/// The permissions that a manifest asks for.
struct Permissions<'a>(BTreeSet<&'a str>);

impl Permissions<'_> {
    fn has(&self, permission: &str) -> bool {
        self.0
            .contains(format!("android.permission.{permission}").as_str())
    }

    fn require(&self, permission: &str, user: &str) -> Result<()> {
        ensure!(
            self.has(permission),
            "{user} needs the permission {permission}"
        );
        Ok(())
    }
}

/// Fails at the first thing that Android's build, or a phone, would refuse or ignore.
pub fn check(document: &str, resources: &References) -> Result<()> {
    let manifest = xml::parse(document)?;
    ensure!(manifest.name == "manifest", "its root is not <manifest>");
    check_element(&manifest, None, resources)?;
    ensure!(
        manifest.attribute("xmlns:android") == Some(ANDROID_NAMESPACE),
        "xmlns:android must be {ANDROID_NAMESPACE}"
    );

    let permissions = Permissions(distinct_names(manifest.children_named("uses-permission"))?);
    for finer in ["ACCESS_FINE_LOCATION", "ACCESS_BACKGROUND_LOCATION"] {
        if permissions.has(finer) {
            permissions.require("ACCESS_COARSE_LOCATION", finer)?;
        }
    }
    let [application] = manifest.children_named("application")[..] else {
        bail!("it must have one <application>")
    };
    distinct_names(&application.children)?;
    for component in &application.children {
        check_component(component, &permissions).with_context(|| name_of(component).to_owned())?;
    }
    Ok(())
}

fn name_of(element: &Element) -> &str {
    element.attribute("android:name").unwrap_or_default()
}

fn distinct_names<'a>(
    elements: impl IntoIterator<Item = &'a Element>,
) -> Result<BTreeSet<&'a str>> {
    let mut names = BTreeSet::new();
    for name in elements.into_iter().map(name_of) {
        ensure!(names.insert(name), "{name} is declared twice");
    }
    Ok(names)
}

/// Checks an element and all inside it against their rules.
fn check_element(element: &Element, parent: Option<&str>, resources: &References) -> Result<()> {
    let tag = element.name.as_str();
    let rule = rule_for(tag).with_context(|| format!("<{tag}> is no known element"))?;
    if let Some(parent) = parent {
        ensure!(
            rule.parents.contains(&parent),
            "<{tag}> cannot stand in <{parent}>"
        );
    }
    for attribute in rule.required {
        ensure!(
            element
                .attribute(attribute)
                .is_some_and(|value| !value.is_empty()),
            "<{tag}> needs {attribute}"
        );
    }
    for (attribute, value) in &element.attributes {
        let attribute = attribute.as_str();
        ensure!(
            rule.required.contains(&attribute) || rule.optional.contains(&attribute),
            "{attribute} is no known attribute of <{tag}>"
        );
        ensure!(
            is_valid(attribute, value, resources),
            "{attribute} of <{tag}> cannot be \"{value}\""
        );
    }
    for child in &element.children {
        check_element(child, Some(tag), resources)?;
    }
    Ok(())
}

fn is_valid(attribute: &str, value: &str, resources: &References) -> bool {
    match attribute {
        "android:name" => is_qualified_name(value),
        "android:launchMode" => LAUNCH_MODES.contains(&value),
        "android:theme" => value.starts_with("@android:style/") || resources.contains(value),
        _ if FLAGS.contains(&attribute) => ["true", "false"].contains(&value),
        // The system's own resources are listed only in the SDK.
        _ => !value.starts_with('@') || value.starts_with("@android:") || resources.contains(value),
    }
}

/// Whether it is a whole name, with its package.
fn is_qualified_name(name: &str) -> bool {
    let is_word = |part: &str| {
        !part.is_empty()
            && part
                .chars()
                .all(|sign| sign.is_ascii_alphanumeric() || sign == '_')
    };
    name.contains('.') && name.split('.').all(is_word)
}

fn check_component(component: &Element, permissions: &Permissions) -> Result<()> {
    for filter in component.children_named("intent-filter") {
        ensure!(
            !filter.children.is_empty(),
            "an <intent-filter> needs an <action>"
        );
        if distinct_names(&filter.children)?.contains("android.intent.action.BOOT_COMPLETED") {
            permissions.require("RECEIVE_BOOT_COMPLETED", "BOOT_COMPLETED")?;
        }
    }
    let Some(service_types) = component.attribute("android:foregroundServiceType") else {
        return Ok(());
    };
    permissions.require("FOREGROUND_SERVICE", "a foreground service")?;
    for service_type in service_types.split('|') {
        match service_type {
            "location" => {
                permissions.require("FOREGROUND_SERVICE_LOCATION", "the type location")?;
                permissions.require("ACCESS_COARSE_LOCATION", "the type location")?;
            }
            "specialUse" => {
                permissions.require("FOREGROUND_SERVICE_SPECIAL_USE", "the type specialUse")?;
                let properties = distinct_names(component.children_named("property"))?;
                ensure!(
                    properties.contains(SPECIAL_USE_REASON),
                    "the type specialUse needs the property {SPECIAL_USE_REASON}"
                );
            }
            _ => bail!("\"{service_type}\" is no known type of foreground service"),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const MANIFEST: &str = include_str!("../../../mobile-config/AndroidManifest.xml");

    /// Why the app's manifest fails once its first `old` has become `new`.
    fn error_after(old: &str, new: &str) -> String {
        assert!(MANIFEST.contains(old), "{old}");
        format!(
            "{:#}",
            check(&MANIFEST.replacen(old, new, 1), &References::new()).expect_err(new)
        )
    }

    #[test]
    fn the_apps_manifest_passes() {
        check(MANIFEST, &References::new()).unwrap();
    }

    #[test]
    fn a_wrong_element_or_attribute_is_named() {
        let cases = [
            ("</manifest>", "", "<manifest> is never closed"),
            (
                "apk/res/android",
                "apk/res/androjd",
                "xmlns:android must be",
            ),
            (
                "<uses-permission",
                "<use-permission",
                "<use-permission> is no known element",
            ),
            (
                "<application>",
                "<application><intent-filter />",
                "<intent-filter> cannot stand in <application>",
            ),
            (
                "<application>",
                "<application /><application>",
                "one <application>",
            ),
            (
                "<intent-filter>",
                "<intent-filter /><intent-filter>",
                "needs an <action>",
            ),
            (
                r#"android:name="cz.stopa.field.DutyService""#,
                "",
                "<service> needs android:name",
            ),
            (
                r#"android:exported="false""#,
                "",
                "<service> needs android:exported",
            ),
            (
                r#"android:exported="false""#,
                r#"android:exported="no""#,
                r#"cannot be "no""#,
            ),
            (
                "android:turnScreenOn",
                "android:turnScreenon",
                "android:turnScreenon is no known attribute",
            ),
            ("singleInstance", "single", r#"cannot be "single""#),
            (
                "@android:style/",
                "@style/",
                "android:theme of <activity> cannot be",
            ),
            (
                "cz.stopa.field.DutyService",
                "Duty Service",
                r#"cannot be "Duty Service""#,
            ),
            (
                "SilenceReceiver",
                "BootReceiver",
                "BootReceiver is declared twice",
            ),
            (
                "permission.VIBRATE",
                "permission.INTERNET",
                "INTERNET is declared twice",
            ),
            (
                "location|specialUse",
                "location|special",
                r#""special" is no known type"#,
            ),
            ("FGS_SUBTYPE", "SUBTYPE", "specialUse needs the property"),
        ];
        for (old, new, expected) in cases {
            let error = error_after(old, new);
            assert!(error.contains(expected), "{error}");
        }
    }

    #[test]
    fn a_missing_permission_is_named() {
        let needed = [
            "ACCESS_COARSE_LOCATION",
            "FOREGROUND_SERVICE",
            "FOREGROUND_SERVICE_LOCATION",
            "FOREGROUND_SERVICE_SPECIAL_USE",
            "RECEIVE_BOOT_COMPLETED",
        ];
        for permission in needed {
            let error = error_after(
                &format!(r#"<uses-permission android:name="android.permission.{permission}" />"#),
                "",
            );
            assert!(
                error.ends_with(&format!("needs the permission {permission}")),
                "{error}"
            );
        }
    }
}
