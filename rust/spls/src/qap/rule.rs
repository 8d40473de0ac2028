//! Rules as users state them, and what a layout can break.

use super::matrices::Matrices;
use super::placement::Placement;
use crate::assignment::{BitMatrix, Link, Rules, count, random_matching};
use crate::error::{check_length, check_range};
use crate::{Cost, Error, Random, Result};

/// A rule for two facilities, which every reported layout keeps.
///
/// ```
/// use spls::Qap;
/// use spls::qap::{Breach, Rule};
///
/// let problem = Qap::builder(vec![0, 1, 2, 1, 0, 1, 2, 1, 0])
///     .flows(vec![0, 1, 0, 0])
///     .allow(0, [0, 1])
///     .rule(Rule::apart(0, 1, 2))
///     .build()?;
/// assert_eq!(problem.violations(&[2, 1])?, [Breach::Allowed(0), Breach::Rule(0)]);
/// assert!(problem.violations(&[0, 2])?.is_empty());
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rule<C = i64> {
    a: usize,
    b: usize,
    relation: Relation<C>,
}

#[derive(Clone, Debug, PartialEq)]
enum Relation<C> {
    AtMost(C),
    AtLeast(C),
    Listed(Vec<bool>),
}

impl<C: Cost> Rule<C> {
    /// At most this far apart by the problem's distances, in both directions.
    pub fn near(a: usize, b: usize, distance: C) -> Self {
        Self { a, b, relation: Relation::AtMost(distance) }
    }

    /// At least this far apart by the problem's distances, in both directions.
    pub fn apart(a: usize, b: usize, distance: C) -> Self {
        Self { a, b, relation: Relation::AtLeast(distance) }
    }

    /// `allowed` has a row for each location of `a`, which says where `b` may then be.
    pub fn linked(a: usize, b: usize, allowed: Vec<bool>) -> Self {
        Self { a, b, relation: Relation::Listed(allowed) }
    }

    fn check(&self, facilities: usize, locations: usize) -> Result<()> {
        check_range("a rule's facility", self.a.max(self.b), 0..=facilities - 1)?;
        if self.a == self.b {
            return Err(Error::argument(
                "a rule",
                format!("pairs facility {} with itself", self.a),
            ));
        }
        match &self.relation {
            Relation::Listed(pairs) => {
                check_length("a rule's matrix", pairs.len(), locations * locations)
            }
            Relation::AtMost(distance) | Relation::AtLeast(distance) => {
                (!distance.as_f64().is_nan())
                    .then_some(())
                    .ok_or_else(|| Error::argument("a rule's distance", "is NaN"))
            }
        }
    }
}

impl<C: Cost> Relation<C> {
    fn holds(&self, matrices: &Matrices<C>, x: usize, y: usize) -> bool {
        let (side, distances) = (matrices.locations, &matrices.sites[0].distances);
        let (there, back) = (x * side + y, y * side + x);
        match self {
            Self::AtMost(most) => distances[there] <= *most && distances[back] <= *most,
            Self::AtLeast(least) => distances[there] >= *least && distances[back] >= *least,
            Self::Listed(pairs) => pairs[there],
        }
    }
}

/// One thing that a layout breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breach {
    /// This facility is not at its pin.
    Pin(usize),
    /// This facility is at a location that it is not allowed.
    Allowed(usize),
    /// The rule with this number, counted from 0, does not hold.
    Rule(usize),
}

/// Each facility's locations, once it is shown that all facilities can have one.
pub(super) fn allowed_locations(
    lists: &[(usize, Vec<usize>)],
    placement: &Placement,
) -> Result<BitMatrix> {
    let (facilities, locations) = (placement.facilities(), placement.locations());
    let mut rows: Vec<Option<Vec<bool>>> = vec![None; facilities];
    for (facility, list) in lists {
        check_range("an allowed facility", *facility, 0..=facilities - 1)?;
        let row = rows[*facility].get_or_insert_with(|| vec![false; locations]);
        for &location in list {
            check_range("an allowed location", location, 0..=locations - 1)?;
            row[location] = true;
        }
    }
    let is_allowed = |f: usize, l: usize| rows[f].as_ref().is_none_or(|row| row[l]);
    let mut pins = vec![None; facilities];
    for &(facility, location) in &placement.pins {
        pins[facility] = Some(location);
        if !is_allowed(facility, location) {
            let reason =
                format!("pins facility {facility} to location {location}, where it is not allowed");
            return Err(Error::argument("fixed", reason));
        }
    }
    let domains = BitMatrix::from_fn(facilities, locations, |f, l| {
        pins[f].map_or_else(|| is_allowed(f, l), |pin| pin == l)
    });
    random_matching(&domains, locations, &mut Random::new(0)).map_err(|shortage| {
        Error::TooFewLocations { facilities: shortage.facilities, locations: shortage.locations }
    })?;
    Ok(BitMatrix::from_fn(facilities, locations, is_allowed))
}

/// The rules as the searches take them, unless there are none.
pub(super) fn compile<C: Cost>(
    stated: &[Rule<C>],
    allowed: Option<&BitMatrix>,
    matrices: &Matrices<C>,
    placement: &Placement,
) -> Result<Option<Rules>> {
    if stated.is_empty() && allowed.is_none() {
        return Ok(None);
    }
    let Placement { free_facilities, free_locations, .. } = placement;
    let (occupied, size) = (free_facilities.len(), free_locations.len());
    let allowed = BitMatrix::from_fn(occupied, size, |f, l| {
        allowed.is_none_or(|allowed| allowed.get(free_facilities[f], free_locations[l]))
    });
    if stated.is_empty() && count(allowed.words()) == occupied * size {
        return Ok(None);
    }
    let (mut distinct, mut links) = (Vec::new(), Vec::new());
    for (index, rule) in stated.iter().enumerate() {
        rule.check(matrices.facilities, matrices.locations).map_err(|error| error.at(index))?;
        let known = distinct.iter().position(|&relation| relation == &rule.relation);
        let (a, b) = (placement.position_of(rule.a), placement.position_of(rule.b));
        links.push(Link { a, b, relation: known.unwrap_or(distinct.len()) });
        distinct.extend(known.is_none().then_some(&rule.relation));
    }
    let order: Vec<usize> = placement.locations_by_entry().collect();
    let as_bits = |relation: &Relation<C>| {
        let holds = |x: usize, y: usize| x == y || relation.holds(matrices, order[x], order[y]);
        BitMatrix::from_fn(order.len(), order.len(), holds)
    };
    Ok(Some(Rules::new(size, allowed, links, distinct.into_iter().map(as_bits).collect())))
}

/// Pins first, then allowed locations, then rules.
pub(super) fn breaches(
    layout: &[usize],
    placement: &Placement,
    allowed: Option<&BitMatrix>,
    rules: Option<&Rules>,
) -> Vec<Breach> {
    let moved = placement.pins.iter().filter(|&&(facility, location)| layout[facility] != location);
    let mut found: Vec<Breach> = moved.map(|&(facility, _)| Breach::Pin(facility)).collect();
    if let Some(allowed) = allowed {
        found
            .extend((0..layout.len()).filter(|&f| !allowed.get(f, layout[f])).map(Breach::Allowed));
    }
    if let Some(rules) = rules {
        let at = |position| placement.entry_of(layout[placement.facility_at(position)]);
        let links = rules.links.iter().enumerate();
        let broken = links.filter(|(_, link)| !rules.holds(link, at(link.a), at(link.b)));
        found.extend(broken.map(|(index, _)| Breach::Rule(index)));
    }
    found
}
