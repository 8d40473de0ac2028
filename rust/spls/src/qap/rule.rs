//! Rules as users state them, and what a layout can break.

use std::collections::HashMap;
use std::sync::Arc;

use super::matrices::{Matrices, Site};
use super::placement::Placement;
use crate::assignment::{self, BitMatrix, Link, Rules, count, random_matching};
use crate::error::{check_length, check_range};
use crate::random::digest;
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
    /// For two locations out of `side`.
    fn holds(&self, site: &Site<C>, side: usize, x: usize, y: usize) -> bool {
        let both = || [site.between(side, x, y), site.between(side, y, x)].into_iter();
        x == y
            || match self {
                Self::AtMost(most) => both().all(|distance| distance <= *most),
                Self::AtLeast(least) => both().all(|distance| distance >= *least),
                Self::Listed(pairs) => pairs[x * side + y],
            }
    }

    /// `order` has the location for each entry. `shared` is a large problem's site.
    fn compile(
        &self,
        matrices: &Matrices<C>,
        order: &Arc<[usize]>,
        shared: Option<&Arc<Site<C>>>,
    ) -> assignment::Relation {
        let side = order.len();
        match (self, shared) {
            (Self::AtMost(bound) | Self::AtLeast(bound), Some(site)) => {
                let identity = digest([bound.as_word(), matches!(self, Self::AtMost(_)).into()]);
                let (own, site, order) = (self.clone(), Arc::clone(site), Arc::clone(order));
                let holds = move |x: usize, y: usize| own.holds(&site, side, order[x], order[y]);
                assignment::Relation::Computed { identity, holds: Arc::new(holds) }
            }
            _ => assignment::Relation::Stored(BitMatrix::from_fn(side, side, |x, y| {
                self.holds(&matrices.sites[0], side, order[x], order[y])
            })),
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
    let mut rows: Vec<Option<Vec<usize>>> = vec![None; facilities];
    for (facility, list) in lists {
        check_range("an allowed facility", *facility, 0..=facilities - 1)?;
        for &location in list {
            check_range("an allowed location", location, 0..=locations - 1)?;
        }
        rows[*facility].get_or_insert_default().extend(list);
    }
    let allowed = as_bits(&rows, locations);
    for &(facility, location) in &placement.pins {
        if !allowed.get(facility, location) {
            let reason =
                format!("pins facility {facility} to location {location}, where it is not allowed");
            return Err(Error::argument("fixed", reason));
        }
        rows[facility] = Some(vec![location]);
    }
    let domains = as_bits(&rows, locations);
    random_matching(&domains, locations, &mut Random::new(0)).map_err(|shortage| {
        Error::TooFewLocations { facilities: shortage.facilities, locations: shortage.locations }
    })?;
    Ok(allowed)
}

/// From each facility's locations, or `None` for all.
fn as_bits(rows: &[Option<Vec<usize>>], locations: usize) -> BitMatrix {
    let (mut numbers, mut distinct) = (HashMap::new(), Vec::new());
    let number_of = |row| {
        *numbers.entry(row).or_insert_with(|| {
            distinct.push(row);
            distinct.len() - 1
        })
    };
    let kinds: Vec<usize> = rows.iter().map(number_of).collect();
    let lists = distinct.into_iter().map(|row: &Option<Vec<usize>>| row.as_deref());
    BitMatrix::from_lists(lists, locations).repeated(kinds.into_iter())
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
    let allowed = match allowed {
        Some(allowed) => allowed.select(free_facilities, free_locations),
        None => BitMatrix::full(1, size).repeated(std::iter::repeat_n(0, occupied)),
    };
    if stated.is_empty() && (0..occupied).all(|facility| count(allowed.row(facility)) == size) {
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
    let order: Arc<[usize]> = placement.locations_by_entry().collect();
    let shared = matrices.is_large().then(|| Arc::new(matrices.sites[0].clone()));
    let relations = distinct.into_iter().map(|own| own.compile(matrices, &order, shared.as_ref()));
    Ok(Some(Rules::new(size, allowed, links, relations.collect())))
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
