//! Tries the readings of a query from the strictest on, and ranks the hits of the first that finds
//! any.

use std::cmp::Reverse;

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::{FoundPlace, PlaceAnswer, PlaceQuery, PlaceWarning, ResultType};

use crate::confine::Scope;
use crate::found::{Hit, coordinates};
use crate::gazetteer::{PlaceId, Spot};
use crate::names::Leniency;
use crate::query::{Numbers, Reading, readings};
use crate::{Index, Locator};

/// The rest of a longer query is ignored.
const MAX_QUERY_CHARS: usize = 200;
/// The number of results for a query that sets no limit.
const DEFAULT_LIMIT: usize = 20;
const MAX_LIMIT: usize = 1000;
/// Places count as equally near up to this many metres, then up to twice that, and so on. Within a
/// band, size decides.
const FIRST_BAND_M: f64 = 5000.0;

/// How good a hit is. Ranks compare field by field, and the smallest is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// Whether it is anything but one of the unit's own objects, which come first.
    is_general: bool,
    /// How well its name matches.
    grade: u8,
    /// Whether the typed number is only the start of its number.
    is_number_partial: bool,
    /// Whether only its municipality has the name that was typed.
    is_by_parent: bool,
    /// The result's band of distance from the map's centre.
    band: u32,
    size: Reverse<u32>,
}

/// The search for one reading in one source.
struct Attempt<'a> {
    source: usize,
    index: &'a Index,
    /// How well each place's name matches the reading's.
    grades: Vec<Option<u8>>,
    /// The scopes of the settlements that the reading names.
    settlements: Vec<Scope<'a>>,
    /// The scope that the query's `within` sets.
    within: Option<&'a Scope<'a>>,
    /// The centre of the map, if the query gives it.
    centre: Option<Spot>,
}

impl Attempt<'_> {
    /// Returns the scopes that a hit must lie in.
    fn scopes(&self) -> impl Iterator<Item = &Scope<'_>> {
        self.settlements.iter().chain(self.within)
    }

    fn hit(&self, place: PlaceId, address: Option<u32>) -> Hit {
        Hit {
            source: self.source,
            place,
            address,
        }
    }

    /// Ranks the places to which `grade` gives a grade, and that are in every scope.
    fn ranked(
        &self,
        grade: impl Fn(PlaceId) -> Option<u8>,
    ) -> impl Iterator<Item = (Rank, PlaceId)> {
        let from_centre = self.centre.map(Spot::distance_fn);
        let places = (0..).zip(&self.index.data.places);
        places.filter_map(move |(id, place)| {
            let grade = grade(id)?;
            if !self.scopes().all(|scope| scope.contains(id)) {
                return None;
            }
            let band = match (from_centre, place.spot) {
                (None, _) => 0,
                (Some(_), None) => u32::MAX,
                (Some(distance_to), Some(spot)) => distance_band(distance_to(spot)),
            };
            let rank = Rank {
                is_general: place.kind != PlaceKind::Object,
                grade,
                is_number_partial: false,
                is_by_parent: self.grades[id as usize].is_none(),
                band,
                size: Reverse(place.size),
            };
            Some((rank, id))
        })
    }

    /// Returns the places whose names match.
    fn places(&self) -> impl Iterator<Item = (Rank, Hit)> {
        let data = &self.index.data;
        // Most villages are also their own only part.
        let is_shown = |id| {
            let place = data.place(id);
            let is_namesake = || {
                place
                    .parent
                    .is_some_and(|parent| data.place(parent).name == place.name)
            };
            !(place.is_hidden || (place.kind == PlaceKind::Part && is_namesake()))
        };
        let grade = move |id: PlaceId| self.grades[id as usize].filter(|_| is_shown(id));
        self.ranked(grade)
            .map(move |(rank, place)| (rank, self.hit(place, None)))
    }

    /// Returns the addresses that match `numbers`. With `of_streets` they are those of the streets
    /// whose names match. Otherwise they are those of settlements, by their own name or their
    /// municipality's.
    fn addresses(&self, numbers: Numbers, of_streets: bool) -> impl Iterator<Item = (Rank, Hit)> {
        let data = &self.index.data;
        let grade = move |id: PlaceId| {
            let place = data.place(id);
            if place.addresses.is_empty() || (place.kind == PlaceKind::Street) != of_streets {
                return None;
            }
            let parent = if of_streets { None } else { place.parent };
            [Some(id), parent]
                .into_iter()
                .filter_map(|id| self.grades[id? as usize])
                .min()
        };
        self.ranked(grade).flat_map(move |(rank, owner)| {
            let place = data.place(owner);
            let addresses = place.addresses.clone().zip(data.addresses_of(place));
            addresses.filter_map(move |(id, address)| {
                let is_exact = numbers.match_of(address)?;
                let is_in_scope = self
                    .scopes()
                    .all(|scope| scope.contains_address(owner, address));
                let rank = Rank {
                    is_number_partial: !is_exact,
                    ..rank
                };
                is_in_scope.then_some((rank, self.hit(owner, Some(id))))
            })
        })
    }
}

