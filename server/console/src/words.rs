//! Comparing typed words with a text.

/// Keeps only a text's letters and digits, in lower case and without accents, so that "Novakova"
/// finds "Nováková".
pub fn normalize(text: &str) -> String {
    let decomposed: String = js_sys::JsString::from(text).normalize("NFD").into();
    decomposed
        .chars()
        .filter(|letter| letter.is_alphanumeric())
        .collect::<String>()
        .to_lowercase()
}
