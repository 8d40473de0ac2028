//! Checks and assembles a QAP.

use super::matrices::Matrices;
use super::placement::Placement;
use super::{Distances, Qap, Rule, Term, rule};
use crate::cost::check_finite;
use crate::error::{check_length, check_range};
use crate::{Cost, Error, MAX_OBJECTIVES, Result};

/// Describes a [`Qap`]. Matrices are given row after row.
///
/// ```
/// # use spls::Qap;
/// // Two facilities on three locations, the first pinned, with a rent for each location.
/// let problem = Qap::builder(vec![0.0, 1.5, 4.0, 1.5, 0.0, 2.5, 4.0, 2.5, 0.0])
///     .flows(vec![0.0, 2.0, 0.0, 0.0])
///     .linear(0, vec![0.0, 0.0, 0.0, 9.0, 9.0, 1.0])
///     .pin(0, 0)
///     .build()?;
/// assert_eq!(problem.evaluate(&[0, 2])?, [9.0]);
/// # Ok::<(), spls::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct QapBuilder<C = i64> {
    distances: Distances<C>,
    objectives: Vec<Vec<Term<C>>>,
    linear: Vec<(usize, Vec<C>)>,
    maximised: Vec<usize>,
    pins: Vec<(usize, usize)>,
    allowed: Vec<(usize, Vec<usize>)>,
    rules: Vec<Rule<C>>,
    current: Option<Vec<usize>>,
}

impl<C: Cost> QapBuilder<C> {
    pub(super) fn new(distances: Distances<C>) -> Self {
        let (objectives, linear, maximised, pins, allowed, rules, current) = Default::default();
        Self { distances, objectives, linear, maximised, pins, allowed, rules, current }
    }

    /// Adds an objective, with its flows between facilities.
    pub fn flows(self, flows: Vec<C>) -> Self {
        self.objective([Term::new(flows)])
    }

    /// Adds an objective that is a sum of terms.
    pub fn objective(mut self, terms: impl IntoIterator<Item = Term<C>>) -> Self {
        self.objectives.push(terms.into_iter().collect());
        self
    }

    /// Sets what each facility (row) adds to an objective at each location (column).
    pub fn linear(mut self, objective: usize, costs: Vec<C>) -> Self {
        self.linear.push((objective, costs));
        self
    }

    /// Keeps a facility at a location.
    pub fn pin(mut self, facility: usize, location: usize) -> Self {
        self.pins.push((facility, location));
        self
    }

    /// Makes an objective one to maximise.
    pub fn maximise(mut self, objective: usize) -> Self {
        self.maximised.push(objective);
        self
    }

    /// Allows a facility only these locations, and those of other calls for it. A facility that is
    /// never named may go anywhere.
    pub fn allow(mut self, facility: usize, locations: impl IntoIterator<Item = usize>) -> Self {
        self.allowed.push((facility, locations.into_iter().collect()));
        self
    }

    /// Adds a rule for two facilities.
    pub fn rule(mut self, rule: Rule<C>) -> Self {
        self.rules.push(rule);
        self
    }

    /// Sets today's layout, which may break pins and rules. Relocation is measured from it, and
    /// every search starts from it.
    pub fn current(self, layout: impl AsRef<[usize]>) -> Self {
        Self { current: Some(layout.as_ref().to_vec()), ..self }
    }

    /// The problem, unless something does not fit or a cost could overflow.
    ///
    /// If the allowed locations cannot be met, the error is [`Error::TooFewLocations`].
    pub fn build(self) -> Result<Qap<C>> {
        let objectives = self.objectives.len();
        check_range("the number of objectives in flows", objectives, 1..=MAX_OBJECTIVES)?;
        let distances = self.distances.checked("distances")?;
        let locations = distances.side();
        let linear_rows = self.linear.first().map_or(0, |(_, costs)| costs.len() / locations);
        let facilities =
            facility_count(&self.objectives, self.current.as_deref(), linear_rows, locations)?;
        let placement = Placement::new(facilities, locations, &self.pins)?;
        let current = self.current.as_ref().map(|layout| placement.checked_as("current", layout));
        let current = current.transpose()?;

        let mut matrices = Matrices::new(distances, facilities, objectives);
        for (objective, costs) in self.linear {
            check_range("linear's objective", objective, 0..=objectives - 1)?;
            check_length("linear", costs.len(), facilities * locations)?;
            check_finite("linear", &costs)?;
            matrices.objectives[objective].linear = costs;
        }
        for objective in self.maximised {
            check_range("maximise's objective", objective, 0..=objectives - 1)?;
            matrices.objectives[objective].is_maximised = true;
        }
        for (objective, terms) in self.objectives.into_iter().enumerate() {
            for term in terms {
                term.add_to(&mut matrices, objective, current.as_deref())?;
            }
        }
        let matrices = matrices.resolved()?;

        let allowed =
            (!self.allowed.is_empty()).then(|| rule::allowed_locations(&self.allowed, &placement));
        let allowed = allowed.transpose()?;
        let rules = rule::compile(&self.rules, allowed.as_ref(), &matrices, &placement)?;
        let current =
            self.current.map(|layout| placement.nearest_permutation(layout)).transpose()?;
        Ok(Qap::assemble(matrices, placement, allowed, rules, current))
    }
}

/// By the first flows, or else by today's layout or the linear costs.
fn facility_count<C: Cost>(
    objectives: &[Vec<Term<C>>],
    current: Option<&[usize]>,
    linear_rows: usize,
    locations: usize,
) -> Result<usize> {
    let (name, count) = match (objectives.iter().flatten().find_map(Term::flows), current) {
        (Some(flows), _) => ("flows", flows.side("flows")?),
        (None, Some(current)) => ("current", current.len()),
        (None, None) => ("linear", linear_rows),
    };
    if count == 0 {
        return Err(Error::argument(
            "the problem",
            "needs flows, linear costs or a current layout",
        ));
    }
    if count > locations {
        let reason =
            format!("has {count} facilities, but distances has only {locations} locations");
        return Err(Error::argument(name, reason));
    }
    Ok(count)
}