/// Returns 0 for a distance under [`FIRST_BAND_M`], 1 for one under twice that, and so on.
fn distance_band(metres: f64) -> u32 {
    (2.0 * metres / FIRST_BAND_M).max(1.0).log2() as u32
}

/// Returns the position that a query spells, if it is one.
fn typed_position(text: &str) -> Option<Position> {
    // "14/15" and "28 10" are more likely house numbers than degrees.
    if text.contains('/') || text.chars().filter(char::is_ascii_digit).count() <= 4 {
        return None;
    }
    stopa_coordinates::parse(text).ok()
}

/// Returns an answer with one warning and no results.
fn empty_answer(warning: PlaceWarning) -> PlaceAnswer {
    PlaceAnswer {
        warnings: vec![warning],
        ..PlaceAnswer::default()
    }
}

impl Locator {
    /// Finds the places, addresses or coordinates that a query means, the best first.
    ///
    /// Case and diacritics are ignored, a slash marks a house or door number, and a comma comes
    /// before a settlement. Looser readings, and the parts of an address in other orders, are tried
    /// only if these rules find nothing. The answer's warnings say what was assumed.
    ///
    /// ```
    /// use std::sync::Arc;
    ///
    /// use stopa_domain::{PlaceKind, Position};
    /// use stopa_locator::{Builder, Index, Locator, NewAddress, Number};
    /// use stopa_protocol::{PlaceQuery, PlaceWarning};
    ///
    /// let mut builder = Builder::default();
    /// let town = builder.place(PlaceKind::Municipality, "Ostrava", "", None);
    /// let street = builder.place(PlaceKind::Street, "Cihelní", "", Some(town));
    /// let address = NewAddress {
    ///     house: Number::parse("1575").unwrap(),
    ///     door: Number::parse("14").unwrap(),
    ///     position: Position::new(49.85, 18.28).ok(),
    ///     ..NewAddress::default()
    /// };
    /// builder.address(street, address);
    /// let locator = Locator { sources: vec![Arc::new(Index::from(builder.finish()))] };
    /// let ask = |q: &str| locator.locate(&PlaceQuery { q: q.into(), ..PlaceQuery::default() });
    ///
    /// assert_eq!(ask("cihelni /14").items[0].label, "Cihelní 1575/14, Ostrava");
    ///
    /// let misspelt = ask("cihleni");
    /// assert_eq!(misspelt.items[0].name, "Cihelní");
    /// assert_eq!(misspelt.warnings, [PlaceWarning::TypingErrors]);
    /// ```
    pub fn locate(&self, query: &PlaceQuery) -> PlaceAnswer {
        let text: String = query.q.chars().take(MAX_QUERY_CHARS).collect();
        if let Some(position) = typed_position(&text) {
            return PlaceAnswer {
                items: vec![coordinates(position)],
                ..PlaceAnswer::default()
            };
        }

        let mut readings = readings(&text);
        // A name needs two characters.
        readings.retain(|reading| reading.name.folded.chars().nth(1).is_some());
        if readings.is_empty() {
            return empty_answer(PlaceWarning::TooShort);
        }
        let within = match query.within.as_deref() {
            Some(parent) if !parent.trim().is_empty() => self.scopes_within(parent),
            _ => Some(Vec::new()),
        };
        let Some(within) = within else {
            return empty_answer(PlaceWarning::NoSuchParent);
        };
        let centre = query
            .lat
            .zip(query.lon)
            .and_then(|(lat, lon)| Position::new(lat, lon).ok())
            .map(Spot::from);
        let limit = query.limit.unwrap_or(DEFAULT_LIMIT).clamp(1, MAX_LIMIT);

        for leniency in [Leniency::Rules, Leniency::Words, Leniency::TypingErrors] {
            let results = readings
                .iter()
                .map(|reading| (reading, self.hits(reading, leniency, &within, centre)))
                .filter(|(_, hits)| !hits.is_empty());
            if let Some((reading, hits)) = best_result(results) {
                return self.answer(reading, leniency, hits, limit);
            }
        }
        PlaceAnswer::default()
    }

