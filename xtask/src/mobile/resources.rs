//! Checks Android's resource files against the rules that its build would apply.

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail, ensure};

use super::xml;
use crate::phone_packages::ResourceFile;

const TOOLS_NAMESPACE: &str = "http://schemas.android.com/tools";
const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// The resources that exist, as they are referred to: `@raw/stopa_alarm`.
pub type References = BTreeSet<String>;

/// Checks the files, and returns the resources that they define.
pub fn check(files: &[ResourceFile]) -> Result<References> {
    let mut defined = References::new();
    for file in files {
        for reference in defined_by(file).context(file.path)? {
            ensure!(
                !defined.contains(&reference),
                "{}: {reference} is defined twice",
                file.path
            );
            defined.insert(reference);
        }
    }
    for file in files.iter().filter(|file| file.path.ends_with(".xml")) {
        check_kept(file, &defined).context(file.path)?;
    }
    Ok(defined)
}

fn defined_by(file: &ResourceFile) -> Result<Vec<String>> {
    let (folder, file_name) = file.path.split_once('/').context("it is in no folder")?;
    let (name, extension) = file_name.split_once('.').context("it has no extension")?;
    ensure!(
        is_identifier(name) && name == name.to_lowercase(),
        "a file's name may have only small letters, digits and underscores"
    );
    let kind = folder
        .split_once('-')
        .map_or(folder, |(kind, _qualifiers)| kind);
    match (kind, extension) {
        ("values", "xml") => return strings_in(file),
        ("drawable", "png") => ensure!(file.content.starts_with(PNG_SIGNATURE), "it is not a PNG"),
        ("raw", _) => ensure!(!file.content.is_empty(), "it is empty"),
        _ => bail!("this check knows no such kind of resource"),
    }
    Ok(vec![format!("@{kind}/{name}")])
}

/// A resource's name becomes that of a Java field.
fn is_identifier(name: &str) -> bool {
    name.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && name
            .chars()
            .all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

fn parse(file: &ResourceFile) -> Result<xml::Element> {
    let root = xml::parse(std::str::from_utf8(&file.content)?)?;
    ensure!(root.name == "resources", "its root is not <resources>");
    Ok(root)
}

fn strings_in(file: &ResourceFile) -> Result<Vec<String>> {
    let mut references = Vec::new();
    for element in parse(file)?.children {
        ensure!(
            element.name == "string",
            "this check knows no <{}>",
            element.name
        );
        let name = element
            .attribute("name")
            .context("a <string> has no name")?;
        ensure!(
            is_identifier(name),
            "\"{name}\" cannot be a resource's name"
        );
        references.push(format!("@string/{name}"));
    }
    Ok(references)
}

/// The shrinker ignores a misspelt name in `tools:keep`, and then removes the resource from a
/// release.
fn check_kept(file: &ResourceFile, defined: &References) -> Result<()> {
    let root = parse(file)?;
    let Some(kept) = root.attribute("tools:keep") else {
        return Ok(());
    };
    ensure!(
        root.attribute("xmlns:tools") == Some(TOOLS_NAMESPACE),
        "xmlns:tools must be {TOOLS_NAMESPACE}"
    );
    for reference in kept.split(',') {
        ensure!(
            defined.contains(reference.trim()),
            "it keeps {reference}, which does not exist"
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::phone_packages::android_resources;

    const FIREBASE_SETTINGS: &str = r#"{
        "project_info": { "project_number": "1", "project_id": "search & <rescue>" },
        "client": [{
            "client_info": { "mobilesdk_app_id": "1:1:android:1", "android_client_info": { "package_name": "cz.stopa.app" } },
            "api_key": [{ "current_key": "key" }]
        }]
    }"#;

    #[test]
    fn the_generated_resources_pass_with_and_without_firebase() {
        for settings in [None, Some(FIREBASE_SETTINGS)] {
            let defined = check(&android_resources(settings).unwrap()).unwrap();
            assert!(defined.contains("@raw/stopa_alarm"));
            assert!(defined.contains("@drawable/stopa_paw"));
            assert_eq!(defined.contains("@string/project_id"), settings.is_some());
        }
    }

    #[test]
    fn a_broken_resource_is_named() {
        let keeps_nothing =
            format!(r#"<resources xmlns:tools="{TOOLS_NAMESPACE}" tools:keep="@raw/siren" />"#);
        let cases = [
            ("raw/Alarm.wav", "sound", "only small letters"),
            ("raw/alarm.wav", "", "it is empty"),
            ("sounds/alarm.wav", "sound", "no such kind"),
            ("drawable-nodpi/paw.png", "GIF89a", "not a PNG"),
            ("values/texts.xml", "<resources>", "never closed"),
            ("values/texts.xml", "<strings />", "its root is not"),
            (
                "values/texts.xml",
                "<resources><string /></resources>",
                "has no name",
            ),
            (
                "values/texts.xml",
                r#"<resources><string name="a" /><string name="a" /></resources>"#,
                "defined twice",
            ),
            (
                "raw/keep.xml",
                r#"<resources tools:keep="@raw/keep" />"#,
                "xmlns:tools",
            ),
            (
                "raw/keep.xml",
                keeps_nothing.as_str(),
                "@raw/siren, which does not exist",
            ),
        ];
        for (path, content, expected) in cases {
            let error = format!(
                "{:#}",
                check(&[ResourceFile {
                    path,
                    content: content.into()
                }])
                .unwrap_err()
            );
            assert!(
                error.starts_with(path) && error.contains(expected),
                "{error}"
            );
        }
    }
}
