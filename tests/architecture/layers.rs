//! The server's modules stand in the order of `server/src/lib.rs`, and each uses only those before
//! it. So there can be no import cycle between them.

use std::collections::BTreeSet;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

use super::sources;
use crate::support::project_root;

/// The top-level modules that a file names. `depth` is how many `super` lead from it to the crate's
/// root.
fn used_modules(source: &str, depth: usize) -> BTreeSet<String> {
    let mut used = BTreeSet::new();
    collect(source.parse().unwrap(), depth, &mut used);
    used
}

fn collect(tokens: TokenStream, depth: usize, used: &mut BTreeSet<String>) {
    let is_colon =
        |token: &TokenTree| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ':');
    let tokens: Vec<_> = tokens
        .into_iter()
        .filter(|token| !is_colon(token))
        .collect();
    let is_word =
        |index: usize, word: &str| matches!(&tokens[index], TokenTree::Ident(name) if name == word);
    for (index, token) in tokens.iter().enumerate() {
        let supers = (0..index)
            .rev()
            .take_while(|&before| is_word(before, "super"))
            .count();
        let follows_root = index > 0 && (is_word(index - 1, "crate") || supers == depth);
        match token {
            TokenTree::Group(list) if follows_root => used.extend(first_words(list.stream())),
            _ if follows_root => used.extend([token.to_string()]),
            TokenTree::Group(group) => {
                let is_module = index > 1 && is_word(index - 2, "mod");
                collect(group.stream(), depth + usize::from(is_module), used);
            }
            _ => {}
        }
    }
}

/// The first token of each item of a list with commas.
fn first_words(list: TokenStream) -> Vec<String> {
    let words: Vec<_> = list.into_iter().map(|token| token.to_string()).collect();
    words
        .split(|word| word == ",")
        .filter_map(|item| item.first().cloned())
        .collect()
}

/// Says which of the modules in `folder` use one that does not come before them in its `lib.rs`.
fn violations(folder: &Path) -> Vec<String> {
    let root = std::fs::read_to_string(folder.join("lib.rs")).unwrap();
    let declared = root.lines().map(|line| line.trim_start_matches("pub "));
    let layers: Vec<_> = declared
        .filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'))
        .collect();
    let mut found = Vec::new();
    for (path, source) in sources(folder) {
        let module = path.strip_prefix(folder).unwrap().with_extension("");
        let names: Vec<_> = module
            .iter()
            .map(|name| name.to_str().unwrap())
            .filter(|name| *name != "mod")
            .collect();
        // A feature's tests run the whole server.
        let is_test = |name: &&str| *name == "tests" || name.ends_with("_tests");
        if matches!(names[..], ["lib" | "main"]) || names.iter().any(is_test) {
            continue;
        }
        let layer = layers.iter().position(|name| *name == names[0]).unwrap();
        for used in used_modules(&source, names.len()) {
            if !layers[..=layer].contains(&used.as_str()) {
                found.push(format!("{} uses {used}", module.display()));
            }
        }
    }
    found
}

#[test]
fn no_feature_of_the_server_uses_a_later_one() {
    assert_eq!(violations(&project_root().join("server/src")), [""; 0]);
}

#[test]
fn a_cycle_is_found_however_the_import_is_written() {
    let cases = [
        ("use crate::second::Thing;", true),
        ("use crate::{first, second::{self, Thing}};", true),
        ("use super::super::second;", true),
        ("fn call() { assert!(crate::second::holds()); }", true),
        (
            "macro_rules! call { () => { $crate::second::run() } }",
            true,
        ),
        ("mod inner { use super::super::super::second; }", true),
        ("use crate::*;", true),
        (
            "use crate::first::second; use super::second; pub(crate) fn second() {}",
            false,
        ),
        (
            "/// See [`crate::second`].\nmod inner { use super::super::second; }",
            false,
        ),
    ];
    for (source, is_cycle) in cases {
        let folder = tempfile::tempdir().unwrap();
        let write =
            |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
        std::fs::create_dir(folder.path().join("first")).unwrap();
        write("lib.rs", "mod first;\nmod second;");
        write("second.rs", "use crate::first::rules;");
        write("first/rules.rs", source);
        assert_eq!(
            violations(folder.path()).len(),
            usize::from(is_cycle),
            "{source}"
        );
    }
}

#[test]
fn the_map_of_the_server_lists_its_modules_in_their_order() {
    let root = std::fs::read_to_string(project_root().join("server/src/lib.rs")).unwrap();
    let layers: Vec<_> = root
        .lines()
        .filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'))
        .collect();
    let page = std::fs::read_to_string(project_root().join("docs/architecture.md")).unwrap();
    let section = page
        .split("\n## ")
        .find(|section| section.starts_with("A map of the server"))
        .unwrap();
    let rows = section
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split_once("/` |"));
    assert_eq!(Vec::from_iter(rows.map(|(name, _)| name)), layers);
}
