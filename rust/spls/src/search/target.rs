//! Costs of either type, for the settings and the reports that are the same for all problems.

use crate::cost::sealed::Number;
use crate::error::check_length;
use crate::model::Model;
use crate::{Cost, Error, MAX_OBJECTIVES, Result};

/// An `i64` or an `f64`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum AnyCost {
    Integer(i64),
    Decimal(f64),
}

impl AnyCost {
    pub(super) fn of<C: Cost>(cost: C) -> Self {
        if C::INTEGER { Self::Integer(cost.as_word() as i64) } else { Self::Decimal(cost.as_f64()) }
    }

    /// A decimal that has to become an integer is rounded down, and saturates.
    pub(super) fn to<C: Cost>(self) -> C {
        match (self, C::INTEGER) {
            (Self::Integer(value), true) => C::from_word(value as u64),
            (Self::Integer(value), false) => C::default().plus(value as f64),
            (Self::Decimal(value), true) => C::default().plus(value.floor()),
            (Self::Decimal(value), false) => C::from_word(value.to_bits()),
        }
    }

    fn negated(self) -> Self {
        match self {
            Self::Integer(value) => Self::Integer(value.negated()),
            Self::Decimal(value) => Self::Decimal(-value),
        }
    }
}

/// Costs that are good enough to stop at, if there are any.
#[derive(Clone, Debug, Default)]
pub(crate) struct Target(Option<Vec<AnyCost>>);

impl Target {
    /// From objectives in the problem's own signs.
    pub(super) fn new(model: &impl Model, objectives: Option<Vec<AnyCost>>) -> Result<Self> {
        let Some(mut costs) = objectives else { return Ok(Self(None)) };
        check_length("target", costs.len(), model.objectives())?;
        if costs.iter().any(|cost| cost.to::<f64>().is_nan()) {
            return Err(Error::argument("target", "holds NaN"));
        }
        let maximised = costs.iter_mut().enumerate().filter(|(k, _)| model.maximises(*k));
        maximised.for_each(|(_, cost)| *cost = cost.negated());
        Ok(Self(Some(costs)))
    }

    /// Whether an archive has a member that is as good in all objectives.
    #[inline]
    pub(crate) fn is_met_by<C: Cost>(&self, archive: &crate::Archive<C>) -> bool {
        self.0.as_ref().is_some_and(|target| {
            let mut costs = crate::cost::scratch();
            costs.iter_mut().zip(target).for_each(|(cost, wanted)| *cost = wanted.to());
            archive.covers(&costs[..target.len()])
        })
    }
}

/// The best value of each objective, in the problem's own signs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct IdealPoint(pub(super) [Option<AnyCost>; MAX_OBJECTIVES]);

impl IdealPoint {
    pub(crate) fn of<'p, M: Model>(model: &M, points: impl Iterator<Item = &'p [M::Cost]>) -> Self {
        let mut least = [None; MAX_OBJECTIVES];
        for point in points {
            for (least, &cost) in least.iter_mut().zip(point) {
                *least = least.filter(|&least| least <= cost).or(Some(cost));
            }
        }
        let signed = |k, cost: M::Cost| if model.maximises(k) { cost.negated() } else { cost };
        Self(std::array::from_fn(|k| least[k].map(|cost| AnyCost::of(signed(k, cost)))))
    }
}
