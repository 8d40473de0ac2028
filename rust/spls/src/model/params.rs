//! The settings of the default solver that depend on the problem.

/// How a problem is best searched. It cannot be named outside the crate.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct SearchParams {
    /// The steps of one tabu search, as a multiple of the problem's size.
    pub(crate) tabu_steps: f64,
    /// The least and the most steps for which a removed attribute may not return.
    pub(crate) tenure: (usize, usize),
    /// On a wide front, the share of tabu searches that run under an epsilon-constraint.
    pub(crate) epsilon_share: f64,
    /// The share of the others that start from a crossover.
    pub(crate) crossover_share: f64,
    /// The share of those starts that are a perturbed parent instead.
    pub(crate) mutation_share: f64,
    /// The least and the most exchanges of a perturbation, as shares of the size.
    pub(crate) strength: (f64, f64),
    /// The priors of a QAP's annealing and moves of groups, as multiples of tabu search's.
    pub(crate) annealing_share: f64,
    pub(crate) group_share: f64,
    /// The subproblems, as a multiple of the root of the effort so far in tabu searches.
    pub(crate) population: f64,
    /// The children in a row that may fail before a subproblem starts afresh.
    pub(crate) patience: u32,
    /// On a wide front, the effort for GPLS restarts as a share of that for tabu search.
    pub(crate) restart_share: f64,
}

impl SearchParams {
    /// For a problem of which nothing is known but the positions that matter.
    pub(crate) fn typical(occupied: usize) -> Self {
        let size = occupied.max(1) as f64;
        Self {
            tabu_steps: 3.0,
            tenure: ((0.2 * size) as usize + 1, (0.9 * size) as usize + 1),
            epsilon_share: 0.0,
            crossover_share: 0.6,
            mutation_share: 0.0,
            strength: (0.1, 0.6),
            annealing_share: 2.0,
            group_share: 0.15,
            population: 3.0,
            patience: 100,
            restart_share: 0.02,
        }
    }
}
