//! What the searches can use of a QAP besides its costs.

use super::Qap;
use crate::assignment::{Assignment, DenseCosts, PartnerCosts, Rules, random_matching};
use crate::cost::scratch;
use crate::{Cost, Permutation, Problem, Random, Swap};

/// Where an objective has no ticks of its own, its largest cost gets about this many.
const FINE_TICKS: f64 = (1u128 << 100) as f64;
/// The products that undoing needless moves may take for a whole front: some 15 ms.
const MOST_PRODUCTS: usize = 1 << 23;
/// What a delta takes besides its own.
const OVERHEAD: usize = 100;

impl<C: Cost> Assignment for Qap<C> {
    fn rules(&self) -> Option<&Rules> {
        self.rules.as_ref()
    }

    fn current(&self) -> Option<&Permutation> {
        self.current.as_ref()
    }

    fn undo_needless_moves(&self, solution: &mut Permutation, members: usize) {
        let per_delta = self.matrices.products_per_delta() + OVERHEAD;
        let passes = MOST_PRODUCTS / per_delta / (self.occupied() * members).max(1);
        let Some(today) = self.current.as_ref().filter(|_| passes > 0) else { return };
        let objectives = self.objectives();
        let (costs, after) = (&mut scratch()[..objectives], &mut scratch()[..objectives]);
        self.costs(solution, costs);
        let mut holders = solution.inverse();
        // One that goes back may free the location of one that has had its turn.
        for _ in 0..passes {
            let mut is_settled = true;
            for facility in 0..self.occupied() {
                let (here, home) = (solution.at(facility), today.at(facility));
                if here == home {
                    continue;
                }
                let swap = Swap::of(facility, holders.at(home));
                self.costs_after(solution, costs, swap, after);
                let is_lawful = |rules: &Rules| rules.allows(solution.entries(), swap);
                if after == costs && self.rules().is_none_or(is_lawful) {
                    solution.apply(swap);
                    holders.apply(Swap::of(here, home));
                    is_settled = false;
                }
            }
            if is_settled {
                return;
            }
        }
    }

    fn penalty_free(&self, random: &mut Random) -> Option<Permutation> {
        random_matching(self.penalties.as_ref()?.domains.as_ref()?, self.size(), random).ok()
    }

    fn is_linear(&self, objective: usize) -> bool {
        !self.matrices.is_large()
            && self.matrices.is_linear(objective, &self.placement.free_facilities)
    }

    fn linear_costs(&self, objective: usize, facility: usize) -> Vec<i128> {
        let own = &self.matrices.objectives[objective];
        let fine_scale =
            libm::scalbn(1.0, libm::ilogb(FINE_TICKS / own.resolution.bound).min(1023));
        let ticks = |cost: C| match own.resolution.scale {
            Some(scale) => i128::from(cost.ticks(scale)),
            None => (cost.as_f64() * fine_scale) as i128,
        };
        let facility = self.placement.free_facilities[facility];
        let pins = &self.matrices.pinned_partners(objective, facility, &self.placement.pins);
        let cost_at = |&location: &usize| {
            let mut total = 0;
            self.matrices
                .own_costs(objective, (facility, location), pins, |cost| total += ticks(cost));
            own.sign() as i128 * total
        };
        self.placement.free_locations.iter().map(cost_at).collect()
    }

    fn partner_costs(&self) -> Option<&PartnerCosts> {
        self.partner_costs.as_ref()
    }

    fn dense_costs(&self, weights: &[f64]) -> Option<DenseCosts> {
        Some(self.quantised.as_ref()?.dense_costs(weights))
    }

    fn dense_entries(&self) -> Option<usize> {
        Some(self.quantised.as_ref()?.entry_count)
    }
}
