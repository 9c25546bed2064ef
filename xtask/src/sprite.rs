//! Makes a UI's `icons.svg` from the icons that its source names.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

pub const FILE_NAME: &str = "icons.svg";
/// What stands before an icon's name in the source.
const MACRO_START: &str = "icon!(\"";

/// Returns one SVG file with a symbol for each icon that is named in the `sources` folders. `lucide`
/// is that package's folder.
pub fn build(lucide: &Path, sources: &[&Path]) -> Result<String> {
    let mut names = BTreeSet::new();
    for folder in sources {
        collect_names(folder, &mut names)?;
    }
    let mut sprite = String::from(r#"<svg xmlns="http://www.w3.org/2000/svg">"#);
    for name in names {
        let icon = fs::read_to_string(lucide.join(format!("icons/{name}.svg")))
            .with_context(|| format!("Lucide has no icon \"{name}\""))?;
        let shapes = shapes_of(&icon).with_context(|| format!("{name}.svg has no drawing"))?;
        sprite += &format!(r#"<symbol id="{name}" viewBox="0 0 24 24">{shapes}</symbol>"#);
    }
    Ok(sprite + "</svg>")
}

fn collect_names(folder: &Path, names: &mut BTreeSet<String>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect_names(&path, names)?;
        } else {
            names.extend(names_in(&fs::read_to_string(path)?).map(str::to_owned));
        }
    }
    Ok(())
}

fn names_in(source: &str) -> impl Iterator<Item = &str> {
    let after_macros = source.split(MACRO_START).skip(1);
    after_macros.filter_map(|rest| rest.split('"').next())
}

/// Returns what is inside an icon's `<svg>`, on one line.
fn shapes_of(icon: &str) -> Option<String> {
    let (_, from_tag) = icon.split_once("<svg")?;
    let (_, inside) = from_tag.split_once('>')?;
    let (shapes, _) = inside.rsplit_once("</svg>")?;
    Some(shapes.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shell::{root, target};

    fn sprite_of(name: &str, source: &str) -> Result<String> {
        let folder = target().join("tmp/sprite").join(name);
        fs::create_dir_all(&folder)?;
        fs::write(folder.join("lib.rs"), source)?;
        build(&root().join("node_modules/lucide-static"), &[&folder])
    }

    #[test]
    fn only_the_named_icons_are_kept_each_once() {
        let sprite = sprite_of("twice", r#"icon!("dog"); icon!("x"); icon!("dog")"#).unwrap();
        assert_eq!(sprite.matches("<symbol").count(), 2);
        assert!(sprite.contains(r#"<symbol id="dog" viewBox="0 0 24 24"><path"#));
    }

    #[test]
    fn a_misspelt_icon_fails_the_build() {
        let error = sprite_of("misspelt", r#"icon!("doggg")"#).unwrap_err();
        assert_eq!(error.to_string(), "Lucide has no icon \"doggg\"");
    }
}
