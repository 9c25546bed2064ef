//! The order of names in the Czech alphabet.

use stopa_geodata::spreadsheet::unaccented;

/// Returns the key by which a name sorts. Č, ř, š and ž are letters of their own, "ch" follows h,
/// and other accents and the case count only between names that are otherwise the same.
pub fn sort_key(name: &str) -> (Vec<(char, bool)>, String) {
    let lower = name.to_lowercase();
    // A letter is the plain one that it sorts with, and whether it comes after that.
    let mut letters = Vec::new();
    let mut rest = lower.chars().peekable();
    while let Some(letter) = rest.next() {
        if letter == 'c' && rest.next_if_eq(&'h').is_some() {
            letters.push(('h', true));
            continue;
        }
        let comes_after = "čřšž".contains(letter);
        for plain in unaccented(&letter.to_string()).chars() {
            letters.push((plain, comes_after));
        }
    }
    (letters, lower)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_sort_as_in_a_czech_dictionary() {
        let expected = [
            "Adam", "Ája", "Alena", "Cyril", "Čeněk", "Ďurďa", "Dušan", "eva", "Hynek", "Chalupa",
            "Ivan", "Petr", "Rudolf", "Řehoř", "Zuzana", "Žofie",
        ];
        let mut names = expected;
        names.reverse();
        names.sort_by_key(|name| sort_key(name));
        assert_eq!(names, expected);
    }
}
