//! Every kind of problem as one model, so that the searches are compiled once for each cost type.

use pyo3::prelude::*;
use spls::Permutation;
use spls::model::{Assignment, Evaluation, Failure, Model, Swaps, Violation};

use crate::convert::{Any, Cost, Typed};
use crate::custom::{Custom, Functions};
use crate::qap::Qap;
use crate::search::Raised;

pub enum Problem<'a, C: Cost> {
    Qap(&'a spls::Qap<C>),
    Functions(Functions<'a, C>),
}

/// Runs the same code on whichever model a `Problem` holds.
macro_rules! each {
    ($problem:expr, $model:ident => $body:expr) => {
        match $problem {
            &Problem::Qap($model) => $body,
            Problem::Functions($model) => $body,
        }
    };
}

/// The problem behind a Python object.
pub fn extract<'a>(
    object: &'a Any<'_>,
    raised: &'a Raised,
) -> PyResult<Typed<Problem<'a, i64>, Problem<'a, f64>>> {
    if let Ok(qap) = object.cast::<Qap>() {
        return Ok(match &qap.get().0 {
            Typed::Integer(qap) => Typed::Integer(Problem::Qap(qap)),
            Typed::Decimal(qap) => Typed::Decimal(Problem::Qap(qap)),
        });
    }
    let custom = object.cast::<Custom>()?.get();
    Ok(match custom.integer {
        true => Typed::Integer(Problem::Functions(Functions::new(custom, raised))),
        false => Typed::Decimal(Problem::Functions(Functions::new(custom, raised))),
    })
}

impl<C: Cost> Problem<'_, C> {
    pub fn calls_python(&self) -> bool {
        matches!(self, Self::Functions(_))
    }

    /// The number of objectives, and the length of a layout.
    pub fn front_shape(&self) -> (usize, usize) {
        match self {
            Self::Qap(qap) => (self.objectives(), qap.facilities()),
            Self::Functions(_) => (self.objectives(), self.size()),
        }
    }
}

impl<C: Cost> Model for Problem<'_, C> {
    type Cost = C;
    type Moves<'m>
        = Swaps<'m, Self>
    where
        Self: 'm;

    fn moves(&self) -> Swaps<'_, Self> {
        match self {
            Self::Qap(qap) => self.plain_moves().through(spls::Problem::neighbourhood(*qap)),
            Self::Functions(_) => Swaps::new(self).screened_by(|problem, centre, swap, bounds| {
                let Self::Functions(functions) = problem else { return Ok(false) };
                functions.bound_by_delta(centre, swap, bounds)
            }),
        }
    }

    fn plain_moves(&self) -> Swaps<'_, Self> {
        let Self::Qap(_) = self else { return Swaps::new(self) };
        Swaps::new(self).delta(|problem, centre, swap, costs| {
            let Self::Qap(qap) = problem else { return Err(Failure::new("this is no QAP")) };
            spls::Problem::costs_after(*qap, centre.solution, centre.costs, swap, costs);
            Ok(Violation::NONE)
        })
    }

    fn size(&self) -> usize {
        each!(self, model => model.size())
    }

    fn objectives(&self) -> usize {
        each!(self, model => model.objectives())
    }

    fn evaluate(&self, solution: &Permutation, costs: &mut [C]) -> Evaluation {
        each!(self, model => Model::evaluate(model, solution, costs))
    }

    fn lower_bounds(&self, solutions: &[Permutation], bounds: &mut [C]) -> Result<bool, Failure> {
        each!(self, model => model.lower_bounds(solutions, bounds))
    }

    fn maximises(&self, objective: usize) -> bool {
        each!(self, model => model.maximises(objective))
    }

    fn to_layout(&self, solution: &Permutation) -> Vec<usize> {
        each!(self, model => model.to_layout(solution))
    }

    fn to_permutation(&self, layout: &[usize]) -> spls::Result<Permutation> {
        each!(self, model => model.to_permutation(layout))
    }

    fn occupied(&self) -> usize {
        each!(self, model => model.occupied())
    }

    fn fingerprint(&self) -> Result<u64, Failure> {
        each!(self, model => model.fingerprint())
    }

    fn assignment(&self) -> Option<&dyn Assignment> {
        each!(self, model => model.assignment())
    }
}
