//! The solver's methods. To add one, implement `Method` in a file here, and list it in `all`.

mod annealing;
mod backtracking;
mod chain_annealing;
mod crossover_tabu;
mod enumeration;
mod epsilon_constraint_tabu;
mod iterated_tabu;
mod linear_assignment;
mod local_trials;
mod move_annealing;
mod own_search;
mod pareto_local_search;
mod relaxation;
mod sparse;

use super::plan::Plan;
use super::round::Task;
use super::shape::Shape;
use super::shares::Bid;
use super::state::State;
use super::task_context::TaskContext;
use crate::model::{Model, rules_of};

/// One way of searching. It plans some of a round's tasks, and carries them out.
pub(super) trait Method<M: Model>: Sync {
    /// The name by which a benchmark switches it off.
    fn name(&self) -> &'static str;

    /// The name under which its gains are counted, if several methods have one name.
    fn account(&self) -> &'static str {
        self.name()
    }

    /// What it asks for, if it competes for effort by its gains.
    fn bid(&self, plan: &mut Plan<'_, M::Cost>) -> Option<Bid> {
        let _ = plan;
        None
    }

    /// Its tasks for the next round: by default those that its bid has won. They may depend on
    /// nothing but the plan.
    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        plan.granted_tasks()
    }

    /// Carries out one of them, on any thread.
    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>);

    /// Whether it has shown that the archive is the whole front.
    fn has_proved(&self, shape: &Shape, state: &State<M::Cost>) -> bool {
        let _ = (shape, state);
        false
    }
}

/// In the order in which they plan.
pub(super) fn all<'m, M: Model>(model: &'m M) -> Vec<Box<dyn Method<M> + 'm>> {
    let assignment = model.assignment();
    let mut methods: Vec<Box<dyn Method<M> + 'm>> = vec![
        match rules_of(model) {
            Some(rules) => Box::new(backtracking::Backtracking::new(rules)),
            None => Box::new(enumeration::Enumeration),
        },
        Box::new(linear_assignment::LinearAssignment::new(model)),
    ];
    for method in sparse::Sparse::all(assignment.and_then(|own| own.partner_costs())) {
        methods.push(Box::new(method));
    }
    let others: [Box<dyn Method<M> + 'm>; _] = [
        Box::new(relaxation::Relaxation(assignment)),
        Box::new(chain_annealing::ChainAnnealing(assignment)),
        Box::new(local_trials::LocalTrials::GroupMoves),
        Box::new(local_trials::LocalTrials::IteratedDescent),
        Box::new(annealing::Annealing),
        Box::new(move_annealing::MoveAnnealing),
        Box::new(own_search::OwnSearch),
        Box::new(pareto_local_search::ParetoLocalSearch),
        Box::new(crossover_tabu::CrossoverTabu),
        Box::new(epsilon_constraint_tabu::EpsilonConstraintTabu),
        Box::new(iterated_tabu::IteratedTabu),
    ];
    methods.extend(others);
    methods
}
