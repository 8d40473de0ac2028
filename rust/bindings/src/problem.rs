//! Every kind of problem as one model, so that the searches are compiled once for each cost type.

use pyo3::prelude::*;
use spls::model::{Assignment, Evaluation, Failure, Model, OwnSearch, WithMoves};
use spls::{Permutation, Random};

use crate::convert::{Any, Cost, Typed};
use crate::custom::{Custom, Functions};
use crate::errors::exception;
use crate::moves::AnyMoves;
use crate::qap::Qap;
use crate::search::Raised;
use crate::sized_model::SizedModel;
use crate::sizes::{Blocks, Row};

pub enum Problem<'a, C: Cost> {
    Qap(&'a spls::Qap<C>),
    Functions(WithMoves<Functions<'a, C>>),
    Sized(&'a dyn SizedModel<C>),
}

/// Runs the same code on whichever model a `Problem` holds.
macro_rules! each {
    ($problem:expr, $model:ident => $body:expr) => {
        match $problem {
            &Problem::Qap($model) => $body,
            Problem::Functions($model) => $body,
            &Problem::Sized($model) => $body,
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
    if let Ok(row) = object.cast::<Row>() {
        return Ok(match &row.get().0 {
            Typed::Integer(row) => Typed::Integer(Problem::Sized(row)),
            Typed::Decimal(row) => Typed::Decimal(Problem::Sized(row)),
        });
    }
    if let Ok(blocks) = object.cast::<Blocks>() {
        return Ok(Typed::Decimal(Problem::Sized(&blocks.get().0)));
    }
    let custom = object.cast::<Custom>()?.get();
    match custom.integer {
        true => functions(custom, raised).map(Typed::Integer),
        false => functions(custom, raised).map(Typed::Decimal),
    }
}

fn functions<'a, C: Cost>(custom: &'a Custom, raised: &'a Raised) -> PyResult<Problem<'a, C>> {
    let model = WithMoves::new(Functions::new(custom, raised), custom.moves.iter().copied());
    model.map(Problem::Functions).map_err(exception)
}

impl<C: Cost> Problem<'_, C> {
    pub fn calls_python(&self) -> bool {
        matches!(self, Self::Functions(_))
    }

    /// The number of objectives, and the length of a layout.
    pub fn front_shape(&self) -> (usize, usize) {
        match self {
            Self::Qap(qap) => (self.objectives(), qap.facilities()),
            _ => (self.objectives(), self.size()),
        }
    }

    fn any_moves(&self, plain: bool) -> AnyMoves<'_, C> {
        match self {
            Self::Qap(qap) => AnyMoves::Qap(if plain { qap.plain_moves() } else { qap.moves() }),
            Self::Functions(model) => {
                AnyMoves::Other(Box::new(model.moves()), (!plain).then(|| model.model()))
            }
            Self::Sized(model) => AnyMoves::Other(model.steps(plain), None),
        }
    }
}

impl<C: Cost> Model for Problem<'_, C> {
    type Cost = C;
    type Moves<'m>
        = AnyMoves<'m, C>
    where
        Self: 'm;

    fn moves(&self) -> AnyMoves<'_, C> {
        self.any_moves(false)
    }

    fn plain_moves(&self) -> AnyMoves<'_, C> {
        self.any_moves(true)
    }

    fn size(&self) -> usize {
        each!(self, model => model.size())
    }

    fn objectives(&self) -> usize {
        each!(self, model => model.objectives())
    }

    fn evaluate(&self, solution: &Permutation, costs: &mut [C]) -> Evaluation {
        match self {
            Self::Qap(qap) => Model::evaluate(*qap, solution, costs),
            Self::Functions(model) => model.evaluate(solution, costs),
            Self::Sized(model) => model.evaluate(solution, costs),
        }
    }

    fn start(&self, random: &mut Random) -> Permutation {
        each!(self, model => model.start(random))
    }

    fn perturb(&self, solution: &mut Permutation, strength: usize, random: &mut Random) {
        each!(self, model => model.perturb(solution, strength, random));
    }

    fn crossover(&self, a: &Permutation, b: &Permutation, random: &mut Random) -> Permutation {
        each!(self, model => model.crossover(a, b, random))
    }

    fn lower_bounds(&self, solutions: &[Permutation], bounds: &mut [C]) -> Result<bool, Failure> {
        let Self::Functions(model) = self else { return Ok(false) };
        model.lower_bounds(solutions, bounds)
    }

    fn maximises(&self, objective: usize) -> bool {
        each!(self, model => model.maximises(objective))
    }

    fn to_layout(&self, solution: &Permutation) -> Vec<usize> {
        if let Self::Qap(qap) = self { qap.to_layout(solution) } else { solution.to_vec() }
    }

    fn to_permutation(&self, layout: &[usize]) -> spls::Result<Permutation> {
        each!(self, model => model.to_permutation(layout))
    }

    fn occupied(&self) -> usize {
        if let Self::Qap(qap) = self { qap.occupied() } else { self.size() }
    }

    fn fingerprint(&self) -> Result<u64, Failure> {
        each!(self, model => model.fingerprint())
    }

    fn assignment(&self) -> Option<&dyn Assignment> {
        if let Self::Qap(qap) = self { qap.assignment() } else { None }
    }

    fn own_search(&self) -> Option<&dyn OwnSearch> {
        if let Self::Sized(model) = self { model.own_search() } else { None }
    }
}
