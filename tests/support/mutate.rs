//! Seeded damage to a file.

/// Texts that tend to trip a parser.
const AWKWARD_TEXTS: [&str; 14] = [
    "NaN",
    "inf",
    "-1e308",
    "1e308",
    "99999999999999999999",
    "-",
    "ž",
    "\u{0}",
    "\"",
    "<",
    "&",
    ",",
    "\n",
    "\u{ff}\u{ff}\u{ff}\u{7f}",
];

/// Returns `count` damaged copies of `original`. Each has one to four changes: a byte replaced, a
/// part cut out or repeated, or an awkward text put in.
pub fn mutations(original: &[u8], count: u64) -> impl Iterator<Item = Vec<u8>> {
    (0..count).map(move |seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut bytes = original.to_vec();
        for _ in 0..random.usize(1..=4) {
            let start = random.usize(..=bytes.len());
            let part = |length: usize| start..bytes.len().min(start + length);
            let (removed, inserted) = match random.u8(..6) {
                0 => (part(1), vec![random.u8(..)]),
                1 => (part(1), vec![random.u8(b'0'..=b'9')]),
                2 => (part(random.usize(..30)), Vec::new()),
                3 => (
                    part(0),
                    bytes[part(random.usize(..60))].repeat(random.usize(1..9)),
                ),
                4 if seed % 4 == 0 => (part(bytes.len()), Vec::new()),
                _ => (
                    part(random.usize(..8)),
                    AWKWARD_TEXTS[random.usize(..AWKWARD_TEXTS.len())].into(),
                ),
            };
            bytes.splice(removed, inserted);
        }
        bytes
    })
}
