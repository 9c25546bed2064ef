//! What the search box finds besides places, such as a search's sectors and teams.

use js_sys::JsString;
use yew::Callback;

/// The most shortcuts in the list, so that the places stay in view below them.
const MAX_LISTED: usize = 5;

/// Something that the search box finds without asking the server.
#[derive(Clone, PartialEq)]
pub struct Shortcut {
    pub label: String,
    /// The line below the label.
    pub details: String,
    /// The words by whose beginnings it is found.
    pub keywords: String,
    pub on_choose: Callback<()>,
}

/// Returns the words of `text`, in lower case and without diacritics.
fn words(text: &str) -> Vec<String> {
    let mut plain = text.to_lowercase();
    if !plain.is_ascii() {
        plain = JsString::from(plain).normalize("NFD").into();
        plain.retain(|letter| !('\u{300}'..='\u{36f}').contains(&letter));
    }
    plain
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// Returns the shortcuts in which each word of `text` begins some keyword. Those with whole words
/// come first, so that DE1 is not buried under DE10 to DE19.
pub fn matching(shortcuts: Vec<Shortcut>, text: &str) -> Vec<Shortcut> {
    let typed = words(text);
    let mut whole = Vec::new();
    let mut begun = Vec::new();
    for shortcut in shortcuts.into_iter().filter(|_| !typed.is_empty()) {
        let keywords = words(&shortcut.keywords);
        let begins_one = |word: &String| keywords.iter().any(|keyword| keyword.starts_with(word));
        if typed.iter().all(|word| keywords.contains(word)) {
            whole.push(shortcut);
        } else if typed.iter().all(begins_one) {
            begun.push(shortcut);
        }
    }
    whole.into_iter().chain(begun).take(MAX_LISTED).collect()
}
