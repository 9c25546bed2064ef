//! Members' skills, as people type them.

use stopa_geodata::spreadsheet::folded;
use stopa_protocol::{COMMON_SKILLS, ErrorCode};
use stopa_texts::Language;

use crate::base::error::{Result, refused};
use crate::base::language::say;
use crate::base::text::{MAX_LINE_CHARS, sanitize};

/// How many skills one member may have.
pub const MAX_SKILLS: usize = 30;

/// Returns the skills that a text lists, each once. It stops at one more than a member may have.
pub fn parse(text: &str) -> Vec<String> {
    let mut skills = Vec::new();
    for typed in text.split([',', ';', '\n']) {
        // A dash in a spreadsheet's cell stands for nothing.
        if typed.contains(char::is_alphanumeric) {
            add(&mut skills, canonical(typed));
        }
        if skills.len() > MAX_SKILLS {
            break;
        }
    }
    skills
}

/// Adds a skill, unless it is there already in some spelling.
pub fn add(skills: &mut Vec<String>, skill: String) {
    if !skills
        .iter()
        .any(|known| comparable(known) == comparable(&skill))
    {
        skills.push(skill);
    }
}

/// Returns a member's skills cleaned, and each once. It refuses too many, and one that is too long.
pub fn validate(typed: &[String]) -> Result<Vec<String>> {
    let too_many = || {
        refused(
            ErrorCode::BadRequest,
            say!("refusal-many-skills", limit = MAX_SKILLS),
        )
    };
    let mut skills = Vec::new();
    for text in typed {
        let mut text = text.clone();
        sanitize(&mut text, "skill", MAX_LINE_CHARS)?;
        for skill in parse(&text) {
            add(&mut skills, skill);
        }
        if skills.len() > MAX_SKILLS {
            return Err(too_many());
        }
    }
    Ok(skills)
}

/// Returns the word of the common skill that `typed` names in either language, or else `typed` with
/// single spaces.
fn canonical(typed: &str) -> String {
    let is_named = |skill: &&str| {
        [Language::Czech, Language::English]
            .iter()
            .any(|language| comparable(&language.skill(skill)) == comparable(typed))
    };
    match COMMON_SKILLS.into_iter().find(is_named) {
        Some(skill) => skill.to_owned(),
        None => typed.split_whitespace().collect::<Vec<_>>().join(" "),
    }
}

/// Returns a skill without its case, accents and spaces.
fn comparable(skill: &str) -> String {
    match folded(skill) {
        plain if plain.is_empty() => skill.to_lowercase(),
        plain => plain,
    }
}
