//! The names of members' skills.

use stopa_protocol::COMMON_SKILLS;

use crate::Language;

impl Language {
    /// Returns the name of a skill. One of the unit's own is its own name.
    pub fn skill(self, skill: &str) -> String {
        if COMMON_SKILLS.contains(&skill) {
            self.word("skill", skill)
        } else {
            skill.to_owned()
        }
    }

    /// Writes skills one after another, with commas between them.
    pub fn skills(self, skills: &[String]) -> String {
        let names: Vec<_> = skills.iter().map(|skill| self.skill(skill)).collect();
        names.join(", ")
    }
}
