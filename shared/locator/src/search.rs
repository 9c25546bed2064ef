//! Tries the readings of a query from the strictest on, and ranks what the first fruitful one finds.

use std::cmp::Reverse;

use stopa_domain::{PlaceKind, Position};
use stopa_protocol::{FoundPlace, PlaceAnswer, PlaceQuery, PlaceWarning, ResultType};

use crate::confine::Confines;
use crate::found::{Hit, coordinates};
use crate::gazetteer::{PlaceId, Spot};
use crate::names::Leniency;
use crate::query::{Numbers, Reading, readings};
use crate::{Index, Locator};

const LONGEST_QUERY: usize = 200;
const USUAL_LIMIT: usize = 20;
const HIGHEST_LIMIT: usize = 1000;
/// Places count as equally near up to this many metres, then up to twice that, and so on. Within a band, size decides.
const NEAREST_BAND: f64 = 5000.0;

/// The smallest is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_general: bool,
    grade: u8,
    is_number_partial: bool,
    /// Only its municipality has the name that was typed.
    is_by_parent: bool,
    band: u32,
    size: Reverse<u32>,
}

/// One reading, on one source.
struct Attempt<'a> {
    source: usize,
    index: &'a Index,
    grades: Vec<Option<u8>>,
    comma: Option<Confines<'a>>,
    within: Option<&'a Confines<'a>>,
    centre: Option<Spot>,
}

impl Attempt<'_> {
    fn confines(&self) -> impl Iterator<Item = &Confines<'_>> {
        self.comma.iter().chain(self.within)
    }

    /// Those that `grade` gives a grade, and that are within the confines.
    fn ranked(
        &self,
        grade: impl Fn(PlaceId) -> Option<u8>,
    ) -> impl Iterator<Item = (Rank, PlaceId)> {
        let ruler = self.centre.map(Spot::ruler);
        (0..)
            .zip(&self.index.data.places)
            .filter_map(move |(id, place)| {
                let grade =
                    grade(id).filter(|_| self.confines().all(|confines| confines.holds(id)))?;
                let band = ruler.map_or(0, |ruler| {
                    place.spot.map_or(u32::MAX, |spot| {
                        (2.0 * ruler(spot) / NEAREST_BAND).max(1.0).log2() as u32
                    })
                });
                Some((
                    Rank {
                        is_general: place.kind != PlaceKind::Object,
                        grade,
                        is_number_partial: false,
                        is_by_parent: self.grades[id as usize].is_none(),
                        band,
                        size: Reverse(place.size),
                    },
                    id,
                ))
            })
    }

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
        self.ranked(grade).map(|(rank, place)| {
            (
                rank,
                Hit {
                    source: self.source,
                    place,
                    address: None,
                },
            )
        })
    }

    /// Of streets by their own names, or else of settlements by theirs or their municipality's.
    fn addresses(&self, numbers: Numbers, of_streets: bool) -> impl Iterator<Item = (Rank, Hit)> {
        let data = &self.index.data;
        let grade = move |id: PlaceId| {
            let place = Some(data.place(id)).filter(|own| {
                !own.addresses.is_empty() && (own.kind == PlaceKind::Street) == of_streets
            })?;
            let names = [Some(id), place.parent.filter(|_| !of_streets)];
            names
                .into_iter()
                .filter_map(|id| self.grades[id? as usize])
                .min()
        };
        self.ranked(grade).flat_map(move |(rank, owner)| {
            let place = data.place(owner);
            place
                .addresses
                .clone()
                .zip(data.addresses_of(place))
                .filter_map(move |(id, address)| {
                    let is_exact = numbers.match_of(address).filter(|_| {
                        self.confines()
                            .all(|confines| confines.holds_address(owner, address))
                    })?;
                    Some((
                        Rank {
                            is_number_partial: !is_exact,
                            ..rank
                        },
                        Hit {
                            source: self.source,
                            place: owner,
                            address: Some(id),
                        },
                    ))
                })
        })
    }
}

