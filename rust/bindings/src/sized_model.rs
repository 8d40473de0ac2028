//! A row or a block layout behind a pointer.

use spls::model::{Evaluation, Failure, Model, OwnSearch};
use spls::{Permutation, Random};

use crate::convert::Cost;
use crate::moves::Steps;

/// `Model` without its type of moves.
pub trait SizedModel<C: Cost>: Sync {
    fn size(&self) -> usize;
    fn objectives(&self) -> usize;
    fn evaluate(&self, solution: &Permutation, costs: &mut [C]) -> Evaluation;
    fn steps(&self, plain: bool) -> Steps<'_, C>;
    fn start(&self, random: &mut Random) -> Permutation;
    fn perturb(&self, solution: &mut Permutation, strength: usize, random: &mut Random);
    fn crossover(&self, a: &Permutation, b: &Permutation, random: &mut Random) -> Permutation;
    fn maximises(&self, objective: usize) -> bool;
    fn to_permutation(&self, layout: &[usize]) -> spls::Result<Permutation>;
    fn fingerprint(&self) -> Result<u64, Failure>;
    fn own_search(&self) -> Option<&dyn OwnSearch>;
}

macro_rules! sized_model {
    ($model:ty, $cost:ty) => {
        impl SizedModel<$cost> for $model {
            fn size(&self) -> usize {
                Model::size(self)
            }
            fn objectives(&self) -> usize {
                Model::objectives(self)
            }
            fn evaluate(&self, solution: &Permutation, costs: &mut [$cost]) -> Evaluation {
                Model::evaluate(self, solution, costs)
            }
            fn steps(&self, plain: bool) -> Steps<'_, $cost> {
                Box::new(if plain { self.plain_moves() } else { self.moves() })
            }
            fn start(&self, random: &mut Random) -> Permutation {
                Model::start(self, random)
            }
            fn perturb(&self, solution: &mut Permutation, strength: usize, random: &mut Random) {
                Model::perturb(self, solution, strength, random);
            }
            fn crossover(
                &self,
                a: &Permutation,
                b: &Permutation,
                random: &mut Random,
            ) -> Permutation {
                Model::crossover(self, a, b, random)
            }
            fn maximises(&self, objective: usize) -> bool {
                Model::maximises(self, objective)
            }
            fn to_permutation(&self, layout: &[usize]) -> spls::Result<Permutation> {
                Model::to_permutation(self, layout)
            }
            fn fingerprint(&self) -> Result<u64, Failure> {
                Model::fingerprint(self)
            }
            fn own_search(&self) -> Option<&dyn OwnSearch> {
                Model::own_search(self)
            }
        }
    };
}
sized_model!(spls::RowLayout<i64>, i64);
sized_model!(spls::RowLayout<f64>, f64);
sized_model!(spls::BlockLayout, f64);