    /// Returns the best `limit` of a reading's hits, with warnings of all that was assumed or lost.
    fn answer(
        &self,
        reading: &Reading,
        leniency: Leniency,
        mut hits: Vec<(Rank, Hit)>,
        limit: usize,
    ) -> PlaceAnswer {
        let has_addresses = are_addresses(&hits);
        // More than the limit, since some will prove to be the same place.
        let max_hits = 4 * limit;
        if hits.len() > max_hits {
            hits.select_nth_unstable(max_hits);
            hits.truncate(max_hits);
        }
        hits.sort_unstable();
        let items = self.distinct(hits.into_iter().map(|(_, hit)| hit), limit);

        let mut warnings = reading.assumptions.clone();
        match leniency {
            Leniency::Rules => {}
            Leniency::Words => warnings.push(PlaceWarning::OtherWords),
            Leniency::TypingErrors => warnings.push(PlaceWarning::TypingErrors),
        }
        if reading.numbers.is_some() && !has_addresses {
            warnings.push(PlaceWarning::NumberNotFound);
        }
        if items.iter().any(FoundPlace::is_approximate) {
            warnings.push(PlaceWarning::Approximate);
        }
        warnings.dedup();

        let result_type = if has_addresses {
            ResultType::StandardWithAddress
        } else {
            ResultType::Standard
        };
        PlaceAnswer {
            result_type,
            items,
            warnings,
        }
    }

    /// Returns a reading's hits in all sources: addresses if its numbers find any, and otherwise
    /// places. `within` has a scope for each source, or is empty.
    fn hits(
        &self,
        reading: &Reading,
        leniency: Leniency,
        within: &[Scope],
        centre: Option<Spot>,
    ) -> Vec<(Rank, Hit)> {
        let mut attempts = Vec::new();
        for (source, index) in self.sources.iter().enumerate() {
            let grades: Vec<_> = index
                .names
                .iter()
                .map(|name| name.grade(&reading.name, !reading.parents.is_empty(), leniency))
                .collect();
            if grades.iter().all(Option::is_none) {
                continue;
            }
            let settlements = reading
                .parents
                .iter()
                .map(|parent| Scope::of_settlements(index, parent, leniency))
                .collect();
            attempts.push(Attempt {
                source,
                index,
                grades,
                settlements,
                within: within.get(source),
                centre,
            });
        }

        let mut hits = Vec::new();
        if let Some(numbers) = reading.numbers {
            for attempt in &attempts {
                hits.extend(attempt.addresses(numbers, true));
            }
            // Before a comma stands a street, if any street answers to it.
            if hits.is_empty() || reading.parents.is_empty() {
                for attempt in &attempts {
                    hits.extend(attempt.addresses(numbers, false));
                }
            }
        }
        if hits.is_empty() {
            hits.extend(attempts.iter().flat_map(Attempt::places));
        }
        hits
    }
}

/// A reading, and what it has found.
type ReadingHits<'a> = (&'a Reading, Vec<(Rank, Hit)>);

/// Returns the first of the results, unless that has lost the query's number and a later one does
/// better.
fn best_result<'a>(mut results: impl Iterator<Item = ReadingHits<'a>>) -> Option<ReadingHits<'a>> {
    let (first, hits) = results.next()?;
    let has_number = first.numbers.is_some() || first.skips_number;
    if !has_number || are_addresses(&hits) {
        return Some((first, hits));
    }
    let mut fallback = None;
    for (reading, hits) in results {
        if are_addresses(&hits) {
            return Some((reading, hits));
        }
        // In "Cihelní 9999/14 Opava" the rules take the town for a part of the number, and lose
        // both. In "Cihelní, 99, Opava" they would not even say that the number is lost.
        let is_better = if first.skips_number {
            reading.numbers.is_some()
        } else {
            !reading.is_reordered
        };
        if is_better && fallback.is_none() {
            fallback = Some((reading, hits));
        }
    }
    fallback.or(Some((first, hits)))
}

/// Returns whether the hits of one reading are addresses. Either all of them are, or none.
fn are_addresses(hits: &[(Rank, Hit)]) -> bool {
    hits.first().is_some_and(|(_, hit)| hit.address.is_some())
}
