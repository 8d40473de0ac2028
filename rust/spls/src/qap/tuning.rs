//! How a QAP is best searched, judged from the spread of its deltas.
//!
//! Where all swaps matter about equally, as with uniform flows, good solutions have little in
//! common, and long tabu searches do best. The more a few heavy flows decide the cost, the more
//! tabu search only shuffles the light ones. Annealing from recombined solutions then does
//! best, and with heavier tails still, moves of groups. The front then breaks into pieces that no
//! weighted sum reaches.

use crate::assignment::{Assignment, BitMatrix};
use crate::cost::scratch;
use crate::model::{GoOn, SearchParams};
use crate::{Cost, Permutation, Problem, Qap, Random, Swap};

const SOLUTIONS_SAMPLED: usize = 4;
const SWAPS_SAMPLED: usize = 512;
/// Fewer are sampled where they would take more multiplications than this.
const MOST_PRODUCTS: usize = 1 << 20;
/// Past this size the matrices leave the caches, and each takes several times as long.
const LARGEST_CACHED: usize = 400;

/// Values of `evenness`, which is 0.8 for a normal distribution and less with heavy tails.
/// Settings were measured at these three, and are interpolated between them.
const EVEN: f64 = 0.775;
const TYPICAL: f64 = 0.735;
const SKEWED: f64 = 0.61;

/// The settings for this problem. They mean nothing if `go_on` says no.
pub(super) fn search_params<C: Cost>(qap: &Qap<C>, go_on: GoOn<'_>) -> SearchParams {
    let evenness = evenness(qap, go_on).unwrap_or(TYPICAL);
    let towards_even = ((evenness - TYPICAL) / (EVEN - TYPICAL)).clamp(0.0, 1.0);
    let towards_skewed = ((TYPICAL - evenness) / (TYPICAL - SKEWED)).clamp(0.0, 1.0);
    let between = |even: f64, typical: f64, skewed: f64| {
        typical
            * libm::pow(even / typical, towards_even)
            * libm::pow(skewed / typical, towards_skewed)
    };
    let (usual, size) = (SearchParams::typical(qap.occupied()), qap.occupied().max(1) as f64);
    let least = between(f64::min(2.0 + size / 30.0, size / 4.0), 0.2 * size, 0.2 * size);
    let most = between(f64::min(14.0 + size / 10.0, size), 0.9 * size, 0.9 * size);
    // With several objectives, tabu search also serves the front by all that lies on its way.
    let (annealing, groups, crossover, patience) = match qap.objectives() {
        1 => (between(0.02, 8.0, 0.2), 1.0, 0.4, 12.0),
        _ => {
            let by_size = ((size - 25.0) / 50.0).clamp(0.03, 0.7);
            (by_size * between(0.02, usual.annealing_share, 0.2), 0.03, 0.1, usual.patience.into())
        }
    };
    let (weakest, strongest) = usual.strength;
    SearchParams {
        tabu_steps: between(100.0, usual.tabu_steps, 0.8),
        tenure: (least as usize + 1, most as usize + 1),
        epsilon_share: 0.3 * towards_skewed * towards_skewed,
        crossover_share: between(crossover, usual.crossover_share, 0.95),
        mutation_share: 0.8 * towards_even,
        strength: (between(0.12, weakest, weakest), between(0.32, strongest, strongest)),
        annealing_share: annealing,
        group_share: groups * between(0.01, usual.group_share, 4.0),
        // With several objectives the subproblems have to cover the weights too.
        population: if qap.objectives() == 1 { between(0.6, 0.6, 0.1) } else { usual.population },
        patience: between(15.0, patience, 15.0) as u32,
        restart_share: between(0.01, usual.restart_share, usual.restart_share),
    }
}

/// The mean, over the objectives, of the deltas' mean size over their root mean square.
fn evenness<C: Cost>(qap: &Qap<C>, go_on: GoOn<'_>) -> Option<f64> {
    let (size, objectives) = (qap.size(), qap.objectives());
    let random = &mut Random::new(0);
    let (mut sums, mut count) = (vec![(0.0, 0.0); objectives], 0.0);
    let penalty_free = qap.penalties.as_ref().and_then(|penalties| penalties.domains.as_ref());
    let (before, after) = (&mut scratch()[..objectives], &mut scratch()[..objectives]);
    let most = if size > LARGEST_CACHED { MOST_PRODUCTS / 8 } else { MOST_PRODUCTS };
    let sampled =
        (most / SOLUTIONS_SAMPLED / qap.matrices.products_per_delta()).clamp(4, SWAPS_SAMPLED);
    for _ in 0..SOLUTIONS_SAMPLED {
        let centre =
            qap.penalty_free(random).unwrap_or_else(|| Permutation::shuffled(size, random));
        qap.costs(&centre, before);
        for _ in 0..sampled {
            go_on(1).then_some(())?;
            let swap = Swap::random(qap.occupied(), size, random);
            // A penalty says nothing of the landscape in which the search will move.
            if penalty_free.is_some_and(|domains| leaves(domains, &centre, swap)) {
                continue;
            }
            qap.costs_after(&centre, before, swap, after);
            count += 1.0;
            for (k, (sizes, squares)) in sums.iter_mut().enumerate() {
                let delta = after[k].above(before[k]);
                (*sizes, *squares) = (*sizes + delta.abs(), *squares + delta * delta);
            }
        }
    }
    let ratios = sums.iter().map(|(sizes, squares)| sizes / (squares * count).sqrt());
    let total: f64 = ratios.map(|ratio| if ratio.is_normal() { ratio } else { EVEN }).sum();
    Some(total / objectives as f64)
}

fn leaves(domains: &BitMatrix, solution: &Permutation, swap: Swap) -> bool {
    let (i, j) = swap.positions();
    !domains.get(i, solution.at(j)) || (j < domains.rows() && !domains.get(j, solution.at(i)))
}
