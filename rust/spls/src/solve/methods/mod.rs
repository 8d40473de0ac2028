//! The solver's methods. To add one, implement `Method` in a file here, and list it in `all`.

mod backtracking;
mod chain_annealing;
mod crossover_tabu;
mod enumeration;
mod epsilon_constraint_tabu;
mod iterated_tabu;
mod linear_assignment;
mod pareto_local_search;

use super::planner::{Plan, Shape};
use super::round::Task;
use super::state::State;
use super::worker::TaskContext;
use crate::model::{Model, rules_of};

/// One way of searching. It plans some of a round's tasks, and carries them out.
pub(super) trait Method<M: Model>: Sync {
    /// The name by which a benchmark switches it off.
    fn name(&self) -> &'static str;

    /// Its tasks for the next round. They may depend on nothing but the plan.
    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task>;

    /// Carries out one of them, on any thread.
    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>);

    /// How many of the round's tabu searches it wants, before any are planned.
    fn reserve(&self, plan: &mut Plan<'_, M::Cost>) -> usize {
        let _ = plan;
        0
    }

    /// Whether it has shown that the archive is the whole front.
    fn has_proved(&self, shape: &Shape, state: &State<M::Cost>) -> bool {
        let _ = (shape, state);
        false
    }
}

/// In the order in which they plan. The tasks whose length varies most come first, so that the
/// threads finish together, and the last method takes the tabu searches that are left.
pub(super) fn all<M: Model>(model: &M) -> Vec<Box<dyn Method<M> + '_>> {
    if model.size() > crate::MAX_LOCATIONS {
        return Vec::new();
    }
    vec![
        match rules_of(model) {
            Some(rules) => Box::new(backtracking::Backtracking::new(rules)),
            None => Box::new(enumeration::Enumeration),
        },
        Box::new(linear_assignment::LinearAssignment::new(model)),
        Box::new(chain_annealing::ChainAnnealing(model.assignment())),
        Box::new(pareto_local_search::ParetoLocalSearch),
        Box::new(crossover_tabu::CrossoverTabu),
        Box::new(epsilon_constraint_tabu::EpsilonConstraintTabu),
        Box::new(iterated_tabu::IteratedTabu),
    ]
}