impl Locator {
    pub fn locate(&self, query: &PlaceQuery) -> PlaceAnswer {
        let text: String = query.q.chars().take(LONGEST_QUERY).collect();
        let warned = |warning| PlaceAnswer {
            warnings: vec![warning],
            ..PlaceAnswer::default()
        };
        // "14/15" and "28 10" are more likely house numbers than degrees.
        let could_be_position =
            !text.contains('/') && text.chars().filter(char::is_ascii_digit).count() > 4;
        if let Some(position) = could_be_position
            .then(|| stopa_coordinates::parse(&text).ok())
            .flatten()
        {
            return PlaceAnswer {
                items: vec![coordinates(position)],
                ..PlaceAnswer::default()
            };
        }
        let mut readings = readings(&text);
        readings.retain(|reading| reading.name.folded.chars().nth(1).is_some());
        let within = match query
            .within
            .as_deref()
            .filter(|parent| !parent.trim().is_empty())
            .map(|parent| self.confines(parent))
        {
            _ if readings.is_empty() => return warned(PlaceWarning::TooShort),
            Some(None) => return warned(PlaceWarning::NoSuchParent),
            known => known.flatten().unwrap_or_default(),
        };
        let centre = query
            .lat
            .zip(query.lon)
            .and_then(|(lat, lon)| Position::new(lat, lon).ok())
            .map(Spot::from);
        let levels = [
            (Leniency::Rules, None),
            (Leniency::Words, Some(PlaceWarning::OtherWords)),
            (Leniency::TypingErrors, Some(PlaceWarning::TypingErrors)),
        ];
        for (leniency, bent) in levels {
            let attempts = readings
                .iter()
                .map(|reading| (reading, self.attempt(reading, leniency, &within, centre)));
            let mut fruitful = attempts.filter(|(_, hits)| !hits.is_empty());
            let Some(first) = fruitful.next() else {
                continue;
            };
            // In "Cihelní 1575/14 Ostrava" the rules take the town for a part of the number, and lose both.
            let has_lost_number = first.0.numbers.is_some() && first.1[0].1.address.is_none();
            let (reading, mut hits) = has_lost_number
                .then(|| fruitful.next())
                .flatten()
                .unwrap_or(first);
            let has_addresses = hits[0].1.address.is_some();
            let limit = query.limit.unwrap_or(USUAL_LIMIT).clamp(1, HIGHEST_LIMIT);
            // More than the limit, since some will prove to be the same place.
            if hits.len() > 4 * limit {
                hits.select_nth_unstable(4 * limit);
                hits.truncate(4 * limit);
            }
            hits.sort_unstable();
            let items = self.distinct(hits.into_iter().map(|(_, hit)| hit), limit);
            let lost = (reading.numbers.is_some() && !has_addresses)
                .then_some(PlaceWarning::NumberNotFound);
            let approximate = items
                .iter()
                .any(FoundPlace::is_approximate)
                .then_some(PlaceWarning::Approximate);
            let mut warnings: Vec<_> = reading
                .assumptions
                .iter()
                .copied()
                .chain(bent)
                .chain(lost)
                .chain(approximate)
                .collect();
            warnings.dedup();
            let result_type = if has_addresses {
                ResultType::StandardWithAddress
            } else {
                ResultType::Standard
            };
            return PlaceAnswer {
                result_type,
                items,
                warnings,
            };
        }
        PlaceAnswer::default()
    }

    /// Addresses if the numbers find any, and otherwise places.
    fn attempt(
        &self,
        reading: &Reading,
        leniency: Leniency,
        within: &[Confines],
        centre: Option<Spot>,
    ) -> Vec<(Rank, Hit)> {
        let attempts = self
            .sources
            .iter()
            .enumerate()
            .filter_map(|(source, index)| {
                let grades: Vec<_> = index
                    .names
                    .iter()
                    .map(|name| name.grade(&reading.name, reading.parent.is_some(), leniency))
                    .collect();
                grades.iter().flatten().next()?;
                let comma = reading
                    .parent
                    .as_ref()
                    .map(|parent| Confines::of_settlements(index, parent, leniency));
                Some(Attempt {
                    source,
                    index,
                    grades,
                    comma,
                    within: within.get(source),
                    centre,
                })
            });
        let attempts = attempts.collect::<Vec<_>>();
        let mut hits = Vec::new();
        if let Some(numbers) = reading.numbers {
            hits.extend(
                attempts
                    .iter()
                    .flat_map(|attempt| attempt.addresses(numbers, true)),
            );
            // Before a comma stands a street, if any street answers to it.
            if hits.is_empty() || reading.parent.is_none() {
                hits.extend(
                    attempts
                        .iter()
                        .flat_map(|attempt| attempt.addresses(numbers, false)),
                );
            }
        }
        if hits.is_empty() {
            hits.extend(attempts.iter().flat_map(Attempt::places));
        }
        hits
    }
}
