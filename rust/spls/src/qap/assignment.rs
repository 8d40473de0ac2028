//! What the searches can use of a QAP besides its costs.

use super::Qap;
use crate::assignment::{Assignment, DenseCosts, PartnerCosts, Rules, random_matching};
use crate::{Cost, Permutation, Problem, Random};

/// Where an objective has no ticks of its own, its largest cost gets about this many.
const FINE_TICKS: f64 = (1u128 << 100) as f64;

impl<C: Cost> Assignment for Qap<C> {
    fn rules(&self) -> Option<&Rules> {
        self.rules.as_ref()
    }

    fn current(&self) -> Option<&Permutation> {
        self.current.as_ref()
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
