//! Parses the Swift files and property lists that its arguments name. It is a program of its own,
//! so that only `cargo xtask check-mobile` waits for the Swift grammar to compile.

use anyhow::{Context, Result, bail};
use tree_sitter::Parser;

fn swift(source: &str) -> Result<()> {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_swift::LANGUAGE.into())?;
    let tree = parser.parse(source, None).context("the parser gave up")?;
    let mut node = tree.root_node();
    if !node.has_error() {
        return Ok(());
    }
    while let Some(child) = node
        .children(&mut node.walk())
        .find(|child| child.has_error())
    {
        node = child;
    }
    bail!("line {}: this is not Swift", node.start_position().row + 1)
}

fn main() -> Result<()> {
    for file in std::env::args().skip(1) {
        let check = || {
            if file.ends_with(".swift") {
                swift(&std::fs::read_to_string(&file)?)
            } else {
                Ok(plist::Value::from_file(&file).map(drop)?)
            }
        };
        check().with_context(|| file.clone())?;
    }
    Ok(())
}
