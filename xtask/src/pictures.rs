//! Makes the pictures of the README and the guides, from the browser tests' screenshots.

use std::collections::BTreeSet;
use std::fs;

use anyhow::{Result, ensure};

use crate::shell::{Run, command, root, target};
use crate::test;

const BUSY_SEARCH: &str = "desk_screens::a_busy_search_on_real_terrain";

/// Each picture's name in `docs/pictures`, the test that takes it, and its screenshot.
const PICTURES: &[(&str, &str, &str)] = &[
    ("console", BUSY_SEARCH, "real-desk/teams-en"),
    ("phone", BUSY_SEARCH, "real-desk/phone-en"),
    ("plan", BUSY_SEARCH, "real-desk/plan-en"),
    ("sector", BUSY_SEARCH, "real-desk/sector-en"),
    ("team", BUSY_SEARCH, "real-desk/team-en"),
    ("radio", "radio_screens::", "radio/1-register-1366-light"),
    ("tables", "radio_screens::", "radio/0-speeds-1366-light"),
    (
        "readiness",
        "readiness::screen::",
        "readiness/3-placement-1366-light",
    ),
    (
        "review",
        "searched_screens::a_commander",
        "searched/6-probability",
    ),
    (
        "casualties",
        "casualties_screens::three_phones",
        "casualties/6-order-1366-light",
    ),
];

/// Runs the tests with their maps painted, and replaces all pictures.
pub fn make() -> Result<()> {
    ensure!(
        std::env::var_os("STOPA_TEST_DATA").is_some(),
        "the pictures show real terrain, so STOPA_TEST_DATA must name its folder"
    );
    let tests: BTreeSet<_> = PICTURES.iter().map(|&(_, test, _)| test).collect();
    test::build_for_tests()?;
    test::run_matching(&Vec::from_iter(tests))?;

    let folder = root().join("docs/pictures");
    fs::create_dir_all(&folder)?;
    for (name, _, screenshot) in PICTURES {
        command("gdal_translate -q -of WEBP -co QUALITY=85 --config GDAL_PAM_ENABLED NO")
            .arg(target().join(format!("tmp/screenshots/{screenshot}.png")))
            .arg(folder.join(format!("{name}.webp")))
            .run()?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_docs_show_each_picture_that_is_made_and_no_other() {
        let docs = fs::read_dir(root().join("docs")).unwrap();
        let pages = docs
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.is_file())
            .chain([root().join("README.md")]);
        let text: String = pages
            .map(|path| fs::read_to_string(path).unwrap())
            .collect();
        let links = text.split("pictures/").skip(1);
        let shown: BTreeSet<_> = links
            .filter_map(|rest| rest.split_whitespace().next()?.split_once(".webp"))
            .map(|(name, _)| name)
            .collect();
        let made: BTreeSet<_> = PICTURES.iter().map(|&(name, ..)| name).collect();
        assert_eq!(shown, made);
        for name in made {
            assert!(root().join(format!("docs/pictures/{name}.webp")).exists());
        }
    }
}
